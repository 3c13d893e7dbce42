"""The record of a method: all that the rest of wilfian knows of it.

docs/code.md has the checklist for whoever adds one.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Flag, auto
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from wilfian.engine.formula import FORMAT_VERSION, PLAIN_FORMAT, Formula
from wilfian.permutations import AnyBasis, Basis, Symmetry, read_basis
from wilfian.permutations.fields import Fields
from wilfian.refinement import Refinement
from wilfian.support.limits import Budget

if TYPE_CHECKING:
    from wilfian.typesetting.digraph import Digraph

QUICK_SEARCH = 100_000_000
_LONGEST_READ = 1000


class Search(Protocol):
    """Return a formula, or raise `NotApplicable` with a proof or `LimitReached` without one."""

    def __call__(
        self, basis: Basis, budget: Budget, *, symmetries: bool = True, work: int | None = None
    ) -> Formula: ...


class Views(Protocol):
    """The module that shows a method's formulas. `wilfian.output.views` says what each gives."""

    LEGEND: str
    """How to read the diagram."""

    def describe(self, formula: Any, /) -> str: ...

    def equations(self, formula: Any, /) -> str: ...

    def latex(self, formula: Any, /) -> str: ...

    def diagram(self, formula: Any, /) -> "Digraph": ...


class Gives(Flag):
    """What a method's formulas give beside their terms."""

    ONLY_TERMS = 0
    SERIES = auto()
    """A proved generating function."""
    RANKING = auto()
    """The members in order, and so random samples."""
    SMALL_TABLES = auto()
    """A ranking from tables of one dimension, which `sample` takes before any other."""
    REFINED = auto()
    """Counts by statistics and among kinds. Its search takes a `refinement`, and mesh patterns."""


class SearchOption(NamedTuple):
    """A whole number that the command passes to the search, as the argument `name`."""

    name: str
    metavar: str
    help: str
    default: int | None


class Command(NamedTuple):
    """`wilfian METHOD`: its help, with examples, and the options of its search."""

    help: str
    options: tuple[SearchOption, ...] = ()


class Effort(NamedTuple):
    """The steps that a search is given where the user did not ask for this method.

    A count starts no search with less than the `least`. The `most` is given only where a quick
    search left something to gain.
    """

    least: int = 0
    most: int = QUICK_SEARCH


@dataclass(frozen=True)
class Method:
    """A way to find a formula.

    `title` heads its row of a page, and `noun` follows "counted by". `views` imports the module of
    its views, which a plain count does not need.
    """

    formula: type[Formula]
    title: str
    noun: str
    search: Search
    gives: Gives
    views: Callable[[], Views]
    command: Command
    effort: Effort = field(default_factory=Effort)
    decides: bool = False
    """Whether its search first decides if there is a formula, and so ends given enough steps."""
    only_for: Callable[[AnyBasis, Refinement], bool] | None = None
    """For a method that does not count whole classes: the test of the counts that it serves."""

    @property
    def name(self) -> str:
        """Its name in `count --method`, in certificates, and as a command."""
        return self.formula.method


def read_certificate(fields: Fields, methods: Mapping[str, Method]) -> Formula:
    """Return the formula in the object of a certificate, which must be of one of the `methods`."""
    is_plain = fields.format_version(FORMAT_VERSION) == PLAIN_FORMAT
    read = Fields.perm if is_plain else Fields.pattern
    basis = read_basis([read(pattern, _LONGEST_READ) for pattern in fields["basis"].items()])
    symmetry = Symmetry(fields["symmetry"].choice(list(Symmetry)))
    names = [name for name, method in methods.items() if is_plain or Gives.REFINED in method.gives]
    return methods[fields["method"].choice(names)].formula.from_details(basis, symmetry, fields)
