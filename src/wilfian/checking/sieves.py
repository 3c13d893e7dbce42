"""Check a sieve: its signs, the basis and the formula of each class, and the equation of the sum.

docs/sieves.md has the arguments.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice, product
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from wilfian.checking.claims import Check, Claims
from wilfian.checking.definitions import (
    LARGEST,
    FalseClaim,
    Perm,
    Tick,
    Unproved,
    avoids,
    name,
    occurrences,
    require,
)
from wilfian.checking.refinements import read_counting_kinds
from wilfian.checking.series import Equation, Series, value_of
from wilfian.permutations.fields import Fields
from wilfian.support.errors import LimitReached

if TYPE_CHECKING:
    from flint import fmpz_mpoly

_MOST_KINDS = 6
# FLINT cannot be stopped, so a resultant's degree in F is bounded, and its number of terms.
_MOST_DEGREE, _LARGEST_BOX = 64, 30_000


class ClassCertificate(NamedTuple):
    """The certificate of one class, read but not yet proved."""

    basis: list[Perm]
    formula: Check
    claims: Claims


class _Summand(NamedTuple):
    sign: int
    bounds: tuple[int | None, ...]
    certificate: ClassCertificate


class _Limit(NamedTuple):
    """A member may have `most` occurrences of the `patterns`, in all."""

    patterns: list[Perm]
    most: int


class SieveCheck:
    """`read_class` reads the certificate of a class, of any method."""

    KEYS = ("among", "summands")

    def __init__(
        self,
        read_class: Callable[[Fields, Tick], ClassCertificate],
        fields: Fields,
        basis: list[Perm],
        tick: Tick,
    ) -> None:
        fields["symmetry"].choice(["identity"])
        if stray := fields.get("by"):
            raise stray.must("be null in a sieve")
        self._basis, self._tick = basis, tick
        self._kinds = read_counting_kinds(fields["among"], _MOST_KINDS)
        self._summands = [
            _Summand(
                item["sign"].integer(-LARGEST, LARGEST),
                tuple(map(_read_bound, item["bounds"].items(len(self._kinds)))),
                read_class(item["certificate"], tick),
            )
            for item in fields["summands"].items(most=2**_MOST_KINDS)
        ]

    def prove(self) -> str:
        """Return what was proved, or raise `FalseClaim`."""
        choices = product(*(_signed_bounds(number) for _, number in self._kinds))
        wanted = [(prod(s for s, _ in choice), tuple(b for _, b in choice)) for choice in choices]
        listed = [(sign, bounds) for sign, bounds, _ in self._summands]
        require(listed == wanted, "the signs and bounds are not those of inclusion and exclusion")
        for i, (_, bounds, (basis, formula, claims)) in enumerate(self._summands):
            pairs = zip(self._kinds, bounds, strict=True)
            limits = [_Limit(patterns, most) for (patterns, _), most in pairs if most is not None]
            try:
                _check_basis(basis, [_Limit(self._basis, 0), *limits], self._tick)
                formula.prove()
                list(claims.prove())
            except FalseClaim as failure:
                raise FalseClaim(f"in summand {i}, {failure}", failure.counterexample) from None
        return "the signs are right, and each class of the sieve has the right basis and formula"

    def require_settled(self) -> None:
        """Raise `Unproved` or `LimitReached` if a claim of a summand's certificate stayed open."""
        for i, (_, _, (_, _, claims)) in enumerate(self._summands):
            if claims.unproved:
                doubt = f"in summand {i}, {claims.doubt}"
                raise LimitReached(doubt, claims.limit) if claims.limit else Unproved(doubt)

    def series(self) -> Series:
        """Return the signed sum of the summands' series."""
        summands = [(sign, c.formula.series(), c.claims) for sign, _, c in self._summands]
        return _Sum(summands, self._tick)


def _read_bound(field: Fields) -> int | None:
    return None if field.value is None else field.integer(0, LARGEST)


def _signed_bounds(number: int | None) -> list[tuple[int, int | None]]:
    """Write "exactly `number`", or "at least one" for None, as a signed sum of "at most"."""
    if number is None:
        return [(1, None), (-1, 0)]
    return [(sign, most) for sign, most in ((1, number), (-1, number - 1)) if most >= 0]


def _check_basis(basis: list[Perm], limits: list[_Limit], tick: Tick) -> None:
    """Require Av(basis) to be the class K of the permutations that keep within all the limits."""
    for pattern in basis:
        if all(len(_first_occurrences(pattern, limit, tick)) <= limit.most for limit in limits):
            raise FalseClaim(f"the basis has {name(pattern)}, which is within the bounds", pattern)
    listed = set(basis)
    for perm in _least_outside(limits, tick):
        if perm not in listed and avoids(perm, basis, tick):
            raise FalseClaim(f"{name(perm)} avoids the basis, but is outside the bounds", perm)


def _least_outside(limits: list[_Limit], tick: Tick) -> Iterator[Perm]:
    """Yield permutations outside K, among which are all the minimal ones."""
    yield from (pattern for patterns, most in limits if not most for pattern in patterns)
    level: list[Perm] = [()]
    while level and any(most for _, most in limits):
        n = len(level[0]) + 1
        parents, level = level, []
        for child in ((*p[:i], n, *p[i:]) for p in parents for i in range(n)):
            is_inside, is_covered, may_grow = True, False, False
            for limit in limits:
                found = _first_occurrences(child, limit, tick)
                uncovered, to_come = n - len(set().union(*found)), limit.most + 1 - len(found)
                if not to_come:
                    is_inside, is_covered = False, is_covered or not uncovered
                elif limit.most:
                    may_grow |= uncovered <= to_come * (max(map(len, limit.patterns)) - 1)
            if is_covered:
                yield child
            elif is_inside and may_grow:
                level.append(child)


def _first_occurrences(perm: Perm, limit: _Limit, tick: Tick) -> list[tuple[int, ...]]:
    """Return the occurrences of a limit's patterns, but at most one more than it allows."""
    short = (pattern for pattern in limit.patterns if len(pattern) <= len(perm))
    found = (places for pattern in short for places in occurrences(perm, pattern, tick))
    return list(islice(found, limit.most + 1))


class _Sum(NamedTuple):
    """The sum of some series, each with its sign, and the claims that give its equation."""

    summands: list[tuple[int, Series, Claims]]
    tick: Tick

    def terms(self, n: int) -> list[int]:
        total = [0] * (n + 1)
        for sign, series, _ in self.summands:
            total = [a + sign * b for a, b in zip(total, series.terms(n), strict=True)]
        return total

    def check(self, equation: Equation) -> None:
        """Derive the minimal polynomial of each partial sum from that of the one before."""
        from flint import fmpz_mpoly_ctx

        ring = fmpz_mpoly_ctx.get(("F", "x", "G"), "lex")
        F, x, G = ring.gens()

        def polynomial(equation: Equation) -> fmpz_mpoly:
            return ring.from_dict({(*powers, 0): c for powers, c in equation.items()})

        minimal = F
        for i, (sign, _, claims) in enumerate(self.summands):
            if claims.proved_equation is None:
                raise Unproved(f"summand {i} has no proved generating function")
            own = polynomial(claims.proved_equation)
            (m, a, _), (n, b, _) = minimal.degrees(), own.degrees()
            if m * n > _MOST_DEGREE or m * n * (m * b + n * a) > _LARGEST_BOX:
                raise LimitReached("the equation of the sum is too large to check", "check-limit")
            self.tick()
            resultant = minimal.compose(F - sign * G, x, G).resultant(own.compose(G, x, G), "G")
            minimal = self._replace(summands=self.summands[: i + 1])._factor_at_sum(resultant)
        is_minimal = polynomial(equation) in (minimal, -minimal)
        require(is_minimal, "the equation is not the minimal polynomial of the sum")

    def _factor_at_sum(self, multiple: fmpz_mpoly) -> fmpz_mpoly:
        """Return the irreducible factor that is 0 at the sum, of a polynomial that is 0 there."""
        from flint import fmpz_poly

        factors, count = [factor for factor, _ in multiple.factor()[1] if factor.degrees()[0]], 3

        def may_vanish(factor: fmpz_mpoly, terms: list[int]) -> bool:
            equation = {tuple(powers[:2]): int(c) for powers, c in factor.terms()}
            return value_of(equation, [fmpz_poly(terms)], len(terms), self.tick).is_zero()

        while len(factors) > 1:
            terms = self.terms(count := count + count // 2)
            factors = [factor for factor in factors if may_vanish(factor, terms)]
        (factor,) = factors
        return factor
