"""Begin a transfer count by sweeps, and hand it over to levels where the states grow exponentially.

Sweeps give each term as soon as they can, and reuse the moves of every state. Levels must repeat
moves, but they merge more states, keep far less for each, and can use the disk. They
take only classical patterns.
"""

import gc
import math
from collections.abc import Sequence
from functools import partial

from wilfian._native import Level, Meter, Stopped
from wilfian.engine.race import SETTLED_WORK
from wilfian.engine.runs import Outlook
from wilfian.engine.transfer.counter import TransferCounter
from wilfian.engine.transfer.levels import LevelCount, Workshop
from wilfian.engine.transfer.local import LocalWorkshop
from wilfian.engine.transfer.strides import Keeper, Strides
from wilfian.permutations import AnyBasis, Basis
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget

# Levels are tried where a length raises the work by _FAST, and given up if that falls to _SLOW.
_FAST, _SLOW = 1.6, 1.35
# A trial repeats the work so far. It is made if this many times that work is still to come.
_WORTH_A_TRIAL = 16
# Levels may take this many times the steps of sweeps in a trial, as they gain with the length.
_TRIAL_ALLOWANCE = 1.2
# If they fail, they are tried again after this many times the work.
_NEXT_TRIAL = 16


class Relay(TransferCounter):
    """`strides` is None while the terms come from sweeps. A `keeper` may save each level."""

    def __init__(
        self, basis: AnyBasis, n: int, budget: Budget, meter: Meter, *, resumable: bool = False
    ) -> None:
        super().__init__(basis, n, meter, resumable=resumable)
        self.terms = [1]
        self.keeper: Keeper | None = None
        self.strides: Strides[int] | None = None
        self.steps_ahead = 0
        """Those that have been spent for the sake of later terms."""
        self._budget, self._next_trial = budget, SETTLED_WORK
        self._has_tried, self._is_class = False, isinstance(basis, Basis)
        self.classical = [pattern for pattern in basis.classical if len(pattern) <= n]

    def next(self) -> int:
        length = len(self.terms)
        if self.strides and length == len(self.strides.terms) and self._has_slowed(self.strides):
            self._hand_back(length)
        elif not self.strides and self._is_trial_due():
            self._try_levels()
        if not self.strides:
            try:
                self.terms.append(super().next())
                return self.terms[-1]
            except Stopped as stop:
                if str(stop) != "memory-limit" or self._growth < _SLOW or length > Level.LONGEST:
                    raise
            self.hand_over(self.terms)
        assert self.strides
        self.terms.append(self.strides.term(length))
        self.steps_ahead = self.strides.steps_ahead(length)
        return self.terms[-1]

    def hand_over(self, known: Sequence[int], shop: Workshop | None = None) -> Strides[int]:
        """Free the sweeps' tables, and take every term after the `known` ones from levels."""
        assert self._is_class
        self.engine, shop = None, shop or LocalWorkshop(self._budget, self._meter)
        if self._meter.pool_memory > self._meter.memory_limit / 20:
            # A search that has failed may still hold memory, in a cycle of references.
            gc.collect()
        self.strides = self._strides(min(self._n, Level.LONGEST), known, shop, self._meter)
        self.strides.keeper, self.strides.growth = self.keeper, self._growth or self.strides.growth
        return self.strides

    def outlook(self) -> Outlook | None:
        """Return how far the count is expected to get, or None if its trend will tell."""
        if self.strides:
            return self.strides.outlook()
        is_open = self._growth >= _FAST and not self._has_tried
        return Outlook(math.inf, math.inf, None) if is_open else None

    @property
    def _growth(self) -> float:
        """The factor by which the last lengths raised the states, or 0 if levels cannot help."""
        if not self._is_class or self.patterns == [(1,)] or len(self.states) < 6:
            return 0
        return math.sqrt(self.states[-1] / max(self.states[-3], 1))

    def _is_trial_due(self) -> bool:
        left = min(self._n, Level.LONGEST) - len(self.terms) + 1
        if self._meter.work <= self._next_trial or self._growth < _FAST or left < 1:
            return False
        allowed = self._meter.work_limit / self._meter.work
        return bool(min(self._growth**left, allowed) >= _WORTH_A_TRIAL)

    def _try_levels(self) -> None:
        """Count to the present length again by levels, and hand over if that is no slower."""
        work, self._has_tried = self._meter.work, True
        self._next_trial = _NEXT_TRIAL * work
        meter = self._budget.new_meter(int(_TRIAL_ALLOWANCE * work))
        shop, n = LocalWorkshop(self._budget, meter), len(self.terms) - 1
        trial = self._strides(n, self.terms, shop, meter)
        try:
            trial.count(LevelCount(self.classical, n, shop, meter))
        except (Stopped, LimitReached):
            self._budget.check()
            return
        finally:
            self._meter.spend(meter.work)
        self.hand_over(self.terms).record(trial.costs[0])

    def _strides(self, n: int, known: Sequence[int], shop: Workshop, meter: Meter) -> Strides[int]:
        start = partial(LevelCount, self.classical, shop=shop, meter=meter)
        return Strides(start, n, known, lambda: shop.capacity, self._budget, meter)

    def _has_slowed(self, strides: Strides[int]) -> bool:
        has_room = self._meter.peak_memory < self._meter.memory_limit / 8
        return len(self.terms) > Level.LONGEST or (strides.growth < _SLOW and has_room)

    def _hand_back(self, length: int) -> None:
        self.strides, self.steps_ahead, self._next_trial = None, 0, 2**63
        self.engine, self._costs, self._is_spent = self._restart(length), [], False
        self.states += [self.engine.states] * (length - len(self.states))
