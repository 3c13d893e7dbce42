"""The table of statistics and kinds, the reading of their names, and published counts."""

import json
import pickle
import random
from pathlib import Path

import mesh_oracles as brute
import pytest
from oracles import all_perms

from wilfian import Av, InputError, Perm, Symmetry
from wilfian.permutations.mesh import parts
from wilfian.questions.counting import count
from wilfian.refinement import KINDS, STATISTICS, Kind, Refinement

PERMS = [p for n in range(6) for p in all_perms(n)]
RECORDS = STATISTICS | KINDS
DATA = Path(__file__).parent.parent / "data" / "refinements.json"
PUBLISHED = json.loads(DATA.read_text(encoding="utf-8"))["sequences"]
WITHIN_REACH = [
    row for row in PUBLISHED if "needs" not in row and row.get("among") in (None, *KINDS)
]


def by_patterns(record, p):
    total = brute.statistic(tuple((tuple(q), b) for q, b in map(parts, record.patterns)), p)
    return total == 0 if isinstance(record, Kind) else total


def check_record(record, definition):
    for p in PERMS:
        assert record.definition(Perm(p)) == definition(p), p
        assert record.patterns is None or by_patterns(record, p) == definition(p), p
    for symmetry in Symmetry:
        if image := record.image(symmetry):
            assert pickle.loads(pickle.dumps(image)) == image
            for p in PERMS:
                assert image.definition(symmetry(p)) == definition(p), (symmetry, p)
            for p in PERMS[::7] if record.patterns else ():
                assert by_patterns(image, tuple(symmetry(p))) == definition(p), (symmetry, p)


@pytest.mark.parametrize("name", RECORDS)
def test_a_record_agrees_with_its_patterns_and_its_images(name):
    check_record(RECORDS[name], (brute.STATISTICS | brute.KINDS)[name])


def test_which_records_have_no_patterns():
    lacking = {name for name, record in RECORDS.items() if record.patterns is None}
    assert lacking == {
        *("inversions", "major-index", "fixed-points", "excedances"),
        *("involutions", "derangements", "cyclic", "even", "odd"),
    }


@pytest.mark.exhaustive
def test_the_patterns_of_the_simples_at_greater_lengths():
    for p in *all_perms(6), *all_perms(7):
        assert by_patterns(KINDS["simples"], p) == brute.KINDS["simples"](p)


@pytest.mark.parametrize("seed", range(12))
def test_occurrences_of_random_patterns_and_their_names(seed):
    patterns = tuple(dict.fromkeys(brute.random_set(random.Random(seed))))
    text = ",".join(f"mesh({list(pattern)}, {list(boxes)})" for pattern, boxes in patterns)
    refinement = Refinement.of(f"occurrences({text})")
    check_record(refinement.statistics[0], lambda p: brute.statistic(patterns, p))
    assert Refinement.of(refinement.by) == Refinement.of(refinement.explicit_by) == refinement


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("1, 3, 2", "132"),
        ("021, 10", "21, 132"),
        ("123, 12, 1, [1, 2, 3]", "1, 12, 123"),
        ("1-32, 2-1", "2-1, 1-32"),
        ("1-2-3", "123"),
        (r"21\bar{3}54", "mesh(2143, [(2, 2)])"),
        ("2468(10)13579, 21", "21, [2 4 6 8 10 1 3 5 7 9]"),
    ],
)
def test_patterns_are_distinct_and_never_reduced(text, name):
    refinement = Refinement.of(f"occurrences({text})")
    assert refinement.by == f"occurrences({name})"
    assert Refinement.of(refinement.by) == Refinement.of(refinement.explicit_by) == refinement


def test_a_refinement_is_a_value():
    one = Refinement.of(["peaks, occurrences(132,12)", "peaks"], ("simples", "alternating"), 3)
    other = Refinement.of("peaks,occurrences(12, 132)", "simples,alternating", 3)
    assert {one, pickle.loads(pickle.dumps(one))} == {other}
    assert [statistic.name for statistic in one.statistics] == ["peaks", "occurrences(12, 132)"]
    assert one.explicit_by == "peaks,occurrences(mesh(12, []), mesh(132, []))"
    assert one.kinds == (KINDS["simples"], KINDS["alternating"])
    assert one and not Refinement() and Refinement.of([], None) == Refinement()


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"by": ""}, "no statistic ''"),
        ({"by": "peaks,"}, "no statistic ''"),
        ({"by": 3}, "no statistic 3"),
        ({"by": {"peaks", "valleys"}}, "a set has no order"),
        ({"by": "inverse-peaks"}, "no statistic"),
        ({"by": "occurrences(132"}, "no statistic"),
        ({"by": "occurrences()"}, "needs a pattern"),
        ({"by": "occurrences(1224)"}, "not a permutation"),
        ({"by": "occurrences(1-32, 123)"}, "ambiguous"),
        ({"by": list(STATISTICS)[:9]}, "the limit is 8"),
        ({"among": "peaks"}, "It is a statistic"),
        ({"among": "simples", "max_value": 2}, "needs a statistic"),
    ],
)
def test_refusals(given, cause):
    with pytest.raises(InputError, match=cause):
        Refinement.of(**given)


def check_published(row, longest):
    av, published = Av(row["basis"]), (row.get("rows") or row["terms"])[: longest + 1]
    n = len(published) - 1
    if "rows" in row:
        found = [list(map(str, counts)) for counts in av.distribution(n, row["by"])]
    elif "among" in row:
        found = list(map(str, av.terms(n, among=row["among"])))
    elif "exactly" in row:
        kinds = [f"exactly({times}, {p})" for p, times in row["exactly"].items()]
        found = list(map(str, av.terms(n, among=kinds)))
    else:
        rows = av.distribution(n, row["by"], max_value=row["value"])
        found = [str(sum(counts[row["value"] :])) for counts in rows]
    assert found == published


def reach(row, is_long):
    """Involutions are listed, so they stop short of the published lengths."""
    if "exactly" in row:
        return 30 if is_long else 14
    if row.get("among") == "involutions":
        return 18 if is_long else 13
    return 30 if is_long or "among" not in row else 17


each_row = pytest.mark.parametrize("row", WITHIN_REACH, ids=lambda row: row["source"][:7])


@each_row
def test_published_counts(row):
    check_published(row, reach(row, False))


@each_row
@pytest.mark.exhaustive
def test_published_counts_at_greater_lengths(row):
    check_published(row, reach(row, True))


@pytest.mark.parametrize("options", [{"by": "inversions"}, {"among": "involutions"}], ids=str)
def test_no_formula_of_the_whole_class_stands_in_for_one_that_is_not_sought(options):
    found = count(Av(132).basis, 5, "specification", **options)
    assert found.terms == [] and "no specification is sought" in str(found.stopped)
    for method in "scheme", "sieve":
        with pytest.raises(InputError, match="not built for this count"):
            count(Av(132).basis, 5, method, **options)
