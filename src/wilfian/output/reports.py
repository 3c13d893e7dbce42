"""Results as text for people. A report is yielded line by line, since terms can be vast."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import dropwhile, islice
from typing import TYPE_CHECKING

from wilfian.output import triangles
from wilfian.output.means import asymptotic_rows, moment_rows
from wilfian.permutations import AnyBasis, Basis, Perm, Symmetry
from wilfian.permutations.mesh_basis import read_basis
from wilfian.permutations.names import class_name
from wilfian.permutations.wilf_theorems import Equivalent
from wilfian.questions.citing import GESSEL
from wilfian.questions.counting import Count
from wilfian.questions.methods import TABLE
from wilfian.refinement import Refinement, Row
from wilfian.schemes.search import NoSchemeFound
from wilfian.support.digits import decimal
from wilfian.typesetting.layout import MARGIN, MAX_ROWS, WIDTH, paragraph, row

if TYPE_CHECKING:
    from wilfian.checking import Verdict
    from wilfian.questions.solving import Solution

_LONGEST_LINE = 100_000
_PREFIXES_SHOWN = 6
_ROWS_PER_MEANS = 10
"""A report has one line of means, and one of variances, for so many lines of rows."""
_SEARCHED_IN_ROWS = 21
_SEARCHED_TERMS, _FEWEST_SEARCHED, _LONGEST_QUERY = 12, 3, 44
COUNT_FORMATS = ("text", "bfile", "list", "csv")


def count_report(count: Count, form: str = "text", offset: int = 0) -> Iterator[str]:
    """Yield each length with its term. Text adds comments, and a list has the terms alone.

    A b-file or a list may start at the length `offset`. A b-file numbers its lines from there.

    >>> print(*count_report(Count(Basis(132), [1, 1, 2], "exhaustive")), sep="\\n")
    # Av(132), by exhaustive generation
    0 1
    1 1
    2 2
    """
    rows = count.rows
    numbers = count.terms[offset:] if rows is None else triangles.by_rows(rows[offset:])
    if form == "bfile":
        yield from term_lines(numbers, offset)
    elif form == "list":
        yield from _filled(map(decimal, numbers))
    elif form == "csv" and count.refinement and rows is not None:
        yield from triangles.csv_lines(count.refinement, rows)
    elif form == "csv":
        yield "n,term"
        yield from (line.replace(" ", ",") for line in term_lines(numbers))
    elif count.terms:
        how = _how(count.method, count.symmetry, count.equivalent_to)
        yield f"# {class_name(count.basis)}, {how}"
        if count.refinement:
            yield f"# {triangles.refinement_words(count.refinement)}"
        if count.equivalent_to:
            yield f"# {equivalence(count.equivalent_to)}"
        yield from (f"# {line}" for line in check_lines(count))
        if count.refinement:
            yield from (f"# {line}" for line in moment_rows(count.refinement, rows or (), 1))
        yield from term_lines(numbers) if rows is None else triangles.row_lines(rows)
    elif isinstance(count.stopped, NoSchemeFound):
        yield from search_report(count.basis.classical, count.stopped)


def numbered_counts(count: Count, form: str, offset: int = 0) -> Iterator[tuple[int, int]]:
    """Yield each number of a b-file or a CSV file, after the n with which its line begins."""
    if (rows := count.rows) is None:
        return enumerate(count.terms[offset:], offset)
    if form == "bfile":
        return enumerate(triangles.by_rows(rows[offset:]), offset)
    return ((n, number) for n, row in enumerate(rows) for number in triangles.counts_of(row))


def equivalence(equivalent: Equivalent) -> str:
    """Name an equivalent class, and the theorems that make it so."""
    theorems = ", ".join(equivalent.relies_on)
    return f"Wilf-equivalent to {class_name(equivalent.basis)} (published: {theorems})"


def theorem_notes(count: Count) -> Iterator[str]:
    """Yield the notes that name the theorems behind a count, where only its terms are printed."""
    if count.equivalent_to:
        yield f"the class is {equivalence(count.equivalent_to)}, which was counted"
    if count.method == GESSEL:
        yield f"the terms were counted {_how(count.method, count.symmetry, count.equivalent_to)}"


def unchecked(theorems: Sequence[str]) -> str:
    """Say that some theorems are taken on trust.

    >>> unchecked(["Gessel"])
    'a published theorem (Gessel) is cited, and `verify` cannot check it'
    """
    names = ", ".join(theorems)
    if theorems[1:]:
        return f"published theorems ({names}) are cited, and `verify` cannot check them"
    return f"a published theorem ({names}) is cited, and `verify` cannot check it"


def theorem_rows(solution: "Solution") -> Iterator[str]:
    """Yield the rows that name an equivalent class, and the theorems that the answer relies on."""
    if solution.equivalent_to:
        yield from paragraph("theorem", equivalence(solution.equivalent_to))
    if (cited := solution.cited) and (formula := cited.formula):
        source = f"the series is that of {class_name(formula.basis)}, by its {formula.summary}"
        yield from paragraph("carried", source)
    if theorems := solution.relies_on:
        yield from paragraph("unchecked", unchecked(theorems))


def check_lines(count: Count) -> Iterator[str]:
    """Yield how far each second count confirms the terms."""
    for check in count.checks:
        how = _how(check.method, check.symmetry)
        if check.agrees_to < 1 < len(count.terms):
            yield f"not checked {how}: it met a limit before its first term"
        else:
            yield f"checked {how}: they agree to n = {check.agrees_to}"


def solution_report(solution: "Solution") -> Iterator[str]:
    """Yield the terms, all that follows from them, and what each method that was tried found."""
    from wilfian.output.series import SeriesReport, bound_rows

    yield from opening_rows(solution, MAX_ROWS)
    for formula in solution.formulas:
        image = _image(formula.basis, formula.symmetry)
        where = f", for {image}" if image else ""
        yield from paragraph("formula", f"{formula.summary} (proved){where}")
    yield from theorem_rows(solution)
    yield from SeriesReport.solved(solution).rows()
    if solution.mean:
        yield from asymptotic_rows(solution.mean)
    if solution.growth_lower_bound:
        yield from bound_rows(solution.growth_lower_bound)
    if solution.series_note and solution.system:
        yield from paragraph("note", f"no one equation is proved: {solution.series_note}")
    elif solution.series_note:
        status = "not proved" if solution.generating_function else "unknown"
        yield from paragraph("series", f"{status}: {solution.series_note}")
    for method, attempt in solution.attempts.items():
        if not attempt.formula:
            yield from paragraph("method", f"{method} {attempt.status}: {attempt.reason}")
    if solution.state_growth:
        yield from paragraph("states", f"{solution.state_growth} (observed, not proved)")
    if solution.terms:
        counted = solution.equivalent_to if solution.counted_equivalent else None
        how = _how(solution.method, solution.symmetry, counted)
        yield from paragraph("counted", f"n = 0 to {len(solution.terms) - 1}, {how}")
    yield from solution_link_rows(solution)


def opening_rows(solution: "Solution", most: int) -> Iterator[str]:
    """Yield what is counted, and then the terms, or at most `most` lines of the first rows."""
    yield solution.title
    for label, definition in triangles.definitions(solution.refinement):
        yield from paragraph(label, definition)
    if solution.rows:
        yield from triangles.first_rows(solution.refinement, solution.rows, most)
        yield from moment_rows(solution.refinement, solution.rows, most // _ROWS_PER_MEANS)
    elif solution.terms:
        yield from term_rows(solution.terms)


def solution_link_rows(solution: "Solution") -> list[str]:
    """Return the row with a search of the OEIS for the terms, or for the triangle."""
    if solution.rows is None:
        return link_rows(solution.terms)
    return [row("OEIS", link)] if (link := rows_link(solution.refinement, solution.rows)) else []


def rows_link(refinement: Refinement, rows: Sequence[Row]) -> str | None:
    """Return a search for a triangle that is read by rows. A joint table has none."""
    if refinement.is_joint:
        return None
    return oeis_link(triangles.by_rows(rows), _SEARCHED_IN_ROWS)


def oeis_link(terms: Iterable[int], most: int = _SEARCHED_TERMS) -> str | None:
    """Return a search that fits in a row. It leaves out a(0), as many sequences there do.

    If a(0) is 0, it leaves out all the zeros at the start.

    >>> oeis_link([1, 1, 2, 5, 14])
    'https://oeis.org/search?q=1,2,5,14'
    >>> oeis_link([0, 0, 0, 1, 5, 21])
    'https://oeis.org/search?q=1,5,21'
    """
    words = list(map(decimal, islice(_searched(terms), most)))
    while len(",".join(words)) > _LONGEST_QUERY:
        words.pop()
    return (
        f"https://oeis.org/search?q={','.join(words)}" if len(words) >= _FEWEST_SEARCHED else None
    )


def _searched(terms: Iterable[int]) -> Iterator[int]:
    rest = iter(terms)
    return rest if next(rest, 0) else dropwhile(lambda term: not term, rest)


def link_rows(terms: Sequence[int]) -> list[str]:
    """Return the row with that search, if there is one."""
    return [row("OEIS", link)] if (link := oeis_link(terms)) else []


def search_report(basis: Basis, failure: NoSchemeFound) -> Iterator[str]:
    """Yield how deep a search for a scheme went, and the prefixes that stayed irreducible."""
    yield class_name(basis)
    yield row("scheme", f"unknown: none was found to depth {failure.depth}")
    stuck = {symmetry: prefixes for symmetry, prefixes in failure.irreducible.items() if prefixes}
    if stuck:
        yield ""
        yield f"Prefixes of length {failure.depth} that stayed irreducible:"
    for symmetry, prefixes in stuck.items():
        where = _image(basis, symmetry) or class_name(basis)
        yield f"  in {where}: {_some(prefixes, _PREFIXES_SHOWN)}"


def verdict_report(verdict: "Verdict") -> Iterator[str]:
    """Yield what the checker proved, or the first claim that fails."""
    yield class_name(read_basis([*verdict.basis, *(mesh.to_json() for mesh in verdict.meshes)]))
    label = "in part" if verdict.unproved else "proved" if verdict.valid else "rejected"
    yield from paragraph(label, verdict.reason)
    if verdict.unchecked:
        keys = ", ".join(verdict.unchecked)
        yield from paragraph("unchecked", f"these keys are no part of a certificate: {keys}")


def term_lines(terms: Iterable[int], first: int = 0) -> Iterator[str]:
    """Yield a line for each term, with its length, from the length `first`."""
    return (f"{n} {decimal(term)}" for n, term in enumerate(terms, first))


def _filled(words: Iterable[str]) -> Iterator[str]:
    """Yield the words with commas between, on one line unless that would be very long."""
    line = ""
    for word in words:
        if len(line) > _LONGEST_LINE:
            yield f"{line},"
            line = ""
        line += f", {word}" if line else word
    yield line


def term_rows(terms: Iterable[int]) -> Iterator[str]:
    """Fill rows with the start of a sequence. A term is never split, however long."""
    label, line = "terms", ""
    for word in map(decimal, terms):
        if line and MARGIN + len(line) + len(word) + 1 > WIDTH:
            yield row(label, line.rstrip())
            label = line = ""
        line += f"{word}, "
    yield row(label, f"{line}...")


def _how(method: str, symmetry: Symmetry, equivalent: Equivalent | None = None) -> str:
    """Name the method, and what it counted if that was not the basis as given."""
    nouns = {name: known.noun for name, known in TABLE.items()}
    nouns |= {"exhaustive": "exhaustive generation", GESSEL: "the recurrence of Gessel's theorem"}
    counter = nouns.get(method, f"the {method} method")
    if equivalent:
        image = "" if symmetry is Symmetry.IDENTITY else f"the {symmetry} of "
        return f"by {counter} for {image}{class_name(equivalent.basis)}"
    return f"by {counter}" + ("" if symmetry is Symmetry.IDENTITY else f" for its {symmetry}")


def _image(basis: AnyBasis, symmetry: Symmetry) -> str:
    """Name the class under a symmetry, or return "" for the identity."""
    if symmetry is Symmetry.IDENTITY:
        return ""
    return f"its {symmetry} {class_name(basis.image(symmetry))}"


def _some(perms: Sequence[Perm], most: int) -> str:
    shown = ", ".join(map(str, perms[:most]))
    return shown if len(perms) <= most else f"{shown} and {len(perms) - most:,} more"
