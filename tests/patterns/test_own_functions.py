"""A user's function as a statistic or a kind."""

import json
import random
from collections import Counter
from pathlib import Path

import mesh_oracles as brute
import pytest
from kind_cases import Case, seeds
from own_functions import FUNCTIONS, first_entry, has_at_most_one_descent, longest_increasing

import wilfian
from wilfian import Av, InputError, Interrupted, LimitReached, Limits, Perm
from wilfian._native import Stopped

DATA = Path(__file__).parent.parent / "data" / "refinements.json"
PUBLISHED = [r for r in json.loads(DATA.read_text(encoding="utf-8"))["sequences"] if "needs" in r]


@pytest.mark.parametrize("n", [8, pytest.param(10, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("entry", PUBLISHED, ids=lambda entry: entry["source"])
def test_a_few_lines_give_the_published_counts(entry, n):
    av = Av(entry["basis"])
    if "by" in entry:
        rows = [list(map(int, row)) for row in entry["rows"][: n + 1]]
        assert av.distribution(n, FUNCTIONS[entry["by"]]) == rows
    else:
        terms = list(map(int, entry["terms"][: n + 1]))
        assert av.terms(n, among=FUNCTIONS[entry["among"]]) == terms


@pytest.mark.parametrize("seed", seeds(15, 100))
def test_functions_mix_with_names(seed):
    case, rng = Case.random(seed), random.Random(seed)
    by = rng.sample([first_entry, longest_increasing, "peaks", "excedances"], rng.randint(2, 4))
    among, most = [lambda p: first_entry(p) != 2, *case.kinds], rng.choice([None, 3])
    rows = Av(case.basis).distribution(6, by, among=among, max_value=most)
    for n, row in enumerate(rows):
        members = [p for p in case.members(n) if p[:1] != (2,)]
        values = [tuple(brute.STATISTICS.get(s, s)(p) for s in by) for p in members]
        assert row == Counter(v for v in values if most is None or max(v) <= most)


@pytest.mark.parametrize("kind", ["cyclic", "simples", "exactly(1, 21)"])
def test_a_function_is_given_only_perms_of_the_named_kinds(kind):
    seen = set()
    Av(1324).terms(6, among=[seen.add, kind])
    assert {type(p) for p in seen} == {Perm}
    assert {p for p in seen if len(p) == 6} == set(Av(1324).members(6, among=kind))


def test_every_question_takes_a_function():
    assert Av(321).count(8, among=has_at_most_one_descent) == 2**8 - 8
    assert Av(132).solve(3, by=first_entry).distribution[3] == [0, 1, 2, 2]
    fit = Av(132, 231).guess(14, among=lambda p: first_entry(p) == len(p)).generating_function
    assert fit.terms(16)[-1] == 2 ** (len(fit.terms(16)) - 3)
    assert "first differ at n = 3" in wilfian.compare("123", "321", 6, by=first_entry).reason
    assert "first differ at n = 3" in wilfian.compare("132", "231", 6, by=first_entry).reason


QUESTIONS = {
    "terms": lambda f: Av(132).terms(5, among=f),
    "count": lambda f: Av(132).count(5, among=["even", f]),
    "simples": lambda f: Av(1324).terms(5, among=["simples", f]),
    "distribution": lambda f: Av(132).distribution(5, f),
    "joint": lambda f: Av(132).distribution(5, ["peaks", f]),
    "solve": lambda f: Av(132).solve(5, by=f),
    "solve among": lambda f: Av(132).solve(5, among=f),
    "guess": lambda f: Av(132).guess(5, among=f),
    "guess alone": lambda f: wilfian.guess("132", 5, by=f),
    "compare": lambda f: wilfian.compare("132", "123", 5, by=f),
    "sampler": lambda f: Av(132).sampler(5, among=f),
    "rejection": lambda f: Av(132).sample(70, among=f),
    "heatmap": lambda f: Av(132).heatmap(5, among=f),
}
ERRORS = [
    ZeroDivisionError,
    StopIteration,
    MemoryError,
    RecursionError,
    SystemExit,
    GeneratorExit,
    Stopped,
    LimitReached,
    InputError,
    wilfian.NotApplicable,
]


def failing(error, length):
    def function(p):
        if len(p) >= length:
            raise error from KeyError("the cause")
        return 1

    return function


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("length", [0, 4])
def test_an_error_reaches_the_user_unchanged(question, length):
    for kind in ERRORS:
        error = kind("mine")
        with pytest.raises(kind) as raised:
            QUESTIONS[question](failing(error, length))
        assert raised.value is error
        assert (error.args, type(error.__cause__), error.__context__) == (("mine",), KeyError, None)
        assert raised.traceback[-1].name == "function"
        assert not getattr(error, "terms", None)


@pytest.mark.parametrize("kind", ERRORS)
def test_an_error_while_members_are_drawn_or_listed(kind):
    error, is_broken = kind("mine"), False

    def function(p):
        return failing(error, 0)(p) if is_broken else True

    sampler = Av(132).sampler(70, among=function)
    is_broken = True
    for ask in sampler.sample, lambda: sampler.samples(3):
        with pytest.raises(kind) as raised:
            ask()
        assert raised.value is error
    listings = (Av(132).members(n, among=function) for n in (5, 70))
    for members in sampler.stream(), sampler.draw(3), *listings:
        # A bare StopIteration would pass for the end of the members.
        with pytest.raises(RuntimeError if kind is StopIteration else kind) as raised:
            list(members)
        assert error in (raised.value, raised.value.__cause__)


def test_a_function_may_ask_the_library_and_catch_its_errors():
    def outer(p):
        with pytest.raises(ZeroDivisionError):
            Av(12).terms(1, among=lambda q: 1 / 0)
        return True

    assert Av(132).terms(3, among=outer) == [1, 1, 2, 5]


def test_ctrl_c_in_a_function_keeps_the_terms():
    with pytest.raises(Interrupted) as stop:
        Av(132).terms(9, among=failing(KeyboardInterrupt(), 4))
    assert stop.value.terms == [1, 1, 2, 5]


def test_the_time_limit_holds():
    with pytest.raises(LimitReached, match="time limit") as stop:
        Av(132).terms(40, among=lambda p: True, limits=Limits(time=0.1))
    assert stop.value.terms[:4] == [1, 1, 2, 5]


@pytest.mark.parametrize("value", [-1, 0.5, None, "1", pytest.param(10**5000, id="huge")])
def test_a_statistic_gives_a_whole_number(value):
    with pytest.raises(InputError, match="must give a whole number from 0"):
        Av(132).distribution(3, lambda p: value if p else 0)
