"""Classes that are given by more than a list of patterns: unions, juxtapositions and so on.

A *description* is a tree. Its leaves are sets of patterns to avoid, and grids. Its other nodes are
`Combined` classes. Unless it has a grid, it has a finite basis, which `avoided` works out.
"""

import re
from collections.abc import Iterator
from functools import reduce
from typing import Literal, NamedTuple, TypeAlias, cast

from wilfian.permutations.grids import Grid
from wilfian.permutations.merges import Merging, merged_basis
from wilfian.permutations.mesh import Pattern
from wilfian.permutations.minimal import minimal_patterns
from wilfian.permutations.notation import Note
from wilfian.permutations.perm import Perm
from wilfian.permutations.reading import read_patterns_and_classes
from wilfian.permutations.sizes import check_pattern_count
from wilfian.permutations.tokens import DESCRIBED, Described, refusal, shorten, split_at_commas
from wilfian.support.errors import InputError

Operation = Merging | Literal["intersection"]


class Combined(NamedTuple):
    """The union, intersection or juxtaposition of some classes, from left to right."""

    operation: Operation
    parts: tuple["Description", ...]


Description: TypeAlias = frozenset[Pattern] | Grid | Combined

_MAX_NESTING = 20
_CLASS = rf"""(?i)["']?(?:(?:av|basis|{DESCRIBED})\s*\()"""


def read_description(source: object, note: Note | None = None, depth: int = 0) -> Description:
    """Read anything that may stand for a basis. Whatever is listed side by side must all hold.

    >>> read_description("union(Av(12), Av(21))")
    Combined(operation='union', parts=(frozenset({Perm('12')}), frozenset({Perm('21')})))
    """
    patterns, classes = read_patterns_and_classes(source, note)
    parts = [_read_class(described, note, depth) for described in classes]
    if patterns or not parts:
        parts.append(frozenset(patterns))
    return Combined("intersection", tuple(parts)) if parts[1:] else parts[0]


def avoided(description: Description) -> set[Pattern]:
    """Return patterns whose avoiders are exactly the described permutations.

    >>> sorted(map(str, avoided(read_description("union(Av(12), Av(21))"))))
    ['132', '213', '231', '312']
    """
    for grid in grids_in(description):
        raise InputError(
            f"{shorten(str(grid))} is a grid class, whose basis can be found only up to some "
            f'length. Find it first, and pass it on: wilfian basis "{shorten(str(grid))}" -n 9 | '
            "wilfian -. In Python, use find_basis."
        )
    match description:
        case frozenset():
            return set(description)
        case Combined("intersection", parts):
            patterns: set[Pattern] = set()
            for part in parts:
                patterns |= avoided(part)
                check_pattern_count(len(patterns))
            # The writer listed none of the redundant ones, and need not be told of them.
            return patterns.difference(
                minimal_patterns(p for p in patterns if isinstance(p, Perm))[1]
            )
        case Combined("union" | "juxtaposition" as operation, parts):
            return reduce(lambda a, b: set(merged_basis(operation, a, b)), map(avoided, parts))
    raise TypeError(description)


def grids_in(description: Description) -> Iterator[Grid]:
    """Yield the grids, at any depth."""
    if isinstance(description, Grid):
        yield description
    elif isinstance(description, Combined):
        for part in description.parts:
            yield from grids_in(part)


def _read_class(described: Described, note: Note | None, depth: int) -> Description:
    name, words = described.name, split_at_commas(described.inside)
    try:
        if name == "grid":
            return Grid.read(described.inside)
        if depth >= _MAX_NESTING:
            raise InputError(f"descriptions are nested too deeply: the limit is {_MAX_NESTING}.")
        example = f"{name}(Av(123), Av(321, 2143))"
        # The union of two lists of patterns would be the intersection of their classes.
        if strays := [word for word in words if word and not re.match(_CLASS, word)]:
            raise InputError(
                f"{name}(...) takes classes, and {shorten(strays[0])!r} is not written as one. "
                f"Put each basis in Av(...), as in {example}."
            )
        if len(words) < 2 or not all(words):
            raise InputError(
                f"{name}(...) needs two classes or more, with a comma between, as in {example}."
            )
        parts = tuple(read_description(word, note, depth + 1) for word in words)
        return Combined(cast(Operation, name), parts)
    except InputError as error:
        raise refusal(1 if depth else described.line, str(error)) from None
