"""Guess a generating function and a recurrence, for a class or for any sequence of integers."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from operator import index
from typing import Any

from wilfian.algebra import DifferentialEquation, GeneratingFunction, Recurrence, RefinedFunction
from wilfian.algebra.guessing.fitting import FEWEST_HELD_BACK, Fits, RuledOut
from wilfian.engine.race import Race
from wilfian.engine.rows import by_values, with_rows
from wilfian.permutations import AnyBasis, read_basis
from wilfian.questions.counting import contenders_for
from wilfian.refinement import Names, Refinement, Row
from wilfian.refinement.functions import with_users_errors
from wilfian.refinement.occurrences import Containing
from wilfian.support.display import Displayed
from wilfian.support.errors import InputError, Interrupted, LimitReached, Unfinished
from wilfian.support.limits import MAX_N, Budget, Limits, Progress, check_length

DEFAULT_N = 200
DEFAULT_UNKNOWNS = 400
MAX_UNKNOWNS = 2000
# Without n, a fit is tried at each of these lengths, and the count ends if it succeeds.
_EARLY_LENGTHS = (30, 60, 120)
# Rows cost far more than terms, so their fits are tried sooner and more often.
_EARLY_ROWS = (12, 16, 22, 30, 42, 60, 85, 120)
_COUNT_WORK = 1_000_000_000
_QUICK_UNKNOWNS = 100
_QUICK_WORK = 100_000_000


@dataclass(repr=False)
class Guess(Displayed):
    """The conjectures that fit the terms a(offset), a(offset + 1), ..., and what they rule out.

    `fits` has the evidence for each. `note` says why terms were not used, and `stopped` is None
    unless a limit or Ctrl-C ended the work.
    """

    basis: AnyBasis | None
    terms: list[int] = field(default_factory=list)
    offset: int = 0
    fits: Fits = field(default_factory=Fits)
    note: str = ""
    stopped: Unfinished | None = None
    refinement: Refinement = Refinement()  # noqa: RUF009
    """The kinds among which the terms were counted, and the statistics by which."""
    rows: list[Row] | None = None
    """With statistics, what was fitted: a row for each n, as in a `Count`. The terms are sums."""

    @property
    def generating_function(self) -> GeneratingFunction | RefinedFunction | None:
        """The conjectured sum of a(n) x^n, or of row n times x^n: rational or algebraic."""
        fit = self.fits.series or self.fits.refined
        return fit.formula if fit else None

    @property
    def recurrence(self) -> Recurrence | None:
        """The conjectured recurrence. That of a rational function has constant coefficients."""
        return self.fits.recurrence.formula if self.fits.recurrence else None

    @property
    def differential_equation(self) -> DifferentialEquation | None:
        """The differential equation that the recurrence gives."""
        return self.fits.differential_equation

    @property
    def ruled_out(self) -> RuledOut:
        """The orders and degrees that the terms disprove."""
        return self.fits.ruled_out

    @property
    def caption(self) -> str:
        of = "" if self.basis is None else f" for {self.refinement.title(self.basis)}"
        fits = [fit.caption for fit in (self.generating_function, self.recurrence) if fit]
        given = f"{len(self.terms):,} {'rows' if self.refinement.by else 'terms'}"
        return f"guess{of} from {given}: {'; '.join(fits) or 'no fit'}"


@with_users_errors
def guess(
    basis: Any,
    n: int | None = None,
    *,
    max_unknowns: int = DEFAULT_UNKNOWNS,
    symmetries: bool = True,
    limits: Limits | None = None,
    by: Names = None,
    among: Names = None,
) -> Guess:
    """Fit the terms of a class to length n. Without n, count until they fit, within a fixed work.

    The count may be `among` some kinds. If it is `by` statistics, the fit is in x and their q's.

    >>> print(guess("2143, 3412").generating_function.equation)
    16*x**3*F**2 - 20*x**2*F**2 + 8*x*F**2 - F**2 + 9*x**2 - 6*x + 1
    >>> print(guess("132, 213", by="descents").generating_function)
    (1 - q*x)/(1 - (1 + q)*x)
    """
    _check_unknowns(max_unknowns)
    basis, last = read_basis(basis), DEFAULT_N if n is None else check_length(n)
    refinement, budget = Refinement.of(by, among), Budget(limits)
    result = Guess(basis, refinement=refinement, rows=[] if refinement.by else None)
    work = budget.work(_COUNT_WORK) if n is None else None
    contenders = contenders_for(basis, refinement, last, symmetries, budget, work)
    early = () if n is not None else _EARLY_ROWS if refinement.by else _EARLY_LENGTHS
    try:
        runs = contenders.with_formulas()
        race = Race(runs, last, budget, contenders.search, may_find=contenders.may_find)
        for length, (term, row) in enumerate(with_rows(race, refinement)):
            result.terms.append(term)
            if result.rows is not None:
                result.rows.append(row)
            if length in early and length > 2 * _longest(basis, refinement):
                _fit(result, max_unknowns, budget)
                if result.fits.refined or (result.fits.series and result.recurrence):
                    return result
    except LimitReached as stop:
        if n is not None or stop.limit != "work-limit":
            result.stopped = LimitReached(str(stop), stop.limit)
    except KeyboardInterrupt:
        result.stopped = Interrupted()
    if isinstance(result.stopped, Interrupted) or budget.seconds_left < 0:
        # The terms that were finished are still worth a moment's fitting.
        result.stopped = result.stopped or budget.reached("time-limit")
        with suppress(KeyboardInterrupt):
            _fit_quickly(result, max_unknowns, budget)
        return result
    return _finish(result, max_unknowns, budget)


def guess_terms(
    terms: Iterable[int],
    offset: int = 0,
    *,
    max_unknowns: int = DEFAULT_UNKNOWNS,
    limits: Limits | None = None,
) -> Guess:
    """Fit the integers a(offset), a(offset + 1), ... Those before n = 0 are left out.

    >>> print(guess_terms([1, 2, 6, 24, 120, 720, 5040, 40320, 362880, 3628800], 1).recurrence)
    a(n+1) = (n + 1)*a(n) for n >= 1
    """
    _check_unknowns(max_unknowns)
    budget, offset = Budget(limits), _whole(offset, "the offset")
    if isinstance(terms, str | bytes | dict | set) or not isinstance(terms, Iterable):
        raise InputError("the terms must be a list of integers. read_terms(path) reads a file.")
    if abs(offset) > MAX_N:
        raise InputError(f"the offset is past the limit of {MAX_N:,}.")
    result = Guess(None, offset=max(offset, 0))
    for k, term in enumerate(terms):
        if k > MAX_N:
            raise InputError(f"there are more terms than the limit of {MAX_N + 1:,}.")
        if offset + k >= 0:
            result.terms.append(_whole(term, f"the term for n = {offset + k}"))
    if len(result.terms) <= FEWEST_HELD_BACK:
        result.note = f"there are too few terms: {FEWEST_HELD_BACK} are held back from any fit"
    elif offset < 0:
        result.note = "the terms before n = 0 were left out"
    return _finish(result, max_unknowns, budget)


def quick_guess(
    basis: AnyBasis, terms: list[int], budget: Budget, refinement: Refinement | None = None
) -> Guess:
    """Fit a class's terms with small equations, in a fixed and small number of steps."""
    result = Guess(basis, terms, refinement=refinement or Refinement())
    _fit_quickly(result, _QUICK_UNKNOWNS, budget)
    return result


def quick_row_guess(
    basis: AnyBasis, refinement: Refinement, rows: Sequence[Row], budget: Budget
) -> Guess:
    """Fit the rows of a count by statistics, from n = 0, as `quick_guess` fits terms."""
    terms = [sum(by_values(row).values()) for row in rows]
    result = Guess(basis, terms, refinement=refinement, rows=list(rows))
    _fit_quickly(result, _QUICK_UNKNOWNS, budget)
    return result


def longer_guess(
    basis: AnyBasis, terms: Iterable[int], budget: Budget, refinement: Refinement | None = None
) -> Guess:
    """Fit more and more of a stream of terms, until a generating function fits or they end."""
    result = Guess(basis, refinement=refinement or Refinement())
    with suppress(LimitReached):
        for length, term in enumerate(terms):
            result.terms.append(term)
            if length in _EARLY_LENGTHS and length > 2 * _longest(basis, result.refinement):
                _fit(result, DEFAULT_UNKNOWNS, budget, _QUICK_WORK)
                # An algebraic equation takes fewer terms than its recurrence, as a rule.
                if result.generating_function or (result.recurrence and length > _EARLY_LENGTHS[0]):
                    return result
    with suppress(LimitReached):
        _fit(result, DEFAULT_UNKNOWNS, budget, _QUICK_WORK)
    return result


def _finish(result: Guess, max_unknowns: int, budget: Budget) -> Guess:
    try:
        _fit(result, max_unknowns, budget, budget.limits.work)
    except LimitReached as stop:
        result.stopped = result.stopped or LimitReached(str(stop), stop.limit)
    except KeyboardInterrupt:
        result.stopped = Interrupted()
    return result


def _fit_quickly(result: Guess, max_unknowns: int, budget: Budget) -> None:
    untimed = Budget(replace(budget.limits, time=None))
    with suppress(LimitReached):
        _fit(result, min(max_unknowns, _QUICK_UNKNOWNS), untimed, _QUICK_WORK)


def _fit(result: Guess, max_unknowns: int, budget: Budget, work: int | None = None) -> None:
    result.fits = Fits()
    if result.basis is not None:
        result.note = ""
        # Below the length of the longest pattern, the terms do not depend on that pattern.
        needed = _longest(result.basis, result.refinement) + FEWEST_HELD_BACK
        if len(result.terms) <= needed:
            result.note = f"a fit needs the terms to n = {needed}, past the longest pattern"
            if any(isinstance(k, Containing) and k.number for k in result.refinement.kinds):
                result.note += " that one occurrence too many can form"
            return
        # Among a kind, the first member can be of any length.
        if not any(result.terms):
            result.note = "no member was found, and terms that are all 0 suggest nothing"
            return
    with budget.meter(work and int(work)) as meter:
        if result.rows is None:
            steps = result.fits.search(result.terms, result.offset, max_unknowns, meter)
        else:
            from wilfian.algebra.guessing.rows import search_rows

            steps = search_rows(result.fits, list(map(by_values, result.rows)), max_unknowns, meter)
        for step in steps:
            budget.report(Progress("fitting", detail=step))


def _longest(basis: AnyBasis, refinement: Refinement) -> int:
    """Return the length of the longest pattern that is avoided, or that a statistic counts.

    The members with exactly R occurrences avoid the patterns that R + 1 occurrences form.
    """
    lengths = [len(p) for statistic in refinement.statistics for p in statistic.patterns or ()]
    for kind in refinement.kinds:
        if isinstance(kind, Containing):
            lengths += [((kind.number or 0) + 1) * len(p) for p in kind.counted.patterns or ()]
    return max([basis.longest, *lengths])


def _check_unknowns(count: int) -> None:
    if not 10 <= _whole(count, "the number of unknowns") <= MAX_UNKNOWNS:
        raise InputError(f"the number of unknowns must be from 10 to {MAX_UNKNOWNS:,}.")


def _whole(value: Any, name: str) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{name} must be an integer, not a {type(value).__name__}.")
    return index(value)
