"""The HTML page says only what is true, whatever the class and wherever the work stops."""

import base64
import io
import json
import random
import re
import shlex
from dataclasses import replace
from html import unescape
from xml.etree import ElementTree

import oracles
import pytest
import sympy
from PIL import Image

from wilfian import Basis, InputError, Interrupted, Limits, make_page, verify, write_page
from wilfian.algebra import RationalFunction
from wilfian.algebra.polynomials import write
from wilfian.cli import main
from wilfian.output import dot
from wilfian.output.page import diagrams, making, mathml, plots, quick_heatmap
from wilfian.output.page.contents import Contents
from wilfian.output.page.document import document
from wilfian.output.series import SeriesReport
from wilfian.questions.solving import Attempt, Solution, Status, solve
from wilfian.support.digits import integer


@pytest.fixture(autouse=True)
def few_samples(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(quick_heatmap, "_ENTRIES", 3000)


def downloads(html):
    links = re.findall(r'download="([^"]+)" href="data:[^,]+,([^"]*)"', html)
    return {name: base64.b64decode(data).decode() for name, data in links}


def results(html):
    """Return the status and the body of each row of the answer."""
    answer = re.search(r'<dl id="answer">(.*?)</dl>', html, re.DOTALL)[1]
    rows = re.findall(r'<div class="result (\w+)"><dt>(.*?) <(.*?)</dd>', answer, re.DOTALL)
    return {label: (status, body) for status, label, body in rows}


def bitmap(html):
    data = re.search(r"data:image/png;base64,([^\"]+)", html)[1]
    return Image.open(io.BytesIO(base64.b64decode(data))).convert("L")


def page_of(solution):
    return document(Contents(solution, SeriesReport.solved(solution)))


def read(html):
    """Read MathML back as an expression for SymPy."""

    def text(node):
        parts = [text(child) for child in node if child.get("class") != "unseen"]
        if node.tag == "mfrac" or node.get("class") == "fraction":
            return "(({})/({}))".format(*parts)
        if node.tag == "msup":
            return "{}**{}".format(*parts)
        if node.tag == "msqrt":
            return f"sqrt({''.join(parts)})"
        return "".join(parts) or node.text or ""

    tree = ElementTree.fromstring(f"<p>{html.replace('<wbr>', '')}</p>")
    return text(tree).replace("−", "-").replace("\u2062", "*")


@pytest.mark.parametrize("seed", range(20))
def test_mathml_means_what_its_text_does(seed):
    rng = random.Random(seed)

    def polynomial():
        return write(
            (*(rng.randint(-12, 12) for _ in range(rng.choice([1, 2, 9]))), 1), rising=True
        )

    for text in (
        polynomial(),
        f"({polynomial()})/({polynomial()})",
        f"({polynomial()} - ({polynomial()})*sqrt({polynomial()}))/24",
    ):
        left, right = read(mathml.equation("F", text)).split("=")
        assert left == "F"
        assert sympy.sympify(right) == sympy.sympify(text)


@pytest.mark.parametrize("text", ["321,4123", "2413,3142", "1342,1432", "123,321", "1", "Av()"])
def test_downloads_and_the_command_reproduce_the_page(text, tmp_path):
    page = write_page(text, "first.html", 8)
    files = downloads(page.html)
    expected = oracles.terms(tuple(map(tuple, Basis(text))), 7)
    assert files["terms.txt"].splitlines()[:8] == [f"{n} {a}" for n, a in enumerate(expected)]
    assert f"https://oeis.org/search?q={','.join(map(str, expected[1:]))}," in page.html
    assert page.html.count("://") == 1
    assert "<script" not in page.html
    ids = re.findall(r' id="([^"]*)"', page.html)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'href="#([^"]*)"', page.html)) <= set(ids)

    for name, content in files.items():
        (tmp_path / name).write_text(content)
    blocks = re.findall(r"<pre><code>(wilfian .*?)</code>", page.html, re.DOTALL)
    commands = unescape("\n".join(blocks)).splitlines()
    assert len(commands) == 1 + len(page.solution.formulas) > 1
    for command in commands:
        assert main(shlex.split(command)[1:]) == 0
    assert (tmp_path / "page.html").read_bytes() == (tmp_path / "first.html").read_bytes()


def test_a_conjecture_is_marked_in_its_row_and_in_its_copy():
    html = make_page("1243, 1324", limits=Limits(work=10**8)).html
    for label in ("Generating function", "Recurrence"):
        status, body = results(html)[label]
        assert status == "conjectured"
        assert "Not proved" in body
        assert "# conjectured" in body
        assert "✓" not in body
    assert results(html)["Growth rate"][0] == "estimated"
    assert "generating_function" not in json.loads(downloads(html)["scheme.json"])


def test_a_proved_system_stands_beside_a_conjectured_equation():
    html = make_page("2413, 3142", limits=Limits(work=10**6)).html
    assert results(html)["Generating function"][0] == "conjectured"
    assert results(html)["Algebraic system"][0] == "proved"
    assert "proved to be <b>algebraic</b>, by a" in html


def test_the_recurrence_of_a_proved_function_is_proved():
    assert results(make_page("132").html)["Recurrence"][0] == "proved"


def test_a_finite_class_says_once_that_its_terms_end():
    rows = results(make_page("123, 321").html)
    assert "a(n) = 0" in rows["Closed form"][1]
    assert "Recurrence" not in rows


def test_a_large_diagram_has_its_first_levels_and_the_whole_as_a_file():
    page = make_page("1234, 4321", 0)
    assert page.html.count("only the first levels") == len(page.solution.formulas)
    scheme = page.solution.formulas[0]
    assert downloads(page.html)["scheme.dot"] == dot(scheme)


def test_a_recurrence_fitted_to_a_proved_function_is_a_conjecture(monkeypatch):
    monkeypatch.setattr("wilfian.algebra.AlgebraicFunction.recurrence", None)
    html = make_page("132").html
    rows = results(html)
    assert rows["Generating function"][0] == rows["Growth rate"][0] == "proved"
    assert rows["Recurrence"][0] == "conjectured"
    assert "(n + 2)*a(n+1) = (4*n + 2)*a(n)" in rows["Recurrence"][1]
    assert "generating_function" in json.loads(downloads(html)["simples.json"])


def test_the_heatmap_has_positions_to_the_right_and_values_upwards():
    # Only the entry 1 is in the second place.
    picture = bitmap(plots.heatmap_plot([[0, 3, 0], [0, 0, 0], [0, 0, 0]], 3))
    shades = list(picture.resize((3, 3), Image.NEAREST).tobytes())
    assert shades.pop(7) < 50
    assert shades == [255] * 8
    # The members of Av(132) start high and never end high, with few exceptions.
    picture = bitmap(make_page("132").html).resize((2, 2), Image.BOX)
    assert picture.getpixel((0, 0)) < picture.getpixel((0, 1))


@pytest.mark.parametrize(
    ("text", "n", "length"), [("123,321", None, 4), ("12,21", None, 1), ("12", 0, 60)]
)
def test_the_length_of_the_heatmap(text, n, length):
    assert f"random members of length {length} " in make_page(text, n).html


def test_a_class_with_no_formula_is_sampled_as_far_as_the_work_allows(monkeypatch):
    monkeypatch.setattr(quick_heatmap, "_TABLE_WORK", 1_000_000)
    page = make_page("1324", 9, limits=Limits(work=3_000_000))
    assert page.stopped is None
    assert 6 <= int(re.search(r"members of length (\d+)", page.html)[1]) < 20
    assert "No formula was found" in page.html
    assert list(downloads(page.html)) == ["terms.txt"]


def test_a_very_long_pattern_is_left_out_of_the_sampling():
    html = make_page([[*range(2, 31), 1]], 5, limits=Limits(work=100_000)).html
    assert "members of length 24 " in html
    assert "any shading is chance" in html


def test_huge_terms_and_formulas_leave_the_page_small():
    function = RationalFunction(tuple(range(1, 2000)), (1, -(10**9)))
    terms = [10 ** (9 * n) for n in range(3000)]
    solution = replace(solve(Basis("12"), 0), terms=terms, generating_function=function)
    html = page_of(solution)
    assert len(html) < 2_000_000
    assert f"{9 * 2999 + 1:,}&nbsp;digits" in html
    assert str(function) in downloads(html)["generating-function.txt"]
    listed = [integer(line.split()[1]) for line in downloads(html)["terms.txt"].splitlines()]
    assert listed == terms[: len(listed)]
    assert f"Only the terms to n = {len(listed) - 1:,} " in html


def test_a_large_basis_can_be_downloaded():
    basis = Basis(random.Random(1).sample(list(oracles.all_perms(7)), 500))
    html = page_of(Solution(basis))
    assert Basis(downloads(html)["basis.txt"]) == basis
    assert "wilfian @basis.txt" in html


def test_text_stays_text():
    attempts = {"tree": Attempt(Status.UNKNOWN, "x <b> & y")}
    assert "X &lt;b&gt; &amp; y." in page_of(Solution(Basis("12"), attempts=attempts))


def fail(error):
    def raising(*_, **__):
        raise error

    return raising


def test_a_diagram_that_is_not_laid_out_can_be_downloaded(monkeypatch):
    monkeypatch.setattr(diagrams, "render_svg", fail(RuntimeError("no address space")))
    html = make_page("132, 231").html
    assert "layout of the diagram failed" in html
    assert downloads(html)["scheme.dot"].startswith("digraph")
    assert downloads(html)["insertion.dot"].startswith("digraph")


@pytest.mark.parametrize(
    "step",
    [
        "wilfian.questions.solving._Solver._search",
        "wilfian.questions.solving.add_series",
        "wilfian.output.page.diagrams.render_svg",
        "wilfian.output.page.making.quick_heatmap",
    ],
)
def test_ctrl_c_leaves_a_page_of_what_was_finished(step, monkeypatch, tmp_path):
    monkeypatch.setattr(step, fail(KeyboardInterrupt()))
    assert main(["132", "--html", "page.html"]) == 130
    html = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "It was interrupted" in html
    assert "stopped before any was sampled" in html
    files = downloads(html)
    assert ("terms.txt" in files) == ("output" in step)
    assert step.endswith("_search") or verify(json.loads(files["scheme.json"]))
    assert isinstance(make_page("132").stopped, Interrupted)


def test_a_limit_leaves_a_page_that_names_it(tmp_path, capsys):
    assert main(["1324", "-n", "40", "--time-limit", "0.2", "--html", "p.html", "--json"]) == 3
    assert json.loads(capsys.readouterr().out)["limit"] == "time-limit"
    assert "The time limit of 0.2 s was reached" in (tmp_path / "p.html").read_text("utf-8")


@pytest.mark.parametrize("path", ["missing/page.html", ".", ""])
def test_the_path_is_checked_before_the_work(path, monkeypatch):
    monkeypatch.setattr(making, "solve", fail(AssertionError("the work began")))
    assert main(["132", "--html", path]) == main(["132", "--html", "-"]) == 2
    with pytest.raises(InputError):
        write_page("132", path)


def test_a_failed_write_keeps_the_old_file_and_prints_the_report(monkeypatch, tmp_path, capsys):
    (tmp_path / "page.html").write_text("old")
    monkeypatch.setattr("os.fsync", fail(OSError(28, "No space left on device")))
    assert main(["132", "--html", "page.html"]) == 2
    assert "1, 1, 2, 5, 14" in capsys.readouterr().out
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
