"""Differentiate a system with one statistic, and then put q = 1.

The derivative is q d/dq, which multiplies the term of a member by its value of the statistic. So
the j-th derivative of F at q = 1 is the series of the sums of the j-th powers of the values. The
equations of the derivatives are linear in their own unknowns.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import factorial, prod

from wilfian._native import Meter
from wilfian.algebra.proving.cycles import strong_components
from wilfian.algebra.proving.solutions import ExactSolution, solve_exactly
from wilfian.algebra.proving.system import (
    STEPS_PER_MONOMIAL,
    Equation,
    NamedSystem,
    Operand,
    Operator,
    Parts,
    System,
    X,
    as_equation,
    y_symbol,
)
from wilfian.algebra.proving.tower import Element

# Over algebraic series, a linear component with a longer cut is quicker to guess than to eliminate.
_LONGEST_ELIMINATED = 2


def solve_derivatives(
    system: System, order: int, meter: Meter
) -> tuple[ExactSolution, list[Element]]:
    """Return a solution, and in its tower the derivatives 0 to `order` of the first unknown."""
    whole, wanted = derivatives(system, order, meter), range(order + 1)
    names = {str(i): i for i in range(len(whole.equations)) if i not in whole.operator_of}
    solution = solve_exactly(
        NamedSystem(whole, names, "rules"),
        meter,
        wanted=wanted,
        longest_eliminated=_LONGEST_ELIMINATED,
    )
    return solution, [solution.values[i] for i in wanted]


def derivatives(system: System, order: int, meter: Meter) -> System:
    """Return a system with no q, whose unknown j <= `order` is the j-th derivative of unknown 0.

    If y = q x + x y, then at q = 1 we have y = x + x y, and z = x + x z for its derivative z:

    >>> from wilfian.algebra.proving.system import q_symbols
    >>> from wilfian.support.limits import Budget
    >>> system = System(((((*q_symbols([1]), X), 1), ((X, 0), 1)),), statistics=1)
    >>> derivatives(system, 1, Budget().new_meter()).equations
    ((((-1,), 1), ((-1, 0), 1)), (((-1,), 1), ((-1, 1), 1)))
    """
    if not system.equations:
        return System(((),) * (order + 1))
    weighted = _weighted(system)
    # A new unknown is a pair (old unknown, order of its derivative), or the value of an operator.
    unknowns: list[tuple[int, int] | Operator] = [(0, j) for j in range(order + 1)]
    numbers = {unknown: i for i, unknown in enumerate(unknowns)}

    def number(unknown: tuple[int, int] | Operator) -> int:
        if unknown not in numbers:
            numbers[unknown] = len(unknowns)
            unknowns.append(unknown)
        return numbers[unknown]

    def leibniz(factors: list[int], exponent: int, j: int) -> Iterator[tuple[list[int], int]]:
        """Yield the terms of the j-th derivative of q^exponent times a product of unknowns."""
        for orders in product(*(range(j + 1 if i in weighted else 1) for i in factors)):
            meter.spend(STEPS_PER_MONOMIAL)
            if (rest := j - sum(orders)) >= 0 and exponent**rest:
                ways = factorial(j) // prod(map(factorial, (rest, *orders)))
                yield list(map(number, zip(factors, orders, strict=True))), ways * exponent**rest

    def right_side(i: int, j: int) -> Iterator[tuple[list[int], int]]:
        if operator := system.operator_of.get(i):
            inner, sources = zip(*operator.operands, strict=True)
            for factors, ways in leibniz(list(inner), 0, j):
                operands = tuple(map(Operand, factors, sources))
                yield [number(replace(operator, operands=operands))], ways
        for monomial, coefficient in system.equations[i]:
            parts = Parts.of(monomial)
            variables = [*[X] * parts.shift, *map(y_symbol, parts.marks)]
            for factors, ways in leibniz(list(parts.unknowns), parts.exponents.get(0, 0), j):
                yield variables + factors, coefficient * ways

    equations: list[Equation] = []
    # The list grows, as each right side names further unknowns.
    for unknown in unknowns:
        equations.append(() if isinstance(unknown, Operator) else as_equation(right_side(*unknown)))
    operators = tuple((i, own) for i, own in enumerate(unknowns) if isinstance(own, Operator))
    return System(tuple(equations), operators=operators)


def _weighted(system: System) -> set[int]:
    """Return the unknowns that may depend on q. The others have the derivative 0."""
    found: set[int] = set()
    for members in strong_components(system.needs):
        has_q = any(Parts.of(m).exponents for i in members for m, _ in system.equations[i])
        if has_q or any(system.needs[i] & found for i in members):
            found.update(members)
    return found
