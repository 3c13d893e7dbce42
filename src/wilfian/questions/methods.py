"""The table of the methods that find a formula, in the order in which `solve` tries them."""

from collections.abc import Callable
from functools import partial
from typing import Any

from wilfian.engine.formula import Formula
from wilfian.engine.method import Effort, Gives, Method, Search
from wilfian.insertion.method import INSERTION
from wilfian.permutations import AnyBasis, Basis
from wilfian.refinement import Refinement
from wilfian.schemes.method import SCHEME
from wilfian.sieves import Sieve
from wilfian.sieves.method import SIEVE
from wilfian.specifications.method import SPECIFICATION
from wilfian.substitution.method import SIMPLES
from wilfian.trees.method import TREE

TABLE: dict[str, Method] = {}
SEARCHES: dict[str, Search] = {}
"""The searches of the methods that take any class."""
Sieve.methods = TABLE


def enter(*methods: Method) -> None:
    """Add methods at the end of the table."""
    for method in methods:
        TABLE[method.name] = method
        if not method.only_for:
            SEARCHES[method.name] = method.search


enter(
    SCHEME,
    TREE,
    INSERTION,
    SIMPLES,
    SPECIFICATION,
    SIEVE,
)


def giving(wanted: Gives) -> list[Method]:
    """Return the methods whose formulas give something.

    >>> [method.name for method in giving(Gives.SMALL_TABLES)]
    ['insertion', 'simples']
    """
    return [method for method in TABLE.values() if wanted in method.gives]


def searches_for(
    basis: AnyBasis, refinement: Refinement | None = None
) -> dict[str, Callable[..., Formula]]:
    """Return the searches that can serve a count. Each has its basis, and takes a budget next.

    >>> list(searches_for(Basis(132), Refinement.of("peaks")))
    ['specification']
    >>> list(searches_for(Basis(132), Refinement.of(among="exactly(1, 123)")))
    ['specification', 'sieve']
    """
    if isinstance(basis, Basis) and not refinement:
        return {name: partial(search, basis) for name, search in SEARCHES.items()}
    refinement = refinement or Refinement()
    refined: dict[str, Any] = {
        method.name: SEARCHES.get(method.name, method.search)
        for method in giving(Gives.REFINED)
        if not method.only_for or method.only_for(basis, refinement)
    }
    return {name: partial(search, basis, refinement=refinement) for name, search in refined.items()}


def effort(name: str) -> Effort:
    """Return the steps that a search is given where the user did not ask for it."""
    return TABLE[name].effort if name in TABLE else Effort()
