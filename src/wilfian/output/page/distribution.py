"""The data for `templates/distribution.html`: the rows of a count by statistics, with plots."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, islice, takewhile
from typing import NamedTuple

from wilfian.output import triangles
from wilfian.output.means import exact_moments, fraction
from wilfian.output.page.markup import MAX_DOWNLOAD_BYTES, Download
from wilfian.output.reports import rows_link, term_lines
from wilfian.questions.solving import Solution
from wilfian.refinement import Refinement, Row
from wilfian.support.digits import decimal

_MOST_ROWS, _MOST_COLUMNS, _MOST_JOINT_LINES = 13, 16, 26
_FEWEST_BARS, _MOST_BARS, _MOST_TICKS = 7, 120, 8
_MOST_MOMENTS = 21
_FILE_BYTES = MAX_DOWNLOAD_BYTES // 8


class Bar(NamedTuple):
    """A bar for some `values`. `start` and `height` are fractions of the sides of the plot."""

    values: str
    share: str
    start: float
    height: float


class BarPlot(NamedTuple):
    """The shares of the members that have each value of one statistic.

    A bar stands for `span` values. A tick is a label and its place, as a fraction of its axis.
    """

    noun: str
    bars: list[Bar]
    width: float
    span: int
    value_ticks: list[tuple[int, float]]
    share_ticks: list[tuple[str, float]]
    mean: str

    @classmethod
    def of(cls, noun: str, counts: Mapping[int, int]) -> "BarPlot":
        """Plot the numbers of members by their values. None of the numbers may be 0.

        >>> plot = BarPlot.of("descents", {0: 1, 1: 3, 2: 1})
        >>> [bar.share for bar in plot.bars], plot.mean
        (['20%', '60%', '20%'], '1')
        """
        least, greatest, total = min(counts), max(counts), sum(counts.values())
        # The axis is widened around a few values, so that one bar does not fill the plot.
        least = max(least - max(_FEWEST_BARS - 1 - (greatest - least), 0) // 2, 0)
        span = (greatest - least) // _MOST_BARS + 1
        places = max((greatest - least) // span + 1, _FEWEST_BARS)
        sums: Counter[int] = Counter()
        for value, count in sorted(counts.items()):
            sums[(value - least) // span] += count
        top = max(sums.values())

        def values(i: int) -> str:
            first = least + i * span
            return f"{first}" if span == 1 else f"{first} to {min(first + span - 1, greatest)}"

        ticked = range(0, places, (places - 1) // _MOST_TICKS + 1)
        return cls(
            noun,
            [Bar(values(i), _percent(c / total), i / places, c / top) for i, c in sums.items()],
            1 / places,
            span,
            [(least + i * span, (i + 0.5) / places) for i in ticked],
            [(_percent(part * (top / total)), part) for part in (0, 0.5, 1)],
            f"{sum(value * count for value, count in counts.items()) / total:.6g}",
        )


class Distribution(NamedTuple):
    """The first `lines` of the table under their `headings`, all the rows as files, and the plots.

    The plots are for the length `plotted_n`, the greatest that has a member, if any has. `files`
    have the rows to `filed_n`, which is less than the last n only if they would make the page too
    large.
    """

    headings: list[str]
    lines: list[list[str]]
    is_cut: bool
    files: list[tuple[str, Download]]
    filed_n: int
    oeis_link: str | None
    plots: list[BarPlot]
    plotted_n: int
    moments: list[tuple[int, str, str]]
    """For one statistic, the first lengths that have a member, with the mean and the variance."""


def distribution(solution: Solution) -> Distribution | None:
    """Return what a page shows of the rows, or None if there are none."""
    refinement, rows = solution.refinement, solution.rows
    if not rows:
        return None
    nouns = triangles.nouns(refinement)
    if refinement.is_joint:
        headings = [*nouns, "members"]
        lines, is_cut = _joint_lines(rows)
    else:
        shown = [list(triangles.counts_of(row)) or [0] for row in rows[:_MOST_ROWS]]
        widest = max(map(len, shown))
        headings = [*map(str, range(min(widest, _MOST_COLUMNS))), *"…" * (widest > _MOST_COLUMNS)]
        lines = [[str(n), *_cells(row)] for n, row in enumerate(shown)]
        is_cut = len(rows) > _MOST_ROWS or widest > _MOST_COLUMNS
    filed = _fitting(rows)
    files = [("The table", _file("rows.csv", triangles.csv_lines(refinement, filed)))]
    if not refinement.is_joint:
        files.append(("A b-file", _file("rows.txt", term_lines(triangles.by_rows(filed)))))
    n = max((n for n, row in enumerate(rows) if row), default=0)
    plots = list(map(BarPlot.of, nouns, _marginals(rows[n], refinement))) if rows[n] else []
    found = enumerate(exact_moments(refinement, rows[:_MOST_MOMENTS]))
    moments = [(k, fraction(at_k.mean), fraction(at_k.variance)) for k, at_k in found if at_k]
    link = rows_link(refinement, rows)
    return Distribution(headings, lines, is_cut, files, len(filed) - 1, link, plots, n, moments)


def _cells(row: list[int]) -> list[str]:
    return [*map(decimal, row[:_MOST_COLUMNS]), *"…" * (len(row) > _MOST_COLUMNS)]


def _joint_lines(rows: Sequence[Row]) -> tuple[list[list[str]], bool]:
    """Return the lines of as many whole lengths as fit, and whether any length was left out."""
    sizes = accumulate(map(len, rows))
    lengths = sum(1 for _ in takewhile(lambda size: size <= _MOST_JOINT_LINES, sizes))
    return [line.split() for line in triangles.row_lines(rows[:lengths])], lengths < len(rows)


def _fitting(rows: Sequence[Row]) -> Sequence[Row]:
    """Return the first rows, until a file of them would make the page too large to send."""
    size = widest = 0
    for n, row in enumerate(rows):
        size += sum(count.bit_length() // 3 + 20 for count in triangles.counts_of(row))
        # A CSV file fills each row of a triangle with zeros, to the length of the longest.
        widest = max(widest, len(row) if isinstance(row, list) else 0)
        if size + 2 * widest * n > _FILE_BYTES:
            return list(islice(rows, n))
    return rows


def _file(name: str, lines: Iterable[str]) -> Download:
    return Download.of(name, "".join(f"{line}\n" for line in lines))


def _marginals(row: Row, refinement: Refinement) -> list[Counter[int]]:
    """Return, for each statistic by itself, the numbers of members with each of its values."""
    items = row.items() if isinstance(row, dict) else (((v,), c) for v, c in enumerate(row) if c)
    marginals = [Counter[int]() for _ in refinement.statistics]
    for values, count in items:
        for marginal, value in zip(marginals, values, strict=True):
            marginal[value] += count
    return marginals


def _percent(share: float) -> str:
    return f"{100 * share:.3g}%"
