"""Fit equations to terms. A fit is only a conjecture, but the lack of a fit is proved.

A fit is solved from the shortest run of first terms that determines it, and the later terms are
held back as evidence. The fit is then checked against every term in exact arithmetic.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from wilfian._native import Meter
from wilfian.algebra.functions.differential import DifferentialEquation
from wilfian.algebra.functions.rational import RationalFunction
from wilfian.algebra.functions.recurrence import Recurrence
from wilfian.algebra.functions.refined import RefinedFunction
from wilfian.algebra.functions.series import GeneratingFunction
from wilfian.algebra.guessing.ansatz import (
    AlgebraicEquations,
    Ansatz,
    Quotients,
    Recurrences,
    Shape,
    Unknown,
)
from wilfian.algebra.guessing.relations import eliminate, exact_relation

T = TypeVar("T", covariant=True)
FEWEST_HELD_BACK = 5


class Evidence(NamedTuple):
    """A fit was solved from the terms to n = `fitted_to`; `confirmed_by` later terms agree."""

    fitted_to: int
    confirmed_by: int


@dataclass(frozen=True)
class Fit(Generic[T]):
    """A conjectured formula that gives every term."""

    formula: T
    evidence: Evidence


@dataclass
class RuledOut:
    """What the terms disprove, where a(`start`) is the first term that is not zero.

    F/x^start is not P/Q with deg P + deg Q <= `rational`, and is not a root of an equation whose
    shape is in `algebraic`. No recurrence whose shape is in `recurrence` holds for all n >= start.
    Each shape stands for the smaller shapes too.
    """

    start: int = 0
    rational: int | None = None
    algebraic: list[Shape] = field(default_factory=list)
    recurrence: list[Shape] = field(default_factory=list)


@dataclass
class Fits:
    """The fits to a sequence. They are filled in as they are found, so a stop loses none."""

    series: Fit[GeneratingFunction] | None = None
    recurrence: Fit[Recurrence] | None = None
    differential_equation: DifferentialEquation | None = None
    ruled_out: RuledOut = field(default_factory=RuledOut)
    refined: Fit[RefinedFunction] | None = None
    """The fit to the rows of a count by statistics, which has none of the other fits."""

    def search(
        self,
        terms: Sequence[int],
        offset: int,
        max_unknowns: int,
        meter: Meter,
        *,
        recurrences: bool = True,
    ) -> Iterator[str]:
        """Fit a(offset), a(offset + 1), ..., and yield the name of each system before solving it.

        Without `recurrences`, only a generating function is sought.

        >>> from wilfian.support.limits import Budget
        >>> fits = Fits()
        >>> _ = list(fits.search([1, 1, 2, 5, 14, 42, 132, 429, 1430], 0, 50, Budget().new_meter()))
        >>> print(fits.recurrence.formula, fits.recurrence.evidence, sep="\\n")
        (n + 2)*a(n+1) = (4*n + 2)*a(n) for n >= 0
        Evidence(fitted_to=3, confirmed_by=5)
        """
        zeros = next((k for k, term in enumerate(terms) if term), 0)
        given, terms, start = terms, terms[zeros:], offset + zeros
        self.ruled_out.start = start
        if len(terms) <= FEWEST_HELD_BACK:
            return
        used = min(len(terms), max_unknowns + _held_back(min(len(terms), max_unknowns)) - 1)
        yield "rational functions"
        if rational := self._rational(Quotients(terms, start, used, meter)):
            self.series = rational
            self._keep(Fit(rational.formula.recurrence, rational.evidence), given, offset)
            return
        ansatz = Recurrences(terms, start, used, meter)
        for shape in shapes(ansatz, 1, max_unknowns) if recurrences else ():
            yield f"recurrences of order {shape.order}"
            if recurrence := fit_within(ansatz, shape, self.ruled_out.recurrence):
                self._keep(recurrence, given, offset)
                break
        equations = AlgebraicEquations(terms, start, used, meter)
        for shape in shapes(equations, 2, max_unknowns):
            yield f"equations of degree {shape.order}"
            if algebraic := fit_within(equations, shape, self.ruled_out.algebraic):
                self.series = algebraic
                break

    def _rational(self, quotients: Quotients) -> Fit[RationalFunction] | None:
        top, bottom = quotients.least_degrees()
        if top + bottom:
            self.ruled_out.rational = top + bottom - 1
        if top + bottom + _held_back(quotients.used) >= quotients.used:
            return None
        unknowns = [(i, j) for i, degree in enumerate((top, bottom)) for j in range(degree + 1)]
        return solve_for(quotients, unknowns)

    def _keep(self, recurrence: Fit[Recurrence], terms: Sequence[int], offset: int) -> None:
        formula = recurrence.formula.extended(terms, offset)
        self.recurrence = Fit(formula, recurrence.evidence)
        self.differential_equation = DifferentialEquation.of(formula, terms, offset)


def solve_for(ansatz: Ansatz[T], unknowns: Sequence[Unknown]) -> Fit[T] | None:
    """Return the one equation in these unknowns, if enough terms confirm it."""
    from flint import fmpz_poly

    order = max(unknowns)[0]
    rows = eliminate(ansatz.columns(unknowns, order), ansatz.meter).rows
    if not rows:
        return None
    last = rows[-1] + ansatz.lag(order)
    later = ansatz.terms[last + 1 :]
    # Sparse terms satisfy many equations as 0 = 0, so zeros confirm only that the terms have ended.
    is_polynomial = isinstance(ansatz, Quotients) and (1, 1) not in unknowns
    witnesses = later if is_polynomial else list(filter(None, later))
    if len(witnesses) < max(FEWEST_HELD_BACK, _held_back(ansatz.used) // 2):
        return None
    relation = exact_relation(ansatz.exact_columns(unknowns, rows[-1] + 1), rows, ansatz.meter)
    polynomials = [fmpz_poly() for _ in range(order + 1)]
    for (i, j), coefficient in zip(unknowns, relation, strict=True):
        polynomials[i][j] = coefficient
    formula = ansatz.formula(polynomials) if polynomials[-1] else None
    # Small terms often end in a pattern by chance. So the confirming terms must have a binary digit
    # for each early term at which the recurrence fails.
    rule = formula.recurrence if isinstance(formula, RationalFunction) else formula
    exceptions = rule.valid_from - ansatz.start if isinstance(rule, Recurrence) else 0
    if formula is None or sum(term.bit_length() or 1 for term in witnesses) < exceptions:
        return None
    return Fit(formula, Evidence(ansatz.start + last, len(witnesses)))


def _held_back(count: int) -> int:
    """Return the number of rows that a system must have beyond those that determine its fit."""
    return max(FEWEST_HELD_BACK, count // 10)


def shapes(ansatz: Ansatz[object], least_order: int, max_unknowns: int) -> Iterator[Shape]:
    """Yield by rising order the shapes that the terms can test, except those inside another."""

    def degree(order: int) -> int:
        rows = ansatz.used - ansatz.lag(order) - _held_back(ansatz.used)
        return min(rows + 1, max_unknowns) // (order + 1) - 1

    order = least_order
    while degree(order) >= 1:
        if degree(order + 1) < degree(order):
            yield Shape(order, degree(order))
        order += 1


def fit_within(ansatz: Ansatz[T], shape: Shape, ruled_out: list[Shape]) -> Fit[T] | None:
    """Return the fit of least order within a shape, or None and add to `ruled_out`."""
    unknowns = shape.unknowns
    relation = eliminate(ansatz.columns(unknowns, shape.order), ansatz.meter).relation
    degree = shape.degree
    if relation:
        present = [unknown for unknown, c in zip(unknowns, relation, strict=False) if c]
        least = Shape(*map(max, zip(*present, strict=True)))
        if fit := solve_for(ansatz, least.unknowns):
            return fit
        unknowns.sort(key=lambda unknown: unknown[1])
        earliest = eliminate(ansatz.columns(unknowns, shape.order), ansatz.meter).relation
        assert earliest
        degree = unknowns[len(earliest) - 1][1] - 1
    if degree >= 0:
        ruled_out[:] = [*(s for s in ruled_out if s.degree > degree), Shape(shape.order, degree)]
    return None
