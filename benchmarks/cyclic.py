"""Counts of the cyclic members of a class."""

from benchmarks.timing import Rows, in_new_process, seconds
from wilfian import Av, Limits
from wilfian.support.limits import format_size

CASES = [("321", 18), ("321", 24), ("321", 26), ("123", 20), ("231", 20), ("1324", 14)]


def _count(text: str, n: int) -> int:
    return Av(text).count(n, among="cyclic", limits=Limits(threads=1))


def reach() -> Rows:
    yield "Class", "n", "Cyclic members", "Time", "Peak memory"
    for text, n in CASES:
        elapsed, peak, term = in_new_process(_count, text, n)
        yield Av(text), n, f"{term:,}", seconds(elapsed), format_size(peak)


TABLES = {"cyclic": reach}
