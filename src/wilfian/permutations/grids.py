"""The matrix of a monotone grid class, such as grid([[1, 1], [-1, -1]])."""

import re
from typing import NamedTuple, Self

from wilfian.permutations.tokens import shorten
from wilfian.support.errors import InputError

MAX_GRID_SIDE = 32
_EXAMPLE = "grid([[1, 1], [-1, 0]])"
_CELLS = {"1": 1, "+1": 1, "-1": -1, "0": 0}


class Grid(NamedTuple):
    """The rows from the top. In a cell, 1 increases, -1 decreases and 0 is empty."""

    rows: tuple[tuple[int, ...], ...]

    @classmethod
    def read(cls, text: str) -> Self:
        """Read what stands between the parentheses of grid(...).

        >>> Grid.read("[[1, 0], [-1, 1]]").rows
        ((1, 0), (-1, 1))
        """
        name = f"grid({shorten(' '.join(text.split()))})"
        listed = text.translate(str.maketrans("{}()", "[][]"))
        if not re.fullmatch(r"\s*+\[\s*+(?:\[[^][]*+\]\s*+,?\s*+)++\]\s*+", listed):
            raise InputError(f"{name} needs a list of rows, each in brackets, as in {_EXAMPLE}.")
        rows = [
            re.split(r"\s*,\s*|\s+", row.strip().removesuffix(",").strip())
            for row in re.findall(r"\[([^][]*)\]", listed)
        ]
        if max(len(rows), *map(len, rows)) > MAX_GRID_SIDE:
            raise InputError(f"a grid may have at most {MAX_GRID_SIDE} rows, and as many columns.")
        for number, row in enumerate(rows, 1):
            if strays := [cell for cell in row if cell not in _CELLS]:
                what = repr(shorten(strays[0])) if strays[0] else "a cell with no number"
                raise InputError(
                    f"row {number} of {name} has {what}. A cell is 1 if its entries increase, -1 "
                    "if they decrease, and 0 if it is empty."
                )
            if len(row) != len(rows[0]):
                raise InputError(
                    f"the rows of {name} differ in length: row 1 has {len(rows[0])} and row "
                    f"{number} has {len(row)}. Write 0 for an empty cell."
                )
        return cls(tuple(tuple(_CELLS[cell] for cell in row) for row in rows))

    def __str__(self) -> str:
        return f"grid({list(map(list, self.rows))})"
