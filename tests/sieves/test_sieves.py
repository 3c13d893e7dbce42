"""Sieves against brute force and published terms."""

import json
import pickle
import random
import subprocess
import sys
from collections import Counter
from functools import cache
from itertools import combinations
from math import comb, factorial

import oracles
import pytest

from wilfian import Av, Basis, InputError, LimitReached, Limits, Perm, Sieve, load, output, verify
from wilfian.algebra import AlgebraicFunction, RationalFunction
from wilfian.algebra.functions.sums import signed_sum
from wilfian.cli import main
from wilfian.questions.counting import count
from wilfian.sieves.bases import at_most
from wilfian.support.limits import Budget

PUBLISHED = json.loads((oracles.DATA / "refinements.json").read_text(encoding="utf-8"))["sequences"]
SLOW, OUT_OF_REACH = {"A082970", "A224292"}, "A001089"
SHORT = [p for k in (2, 3, 3, 3, 4) for p in oracles.all_perms(k) if k < 4 or p[0] == 2]


@cache
def patterns_in(p):
    return Counter(oracles.standardise(part) for k in range(5) for part in combinations(p, k))


def number(p, patterns):
    return sum(patterns_in(p)[pattern] for pattern in patterns)


def brute_terms(basis, kinds, n):
    def is_counted(p):
        found = ((number(p, patterns), r) for patterns, r in kinds)
        return not number(p, basis) and all(k > 0 if r is None else k == r for k, r in found)

    return [sum(map(is_counted, oracles.all_perms(k))) for k in range(n + 1)]


def words(kinds):
    texts = ((", ".join(oracles.name([p]) for p in patterns), r) for patterns, r in kinds)
    return [f"containing({text})" if r is None else f"exactly({r}, {text})" for text, r in texts]


@pytest.mark.parametrize("seed", range(25))
def test_a_basis_has_just_the_minimal_permutations_outside_the_class(seed):
    rng = random.Random(seed)
    basis = rng.sample(SHORT[2:], rng.randrange(3))
    patterns = sorted({rng.choice([(1,), *SHORT[:20]]) for _ in range(rng.randint(1, 2))})
    most = rng.randint(0, 6 // max(map(len, patterns)) - 1)

    def is_member(p):
        return not number(p, basis) and number(p, patterns) <= most

    expected = {
        p
        for n in range(1, 7)
        for p in oracles.all_perms(n)
        if not is_member(p) and all(is_member(oracles.without(p, r + 1)) for r in range(n))
    }
    found = at_most(Basis(basis), list(map(Perm, patterns)), most, Budget().new_meter())
    assert set(found) == expected


def check_random_sieve(seed, most, n):
    rng = random.Random(seed)
    basis = rng.sample(SHORT[2:], 2)
    counted = (sorted(set(rng.sample(SHORT[:20], rng.randint(1, 2)))) for _ in range(2))
    kinds = [(p, rng.choice([None, *range(most + 1), 1])) for p in counted][: rng.randint(1, 2)]
    sieve, expected = Av(basis).sieve(words(kinds)), brute_terms(basis, kinds, n)
    assert sieve.terms(n) == expected
    assert sieve.generating_function.terms(25) == sieve.terms(25)
    verdict = verify(sieve)
    assert verdict.valid, verdict.reason


@pytest.mark.parametrize("seed", range(12))
def test_random_sieves_count_and_verify(seed):
    check_random_sieve(seed, 1, 6)


@pytest.mark.exhaustive
@pytest.mark.parametrize("seed", range(100, 112))
def test_random_sieves_with_two_occurrences(seed):
    check_random_sieve(seed, 2, 7)


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(
            row, id=row["source"], marks=[pytest.mark.exhaustive] * (row["source"] in SLOW)
        )
        for row in PUBLISHED
        if "exactly" in row and row["source"] != OUT_OF_REACH
    ],
)
def test_published_terms(row):
    among = [f"exactly({r}, {pattern})" for pattern, r in row["exactly"].items()]
    sieve, n = Av(row["basis"]).sieve(among), len(row["terms"]) - 1
    assert sieve.terms(n) == list(map(int, row["terms"]))
    if row["source"] != "A224292":
        assert sieve.generating_function.terms(n) == list(map(int, row["terms"]))


def test_exactly_one_123_has_noonans_terms():
    """The formula is quoted in the introduction of arXiv:math/0105073."""
    solution = Av().solve(among="exactly(1, 123)")
    function = solution.generating_function
    expected = [0, 0, 0, *(3 * comb(2 * n, n - 3) // n for n in range(3, 201))]
    assert (function.status, solution.series_method) == ("proved", "sieve")
    assert function.terms(60) == expected[:61]
    assert solution.best_formula.terms(200) == expected
    assert solution.growth_rate.lower == solution.growth_rate.upper == 4
    assert verify(solution.best_formula).valid


@pytest.mark.exhaustive
def test_the_default_command_proves_exactly_two_132(tmp_path, capsys):
    path = tmp_path / "two.json"
    assert main(["Av()", "--among", "exactly(2, 132)", "--json", "--save", str(path)]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["formula"], found["generating_function"]["status"]) == ("sieve", "proved")
    assert verify(path).valid


def test_all_permutations_give_terms_but_no_series():
    sieve = Av().sieve("containing(132)")
    assert sieve.terms(30) == [factorial(n) - comb(2 * n, n) // (n + 1) for n in range(31)]
    assert (sieve.generating_function, sieve.may_improve) == (None, False)
    assert "of Av() gives only terms" in sieve.why_no_series
    assert verify(sieve).valid


def test_a_pickle_gives_its_function_in_a_new_process():
    script = (
        "import pickle, sys; print(pickle.load(sys.stdin.buffer).generating_function.closed_form)"
    )
    sieve = pickle.dumps(Av(132).sieve("exactly(1, 123)"))
    done = subprocess.run(
        [sys.executable, "-c", script], input=sieve, capture_output=True, check=True
    )
    assert done.stdout.strip() == b"x**3/(1 - 2*x)**2"


def test_a_long_count_goes_by_a_sieve_and_a_short_one_does_not():
    long, short = (count(Basis(), n, among="exactly(1, 132)") for n in (300, 8))
    assert long.terms == [0, 0, 0, *(comb(2 * n - 3, n - 3) for n in range(3, 301))]
    assert long.method == "sieve" != short.method


def test_a_hopeless_search_ends_at_the_class_with_no_occurrence():
    with pytest.raises(LimitReached, match="no occurrence of 1324") as stop:
        Av().sieve("exactly(2, 1324)")
    assert stop.value.limit == "max-depth"


@pytest.mark.parametrize(("limits", "name"), [({"work": 10**6}, "work"), ({"time": 0.05}, "time")])
def test_the_search_for_a_basis_keeps_to_the_limits(limits, name):
    with pytest.raises(LimitReached) as stop:
        Av(132, 231).sieve("exactly(1000000000, 21)", limits=Limits(**limits))
    assert stop.value.limit == f"{name}-limit"


@pytest.mark.parametrize(
    ("basis", "among"),
    [
        ("132", None),
        ("132", "alternating"),
        ("132", "exactly(1, 123), even"),
        ("132", "exactly(1, 1-23)"),
        ("1-32", "exactly(1, 123)"),
    ],
)
def test_other_counts_are_refused(basis, among):
    with pytest.raises(InputError, match="a sieve counts among"):
        Av(basis).sieve(among)


def test_the_command(tmp_path, capsys):
    path, picture = tmp_path / "sieve.json", tmp_path / "sieve.dot"
    line = ["sieve", "132", "--among", "exactly(1, 123)", "--equations"]
    assert main([*line, "--save", str(path), "--draw", str(picture)]) == 0
    out = capsys.readouterr().out
    assert "x**3/(1 - 2*x)**2 (proved)" in out and "F = F_0 - F_1" in out
    assert "at most 1 occurrence of 123" in picture.read_text(encoding="utf-8")
    sieve = load(path)
    assert isinstance(sieve, Sieve) and "$F = F_{0} - F_{1}$" in output.latex(sieve)
    assert main(["sieve", "132"]) == main([*line, "--by", "descents"]) == 2
    assert capsys.readouterr().err.count("a sieve counts among") == 2


CATALAN = AlgebraicFunction(((1,), (-1,), (0, 1)), (1,))
MOTZKIN = AlgebraicFunction(((1,), (-1, 1), (0, 0, 1)), (1,))
GEOMETRIC = RationalFunction((1,), (1, -2))


@pytest.mark.parametrize(
    ("summands", "degree"),
    [
        ([(1, CATALAN), (-1, MOTZKIN)], 4),
        ([(1, CATALAN), (1, CATALAN)], 2),
        ([(1, CATALAN), (1, GEOMETRIC), (-1, CATALAN)], 1),
        ([(1, CATALAN), (1, MOTZKIN), (-1, CATALAN)], 2),
        ([(1, MOTZKIN), (-1, MOTZKIN)], 1),
    ],
)
def test_a_sum_has_its_least_degree(summands, degree):
    total = signed_sum(summands, Budget().new_meter())
    columns = zip(*([sign * term for term in f.terms(30)] for sign, f in summands), strict=True)
    assert (len(total.polynomial) - 1, total.terms(30)) == (degree, list(map(sum, columns)))
