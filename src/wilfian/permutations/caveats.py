"""The comment that marks a basis as conjectured, so that whatever reads it can say so too."""

import json
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

_MARK = "conjectured: this basis is known only to length"
CLOSURE_COMMENT = "# assumed: the set is closed under patterns."


class Doubt(NamedTuple):
    """The length to which a basis is known, and whether the set was only assumed to be a class."""

    length: int
    is_closure_assumed: bool = False

    def to_json(self) -> dict[str, int | bool]:
        """Return the keys that a command which read such a basis adds to its own."""
        return {"basis_known_to": self.length, "closure_assumed": self.is_closure_assumed}


def conjecture_comment(length: int) -> str:
    """Return the line that stands above a basis that was found only up to a length."""
    return f"# {_MARK} {length}. It may have longer patterns."


def worst(doubts: Iterable[Doubt | None]) -> Doubt | None:
    """Return the doubt of a result that rests on several bases."""
    if not (known := list(filter(None, doubts))):
        return None
    return Doubt(min(d.length for d in known), any(d.is_closure_assumed for d in known))


def doubt_in(*texts: str) -> Doubt | None:
    """Read such comments, the JSON of a conjectured basis, and that of a result about one.

    >>> doubt_in(conjecture_comment(9)), doubt_in("Av(132)")
    (Doubt(length=9, is_closure_assumed=False), None)
    """
    doubts = []
    for text in texts:
        for length in re.findall(f"{_MARK} ([0-9]{{1,9}})", text):
            doubts.append(Doubt(int(length), CLOSURE_COMMENT in text))
        if '"checked_to"' in text or '"basis_known_to"' in text:
            with suppress(ValueError, RecursionError, TypeError, AttributeError, OverflowError):
                found = json.loads(text)
                length = found.get("basis_known_to", found.get("checked_to"))
                doubts.append(Doubt(int(length), bool(found.get("closure_assumed"))))
    return worst(doubts)


def caveat(text: str) -> str | None:
    """Return the note for a text whose basis is conjectured, and None for any other."""
    if (doubt := doubt_in(text)) is None:
        return None
    return (
        f"this basis is conjectured: it is known only to length {doubt.length}. The results are "
        "about the permutations that avoid it. For the class that it was found from, they are "
        f'conjectures beyond n = {doubt.length}, even where they say "proved".'
    ) + doubt.is_closure_assumed * (
        " That set was only assumed to be closed under patterns. If it is not, they may be false "
        "for it at every length."
    )
