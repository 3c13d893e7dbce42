"""Keep a count by statistics, or among kinds, in a file, so that it can go on after a kill.

The file has format 3 of `checkpoint.py`. Its JSON names the refinement, and has the finished rows.
Unless the count was still choosing its method, it also names the method and the symmetry, and has
the `outline` of any tables, whose bytes follow. Listing has none, as it starts each length afresh.
"""

import time
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, Protocol, runtime_checkable

from wilfian._native import Meter
from wilfian.engine.census import CensusCounter
from wilfian.engine.race import SETTLED_WORK, Race
from wilfian.engine.rows import (
    Copy,
    by_values,
    counts_from_json,
    counts_json,
    next_counts,
    with_rows,
)
from wilfian.engine.runs import Counter, Run
from wilfian.engine.statistics import RowCounter
from wilfian.engine.transfer.checkpoint import WITH_ROWS, CheckpointFile
from wilfian.permutations import AnyBasis
from wilfian.refinement import Refinement, Row, Values
from wilfian.support.errors import InputError
from wilfian.support.files import PathLike
from wilfian.support.limits import Budget


@runtime_checkable
class Resumable(Protocol):
    """A counter whose tables can be saved between two lengths."""

    def outline(self) -> dict[str, Any]:
        """Return, as JSON, what `resume` needs beside the bytes of `write`."""

    def write(self, copy: Copy) -> None:
        """Write out the tables."""

    def can_resume(self, outline: dict[str, Any]) -> bool:
        """Tell whether those tables serve this counter, which may go to another length."""

    def resume(self, outline: dict[str, Any], copy: Copy) -> int:
        """Read the tables, and return the length after which `next` now goes on."""


class RefinedCheckpoint(CheckpointFile):
    """The checkpoint of one refined count. The file need not exist yet."""

    def __init__(
        self, path: PathLike, basis: AnyBasis, refinement: Refinement, budget: Budget
    ) -> None:
        if refinement.has_functions:
            raise InputError("a checkpoint cannot tell if a function has changed. Leave it out.")
        super().__init__(path, basis, budget, refinement)
        self._rows = list(map(counts_from_json, self._header["rows"])) if self._header else []
        self._saved = len(self._rows)

    def race(self, runs: Iterable[Run], n: int) -> Race:
        """Return a race of the `runs`, in which that of the file goes on where it stopped.

        A transfer count had beaten its rivals, and goes on alone. Listing may still be overtaken.
        """
        runs = list(runs)
        for run in runs:
            run.start = partial(self._watched, run, run.start)
        if saved := self._header and self._header["counter"]:
            for run in runs:
                if [run.method, run.symmetry] == saved["run"]:
                    run.start = partial(self._resumed, saved["outline"], run.start)
                    runs = runs if run.method == "exhaustive" else [run]
        return Race(runs, n, self._budget)

    def rows(self, race: Race, n: int) -> Iterator[tuple[int, Row]]:
        """Yield each term of the race with its row, and save them as it goes."""
        for length, (term, row) in enumerate(with_rows(race, self._refinement)):
            if length == len(self._rows):
                self._rows.append(by_values(row) if self._refinement.by else {(): term})
            yield term, row
            if len(self._rows) > self._saved:
                self._keep(race.leader, now=length == n)

    def _watched(self, run: Run, start: Any, n: int, meter: Meter) -> Counter:
        """Start a counter, and let one that takes long over a length ask to be saved meanwhile."""
        counter: Counter = start(n, meter)
        if hasattr(counter, "keep"):
            counter.keep = lambda: self._keep(run) if self._is_settled(run) else None
        return counter

    def _resumed(self, outline: dict[str, Any], start: Any, n: int, meter: Meter) -> Counter:
        counter, length = start(n, meter), 0
        if isinstance(counter, CensusCounter):
            counter.skip_to(length := len(self._rows) - 1)
        elif (
            n >= len(self._rows) and isinstance(counter, Resumable) and counter.can_resume(outline)
        ):
            with self._body() as file:
                length = counter.resume(outline, file.readinto)
        return _Replay(self._rows[:], counter, length, self._refinement, meter)

    def _is_settled(self, run: Run) -> bool:
        """Tell whether a run has outlasted its rivals. Until then, a new start costs little."""
        return isinstance(run.counter, _Replay) or run.meter.work > SETTLED_WORK

    def _keep(self, run: Run, *, now: bool = False) -> None:
        if time.monotonic() < self._due and not now:
            return
        counter = run.counter.counter if isinstance(run.counter, _Replay) else run.counter
        keys: dict[str, Any] = {"rows": list(map(counts_json, self._rows)), "counter": None}
        tables = counter if self._is_settled(run) and isinstance(counter, Resumable) else None
        if self._is_settled(run):
            outline = tables and tables.outline()
            keys["counter"] = {"run": [run.method, run.symmetry], "outline": outline}
        terms = [sum(counts.values()) for counts in self._rows]
        self._save(WITH_ROWS, terms, keys, tables.write if tables else lambda _: None)


class _Replay(RowCounter):
    """Gives the saved `rows` at once, and then those of a `counter` that stands at a `length`."""

    def __init__(
        self,
        rows: list[dict[Values, int]],
        counter: Any,
        length: int,
        refinement: Refinement,
        meter: Meter,
    ) -> None:
        super().__init__(refinement, meter)
        self._rows, self.counter, self._counted = rows, counter, length

    def __getattr__(self, name: str) -> Any:
        """Pass on what a race may ask of a counter, such as its `outlook`."""
        return getattr(self.counter, name)

    def _counts(self, n: int) -> dict[Values, int]:
        if n < len(self._rows):
            return self._rows[n]
        while self._counted < n:
            counts, self._counted = next_counts(self.counter, self._refinement), self._counted + 1
        return counts
