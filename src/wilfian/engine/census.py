"""Counts by statistics, and among kinds, that look at each member in turn (docs/counting.md)."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, partial

from wilfian._native import Census, Meter, statistic_of
from wilfian.engine.listing import TRY_TRANSFER, within_reach
from wilfian.engine.statistics import STEPS_IN_PYTHON, Reading, RowCounter
from wilfian.permutations import AnyBasis, Perm, Symmetry
from wilfian.permutations.generation import length_bound
from wilfian.permutations.mesh import parts
from wilfian.permutations.shading import shaded_occurrences
from wilfian.refinement import STATISTICS, Refinement, Statistic, Values

_GREATEST_LISTED = 2**64 - 1


class CensusCounter(RowCounter):
    """Looks at each permutation, or each involution, that avoids the classical patterns."""

    def __init__(self, basis: AnyBasis, refinement: Refinement, n: int, meter: Meter) -> None:
        super().__init__(refinement, meter)
        statistics = [
            s.name if s.name in STATISTICS else s.patterns or () for s in refinement.statistics
        ]
        kinds = [kind.name for kind in refinement.kinds]
        self._census = Census(basis, statistics, kinds, self._bound(_GREATEST_LISTED), meter)
        self._longest = length_bound(basis)

    def _counts(self, n: int) -> Mapping[Values, int]:
        return {} if n > self._longest else self._census.take(within_reach(n, self._advice))

    @cached_property
    def _advice(self) -> str:
        """What to do at the greatest length. Only transfer passes it, if it reads the count."""
        by, among, _ = refinement = self._refinement
        if Reading.of(refinement, Symmetry.IDENTITY):
            return TRY_TRANSFER
        if any(Reading.of(refinement, symmetry) for symmetry in Symmetry):
            return f"{TRY_TRANSFER}, but needs a symmetry of the class"
        reads_kinds = Reading.of(Refinement(among=among), Symmetry.IDENTITY)
        subject = f"by {by}" if reads_kinds else f"of {among}"
        return f"No method or option takes a count {subject} further"


class TallyCounter(RowCounter):
    """Adds up `levels` of permutations: one for each length from 1, until there are no more.

    All of them are members of the class, and of the `known` kind.
    """

    def __init__(
        self, levels: Iterator[Iterable[Perm]], known: str, refinement: Refinement, meter: Meter
    ) -> None:
        super().__init__(refinement, meter)
        self._levels = levels
        self._tests = [kind.definition for kind in refinement.kinds if kind.name != known]
        self._measures = [_measure(statistic, meter) for statistic in refinement.statistics]

    def _counts(self, n: int) -> Mapping[Values, int]:
        counts: Counter[Values] = Counter()
        steps = STEPS_IN_PYTHON * max(1, len(self._measures) + n * len(self._tests))
        for member in next(self._levels, ()):
            self._meter.spend(steps)
            if not self._tests or all(test(member) for test in self._tests):
                counts[tuple([measure(member) for measure in self._measures])] += 1
        return counts


def _measure(statistic: Statistic, meter: Meter) -> Callable[[Perm], int]:
    """Return a statistic as a function that is quick, or else that a limit can stop."""
    if statistic.name in STATISTICS:
        return partial(statistic_of, statistic.name)
    sought, each_try = list(map(parts, statistic.patterns or ())), partial(meter.spend, 1000)
    return lambda perm: sum(1 for p in sought for _ in shaded_occurrences(perm, *p, each_try))
