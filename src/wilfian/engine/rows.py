"""Gather the rows of a count by statistics, whose race yields only their sums."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from wilfian.engine.race import Race
from wilfian.refinement import Refinement, Row, Values
from wilfian.support.digits import decimal, integer
from wilfian.support.errors import Unfinished
from wilfian.support.limits import collect

Copy = Callable[[Any], object]
"""Writes some bytes to a file, or fills them in from one."""


def with_rows(race: Race, refinement: Refinement) -> Iterator[tuple[int, Row]]:
    """Yield each term of a race with its row. With no statistic, the row is the term alone."""
    for n, term in enumerate(race):
        counter: Any = race.leader.counter
        yield term, [term] if not refinement.by else counter.row if n else refinement.first_row()


def by_values(row: Row) -> dict[Values, int]:
    """Return a row of either form as a dict from the statistics' values, with no count of 0.

    >>> by_values([0, 3, 1])
    {(1,): 3, (2,): 1}
    """
    pairs = row.items() if isinstance(row, dict) else (((k,), c) for k, c in enumerate(row))
    return {values: count for values, count in pairs if count}


def next_counts(counter: Any, refinement: Refinement) -> dict[Values, int]:
    """Take a counter one length on, and return its counts by the statistics' values, if any."""
    term = counter.next()
    return by_values(counter.row) if refinement.by else {(): term}


def counts_json(counts: Mapping[Values, int]) -> list[tuple[Values, str]]:
    """Return the counts of one length as JSON can hold them, however many digits they have."""
    return [(values, decimal(count)) for values, count in counts.items()]


def counts_from_json(pairs: Sequence[tuple[Sequence[int], str]]) -> dict[Values, int]:
    """Read what `counts_json` gave."""
    return {tuple(values): integer(count) for values, count in pairs}


def collect_rows(
    pairs: Iterable[tuple[int, Row]], refinement: Refinement, rows: list[Any]
) -> list[int]:
    """Return the terms that `with_rows` yields, and append the row of each to `rows`.

    If the race stops early, the error carries the terms and the rows so far.
    """

    def stream() -> Iterator[int]:
        for term, row in pairs:
            rows.append(row)
            yield term

    try:
        return collect(stream())
    except Unfinished as stop:
        del rows[len(stop.terms) :]
        stop.distribution, stop.joint = (None, rows) if refinement.is_joint else (rows, None)
        raise
