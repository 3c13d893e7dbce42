"""Terms of a class, by the method that was asked for or by the quickest one."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from wilfian.engine.finite_state import MAX_SINGLE_N, FiniteStateFormula
from wilfian.engine.race import Race, disagreement
from wilfian.engine.rows import collect_rows, with_rows
from wilfian.insertion.search import search_automaton
from wilfian.permutations import AnyBasis, Basis, Symmetry, read_basis
from wilfian.permutations.wilf_theorems import Equivalent, Theorem
from wilfian.questions.citing import theorems_of_count
from wilfian.questions.contenders import Contenders
from wilfian.questions.methods import TABLE
from wilfian.refinement import Names, Refinement, Row
from wilfian.support.errors import InputError, Interrupted, LimitReached, NotApplicable, Unfinished
from wilfian.support.files import PathLike
from wilfian.support.limits import MAX_N, Budget, Limits, check_length, collect
from wilfian.trees.search import search_tree

METHODS = ("auto", *TABLE, "transfer", "exhaustive")
_LEAST_CHECK_WORK = 300_000_000
_CHECK_SEARCH_WORK = 50_000_000
# Past this length, `single_term` first looks for a formula that gives the one term directly.
_LONGEST_LISTED = 2000


class Check(NamedTuple):
    """A second count, whose terms agree with the first for the lengths 0 to `agrees_to`."""

    method: str
    symmetry: Symmetry
    agrees_to: int


@dataclass(frozen=True)
class Count:
    """The terms from n = 0, and how they were found.

    `stopped` is None if all the terms are there, and otherwise says what ended the count. If
    `equivalent_to` is not None, then `method` counted that class, under the `symmetry`. With
    a `refinement` by a statistic, the terms are the sums of the rows of the `distribution`. With
    several statistics the rows are in `joint`: for each n, a dict from tuples of values to counts.
    """

    basis: AnyBasis
    terms: list[int]
    method: str
    symmetry: Symmetry = Symmetry.IDENTITY
    stopped: Unfinished | None = None
    checks: tuple[Check, ...] = ()
    equivalent_to: Equivalent | None = None
    refinement: Refinement | None = field(default=None, repr=False)
    distribution: list[list[int]] | None = field(default=None, repr=False)
    joint: list[dict[tuple[int, ...], int]] | None = field(default=None, repr=False)

    @property
    def rows(self) -> Sequence[Row] | None:
        """The `distribution` or the `joint` one, whichever there is."""
        return self.distribution if self.joint is None else self.joint

    @property
    def relies_on(self) -> list[Theorem]:
        """The published theorems that the terms take on trust."""
        return theorems_of_count(self.method, self.equivalent_to)

    def complete(self) -> list[int]:
        """Return the terms if all are there, and otherwise raise what ended the count."""
        if self.stopped:
            raise self.stopped
        return self.terms


def count(
    basis: AnyBasis,
    n: int,
    method: str = "auto",
    *,
    symmetries: bool = True,
    limits: Limits | None = None,
    check: bool = False,
    checkpoint: PathLike | None = None,
    scheduler: str | None = None,
    by: Names = None,
    among: Names = None,
    max_value: int | None = None,
) -> Count:
    """Count the members of Av(basis) of the lengths 0 to n, or of as many as the limits allow.

    With `check`, count again in another way, and raise `Disagreement` if the terms differ. The
    second count is always of the class itself, and relies on no published theorem. With a
    `scheduler`, the workers of that Dask cluster share a transfer count. The count may be `among`
    some kinds, and `by` the values of some statistics up to `max_value`.
    """
    basis, n, budget = read_basis(basis), check_length(n), Budget(limits)
    if method not in METHODS:
        raise InputError(f"there is no method {method!r}. Choose from {', '.join(METHODS)}.")
    refinement = Refinement.of(by, among, max_value) or None
    is_kept = method in ("auto", "transfer") or (refinement and method == "exhaustive")
    if checkpoint is not None and not is_kept:
        raise InputError(f"a checkpoint keeps a count by transfer, not by the {method} method.")
    if scheduler is not None and method not in ("auto", "transfer"):
        raise InputError(f"a cluster shares a count by transfer, not by the {method} method.")
    contenders = contenders_for(basis, refinement, n, symmetries, budget)
    if refinement and scheduler is not None:
        raise InputError("a cluster shares no count with --by or --among. Leave out --scheduler.")
    if refinement and method == "transfer" and not contenders.transfers():
        raise InputError("the transfer method is not built for this count. Leave it out.")
    try:
        if checkpoint is None and scheduler is None:
            race = _race(contenders, method)
            result = finish(basis, race, refinement=refinement)
        elif refinement and checkpoint is not None:
            from wilfian.questions.long_counts import kept_rows

            race, pairs = kept_rows(contenders, refinement, method, checkpoint)
            result = finish(basis, race, refinement=refinement, pairs=pairs)
        else:
            from wilfian.questions.long_counts import long_count

            with ExitStack() as stack:
                race, stream = long_count(contenders, checkpoint, scheduler, stack)
                result = finish(basis, race, stream)
    except Unfinished as stop:
        return Count(basis, stop.terms, method, stopped=stop, refinement=refinement)
    except KeyboardInterrupt:
        return Count(basis, [], method, stopped=Interrupted(), refinement=refinement)
    if check and not isinstance(result.stopped, Interrupted):
        return _checked(result, contenders, race.leader.work[-1])
    return result


def single_term(
    basis: AnyBasis, n: int, method: str, symmetries: bool, limits: Limits | None, among: Names
) -> tuple[int, list[Theorem]]:
    """Return the number of members of length n, and the published theorems that it relies on."""
    is_plain = among is None or among in ([], ())
    if check_length(n, MAX_SINGLE_N) > _LONGEST_LISTED and is_plain and isinstance(basis, Basis):
        budget = Budget(limits)
        if formula := finite_state_formula(basis, n, method, symmetries, budget):
            return formula.single_term(n, budget), []
        if n > MAX_N:
            raise InputError(
                f"n is past the limit of {MAX_N:,}. A single term goes further only by a "
                "generating tree or an insertion automaton, and this count has neither."
            )
    found = count(basis, n, method, symmetries=symmetries, limits=limits, among=among)
    return found.complete()[-1], found.relies_on


def finite_state_formula(
    basis: Basis, n: int, method: str, symmetries: bool, budget: Budget
) -> FiniteStateFormula | None:
    """Return a tree or an automaton for one large term, or None if `method` gives neither."""
    if method == "tree":
        return search_tree(basis, budget, symmetries=symmetries)
    if method == "insertion":
        return search_automaton(basis, budget, symmetries=symmetries)
    if method != "auto":
        return None
    try:
        return search_automaton(basis, budget, symmetries=symmetries)
    except NotApplicable:
        return None
    except LimitReached:
        if n > MAX_N:
            raise
        return None


def contenders_for(
    basis: AnyBasis,
    refinement: Refinement | None,
    n: int,
    symmetries: bool,
    budget: Budget,
    work: int | None = None,
) -> Contenders:
    """Return the ways of making a count, refined or plain."""
    if not refinement:
        return Contenders(basis, n, symmetries, budget, work)
    from wilfian.questions.refining import RefinedContenders

    return RefinedContenders(basis, refinement, n, symmetries, budget, work)


def finish(
    basis: AnyBasis,
    race: Race,
    stream: Iterator[int] | None = None,
    refinement: Refinement | None = None,
    pairs: Iterator[tuple[int, Row]] | None = None,
) -> Count:
    """Run a race to its end, or to a limit.

    A `stream` of its terms is read in its place, and so are `pairs` of its terms and rows.
    """
    stopped, rows = None, list[Any]()
    try:
        if refinement and refinement.by:
            terms = collect_rows(pairs or with_rows(race, refinement), refinement, rows)
        else:
            terms = collect((term for term, _ in pairs) if pairs else stream or race)
    except Unfinished as stop:
        # The frames of a traceback would keep the tables alive.
        terms, stopped = stop.terms, stop.with_traceback(None)
        stop.__context__ = None
    run = race.leader
    found = Count(basis, terms, run.method, run.symmetry, stopped, (), run.equivalent, refinement)
    if refinement and refinement.by:
        return (
            replace(found, joint=rows) if refinement.is_joint else replace(found, distribution=rows)
        )
    return found


def _race(contenders: Contenders, method: str) -> Race:
    n, budget = contenders.n, contenders.budget
    if method == "auto":
        return Race(
            contenders.with_formulas(),
            n,
            budget,
            contenders.search_widely,
            may_find=lambda: contenders.may_find() or contenders.theorems_may_find(),
        )
    if method == "transfer":
        return Race(contenders.transfers(), n, budget)
    if method == "exhaustive":
        return Race([contenders.listing()], n, budget)
    return Race([contenders.by_method(method)], n, budget)


def _checked(first: Count, contenders: Contenders, cost: int) -> Count:
    """Count again with a few times the work: by another method, and if need be by symmetry."""
    n, budget = len(first.terms) - 1, contenders.budget
    contenders = contenders.again(n, budget.work(max(4 * cost, _LEAST_CHECK_WORK)))
    checks: list[Check] = []
    try:
        runs = [*contenders.search(_CHECK_SEARCH_WORK), *contenders.with_formulas()]
        # After a count of an equivalent class, every way of counting this one is new.
        used = None if first.equivalent_to else first.method
        other_methods = [run for run in runs if run.method != used]
        other_images = contenders.other_transfers(first.symmetry) if used == "transfer" else []
        for group in filter(None, (other_methods, other_images)):
            second = finish(first.basis, Race(group, n, budget), refinement=first.refinement)
            pairs = zip(*(c.rows or c.terms for c in (first, second)), strict=False)
            for length, (ours, theirs) in enumerate(pairs):
                if ours != theirs:
                    raise disagreement(length, first.method, second.method)
            checks.append(Check(second.method, second.symmetry, len(second.terms) - 1))
            stop = second.stopped
            if not isinstance(stop, LimitReached):
                return replace(first, checks=tuple(checks), stopped=stop or first.stopped)
    except KeyboardInterrupt:
        return replace(first, checks=tuple(checks), stopped=Interrupted())
    return replace(first, checks=tuple(checks))
