"""The basis of a permutation class: the minimal permutations that it avoids."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Self, TypeVar

from wilfian.permutations.containment import PatternIndex
from wilfian.permutations.descriptions import avoided, read_description
from wilfian.permutations.foreign import patterns_of, permuta
from wilfian.permutations.mesh import MeshPattern, Pattern
from wilfian.permutations.minimal import minimal_patterns
from wilfian.permutations.perm import Perm, PermLike
from wilfian.permutations.symmetry import Symmetry
from wilfian.permutations.tokens import shorten
from wilfian.support.errors import InputError

_P = TypeVar("_P", bound=Pattern)


class PatternSet(tuple[_P, ...]):
    """Patterns in order of length. `dropped` holds those that were given but are redundant."""

    dropped: tuple[Pattern, ...] = ()

    @classmethod
    def _of(cls, kept: Iterable[_P], dropped: Iterable[Pattern]) -> Self:
        basis = tuple.__new__(cls, _in_order(kept))
        basis.dropped = tuple(_in_order(dropped))
        return basis

    def __reduce__(self) -> tuple[Any, ...]:
        return self._of, (tuple(self), self.dropped)

    def __str__(self) -> str:
        return f"Av({', '.join(self.names())})"

    def names(self, most: int | None = None) -> list[str]:
        """Return the patterns as text, or only the first `most` of them."""
        return list(map(str, self[:most]))

    @property
    def longest(self) -> int:
        """The length of the longest pattern, or 0 if there is none."""
        return len(self[-1]) if self else 0

    @cached_property
    def footprint(self) -> int:
        """About how many bytes the patterns take in Python: in all eight images, and as JSON."""
        size = 0
        for pattern in (*self, *self.dropped):
            k = len(pattern)
            size += 10 * (80 + 8 * k)
            if isinstance(pattern, MeshPattern):
                size += 10 * (160 + k * k // 6) + 9 * len(pattern.shading)
        return size

    def image(self, symmetry: Symmetry | str) -> Self:
        """Return the patterns under a symmetry."""
        symmetry = Symmetry(symmetry)
        if symmetry is Symmetry.IDENTITY:
            return self
        if symmetry not in self._images:
            self._images[symmetry] = self._of(map(symmetry, self), map(symmetry, self.dropped))
        return self._images[symmetry]

    def images(self) -> dict[Symmetry, Self]:
        """Return the distinct images, each under the first symmetry that gives it.

        >>> [(str(symmetry), str(image)) for symmetry, image in Basis(123).images().items()]
        [('identity', 'Av(123)'), ('reverse', 'Av(321)')]
        """
        first: dict[Self, Symmetry] = {}
        for symmetry in Symmetry:
            first.setdefault(self.image(symmetry), symmetry)
        return {symmetry: image for image, symmetry in first.items()}

    @cached_property
    def _images(self) -> dict[Symmetry, Self]:
        return {}


class Basis(PatternSet[Perm]):
    """Patterns of which none contains another, by length and then lexicographically.

    `dropped` holds the patterns that were given but contain another.

    >>> basis = Basis("4321, 132, 1243")
    >>> print(basis)
    Av(132, 4321)
    >>> basis.dropped
    (Perm('1243'),)
    """

    def __new__(cls, *patterns: object) -> Self:
        source = patterns_of(patterns[0]) if len(patterns) == 1 else patterns
        if type(source) is cls:
            return source
        given = _in_order(avoided(read_description(source)))
        for pattern in given:
            if isinstance(pattern, MeshPattern):
                raise InputError(
                    f"this is built only for classical patterns, and {shorten(str(pattern))} is a "
                    "mesh pattern, whose avoiders need not form a class. Av(...).terms and the "
                    "commands solve, count, specification, guess, compare, sample and list take it."
                )
        return cls._of(*minimal_patterns(p for p in given if isinstance(p, Perm)))

    def __repr__(self) -> str:
        return f"Basis('{self}')"

    @property
    def classical(self) -> "Basis":
        """The basis of the classical patterns, which are all of them."""
        return self

    def admits(self, perm: PermLike) -> bool:
        """Tell whether the permutation avoids every pattern."""
        return not self._index.occurs_in(Perm(perm))

    def to_permuta(self) -> Any:
        """Return Permuta's `Basis` of the same patterns."""
        return permuta().Basis(*(pattern.to_permuta() for pattern in self))

    @cached_property
    def _index(self) -> PatternIndex:
        return PatternIndex(self)


def _in_order(patterns: Iterable[_P]) -> list[_P]:
    return sorted(patterns, key=_place)


def _place(pattern: Pattern) -> tuple[Any, ...]:
    if isinstance(pattern, MeshPattern):
        return len(pattern), pattern.pattern, *pattern.shading.order()
    return len(pattern), pattern
