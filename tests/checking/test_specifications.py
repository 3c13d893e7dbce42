"""True specifications verify, and each kind of fault in one is rejected."""

import json
import random
from copy import deepcopy
from functools import cache
from itertools import combinations

import gridded
import oracles
import pytest
from mutation import changed

import wilfian
from wilfian import Av, Limits
from wilfian.cli import main
from wilfian.support.errors import InputError, LimitReached

SAMPLE = oracles.DATA / "specification_format_1.json"
CLASSES = [row for row in oracles.recorded("small_classes") if len(row["basis"]) == 2]
CLASSES = [row for row in CLASSES if all(len(pattern) == 4 for pattern in row["basis"])]
QUICK = ["1234,1243", "1324,1342", "1342,2341", "1342,2413", "1432,3412", "2413,3142"]


@cache
def certificate(basis="sample"):
    if basis == "sample":
        return json.loads(SAMPLE.read_text(encoding="utf-8"))
    return Av(basis).specification().certificate(with_series=False)


def with_terms(file, n=8):
    return file | {"terms": list(map(str, oracles.terms(tuple(map(tuple, file["basis"])), n)))}


def rules(file, *kinds):
    return [(i, rule) for i, rule in enumerate(file["rules"]) if rule["kind"] in kinds]


def reasons(mutants, most=20):
    """Require a sample of the mutants to be rejected, and return why."""
    mutants = list(mutants)
    verdicts = list(map(wilfian.verify, random.Random(1).sample(mutants, min(most, len(mutants)))))
    assert verdicts
    assert not any(verdicts)
    return [verdict.reason for verdict in verdicts]


def case(row):
    name = oracles.name(row["basis"])
    return pytest.param(row, id=name, marks=() if name in QUICK else pytest.mark.exhaustive)


@pytest.mark.parametrize("row", [case(row) for row in CLASSES])
def test_the_classes_with_two_patterns_of_length_4(row):
    file = certificate(oracles.name(row["basis"]))
    verdict = wilfian.verify(file | {"terms": list(map(str, row["terms"][:13]))})
    assert verdict.valid, verdict.reason


@pytest.mark.parametrize("basis", [[], "1", "12", "12,21", "123,321", "123", "231"], ids=str)
def test_the_smallest_classes(basis):
    assert wilfian.verify(with_terms(Av(basis).specification().certificate())).valid


@pytest.mark.parametrize("draws", [3, pytest.param(60, marks=pytest.mark.exhaustive)])
def test_random_bases(draws):
    found = 0
    for basis in oracles.random_bases(12, dict.fromkeys(range(3, 8), draws)):
        try:
            formula = Av(basis).specification(limits=Limits(work=30_000_000))
        except LimitReached:
            continue
        found += 1
        verdict = wilfian.verify(with_terms(formula.certificate(with_series=False)))
        assert verdict.valid, verdict.reason
    assert found >= 2 * draws


def test_format_version_1_still_verifies_and_loads():
    file, basis = certificate(), oracles.basis("1432,2431,3421")
    assert {rule["kind"] for rule in file["rules"]} == {"empty", "place", "factor", "fuse", "glue"}
    assert wilfian.verify(SAMPLE).valid
    assert wilfian.verify(with_terms(file)).valid
    assert wilfian.load(SAMPLE).terms(8) == oracles.terms(basis, 8)


def test_the_json_of_the_command_verifies(capsys, verify):
    assert main(["specification", "1342", "2341", "--json"]) == 0
    assert verify(capsys.readouterr().out.encode())[0] == 0


def test_the_check_stops_at_a_limit():
    with pytest.raises(LimitReached):
        wilfian.verify(certificate("1234,1243"), Limits(work=1000))


def test_a_wrong_term():
    file = changed(with_terms(certificate()), "terms", 8, to="1")
    assert "the term for n = 8" in wilfian.verify(file).reason


def test_a_basis_whose_patterns_contain_one_another():
    file = certificate("132")
    assert wilfian.verify(file | {"basis": [[1, 3, 2], [1, 3, 2], [1, 4, 2, 3]]}).valid


@pytest.mark.parametrize("length", [5, 9, 14, 32])
def test_a_long_pattern_added_to_the_basis(length):
    file = certificate("132")
    verdict = wilfian.verify(file | {"basis": [[1, 3, 2], list(range(1, length + 1))]})
    assert (verdict.valid, len(verdict.counterexample)) == (False, length)


def test_another_class():
    file = certificate()
    others = [file | {"basis": list(fewer)} for fewer in combinations(file["basis"], 2)]
    others += [file | {"basis": [[1]]}, file | {"rules": [], "rule_count": 0, "variables": 0}]
    others += [file | {"symmetry": "inverse-reverse"}]
    reasons(others)


@pytest.mark.parametrize("key", ["rule_count", "variables"])
def test_a_wrong_total(key):
    assert "there are not" in wilfian.verify(certificate() | {key: 7}).reason


def test_a_child_dropped_or_repeated():
    file, mutants = certificate(), []
    for i, rule in rules(file, "place", "fuse", "glue"):
        for k, child in enumerate(listed := rule["children"]):
            mutants.append(changed(file, "rules", i, "children", to=listed[:k] + listed[k + 1 :]))
            mutants.append(changed(file, "rules", i, "children", to=[*listed, child]))
    reasons(mutants, 40)


def test_a_child_that_has_no_member():
    file = deepcopy(certificate("21"))
    listed = file["rules"][0]["children"]
    listed.append(max(listed, key=lambda child: child["origins"]) | {"quadrants": [0]})
    assert "no member has the home and the pieces" in wilfian.verify(file).reason


def test_a_sign_or_a_coefficient_changed_or_a_product_dropped():
    file, mutants = certificate("1243,3421"), []
    assert any(-1 in rule["coefficients"] for _, rule in rules(file, "factor"))
    for i, rule in rules(file, "factor"):
        for k, c in enumerate(old := rule["coefficients"]):
            mutants += [changed(file, "rules", i, "coefficients", k, to=d) for d in (-c, c + 1, 0)]
            kept = rule["children"][: 2 * k] + rule["children"][2 * k + 2 :]
            fewer = rule | {"coefficients": old[:k] + old[k + 1 :], "children": kept}
            mutants.append(changed(file, "rules", i, to=fewer))
    assert all("(factor) fails" in reason for reason in reasons(mutants))


def test_the_products_may_come_in_any_order_and_unmerged():
    file = deepcopy(certificate("1243,3421"))
    for _, rule in rules(file, "factor"):
        old = rule["coefficients"][::-1]
        rule["children"] = rule["children"][::-1] * 2
        rule["coefficients"] = [3 * c for c in old] + [-2 * c for c in old]
    assert wilfian.verify(with_terms(file)).valid


@cache
def parts_of_fillings(cells, n):
    """The gridded patterns in each gridded permutation to length n that fills all the cells."""
    return [
        {
            (oracles.standardise([perm[i] for i in kept]), tuple(homes[i] for i in kept))
            for size in range(1, length + 1)
            for kept in combinations(range(length), size)
        }
        for length in range(n + 1)
        for perm, homes in gridded.permutations(cells, length)
        if len(set(homes)) == len(cells)
    ]


def members(cells, obstructions):
    """No obstruction is longer than 4, so tilings of two cells that differ do so by length 5."""
    forbidden = {(tuple(perm), tuple(homes)) for perm, homes in obstructions}
    return [forbidden.isdisjoint(parts) for parts in parts_of_fillings(cells, 5)]


@pytest.mark.parametrize("basis", ["sample", "1342,2413"])
def test_an_obstruction_added_or_removed(basis):
    """Brute force says whether the tiling still has the same members."""
    file, mutants, outcomes = certificate(basis), [], set()
    for i, tiling in enumerate(file["tilings"]):
        cells, old = tuple(map(tuple, tiling["cells"])), tiling["obstructions"]
        if 1 <= len(cells) <= 2:
            more = [o for n in (2, 3) for o in gridded.permutations(cells, n)]
            mutants += [(i, cells, old, [*old, [list(p), list(homes)]]) for p, homes in more]
            mutants += [(i, cells, old, old[:k] + old[k + 1 :]) for k in range(len(old))]
    for i, cells, old, new in random.Random(2).sample(mutants, 50):
        verdict = wilfian.verify(changed(file, "tilings", i, "obstructions", to=new))
        assert verdict.valid == (members(cells, new) == members(cells, old)), (i, new)
        outcomes.add((verdict.valid, len(new) > len(old)))
    assert outcomes >= {(True, True), (False, True), (False, False)}


def test_wrong_marks():
    file, mutants = certificate(), []
    for i, rule in enumerate(file["rules"]):
        for cell, mark in enumerate(rule["marks"]):
            mutants.append(changed(file, "rules", i, "marks", cell, to=int(not mark)))
    assert all("mark" in reason for reason in reasons(mutants))


def test_wrong_hints():
    """A hint may be changed by a symmetry of its child, but these changes are none."""
    file, mutants = certificate(), []
    for i, rule in enumerate(file["rules"]):
        for k, child in enumerate(rule["children"]):
            at = "rules", i, "children", k
            if len(file["tilings"][file["rules"][child["rule"]]["tiling"]]["obstructions"]) == 1:
                mutants.append(changed(file, *at, "rows", 0, to=-child["rows"][0]))
            if len(child["columns"]) != len(child["rows"]):
                mutants.append(changed(file, *at, "transposed", to=not child["transposed"]))
            if len(child["columns"]) > 1:
                mutants.append(changed(file, *at, "columns", 0, to=child["columns"][1]))
            if child["origins"]:
                mutants.append(changed(file, *at, "columns", 0, to=0))
                mutants.append(changed(file, *at, "origins", to=child["origins"] * 2))
    for mutant in random.Random(3).sample(mutants, 30):
        assert not is_accepted(mutant)


def test_a_cycle_that_lowers_no_size():
    """An increasing cell can stand for itself. That gluing is true, and says nothing."""
    cell = {"transposed": False, "origins": [0], "columns": [1], "rows": [1]}
    falls = [[[2, 1], [0, 0]]]
    tilings = [{"cells": cells, "obstructions": falls} for cells in ([[0, 0]], [[0, 0], [0, 1]])]
    nothing = {"rule": 2, "transposed": False, "origins": [], "columns": [], "rows": []}
    listed = [
        {"tiling": 0, "marks": [mark], "kind": "place", "side": "left", "among": [0]}
        | {
            "children": [
                cell | {"rule": mark, "home": 0, "quadrants": [3]},
                nothing | {"home": 0, "quadrants": []},
            ]
        }
        for mark in (0, 1)
    ] + [{"tiling": 2, "marks": [], "kind": "empty", "children": []}]
    file = certificate("21") | {"basis": [[2, 1]], "symmetry": "identity", "variables": 1}
    file |= {"tilings": [*tilings, {"cells": [], "obstructions": []}]}
    assert wilfian.verify(file | {"rules": listed, "rule_count": 3}).valid

    children = [cell | {"rule": 3, "origins": [0, 1], "rows": [1, 2]}, cell | {"rule": 1}]
    listed += [{"tiling": 1, "marks": [1, 0], "kind": "glue", "line": "column", "shared": [0]}]
    listed[3]["children"] = children
    verdict = wilfian.verify(file | {"rules": listed, "rule_count": 4})
    assert "rule 3 is on a cycle that lowers no size" in verdict.reason


@pytest.mark.parametrize(
    ("tiling", "cause"),
    [
        ({"cells": [[0, 0], [0, 0]], "obstructions": []}, "must be distinct"),
        ({"cells": [], "obstructions": [[[], []]]}, "must have entries"),
        ({"cells": [[0, 0], [1, 0]], "obstructions": [[[1, 2], [1, 0]]]}, "that their cells allow"),
    ],
)
def test_a_bad_tiling_is_refused(tiling, cause):
    with pytest.raises(InputError, match=cause):
        wilfian.verify(changed(certificate(), "tilings", 1, to=tiling))


def is_accepted(file):
    try:
        return wilfian.verify(file).valid
    except InputError:
        return False


def leaves(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from leaves(value[key], (*path, key))
    else:
        yield path, value


WORDS = [("left", "right", "bottom", "top"), ("column", "row")]
WORDS += [("empty", "place", "factor", "fuse", "glue", "amalgam", "composites")]


@pytest.mark.parametrize(
    ("basis", "count"),
    [
        ("sample", 100),
        *(
            pytest.param(basis, 1500, marks=pytest.mark.exhaustive)
            for basis in ("sample", "1342,2341", "1342,1423")
        ),
    ],
)
def test_one_field_changed(basis, count, tmp_path):
    """Each mutant is rejected, or still counts its class, for the checker and for `load`."""
    file, rng, accepted = certificate(basis), random.Random(count), 0
    fields = [(path, old) for path, old in leaves(file) if path[0] in ("tilings", "rules")]
    for path, old in rng.choices(fields, k=count):
        if isinstance(old, str):
            new = rng.choice([word for kind in WORDS if old in kind for word in kind])
        else:
            new = not old if isinstance(old, bool) else rng.choice([old - 1, old + 1, -old or 2])
        if is_accepted(mutant := changed(file, *path, to=new)):
            accepted += 1
            assert wilfian.verify(counted := with_terms(mutant)).valid, (path, new)
            (saved := tmp_path / "mutant.json").write_text(json.dumps(mutant))
            assert list(map(str, wilfian.load(saved).terms(8))) == counted["terms"], (path, new)
    assert 0 < accepted < count // 3
