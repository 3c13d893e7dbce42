"""Inclusion and exclusion: which classes a count among `exactly` and `containing` adds up."""

from collections.abc import Sequence
from itertools import product
from math import prod

from wilfian.permutations import AnyBasis, Basis, Perm
from wilfian.refinement import Refinement
from wilfian.refinement.occurrences import Containing

MOST_KINDS = 6
LONGEST_COUNTED = 9
"""A certificate writes each counted pattern with one digit for an entry."""

Bounds = tuple[int | None, ...]
"""For each kind: the most occurrences of its patterns that a class allows, or None for any."""


def is_sievable(basis: AnyBasis, refinement: Refinement) -> bool:
    """Tell whether a count has no statistic, and only kinds that count classical patterns."""
    kinds = refinement.kinds
    return (
        isinstance(basis, Basis)
        and not refinement.by
        and 0 < len(kinds) <= MOST_KINDS
        and all(isinstance(kind, Containing) and kind.counted.is_classical for kind in kinds)
        and all(len(p) <= LONGEST_COUNTED for k in kinds_of(refinement) for p in patterns_of(k))
    )


def kinds_of(refinement: Refinement) -> list[Containing]:
    """Return the kinds that count occurrences, which in a sieve are all of them."""
    return [kind for kind in refinement.kinds if isinstance(kind, Containing)]


def patterns_of(kind: Containing) -> list[Perm]:
    """Return the classical patterns whose occurrences a kind counts."""
    return [pattern for pattern in kind.counted.patterns or () if isinstance(pattern, Perm)]


def signed_bounds(kinds: Sequence[Containing]) -> list[tuple[int, Bounds]]:
    """Return the sign and the bounds of each class in the sum, from the largest class.

    >>> signed_bounds(kinds_of(Refinement.of(among="exactly(2, 132), containing(123)")))
    [(1, (2, None)), (-1, (2, 0)), (-1, (1, None)), (1, (1, 0))]
    """
    return [
        (prod(sign for sign, _ in choice), tuple(bound for _, bound in choice))
        for choice in product(*map(_difference, kinds))
    ]


def _difference(kind: Containing) -> list[tuple[int, int | None]]:
    if kind.number is None:
        return [(1, None), (-1, 0)]
    return [(1, kind.number), (-1, kind.number - 1)] if kind.number else [(1, 0)]


def describe_bounds(kinds: Sequence[Containing], bounds: Bounds) -> str:
    """Say which members a class in the sum has.

    >>> describe_bounds(kinds_of(Refinement.of(among="exactly(2, 132), containing(123)")), (2, 0))
    'with at most 2 occurrences of 132 and no occurrence of 123'
    """
    amounts = {0: "no occurrence", 1: "at most 1 occurrence"}
    limits = [
        f"{amounts.get(most, f'at most {most} occurrences')} of {kind.counted.text}"
        for kind, most in zip(kinds, bounds, strict=True)
        if most is not None
    ]
    return f"with {' and '.join(limits) or 'any number of occurrences'}"
