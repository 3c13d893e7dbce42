"""The data for `templates/methods.html`: each method's verdict, and each formula in full."""

import json
import re
from contextlib import suppress
from typing import NamedTuple

from wilfian.engine.formula import Formula, subject
from wilfian.engine.method import Gives, Method
from wilfian.output.page.contents import Contents
from wilfian.output.page.markup import Download, flags
from wilfian.output.page.templating import render_macro
from wilfian.output.views import describe, equations, overview
from wilfian.questions.methods import TABLE
from wilfian.questions.solving import Attempt, Solution, Status
from wilfian.support.errors import LimitReached
from wilfian.support.limits import Budget

_PHONE_POINTS = 260
_COLUMN_POINTS = 660
_MOST_ARROWS_WRITTEN = 2_000
_SHORT_EQUATIONS = 1_000
_LONGEST_EQUATIONS = 50_000
_STATUSES = {Status.FOUND: "proved", Status.IMPOSSIBLE: "impossible", Status.UNKNOWN: "unknown"}


class Verdict(NamedTuple):
    """Whether a method found a formula, and why."""

    method: str
    title: str
    status: str
    reason: str
    has_formula: bool


class Picture(NamedTuple):
    """A diagram that was laid out. `extent` says what it has, if that is not all."""

    svg: str
    legend: str
    extent: str
    shrinks_on_a_phone: bool
    always_shrinks: bool


class Article(NamedTuple):
    """A formula. Without a whole `picture` it has `dot`; `equations` is None if they are long."""

    method: str
    summary: str
    subject: str
    certificate: Download
    picture: Picture | None
    dot: Download | None
    layout_was_tried: bool
    text: str
    equations: str | None
    equations_are_open: bool
    command: str
    """The command that finds it, with BASIS for the basis."""


class Findings(NamedTuple):
    """What the methods found. `state_growth` is how the states of a transfer count grew."""

    verdicts: list[Verdict]
    state_growth: str | None
    articles: list[Article]


def findings(contents: Contents) -> Findings:
    """Return a verdict for each method that was tried, and an article for each formula."""
    solution = contents.solution
    return Findings(
        [_verdict(method, solution) for method in map(TABLE.__getitem__, solution.methods)],
        str(solution.state_growth) if solution.state_growth else None,
        [_article(formula, contents) for formula in solution.formulas],
    )


def methods_section(contents: Contents) -> str:
    """Return the HTML of the verdicts of the methods, followed by their formulas."""
    return render_macro("methods.html", "methods_section", findings(contents))


def certificate_name(formula: Formula) -> str:
    """Return the name under which a certificate is downloaded."""
    return f"{formula.method}.json"


def _verdict(method: Method, solution: Solution) -> Verdict:
    attempt = solution.attempts.get(method.name, Attempt(Status.UNKNOWN, "the work stopped first"))
    status = _STATUSES[attempt.status]
    return Verdict(method.name, method.title, status, attempt.reason, bool(attempt.formula))


def _article(formula: Formula, contents: Contents) -> Article:
    method, graph = TABLE[formula.method], overview(formula)
    svg = contents.diagrams.get(method.name)
    whole = graph.whole or graph
    written = equations(formula) if whole.edge_count <= _MOST_ARROWS_WRITTEN else None
    are_short = written is not None and len(written) <= _SHORT_EQUATIONS
    unbounded = formula.refinement._replace(max_value=None)
    return Article(
        method=method.name,
        summary=formula.summary,
        subject=subject(formula),
        certificate=Download.of(
            certificate_name(formula), _certificate(formula, contents.solution)
        ),
        picture=_picture(svg, method, graph.extent) if svg else None,
        dot=None if svg and not graph.whole else Download.of(f"{method.name}.dot", str(whole)),
        layout_was_tried=method.name in contents.diagrams,
        text=describe(formula),
        equations=None if written is None or len(written) > _LONGEST_EQUATIONS else written,
        # If a method gives no generating function, its equations are its main result.
        equations_are_open=are_short and Gives.SERIES not in method.gives,
        command=" ".join(["wilfian", method.name, "BASIS", *flags(unbounded)]),
    )


def _picture(svg: str, method: Method, extent: str) -> Picture:
    width = int(re.findall(r'width="(\d+)', svg)[0])
    legend = method.views().LEGEND
    return Picture(svg, legend, extent, width > _PHONE_POINTS, width > _COLUMN_POINTS)


def _certificate(formula: Formula, solution: Solution) -> str:
    """Write a certificate, with the generating function or the tower only if that is known."""
    is_solved = solution.is_solved and formula is solution.best_formula
    with suppress(LimitReached):
        is_solved = is_solved or formula.series(Budget(), work=1) is not None
    return json.dumps(formula.certificate(with_series=is_solved)) + "\n"
