"""Find the basis of a class that is given in some other way: `wilfian basis`."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from math import factorial
from typing import Literal

from wilfian._native import Meter
from wilfian.engine.boundary import Level, deletions, next_level
from wilfian.permutations import MAX_PATTERN_LENGTH, MAX_PATTERNS, Basis, Perm
from wilfian.permutations.caveats import Doubt, doubt_in, worst
from wilfian.permutations.descriptions import Description, avoided, grids_in, read_description
from wilfian.permutations.foreign import patterns_of
from wilfian.permutations.member_lists import read_members
from wilfian.permutations.merges import classical_basis
from wilfian.permutations.names import bracketed_perm, class_name
from wilfian.questions.counting import count
from wilfian.questions.memberships import (
    Accepted,
    CompleteList,
    DescribedClass,
    Membership,
    PatternsOf,
)
from wilfian.refinement.functions import with_users_errors
from wilfian.support.display import Displayed
from wilfian.support.errors import InputError, Interrupted, LimitReached, Unfinished
from wilfian.support.files import PathLike, read_within
from wilfian.support.limits import Budget, Limits, Progress, check_length

DEFAULT_N = 8
MAX_MEMBERS_BYTES = 64 << 20
_MANY_CALLS = 10**7
_SUSPECTS_PER_REPORT = 64


class NotClosed(InputError):
    """The set is no class: it has `member`, but not `missing`, which is a pattern of it."""

    def __init__(self, member: Perm, missing: Perm) -> None:
        super().__init__(
            f"the set is not closed under patterns, so it has no basis: {bracketed_perm(member)} "
            f"is a member, but its pattern {bracketed_perm(missing)} is not."
        )
        self.member, self.missing = member, missing

    def __reduce__(self) -> tuple[type["NotClosed"], tuple[Perm, Perm]]:
        return type(self), (self.member, self.missing)


@dataclass(frozen=True, repr=False)
class FoundBasis(Displayed):
    """A basis, and the numbers of members from n = 0. `Av(found)` is the class of that basis.

    `checked_to` is None if the basis is exact. Otherwise `basis` has the basis elements up to that
    length, and longer ones may be missing. `is_closure_assumed` says that nothing checked whether
    the set is a class. `stopped` is None unless a limit or Ctrl-C ended the work.
    """

    basis: Basis
    terms: list[int]
    checked_to: int | None = None
    is_closure_assumed: bool = False
    stopped: Unfinished | None = None

    @property
    def status(self) -> Literal["proved", "conjectured"]:
        """Whether the basis is known to be whole."""
        return "proved" if self.checked_to is None else "conjectured"

    @property
    def caption(self) -> str:
        extent = "" if self.checked_to is None else f": known only to length {self.checked_to}"
        return f"{class_name(self.basis)} ({self.status}{extent})"


def find_basis(
    description: object = None,
    n: int | None = None,
    *,
    members: PathLike | Iterable[object] | None = None,
    complete: bool = False,
    assume_closed: bool = False,
    symmetries: bool = True,
    limits: Limits | None = None,
) -> FoundBasis:
    """Return the minimal permutations outside a class, up to length n, which is 8 by default.

    The description is a function of a `Perm` that is true of the members; or a grid class, as text;
    or anything that `Av` takes, whose basis is then exact. In its place, `members` is a file or a
    collection of permutations. The class is then that of their patterns; or, if the list is
    `complete`, it has just those permutations.

    >>> find_basis(lambda p: all(abs(value - i) <= 1 for i, value in enumerate(p, 1)), 6)
    <Av(231, 312, 321) (conjectured: known only to length 6)>
    >>> find_basis("juxtaposition(Av(21), Av(21))")
    <Av(321, 2143, 3142) (proved)>

    A function is called on all the permutations of the lengths 1 to n, and `NotClosed` is raised if
    it accepts one but not all of its patterns. With `assume_closed` it is called only on those
    whose patterns it accepted. An exception that it raises is passed on unchanged. A limit does not
    raise: the result has the lengths that were finished, and says what stopped it.
    """
    budget = Budget(limits)
    if (description is None) == (members is None):
        raise InputError("find_basis needs either a description or a function, or else members=.")
    if complete and members is None:
        raise InputError("only a list of members can be complete.")
    if assume_closed and not callable(description):
        raise InputError("only the set that a function accepts can be assumed to be closed.")
    if members is not None:
        return _of_members(_read(members, budget), n, complete, budget)
    if callable(description):
        return _of_function(description, check_basis_length(n), assume_closed, budget)
    described = read_description(patterns_of(description), budget.note)
    return basis_of_description(described, _doubt_of(description), n, symmetries, budget)


def _doubt_of(description: object) -> Doubt | None:
    if isinstance(description, list | tuple):
        return worst(_doubt_of(item) for item in description if not isinstance(item, int))
    if isinstance(description, FoundBasis) and description.checked_to is not None:
        return Doubt(description.checked_to, description.is_closure_assumed)
    return doubt_in(description) if isinstance(description, str) else None


def basis_of_description(
    description: Description, doubt: Doubt | None, n: int | None, symmetries: bool, budget: Budget
) -> FoundBasis:
    """Return the exact basis with the terms to n; or, if there is a grid, the basis to length n.

    If the description has a conjectured basis in it, the answer has the same `doubt`.
    """
    n = check_basis_length(n)
    known, is_assumed = doubt or (None, False)
    if known is not None:
        n = min(n, known)
    if any(grids_in(description)):
        return _search(partial(DescribedClass, description), n, budget, is_assumed)
    basis = Basis(classical_basis(avoided(description), "the search for a basis"))
    counted = count(basis, n, symmetries=symmetries, limits=budget.limits)
    return FoundBasis(basis, counted.terms, known, is_assumed, counted.stopped)


def check_basis_length(n: int | None) -> int:
    """Return the length to which a basis is sought, or refuse one that no pattern may have."""
    if (n := DEFAULT_N if n is None else check_length(n)) > MAX_PATTERN_LENGTH:
        raise InputError(
            f"a basis is sought only to length {MAX_PATTERN_LENGTH}, the limit for a pattern. "
            "For more terms, count the class of the basis."
        )
    return n


def _read(members: PathLike | Iterable[object], budget: Budget) -> set[Perm]:
    if not isinstance(members, str | os.PathLike):
        if not isinstance(members, Iterable):
            raise InputError(f"members must be a file's name or a collection, not {members!r}.")
        if hasattr(members, "basis"):
            raise InputError("a class has no end. Give members(n) of it, or the class itself.")
        return read_members(members, budget.note)
    text = read_within(members, MAX_MEMBERS_BYTES, budget)
    try:
        return read_members(text, budget.note)
    except InputError as error:
        name = "standard input" if members == "-" else repr(os.fspath(members))
        raise InputError(f"in {name}: {error}") from None


def _of_members(members: set[Perm], n: int | None, complete: bool, budget: Budget) -> FoundBasis:
    longest = max(map(len, members))
    if n is None:
        n = min(longest, MAX_PATTERN_LENGTH if complete else DEFAULT_N)
    if (n := check_basis_length(n)) > longest:
        budget.note(
            f"the longest member has length {longest}, so "
            + (
                "the basis is found only to that length."
                if complete
                else "the class of their patterns is finite, and its basis shuts out all longer "
                f"permutations. If the members are a sample of a class, take n up to {longest}."
            )
        )
    if complete:
        n = min(n, longest)
        return _search(partial(CompleteList, members, n), n, budget)
    return _search(partial(PatternsOf, members), n, budget)


@with_users_errors
def _of_function(
    function: Callable[[Perm], object], n: int, assume_closed: bool, budget: Budget
) -> FoundBasis:
    if not assume_closed and factorial(n) > _MANY_CALLS:
        budget.note(
            f"to see that the set is closed under patterns, all {factorial(n):,} permutations of "
            f"length {n} are tested. If you know that it is, --assume-closed (in Python, "
            "assume_closed=True) tests far fewer."
        )
    found = _search(partial(Accepted, function, assume_closed), n, budget, assume_closed)
    if found.basis == Basis(1):
        budget.note(
            "the function accepts no permutation, not even 1. Does it return its answer? "
            "It is given a tuple, which equals no list."
        )
    return found


def _search(
    make: Callable[[Budget, Meter], Membership], n: int, budget: Budget, is_assumed: bool = False
) -> FoundBasis:
    """Find the basis to length n. A length counts only when all the work on it is finished."""
    finished: list[tuple[int, list[Perm]]] = [(1, [])]
    stopped: Unfinished | None = None
    try:
        with budget.meter(budget.work(0) or None) as meter:
            membership, level = make(budget, meter), None
            for _ in range(n):
                last, level = level, next_level(level, membership.admits, budget, meter)
                _check_closed(membership, last, level)
                _check_size(sum(len(basis) for _, basis in finished), level)
                finished.append((level.size, level.basis))
    except LimitReached as stop:
        stopped = stop
    except KeyboardInterrupt:
        stopped = Interrupted()
    terms = [size for size, _ in finished]
    if stopped:
        stopped.terms = terms
    basis = Basis._of((element for _, basis in finished for element in basis), ())
    return FoundBasis(basis, terms, len(terms) - 1, is_assumed, stopped)


def _check_closed(membership: Membership, last: Level | None, level: Level) -> None:
    """Look for a member that the level lacks. Growing the shorter members never reaches one."""
    suspects, total = membership.suspects(level.n)
    for done, perm in enumerate(suspects):
        if done % _SUSPECTS_PER_REPORT == 0:
            membership.budget.report(Progress("testing closure", done, total, f"length {level.n}"))
        if not level.has(perm) and membership.admits(perm):
            member = Perm.unchecked(perm)
            for pattern in deletions(perm):
                if last and not last.has(pattern):
                    raise NotClosed(member, Perm.unchecked(pattern))
            raise InputError(
                f"the function rejected {bracketed_perm(member)}, and then accepted it. Its answer "
                "must depend on the permutation alone."
            )


def _check_size(shorter: int, level: Level) -> None:
    if shorter + len(level.basis) > MAX_PATTERNS:
        raise LimitReached(
            f"with length {level.n}, the basis has more than the limit of {MAX_PATTERNS:,} "
            "patterns",
            "max-patterns",
        )
