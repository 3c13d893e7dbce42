"""Whole commands beside those of a release, to measure a target for speed.

These tables are only printed. The manual describes one version, so it has no place for them.
"""

import os
import random
from collections.abc import Iterable
from pathlib import Path
from statistics import geometric_mean

from benchmarks.commands import WILFIAN, Measured, count_line, elapsed, measure
from benchmarks.levels import OPEN
from benchmarks.timing import Rows, processor_time, same, seconds
from wilfian import Basis
from wilfian.support.limits import format_size

# The two versions take turns, so a slow spell falls on both. The best time of each counts.
_COUNT_SECONDS, _SOLVE_ROUNDS = 2.5, 3


def _programs() -> tuple[Path, Path]:
    return WILFIAN, Path(os.environ["RELEASE"]).absolute()


def solving() -> Rows:
    """Give the processor time of the default command, on a class for which it finds no formula."""
    yield "Command", "Now", "Release", "Ratio"
    rounds = [
        [processor_time(elapsed, program, "1324")[0] for program in _programs()]
        for _ in range(_SOLVE_ROUNDS)
    ]
    now, then = map(min, zip(*rounds, strict=True))
    yield "`1324`", seconds(now), seconds(then), f"{now / then:.2f}"


def surveys() -> Rows:
    """Give the time on the clock, since a survey uses every core."""
    yield "Survey", "Now", "Release", "Ratio"
    for lengths in "4,4", "4,4,4,4":
        now, then = (elapsed(p, f"survey {lengths} --output survey.jsonl") for p in _programs())
        yield lengths, seconds(now), seconds(then), f"{now / then:.2f}"


def _counts(cases: Iterable[tuple[Basis, int]]) -> Rows:
    yield "Class", "n", "Time", "Release", "Gain", "Memory", "Release", "Gain"
    gains = []
    for basis, n in cases:
        rounds: list[list[Measured]] = []
        while sum(run.seconds for runs in rounds for run in runs) < _COUNT_SECONDS:
            rounds.append([measure(program, count_line(basis, n)) for program in _programs()])
        now, then = map(min, zip(*rounds, strict=True))
        same(now.output, then.output)
        gains.append((then.seconds / now.seconds, then.memory / now.memory))
        times = seconds(now.seconds), seconds(then.seconds), f"{gains[-1][0]:.2f}"
        sizes = format_size(now.memory), format_size(then.memory), f"{gains[-1][1]:.2f}"
        yield basis if len(basis) < 3 else f"{len(basis)} patterns", n, *times, *sizes
    for name, summary in ("Geometric mean", geometric_mean), ("Least", min):
        speed, memory = (f"{summary(column):.2f}" for column in zip(*gains, strict=True))
        yield name, "", "", "", speed, "", "", memory


def open_classes() -> Rows:
    """Count Av(1324) and the open classes of length 5."""
    return _counts([(Basis(1324), 28), *((Basis(p), n) for p, (_, n) in OPEN.items())])


def seeded() -> Rows:
    """Count 8 random patterns of length 6 or 7, and 8 random bases."""
    rng, cases = random.Random(15), []
    for length, n in [(6, 18)] * 4 + [(7, 17)] * 4:
        cases.append((Basis([rng.sample(range(1, length + 1), length)]), n))
    rng = random.Random(1)
    for _ in range(8):
        lengths = [rng.randint(4, 7) for _ in range(rng.randint(1, 30))]
        cases.append((Basis([rng.sample(range(1, k + 1), k) for k in lengths]), 17))
    return _counts(cases)


TABLES = {
    "release-solve": solving,
    "release-surveys": surveys,
    "release-open": open_classes,
    "release-seeded": seeded,
}
