"""Mesh patterns, statistics and kinds by their definitions. Nothing here imports wilfian.

A pattern is a pair of a permutation and its shaded boxes (column, row).
"""

from bisect import bisect
from collections import Counter
from functools import lru_cache
from itertools import combinations, pairwise, product

from oracles import all_perms, standardise


def occurrences(p, pattern, boxes):
    for places in combinations(range(len(p)), len(pattern)):
        values = [p[i] for i in places]
        if standardise(values) == pattern:
            values.sort()
            others = (
                (bisect(places, i), bisect(values, v)) for i, v in enumerate(p) if i not in places
            )
            if not any(box in boxes for box in others):
                yield tuple(i + 1 for i in places)


@lru_cache(maxsize=64)
def members(patterns, n):
    return [p for p in all_perms(n) if not any(any(occurrences(p, *q)) for q in patterns)]


def terms(patterns, n):
    return [len(members(patterns, m)) for m in range(n + 1)]


def random_pattern(rng, k, density):
    boxes = tuple(box for box in product(range(k + 1), repeat=2) if rng.random() < density)
    return tuple(rng.sample(range(1, k + 1), k)), boxes


def random_strips(rng, k):
    """Return a bivincular pattern."""
    columns, rows = ({i for i in range(k + 1) if rng.random() < 0.25} for _ in "xy")
    boxes = tuple((i, j) for i, j in product(range(k + 1), repeat=2) if i in columns or j in rows)
    return tuple(rng.sample(range(1, k + 1), k)), boxes


def random_set(rng):
    """Return one to three patterns: classical, bivincular, or shaded with any density."""
    makers = [
        lambda: random_pattern(rng, rng.randint(1, 4), rng.random()),
        lambda: random_strips(rng, rng.randint(2, 4)),
        lambda: random_pattern(rng, rng.randint(3, 4), 0),
    ]
    return tuple(make() for make in [rng.choice(makers[:2]), *rng.sample(makers, rng.randrange(3))])


def _triples(p):
    return zip(p, p[1:], p[2:], strict=False)


def _cycles(p):
    unseen, cycles = set(p), 0
    while unseen:
        entry, cycles = min(unseen), cycles + 1
        while entry in unseen:
            unseen.remove(entry)
            entry = p[entry - 1]
    return cycles


STATISTICS = {
    "descents": lambda p: sum(a > b for a, b in pairwise(p)),
    "ascents": lambda p: sum(a < b for a, b in pairwise(p)),
    "peaks": lambda p: sum(a < b > c for a, b, c in _triples(p)),
    "valleys": lambda p: sum(a > b < c for a, b, c in _triples(p)),
    "double-ascents": lambda p: sum(a < b < c for a, b, c in _triples(p)),
    "double-descents": lambda p: sum(a > b > c for a, b, c in _triples(p)),
    "inverse-descents": lambda p: sum(p.index(v) > p.index(v + 1) for v in range(1, len(p))),
    "inversions": lambda p: sum(a > b for a, b in combinations(p, 2)),
    "major-index": lambda p: sum(i for i, (a, b) in enumerate(pairwise(p), 1) if a > b),
    "fixed-points": lambda p: sum(i == v for i, v in enumerate(p, 1)),
    "excedances": lambda p: sum(i < v for i, v in enumerate(p, 1)),
    "left-to-right-maxima": lambda p: sum(v == max(p[: i + 1]) for i, v in enumerate(p)),
    "left-to-right-minima": lambda p: sum(v == min(p[: i + 1]) for i, v in enumerate(p)),
    "right-to-left-maxima": lambda p: sum(v == max(p[i:]) for i, v in enumerate(p)),
    "right-to-left-minima": lambda p: sum(v == min(p[i:]) for i, v in enumerate(p)),
    "components": lambda p: sum(all(v < w for v in p[:i] for w in p[i:]) for i in range(len(p))),
    "skew-components": lambda p: sum(
        all(v > w for v in p[:i] for w in p[i:]) for i in range(len(p))
    ),
}
KINDS = {
    None: lambda p: True,
    "sum-indecomposables": lambda p: all(max(p[:i]) > min(p[i:]) for i in range(1, len(p))),
    "skew-indecomposables": lambda p: all(min(p[:i]) < max(p[i:]) for i in range(1, len(p))),
    "involutions": lambda p: all(p[v - 1] == i for i, v in enumerate(p, 1)),
    "simples": lambda p: all(
        max(p[i:j]) - min(p[i:j]) >= j - i
        for i, j in combinations(range(len(p) + 1), 2)
        if 1 < j - i < len(p)
    ),
    "alternating": lambda p: all((-1) ** i * (p[i] - p[i - 1]) < 0 for i in range(1, len(p))),
    "reverse-alternating": lambda p: all(
        (-1) ** i * (p[i] - p[i - 1]) > 0 for i in range(1, len(p))
    ),
    "derangements": lambda p: all(i != v for i, v in enumerate(p, 1)),
    "cyclic": lambda p: _cycles(p) == 1,
    "even": lambda p: (len(p) - _cycles(p)) % 2 == 0,
    "odd": lambda p: (len(p) - _cycles(p)) % 2 == 1,
}


def distribution(patterns, n, by, among=None, most=99):
    rows = []
    for m in range(n + 1):
        values = [STATISTICS[by](p) for p in members(patterns, m) if KINDS[among](p)]
        values = [value for value in values if value <= most]
        rows.append([values.count(value) for value in range(max(values, default=-1) + 1)])
    return rows


def statistic(by, p):
    """`by` is a name, or the patterns whose occurrences are counted."""
    return STATISTICS[by](p) if by in STATISTICS else sum(len([*occurrences(p, *q)]) for q in by)


def joint(patterns, n, statistics, kinds=(), most=None):
    """Return, for each length, the numbers of members by the tuples of their values."""
    rows = []
    for m in range(n + 1):
        wanted = [p for p in members(patterns, m) if all(KINDS[kind](p) for kind in kinds)]
        values = [tuple(statistic(by, p) for by in statistics) for p in wanted]
        rows.append(dict(Counter(v for v in values if most is None or max(v) <= most)))
    return rows


def as_json(patterns):
    return [{"pattern": list(p), "shaded": list(map(list, boxes))} for p, boxes in patterns]
