"""Extend a growing quantity, such as work or memory, from the lengths at which it was measured."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

# Exponents are capped here, since math.exp overflows a little above 709.
_LARGEST_LOG = 600


class Trend(NamedTuple):
    """The curve c * exp(rate * n) * n**degree through `value` at n = `length`."""

    length: int
    value: float
    rate: float
    degree: float

    @classmethod
    def fit(cls, values: Sequence[float]) -> "Trend":
        """Fit a trend to the end of `values`, where `values[n]` was measured at the length n.

        >>> round(Trend.fit([n**3 for n in range(31)]).at(60) / 60**3, 1)
        1.0
        >>> round(Trend.fit([2**n for n in range(11)]).at(20))
        1048576
        """
        last = len(values) - 1
        if last < 3:
            return cls(max(last, 1), max(values[-1], 1), math.log(2), 0)
        step = max(last // 6, 1)
        return cls.through({n: values[n] for n in (last - 2 * step, last - step, last)})

    @classmethod
    def through(cls, values: Mapping[int, float]) -> "Trend":
        """Fit a trend to the values at three rising lengths, from 1. It never falls.

        >>> round(Trend.through({2: 4, 3: 9, 10: 100}).at(30))
        900
        """
        first, second, last = values
        early, middle, late = (math.log(max(value, 1)) for value in values.values())
        before, after = math.log(second / first), math.log(last / second)
        rise, share = max(late - middle, 0), (second - first) / (last - second)
        degree = (middle - early - share * rise) / (before - share * after)
        degree = min(max(degree, 0), rise / after)
        return cls(last, max(values[last], 1), (rise - degree * after) / (last - second), degree)

    def at(self, n: int) -> float:
        """Return the value that is expected at a length of 1 or more."""
        rise = self.rate * (n - self.length) + self.degree * math.log(n / self.length)
        return self.value * math.exp(min(rise, _LARGEST_LOG))

    def reach(self, most: float, n: int) -> int:
        """Return the greatest length up to n at which the value is expected to be within `most`."""
        low, high = self.length, n
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if self.at(middle) <= most else (low, middle - 1)
        return low
