"""Read a list of permutations that are members of a class, and not patterns to avoid."""

import json
import re
from collections.abc import Iterable, Iterator

from wilfian.permutations.entries import Written, checked, write
from wilfian.permutations.notation import Note, one_based, read_permutation, read_permutations
from wilfian.permutations.perm import Perm
from wilfian.permutations.tokens import refusal, shorten
from wilfian.support.errors import InputError

MAX_MEMBER_LENGTH = 1_000

_EMPTY = re.compile(r"""[\s,;"'\ufeff]*(?:∅|\(\)|\[\]|```.*)?[\s,;"']*""")
_HEADING = re.compile(r"""(?i)[\s"']*(?:members?|perms?|permutations?)[\s"':,;]*""")
_ONE_LIST = re.compile(r"\[?[0-9]{1,2}(?:(?:, ?[0-9]{1,2})+|(?: [0-9]{1,2})+)\]?")


def read_members(source: str | Iterable[object], note: Note) -> set[Perm]:
    """Return the permutations in a text or a collection, but for the empty one.

    >>> sorted(read_members("1\\n12, 21\\n[1, 3, 2]", print))
    [Perm('1'), Perm('12'), Perm('132'), Perm('21')]
    """
    if isinstance(source, str) and (items := _json_list(source)) is not None:
        source = items
    listed = _lines(source) if isinstance(source, str) else map(read_permutation, source)
    written = list(filter(None, listed))
    if not written:
        raise InputError("no permutation is listed. Write one on each line, like 2413.")
    if (longest := max(map(len, written))) > MAX_MEMBER_LENGTH:
        raise InputError(
            f"a member of length {longest:,} is too long: the limit is {MAX_MEMBER_LENGTH:,}."
        )
    members = one_based(written)
    if 0 in written[-1]:
        note(
            f"the members were read as zero-based, so {shorten(write(written[-1]))} is "
            f"{shorten(write(members[-1]))}."
        )
    return set(map(Perm.unchecked, members))


def _json_list(text: str) -> list[object] | None:
    """Return a JSON list of lists or of strings, or that of `wilfian list` or `wilfian sample`."""
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return None
    if isinstance(value, dict):
        value = value.get("members", value.get("samples"))
        if not isinstance(value, list):
            raise InputError('this JSON has no list of "members" or of "samples".')
    is_list = isinstance(value, list) and all(isinstance(item, list | str) for item in value)
    return value if is_list else None


def _is_unbalanced(line: str) -> bool:
    return sum(map(line.count, "([{")) != sum(map(line.count, ")]}"))


def _lines(text: str) -> Iterator[Written]:
    """Read each line alone, unless brackets join them: a list may be far longer than any basis."""
    # Tables of rows with different lengths often come with 3 written as 3.0.
    text = re.sub(r"(?<=[0-9])\.0(?![0-9])", "", text)
    lines = [line.partition("#")[0].strip() for line in text.split("\n")]
    if any(re.search(r"\bAv ?\(", line) for line in lines if "A" in line):
        raise InputError("Av(...) is a class, and lists patterns to avoid. List its members here.")
    if any(not line.isdigit() and _is_unbalanced(line) for line in lines):
        yield from read_permutations(text)
        return
    for number, (line, whole) in enumerate(zip(lines, text.split("\n"), strict=True), 1):
        try:
            if line.isascii() and line.isdigit() and len(line) < 10:
                yield checked(tuple(map(int, line)))
            elif _ONE_LIST.fullmatch(line) and "2" in (words := re.findall("[0-9]+", line)):
                yield checked(tuple(map(int, words)))
            elif not (line and (_EMPTY.fullmatch(line) or _HEADING.fullmatch(line))):
                yield from read_permutations(whole)
        except InputError as error:
            raise refusal(number, str(error)) from None
