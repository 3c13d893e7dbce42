"""The ways to say which permutations are members, for a search for the basis."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from functools import partial
from itertools import permutations
from math import factorial

from wilfian import _native
from wilfian.engine.boundary import TASK, Test, deletions
from wilfian.permutations import Basis, Perm, standardise
from wilfian.permutations.containment import occurrences
from wilfian.permutations.descriptions import Combined, Description, avoided, grids_in
from wilfian.permutations.grids import Grid
from wilfian.permutations.merges import classical_basis
from wilfian.refinement.functions import FunctionFailed
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget, Progress

_STEPS_PER_CALL = 1_000
_STEPS_PER_TRY = 300
_BYTES_PER_PATTERN = 120
# All the patterns of a member up to this length are listed. A longer member is searched instead.
_LONGEST_TAKEN_APART = 12


class Membership(ABC):
    """A set of permutations."""

    def __init__(self, budget: Budget, meter: _native.Meter) -> None:
        self.budget, self.meter = budget, meter

    @abstractmethod
    def admits(self, perm: bytes) -> bool:
        """Tell whether a permutation that is not empty is in the set."""

    def suspects(self, n: int) -> tuple[Iterable[bytes], int]:
        """Return the permutations of length n that may be in the set while a pattern of theirs is
        not, and how many they are. A set that is known to be a class has none."""
        return (), 0


class DescribedClass(Membership):
    """The class of a description, which may have grids at any depth."""

    def __init__(self, description: Description, budget: Budget, meter: _native.Meter) -> None:
        super().__init__(budget, meter)
        self._test = self._test_of(description)

    def admits(self, perm: bytes) -> bool:
        return self._test(perm)

    def _test_of(self, description: Description) -> Test:
        match description:
            case Grid(rows):
                grid = _native.Grid(rows)
                return lambda perm: grid.admits(perm, self.meter)
            case Combined(operation, parts) if any(grids_in(description)):
                tests = list(map(self._test_of, parts))
                if operation == "juxtaposition":
                    return partial(_is_juxtaposed, tests)
                quantifier = any if operation == "union" else all
                return lambda perm: quantifier(test(perm) for test in tests)
            case Combined() | frozenset():
                basis = Basis(classical_basis(avoided(description), "the search for a basis"))
                return lambda perm: basis.admits(Perm.unchecked(perm))
        raise TypeError(description)


def _is_juxtaposed(tests: list[Test], perm: bytes) -> bool:
    """Let each class in turn take as many entries as it can."""
    start = 0
    for test in tests:
        end = start
        while end < len(perm) and test(bytes(standardise(perm[start : end + 1]))):
            end += 1
        start = end
    return start == len(perm)


class Accepted(Membership):
    """The permutations that a user's function accepts."""

    def __init__(
        self,
        function: Callable[[Perm], object],
        assume_closed: bool,
        budget: Budget,
        meter: _native.Meter,
    ) -> None:
        super().__init__(budget, meter)
        self._function, self._assume_closed = function, assume_closed

    def admits(self, perm: bytes) -> bool:
        self.meter.spend(_STEPS_PER_CALL)
        self.budget.check()
        try:
            return bool(self._function(Perm.unchecked(perm)))
        except Exception as error:
            # The command's alarm raises our own time limit inside a function that does not return.
            if isinstance(error, LimitReached) and self.budget.seconds_left < 0:
                raise
            raise FunctionFailed(error) from None

    def suspects(self, n: int) -> tuple[Iterable[bytes], int]:
        if self._assume_closed:
            return (), 0
        return map(bytes, permutations(range(1, n + 1))), factorial(n)


class CompleteList(Membership):
    """Just the listed permutations, and the one of length 1, which is often left out."""

    def __init__(
        self, members: Collection[Perm], n: int, budget: Budget, meter: _native.Meter
    ) -> None:
        super().__init__(budget, meter)
        self._members = _by_length([Perm(1), *members], n)

    def admits(self, perm: bytes) -> bool:
        return perm in self._members[len(perm)]

    def suspects(self, n: int) -> tuple[Iterable[bytes], int]:
        return sorted(self._members[n]), len(self._members[n])


class PatternsOf(Membership):
    """The permutations that some listed permutation contains."""

    def __init__(self, members: Collection[Perm], budget: Budget, meter: _native.Meter) -> None:
        super().__init__(budget, meter)
        self._long = sorted(perm for perm in members if len(perm) > _LONGEST_TAKEN_APART)
        self._patterns = _by_length(members, _LONGEST_TAKEN_APART)
        for n in range(_LONGEST_TAKEN_APART, 1, -1):
            longer, shorter = self._patterns[n], self._patterns[n - 1]
            for done, perm in enumerate(longer):
                budget.report(Progress(TASK, done, len(longer), f"patterns of length {n - 1}"))
                before = len(shorter)
                shorter.update(deletions(perm))
                meter.spend(_STEPS_PER_CALL)
                meter.hold(_BYTES_PER_PATTERN * (len(shorter) - before))

    def admits(self, perm: bytes) -> bool:
        if perm in self._patterns[len(perm)]:
            return True
        for i, member in enumerate(self._long):
            self.meter.spend(_STEPS_PER_TRY * len(member))
            if any(occurrences(member, perm, each_try=lambda: self.meter.spend(_STEPS_PER_TRY))):
                # The next candidate is much like this one, so the same member is tried first.
                self._long.insert(0, self._long.pop(i))
                return True
        return False


def _by_length(perms: Iterable[Perm], longest: int) -> defaultdict[int, set[bytes]]:
    sets: defaultdict[int, set[bytes]] = defaultdict(set)
    for perm in perms:
        if len(perm) <= longest:
            sets[len(perm)].add(bytes(perm))
    return sets
