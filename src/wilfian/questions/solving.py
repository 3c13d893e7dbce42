"""Try every method on a class, and gather what they find."""

from collections.abc import Callable
from contextlib import suppress

from wilfian.algebra import RationalFunction
from wilfian.algebra.singularities.extrapolation import estimate_growth
from wilfian.engine.formula import Formula
from wilfian.engine.method import QUICK_SEARCH
from wilfian.engine.race import Race, disagreement
from wilfian.insertion.bounds import slot_bounds
from wilfian.permutations import (
    AnyBasis,
    Basis,
    decreasing,
    increasing,
)
from wilfian.permutations.wilf_theorems import equivalents
from wilfian.questions.citing import CitedSeries, carried_series, monotone
from wilfian.questions.contenders import Contenders
from wilfian.questions.counting import contenders_for, finish
from wilfian.questions.guessing import Guess, longer_guess, quick_guess, quick_row_guess
from wilfian.questions.methods import SEARCHES, TABLE, effort, searches_for
from wilfian.questions.proving import (
    SERIES_WORK,
    add_growth_of_system,
    add_series,
    add_system,
    try_harder,
)
from wilfian.questions.solution import Attempt as Attempt
from wilfian.questions.solution import Solution as Solution
from wilfian.questions.solution import Status as Status
from wilfian.refinement import Names, Refinement
from wilfian.sieves.bounds import kinds_of
from wilfian.support.errors import Interrupted, LimitReached, NotApplicable
from wilfian.support.limits import Budget, Limits, check_length

DEFAULT_N = 20
_FIRST_WORK = 2_000_000
_MEAN_WORK = 400_000_000
_QUICK_WORK = 200_000_000
_GUESS_WORK = 300_000_000
_GUESS_N = 120
_BOUND_WORK = 15_000_000
_QUICK_SLOTS = 10
_TERMS_PAST = 8
"""An estimate needs terms this far past the longest pattern, and to twice its length."""
NOT_BUILT = "is built only for classical patterns"
_NOT_REFINED = "is built for neither statistics nor kinds"
_CUT_ROWS = "none is sought with --max-value, which leaves out some members"
_EXTENDED_N = 120
"""A growth rate is estimated from this many terms of a guess, where fewer were counted."""


def solve(
    basis: AnyBasis,
    n: int | None = None,
    *,
    symmetries: bool = True,
    limits: Limits | None = None,
    preview: Callable[[list[int]], None] | None = None,
    by: Names = None,
    among: Names = None,
    max_value: int | None = None,
) -> Solution:
    """Try every method on Av(basis). Without n, give the terms to n = 20, or for 2e8 steps.

    Cheap answers come first. Before a long search, `preview` is called with the first terms. The
    count may be `among` some kinds, and `by` the values of some statistics up to `max_value`.
    """
    solution = Solution(basis, refinement=Refinement.of(by, among, max_value))
    solver = _Solver(solution, n, symmetries, Budget(limits))
    try:
        solver.find_equivalent()
        solver.cite_monotone()
        solver.find_formulas(preview)
        solver.carry_series()
        solver.find_system()
        solver.find_terms()
        solver.find_mean()
        solver.draw_conclusions()
    except KeyboardInterrupt:
        solution.stopped = stop = Interrupted(terms=solution.terms)
        stop.distribution, stop.joint = solution.distribution, solution.joint
    return solution


class _Solver:
    """The steps that fill in a solution. What each has finished survives Ctrl-C."""

    def __init__(self, solution: Solution, n: int | None, symmetries: bool, budget: Budget) -> None:
        self.solution, self._symmetries, self._budget = solution, symmetries, budget
        self._n = None if n is None else check_length(n)
        self._quick_n = DEFAULT_N if n is None else min(n, DEFAULT_N)
        self._open: set[str] = set()
        """The methods for which a longer search may find more."""
        self._counted_with: list[Formula] | None = None
        self._searches = searches_for(solution.basis, solution.refinement)
        self._class = Basis(solution.basis) if solution.is_plain else None
        """The class, if the terms are its own. Only then do the theorems on classes apply."""

    def find_equivalent(self) -> None:
        """Name the likeliest equivalent class. One that wins a count takes its place."""
        if self._symmetries and self._class is not None:
            self.solution.equivalent_to = next(iter(equivalents(self._class)), None)

    def cite_monotone(self) -> None:
        """Apply Gessel's and Regev's theorems, if the class has the terms of Av(12...k)."""
        if self._class is not None and (found := monotone(self._class, self._symmetries)):
            self._cite(found.series(self._budget))

    def find_formulas(self, preview: Callable[[list[int]], None] | None) -> None:
        """Let every method search quickly, and some for longer if no series is proved by then."""
        solution, budget = self.solution, self._budget
        if budget.limits.time:
            self._count(self._quick_n, _FIRST_WORK)
        methods = [*SEARCHES, *(m for m in self._searches if m in TABLE and TABLE[m].only_for)]
        for method in methods:
            if method in self._searches:
                self._search(method, budget.work(QUICK_SEARCH))
            else:
                cause = _NOT_REFINED if solution.refinement else NOT_BUILT
                solution.attempts[method] = Attempt(Status.UNKNOWN, f"it {cause}")
        add_series(solution, solution.formulas, budget)
        for method in methods:
            work = budget.work(effort(method).most)
            may_find_more = method in self._open and work > budget.work(QUICK_SEARCH)
            if may_find_more and not solution.has_series:
                self._count_quickly()
                if preview:
                    preview(solution.terms)
                if formula := self._search(method, work):
                    add_series(solution, [formula], budget)
        try_harder(solution, budget, self._symmetries)

    def carry_series(self) -> None:
        """Take the series of an equivalent class, but only if the class has no proof of its own."""
        solution = self.solution
        if self._class is None or not self._symmetries or solution.has_series or solution.cited:
            return
        if found := carried_series(self._class, self._budget, self._budget.work(SERIES_WORK)):
            self._cite(found)

    def find_system(self) -> None:
        """Where no one equation is proved, take several that prove the series algebraic."""
        solution = self.solution
        if solution.refinement.max_value is not None:
            solution.series_note = _CUT_ROWS
        elif not (solution.has_series or solution.cited):
            for formula in solution.formulas:
                add_system(solution, formula, self._budget)
        add_growth_of_system(solution, self._budget, self._symmetries)

    def find_mean(self) -> None:
        """With one statistic, prove its mean for large n from the solved equations."""
        solution, formula = self.solution, self.solution.best_formula
        if formula and solution.is_solved and len(solution.refinement.statistics) == 1:
            with suppress(LimitReached):
                solution.mean = formula.asymptotic_mean(self._budget, self._budget.work(_MEAN_WORK))

    def find_terms(self) -> None:
        """Count as far as was asked."""
        if self._n is None:
            self._count_quickly()
        else:
            self._count(self._n, None)

    def draw_conclusions(self) -> None:
        """Add what the terms prove or suggest.

        Only a class ends at a term of 0, and only a class is sure to grow at most exponentially.
        With a statistic only the rows are fitted, as the terms are just their sums.
        """
        solution, basis = self.solution, self._class
        if solution.refinement.by:
            self._guess_from_rows()
            return
        if solution.cited:
            _check_terms(solution, solution.cited)
        if basis is not None and not (solution.generating_function or solution.terms[-1]):
            _add_polynomial(solution)
        if not (solution.generating_function or (solution.cited and solution.cited.recurrence)):
            found = quick_guess(solution.basis, solution.terms, self._budget, solution.refinement)
            self._keep(found)
            if not found.generating_function and self._are_terms_cheap:
                self._guess_from_more_terms()
        if basis is not None and not solution.growth_rate:
            _add_growth(solution, basis, self._symmetries, self._budget)

    @property
    def _are_terms_cheap(self) -> bool:
        solution = self.solution
        kind = solution.state_growth and solution.state_growth.kind
        return not solution.stopped and (
            solution.polynomial_time or kind in ("bounded", "polynomial")
        )

    def _cite(self, cited: CitedSeries) -> None:
        solution = self.solution
        solution.cited, solution.growth_rate = cited, cited.growth_rate
        solution.generating_function, solution.series_note = cited.function, ""
        if cited.equivalent and not solution.counted_equivalent:
            solution.equivalent_to = cited.equivalent

    def _guess_from_rows(self) -> None:
        solution, refinement = self.solution, self.solution.refinement
        if solution.rows and refinement.max_value is None and not solution.is_solved:
            self._keep(quick_row_guess(solution.basis, refinement, solution.rows, self._budget))

    def _guess_from_more_terms(self) -> None:
        solution, budget = self.solution, self._budget
        if len(solution.terms) <= _GUESS_N:
            work = budget.work(_GUESS_WORK)
            contenders = self._contenders(_GUESS_N, work)
            race = Race(contenders.with_formulas(solution.formulas), _GUESS_N, budget)
            found = longer_guess(solution.basis, race, budget, solution.refinement)
            is_longer = len(found.terms) > len(solution.terms)
            if is_longer and (found.generating_function or found.recurrence):
                self._keep(found)

    def _keep(self, guess: Guess) -> None:
        self.solution.guess, self.solution.generating_function = guess, guess.generating_function

    def _contenders(self, n: int, work: int | None) -> Contenders:
        basis, refinement = self.solution.basis, self.solution.refinement
        return contenders_for(basis, refinement, n, self._symmetries, self._budget, work)

    def _search(self, method: str, work: int) -> Formula | None:
        """Record what a search gives, and return its formula if that is new."""
        attempts, search = self.solution.attempts, self._searches[method]
        earlier = attempts[method].formula if method in attempts else None
        try:
            found = search(self._budget, symmetries=self._symmetries, work=work)
        except LimitReached as stop:
            if not earlier:
                attempts[method] = Attempt(Status.UNKNOWN, str(stop))
            if stop.limit == "work-limit":
                self._open.add(method)
            return None
        except NotApplicable as proof:
            attempts[method] = Attempt(Status.IMPOSSIBLE, str(proof))
            return None
        if found.may_improve:
            self._open.add(method)
        if found == earlier:
            return None
        attempts[method] = Attempt(Status.FOUND, found.summary, found)
        return found

    def _count_quickly(self) -> None:
        if self._counted_with != self.solution.formulas:
            self._count(self._quick_n, self._budget.work(_QUICK_WORK))
            self._counted_with = self.solution.formulas

    def _count(self, n: int, work: int | None) -> None:
        """Count with all the formulas so far, and keep the terms unless more are known already."""
        solution, budget = self.solution, self._budget
        contenders = self._contenders(n, work)
        runs = contenders.with_formulas(solution.formulas)
        if (cited := solution.cited) and cited.formula and n > DEFAULT_N:
            runs.append(cited.formula.run(n, budget, work))
            runs[-1].equivalent = cited.equivalent
        search, may_find = contenders.search_theorems, contenders.theorems_may_find
        if not solution.formulas and kinds_of(solution.refinement):
            # A specification by the occurrences may give the terms, though it proves no series.
            search, may_find = contenders.search, contenders.may_find
        race = Race(runs, n, budget, search, may_find=may_find)
        count = finish(solution.basis, race, refinement=solution.refinement)
        if len(count.terms) >= len(solution.terms):
            solution.terms, solution.method = count.terms, count.method
            solution.distribution, solution.joint = count.distribution, count.joint
            solution.symmetry, solution.state_growth = count.symmetry, contenders.state_growth()
            solution.equivalent_to = count.equivalent_to or solution.equivalent_to
            solution.counted_equivalent = count.equivalent_to is not None
        if solution.formulas:
            solution.state_growth = None
        stop = count.stopped
        if isinstance(stop, Interrupted):
            raise stop
        is_enough = work and isinstance(stop, LimitReached) and stop.limit == "work-limit"
        solution.stopped = None if is_enough or len(solution.terms) > n else stop


def _check_terms(solution: Solution, cited: CitedSeries) -> None:
    """Raise `Disagreement` unless a cited series starts with the terms that were counted."""
    for n, (ours, theirs) in enumerate(zip(solution.terms, cited.terms(DEFAULT_N), strict=False)):
        if ours != theirs:
            raise disagreement(n, solution.method, "a published theorem")


def _add_polynomial(solution: Solution) -> None:
    """Give a finite class its polynomial. After one term of 0 all are 0, so this is proved."""
    series = RationalFunction(tuple(filter(None, solution.terms)), (1,))
    solution.generating_function, solution.series_note = series, ""
    solution.growth_rate = series.growth_rate()
    solution.system, solution.series_method = None, ""


def _add_growth(solution: Solution, basis: Basis, symmetries: bool, budget: Budget) -> None:
    """Add a quick lower bound on the growth rate, and an estimate unless the bound refutes it."""
    with suppress(LimitReached):
        for bound in slot_bounds(basis, _QUICK_SLOTS, symmetries, budget, _BOUND_WORK):
            solution.growth_lower_bound = bound
    terms, function = solution.terms, solution.generating_function
    if _is_finite(basis):
        solution.growth_rate = RationalFunction((1,), (1,)).growth_rate()
        solution.growth_lower_bound = None
        return
    if len(terms) <= max(2 * basis.longest, basis.longest + _TERMS_PAST):
        return
    if function and len(terms) <= _EXTENDED_N:
        with suppress(ArithmeticError):
            terms = function.terms(_EXTENDED_N)
    estimate = estimate_growth(terms) if basis else None
    least = solution.growth_lower_bound.lower if solution.growth_lower_bound else 0
    solution.growth_rate = estimate if estimate and estimate.allows(least) else None


def _is_finite(basis: Basis) -> bool:
    """By Erdős and Szekeres, a class is finite just if it avoids both 12...j and k...21."""
    return all(any(p == ordered(len(p)) for p in basis) for ordered in (increasing, decreasing))
