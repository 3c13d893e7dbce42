"""Show that the values of a solution are the power series that they should be."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from wilfian.algebra.proving import euclid
from wilfian.algebra.proving.tower import Element, Tower

if TYPE_CHECKING:
    from flint import fmpz_mpoly


class Starts:
    """The first `count` terms of each generator: a polynomial, over one in the q's alone."""

    def __init__(self, tower: Tower, starts: Sequence[Element], count: int) -> None:
        self._tower, self.starts, self.count = tower, starts, count
        self.known = self._proved_terms()
        """How many of those terms are proved to be the terms of roots of the equations."""

    def _proved_terms(self) -> int:
        """Apply Hensel's lemma to each generator a, with the equation P.

        If P is zero to x^count and dP/da has the lowest power x^v, with 2v < count, then just one
        root of P agrees with the start to x^(count - v).
        """
        tower, count = self._tower, self.count
        for name, equation in zip(tower.generators, tower.equations, strict=True):
            slope = self._expanded(equation.derivative(name), count)
            if self._expanded(equation, count) or not slope or 2 * valuation(tower, slope) >= count:
                return 0
            count -= valuation(tower, slope)
        return count

    def is_small(self, element: Element) -> bool:
        """Whether the known terms show an element to be x times a power series in x."""
        needed = valuation(self._tower, element.bottom) + 1
        return needed <= self.known and not self._expanded(element.top, needed)

    def is_bounded(self, value: Element, multiplier: fmpz_mpoly) -> bool:
        """Whether the known terms show each coefficient of x^n to be a polynomial of degree <= n.

        The degree is the total one in the y's. The value is P / (d M), where M is the multiplier
        and d has no y. If x^v is the lowest power in M, then it is enough that M / x^v and
        P / (d x^v) have the same property.
        """
        tower = self._tower
        top, bottom = tower.product(value, tower.whole(multiplier))
        if _y_degree(tower, bottom) or not (series := self._expanded(multiplier, self.known)):
            return False
        lowest = valuation(tower, series)
        for polynomial, shift in (multiplier, lowest), (top, lowest + valuation(tower, bottom)):
            needed = shift + _y_degree(tower, polynomial)
            if needed > self.known or _outgrows(tower, self._expanded(polynomial, needed), shift):
                return False
        return True

    def _expanded(self, polynomial: fmpz_mpoly, count: int) -> fmpz_mpoly:
        """Put the starts for the generators, below x^count, and clear their denominators."""
        tower, bound = self._tower, self._tower["x"] ** count
        tower.meter.spend(500 + 10 * len(polynomial))
        total = polynomial % bound
        for name, (top, bottom) in zip(tower.generators, self.starts, strict=True):
            rows, total, scale = tower.coefficients(total, name), tower.zero.top, tower.one.top
            for row in reversed(rows):
                total = tower.times(total, top % bound) % bound + tower.times(row, scale)
                scale = tower.times(scale, bottom)
        return total


def valuation(tower: Tower, polynomial: fmpz_mpoly) -> int:
    """Return the lowest power of x in a polynomial that is not zero."""
    return tower.degree(polynomial.term_content(), "x")


def multiplier(tower: Tower, value: Element) -> fmpz_mpoly:
    """Return a value's denominator, without the factors that its numerator shares in the tower.

    Take 1/(1 - x y C), where C = 1 + x C^2. With no generator in its denominator, that is
    1 - y + x y^2, which starts with 1 - y and so hides that every coefficient is a polynomial in y.
    The answer here is a multiple of 1 - x y C.
    """
    result = tower.one.top
    for factor, exponent in tower.factors(value.bottom):
        if not (names := [y for y in tower.y if tower.degree(factor, y)]):
            continue
        part = tower.power(factor, exponent)
        if _outgrows(tower, factor, 0):
            # Any number will do for a variable that the factor lacks.
            top = value.top.subs({y: 2 + i for i, y in enumerate(tower.y) if y not in names})
            whole = euclid.as_polynomial(tower, part, names[0])
            shared = euclid.gcd(tower, top, part, names[0])
            part = euclid.as_element(tower, euclid.divide(tower, whole, shared)[0], names[0]).top
        result = tower.reduced(tower.times(result, part))
    return result


def _powers(tower: Tower, polynomial: fmpz_mpoly) -> list[tuple[int, int]]:
    """Return the exponent of x and the total degree in the y's of each term."""
    tower.meter.spend(300 * len(polynomial))
    first, x = map(tower.ring.variable_to_index, ("z", "x"))
    return [(int(own[x]), int(sum(own[first:x]))) for own in polynomial.monoms()]


def _y_degree(tower: Tower, polynomial: fmpz_mpoly) -> int:
    return max((degree for _, degree in _powers(tower, polynomial)), default=0)


def _outgrows(tower: Tower, polynomial: fmpz_mpoly, shift: int) -> bool:
    """Whether a polynomial over x^shift has a term whose degree in the y's is above that in x."""
    return any(degree > power - shift for power, degree in _powers(tower, polynomial))
