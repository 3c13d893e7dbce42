"""Prove the series of a `Solution` from its formulas: as one equation, or else as a system."""

from collections.abc import Sequence
from contextlib import suppress

from wilfian.algebra import GeneratingFunction
from wilfian.engine.algebraic_formula import AlgebraicFormula
from wilfian.engine.formula import Formula
from wilfian.permutations import Basis
from wilfian.questions.solution import Attempt, Solution, Status
from wilfian.sieves import Sieve
from wilfian.specifications import Specification
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget

SERIES_WORK = 400_000_000
LONG_SERIES_WORK = 2_000_000_000
_DOUBTFUL_WORK = 30_000_000
"""For mesh patterns whose specification is not known to be algebraic, as it then seldom is."""
_MOST_RETRIED = 2
"""With more statistics than this, a second try at the series takes a minute, and seldom helps."""


def add_series(
    solution: Solution, formulas: Sequence[Formula], budget: Budget, work: int = SERIES_WORK
) -> None:
    """Take the generating function from the first formula that gives it within the limits.

    If its degree is too high for one equation, more work would not help, so take the tower.
    """
    if _needs_no_series(solution):
        return
    for formula in formulas:
        is_doubtful = not (isinstance(formula.basis, Basis) or _deserves_longer(formula))
        try:
            series = formula.function(budget, budget.work(_DOUBTFUL_WORK if is_doubtful else work))
        except LimitReached as stop:
            solution.series_note = f"the {formula.summary} determines it, but {stop}"
            if stop.limit == "max-depth":
                add_system(solution, formula, budget, towers_only=True)
            continue
        if series:
            solution.generating_function, solution.series_note = series, ""
            solution.series_method, solution.system = formula.method, None
            if isinstance(series, GeneratingFunction):
                solution.growth_rate = series.growth_rate()
            return


def add_system(
    solution: Solution, formula: Formula, budget: Budget, *, towers_only: bool = False
) -> None:
    """Take the equations of a formula, if they are the first, or the first that form a tower."""
    if solution.system and solution.system.is_tower:
        return
    with suppress(LimitReached):
        system = formula.algebraic_system(budget)
        if system and (system.is_tower or not (towers_only or solution.system)):
            solution.system, solution.series_method = system, formula.method


def try_harder(solution: Solution, budget: Budget, symmetries: bool) -> None:
    """Give the formulas more work, and if that proves no series, try other specifications."""
    if _needs_no_series(solution) or len(solution.refinement.statistics) > _MOST_RETRIED:
        return
    if not (solution.has_series or budget.limits.work):
        formulas = list(filter(_deserves_longer, solution.formulas))
        add_series(solution, formulas, budget, LONG_SERIES_WORK)
    if not solution.has_series and (first := _specification(solution)):
        from wilfian.specifications.alternatives import easier_specification

        work = budget.work(LONG_SERIES_WORK)
        if other := easier_specification(first, budget, symmetries=symmetries, work=work):
            solution.attempts[other.method] = Attempt(Status.FOUND, other.summary, other)
            add_series(solution, [other], budget)


def add_growth_of_system(solution: Solution, budget: Budget, symmetries: bool) -> None:
    """Certify the growth rate of a class whose series is known only by a system."""
    if solution.system and solution.is_plain and (first := _specification(solution)):
        from wilfian.specifications.alternatives import system_growth_rate

        work = budget.work(SERIES_WORK)
        solution.growth_rate = system_growth_rate(first, budget, symmetries=symmetries, work=work)


def _specification(solution: Solution) -> Specification | None:
    return next((f for f in solution.formulas if isinstance(f, Specification)), None)


def _deserves_longer(formula: Formula) -> bool:
    """Tell whether more work is likely to give a formula's series.

    A weighted specification that is not known to be algebraic seldom is: Av(1-23) has one, and is
    counted by the Bell numbers.
    """
    if isinstance(formula, Sieve):
        formulas = (summand.formula for summand in formula.summands)
        return all(f.is_algebraic for f in formulas if isinstance(f, Specification))
    if isinstance(formula, Specification) and formula.weights:
        return formula.is_algebraic
    return isinstance(formula, AlgebraicFormula)


def _needs_no_series(solution: Solution) -> bool:
    """Neither n! nor a `cited` Av(12...k), k > 3, is algebraic, and `max_value` cuts the rows."""
    is_everything = solution.is_plain and not solution.basis
    return is_everything or bool(solution.cited) or solution.refinement.max_value is not None
