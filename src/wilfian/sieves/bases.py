"""The basis of the class with at most R occurrences of some classical patterns.

A basis pattern has more than R occurrences, and at most R once any entry is deleted. So any R + 1
of its occurrences cover all its entries. We build it by adding a new maximum again and again.
Suppose that the part built so far has r <= R occurrences. Each of the R + 1 - r that are to come
has an entry that is not yet there, and so covers at most k - 1 of those that are, where k is the
length of the longest pattern. A part with more than (R + 1 - r)(k - 1) uncovered entries is
therefore dropped.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_

from wilfian._native import Meter
from wilfian.permutations import Basis, Perm
from wilfian.permutations.containment import occurrences
from wilfian.permutations.sizes import MAX_PATTERNS
from wilfian.support.errors import LimitReached

_STEPS = 400
"""The steps of work in about a microsecond of Python."""

_Occurrences = list[int]
"""Each is the set of its values, as bits. A new maximum changes none of them."""


def at_most(basis: Basis, patterns: Sequence[Perm], most: int, meter: Meter) -> Basis:
    """Return the basis of the members of Av(basis) with at most `most` occurrences in all.

    >>> from wilfian.support.limits import Budget
    >>> print(at_most(Basis(321), [Perm("21")], 1, Budget().new_meter()))
    Av(231, 312, 321, 2143)
    """
    found = list(_least_with_more(basis, patterns, most, meter)) if most else patterns
    meter.spend(_STEPS * sum(len(pattern) ** 2 for pattern in (*basis, *found)))
    if len(basis) + len(found) > MAX_PATTERNS:
        raise LimitReached(f"a basis would have over {MAX_PATTERNS:,} patterns", "max-depth")
    return Basis(list(Basis([*basis, *found])))


def _least_with_more(
    basis: Basis, patterns: Sequence[Perm], most: int, meter: Meter
) -> Iterator[Perm]:
    """Yield the minimal members of Av(basis) that have more than `most` occurrences."""
    reach = max(map(len, patterns)) - 1
    stack: list[tuple[Perm, _Occurrences]] = [(Perm(), [])]
    while stack:
        parent, old = stack.pop()
        n = len(parent) + 1
        for site, new in enumerate(_through_new_maximum(parent, patterns, meter)):
            found = old + new
            meter.spend(_STEPS * (2 + len(found) // 2))
            uncovered = n - reduce(or_, found, 0).bit_count()
            if len(found) <= most:
                is_wanted = uncovered <= (most + 1 - len(found)) * reach
            else:
                is_wanted = not uncovered and _needs_every_entry(n, found, most)
            if is_wanted:
                meter.spend(_STEPS * (n + min(len(basis), 4) * n * n // 8))
                child = Perm.unchecked((*parent[:site], n, *parent[site:]))
                if not basis.admits(child):
                    continue
                if len(found) <= most:
                    stack.append((child, found))
                else:
                    meter.hold(100 + 8 * n)
                    yield child


def _through_new_maximum(
    parent: Perm, patterns: Sequence[Perm], meter: Meter
) -> list[_Occurrences]:
    """Return, for each site of `parent`, the occurrences that a new maximum there completes."""
    n = len(parent)
    completed: list[_Occurrences] = [[] for _ in range(n + 1)]
    for pattern in patterns:
        top = pattern.index(len(pattern))
        meter.spend(_STEPS * (10 + n))
        rest = pattern[:top] + pattern[top + 1 :]
        for places in occurrences(parent, rest, each_try=lambda: meter.spend(2 * _STEPS)):
            meter.spend(3 * _STEPS)
            values = sum((1 << parent[place] for place in places), 2 << n)
            left, right = (-1, *places, n)[top : top + 2]
            for site in range(left + 1, right + 1):
                completed[site].append(values)
    return completed


def _needs_every_entry(n: int, found: _Occurrences, most: int) -> bool:
    """Tell whether at most `most` of the occurrences are left when any one entry is deleted."""
    return all(sum(not values >> v & 1 for values in found) <= most for v in range(1, n + 1))
