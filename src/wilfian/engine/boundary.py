"""Find the basis of a class from a test of membership, one length at a time.

A *candidate* is a permutation whose proper patterns are all members. A candidate that fails the
test is a basis element, and every basis element is such a candidate. So only candidates are tested.

The children of a permutation have a new maximum in one of its *sites*, which are numbered from 0.
A child of a member p is a candidate if deleting any entry of p leaves a member. What it leaves is a
child of a shorter member, so it is enough to remember which children of each member are members.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from wilfian._native import Meter
from wilfian.permutations import Perm
from wilfian.support.limits import Budget, Progress

Test = Callable[[bytes], bool]
"""Tells whether a permutation, given by its entries from 1, is a member."""

TASK = "finding the basis"
_BYTES_PER_PARENT = 200
_STEPS_PER_ENTRY = 150


class Level(NamedTuple):
    """The members of one length n > 0, and the basis elements of that length.

    `sites` has, for each member of length n - 1, the sites that give members, as a bit set.
    """

    n: int
    size: int
    sites: dict[bytes, int]
    basis: list[Perm]

    def members(self) -> Iterator[bytes]:
        """Yield the members."""
        top = bytes([self.n])
        for parent, sites in self.sites.items():
            for site in range(self.n):
                if sites >> site & 1:
                    yield parent[:site] + top + parent[site:]

    def has(self, perm: bytes) -> bool:
        """Tell whether a permutation of length n is a member."""
        site = perm.index(self.n)
        return bool(self.sites.get(perm[:site] + perm[site + 1 :], 0) >> site & 1)


def next_level(last: Level | None, test: Test, budget: Budget, meter: Meter) -> Level:
    """Return the level after `last`, or with None the level of length 1."""
    n, parents, total = (last.n + 1, last.members(), last.size) if last else (1, iter([b""]), 1)
    top, shorter = bytes([n]), last.sites if last else {}
    sites, basis, size = {}, [], 0
    for done, parent in enumerate(parents):
        budget.report(Progress(TASK, done, total, f"length {n}"))
        meter.spend(_STEPS_PER_ENTRY * n)
        meter.hold(_BYTES_PER_PARENT)
        candidates = (1 << n) - 1
        for i, rest in enumerate(deletions(parent)):
            # The sites on both sides of the deleted entry are the site i of the rest.
            allowed = shorter[rest]
            candidates &= allowed & ((2 << i) - 1) | allowed >> i << (i + 1)
        for site in range(n):
            if candidates >> site & 1 and not test(child := parent[:site] + top + parent[site:]):
                meter.hold(_BYTES_PER_PARENT)
                basis.append(Perm.unchecked(child))
                candidates ^= 1 << site
        sites[parent] = candidates
        size += candidates.bit_count()
    meter.release(_BYTES_PER_PARENT * len(shorter))
    return Level(n, size, sites, basis)


def deletions(perm: bytes) -> list[bytes]:
    r"""Return what is left of a permutation after each of its entries is deleted.

    >>> deletions(bytes([2, 3, 1]))
    [b'\x02\x01', b'\x02\x01', b'\x01\x02']
    """
    return [perm.translate(*_deleting(value)) for value in perm]


@cache
def _deleting(value: int) -> tuple[bytes, bytes]:
    return bytes(entry - (entry > value) for entry in range(256)), bytes([value])
