"""Proved generating functions: how many, how long their proofs and checks take, and their use."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import classes, commands
from benchmarks.specification_reach import search
from benchmarks.timing import Rows, best_time, in_new_process, processor_time, ratio, same, seconds
from wilfian import Av, Basis, LimitReached, Limits, read_survey, verify
from wilfian.permutations.names import class_name
from wilfian.specifications import Specification
from wilfian.specifications.alternatives import easier_specification
from wilfian.specifications.method import SPECIFICATION
from wilfian.support.limits import Budget, format_size

SMOOTH = Basis("3412,4231")
_SOLVE_WORK = 2_000_000_000
_MOST_NAMED = 6


def _function(found: Specification) -> Specification | None:
    """Return the specification that proves the function: this one, or else an easier one."""
    with suppress(LimitReached):
        if found.function(Budget(), _SOLVE_WORK):
            return found
    return easier_specification(found, Budget(), symmetries=True, work=_SOLVE_WORK)


def _proofs(name: str, bases: Sequence[Basis], by: str | None = None) -> tuple[object, ...]:
    proving, checking, left = [], [], []
    for basis in bases:
        with suppress(LimitReached):
            first = Av(basis).specification(by=by, limits=Limits(work=SPECIFICATION.effort.most))
            elapsed, found = processor_time(_function, first)
            if not found:
                left.append(f"{basis}: {first.variables}")
                continue
            function, n = found.generating_function, basis.longest + (6 if by else 10)
            if by:
                rows = Av(basis).distribution(n, by=by, method="transfer")
                same(function.rows(n), [{(k,): c for k, c in enumerate(r) if c} for r in rows])
            else:
                same(function.terms(n), Av(basis).terms(n, "transfer"))
            proving.append((elapsed, basis))
            elapsed, verdict = processor_time(verify, found.certificate())
            same(verdict.valid, True)
            checking.append((elapsed, basis))
    print(
        f"{name}: specified but not proved, with their variables:",
        *left,
        sep="\n  ",
        file=sys.stderr,
    )
    slowest = (
        seconds(time) + f", {class_name(basis)}" * (len(basis) <= _MOST_NAMED)
        for time, basis in map(max, (proving, checking))
    )
    return name, f"{len(bases):,}", f"{len(proving):,}", *slowest


def proofs() -> Rows:
    """The search and the proof have the steps that `solve` gives them."""
    yield "Classes", "Number", "Proved", "Slowest proof", "Slowest check"
    for by, sizes in (None, (2, 3, 4)), ("descents", (2, 3)):
        for k in sizes:
            name = f"{k} of length 4" + f", by {by}" * bool(by)
            yield _proofs(name, classes.symmetry_classes(4, k), by)
    yield _proofs("From the literature", classes.literature_classes())
    yield _proofs("Seeded pairs", classes.seeded_pairs())


def _expanded(found: Specification, n: int) -> int:
    counter = found.counter(n, Budget().new_meter())
    return next(islice(iter(counter.next, None), n - 1, None))


def _smooth(n: int) -> int:
    return Av(SMOOTH).count(n, "specification")


def recurrence() -> Rows:
    """The time by the recurrence includes the search and the proof."""
    yield "n", "By the recurrence", "Memory", "By the system", "Ratio"
    fast, term = best_time(_smooth, 10_000)
    slow, expanded = processor_time(_expanded, search(SMOOTH), 10_000)
    same(term, expanded)
    yield "10,000", seconds(fast), "", seconds(slow), ratio(slow, fast)
    fast, memory, _ = in_new_process(_smooth, 100_000)
    yield "100,000", seconds(fast), format_size(memory), "", ""


def surveys() -> Rows:
    yield "Survey", "Time", "Groups", "Proved Wilf classes"
    for lengths in "4,4", "4,4,4", "4,4,4,4":
        with TemporaryDirectory() as folder:
            file = Path(folder, "survey.jsonl")
            elapsed = commands.elapsed(commands.WILFIAN, f"survey {lengths} --output {file}")
            found = read_survey(file)
            yield lengths, seconds(elapsed), f"{found.sequences:,}", f"{found.proved:,}"


TABLES = {"series-proofs": proofs, "series-recurrence": recurrence, "series-surveys": surveys}
