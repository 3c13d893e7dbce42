"""True weighted specifications verify, and each kind of fault in one is rejected."""

import json
import random
from functools import cache

import mesh_oracles
import oracles
import pytest
from mutation import changed

import wilfian
from wilfian import Limits
from wilfian.checking.definitions import FalseClaim
from wilfian.checking.meshes import Mesh
from wilfian.checking.queries import ONE, monomial
from wilfian.checking.recurrences import Term
from wilfian.checking.rules import RULES
from wilfian.checking.tilings import Child, Tiling
from wilfian.cli import main
from wilfian.permutations.fields import Fields
from wilfian.permutations.mesh_basis import read_basis
from wilfian.refinement import Refinement
from wilfian.specifications.search import search_specification
from wilfian.support.errors import InputError, LimitReached
from wilfian.support.limits import Budget

SAMPLE = oracles.DATA / "weighted_format_2.json"
KINDS = "empty", "place", "factor", "fuse", "glue"
"""The kinds of rule in the sample."""
LAST = 6
SYMMETRIES = [(i, r, c) for i in (0, 1) for r in (0, 1) for c in (0, 1)]
VINCULAR = (1, 2, 3), ((1, 0), (1, 1), (1, 2), (1, 3))


def classical(basis):
    return tuple((pattern, ()) for pattern in oracles.basis(basis))


def written(statistic):
    if isinstance(statistic, str):
        return statistic
    meshes = (f"mesh({oracles.name([p])}, {sorted(boxes)})" for p, boxes in statistic)
    return f"occurrences({', '.join(meshes)})"


def with_counts(file, patterns, by, among):
    """Add the counts that brute force gives."""
    rows = mesh_oracles.joint(patterns, LAST, by, among)
    file = file | {"terms": [str(sum(row.values())) for row in rows]}
    if len(by) == 1:
        spans = (range(max(row, default=(-1,))[0] + 1) for row in rows)
        pairs = zip(rows, spans, strict=True)
        file["distribution"] = [[str(row.get((v,), 0)) for v in span] for row, span in pairs]
    elif by:
        file["joint"] = [[[list(values), str(c)] for values, c in row.items()] for row in rows]
    return file


@cache
def certificate(patterns, by=(), among=(), with_series=False, work=None):
    """Return a certificate with the counts of brute force. A statistic is a name, or patterns."""
    patterns = classical(patterns) if isinstance(patterns, str) else patterns
    basis = read_basis(mesh_oracles.as_json(patterns))
    refinement = Refinement.of(list(map(written, by)) or None, among or None, None)
    found = search_specification(basis, Budget(Limits(work=work)), refinement=refinement)
    file = json.loads(json.dumps(found.certificate(with_series=with_series)))
    return with_counts(file, patterns, by, among)


@cache
def sample():
    return json.loads(SAMPLE.read_text(encoding="utf-8"))


def bare(file):
    """Drop the counts, so that a mutant can be rejected only by the proof of its rules."""
    return {key: file[key] for key in file.keys() - {"terms", "distribution", "joint"}}


def reasons(mutants, most=12):
    """Require a sample of the mutants to be rejected, and return why. Each is (file, *path, to)."""
    mutants = list(mutants)
    chosen = random.Random(1).sample(mutants, min(most, len(mutants)))
    verdicts = [wilfian.verify(bare(changed(*place, to=to))) for *place, to in chosen]
    assert {verdict.valid for verdict in verdicts} == {False}
    return [verdict.reason for verdict in verdicts]


def assert_valid(file):
    verdict = wilfian.verify(file)
    assert (verdict.valid, verdict.unchecked, verdict.unproved) == (True, (), ()), verdict.reason
    return verdict


def test_format_version_2_still_verifies():
    file = sample()
    assert {rule["kind"] for rule in file["rules"]} == set(KINDS)
    patterns = tuple((tuple(pattern), ()) for pattern in file["basis"])
    verdict = assert_valid(with_counts(file, patterns, [file["by"]], ()))
    assert verdict.reason.endswith("those in the file; its distribution is that in the file")


@pytest.mark.parametrize(
    "by",
    sorted(
        mesh_oracles.STATISTICS.keys() - {"inversions", "major-index", "fixed-points", "excedances"}
    ),
)
@pytest.mark.parametrize("basis", ["132", "321"])
def test_each_statistic(basis, by):
    assert_valid(certificate(basis, (by,)))


@pytest.mark.parametrize(
    ("basis", "by", "among"),
    [
        ("2413,3142", ("descents", "left-to-right-maxima"), ()),
        ("1342,1423", ("descents",), ()),
        ("231", ("peaks", "components", "inverse-descents"), ()),
        ("123", ("descents",), ("skew-indecomposables",)),
        ("132", ("left-to-right-minima",), ("alternating", "sum-indecomposables")),
        ("321", (), ("reverse-alternating",)),
        ("132", ("ascents",), ("simples",)),
        ("132", ((((1, 2), ((1, 0), (1, 1), (1, 2), (0, 1), (2, 1))),), "descents"), ()),
        ((*classical("2413,3142"), VINCULAR), ("descents",), ()),
        ("1", ("descents",), ()),
        ("12,21", ("components",), ()),
        ((*classical("132"), ((1,), ((0, 0), (0, 1)))), ("descents",), ()),
    ],
    ids=str,
)
def test_several_statistics_kinds_and_mesh_patterns(basis, by, among):
    assert_valid(certificate(basis, by, among))


def image(pattern, inverse, reverse, complement):
    (p, boxes), k = pattern, len(pattern[0])
    if inverse:
        p, boxes = tuple(p.index(v) + 1 for v in range(1, k + 1)), [(r, c) for c, r in boxes]
    if reverse:
        p, boxes = p[::-1], [(k - c, r) for c, r in boxes]
    if complement:
        p, boxes = tuple(k + 1 - v for v in p), [(c, k - r) for c, r in boxes]
    return p, tuple(sorted(boxes))


def test_every_symmetry():
    """The eight images of this class are distinct, and are all specified through one of them."""
    seen = set()
    for symmetry in SYMMETRIES:
        patterns = tuple(image(p, *symmetry) for p in (*classical("132,2341"), VINCULAR))
        file = certificate(patterns, ("descents", "left-to-right-maxima"), ("sum-indecomposables",))
        assert_valid(file)
        seen.add(file["symmetry"])
    assert len(seen) == 8


@pytest.mark.parametrize("draws", [12, pytest.param(300, marks=pytest.mark.exhaustive)])
def test_random_mesh_patterns(draws):
    rng, found = random.Random(draws), 0

    def mesh():
        p, boxes = mesh_oracles.random_strips(rng, rng.randint(2, 3))
        return p, tuple(sorted(boxes))

    for _ in range(draws):
        bases = "132", "123", "231,4321", "2413,3142", "1342,2341", "1432,2431,3421"
        basis = classical(rng.choice(bases))
        symmetry = rng.choice(SYMMETRIES)
        patterns = (*(image(p, *symmetry) for p in basis), *[mesh()] * rng.randrange(2))
        try:
            file = certificate(patterns, ((mesh(),),), work=3_000_000)
        except LimitReached:
            continue
        found += 1
        assert_valid(file)
    assert found >= draws // 4


def test_the_verdict_says_what_was_counted(verify, capsys, tmp_path):
    file = certificate((*classical("132"), VINCULAR), ("descents", "peaks"), ("alternating",))
    code, verdict = verify(file)
    assert (code, verdict["by"], verdict["among"]) == (0, "descents,peaks", "alternating")
    assert verdict["basis"] == [[1, 3, 2], *mesh_oracles.as_json([VINCULAR])]
    assert "among alternating by descents,peaks, " in verdict["reason"]
    (saved := tmp_path / "saved.json").write_text(json.dumps(file))
    assert main(["verify", str(saved)]) == 0
    assert capsys.readouterr().out.startswith("Av(12-3, 1-3-2)")


@pytest.mark.parametrize(
    ("basis", "among"),
    [("123", ("sum-indecomposables",)), ((*classical("2413,3142"), VINCULAR), ())],
    ids=str,
)
def test_a_generating_function_with_no_statistic(basis, among):
    file = certificate(basis, (), among, with_series=True)
    assert "the generating function follows" in assert_valid(file).reason
    last = len(file["solution"]["values"]) - 1
    numerator = file["solution"]["values"][last]["numerator"]
    wrong = (file, "solution", "values", last, "numerator", f"{numerator} + x**40")
    assert "the solution fails the equation" in reasons([wrong])[0]


def test_wrong_counts():
    one, two = certificate("132", ("descents",)), certificate("132", ("descents", "peaks"))
    for file, *path, to in [
        (one, "terms", 5, "41"),
        (one, "distribution", 0, []),
        (one, "distribution", 4, ["1", "6", "6"]),
        (one, "distribution", 4, ["1", "6", "6", "1", "1"]),
        (two, "joint", 5, 0, 1, "1000"),
        (two, "joint", 5, two["joint"][5][1:]),
    ]:
        verdict = wilfian.verify(changed(file, *path, to=to))
        assert verdict.valid is False
        assert "not as listed" in verdict.reason


def test_the_check_stops_at_a_limit():
    with pytest.raises(LimitReached):
        wilfian.verify(sample(), Limits(work=1000))


def files():
    return sample(), certificate("321", ("peaks", "components"), ("alternating",))


def rules():
    return [(file, i, rule) for file in files() for i, rule in enumerate(file["rules"])]


def test_the_weight_of_a_mesh_changed():
    mutants = []
    for file, i, rule in rules():
        for k, (_, weight) in enumerate(rule["query"]):
            others = [0, [weight[0] + 1, *weight[1:]]] if weight else [[1, 0]]
            mutants += [(file, "rules", i, "query", k, 1, other) for other in others]
    reasons(mutants)


def test_a_mesh_dropped():
    reasons(
        (file, "rules", i, "query", rule["query"][:k] + rule["query"][k + 1 :])
        for file, i, rule in rules()
        for k in range(len(rule["query"]))
    )


def test_a_box_dropped():
    mutants = []
    for file, _, rule in rules():
        for number, _ in rule["query"]:
            at = "tilings", rule["tiling"], "meshes", number, 2
            boxes = file["tilings"][rule["tiling"]]["meshes"][number][2]
            mutants += [(file, *at, boxes[:k] + boxes[k + 1 :]) for k in range(len(boxes))]
    reasons(mutants)


@pytest.mark.parametrize("kind", KINDS)
def test_a_term_changed_dropped_or_repeated(kind):
    mutants = []
    for file, i, rule in rules():
        for k, term in enumerate(old := rule["terms"] * (rule["kind"] == kind)):
            at = file, "rules", i, "terms"
            mutants += [(*at, k, "weight", 0, term["weight"][0] + step) for step in (-1, 1)]
            mutants += [(*at, k, "coefficient", term["coefficient"] + 1)]
            mutants += [(*at, old[:k] + old[k + 1 :]), (*at, [*old, term])]
            mutants += [(*at, k, "factors", term["factors"] * 2)] * bool(term["factors"])
    assert all(f"({kind}) fails" in reason for reason in reasons(mutants, 8))


def test_a_factor_with_another_rule():
    """No two rules have the same tiling, marks and query."""
    mutants = []
    for file, i, rule in rules():
        for k, term in enumerate(rule["terms"]):
            for j, (child, number) in enumerate(term["factors"]):
                at, own = (file, "rules", i, "terms", k, "factors", j, 1), rule["children"][child]
                alike = [m for m, r in enumerate(file["rules"]) if r["tiling"] == own["tiling"]]
                mutants += [(*at, other) for other in {0, *alike} - {number}]
    reasons(mutants, 20)


def test_the_constant_of_the_root_changed():
    file = certificate("132", ("components",))
    assert file["weight"] == [1]
    assert all("weight is not" in r for r in reasons((file, "weight", w) for w in (0, [0], [2])))


def test_another_question():
    file = certificate((*classical("132"), VINCULAR), ("descents", "peaks"), ())
    kinds = certificate("132", ("descents",), ("alternating", "sum-indecomposables"))
    mutants = [(file, "by", by) for by in ("ascents,peaks", "peaks,descents", "descents,valleys")]
    mutants += [(file, "basis", [[1, 3, 2]]), (file, "among", "sum-indecomposables")]
    mutants += [(kinds, "among", among) for among in ("alternating", "sum-indecomposables", None)]
    assert all("rule 0 counts something else" in reason for reason in reasons(mutants))
    assert not wilfian.verify(kinds | {"rules": [], "rule_count": 0, "variables": 0})


Q = monomial([1])
TWO = {0: (0, 0), 1: (1, 1)}


def cell(origin):
    """A child of one cell, with no obstruction."""
    return Child(Tiling({0: (0, 0)}, [], lambda: None), (origin,), False, ((1,), (1,)))


def query(*meshes, weight=Q):
    """Each mesh is a pattern and its boxes."""
    return frozenset((Mesh(pattern, frozenset(boxes)), weight) for pattern, boxes in meshes)


def test_a_half_that_is_not_unique():
    """The pairs of a descent of one cell with any entry of the other give no product."""
    children = [cell(0), cell(1)]
    rule = RULES["factor"](Fields({"coefficients": [1]}), Tiling(TWO, [], lambda: None), children)
    terms = [Term(1, ONE, (0, 1), (1, 0)), Term(1, ONE, (0, 1), (0, 2))]
    terms += [Term(-1, ONE, (0, 1), (1, 2))]

    def check(columns, weight):
        boxes = [(0, x, y) for x in columns for y in range(3)]
        queries = [query(), query((((0, 1), (0, 0)), boxes), weight=None)]
        queries += [query((((0, 0),), []), weight=weight)]
        rule.check_weights(query((((0, 1), (0, 0), (1, 2)), boxes), weight=weight), terms, queries)

    check([0, 1], Q)
    check([1], None)
    with pytest.raises(FalseClaim, match=r"neither half of .* is unique"):
        check([1], Q)


def test_a_fusion_that_the_query_does_not_allow():
    """The child counts all descents, so the parent must count the one across the line too."""
    parent = Tiling({0: (0, 0), 1: (1, 0)}, [], lambda: None)
    rule = RULES["fuse"](Fields({"cells": [0, 1], "reversed": [False, False]}), parent, [cell(0)])

    def descent(a, b):
        return ((a, 1), (b, 0)), [(c, 1, y) for c in {a, b} for y in range(3)]

    terms, queries = [Term(1, ONE, (0,), (0,))], [query(descent(0, 0))]
    rule.check_weights(query(descent(0, 0), descent(0, 1), descent(1, 1)), terms, queries)
    with pytest.raises(FalseClaim, match=r"differ in the weight of the mesh 21 in the cells \(0"):
        rule.check_weights(query(descent(0, 0), descent(1, 1)), terms, queries)


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (["format_version"], 1, 'must have the key "rule"'),
        (["method"], "tree", "must be 1, unless the method is specification"),
        (["by"], "inversions", "and not 'inversions'"),
        (["by"], ["descents"], "by must be a string"),
        (["by"], ",".join(["peaks"] * 9), "at most 8 names"),
        (["by"], "descents,peaks", "weight must have 2 items"),
        (["by"], "occurrences(12-3)", "like mesh"),
        (["by"], "occurrences()", "like mesh"),
        (["by"], "occurrences(mesh(13, []))", "like mesh"),
        (["by"], "occurrences(mesh(12, [(3, 0)]))", "like mesh"),
        (["by"], "occurrences(mesh(12, []), mesh(12, []))", "each pattern of .* once"),
        (["among"], "involutions", "and not 'involutions'"),
        (["basis", 0], {"pattern": [], "shaded": [[0, 0]]}, "the empty pattern"),
        (["basis", 0], {"pattern": [1], "shaded": [[0, 2]]}, "from 0 to 1"),
        (["joint"], [], "several statistics"),
        (["rules", 0, "kind"], "twist", "kind must be one of"),
        (["rules", 0, "query", 0, 1], 1, "be 0, or a list"),
        (["rules", 0, "query", 0, 1], [-1], "a whole number from 0"),
        (["rules", 0, "terms", 0, "weight"], 0, "must be a list"),
        (["tilings", 0, "meshes", 0, 2, 0], [0, 9, 0], "must be a box of its pattern"),
        (["tilings", 0, "meshes", 0, 0], list(range(1, 9)), "at most 7 entries"),
    ],
)
def test_a_bad_file_is_refused(path, value, cause):
    with pytest.raises(InputError, match=cause):
        wilfian.verify(changed(sample(), *path, to=value))


def places(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key), value[key]
            yield from places(value[key], (*path, key))


def mutated(value, rng):
    if isinstance(value, bool):
        return not value
    if rng.random() < 0.1 or not isinstance(value, int | list) or value == []:
        return rng.choice([None, 0, 1, 10**30, "", "place", [], [0], [[]], [[0, 0]], {}])
    if isinstance(value, int):
        return value + rng.choice([-1, 1])
    k = rng.randrange(len(value))
    return rng.choice([value[:k] + value[k + 1 :], [*value, value[k]], value[::-1]])


@pytest.mark.parametrize("count", [120, pytest.param(2500, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize(
    "question",
    [
        ("123", ("descents",), ()),
        ("231", ("peaks", "components"), ("alternating",)),
        pytest.param(("1342,1423", ("left-to-right-minima",), ()), marks=pytest.mark.exhaustive),
    ],
    ids=str,
)
def test_one_field_changed(question, count):
    """Each mutant is refused or rejected, or still has the counts of brute force."""
    file, rng, accepted = certificate(*question), random.Random(count), 0
    fields = [
        (path, old) for path, old in places(file) if path[0] in ("tilings", "rules", "weight")
    ]
    for path, old in rng.choices(fields, k=count):
        mutant = changed(file, *path, to=(new := mutated(old, rng)))
        try:
            is_accepted = new != old and wilfian.verify(bare(mutant)).valid
        except InputError:
            continue
        if is_accepted:
            accepted += 1
            assert wilfian.verify(mutant).valid, (path, new)
    assert 0 < accepted < count // 3
