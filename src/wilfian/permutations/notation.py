"""Read permutations and bases as people write them, and refuse what is not clear.

A list of numbers may be the entries of one permutation, as in 2, 1, 3, or several patterns, as in
12, 321. It is never both: the entries of a permutation include 2, which is not a pattern, or are 0
and 1, which would mix a zero-based pattern with a one-based one.
"""

import operator
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from itertools import islice, pairwise
from typing import Any, NamedTuple

from wilfian.permutations.caveats import caveat
from wilfian.permutations.entries import Written as Written
from wilfian.permutations.entries import checked
from wilfian.permutations.entries import write as write
from wilfian.permutations.foreign import check_classical, is_mesh_object, mesh_parts
from wilfian.permutations.mesh_notation import WrittenMesh, checked_mesh, read_marked, write_mesh
from wilfian.permutations.sizes import MAX_PATTERNS, check_pattern_count
from wilfian.permutations.tokens import (
    CYCLES,
    SEPARATORS,
    Described,
    Group,
    Marked,
    Number,
    refusal,
    shorten,
    tokenise,
)
from wilfian.support.errors import InputError

Note = Callable[[str], None]
"""What is told how input was read, where its writer may have meant something else."""

_BASIS_NAMES = ("av", "basis")
_EMPTY_PATTERN = (
    "the empty pattern is not allowed, since every permutation contains it. "
    "Write Av() for all permutations."
)


class Listed(NamedTuple):
    """What a text lists: plain patterns, patterns with marks, and descriptions such as pop(...)."""

    plain: list[Written]
    marked: list[WrittenMesh]
    described: list[Described]


def read_permutation(source: object) -> tuple[int, ...]:
    """Return the one-based entries of a permutation given as text, an int or a sequence.

    >>> read_permutation("[0, 2, 1]")
    (1, 3, 2)
    """
    if _is_integer(source):
        source = _digits(source)
    if not isinstance(source, str):
        written = checked(tuple(map(_integer, _ordered(source))))
    elif re.fullmatch(r"(∅|\(\)|\[\])?", source.strip()):
        written = ()
    else:
        patterns = read_patterns(source)
        if len(patterns) != 1:
            raise InputError(f"{shorten(source)!r} is not one permutation. Write one, like 2413.")
        written = patterns[0]
    return one_based([written])[0]


def read_patterns(text: str) -> list[Written]:
    """Return the patterns in the text of a basis, as they are written. All must be plain.

    >>> read_patterns("Av(132, [2, 1])")
    [(1, 3, 2), (2, 1)]
    """
    return _all_plain(_read_text(text))


def read_permutations(text: str) -> list[Written]:
    """Return the permutations of a list that is no basis, so that 1 may stand beside the others.

    >>> read_permutations("1, 12, 21")
    [(1,), (1, 2), (2, 1)]
    """
    group = tokenise(text)
    return _all_plain(_listed(_innermost(group))) if group.items else []


def _all_plain(listed: Listed) -> list[Written]:
    others = [write_mesh(*mesh[:2]) for mesh in listed.marked] + [d.text for d in listed.described]
    if others:
        name = shorten(others[0])
        raise InputError(f"{name} stands where a permutation should. Write one like 2413.")
    return listed.plain


def read_any_patterns(source: object, note: Note | None = None) -> Listed:
    """Return the patterns, of every kind, that one member of a collection stands for."""
    if isinstance(source, str):
        return _read_text(source, note)
    if not is_mesh_object(source):
        return Listed(read_pattern(source), [], [])
    perm, shaded = mesh_parts(source)
    boxes = [tuple(map(_integer, _ordered(box))) for box in _iterable(shaded)]
    if any(len(box) != 2 for box in boxes):
        raise InputError("a shaded box is a pair (column, row), such as (0, 1).")
    return Listed([], [checked_mesh(read_permutation(perm), ((i, j) for i, j in boxes))], [])


def read_one_pattern(source: object) -> WrittenMesh:
    """Return a pattern of any kind, from 1."""
    if is_mesh_object(source) or (isinstance(source, str) and re.search("[0-9]", source)):
        plain, marked, described = read_any_patterns(source)
        if described or (marked and len(plain) + len(marked) > 1):
            raise InputError(f"{shorten(str(source))!r} is not one pattern. Write one, like 1-32.")
        if marked:
            return marked[0].from_one()
    return WrittenMesh(read_permutation(source), ())


def _read_text(text: str, note: Note | None = None) -> Listed:
    group = tokenise(text)
    if not group.items:
        raise InputError(
            "no basis was given. Write patterns like 1342, 1432, or Av() for all permutations."
        )
    group = _innermost(group)
    plain, marked, described = _listed(group)
    if (marked or described) and any(len(pattern) == 1 for pattern in plain):
        raise _swallowing((1,))
    if note and (warning := caveat(text)):
        note(warning)
    lines = 1 + group.separators[1:].count("\n")
    if note and not group.opener and 1 < lines < len(plain) + len(marked) + len(described):
        note(
            "the lines look like separate bases, but all were joined into one. "
            "To solve them one by one, use survey --from."
        )
    return Listed(_unswallowed(plain), marked, described)


def _innermost(group: Group) -> Group:
    """Take off the brackets that enclose a whole list of patterns."""
    while len(group.items) == 1 and isinstance(inner := group.items[0], Group):
        may_be_basis = not group.opener or group.name in _BASIS_NAMES
        if (
            inner.name.startswith("perm")
            or _is_cycle(inner)
            or not (inner.items or may_be_basis or inner.name)
        ):
            break
        group = inner
    return group


def _listed(group: Group) -> Listed:
    patterns = _patterns(group)
    return Listed(
        [pattern for pattern in patterns if not isinstance(pattern, WrittenMesh | Described)],
        [pattern for pattern in patterns if isinstance(pattern, WrittenMesh)],
        [pattern for pattern in patterns if isinstance(pattern, Described)],
    )


def read_collection(source: object) -> list[object]:
    """Return what a collection of patterns holds. Integers become patterns, as they do in text."""
    items = list(islice(_iterable(source), MAX_PATTERNS + 1))
    check_pattern_count(len(items))
    if not items or not all(map(_is_integer, items)):
        return items
    numbers = [Number(_digits(item)) for item in items]
    if len(items) > 1 and _are_entries(numbers):
        _ordered(source)
        return [items]
    return [_compact(number) for number in numbers]


def read_pattern(source: object) -> list[Written]:
    """Return the patterns, as written, that one member of a collection stands for."""
    if _is_integer(source):
        source = _digits(source)
    if isinstance(source, str):
        return read_patterns(source)
    entries = tuple(map(_integer, islice(_ordered(source), MAX_PATTERNS)))
    if not entries:
        raise InputError(_EMPTY_PATTERN)
    return [checked(entries)]


def one_based(patterns: Sequence[Written]) -> list[tuple[int, ...]]:
    """Shift the patterns if all are zero-based, and refuse a mixture."""
    from_zero = [pattern for pattern in patterns if 0 in pattern]
    if not from_zero:
        return list(patterns)
    if len(from_zero) < len(patterns):
        one = next(pattern for pattern in patterns if 0 not in pattern)
        zero = from_zero[0]
        raise InputError(
            f"{shorten(write(one))} is one-based but {shorten(write(zero))} is zero-based. Write "
            f"all patterns alike: from 1, the latter is {shorten(write([v + 1 for v in zero]))}."
        )
    return [tuple(entry + 1 for entry in pattern) for pattern in patterns]


def _patterns(group: Group) -> list[Written | WrittenMesh | Described]:
    """Split a group at its loosest separator, and so on, until each part is one pattern."""
    items, present = group.items, set(group.separators[1:])
    if len(items) <= 1:
        return [_pattern(item) for item in items]
    loosest = next(separator for separator in SEPARATORS if separator in present)
    numbers = [item for item in items if isinstance(item, Number)]
    if len(numbers) == len(items):
        one_per_line = loosest == "\n" and not group.opener
        if len(present) == 1 and not one_per_line and _are_entries(numbers):
            return [checked(tuple(int(number.digits) for number in numbers), numbers[0].line)]
        if present == {",", " "} and _are_comma_lists(_split(group, " ")):
            loosest = " "
    if group.opener or loosest != "\n":
        _check_no_places(group)
    patterns: list[Written | WrittenMesh | Described] = []
    for part in _split(group, loosest):
        patterns += _patterns(part)
        check_pattern_count(len(patterns))
    return patterns


def _check_no_places(group: Group) -> None:
    """Refuse a pattern beside a set or a list that may hold its adjacent places or shaded boxes.

    In [1234, {1, 2, 3}] and (1234, [1, 2, 3]), the second item need not be the pattern 123. It is
    one where all the items are written alike, as in Mathematica's {{1, 2, 3, 4}, {1, 2, 3}}.
    """
    first, *rest = group.items
    if all(_brackets(item) == _brackets(first) for item in rest):
        return
    sets = [item for item in group.items if _brackets(item) == "{"]
    doubtful = [item for item in sets if group.opener or _is_rising(item)]
    may_be_one = group.opener and not group.name and not isinstance(first, Marked)
    if may_be_one and len(rest) <= 2 and all(map(_is_rising, rest)):
        doubtful += [item for item in rest if _size(item) <= _size(first) + 1]
    if doubtful:
        raise refusal(
            doubtful[0].line,
            "a pattern stands beside a set or a list, which may be its adjacent places or another "
            "pattern. Write a vincular pattern in parentheses of its own, like (1234, {1, 2}), or "
            "write all the patterns alike, like 1234, 321.",
        )


def _brackets(item: Number | Marked | Group) -> str:
    """Return what opens an item, such as [ or perm(, or nothing if it has no brackets."""
    return item.name + item.opener if isinstance(item, Group) else ""


def _is_rising(item: Number | Marked | Group) -> bool:
    """Recognise a list such as [1, 3, 4], whose numbers are in the order of those of a set."""
    if not isinstance(item, Group) or item.name:
        return False
    words = [number.digits for number in item.items if isinstance(number, Number)]
    if len(words) < len(item.items) or not all(w.isdigit() and len(w) <= 2 for w in words):
        return False
    return all(int(a) < int(b) for a, b in pairwise(words))


def _size(item: Number | Marked | Group) -> int:
    """Return a bound on the number of entries in a pattern or a list."""
    if not isinstance(item, Group):
        return len(item.digits if isinstance(item, Number) else item.text)
    return _size(item.items[0]) if len(item.items) == 1 else len(item.items)


def _split(group: Group, at: str) -> Iterator[Group]:
    cuts = [0, *(i for i, separator in enumerate(group.separators) if i and separator == at)]
    for i, j in pairwise([*cuts, len(group.items)]):
        yield Group(group.opener, group.name, group.line, group.items[i:j], group.separators[i:j])


def _pattern(item: Number | Marked | Group) -> Written | WrittenMesh | Described:
    """Read an item that must be exactly one pattern, or one description."""
    if isinstance(item, Described):
        return item
    if isinstance(item, Number):
        return _compact(item)
    if isinstance(item, Marked):
        try:
            return read_marked(item.text)
        except InputError as error:
            raise refusal(item.line, str(error)) from None
    if _is_cycle(item):
        raise refusal(item.line, CYCLES)
    patterns = _patterns(item)
    if item.name in _BASIS_NAMES or len(patterns) > 1 or _is_singleton(item):
        raise refusal(
            item.line,
            "a basis stands where one pattern should. Give a single basis, like Av(1342, 1432); "
            "survey --from takes several, and intersection(...) or union(...) joins them.",
        )
    if not patterns:
        raise refusal(item.line, _EMPTY_PATTERN)
    return patterns[0]


def _is_cycle(group: Group) -> bool:
    """Recognise Permutation(0, 1, 2) and (0 1 2), which are how SymPy prints 231."""
    words = [item.digits for item in group.items if isinstance(item, Number)]
    if not words or len(words) < len(group.items):
        return False
    if group.name == "permutation":
        return len(words) > 1 or len(words[0]) == 1
    is_spaced = group.opener == "(" and not group.name and set(group.separators[1:]) == {" "}
    return is_spaced and words[0] == "0"


def _is_singleton(group: Group) -> bool:
    """Recognise a collection of one pattern, such as {123} or [[1, 2, 3]]."""
    if group.name or len(group.items) != 1:
        return False
    only = group.items[0]
    return isinstance(only, Group) or (
        group.opener == "{" and (isinstance(only, Marked) or len(only.digits) > 1)
    )


def _unswallowed(patterns: list[Written]) -> list[Written]:
    """Refuse a reading in which a row's number, such as 1 or 12, would be the whole basis."""
    if max(map(len, patterns), default=0) <= 2:
        return patterns
    for i, short in enumerate(patterns):
        if len(short) == 1 or (len(short) == 2 and i == 0 and len(patterns) > 2):
            avoiders = (p for p in patterns if p == tuple(sorted(p, reverse=short[0] < short[-1])))
            if len(short) == 1 or not any(avoiders):
                raise _swallowing(short)
    return patterns


def _swallowing(short: Written) -> InputError:
    name = write(short)
    return InputError(
        f"read as a pattern, {name} would make all the others redundant. If it is some other "
        f"number, leave it out. If you mean Av({name}), write just {name}."
    )


def _are_entries(numbers: Sequence[Number]) -> bool:
    """Tell whether numbers can only be meant as the entries of one pattern."""
    words = [number.digits for number in numbers]
    longest = max(map(len, words))
    if longest > max(2, len(str(len(words)))) or any(w[0] == "0" != w for w in words):
        return False
    return longest == 1 or ("(" not in "".join(words) and not set(words).isdisjoint("23456789"))


def _are_comma_lists(parts: Iterable[Group]) -> bool:
    """Recognise 1,3,2 2,1: lists of entries with spaces between the lists."""
    for part in parts:
        words = {item.digits for item in part.items if isinstance(item, Number)}
        n, first = len(part.items), 0 if "0" in words else 1
        if n < 2 or words != set(map(str, range(first, first + n))):
            return False
    return True


def _compact(number: Number) -> Written:
    """Read a pattern written without separators, such as 2468(10)13579."""
    digits = number.digits
    if digits.isdigit() and len(digits) > 9 and len(set(digits)) < len(digits):
        raise refusal(
            number.line,
            f"{shorten(digits)} is not a permutation: entries above 9 need separators. "
            "Write, say, [2,4,6,8,10,1,3,5,7,9] or 2468(10)13579.",
        )
    entries = re.findall(r"(?<=\()[0-9]+|[0-9]", digits)
    return checked(tuple(map(int, entries)), number.line)


def _is_integer(value: object) -> bool:
    # Arrays have __index__ too, but they are sized.
    return hasattr(value, "__index__") and not hasattr(value, "__len__")


def _integer(value: Any) -> int:
    if isinstance(value, bool) or not _is_integer(value):
        raise InputError(
            f"{shorten(repr(value))} is not a whole number. Write a pattern like [2, 4, 1, 3]."
        )
    number = operator.index(value)
    if number.bit_length() > 1000:
        raise InputError("that number is too large. Write a long pattern as a list of entries.")
    return number


def _digits(value: object) -> str:
    number = _integer(value)
    if number < 0:
        raise InputError(f"{number} is negative. Write a pattern like 2413 or [2, 4, 1, 3].")
    return str(number)


def _iterable(source: object) -> Iterable[object]:
    check_classical(source)
    if isinstance(source, bytes | bytearray | Mapping) or not isinstance(source, Iterable):
        raise InputError(
            f"cannot read a value of type {type(source).__name__} as a pattern. "
            'Write, say, "2413" or [2, 4, 1, 3].'
        )
    return source


def _ordered(source: object) -> Iterable[object]:
    if isinstance(source, Set):
        raise InputError("a set has no order. Write the entries as a list, like [2, 4, 1, 3].")
    return _iterable(source)
