"""Exact arithmetic in a tower of algebraic extensions of the field of rational functions.

The *base* field is that of x, the variables of the statistics and the catalytic ones. Each
generator a_i is a root of a monic polynomial whose coefficients are polynomials in x, the variables
of the statistics and a_1, ..., a_(i-1). An element is a polynomial in all of these, divided by a
polynomial that has no generator.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

from wilfian._native import Meter
from wilfian.algebra.functions.multivariate import variable_names
from wilfian.algebra.proving import prices

if TYPE_CHECKING:
    from flint import fmpz_mpoly


class Element(NamedTuple):
    """A quotient in lowest terms, whose `top` is reduced. So equal elements are equal tuples."""

    top: fmpz_mpoly
    bottom: fmpz_mpoly


class Tower:
    """It starts as the base field, and has room for `height` generators.

    `y[m]` is the name of the catalytic variable of the mark m, and `y[0]` that of a spare one, z.
    """

    def __init__(self, height: int, statistics: int, marks: int, meter: Meter) -> None:
        from flint import fmpz_mpoly_ctx

        self.generators = [f"a{i}" for i in range(1, height + 1)]
        self.q, self.y = variable_names(statistics), ["z", *(f"y{m}" for m in range(1, marks + 1))]
        # In this order, a power of its own generator leads each equation.
        names = ("F", *reversed(self.generators), *(self.y if marks else ()), "x", *self.q)
        self.ring, self.meter = fmpz_mpoly_ctx.get(names, "lex"), meter
        self._variables = dict(zip(names, self.ring.gens(), strict=True))
        self.zero, self.one = self.number(0), self.number(1)
        self.equations: list[fmpz_mpoly] = []

    def __getitem__(self, name: str) -> fmpz_mpoly:
        return self._variables[name]

    def number(self, n: int) -> Element:
        """Return a whole number."""
        return Element(self.ring.constant(n), self.ring.constant(1))

    def whole(self, polynomial: fmpz_mpoly) -> Element:
        """Return a reduced polynomial as an element."""
        return Element(polynomial, self.one.bottom)

    def polynomial(self, terms: Mapping[tuple[int, ...], int], names: Sequence[str]) -> fmpz_mpoly:
        """Return the polynomial whose `terms` have exponents for the variables of some names."""
        from flint import fmpz_mpoly_ctx

        self.meter.spend(2000 + 200 * len(terms))
        own = fmpz_mpoly_ctx.get(tuple(names), "lex").from_dict(dict(terms))
        return own.project_to_context(self.ring)

    def degree(self, polynomial: fmpz_mpoly, name: str) -> int:
        """Return the degree in one variable. That of 0 is -1."""
        return int(polynomial.degrees()[self.ring.variable_to_index(name)])

    def coefficients(self, polynomial: fmpz_mpoly, name: str) -> list[fmpz_mpoly]:
        """Return the coefficient of each power of a variable, from the power 0."""
        found = []
        while polynomial:
            self.meter.spend(300 + 10 * len(polynomial))
            polynomial, constant = divmod(polynomial, self[name])
            found.append(constant)
        return found

    def total(self, terms: Iterable[tuple[int, Sequence[Element]]]) -> Element:
        """Return a sum of multiples of products."""
        sums: list[Element] = []
        for coefficient, factors in terms:
            above, below = self.ring.constant(coefficient), self.one.bottom
            for i, factor in enumerate(factors):
                above = self.times(self.reduced(above) if i > 1 else above, factor.top)
                below = self.times(below, factor.bottom)
            place = next((i for i, (_, bottom) in enumerate(sums) if bottom == below), None)
            if place is not None:
                above += sums.pop(place).top
            sums.append(Element(above, below))
        top, bottom = sums.pop() if sums else self.zero
        for above, below in sums:
            common = self._gcd(bottom, below)
            ours, theirs = self.divided(below, common), self.divided(bottom, common)
            top, bottom = (
                self.times(top, ours) + self.times(above, theirs),
                self.times(bottom, ours),
            )
        return self.quotient(self.reduced(top), bottom)

    def product(self, *factors: Element) -> Element:
        """Return the product of some elements."""
        return self.total([(1, factors)])

    def quotient(self, top: fmpz_mpoly, bottom: fmpz_mpoly) -> Element:
        """Return a reduced polynomial over one that has no generator, in lowest terms."""
        if not bottom:
            raise ZeroDivisionError
        common = self._gcd(top, bottom) * (1 if bottom.leading_coefficient() > 0 else -1)
        return Element(self.divided(top, common), self.divided(bottom, common))

    def adjoin(self, lower: Sequence[Element]) -> Element:
        """Add a root s of s^d + the sum of lower[j] s^j. Return s, as a generator over a scale."""
        generator, scale = self[self.generators[len(self.equations)]], self.one.bottom
        for _, bottom in lower:
            scale = self.times(scale, self.divided(bottom, self._gcd(scale, bottom)))
        equation = self.one.top
        for power, (top, bottom) in enumerate(reversed(lower), 1):
            cofactor = self.divided(self.power(scale, power), bottom)
            equation = equation * generator + self.times(top, cofactor)
        self.equations.append(equation)
        return Element(generator, scale)

    def minimal_polynomial(self, element: Element) -> fmpz_mpoly | None:
        """Return the irreducible polynomial in F over the base that is zero at an element.

        It is a factor of the norm, unless the tower is no field.
        """
        _, norm = self.rationalised(element.bottom * self["F"] - element.top)
        factors = [factor for factor, _ in self.factors(norm) if self.degree(factor, "F")]
        for factor in factors if factors[1:] else ():
            value = self.zero
            for row in reversed(self.coefficients(factor, "F")):
                value = self.total([(1, [value, element]), (1, [self.whole(row)])])
            if not value.top:
                return factor
        return factors[-1] if len(factors) == 1 else None

    def rationalised(self, p: fmpz_mpoly) -> tuple[list[fmpz_mpoly], fmpz_mpoly]:
        """Return some polynomials, and their product with p, which has no generator.

        For example, if a^2 = x then p = 1 + a gives [a - 1] and x - 1. For each generator of degree
        d that is left in p, this is the recurrence of Faddeev and LeVerrier, which ends at the norm
        up to sign. If the generator a has the equation P, then the trace of an element t is the
        coefficient of a^(d - 1) in t P'(a).
        """
        cofactors = []
        for name, equation in reversed(list(zip(self.generators, self.equations, strict=True))):
            if self.degree(p, name) > 0:
                degree, slope = self.degree(equation, name), equation.derivative(name)
                cofactor, product = self.one.top, p
                for k in range(1, degree):
                    trace = self.reduced(self.times(product, slope)) // self[name] ** (degree - 1)
                    cofactor = product - trace / k
                    product = self.reduced(self.times(cofactor, p))
                cofactors.append(cofactor)
                p = product
        return cofactors, p

    def times(self, p: fmpz_mpoly, q: fmpz_mpoly) -> fmpz_mpoly:
        """Multiply two polynomials, and pay for it."""
        self.meter.spend(prices.product(p, q))
        return p * q

    def power(self, p: fmpz_mpoly, exponent: int) -> fmpz_mpoly:
        """Return a small power of a polynomial, which is not reduced."""
        return reduce(self.times, [p] * exponent) if exponent else self.one.top

    def divided(self, p: fmpz_mpoly, divisor: fmpz_mpoly) -> fmpz_mpoly:
        """Divide a polynomial by one of its factors."""
        if divisor.is_one():
            return p
        self.meter.spend(prices.exact_quotient(p, divisor))
        return p / divisor

    def factors(self, p: fmpz_mpoly) -> list[tuple[fmpz_mpoly, int]]:
        """Return the irreducible factors of a polynomial with no generator, and their exponents."""
        self.meter.spend(prices.factors(p))
        return [(factor, int(exponent)) for factor, exponent in p.factor()[1]]

    def reduced(self, polynomial: fmpz_mpoly) -> fmpz_mpoly:
        """Return the remainder of a polynomial by the generators' equations."""
        for name, equation in reversed(list(zip(self.generators, self.equations, strict=False))):
            if self.degree(polynomial, name) >= self.degree(equation, name):
                self.meter.spend(prices.remainder(polynomial, equation))
                polynomial %= equation
        return polynomial

    def _gcd(self, p: fmpz_mpoly, q: fmpz_mpoly) -> fmpz_mpoly:
        self.meter.spend(prices.gcd(p, q))
        return p.gcd(q)
