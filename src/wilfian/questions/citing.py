"""The series that published theorems give to a class. They hold for its plain count only.

Gessel's and Regev's theorems are about Av(12...k). A Wilf-equivalence carries their results, or a
series that a formula proves, to another class. No certificate has any of this.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from wilfian._native import Meter
from wilfian.algebra import Certainty, GeneratingFunction, GrowthRate, Recurrence
from wilfian.engine.formula import Formula
from wilfian.engine.method import QUICK_SEARCH, Gives
from wilfian.engine.runs import Counter, RecurrenceCounter, Run
from wilfian.permutations import Basis, Symmetry, decreasing, increasing
from wilfian.permutations.wilf_theorems import Equivalent, Theorem, equivalents
from wilfian.questions.methods import giving, searches_for
from wilfian.support.errors import LimitReached, NotApplicable
from wilfian.support.limits import Budget, Progress

GESSEL = "gessel"
"""The `method` of a count by the recurrence that Gessel's theorem gives."""
LONGEST_GESSEL = 16
"""The recurrence is derived for patterns up to this length. The last takes about 0.4 s."""
MOST_EQUIVALENTS = 3
"""Only this many of the equivalent classes are tried."""
# wilfian proves the series of the shorter patterns by itself.
_SHORTEST = 4


@dataclass(frozen=True)
class CitedSeries:
    """What published theorems prove of a class's series. Each part names those it `relies_on`.

    `equivalent` is the Wilf-equivalent class that it is carried from, if any. Either a `formula` of
    that class proves the `function`, or Gessel's theorem gives the `recurrence`.
    """

    equivalent: Equivalent | None
    growth_rate: GrowthRate | None
    recurrence: Recurrence | None = None
    function: GeneratingFunction | None = None
    formula: Formula | None = None

    @property
    def relies_on(self) -> list[Theorem]:
        """The theorems that any part needs."""
        parts = filter(None, (self.function, self.recurrence, self.growth_rate))
        names = {name for part in parts for name in part.relies_on}
        return [theorem for theorem in Theorem if theorem in names]

    def terms(self, n: int) -> list[int]:
        """Return the terms for the lengths 0 to n, or none if only the growth rate is known."""
        if self.function:
            return self.function.terms(n)
        return list(islice(self.recurrence.terms(), n + 1)) if self.recurrence else []


class Monotone(NamedTuple):
    """Av(12...k) for k = `length`, as the image of a class or of an `equivalent` one."""

    length: int
    symmetry: Symmetry = Symmetry.IDENTITY
    equivalent: Equivalent | None = None

    def series(self, budget: Budget) -> CitedSeries:
        """Return Regev's growth rate, with Gessel's recurrence if the limits allow it."""
        from wilfian.algebra.functions.gessel import gessel_recurrence

        steps = self.equivalent.relies_on if self.equivalent else []
        square, recurrence = (self.length - 1) ** 2, None
        rate = GrowthRate(Decimal(square), Decimal(square), Certainty.PROVED, (-square, 1))
        if self.length <= LONGEST_GESSEL:
            with suppress(LimitReached), budget.meter(budget.work(QUICK_SEARCH)) as meter:
                budget.report(Progress("finding the recurrence"))
                found = gessel_recurrence(self.length - 1, meter)
                recurrence = found.citing([*steps, Theorem.GESSEL])
        return CitedSeries(self.equivalent, rate.citing([*steps, Theorem.REGEV]), recurrence)

    def runs(self, n: int, budget: Budget, work: int | None) -> Iterator[Run]:
        """Yield a count by Gessel's recurrence, unless the pattern is too long for that."""

        def start(n: int, meter: Meter) -> Counter:
            from wilfian.algebra.functions.gessel import gessel_recurrence

            recurrence = gessel_recurrence(self.length - 1, meter)
            return RecurrenceCounter(recurrence.terms(), recurrence.order, meter)

        if self.length <= LONGEST_GESSEL:
            run = Run(GESSEL, self.symmetry, n, start, budget, work)
            run.equivalent = self.equivalent
            yield run


def monotone(basis: Basis, symmetries: bool) -> Monotone | None:
    """Return the Av(12...k) that has the terms of a class, if theorems or symmetries give one.

    >>> print(monotone(Basis(2143), True).equivalent.basis, monotone(Basis(1324), True))
    Av(1234) None
    """
    if len(basis) != 1 or (k := basis.longest) < _SHORTEST:
        return None
    if basis[0] == increasing(k):
        return Monotone(k)
    if not symmetries:
        return None
    if basis[0] == decreasing(k):
        return Monotone(k, Symmetry.REVERSE)
    wanted = (found for found in equivalents(basis) if found.basis[0] == increasing(k))
    return next((Monotone(k, equivalent=found) for found in wanted), None)


def carried_series(basis: Basis, budget: Budget, series_work: int) -> CitedSeries | None:
    """Return the series that a formula proves for an equivalent class, if one is found quickly.

    The classes share the steps of one quick search by each method.
    """
    others = equivalents(basis)[:MOST_EQUIVALENTS]
    for other in others:
        searches, work = searches_for(other.basis), budget.work(QUICK_SEARCH) // len(others)
        for method in (m for m in giving(Gives.SERIES) if m.name in searches):
            with suppress(LimitReached, NotApplicable):
                formula = searches[method.name](budget, symmetries=True, work=max(work, 1))
                if series := formula.series(budget, series_work):
                    function = series.citing(other.relies_on)
                    return CitedSeries(other, function.growth_rate(), None, function, formula)
    return None


def theorems_of_count(method: str, equivalent: Equivalent | None) -> list[Theorem]:
    """Return the theorems that a count relies on, where `equivalent` was counted for its class."""
    steps = equivalent.relies_on if equivalent else []
    return [*steps, Theorem.GESSEL] if method == GESSEL else steps
