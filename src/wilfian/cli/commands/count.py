"""`wilfian count`."""

import time
from dataclasses import replace
from typing import Annotated

from wilfian.cli.ending import Outcome, failure
from wilfian.cli.formats import Format, check_format, note_long_numbers
from wilfian.cli.options import Among, BasisWords, By, MaxValue, parse_size
from wilfian.cli.parameters import Option
from wilfian.cli.request import Request
from wilfian.cli.streams import tell
from wilfian.output.objects import count_object, perm_lists, theorem_names
from wilfian.output.reports import (
    check_lines,
    count_report,
    numbered_counts,
    theorem_notes,
    unchecked,
)
from wilfian.permutations import AnyBasis
from wilfian.questions import counting
from wilfian.refinement import Refinement
from wilfian.support.digits import decimal
from wilfian.support.errors import InputError, Unfinished
from wilfian.support.limits import MAX_N, Budget

_METHODS = f"One of {', '.join(counting.METHODS)}."
_ONLY = "Give only the term for N. With a tree or an automaton, N may be up to 10^18."
_DASK = "Share a transfer count among the workers of this Dask cluster, like tcp://HOST:8786."
_DISK = "Let a transfer count use this much disk when the memory is full, like 100G; or 0."
_KEEP = "Keep the work of the count in this file, and go on from it."
_OFFSET = "Start a bfile or a list at the length K, as the offset of an OEIS entry says."


def count(
    request: Request,
    words: BasisWords,
    n: Annotated[int, Option("-n", metavar="N", help="Count the lengths 0 to N.")],
    method: Annotated[str, Option("--method", metavar="METHOD", help=_METHODS)] = "auto",
    form: Format = "text",
    check: Annotated[bool, Option("--check", help="Count a second way, and compare.")] = False,
    checkpoint: Annotated[str | None, Option("--checkpoint", metavar="FILE", help=_KEEP)] = None,
    only: Annotated[bool, Option("--only", help=_ONLY)] = False,
    scheduler: Annotated[str | None, Option("--scheduler", metavar="ADDRESS", help=_DASK)] = None,
    disk: Annotated[str | None, Option("--disk-limit", metavar="SIZE", help=_DISK)] = None,
    by: By = None,
    among: Among = None,
    max_value: MaxValue = None,
    offset: Annotated[int | None, Option("--offset", metavar="K", help=_OFFSET)] = None,
) -> Outcome:
    """Count the permutations of each length that avoid a basis.

    Examples:

      wilfian count 132 -n 1000
      wilfian count 1342 1432 -n 30 --check --format bfile
      wilfian count 1324 -n 28 --checkpoint 1324.checkpoint
      wilfian count 2-41-3 3-14-2 -n 100
      wilfian count 1324 -n 40 --by inversions --max-value 12
      wilfian count 2413 3142 -n 12 --by descents,peaks --among sum-indecomposables
      wilfian count "Av()" -n 24 --among "exactly(1, 1324)" --format bfile --offset 1
      wilfian count 1234 -n 500 --time-limit 60 --json
      wilfian count 1234 4231 -n 1000000000000 --only
    """
    basis = request.read_patterns(words)
    refinement = Refinement.of(by, among, max_value)
    check_format(form, refinement)
    if offset is not None:
        _check_offset(
            offset, n, is_listed=form in ("bfile", "list") and not (only or request.as_json)
        )
    if disk is not None:
        size = 0 if disk == "0" else parse_size(disk, "--disk-limit")
        request.limits = replace(request.limits, disk=size)
    if request.limits.work and method in ("transfer", "exhaustive"):
        tell(f"note: --work-limit bounds searches, and {method} has none. Use --time-limit.")
    if only:
        if check or checkpoint is not None:
            raise InputError("--check and --checkpoint need all the terms. Leave out --only.")
        if scheduler is not None:
            raise InputError("a cluster gives all the terms. Leave out --only.")
        if refinement.by:
            raise InputError("--by and --max-value give a row for each length. Leave out --only.")
        return _single_term(request, basis, n, method, form, refinement.among)
    if n > MAX_N:
        raise InputError(
            f"n is past the limit of {MAX_N:,}. For one term of a class with a generating tree "
            "or a regular insertion encoding, add --only."
        )
    result = counting.count(
        basis,
        n,
        method,
        symmetries=request.symmetries,
        limits=request.limits,
        check=check,
        checkpoint=checkpoint,
        scheduler=scheduler,
        by=by,
        among=among,
        max_value=max_value,
    )
    if form != "text":
        for line in *theorem_notes(result), *check_lines(result):
            tell(f"note: {line}.")
    note_long_numbers(form, numbered_counts(result, form, offset or 0))
    lines = count_report(result, form, offset or 0)
    return Outcome(count_object(result, lazy=True), lines, result.stopped)


def _check_offset(offset: int, n: int, *, is_listed: bool) -> None:
    if not is_listed:
        raise InputError("--offset needs --format bfile or list, with neither --json nor --only.")
    if not 0 <= offset <= max(n, 0):
        raise InputError(f"--offset is the first length to print, so it must be from 0 to {n}.")


def _seconds_to_write(term: int) -> float:
    """Estimate the time for a term's decimal digits from that for a small part of them."""
    start, parts = time.monotonic(), 128
    if term.bit_length() < 1_000_000:
        return 0
    decimal(term >> term.bit_length() - term.bit_length() // parts)
    return 2.5 * parts * (time.monotonic() - start)


def _single_term(
    request: Request, basis: AnyBasis, n: int, method: str, form: str, among: str | None
) -> Outcome:
    try:
        value, theorems = counting.single_term(
            basis, n, method, request.symmetries, request.limits, among
        )
        if request.limits.time:
            Budget(request.limits).require_seconds(_seconds_to_write(value))
    except Unfinished as stop:
        # A script that expects one number must not be given an earlier term.
        return replace(failure(stop, basis), lines=())
    term = decimal(value)
    note_long_numbers(form, [(n, value)])
    if theorems:
        tell(f"note: {unchecked(theorems)}.")
    json = {"basis": perm_lists(basis), "n": n, "term": term, "relies_on": theorem_names(theorems)}
    lines = {"bfile": [f"{n} {term}"], "csv": ["n,term", f"{n},{term}"]}.get(form, [term])
    return Outcome(json | ({"among": among} if among else {}), lines)
