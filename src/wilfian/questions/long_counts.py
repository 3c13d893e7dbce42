"""A count that is kept in a checkpoint, or shared among the workers of a Dask cluster."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import partial

from wilfian._native import Meter
from wilfian.engine.race import SETTLED_WORK, Race
from wilfian.engine.runs import Run
from wilfian.engine.transfer.checkpoint import Checkpoint
from wilfian.engine.transfer.levels import Workshop
from wilfian.engine.transfer.relay import Relay
from wilfian.permutations import Basis, Symmetry
from wilfian.questions.contenders import Contenders
from wilfian.refinement import Refinement, Row
from wilfian.support.errors import InputError, Interrupted, LimitReached
from wilfian.support.files import PathLike


def long_count(
    contenders: Contenders, path: PathLike | None, scheduler: str | None, stack: ExitStack
) -> tuple[Race, Iterator[int]]:
    """Return a race, and the stream of its terms. The `stack` closes any connection."""
    n, budget = contenders.n, contenders.budget
    checkpoint = None if path is None else Checkpoint(path, contenders.basis, budget)
    open_shop = None if scheduler is None else _cluster(contenders, scheduler, stack)
    terms = checkpoint.terms if checkpoint else [1]
    try:
        resumed = checkpoint and checkpoint.resume(n, contenders.symmetries, open_shop)
    except LimitReached as stop:
        stop.terms = terms[: n + 1]
        raise
    except KeyboardInterrupt:
        # Resuming on a cluster waits for a worker, for as long as that takes.
        raise Interrupted(terms=terms[: n + 1]) from None
    contenders.keeper = checkpoint.keep_level if checkpoint else None
    if open_shop:
        runs = [resumed or _on_cluster(contenders, terms, open_shop)]
    else:
        runs = contenders.transfers(resumable=True)
        if resumed:
            # A count that was saved early had not yet settled on a symmetry.
            rivals = [run for run in runs if run.symmetry is not resumed.symmetry]
            runs = [resumed, *(rivals if resumed.work[-1] < SETTLED_WORK else ())]
    race = Race(runs, n, budget, terms=terms)
    return race, _keeping(race, checkpoint, n) if checkpoint else iter(race)


def kept_rows(
    contenders: Contenders, refinement: Refinement, method: str, path: PathLike
) -> tuple[Race, Iterator[tuple[int, Row]]]:
    """Return the race of a refined count, and the stream of its terms with their rows."""
    from wilfian.engine.transfer.refined_checkpoint import RefinedCheckpoint

    checkpoint = RefinedCheckpoint(path, contenders.basis, refinement, contenders.budget)
    runs = [] if method == "exhaustive" else contenders.transfers(resumable=True)
    race = checkpoint.race(runs + [contenders.listing()] * (method != "transfer"), contenders.n)
    return race, checkpoint.rows(race, contenders.n)


def _cluster(contenders: Contenders, address: str, stack: ExitStack) -> Callable[[Meter], Workshop]:
    from wilfian._native import Level
    from wilfian.engine.transfer.cluster import ClusterWorkshop
    from wilfian.support import clusters

    clusters.check_scheduler(address)
    if not isinstance(contenders.basis, Basis):
        raise InputError("a cluster counts only classical patterns. Leave out --scheduler.")
    if contenders.n > Level.LONGEST:
        raise InputError(f"a cluster counts to n = {Level.LONGEST} at most. Leave out --scheduler.")
    client = stack.enter_context(clusters.connect(address))
    return partial(ClusterWorkshop, client, address, contenders.budget)


def _on_cluster(
    contenders: Contenders, terms: list[int], open_shop: Callable[[Meter], Workshop]
) -> Run:
    """Choose the symmetry by a short count here. The last length is always left to the cluster."""
    basis, n, budget = contenders.basis, contenders.n, contenders.budget
    short = Contenders(basis, n, contenders.symmetries, budget, 2 * SETTLED_WORK)
    race, known = Race(short.transfers(), max(n - 1, 0), budget), list[int]()
    with suppress(LimitReached):
        known.extend(race)
    symmetry: Symmetry = race.leader.symmetry

    def start(n: int, meter: Meter) -> Relay:
        relay = Relay(basis.image(symmetry), n, budget, meter)
        relay.keeper = contenders.keeper and partial(contenders.keeper, symmetry)
        relay.hand_over(max(known, terms, key=len), open_shop(meter))
        return relay

    return Run("transfer", symmetry, n, start, budget)


def _keeping(race: Race, checkpoint: Checkpoint, n: int) -> Iterator[int]:
    """Yield a race's terms, and save them as it goes."""
    terms: list[int] = []
    for term in race:
        terms.append(term)
        yield term
        checkpoint.keep(terms, race.leader, now=len(terms) > n)
