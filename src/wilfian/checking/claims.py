"""The generating function and the terms that a file may claim beside its formula."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Protocol, runtime_checkable

from wilfian.checking.arithmetic.quotients import Quotients
from wilfian.checking.definitions import LARGEST, FalseClaim, Tick, Unproved, require
from wilfian.checking.queries import ONE, Monomial
from wilfian.checking.series import (
    Equation,
    Series,
    check_first_terms,
    read_equation,
    read_polynomial,
    statistic_letters,
)
from wilfian.checking.solutions import Solution
from wilfian.permutations.fields import Fields
from wilfian.support.digits import decimal
from wilfian.support.errors import LimitReached

Hint = Callable[[], Fields | None]
Table = dict[tuple[int, ...], str]
"""For the values of some statistics: how many members have them, in decimal digits."""

_KEYS = ("format_version", "method", "basis", "symmetry", "generating_function", "terms")
_FUNCTION_KEYS = ("kind", "equation", "status", "initial_terms")
# An equation that cannot be proved is tried on the terms to this length, or with statistics, on
# the rows to the second length.
_TRIED_LENGTH, _TRIED_ROWS = 12, 8


class Check(Protocol):
    """The checker of one method. Making one from a certificate checks the certificate's form."""

    @property
    def KEYS(self) -> tuple[str, ...]:
        """The method's own keys of a certificate."""

    def prove(self) -> str:
        """Return what was proved, or raise `FalseClaim`."""

    def series(self) -> Series:
        """Return the formula's series, against which claimed terms and equations are checked."""


@runtime_checkable
class Solvable(Protocol):
    """The checker of a formula whose series is 1 + F_0 in a system of equations."""

    def solved(self, fields: Fields) -> Solution:
        """Return a solution, once it is proved. Otherwise raise `FalseClaim` or `Unproved`."""


@runtime_checkable
class Weighted(Protocol):
    """The checker of a formula that may count by statistics."""

    @property
    def statistics(self) -> int:
        """How many statistics there are."""

    @property
    def weight(self) -> Monomial:
        """The constant w in the series 1 + w F_0."""

    def table(self, n: int) -> Table:
        """Return the members of length n, by the values of the statistics."""


@runtime_checkable
class Composite(Protocol):
    """The checker of a formula that holds other certificates, with claims of their own."""

    def require_settled(self) -> None:
        """Raise `Unproved` or `LimitReached` if one of those claims stayed open."""


class Claims:
    """Making one checks the claims' form. `prove` lists in `unproved` those that stay open."""

    def __init__(self, fields: Fields, formula: Check, tick: Tick, hint: Hint) -> None:
        self._formula, self._tick, self._hint = formula, tick, hint
        is_solvable = isinstance(formula, Solvable)
        self.unchecked = _other_keys(fields, _KEYS + formula.KEYS + ("solution",) * is_solvable)
        self.unproved: list[str] = []
        self.doubt = self.limit = ""
        self.proved_equation: Equation | None = None
        """The minimal polynomial of the series, once `prove` has proved it."""
        self._terms = _read_terms(fields.get("terms"))
        self._statistics, self._weight, self._tables = 0, ONE, list[Table]()
        if isinstance(formula, Weighted):
            self._statistics, self._weight = formula.statistics, formula.weight
            self._tables = _read_tables(fields, self._statistics)
        self._equation, self._kind, self._status = None, "", ""
        self._initial_terms, self._initial_rows = list[str](), list[Table]()
        if function := fields.get("generating_function"):
            self._status = function["status"].choice(("proved", "conjectured"))
            self._kind = function["kind"].choice(("rational", "algebraic"))
            self._equation = read_equation(function["equation"], self._statistics)
            if self._statistics:
                self._initial_rows = _read_rows(function.get("initial_terms"), self._statistics)
            else:
                self._initial_terms = _read_terms(function.get("initial_terms"))
            self.unchecked += _other_keys(function, _FUNCTION_KEYS)
        self._solution = fields.get("solution") if is_solvable else None

    @property
    def is_only_conjecture(self) -> bool:
        """Whether all that is unproved is a function that the file itself calls conjectured."""
        return self._status == "conjectured" and self.unproved == ["generating_function"]

    def prove(self) -> Iterator[str]:
        """Yield what is proved, once the formula is. Raise `FalseClaim` for what is refuted."""
        series = self._formula.series()
        if isinstance(self._formula, Composite):
            self._settles("summands", self._formula.require_settled)
        if self._equation is not None:
            if self._settles("generating_function", self._prove_function, series, self._equation):
                self.proved_equation = self._equation
                yield "the generating function follows from it"
        elif self._solution and isinstance(self._formula, Solvable):
            self._settles("solution", self._formula.solved, self._solution)
        if self._terms and self._settles("terms", _compare, series, self._terms):
            yield "its terms are those in the file"
        key = _table_key(self._statistics)
        if self._tables and self._settles(key, _compare_tables, self._formula, self._tables):
            yield "its distribution is that in the file"

    def _settles(self, key: str, proof: Callable[..., object], *arguments: object) -> bool:
        try:
            proof(*arguments)
        except (Unproved, LimitReached) as cause:
            self.unproved.append(key)
            claims = " and the ".join(self.unproved).replace("_", " ")
            self.doubt = f"the {claims} could be neither proved nor refuted: {cause}"
            self.limit = cause.limit if isinstance(cause, LimitReached) else self.limit
            return False
        return True

    def _prove_function(self, series: Series, equation: Equation) -> None:
        degree = max(equation, default=(0, 0))[0]
        is_of_kind = degree == 1 if self._kind == "rational" else degree > 1
        require(is_of_kind, f"the equation is not {self._kind}")
        formula, fields = self._formula, self._solution
        if self._statistics and isinstance(formula, Weighted):
            _compare_tables(formula, self._initial_rows)
            try_first_terms = partial(_check_first_rows, equation, formula, self._tick)
        else:
            _compare(series, self._initial_terms)
            try_first_terms = partial(_check_first_terms, equation, series, self._tick)
        if not fields:
            try_first_terms()
            fields = (
                self._hint() if isinstance(formula, Solvable) and not self._statistics else None
            )
        if not fields or not isinstance(formula, Solvable):
            series.check(equation)
            return
        try:
            formula.solved(fields).check_minimal_polynomial(equation, self._weight)
        except (Unproved, LimitReached):
            try_first_terms()
            raise


def _check_first_terms(equation: Equation, series: Series, tick: Tick) -> None:
    check_first_terms(equation, series.terms(_TRIED_LENGTH), tick)


def _check_first_rows(equation: Equation, formula: Weighted, tick: Tick) -> None:
    letters, count = ["F", "x", *statistic_letters(formula.statistics)], _TRIED_ROWS + 1
    ring = Quotients(letters, tick)
    rows = {(n, *values): int(c) for n in range(count) for values, c in formula.table(n).items()}
    series = ring.whole(ring.polynomial(rows, letters[1:]))
    if left := ring.at(ring.polynomial(equation, letters), "F", series, count).top:
        raise FalseClaim(f"the generating function is wrong at x^{ring.order(left)}")


def _compare(series: Series, claimed: list[str]) -> None:
    # The count doubles, so that a long list with an early fault is rejected early.
    for shift in reversed(range(len(claimed).bit_length())):
        for n, term in enumerate(map(decimal, series.terms((len(claimed) - 1) >> shift))):
            require(term == claimed[n], f"the term for n = {n} is {term}, not as listed")


def _compare_tables(formula: Weighted, claimed: list[Table]) -> None:
    for n, listed in enumerate(claimed):
        true = formula.table(n)
        for values in sorted({*true, *listed}):
            count, place = true.get(values, "0"), f"n = {n} and the values {list(values)}"
            require(
                count == listed.get(values, "0"), f"the count for {place} is {count}, not as listed"
            )


def _table_key(statistics: int) -> str:
    return "distribution" if statistics == 1 else "joint"


def _read_tables(fields: Fields, statistics: int) -> list[Table]:
    """Read the `distribution` of one statistic, or the `joint` distribution of several."""
    if (stray := fields.get("distribution")) and statistics != 1:
        raise stray.must('be null, unless "by" names just one statistic')
    if (stray := fields.get("joint")) and statistics < 2:
        raise stray.must('be null, unless "by" names several statistics')
    rows = fields.get(_table_key(statistics))
    return [_read_table(row, statistics) for row in (rows.items() if rows else [])]


def _read_table(row: Fields, statistics: int) -> Table:
    if statistics == 1:
        return {(value,): count for value, count in enumerate(_read_terms(row))}
    table: Table = {}
    for pair in row.items():
        listed, count = pair.items(2)
        values = tuple(value.integer(0, LARGEST) for value in listed.items(statistics))
        if values in table:
            raise listed.must("be listed once")
        table[values] = _read_term(count)
    return table


def _read_rows(field: Fields | None, statistics: int) -> list[Table]:
    """Read a list of polynomials in the q's."""
    letters = statistic_letters(statistics)
    rows = (read_polynomial(row, letters, row.tick) for row in (field.items() if field else []))
    return [{values: decimal(count) for values, count in row.items()} for row in rows]


def _other_keys(fields: Fields, known: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(ascii(key[:40])[1:-1] for key in fields.present() if key not in known)


def _read_terms(field: Fields | None) -> list[str]:
    return list(map(_read_term, field.items() if field else []))


def _read_term(field: Fields) -> str:
    if not re.fullmatch("0|[1-9][0-9]*", field.text()):
        raise field.must("be a whole number in decimal digits")
    return field.text()
