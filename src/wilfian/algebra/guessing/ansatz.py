"""The forms that an equation for a sequence may take, each a linear system in its coefficients.

The unknown (i, j) is the coefficient of x^j F^i in an algebraic equation, and of (n + i)^j a(n + i)
in a recurrence. Each term gives one row of the system.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from wilfian._native import Meter
from wilfian.algebra.functions.algebraic import AlgebraicFunction
from wilfian.algebra.functions.rational import RationalFunction
from wilfian.algebra.functions.recurrence import Recurrence
from wilfian.algebra.functions.series import Certainty
from wilfian.algebra.guessing.relations import PRIME, Columns, require
from wilfian.algebra.polynomials import bivariate, from_flint, valuation

if TYPE_CHECKING:
    from flint import fmpz_poly, nmod_poly

T = TypeVar("T", covariant=True)
Unknown = tuple[int, int]

_GCD_STEPS_PER_WORD, _FACTOR_STEPS_PER_WORD = 100, 2000


class Shape(NamedTuple):
    """The order of a recurrence and its degree in n, or the degrees of an equation in F and x."""

    order: int
    degree: int

    @property
    def unknowns(self) -> list[Unknown]:
        """The unknowns of an equation of this shape, by rising order."""
        return [(i, j) for i in range(self.order + 1) for j in range(self.degree + 1)]


class Ansatz(ABC, Generic[T]):
    """A kind of equation for the terms a(start), a(start + 1), ...

    The linear systems are built from the first `used` terms. A solution is checked against all the
    terms.
    """

    def __init__(self, terms: Sequence[int], start: int, used: int, meter: Meter) -> None:
        self.terms, self.start, self.used, self.meter = terms, start, used, meter
        self.residues = [term % PRIME for term in terms[:used]]
        self._tables: list[list[int]] = []

    def lag(self, order: int) -> int:
        """Return the index of the last term that the first row of the system involves."""
        return 0

    @abstractmethod
    def columns(self, unknowns: Sequence[Unknown], order: int) -> Columns:
        """Return the linear system modulo `PRIME`, with a column for each unknown."""

    @abstractmethod
    def exact_columns(self, unknowns: Sequence[Unknown], rows: int) -> Columns:
        """Return the first `rows` rows of the linear system, over the integers."""

    @abstractmethod
    def formula(self, polynomials: list[fmpz_poly]) -> T | None:
        """Return the formula for a solution, or None unless it gives every term.

        The coefficient of degree j in `polynomials[i]` is the value of the unknown (i, j).
        """


class Recurrences(Ansatz[Recurrence]):
    """Linear recurrences with polynomial coefficients."""

    def lag(self, order: int) -> int:
        return order

    def columns(self, unknowns: Sequence[Unknown], order: int) -> Columns:
        tables = self._tables = self._tables or [self.residues]
        for _ in range(len(tables), max(j for _, j in unknowns) + 1):
            tables.append([n * a % PRIME for n, a in enumerate(tables[-1])])
        return [tables[j][i : i + self.used - order] for i, j in unknowns]

    def exact_columns(self, unknowns: Sequence[Unknown], rows: int) -> Columns:
        order, degree = map(max, zip(*unknowns, strict=True))
        tables = [list(self.terms[: rows + order])]
        require(self.meter, (degree + 1) * sum(term.__sizeof__() for term in tables[0]))
        for _ in range(degree):
            tables.append([n * a for n, a in enumerate(tables[-1])])
        return [tables[j][i : i + rows] for i, j in unknowns]

    def formula(self, polynomials: list[fmpz_poly]) -> Recurrence | None:
        from flint import fmpz_poly

        # A common factor, or leading polynomials that are 0, only let the recurrence fail at a few
        # early n. Remove them, and record instead from which n it holds.
        skipped = next(i for i, p in enumerate(polynomials) if p)
        shifted = [p(fmpz_poly([i - self.start, 1])) for i, p in enumerate(polynomials[skipped:])]
        common = fmpz_poly()
        for p in shifted:
            self.meter.spend(_GCD_STEPS_PER_WORD * _words(p))
            common = common.gcd(p)
        common *= 1 if shifted[-1].leading_coefficient() > 0 else -1
        shifted = [p // common for p in shifted]
        failures = [-1]
        for k in range(len(self.terms) - len(shifted) + 1):
            if not self._holds(shifted, k):
                if k >= skipped and common(self.start + k):
                    return None
                failures.append(k)
        valid_from = self.start + failures[-1] + 1
        return Recurrence(tuple(map(from_flint, shifted)), valid_from, Certainty.CONJECTURED)

    def _holds(self, polynomials: list[fmpz_poly], k: int) -> bool:
        self.meter.spend(len(polynomials) * (200 + self.terms[k].bit_length() // 16))
        n = self.start + k
        return not sum(int(p(n)) * self.terms[k + i] for i, p in enumerate(polynomials))


class _Equations(Ansatz[T]):
    """Polynomial equations for G = F/x^start."""

    def columns(self, unknowns: Sequence[Unknown], order: int) -> Columns:
        from flint import nmod_poly

        series = nmod_poly(self.residues, PRIME)
        tables = self._tables = self._tables or [[1, *[0] * (self.used - 1)]]
        for i in range(len(tables), order + 1):
            tables.append(_padded(series.pow_trunc(i, self.used), self.used))
        return _shifted(tables, unknowns)

    def exact_columns(self, unknowns: Sequence[Unknown], rows: int) -> Columns:
        from flint import fmpz_poly

        series, power, powers = fmpz_poly(list(self.terms[:rows])), fmpz_poly(1), []
        for i in range(max(unknowns)[0] + 1):
            power = self._product(power, series, rows) if i else power
            powers.append(_padded(power, rows))
        return _shifted(powers, unknowns)

    def _value(self, polynomials: Sequence[fmpz_poly], count: int) -> fmpz_poly:
        """Return the first coefficients of the sum of polynomials[i] G^i."""
        from flint import fmpz_poly

        series, total = fmpz_poly(list(self.terms[:count])), fmpz_poly()
        for p in reversed(polynomials):
            total = self._product(total, series, count) + p.truncate(count)
        return total

    def _product(self, f: fmpz_poly, g: fmpz_poly, count: int) -> fmpz_poly:
        size = count * (f.height_bits() + g.height_bits() + 64) // 8
        require(self.meter, 12 * size)
        self.meter.spend(20 * size)
        return f.mul_low(g, count)


class Quotients(_Equations[RationalFunction]):
    """Rational functions."""

    def least_degrees(self) -> tuple[int, int]:
        """Return the degrees, least in sum, of P and Q with QG = P modulo the prime.

        Every such pair of small enough degrees is a multiple of a pair that Euclid's algorithm
        meets on x^used and G.
        """
        from flint import nmod_poly

        one = nmod_poly([1], PRIME)
        older, old = (one.left_shift(self.used), 0), (nmod_poly(self.residues, PRIME), 0)
        degrees = [(max(old[0].degree(), 0), 0)]
        while old[0]:
            self.meter.spend(5 * self.used)
            older, old = old, (older[0] % old[0], self.used - old[0].degree())
            degrees.append((max(old[0].degree(), 0), old[1]))
        return min(degrees, key=sum)

    def formula(self, polynomials: list[fmpz_poly]) -> RationalFunction | None:
        top, bottom = -polynomials[0], polynomials[1]
        # In lowest terms, a series of integers has a denominator that starts with 1 (Fatou).
        if abs(bottom[0]) != 1 or self._value(polynomials, len(self.terms)):
            return None
        return RationalFunction.reduced(top.left_shift(self.start), bottom, Certainty.CONJECTURED)


class AlgebraicEquations(_Equations[AlgebraicFunction]):
    """Irreducible equations of degree 2 or more in F."""

    def formula(self, polynomials: list[fmpz_poly]) -> AlgebraicFunction | None:
        if len(polynomials) < 3 or not _is_irreducible(polynomials, self.meter):
            return None
        slope = self._value([i * p for i, p in enumerate(polynomials)][1:], self.used)
        if not slope:
            return None
        # An error in the term of x^n would first show in the equation at x^(n + delay).
        delay = valuation(slope)
        if self._value(polynomials, len(self.terms) + delay):
            return None
        status = Certainty.CONJECTURED
        root = AlgebraicFunction.through(polynomials, self._first_terms, status)
        try:
            return root.times_power(self.start)
        except ArithmeticError:
            return None

    def _first_terms(self, count: int) -> list[int]:
        return list(self.terms[:count])


def equation_columns(series: nmod_poly, unknowns: Sequence[Unknown], count: int) -> Columns:
    """Return, for each unknown (i, j), the first `count` coefficients of x^j times series^i."""
    powers = (series.pow_trunc(i, count) if i else series**0 for i in range(max(unknowns)[0] + 1))
    return _shifted([_padded(power, count) for power in powers], unknowns)


def _padded(series: fmpz_poly | nmod_poly, count: int) -> list[int]:
    return [*map(int, series.coeffs()), *[0] * (count - series.length())]


def _shifted(powers: Sequence[list[int]], unknowns: Sequence[Unknown]) -> Columns:
    count = len(powers[0])
    return [([0] * j + powers[i])[:count] for i, j in unknowns]


def _words(p: fmpz_poly) -> int:
    """Return the size of a polynomial, in words of 64 bits."""
    return p.length() * (1 + p.height_bits() // 64)


def _is_irreducible(polynomials: Sequence[fmpz_poly], meter: Meter) -> bool:
    meter.spend(_FACTOR_STEPS_PER_WORD * sum(map(_words, polynomials)))
    _, factors = bivariate(polynomials).factor()
    return [exponent for _, exponent in factors] == [1]
