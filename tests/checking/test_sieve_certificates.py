"""The checker accepts true sieves, and rejects each forgery for the right reason."""

import copy
import json

import oracles
import pytest

from wilfian import Av, InputError, load, verify

SAMPLE = oracles.DATA / "sieve_format_2.json"


@pytest.fixture
def certificate():
    """That of exactly one 132, among all permutations."""
    return json.loads(SAMPLE.read_text(encoding="utf-8"))


def without_function(certificate):
    return {key: value for key, value in certificate.items() if key != "generating_function"}


def rejection(certificate):
    verdict = verify(certificate)
    assert verdict.valid is False
    return verdict


def test_the_sample_verifies_and_loads(certificate):
    verdict = verify(certificate | {"terms": ["0", "0", "0", "1", "5", "21"]})
    assert (verdict.valid, verdict.unchecked, verdict.unproved) == (True, (), ())
    assert (
        "Av() among exactly(1, 132)" in verdict.reason and "generating function" in verdict.reason
    )
    assert load(SAMPLE).terms(7) == [0, 0, 0, 1, 5, 21, 84, 330]


@pytest.mark.parametrize(
    "forge",
    [
        lambda summands: summands[1].update(sign=1),
        lambda summands: summands[0].update(sign=2),
        lambda summands: summands[0].update(bounds=[2]),
        lambda summands: summands[0].update(bounds=[None]),
        lambda summands: summands.pop(),
        lambda summands: summands.append(summands[0]),
    ],
)
def test_forged_signs_and_bounds(forge, certificate, tmp_path):
    forge(certificate["summands"])
    assert "inclusion and exclusion" in rejection(without_function(certificate)).reason
    (path := tmp_path / "forged.json").write_text(json.dumps(certificate))
    with pytest.raises(InputError, match="summands"):
        load(path)


@pytest.mark.parametrize("r", [2, 10**8])
def test_a_forged_number_of_occurrences(r, certificate):
    certificate["among"] = f"exactly({r}, mesh(132, []))"
    assert "inclusion and exclusion" in rejection(certificate).reason
    for summand, bound in zip(certificate["summands"], (r, r - 1), strict=True):
        summand["bounds"] = [bound]
    assert "within the bounds" in rejection(certificate).reason


def test_a_forged_pattern_or_class(certificate):
    """Each of these leaves every summand's own certificate true."""
    assert (
        "within the bounds"
        in rejection(certificate | {"among": "exactly(1, mesh(123, []))"}).reason
    )
    long = list(range(20, 0, -1))
    assert rejection(certificate | {"basis": [long]}).counterexample == tuple(long)


@pytest.mark.parametrize("missing", range(9))
def test_each_pattern_of_a_basis_is_needed(missing, certificate):
    pattern = certificate["summands"][0]["certificate"]["basis"].pop(missing)
    verdict = rejection(certificate)
    assert "outside the bounds" in verdict.reason and verdict.counterexample == tuple(pattern)


def test_a_true_certificate_of_another_class(certificate):
    certificate["summands"][1]["certificate"] = Av(123).specification().certificate()
    assert "in summand 1, the basis has 123" in rejection(certificate).reason


def test_a_false_summand(certificate):
    false = Av(132, 4321).simples().certificate(with_series=False) | {"basis": [[1, 3, 2]]}
    certificate["summands"][1]["certificate"] = false
    assert "in summand 1, part 0 does not derive" in rejection(without_function(certificate)).reason


@pytest.mark.parametrize("added", ["x", "x**40", "x**40*F"])
@pytest.mark.parametrize("place", [None, 0, 1])
def test_a_forged_coefficient(added, place, certificate):
    forged = certificate if place is None else certificate["summands"][place]["certificate"]
    forged["generating_function"]["equation"] += f" + {added}"
    assert ("in summand" in rejection(certificate).reason) == (place is not None)


def test_a_multiple_of_the_equation_and_the_other_branch(certificate):
    function = certificate["generating_function"]
    multiple = " + ".join(f"x*{term}" for term in function["equation"].split(" + "))
    multiple = multiple.replace(" - ", " - x*")
    forged = certificate | {"generating_function": function | {"equation": multiple}}
    assert "not the minimal polynomial of the sum" in rejection(forged).reason
    forged = certificate | {"generating_function": function | {"initial_terms": ["1"]}}
    assert "n = 0" in rejection(forged).reason


def test_the_function_stays_open_without_those_of_the_summands(certificate):
    del certificate["summands"][1]["certificate"]["generating_function"]
    verdict = verify(certificate)
    assert (verdict.valid, verdict.unproved) == (None, ("generating_function",))
    assert verify(without_function(certificate)).valid


def test_an_open_claim_of_a_summand_is_reported(certificate):
    del certificate["summands"][1]["certificate"]["solution"]
    verdict = verify(without_function(certificate))
    assert (verdict.valid, verdict.unproved) == (None, ("summands",))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"format_version": 1}, "format_version must be 2"),
        ({"symmetry": "reverse"}, "symmetry must be one of identity"),
        ({"by": "descents"}, "by must be null"),
        ({"among": "alternating"}, "name only exactly"),
        ({"among": "exactly(1, mesh(132, [(1, 1)]))"}, "no shaded box"),
        ({"among": "exactly(1, mesh(132, []), mesh(132, []))"}, "once"),
    ],
)
def test_a_malformed_sieve_is_refused(keys, cause, certificate):
    with pytest.raises(InputError, match=cause):
        verify(certificate | keys)


def test_a_summand_must_count_a_whole_class(certificate, tmp_path):
    weighted = Av(132).specification(among="alternating").certificate()
    for inner in copy.deepcopy(certificate), weighted:
        certificate["summands"][1]["certificate"] = inner
        (path := tmp_path / "nested.json").write_text(json.dumps(certificate))
        for read in verify, load:
            with pytest.raises(InputError, match=r"summands\[1\].certificate"):
                read(path)


@pytest.mark.parametrize("pattern", ["1-23", "123", "1-2-3, 2-13"])
def test_exactly_none_in_a_weighted_specification(pattern):
    certificate = Av(132).specification(among=f"exactly(0, {pattern})").certificate()
    assert verify(certificate).valid
    assert verify(certificate | {"among": "exactly(0, mesh(321, []))"}).valid is False
    with pytest.raises(InputError, match="among must name only"):
        verify(certificate | {"among": certificate["among"].replace("exactly(0", "exactly(1")})
