"""How many classes the methods reach, and how long their formulas take to verify."""

import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from benchmarks.classes import symmetry_classes
from benchmarks.timing import Rows, same, seconds
from wilfian import Av, Basis, Formula, LimitReached, Limits, NotApplicable, verify

HEXAGON = Basis("321,46718235,46781235,56718234,56781234")
_METHODS = "extended", "flexible", "tree", "insertion", "simples"


def _formulas(basis: Basis, names: tuple[str, ...] = _METHODS) -> Iterator[tuple[str, Formula]]:
    c = Av(basis)
    schemes = {"extended": c.scheme, "flexible": lambda: c.scheme("flexible")}
    for name in names:
        with suppress(LimitReached, NotApplicable):
            yield name, (schemes.get(name) or getattr(c, name))()


@cache
def _unsolved(patterns: int) -> list[Basis]:
    """Return the classes that only a specification reaches."""
    return [basis for basis in symmetry_classes(4, patterns) if not any(_formulas(basis))]


def reach() -> Rows:
    yield "Patterns of length 4", "Classes", *_METHODS, "All five"
    for patterns in (2, 3):
        found = [dict(_formulas(basis)).keys() for basis in symmetry_classes(4, patterns)]
        counts = (sum(name in methods for methods in found) for name in _METHODS)
        yield patterns, len(found), *counts, sum(map(bool, found))


def deeper() -> Rows:
    yield "Norm", "Depth", "Classes tried", "New schemes", "Stopped by the work limit", "Time"
    bases = _unsolved(2) + _unsolved(3)
    for norm, depth in ((3, 8), (4, 8), (2, 10), (3, 10), (4, 11)):
        start, new, stopped = time.perf_counter(), [], 0
        for basis in bases:
            try:
                Av(basis).scheme("flexible", depth, max_norm=norm, limits=Limits(work=10**9))
                new.append(str(basis))
            except LimitReached as stop:
                stopped += stop.limit != "max-depth"
        elapsed = seconds(time.perf_counter() - start)
        yield norm, depth, len(bases), ", ".join(new) or "none", stopped, elapsed


def verification() -> Rows:
    yield "Formula", "Checked", "Total", "Slowest class", "Its time"
    threes, fours = symmetry_classes(3, 1), symmetry_classes(4, 1)
    mixed = {
        min(map(tuple, Basis(*image, *other).images().values()))
        for three in threes
        for image in three.images().values()
        for four in fours
        for other in four.images().values()
    }
    bases = [*threes, *fours, *symmetry_classes(3, 2), *symmetry_classes(4, 2)]
    bases += [Basis(*patterns) for patterns in sorted(mixed) if len(patterns) == 2]
    formulas = [pair for basis in bases for pair in _formulas(basis, (*_METHODS, "specification"))]
    times: dict[str, list[tuple[float, str]]] = {}
    for name, formula in [*formulas, ("321-hexagon", Av(HEXAGON).scheme())]:
        certificate, start = formula.certificate(), time.perf_counter()
        same(verify(certificate).valid, True)
        times.setdefault(name, []).append((time.perf_counter() - start, str(formula.basis)))
    for name, rows in times.items():
        slowest, basis = max(rows)
        yield name, len(rows), seconds(sum(t for t, _ in rows)), basis, seconds(slowest)


TABLES = {"reach": reach, "reach-deeper": deeper, "verification": verification}
