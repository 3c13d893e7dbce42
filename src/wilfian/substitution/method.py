"""The record of the method `simples`."""

from wilfian.engine.method import Command, Gives, Method, Views
from wilfian.substitution.grammar import Grammar
from wilfian.substitution.search import search_grammar

_HELP = """Find the simple permutations, their grammar, and its algebraic generating function.

Examples:

  wilfian simples 2413 3142 --equations
  wilfian simples 1243 2413 41352 531642 --latex
  wilfian simples "Av()" -n 9
  wilfian simples --decompose 479832156 --draw tree.svg
"""


def _views() -> Views:
    from wilfian.substitution import views

    return views


SIMPLES = Method(
    formula=Grammar,
    title="Simple permutations",
    noun="a substitution grammar",
    search=search_grammar,
    gives=Gives.SERIES | Gives.RANKING | Gives.SMALL_TABLES,
    views=_views,
    command=Command(_HELP),
    decides=True,
)
