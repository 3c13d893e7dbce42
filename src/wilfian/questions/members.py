"""The members of one length, or of all lengths, for any patterns.

There are two ways to them. A *walk* of the generating tree starts at once, but can be lost for ever
among permutations that have no descendant of length n. The *tables* of the transfer method lead
straight to each member, and tell if there is none, but can be too large to build. So the tables are
tried whenever the walk has gone long without a member, each time with more work.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count

from wilfian.engine.ranking import Sampler
from wilfian.permutations import AnyBasis, Basis, Perm
from wilfian.permutations.generation import length_bound, walk
from wilfian.questions.sampling import transfer_tables
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget, Limits, Progress, check_length

_MOST_EMPTY_LENGTHS = 64
# One try of the walk, in Python, takes as long as this many steps of native code.
_STEPS_PER_TRY = 250
_STEPS_BETWEEN_REPORTS = 1_000_000
# The steps without a member after which the tables are first tried, and the work that they get.
_FIRST_PATIENCE = 30_000_000
# The work that the tables get at once if the walk does not fit in the memory.
_LAST_PATIENCE = 8 * _FIRST_PATIENCE
# The tables must leave out the members that the walk gave. So once those have more entries than
# this, which is too many to remember, the walk goes on alone.
_REMEMBERED_ENTRIES = 500_000


def members_of_length(
    basis: AnyBasis, n: int, limits: Limits | None = None, *, symmetries: bool = True
) -> Iterator[Perm]:
    """Yield them one at a time. The limit on work bounds the walk from one member to the next."""
    # The tables must fit in the memory, so their trial gains nothing from a disk.
    budget = Budget(replace(Budget(limits).limits, disk=0))
    return iter(_Listing(basis, check_length(n), symmetries, budget))


def all_members(basis: AnyBasis) -> Iterator[Perm]:
    """Yield the members by length. Only in a class does a length with none prove that they end."""
    longest = 0
    for n in count():
        for member in members_of_length(basis, n):
            longest = n
            yield member
        if longest < n and next(members_of_length(basis.classical, n), None) is None:
            return
        if n - longest == _MOST_EMPTY_LENGTHS:
            raise LimitReached(
                f"there is no member of the lengths {longest + 1} to {n}, but with mesh patterns "
                "that does not prove that none is longer"
            )


class _Overtaken(Exception):
    """The tables were built, so the walk is over."""

    def __init__(self, tables: Sampler) -> None:
        self.tables = tables


class _Listing:
    """Counts steps and never seconds, so that the order does not depend on the machine's speed."""

    def __init__(self, basis: AnyBasis, n: int, symmetries: bool, budget: Budget) -> None:
        self._basis, self._n, self._symmetries, self._budget = basis, n, symmetries, budget
        self._done = 0
        self._walked: set[Perm] = set()
        self._idle = self._unreported = 0
        """The steps of the walk since its latest member, and since the latest report."""
        self._patience = _FIRST_PATIENCE
        # A search in a permutation of length n holds n sets of n bits, and so does the walk.
        self._walk_fits = n * n // 4 <= budget.table_bytes

    def __iter__(self) -> Iterator[Perm]:
        for member in self._members():
            self._report()
            self._done, self._idle = self._done + 1, 0
            yield member

    def _members(self) -> Iterator[Perm]:
        basis, n = self._basis, self._n
        # With mesh patterns the walk is far slower than the tables, even where it is never lost.
        is_slow = not isinstance(basis, Basis) and 0 < n <= length_bound(basis)
        tables = self._tables(self._patience) if is_slow else None
        if tables is None:
            try:
                for member in walk(basis, n, self._spend, self._symmetries):
                    if self._done * n <= _REMEMBERED_ENTRIES:
                        self._walked.add(member)
                    yield member
                return
            except _Overtaken as end:
                tables = end.tables
        for member in map(tables.unrank, range(tables.count)):
            if member in self._walked:
                self._report()
            else:
                yield member

    def _spend(self, tries: int) -> None:
        budget, steps = self._budget, tries * _STEPS_PER_TRY
        self._idle += steps
        self._unreported += steps
        if not self._walk_fits:
            if tables := self._tables(_LAST_PATIENCE):
                raise _Overtaken(tables)
            raise budget.reached("memory-limit")
        if self._idle > self._patience and len(self._walked) == self._done:
            self._patience *= 4
            if tables := self._tables(self._patience):
                raise _Overtaken(tables)
        if budget.limits.work and self._idle > budget.limits.work:
            raise budget.reached("work-limit", budget.limits.work)
        if self._unreported > _STEPS_BETWEEN_REPORTS:
            self._report()

    def _report(self) -> None:
        self._unreported = 0
        self._budget.report(Progress("listing", detail=f"{self._done:,} members"))

    def _tables(self, work: int) -> Sampler | None:
        """Return the tables, unless a count to n takes over `work` steps or they do not fit."""
        work = min(work, self._budget.work(work))
        with suppress(LimitReached):
            return transfer_tables(self._basis, self._n, self._symmetries, self._budget, work)
        # Of the limits that can stop the tables, only that on time stops the walk too.
        self._report()
        return None
