"""Run the checker on a file or a formula, within limits."""

import gc
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from wilfian.checking import Verdict, check
from wilfian.engine.formula import Formula
from wilfian.permutations.fields import Fields
from wilfian.support import machine
from wilfian.support.errors import InputError, LimitReached
from wilfian.support.files import PathLike, read_within
from wilfian.support.json_fields import MAX_JSON_BYTES, parsed_size
from wilfian.support.limits import Budget, Limits, Progress

DEFAULT_WORK = 200_000_000_000
# The steps of work that one tick of the checker counts as, and the ticks between checks of limits.
_STEPS_PER_TICK = 1000
_TICKS_PER_LOOK = 2000
_OF_FORMULAS = {"nodes", "rules", "states", "parts", "simples", "summands"}


def verify(source: PathLike | Formula | Mapping[str, Any], limits: Limits | None = None) -> Verdict:
    """Check a saved certificate, or a formula, for all n and from the definitions.

    >>> from wilfian import Av
    >>> certificate = Av("1342, 1432").scheme().certificate()
    >>> verify(certificate).valid, verify(certificate | {"basis": [[1, 3, 4, 2]]}).valid
    (True, False)
    """
    if isinstance(source, Formula):
        source = source.certificate()
    budget = Budget(limits)
    tick = _Ticks(budget)
    if isinstance(source, Mapping):
        fields = Fields(dict(source), "", tick)
    else:
        fields = _read(source, budget, tick)
    _check_not_a_report(fields.value)
    try:
        return check(fields, tick, partial(_solution, fields, budget))
    except InputError as error:
        name = "" if isinstance(source, Mapping) else f" {source}"
        raise InputError(f"cannot read the certificate{name}: {error}") from None
    except RecursionError:
        raise LimitReached("the check needs a count that is too long", "check-limit") from None


def _check_not_a_report(value: object) -> None:
    """Explain the JSON of a command that holds no formula. A survey's record is one of `solve`."""
    keys = value.keys() if isinstance(value, dict) else set()
    if keys & {"terms", "bases", "groups", "lower_bounds", "error"} and not keys & _OF_FORMULAS:
        raise InputError(
            "this is a report, and no certificate: it has results, but no formula that proves "
            "them. Write a certificate with: wilfian BASIS --save FILE"
        )


def _read(path: PathLike, budget: Budget, tick: "_Ticks") -> Fields:
    text = read_within(path, MAX_JSON_BYTES, budget)
    if len(text) + parsed_size(text) > budget.table_bytes:
        raise budget.reached("memory-limit")
    # Parsing makes no garbage, and looking for some would take most of its time.
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        return Fields.parse(text, path, tick)
    finally:
        if was_enabled:
            gc.enable()


def _solution(fields: Fields, budget: Budget) -> Fields | None:
    """Find the solution that a certificate lacks, as those of version 0.1 do."""
    from wilfian.questions.loading import read_formula

    with suppress(InputError, LimitReached):
        formula = read_formula(fields)
        if formula.series(budget):
            return Fields(formula.series_witness()).get("solution")
    return None


class _Ticks:
    """Counts the checker's work, and now and then looks at the limits."""

    def __init__(self, budget: Budget) -> None:
        self._budget, self._count = budget, 0
        self._memory_before = machine.resident_memory()

    def __call__(self) -> None:
        self._count += 1
        if self._count % _TICKS_PER_LOOK == 0:
            budget = self._budget
            budget.report(Progress("checking the certificate"))
            if self._count * _STEPS_PER_TICK > budget.work(DEFAULT_WORK):
                raise budget.reached("work-limit", budget.work(DEFAULT_WORK))
            if machine.resident_memory() - self._memory_before > budget.table_bytes:
                raise budget.reached("memory-limit")
