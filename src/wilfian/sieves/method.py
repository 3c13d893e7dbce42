"""The record of the method `sieve`."""

from wilfian.engine.method import Command, Effort, Gives, Method, Views
from wilfian.sieves.bounds import is_sievable
from wilfian.sieves.search import DEFAULT_WORK, search_sieve
from wilfian.sieves.sieve import Sieve

_HELP = """Count by occurrences of classical patterns, as a signed sum of classes.

Examples:

  wilfian sieve "Av()" --among "exactly(1, 132)" --equations
  wilfian sieve 132 --among "containing(123)" --save proof.json
"""


def _views() -> Views:
    from wilfian.sieves import views

    return views


SIEVE = Method(
    formula=Sieve,
    title="Sieve",
    noun="a sieve",
    search=search_sieve,
    gives=Gives.SERIES | Gives.REFINED,
    views=_views,
    command=Command(_HELP),
    effort=Effort(least=2_000_000, most=DEFAULT_WORK),
    only_for=is_sievable,
)
