"""Prove how the mean and the variance of a statistic grow. docs/means.md has the argument.

M_j is the series whose coefficient of x^n adds up the j-th powers of the statistic over the members
of length n. So M_0 is F, and the mean is a coefficient of M_1 over one of M_0. D is x d/dx.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Context, Decimal
from fractions import Fraction
from math import floor, gcd, prod
from typing import NamedTuple

from wilfian._native import Meter
from wilfian.algebra.functions.algebraic import AlgebraicFunction
from wilfian.algebra.functions.rational import RationalFunction
from wilfian.algebra.functions.series import GeneratingFunction
from wilfian.algebra.moments import AsymptoticMean
from wilfian.algebra.polynomials import Polynomial, rows_of
from wilfian.algebra.proving import euclid
from wilfian.algebra.proving.derivatives import solve_derivatives
from wilfian.algebra.proving.system import NamedSystem, System
from wilfian.algebra.proving.tower import Element, Tower
from wilfian.algebra.singularities.branch import Ball, Rows, Singularity, nearest_singularity
from wilfian.algebra.singularities.radius import (
    derivative_near_radius,
    limit_at_radius,
    polynomial_of_limit,
)
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget, Progress
from wilfian.typesetting.expressions import Expression, SquareRoot, as_expression

_DIGITS, _BITS = 20, 512
_STEPS_PER_SQUARED_TERM = 20
_FEWEST_ROWS = 12
_LARGEST_RADICAND = 10**12
# The variance gets the steps that the mean may take, over this.
_VARIANCE_SHARE = 5

FirstRows = Callable[[int, Meter], Sequence[Sequence[int]]]
"""Gives the distributions of the statistic at the lengths 0 to count - 1."""


def asymptotic_mean(
    systems: Callable[[Meter], Iterable[NamedSystem]],
    first_rows: FirstRows,
    budget: Budget,
    work: int,
) -> AsymptoticMean | None:
    """Return what the first of the systems that can be solved proves about the mean.

    If the steps run out once the mean is proved, then it lacks only a closed form or a variance.
    """
    found, known = None, list[Sequence[int]]()

    def kept_rows(count: int, meter: Meter) -> Sequence[Sequence[int]]:
        if len(known) < count:
            known[:] = first_rows(max(count, _FEWEST_ROWS), meter)
        return known[:count]

    try:
        budget.report(Progress("finding the asymptotic mean"))
        with budget.meter(work) as meter:
            if not (sums := _solve_first(systems(meter), kept_rows, meter)):
                return None
            for mean in sums.mean():
                found = mean
        if found:
            budget.report(Progress("finding the asymptotic variance"))
            with budget.meter(work // _VARIANCE_SHARE + 1) as meter:
                for variance in _PowerSums(sums.system, 2, kept_rows, meter).variance():
                    found = replace(found, variance=variance)
    except LimitReached as stop:
        if not (found and stop.limit in ("work-limit", "max-depth")):
            raise
    except ZeroDivisionError:
        # A guessed equation may have factors. Then the tower is no field, and a division can fail.
        return found
    return found


def _solve_first(
    systems: Iterable[NamedSystem], first_rows: FirstRows, meter: Meter
) -> _PowerSums | None:
    for named in systems:
        try:
            return _PowerSums(named.system, 1, first_rows, meter)
        except LimitReached as stop:
            if stop.limit != "max-depth":
                raise
    return None


class _Ratio(NamedTuple):
    """The function D^top M_power / D^bottom M_0."""

    power: int
    top: int
    bottom: int


_Sum = Sequence[tuple[int, Sequence[_Ratio]]]
"""A sum of multiples of products."""


class _Series(NamedTuple):
    """The equation of a series, and its only singularity of least modulus."""

    rows: Rows
    singularity: Singularity


class _PowerSums:
    """The series M_0 to M_order of a system with one statistic, solved exactly in one tower."""

    def __init__(self, system: System, order: int, first_rows: FirstRows, meter: Meter) -> None:
        self._solution, sums = solve_derivatives(system, order, meter)
        self.system, self._tower, self._first_rows = system, self._solution.tower, first_rows
        # The lists of M_j, D M_j, D^2 M_j, ... so far. The length 0 is left out of each series.
        self._derivatives = [[series] for series in sums]
        self._series: list[_Series] = []
        for power in range(order + 1):
            if not (found := self._analyse(power)):
                break
            self._series.append(found)

    def mean(self) -> Iterator[AsymptoticMean]:
        """Yield the form of the mean if it is proved, and then again with a closed form, if any."""
        if len(self._series) > 1:
            constant, exponent, ratio = self._moment(1)
            yield from self._results(constant, exponent, [(1, [ratio])] if ratio else [])

    def variance(self) -> Iterator[AsymptoticMean]:
        """Yield the same for the variance, which needs M_2."""
        from flint import ctx

        if len(self._series) < 3:
            return
        (mean, low, first), (square, high, second) = self._moment(1), self._moment(2)
        with ctx.workprec(_BITS):
            difference = square - mean * mean
        if high > 2 * low:
            yield from self._results(square, high, [(1, [second])] if second else [])
        elif difference > 0:
            exact = [(1, [second]), (-1, [first, first])] if first and second else []
            yield from self._results(difference, high, exact)
        elif low == 1:
            yield from self._linear_variance()

    def _linear_variance(self) -> Iterator[AsymptoticMean]:
        """Yield the variance where the mean is c n + O(1), and the terms in n^2 cancel.

        The ratio r tends to c, and its derivative is bounded only if the mean is c n + O(1). Then
        `spread`, an average of (statistic - r n)^2 / n, tends to the limit of the variance over n.
        """
        k = self._first_unbounded
        r, r1, square, length = (
            _Ratio(power, k + more, k + 1) for power, more in [(1, 0), (1, 1), (2, 0), (0, 2)]
        )
        slope = [(1, [r1]), (-1, [r, length])]
        spread = [(1, [square]), (-2, [r, r1]), (1, [r, r, length])]
        if self._limit(slope) is not None and (constant := self._limit(spread)) is not None:
            yield from self._results(constant, Fraction(1), spread)

    def _analyse(self, power: int) -> _Series | None:
        """Return M_power, if it has just one singularity of least modulus, and M_0 has the same."""

        def first_terms(count: int) -> list[int]:
            rows = self._first_rows(count, self._tower.meter)[1:]
            return [0, *(sum(k**power * c for k, c in enumerate(row)) for row in rows)]

        def terms(n: int) -> list[int]:
            self._tower.meter.spend(_STEPS_PER_SQUARED_TERM * len(rows) * n**2)
            return function.terms(n)

        function: GeneratingFunction
        rows = self._equation(self._derivatives[power][0])
        if len(rows) > 2:
            function = AlgebraicFunction.through(rows, first_terms)
        elif rows[1].degree() > 0:
            function = RationalFunction.reduced(-rows[0], rows[1])
        else:
            return None
        found = nearest_singularity(rows, terms)
        if not found or found.rivals or (power and found.rate != self._singularity.rate):
            return None
        return _Series(rows, found)

    @property
    def _singularity(self) -> Singularity:
        return self._series[0].singularity

    @property
    def _first_unbounded(self) -> int:
        """The least k for which D^k M_0 grows like a power of the distance from its radius."""
        return max(floor(-self._singularity.exponent), 0)

    def _moment(self, power: int) -> tuple[Ball, Fraction, _Ratio | None]:
        """Return c and e, where the mean of the statistic's power is asymptotic to c n^e.

        If e is a whole number, then c is also the limit of the ratio that is returned.
        """
        from flint import ctx

        own = self._series[power].singularity
        exponent = own.exponent - self._singularity.exponent
        k = self._first_unbounded + max(-floor(exponent), 0)
        ratio = _Ratio(power, k, k + int(exponent)) if exponent.denominator == 1 else None
        with ctx.workprec(_BITS):
            return own.constant / self._singularity.constant, exponent, ratio

    def _results(
        self, constant: Ball, exponent: Fraction, function: _Sum
    ) -> Iterator[AsymptoticMean]:
        """Round a positive constant. Then seek its closed form, if a `function` tends to it."""
        from flint import ctx

        if not constant.rad() * 10 ** (_DIGITS + 1) < constant:
            return
        digits = Context(_DIGITS).plus(Decimal(constant.mid().str(2 * _DIGITS, radius=False)))
        yield AsymptoticMean(digits, exponent)
        if function:
            with ctx.workprec(_BITS):
                polynomial = polynomial_of_limit(
                    self._of_sum(function), constant, self._singularity
                )
                exact = _closed_form(polynomial, constant)
            if len(polynomial) == 2:
                digits = Context(_DIGITS).divide(-polynomial[0], polynomial[1])
            yield AsymptoticMean(digits, exponent, exact)

    def _limit(self, function: _Sum) -> Ball | None:
        def value(x: Ball) -> Ball:
            def at(power: int, order: int) -> Ball:
                return derivative_near_radius(*self._series[power], x, order)

            ratios = {ratio for _, factors in function for ratio in factors}
            values = {r: at(r.power, r.top) / at(0, r.bottom) for r in ratios}
            return sum(c * prod(map(values.__getitem__, factors)) for c, factors in function)

        return limit_at_radius(self._of_sum(function), value, self._singularity)

    def _of_sum(self, function: _Sum) -> Rows:
        """Return the minimal polynomial of a function."""
        tower, ratios = self._tower, {ratio for _, factors in function for ratio in factors}
        units = {
            k: euclid.inverse(tower, self._derivative(0, k)) for k in {r.bottom for r in ratios}
        }
        values = {
            r: tower.product(self._derivative(r.power, r.top), units[r.bottom]) for r in ratios
        }
        total = tower.total((c, [values[r] for r in factors]) for c, factors in function)
        return self._equation(total)

    def _derivative(self, power: int, order: int) -> Element:
        known = self._derivatives[power]
        while len(known) <= order:
            known.append(_differentiate(self._tower, known[-1]))
        return known[order]

    def _equation(self, element: Element) -> Rows:
        return rows_of(self._solution._replace(series=element).minimal_polynomial())


def _differentiate(tower: Tower, element: Element) -> Element:
    """Return D of an element. That of each generator follows from its equation."""
    slopes = {"x": tower.whole(tower["x"])}
    for name, equation in zip(tower.generators, tower.equations, strict=True):
        unit = euclid.inverse(tower, tower.whole(equation.derivative(name)))
        slopes[name] = tower.total(
            (-1, [tower.whole(equation.derivative(v)), slope, unit]) for v, slope in slopes.items()
        )
    top, bottom = element
    terms = [(1, [Element(top.derivative(v), bottom), slope]) for v, slope in slopes.items()]
    return tower.total(
        [*terms, (-1, [element, Element(bottom.derivative("x"), bottom), slopes["x"]])]
    )


def _closed_form(polynomial: Polynomial, root: Ball) -> Expression | None:
    """Write the root in a ball of an irreducible polynomial, if the degree is 1 or 2."""
    from flint import fmpz

    if len(polynomial) == 2:
        return as_expression(-polynomial[0]) / polynomial[1]
    if len(polynomial) != 3:
        return None
    c, b, a = polynomial
    discriminant, slope = b * b - 4 * a * c, 2 * a * root + b
    if discriminant > _LARGEST_RADICAND or slope.contains(0):
        return None
    scale = prod(int(p) ** (power // 2) for p, power in fmpz(discriminant).factor())
    radical, common = SquareRoot(as_expression(discriminant // scale**2)), gcd(b, scale, 2 * a)
    signed = (1 if slope > 0 else -1) * scale // common * radical
    return (-b // common + signed if b else signed) / (2 * a // common)
