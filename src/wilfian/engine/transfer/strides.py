"""Give terms by several counts, each aimed a few lengths further than the last."""

import math
import time
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from wilfian._native import Meter, Stopped
from wilfian.engine.runs import Outlook, disagreement
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget, Progress

# A stop loses the count in progress, so a long one is preceded by one that is this much shorter.
_STRIDE = 4
# Where n is out of reach, the end will be a stop, and the strides are shorter.
_CAREFUL_STRIDE = 2
_SHORT_WORK = 10_000_000_000
_SAFETY = 1.25

Keeper = Callable[[Sequence[Any], Any], None]
"""Called after each level, with the terms that are known and the count in progress."""

_Term = TypeVar("_Term")


class AimedCount(Protocol[_Term]):
    """A count on its way to length n. It has a term for each length up to the values `placed`."""

    n: int
    terms: list[_Term]
    peak: int
    """The most bytes that it has had."""

    @property
    def placed(self) -> int: ...

    def advance(self, report: Callable[[int], None]) -> None:
        """Place the next value. `report` is told how many states there have been."""


class Cost(NamedTuple):
    """What a count to length n took."""

    n: int
    work: float
    seconds: float
    size: float


class Strides(Generic[_Term]):
    """Gives the terms after the `known` ones, to length n.

    `start` begins a count that is aimed at a length, and `capacity` gives the bytes that it may
    have. `growth` is the factor by which a length is expected to raise the costs.
    """

    def __init__(
        self,
        start: Callable[[int], AimedCount[_Term]],
        n: int,
        known: Sequence[_Term],
        capacity: Callable[[], float],
        budget: Budget,
        meter: Meter,
    ) -> None:
        self.terms, self.growth = list(known), 2.5
        self.keeper: Keeper | None = None
        self.resumed: AimedCount[_Term] | None = None
        self.costs: list[Cost] = []
        self._start, self._n, self._capacity = start, n, capacity
        self._budget, self._meter = budget, meter
        self._too_far: tuple[int, Exception] | None = None

    def term(self, length: int) -> _Term:
        """Return a term that is known, or the next one."""
        while length >= len(self.terms):
            if self._too_far and length >= self._too_far[0]:
                raise self._too_far[1]
            count, self.resumed = self.resumed, None
            n = count.n if count else self._target()
            try:
                self.count(count or self._start(n))
            except (Stopped, LimitReached) as stop:
                if getattr(stop, "limit", str(stop)) != "memory-limit":
                    raise
                # The frames of a traceback would keep the parts alive.
                self._too_far, stop.__context__ = (n, stop.with_traceback(None)), None
            del count
        return self.terms[length]

    def count(self, count: AimedCount[_Term]) -> None:
        """Finish a count, and compare its first terms with those that are known."""
        work, start, is_whole = self._meter.work, time.monotonic(), not count.placed

        def report(states: int) -> None:
            detail = f"n = {count.n}, value {count.placed + 1}, {states:,} states"
            left = self.outlook().seconds_left
            left = left and max(left - time.monotonic() + start, 0)
            self._budget.report(Progress("counting (transfer)", known, self._n, detail, left))

        known = len(self.terms) - 1
        while count.placed < count.n:
            count.advance(report)
            if count.placed == len(self.terms):
                self.terms.append(count.terms[-1])
            elif count.terms[-1] != self.terms[count.placed]:
                raise disagreement(count.placed, "transfer", "transfer by levels")
            if self.keeper and count.placed < count.n:
                self.keeper(self.terms, count)
        if is_whole:
            self.record(
                Cost(count.n, self._meter.work - work, time.monotonic() - start, count.peak)
            )

    def record(self, cost: Cost) -> None:
        """Take the cost of a count into the forecasts."""
        if self.costs and (last := self.costs[-1]).n < cost.n:
            self.growth = max(cost.size / last.size, 1) ** (1 / (cost.n - last.n))
        self.costs.append(cost)

    def forecast(self, n: int) -> Cost:
        """Return the expected cost of a count to length n."""
        if not self.costs:
            return Cost(n, 0, 0, 0)
        last = self.costs[-1]
        factor = self.growth ** (n - last.n)
        slower = factor * n / last.n
        return Cost(n, last.work * slower, last.seconds * slower, last.size * factor)

    def steps_ahead(self, length: int) -> int:
        """Return the steps of the latest count that were for the sake of terms past a length."""
        return int(max(self.costs[-1].work - self.forecast(length).work, 0)) if self.costs else 0

    def outlook(self) -> Outlook:
        """Return how far memory and time are expected to allow, once two counts have been seen."""
        if not self.costs[1:]:
            whole = self.forecast(self._n)
            is_short = 0 < whole.work <= _SHORT_WORK
            return Outlook(math.inf, math.inf, whole.seconds if is_short else None)
        by_memory = self._reach(lambda cost: cost.size <= self._capacity())
        by_time = self._reach(lambda cost: cost.seconds <= self._budget.seconds_left)
        last = int(min(by_memory + 1, by_time + 1, self._n))
        return Outlook(by_memory, by_time, self.forecast(last).seconds)

    def _reach(self, allows: Callable[[Cost], bool]) -> float:
        later = range(len(self.terms), self._n + 1)
        allowed = bisect_left(later, True, key=lambda n: not allows(self.forecast(n)))
        return math.inf if allowed == len(later) else later[allowed] - 1

    def _furthest(self) -> int:
        """Return the greatest length, up to n, that the limits are expected to allow."""
        work = self._meter.work_limit - self._meter.work
        reach = self._reach(
            lambda cost: (
                cost.size <= self._capacity()
                and _SAFETY * cost.seconds <= self._budget.seconds_left
                and _SAFETY * cost.work <= work
            )
        )
        return int(min(reach, self._too_far[0] - 1 if self._too_far else math.inf, self._n))

    def _target(self) -> int:
        """Return the length of the next count."""
        known, last = len(self.terms) - 1, self._furthest()
        if last <= known:
            return known + 1
        if last == self._n and self.costs and self.forecast(last).work <= _SHORT_WORK:
            return last
        stride = _STRIDE if last == self._n or not self.costs[1:] else _CAREFUL_STRIDE
        return known + 1 + (last - known - 1) % stride
