"""Euclid's algorithm over a tower, and so division in it.

A polynomial is here the list of its coefficients from the constant term, with no zero at the end.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from wilfian.algebra.proving.tower import Element, Tower

if TYPE_CHECKING:
    from flint import fmpz_mpoly

Polynomial = list[Element]


def as_polynomial(tower: Tower, polynomial: fmpz_mpoly, name: str) -> Polynomial:
    """Read a polynomial of the tower as one in the variable of some name."""
    return list(map(tower.whole, tower.coefficients(polynomial, name)))


def as_element(tower: Tower, polynomial: Polynomial, name: str) -> Element:
    """Put the variable of some name in a polynomial."""
    return tower.total((1, [c, tower.whole(tower[name] ** k)]) for k, c in enumerate(polynomial))


def inverse(tower: Tower, element: Element) -> Element:
    """Return 1 over an element, or raise `ZeroDivisionError`."""
    # Euclid's algorithm would do too, but its fractions get far longer than the answer.
    cofactors, norm = tower.rationalised(element.top)
    return tower.product(Element(element.bottom, norm), *map(tower.whole, cofactors))


def divide(tower: Tower, a: Polynomial, b: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Return the quotient and the remainder."""
    rest, unit, quotient = list(a), inverse(tower, b[-1]), []
    for shift in reversed(range(len(a) - len(b) + 1)):
        quotient.append(c := tower.product(rest.pop(), unit))
        for k, own in enumerate(b[:-1] if c.top else (), shift):
            rest[k] = tower.total([(1, [rest[k]]), (-1, [c, own])])
    return quotient[::-1], _trimmed(rest)


def multiply(
    tower: Tower, a: Polynomial, b: Polynomial, less: Sequence[Element] = ()
) -> Polynomial:
    """Return a b, less a third polynomial."""
    sums: list[list[tuple[int, list[Element]]]] = [[(-1, [c])] for c in less]
    sums += [[] for _ in range(len(a) + len(b) - 1 - len(sums))]
    for i, one in enumerate(a):
        for j, other in enumerate(b):
            sums[i + j].append((1, [one, other]))
    return _trimmed(list(map(tower.total, sums)))


def gcd(tower: Tower, p: fmpz_mpoly, q: fmpz_mpoly, name: str) -> Polynomial:
    """Return the monic greatest common divisor of two reduced polynomials in one named variable.

    It is the last of their subresultants that is not zero in the tower. These are worked out with
    the generators as free letters, by Collins's recurrence, so they need no fraction and no gcd.
    """
    q, p = sorted((p, q), key=lambda own: tower.degree(own, name))
    found, leading, scale = q or p, tower.one.top, tower.one.top
    while (degree := tower.degree(q, name)) > 0:
        gap, divisor = tower.degree(p, name) - degree, leading
        leading = q // tower[name] ** degree
        for shift in reversed(range(gap + 1)):
            highest = p // tower[name] ** (degree + shift) * tower[name] ** shift
            p = tower.times(p, leading) - tower.times(highest, q)
        powers = tower.power(scale, gap)
        p, q = q, tower.divided(p, tower.times(divisor, powers))
        scale = tower.divided(tower.times(tower.power(leading, gap), scale), powers)
        if reduced := tower.reduced(q):
            found = reduced
        elif tower.degree(found, name) == degree:
            break
    common = as_polynomial(tower, found, name)
    return divide(tower, common, common[-1:])[0] if common[1:] else [tower.one]


def inverse_modulo(tower: Tower, a: Polynomial, modulus: Polynomial) -> Polynomial:
    """Return u for which u a is 1 modulo a polynomial, or raise `ZeroDivisionError`."""
    # Modulo the modulus, u a is `new` and v a is -`old`, each times the `sign`.
    old, new, sign = modulus, divide(tower, a, modulus)[1], 1
    v: Polynomial = []
    u = [tower.one]
    while len(new) > 1:
        quotient, remainder = divide(tower, old, new)
        negated = [Element(-top, bottom) for top, bottom in v]
        old, new, u, v, sign = new, remainder, multiply(tower, quotient, u, negated), u, -sign
    if not new:
        raise ZeroDivisionError
    return divide(tower, u, [Element(sign * new[0].top, new[0].bottom)])[0]


def _trimmed(polynomial: Polynomial) -> Polynomial:
    while polynomial and not polynomial[-1].top:
        polynomial.pop()
    return polynomial
