"""The contract that every kind of `Formula` meets. A new method adds its lines to `EXAMPLES`."""

import json
import pickle
from dataclasses import FrozenInstanceError
from inspect import isabstract
from itertools import combinations, filterfalse

import oracles
import pytest

from wilfian import Av, load, verify
from wilfian.engine.formula import Formula
from wilfian.support.errors import InputError, Interrupted, LimitReached
from wilfian.support.limits import Budget, Limits

SAMPLE = oracles.DATA / "scheme_format_1.json"

# For each example: a basis, and the way to its formula.
EXAMPLES = {
    "scheme": ("1342,1432", Av.scheme),
    "original scheme": ("1234", lambda c: c.scheme("original")),
    "flexible scheme": ("1423,2314", lambda c: c.scheme("flexible")),
    "scheme in a symmetry": ("132,3241", Av.scheme),
    "scheme of everything": ("", Av.scheme),
    "scheme of a finite class": ("123,321", Av.scheme),
    "scheme of Av(1)": ("1", Av.scheme),
    "tree": ("3214,4123", Av.tree),
    "tree in a symmetry": ("321,2341", Av.tree),
    "tree of a finite class": ("123,321", Av.tree),
    "tree of Av(1)": ("1", Av.tree),
    "automaton": ("3142,4321", Av.insertion),
    "automaton in a symmetry": ("132,231", Av.insertion),
    "automaton of a finite class": ("123,321", Av.insertion),
    "automaton of Av(1)": ("1", Av.insertion),
    "grammar": ("1243,2413,41352,531642", Av.simples),
    "grammar without long simples": ("132", Av.simples),
    "grammar of a finite class": ("123,321", Av.simples),
    "grammar of Av(1)": ("1", Av.simples),
    "specification": ("3412,4231", Av.specification),
    "specification with a variable": ("123", Av.specification),
    "specification of a finite class": ("123,321", Av.specification),
    "specification of Av(1)": ("1", Av.specification),
    "sieve": ("132", lambda c: c.sieve("exactly(1, 123)")),
    "sieve with an algebraic series": ("132", lambda c: c.sieve("containing(123)")),
    "sieve of a finite class": ("123,321", lambda c: c.sieve("containing(12)")),
    "sieve of Av(1)": ("1", lambda c: c.sieve("containing(12)")),
}
KINDS = {
    "exactly(1, 123)": lambda p: sum(a < b < c for a, b, c in combinations(p, 3)) == 1,
    "containing(123)": lambda p: oracles.contains(p, (1, 2, 3)),
    "containing(12)": lambda p: oracles.contains(p, (1, 2)),
}


@pytest.fixture(scope="module", params=EXAMPLES)
def example(request):
    text, find = EXAMPLES[request.param]
    return oracles.basis(text), find(Av(oracles.basis(text)))


@pytest.fixture
def formula(example):
    return example[1]


def test_every_kind_of_formula_has_an_example():
    kinds = {type(find(Av(oracles.basis(text)))) for text, find in EXAMPLES.values()}
    classes = [Formula]
    for kind in classes:
        classes += kind.__subclasses__()
    assert kinds == set(filterfalse(isabstract, classes))


def test_it_knows_its_class(example):
    basis, formula = example
    assert formula.basis == basis
    assert frozenset(formula.image) in oracles.images(basis)
    assert formula.summary in repr(formula)


def test_it_counts(example):
    basis, formula = example
    expected, method = oracles.terms(basis, 7), formula.method
    if among := formula.refinement.among:
        of_kind = (filter(KINDS[among], oracles.all_perms(n)) for n in range(8))
        expected, method = [sum(oracles.avoids(p, basis) for p in ps) for ps in of_kind], "auto"
    for n in (7, 0, 3, 1, 2, 7):
        assert formula.terms(n) == expected[: n + 1]
        assert formula.count(n) == expected[n]
    assert {type(term) for term in formula.terms(40)} == {int}
    assert formula.terms(40)[:26] == formula.terms(25) == Av(basis).terms(25, method, among=among)


def test_it_is_an_immutable_value(formula):
    terms = formula.terms(12)
    copy = pickle.loads(pickle.dumps(formula))
    assert (copy, hash(copy), copy.terms(12)) == (formula, hash(formula), terms)
    with pytest.raises(FrozenInstanceError):
        formula.basis = ()


def test_it_is_saved_and_loaded(formula, tmp_path):
    path = tmp_path / "formula.json"
    formula.save(path)
    loaded = load(path)
    assert (loaded, loaded.terms(20)) == (formula, formula.terms(20))
    text = path.read_text(encoding="utf-8")
    assert json.loads(text) == formula.certificate() == loaded.certificate()
    assert json.loads(text)["basis"] == [list(pattern) for pattern in formula.basis]
    assert "wilfian." not in text and type(formula).__name__ not in text
    assert list(tmp_path.iterdir()) == [path]


def test_it_verifies(formula):
    verdict = verify(formula)
    assert verdict.valid, verdict.reason


def test_saving_to_a_missing_folder_is_refused(formula, tmp_path):
    with pytest.raises(InputError, match="missing"):
        formula.save(tmp_path / "missing" / "formula.json")


def test_threads_change_nothing(formula):
    assert formula.terms(40, Limits(threads=1)) == formula.terms(40, Limits(threads=4))


def assert_right_so_far(formula, terms):
    assert terms == formula.terms(len(terms))[:-1]


def test_it_stops_at_a_time_limit(formula):
    with pytest.raises(LimitReached) as stop:
        formula.terms(50_000, Limits(time=1e-6))
    assert stop.value.limit == "time-limit"
    assert_right_so_far(formula, stop.value.terms)


def test_it_stops_at_a_work_limit(formula):
    terms = []
    try:
        terms.extend(formula.stream(50_000, Budget(), work=1000))
    except LimitReached as stop:
        assert stop.limit == "work-limit"
        assert_right_so_far(formula, terms)
    else:  # A finite class may end before the work does.
        assert terms == formula.terms(10) + [0] * 49_990


def test_it_stops_on_ctrl_c(formula):
    def press(_):
        raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        formula.terms(50_000, Limits(progress=press))
    assert_right_so_far(formula, stop.value.terms)


def test_a_certificate_without_one_of_its_keys_is_refused(formula, tmp_path):
    path, certificate = tmp_path / "damaged.json", formula.certificate()
    optional = {"generating_function", "solution"}
    for key in {k for k, v in certificate.items() if v is not None} - optional:
        path.write_text(json.dumps({k: v for k, v in certificate.items() if k != key}))
        with pytest.raises(InputError, match=f'"{key}"'):
            load(path)


def test_format_version_1_still_loads():
    scheme = load(SAMPLE)
    assert (scheme.basis, scheme.depth) == (oracles.basis("1342,1432"), 2)
    assert scheme.terms(8) == [1, 1, 2, 6, 22, 90, 394, 1806, 8558]


def test_format_version_1_of_flexible_schemes_still_loads():
    scheme, basis = load(oracles.DATA / "flexible_format_1.json"), oracles.basis("1423,2314")
    assert (scheme.kind, scheme.basis, scheme.depth) == ("flexible", basis, 3)
    assert scheme.node("321").rules == (((0, 1, 0, 0), 3), ((0, 0, 0, 0), 1))
    assert scheme.terms(8) == oracles.terms(basis, 8)


@pytest.mark.parametrize(("method", "size"), [("tree", 2), ("insertion", 5)])
def test_format_version_1_of_trees_and_automata_still_loads(method, size):
    formula = load(oracles.DATA / f"{method}_format_1.json")
    basis = oracles.basis("321,4123" if method == "tree" else "132,231")
    assert (formula.method, formula.basis, formula.size) == (method, basis, size)
    assert formula.generating_function.terms(8) == formula.terms(8) == oracles.terms(basis, 8)


def test_format_version_1_of_grammars_still_loads():
    grammar, basis = load(oracles.DATA / "simples_format_1.json"), oracles.basis("1243,2413,3142")
    assert (grammar.method, grammar.basis, grammar.simples) == ("simples", basis, ())
    assert grammar.generating_function.terms(8) == grammar.terms(8) == oracles.terms(basis, 8)


@pytest.mark.parametrize(
    ("method", "old", "new", "cause"),
    [
        ("tree", '"label_count": 2', '"label_count": 3', "label_count must be 2"),
        ("tree", '"root": 1', '"root": 2', "root must be 1"),
        ("tree", '"children": [', '"children": [3, ', "children"),
        ("insertion", '"max_slots": 2', '"max_slots": 3', "max_slots must be 2"),
        ("insertion", '"f1": ', '"f1": 9', "f1"),
        ("insertion", '"f1"', '"f7"', "transitions"),
        ("flexible", '"flexible"', '"extended"', "kind must be flexible"),
        ("flexible", '"gaps": [0, 0, 0, 0]', '"gaps": [0, 0, 0, 1]', "must end with a deletion"),
        ("flexible", '"gaps": [0, 1, 0, 0]', '"gaps": [0, 2, 0, 0]', "must agree with"),
    ],
)
def test_a_damaged_sample_is_refused(method, old, new, cause, tmp_path):
    path = tmp_path / "damaged.json"
    text = (oracles.DATA / f"{method}_format_1.json").read_text(encoding="utf-8")
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        load(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_certificate_survives_an_editor(encoding, tmp_path):
    path = tmp_path / "saved again.json"
    path.write_text(SAMPLE.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    assert load(path) == load(SAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format_version": 1', '"format_version": 3', "newer wilfian"),
        ('"format_version": 1', '"format_version": "1"', "format_version must be a whole number"),
        ('"scheme"', '"guess"', "method must be one of"),
        ('"identity"', '"sideways"', "symmetry must be one of"),
        ('"extended"', "7", "kind must be one of"),
        ('"depth": 2', '"depth": 3', "depth must be 2"),
        ('"depth": 2', '"depth": 2, "depth": 2', "appears twice"),
        ("[1, 3, 4, 2]", "[1, 3, 3, 2]", r"basis\[0\] must hold each"),
        ("[1, 3, 4, 2]", "1342", r"basis\[0\] must be a permutation"),
        ("[1, 3, 4, 2]", "[2, 1]", "prefix 21 contains a basis pattern"),
        ('"prefix": [2, 1]', '"prefix": [1, 2]', "two nodes"),
        ('"prefix": [2, 1]', '"prefix": [1, 2, 3]', "no node for the prefix 21"),
        ('[2, 1], "delete": 2', '[2, 1], "delete": 3', r"nodes\[3\].delete must be .* 1 to 2"),
        ('[2, 1], "delete": 2', '[2, 1], "delete": 0', r"nodes\[3\].delete must be"),
        ('[2, 1], "delete": 2', '[2, 1], "delete": null', "no node for the prefix 213"),
        ('[1, 2], "delete": 2', '[1, 2], "delete": null', "must be empty"),
        ("[0, 2, 0]", "[0, 2]", "must have 3 items"),
        ("[0, 2, 0]", "[0, -2, 0]", "must be a whole number"),
        ("[0, 2, 0]", "[0, 2.5, 0]", "must be a whole number"),
        ("\n ]\n}", "", "cut short"),
    ],
)
def test_a_damaged_certificate_is_refused_with_the_cause(old, new, cause, tmp_path):
    path, text = tmp_path / "damaged.json", SAMPLE.read_text(encoding="utf-8")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=cause) as refusal:
        load(path)
    assert "damaged.json" in str(refusal.value)


@pytest.mark.parametrize(
    "content", [b"", b"[]", b"null", b"1342,1432", b"\x80\x04\x95", b"[" * 10**5], ids=len
)
def test_other_files_are_refused(content, tmp_path):
    path = tmp_path / "other.json"
    path.write_bytes(content)
    with pytest.raises(InputError, match=r"other\.json"):
        load(path)


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="absent"):
        load(tmp_path / "absent.json")
