"""Other specifications of a count, for when the first that is found is too hard to solve.

For example, the first specification of Av(2143, 2413) has two fusions on one cycle, which the
prover cannot solve. The second has only one, and is solved at once.
"""

from contextlib import suppress
from itertools import islice

from wilfian.algebra import GrowthRate
from wilfian.algebra.singularities.singularity import growth_by_bisection
from wilfian.specifications.search import all_specifications, search_specification
from wilfian.specifications.specification import Specification
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget

_MOST_TRIED = 5


def easier_specification(
    first: Specification, budget: Budget, *, symmetries: bool, work: int
) -> Specification | None:
    """Return another specification whose series is proved, in about `work` steps in all.

    Half of the steps go to the search. It is made only if the series is known to be algebraic.
    """
    if not first.is_algebraic:
        return None
    found = all_specifications(
        first.basis, budget, refinement=first.refinement, symmetries=symmetries, work=work // 2 + 1
    )
    with suppress(LimitReached):
        for other in islice((other for other in found if other != first), _MOST_TRIED):
            with suppress(LimitReached):
                if other.function(budget, work // (2 * _MOST_TRIED) + 1):
                    return other
    return None


def system_growth_rate(
    first: Specification, budget: Budget, *, symmetries: bool, work: int
) -> GrowthRate | None:
    """Return a certified growth rate, if a specification with no variable never subtracts."""
    if first.variables or not first.is_plain:
        return None
    with suppress(LimitReached):
        if any(summand.coefficient < 0 for node in first.nodes for summand in node.summands()):
            first = search_specification(
                first.basis,
                budget,
                max_variables=0,
                positive=True,
                symmetries=symmetries,
                work=work,
            )
        with budget.meter(work) as meter:
            named = first.named_system(meter)
            system = named and named.system.merged(meter)[0]
        if system and system.is_positive:
            return growth_by_bisection(system)
    return None
