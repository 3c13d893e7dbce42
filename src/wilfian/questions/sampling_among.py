"""A sampler for the members of some kinds (docs/sampling.md).

There are three ways. A *listing* keeps every such member. Kinds that are the avoidance of mesh
patterns have the *tables* of transfer. And *rejection* draws from the class until a member is of
the kinds. Only steps of work decide among them, so a seed gives the same members on every machine.
"""

import math
from dataclasses import replace
from functools import partial
from itertools import islice

from wilfian.engine.census import STEPS_PER_CALL, CensusRanking, census_of
from wilfian.engine.forecast import Trend
from wilfian.engine.listing import LONGEST
from wilfian.engine.ranking import Sampler
from wilfian.engine.restricting import STEPS_PER_ENTRY, RejectionSampler, SamplerAmong, narrowed
from wilfian.permutations import AnyBasis, Basis, Symmetry
from wilfian.permutations.generation import length_bound
from wilfian.questions.sampling import check_method, sampler, transfer_tables
from wilfian.refinement import KINDS, Names, Refinement
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget, Limits, Progress, check_length

# The steps that forecast a listing, and those that each way gets at first: about a second.
_FORECAST_WORK, _TRIAL_WORK = 10_000_000, 300_000_000
# A listing that is expected to take more steps, about a minute, is only made on request.
_LISTING_WORK = 20_000_000_000
_STEPS_PER_ENTRY_KEPT = 3
# Rejection is chosen at once if the draws of a trial hit the kinds so often.
_TRIAL_HITS, _FEWEST_DRAWS = 3, 100
# Where nothing else is in reach, one hit in this much work will do.
_LAST_WORK = 1_000_000_000


def sampler_among(
    basis: AnyBasis,
    n: int,
    among: Names,
    method: str = "auto",
    *,
    symmetries: bool = True,
    limits: Limits | None = None,
) -> Sampler:
    """Return a sampler of the members of length n that are of all the kinds, if any are given."""
    if not (refinement := Refinement.of(among=among)):
        return sampler(basis, n, method, symmetries=symmetries, limits=limits)
    budget = Budget(Budget(limits).limits.running())
    return _Ways(basis, check_length(n), refinement, symmetries, budget).by(check_method(method))


class _Ways:
    def __init__(
        self, basis: AnyBasis, n: int, refinement: Refinement, symmetries: bool, budget: Budget
    ) -> None:
        self._basis, self._n, self._refinement = basis, n, refinement
        self._symmetries, self._budget = symmetries, budget
        self._narrow, self._others = narrowed(basis, refinement)

    def by(self, method: str) -> Sampler:
        if method == "exhaustive" or not 0 < self._n <= length_bound(self._narrow):
            return self._listed()
        if method == "auto":
            return self._chosen()
        # Only transfer takes the mesh patterns of a kind.
        is_taken = method == "transfer" or isinstance(self._narrow, Basis)
        return self._insisting(self._of(self._narrow if is_taken else self._basis, method))

    def _chosen(self) -> Sampler:
        listing_work = self._listing_work()
        if listing_work <= _TRIAL_WORK:
            return self._listed()
        can_list = listing_work <= _LISTING_WORK
        # A source of members to reject must cost less than the listing that it would save, and is
        # hardly ever of use for involutions.
        most = int(listing_work) if can_list else None
        if KINDS["involutions"] in self._others:
            most = _TRIAL_WORK
        source = self._source(most)
        if source and (found := self._from(source, _TRIAL_HITS, _TRIAL_WORK)):
            return found
        if can_list:
            return self._listed()
        if not self._others:
            return self._insisting(self._of(self._narrow))
        if not source:
            raise self._out_of_reach("")
        return self._insisting(source)

    def _source(self, work: int | None) -> Sampler | None:
        """Return a sampler that has all the members of the kinds, and as few others as is cheap."""
        basis, narrow = self._basis, self._narrow
        if narrow != basis and not isinstance(narrow, Basis):
            try:
                return transfer_tables(narrow, self._n, self._symmetries, self._budget, _TRIAL_WORK)
            except LimitReached as stop:
                if stop.limit not in ("work-limit", ""):
                    raise
            narrow = basis
        try:
            return self._of(narrow, work=work)
        except LimitReached as stop:
            if stop.limit != "work-limit" or work is None:
                raise
        return None

    def _of(self, basis: AnyBasis, method: str = "auto", work: int | None = None) -> Sampler:
        limits = replace(self._budget.limits, work=work) if work else self._budget.limits
        return sampler(basis, self._n, method, symmetries=self._symmetries, limits=limits)

    def _from(self, source: Sampler, hits: int, work: int) -> Sampler | None:
        """Return a sampler that draws from a source, unless a trial of it has too few hits."""
        if not source.count or (source.basis == self._narrow and not self._others):
            return SamplerAmong(self._basis, self._refinement, source)
        found = RejectionSampler(self._basis, self._refinement, source)
        self._budget.report(Progress("seeking a member"))
        # The trial has a seed of its own, so it has no bearing on the samples.
        trial = found.hits(0, self._budget, self._draws(work))
        return found if len(list(islice(trial, hits))) == hits else None

    def _insisting(self, source: Sampler) -> Sampler:
        work = self._budget.work(_LAST_WORK)
        if found := self._from(source, 1, work):
            return found
        raise self._out_of_reach(
            f"none was among {self._draws(work):,} random draws, so they are rare in the "
            "class, or there are none. A greater --work-limit draws more. "
        )

    def _draws(self, work: int) -> int:
        return max(work // (STEPS_PER_ENTRY * self._n), _FEWEST_DRAWS)

    def _out_of_reach(self, reason: str) -> LimitReached:
        advice = (
            "The method exhaustive lists them all, however long that takes"
            if self._n <= LONGEST
            else f"Only up to length {LONGEST} can they all be listed"
        )
        title = self._refinement.title(self._basis)
        return LimitReached(
            f"the members of length {self._n:,} of {title} are out of reach"
            f"{': ' if reason else '. '}{reason}{advice}",
            "work-limit" if reason else "",
        )

    def _listed(self) -> Sampler:
        basis, n, refinement = self._basis, self._n, self._refinement
        is_empty = n > length_bound(self._narrow)
        build = None if is_empty else partial(CensusRanking, basis, refinement)
        source = Sampler(basis, n, "exhaustive", Symmetry.IDENTITY, build, self._budget)
        return SamplerAmong(basis, refinement, source)

    def _listing_work(self) -> float:
        """Forecast the steps of a listing from the first lengths, without any user's function."""
        if self._n > LONGEST:
            return math.inf
        each = _STEPS_PER_ENTRY_KEPT * self._n + STEPS_PER_CALL * self._refinement.has_functions
        work, members = [0], 0
        with self._budget.meter() as meter:
            census = census_of(self._basis, self._refinement, meter)
            while len(work) <= self._n and meter.work < _FORECAST_WORK:
                members += sum(census.take(len(work)).values())
                work.append(meter.work + each * members)
        return Trend.fit(work).at(self._n)
