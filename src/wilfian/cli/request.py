"""What every command is given: the common options, and a way to read its basis."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from wilfian.cli.streams import tell
from wilfian.cli.watch import watching
from wilfian.permutations import MAX_TEXT_BYTES, AnyBasis, Basis, read_basis
from wilfian.permutations.caveats import Doubt, doubt_in, worst
from wilfian.permutations.descriptions import Description, read_description
from wilfian.support.errors import InputError
from wilfian.support.files import read_text
from wilfian.support.limits import Budget, Limits

_DROPPED_SHOWN = 8
_MANY_PATTERNS = 500
_T = TypeVar("_T")


@dataclass
class Request:
    """One run of a command. It remembers its basis, so that a failure can name the class."""

    as_json: bool = False
    symmetries: bool = True
    limits: Limits = field(default_factory=Limits)
    basis: AnyBasis | None = None
    doubt: Doubt | None = None
    """How far a basis that was read is known, if it is marked as conjectured."""
    is_timed: bool = True
    """Whether the time limit is for the whole command, with its reading and its printing."""

    def read_basis(self, words: Sequence[str]) -> Basis:
        """Return the basis of a class, for a command that is built only for classical patterns."""
        return Basis(self.read_patterns(words))

    def read_patterns(self, words: Sequence[str]) -> AnyBasis:
        """Return the one basis that the words give, with notes on how it was read."""
        notes: list[str] = []
        with watching(self.limits):
            basis, doubt = _read(words, lambda t: (read_basis(*t, note=notes.append), doubt_in(*t)))
            if len(basis) + len(basis.dropped) > _MANY_PATTERNS:
                self._make_room(basis)
        self.basis = basis
        self.doubt = worst([self.doubt, doubt])
        _tell(notes)
        if dropped := basis.dropped:
            names = ", ".join(map(str, dropped[:_DROPPED_SHOWN]))
            if len(dropped) > _DROPPED_SHOWN:
                names += f" and {len(dropped) - _DROPPED_SHOWN:,} more"
            subject = "it" if len(dropped) == 1 else "each"
            tell(f"note: dropped {names}, since {subject} contains another pattern of the basis.")
        return basis

    def read_description(self, words: Sequence[str]) -> tuple[Description, Doubt | None]:
        """Return the class that the words describe, which may be one with no known basis.

        If they give a conjectured basis, also return the length to which that is known.
        """
        notes: list[str] = []
        read = _read(words, lambda t: (read_description(t, notes.append), doubt_in(*t)))
        _tell(notes)
        return read

    def _make_room(self, basis: AnyBasis) -> None:
        """See that a large basis fits, and make its images now, while the limits are watched."""
        budget = Budget(self.limits)
        if basis.footprint > budget.table_bytes:
            raise budget.reached("memory-limit")
        basis.images()


def _tell(notes: list[str]) -> None:
    for note in dict.fromkeys(notes):
        tell(f"note: {note}")


def _read(words: Sequence[str], reader: Callable[[list[str]], _T]) -> _T:
    """Read patterns, @FILE, and - for standard input."""
    sources = [word for word in dict.fromkeys(words) if word == "-" or word.startswith("@")]
    typed = [word for word in words if word not in sources]
    if "@" in sources:
        raise InputError("@ needs the name of a file, with no space between: @basis.txt.")
    # The shell splits 1 3 2 into words, but "1 3 2" "2 1" were quoted to keep them apart.
    quoted = any(len(word.split()) > 1 for word in typed)
    texts = typed if quoted or not typed else [" ".join(typed)]
    files = [read_text(source.removeprefix("@"), MAX_TEXT_BYTES) for source in sources]
    try:
        return reader([*texts, *files])
    except InputError as error:
        if len(sources) == 1 and not typed:
            name = "standard input" if sources == ["-"] else repr(sources[0][1:])
            raise InputError(f"in {name}: {error}") from None
        if len(typed) == 1 and is_file(typed[0]):
            raise InputError(f"{typed[0]!r} is a file. To read it, write @{typed[0]}.") from None
        raise


def is_file(word: str) -> bool:
    """Tell whether a word names a file. It may be any text, however long."""
    try:
        return Path(word).is_file()
    except OSError:
        return False
