"""Counts by occurrences beside a program that does nothing else, and the published refinements."""

import json
import os
import runpy
from pathlib import Path

from benchmarks.commands import WILFIAN, measure
from benchmarks.timing import Rows, processor_time, ratio, same, seconds
from wilfian import Av, Limits
from wilfian.questions.counting import count
from wilfian.support.limits import format_size

TESTS = Path(__file__).parent.parent / "tests"
RECORDS = {
    1: {1243: 90, 1432: 28, 2143: 43, 1324: 26, 1342: 31, 2413: 30},
    2: {1234: 65, 1243: 70, 1432: 23, 2143: 36, 1324: 24, 1342: 26, 2413: 26},
}
"""For one occurrence and for two, the length to which each pattern is counted."""
_SIDE_BY_SIDE = [
    (1324, 1, (21, 23, 25)),
    (2413, 2, (22, 24)),
    (1432, 1, (25,)),
    (2143, 2, (33,)),
    (1243, 2, (50, 65)),
]
_MINUTE = Limits(time=60, threads=1)


def _published(name: str) -> list[dict]:
    return json.loads((TESTS / "data" / f"{name}.json").read_text(encoding="utf-8"))["sequences"]


def _line(pattern: int, r: int, n: int) -> str:
    return f"count Av() -n {n} --among exactly({r},{pattern}) --threads 1 --json"


def records() -> Rows:
    yield "Pattern", "R", "n", "Time", "Memory", "a(n)"
    for r, lengths in RECORDS.items():
        for pattern, n in lengths.items():
            elapsed, memory, output = measure(WILFIAN, _line(pattern, r, n))
            term = json.loads(output)["terms"][n]
            yield pattern, r, n, seconds(elapsed), format_size(memory), term


def baseline() -> Rows:
    """The other program takes N, R and the pattern, and prints n with its counts for 0 to R."""
    yield "Pattern", "R", "n", "Time", "Its time", "Ratio", "Memory", "Its memory"
    for pattern, r, lengths in _SIDE_BY_SIDE:
        for n in lengths:
            ours = measure(WILFIAN, _line(pattern, r, n))
            its = measure(os.environ["OCCURRENCES"], f"{n} {r} {pattern}")
            same(json.loads(ours.output)["terms"], [x.split()[-1] for x in its.output.splitlines()])
            times = seconds(ours.seconds), seconds(its.seconds), ratio(its.seconds, ours.seconds)
            yield pattern, r, n, *times, format_size(ours.memory), format_size(its.memory)


def refinements() -> Rows:
    """Each is counted as far as it is published, or for a minute on one thread."""
    own = runpy.run_path(str(TESTS / "own_functions.py"))["FUNCTIONS"]
    yield "Entry", "Count", "Published n", "n", "Time"
    for row in _published("refinements"):
        by, among = (
            own[row[key]] if "needs" in row and key in row else row.get(key)
            for key in ("by", "among")
        )
        among = among or [f"exactly({r}, {p})" for p, r in row.get("exactly", {}).items()]
        expected = row.get("rows") or row["terms"]
        options = {"by": by, "among": among, "max_value": row.get("value"), "limits": _MINUTE}
        elapsed, found = processor_time(
            lambda: count(Av(row["basis"]).basis, len(expected) - 1, **options)  # noqa: B023
        )
        if "value" in row:
            ours = [str(sum(counts[row["value"] :])) for counts in found.distribution]
        elif by:
            ours = [list(map(str, counts)) for counts in found.distribution]
        else:
            ours = list(map(str, found.terms))
        same(ours, expected[: len(ours)])
        title = found.refinement.title(found.basis)
        yield row["source"][:7], title, len(expected) - 1, len(ours) - 1, seconds(elapsed)


TABLES = {
    "occurrences-records": records,
    "occurrences-baseline": baseline,
    "refinements": refinements,
}
