"""Sort out the classical patterns that contain no other, which are all that a basis needs."""

from collections.abc import Iterable
from itertools import groupby

from wilfian.permutations.containment import PatternIndex
from wilfian.permutations.perm import Perm


def minimal_patterns(patterns: Iterable[Perm]) -> tuple[list[Perm], list[Perm]]:
    """Separate the patterns that contain no other from those that do."""
    minimal: list[Perm] = []
    dropped: list[Perm] = []
    shorter = PatternIndex()
    indexed = 0
    for _, same_length in groupby(sorted(patterns, key=lambda p: (len(p), p)), key=len):
        shorter.extend(minimal[indexed:])
        indexed = len(minimal)
        for pattern in same_length:
            (dropped if shorter.occurs_in(pattern) else minimal).append(pattern)
    return minimal, dropped
