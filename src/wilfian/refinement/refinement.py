"""The value that every question takes beside the basis."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, Self, TypeAlias

from wilfian.permutations import AnyBasis, Perm
from wilfian.permutations.names import class_name
from wilfian.permutations.sizes import natural
from wilfian.permutations.tokens import shorten, split_at_commas
from wilfian.refinement.functions import Function, NamesWithFunctions, Own, OwnKind, OwnStatistic
from wilfian.refinement.occurrences import Containing, Occurrences
from wilfian.refinement.records import Kind, Record, Statistic
from wilfian.refinement.table import KINDS, STATISTICS
from wilfian.support.errors import InputError

MAX_STATISTICS = 8

Names: TypeAlias = str | Function | Sequence[str | Function] | None
"""A name, several names joined by commas, a function of a `Perm`, or a list of those."""
Values: TypeAlias = tuple[int, ...]
"""The value of each statistic, in their order."""
Row: TypeAlias = list[int] | dict[Values, int]
"""The counts of one length: for the values 0, 1, ... of one statistic, or by those of several."""


class Refinement(NamedTuple):
    """Count the members of all the kinds in `among`, by the values of the statistics in `by`.

    Only members whose values are all at most `max_value` count. The empty refinement is the plain
    count, and is false. Make any other with `of`.

    >>> refinement = Refinement.of(["descents", "occurrences(1-32), descents"], "alternating")
    >>> refinement.by, refinement.kinds
    ('descents,occurrences(1-32)', (<Kind alternating>,))
    >>> refinement.explicit_by
    'descents,occurrences(mesh(132, [(2, 0), (2, 1), (2, 2), (2, 3)]))'
    """

    by: str | None = None
    among: str | None = None
    max_value: int | None = None

    @classmethod
    def of(cls, by: Names = None, among: Names = None, max_value: int | None = None) -> Self:
        """Check what was asked for. The names keep their order, and a repeated one counts once."""
        statistics, kinds = _records(by, "statistic"), _records(among, "kind")
        if len(statistics) > MAX_STATISTICS:
            raise InputError(
                f"{len(statistics)} statistics are too many: the limit is {MAX_STATISTICS}."
            )
        if max_value is not None and not statistics:
            raise InputError("a greatest value needs a statistic, such as --by inversions.")
        most = None if max_value is None else natural(max_value, "the greatest value")
        return cls(_joined(statistics), _joined(kinds), most)

    @property
    def statistics(self) -> tuple[Statistic, ...]:
        """The records of the names in `by`."""
        return _records(self.by, "statistic")

    @property
    def kinds(self) -> tuple[Kind, ...]:
        """The records of the names in `among`."""
        return _records(self.among, "kind")

    @property
    def explicit_by(self) -> str | None:
        """`by`, with each pattern of an occurrences(...) written as mesh(132, [(1, 0)])."""
        return ",".join(statistic.explicit_name for statistic in self.statistics) or None

    @property
    def explicit_among(self) -> str | None:
        """`among`, with its patterns written as in `explicit_by`."""
        return ",".join(kind.explicit_name for kind in self.kinds) or None

    @property
    def has_functions(self) -> bool:
        """Whether a statistic or a kind is a function of the user's own."""
        return any(isinstance(names, NamesWithFunctions) for names in (self.by, self.among))

    @property
    def is_joint(self) -> bool:
        """Whether there are several statistics, so that a row is a dict and not a list."""
        return len(self.statistics) > 1

    def title(self, basis: AnyBasis) -> str:
        """Name this count of Av(basis).

        >>> from wilfian import Basis
        >>> Refinement.of("peaks", "alternating", 3).title(Basis(132))
        'Av(132) among alternating by peaks up to 3'
        """
        parts = zip(("among", "by", "up to"), (self.among, self.by, self.max_value), strict=True)
        return class_name(basis) + "".join(f" {k} {v}" for k, v in parts if v is not None)

    def first_row(self) -> Row:
        """Return the row of length 0, which counts the empty permutation if it is wanted.

        >>> Refinement.of("descents").first_row(), Refinement.of(among="containing(1)").first_row()
        ([1], [])
        """
        empty, most = Perm(()), self.max_value
        if all(kind.definition(empty) for kind in self.kinds):
            values = tuple(statistic.definition(empty) for statistic in self.statistics)
            if most is None or max(values) <= most:
                return {values: 1} if self.is_joint else [0] * sum(values) + [1]
        return {} if self.is_joint else []

    def first_term(self) -> int:
        """Return the term for length 0: 1 if the empty permutation is wanted, and otherwise 0."""
        return int(bool(self.first_row()))

    def __bool__(self) -> bool:
        return bool(self.by or self.among)


def _records(names: object, noun: str) -> tuple[Any, ...]:
    """Return the distinct records of some statistics, or of some kinds, in their order."""
    if names is None:
        return ()
    if isinstance(names, NamesWithFunctions):
        return names.records
    read, own = (_statistic, OwnStatistic) if noun == "statistic" else (_kind, OwnKind)
    if isinstance(names, set | frozenset) and noun == "statistic" and len(names) > 1:
        raise InputError("a set has no order. Give the statistics as a list.")
    is_list = isinstance(names, Iterable) and not isinstance(names, str | bytes)
    records: list[Record[Any]] = []
    for item in names if is_list else [names]:  # type: ignore[attr-defined]
        if isinstance(item, NamesWithFunctions):
            found: Iterable[Record[Any]] = item.records
        elif isinstance(item, str):
            found = map(read, split_at_commas(item))
        elif callable(item):
            found = [own(item, (record.name for record in records))]
        else:
            raise InputError(
                f"there is no {noun} {shorten(repr(item))}. Give a name, as text, or a function."
            )
        for record in found:
            if record not in records:
                records.append(record)
    return tuple(records)


def _joined(records: Sequence[Record[Any]]) -> str | None:
    if any(isinstance(record, Own) for record in records):
        return NamesWithFunctions(records)
    return ",".join(record.name for record in records) or None


@lru_cache(maxsize=4 * MAX_STATISTICS)
def _statistic(word: str) -> Statistic:
    if word in STATISTICS:
        return STATISTICS[word]
    if call := re.fullmatch(r"occurrences\s*\((.*)\)", word, re.DOTALL):
        return Occurrences.read(call[1])
    hint = " It is a kind, for --among." if word in KINDS else _hint(word, STATISTICS)
    raise InputError(
        f"there is no statistic {shorten(word)!r}.{hint} "
        f"Choose from {', '.join(STATISTICS)}, occurrences(PATTERNS)."
    )


@lru_cache(maxsize=4 * MAX_STATISTICS)
def _kind(word: str) -> Kind:
    if word in KINDS:
        return KINDS[word]
    if call := re.fullmatch(r"(containing|exactly)\s*\((.*)\)", word, re.DOTALL):
        return Containing.read(call[1], call[2])
    hint = " It is a statistic, for --by." if word in STATISTICS else _hint(word, KINDS)
    raise InputError(
        f"there is no kind {shorten(word)!r}.{hint} "
        f"Choose from {', '.join(KINDS)}, containing(PATTERNS), exactly(R, PATTERNS)."
    )


def _hint(word: str, names: Iterable[str]) -> str:
    from difflib import get_close_matches

    close = get_close_matches(word[:40], names, n=1)
    return f" Did you mean {close[0]}?" if close else ""
