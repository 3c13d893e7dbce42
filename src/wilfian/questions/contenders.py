"""The ways of counting one class, as runs that can enter a race."""

from collections.abc import Callable, Iterable
from functools import cached_property, partial

from wilfian._native import Meter
from wilfian.engine.formula import Formula
from wilfian.engine.listing import ListingCounter
from wilfian.engine.runs import Counter, Run
from wilfian.engine.transfer import StateGrowth, transfer_images
from wilfian.engine.transfer.relay import Relay
from wilfian.permutations import AnyBasis, Basis, Symmetry
from wilfian.permutations.wilf_theorems import Equivalent, equivalents
from wilfian.questions.citing import MOST_EQUIVALENTS, monotone
from wilfian.questions.methods import effort, searches_for
from wilfian.support.errors import InputError, LimitReached, NotApplicable
from wilfian.support.limits import Budget

# Published theorems enter a count once it can spare this many steps for each trial. So a short
# count relies on none.
_EQUIVALENTS_WORK = 1_000_000


class Contenders:
    """Makes runs to length n, each of at most `work` steps if that is given."""

    def __init__(
        self, basis: AnyBasis, n: int, symmetries: bool, budget: Budget, work: int | None = None
    ) -> None:
        self.basis, self.n, self.symmetries, self.budget = basis, n, symmetries, budget
        self.keeper: Callable[..., None] | None = None
        """What saves the levels of a transfer count: a `Keeper` that first takes the symmetry."""
        self._work = work
        self._class = basis if isinstance(basis, Basis) else None
        """The class whose terms these are, if they are a class's. Only then do theorems apply."""
        self._searches = searches_for(basis)
        self._states: list[list[int]] = []
        self._equivalents_entered = False

    def again(self, n: int, work: int) -> "Contenders":
        """Return new contenders for the same count, in all symmetries, with other bounds."""
        return Contenders(self.basis, n, True, self.budget, work)

    def listing(self) -> Run:
        """Return a run of exhaustive generation."""

        def start(n: int, meter: Meter) -> Counter:
            if isinstance(self.basis, Basis):
                return ListingCounter(self.basis, n, meter)
            from wilfian.engine.census import CensusCounter
            from wilfian.refinement import Refinement

            return CensusCounter(self.basis, Refinement(), n, meter)

        return self._run("exhaustive", Symmetry.IDENTITY, start)

    def transfer(self, symmetry: Symmetry, *, resumable: bool = False) -> Run:
        """Return a run of transfer counting."""

        def start(n: int, meter: Meter) -> Relay:
            counter = Relay(self.basis.image(symmetry), n, self.budget, meter, resumable=resumable)
            counter.keeper = self.keeper and partial(self.keeper, symmetry)
            self._states.append(counter.states)
            return counter

        return self._run("transfer", symmetry, start, self._setup)

    def transfers(self, *, resumable: bool = False) -> list[Run]:
        """Return a run of transfer counting for each symmetry that is worth trying."""
        images = transfer_images(self.basis, self.symmetries)
        return [self.transfer(symmetry, resumable=resumable) for symmetry in images]

    def other_transfers(self, used: Symmetry) -> list[Run]:
        """Return runs for other images than one that was counted: its reverse only if need be."""
        image = self.basis.image(used)
        mirror = image.image(Symmetry.REVERSE)
        runs = [r for r in self.transfers() if self.basis.image(r.symmetry) not in (image, mirror)]
        if runs or mirror == image:
            return runs
        return [self.transfer(next(s for s in Symmetry if self.basis.image(s) == mirror))]

    def with_formulas(self, formulas: Iterable[Formula] = ()) -> list[Run]:
        """Return a run for each of the formulas, and those that need no formula."""
        return [*map(self._formula_run, formulas), *self.transfers(), self.listing()]

    def by_method(self, method: str) -> Run:
        """Return a run of the formula that one method finds, with all the work that it may need."""
        if method not in self._searches:
            Basis(self.basis)  # This refuses mesh patterns, and says why.
            raise InputError(f"the {method} method is not built for this count. Leave it out.")
        return self._formula_run(self._searches[method](self.budget, symmetries=self.symmetries))

    def search(self, work: int) -> list[Run]:
        """Let each method that is still undecided search for `work` steps, and return new runs."""
        runs = []
        for method, search in list(self._searches.items()):
            least, most = effort(method)
            if work < least:
                continue
            try:
                found = search(self.budget, symmetries=self.symmetries, work=min(work, most))
                runs.append(self._formula_run(found))
                undecided = found.may_improve
            except LimitReached as stop:
                undecided = stop.limit != "max-depth"
            except NotApplicable:
                undecided = False
            if work >= most or not undecided:
                del self._searches[method]
        return runs

    def search_theorems(self, work: int) -> list[Run]:
        """Return new runs that rely on published theorems: Gessel's, and the equivalences."""
        if work < _EQUIVALENTS_WORK:
            return []
        gessel, self._gessel_runs = self._gessel_runs, []
        # That recurrence is nearly sure to win, so the equivalent classes wait for the next call.
        return gessel or self._search_equivalents(work)

    def _search_equivalents(self, work: int) -> list[Run]:
        """Return new runs for classes that published theorems make Wilf-equivalent.

        They give the terms, but not the members. Their searches share the `work`.
        """
        runs = []
        for equivalent, contenders in self._equivalents:
            transfers = [] if self._equivalents_entered else contenders.transfers()
            for run in *contenders.search(work // len(self._equivalents)), *transfers:
                run.equivalent = equivalent
                runs.append(run)
        self._equivalents_entered = True
        return runs

    def search_widely(self, work: int) -> list[Run]:
        """Return new runs for this class, and those that rely on published theorems."""
        return [*self.search(work), *self.search_theorems(work)]

    def may_find(self) -> bool:
        """Tell whether more steps could still give a formula for this class."""
        return bool(self._searches)

    def theorems_may_find(self) -> bool:
        """Tell whether more steps could still give a formula that relies on a theorem."""
        return bool(self._gessel_runs) or any(other.may_find() for _, other in self._equivalents)

    @cached_property
    def _gessel_runs(self) -> list[Run]:
        """The count by Gessel's recurrence, if there is one and it has not yet entered."""
        found = None if self._class is None else monotone(self._class, self.symmetries)
        return list(found.runs(self.n, self.budget, self._work)) if found else []

    @cached_property
    def _equivalents(self) -> list[tuple[Equivalent, "Contenders"]]:
        if self._class is None or not self.symmetries:
            return []
        return [
            (found, Contenders(found.basis, self.n, True, self.budget, self._work))
            for found in equivalents(self._class)[:MOST_EQUIVALENTS]
        ]

    def state_growth(self) -> StateGrowth | None:
        """Return how the states grew in the transfer run that went furthest."""
        states = max(self._states, key=lambda counts: (len(counts), -counts[-1]), default=[])
        return StateGrowth(tuple(states)) if len(states) > 1 else None

    def _formula_run(self, formula: Formula) -> Run:
        return formula.run(self.n, self.budget, self._work)

    def _run(
        self,
        method: str,
        symmetry: Symmetry,
        start: Callable[[int, Meter], Counter],
        setup: int = 0,
    ) -> Run:
        def start_charged(n: int, meter: Meter) -> Counter:
            if not self._patterns_meter.memory:
                self._patterns_meter.hold(self.basis.footprint)
            return start(n, meter)

        run = Run(method, symmetry, self.n, start_charged, self.budget, self._work, setup)
        run.zero_is_final = self._class is not None
        return run

    @cached_property
    def _patterns_meter(self) -> Meter:
        """Is charged for the memory of the patterns, which all the runs share."""
        return self.budget.new_meter()

    @property
    def _setup(self) -> int:
        """The first moves of a transfer count compare every two patterns."""
        return 10 * sum(len(pattern) <= self.n for pattern in self.basis) ** 2
