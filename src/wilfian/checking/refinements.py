"""What a weighted specification counts: the mesh patterns of its statistics, kinds and basis.

The tables here are the checker's own. A certificate names a statistic, and never defines one.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import permutations, product
from typing import Any, NamedTuple, Self

from wilfian.checking.definitions import SYMMETRIES, Perm, Tick, insert, name
from wilfian.permutations.fields import Fields
from wilfian.permutations.sizes import MAX_PATTERN_LENGTH, MAX_PATTERNS

_MOST_STATISTICS = 8
_MOST_KINDS = 100


class Shaded(NamedTuple):
    """A mesh pattern: a permutation, and its shaded boxes (column, row), numbered from 0."""

    pattern: Perm
    shaded: frozenset[tuple[int, int]]

    def __str__(self) -> str:
        return f"mesh({name(self.pattern)}, {sorted(self.shaded)})"

    def to_json(self) -> dict[str, Any]:
        """Return the object that a certificate has."""
        return {"pattern": list(self.pattern), "shaded": list(map(list, sorted(self.shaded)))}

    def image(self, symmetry: str) -> "Shaded":
        """Return the mesh pattern under a symmetry, such as inverse-reverse."""
        pattern, boxes, k = self.pattern, self.shaded, len(self.pattern)
        for step in symmetry.split("-"):
            pattern = SYMMETRIES[step](pattern)
            boxes = frozenset(_MOVES[step](column, row, k) for column, row in boxes)
        return Shaded(pattern, boxes)


_MOVES: dict[str, Callable[[int, int, int], tuple[int, int]]] = {
    "identity": lambda column, row, k: (column, row),
    "reverse": lambda column, row, k: (k - column, row),
    "complement": lambda column, row, k: (column, k - row),
    "inverse": lambda column, row, k: (row, column),
}


def _mesh(word: str, boxes: Iterable[tuple[int, int]]) -> Shaded:
    return Shaded(tuple(map(int, word)), frozenset(boxes))


def _consecutive(*words: str) -> list[Shaded]:
    return [_mesh(w, product(range(1, len(w)), range(len(w) + 1))) for w in words]


def _at_the_start(word: str) -> Shaded:
    return _mesh(word, product(range(len(word)), range(len(word) + 1)))


def _proper_intervals() -> Iterator[Shaded]:
    """Yield mesh patterns, of which a permutation has one exactly if it is not simple.

    Each has the first, last, least and greatest entries of an interval, which are 2 to 4 entries.
    What lies beside, above or below the interval is shaded. One more entry lies in a corner.
    """
    for k in 2, 3, 4:
        for frame in permutations(range(1, k + 1)):
            if set(frame[1:-1]) <= {1, k}:
                for place, value in product((0, k), (1, k + 1)):
                    columns = range(1 + (place == 0), k + (place == 0))
                    rows = range(1 + (value == 1), k + (value == 1))
                    grid = product(range(k + 2), repeat=2)
                    cross = frozenset((c, r) for c, r in grid if (c in columns) != (r in rows))
                    yield Shaded(insert(frame, place, value), cross)


# The last entry of a summand, with the least entry of the next summand.
_CUT = _mesh("12", [(0, 2), (1, 0), (1, 1), (2, 0), (2, 1)])

STATISTICS = {
    "descents": _consecutive("21"),
    "ascents": _consecutive("12"),
    "peaks": _consecutive("132", "231"),
    "valleys": _consecutive("213", "312"),
    "double-ascents": _consecutive("123"),
    "double-descents": _consecutive("321"),
    "inverse-descents": [_mesh("21", [(0, 1), (1, 1), (2, 1)])],
    "left-to-right-maxima": [_mesh("1", [(0, 1)])],
    "left-to-right-minima": [_mesh("1", [(0, 0)])],
    "right-to-left-maxima": [_mesh("1", [(1, 1)])],
    "right-to-left-minima": [_mesh("1", [(1, 0)])],
    "components": [_CUT, _at_the_start("1")],
    "skew-components": [_CUT.image("complement"), _at_the_start("1")],
}
"""A statistic is the total number of occurrences of its patterns."""

KINDS = {
    "sum-indecomposables": [_CUT],
    "skew-indecomposables": [_CUT.image("complement")],
    "alternating": [*_consecutive("123", "321"), _at_the_start("21")],
    "reverse-alternating": [*_consecutive("123", "321"), _at_the_start("12")],
    "simples": list(_proper_intervals()),
}
"""A permutation is of a kind if it avoids the kind's patterns."""


class Refinement(NamedTuple):
    """The names `by` and `among`, and the patterns of the statistics, the kinds and the basis."""

    by: str | None = None
    among: str | None = None
    statistics: tuple[list[Shaded], ...] = ()
    kinds: tuple[Shaded, ...] = ()
    basis: tuple[Shaded, ...] = ()

    @classmethod
    def read(cls, fields: Fields, basis: list[Shaded]) -> Self:
        """Derive the patterns from the names in a certificate."""
        by, among = fields.get("by"), fields.get("among")
        statistics = [_statistic(by, word) for word in _names(by, _MOST_STATISTICS)] if by else []
        kinds = (
            [p for word in _names(among, _MOST_KINDS) for p in _kind(among, word)] if among else []
        )
        names = (field.text() if field else None for field in (by, among))
        return cls(next(names), next(names), tuple(statistics), tuple(kinds), tuple(basis))

    def image(self, symmetry: str) -> Self:
        """Return the refinement with its patterns under a symmetry, and the same names."""
        return self._replace(
            statistics=tuple([p.image(symmetry) for p in own] for own in self.statistics),
            kinds=tuple(pattern.image(symmetry) for pattern in self.kinds),
            basis=tuple(pattern.image(symmetry) for pattern in self.basis),
        )


def read_basis(field: Fields, *, may_be_shaded: bool) -> tuple[list[Perm], list[Shaded]]:
    """Return the classical patterns of a basis, and those that have a shaded box."""
    patterns = []
    for item in field.items(most=MAX_PATTERNS):
        is_object = may_be_shaded and isinstance(item.value, dict)
        perm = tuple((item["pattern"] if is_object else item).perm(MAX_PATTERN_LENGTH))
        if not perm:
            raise field.must("not have the empty pattern")
        boxes = [box.items(2) for box in item["shaded"].items()] if is_object else []
        shaded = (
            (column.integer(0, len(perm)), row.integer(0, len(perm))) for column, row in boxes
        )
        patterns.append(Shaded(perm, frozenset(shaded)))
    meshes = [pattern for pattern in dict.fromkeys(patterns) if pattern.shaded]
    return [perm for perm, shaded in patterns if not shaded], meshes


def _split(text: str, tick: Tick) -> list[str]:
    """Split a text at the commas that are outside all brackets."""
    words, start, depth = [], 0, 0
    for sign in re.finditer(r"[][(),]", text):
        tick()
        depth += (sign[0] in "([") - (sign[0] in ")]")
        if sign[0] == "," and not depth:
            words.append(text[start : sign.start()])
            start = sign.end()
    return [word.strip(" ") for word in (*words, text[start:])]


def _names(field: Fields, most: int) -> list[str]:
    if len(names := _split(field.text(), field.tick)) > most:
        raise field.must(f"have at most {most} names")
    return names


def _kind(field: Fields, word: str) -> list[Shaded]:
    if word in KINDS:
        return KINDS[word]
    if not (listed := re.fullmatch(r"exactly\(0, ?(.*)\)", word)):
        raise field.must(f"name only {', '.join(KINDS)} or exactly(0, ...), and not {word[:40]!a}")
    return _read_meshes(field, listed[1])


def read_counting_kinds(field: Fields, most: int) -> list[tuple[list[Perm], int | None]]:
    """Return the patterns and the R of each exactly(R, ...), with None for containing(...)."""
    kinds = []
    for word in _names(field, most):
        if not (kind := re.fullmatch(r"(?:containing\(|exactly\(([0-9]{1,9}), ?)(.*)\)", word)):
            raise field.must(f"name only exactly(R, ...) or containing(...), not {word[:40]!a}")
        meshes = _read_meshes(field, kind[2])
        if any(mesh.shaded for mesh in meshes):
            raise field.must("have no shaded box in a sieve")
        kinds.append(([mesh.pattern for mesh in meshes], int(kind[1]) if kind[1] else None))
    return kinds


def _statistic(field: Fields, word: str) -> list[Shaded]:
    if word in STATISTICS:
        return STATISTICS[word]
    if not (listed := re.fullmatch(r"occurrences\((.*)\)", word)):
        known = f"{', '.join(STATISTICS)} or occurrences(...)"
        raise field.must(f"name only {known}, and not {word[:40]!a}")
    return _read_meshes(field, listed[1])


def _read_meshes(field: Fields, listed: str) -> list[Shaded]:
    patterns = [_read_mesh(field, text) for text in _split(listed, field.tick)]
    if len(set(patterns)) < len(patterns):
        raise field.must("list each pattern of occurrences(...) once")
    return patterns


_BOX = re.compile(r"\(([0-9]{1,2}), ?([0-9]{1,2})\)")


def _read_mesh(field: Fields, text: str) -> Shaded:
    """Read a pattern of `occurrences`, such as mesh(132, [(1, 0), (1, 1)])."""
    if written := re.fullmatch(r"mesh\(([1-9]{1,9}), ?\[(.*)\]\)", text):
        found = [_BOX.fullmatch(box) for box in _split(written[2], field.tick) if written[2]]
        mesh = _mesh(written[1], ((int(box[1]), int(box[2])) for box in found if box))
        k = len(mesh.pattern)
        is_inside = all(max(box) <= k for box in mesh.shaded)
        if all(found) and is_inside and sorted(mesh.pattern) == list(range(1, k + 1)):
            return mesh
    example = "mesh(132, [(1, 0), (1, 1)])"
    raise field.must(f"write each pattern of occurrences(...) like {example}, not {text[:40]!a}")
