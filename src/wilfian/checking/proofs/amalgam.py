"""Amalgam: each member is a prime followed by anything. docs/amalgams.md has the argument."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import combinations, product
from typing import NamedTuple

from wilfian.checking.definitions import LARGEST, FalseClaim, require
from wilfian.checking.proofs.products import Name, Pairs
from wilfian.checking.proofs.rule import Rule
from wilfian.checking.queries import Query
from wilfian.checking.recurrences import Term
from wilfian.checking.tilings import (
    AXES,
    Child,
    Grid,
    Pattern,
    Tiling,
    cells_of,
    entry,
    gridded,
    inserted,
    part,
)
from wilfian.permutations.fields import Fields
from wilfian.support.errors import LimitReached

_MOST_COMMON = 4
_LONGEST_PATH = 8

_Cells = frozenset[int]
_Path = tuple[Pattern, int]
"""A pattern whose entries form a path, and the position of the last of them."""


class _Reading(NamedTuple):
    """The two sides of a grid, and the axis and the number of each line that is read backwards."""

    grid: Grid
    first: _Cells
    second: _Cells
    backwards: frozenset[tuple[int, int]]

    @property
    def common(self) -> _Cells:
        return frozenset(self.grid) - self.first - self.second

    def lines(self, cells: Collection[int]) -> frozenset[tuple[int, int]]:
        return frozenset((axis, self.grid[cell][axis]) for cell in cells for axis in AXES)

    def mirror(self) -> "_Reading":
        """Return the reading that has the same paths, each from its other end."""
        return _Reading(self.grid, self.second, self.first, self.lines(self.grid) - self.backwards)

    def precedes(self, pattern: Pattern, i: int, j: int) -> bool:
        """Whether entry i of a pattern comes before entry j on a line of both."""
        (a, v), (b, w) = pattern[i], pattern[j]
        return i != j and any(
            is_less != (line in self.backwards)
            for axis, is_less in enumerate((i < j, v < w))
            if (line := (axis, self.grid[a][axis])) == (axis, self.grid[b][axis])
        )

    def composites(self) -> object:
        """Return all that decides which members are composite, if there is no second side."""
        return self.first, self.backwards & self.lines(self.common)


class Amalgam(Rule):
    """Product i has the children 2i and 2i + 1. The first of them may count only composites."""

    def __init__(self, fields: Fields, parent: Tiling, children: list[Child]) -> None:
        coefficients = fields["coefficients"].integers(-LARGEST, LARGEST)
        is_composite = [flag.boolean() for flag in fields["composite"].items(len(coefficients))]
        require(
            len(children) == 2 * len(coefficients) > 0, "it needs two children for each product"
        )
        super().__init__(parent, [(c, (2 * i, 2 * i + 1)) for i, c in enumerate(coefficients)])
        self._reading = reading = _read(fields, parent.grid)
        self._check_sides()
        self.child_subsets = {
            2 * i: _in_child(reading, children[2 * i], 2 * i).composites()
            for i, flag in enumerate(is_composite)
            if flag
        }
        listed = defaultdict[tuple[_Cells, _Cells], list[int]](list)
        for i in range(len(coefficients)):
            early, late = (frozenset(child.origins) for child in children[2 * i : 2 * i + 2])
            listed[early, late].append(i)
        joins = sorted(set(self._cuts()), key=lambda join: (len(join[0]), join))
        for cells in self._shares():
            pairs = _pairs(parent, *cells, joins)
            # The primes of a tiling are its members, less its composites.
            whole, composite = Counter(pairs.products), Counter(pairs.products)
            for i in listed.pop(cells, ()):
                if is_composite[i]:
                    composite[pairs.identify(children, i)] += coefficients[i]
                else:
                    whole[pairs.identify(children, i)] -= coefficients[i]
            is_zero = not _factors(whole) and not any(
                self._has_composite(pairs.one.avoiding(left)) for left in _factors(composite)
            )
            require(is_zero, "its products do not add up to its tiling")
        require(not listed, "the factors of a product have the wrong cells")

    def check_weights(self, query: Query, terms: list[Term], queries: list[Query]) -> None:
        raise FalseClaim("a weighted specification cannot have it")

    def _check_sides(self) -> None:
        """Require that no member has a path from the second side to the first.

        The starts of the shortest paths are grown from either end, until one end has none left.
        """
        require(self._reading.second, "its second side has no cell")
        ends: list[tuple[int, _Reading, list[_Path]]] = [
            (1, reading, [(((cell, 0),), 0) for cell in sorted(reading.second)])
            for reading in (self._reading, self._reading.mirror())
        ]
        while ends:
            ends.sort(key=lambda end: -len(end[2]))
            length, reading, paths = ends.pop()
            for pattern, _ in self._longer(paths, reading.first, reading):
                found = self.parent.describe(pattern)
                raise FalseClaim(f"{found} is a path from its second side to its first")
            if not (paths := list(self._longer(paths, reading.common, reading))):
                return
            if length + 1 < _LONGEST_PATH:
                ends.append((length + 1, reading, paths))
        raise _past_limit(f"paths of more than {_LONGEST_PATH} entries")

    def _longer(self, paths: list[_Path], cells: _Cells, reading: _Reading) -> Iterator[_Path]:
        """Yield the possible paths with one more entry, which only the last old one precedes."""
        for (pattern, last), cell in product(paths, sorted(cells)):
            for position, value in self.parent.places(pattern, cell):
                self.parent.tick()
                longer = inserted(pattern, cell, position, value)
                before = [i for i in range(len(longer)) if reading.precedes(longer, i, position)]
                if before == [last + (last >= position)] and self.parent.is_possible(longer):
                    yield longer, position

    def _shares(self) -> Iterator[tuple[_Cells, _Cells]]:
        """Yield the cells that the early entries of a member can meet, with those of the others."""
        reading = self._reading
        for early, late in product(_subsets(reading.common), repeat=2):
            if early | late == reading.common and reading.second | late:
                yield reading.first | early, reading.second | late

    def _cuts(self) -> Iterator[tuple[Pattern, Pattern]]:
        """Yield each way in which an obstruction can have some entries that are early, not all."""
        reading = self._reading
        for pattern in self.parent.obstructions:
            every = frozenset(range(len(pattern)))
            first = {i for i in every if pattern[i][0] in reading.first}
            for some in _subsets([i for i in every if pattern[i][0] in reading.common]):
                self.parent.tick()
                early, late = sorted(some | first), sorted(every - some - first)
                is_cut = not any(reading.precedes(pattern, j, i) for i in early for j in late)
                if early and late and is_cut:
                    yield part(pattern, early), part(pattern, late)

    def _has_composite(self, tiling: Tiling) -> bool:
        """Whether some member is composite. Then one is in which no cell has two entries."""
        grid, reading = tiling.grid, self._reading
        for late in filter(None, _subsets(grid.keys() - reading.first)):
            wrong = [
                gridded(grid, [entry(a, axis, step, 0), entry(b, axis, 0, 0)])
                for a, b, axis in product(grid.keys() - late, late, AXES)
                if grid[a][axis] == grid[b][axis]
                for step in [-1 if (axis, grid[a][axis]) in reading.backwards else 1]
            ]
            if Tiling(grid, [*tiling.obstructions, *wrong], tiling.tick).is_possible(()):
                return True
        return False


class Composites(Amalgam):
    """The same products, with no second side, add up to the members that are not prime."""

    def _check_sides(self) -> None:
        require(not self._reading.second, "it must have no second side")
        self.subset = self._reading.composites()


def _read(fields: Fields, grid: Grid) -> _Reading:
    first, second = (frozenset(fields[k].integers(0, len(grid) - 1)) for k in ("first", "second"))
    keys = enumerate(("reversed_columns", "reversed_rows"))
    backwards = {(axis, line) for axis, key in keys for line in fields[key].integers(0, LARGEST)}
    reading = _Reading(grid, first, second, frozenset(backwards))
    require(first and first.isdisjoint(second), "its first side needs cells of its own")
    require(backwards <= reading.lines(grid), "it reverses a line that has no cell")
    if len(reading.common) > _MOST_COMMON:
        raise _past_limit(f"more than {_MOST_COMMON} common cells")
    return reading


def _past_limit(excess: str) -> LimitReached:
    """Return the error for a rule that is too large to check, and so may be true or false."""
    return LimitReached(f"an amalgam with {excess} is past the checker's limit", "check-limit")


def _in_child(reading: _Reading, child: Child, number: int) -> _Reading:
    """Return the reading of a child that counts composites. Its lines must be the parent's own."""
    grid, origins = child.tiling.grid, child.origins
    require(len(origins) == len(grid), "a child has the wrong cells")
    lines = {
        ((axis, grid[cell][axis]), (axis, reading.grid[origin][axis]))
        for cell, origin in enumerate(origins)
        for axis in AXES
    }
    is_unturned = not child.transposed and all(p > 0 for own in child.lines for p in own)
    is_whole = len(lines) == len({own for own, _ in lines}) == len({its for _, its in lines})
    require(is_unturned and is_whole, f"child {number} turns or separates a line")
    first = frozenset(cell for cell, origin in enumerate(origins) if origin in reading.first)
    backwards = frozenset(own for own, its in lines if its in reading.backwards)
    return _Reading(grid, first, frozenset(), backwards)


def _pairs(
    parent: Tiling, early: _Cells, late: _Cells, cuts: list[tuple[Pattern, Pattern]]
) -> Pairs:
    one, other = parent.on(early), parent.on(late)
    fitting = (cut for cut in cuts if cells_of(cut[0]) <= early and cells_of(cut[1]) <= late)
    return Pairs(
        one, other, [(p, q) for p, q in fitting if one.is_possible(p) and other.is_possible(q)]
    )


def _factors(products: Counter[tuple[Name, Name]]) -> set[frozenset[Pattern]]:
    """Return the first factors of the products that are not zero."""
    return {a for (a, b), c in products.items() if c and a is not None and b is not None}


def _subsets(items: Collection[int]) -> list[_Cells]:
    sizes = range(len(items) + 1)
    return [frozenset(some) for size in sizes for some in combinations(sorted(items), size)]
