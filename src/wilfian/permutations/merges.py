"""The exact basis of a union or a juxtaposition. `native/permutations/merges.hpp` has the proof."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from wilfian.permutations.mesh import MeshPattern, Pattern
from wilfian.permutations.minimal import minimal_patterns
from wilfian.permutations.perm import Perm
from wilfian.permutations.sizes import MAX_PATTERN_LENGTH, MAX_PATTERNS
from wilfian.permutations.tokens import shorten
from wilfian.support.errors import InputError, LimitReached

Merging = Literal["union", "juxtaposition"]

MAX_MERGING_STEPS = 500_000_000


def merged_basis(
    operation: Merging, first: Iterable[Pattern], second: Iterable[Pattern]
) -> tuple[Perm, ...]:
    """Return the basis of the union, or the juxtaposition, of the classes that avoid two sets.

    >>> list(map(str, merged_basis("juxtaposition", [Perm(21)], [Perm(21)])))
    ['2143', '3142', '321']
    """
    return _search(operation, classical_basis(first, operation), classical_basis(second, operation))


def classical_basis(patterns: Iterable[Pattern], user: str) -> tuple[Perm, ...]:
    """Return the minimal patterns, or refuse a mesh pattern in the name of what needs a class."""
    patterns = list(patterns)
    classical = minimal_patterns(p for p in patterns if isinstance(p, Perm))[0]
    for pattern in patterns:
        if isinstance(pattern, MeshPattern) and pattern.pattern.avoids(*classical):
            raise InputError(
                f"{user} takes only classical patterns, and {shorten(str(pattern))} is a mesh "
                "pattern, whose avoiders need not form a class."
            )
    return tuple(classical)


# A survey reads each of its lines several times.
@lru_cache(maxsize=16)
def _search(
    operation: Merging, first: tuple[Perm, ...], second: tuple[Perm, ...]
) -> tuple[Perm, ...]:
    # The checker imports this package, and must load no native code.
    from wilfian import _native
    from wilfian.support.limits import Budget

    search = _native.union_basis if operation == "union" else _native.juxtaposition_basis
    try:
        with Budget().meter(MAX_MERGING_STEPS) as meter:
            found = search(first, second, MAX_PATTERNS, MAX_PATTERN_LENGTH, meter)
    except LimitReached as stop:
        if stop.limit != "work-limit":
            raise
        raise InputError(
            f"this {operation} is too large: the search for its basis passes the limit of "
            f"{MAX_MERGING_STEPS:,} steps."
        ) from None
    if len(found) > MAX_PATTERNS:
        raise InputError(
            f"this {operation} is too large: its basis has more than {MAX_PATTERNS:,} patterns, "
            "which is the limit."
        )
    if (longest := max(map(len, found), default=0)) > MAX_PATTERN_LENGTH:
        raise InputError(
            f"this {operation} is too large: its basis has a pattern of length {longest}, and the "
            f"limit is {MAX_PATTERN_LENGTH}."
        )
    return tuple(map(Perm.unchecked, found))
