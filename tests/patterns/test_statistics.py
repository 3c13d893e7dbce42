"""Counts by statistics and among kinds, against the definitions."""

import random
from itertools import product
from math import comb, factorial

import mesh_oracles as brute
import permuta
import pytest

from wilfian import Av, InputError, LimitReached, Limits, Symmetry
from wilfian.engine import statistics
from wilfian.engine.census import CensusCounter
from wilfian.engine.statistics import Reading
from wilfian.questions.counting import count
from wilfian.questions.refining import RefinedContenders
from wilfian.refinement import KINDS, STATISTICS, Refinement
from wilfian.support.errors import Disagreement
from wilfian.support.limits import Budget

SEEDS = [*range(4), *(pytest.param(s, marks=pytest.mark.exhaustive) for s in range(4, 80))]


def rows_of(run, n):
    return [run.begin().row, *((run.advance(), run.counter.row)[1] for _ in range(n))]


def every_run(basis, refinement, n):
    ways = RefinedContenders(basis, refinement, n, True, Budget())
    images = [ways.transfer(s) for s in Symmetry if Reading.of(refinement, s)]
    return [*images, *(run for run in ways.with_formulas() if run.method != "transfer")]


def name_of(by):
    if isinstance(by, str):
        return by
    meshes = (f"mesh({''.join(map(str, pattern))}, {list(boxes)})" for pattern, boxes in by)
    return f"occurrences({', '.join(meshes)})"


def as_row(counts, k):
    """Return a row of the oracle's as the product has it with k statistics."""
    if k > 1:
        return counts
    by_value = {sum(values): count for values, count in counts.items()}
    return [by_value.get(value, 0) for value in range(max(by_value, default=-1) + 1)]


def test_the_oracle_has_every_statistic_and_kind():
    assert (list(brute.STATISTICS), list(brute.KINDS)) == (list(STATISTICS), [None, *KINDS])


@pytest.mark.parametrize("seed", SEEDS)
def test_every_statistic_and_kind_by_every_method_in_every_symmetry(seed):
    rng, n = random.Random(seed), 6 if seed < 4 else 7
    classical = tuple(brute.random_pattern(rng, k, 0) for k in rng.choice([[4], [3, 5], [4, 4]]))
    patterns = brute.random_set(rng) if seed % 2 else classical
    basis = Av(brute.as_json(patterns)).basis
    for by, among in rng.sample(list(product(brute.STATISTICS, brute.KINDS)), 110):
        most = rng.choice([None, None, rng.randrange(5)])
        expected = brute.distribution(patterns, n, by, among, 99 if most is None else most)
        for run in every_run(basis, Refinement.of(by, among, most), n):
            assert rows_of(run, n) == expected, (by, among, run.method, run.symmetry)
        assert Av(basis).distribution(n, by, among=among, max_value=most) == expected
        if most is None:
            assert Av(basis).terms(n, among=among) == list(map(sum, expected))


@pytest.mark.parametrize("seed", SEEDS)
def test_joint_statistics_and_combined_kinds_by_every_method_in_every_symmetry(seed):
    rng, n = random.Random(seed), 6 if seed < 4 else 7
    classical = tuple(brute.random_pattern(rng, k, 0) for k in rng.choice([[4], [5], [4, 5]]))
    patterns = brute.random_set(rng) if seed % 4 == 3 else classical
    basis, methods = Av(brute.as_json(patterns)).basis, set()
    for trial in range(30):
        statistics = rng.sample(list(brute.STATISTICS), rng.choice([0, 1, 2, 2, 3, 4, 7]))
        if trial % 3 == 0:
            own = tuple(dict.fromkeys(brute.random_set(rng)))
            statistics.insert(rng.randint(0, len(statistics)), own)
        kinds = rng.sample(list(KINDS), rng.randrange(not statistics, 4))
        most = rng.choice([None, rng.randrange(1, 6)]) if statistics else None
        joint = brute.joint(patterns, n, statistics, kinds, most)
        expected = [as_row(counts, len(statistics)) for counts in joint]
        by = list(map(name_of, statistics))
        for run in every_run(basis, Refinement.of(by, kinds, most), n):
            assert rows_of(run, n) == expected, (by, kinds, most, run.method, run.symmetry)
            methods.add(run.method)
        found = count(basis, n, by=by, among=kinds, max_value=most)
        assert found.terms == [sum(counts.values()) for counts in joint]
        assert found.rows == (expected if by else None)
    assert methods >= {"transfer", "exhaustive"}


def test_the_simples_by_extension_with_occurrences_and_another_kind():
    own, patterns = (((1, 3, 2), ((1, 1), (0, 3))), ((2, 1), ())), (((4, 3, 2, 1), ()),)
    refinement = Refinement.of([name_of(own), "peaks"], "alternating,simples")
    runs = {run.method: run for run in every_run(Av(4321).basis, refinement, 7)}
    expected = brute.joint(patterns, 7, [own, "peaks"], ["alternating", "simples"])
    assert rows_of(runs["extension"], 7) == expected and expected[7]


def test_which_counts_have_merged_states():
    def images(**names):
        return sum(bool(Reading.of(Refinement.of(**names), s)) for s in Symmetry)

    assert {by: images(by=by) for by in STATISTICS} == dict.fromkeys(STATISTICS, 8) | {
        "inversions": 4,
        "major-index": 1,
        "fixed-points": 4,
        "excedances": 4,
    }
    assert {kind: images(among=kind) for kind in KINDS} == dict.fromkeys(KINDS, 8) | {
        "involutions": 0,
        "derangements": 4,
        "cyclic": 0,
        "even": 4,
        "odd": 4,
    }


def test_long_joint_rows_against_theorems():
    """Inversions and the major index are symmetric (Foata and Schützenberger)."""
    row = Av().distribution(11, "inversions,major-index", "transfer")[11]
    assert row == {(b, a): number for (a, b), number in row.items()}
    assert sum(row.values()) == factorial(11) and list(row) == sorted(row)
    # With a left-to-right maxima and b right-to-left maxima: a Stirling number times a binomial.
    n = 25
    stirling = Av().distribution(n - 1, "left-to-right-minima")[n - 1]
    assert Av().distribution(n, ["left-to-right-maxima", "right-to-left-maxima"])[n] == {
        (a, b): stirling[a + b - 2] * comb(a + b - 2, a - 1)
        for a, b in product(range(1, n + 1), repeat=2)
        if 2 < a + b <= n + 1
    }
    assert Av().terms(12, among="alternating")[10:] == [50521, 353792, 2702765]


def test_many_occurrences_are_counted_or_meet_the_memory_limit():
    assert Av(21).distribution(40, "occurrences(1234),ascents")[40] == {(comb(40, 4), 39): 1}
    with pytest.raises(LimitReached, match="memory") as stop:
        Av(21).distribution(63, "occurrences(123456)", limits=Limits(memory=100 << 20))
    assert stop.value.distribution[20] == [0] * comb(20, 6) + [1]


def test_a_value_too_great_for_transfer_is_not_dropped(monkeypatch):
    monkeypatch.setattr(statistics, "GREATEST_READ", 20)
    with pytest.raises(LimitReached, match="n = 7") as stop:
        Av(12).distribution(9, "descents,inversions", "transfer")
    assert stop.value.joint[6:] == [{(5, 15): 1}]
    assert Av(12).distribution(9, "inversions", "transfer", max_value=20)[7:] == [[], [], []]


def test_long_rows_against_formulas():
    n = 45
    narayana = [comb(n, k) * comb(n, k + 1) // n for k in range(n)]
    assert Av(132).distribution(n, "descents")[n] == narayana
    eulerian = [
        sum((-1) ** j * comb(n + 1, j) * (k + 1 - j) ** n for j in range(k + 1)) for k in range(n)
    ]
    assert Av().distribution(n, "ascents")[n] == eulerian
    inversions, major = (
        Av().distribution(22 if by[0] == "m" else 12, by) for by in ("inversions", "major-index")
    )
    assert inversions == major[:13]
    assert sum(major[22]) == factorial(22)


def test_few_inversions_at_large_n():
    """For n >= k + 2, the members of Av(1324) with k inversions are pairs of partitions of k."""
    partitions = [1] + [0] * 15
    for part in range(1, 16):
        for total in range(part, 16):
            partitions[total] += partitions[total - part]
    pairs = [sum(partitions[i] * partitions[k - i] for i in range(k + 1)) for k in range(16)]
    assert Av(1324).distribution(100, "inversions", max_value=15)[100] == pairs


def test_permuta_agrees():
    found = [p.count_descents() for p in permuta.Av(permuta.Basis.from_string("1324")).of_length(7)]
    assert Av(1324).distribution(7, "descents")[7] == [found.count(k) for k in range(7)]


def test_a_kind_may_have_no_member_of_one_length_only():
    assert Av().terms(6, among="simples") == [1, 1, 2, 0, 2, 6, 46]
    assert Av(2413, 3142).terms(200, among="simples")[3:] == [0] * 198
    assert Av(12).count(9, among="skew-indecomposables") == 0


def test_a_check_compares_rows_and_not_only_their_sums(monkeypatch):
    basis = Av(1342).basis
    assert count(basis, 8, "transfer", by="peaks", check=True).checks[0].agrees_to == 8
    row = CensusCounter._row
    monkeypatch.setattr(CensusCounter, "_row", lambda *given: row(*given)[::-1])
    with pytest.raises(Disagreement):
        count(basis, 8, "transfer", by="peaks", check=True)


def test_a_check_compares_joint_tables(monkeypatch):
    basis, by = Av(1342).basis, "peaks,descents"
    assert count(basis, 8, "transfer", by=by, check=True).checks[0].agrees_to == 8
    counts = CensusCounter._counts
    monkeypatch.setattr(
        CensusCounter,
        "_counts",
        lambda *given: {values[::-1]: number for values, number in counts(*given).items()},
    )
    with pytest.raises(Disagreement):
        count(basis, 8, "transfer", by=by, check=True)


def test_a_stop_keeps_the_joint_rows():
    with pytest.raises(LimitReached) as stop:
        Av(1324).distribution(60, "peaks,inversions", "transfer", limits=Limits(memory=100 << 20))
    assert stop.value.joint[2] == {(0, 0): 1, (0, 1): 1} and stop.value.distribution is None
    assert [sum(row.values()) for row in stop.value.joint] == stop.value.terms


def test_a_stop_keeps_the_rows():
    with pytest.raises(LimitReached) as stop:
        Av(1324).distribution(60, "inversions", limits=Limits(memory=55 << 20))
    assert stop.value.distribution[3] == [1, 2, 2, 1]
    assert list(map(sum, stop.value.distribution)) == stop.value.terms


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"by": "cycles"}, "no statistic 'cycles'"),
        ({"by": None}, "no statistic None"),
        ({"by": []}, "no statistic"),
        ({"by": "peaks", "among": "prime"}, "no kind 'prime'"),
        ({"by": "peaks", "max_value": -1}, "whole number"),
        ({"by": "peaks", "method": "scheme"}, "not built"),
        ({"by": "peaks", "among": "cyclic", "method": "transfer"}, "not built"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(InputError, match=cause):
        Av(132).distribution(5, **options)


@pytest.mark.parametrize("among", [None, "involutions"])
def test_threads_change_nothing(among):
    av, n = Av("1342, consecutive(321)"), 12 if among else 10
    one, three = (
        [
            av.distribution(n, by, among=among, limits=Limits(threads=k))
            for by in ("fixed-points", "fixed-points,occurrences(1-32)")
        ]
        for k in (1, 3)
    )
    assert one == three
    assert Av(1324).distribution(17, "peaks", limits=Limits(threads=3)) == Av(1324).distribution(
        17, "peaks", limits=Limits(threads=1)
    )
