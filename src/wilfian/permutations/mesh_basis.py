"""Patterns to avoid of which some are mesh patterns. Their avoiders need not form a class."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, reduce
from itertools import groupby
from operator import or_
from typing import Any, TypeAlias

from wilfian.permutations.basis import Basis, PatternSet
from wilfian.permutations.descriptions import avoided, read_description
from wilfian.permutations.foreign import patterns_of, permuta
from wilfian.permutations.mesh import MeshPattern, Pattern, parts
from wilfian.permutations.mesh_notation import has_dash, write_mesh
from wilfian.permutations.minimal import minimal_patterns
from wilfian.permutations.notation import Note
from wilfian.permutations.perm import Perm, PermLike
from wilfian.permutations.shading import Box, shaded_occurrences


class MeshBasis(PatternSet[Pattern]):
    """What `read_basis` gives for patterns that are not all classical.

    Deleting an entry of a member can give a permutation that is none. So this is not a `Basis`,
    and nothing that relies on a class accepts it.
    """

    def __repr__(self) -> str:
        return f"read_basis('{self}')"

    def names(self, most: int | None = None) -> list[str]:
        """Return the patterns as text. Beside a dashed pattern, a classical one has dashes too."""
        if any(isinstance(p, MeshPattern) and has_dash(p.shading) for p in self):
            return [write_mesh(*parts(pattern)) for pattern in self[:most]]
        return [f"[{p}]" if isinstance(p, Perm) and len(p) > 9 else str(p) for p in self[:most]]

    @cached_property
    def classical(self) -> Basis:
        """The basis of the classical patterns alone, whose class has all the members."""
        return Basis([pattern for pattern in self if isinstance(pattern, Perm)])

    def admits(self, perm: PermLike) -> bool:
        """Tell whether the permutation avoids every pattern."""
        perm = Perm(perm)
        return self.classical.admits(perm) and not any(
            any(shaded_occurrences(perm, mesh.pattern, mesh.shading))
            for mesh in self
            if isinstance(mesh, MeshPattern) and len(mesh) <= len(perm)
        )

    def to_permuta(self) -> Any:
        """Return Permuta's `MeshBasis` of the same patterns."""
        return permuta().MeshBasis(*(pattern.to_permuta() for pattern in self))


AnyBasis: TypeAlias = Basis | MeshBasis


def read_basis(*patterns: object, note: Note | None = None) -> AnyBasis:
    """Return a `Basis` if the patterns that matter are classical, and else a `MeshBasis`.

    A pattern is dropped if it contains a classical one, or only shades more than another. `note`
    is told if the patterns were zero-based, if lines that look like separate bases were joined, or
    if the text says that its basis is conjectured.

    >>> read_basis("2-41-3, 3-14-2, 3-2-1")
    read_basis('Av(3-2-1, 2-41-3, 3-14-2)')
    >>> read_basis("1-2-3, 12-34")
    Basis('Av(123)')
    """
    source = patterns_of(patterns[0]) if len(patterns) == 1 else patterns
    if isinstance(source, Basis | MeshBasis):
        return source
    given = avoided(read_description(source, note))
    classical = Basis._of(*minimal_patterns(p for p in given if isinstance(p, Perm)))
    mesh = [pattern for pattern in given if isinstance(pattern, MeshPattern)]
    kept = _least_shaded(pattern for pattern in mesh if classical.admits(pattern.pattern))
    if not mesh:
        return classical
    dropped = [*classical.dropped, *(set(mesh) - set(kept))]
    return MeshBasis._of([*classical, *kept], dropped) if kept else Basis._of(classical, dropped)


def _least_shaded(patterns: Iterable[MeshPattern]) -> list[MeshPattern]:
    """Keep the patterns whose boxes do not include all those of another, on the same entries."""
    kept = []
    by_size = sorted(patterns, key=lambda mesh: (mesh.pattern, len(mesh.shading)))
    for _, alike in groupby(by_size, key=lambda mesh: mesh.pattern):
        # For each box, the patterns kept so far that shade it, as a bit set.
        shaders: defaultdict[Box, int] = defaultdict(int)
        group, count = list(alike), 0
        for mesh in group:
            boxes = set(mesh.shading if group[1:2] else ())
            shade_more = reduce(or_, (shaders[box] for box in shaders.keys() - boxes), 0)
            if shade_more.bit_count() == count:
                kept.append(mesh)
                for box in boxes:
                    shaders[box] |= 1 << count
                count += 1
    return kept
