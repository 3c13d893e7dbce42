"""The members of one length that are of some kinds (docs/sampling.md).

Kinds that are the avoidance of mesh patterns join the basis. For the others the native census lists
the members, or else each member of the class is tested in turn.
"""

from collections.abc import Iterable, Iterator

from wilfian._native import Meter
from wilfian.engine.census import blocks, census_of, kinds_test, members_in
from wilfian.engine.listing import LONGEST
from wilfian.engine.restricting import STEPS_PER_ENTRY, narrowed
from wilfian.permutations import AnyBasis, Basis, Perm
from wilfian.permutations.generation import length_bound
from wilfian.questions.members import members_of_length
from wilfian.refinement import KINDS, Names, Refinement
from wilfian.refinement.functions import yielding_users_errors
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget, Limits, Progress, check_length

# The steps of the search for each next member, unless the user sets a limit: about a minute.
_PATIENCE = 20_000_000_000
# The census generates these kinds directly. Tests of the class's members would seldom meet one.
_GENERATED = KINDS["involutions"], KINDS["cyclic"]


def members_among(
    basis: AnyBasis, n: int, among: Names, limits: Limits | None = None, *, symmetries: bool = True
) -> Iterator[Perm]:
    """Yield them one at a time. The limit on work bounds the search from one member to the next."""
    refinement = Refinement.of(among=among)
    narrow, others = narrowed(basis, refinement)
    if not others:
        return members_of_length(narrow, n, limits, symmetries=symmetries)
    n, budget = check_length(n), Budget(Budget(limits).limits.running())
    is_generated = any(kind in others for kind in _GENERATED)

    def batches(meter: Meter) -> Iterator[Iterable[Perm]]:
        # The census tests mesh patterns only in its leaves, so their tables are far quicker.
        if 0 < n <= LONGEST and (is_generated or isinstance(narrow, Basis)):
            census = census_of(basis, refinement, meter)
            yield from (members_in(block, n) for block in blocks(census, refinement, n, meter))
            return
        is_wanted = kinds_test(others, meter)
        for member in members_of_length(narrow, n, budget.limits, symmetries=symmetries):
            meter.spend(STEPS_PER_ENTRY * n)
            yield [member] if is_wanted(member) else []

    def members() -> Iterator[Perm]:
        patience, done, work_at_last = budget.work(_PATIENCE), 0, 0
        with budget.meter() as meter:
            for batch in batches(meter) if n <= length_bound(narrow) else ():
                progress = Progress("listing", detail=f"{done:,} members")
                budget.report(progress)
                for member in batch:
                    budget.report(progress)
                    done, work_at_last = done + 1, meter.work
                    yield member
                if meter.work - work_at_last > patience:
                    raise LimitReached(
                        f"no {'further ' * bool(done)}member of length {n:,} among "
                        f"{refinement.among} was found within the work limit of {patience:,} steps",
                        "work-limit",
                    )

    return yielding_users_errors(members())
