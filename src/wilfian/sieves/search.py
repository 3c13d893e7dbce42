"""Find a sieve: the basis of each class in the sum, and a formula for that class."""

from functools import cache

from wilfian.engine.formula import Formula
from wilfian.engine.method import QUICK_SEARCH, Gives, Method
from wilfian.permutations import AnyBasis, Basis, Symmetry
from wilfian.refinement import Refinement
from wilfian.sieves.bases import at_most
from wilfian.sieves.bounds import (
    LONGEST_COUNTED,
    MOST_KINDS,
    Bounds,
    describe_bounds,
    is_sievable,
    kinds_of,
    patterns_of,
    signed_bounds,
)
from wilfian.sieves.sieve import Sieve, Summand
from wilfian.support.errors import InputError, LimitReached, NotApplicable
from wilfian.support.limits import Budget, Progress

DEFAULT_WORK = 4_000_000_000
_BASIS_SHARE = 4
"""Finding a basis may take this part of the work: one that is harder is too large to solve."""
_FIRST_TRY, _GROWTH = 10_000_000, 10


def search_sieve(
    basis: AnyBasis,
    budget: Budget,
    *,
    refinement: Refinement = Refinement(),  # noqa: B008
    symmetries: bool = True,
    work: int | None = None,
) -> Sieve:
    """Return a sieve, or raise `LimitReached`, which proves nothing. Each class may take `work`."""
    if not (isinstance(basis, Basis) and refinement.among and is_sievable(basis, refinement)):
        raise InputError(
            f'a sieve counts among 1 to {MOST_KINDS} kinds such as --among "exactly(1, 132)" or '
            '"containing(132)", and takes no other kind and no statistic. All its patterns must be '
            f"classical, and those of the kinds at most {LONGEST_COUNTED} long."
        )
    search = _Search(basis, refinement, budget, symmetries, work or budget.work(DEFAULT_WORK))
    return Sieve(basis, Symmetry.IDENTITY, refinement.among, search.summands())


class _Search:
    def __init__(
        self, basis: Basis, refinement: Refinement, budget: Budget, symmetries: bool, work: int
    ) -> None:
        self._basis, self._kinds = basis, kinds_of(refinement)
        self._budget, self._symmetries, self._work = budget, symmetries, work
        self._formulas: dict[Basis, Formula] = {}
        # The class of all permutations has no series, and then neither has the sum.
        self._wants_series = bool(basis) or any(kind.number is not None for kind in self._kinds)
        self._basis_of = cache(self._find_basis)

    def summands(self) -> tuple[Summand, ...]:
        """Solve the classes from the smallest, so that a hopeless search ends early."""
        if any(kind.number for kind in self._kinds):
            self._try_without_occurrences()
        found = [
            Summand(sign, bounds, self._formula(bounds))
            for sign, bounds in reversed(signed_bounds(self._kinds))
        ]
        return tuple(reversed(found))

    def _try_without_occurrences(self) -> None:
        """Give up unless the class with no occurrence is easy. Its basis costs nothing to find."""
        bounds = (0,) * len(self._kinds)
        try:
            self._solve(self._basis_of(bounds), min(self._work, QUICK_SEARCH), wants_series=False)
        except LimitReached as stop:
            is_final = stop.limit == "work-limit" and self._work >= QUICK_SEARCH
            raise self._failure(bounds, stop, "max-depth" if is_final else stop.limit) from None

    def _formula(self, bounds: Bounds) -> Formula:
        try:
            if (basis := self._basis_of(bounds)) not in self._formulas:
                self._formulas[basis] = self._solve(basis, self._work, self._wants_series)
        except LimitReached as stop:
            raise self._failure(bounds, stop, stop.limit) from None
        formula = self._formulas[basis]
        self._wants_series &= Gives.SERIES in Sieve.methods[formula.method].gives
        return formula

    def _failure(self, bounds: Bounds, stop: LimitReached, limit: str) -> LimitReached:
        subject = describe_bounds(self._kinds, bounds)
        return LimitReached(f"no sieve was found: for the class {subject}, {stop}", limit)

    def _find_basis(self, bounds: Bounds) -> Basis:
        """Apply the lowest bound first: it is the cheapest, and leaves less for the others."""
        basis = self._basis
        limits = [(most, i) for i, most in enumerate(bounds) if most is not None]
        self._budget.report(Progress("finding the basis of a class with few occurrences"))
        with self._budget.meter(max(self._work // _BASIS_SHARE, 1)) as meter:
            for most, i in sorted(limits):
                basis = at_most(basis, patterns_of(self._kinds[i]), most, meter)
        return basis

    def _solve(self, basis: Basis, work: int, wants_series: bool) -> Formula:
        """Let the methods take turns, with more and more steps. The last one left gets them all."""
        methods = list(Sieve.class_methods().values())
        if wants_series:
            methods.sort(key=lambda method: Gives.SERIES not in method.gives)
        steps, only_terms, limit = _FIRST_TRY, None, "max-depth"
        while methods:
            for method in list(methods):
                most = _most_work(method, work)
                steps = steps if methods[1:] else most
                try:
                    found = method.search(
                        basis, self._budget, symmetries=self._symmetries, work=min(steps, most)
                    )
                except LimitReached as stop:
                    if stop.limit == "time-limit":
                        raise
                    if stop.limit == "work-limit":
                        limit = stop.limit
                        if steps < most:
                            continue
                except NotApplicable:
                    pass
                else:
                    if Gives.SERIES in method.gives or not wants_series:
                        return found
                    only_terms = found
                methods.remove(method)
            steps *= _GROWTH
        if only_terms is None:
            raise LimitReached("no method found a formula within its limits", limit)
        return only_terms


def _most_work(method: Method, work: int) -> int:
    """A method that first tests whether it applies is sure to end, so it may take all the work."""
    return work if method.decides else min(work, method.effort.most)
