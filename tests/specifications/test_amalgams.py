"""Amalgams against brute force, member by member, in the search and in the checker."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, islice

import gridded
import pytest
from tiling_cases import Case, Entry, joined, new_universe, random_rules, random_tiling

from wilfian.checking import rules as proofs
from wilfian.checking import tilings as checked
from wilfian.checking.definitions import FalseClaim
from wilfian.permutations.fields import Fields
from wilfian.specifications import Amalgam, Composites
from wilfian.support.errors import LimitReached

SCALES = [(1, 5), pytest.param((4, 6), marks=pytest.mark.exhaustive)]
"""A factor on the number of tilings, and the most entries of a member."""
KINDS = ["amalgam", "composites"]


def endless_rules(last):
    """Yield amalgams of random tilings, each with its composites. Every other one subtracts."""
    rng, universe, subtracts = random.Random(0), new_universe(), False
    while True:
        child = universe.add(random_tiling(rng))
        if not (child and (found := list(Amalgam.find(universe, child.tiling, 0)))):
            continue
        rule = rng.choice(found)
        signs = list(zip(rule.coefficients, rule.composite, rule.children[::2], strict=True))
        if subtracts == any(c < 0 and not flag for c, flag, _ in signs):
            subtracts = not subtracts
            yield Case(universe, universe.tiling(child.tiling), last), rule
            for number in {one.tiling for _, flag, one in signs if flag}:
                for own in Composites.find(universe, number, 0):
                    yield Case(universe, universe.tiling(number), last), own


def some_rules(kind, count, last):
    return islice((pair for pair in endless_rules(last) if pair[1].kind == kind), count)


def directions(tiling, rule, cell):
    column, row = tiling.cells[cell]
    return -1 if column in rule.reversed_columns else 1, -1 if row in rule.reversed_rows else 1


def early_entries(tiling, rule, member):
    """Return the positions from which a path leads to the first side."""
    p, cells = member
    early = [i for i, cell in enumerate(cells) if cell in rule.first]
    for j in early:
        own, (right, up) = tiling.cells[cells[j]], directions(tiling, rule, cells[j])
        for i, (column, row) in enumerate(tiling.cells[cell] for cell in cells):
            precedes = (column == own[0] and (j - i) * right > 0) or (
                row == own[1] and (p[j] - p[i]) * up > 0
            )
            if precedes and i not in early:
                early.append(i)
    return early


def is_composite(tiling, rule, member):
    return len(early_entries(tiling, rule, member)) < len(member[0])


def counted(case, rule):
    """Return the members that the series of a rule is meant to count."""
    members = gridded.members(case.tiling, case.last)
    return Counter(m for m in members if rule.second or is_composite(case.tiling, rule, m))


def built(case, rule):
    """Add up the sums X + Y over the products of a rule."""
    tiling, total = case.tiling, Counter()

    def as_part(entries, part):
        for cell, (x, y) in entries:
            right, up = directions(tiling, rule, cell)
            yield Entry(cell, ((part * right, x), (part * up, y)))

    products = rule.coefficients, rule.composite, rule.children[::2], rule.children[1::2]
    for coefficient, only_composites, one, other in zip(*products, strict=True):
        for left, _ in case.lying(one, case.last - 1):
            if not only_composites or is_composite(tiling, rule, joined(tiling, left)):
                for right, _ in case.lying(other, case.last - len(left)):
                    total[joined(tiling, [*as_part(left, 0), *as_part(right, 1)])] += coefficient
    return total


def prove(case, rule):
    def converted(tiling):
        patterns = (tuple(zip(own, (v - 1 for v in p), strict=True)) for p, own in tiling[1])
        return checked.Tiling(dict(enumerate(tiling.cells)), patterns, lambda: None)

    children = [
        checked.Child(converted(case.universe.tiling(number)), origins, transposed, tuple(lines))
        for number, origins, transposed, *lines in rule.children
    ]
    return proofs.RULES[rule.kind](Fields(rule.own_json()), converted(case.tiling), children)


@pytest.mark.parametrize("scale", SCALES, ids=str)
@pytest.mark.parametrize("kind", KINDS)
def test_each_member_is_built_once(kind, scale):
    met = set()
    for case, rule in some_rules(kind, 30 * scale[0], scale[1]):
        assert built(case, rule) == counted(case, rule), case.tiling
        prove(case, rule)
        met.add(len(case.tiling.cells) - len(rule.first + rule.second))
        met |= {"reversed"} if rule.reversed_columns or rule.reversed_rows else set()
        met |= {
            ("composite", f)
            for f, c in zip(rule.composite, rule.coefficients, strict=True)
            if c < 0
        }
    assert met == {1, 2, "reversed", ("composite", True), ("composite", False)}


@pytest.mark.parametrize("kind", KINDS)
def test_a_child_counts_the_composites_that_its_parent_subtracts(kind):
    compared = 0
    for case, rule in some_rules(kind, 25, 5):
        for child, flag in zip(rule.children[::2], rule.composite, strict=True):
            for own in Composites.find(case.universe, child.tiling, 0) if flag else ():
                tiling = case.universe.tiling(child.tiling)
                for member, (entries, _) in zip(
                    case.members(child, 4), case.lying(child, 4), strict=True
                ):
                    in_parent = is_composite(case.tiling, rule, joined(case.tiling, entries))
                    assert is_composite(tiling, own, member) == in_parent
                    compared += in_parent
    assert compared > 100


def mutants(rule, tiling, rng):
    """Yield the rule with a line reversed, a cell on another side, or a changed product."""
    for key, axis in ("reversed_columns", 0), ("reversed_rows", 1):
        line = rng.choice(tiling.cells)[axis]
        yield replace(rule, **{key: tuple({line} ^ set(getattr(rule, key)))})
    for key in "first", "second":
        yield replace(
            rule, **{key: tuple({rng.randrange(len(tiling.cells))} ^ set(getattr(rule, key)))}
        )
    i = rng.randrange(len(rule.coefficients))

    def changed(items, to):
        return (*items[:i], to, *items[i + 1 :])

    yield replace(rule, coefficients=changed(rule.coefficients, 0))
    yield replace(rule, composite=changed(rule.composite, not rule.composite[i]))
    yield replace(rule, children=(*rule.children[2:], *rule.children[:2]))


@pytest.mark.parametrize("scale", SCALES, ids=str)
@pytest.mark.parametrize("kind", KINDS)
def test_the_checker_accepts_only_true_rules(kind, scale):
    rng, outcomes = random.Random(1), Counter()
    for case, rule in some_rules(kind, 20 * scale[0], scale[1]):
        for mutant in mutants(rule, case.tiling, rng):
            try:
                prove(case, mutant)
            except FalseClaim:
                outcomes["rejected"] += 1
            except LimitReached:
                outcomes["past a limit"] += 1
            else:
                outcomes["accepted"] += 1
                assert built(case, mutant) == counted(case, mutant), (case.tiling, mutant)
    assert outcomes["rejected"] > outcomes["accepted"] > 0


def test_the_checker_finds_each_path_that_a_member_has():
    rng, lengths = random.Random(2), set()
    for case, rule in random_rules("amalgam", 40, 5):
        tiling = case.tiling
        columns, rows = (sorted(set(axis)) for axis in zip(*tiling.cells, strict=True))
        some = lambda lines: rng.choice([*combinations(lines, 1), ()])  # noqa: E731
        turned = replace(rule, reversed_columns=some(columns), reversed_rows=some(rows))
        with_path = [
            cells
            for p, cells in gridded.members(tiling, case.last)
            if any(cells[i] in rule.second for i in early_entries(tiling, turned, (p, cells)))
        ]
        if with_path:
            with pytest.raises(FalseClaim, match="is a path"):
                prove(case, turned)
            lengths.add(min(map(len, with_path)) - len(tiling.cells))
    assert lengths >= {0, 1}


def test_a_child_that_separates_a_line_cannot_count_the_composites():
    """It has the same members, but fewer of their entries precede others."""
    tried = 0
    for case, rule in some_rules("amalgam", 40, 5):
        for i, child in enumerate(rule.children[::2]):
            cells = (case.tiling.cells[cell] for cell in child.origins)
            if len(child.columns + child.rows) > sum(
                len(set(axis)) for axis in zip(*cells, strict=True)
            ):
                flags = tuple(k == i for k in range(len(rule.composite)))
                with pytest.raises(FalseClaim, match="turns or separates a line"):
                    prove(case, replace(rule, composite=flags))
                tried += 1
    assert tried


def test_paths_that_grow_from_both_ends_prove_nothing():
    """Each side shares a column with a common cell of its own, which has paths of every length."""
    parent = checked.Tiling({0: (0, 0), 1: (0, 1), 2: (1, 2), 3: (1, 3)}, [], lambda: None)
    side = checked.Tiling({0: (0, 0), 1: (0, 1)}, [], lambda: None)
    children = [checked.Child(side, own, False, ((1,), (1, 2))) for own in [(0, 1), (2, 3)]]
    keys = Amalgam((), (1,), (False,), (0,), (2,), (), ()).own_json()
    with pytest.raises(LimitReached, match="paths of more than 8 entries"):
        proofs.RULES["amalgam"](Fields(keys), parent, children)
