"""Wilf-equivalence: whether two classes have the same number of members of each length.

With statistics the question is equidistribution: the same number for each length and each value.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any

from wilfian.algebra import AlgebraicFunction, GeneratingFunction, RefinedFunction
from wilfian.engine.method import Gives
from wilfian.engine.race import Race, disagreement
from wilfian.engine.rows import by_values, with_rows
from wilfian.permutations import AnyBasis, Basis, Symmetry, read_basis
from wilfian.permutations.wilf_theorems import Equivalent, equivalents, least_image
from wilfian.questions.comparison import Comparison as Comparison
from wilfian.questions.comparison import Difference as Difference
from wilfian.questions.comparison import RowDifference
from wilfian.questions.comparison import Wilf as Wilf
from wilfian.questions.counting import contenders_for
from wilfian.questions.methods import giving, searches_for
from wilfian.refinement import Names, Refinement, Values
from wilfian.refinement.functions import with_users_errors
from wilfian.schemes import Scheme
from wilfian.schemes.equivalence import same_recurrences
from wilfian.schemes.search import search_any_scheme
from wilfian.support.errors import Interrupted, LimitReached, NotApplicable
from wilfian.support.limits import MAX_N, Budget, Limits, check_length

DEFAULT_N = 50
# The steps for the first short count, for each search for a formula, and for the longer count.
_FIRST_WORK = 10_000_000
_SEARCH_WORK = 100_000_000
_COUNT_WORK = 400_000_000
# Where the theorems already give the verdict, a proof without them gets only short searches.
_SPARE_WORK = 20_000_000
_MOST_STAND_INS = 2

_Function = GeneratingFunction | RefinedFunction
_Counts = dict[Values, int]


@with_users_errors
def compare(
    first: Any,
    second: Any,
    n: int | None = None,
    *,
    symmetries: bool = True,
    limits: Limits | None = None,
    by: Names = None,
    among: Names = None,
) -> Comparison:
    """Compare two classes. Without a proof, count to n, or to n = 50 within a fixed work.

    The members may be counted `among` some kinds, and `by` the values of some statistics.

    >>> compare("1234", "1324").reason
    'they first differ at n = 7, with 2761 and 2762 members'
    >>> print(compare("321, 23451", "231, 54321").verdict)
    equivalent
    >>> print(*compare("2143", "1234").relies_on)
    Backelin-West-Xin
    >>> compare("1234", "1243", by="descents").reason
    'they first differ at n = 4, with 0 and 1 members that have descents = 0'
    """
    one, other = read_basis(first), read_basis(second)
    last, budget = DEFAULT_N if n is None else check_length(n), Budget(limits)
    refinement = Refinement.of(by, among)
    result = Comparison((one, other), refinement=refinement)
    if proof := _symmetry_proof(one, other, refinement):
        return replace(result, verdict=Wilf.EQUIVALENT, proof=proof)
    quick = min(last, DEFAULT_N)
    # The theorems and the schemes are about the plain counts of classes.
    are_classes = isinstance(one, Basis) and isinstance(other, Basis) and not refinement
    try:
        # Most pairs differ early, and need no search.
        result = _by_counting(result, quick, symmetries, budget, _FIRST_WORK)
        is_interrupted = isinstance(result.stopped, Interrupted)
        if are_classes and result.verdict is Wilf.UNKNOWN and not is_interrupted:
            result = _by_quick_proof(result, symmetries, budget)
        if not are_classes and _is_open(result):
            result = _by_series(result, symmetries, budget)
        if _is_open(result) and result.agrees_to < quick:
            result = _by_counting(result, quick, symmetries, budget, budget.work(_COUNT_WORK))
        if are_classes and _is_open(result):
            result = _by_longer_search(result, symmetries, budget)
        if refinement and _is_open(result):
            result = _by_series(result, symmetries, budget, None)
        if _is_open(result) and n is not None and result.agrees_to < last:
            result = _by_counting(result, last, symmetries, budget, None)
    except KeyboardInterrupt:
        return replace(result, stopped=Interrupted())
    except LimitReached as stop:
        return replace(result, stopped=LimitReached(str(stop), stop.limit))
    return result


def _symmetry_proof(one: AnyBasis, other: AnyBasis, refinement: Refinement) -> str | None:
    """Name a symmetry that maps one class to the other, and keeps each statistic and the kinds."""
    if one == other:
        return "they are one class"
    statistics, kinds = refinement.statistics, set(refinement.kinds)
    for symmetry in Symmetry:
        if (
            one.image(symmetry) == other
            and all(statistic.image(symmetry) == statistic for statistic in statistics)
            and {kind.image(symmetry) for kind in kinds} == kinds
        ):
            kept = ", ".join(filter(None, (refinement.by, refinement.among)))
            return f"one is the {symmetry} of the other" + (kept and f", which preserves {kept}")
    return None


def _is_open(result: Comparison) -> bool:
    return result.verdict is Wilf.UNKNOWN and not result.stopped


def _by_quick_proof(result: Comparison, symmetries: bool, budget: Budget) -> Comparison:
    """Look for a proof, and prefer one that relies on no published theorem."""
    cited = _by_theorems(result)
    work = _SPARE_WORK if cited else _SEARCH_WORK
    if _is_open(result):
        result = _by_series(result, symmetries, budget, work)
    if _is_open(result):
        result = _by_schemes(result, symmetries, budget, work)
    return cited if cited and result.verdict is Wilf.UNKNOWN else result


def _by_theorems(result: Comparison) -> Comparison | None:
    one, other = Basis(result.bases[0]), least_image(Basis(result.bases[1]))
    for found in equivalents(one):
        if found.basis == other:
            proof = "published theorems and symmetries lead from one to the other"
            return replace(
                result, verdict=Wilf.EQUIVALENT, proof=proof, stopped=None, steps=found.steps
            )
    return None


def _by_counting(
    result: Comparison, n: int, symmetries: bool, budget: Budget, work: int | None
) -> Comparison:
    def rows(basis: AnyBasis) -> Iterator[_Counts]:
        c = contenders_for(basis, result.refinement, n, symmetries, budget, work)
        race = Race(c.with_formulas(), n, budget, c.search, may_find=c.may_find)
        return (by_values(row) for _, row in with_rows(race, result.refinement))

    try:
        for length, (ours, theirs) in enumerate(zip(*map(rows, result.bases), strict=True)):
            if ours != theirs:
                return _differing(result, length, ours, theirs)
            result = replace(result, agrees_to=max(length, result.agrees_to))
    except LimitReached as stop:
        if not (work and stop.limit == "work-limit"):
            return replace(result, stopped=LimitReached(str(stop), stop.limit))
    except KeyboardInterrupt:
        return replace(result, stopped=Interrupted())
    return result


def _differing(result: Comparison, n: int, ours: _Counts, theirs: _Counts) -> Comparison:
    values = min(values for values, _ in ours.items() ^ theirs.items())
    counts = ours.get(values, 0), theirs.get(values, 0)
    difference = RowDifference(n, values, counts) if result.refinement.by else Difference(n, counts)
    return replace(result, verdict=Wilf.DIFFERENT, first_difference=difference, agrees_to=n - 1)


def _by_series(
    result: Comparison, symmetries: bool, budget: Budget, work: int | None = _SEARCH_WORK
) -> Comparison:
    f = _series(result.bases[0], result.refinement, symmetries, budget, work)
    g = f and _series(result.bases[1], result.refinement, symmetries, budget, work)
    return _by_functions(result, budget, f, g) if f and g else result


def _by_longer_search(result: Comparison, symmetries: bool, budget: Budget) -> Comparison:
    """Give each search its most, and let an equivalent class stand in for one with no series."""
    functions, steps = [], result.steps
    for basis in map(Basis, result.bases):
        others = equivalents(basis)[:_MOST_STAND_INS] if symmetries else []
        for found in Equivalent(basis), *others:
            if series := _series(found.basis, Refinement(), symmetries, budget, None):
                functions.append(series)
                steps += found.steps
                break
        else:
            return result
    decided = _by_functions(result, budget, *functions)
    return result if _is_open(decided) else replace(decided, steps=steps)


def _by_functions(result: Comparison, budget: Budget, f: _Function, g: _Function) -> Comparison:
    # Equal polynomials and initial terms are one series. Otherwise the two differ somewhere.
    if _fingerprint(f) == _fingerprint(g):
        proof = "they have the same proved generating function, with the same branch"
        return replace(result, verdict=Wilf.EQUIVALENT, proof=proof)
    n = 8
    while (ours := _rows(f, n, budget)) == (theirs := _rows(g, n, budget)):
        n *= 2
        if n > MAX_N:
            return result
    n = next(i for i in range(n + 1) if ours[i] != theirs[i])
    if n <= result.agrees_to:
        raise disagreement(n, "a generating function", "counting")
    return _differing(result, n, ours[n], theirs[n])


def _rows(series: _Function, n: int, budget: Budget) -> list[_Counts]:
    if isinstance(series, RefinedFunction):
        return series.rows(n, budget.check)
    return [by_values([term]) for term in series.terms(n)]


def _fingerprint(series: _Function) -> object:
    """Return what determines a series: its minimal polynomial, and the terms that pick the root."""
    if isinstance(series, RefinedFunction):
        return series
    return series.polynomial, series.initial if isinstance(series, AlgebraicFunction) else ()


def _series(
    basis: AnyBasis, refinement: Refinement, symmetries: bool, budget: Budget, work: int | None
) -> _Function | None:
    """Return the first series that a method proves. Without `work`, each search gets its most."""
    searches = searches_for(basis, refinement)
    for method in (m for m in giving(Gives.SERIES) if m.name in searches):
        steps = budget.work(work or method.effort.most)
        with suppress(LimitReached, NotApplicable):
            formula = searches[method.name](budget, symmetries=symmetries, work=steps)
            if series := formula.function(budget, 4 * steps):
                return series
    return None


def _by_schemes(result: Comparison, symmetries: bool, budget: Budget, work: int) -> Comparison:
    first, second = (_schemes(Basis(b), symmetries, budget, work) for b in result.bases)
    with suppress(LimitReached), budget.meter(budget.work(10 * work)) as meter:
        for one, other in product(first, second):
            if same_recurrences(one, other, meter):
                proof = (
                    f"the schemes of {one.image} and {other.image} have the same recurrences, "
                    "after renaming prefixes and reordering gaps"
                )
                return replace(result, verdict=Wilf.EQUIVALENT, proof=proof)
    return result


def _schemes(basis: Basis, symmetries: bool, budget: Budget, work: int) -> Iterator[Scheme]:
    work = budget.work(work) // 4
    for image in basis.images().values() if symmetries else [basis]:
        with suppress(LimitReached):
            yield search_any_scheme(image, budget, symmetries=False, work=work)
