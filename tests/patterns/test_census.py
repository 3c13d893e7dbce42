"""Counts that look at each member: of cyclic permutations, and with bounds on occurrences."""

import json
import random
from collections import Counter
from itertools import combinations, permutations
from math import comb, factorial
from pathlib import Path

import mesh_oracles as brute
import oracles
import pytest
from kind_cases import Case, classical, random_counted, seeds, written

from wilfian import Av, Interrupted, LimitReached, Limits
from wilfian.engine.census import CensusCounter
from wilfian.refinement import Refinement
from wilfian.support.limits import Budget

DATA = Path(__file__).parent.parent / "data" / "cyclic.json"
PUBLISHED = json.loads(DATA.read_text(encoding="utf-8"))["sequences"]
each_entry = pytest.mark.parametrize("entry", PUBLISHED, ids=lambda entry: entry["source"])


def cycles(n):
    """Yield each cyclic permutation, from the order in which it visits the entries after 1."""
    for rest in permutations(range(2, n + 1)):
        arrows = dict(zip((1, *rest), (*rest, 1), strict=True))
        yield tuple(arrows[i] for i in range(1, n + 1))


@pytest.mark.parametrize("seed", seeds(30, 300))
def test_the_census_agrees_with_the_definitions(seed):
    case, rng = Case.random(seed), random.Random(-seed)
    counted, most = random_counted(rng), rng.choice([None, 0, 1, 2, 4])
    av, by = Av(case.basis), ["excedances", f"occurrences({written(counted)})"]
    members = [case.members(n) for n in range(7)]
    assert av.terms(6, "exhaustive", among=case.kinds) == list(map(len, members))
    rows = av.distribution(6, by, "exhaustive", among=case.kinds, max_value=most)
    for row, level in zip(rows, members, strict=True):
        values = [(brute.statistic("excedances", p), brute.statistic(counted, p)) for p in level]
        assert row == Counter(v for v in values if most is None or max(v) <= most)


@pytest.mark.parametrize("seed", seeds(6, 60))
def test_the_cyclic_members_are_those_of_the_definition(seed):
    rng = random.Random(seed)
    basis = [classical(rng, 3, 6)[0] for _ in range(rng.randint(1, 4))]
    n = 7 if seed < 6 else 8
    expected = sorted(p for p in cycles(n) if oracles.avoids(p, basis))
    assert sorted(map(tuple, Av(basis).members(n, among="cyclic"))) == expected
    assert Av(basis).count(n, "exhaustive", among="cyclic") == len(expected)


@pytest.mark.parametrize("seed", seeds(8, 60))
def test_long_cyclic_members_are_those_of_the_class_that_are_cyclic(seed):
    """Only these are long enough for values that wait for each other in a circle."""
    rng = random.Random(seed)
    av = Av([classical(rng, 3, 3)[0], *(classical(rng, 4, 5)[0] for _ in range(3))])
    expected = av.terms(10, among=lambda p: brute.KINDS["cyclic"](tuple(p)))
    assert av.terms(10, "exhaustive", among="cyclic") == expected


def test_merged_states_count_what_the_tree_lists():
    threes = list(permutations((1, 2, 3)))
    bases = [*(b for k in (1, 2, 3) for b in combinations(threes, k)), [(1,)], [(1, 2)], [(2, 1)]]
    for av in map(Av, bases):
        rows = av.distribution(12, "descents", "exhaustive", among="cyclic")
        assert av.terms(12, "exhaustive", among="cyclic") == list(map(sum, rows)), av


@each_entry
def test_published_cyclic_terms(entry):
    terms = entry["terms"][:17]
    assert Av(entry["basis"]).terms(len(terms), among="cyclic") == [0, *terms]


@pytest.mark.exhaustive
@each_entry
def test_long_published_cyclic_terms(entry):
    terms = entry["terms"][: 24 if entry["basis"] == "321" else 20]
    assert Av(entry["basis"]).terms(len(terms), among="cyclic") == [0, *terms]


def test_the_greatest_length():
    """With just one descent, a cyclic member of this class is a rotation by a unit modulo n."""
    av = Av(132, 213, 321)
    assert av.count(63, "exhaustive", among="cyclic") == 36
    assert len(list(av.members(63, among="cyclic"))) == 36
    with pytest.raises(LimitReached, match="up to length 63"):
        av.count(64, "exhaustive", among="cyclic")


def test_a_class_of_polynomial_growth_is_counted_in_little_work():
    av = Av(231, 1234, 1423)
    counter = CensusCounter(av.basis, Refinement.of(among="cyclic"), 26, Budget().new_meter(10**8))
    counter.skip_to(25)
    assert counter.next() == sum(brute.KINDS["cyclic"](tuple(p)) for p in av.members(26))


def test_all_cycles():
    assert Av().terms(9, among="cyclic") == [0, *map(factorial, range(9))]


@pytest.mark.parametrize(("basis", "n"), [("321", 18), ("1324", 11)])
def test_threads_change_neither_the_terms_nor_the_work(basis, n):
    found = []
    for threads in (1, 3):
        meter = Budget(Limits(threads=threads)).new_meter()
        counter = CensusCounter(Av(basis).basis, Refinement.of(among="cyclic"), n, meter)
        counter.skip_to(n - 1)
        found.append((counter.next(), meter.work))
    assert found[0] == found[1]


@pytest.mark.parametrize("basis", ["321", "1324"])
def test_a_cyclic_count_stops_and_keeps_its_terms(basis):
    with pytest.raises(LimitReached, match="time limit") as stop:
        Av(basis).terms(40, among="cyclic", limits=Limits(time=0.2, threads=2))
    assert stop.value.terms[:4] == [0, 1, 1, 2]


@pytest.mark.parametrize("basis", ["321", "1324"])
def test_ctrl_c_stops_one_length(basis):
    def press(progress):
        raise Interrupted

    meter = Budget(Limits(progress=press, threads=2)).new_meter()
    counter = CensusCounter(Av(basis).basis, Refinement.of(among="cyclic"), 40, meter)
    counter.skip_to(39)
    with pytest.raises(Interrupted):
        counter.next()


def test_merged_states_keep_to_the_memory_limit():
    with pytest.raises(LimitReached, match="memory limit") as stop:
        Av(321).terms(40, "exhaustive", among="cyclic", limits=Limits(memory=50 << 20))
    assert stop.value.terms[12] == 13468


@pytest.mark.parametrize(
    "refinement",
    [Refinement.of(among="exactly(1, 132)"), Refinement.of("occurrences(132)", max_value=1)],
)
def test_a_bound_prunes_the_tree(refinement):
    """Bóna's formula for exactly one 132, in far fewer steps than there are permutations."""
    counter = CensusCounter(Av().basis, refinement, 12, Budget().new_meter(factorial(12) // 2))
    counter.skip_to(11)
    counter.next()
    assert counter.row[-1] == comb(2 * 12 - 3, 12 - 3)
