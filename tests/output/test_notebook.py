"""What Jupyter is shown, and the example notebooks in a real kernel."""

import re
import sys
from base64 import b64decode
from itertools import islice, permutations
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from wilfian import Av, Limits, compare, guess_terms, plot
from wilfian.algebra import AlgebraicFunction, Certainty, RationalFunction
from wilfian.output import TreeLevels
from wilfian.substitution import decompose

EXAMPLES = Path(__file__).parents[2] / "examples"
CATALAN = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786, 208012, 742900, 2674440]


def images(value):
    found = re.findall(r'base64,([^"]*)"', value._repr_html_())
    return [b64decode(image) for image in found]


def test_a_class_shows_its_patterns_and_terms():
    assert ", ".join(map(str, CATALAN[:8])) in Av(231)._repr_html_()
    (picture,) = images(Av(231))
    assert re.findall(rb'cx="(\d)" cy="(\d)"', picture) == [
        (b"1", b"2"),
        (b"2", b"1"),
        (b"3", b"3"),
    ]


@pytest.mark.parametrize(
    "basis", [(), [1], [12, 21], [range(1, 31)], list(islice(permutations(range(1, 8)), 5000))]
)
def test_any_class_is_shown_briefly(basis):
    shown = Av(basis)._repr_html_()
    assert "<b>Av(" in shown
    assert len(shown) < 4000
    assert len(repr(Av(basis))) < 300


def test_a_vast_basis_shows_the_terms_that_its_short_patterns_fix():
    vast = Av(654321, *islice(permutations(range(1, 8)), 1000))
    assert "1, 1, 2, 6, 24, 120, 719, ...<" in vast._repr_html_()


def test_formulas_and_figures_show_their_diagrams():
    c = Av(132, 231)
    for value in c.scheme(), c.tree(), c.insertion(), c.simples(), TreeLevels(c), decompose(2413):
        (picture,) = images(value)
        assert b"<svg" in picture
        assert value._repr_latex_() is None
        assert " at 0x" not in repr(value)


def test_a_large_diagram_has_its_first_levels_and_a_vast_one_is_text(monkeypatch):
    automaton = Av(1234, 4231).insertion()
    assert images(automaton)
    assert "only the first levels" in automaton._repr_html_()
    monkeypatch.setattr("wilfian.output.notebook._MOST_STATES", 50)
    assert not images(automaton)
    assert "m1 -&gt;" in automaton._repr_html_()


def test_a_conjecture_is_one_in_every_view():
    guess, solution = guess_terms(CATALAN), Av(1243, 1324).solve(limits=Limits(work=10**7))
    for value in guess, solution:
        assert "<b>conjectured</b>" in value._repr_html_()
        assert "(conjectured)" in repr(value)
        assert len(repr(value)) < 250
    for value in guess.generating_function, guess.recurrence, guess.differential_equation:
        assert value._repr_html_() is None
        assert value._repr_latex_().startswith(r"$\displaystyle \text{Conjectured:}")
        assert repr(value).endswith("(conjectured)>")
    assert "not proved" in repr(solution.growth_rate)
    assert "proved" not in repr(compare("1243, 1324", "1342, 1423", 8, limits=Limits(work=10**6)))


@pytest.mark.parametrize(
    "function, typeset",
    [
        (RationalFunction((1, 1), (1,)), "F(x) = 1 + x$"),
        (RationalFunction((1,), (1, 0, -12)), r"\frac{1}{1 - 12 x^{2}}$"),
        (AlgebraicFunction(((1,), (-1,), (0, 1)), (1,)), r"\frac{1 - \sqrt{1 - 4 x}}{2 x}$"),
        (AlgebraicFunction(((1,), (-1,), (), (0, 1)), (1,)), r"x F^{3} - F + 1 = 0, \quad F = 1 +"),
    ],
)
def test_typesetting(function, typeset):
    assert typeset in function._repr_latex_()


def test_a_vast_function_is_only_named():
    function = RationalFunction(tuple(range(1, 500)), (1, -1), Certainty.CONJECTURED)
    assert function._repr_latex_() is None
    assert repr(function) == "<rational generating function (conjectured)>"


def test_a_stop_is_shown():
    solution = Av(1324).solve(40, limits=Limits(time=0.05))
    assert "time limit" in repr(solution)
    assert "stopped" in solution._repr_html_()


def test_without_matplotlib_a_picture_is_text(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    shown = plot("2413", "123")._repr_html_()
    assert "2413 avoids 123" in shown
    assert "pip install" in shown


def run_in_a_kernel(name, folder):
    """Return what each cell of an example shows, by the cell's last line."""
    notebook = nbformat.read(EXAMPLES / name, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in cells)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": folder}}).execute()
    # A view that raises does not stop its cell, but adds an output.
    assert all(len(cell.outputs) == 1 for cell in cells)
    return {cell.source.splitlines()[-1]: cell.outputs[0].get("data") for cell in cells}


def test_the_paper_runs_in_a_kernel(tmp_path):
    shown = run_in_a_kernel("paper.ipynb", tmp_path)
    assert "image/svg+xml" in shown["scheme"]["text/html"]
    assert "image/png" in shown["separable.heatmap(50, seed=1)"]["text/html"]
    proved = shown["separable.simples().generating_function"]["text/latex"]
    guessed = shown["schroeder.guess().generating_function"]["text/latex"]
    assert r"\sqrt{1 - 6 x + x^{2}}" in proved
    assert guessed == proved.replace("Proved", "Conjectured") != proved
    assert "equivalent (proved)" in shown["compare(schroeder, separable)"]["text/html"]


def test_the_jobs_run_in_a_kernel(tmp_path):
    shown = run_in_a_kernel("jobs.ipynb", tmp_path)
    text = {line: data["text/plain"] for line, data in shown.items()}
    assert "conjectured: known only to length 8" in text["found"]
    # The published values are from A164871, A204200, A091156 and A238987, in that order.
    denominator = "1 - 14*x + 75*x**2 - 201*x**3 + 288*x**4 - 216*x**5 + 72*x**6"
    assert f"/({denominator}) (proved)" in text["Av(found).solve().generating_function"]
    recurrence = text["avoiders.solve().generating_function.recurrence"]
    assert "a(n+3) = 4*a(n+2) - 3*a(n+1) + a(n) for n >= 0 (proved)" in recurrence
    assert "(proved)" in text["refined.generating_function"]
    assert text["row"] == "[1, 120, 252, 56]"
    lines = (tmp_path / "b238987.txt").read_text().splitlines()
    assert (lines[0], lines[16], len(lines)) == ("1 0", "17 208281537572", 18)
    assert "agrees_to=18" in text["counted.checks"]
