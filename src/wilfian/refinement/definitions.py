"""The statistics and the kinds by their definitions, and the mesh patterns that express them."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, combinations, pairwise, product

from wilfian.permutations import MeshPattern, Perm
from wilfian.permutations.shading import Box, Shading


def steps(word: str) -> Callable[[Perm], int]:
    """Return the statistic that counts the runs of steps up (u) and down (d) that spell a word.

    >>> steps("ud")(Perm("13254"))
    2
    """

    def count(perm: Perm) -> int:
        path = "".join("u" if a < b else "d" for a, b in pairwise(perm))
        return sum(path.startswith(word, i) for i in range(len(path)))

    return count


def records(best: Callable[[int, int], int], step: int) -> Callable[[Perm], int]:
    """Return the statistic that counts the best entries so far, from the left if `step` is 1."""
    return lambda perm: len(set(accumulate(tuple(perm)[::step], best)))


def inversions(perm: Perm) -> int:
    """Count the pairs of entries of which the left is the greater."""
    return sum(a > b for a, b in combinations(perm, 2))


def major_index(perm: Perm) -> int:
    """Add up the positions, from 1, of the entries that exceed the next."""
    return sum(i for i, (a, b) in enumerate(pairwise(perm), 1) if a > b)


def fixed_points(perm: Perm) -> int:
    """Count the entries that equal their position."""
    return sum(i == entry for i, entry in enumerate(perm, 1))


def excedances(perm: Perm) -> int:
    """Count the entries that exceed their position."""
    return sum(entry > i for i, entry in enumerate(perm, 1))


def is_cyclic(perm: Perm) -> bool:
    """Tell whether the permutation is one cycle. The empty permutation has none.

    >>> is_cyclic(Perm("231")), is_cyclic(Perm("213")), is_cyclic(Perm(()))
    (True, False, False)
    """
    entries = tuple(perm)
    if not entries:
        return False
    entry, length = entries[0], 1
    while entry != 1:
        entry, length = entries[entry - 1], length + 1
    return length == len(entries)


def components(perm: Perm) -> int:
    """Count the summands of the finest direct sum: 2 1 3 5 4 has three."""
    return sum(i == greatest for i, greatest in enumerate(accumulate(perm, max), 1))


def is_alternating(perm: Perm) -> bool:
    """Tell whether the entries go up and down in turn, beginning with an ascent."""
    return all((a < b) == (i % 2 == 0) for i, (a, b) in enumerate(pairwise(perm)))


def is_simple(perm: Perm) -> bool:
    """Tell whether no two or more adjacent entries, short of all, have consecutive values."""
    entries, n = tuple(perm), len(perm)
    return not any(
        1 < j - i < n and max(entries[i:j]) - min(entries[i:j]) < j - i
        for i, j in combinations(range(n + 1), 2)
    )


def mesh(word: str, *boxes: Box) -> MeshPattern:
    """Return a pattern of at most nine entries, with these boxes shaded."""
    return MeshPattern.unchecked(map(int, word), boxes)


def columns(word: str, *shaded: int) -> MeshPattern:
    """Return a pattern with whole columns shaded."""
    return mesh(word, *Shading.strips(len(word), shaded))


def consecutive(*words: str) -> list[MeshPattern]:
    """Return the patterns whose entries must all be adjacent."""
    return [columns(word, *range(1, len(word))) for word in words]


def cut() -> MeshPattern:
    """Return the pattern that occurs once between each two summands of a direct sum.

    Its entries are the greatest before the cut, and the first after it.
    """
    return mesh("12", (0, 2), (1, 0), (1, 1), (2, 0), (2, 1))


def first_entry() -> MeshPattern:
    """Return the pattern that occurs once in each permutation but the empty one."""
    return columns("1", 0)


def proper_intervals() -> Iterator[MeshPattern]:
    """Yield the 40 patterns that the simple permutations avoid.

    An interval has two to four outermost entries, and nothing lies beside, above or below the
    rectangle that they span. It is proper if one more entry lies beyond a corner of the rectangle.
    """
    outlines = ("12", "21", "132", "213", "231", "312", "2143", "2413", "3142", "3412")
    for outline, is_right, is_above in product(outlines, (False, True), (False, True)):
        k = len(outline)
        inner: Sequence[int] = [int(digit) + (not is_above) for digit in outline]
        outer = k + 1 if is_above else 1
        across, up = (range(2 - is_last, k + 1 - is_last) for is_last in (is_right, is_above))
        cross = [(i, j) for i, j in product(range(k + 2), repeat=2) if (i in across) != (j in up)]
        yield MeshPattern.unchecked([*inner, outer] if is_right else [outer, *inner], cross)
