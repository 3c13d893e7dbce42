"""Partially ordered patterns, unions, intersections and juxtapositions have exact bases."""

import pickle
import random

import described_oracles as described
import oracles
import pytest

from wilfian import Av, Basis, InputError, Perm, Symmetry, compare
from wilfian.permutations import read_basis
from wilfian.surveys.sources import Listing

EXACT = described.published("pop") + described.published("juxtaposition")
POP = "pop(4, {1>2, 1>3, 4>2})"


def source(row):
    return row["text"]


@pytest.mark.parametrize("row", EXACT, ids=source)
def test_first_published_terms(row):
    assert Av(row["text"]).terms(9, "transfer") == list(map(int, row["terms"][:10]))


@pytest.mark.exhaustive
@pytest.mark.parametrize("row", EXACT, ids=source)
def test_all_published_terms(row):
    assert Av(row["text"]).terms(len(row["terms"]) - 1) == list(map(int, row["terms"]))


def check_against_brute_force(seed, n):
    rng = random.Random(seed)
    description = described.random_description(rng, rng.choice([0, 1, 1, 1, 2]))
    levels, found = described.members(description, n), Av(described.text(description))
    assert {p for p in found.basis if len(p) <= n} == described.basis_of(levels)
    for symmetry in Symmetry:
        image = found.image(symmetry)
        assert set(image.members(5)) == {symmetry(Perm(p)) for p in levels[5]}
    # The elements past n are outside, and minimal.
    for p in rng.sample(found.basis, min(len(found.basis), 5)):
        assert not described.has(description, tuple(p))
        assert all(described.has(description, oracles.without(p, r + 1)) for r in range(len(p)))


@pytest.mark.parametrize("seed", range(40))
def test_random_descriptions(seed):
    check_against_brute_force(seed, 6)


@pytest.mark.exhaustive
@pytest.mark.parametrize("seed", range(100, 150))
def test_random_descriptions_further(seed):
    check_against_brute_force(seed, 7)


@pytest.mark.parametrize("seed", range(6))
def test_no_element_of_a_union_is_missing_at_the_greatest_length(seed):
    rng = random.Random(seed)
    first, second = oracles.random_basis(rng, 4), oracles.random_basis(rng, 3 + seed // 5)
    n = len(first[-1]) + len(second[-1])
    levels = [oracles.members(first, k) | oracles.members(second, k) for k in range(n + 1)]
    assert set((Av(first) | Av(second)).basis) == described.basis_of(levels)


@pytest.mark.parametrize("seed", range(20))
def test_the_operations_commute_with_the_symmetries(seed):
    rng = random.Random(seed)
    one, other = (Av(oracles.random_basis(rng, rng.randint(2, 4))) for _ in range(2))
    for symmetry in Symmetry:
        images = one.image(symmetry), other.image(symmetry)
        assert images[0] | images[1] == images[1] | images[0] == (one | other).image(symmetry)
        assert images[0] & images[1] == (one & other).image(symmetry)
    beside = Av(f"juxtaposition({one}, {other})")
    for symmetry, pair in (("reverse", (other, one)), ("complement", (one, other))):
        left, right = (part.image(symmetry) for part in pair)
        assert Av(f"juxtaposition({left}, {right})") == beside.image(symmetry)


@pytest.mark.parametrize(
    "text",
    [
        POP,
        f"Av({POP})",
        f"'{POP}'",
        "POP (4,{2<1,3<1,\n2<4,})",
        "pop(4, [3<1>2<4])",
        "{1>2, 1>3, 4>2} of length 4",
        r"$\{1>2, 1>3, 4>2\}$ of length 4",
        "Number of permutations of length n avoiding the partially ordered pattern (POP) "
        "{1>2, 1>3, 4>2} of length 4.",
        "a(n) is the number of permutations of length n avoiding the partially ordered pattern "
        "(POP) {1>2, 1>3, 4>2} of length 4. That is, the number of length n permutations having no "
        "subsequences of length 4 in which the first element is larger than the second and third "
        "elements, and the fourth element is larger than the second element.",
    ],
)
def test_ways_to_write_a_partially_ordered_pattern(text):
    assert Basis(text) == Basis("3124, 3214, 4123, 4132, 4213")


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("pop(3, {1>3}), 1234", "231, 312, 321, 1234"),
        ("pop(3, {1>2>3}) pop(3, {3>2>1})", "123, 321"),
        ("012, pop(3, {1>2>3})", "123, 321"),
        ("1-32, pop(3, {1>2>3})", "1-32, 3-2-1"),
        ("pop(2, {})", "12, 21"),
        ("Av(union(Av(12), Av(21)), 123)", "123, 132, 213, 231, 312"),
        ("union(Av(), Av(12))", "Av()"),
        ("union(Av(1), Av(132))", "132"),
        ("union(Av(123), Av(1234))", "1234"),
        ("juxtaposition(Av(1), Av(132), Av(1))", "132"),
        ("juxtaposition(Av(12), Av())", "Av()"),
        ("juxtaposition(Av(21), Av(21))", "321, 2143, 3142"),
        ("intersection(Av(2-41-3), Av(3-14-2))", "2-41-3, 3-14-2"),
        ("intersection({1>2} of length 2, Av(123))", "21, 123"),
        ("union(Av(1-2-3, 12-34), Av(12))", "123"),
        ("Permutations avoiding pop(3, {1>2>3}) and 123", "123, 321"),
    ],
)
def test_nested_and_beside_patterns(text, plain):
    assert read_basis(text) == read_basis(plain)


def test_a_description_is_a_basis_in_the_library():
    assert Av(POP, 1234) == Av(POP) & Av(1234) == pickle.loads(pickle.dumps(Av(POP, 1234)))
    assert Av("1-32") & Av(123) == Av("1-32, 1-2-3")
    assert compare("pop(3, {1>2, 1>3})", "juxtaposition(Av(12), Av(21))").verdict == "equivalent"
    assert not Basis("intersection(Av(123), Av(1234))").dropped
    with pytest.raises(TypeError):
        Av(123) | 321


def test_occurrences_of_a_partially_ordered_pattern_are_counted():
    by = "occurrences(pop(3, {1>3}))"
    assert Av().distribution(5, by) == Av().distribution(5, "occurrences(231, 312, 321)")
    with pytest.raises(InputError, match="is a class, but patterns are needed"):
        Av().distribution(5, "occurrences(union(Av(12), Av(21)))")


@pytest.mark.parametrize(
    "table",
    [
        "{0}\n{1}\n{2}\n",
        "name,basis\na,{0}\nb,{1}\nc,{2}\n",
        'id,class,year\n1,"{0}",2019\n2,"{1}",1999\n3,"{2}",2020\n',
        "name;class\na;{0}\nb;{1}\nc;{2}\n",
        "a\t{0}\nb\t{1}\nc\t{2}\n",
    ],
)
def test_the_table_of_a_survey(table, tmp_path):
    texts = POP, "union(Av(123), Av(321))", "{1>3, 2>3} of length 3"
    (tmp_path / "table.csv").write_text(table.format(*texts))
    listing = Listing(tmp_path / "table.csv", print)
    assert [task.basis for task in listing] == list(map(Basis, texts))


def listed(values):
    return f"Av([{', '.join(map(str, values))}])"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("pop(3, {1>2, 2>3, 3>1})", "the cycle 1>2>3>1"),
        ("pop(3, {2>2})", "the cycle 2>2"),
        ("pop(3, {1>4})", "no place 4"),
        ("pop(3, {0>1})", "no place 0"),
        ("pop(3, {1>=2})", "'1>=2' is not a relation"),
        ("pop(3, {1>2 1>3})", "is not a relation"),
        ("pop({1>2})", "needs a length"),
        ("pop(0, {})", "from 1 to 32"),
        ("pop(33, {})", "from 1 to 32"),
        ("pop(32, {})", "too many classical patterns"),
        (" ".join(f"pop({k}, {{}})" for k in (7, 7, 7, 7)), "too many patterns"),
        ("{1>2, 1>3}", "needs its length"),
        ("123\npop(3, {1>2}", r"line 2: pop\( is never closed"),
        ("123\npop(3, {1>5})", "line 2: in pop"),
        ("1, pop(3, {1>2})", "would make all the others redundant"),
        ("union(123, 321)", r"Put each basis in Av\("),
        ("union(Av(123))", "two classes or more"),
        ("union(Av(123),,Av(21))", "two classes or more"),
        ("union(Av(123) Av(21), Av(12))", "a basis stands where one pattern should"),
        ("union(Av(1224), Av(21))", "1224 is not a permutation"),
        ("union(Av(1-32), Av(21))", "union takes only classical patterns, and 1-32"),
        ("juxtaposition(Av(21), Av(1-32))", "juxtaposition takes only classical"),
        ("union(Av(12), " * 30 + "Av(21)" + ")" * 30, "nested too deeply"),
        ("union(Av(123456), Av(654321))", "more than 20,000 patterns"),
        ("juxtaposition(pop(6, {1>2}), pop(6, {1>2}))", "more than 20,000 patterns"),
        (f"union({listed(range(1, 33))}, Av(21))", "a pattern of length 33"),
        (f"union({listed(range(1, 33))}, {listed(range(32, 0, -1))})", "500,000,000 steps"),
        ("Av(12) | Av(21)", r"Write union\("),
        ("Av(12) ∩ Av(21)", r"Write intersection\("),
        ("grid([[1, -1]])", "wilfian basis"),
        ("union(Av(12), grid([[1, -1]]))", "wilfian basis"),
        ("Number of involutions avoiding the POP {1>2} of length 3", "'involutions'"),
    ],
    ids=lambda value: value[:40],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        Av(text)


def test_a_description_is_no_permutation_and_a_mesh_basis_has_no_union():
    with pytest.raises(InputError, match="where a permutation should"):
        Perm("pop(2, {1>2})")
    with pytest.raises(InputError, match="is not one pattern"):
        Perm(21).contains("pop(2, {1>2})")
    with pytest.raises(InputError, match="mesh pattern"):
        Av("1-32") | Av(123)
