"""The ways of counting by statistics, or among kinds, as runs that can enter a race."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain

from wilfian._native import Meter
from wilfian.engine.census import CensusCounter, TallyCounter
from wilfian.engine.derived import ChoosingCounter, DifferenceCounter, Summand, summands, widened
from wilfian.engine.formula import Formula
from wilfian.engine.occurrences import OccurrenceCounter, Quotas
from wilfian.engine.runs import Counter, Run
from wilfian.engine.statistics import DistributionCounter, Reading
from wilfian.engine.transfer.relay import Relay
from wilfian.permutations import AnyBasis, Basis, Symmetry, members
from wilfian.permutations.mesh import Pattern
from wilfian.questions.contenders import Contenders
from wilfian.questions.methods import searches_for
from wilfian.refinement import KINDS, Refinement
from wilfian.refinement.occurrences import Containing, Occurrences
from wilfian.specifications import Specification
from wilfian.substitution.simples import grow_simples
from wilfian.support.limits import Budget

_STEPS_PER_PAIR = 1000

_PatternSets = tuple[frozenset[Pattern], ...]
_Plan = list[Reading | Quotas]
"""How transfer counts each summand of a refinement, in one image."""


class RefinedContenders(Contenders):
    """A symmetry carries a refinement, and so do some formulas. No Wilf-equivalence does."""

    def __init__(
        self,
        basis: AnyBasis,
        refinement: Refinement,
        n: int,
        symmetries: bool,
        budget: Budget,
        work: int | None = None,
    ) -> None:
        super().__init__(basis, n, symmetries, budget, work)
        self.refinement = refinement
        self._class = None
        self._searches = _searches(basis, refinement)
        self._summands = summands(basis, refinement)
        self._plans = {s: plan for s in Symmetry if (plan := self._plan(s))}

    def again(self, n: int, work: int) -> "RefinedContenders":
        return RefinedContenders(self.basis, self.refinement, n, True, self.budget, work)

    def listing(self) -> Run:
        start = partial(CensusCounter, self.basis, self.refinement)
        return self._run("exhaustive", Symmetry.IDENTITY, start)

    def transfer(self, symmetry: Symmetry, *, resumable: bool = False) -> Run:
        plan = self._plans[symmetry]

        def start(n: int, meter: Meter) -> Counter:
            parts = [
                (summand.sign, self._counter(summand, how, symmetry, resumable, n, meter))
                for summand, how in zip(self._summands, plan, strict=True)
            ]
            return DifferenceCounter(parts, self.refinement, meter) if parts[1:] else parts[0][1]

        # The first few lengths compare every two of a kind's mesh patterns, in many forms.
        setup = self._setup + _STEPS_PER_PAIR * len(_reading(plan).avoided) ** 2
        return self._run("transfer", symmetry, start, setup)

    def transfers(self, *, resumable: bool = False) -> list[Run]:
        """Return a run for each image that can be read, but not for its reverse as well."""
        kept: dict[object, Symmetry] = {}
        # A kind costs less to read than its patterns cost to avoid.
        for symmetry in sorted(self._plans, key=lambda s: len(_reading(self._plans[s]).avoided)):
            if self.symmetries or symmetry is Symmetry.IDENTITY:
                image = self._patterns(symmetry)
                # Statistics of the inverse need more memory, so they cost more in the same image.
                names = _reading(self._plans[symmetry]).statistics
                inverses = sum(name.startswith("inverse-") for name in names)
                kept.setdefault((frozenset([image, _mirrored(image)]), inverses), symmetry)
        return [self.transfer(symmetry, resumable=resumable) for symmetry in kept.values()]

    def other_transfers(self, used: Symmetry) -> list[Run]:
        """Return runs in which the engine has other work than in the image `used`.

        The mirror of that image has mirrored states, and is taken only if need be.
        """
        work = {s: (self._patterns(s), _reading(plan)) for s, plan in self._plans.items()}
        others = [symmetry for symmetry in work if work[symmetry] != work[used]]
        apart = [s for s in others if self._patterns(s) != _mirrored(self._patterns(used))]
        return list(map(self.transfer, apart or others))

    def with_formulas(self, formulas: Iterable[Formula] = ()) -> list[Run]:
        runs = super().with_formulas(formulas)
        if KINDS["simples"] in self.refinement.kinds and isinstance(self.basis, Basis):
            runs.insert(0, self._run("extension", Symmetry.IDENTITY, self._simples))
        return runs

    def _plan(self, symmetry: Symmetry) -> _Plan | None:
        """Return None if transfer cannot count some summand in this image."""
        plan = [
            Reading.of(refinement, symmetry) or Quotas.of(basis, refinement, symmetry, self.n)
            for _, basis, refinement in self._summands
        ]
        return list(filter(None, plan)) if all(plan) else None

    def _patterns(self, symmetry: Symmetry) -> _PatternSets:
        """Return the images of the basis, and of each set of patterns whose occurrences count."""
        records = *self.refinement.statistics, *self.refinement.kinds
        counted = (r.counted if isinstance(r, Containing) else r for r in records)
        own = [r.image(symmetry).patterns or () for r in counted if isinstance(r, Occurrences)]
        return tuple(map(frozenset, [self.basis.image(symmetry), *own]))

    def _counter(
        self,
        summand: Summand,
        how: Reading | Quotas,
        symmetry: Symmetry,
        resumable: bool,
        n: int,
        meter: Meter,
    ) -> Counter:
        _, basis, refinement = summand
        if isinstance(how, Quotas):
            return OccurrenceCounter(how, refinement, n, self.budget, meter)
        if refinement or resumable:
            return DistributionCounter(basis, refinement, symmetry, n, meter, resumable=resumable)
        return Relay(basis.image(symmetry), n, self.budget, meter)

    def _formula_run(self, formula: Formula) -> Run:
        if formula.refinement != widened(self.refinement):
            return super()._formula_run(formula)
        start = partial(ChoosingCounter, formula.counter, self.refinement)
        return self._run(formula.method, formula.symmetry, start)

    def _run(
        self,
        method: str,
        symmetry: Symmetry,
        start: Callable[[int, Meter], Counter],
        setup: int = 0,
    ) -> Run:
        run = super()._run(method, symmetry, start, setup)
        run.first_term = self.refinement.first_term()
        return run

    def _simples(self, n: int, meter: Meter) -> TallyCounter:
        basis = self.basis.classical
        short = members(basis, 1), members(basis, 2), ()
        levels = chain(short, grow_simples(basis, self.budget, meter))
        return TallyCounter(levels, "simples", self.refinement, meter)


def _mirrored(sets: _PatternSets) -> _PatternSets:
    return tuple(frozenset(pattern.reverse() for pattern in patterns) for patterns in sets)


def _reading(plan: _Plan) -> Reading:
    """Return what is read of the statistics and kinds, which is the same in every summand."""
    return plan[0].reading if isinstance(plan[0], Quotas) else plan[0]


def _searches(basis: AnyBasis, refinement: Refinement) -> dict[str, Callable[..., Formula]]:
    """A specification carries the kinds that count occurrences as statistics."""
    name, carried = Specification.method, widened(refinement) or refinement
    return searches_for(basis, refinement) | {name: searches_for(basis, carried)[name]}
