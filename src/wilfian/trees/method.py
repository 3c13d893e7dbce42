"""The record of the method `tree`."""

from wilfian.engine.method import Command, Gives, Method, Views
from wilfian.trees.search import search_tree
from wilfian.trees.tree import GeneratingTree

_HELP = """Find the canonical generating tree, and its rational generating function.

Examples:

  wilfian tree 321 4123 --equations
  wilfian tree 123 3214 2143 15432 --no-symmetry --draw rules.svg
  wilfian tree 132 231 --levels 4 --draw levels.svg
"""


def _views() -> Views:
    from wilfian.trees import views

    return views


TREE = Method(
    formula=GeneratingTree,
    title="Generating tree",
    noun="a generating tree",
    search=search_tree,
    gives=Gives.SERIES | Gives.RANKING,
    views=_views,
    command=Command(_HELP),
    decides=True,
)
