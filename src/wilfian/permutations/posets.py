"""Partially ordered patterns, such as pop(4, {1>2, 1>3, 4>2}).

That one occurs where four entries have the first above the second and the third, and the fourth
above the second. Four entries do so just if they form one of the classical patterns that obey these
relations. So those patterns are the basis: they have one length, and none contains another.
"""

import re
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import islice, pairwise

from wilfian.permutations.perm import Perm
from wilfian.permutations.sizes import MAX_PATTERN_LENGTH, MAX_PATTERNS
from wilfian.permutations.tokens import shorten
from wilfian.support.errors import InputError

Order = dict[int, set[int]]
"""For each place of the pattern, from 1, the places whose entries must be lower."""

_EXAMPLE = "pop(4, {1>2, 1>3, 4>2})"


def pop_patterns(text: str) -> list[Perm]:
    """Return the classical patterns of what stands between the parentheses of pop(...).

    >>> list(map(str, pop_patterns("3, {1>3}")))
    ['231', '312', '321']
    """
    order = _read_order(text)
    patterns = list(islice(_obeying(order, {}), MAX_PATTERNS + 1))
    if len(patterns) > MAX_PATTERNS:
        raise InputError(
            f"pop({shorten(text)}) stands for too many classical patterns: a basis may have at "
            f"most {MAX_PATTERNS:,}."
        )
    return sorted(patterns)


def _read_order(text: str) -> Order:
    name = f"pop({shorten(' '.join(text.split()))})"
    parts = re.fullmatch(r"\s*([0-9]+)\s*,\s*(?:\{([^{}]*)\}|\[([^][]*)\]|∅)\s*", text)
    if not parts:
        raise InputError(f"{name} needs a length and then relations in braces, as in {_EXAMPLE}.")
    if len(parts[1]) > 9 or not 1 <= int(parts[1]) <= MAX_PATTERN_LENGTH:
        raise InputError(f"the length in {name} must be from 1 to {MAX_PATTERN_LENGTH}.")
    order: Order = {place: set() for place in range(1, int(parts[1]) + 1)}
    for chain in filter(None, map(str.strip, re.split("[,;]", parts[2] or parts[3] or ""))):
        if not re.fullmatch(r"[0-9]{1,9}(?:\s*[<>]\s*[0-9]{1,9})+", chain):
            raise InputError(
                f"in {name}, {shorten(chain)!r} is not a relation. Write 1>2 if the first entry "
                "exceeds the second, and put commas between relations."
            )
        places = list(map(int, re.findall("[0-9]+", chain)))
        if strays := [place for place in places if place not in order]:
            raise InputError(
                f"in {name}, there is no place {strays[0]}: the places are 1 to {len(order)}."
            )
        for (left, right), sign in zip(pairwise(places), re.findall("[<>]", chain), strict=True):
            higher, lower = (left, right) if sign == ">" else (right, left)
            order[higher].add(lower)
    try:
        TopologicalSorter(order).prepare()
    except CycleError as error:
        cycle = ">".join(map(str, reversed(error.args[1])))
        raise InputError(
            f"the relations of {name} have the cycle {cycle}, so no entries can obey them all."
        ) from None
    return order


def _obeying(order: Order, values: dict[int, int]) -> Iterator[Perm]:
    """Give the next value to each place in turn whose lower places all have theirs."""
    if len(values) == len(order):
        yield Perm.unchecked(map(values.__getitem__, order))
    for place, lower in order.items():
        if place not in values and values.keys() >= lower:
            yield from _obeying(order, values | {place: len(values) + 1})
