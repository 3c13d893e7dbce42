"""Random descriptions of classes, with their members by brute force. Nothing here imports wilfian.

A description is a tuple: ("Av", patterns), ("pop", k, relations), ("grid", rows), or the name of an
operation with a list of descriptions.
"""

import json
from functools import cache
from itertools import combinations, combinations_with_replacement, pairwise

import oracles

PUBLISHED = json.loads((oracles.DATA / "described_classes.json").read_text("utf-8"))["classes"]
OPERATIONS = ("union", "intersection", "juxtaposition")


def published(kind):
    """Return the rows whose text begins with a word."""
    return [row for row in PUBLISHED if row.get("text", "").startswith(kind)]


def text(description):
    match description:
        case "Av", patterns:
            return f"Av({', '.join(''.join(map(str, p)) for p in patterns)})"
        case "pop", k, relations:
            return f"pop({k}, {{{', '.join(f'{i}>{j}' for i, j in relations)}}})"
        case "grid", rows:
            return f"grid({list(map(list, rows))})"
    return f"{description[0]}({', '.join(map(text, description[1]))})"


@cache
def has(description, p):
    match description:
        case "Av", patterns:
            return oracles.avoids(p, patterns)
        case "pop", k, relations:
            parts = combinations(p, k)
            return not any(all(q[i - 1] > q[j - 1] for i, j in relations) for q in parts)
        case "grid", rows:
            return any(
                _fits(p, rows[::-1], across, up)
                for across in _cuts(len(p), len(rows[0]))
                for up in _cuts(len(p), len(rows))
            )
        case "union", parts:
            return any(has(part, p) for part in parts)
        case "intersection", parts:
            return all(has(part, p) for part in parts)
        case "juxtaposition", parts:
            return any(
                all(
                    has(part, oracles.standardise(p[i:j]))
                    for part, (i, j) in zip(parts, spans, strict=True)
                )
                for spans in _cuts(len(p), len(parts))
            )
    raise ValueError(description)


@cache
def _cuts(n, pieces):
    inner = combinations_with_replacement(range(n + 1), pieces - 1)
    return [list(pairwise((0, *cuts, n))) for cuts in inner]


def _fits(p, rows, across, up):
    for row, (low, high) in zip(rows, up, strict=True):
        for sign, (i, j) in zip(row, across, strict=True):
            cell = [value for value in p[i:j] if low < value <= high]
            if cell and (not sign or cell != sorted(cell, reverse=sign < 0)):
                return False
    return True


def members(description, n):
    """Return the members of each length to n."""
    return [{p for p in oracles.all_perms(k) if has(description, p)} for k in range(n + 1)]


def basis_of(levels):
    """Return the permutations that are outside a class, while all their patterns are inside."""
    return {
        p
        for n in range(1, len(levels))
        for p in oracles.all_perms(n)
        if p not in levels[n]
        and all(oracles.without(p, r) in levels[n - 1] for r in range(1, n + 1))
    }


def random_grid(rng):
    height, width = rng.choice([(1, 2), (1, 3), (2, 1), (2, 2), (2, 2), (2, 3), (3, 2)])
    return "grid", tuple(tuple(rng.choices((1, -1, 0), k=width)) for _ in range(height))


def random_pop(rng, k):
    """The relations follow a random order of the places, so they have no cycle."""
    pairs = list(combinations(rng.sample(range(1, k + 1), k), 2))
    return "pop", k, tuple(rng.sample(pairs, rng.randint(0, len(pairs))))


def random_description(rng, depth, grids=False):
    if depth:
        depths = [depth - 1, *(0 for _ in range(rng.choice([1, 1, 1, 2])))]
        parts = [random_description(rng, d, grids) for d in rng.sample(depths, len(depths))]
        return rng.choice(OPERATIONS), tuple(parts)
    if grids and rng.random() < 0.5:
        return random_grid(rng)
    if rng.random() < 0.3:
        return random_pop(rng, rng.randint(1, 4))
    return "Av", oracles.random_basis(rng, rng.choice([2, 2, 3, 3, 4]))
