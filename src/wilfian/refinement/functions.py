"""A function of the user's own as a statistic or a kind. Only listing can count by one."""

from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from typing import Any, ParamSpec, Self, TypeVar

from wilfian.permutations import Perm
from wilfian.permutations.tokens import shorten
from wilfian.refinement.records import Images, Kind, Record, Statistic
from wilfian.support.digits import decimal
from wilfian.support.errors import InputError

Function = Callable[[Perm], Any]
MOST_VALUE = 10**8
"""The greatest value of a user's statistic. A row is a list with a place for each value."""
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class FunctionFailed(BaseException):
    """Carries the `error` of a user's function up to the user, past every handler on the way.

    Bare, a `StopIteration` could end a loop early, a `MemoryError` would pass for the memory limit,
    and a `LimitReached` for one of this count's own. Each entry to the library that takes functions
    is marked `@with_users_errors`, which raises the error itself.
    """

    def __init__(self, error: BaseException) -> None:
        super().__init__(error)
        self.error = error


def with_users_errors(entry: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Make an entry to the library raise the error of a user's function as that raised it."""

    @wraps(entry)
    def call(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
        try:
            return entry(*arguments, **options)
        except FunctionFailed as failure:
            error = failure.error
        # Raised outside the handler, the error keeps its own context.
        raise error

    return call


def yielding_users_errors(items: Iterator[_Result]) -> Iterator[_Result]:
    """Do for an iterator what `with_users_errors` does for a function.

    A `StopIteration` would pass for the end of the items. So, as in any generator, it becomes the
    cause of a `RuntimeError`.
    """
    try:
        yield from items
        return
    except FunctionFailed as failure:
        error = failure.error
    raise error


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
        super().__init__(name, "a function of your own", self._guarded, Images())

    def _guarded(self, perm: Perm) -> Any:
        try:
            return self._value(perm)
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            raise FunctionFailed(error) from error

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
        if not hasattr(value, "__index__") or not 0 <= value <= MOST_VALUE:
            shown = decimal(value) if type(value) is int else repr(value)
            raise InputError(
                f"{self.name} gave {shorten(shown)} for {perm!r}. A statistic must give a "
                f"whole number from 0 to {MOST_VALUE:,}."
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
