"""Fit a function of x and the q's to the rows of a count by statistics.

With a number in place of each q the rows become terms, and those are fitted first. That gives the
shape of the equation, and proves what cannot fit: an equation for the rows would give one for the
terms, of no greater degrees in F and x. The equation is then interpolated from other numbers, and
checked against every row in exact arithmetic.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from math import prod
from typing import TYPE_CHECKING, Any

from wilfian._native import Meter
from wilfian.algebra.certainty import Certainty
from wilfian.algebra.functions.multivariate import evaluate, from_terms, terms_of, variable_names
from wilfian.algebra.functions.rational import RationalFunction
from wilfian.algebra.functions.refined import RefinedFunction, Rows, series_of
from wilfian.algebra.functions.series import GeneratingFunction
from wilfian.algebra.guessing.ansatz import equation_columns
from wilfian.algebra.guessing.fitting import Fit, Fits
from wilfian.algebra.guessing.interpolation import Point, Variable, interpolate
from wilfian.algebra.guessing.modular import Residues
from wilfian.algebra.guessing.relations import eliminate, require
from wilfian.support.errors import LimitReached

if TYPE_CHECKING:
    from flint import fmpz_mpoly


def search_rows(fits: Fits, rows: Rows, max_unknowns: int, meter: Meter) -> Iterator[str]:
    """Fit the rows from n = 0, and yield the name of each step before taking it.

    A row maps the values of the statistics to a count that is not 0. The fit is left in
    `fits.refined`, and the degrees in F and x that cannot fit in `fits.ruled_out`.

    >>> from math import comb
    >>> from wilfian.support.limits import Budget
    >>> fits, rows = Fits(), [{(k,): comb(n, k) for k in range(n + 1)} for n in range(8)]
    >>> _ = list(search_rows(fits, rows, 50, Budget().new_meter()))
    >>> print(fits.refined.formula, fits.refined.evidence)
    1/(1 - (1 + q)*x) Evidence(fitted_to=1, confirmed_by=6)
    """
    width = next((len(values) for row in rows for values in row), 0)
    if not width:
        return
    sample = Fits(ruled_out=fits.ruled_out)
    terms = _sample_terms(rows, width, meter)
    yield from sample.search(terms, 0, max_unknowns, meter, recurrences=False)
    if not sample.series or not _is_confirmed(sample.series, rows):
        return
    yield "interpolating"
    polynomial = _interpolated(sample.series, rows, ("F", "x", *variable_names(width)), meter)
    if polynomial and (function := _root(polynomial, rows, meter)):
        fits.refined = Fit(function, sample.series.evidence)


def _sample_terms(rows: Rows, width: int, meter: Meter) -> list[int]:
    """Return the rows' values where the q's are primes, which no small relation joins."""
    from flint import fmpz

    primes = [n for n in range(1000, 2000 + 100 * width) if fmpz(n).is_prime()][::11]
    terms = []
    for row in rows:
        words = sum(1 + sum(values) // 6 for values in row)
        require(meter, 8 * words)
        meter.spend(200 * len(row) + 20 * words)
        terms.append(int(sum(c * prod(map(pow, map(fmpz, primes), v)) for v, c in row.items())))
    return terms


def _is_confirmed(sample: Fit[GeneratingFunction], rows: Rows) -> bool:
    """Apply the rule on early exceptions of `solve_for` to the counts, which are small."""
    function, later = sample.formula, rows[sample.evidence.fitted_to + 1 :]
    exceptions = function.recurrence.valid_from if isinstance(function, RationalFunction) else 0
    return sum(sum(c.bit_length() for c in row.values()) or 1 for row in later) >= exceptions


def _interpolated(
    sample: Fit[GeneratingFunction], rows: Rows, names: tuple[str, ...], meter: Meter
) -> fmpz_mpoly | None:
    """Return an equation with the sample's terms x^j F^i, from the rows that determined it."""
    from flint import nmod_mpoly_ctx, nmod_poly

    shape, rows = sample.formula.polynomial, rows[: sample.evidence.fitted_to + 1]
    unknowns = [(i, j) for i, factor in enumerate(shape) for j, c in enumerate(factor) if c]
    # If the series starts at x^start, the rows determine this many coefficients of the equation.
    start = next(n for n, row in enumerate(rows) if row)
    count = min(j + start * i for i, j in unknowns) + len(rows) - start
    variables = [Variable.free(k) for k in range(len(names) - 2)]
    exact = series_of(names, rows)
    terms: Any = terms_of(exact)

    @cache
    def modular_series(prime: int) -> Any:
        return nmod_mpoly_ctx.get(names, modulus=prime).from_dict(terms)

    def relation_at(point: Point, prime: int) -> list[Residues]:
        meter.spend(100 * len(terms))
        values = (v.value(index, prime) for v, index in zip(variables, point, strict=True))
        series = nmod_poly([], prime)
        for exponents, c in modular_series(prime).subs(dict(enumerate(values, 2))).terms():
            series[exponents[1]] = int(c)
        relation = eliminate(equation_columns(series, unknowns, count), meter, prime).relation
        if not relation or len(relation) < len(unknowns):
            return []
        factors = [[0] * len(factor) for factor in shape]
        for (i, j), c in zip(unknowns, relation, strict=True):
            factors[i][j] = c
        return factors[1:]

    try:
        found = interpolate(relation_at, variables, meter)
    except LimitReached as stop:
        raise LimitReached(f"a function seems to fit, but {stop}", stop.limit) from None
    if not found:
        return None
    # The part without F follows from the rest. As a numerator, it often has the most terms by far.
    rest = from_terms(names, {(i, *e): c for i, p in enumerate(found, 1) for e, c in p.items()})
    return rest - evaluate(rest, exact, len(shape[0]))


def _root(polynomial: fmpz_mpoly, rows: Rows, meter: Meter) -> RefinedFunction | None:
    """Return the root of the polynomial that has all these rows, if it has one."""
    factors = [(factor, k) for factor, k in polynomial.factor()[1] if factor.degrees()[0]]
    if [k for _, k in factors] != [1]:
        return None
    size = sum(64 + c.bit_length() // 8 for row in rows for c in row.values())
    require(meter, 16 * size)
    try:
        function = RefinedFunction.through(factors[0][0], lambda n: rows[:n], Certainty.CONJECTURED)
        meter.spend(20 * function.degree * size)
        found = function.rows(len(rows) - 1, partial(meter.spend, 5000))
    except ArithmeticError:
        return None
    return function if found == list(rows) else None
