"""What the commands that find a formula share: saving it, drawing it and writing it out."""

from collections.abc import Callable
from functools import partial
from inspect import Parameter, Signature, signature
from itertools import combinations
from typing import Annotated, Any, NamedTuple, cast

from wilfian import output
from wilfian.cli.ending import Outcome
from wilfian.cli.exports import Export, check_export, exported
from wilfian.cli.options import Among, BasisWords, By, declared
from wilfian.cli.parameters import Option
from wilfian.cli.request import Request
from wilfian.cli.streams import tell
from wilfian.cli.watch import watching
from wilfian.engine.formula import Formula
from wilfian.engine.method import Gives, Method
from wilfian.output.objects import JsonObject, error_object
from wilfian.output.series import SeriesReport
from wilfian.output.views import Figure
from wilfian.questions.methods import searches_for
from wilfian.refinement import Refinement
from wilfian.specifications import Specification
from wilfian.support.errors import InputError, Interrupted, LimitReached
from wilfian.support.files import check_writable
from wilfian.support.limits import Budget, Limits
from wilfian.typesetting.layout import paragraph

_SHORT_TRY = 400_000_000

Save = Annotated[
    str | None, Option("--save", metavar="FILE", help="Save the formula as a JSON certificate.")
]
Draw = Annotated[
    str | None,
    Option("--draw", metavar="FILE", help="Draw it: .svg, .png, .pdf, .tikz, .dot or .tex."),
]
Equations = Annotated[bool, Option("--equations", help="Print the equations too.")]
Latex = Annotated[bool, Option("--latex", help="Print only the equations, in LaTeX.")]


class Wanted(NamedTuple):
    """The options that say what to do with a formula."""

    save: Save = None
    draw: Draw = None
    equations: Equations = False
    latex: Latex = False
    export: Export = None

    @property
    def needs_formula(self) -> bool:
        """Whether any option is for a formula alone. Other figures can only be drawn."""
        draws_equations = (self.draw or "").lower().endswith(".tex")
        return self != Wanted(draw=self.draw) or draws_equations

    def check(self) -> None:
        """Refuse what could not be written or printed, before the work starts."""
        check_files(self.save, self.draw)
        check_export(self.export, self.equations, self.latex)


def with_formula_options(command: Callable[..., Outcome]) -> Callable[..., Outcome]:
    """Return a command with the options of `Wanted` in place of its parameter `wanted`."""
    own = [p for p in signature(command).parameters.values() if p.name != "wanted"]
    parameters = [*own, *signature(Wanted).parameters.values()]

    def run(*arguments: Any, **named: Any) -> Outcome:
        values = Signature(parameters).bind(*arguments, **named).arguments
        wanted = Wanted(**{name: values.pop(name) for name in Wanted._fields if name in values})
        return command(**values, wanted=wanted)

    return declared(run, parameters, command.__doc__)


def method_command(method: Method) -> Callable[..., Outcome]:
    """Return the command that finds a method's formula, and shows it."""

    is_refined = Gives.REFINED in method.gives

    def run(
        request: Request,
        words: BasisWords,
        by: By = None,
        among: Among = None,
        *,
        wanted: Wanted,
        **options: Any,
    ) -> Outcome:
        basis = request.read_patterns(words) if is_refined else request.read_basis(words)
        refinement, budget = Refinement.of(by, among), Budget(request.limits)
        wanted.check()
        # A method that does not serve this count says so itself.
        search: Any = searches_for(basis, refinement).get(method.name)
        search = search or partial(cast(Any, method.search), basis, refinement=refinement)
        found = search(budget, symmetries=request.symmetries, **options)
        return present_with_series(found, budget, *wanted)

    parameters = list(signature(run).parameters.values())[: 4 if is_refined else 2]
    for name, metavar, text, default in method.command.options:
        option = Option(f"--{name.replace('_', '-')}", metavar=metavar, help=text)
        kind, annotation = Parameter.POSITIONAL_OR_KEYWORD, Annotated[int | None, option]
        parameters.append(Parameter(name, kind, default=default, annotation=annotation))
    return with_formula_options(declared(run, parameters, method.command.help))


def check_files(
    save: str | None, draw: str | None, program: str | None = None, html: str | None = None
) -> None:
    """Refuse files that cannot be written, before the work starts."""
    if save == "-":
        raise InputError("--save needs the name of a file. To print the certificate, use --json.")
    if program == "-":
        raise InputError("--program needs the name of a file, such as count.py.")
    files = {"--save": save, "--draw": draw, "--program": program, "--html": html}
    for (one, path), (other, second) in combinations(files.items(), 2):
        if path is not None and path == second:
            raise InputError(f"{one} and {other} both name {path!r}. Give each its own file.")
    for path in (save, program):
        if path is not None:
            check_writable(path)
    if draw is not None:
        output.check_drawable(draw)


def present(
    formula: Formula,
    save: str | None,
    draw: str | None,
    equations: bool,
    latex: bool,
    series: SeriesReport | None = None,
    stopped: BaseException | None = None,
    limits: Limits | None = None,
) -> Outcome:
    """Write the files that were asked for. If one fails, the formula is still printed."""
    system, note = (series.system, series.note) if series else (None, "")
    is_solved = not (stopped or note) and (system is None or system.is_tower)
    json = formula.certificate(with_series=is_solved) | (series.to_json() if series else {})
    rows = list(series.rows() if series else ())
    if not (stopped or (series and series.has_equations)):
        note = note or formula.why_no_series
        json |= {"series_note": note} if series else {}
        rows += paragraph("series", f"unknown: {note}. {_advice(formula)}")
    series = series or SeriesReport()
    head, _, table = output.describe(formula).partition("\n\n")
    parts = [] if latex else ["\n".join([head, *rows]), table]
    if equations:
        json["equations"] = output.equations(formula)
        parts.append(json["equations"])
    if latex:
        json["latex"] = "\n".join(filter(None, (output.latex(formula), series.latex())))
        parts.append(json["latex"])
    lines = "\n\n".join(part.rstrip("\n") for part in parts if part).splitlines()
    stopped = write_files(formula, save, draw, is_solved, limits) or stopped
    return Outcome(json | error_object(stopped), lines, stopped)


def _advice(formula: Formula) -> str:
    """Name the command that goes on from a formula with no generating function."""
    by, among, _ = formula.refinement
    options = " --by ..." * bool(by) + " --among ..." * bool(among)
    return f"Every method, and then a guess, is tried by: wilfian BASIS{options}"


def write_files(
    formula: Formula, save: str | None, draw: str | None, with_series: bool, limits: Limits | None
) -> BaseException | None:
    """Save and draw a formula, and return what kept that from being done."""
    try:
        if save is not None:
            formula.save(save, with_series=with_series)
            tell(f"note: saved the certificate as {save!r}.")
        _draw(formula, draw, limits)
    except (InputError, LimitReached) as error:
        return error
    except KeyboardInterrupt:
        return Interrupted()
    return None


def present_with_series(
    formula: Formula,
    budget: Budget,
    save: str | None,
    draw: str | None,
    equations: bool,
    latex: bool,
    export: str | None,
) -> Outcome:
    """Present a formula with its generating function, or without it if that work is stopped."""
    series, stopped = find_series(formula, budget)
    outcome = present(formula, save, draw, equations, latex, series, stopped, budget.limits)
    return exported(outcome, series, formula.basis, export, formula.refinement)


def find_series(formula: Formula, budget: Budget) -> tuple[SeriesReport, BaseException | None]:
    """Return what follows from a formula's generating function, and what stopped that work."""
    try:
        return _series_or_system(formula, budget).marking(formula.refinement), None
    except LimitReached as stop:
        cause = f"the {formula.summary} determines the generating function, but {stop}"
        return SeriesReport(), LimitReached(cause, stop.limit)
    except KeyboardInterrupt:
        return SeriesReport(), Interrupted()


def _series_or_system(formula: Formula, budget: Budget) -> SeriesReport:
    """Give a system where there is no one equation, unless the user's own limit is the cause.

    A series that may not be algebraic at all, like that of Av(1234), gets only a short try.
    """
    is_doubtful = isinstance(formula, Specification) and not formula.is_algebraic
    try:
        work = budget.work(_SHORT_TRY) if is_doubtful else None
        return SeriesReport.of(formula.function(budget, work))
    except LimitReached as stop:
        if stop.limit != "max-depth" and (stop.limit != "work-limit" or budget.limits.work):
            raise
        if system := formula.algebraic_system(budget):
            return SeriesReport(system=system)
        if is_doubtful:
            return SeriesReport(note=f"the {formula.summary} determines it, but {stop}")
        raise


def present_figure(
    figure: Figure, json: JsonObject, draw: str | None, limits: Limits | None = None
) -> Outcome:
    """Draw what is not a formula if that was asked for. If it fails, it is still printed."""
    lines = output.describe(figure).splitlines()
    try:
        _draw(figure, draw, limits)
    except (InputError, LimitReached) as error:
        return Outcome(json | error_object(error), lines, error)
    return Outcome(json, lines)


def _draw(figure: Figure, path: str | None, limits: Limits | None) -> None:
    if path is not None:
        with watching(limits or Limits()):
            output.draw(figure, path)
        done = "wrote the equations" if path.lower().endswith(".tex") else "drew the diagram"
        tell(f"note: {done} as {path!r}.")
