"""Count by the occurrences of classical patterns, with merged states (docs/occurrences.md)."""

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from wilfian._native import Meter, OccurrenceCount
from wilfian.engine.forecast import Trend
from wilfian.engine.rows import Copy, counts_from_json, counts_json
from wilfian.engine.runs import Outlook
from wilfian.engine.statistics import GREATEST_READ, Reading, RowCounter
from wilfian.engine.transfer.strides import Cost, Strides
from wilfian.permutations import AnyBasis, Perm, Symmetry
from wilfian.refinement import Refinement, Values
from wilfian.refinement.occurrences import Containing, Occurrences
from wilfian.support.limits import Budget

MOST_OCCURRENCES = OccurrenceCount.HUGE - 1
MOST_BUDGETS = 4096
"""The most combinations of what the quotas may still allow: 2 by 3 for exactly one and two."""
# Each count is aimed to cost so many times the one before. It is little while a race may still
# prefer a rival, and less than the most where a limit is expected to end the work.
_ON_TRIAL, _NEAR_LIMIT, _SETTLED = 2, 6, 30
# The costs of counts that take fewer steps than this say little of the trend.
_TELLING_WORK = 3_000_000

_Counts = dict[Values, int]


class Quotas(NamedTuple):
    """What the engine must do, in an image of the class, to count a refinement to length n.

    A *quota* is some patterns with the most occurrences that they may have. There is one for each
    statistic `occurrences(...)`, and then one for each kind `exactly(...)`. The other statistics
    and kinds have a `reading`, as in a transfer count with no quota.
    """

    basis: list[Perm]
    quotas: list[tuple[list[Perm], int]]
    reading: Reading

    @classmethod
    def of(
        cls, basis: AnyBasis, refinement: Refinement, symmetry: Symmetry, n: int
    ) -> "Quotas | None":
        """Return None if the refinement has no quota, or if the engine cannot count it."""
        statistics, kinds = refinement.statistics, refinement.kinds
        counted = [s for s in statistics if isinstance(s, Occurrences)]
        exact = [k for k in kinds if isinstance(k, Containing) and k.number]
        if refinement.has_functions or not (counted or exact):
            return None
        by = [statistic.name for statistic in statistics if statistic not in counted]
        rest = Refinement.of(by, [kind.name for kind in kinds if kind not in exact])
        reading = Reading.of(rest, symmetry)
        if reading is None or reading.needs_positions:
            return None
        avoided = _plain([*basis.image(symmetry), *reading.avoided], n)
        bounds = [(s, refinement.max_value) for s in counted] + [
            (k.counted, k.number) for k in exact
        ]
        quotas = []
        for statistic, most in bounds:
            if (patterns := _plain(statistic.image(symmetry).patterns or (), n)) is None:
                return None
            possible = sum(math.comb(n, len(pattern)) for pattern in patterns)
            # One more than is possible is as far out of reach as any greater number.
            quotas.append((patterns, possible + 1 if most is None else min(most, possible + 1)))
        is_small = (
            len(quotas) <= OccurrenceCount.MOST_QUOTAS
            and all(most <= MOST_OCCURRENCES for _, most in quotas)
            and math.prod(most + 1 for _, most in quotas) <= MOST_BUDGETS
        )
        return cls(avoided, quotas, reading) if is_small and avoided is not None else None


def _plain(patterns: Sequence[Any], n: int) -> list[Perm] | None:
    """Return those of the patterns that fit in length n, if the engine takes them all."""
    short = [pattern for pattern in dict.fromkeys(patterns) if len(pattern) <= n]
    longest = OccurrenceCount.LONGEST_PATTERN
    return short if all(isinstance(p, Perm) and 2 <= len(p) <= longest for p in short) else None


class OccurrenceCounter(RowCounter):
    """Counts a refinement that has `Quotas`. `keep` is called after each level of states."""

    def __init__(
        self,
        quotas: Quotas,
        refinement: Refinement,
        n: int,
        budget: Budget,
        meter: Meter,
        width: int | None = None,
    ) -> None:
        super().__init__(refinement, meter)
        names, kinds, *_ = quotas.reading
        most, width = self._bound(GREATEST_READ), width or OccurrenceCount.widths()[-1]
        engine = OccurrenceCount(quotas.basis, quotas.quotas, names, kinds, most, width, meter)
        self._start = partial(_Aimed, engine, refinement)
        self._strides = _Strides(self._start, n, [{}], lambda: budget.table_bytes, budget, meter)
        self._strides.keeper = self._after_level
        self._engine, self._quotas, self._n = engine, quotas, n
        self._aimed: _Aimed | None = None
        self.keep: Callable[[], None] = lambda: None
        self.steps_ahead = 0
        """Those that have been spent for the sake of later terms."""

    def _counts(self, n: int) -> Mapping[Values, int]:
        counts = self._strides.term(n)
        self.steps_ahead = self._strides.steps_ahead(n)
        return counts

    def set_trial(self, is_on_trial: bool) -> None:
        """Take short strides for as long as a race may prefer a rival."""
        self._strides.is_on_trial = is_on_trial

    def outlook(self) -> Outlook:
        """Return how far the count is expected to get."""
        return self._strides.outlook()

    def _after_level(self, _: object, aimed: "_Aimed") -> None:
        self._aimed = aimed
        try:
            self.keep()
        finally:
            self._aimed = None

    def outline(self) -> dict[str, Any]:
        aimed, strides = self._aimed, self._strides
        return {
            "quotas": self._described(),
            "counts": list(map(counts_json, strides.terms)),
            "costs": strides.costs,
            "level": aimed and {"n": aimed.n, "placed": aimed.placed},
        }

    def write(self, copy: Copy) -> None:
        if self._aimed:
            self._engine.pass_through(copy)

    def can_resume(self, outline: dict[str, Any]) -> bool:
        level = outline["level"]
        return not level or (outline["quotas"] == self._described() and level["n"] <= self._n)

    def resume(self, outline: dict[str, Any], copy: Copy) -> int:
        strides = self._strides
        strides.terms = list(map(counts_from_json, outline["counts"]))
        strides.costs = [Cost(*cost) for cost in outline["costs"]]
        if level := outline["level"]:
            strides.resumed = self._start(level["n"], strides.terms[: level["placed"] + 1], copy)
        return 0

    def _described(self) -> list[list[int]]:
        """Return what the layout of the states depends on. A greater n may add to it."""
        basis, quotas, _ = self._quotas
        return [[len(basis), 0], *([len(patterns), most] for patterns, most in quotas)]


class _Aimed:
    """A count that is aimed at the length n. It may `copy` in a level that gave some `terms`."""

    def __init__(
        self,
        engine: OccurrenceCount,
        refinement: Refinement,
        n: int,
        terms: Sequence[_Counts] = ({},),
        copy: Copy | None = None,
    ) -> None:
        self.n, self.terms, self.peak = n, list(terms), 0
        self._engine, self._states = engine, 0
        self._is_counted = [isinstance(s, Occurrences) for s in refinement.statistics]
        self._wanted = [
            k.number for k in refinement.kinds if isinstance(k, Containing) and k.number
        ]
        if copy:
            engine.pass_through(copy)
        else:
            engine.aim_at(n)

    @property
    def placed(self) -> int:
        return len(self.terms) - 1

    def advance(self, report: Callable[[int], None]) -> None:
        self._states += self._engine.states
        report(self._states)
        counts: _Counts = {}
        for occurrences, others, count in self._engine.advance():
            if occurrences[sum(self._is_counted) :] == self._wanted:
                sources = iter(others), iter(occurrences)
                values = tuple(next(sources[is_counted]) for is_counted in self._is_counted)
                counts[values] = counts.get(values, 0) + count
        self.terms.append(counts)
        self.peak = self._engine.peak


class _Strides(Strides[_Counts]):
    """Aims by cost and not by length, since the states of many patterns grow only polynomially."""

    is_on_trial = False

    def forecast(self, n: int) -> Cost:
        costs = self.costs
        if len(costs) < 3:
            return super().forecast(n)
        # Costs at neighbouring lengths would tell more of their parity than of the trend.
        chosen = [costs[-1]]
        for cost in reversed(costs):
            if len(chosen) < 3 and cost.n <= chosen[0].n - max(costs[-1].n // 8, 1):
                chosen.insert(0, cost)
        chosen = chosen if len(chosen) == 3 else costs[-3:]
        work = Trend.through({cost.n: cost.work for cost in chosen}).at(n)
        size = Trend.through({cost.n: cost.size for cost in chosen}).at(n)
        return Cost(n, work, costs[-1].seconds * work / max(costs[-1].work, 1), size)

    def _target(self) -> int:
        """Step back from the furthest length by equal factors of cost, to one that is near."""
        first, aim = len(self.terms), self._furthest()
        if len(self.costs) < 3 or aim <= first:
            return first
        done = self.costs[-1].work
        if self.is_on_trial or done < _TELLING_WORK:
            return self._within(_ON_TRIAL * done, first, min(aim, first + first // 4))
        factor = _SETTLED if aim == self._n else _NEAR_LIMIT
        while aim > first and (work := self.forecast(aim).work) > 2 * factor * done:
            aim = self._within(work / factor, first, aim - 1)
        return aim

    def _within(self, work: float, first: int, last: int) -> int:
        """Return the greatest length up to `last` that should take at most `work`, or `first`."""
        return first + bisect_left(
            range(first + 1, last + 1), True, key=lambda n: self.forecast(n).work > work
        )
