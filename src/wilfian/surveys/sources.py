"""Where the classes of a survey come from: pattern lengths, or a list or table of bases."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain

from wilfian.permutations import read_basis
from wilfian.permutations.caveats import caveat
from wilfian.permutations.tokens import shorten, tokenise
from wilfian.support.errors import InputError
from wilfian.support.files import PathLike, read_text
from wilfian.surveys.classes import Lengths, candidates, read_lengths, symmetry_classes
from wilfian.surveys.records import Task
from wilfian.surveys.shelf import Shelf
from wilfian.surveys.tables import NO_BASIS, Table

MAX_LIST_BYTES = 64 << 20

_QUICKLY_SIFTED = 50_000
_NOTES_SHOWN = 10


class Family:
    """The symmetry classes with given lengths. `total` is None if they are slow to count."""

    def __init__(self, lengths: Lengths) -> None:
        self.lengths = read_lengths(lengths)
        self.total = None
        if candidates(self.lengths) <= _QUICKLY_SIFTED:
            self.total = sum(1 for _ in self)
        if next(iter(self), None) is None:
            raise InputError(
                "no basis has patterns of these lengths: they must differ, and none may contain "
                "another. Take fewer patterns, as in 3,4."
            )

    def __iter__(self) -> Iterator[Task]:
        return (Task(basis, {}) for basis in symmetry_classes(self.lengths))


class Listing:
    """The bases in a file or a collection. `keys` has the key of each class and each bad line."""

    lengths = None

    def __init__(
        self,
        bases: PathLike | Iterable[object],
        note: Callable[[str], None],
        column: str | int | None = None,
    ) -> None:
        self._bases: Table | list[object]
        self._first_reading: tuple[int, str] | None = None
        """The first line that needs a note on how it was read, and that note."""
        if isinstance(bases, str | os.PathLike):
            name = "standard input" if bases == "-" else repr(os.fspath(bases))
            text = read_text(bases, MAX_LIST_BYTES, strict=False)
            try:
                self._bases = Table(text, column)
            except InputError as error:
                raise InputError(f"in {name}: {error}") from None
            for remark in self._bases.notes():
                note(f"in {name}, {remark}.")
            if warning := caveat(text):
                note(f"in {name}, {warning}")
        elif isinstance(bases, Iterable):
            name, self._bases = "the list", list(bases)
        else:
            raise InputError(f"bases must be a file's name or a list of bases, not {bases!r}.")
        if all(task.basis is None for task in self):
            # The fault of a line with patterns says more than that of a title above it.
            telling = (task for task in self if re.search("[0-9]{2}", task.origin["input"]))
            faults = (
                f" Line {t.origin['line']}: {t.origin['error']}" for t in chain(telling, self)
            )
            cause = next(chain(faults, [" Write one on each line, like 1342, 1432."]))
            raise InputError(f"{name} has no line that is a basis.{cause}")
        self.keys = Shelf()
        remarks = 0
        for task in self:
            if remark := _remark(task, is_new=self.keys.add(task.key)):
                remarks += 1
                if remarks <= _NOTES_SHOWN:
                    note(f"line {task.origin['line']}: {remark}")
        if remarks > _NOTES_SHOWN:
            note(f"{remarks - _NOTES_SHOWN:,} more lines are bad, repeated or not minimal.")
        if self._first_reading:
            note("line {}: {}".format(*self._first_reading))
        self.total: int | None = len(self.keys)

    def _note_reading(self, line: int, note: str) -> None:
        self._first_reading = self._first_reading or (line, note)

    def __iter__(self) -> Iterator[Task]:
        lines = self._bases if isinstance(self._bases, Table) else enumerate(self._bases, 1)
        # A line of a list may be all comment, but a row of a table always gets a record.
        has_columns = isinstance(self._bases, Table) and self._bases.columns is not None
        for number, line in lines:
            origin = {"line": number, "input": shorten(str(line).strip())}
            try:
                if line is NO_BASIS:
                    raise InputError("this row has nothing in the column of the bases.")
                if has_columns or not isinstance(line, str) or tokenise(line).items:
                    yield Task(read_basis(line, note=partial(self._note_reading, number)), origin)
            except InputError as error:
                yield Task(None, origin | {"error": str(error)})


def _remark(task: Task, is_new: bool) -> str:
    """Return a note for a line that is bad, repeated or not minimal, and otherwise ""."""
    if task.basis is None:
        return str(task.origin["error"])
    if not is_new:
        return f"{shorten(str(task.basis))} is listed again, and gets no second record."
    if task.basis.dropped:
        return f"this is {shorten(str(task.basis))}: a pattern that contains another is dropped."
    return ""
