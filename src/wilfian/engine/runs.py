"""One way of counting a class while it runs: its terms so far, and what they have cost."""

import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple, Protocol

from wilfian._native import Meter, Stopped
from wilfian.engine.forecast import Trend
from wilfian.permutations import Symmetry
from wilfian.support.errors import Disagreement
from wilfian.support.limits import Budget

if TYPE_CHECKING:
    from wilfian.permutations.wilf_theorems import Equivalent

# The work and memory that Python itself spends on each term, beside what the counter meters.
_STEPS_PER_LENGTH = 500
_BYTES_PER_LENGTH = 120


class Counter(Protocol):
    """A source of the terms of a class, one length at a time. Every method has one."""

    def next(self) -> int:
        """Return the term for the next length, from 1. After an error the counter is unusable."""


class Outlook(NamedTuple):
    """The lengths that the memory and the time are expected to allow, and the time to get there."""

    by_memory: float
    by_time: float
    seconds_left: float | None


class RecurrenceCounter:
    """Meters the `terms`, from length 0, that a linear recurrence of some order gives."""

    def __init__(self, terms: Iterator[int], order: int, meter: Meter) -> None:
        self._terms, self._order, self._meter = terms, order, meter
        next(terms)

    def next(self) -> int:
        term = next(self._terms)
        self._meter.spend(self._order * (20 + term.bit_length() // 60))
        return term


class Run:
    """A count to length n by one method, in one symmetry.

    `start` makes the counter when the first term is needed, and is expected to take `setup` steps.
    The run may take `work` steps in all, if that is given.
    """

    def __init__(
        self,
        method: str,
        symmetry: Symmetry,
        n: int,
        start: Callable[[int, Meter], Counter],
        budget: Budget,
        work: int | None = None,
        setup: int = 0,
    ) -> None:
        self.method, self.symmetry = method, symmetry
        self.equivalent: Equivalent | None = None
        """The class that it counts, if that only has the same terms as the one asked for."""
        self.zero_is_final = True
        """Whether no member is longer than a length that has none, as in a class."""
        self.first_term = 1
        """The term for length 0. It is 0 among a kind that the empty permutation is not of."""
        self.is_on_trial = False
        """Whether a rival may still win, so that the counter should do little work ahead."""
        self.counter: Counter | None = None
        self.meter = budget.new_meter(work)
        self.work = [setup]
        """The steps taken up to each length."""
        self.memory = [0]
        """The peak of memory up to each length."""
        self.seconds = 0.0
        self.work_limit = work
        self._n, self.start, self._budget = n, start, budget
        self._trend: Trend | None = None
        self._metered = 0

    @property
    def length(self) -> int:
        """The length of the last term that was found."""
        return len(self.work) - 1

    @property
    def trend(self) -> Trend:
        """How the work is expected to grow."""
        if self._trend is None:
            self._trend = Trend.fit(self.work)
        return self._trend

    def work_left(self, n: int) -> float:
        """Return the steps that are expected from here to length n."""
        return self.trend.at(n) - (self.work[-1] if self.length else 0)

    def outlook(self) -> Outlook:
        """Return the counter's own forecast if it has one, or else that of the trends."""
        if own := getattr(self.counter, "outlook", lambda: None)():
            return Outlook(*own)
        budget, n, pace = self._budget, self._n, self.seconds / max(self.meter.work, 1)
        by_memory = Trend.fit(self.memory).reach(budget.table_bytes, n)
        by_time = self.trend.reach(self.work[-1] + budget.seconds_left / max(pace, 1e-12), n)
        return Outlook(
            by_memory, by_time, pace * self.work_left(min(by_memory + 1, by_time + 1, n))
        )

    def begin(self) -> Counter:
        """Return the counter, making it if need be. That work is left out of the trend."""
        if self.counter is None:
            try:
                self.counter = self.start(self._n, self.meter)
            except (Stopped, MemoryError) as stop:
                raise self._budget.explain(stop, self.work_limit) from None
            self._metered = self.meter.work
        return self.counter

    def advance(self) -> int:
        """Return the next term, and charge its size to the memory limit: the caller keeps it."""
        counter, started = self.begin(), time.monotonic()
        if set_trial := getattr(counter, "set_trial", None):
            set_trial(self.is_on_trial)
        try:
            term = counter.next()
            self.meter.hold(term.__sizeof__() + _BYTES_PER_LENGTH)
        except (Stopped, MemoryError) as stop:
            raise self._budget.explain(stop, self.work_limit) from None
        # A counter that finds several terms at once has their work spread over them.
        metered = max(self.meter.work - getattr(counter, "steps_ahead", 0), self._metered)
        self.work.append(self.work[-1] + metered - self._metered + _STEPS_PER_LENGTH)
        self._metered = metered
        self.memory.append(self.meter.peak_memory)
        self.seconds += time.monotonic() - started
        self._trend = None
        return term

    def abandon(self) -> None:
        """Give back the counter's memory."""
        self.counter = None


def disagreement(n: int, one: str, other: str) -> Disagreement:
    """Return the error for two methods that differ at a length."""
    return Disagreement(
        f"two counts ({one} and {other}) disagree at n = {n}. Do not use these terms, and please "
        "report the command as a fault in wilfian."
    )
