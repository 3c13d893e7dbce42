"""A sieve as text, as equations and as a diagram."""

from collections.abc import Iterator

from wilfian.algebra.polynomials import F
from wilfian.engine.formula import subject
from wilfian.permutations.names import class_name
from wilfian.sieves import Sieve
from wilfian.sieves.bounds import describe_bounds, kinds_of
from wilfian.typesetting.digraph import Digraph
from wilfian.typesetting.expressions import Relation, Symbol, equals, linear_combination
from wilfian.typesetting.latex import to_latex
from wilfian.typesetting.layout import paragraph, ragged
from wilfian.typesetting.text import to_text

LEGEND = (
    "The count F is the sum of the counts of the classes that it points to, each with the sign on "
    "its arrow."
)


def describe(sieve: Sieve) -> str:
    """List the classes that are added and subtracted, each with its basis and its formula."""
    lines = [f"{sieve.summary.capitalize()} for {subject(sieve)}"]
    for (sign, _, formula), members in zip(sieve.summands, _members(sieve), strict=True):
        lines += ["", *paragraph("add" if sign > 0 else "subtract", members)]
        lines += paragraph("class", class_name(formula.basis))
        lines += paragraph("formula", formula.summary)
    return "\n".join(lines)


def equations(sieve: Sieve) -> str:
    """Return the sum, after what each of its series counts.

    >>> from wilfian import Av
    >>> print(equations(Av(132).sieve("containing(123)")))
    F counts Av(132) among containing(123) by length.
    F_0 counts the members with any number of occurrences: Av(132).
    F_1 counts the members with no occurrence of 123: Av(123, 132).
    <BLANKLINE>
    F = F_0 - F_1
    """
    meanings = (f"F_{i} counts {meaning}." for i, meaning in enumerate(_meanings(sieve)))
    return "\n".join([f"F counts {subject(sieve)} by length.", *meanings, "", to_text(_sum(sieve))])


def latex(sieve: Sieve) -> str:
    """Return the equation in LaTeX."""
    meanings = (f"Let $F_{{{i}}}$ count {meaning}." for i, meaning in enumerate(_meanings(sieve)))
    opening = f"Let $F$ count {subject(sieve)} by length."
    return ragged(opening, *meanings, f"${to_latex(_sum(sieve))}$")


def diagram(sieve: Sieve) -> Digraph:
    """Draw the count beside its classes, with a sign on each arrow."""
    graph = Digraph(f"Sieve for {subject(sieve)}", rankdir="LR", nodesep=0.2, ranksep=0.5)
    graph.node("F", label="F", shape="box", style="rounded", penwidth=2)
    for i, (summand, members) in enumerate(zip(sieve.summands, _members(sieve), strict=True)):
        label = f"{members}\n{summand.formula.summary}"
        graph.node(str(i), label=label, shape="box", style="rounded", penwidth=0.7)
        graph.edge("F", str(i), label=" + " if summand.sign > 0 else " \N{MINUS SIGN} ")
    return graph


def _members(sieve: Sieve) -> Iterator[str]:
    kinds = kinds_of(sieve.refinement)
    return (f"the members {describe_bounds(kinds, summand.bounds)}" for summand in sieve.summands)


def _meanings(sieve: Sieve) -> Iterator[str]:
    for summand, members in zip(sieve.summands, _members(sieve), strict=True):
        yield f"{members}: {class_name(summand.formula.basis)}"


def _sum(sieve: Sieve) -> Relation:
    terms = [(summand.sign, Symbol("F", i)) for i, summand in enumerate(sieve.summands)]
    return equals(F, linear_combination(terms))
