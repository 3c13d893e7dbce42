"""Choose among ways of counting by trying them side by side.

The run that is expected to finish first leads. Each slower run goes on too, in case it overtakes
the leader: it may spend as much as the leader has, up to a small share of what the whole count is
expected to take. Only steps of work are compared, never seconds, so the choice is the same on every
machine.
"""

import math
from collections.abc import Callable, Iterable, Iterator

from wilfian.engine.runs import Run
from wilfian.engine.runs import disagreement as disagreement
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget, Progress, format_size

# A slower run may spend this share of the leader's expected work, and at most _LONGEST_TRIAL steps.
_TRIAL_SHARE = 0.04
_LONGEST_TRIAL = 20_000_000
# Once the leader has taken more steps than this, rivals that have used their share are dropped.
SETTLED_WORK = 4 * _LONGEST_TRIAL
# A search for a formula gets the same share. The first waits until that is this many steps.
_FIRST_SEARCH = 200_000
# If the last run can go no further, whatever the limits, the searches get this many steps.
_LAST_SEARCH = 600_000_000
# Past this length the rivals and the searches are dropped, even if the leader has taken few steps.
_SETTLED_LENGTH = 400
# Forecasts of time and memory are trusted only for a run that has taken this many steps.
_RELIABLE_WORK = 30_000_000
_MOST_SLOWDOWN = 30
"""When the leader runs out of memory, a rival goes on if it needs at most this many times the
leader's work for the next term. So a slow but lean method may still gain a term, while a count
that has taken seconds ends in minutes. At a limit of work the factor is 1.
"""


class Race:
    """An iterable of the terms for the lengths 0 to n. `leader` is the run that gave the latest.

    `search` looks for formulas: it is called now and then with a number of steps that it may spend,
    and returns a run for each formula that it finds. `may_find` tells whether a later call could
    still find one. A run that is already under way must come with the `terms` that it has given.
    """

    def __init__(
        self,
        runs: Iterable[Run],
        n: int,
        budget: Budget,
        search: Callable[[int], list[Run]] | None = None,
        terms: Iterable[int] = (1,),
        may_find: Callable[[], bool] = lambda: True,
    ) -> None:
        self._runs, self._n, self._budget, self._search = list(runs), n, budget, search
        self._terms, self._may_find = [self._runs[0].first_term, *list(terms)[1:]], may_find
        self._next_search = _FIRST_SEARCH
        self._warned = False
        self.leader = self._runs[0]

    def __iter__(self) -> Iterator[int]:
        terms = self._terms
        try:
            yield from terms[: self._n + 1]
            while len(terms) <= self._n and (terms[-1] or not self.leader.zero_is_final):
                run = self._choose()
                try:
                    term = run.advance()
                except LimitReached as stop:
                    self._retire(run, stop)
                    continue
                if run.length == len(terms):
                    self.leader = run
                    terms.append(term)
                    yield term
                elif term != terms[run.length]:
                    raise disagreement(run.length, run.method, self.leader.method)
            yield from [0] * (self._n + 1 - len(terms))
        finally:
            for run in self._runs:
                run.abandon()

    def _choose(self) -> Run:
        """Return the run that computes a term next: the best, or a slower one that is on trial."""
        runs, is_open = self._runs, False
        horizon = min(self._n, 3 * len(self._terms))
        best = chosen = min(runs, key=lambda run: run.work_left(horizon)) if runs[1:] else runs[0]
        if runs[1:] or self._search:
            final_share = _TRIAL_SHARE * best.trend.at(self._n)
            share = min(best.work[-1], final_share)
            if self._search and share >= self._next_search:
                self._next_search = 6 * int(share)
                runs += self._search(int(share))
            allowance = min(share, _LONGEST_TRIAL)
            laggard = min(runs, key=lambda run: run.trend.at(run.length + 1))
            # The runs share one memory limit, so a trial must not crowd the winner out.
            if sum(run.meter.memory for run in runs) > self._budget.table_bytes / 2:
                self._drop_rivals(best)
            elif laggard.trend.at(laggard.length + 1) <= allowance:
                chosen = laggard
            elif best.work[-1] > SETTLED_WORK or best.length > _SETTLED_LENGTH:
                if best.length > _SETTLED_LENGTH:
                    self._search = None
                self._drop_rivals(best)
            costs = (run.trend.at(run.length + 1) for run in self._runs if run is not best)
            is_open = min(costs, default=math.inf) <= min(final_share, _LONGEST_TRIAL)
        chosen.is_on_trial = is_open or chosen is not best
        self._report(best)
        return chosen

    def _drop_rivals(self, winner: Run) -> None:
        """End the trial, unless exhaustive generation won: that soon fills the memory."""
        if winner.method != "exhaustive":
            for run in self._runs:
                if run is not winner:
                    run.abandon()
            self._runs = [winner]

    def _retire(self, run: Run, stop: LimitReached) -> None:
        """Drop a run that met a limit, and end the race unless a rival may get further."""
        self._runs.remove(run)
        run.abandon()
        if self._search and not (self._runs or stop.limit):
            self._runs = self._search(_LAST_SEARCH)
        length = len(self._terms)
        was_ahead = run.length + 1 == length and stop.limit in ("work-limit", "memory-limit")
        fair = (
            _RELIABLE_WORK + (1 if stop.limit == "work-limit" else _MOST_SLOWDOWN) * run.meter.work
        )
        hopeful = [other for other in self._runs if not was_ahead or other.work_left(length) < fair]
        if stop.limit == "time-limit" or not hopeful:
            raise stop

    def _is_last(self, best: Run) -> bool:
        """Tell whether no quicker way is open: every search is over, and no rival is on trial."""
        if self._search and self._may_find():
            return False
        return all(
            best.work[-1] > SETTLED_WORK and run.trend.at(run.length + 1) > _LONGEST_TRIAL
            for run in self._runs
            if run is not best
        )

    def _report(self, run: Run) -> None:
        """Show the best run's progress, and say once if n looks out of its reach."""
        budget, n, seconds_left = self._budget, self._n, None
        if run.meter.work > _RELIABLE_WORK:
            by_memory, by_time, seconds_left = run.outlook()
            reach = min(by_memory, by_time)
            if reach < 0.95 * n - 1 and not (self._warned or run.work_limit) and self._is_last(run):
                self._warned = True
                size = format_size(budget.memory)
                limit = f"memory limit of {size}" if reach == by_memory else "time limit"
                budget.note(
                    f"n = {n} looks out of reach: the {limit} allows about n = {reach}. "
                    "Counting as far as it goes."
                )
        states = getattr(run.counter, "states", ())[run.length :]
        detail = f"n = {run.length + 1}" + (f", {states[-1]:,} states" if states else "")
        budget.report(Progress(f"counting ({run.method})", run.length, n, detail, seconds_left))
