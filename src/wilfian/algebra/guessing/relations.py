"""Linear relations among columns of integers, sought modulo a prime and then found exactly.

Columns that are independent modulo a prime are independent over the rationals. So "there is no
relation" is a proof, and an unlucky prime can only make a column seem to depend on others.

The native guesser does the search. The prover asks it for a relation whose coefficients are
polynomials in x, in `interpolation.relation_at`. A fit asks for constant coefficients, with a
column for each unknown of its equation, since it must learn which terms determine the relation.
"""

from collections.abc import Sequence
from typing import NamedTuple

from wilfian._native import Meter, constant_relation

# The largest prime below 2^62.
PRIME = 2**62 - 57
Columns = Sequence[Sequence[int]]


class Elimination(NamedTuple):
    """What some columns satisfy modulo a prime."""

    relation: list[int] | None
    """A coefficient for each column, up to the first that depends on earlier ones, if one does."""
    rows: list[int] | None
    """The earliest rows that fix the relation, or None unless there is exactly one relation."""


def eliminate(columns: Columns, meter: Meter, prime: int = PRIME) -> Elimination:
    """Seek a relation among columns whose entries are from 0 to `prime` - 1.

    >>> from wilfian.support.limits import Budget
    >>> eliminate([[0, 1, 2], [0, 2, 4]], Budget().new_meter(), 7)
    Elimination(relation=[5, 1], rows=[1])
    """
    size = len(columns) * len(columns[0])
    require(meter, 64 * size)
    meter.spend(50 * size)
    relation, rows = constant_relation(columns, prime, meter)
    return Elimination(relation or None, rows if len(rows) == len(columns) - 1 else None)


def first_relation(columns: Columns, meter: Meter) -> list[int] | None:
    """Return the `Elimination.relation` modulo `PRIME`, for columns of any integers.

    >>> from wilfian.support.limits import Budget
    >>> first_relation([[1, 2, 3], [1, 0, 0], [0, -2, -3], [5, 5, 5]], Budget().new_meter())
    [1, 4611686018427387846, 1]
    """
    return eliminate(_residues(columns), meter).relation


def determining_rows(columns: Columns, meter: Meter) -> list[int] | None:
    """Return the `Elimination.rows` modulo `PRIME`, for columns of any integers."""
    return eliminate(_residues(columns), meter).rows


def exact_relation(columns: Columns, rows: Sequence[int], meter: Meter) -> list[int]:
    """Return the relation over the integers, in lowest terms, from the `determining_rows`."""
    from flint import fmpz_mat, fmpz_poly

    cells = [column[row] for row in rows for column in columns]
    words = sum(cell.bit_length() // 64 + 1 for cell in cells)
    require(meter, 64 * words)
    meter.spend(len(columns) * words)
    kernel, _ = fmpz_mat(len(rows), len(columns), cells).nullspace()
    relation = [kernel[i, 0] for i in range(len(columns))]
    content = fmpz_poly(relation).content()
    return [int(c // content) for c in relation]


def require(meter: Meter, size: int) -> None:
    """Stop before a step that needs more bytes than the memory limit allows."""
    if size > meter.memory_limit:
        meter.hold(min(size, 2**62))


def _residues(columns: Columns) -> Columns:
    return [[c % PRIME for c in column] for column in columns]
