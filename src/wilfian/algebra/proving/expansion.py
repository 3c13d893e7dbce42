"""The first coefficients of a system's series, at numeric values of its variables, mod p.

This is the prover's only expander, and it serves guesses alone. It needs the number of coefficients
in advance, and gives at most 2^14. The terms that a user sees come from counters, which give exact
integers one at a time: `SeriesCounter` for a grammar, and `SpecificationCounter`.
"""

from collections.abc import Sequence
from functools import cache
from itertools import count
from math import prod

from wilfian import _native
from wilfian.algebra.guessing.interpolation import Variable
from wilfian.algebra.guessing.modular import Residues
from wilfian.algebra.proving.system import (
    STEPS_PER_MONOMIAL,
    DividedDifference,
    Hadamard,
    Monomial,
    Operator,
    Parts,
    Renaming,
    System,
)

_ONE = 2**32 - 1
_SUM, _PRODUCT, _DIVIDED_DIFFERENCE, _HADAMARD = range(4)
_STEPS_PER_SUMMAND = 200
# With catalytic variables, one expansion takes about a byte of memory for each step, at worst.
_MOST_STEPS = 500_000_000


class Expansion:
    """The first `size` coefficients of the unknowns that are `wanted`.

    The `statistics` are variables with any values. Each catalytic variable is `y`, whose values are
    roots of unity of the prime `order`. So the primes must be 1 modulo that order.
    """

    def __init__(
        self, system: System, wanted: Sequence[int], size: int, meter: _native.Meter
    ) -> None:
        from flint import fmpz

        self.size, self._system, self._meter = size, system, meter
        self.order = (
            next(n for n in count(size) if fmpz(n).is_prime()) if any(system.variables) else 1
        )
        self.statistics = list(map(Variable.free, range(system.statistics)))
        order = self.order
        self.y = Variable(lambda i, p: pow(_root_of_unity(order, p), i + 1, p), order - 1)
        self._expanded: dict[tuple[tuple[int, ...], int], _native.Expansion] = {}

        meter.spend(STEPS_PER_MONOMIAL * sum(map(len, system.equations)))
        self._sums = [[(c, Parts.of(m)) for m, c in equation] for equation in system.equations]
        starts = (
            p.unknowns[:end]
            for s in self._sums
            for _, p in s
            for end in range(2, len(p.unknowns) + 1)
        )
        self._products = list(dict.fromkeys(starts))
        steps = [*self._products, *((i,) for i in system.order)]
        self._numbers: dict[Monomial, int] = {m: i for i, m in enumerate(steps)} | {(): _ONE}
        self._wanted = [self._numbers[i,] for i in wanted]

    @property
    def is_too_large(self) -> bool:
        """Whether its catalytic variables would take too much time and memory at this size."""
        size, variables = self.size, self._system.variables
        steps = sum(
            self.order ** self._marks(m).bit_count() * size * (3 + size // 12 * (len(m) > 1))
            for m in self._numbers
        )
        for i, operator in self._system.operators:
            if isinstance(operator, Hadamard):
                # Each side is cut into its powers of z, for each value of its other variables.
                sides = (len({mark for mark, _ in s} - {0}) for _, s in operator.operands)
                points = self.order ** len(variables[i]) + 6 * sum(self.order**k for k in sides)
                steps += points * size**3 // 36
        return self.order > 1 and bool(self._wanted) and steps > _MOST_STEPS

    def series(self, unknown: int, q: tuple[int, ...], y: dict[int, int], modulus: int) -> Residues:
        """Return an unknown's coefficients, from x^0.

        `q` has the number of each statistic's value, and `y` that of some marks' values. The other
        catalytic variables are 1.
        """
        if (q, modulus) not in self._expanded:
            values = [v.value(i, modulus) for v, i in zip(self.statistics, q, strict=True)]
            self._expanded[q, modulus] = self._expand(values, modulus)
        marks = range(1, max(self._system.variables[unknown], default=0) + 1)
        self._meter.spend(20 * self.size)
        powers = [y.get(mark, -1) + 1 for mark in marks]
        return self._expanded[q, modulus].series(self._numbers[unknown,], powers)

    def _expand(self, values: list[int], p: int) -> _native.Expansion:
        system, number = self._system, self._numbers
        power = cache(lambda i, e: pow(values[i], e, p))
        steps: list[_native._Step] = [
            (_PRODUCT, self._marks(m), [], [(number[m[:-1]], ()), (number[m[-1:]], ())], ())
            for m in self._products
        ]
        for i in system.order:
            self._meter.spend(_STEPS_PER_SUMMAND * (2 + len(self._sums[i])))
            summands: list[_native._Summand] = [
                (c * prod(map(power, q, q.values())) % p, shift, marks, (number[unknowns], ()))
                for c, (shift, marks, q, unknowns) in self._sums[i]
            ]
            operator = system.operator_of.get(i)
            steps.append(
                self._step(i, operator) if operator else (_SUM, self._marks([i]), summands, [], ())
            )
        root = _root_of_unity(self.order, p)
        return _native.Expansion(steps, self._wanted, self.size, p, root, self.order, self._meter)

    def _step(self, unknown: int, operator: Operator) -> "_native._Step":
        operands = [(self._numbers[i,], sources) for i, sources in operator.operands]
        marks = self._marks([unknown])
        match operator:
            case Renaming():
                return _SUM, marks, [(1, 0, (), operands[0])], [], ()
            case DividedDifference():
                return _DIVIDED_DIFFERENCE, marks, [], [*operands], operator.marks
            case Hadamard():
                return _HADAMARD, marks, [], [*operands], ()
        raise TypeError(f"{operator} cannot be expanded")

    def _marks(self, unknowns: Sequence[int]) -> int:
        """Return the marks of the variables of a product, as bits."""
        return sum(
            1 << mark for mark in set().union(*(self._system.variables[i] for i in unknowns))
        )


@cache
def _root_of_unity(order: int, modulus: int) -> int:
    roots = (pow(base, (modulus - 1) // order, modulus) for base in count(2))
    return next(root for root in roots if root != 1 or order == 1)
