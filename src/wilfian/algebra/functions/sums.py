"""The sum of algebraic series, by resultants.

If P(x, G) = 0 and Q(x, H) = 0, then F = G + H is a root of the resultant of P(x, F - t) and Q(x, t)
with respect to t. Just one irreducible factor of the resultant vanishes at F. Each other factor
leaves a series that is not 0, so enough terms of F rule it out.
"""

from collections.abc import Sequence

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from wilfian._native import Meter
from wilfian.algebra.functions.algebraic import AlgebraicFunction, value_at
from wilfian.algebra.functions.rational import RationalFunction
from wilfian.algebra.functions.series import GeneratingFunction
from wilfian.algebra.polynomials import rows_of
from wilfian.support.errors import LimitReached

_HIGHEST_DEGREE = 36
_RING = fmpz_mpoly_ctx.get(("F", "t", "x"), "lex")


def signed_sum(
    summands: Sequence[tuple[int, GeneratingFunction]], meter: Meter
) -> GeneratingFunction:
    """Return the sum of some proved series, each times its sign, which is 1 or -1.

    >>> from wilfian.support.limits import Budget
    >>> catalan = AlgebraicFunction(((1,), (-1,), (0, 1)), (1,))
    >>> rest = signed_sum([(1, catalan), (-1, RationalFunction((1,), (1,)))], Budget().new_meter())
    >>> rest.equation, rest.terms(4)
    ('x*F**2 + 2*x*F - F + x', [0, 1, 2, 5, 14])
    """
    total: GeneratingFunction = RationalFunction((), (1,))
    for sign, function in summands:
        total = _add(total, sign, function, meter)
    return total


def _add(
    f: GeneratingFunction, sign: int, g: GeneratingFunction, meter: Meter
) -> GeneratingFunction:
    def first_terms(count: int) -> list[int]:
        meter.spend(200 * degree * count**2)
        return [a + sign * b for a, b in zip(f.terms(count - 1), g.terms(count - 1), strict=True)]

    (m, i), (n, j) = ((len(h.polynomial) - 1, max(map(len, h.polynomial))) for h in (f, g))
    # FLINT cannot be stopped, so its work is charged before it starts.
    if (degree := m * n) > _HIGHEST_DEGREE:
        raise LimitReached(f"the equation of the sum may have degree {degree}", "max-depth")
    meter.spend(20 * (degree * (m * j + n * i)) ** 2)
    F, t, _ = _RING.gens()
    resultant = _at(f, F - sign * t).resultant(_at(g, t), "t")
    factors = [rows_of(factor) for factor, _ in resultant.factor()[1] if factor.degrees()[0]]
    count = 4
    while len(factors) > 1:
        terms = first_terms(count := 2 * count)
        factors = [rows for rows in factors if value_at(rows, terms, count).is_zero()]
    (rows,) = factors
    if len(rows) == 2:
        return RationalFunction.reduced(-rows[0], rows[1])
    return AlgebraicFunction.through(rows, first_terms)


def _at(function: GeneratingFunction, value: fmpz_mpoly) -> fmpz_mpoly:
    """Return the function's polynomial, with `value` in place of F."""
    total = _RING.constant(0)
    for row in reversed(function.polynomial):
        total = total * value + _RING.from_dict({(0, 0, j): c for j, c in enumerate(row) if c})
    return total
