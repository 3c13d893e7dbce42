"""What grammars and specifications share: a polynomial system gives their series."""

from abc import abstractmethod
from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from wilfian._native import Meter
from wilfian.algebra import GeneratingFunction
from wilfian.algebra.proving.system import NamedSystem
from wilfian.engine.formula import SERIES_WORK, Formula
from wilfian.engine.runs import Counter, RecurrenceCounter, Run
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget

if TYPE_CHECKING:
    from wilfian.algebra import AlgebraicSystem, AsymptoticMean, RefinedFunction
    from wilfian.algebra.proving.solutions import ExactSolution

# A count that is expected to take fewer steps than this does not look for a recurrence.
_SHORT_COUNT = 30_000_000
# A function of more variables is given by one equation only up to this degree in F.
_HIGHEST_DEGREE = 12
_SYSTEM_WORK = 2_000_000_000


class _Solved:
    """The exact solution of a system. Its two written forms are made when first asked for."""

    def __init__(self, solution: "ExactSolution", named: NamedSystem) -> None:
        # The prover's meter would keep its share of the memory limit, and its time may run out.
        solution.tower.meter = Budget().new_meter()
        self._solution, self.named = solution, named

    def charged_to(self, meter: Meter) -> "ExactSolution":
        """Return the solution, for further arithmetic that counts against a meter's limits."""
        tower = copy(self._solution.tower)
        tower.meter = meter
        return self._solution._replace(tower=tower)

    @cached_property
    def json(self) -> dict[str, Any]:
        """The `solution` of a certificate."""
        return self._solution.to_json(self.named)

    @cached_property
    def tower(self) -> "AlgebraicSystem":
        """The equations that are shown where no one equation is found."""
        from wilfian.algebra.proving.presentation import as_tower

        return as_tower(self._solution)


@dataclass(frozen=True, repr=False)
class AlgebraicFormula(Formula):
    """A formula whose certificate has the exact solution of a system, if it has a system.

    The first unknown of each of its systems is the formula's series, less 1.
    """

    @abstractmethod
    def named_system(self, meter: Meter) -> NamedSystem | None:
        """Return a system of polynomials with no catalytic variable, if there is one."""

    def systems(self, meter: Meter) -> Iterator[NamedSystem]:
        """Yield every system that the prover may be able to solve, the easiest first."""
        return filter(None, [self.named_system(meter)])

    @abstractmethod
    def expansion_steps(self, n: int) -> int:
        """Return roughly the steps that its `counter` takes to length n."""

    def derive_series(self, meter: Meter) -> GeneratingFunction | None:
        from wilfian.algebra.proving.solutions import generating_function

        if self.refinement.by or not (solved := self._solve(meter)):
            return None

        def first_terms(count: int) -> list[int]:
            counter = self.counter(count, meter)
            return [1, *(counter.next() for _ in range(count - 1))]

        system = solved.named.system if solved.named.system.is_plain else None
        return generating_function(solved.charged_to(meter), first_terms, system)

    def derive_refined_series(self, meter: Meter) -> "RefinedFunction | None":
        from wilfian.algebra import RefinedFunction

        if not (self.refinement.by and (solved := self._solve(meter))):
            return None

        def first_tables(count: int) -> list[dict[tuple[int, ...], int]]:
            return [
                row if isinstance(row, dict) else {(k,): c for k, c in enumerate(row) if c}
                for row in self._first_rows(count, meter)
            ]

        polynomial = solved.charged_to(meter).minimal_polynomial(_HIGHEST_DEGREE)
        return RefinedFunction.through(polynomial, first_tables)

    def _first_rows(self, count: int, meter: Meter) -> list[Any]:
        """Return the first `count` rows of a formula with statistics, as `distribution` does."""
        counter: Any = self.counter(count, meter)
        rows = [counter.row]
        for _ in range(count - 1):
            counter.next()
            rows.append(counter.row)
        return rows

    @property
    def _known(self) -> _Solved | None:
        """The solution, if one has been found."""
        return self.__dict__.get("_solved")

    def _solve(self, meter: Meter) -> _Solved | None:
        """Return the solution of the first system that can be solved, found once and then kept."""
        from wilfian.algebra.proving.solutions import solve_exactly

        if self._known:
            return self._known
        failure = None
        for named in self.systems(meter):
            try:
                self.__dict__["_solved"] = _Solved(solve_exactly(named, meter), named)
            except LimitReached as stop:
                if stop.limit != "max-depth":
                    raise
                failure = stop
            else:
                return self._known
        if failure:
            raise failure
        return None

    def __getstate__(self) -> dict[str, Any]:
        """FLINT's polynomials cannot be pickled, so keep the solution as JSON and as a tower."""
        state = {key: value for key, value in vars(self).items() if key != "_solved"}
        if solved := self._known:
            state |= {"_solution": solved.json, "_tower": solved.tower}
        return state

    def algebraic_system(self, budget: Budget) -> "AlgebraicSystem | None":
        from wilfian.algebra.proving.presentation import as_system

        if tower := self._known.tower if self._known else self.__dict__.get("_tower"):
            return tower
        with budget.meter(budget.work(_SYSTEM_WORK)) as meter:
            named = self.named_system(meter)
            return as_system(named.system.merged(meter)[0]) if named else None

    def asymptotic_mean(self, budget: Budget, work: int | None = None) -> "AsymptoticMean | None":
        from wilfian.algebra.proving.means import asymptotic_mean

        if len(self.refinement.statistics) != 1:
            return None
        work = work or budget.work(SERIES_WORK)
        return asymptotic_mean(self.systems, self._first_rows, budget, work)

    def series_witness(self) -> dict[str, Any]:
        if "_solution" in self.__dict__:
            return {"solution": self.__dict__["_solution"]}
        # A pickle of version 0.1 may have the series without the solution.
        if self.__dict__.get("_series"):
            with Budget().meter(SERIES_WORK) as meter:
                self._solve(meter)
        return {"solution": self._known.json} if self._known else {}

    def run(self, n: int, budget: Budget, work: int | None = None) -> Run:
        """A long count goes by the proved recurrence, if that is found in a part of its steps."""

        def start(n: int, meter: Meter) -> Counter:
            if not self.refinement.by and (steps := self.expansion_steps(n)) > _SHORT_COUNT:
                steps = min(steps // 2, work or budget.work(SERIES_WORK))
                with suppress(LimitReached):
                    series = self.series(budget, steps)
                    if recurrence := series and series.derive_recurrence(budget, steps):
                        return RecurrenceCounter(recurrence.terms(), recurrence.order, meter)
            return self.counter(n, meter)

        return self._run(start, n, budget, work)
