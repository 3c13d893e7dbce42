"""What `solve` learns about a class."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from wilfian.algebra import AlgebraicSystem, GeneratingFunction, GrowthRate, RefinedFunction
from wilfian.algebra.moments import AsymptoticMean
from wilfian.engine.formula import Formula
from wilfian.engine.transfer import StateGrowth
from wilfian.insertion.bounds import SlotBound
from wilfian.permutations import AnyBasis, Basis, Symmetry
from wilfian.permutations.wilf_theorems import Equivalent, Theorem
from wilfian.questions.citing import CitedSeries, theorems_of_count
from wilfian.questions.guessing import Guess
from wilfian.questions.methods import SEARCHES
from wilfian.refinement import Refinement, Row
from wilfian.support.display import Displayed
from wilfian.support.errors import Unfinished


class Status(StrEnum):
    """What is known of a method for a class. Only a proof makes it impossible."""

    FOUND = "found"
    IMPOSSIBLE = "impossible"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Attempt:
    """What one method gave: a formula, or the reason that it gave none."""

    status: Status
    reason: str
    formula: Formula | None = None


@dataclass(repr=False)
class Solution(Displayed):
    """All that was learned about a class.

    `method` and `symmetry` say how the terms were counted. `stopped` is None unless a limit or
    Ctrl-C ended the work. Without a formula, `state_growth` says how transfer counting fared.

    With a `refinement`, all of it is about that count and not about the class. The rows of a count
    by statistics are in `distribution` or `joint`, as in a `Count`, and the terms are their sums.
    Its generating function is a `RefinedFunction`, and it has no growth rate.
    """

    basis: AnyBasis
    terms: list[int] = field(default_factory=list)
    method: str = ""
    symmetry: Symmetry = Symmetry.IDENTITY
    attempts: dict[str, Attempt] = field(default_factory=dict)
    stopped: Unfinished | None = None
    state_growth: StateGrowth | None = None
    generating_function: GeneratingFunction | RefinedFunction | None = None
    """Proved by a formula or `cited` theorems, or else conjectured. Its `standing` says which."""
    growth_rate: GrowthRate | None = None
    growth_lower_bound: SlotBound | None = None
    """A proved bound, where the growth rate is not proved."""
    series_note: str = ""
    """Why there is no proved generating function, although a formula determines one."""
    guess: Guess | None = None
    """A fit where no generating function is proved. It may have more terms, if they were cheap."""
    equivalent_to: Equivalent | None = None
    """Another class that published theorems make Wilf-equivalent."""
    counted_equivalent: bool = False
    """Whether `method` and `symmetry` are those of a count of that class."""
    series_method: str = ""
    """The method that proved the generating function or the `system`, if one did."""
    refinement: Refinement = Refinement()  # noqa: RUF009
    distribution: list[list[int]] | None = None
    joint: list[dict[tuple[int, ...], int]] | None = None
    cited: CitedSeries | None = None
    """What published theorems prove of the series, where no formula of the class proves it."""
    system: AlgebraicSystem | None = None
    """Equations that prove the series algebraic, where no one equation for it is proved."""
    mean: AsymptoticMean | None = None
    """With one statistic, its mean for large n, if that is proved."""

    @property
    def has_series(self) -> bool:
        """Whether it has a generating function, or a `system` that determines one."""
        return bool(self.generating_function or self.system)

    @property
    def is_solved(self) -> bool:
        """Whether the equations of the `best_formula` were solved, so its certificate can say how.

        A tower is such a solution. A system that is no tower only restates the formula.
        """
        return bool(self.series_method) and (self.system is None or self.system.is_tower)

    @property
    def relies_on(self) -> list[Theorem]:
        """The published theorems that the terms or the series take on trust."""
        counted = self.equivalent_to if self.counted_equivalent else None
        used = theorems_of_count(self.method, counted) + (
            self.cited.relies_on if self.cited else []
        )
        return [theorem for theorem in Theorem if theorem in used]

    @property
    def rows(self) -> Sequence[Row] | None:
        """The `distribution` or the `joint` one, whichever there is."""
        return self.distribution if self.joint is None else self.joint

    @property
    def is_plain(self) -> bool:
        """Whether it counts all the members of a class, by their length alone."""
        return isinstance(self.basis, Basis) and not self.refinement

    @property
    def title(self) -> str:
        """What is counted, such as "Av(132) by descents"."""
        return self.refinement.title(self.basis)

    @property
    def formulas(self) -> list[Formula]:
        """The formulas that were found."""
        return [attempt.formula for attempt in self.attempts.values() if attempt.formula]

    @property
    def best_formula(self) -> Formula | None:
        """The formula that proved the generating function, or else the first that was found."""
        proved = self.attempts.get(self.series_method)
        return proved.formula if proved else next(iter(self.formulas), None)

    @property
    def polynomial_time(self) -> bool:
        """Whether a finite formula was found, which proves that counting takes polynomial time."""
        return bool(self.formulas)

    @property
    def methods(self) -> dict[str, Status]:
        """The status of each method."""
        unknown = dict.fromkeys(SEARCHES, Status.UNKNOWN)
        return unknown | {name: attempt.status for name, attempt in self.attempts.items()}

    @property
    def caption(self) -> str:
        parts = [f"{len(self.terms):,} {'rows' if self.refinement.by else 'terms'}"]
        parts += [formula.summary for formula in self.formulas] or ["no formula was found"]
        if self.system:
            parts.append(self.system.caption)
        elif function := self.generating_function:
            status = function.status if isinstance(function, RefinedFunction) else function.standing
            parts.append(f"{function.kind} generating function ({status})")
        elif self.cited and (recurrence := self.cited.recurrence):
            parts.append(f"recurrence ({recurrence.standing})")
        return f"solution for {self.title}: {'; '.join(parts)}"
