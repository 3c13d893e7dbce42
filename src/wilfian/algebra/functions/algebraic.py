"""Algebraic generating functions: a minimal polynomial, and the terms that fix its branch."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from wilfian.algebra.functions.differential import DifferentialEquation
from wilfian.algebra.functions.recurrence import Recurrence
from wilfian.algebra.functions.series import Certainty, GeneratingFunction
from wilfian.algebra.polynomials import (
    F,
    Polynomial,
    X,
    factored_tree,
    from_flint,
    polynomial_tree,
    valuation,
)
from wilfian.algebra.proving.system import System
from wilfian.algebra.singularities.growth_rate import GrowthRate, enclose
from wilfian.algebra.singularities.singularity import growth_of_system
from wilfian.support.digits import decimal
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget
from wilfian.typesetting.expressions import (
    ONE,
    Brackets,
    Expression,
    Number,
    Relation,
    SquareRoot,
    Symbol,
    equals,
    phrase,
)
from wilfian.typesetting.text import to_text

if TYPE_CHECKING:
    from flint import fmpq_poly, fmpz_poly

_EQUATION_WORK = 400_000_000


class Radical(NamedTuple):
    """The closed form (plain + scale * sqrt(radicand)) / bottom, of four polynomials in x."""

    plain: Polynomial
    scale: Polynomial
    radicand: Polynomial
    bottom: Polynomial

    def top(self, name: Symbol | None = None) -> Expression:
        """Return the numerator, with `name` in place of the radicand if it is given."""
        sign = 1 if next(filter(None, self.scale)) > 0 else -1
        scale = factored_tree(tuple(sign * c for c in self.scale))
        root = sign * scale * SquareRoot(name or factored_tree(self.radicand))
        return polynomial_tree(self.plain, rising=True) + root if any(self.plain) else root

    def tree(self, name: Symbol | None = None) -> Expression:
        """Return the quotient, with `name` in place of the radicand if it is given."""
        top, bottom = self.top(name), factored_tree(self.bottom)
        if bottom == ONE:
            return top
        return Brackets(top) / (bottom if isinstance(bottom, Number) else Brackets(bottom))


@dataclass(frozen=True, repr=False)
class AlgebraicFunction(GeneratingFunction):
    """The only root of the sum of coefficients[i](x) F^i whose series starts with `initial`.

    >>> catalan = AlgebraicFunction(((1,), (-1,), (0, 1)), (1,))
    >>> print(catalan.equation, catalan, catalan.terms(5), sep="; ")
    x*F**2 - F + 1; (1 - sqrt(1 - 4*x))/(2*x); [1, 1, 2, 5, 14, 42]
    """

    coefficients: tuple[Polynomial, ...]
    initial: tuple[int, ...]
    status: Certainty = Certainty.PROVED
    system: System | None = field(default=None, compare=False, repr=False)

    @classmethod
    def through(
        cls,
        rows: Sequence["fmpz_poly"],
        first_terms: Callable[[int], list[int]],
        status: Certainty = Certainty.PROVED,
        system: System | None = None,
    ) -> Self:
        """Return the root of an irreducible polynomial P, the sum of rows[i] F^i.

        `first_terms(n)` gives the root's first n coefficients, those of x^0 to x^(n-1). If x^v is
        the lowest power in dP/dF at this root, every other root differs from it at or before x^v,
        so the coefficients to x^v are kept.
        """
        rows = [row if rows[-1].leading_coefficient() > 0 else -row for row in rows]
        count = 4
        while (slope := value_at(_derivative(rows), first_terms(count), count)).is_zero():
            count *= 2
        initial = tuple(first_terms(valuation(slope) + 1))
        return cls(tuple(map(from_flint, rows)), initial, status, system)

    @property
    def polynomial(self) -> tuple[Polynomial, ...]:
        return self.coefficients

    @property
    def branch(self) -> Polynomial:
        return self.initial

    @property
    def closed_form_tree(self) -> Expression | None:
        radical = self.radical
        return radical.tree() if radical else None

    @property
    def radical(self) -> Radical | None:
        """The function by the quadratic formula, if its degree is 2."""
        from flint import fmpz_poly

        if len(self.coefficients) != 3:
            return None
        c, b, a = rows = self._rows()
        content, factors = (b * b - 4 * a * c).factor_squarefree()
        outside, inside = fmpz_poly(1), fmpz_poly(content)
        for factor, exponent in factors:
            outside *= factor ** (exponent // 2)
            inside *= factor ** (exponent % 2)
        if inside.content().is_square():
            outside *= inside.content().isqrt()
            inside //= inside.content()
        # 2aF + b is outside * sqrt(inside), up to a sign that their first terms show.
        slope = value_at(_derivative(rows), self.initial, len(self.initial))
        if slope[valuation(slope)] * outside[valuation(outside)] < 0:
            outside = -outside
        common = b.gcd(outside).gcd(2 * a)
        common *= 1 if a[valuation(a)] * common[valuation(common)] > 0 else -1
        plain, scale, bottom = (from_flint(p // common) for p in (-b, outside, 2 * a))
        return Radical(plain, scale, from_flint(inside), bottom)

    @property
    def expansion(self) -> str:
        """The start of the series, which no other root of the equation has."""
        return to_text(self.expansion_tree)

    @property
    def expansion_tree(self) -> Relation:
        """The equation F = the initial terms + O(x^k)."""
        rest = Symbol("O")(X ** len(self.initial))
        return equals(F, polynomial_tree(self.initial, rising=True) + rest)

    def terms(self, n: int) -> list[int]:
        """Return the coefficients of x^0 to x^n, by Newton's iteration."""
        rows, terms = self._rows(), list(self.initial)
        shift = len(terms) - 1
        while len(terms) <= n:
            known, more = len(terms), min(len(terms) - shift, n + 1 - len(terms))
            error = value_at(rows, terms, known + shift + more).right_shift(known + shift)
            slope = value_at(_derivative(rows), terms, shift + more).right_shift(shift)
            step = _divide(-error, slope, more)
            if step.denom() != 1:
                raise ArithmeticError("the series has a coefficient that is not a whole number")
            terms += (int(step[i]) for i in range(more))
        return terms[: n + 1]

    def times_power(self, k: int) -> Self:
        """Return x^k F.

        >>> AlgebraicFunction(((1,), (-1,), (0, 1)), (1,)).times_power(1).equation
        'F**2 - F + x'
        """
        if not k:
            return self
        rows = [row.left_shift(k * i) for i, row in enumerate(self._rows()[::-1])][::-1]
        lowest = min(valuation(row) for row in rows if row)
        # The lowest power of x in dP/dF, for the new polynomial at the new root.
        last = len(self.initial) - 1 + k * (len(rows) - 2) - lowest
        initial = [*[0] * k, *self.terms(max(last - k, 0))][: last + 1]
        coefficients = tuple(from_flint(row.right_shift(lowest)) for row in rows)
        return type(self)(coefficients, tuple(initial), self.status).citing(self.relies_on)

    def growth_rate(self, digits: int = 20) -> GrowthRate | None:
        if found := self._singularity:
            return enclose(found.rate, digits, self.status).citing(self.relies_on)
        if self.system and self.system.is_positive:
            rate = growth_of_system(self.system, self._rows(), digits)
            return rate and rate.citing(self.relies_on)
        return None

    @property
    def differential_equation(self) -> DifferentialEquation | None:
        """A linear differential equation for the function, or None if it is too large."""
        with suppress(LimitReached):
            return self._derived(Budget(), _EQUATION_WORK)[0]
        return None

    @property
    def recurrence(self) -> Recurrence | None:
        """The recurrence that the `differential_equation` gives, from where it starts to hold."""
        return self.__dict__["_equations"][1] if self.differential_equation else None

    def derive_recurrence(self, budget: Budget, work: int) -> Recurrence:
        return self._derived(budget, work)[1]

    def _derived(self, budget: Budget, work: int) -> tuple[DifferentialEquation, Recurrence]:
        from wilfian.algebra.functions.holonomy import differential_equation, recurrence_of

        if "_equations" not in self.__dict__:
            if work <= self.__dict__.get("_too_little", 0):
                raise budget.reached("work-limit", work)
            try:
                with budget.meter(work) as meter:
                    equation = differential_equation(self._rows(), self.terms, self.status, meter)
            except LimitReached as stop:
                self.__dict__["_too_little"] = work * (stop.limit in ("work-limit", "max-depth"))
                raise
            equation = equation.citing(self.relies_on)
            self.__dict__["_equations"] = equation, recurrence_of(equation, self.terms)
        equations: tuple[DifferentialEquation, Recurrence] = self.__dict__["_equations"]
        return equations

    def defining_json(self) -> dict[str, Any]:
        return {**super().defining_json(), "initial_terms": list(map(decimal, self.initial))}

    @property
    def tree(self) -> Expression:
        if closed := self.closed_form_tree:
            return closed
        start = equals(F, polynomial_tree(self.initial, rising=True))
        return phrase("the root ", start, " + ... of ", self.equation_tree)

    def __str__(self) -> str:
        return to_text(self.tree)

    def _rows(self) -> list["fmpz_poly"]:
        from flint import fmpz_poly

        return [fmpz_poly(list(row)) for row in self.coefficients]


def slope_at_root(function: GeneratingFunction) -> int:
    """Return the coefficient s of x^v, the lowest power in dP/dF at the function.

    For m > v, adding c x^m to F adds c s to the coefficient of x^(m + v) in its polynomial P.
    """
    from flint import fmpz_poly

    rows, branch = [fmpz_poly(list(row)) for row in function.polynomial], function.branch
    return int(value_at(_derivative(rows), branch, len(branch))[len(branch) - 1])


def _derivative(rows: Sequence["fmpz_poly"]) -> list["fmpz_poly"]:
    return [i * row for i, row in enumerate(rows)][1:]


def value_at(rows: Sequence["fmpz_poly"], terms: Sequence[int], count: int) -> "fmpz_poly":
    """Return the first `count` coefficients of the sum of rows[i] F^i, where F has these terms."""
    from flint import fmpz_poly

    series, total = fmpz_poly(list(terms)), fmpz_poly()
    for row in reversed(rows):
        total = total.mul_low(series, count) + row.truncate(count)
    return total


def _divide(top: "fmpz_poly", bottom: "fmpz_poly", count: int) -> "fmpq_poly":
    """Return the first `count` coefficients of a quotient of series, by Newton's iteration."""
    from flint import fmpq_poly

    divisor, inverse, known = fmpq_poly(bottom), fmpq_poly(1) / bottom[0], 1
    while known < count:
        known *= 2
        inverse = inverse.mul_low(2 - divisor.mul_low(inverse, known), known)
    return inverse.mul_low(fmpq_poly(top), count)
