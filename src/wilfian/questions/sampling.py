"""A sampler for a class, by the method that was asked for or by a quick one."""

from contextlib import suppress
from functools import partial

from wilfian.engine.formula import Formula
from wilfian.engine.listing import LONGEST, ListingRanking
from wilfian.engine.method import Gives
from wilfian.engine.race import Race
from wilfian.engine.ranking import Sampler
from wilfian.insertion.ranking import transfer_ranking
from wilfian.permutations import AnyBasis, Basis, Symmetry
from wilfian.questions.contenders import Contenders
from wilfian.questions.counting import finish
from wilfian.questions.methods import SEARCHES, giving
from wilfian.support.errors import InputError, LimitReached, NotApplicable
from wilfian.support.limits import Budget, Limits, check_length

METHODS = ("auto", *(method.name for method in giving(Gives.RANKING)), "transfer", "exhaustive")
# The steps for each search for a formula, and for each run of the trial count that picks a method.
_SEARCH_WORK = 20_000_000
_TRIAL_WORK = 100_000_000


def sampler(
    basis: AnyBasis,
    n: int,
    method: str = "auto",
    *,
    symmetries: bool = True,
    limits: Limits | None = None,
) -> Sampler:
    """Build the tables from which the members of length n are ranked and sampled."""
    n, budget = check_length(n), Budget(limits)
    check_method(method)
    if not isinstance(basis, Basis) and method == "auto":
        method = "transfer"
    if method in SEARCHES:
        return SEARCHES[method](Basis(basis), budget, symmetries=symmetries).tables(n, budget)
    if method == "exhaustive":
        return _listed(basis, n, budget)
    if method == "auto":
        for preferred in giving(Gives.SMALL_TABLES):
            if formula := _quick(preferred.name, basis, symmetries, budget):
                return formula.tables(n, budget)

    scheme = _quick("scheme", basis, symmetries, budget) if method == "auto" else None
    contenders = Contenders(basis, n, symmetries, budget, _TRIAL_WORK)
    runs = (
        contenders.with_formulas(filter(None, [scheme]))
        if method == "auto"
        else contenders.transfers()
    )
    trial = finish(basis, Race(runs, n, budget))
    stop = trial.stopped
    if stop and not (isinstance(stop, LimitReached) and stop.limit in ("work-limit", "")):
        stop.terms = []
        raise stop
    if not trial.terms[-1] and not stop:
        return Sampler(basis, n, trial.method, trial.symmetry, None)
    if scheme and trial.method == "scheme":
        return scheme.tables(n, budget)
    if trial.method == "exhaustive" and n <= LONGEST:
        return _listed(basis, n, budget)
    build = partial(transfer_ranking, basis.image(trial.symmetry))
    return Sampler(basis, n, "transfer", trial.symmetry, build, budget)


def check_method(method: str) -> str:
    """Return the name of a method, or raise `InputError` if it gives no samples."""
    if method not in METHODS:
        raise InputError(f"no samples come from {method!r}. Choose from {', '.join(METHODS)}.")
    return method


def transfer_tables(
    basis: AnyBasis, n: int, symmetries: bool, budget: Budget, work: int
) -> Sampler:
    """Return a sampler by transfer, or raise `LimitReached` if a count to n takes over `work`."""
    runs = Contenders(basis, n, symmetries, budget, work).transfers()
    trial = finish(basis, Race(runs, n, budget))
    if trial.stopped:
        trial.stopped.terms = []
        raise trial.stopped
    build = partial(transfer_ranking, basis.image(trial.symmetry)) if trial.terms[-1] else None
    return Sampler(basis, n, "transfer", trial.symmetry, build, budget)


def _listed(basis: AnyBasis, n: int, budget: Budget) -> Sampler:
    build = partial(ListingRanking, Basis(basis))
    return Sampler(basis, n, "exhaustive", Symmetry.IDENTITY, build, budget)


def _quick(method: str, basis: AnyBasis, symmetries: bool, budget: Budget) -> Formula | None:
    with suppress(LimitReached, NotApplicable):
        return SEARCHES[method](Basis(basis), budget, symmetries=symmetries, work=_SEARCH_WORK)
    return None
