"""Cut the text of a table into rows and cells, and tell what a cell looks like.

Tables are often typed, and Python's `csv` would let one stray quotation mark swallow the rows below
it. Here a quotation mark or a bracket that does not enclose anything is a character like any other.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from wilfian.permutations.notation import read_any_patterns
from wilfian.permutations.tokens import DESCRIBED
from wilfian.support.errors import InputError

COMMENT = re.compile(r"#(?!N/A|DIV/0|[A-Z]+[!?])")
"""A # that does not begin a spreadsheet's error, such as #REF!."""

_LONGEST_BASIS = 10_000
_IN_QUOTES = r' *+"((?:[^"]++|"")*+)" *+'
_BLANK = re.compile(r'[\s,;"\ufeff]*+|```.*')
_NAMED = re.compile(
    rf"(av|basis|perm\w*|mesh\w*|consecutive|\w*vincular\w*|{DESCRIBED}) *\(", re.IGNORECASE
)
_WORDS = re.compile(r"""[\s"'(\[{]*+(#|[^\W\d]|[0-9.]+["”″] *[^\W\d])""")
_DIGITS = re.compile(r"""[\s"'(\[{]*+[0-9](?!.*[^\W\d_]{2})""")


class Row(NamedTuple):
    """`number` is that of the row's first line. `text` is the row as it stands in the file."""

    number: int
    text: str
    cells: list[str]


def lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the number and the text of each line that is not blank."""
    for number, line in enumerate(re.finditer("^.*", text, re.MULTILINE), 1):
        if not _BLANK.fullmatch(line[0]):
            yield number, line[0]


def rows(text: str, delimiter: str) -> Iterator[Row]:
    """Yield the rows that are not blank. A row is one line, unless a cell in quotes has several.

    >>> [row.cells for row in rows('5" grid,Av(12, 321)\\nKnuth (1968,"1342, 1432"', ",")]
    [['5" grid', 'Av(12, 321)'], ['Knuth (1968', '1342, 1432']]
    """
    number, start = 1, 0
    while start < len(text):
        cells, end = _row_at(text, start, delimiter)
        if "\n" in text[start:end] and _are_rows(text[start:end], cells, delimiter):
            end = text.index("\n", start)
            cells = _row_at(text[start:end], 0, delimiter)[0]
        if not _BLANK.fullmatch(row := text[start:end]):
            yield Row(number, row, cells)
        number, start = number + 1 + row.count("\n"), end + 1


def is_parted(row: Row, delimiter: str) -> bool:
    """Tell whether a delimiter parts a row, and does not just stand in another delimiter's cell."""
    in_quotes = rf"(?<![^,;\t]){_IN_QUOTES}(?![^,;\t])"
    return len(row.cells) > 1 and delimiter in re.sub(in_quotes, "", row.text)


def pattern_count(cell: str) -> int:
    """Return how many patterns a cell has, or 0 if it is no basis. Av(132) counts as several."""
    with suppress(InputError):
        if len(cell) < _LONGEST_BASIS:
            plain, marked, described = read_any_patterns(cell)
            is_named = "(" in cell and (not marked or cell.lower().startswith(("av", "basis")))
            return max(len(plain) + len(marked) + 2 * len(described), 1 + is_named)
    return 0


def resembles_basis(cell: str) -> bool:
    """Tell whether a cell is a basis, or could be a mistyped one, as 1224 or Av(132 could."""
    return bool(_NAMED.match(cell.lstrip(' "')) or _DIGITS.match(cell) or pattern_count(cell))


def is_words(cell: str) -> bool:
    """Tell whether a cell begins as a name or a title does: Catalan, (Knuth), #2 or 5" grid."""
    return bool(_WORDS.match(cell)) and not _NAMED.match(cell.lstrip(' "(['))


class _Piece(NamedTuple):
    """What stands between two delimiters."""

    text: str
    is_quoted: bool


@cache
def _piece(delimiter: str) -> re.Pattern[str]:
    return re.compile(rf"{_IN_QUOTES}(?![^{delimiter}\n])|[^{delimiter}\n]*+")


def _row_at(text: str, start: int, delimiter: str) -> tuple[list[str], int]:
    """Return the cells of the row that begins at `start`, and the place where it ends."""
    pieces: list[_Piece] = []
    end = start - 1
    while not pieces or text.startswith(delimiter, end):
        found = _piece(delimiter).match(text, end + 1)
        assert found
        is_quoted, end = found[1] is not None, found.end()
        pieces.append(_Piece(found[1].replace('""', '"') if is_quoted else found[0], is_quoted))
    return _cells(pieces, delimiter), end


def _are_rows(text: str, cells: list[str], delimiter: str) -> bool:
    """Tell whether stray quotation marks made one row of several, as they would of these two:

        "Knuth,132
        grid of 6",321

    They did if the quoted text hides a basis, and lines by themselves have as many cells as a row.
    """
    tall = [cell for cell in cells if "\n" in cell or delimiter in cell]
    hidden = (re.split(f"[{delimiter}\n]", cell) for cell in tall if not pattern_count(cell))
    if not any(resembles_basis(piece) for pieces in hidden for piece in pieces):
        return False
    whole = [len(_row_at(line, 0, delimiter)[0]) >= len(cells) for line in text.split("\n")]
    return (whole[0] and whole[-1]) or any(whole[1:-1])


def _cells(pieces: list[_Piece], delimiter: str) -> list[str]:
    """Join the pieces that a pair of brackets encloses, such as "Av(12" and "321)"."""
    last = list(range(len(pieces)))  # For each piece, the last one that its brackets reach.
    opened: list[int] = []
    for i, piece in enumerate(pieces):
        for bracket in () if piece.is_quoted else re.findall(r"[][(){}]", piece.text):
            if bracket in "([{":
                opened.append(i)
            elif opened:
                last[opened.pop()] = i
    # A name's open bracket means nothing. A basis's takes in the rest, which is no basis alone.
    for i in set(opened):
        if resembles_basis(pieces[i].text):
            last[i] = len(pieces)
    cells: list[list[str]] = []
    reach = -1
    for i, piece in enumerate(pieces):
        if i > reach:
            cells.append([])
        cells[-1].append(piece.text)
        reach = max(reach, last[i])
    return [delimiter.join(cell).strip() for cell in cells]
