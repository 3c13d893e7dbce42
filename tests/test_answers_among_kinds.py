"""`solve`, `guess` and `compare` where the first terms are 0, and with a user's functions."""

import json
import pickle

import oracles
import pytest

from wilfian import Av, Limits, compare, guess, make_page
from wilfian.cli import main
from wilfian.output import export
from wilfian.output.answer import short_report
from wilfian.output.notebook import html
from wilfian.output.objects import solution_object
from wilfian.output.reports import oeis_link, solution_report

QUICK = Limits(work=20_000_000)
BASIS = oracles.basis("132,231")


def is_long(p):
    return len(p) > 2


def first_entry(p):
    return p[0] if p else 0


def inversions(p):
    return sum(a > b for i, a in enumerate(p) for b in p[i + 1 :])


def is_cyclic(p):
    orbit = [1] if p else []
    while orbit and p[orbit[-1] - 1] != 1:
        orbit.append(p[orbit[-1] - 1])
    return 0 < len(orbit) == len(p)


KINDS = {
    "derangements": lambda p: all(v != i for i, v in enumerate(p, 1)),
    "cyclic": is_cyclic,
    "even": lambda p: inversions(p) % 2 == 0,
    "odd": lambda p: inversions(p) % 2 == 1,
    "exactly(3, 21)": lambda p: inversions(p) == 3,
    "containing(123)": lambda p: oracles.contains(p, (1, 2, 3)),
    "containing(132)": lambda p: False,
    is_long: is_long,
}


def members(among, n):
    return [p for p in oracles.all_perms(n) if oracles.avoids(p, BASIS) and KINDS[among](p)]


@pytest.mark.parametrize(
    "by", [None, "excedances", ["descents", first_entry]], ids=["none", "one", "joint"]
)
@pytest.mark.parametrize("among", KINDS, ids=lambda kind: getattr(kind, "__name__", kind))
def test_every_view_of_a_solution(among, by):
    page = make_page(BASIS, 9, by=by, among=among, limits=QUICK)
    solution, expected = page.solution, [len(members(among, n)) for n in range(7)]
    assert (solution.terms[:7], page.stopped) == (expected, None)
    assert pickle.loads(pickle.dumps(solution)).terms == solution.terms
    found = json.loads(json.dumps(solution_object(solution)))
    assert found["terms"][:7] == list(map(str, expected))
    if function := solution.generating_function:
        assert function.terms(9) == solution.terms
    if by == "excedances":
        assert [mean is None for mean in found["means"][:7]] == [not term for term in expected]
    title = solution.title
    assert next(short_report(solution)) == next(solution_report(solution)) == title
    assert title in html(solution) and title in page.html
    assert ("--html page.html" in page.html) != solution.refinement.has_functions


@pytest.mark.parametrize(
    ("among", "closed_form"),
    [("odd", "x**2/(1 - 2*x)"), (is_long, "4*x**3/(1 - 2*x)")],
    ids=["odd", "function"],
)
def test_a_guess_may_start_with_zeros(among, closed_form):
    found = guess(BASIS, 13, among=among)
    assert found.generating_function.closed_form == closed_form
    assert found.generating_function.status == "conjectured"


def test_an_algebraic_guess_has_the_branch_and_the_recurrence_of_the_proof():
    proved = Av().sieve("exactly(1, 132)").generating_function
    found = guess("Av()", 40, among="exactly(1, 132)")
    assert found.generating_function.terms(60) == proved.terms(60)
    terms = found.recurrence.terms()
    assert [next(terms) for _ in range(61)][-30:] == proved.terms(60)[-30:]


def test_solve_counts_the_occurrences_of_a_mesh_pattern_past_the_reach_of_listing():
    """Av(132) by descents has the Narayana numbers, and the second of each row is C(n, 2)."""
    solution = Av(132).solve(among="exactly(1, consecutive(21))")
    assert solution.terms == [n * (n - 1) // 2 for n in range(21)]


def test_zeros_alone_suggest_nothing():
    """The first member has length 16."""
    found = guess(BASIS, 12, among=lambda p: len(p) > 15)
    assert (found.generating_function, found.recurrence) == (None, None)
    assert "all 0" in found.note


def test_a_guess_waits_for_the_patterns_that_the_occurrences_form():
    """Two occurrences of 12 can have four entries, and five more terms are held back."""
    assert "to n = 9" in guess("21", 8, among="exactly(1, 12)").note
    assert guess("21", 12, among="exactly(1, 12)").generating_function.closed_form == "x**2"


def test_a_search_of_the_oeis_starts_at_the_first_member():
    assert oeis_link([0] * 30 + [1, 0, 7]).endswith("=1,0,7")
    assert oeis_link([1, 0, 1, 2]).endswith("=0,1,2")
    assert oeis_link([0] * 30) is None


def test_the_name_of_a_function_is_text_in_latex():
    assert r"is\_long()" in export(guess(BASIS, 13, among=is_long), "latex")


def test_csv_and_a_b_file_with_empty_rows(capsys):
    line = ["132", "231", "--among", "odd", "-n", "3", "--format"]
    assert main([*line, "csv", "--by", "excedances"]) == main([*line, "bfile"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines == ["n,0,1", "0,0,0", "1,0,0", "2,0,1", "3,0,2", "0 0", "1 0", "2 1", "3 2"]


def test_compare_proves_through_sieves():
    found = compare("132", "132, 4321", among="containing(123)")
    assert found.first_difference.n == 6
    found = compare("231, 312", "231, 321", among="exactly(1, 21)")
    assert found.verdict == "equivalent" and "generating function" in found.proof


def test_compare_uses_no_symmetry_that_a_kind_or_a_function_lacks():
    assert compare("132", "213", among="cyclic").verdict == "equivalent"
    assert compare("132", "231", among="cyclic").verdict == "different"
    assert compare("132", "213", by=first_entry).verdict == "different"
    assert compare("132", "213", 6, among=is_long, limits=QUICK).verdict == "unknown"
