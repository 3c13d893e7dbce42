"""The templates escape all text, and Jinja2 is loaded only to make a page."""

import subprocess
import sys
from dataclasses import replace
from html import unescape
from html.parser import HTMLParser

import pytest
from jinja2 import UndefinedError

from wilfian import Basis
from wilfian.output.page import markup
from wilfian.output.page.contents import Contents
from wilfian.output.page.diagrams import lay_out
from wilfian.output.page.document import document
from wilfian.output.page.methods import methods_section
from wilfian.output.page.plots import pattern_plot
from wilfian.output.page.results import results, row
from wilfian.output.page.templating import render
from wilfian.output.page.terms import terms_row, terms_section
from wilfian.output.series import SeriesReport
from wilfian.questions.methods import SEARCHES, TABLE
from wilfian.questions.solving import solve
from wilfian.support.limits import Budget

HOSTILE = """"'><script>alert(1)</script> &amp; {{ 7 * 7 }} <b onclick="x"""


def elements(html):
    """Return the name of each element with the names of its attributes."""
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, [*dict(attributes)]))
    parser.feed(html)
    return found


@pytest.fixture(scope="module")
def contents():
    solution = solve(Basis("132"), 5)
    diagrams = dict(lay_out(solution.formulas, Budget()))
    return Contents(solution, SeriesReport.solved(solution), diagrams=diagrams)


@pytest.mark.parametrize("place", ["title", "reason", "summary", "legend"])
@pytest.mark.parametrize("name", SEARCHES)
def test_hostile_text_from_a_method_stays_text(name, place, contents, monkeypatch):
    expected = elements(document(contents))
    method, attempts = TABLE[name], contents.solution.attempts
    if place == "title":
        monkeypatch.setitem(TABLE, name, replace(method, title=HOSTILE))
    elif place == "reason":
        monkeypatch.setitem(attempts, name, replace(attempts[name], reason=HOSTILE))
    elif place == "summary":
        monkeypatch.setattr(method.formula, "summary", HOSTILE)
    else:
        monkeypatch.setattr(method.views(), "LEGEND", HOSTILE)
    html = document(contents)
    assert elements(html) == expected
    is_shown = place in ("title", "reason") or bool(attempts[name].formula)
    assert (HOSTILE in unescape(html)) == is_shown


def test_a_missing_value_is_an_error():
    with pytest.raises(UndefinedError):
        render("page.html")


def test_pieces_of_html_are_plain_strings_that_nest():
    inner = markup.folded("a < b", markup.note("<i>c</i>"), is_open=True)
    assert "<hr>" + markup.section("s", "d & e", inner) == (
        '<hr><section id="s"><h2>d &amp; e</h2>\n'
        '<details open><summary>a &lt; b</summary><p class="note"><i>c</i></p></details>\n'
        "</section>"
    )


def test_jinja2_is_not_imported_until_a_page_is_made():
    script = "import sys; from wilfian import make_page; assert 'jinja2' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_each_part_alone_is_what_the_page_has(contents):
    solution, html = contents.solution, document(contents)
    rows = list(results(contents))
    assert len(rows) == 5
    parts = [terms_row(solution.terms), terms_section(solution), methods_section(contents)]
    for part in (*rows, *parts, pattern_plot(solution.basis[0])):
        assert part in html
    assert "<i>b</i>" in row("a", "proved", "<i>b</i>")
