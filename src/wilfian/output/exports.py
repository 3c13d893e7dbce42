"""A generating function and what follows from it, as a script for computer algebra, or as LaTeX."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate
from string import Template

from wilfian.algebra import (
    AlgebraicSystem,
    Certainty,
    DifferentialEquation,
    GeneratingFunction,
    Recurrence,
    RefinedFunction,
)
from wilfian.algebra.certainty import Result
from wilfian.algebra.functions.algebraic import slope_at_root
from wilfian.algebra.functions.multivariate import (
    Multivariate,
    coefficients,
    evaluate,
    expanded_tree,
    symbol,
    variable_names,
)
from wilfian.algebra.polynomials import X, multiple, polynomial_tree
from wilfian.engine.formula import Formula
from wilfian.output.languages import MAPLE, MATHEMATICA, SAGE, SYMPY, Language
from wilfian.output.series import SeriesReport
from wilfian.output.triangles import kind_words, nouns
from wilfian.permutations import AnyBasis
from wilfian.permutations.names import class_name
from wilfian.questions.guessing import Guess
from wilfian.questions.solving import Solution
from wilfian.refinement import Refinement
from wilfian.support.errors import InputError, LimitReached
from wilfian.support.limits import Budget
from wilfian.typesetting.expressions import (
    Expression,
    PartialDerivative,
    Symbol,
    as_expression,
    linear_combination,
)
from wilfian.typesetting.layout import ragged
from wilfian.typesetting.text import to_text

_LANGUAGES = {"sympy": SYMPY, "sage": SAGE, "maple": MAPLE, "mathematica": MATHEMATICA}
SYSTEMS = (*_LANGUAGES, "latex")
NOTHING = "nothing to export: no generating function or recurrence was found"

_GLUE = "\0"
_WIDTH = 96
_K, _M, _LAST, _TABLE = map(Symbol, ("k", "m", "last", "t"))

Exportable = (
    Solution | Guess | Formula | GeneratingFunction | RefinedFunction | AlgebraicSystem | Recurrence
)


def export(source: Exportable, system: str) -> str:
    """Return the generating function and the recurrence, with their status, for one of `SYSTEMS`.

    >>> from wilfian import Av
    >>> print(export(Av(132).simples(), "maple"))
    # a(n) is the number of permutations of length n in Av(132).
    ...
    gf := ((1 - sqrt(1 - 4*x))/(2*x)):
    gf_status := "proved":
    ...
    """
    system, refinement = check_system(system), getattr(source, "refinement", None)
    text = script(report_of(source), getattr(source, "basis", None), system, refinement)
    if text is None:
        raise InputError(f"there is {NOTHING}. Av(...).guess(n) tries to fit one to more terms.")
    return text


def check_system(name: str) -> str:
    """Return the name of a system in lower case, or refuse it."""
    if not isinstance(name, str) or name.lower() not in SYSTEMS:
        raise InputError(f"cannot export to {name!r}. Choose one of {', '.join(SYSTEMS)}.")
    return name.lower()


def report_of(source: Exportable) -> SeriesReport:
    """Return what a result knows of its series."""
    if isinstance(source, Solution):
        return SeriesReport.solved(source)
    if isinstance(source, Guess):
        return SeriesReport.fitted(source.fits)
    if isinstance(source, Recurrence):
        return SeriesReport(recurrence=source)
    if isinstance(source, Formula):
        try:
            return SeriesReport.of(source.generating_function)
        except LimitReached:
            if system := source.algebraic_system(Budget()):
                return SeriesReport(system=system)
            raise
    if isinstance(source, RefinedFunction):
        return SeriesReport(refined=source)
    if isinstance(source, AlgebraicSystem):
        return SeriesReport(system=source)
    if isinstance(source, GeneratingFunction) or source is None:
        is_proved = source and source.status is Certainty.PROVED
        return SeriesReport.of(source) if is_proved else SeriesReport.exact(source)
    raise InputError(
        f"an object of type {type(source).__name__} cannot be exported. Give a solution, a guess, "
        'a formula, a generating function or a recurrence, such as Av("132").solve().'
    )


def script(
    report: SeriesReport, basis: AnyBasis | None, system: str, refinement: Refinement | None = None
) -> str | None:
    """Return the text of `export`, or None if there is nothing to export."""
    function, recurrence = report.function, report.recurrence
    if not (report.has_equations or recurrence):
        return None
    if report.growth_rate and report.growth_rate.status is not Certainty.PROVED:
        report = replace(report, growth_rate=None)
    meaning = _meaning(basis, refinement, "${}$" if system == "latex" else "{}")
    if system == "latex":
        # The name of a user's function may have an underscore, which LaTeX takes for a subscript.
        opening = ragged(re.sub(r"_(?=\w*\(\))", r"\\_", f"Let $a(n)$ be {meaning}."))
        return f"{opening}\n{report.latex()}\n"
    language = _LANGUAGES[system]
    blocks = [f"{comment(f'a(n) is {meaning}.', system)}\n{language.opening}"]
    if names := _further_names(report, refinement):
        blocks[0] += f"\n{_declaration(names, language)}"
    if equations := report.system:
        blocks.append(f"{comment(_about_system(equations), system)}\n")
        blocks[-1] += _system(equations, language)
    if refined := report.refined:
        blocks.append(f"{comment(_about_function(refined), system)}\n")
        blocks[-1] += "\n".join(_refined_function(refined, language))
    if function:
        blocks.append(f"{comment(_about_function(function), system)}\n")
        blocks[-1] += "\n".join(_function(function, language))
    if recurrence:
        blocks.append(f"{comment(_about_recurrence(recurrence), system)}\n")
        blocks[-1] += _recurrence(recurrence, language)
    if equation := report.proper_equation:
        about = f"The differential equation of f(x) = F ({_status(equation)})."
        blocks.append(f"{comment(about, system)}\n{_differential_equation(equation, language)}")
    if (rate := report.growth_rate) and rate.polynomial:
        about = f"The growth rate ({rate.standing})"
        about += " is the root of the polynomial that has these digits."
        values = {"rate": rate.value_tree, "polynomial": polynomial_tree(rate.polynomial)}
        blocks.append(f"{comment(about, system)}\n{_fill(language.growth, language, **values)}")
    if form := report.asymptotics:
        about = f"The ratio of a(n) to this tends to 1 ({form.standing}),"
        about += " but for the rounding of decimals."
        base = rate.value_tree if rate and rate.fraction else as_expression(form.rate)
        value = form.form(as_expression(form.constant), base)
        blocks.append(f"{comment(about, system)}\n")
        blocks[-1] += _fill(language.asymptotics, language, form=value)
    return "\n\n".join(blocks) + "\n"


def comment(text: str, system: str) -> str:
    """Return lines that a system ignores."""
    form = "% {}" if system == "latex" else _LANGUAGES[system].comment
    return "\n".join(map(form.format, textwrap.wrap(text, _WIDTH - 6)))


def _meaning(basis: AnyBasis | None, refinement: Refinement | None, math: str) -> str:
    """Say what a(n) is. `math` is the form in which a variable stands among words."""
    n = math.format("n")
    if basis is None:
        return f"the {n}-th term of the sequence"
    members = f"permutations of length {n} in {class_name(basis)}"
    if refinement and refinement.among:
        members += f" that are {kind_words(refinement)}"
    if not (refinement and refinement.by):
        return f"the number of {members}"
    pairs = zip(variable_names(len(refinement.statistics)), nouns(refinement), strict=True)
    marks = ", ".join(f"{math.format(q)} marks the {noun}" for q, noun in pairs)
    return f"the polynomial that counts the {members}, where {marks}"


def _further_names(report: SeriesReport, refinement: Refinement | None) -> list[str]:
    """Return the variables that a script needs besides x and F."""
    names = [*variable_names(len(refinement.statistics) if refinement else 0)]
    names += report.refined.variables if report.refined else ()
    names += (*report.system.variables, *report.system.unknowns) if report.system else ()
    return [name for name in dict.fromkeys(names) if name != "F"]


def _declaration(names: list[str], language: Language) -> str:
    spelled = (to_text(symbol(name), language.spelling) for name in names)
    return "\n".join(language.variable.format(name) for name in spelled)


def _status(result: Result | RefinedFunction) -> str:
    if result.status is not Certainty.PROVED:
        return "conjectured: a fit, not a theorem"
    return result.standing if isinstance(result, Result) else result.status


def _about_system(system: AlgebraicSystem) -> str:
    return (
        f"The generating function is algebraic ({system.status}). F, the sum of a(n) x^n, and the "
        "other unknowns are series that make every polynomial of the system zero. Each unknown "
        "but F comes with its first coefficients, from x^0."
    )


def _about_function(function: GeneratingFunction | RefinedFunction) -> str:
    return (
        f"The generating function ({_status(function)}). F, the sum of a(n) x^n, is the "
        "only series that starts with the initial coefficients and makes the equation zero."
    )


def _about_recurrence(recurrence: Recurrence) -> str:
    text = f"The recurrence ({_status(recurrence)}), for n >= {recurrence.valid_from}."
    if (n := recurrence.undetermined) is not None:
        text += (
            f" It does not determine a({n}), which is not known, so it runs only to n = {n - 1}."
        )
    return text


def _function(function: GeneratingFunction, language: Language) -> Iterator[str]:
    if closed := function.closed_form_tree:
        yield _fill(language.closed_form, language, closed_form=closed)
    yield _fill(
        language.function,
        language,
        status=function.status,
        equation=function.collected_tree,
        initial=", ".join(_number(term, language) for term in function.branch),
        place=_shifted(_M, len(function.branch) - 1),
        divisor=as_expression(-slope_at_root(function)),
    )


def _refined_function(function: RefinedFunction, language: Language) -> Iterator[str]:
    if closed := function.closed_form_tree:
        yield _fill(language.closed_form, language, closed_form=closed)
    rows = (Multivariate(function.variables, tuple(row.items())) for row in function.initial)
    initial = [to_text(expanded_tree(row, rising=True), language.spelling) for row in rows]
    # As in `slope_at_root`: the lowest coefficient of dP/dF at F, here a polynomial in the q's.
    count = len(initial)
    slope = evaluate(function.polynomial.derivative("F"), function.series(count), count)
    yield _fill(
        language.refined_function,
        language,
        status=function.status,
        equation=function.collected_tree,
        initial=", ".join(initial),
        place=_shifted(_M, count - 1),
        divisor=expanded_tree(Multivariate.of(-coefficients(slope, "x")[-1]), rising=True),
    )


def _system(system: AlgebraicSystem, language: Language) -> str:
    from wilfian.typesetting.released_strings import as_tree

    def listed(trees: Iterable[Expression]) -> str:
        return ", ".join(to_text(tree, language.spelling) for tree in trees)

    starts = (
        language.sequence.format(
            f"{listed([symbol(name)])}, {language.sequence.format(listed(map(as_tree, terms)))}"
        )
        for name, terms in system.initial_terms.items()
    )
    return _fill(
        language.system,
        language,
        status=system.status,
        equations=listed(system.equation_trees),
        initial=", ".join(starts),
    )


def _recurrence(recurrence: Recurrence, language: Language) -> str:
    initial, order, equation = recurrence.initial, recurrence.order, recurrence.equation_tree()
    unknown = recurrence.offset + len(initial)
    if unknown < recurrence.valid_from + order:
        raise InputError("the recurrence lacks its first terms. Use extended(terms, offset).")
    pairs = (language.pair.format(n, _number(term, language)) for n, term in initial.items())
    # The loop keeps the terms in a table t, which every system indexes with square brackets.
    indexing = language.spelling._replace(arguments="[{}]")
    return _fill(
        language.recurrence,
        language,
        status=recurrence.status,
        left=equation.left,
        right=equation.right,
        valid_from=recurrence.valid_from,
        initial=", ".join(pairs),
        offset=recurrence.offset,
        last_given=unknown - 1,
        start=unknown - order,
        stop=_shifted(_LAST, -order),
        end=_shifted(_LAST, 1 - order),
        entry=_shifted(_K, 1 - recurrence.offset),
        next=f"k+{order}" if order else "k",
        top=to_text(recurrence.equation_tree(_TABLE, _K).right, indexing),
        bottom=polynomial_tree(recurrence.coefficients[-1], _K),
    )


def _differential_equation(equation: DifferentialEquation, language: Language) -> str:
    f = Symbol("f")(X)
    terms = [
        multiple(p, X, PartialDerivative(f, X, k) if k else f)
        for k, p in enumerate(equation.coefficients)
    ]
    return _fill(
        language.differential_equation,
        language,
        status=equation.status,
        left=linear_combination(reversed(terms)),
        right=polynomial_tree(equation.right_side),
    )


def _number(value: int, language: Language) -> str:
    return to_text(as_expression(value), language.spelling)


def _shifted(variable: Symbol, shift: int) -> Expression:
    return variable + shift if shift else variable


def _fill(template: str, language: Language, **values: object) -> str:
    """Fill a template with expressions and plain values. Lines break only inside brackets."""
    spelled = {
        name: to_text(value, language.spelling) if isinstance(value, Expression) else value
        for name, value in values.items()
    }
    lines = []
    for line in template.splitlines():
        filled = _glued(Template(line).substitute(spelled))
        indent = " " * (len(line) - len(line.lstrip()) + 4)
        wrapped = textwrap.fill(
            filled, _WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
        )
        lines.append(wrapped.replace(_GLUE, " "))
    return "\n".join(lines)


def _glued(line: str) -> str:
    """Mark the spaces outside all brackets, where a line break would end the statement."""
    depths = accumulate((sign in "([{") - (sign in ")]}") for sign in line)
    return "".join(
        _GLUE if sign == " " and depth <= 0 else sign
        for sign, depth in zip(line, depths, strict=True)
    )
