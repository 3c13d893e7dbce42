"""A function of the user's own as a statistic or a kind. Only listing can count by one."""

from collections.abc import Callable, Iterable
from typing import Any, Self

from wilfian.permutations import Perm
from wilfian.permutations.tokens import shorten
from wilfian.refinement.records import Images, Kind, Record, Statistic
from wilfian.support.errors import InputError

Function = Callable[[Perm], Any]


class Own(Record[Any]):
    """The record of a function. Its name ends in "()", so it is never that of a table's record.

    >>> OwnStatistic(len, ["len()"]).name
    'len2()'
    """

    def __init__(self, function: Function, taken: Iterable[str] = ()) -> None:
        stem, taken = getattr(function, "__name__", ""), tuple(taken)
        stem = stem if isinstance(stem, str) and stem.isidentifier() else "function"
        names = (f"{stem}{i if i > 1 else ''}()" for i in range(1, len(taken) + 2))
        name = next(name for name in names if name not in taken)
        self.function, self._taken = function, taken
        super().__init__(name, "a function of your own", self._value, Images())

    def _value(self, perm: Perm) -> Any:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.function, self._taken)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.function == other.function

    __hash__ = Record.__hash__


class OwnStatistic(Own, Statistic):
    """A function that gives each permutation a whole number, from 0."""

    def _value(self, perm: Perm) -> int:
        value = self.function(perm)
        if not hasattr(value, "__index__") or value < 0:
            raise InputError(
                f"{self.name} gave {shorten(repr(value))} for {perm!r}. A statistic must give a "
                "whole number that is not negative."
            )
        return int(value)


class OwnKind(Own, Kind):
    """A function that is true of the permutations of the kind."""

    def _value(self, perm: Perm) -> bool:
        return bool(self.function(perm))


class NamesWithFunctions(str):
    """The `by` or `among` of a refinement with a function, which its name alone cannot give."""

    records: tuple[Record[Any], ...]

    def __new__(cls, records: Iterable[Record[Any]]) -> Self:
        records = tuple(records)
        names = super().__new__(cls, ",".join(record.name for record in records))
        names.records = records
        return names

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.records,)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, NamesWithFunctions):
            return self.records == other.records
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__
