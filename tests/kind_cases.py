"""Random bases and kinds, with their members by the definitions. Nothing here imports wilfian."""

import random
from typing import NamedTuple

import mesh_oracles as brute
import pytest

NAMED = [name for name in brute.KINDS if name]


def seeds(quick, all_told):
    slow = (pytest.param(seed, marks=pytest.mark.exhaustive) for seed in range(quick, all_told))
    return [*range(quick), *slow]


def classical(rng, least, most):
    return brute.random_pattern(rng, rng.randint(least, most), 0)


def written(patterns):
    return ", ".join(f"mesh({''.join(map(str, p))}, {list(boxes)})" for p, boxes in patterns)


def random_counted(rng):
    """Return one or two distinct patterns, most of them classical."""
    densities = rng.choices([0, 0, 0, 0.2], k=rng.randint(1, 2))
    return tuple({brute.random_pattern(rng, rng.randint(2, 4), d): 0 for d in densities})


def random_kind(rng):
    """Return the name of a kind, and its test."""
    if rng.random() < 0.6:
        name = rng.choice([*NAMED, "cyclic", "cyclic", "involutions"])
        return name, brute.KINDS[name]
    counted, number = random_counted(rng), rng.choice([None, 0, 1, 1, 2, 3])
    if number is None:
        return f"containing({written(counted)})", lambda p: brute.statistic(counted, p) > 0
    return f"exactly({number}, {written(counted)})", lambda p: brute.statistic(counted, p) == number


class Case(NamedTuple):
    patterns: tuple
    kinds: list
    tests: list

    @classmethod
    def random(cls, seed):
        rng = random.Random(seed)
        patterns = tuple(classical(rng, 3, 5) for _ in range(rng.randrange(3)))
        if rng.random() < 0.2:
            patterns += (brute.random_strips(rng, 3),)
        kinds, tests = zip(*(random_kind(rng) for _ in range(rng.choice([1, 1, 2]))), strict=True)
        return cls(patterns, list(kinds), list(tests))

    @property
    def basis(self):
        return brute.as_json(self.patterns)

    def members(self, n):
        return [p for p in brute.members(self.patterns, n) if all(test(p) for test in self.tests)]
