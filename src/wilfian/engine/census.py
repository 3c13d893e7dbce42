"""Counts by statistics, and among kinds, that look at each member in turn (docs/counting.md).

The native `Census` generates the members, and knows every statistic and kind that has a name. A
user's function is called here, on the members that the census lists.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from itertools import islice, repeat
from typing import Any

from wilfian._native import Census, Meter, statistic_of
from wilfian.engine.listing import TRY_TRANSFER, within_reach
from wilfian.engine.statistics import STEPS_IN_PYTHON, Reading, RowCounter
from wilfian.permutations import AnyBasis, Perm, Symmetry
from wilfian.permutations.generation import length_bound
from wilfian.permutations.mesh import Pattern, parts
from wilfian.permutations.shading import shaded_occurrences
from wilfian.refinement import STATISTICS, Kind, Refinement, Statistic, Values
from wilfian.refinement.functions import Own
from wilfian.refinement.occurrences import Containing

STEPS_PER_CALL = 500
"""What one call of a user's function is charged, however long it takes."""
_NO_BOUND = 2**64 - 1
_STEPS_PER_TRY = 1000


def census_of(basis: AnyBasis, refinement: Refinement, meter: Meter) -> Census:
    """Return the native census for all of a refinement but the user's functions."""
    statistics = [
        statistic.name if statistic.name in STATISTICS else statistic.patterns or ()
        for statistic in refinement.statistics
        if not isinstance(statistic, Own)
    ]
    kinds = [_native_kind(kind) for kind in refinement.kinds if not isinstance(kind, Own)]
    most = _NO_BOUND if refinement.max_value is None else min(refinement.max_value, _NO_BOUND)
    return Census(basis, statistics, kinds, most, meter)


def _native_kind(kind: Kind) -> str | tuple[tuple[Pattern, ...], int, int]:
    """Return a kind's name, or its patterns with their least and greatest number of occurrences."""
    if not isinstance(kind, Containing):
        return kind.name
    least, most = (1, _NO_BOUND) if kind.number is None else (kind.number, kind.number)
    return kind.counted.patterns or (), least, most


def blocks(census: Census, refinement: Refinement, n: int, meter: Meter) -> Iterator[bytes]:
    """Yield the members of a length n > 0 that are of the kinds, a few thousand at a time.

    A block has a byte for each entry, and may be empty. `members_in` reads it.
    """
    tests = _own_tests(refinement, meter)
    for entries, _ in iter(census.list(n).next, None):
        if tests:
            members = (perm for perm in members_in(entries, n) if _passes(perm, tests))
            yield b"".join(map(bytes, members))
        else:
            yield entries


def members_in(block: bytes, n: int) -> Iterator[Perm]:
    """Yield the permutations of length n in a block.

    >>> list(members_in(bytes([1, 2, 2, 1]), 2))
    [Perm('12'), Perm('21')]
    """
    return map(Perm.unchecked, _rows(block, n))


class CensusCounter(RowCounter):
    """Looks at each permutation, involution or cycle that avoids the classical patterns."""

    def __init__(self, basis: AnyBasis, refinement: Refinement, n: int, meter: Meter) -> None:
        super().__init__(refinement, meter)
        self._census = census_of(basis, refinement, meter)
        self._longest = length_bound(basis)

    def skip_to(self, length: int) -> None:
        """Go on as if the lengths up to this one had been counted. `row` waits for the next."""
        self._length = length

    def _counts(self, n: int) -> Mapping[Values, int]:
        if n > self._longest:
            return {}
        within_reach(n, self._advice)
        return Counter(self._values(n)) if self._refinement.has_functions else self._census.take(n)

    def _values(self, n: int) -> Iterator[Values]:
        """Yield the values of each member. The census gives those of the named statistics."""
        statistics, meter = self._refinement.statistics, self._meter
        tests = _own_tests(self._refinement, meter)
        own = [(i, _measure(s, meter)) for i, s in enumerate(statistics) if isinstance(s, Own)]
        for entries, named in iter(self._census.list(n).next, None):
            rows = _rows(named, len(statistics) - len(own))
            for member, values in zip(members_in(entries, n), rows, strict=False):
                if _passes(member, tests):
                    found = list(values)
                    for i, measure in own:
                        found.insert(i, measure(member))
                    yield tuple(found)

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


class CensusRanking:
    """Ranks the members of some kinds in the order of the census, and keeps them all in memory."""

    def __init__(self, basis: AnyBasis, refinement: Refinement, n: int, meter: Meter) -> None:
        self._n, self._entries, self._meter = n, bytearray(), meter
        if n <= length_bound(basis):
            within_reach(n, "Leave out the method")
            for block in blocks(census_of(basis, refinement, meter), refinement, n, meter):
                # A bytearray grows by an eighth at a time.
                meter.hold(len(block) * 9 // 8)
                self._entries += block
        self.count = len(self._entries) // n

    def unrank(self, rank: int) -> Perm:
        return Perm.unchecked(self._entries[rank * self._n : (rank + 1) * self._n])

    def rank(self, member: Perm) -> int:
        place = self._entries.index(bytes(member))
        while place % self._n:
            place = self._entries.index(bytes(member), place + 1)
        return place // self._n


class TallyCounter(RowCounter):
    """Adds up `levels` of permutations: one for each length from 1, until there are no more.

    All of them are members of the class, and of the `known` kind.
    """

    def __init__(
        self, levels: Iterator[Iterable[Perm]], known: str, refinement: Refinement, meter: Meter
    ) -> None:
        super().__init__(refinement, meter)
        self._levels = levels
        self._is_wanted = kinds_test([k for k in refinement.kinds if k.name != known], meter)
        self._measures = [_measure(statistic, meter) for statistic in refinement.statistics]

    def _counts(self, n: int) -> Mapping[Values, int]:
        counts: Counter[Values] = Counter()
        tests = len(self._refinement.kinds) - 1
        steps = STEPS_IN_PYTHON * max(1, len(self._measures) + n * tests)
        for member in next(self._levels, ()):
            self._meter.spend(steps)
            if self._is_wanted(member):
                counts[tuple([measure(member) for measure in self._measures])] += 1
        return counts


def kinds_test(kinds: Iterable[Kind], meter: Meter) -> Callable[[Perm], bool]:
    """Return the test for being of all the kinds, at any length, which a limit can stop.

    A user's function is only asked about the permutations that are of the named kinds.
    """
    in_order = sorted(kinds, key=lambda kind: isinstance(kind, Own))
    return partial(_passes, tests=[_test(kind, meter) for kind in in_order])


def _passes(perm: Perm, tests: list[Callable[[Perm], bool]]) -> bool:
    for test in tests:  # noqa: SIM110, as a generator would take longer than most tests
        if not test(perm):
            return False
    return True


def _own_tests(refinement: Refinement, meter: Meter) -> list[Callable[[Perm], bool]]:
    return [_test(kind, meter) for kind in refinement.kinds if isinstance(kind, Own)]


def _test(kind: Kind, meter: Meter) -> Callable[[Perm], bool]:
    if isinstance(kind, Own):
        return partial(_call, kind, meter)
    if kind.name in ("even", "odd"):
        return lambda perm: _parity(perm) == (kind.name == "odd")
    if not isinstance(kind, Containing):
        return kind.definition
    found, number = _occurrences(kind.counted, meter), kind.number
    if number is None:
        return lambda perm: any(found(perm))
    return lambda perm: sum(1 for _ in islice(found(perm), number + 1)) == number


def _parity(perm: Perm) -> int:
    """Return the parity of the inversions in linear time: it is that of the swaps that sort."""
    entries, swaps = [0, *perm], 0
    for i in range(len(entries)):
        while (j := entries[i]) != i:
            entries[i], entries[j], swaps = entries[j], j, swaps + 1
    return swaps % 2


def _measure(statistic: Statistic, meter: Meter) -> Callable[[Perm], int]:
    """Return a statistic as a function that is quick, or else that a limit can stop."""
    if isinstance(statistic, Own):
        return partial(_call, statistic, meter)
    if statistic.name in STATISTICS:
        return partial(statistic_of, statistic.name)
    found = _occurrences(statistic, meter)
    return lambda perm: sum(1 for _ in found(perm))


def _call(own: Own, meter: Meter, perm: Perm) -> Any:
    meter.spend(STEPS_PER_CALL)
    return own.definition(perm)


def _occurrences(statistic: Statistic, meter: Meter) -> Callable[[Perm], Iterator[tuple[int, ...]]]:
    """Return a function that yields the positions of each occurrence that a statistic counts."""
    sought = list(map(parts, statistic.patterns or ()))
    each_try = partial(meter.spend, _STEPS_PER_TRY)
    return lambda perm: (found for p in sought for found in shaded_occurrences(perm, *p, each_try))


def _rows(items: Iterable[int], width: int) -> Iterator[tuple[int, ...]]:
    """Cut some items into rows. Those of the width 0 have no end."""
    return zip(*[iter(items)] * width, strict=True) if width else repeat(())
