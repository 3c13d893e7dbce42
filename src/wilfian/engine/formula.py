"""What every method finds: a value that counts its class and can be saved."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any, ClassVar, Self

from wilfian._native import Meter
from wilfian.algebra import GeneratingFunction
from wilfian.engine.race import Race
from wilfian.engine.ranking import Ranking, Sampler, Seed
from wilfian.engine.rows import collect_rows, with_rows
from wilfian.engine.runs import Counter, Run
from wilfian.permutations import AnyBasis, Basis, Perm, Symmetry
from wilfian.permutations.fields import Fields
from wilfian.permutations.mesh import patterns_json
from wilfian.permutations.names import class_name
from wilfian.refinement import Refinement
from wilfian.support.display import Displayed
from wilfian.support.errors import InputError, LimitReached, NotApplicable
from wilfian.support.files import write_atomically
from wilfian.support.limits import Budget, Limits, Progress, check_length, collect

if TYPE_CHECKING:
    from wilfian.algebra import AlgebraicSystem, AsymptoticMean, RefinedFunction

PLAIN_FORMAT, FORMAT_VERSION = 1, 2
"""Version 2 is used only for what an older wilfian would misread, or could not check."""
SERIES_WORK = 10_000_000_000


@dataclass(frozen=True, repr=False)
class Formula(Displayed, ABC):
    """A finite description of Av(basis) that gives its terms in polynomial time.

    The formula itself describes Av(`image`), where `image` is the basis under `symmetry`. The two
    classes have the same terms.
    """

    basis: AnyBasis
    symmetry: Symmetry

    method: ClassVar[str]
    """The method's name in `count --method` and in certificates."""

    @property
    def image(self) -> AnyBasis:
        """The basis that the formula describes."""
        return self.basis.image(self.symmetry)

    @property
    def refinement(self) -> Refinement:
        """The statistics that it counts in Av(basis), and the kinds that it counts among."""
        return Refinement()

    @property
    def is_plain(self) -> bool:
        """Whether it counts all the members of a class, by their length alone."""
        return isinstance(self.basis, Basis) and not self.refinement

    @property
    def format_version(self) -> int:
        """The oldest version of certificates that can hold it."""
        return PLAIN_FORMAT if self.is_plain else FORMAT_VERSION

    @property
    @abstractmethod
    def summary(self) -> str:
        """A few words that say what the formula is, such as "enumeration scheme of depth 2"."""

    @property
    def may_improve(self) -> bool:
        """Whether a longer search could find a better kind of formula."""
        return False

    @abstractmethod
    def counter(self, n: int, meter: Meter) -> Counter:
        """Return a counter of the terms for the lengths 1 to n."""

    @abstractmethod
    def details(self) -> dict[str, Any]:
        """Return the keys and values that this kind of formula adds to a certificate."""

    @classmethod
    @abstractmethod
    def from_details(cls, basis: Any, symmetry: Symmetry, fields: Fields) -> Self:
        """Read what `details` wrote. This checks the formula's form, not its truth."""

    def ranking(self, n: int, meter: Meter) -> Ranking:
        """Return an order of the members of Av(image) of length n > 0, if the formula has one."""
        raise NotApplicable(f"the {self.summary} gives no samples. Use Av(basis).sample(n).")

    def derive_series(self, meter: Meter) -> GeneratingFunction | None:
        """Return the generating function, for the kinds of formula that give one."""
        return None

    @property
    def why_no_series(self) -> str:
        """The reason, in words, if `derive_series` gives None."""
        return "this kind of formula gives only terms"

    def series_witness(self) -> dict[str, Any]:
        """Return the keys by which `verify` checks the generating function, once that is known."""
        return {}

    def series(self, budget: Budget, work: int | None = None) -> GeneratingFunction | None:
        """Return the generating function, derived once and then cached, or raise `LimitReached`."""
        if "_series" not in self.__dict__:
            budget.report(Progress("finding the generating function"))
            with budget.meter(work or budget.work(SERIES_WORK)) as meter:
                self.__dict__["_series"] = self.derive_series(meter)
        series: GeneratingFunction | None = self.__dict__["_series"]
        return series

    def derive_refined_series(self, meter: Meter) -> "RefinedFunction | None":
        """Return the function of x and the statistics, for the kinds of formula that give one."""
        return None

    def refined_series(self, budget: Budget, work: int | None = None) -> "RefinedFunction | None":
        """Return what `series` does, for a formula that has statistics. `series` is then None."""
        if "_refined_series" not in self.__dict__:
            budget.report(Progress("finding the generating function"))
            with budget.meter(work or budget.work(SERIES_WORK)) as meter:
                self.__dict__["_refined_series"] = self.derive_refined_series(meter)
        series: RefinedFunction | None = self.__dict__["_refined_series"]
        return series

    def function(
        self, budget: Budget, work: int | None = None
    ) -> "GeneratingFunction | RefinedFunction | None":
        """Return the `refined_series` if the formula has statistics, and otherwise the `series`."""
        return (self.refined_series if self.refinement.by else self.series)(budget, work)

    def algebraic_system(self, budget: Budget) -> "AlgebraicSystem | None":
        """Return equations that prove the series algebraic, for use where no one equation is found.

        They are a tower if a solution has been found, and otherwise the formula's own system.
        """
        return None

    def asymptotic_mean(self, budget: Budget, work: int | None = None) -> "AsymptoticMean | None":
        """Return how the mean of its one statistic grows, if that is proved. A limit may raise."""
        return None

    @property
    def generating_function(self) -> Any:
        """The proved generating function, found within the default limits. A scheme has None.

        With statistics it is a `RefinedFunction`, of x and their variables.
        """
        return self.function(Budget())

    def run(self, n: int, budget: Budget, work: int | None = None) -> Run:
        """Return a count to length n, not yet begun, of at most `work` steps if that is given."""
        return self._run(self.counter, n, budget, work)

    def _run(
        self, start: Callable[[int, Meter], Counter], n: int, budget: Budget, work: int | None
    ) -> Run:
        run = Run(self.method, self.symmetry, n, start, budget, work)
        run.zero_is_final, run.first_term = self.is_plain, self.refinement.first_term()
        return run

    def stream(self, n: int, budget: Budget, work: int | None = None) -> Iterator[int]:
        """Yield the terms for the lengths 0 to n."""
        return iter(Race([self.run(n, budget, work)], n, budget))

    def terms(self, n: int, limits: Limits | None = None) -> list[int]:
        """Return the numbers of members of the lengths 0 to n."""
        return collect(self.stream(check_length(n), Budget(limits)))

    def count(self, n: int, limits: Limits | None = None) -> int:
        """Return the number of members of length n."""
        return self.terms(n, limits)[-1]

    def distribution(self, n: int, limits: Limits | None = None) -> list[Any]:
        """Return the rows of the lengths 0 to n, as `Av.distribution` does, if it has statistics.

        >>> from wilfian import Av
        >>> Av(132).specification(by="descents").distribution(4)[4]
        [1, 6, 6, 1]
        """
        if not self.refinement.by:
            raise InputError(
                f"the {self.summary} counts by no statistic. Use terms(n), or find one that does, "
                'like Av(132).specification(by="descents").'
            )
        n, budget, rows = check_length(n), Budget(limits), list[Any]()
        race = Race([self.run(n, budget)], n, budget)
        collect_rows(with_rows(race, self.refinement), self.refinement, rows)
        return rows

    def tables(self, n: int, budget: Budget) -> Sampler:
        """Build the tables that rank the members of length n, within a budget already running."""
        return Sampler(self.basis, n, self.method, self.symmetry, self.ranking, budget)

    def sampler(self, n: int, limits: Limits | None = None) -> Sampler:
        """Return a `Sampler`, which ranks, unranks and samples the members of length n."""
        return self.tables(check_length(n), Budget(limits))

    def sample(self, n: int, seed: Seed = None, limits: Limits | None = None) -> Perm:
        """Return a uniformly random member of length n. For many, use a `sampler`."""
        return self.sampler(n, limits).sample(seed)

    def certificate(self, *, with_series: bool = True) -> dict[str, Any]:
        """Return the formula as a JSON object, with its generating function if one is found."""
        function, witness = {}, {}
        if with_series:
            with suppress(LimitReached):
                if series := self.generating_function:
                    function = {"generating_function": series.defining_json()}
            with suppress(LimitReached):
                witness = self.series_witness()
        names = {"by": self.refinement.explicit_by, "among": self.refinement.explicit_among}
        is_new = "form" in witness.get("solution", {})
        return {
            "format_version": FORMAT_VERSION if is_new else self.format_version,
            "method": self.method,
            "basis": patterns_json(self.basis),
            **({} if self.is_plain else names),
            "symmetry": self.symmetry.value,
            **function,
            **self.details(),
            **witness,
        }

    def save(self, path: str | PathLike[str], *, with_series: bool = True) -> None:
        """Write the certificate, which `wilfian.load` reads."""
        items = self.certificate(with_series=with_series).items()
        lines = (f" {json.dumps(key)}: {_rows(value)}" for key, value in items)
        write_atomically(path, "{\n" + ",\n".join(lines) + "\n}\n")

    @property
    def caption(self) -> str:
        return f"{self.summary} for {subject(self)}"


@dataclass(frozen=True, repr=False)
class ClassFormula(Formula):
    """A formula of a method that takes only classical patterns."""

    basis: Basis

    @property
    def image(self) -> Basis:
        return self.basis.image(self.symmetry)


def subject(formula: Formula) -> str:
    """Name the class that a formula describes, and the symmetry that gives it from Av(basis)."""
    given = formula.refinement.title(formula.basis)
    if formula.symmetry is Symmetry.IDENTITY:
        return given
    if formula.refinement:
        return f"{given}, through its {formula.symmetry} {class_name(formula.image)}"
    return f"{class_name(formula.image)}, the {formula.symmetry} of {given}"


def saved_refinement(fields: Fields) -> Refinement:
    """Return the refinement that a certificate names."""
    by, among = (
        field.text() if field else None for field in (fields.get("by"), fields.get("among"))
    )
    return Refinement.of(by, among)


def _rows(value: object) -> str:
    """Write JSON with a line for each object of a list, so that people can read the file."""
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)}: {_rows(v)}" for k, v in value.items()) + "}"
    return json.dumps(value)
