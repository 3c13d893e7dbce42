"""A specification: finitely many marked tilings, each with a rule whose children are among them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

from wilfian._native import Meter
from wilfian.algebra.proving.system import NamedSystem
from wilfian.engine.algebraic_formula import AlgebraicFormula
from wilfian.engine.formula import PLAIN_FORMAT, saved_refinement
from wilfian.engine.runs import Counter
from wilfian.permutations import AnyBasis, Basis, Symmetry
from wilfian.permutations.fields import Fields
from wilfian.refinement import Refinement
from wilfian.support.errors import LimitReached

if TYPE_CHECKING:
    from wilfian.specifications.meshes import Weights
    from wilfian.specifications.rules import Kind, Node
    from wilfian.specifications.tiling import Tiling

DEFAULT_CELLS = 8


@dataclass(frozen=True, repr=False)
class Specification(AlgebraicFormula):
    """Node i has the series F_i. Node 0 is the class without ∅, so F = 1 + F_0.

    A node names one of the `tilings`, which several nodes may share. Av(1) has no node.

    A *weighted* specification counts by statistics, among kinds, or the avoiders of mesh patterns.
    Its `weights` say how each node weighs its members.
    """

    tilings: "tuple[Tiling, ...]"
    nodes: "tuple[Node, ...]"
    weights: "Weights | None" = field(default=None, kw_only=True)

    method: ClassVar[str] = "specification"

    @property
    def refinement(self) -> Refinement:
        return self.weights.refinement if self.weights else Refinement()

    @property
    def rule_count(self) -> int:
        """The number of rules, one for each series."""
        return len(self.nodes)

    @cached_property
    def variables(self) -> int:
        """The most catalytic variables that one series has."""
        return max((node.variables for node in self.nodes), default=0)

    @cached_property
    def is_algebraic(self) -> bool:
        """Whether it has at most one variable, in rules that have only algebraic solutions."""
        return self.variables <= 1 and all(n.rule.is_algebraic(n.marks) for n in self.nodes)

    @cached_property
    def is_linear(self) -> bool:
        """Whether it `is_algebraic`, and no product has the variable in both of its factors."""
        return self.is_algebraic and all(
            rule.is_linear([own for own, _ in rule.marked_children(marks)])
            for _, marks, rule, _ in self.nodes
            if any(marks)
        )

    @property
    def may_improve(self) -> bool:
        return not self.is_linear

    def is_of(self, kind: "Kind") -> bool:
        """Whether its rules are those that a kind allows."""
        if kind.variables == 1:
            return self.is_linear if kind.linear else self.is_algebraic
        return kind.variables is None or self.variables <= kind.variables

    @property
    def summary(self) -> str:
        rules, variables = self.rule_count, self.variables
        summary = "weighted " * bool(self.weights)
        summary += f"specification with {rules:,} rule{'s' * (rules != 1)}"
        if variables:
            summary += f" and {variables} catalytic variable{'s' * (variables > 1)}"
        return summary

    @property
    def format_version(self) -> int:
        return max([super().format_version, *(node.rule.format_version for node in self.nodes)])

    def named_system(self, meter: Meter) -> NamedSystem | None:
        from wilfian.specifications.systems import polynomial_system

        if self.refinement.max_value is not None:
            return None
        found = polynomial_system(self.nodes, len(self.refinement.statistics), meter)
        return found and found.times(self._constant)

    def systems(self, meter: Meter) -> Iterator[NamedSystem]:
        from wilfian.specifications.systems import systems

        # The rules know nothing of a greatest value, at which only the rows are cut.
        if self.refinement.max_value is not None:
            return iter(())
        found = systems(self.nodes, len(self.refinement.statistics), meter)
        return (named.times(self._constant) for named in found)

    @property
    def generating_function(self) -> Any:
        """The proved function. It is None if the prover fails, unless the kernel method applies."""
        from wilfian.specifications.systems.kernel import kernel_rows

        try:
            return super().generating_function
        except LimitReached:
            if kernel_rows(self.nodes) is None:
                return None
            raise

    @property
    def _constant(self) -> tuple[int, ...]:
        return self.weights.constant if self.weights and self.nodes else ()

    @property
    def why_no_series(self) -> str:
        return (
            "the prover cannot solve a specification in which a series is not rational in its "
            "catalytic variables, and has a kernel with several roots or in several variables"
        )

    def expansion_steps(self, n: int) -> int:
        return self.rule_count * n * (1000 + n) * int((1 + n // 20) ** self.variables)

    def counter(self, n: int, meter: Meter) -> Counter:
        from wilfian.specifications.counting import SpecificationCounter, WeightedCounter

        if self.weights:
            return WeightedCounter(self.nodes, self.weights, n, meter)
        return SpecificationCounter(self.nodes, n, meter)

    def details(self) -> dict[str, Any]:
        from wilfian.specifications.saving import plain_json, weighted_json

        sizes = {"rule_count": self.rule_count, "variables": self.variables}
        if self.weights:
            return sizes | weighted_json(self.tilings, self.nodes, self.weights)
        return sizes | plain_json(self.tilings, self.nodes)

    @classmethod
    def from_details(cls, basis: AnyBasis, symmetry: Symmetry, fields: Fields) -> Self:
        from wilfian.specifications.saving import read_nodes, read_weights
        from wilfian.specifications.tiling import Tiling

        tilings = tuple(map(Tiling.from_json, fields["tilings"].items()))
        if fields["format_version"].value == PLAIN_FORMAT or not fields.get("weight"):
            if saved_refinement(fields) and fields["format_version"].value != PLAIN_FORMAT:
                raise fields.must('have the key "weight", since it has "by" or "among"')
            basis = Basis(basis)
            found = cls(basis, symmetry, tilings, read_nodes(fields["rules"], tilings))
        else:
            refinement = saved_refinement(fields)
            nodes = read_nodes(fields["rules"], tilings, len(refinement.statistics))
            weights = read_weights(fields, tilings, refinement)
            found = cls(basis, symmetry, tilings, nodes, weights=weights)
        fields["rule_count"].integer(found.rule_count, found.rule_count)
        fields["variables"].integer(found.variables, found.variables)
        return found
