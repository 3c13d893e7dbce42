"""Certificates with amalgams verify and load, and each kind of fault in one is rejected."""

import json
from functools import cache

import oracles
import pytest
from mutation import changed

import wilfian
from wilfian import Av


@cache
def certificate(basis="1342"):
    return Av(basis).specification().certificate(with_series=False)


def rules(file, kind):
    return [(i, rule) for i, rule in enumerate(file["rules"]) if rule["kind"] == kind]


def reasons(mutants):
    """Require the mutants to be rejected, and return why."""
    verdicts = list(map(wilfian.verify, mutants))
    assert verdicts and all(verdict.valid is False for verdict in verdicts)
    return [verdict.reason for verdict in verdicts]


@pytest.mark.parametrize("basis", ["1342", "1342,1423", "3124,35142"])
def test_a_true_certificate(basis, tmp_path):
    file = certificate(basis)
    assert file["format_version"] == 2 and rules(file, "amalgam") and rules(file, "composites")
    terms = oracles.terms(oracles.basis(basis), 8)
    assert wilfian.verify(file | {"terms": list(map(str, terms))}).valid
    (path := tmp_path / "rules.json").write_text(json.dumps(file))
    loaded = wilfian.load(path)
    assert loaded.certificate(with_series=False) == file
    assert loaded.terms(8) == terms


@pytest.mark.parametrize("kind", ["amalgam", "composites"])
def test_a_changed_product(kind):
    file = certificate()
    assert reasons(
        changed(file, "rules", i, key, k, to=to)
        for i, rule in rules(file, kind)
        for k, (c, flag) in enumerate(zip(rule["coefficients"], rule["composite"], strict=True))
        for key, to in [("coefficients", c + 1), ("coefficients", 0), ("composite", not flag)]
    )


@pytest.mark.parametrize(("kind", "cause"), [("amalgam", "is a path"), ("composites", "fails")])
def test_a_line_in_the_wrong_direction(kind, cause):
    file = certificate()
    mutants = (changed(file, "rules", i, "reversed_rows", to=[]) for i, _ in rules(file, kind))
    assert all(cause in reason for reason in reasons(mutants))


def test_composites_and_all_members_cannot_stand_for_each_other():
    """In Av(1342) the two series have equal tilings, so only their rules tell them apart."""
    file = certificate()
    listed = file["rules"]

    def shape(rule):
        return rule["marks"], file["tilings"][rule["tiling"]]

    twins = {
        pair
        for i, composites in rules(file, "composites")
        for j, whole in rules(file, "place")
        if shape(composites) == shape(whole)
        for pair in [(i, j), (j, i)]
    }
    mutants = [
        changed(file, "rules", i, "children", k, "rule", to=new)
        for i, rule in enumerate(listed)
        for k, own in enumerate(rule["children"])
        for old, new in twins
        if own["rule"] == old
    ]
    assert all("counts other members" in reason for reason in reasons(mutants))


def test_the_two_kinds_cannot_stand_for_each_other():
    file = certificate()
    for old, new in ("amalgam", "composites"), ("composites", "amalgam"):
        mutants = (changed(file, "rules", i, "kind", to=new) for i, _ in rules(file, old))
        assert all("second side" in reason for reason in reasons(mutants))


@pytest.mark.parametrize(
    ("cells", "excess"),
    [
        ([[0, 0], [0, 1], [1, 2], [1, 3]], "paths of more than 8 entries"),
        ([[i, i] for i in range(7)], "more than 4 common cells"),
    ],
)
def test_a_rule_past_a_limit_is_not_called_false(verify, cells, excess):
    """In the first tiling each side shares a column with a common cell, so paths never end."""
    file = certificate()
    [(_, old), *_] = rules(file, "amalgam")
    own = {"tiling": len(file["tilings"]), "marks": [0] * len(cells), "first": [0], "second": [2]}
    rule = old | own | {"reversed_columns": [], "reversed_rows": []}
    file = file | {
        "tilings": [*file["tilings"], {"cells": cells, "obstructions": []}],
        "rules": [*file["rules"], rule],
        "rule_count": file["rule_count"] + 1,
    }
    code, found = verify(file)
    assert (code, found["valid"], found["limit"]) == (3, None, "check-limit")
    assert excess in found["reason"]
