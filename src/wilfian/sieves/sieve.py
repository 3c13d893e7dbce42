"""A sieve: a signed sum of the formulas of classes."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Self

from wilfian._native import Meter
from wilfian.algebra import GeneratingFunction
from wilfian.engine.formula import FORMAT_VERSION, ClassFormula, Formula, saved_refinement
from wilfian.engine.method import Method, read_certificate
from wilfian.engine.runs import Counter, RecurrenceCounter, Run
from wilfian.permutations import Symmetry
from wilfian.permutations.fields import Fields
from wilfian.permutations.names import class_name
from wilfian.refinement import Refinement
from wilfian.sieves.bounds import Bounds, is_sievable, kinds_of, signed_bounds
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget

# A count past this length first spends so many steps on finding a recurrence.
_SHORT_COUNT, _RECURRENCE_WORK = 150, 400_000_000


class Summand(NamedTuple):
    """The `formula` of the class that keeps within the `bounds`, and its `sign` in the sum."""

    sign: int
    bounds: Bounds
    formula: Formula


@dataclass(frozen=True, repr=False)
class Sieve(ClassFormula):
    """Counts the members of Av(basis) that are of the kinds `among`, by inclusion and exclusion.

    >>> from wilfian import Av
    >>> sieve = Av(132).sieve("exactly(1, 123)")
    >>> print(sieve.terms(7), sieve.generating_function.closed_form)
    [0, 0, 0, 1, 4, 12, 32, 80] x**3/(1 - 2*x)**2
    """

    among: str
    summands: tuple[Summand, ...]

    method: ClassVar[str] = "sieve"
    methods: ClassVar[Mapping[str, Method]] = {}
    """The table of methods, which find and read the summands. `questions/methods.py` sets it."""

    @classmethod
    def class_methods(cls) -> dict[str, Method]:
        """Return the methods that take any class."""
        return {name: method for name, method in cls.methods.items() if not method.only_for}

    @property
    def refinement(self) -> Refinement:
        return Refinement(among=self.among)

    @property
    def summary(self) -> str:
        count = len(self.summands)
        return f"sieve of {count} class{'es' * (count != 1)}"

    @property
    def without_series(self) -> list[Formula]:
        """The summands' formulas that give only terms, as a scheme does."""
        # This does not ask the table of methods, which an unpickled sieve may not have.
        formulas = (summand.formula for summand in self.summands)
        return [f for f in formulas if type(f).derive_series is Formula.derive_series]

    @property
    def may_improve(self) -> bool:
        """No search can find a series for the class of all permutations."""
        return bool(self.without_series) and all(s.formula.basis for s in self.summands)

    @property
    def why_no_series(self) -> str:
        if not (formulas := self.without_series):
            return "one of its classes has no proved generating function"
        return f"the {formulas[0].summary} of {class_name(formulas[0].basis)} gives only terms"

    def counter(self, n: int, meter: Meter) -> Counter:
        return _SumCounter([(s.sign, s.formula.counter(n, meter)) for s in self.summands])

    def run(self, n: int, budget: Budget, work: int | None = None) -> Run:
        """A long count goes by the proved recurrence, if that is found."""

        def start(n: int, meter: Meter) -> Counter:
            if n > _SHORT_COUNT:
                steps = min(work or _RECURRENCE_WORK, budget.work(_RECURRENCE_WORK))
                with suppress(LimitReached):
                    series = self.series(budget, steps)
                    if recurrence := series and series.derive_recurrence(budget, steps):
                        return RecurrenceCounter(recurrence.terms(), recurrence.order, meter)
            return self.counter(n, meter)

        return self._run(start, n, budget, work)

    def derive_series(self, meter: Meter) -> GeneratingFunction | None:
        from wilfian.algebra.functions.sums import signed_sum

        if self.without_series:
            return None
        functions = []
        for sign, _, formula in self.summands:
            if (function := formula.derive_series(meter)) is None:
                return None
            functions.append((sign, function))
        return signed_sum(functions, meter)

    def details(self) -> dict[str, Any]:
        return self._summands(with_series=False)

    def series_witness(self) -> dict[str, Any]:
        return self._summands(with_series=True) if self.__dict__.get("_series") else {}

    def _summands(self, *, with_series: bool) -> dict[str, Any]:
        summands = [
            {"sign": s, "bounds": list(b), "certificate": f.certificate(with_series=with_series)}
            for s, b, f in self.summands
        ]
        return {"summands": summands}

    @classmethod
    def from_details(cls, basis: Any, symmetry: Symmetry, fields: Fields) -> Self:
        fields["symmetry"].choice([Symmetry.IDENTITY])
        fields["format_version"].integer(FORMAT_VERSION, FORMAT_VERSION)
        refinement = saved_refinement(fields)
        if not (fields["among"] and refinement.among and is_sievable(basis, refinement)):
            raise fields.must("count only among exactly(...) and containing(...), with no shading")
        wanted, summands = signed_bounds(kinds_of(refinement)), []
        for (sign, bounds), item in zip(wanted, fields["summands"].items(len(wanted)), strict=True):
            item["sign"].integer(sign, sign)
            if item["bounds"].value != list(bounds):
                raise item["bounds"].must(f"be {list(bounds)}".replace("None", "null"))
            formula = read_certificate(item["certificate"], cls.class_methods())
            if not formula.is_plain:
                raise item["certificate"].must("count a whole class, by length alone")
            summands.append(Summand(sign, bounds, formula))
        return cls(basis, symmetry, refinement.among, tuple(summands))


class _SumCounter:
    """Adds up the terms of classes. A class that has had a term of 0 is asked for no more."""

    def __init__(self, counters: list[tuple[int, Counter]]) -> None:
        self._counters = counters

    def next(self) -> int:
        terms = [(sign, counter, counter.next()) for sign, counter in self._counters]
        self._counters = [(sign, counter) for sign, counter, term in terms if term]
        return sum(sign * term for sign, _, term in terms)
