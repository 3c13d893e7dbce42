"""Fixed points, excedances, derangements and parity by merged states; threads and saved tables."""

import io
import json
import random
from math import comb, factorial

import mesh_oracles as brute
import pytest
from oracles import DATA

from wilfian import Av, Limits, Symmetry
from wilfian.engine.statistics import DistributionCounter, Reading
from wilfian.refinement import Refinement
from wilfian.support.limits import Budget

STATISTICS, KINDS = ["fixed-points", "excedances"], ["derangements", "even", "odd"]
PUBLISHED = [
    row
    for row in json.loads((DATA / "refinements.json").read_text(encoding="utf-8"))["sequences"]
    if row.get("by") in STATISTICS or row.get("among") in KINDS
]
SEEDS = [*range(5), *(pytest.param(s, marks=pytest.mark.exhaustive) for s in range(5, 50))]


def new_counter(basis, refinement, n, symmetry=Symmetry.IDENTITY, threads=1, **options):
    meter = Budget(Limits(threads=threads)).new_meter()
    return DistributionCounter(Av(basis).basis, refinement, symmetry, n, meter, **options), meter


def next_rows(counter, count):
    return [(counter.next(), counter.row)[1] for _ in range(count)]


@pytest.mark.parametrize("seed", SEEDS)
def test_with_any_other_names_in_every_symmetry(seed):
    rng, n = random.Random(seed), 6 if seed < 4 else 7
    classical = tuple(brute.random_pattern(rng, k, 0) for k in rng.choice([[4], [5], [3], [4, 5]]))
    patterns = brute.random_set(rng) if seed % 2 else classical
    other_kinds = sorted(brute.KINDS.keys() - {None, "involutions", "cyclic", "simples", *KINDS})
    for _ in range(8):
        by = [rng.choice(STATISTICS), *rng.sample(list(brute.STATISTICS), rng.randint(1, 3))]
        by = list(dict.fromkeys(rng.sample([*by, "descents"], len(by) + 1)))
        among = rng.sample(KINDS, rng.randrange(3)) + rng.sample(other_kinds, rng.random() < 0.3)
        refinement = Refinement.of(by, among, rng.choice([None, None, rng.randrange(2, 6)]))
        expected = brute.joint(patterns, n, by, among, refinement.max_value)[1:]
        symmetries = [s for s in Symmetry if Reading.of(refinement, s)]
        assert len(symmetries) == (1 if "major-index" in by else 4)
        for symmetry in symmetries:
            counter, _ = new_counter(brute.as_json(patterns), refinement, n, symmetry)
            assert next_rows(counter, n) == expected, (refinement, symmetry)


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: row["source"])
def test_all_the_published_terms(row):
    av, n = Av(",".join(row["basis"])), len(row["terms"]) - 1
    if "by" in row:
        terms = [[*r, 0, 0, 0][row["value"]] for r in av.distribution(n, row["by"], "transfer")]
    else:
        terms = av.terms(n, "transfer", among=row["among"])
    assert list(map(str, terms)) == row["terms"]


@pytest.mark.parametrize("n", [14, pytest.param(23, marks=pytest.mark.exhaustive)])
def test_all_permutations_against_formulas(n):
    """At n = 23 a count no longer fits in 64 bits."""
    deranged = [
        sum((-1) ** j * factorial(m) // factorial(j) for j in range(m + 1)) for m in range(n + 1)
    ]
    rencontres = [comb(n, k) * deranged[n - k] for k in range(n + 1)]
    assert Av().distribution(n, "fixed-points")[n] == rencontres
    eulerian = [
        sum((-1) ** j * comb(n + 1, j) * (k + 1 - j) ** n for j in range(k + 1)) for k in range(n)
    ]
    assert Av().distribution(n, "excedances")[n] == eulerian
    # Even less odd derangements is the determinant of a matrix of ones with a diagonal of zeros.
    even = [(deranged[m] - (-1) ** m * (m - 1)) // 2 for m in range(15)]
    assert Av().terms(14, among="even,derangements") == even


def test_321_and_132_have_the_same_joint_distribution():
    """Elizalde and Pak, Bijections for refined restricted permutations (2004)."""
    n, by = 18, "fixed-points,excedances"
    rows = Av(321).distribution(n, by)
    assert rows == Av(132).distribution(n, by)
    assert sum(rows[n].values()) == comb(2 * n, n) // (n + 1)


def test_the_rows_of_1324_add_up_to_its_terms():
    rows = Av(1324).distribution(16, "fixed-points")
    assert list(map(sum, rows)) == Av(1324).terms(16)
    assert rows[:10] == Av(1324).distribution(9, "fixed-points", "exhaustive")
    even, odd = (Av(1324).terms(12, among=f"derangements,{kind}") for kind in ("even", "odd"))
    assert [row[0] for row in rows[:13]] == [a + b for a, b in zip(even, odd, strict=True)]


def test_which_names_need_positions():
    def needs(by=None, among=None):
        return Reading.of(Refinement.of(by, among), Symmetry.INVERSE).needs_positions

    assert needs("peaks,fixed-points") and needs("excedances") and needs("peaks", "derangements")
    assert not needs("inversions,peaks", "even,odd,sum-indecomposables")


@pytest.mark.parametrize(
    ("by", "among", "n"), [("descents", None, 19), ("fixed-points", None, 16), (None, "odd", 16)]
)
def test_the_rows_and_the_steps_do_not_depend_on_the_threads(by, among, n):
    def rows_and_steps(threads):
        counter, meter = new_counter(1324, Refinement.of(by, among), n, threads=threads)
        return next_rows(counter, n), meter.work

    assert rows_and_steps(1) == rows_and_steps(2) == rows_and_steps(5)


@pytest.mark.parametrize("basis", ["1324", "1-32-4, 5-4-3-2-1", "1", "123, 321"])
@pytest.mark.parametrize("by", ["inversions", "fixed-points,peaks"])
def test_saved_tables_serve_a_greater_length(basis, by):
    refinement, n = Refinement.of(by, "even"), 11
    expected = next_rows(new_counter(basis, refinement, n)[0], n)
    for length in 0, 1, 5, 8:
        counter, file = new_counter(basis, refinement, 8, resumable=True)[0], io.BytesIO()
        next_rows(counter, length)
        outline = json.loads(json.dumps(counter.outline()))
        counter.write(file.write)
        assert next_rows(counter, 8 - length) == expected[length:8]
        file.seek(0)
        resumed, _ = new_counter(basis, refinement, n)
        assert resumed.can_resume(outline) and resumed.resume(outline, file.readinto) == length
        assert not file.read() and next_rows(resumed, n - length) == expected[length:]


def test_tables_that_cannot_serve():
    refinement, basis = Refinement.of("excedances"), "1324, 654321"
    counter, _ = new_counter(basis, refinement, 5)
    next_rows(counter, 4)
    assert new_counter(basis, refinement, 5)[0].can_resume(counter.outline())
    assert not new_counter(basis, refinement, 6)[0].can_resume(counter.outline())
    counter.next()
    assert not new_counter(basis, refinement, 5)[0].can_resume(counter.outline())
    with pytest.raises(ValueError, match="no tables"):
        counter.pass_through(len)
