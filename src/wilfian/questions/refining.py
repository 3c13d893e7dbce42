"""The ways of counting by statistics, or among kinds, as runs that can enter a race."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain

from wilfian._native import Meter
from wilfian.engine.census import CensusCounter, TallyCounter
from wilfian.engine.formula import Formula
from wilfian.engine.runs import Counter, Run
from wilfian.engine.statistics import DistributionCounter, Reading
from wilfian.permutations import AnyBasis, Basis, Symmetry, members
from wilfian.questions.contenders import Contenders
from wilfian.questions.methods import searches_for
from wilfian.refinement import KINDS, Refinement
from wilfian.substitution.simples import grow_simples
from wilfian.support.limits import Budget

_STEPS_PER_PAIR = 1000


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
        # A formula carries only what mesh patterns define, so inversions need no search.
        is_carried = all(r.patterns is not None for r in refinement.statistics + refinement.kinds)
        self._searches = searches_for(basis, refinement) if is_carried else {}
        self._readings = {s: found for s in Symmetry if (found := Reading.of(refinement, s))}

    def again(self, n: int, work: int) -> "RefinedContenders":
        return RefinedContenders(self.basis, self.refinement, n, True, self.budget, work)

    def listing(self) -> Run:
        start = partial(CensusCounter, self.basis, self.refinement)
        return self._run("exhaustive", Symmetry.IDENTITY, start)

    def transfer(self, symmetry: Symmetry, *, resumable: bool = False) -> Run:
        start = partial(DistributionCounter, self.basis, self.refinement, symmetry)
        # The first few lengths compare every two of a kind's mesh patterns, in many forms.
        setup = self._setup + _STEPS_PER_PAIR * len(self._readings[symmetry].avoided) ** 2
        return self._run("transfer", symmetry, start, setup)

    def transfers(self, *, resumable: bool = False) -> list[Run]:
        """Return a run for each image that can be read, but not for its reverse as well."""
        kept: dict[object, Symmetry] = {}
        # A kind costs less to read than its patterns cost to avoid.
        for symmetry, reading in sorted(self._readings.items(), key=lambda r: len(r[1].avoided)):
            if self.symmetries or symmetry is Symmetry.IDENTITY:
                image = self.basis.image(symmetry)
                mirrors = frozenset([image, image.image(Symmetry.REVERSE)])
                # Statistics of the inverse need more memory, so they cost more in the same image.
                inverses = sum(name.startswith("inverse-") for name in reading.statistics)
                kept.setdefault((mirrors, inverses), symmetry)
        return list(map(self.transfer, kept.values()))

    def other_transfers(self, used: Symmetry) -> list[Run]:
        return [self.transfer(symmetry) for symmetry in self._readings if symmetry is not used]

    def with_formulas(self, formulas: Iterable[Formula] = ()) -> list[Run]:
        runs = super().with_formulas(formulas)
        if KINDS["simples"] in self.refinement.kinds and isinstance(self.basis, Basis):
            runs.insert(0, self._run("extension", Symmetry.IDENTITY, self._simples))
        return runs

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
