"""Counts that statistics refine, or that kinds restrict (docs/transfer.md).

Each counter keeps the row of the latest length, and gives the row's sum as its term.
"""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from wilfian._native import Distribution, Meter
from wilfian.permutations import AnyBasis, Symmetry
from wilfian.permutations.mesh import Pattern
from wilfian.refinement import Refinement as Refinement
from wilfian.refinement import Row, Values
from wilfian.support.errors import LimitReached
from wilfian.support.lazy import moved_names

STEPS_IN_PYTHON = 100
_BYTES_PER_ITEM = 8
_READABLE = frozenset(Distribution.readable())
_POSITIONAL = frozenset(Distribution.positional())
# The statistics that transfer reads, and whose values reach n(n - 1)/2. The others stay below n.
_QUADRATIC = ("inversions", "inverse-major-index")
GREATEST_READ = 2**32 - 2


class RowCounter:
    """The counter of a refinement. A subclass supplies `_counts`.

    `row` has the counts of the latest length. With one statistic it is a list, for the values
    0, 1, ..., with no zeros at its end. With several it is a dict from the tuples of their values,
    in order, with no count of 0. With none it is the list of the term alone, or empty for 0.
    """

    def __init__(self, refinement: Refinement, meter: Meter) -> None:
        self.row: Row = refinement.first_row()
        self._refinement, self._length, self._meter = refinement, 0, meter

    def next(self) -> int:
        """Return the term for the next length, and charge for its row: the caller keeps it."""
        self._length += 1
        self.row = row = self._row(self._length)
        counts = row.values() if isinstance(row, dict) else row
        size = row.__sizeof__() + sum(count.__sizeof__() for count in counts if count)
        if isinstance(row, dict):
            size += sum(values.__sizeof__() + 3 * _BYTES_PER_ITEM for values in row)
        self._meter.hold(size)
        return sum(counts)

    def _counts(self, n: int) -> Mapping[Values, int]:
        """Return how many members of length n have each tuple of values, which may be ().

        It is called for n = 1, 2, ... in turn. Counts of 0, and values past the refinement's
        `max_value`, may be there or not.
        """
        raise NotImplementedError

    def _row(self, n: int) -> Row:
        most = self._refinement.max_value
        counts = {
            values: count
            for values, count in self._counts(n).items()
            if count and (most is None or max(values) <= most)
        }
        self._meter.spend(STEPS_IN_PYTHON * len(counts))
        if isinstance(self.row, dict):
            return dict(sorted(counts.items()))
        row = self._zeros(max(map(sum, counts), default=-1) + 1)
        for values, count in counts.items():
            row[sum(values)] = count
        return row

    def _zeros(self, length: int) -> list[int]:
        """Return a list of zeros, if the memory limit allows. One value may be in the billions."""
        self._meter.hold(_BYTES_PER_ITEM * length)
        self._meter.release(_BYTES_PER_ITEM * length)
        self._meter.spend(_BYTES_PER_ITEM * length)
        return [0] * length

    def _bound(self, greatest: int) -> int:
        """Return the `max_value`, as a number that is at most `greatest`."""
        most = self._refinement.max_value
        return greatest if most is None else min(most, greatest)


class Reading(NamedTuple):
    """What transfer must do, in an image of the class, to count a refinement of the class.

    It reads the `statistics` and the `kinds`, by these names. The patterns of the kinds that it
    cannot read are `avoided`, as those of the basis are.
    """

    statistics: list[str]
    kinds: list[str]
    avoided: list[Pattern]

    @classmethod
    def of(cls, refinement: Refinement, symmetry: Symmetry) -> "Reading | None":
        """Return None if transfer cannot count the refinement in that image."""
        reading = cls([], [], [])
        for statistic in refinement.statistics:
            read = statistic.image(symmetry)
            if not read or read.name not in _READABLE:
                return None
            reading.statistics.append(read.name)
        for kind in refinement.kinds:
            if (image := kind.image(symmetry)) and image.name in _READABLE:
                reading.kinds.append(image.name)
            elif kind.patterns is None:
                return None
            else:
                reading.avoided.extend((image and image.patterns) or map(symmetry, kind.patterns))
        return reading

    @property
    def needs_positions(self) -> bool:
        """Whether a name, such as fixed-points, needs the position of each value that is placed."""
        return not _POSITIONAL.isdisjoint(self.statistics + self.kinds)


class DistributionCounter(RowCounter):
    """Counts by merged states, in an image for which the refinement can be read.

    The count of length n saves time and memory by keeping no tables, unless it is `resumable`.
    """

    def __init__(
        self,
        basis: AnyBasis,
        refinement: Refinement,
        symmetry: Symmetry,
        n: int,
        meter: Meter,
        *,
        resumable: bool = False,
    ) -> None:
        super().__init__(refinement, meter)
        reading = Reading.of(refinement, symmetry)
        assert reading
        names, kinds, avoided = reading
        # The engine's first statistic costs the least, so that is the one with the most values.
        self._first = next((i for i, name in enumerate(names) if name in _QUADRATIC), 0)
        self._is_quadratic = any(name in _QUADRATIC for name in names)
        names = names[self._first :][:1] + names[: self._first] + names[self._first + 1 :]
        patterns = [p for p in dict.fromkeys([*basis.image(symmetry), *avoided]) if len(p) <= n]
        self._pattern_count, self._last = len(patterns), 0 if resumable else n
        most = self._bound(GREATEST_READ)
        self._engine = Distribution(patterns, names, kinds, self._last, most, meter)
        self.states = [0]

    def outline(self) -> dict[str, Any]:
        """Return, as JSON, what `can_resume` must know of the tables that `write` saves."""
        return {"patterns": self._pattern_count if self._has_tables else None}

    def write(self, copy: Callable[[memoryview], object]) -> None:
        """Write out the tables, if there are any. Call this between two lengths."""
        if self._has_tables:
            self.pass_through(copy)

    def can_resume(self, outline: dict[str, Any]) -> bool:
        """Tell whether tables of the same count serve this n, which may bring in more patterns."""
        return bool(outline["patterns"] == self._pattern_count)

    def resume(self, outline: dict[str, Any], copy: Callable[[memoryview], object]) -> int:
        """Read the tables into a new counter, and return the length after which it goes on."""
        self.pass_through(copy)
        return self._length

    def pass_through(self, copy: Callable[[memoryview], object]) -> None:
        """Show each part of the tables to `copy`, which writes it out or fills it in."""
        self._engine.pass_through(copy)
        self._length = self._engine.length
        self.states += [0] * (self._length + 1 - len(self.states))

    @property
    def _has_tables(self) -> bool:
        return not 0 < self._last <= self._engine.length

    def _counts(self, n: int) -> Mapping[Values, int]:
        i = self._first
        return {
            (*others[:i], value, *others[i:]): count
            for others, low, counts in self._slices(n)
            for value, count in enumerate(counts, low)
        }

    def _row(self, n: int) -> Row:
        """Without several statistics, the engine's one slice is the row: no mapping is needed."""
        if isinstance(self.row, dict):
            return super()._row(n)
        _, low, counts = next(iter(self._slices(n)), ((), 0, list[int]()))
        while counts and not counts[-1]:
            counts.pop()
        return self._zeros(low) + counts if counts else []

    def _slices(self, n: int) -> list[tuple[list[int], int, list[int]]]:
        if self._is_quadratic and self._bound(n * (n - 1) // 2) > GREATEST_READ:
            raise LimitReached(f"at n = {n:,}, a value may pass the limit of {GREATEST_READ:,}")
        slices = self._engine.next()
        self.states.append(self._engine.nodes)
        return slices


if not TYPE_CHECKING:
    __getattr__ = moved_names(__name__, "engine.census", "CensusCounter", "TallyCounter")
