"""Count from the rules of a specification: every series gains one level for each length."""

from collections import defaultdict
from collections.abc import Sequence
from graphlib import TopologicalSorter
from heapq import heappop, heappush
from weakref import proxy

from wilfian._native import Meter
from wilfian.engine.statistics import RowCounter
from wilfian.specifications.levels import Level, Levels
from wilfian.specifications.meshes import Weights
from wilfian.specifications.operations import Operation
from wilfian.specifications.recurrences import recurrences
from wilfian.specifications.rules import Node
from wilfian.specifications.summands import Weight

_STEPS_PER_LEVEL = 500
# An operation may have this many levels' worth of unfinished results.
_SCRATCH = 6


class SpecificationCounter:
    """Gives the coefficients of x, ..., x^n in the series of node 0, times a `constant`.

    It counts exactly, from the rules themselves, so it needs no system that the prover can solve.
    A level is the coefficient of one power of x, as a polynomial in the catalytic variables.

    With statistics, each coefficient is a polynomial in their variables. Its terms in which some
    exponent is above `most` may be wrong or missing, which saves work.

    Only the factors of products keep all their levels. The other series keep the last two.
    """

    def __init__(
        self,
        nodes: Sequence[Node],
        n: int,
        meter: Meter,
        statistics: int = 0,
        constant: Weight = (),
        most: int | None = None,
    ) -> None:
        variables = max((node.variables for node in nodes), default=0)
        self.arithmetic = Levels(variables, statistics, meter)
        self._meter, self._constant, self._size = meter, constant, 0
        # After a division by q, the low terms would depend on terms that were dropped.
        divides = any(
            e < 0 for node in nodes for t in node.rule.weighted_terms or () for e in t.weight
        )
        self._most = None if divides else most
        operations = recurrences(nodes, meter)
        self._last_size = [n - distance for distance in _distances(operations)]
        same_size = {
            i: [j for j, lag in zip(operation.inputs, operation.lags, strict=True) if not lag]
            for i, operation in enumerate(operations)
        }
        self._order = list(TopologicalSorter(same_size).static_order())
        self._series: list[dict[int, Level]] = [{} for _ in operations]
        self._histories: dict[int, list[Level]] = defaultdict(lambda: [0])
        # The operations see this table only weakly, so that it is freed as soon as it is dropped.
        self._sources = [operation.levels(proxy(self)) for operation in operations]
        for i in self._order:
            self._series[i][0] = next(self._sources[i])
        self._room = [0] * len(operations)
        self._scratch = 0

    def level(self, series: int, n: int) -> Level:
        """Return one of the last two levels of a series."""
        return self._series[series][n]

    def history(self, series: int) -> list[Level]:
        """Return the list of all the levels of a series, which grows as they are found."""
        return self._histories[series]

    def next(self) -> int:
        """Return the next coefficient, with 1 for every q."""
        return sum(self.next_counts().values())

    def next_counts(self) -> dict[tuple[int, ...], int]:
        """Return the next coefficient, as the number of members for each tuple of values."""
        self._size = n = self._size + 1
        for i in self._order:
            if n <= self._last_size[i]:
                self._meter.spend(_STEPS_PER_LEVEL)
                self._series[i].pop(n - 2, None)
                self._store(i, n, next(self._sources[i]))
        arithmetic = self.arithmetic
        counts = arithmetic.counts(arithmetic.weighted(self._series[0][n], self._constant))
        arithmetic.bits = max(arithmetic.bits, max(counts.values(), default=0).bit_length())
        return counts

    def _store(self, i: int, n: int, level: Level) -> None:
        if self._most is not None:
            level = self.arithmetic.truncated(level, self._most)
        size = self.arithmetic.size_of(level)
        self._series[i][n] = level
        if i in self._histories:
            self._histories[i].append(level)
            self._meter.hold(size)
        elif size > self._room[i]:
            self._meter.hold(2 * (size - self._room[i]))
            self._room[i] = size
        if size > self._scratch:
            self._meter.hold(_SCRATCH * (size - self._scratch))
            self._scratch = size


class WeightedCounter(RowCounter):
    """Gives the terms of a weighted specification, each with its row of counts."""

    def __init__(self, nodes: Sequence[Node], weights: Weights, n: int, meter: Meter) -> None:
        refinement, constant, _ = weights
        super().__init__(refinement, meter)
        statistics = len(refinement.statistics)
        self._counter = SpecificationCounter(
            nodes, n, meter, statistics, constant, refinement.max_value
        )

    def _counts(self, n: int) -> dict[tuple[int, ...], int]:
        return self._counter.next_counts()


def _distances(operations: Sequence[Operation]) -> list[int]:
    """Return for each series the least d such that term n reads its level n - d."""
    distances: dict[int, int] = {}
    waiting = [(0, 0)]
    while waiting:
        distance, i = heappop(waiting)
        if i not in distances:
            distances[i] = distance
            for j, lag in zip(operations[i].inputs, operations[i].lags, strict=True):
                heappush(waiting, (distance + lag, j))
    return [distances.get(i, 1 << 62) for i in range(len(operations))]
