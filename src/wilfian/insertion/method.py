"""The record of the method `insertion`."""

from wilfian.engine.method import Command, Gives, Method, Views
from wilfian.insertion.automaton import InsertionAutomaton
from wilfian.insertion.search import search_automaton

_HELP = """Find the minimal automaton of the insertion encoding, and its generating function.

Examples:

  wilfian insertion 1234 4231
  wilfian insertion 3142 4321 --no-symmetry --draw automaton.svg
  wilfian insertion --encode 31254
  wilfian insertion --decode "m1 l2 f1 r1 f1"
"""


def _views() -> Views:
    from wilfian.insertion import views

    return views


INSERTION = Method(
    formula=InsertionAutomaton,
    title="Insertion encoding",
    noun="an insertion automaton",
    search=search_automaton,
    gives=Gives.SERIES | Gives.RANKING | Gives.SMALL_TABLES,
    views=_views,
    command=Command(_HELP),
    decides=True,
)
