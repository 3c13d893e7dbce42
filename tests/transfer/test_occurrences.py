"""Counts by occurrences, against brute force from the definitions and against published terms."""

import json
import random
from collections import Counter
from functools import cache
from itertools import combinations
from math import comb, factorial

import mesh_oracles as brute
import oracles
import pytest

from wilfian import Av, InputError, LimitReached, Limits, Symmetry
from wilfian._native import OccurrenceCount
from wilfian.engine.occurrences import OccurrenceCounter, Quotas
from wilfian.engine.rows import by_values
from wilfian.questions.counting import contenders_for, count
from wilfian.refinement import Refinement
from wilfian.support.limits import Budget

PUBLISHED = json.loads((oracles.DATA / "occurrences.json").read_text(encoding="utf-8"))["sequences"]
OTHER_STATISTICS = ["descents", "peaks", "inversions", "components", "inverse-descents"]
OTHER_KINDS = ["alternating", "sum-indecomposables"]


@cache
def patterns_in(p):
    return Counter(
        oracles.standardise(entries) for k in range(2, 6) for entries in combinations(p, k)
    )


def occurrences(p, patterns):
    return sum(patterns_in(p)[pattern] for pattern in patterns)


def words(patterns):
    return ", ".join("".join(map(str, pattern)) for pattern in patterns)


def some_patterns(rng, count, lengths):
    return sorted({tuple(rng.sample(range(1, k + 1), k)) for k in rng.choices(lengths, k=count)})


def random_count(rng):
    """Return a basis, the names of a refinement, and its statistics and kinds as functions."""
    by, among = {}, {}
    for _ in range(rng.choice([1, 1, 2, 3])):
        own = some_patterns(rng, rng.choice([1, 1, 2]), [2, 3, 3, 3, 4, 4, 4, 5])
        r, choice = rng.choice([0, 1, 1, 2, 3, 5]), rng.random()
        if choice < 0.3:
            by[f"occurrences({words(own)})"] = lambda p, own=own: occurrences(p, own)
        elif choice < 0.8:
            among[f"exactly({r}, {words(own)})"] = lambda p, o=own, r=r: occurrences(p, o) == r
        else:
            among[f"containing({words(own)})"] = lambda p, own=own: occurrences(p, own) > 0
    if rng.random() < 0.25:
        name = rng.choice(OTHER_STATISTICS)
        by[name] = brute.STATISTICS[name]
    if rng.random() < 0.15:
        name = rng.choice(OTHER_KINDS)
        among[name] = brute.KINDS[name]
    by = dict(rng.sample(list(by.items()), len(by)))
    most = rng.choice([0, 1, 2, 4, 14]) if by else None
    basis = some_patterns(rng, rng.choice([0, 0, 1, 2]), [3, 4, 4, 5])
    return basis, Refinement.of(list(by), list(among), most), by.values(), among.values()


def expected_counts(basis, n, statistics, kinds, most):
    for length in range(n + 1):
        wanted = (p for p in oracles.members(tuple(basis), length) if all(k(p) for k in kinds))
        values = (tuple(statistic(p) for statistic in statistics) for p in wanted)
        yield dict(Counter(v for v in values if most is None or max(v) <= most))


def counts_of(counter, refinement, n):
    for _ in range(n):
        term = counter.next()
        yield by_values(counter.row) if refinement.by else {(): term} if term else {}


@pytest.mark.parametrize(
    ("seed", "n"),
    [
        *((s, 6) for s in range(30)),
        *(pytest.param(s, 8, marks=pytest.mark.exhaustive) for s in range(30, 90)),
    ],
)
def test_random_counts_agree_with_brute_force_in_every_symmetry(seed, n):
    basis, refinement, statistics, kinds = random_count(random.Random(seed))
    first, *expected = expected_counts(basis, n, statistics, kinds, refinement.max_value)
    assert refinement.first_term() == sum(first.values())
    contenders = contenders_for(Av(basis).basis, refinement, n, True, Budget())
    assert contenders.transfers()
    for symmetry in contenders._plans:
        counter = contenders.transfer(symmetry).begin()
        assert list(counts_of(counter, refinement, n)) == expected, (symmetry, refinement)


def counter_of(refinement, n, basis=(), threads=1, width=None):
    budget = Budget(Limits(threads=threads))
    quotas = Quotas.of(Av(basis).basis, refinement, Symmetry.IDENTITY, n)
    return OccurrenceCounter(
        quotas, refinement, n, budget, meter := budget.new_meter(), width
    ), meter


@pytest.mark.parametrize("most", [1, 2, 5, 20])
def test_every_width_of_vector_and_number_of_threads_does_the_same_work(most):
    refinement, n = Refinement.of("occurrences(1342)", max_value=most), {1: 16, 2: 14}.get(most, 10)
    results = []
    for width, threads in [*((w, 1) for w in OccurrenceCount.widths()), (None, 2), (None, 5)]:
        counter, meter = counter_of(refinement, n, ["53412"], threads, width)
        results.append((list(counts_of(counter, refinement, n)), meter.work))
    assert all(result == results[0] for result in results)
    assert results[0][0][-1][0,] == Av(1342, 53412).count(n)


def test_the_rows_of_a_pattern_add_up_to_all_permutations():
    rows = Av().distribution(9, "occurrences(2413)", "transfer")
    assert list(map(sum, rows)) == list(map(factorial, range(10)))
    assert sum(k * number for k, number in enumerate(rows[9])) == comb(9, 4) * factorial(9) // 24


def test_counts_of_several_words():
    """Noonan's formula for exactly one 123, and Bóna's for exactly one 132."""
    n = 120
    found = (Av().count(n, "transfer", among=f"exactly(1, {p})") for p in (123, 132))
    assert tuple(found) == (3 * comb(2 * n, n - 3) // n, comb(2 * n - 3, n - 3))


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: f"{row['r']}-{row['pattern']}")
def test_the_published_records(row):
    expected = list(map(int, row["terms"]))
    if "misprint" in row:
        expected[row["misprint"]] -= 1
    among = f"exactly({row['r']}, {row['pattern']})"
    assert Av().terms(len(expected) - 1, "transfer", among=among) == expected


def test_containing_is_the_rest_of_the_class():
    catalan = [comb(2 * n, n) // (n + 1) for n in range(31)]
    found = Av().terms(30, "transfer", among="containing(132)")
    assert found == [factorial(n) - catalan[n] for n in range(31)]


@pytest.mark.parametrize("among", ["exactly(1, 21)", "exactly(7, 123456789)", "containing(1)"])
def test_patterns_at_the_ends_of_the_range(among):
    expected = {"exactly(1, 21)": [0, 0, 1, 2, 3], "containing(1)": [0, 1, 2, 6, 24]}
    assert Av().terms(4, "transfer", among=among) == expected.get(among, [0] * 5)


@pytest.mark.parametrize("r", [1, 2, None])
@pytest.mark.parametrize("by", [None, "descents"])
def test_mesh_patterns_are_counted_by_a_weighted_specification(r, by):
    pattern, basis = (
        ((1, 2, 3), tuple((i, j) for i in (1, 2) for j in range(4))),
        (((1, 3, 2), ()),),
    )
    among = ("containing(" if r is None else f"exactly({r}, ") + "consecutive(123))"
    found = count(Av(132).basis, 7, "specification", by=by, among=among)
    for n, row in enumerate(brute.joint(basis, 7, [(pattern,), "descents"])):
        wanted = Counter()
        for (k, descents), number in row.items():
            wanted[descents,] += number * (k > 0 if r is None else k == r)
        assert found.terms[n] == wanted.total()
        assert not by or by_values(found.distribution[n]) == +wanted


@pytest.mark.parametrize(
    ("pattern", "others"),
    [("1324", {"4231"}), ("1342", {"1423", "2314", "3124", "3241", "4132", "4213"})],
)
def test_a_check_takes_the_mirror_image_only_if_there_is_no_other(pattern, others):
    refinement = Refinement.of(among=f"exactly(1, {pattern})")
    runs = contenders_for(Av().basis, refinement, 9, True, Budget()).other_transfers(
        Symmetry.IDENTITY
    )
    assert {str(run.symmetry(oracles.perm(pattern))) for run in runs} == others


@pytest.mark.parametrize(
    "limits", [Limits(memory=50 << 20), Limits(time=0.7)], ids=["memory", "time"]
)
def test_a_limit_keeps_the_finished_terms(limits):
    (row,) = (row for row in PUBLISHED if (row["pattern"], row["r"]) == ("2413", 2))
    with pytest.raises(LimitReached) as stop:
        Av().terms(60, "transfer", among="exactly(2, 2413)", limits=limits)
    assert 10 < len(stop.value.terms) < 60
    assert all(a == int(b) for a, b in zip(stop.value.terms, row["terms"], strict=False))


@pytest.mark.parametrize(
    ("among", "cause"),
    [
        ("exactly(132)", "needs a number"),
        ("exactly(one, 132)", "needs a number"),
        ("exactly(-1, 132)", "needs a number"),
        ("exactly(1, )", "needs a number"),
        (f"exactly({'9' * 5000}, 132)", "takes R up to"),
        ("containing()", "needs a pattern"),
        ("exactly(1, 133)", "133"),
        ("exactly(1324, 1)", r"write exactly\(1, 1324\)"),
        ("derangement", "Did you mean derangements"),
    ],
    ids=range(9),
)
def test_a_malformed_kind_is_refused(among, cause):
    with pytest.raises(InputError, match=cause):
        Av().terms(3, among=among)
