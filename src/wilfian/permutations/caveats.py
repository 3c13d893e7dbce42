"""The comment that marks a basis as conjectured, so that whatever reads it can say so too."""

import json
import re
from contextlib import suppress

_MARK = "conjectured: this basis is known only to length"


def conjecture_comment(length: int) -> str:
    """Return the line that stands above a basis that was found only up to a length."""
    return f"# {_MARK} {length}. It may have longer patterns."


def known_to(*texts: str) -> int | None:
    """Return the least length in such a comment, or in the JSON of a conjectured basis.

    >>> known_to(conjecture_comment(9)), known_to("Av(132)")
    (9, None)
    """
    lengths: list[int] = []
    for text in texts:
        if "conjectured" in text:
            lengths += map(int, re.findall(f"{_MARK} ([0-9]{{1,9}})", text))
            with suppress(ValueError, RecursionError, TypeError, KeyError, OverflowError):
                if (found := json.loads(text))["status"] == "conjectured":
                    lengths.append(int(found["checked_to"]))
    return min(lengths, default=None)


def caveat(text: str) -> str | None:
    """Return the note for a text whose basis is conjectured, and None for any other."""
    if (length := known_to(text)) is None:
        return None
    return (
        f"this basis is conjectured: it is known only to length {length}. The results are about "
        "the permutations that avoid it. For the class that it was found from, they are "
        f'conjectures beyond n = {length}, even where they say "proved".'
    )
