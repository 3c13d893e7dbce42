"""Counts among kinds that are read off other counts: by a difference, or by choosing values."""

from collections import Counter as Totals
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, combinations
from typing import Any, NamedTuple

from wilfian._native import Meter
from wilfian.engine.rows import Copy, next_counts
from wilfian.engine.runs import Counter
from wilfian.engine.statistics import RowCounter
from wilfian.permutations import AnyBasis, read_basis
from wilfian.refinement import MAX_STATISTICS, Refinement, Values
from wilfian.refinement.occurrences import Containing

MOST_CONTAINING = 6
"""Each kind `containing(...)` doubles the number of counts in a difference."""


class Summand(NamedTuple):
    """A count that is added, or subtracted if its `sign` is -1."""

    sign: int
    basis: AnyBasis
    refinement: Refinement


def summands(basis: AnyBasis, refinement: Refinement) -> list[Summand]:
    """Write a count as a signed sum of counts with no `containing`, or return it whole.

    >>> for sign, part, rest in summands(read_basis("321"), Refinement.of(among="containing(132)")):
    ...     print(sign, rest.title(part))
    1 Av(321)
    -1 Av(132, 321)
    """
    needed = [k for k in refinement.kinds if isinstance(k, Containing) and k.number is None]
    if not 0 < len(needed) <= MOST_CONTAINING or refinement.has_functions:
        return [Summand(1, basis, refinement)]
    others = [kind.name for kind in refinement.kinds if kind not in needed]
    rest = Refinement.of(refinement.by, others, refinement.max_value)
    return [
        Summand((-1) ** size, read_basis([*basis, *chain(*avoided)]) if size else basis, rest)
        for size in range(len(needed) + 1)
        for avoided in combinations([kind.counted.patterns or () for kind in needed], size)
    ]


class DifferenceCounter(RowCounter):
    """Adds up the counts of some `summands`, each given as its sign and its counter."""

    def __init__(
        self, parts: Sequence[tuple[int, Any]], refinement: Refinement, meter: Meter
    ) -> None:
        super().__init__(refinement, meter)
        self._parts = parts
        self.keep: Callable[[], None] = lambda: None
        for _, counter in parts:
            if hasattr(counter, "keep"):
                counter.keep = lambda: self.keep()

    @property
    def steps_ahead(self) -> int:
        """Those that have been spent for the sake of later terms."""
        return sum(getattr(counter, "steps_ahead", 0) for _, counter in self._parts)

    def set_trial(self, is_on_trial: bool) -> None:
        """Tell the parts whether a race may still prefer a rival."""
        for _, counter in self._parts:
            if hasattr(counter, "set_trial"):
                counter.set_trial(is_on_trial)

    def _counts(self, n: int) -> Mapping[Values, int]:
        totals: Totals[Values] = Totals()
        for sign, counter in self._parts:
            for values, count in next_counts(counter, self._refinement).items():
                totals[values] += sign * count
        return totals

    def outline(self) -> dict[str, Any]:
        return {"parts": [counter.outline() for _, counter in self._parts]}

    def write(self, copy: Copy) -> None:
        for _, counter in self._parts:
            counter.write(copy)

    def can_resume(self, outline: dict[str, Any]) -> bool:
        pairs = zip(self._parts, outline["parts"], strict=True)
        return all(counter.can_resume(own) for (_, counter), own in pairs)

    def resume(self, outline: dict[str, Any], copy: Copy) -> int:
        # The parts are counters of one type, so they were saved at one length.
        pairs = zip(self._parts, outline["parts"], strict=True)
        (length,) = {int(counter.resume(own, copy)) for (_, counter), own in pairs}
        self._length = length
        return length


def widened(refinement: Refinement) -> Refinement | None:
    """Return a refinement with a last statistic in place of each kind that counts occurrences.

    A weighted specification can carry that. Return None if there is no such kind.

    >>> widened(Refinement.of(among="exactly(2, 1-32), alternating"))
    Refinement(by='occurrences(1-32)', among='alternating', max_value=2)
    """
    kinds = list(_counting_kinds(refinement))
    statistics = dict.fromkeys([*refinement.statistics, *(kind.counted for kind in kinds)])
    if not kinds or refinement.has_functions or len(statistics) > MAX_STATISTICS:
        return None
    bounds = [kind.number for kind in kinds] + [refinement.max_value] * bool(refinement.by)
    return Refinement.of(
        [statistic.name for statistic in statistics],
        [kind.name for kind in refinement.kinds if kind not in kinds],
        None if None in bounds else max(filter(None, bounds)),
    )


def _counting_kinds(refinement: Refinement) -> Iterator[Containing]:
    return (k for k in refinement.kinds if isinstance(k, Containing) and k.number != 0)


class ChoosingCounter(RowCounter):
    """Counts a refinement by choosing values from the rows of the `widened` one."""

    def __init__(
        self, start: Callable[[int, Meter], Counter], refinement: Refinement, n: int, meter: Meter
    ) -> None:
        super().__init__(refinement, meter)
        wide = widened(refinement)
        assert wide
        self._counter, self._wide, self._own = start(n, meter), wide, len(refinement.statistics)
        self._wanted = [
            (wide.statistics.index(kind.counted), kind.number)
            for kind in _counting_kinds(refinement)
        ]

    def _counts(self, n: int) -> Mapping[Values, int]:
        totals: Totals[Values] = Totals()
        for values, count in next_counts(self._counter, self._wide).items():
            if all(values[i] > 0 if r is None else values[i] == r for i, r in self._wanted):
                totals[values[: self._own]] += count
        return totals
