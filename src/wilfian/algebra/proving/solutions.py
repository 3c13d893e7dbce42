"""Solve a system exactly, by guessing and checking.

1. Take some unknowns that cut all the cycles of the system. Those of a linear component need no
   guess. Expand the others as series, at numeric values of the variables and modulo primes.
2. Guess each as an element of the field so far, or else guess its equation over that field, and
   make it a new generator. Interpolate the variables.
3. Work out the other unknowns from these, and check every equation exactly.
4. Check that the values are power series without constant term, whose coefficients are polynomials
   in the catalytic variables. The system has only one such solution, so this is a proof.

If any step fails, begin again with more coefficients.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from itertools import chain
from math import prod
from typing import TYPE_CHECKING, Any, NamedTuple

from wilfian._native import Meter
from wilfian.algebra.functions.algebraic import AlgebraicFunction
from wilfian.algebra.functions.rational import RationalFunction
from wilfian.algebra.functions.series import GeneratingFunction
from wilfian.algebra.polynomials import rows_of
from wilfian.algebra.proving import operators
from wilfian.algebra.proving.cycles import Component, components
from wilfian.algebra.proving.expansion import Expansion
from wilfian.algebra.proving.guesses import Guesses, Relation
from wilfian.algebra.proving.linear import solve_linear
from wilfian.algebra.proving.power_series import Starts, multiplier
from wilfian.algebra.proving.system import (
    NamedSystem,
    SeriesCounter,
    System,
    X,
    q_symbols,
    y_symbol,
)
from wilfian.algebra.proving.tower import Element, Tower
from wilfian.support.errors import LimitReached

if TYPE_CHECKING:
    from flint import fmpz_mpoly

_FIRST_SIZE, _LAST_SIZE = 48, 8192
_SIZES_TO_FAIL = 3
"""If the guesses stay the same and fail for so many sizes, then more terms will not help."""


class ExactSolution(NamedTuple):
    """The value of each unknown that a certificate lists, and the first terms of the generators.

    A value with a catalytic variable has one of the `multipliers`, which `multiplier` explains.
    `series` is F.
    """

    tower: Tower
    starts: Starts
    series: Element
    values: dict[int, Element]
    multipliers: dict[int, fmpz_mpoly]

    def minimal_polynomial(self, highest: int | None = None) -> fmpz_mpoly:
        """Return the irreducible polynomial in F, x and the q's that is zero at the series.

        Raise `LimitReached` if its degree in F is above the `highest`.
        """
        from flint import fmpz_mpoly_ctx

        tower = self.tower
        degree = prod(map(tower.degree, tower.equations, tower.generators))
        # A series seldom lies in a much smaller field than the one that its system needs.
        found = tower.minimal_polynomial(self.series) if degree <= 2 * (highest or degree) else None
        if highest and (
            (degree > highest and not found) or (found and tower.degree(found, "F") > highest)
        ):
            raise LimitReached(f"no equation of degree at most {highest} was found", "max-depth")
        if found is None:
            raise LimitReached("the field of its series was not found", "max-depth")
        return found.project_to_context(fmpz_mpoly_ctx.get(("F", "x", *tower.q), "lex"))

    def initial_terms(self) -> Iterator[tuple[list[fmpz_mpoly], fmpz_mpoly]]:
        """Yield the first coefficients of each generator, and their common denominator."""
        tower, count = self.tower, self.starts.count
        for top, bottom in self.starts.starts:
            yield [*tower.coefficients(top, "x"), *[tower.zero.top] * count][:count], bottom

    def to_json(self, named: NamedSystem) -> dict[str, Any]:
        """Return the `solution` of a certificate."""
        generators = [
            {"equation": str(equation), "initial_terms": list(map(str, terms))}
            | ({} if bottom.is_one() else {"denominator": str(bottom)})
            for equation, (terms, bottom) in zip(
                self.tower.equations, self.initial_terms(), strict=True
            )
        ]
        names: dict[int, list[str]] = defaultdict(list)
        for name, i in named.names.items():
            # With no form, an unknown that is not listed is zero.
            if i in self.values and (named.form or self.values[i].top):
                names[i].append(name)
        values: dict[tuple[str, ...], dict[str, Any]] = {}
        for i, own in names.items():
            top, bottom = map(str, self.values[i])
            entry = {"unknowns": [], "numerator": top, "denominator": bottom}
            if i in self.multipliers:
                entry["multiplier"] = str(self.multipliers[i])
            values.setdefault((top, bottom), entry)["unknowns"] += own
        form = {"form": named.form} if named.form else {}
        return form | {"generators": generators, "values": list(values.values())}


def solve_system(system: System, meter: Meter) -> GeneratingFunction:
    """Return the series F = 1 + y_0 of a plain system, as a quotient or by its equation."""
    counter, terms = SeriesCounter(system, meter), [1]

    def first_terms(count: int) -> list[int]:
        terms.extend(counter.next() for _ in range(count - len(terms)))
        return terms[:count]

    return generating_function(solve_exactly(NamedSystem(system, {}), meter), first_terms, system)


def generating_function(
    solution: ExactSolution, first_terms: Callable[[int], list[int]], system: System | None
) -> GeneratingFunction:
    """Return F where there is no statistic. `first_terms(n)` gives its first n coefficients."""
    rows = rows_of(solution.minimal_polynomial())
    if len(rows) == 2:
        return RationalFunction.reduced(-rows[0], rows[1])
    return AlgebraicFunction.through(rows, first_terms, system=system)


def solve_exactly(
    named: NamedSystem,
    meter: Meter,
    *,
    wanted: Collection[int] = (),
    longest_eliminated: int | None = None,
) -> ExactSolution:
    """Return the solution of a system, or raise at a limit.

    It has the values that a certificate lists, and those of the `wanted` unknowns. A linear
    component is solved by elimination. But if it comes after a component that is not linear, and
    has more than `longest_eliminated` unknowns in its cut, then it is guessed too.
    """
    system, numbers = named.system.merged(meter)
    unnamed: Collection[int] = ()
    if named.form == "rules":
        # A certificate lists only the cut, so every unknown in the cut needs a name.
        unnamed = set(numbers).difference(numbers[i] for i in named.names.values())
    else:
        wanted = range(len(numbers))
    parts = components(system, unnamed, meter)
    if longest_eliminated is not None:
        parts = list(_with_more_guessed(parts, longest_eliminated))
    listed = {numbers[i] for i in wanted}.union(*(part.cut for part in parts))
    cuts = [part.cut for part in parts if not part.linear]
    size, failures, cause = _FIRST_SIZE, 0, "have too many catalytic variables to expand"
    while size <= _LAST_SIZE and failures < _SIZES_TO_FAIL:
        expansion = Expansion(system, [*chain(*cuts)], size, meter)
        if expansion.is_too_large:
            break
        attempt = _Attempt(system, cuts, expansion, meter)
        if attempt.find_relations():
            failures += 1
            with suppress(ZeroDivisionError):
                if found := attempt.solution(parts, sorted(listed)):
                    return _renumbered(found, numbers)
        del attempt, expansion
        cause = f"fit no equation{' that was proved' * bool(failures)} within {size:,} terms"
        # With each catalytic variable, the cost grows by a further power of the size.
        size += size * 2 // (3 + 2 * max(map(len, system.variables), default=0))
    raise LimitReached(f"its series {cause}", "max-depth")


def _with_more_guessed(parts: list[Component], longest_eliminated: int) -> Iterator[Component]:
    is_algebraic = False
    for part in parts:
        is_algebraic |= bool(part.cut) and not part.linear
        is_slow = is_algebraic and len(part.cut) > longest_eliminated
        yield part._replace(linear=False) if is_slow else part


def _renumbered(found: ExactSolution, numbers: list[int]) -> ExactSolution:
    """Go back from the merged system to the one that was given."""
    values = {i: found.values[j] for i, j in enumerate(numbers) if j in found.values}
    multipliers = {i: found.multipliers[j] for i, j in enumerate(numbers) if j in found.multipliers}
    return found._replace(values=values, multipliers=multipliers)


class _Attempt:
    """One try, with an expansion of the unknowns in the `cuts`, which must be guessed."""

    def __init__(
        self, system: System, cuts: list[list[int]], expansion: Expansion, meter: Meter
    ) -> None:
        self._system, self._cuts, self._size, self._meter = system, cuts, expansion.size, meter
        self._guesses = Guesses(expansion, meter)
        self._relations: list[Relation] = []

    def find_relations(self) -> bool:
        """Return whether every unknown has a relation at one numeric point.

        An unknown with a catalytic variable is no generator. But its value at y = 1 may be one.
        """
        variables = self._system.variables
        for cut in self._cuts:
            if (found := self._guesses.find_all(cut)) is None:
                return False
            self._relations += (r for r in found if r.degree > 1 or not variables[r.unknown])
        for i in filter(variables.__getitem__, chain(*self._cuts)):
            if not (relation := self._guesses.find(i, sorted(variables[i]))):
                return False
            self._relations.append(relation)
        return True

    def solution(self, parts: list[Component], wanted: list[int]) -> ExactSolution | None:
        """Return the `wanted` values, if they are proved. They must include the cuts."""
        system, height = self._system, len(self._guesses.generators)
        marks = max((mark for own in system.variables for mark in own), default=0)
        tower = Tower(height, system.statistics, marks, self._meter)
        values, roots = _symbols(tower), list[Element]()
        if not self._add_guessed(tower, values, roots):
            return None
        for part in parts:
            if part.linear and part.cut:
                values |= solve_linear(tower, system, part, values)
            for i in *part.rest, *part.cut:
                value = self._right_side(tower, i, values)
                if values.setdefault(i, value) != value:
                    return None
        listed = {i: values[i] for i in wanted}
        multipliers = {
            i: multiplier(tower, listed[i]) for i in wanted if i != X and system.variables[i]
        }
        if not (starts := self._starts(tower, roots, listed, multipliers)):
            return None
        series = tower.total([(1, []), (1, [values.get(0, tower.zero)])])
        return ExactSolution(tower, starts, series, listed, multipliers)

    def _add_guessed(self, tower: Tower, values: dict[int, Element], roots: list[Element]) -> bool:
        """Build the tower and add the guessed values. `roots` gets each generator's series."""
        basis = [tower.one]
        for relation in self._relations:
            if not (found := self._guesses.polynomials(relation)):
                return False
            names = ["x", *tower.q, *(tower.y[mark] for mark in relation.marks)]
            *lower, leading = (tower.polynomial(terms, names) for terms in found)
            terms = [(1, [Element(p, leading), basis[i % len(basis)]]) for i, p in enumerate(lower)]
            parts = [
                tower.total(terms[j : j + len(basis)]) for j in range(0, len(terms), len(basis))
            ]
            series = Element(-parts[0].top, parts[0].bottom)
            if relation.degree > 1:
                roots.append(series := tower.adjoin(parts))
                basis = [
                    tower.product(b, *[series] * j) for j in range(relation.degree) for b in basis
                ]
            if len(relation.marks) == len(self._system.variables[relation.unknown]):
                values[relation.unknown] = tower.product(
                    series, tower.whole(tower["x"] ** relation.shift)
                )
        return True

    def _right_side(self, tower: Tower, unknown: int, values: dict[int, Element]) -> Element:
        if operator := self._system.operator_of.get(unknown):
            return operators.apply(tower, operator, values)
        return tower.total((c, [values[j] for j in m]) for m, c in self._system.equations[unknown])

    def _starts(
        self,
        tower: Tower,
        roots: list[Element],
        values: dict[int, Element],
        multipliers: dict[int, fmpz_mpoly],
    ) -> Starts | None:
        """Return enough terms of the generators to show that the values are the right series."""
        count = 2
        while count <= self._size or not roots:
            listed = []
            for generator, (_, scale) in zip(self._guesses.generators, roots, strict=True):
                if not (found := self._guesses.start(generator, count)):
                    return None
                top, bottom = (tower.polynomial(terms, ["x", *tower.q]) for terms in found)
                listed.append(tower.quotient(tower.times(top, scale) % tower["x"] ** count, bottom))
            starts = Starts(tower, listed, count if roots else _LAST_SIZE)
            if all(map(starts.is_small, reversed(values.values()))) and all(
                starts.is_bounded(values[i], own) for i, own in multipliers.items()
            ):
                return starts
            if not roots:
                break
            count += count // 2
        return None


def _symbols(tower: Tower) -> dict[int, Element]:
    """Return the value of each variable, by its number in a monomial."""
    values = {X: tower.whole(tower["x"])}
    values |= {y_symbol(m): tower.whole(tower[name]) for m, name in enumerate(tower.y) if m}
    for i, name in enumerate(tower.q):
        [q], [over_q] = (q_symbols([*[0] * i, e]) for e in (1, -1))
        values |= {q: tower.whole(tower[name]), over_q: Element(tower.one.top, tower[name])}
    return values
