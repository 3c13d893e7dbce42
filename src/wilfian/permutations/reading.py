"""Gather the patterns of a basis from text, from one pattern, or from a collection of either."""

from collections.abc import Iterable, Sequence
from itertools import chain

from wilfian.permutations import notation
from wilfian.permutations.entries import Written, write, write_compactly
from wilfian.permutations.foreign import is_mesh_object, is_permutation_object
from wilfian.permutations.mesh import Pattern, as_pattern
from wilfian.permutations.mesh_notation import WrittenMesh, write_mesh
from wilfian.permutations.perm import Perm
from wilfian.permutations.posets import pop_patterns
from wilfian.permutations.sizes import MAX_PATTERN_LENGTH, check_pattern_count
from wilfian.permutations.tokens import Described, refusal, shorten
from wilfian.support.errors import InputError


def read_pattern_set(source: object, note: notation.Note | None = None) -> set[Pattern]:
    """Return the patterns, of any kind, with none dropped. No class may stand among them."""
    patterns, classes = read_patterns_and_classes(source, note)
    if classes:
        raise InputError(
            f"{shorten(classes[0].text)} is a class, but patterns are needed here, such as 132, "
            "2-41-3 or pop(3, {1>3})."
        )
    return patterns


def read_patterns_and_classes(
    source: object, note: notation.Note | None = None
) -> tuple[set[Pattern], list[Described]]:
    """Return the patterns, with those of each pop(...), and apart from them other descriptions."""
    single = isinstance(source, str) or is_permutation_object(source) or is_mesh_object(source)
    items = [source] if single or not isinstance(source, Iterable) else None
    objects: list[tuple[int, ...]] = []
    written: list[Written] = []
    marked: list[WrittenMesh] = []
    classes: list[Described] = []
    for item in items or notation.read_collection(source):
        # An object knows its own base, so it may stand beside patterns written in either.
        if is_permutation_object(item):
            objects += notation.one_based(notation.read_pattern(item))
        else:
            plain, others, descriptions = notation.read_any_patterns(item, note)
            written += plain
            marked += others
            for described in descriptions:
                if described.name == "pop":
                    objects += _pop_patterns(described)
                    check_pattern_count(len(objects))
                else:
                    classes.append(described)
        check_pattern_count(len(objects) + len(written) + len(marked))
    classical = notation.one_based(written)
    _check_beside_dashes(classical, marked)
    patterns: set[Pattern] = {*map(Perm.unchecked, objects + classical)}
    patterns.update(as_pattern(mesh.from_one()) for mesh in marked)
    longest = max(map(len, patterns), default=0)
    if longest > MAX_PATTERN_LENGTH:
        raise InputError(
            f"a pattern of length {longest:,} is too long: the limit is {MAX_PATTERN_LENGTH}."
        )
    as_written = chain(written, (mesh.entries for mesh in marked))
    if note and (first := next((entries for entries in as_written if 0 in entries), None)):
        note(
            f"patterns with a 0 were read as zero-based permutations, so {write(first)} is "
            f"{write([entry + 1 for entry in first])}. Inversion sequences are not counted."
        )
    return patterns, classes


def _pop_patterns(pop: Described) -> list[Perm]:
    try:
        return pop_patterns(pop.inside)
    except InputError as error:
        raise refusal(pop.line, str(error)) from None


def _check_beside_dashes(plain: Sequence[tuple[int, ...]], marked: Sequence[WrittenMesh]) -> None:
    """Those who write dashes often mean by a plain pattern one whose entries are adjacent."""
    if any(pattern.is_dashed for pattern in marked):
        for pattern in plain:
            if 1 < len(pattern) <= MAX_PATTERN_LENGTH:
                raise InputError(
                    f"beside a dashed pattern, {shorten(write(pattern))} is ambiguous. Write "
                    f"{write_mesh(pattern, ())} for the classical pattern, or "
                    f"consecutive({write_compactly(pattern)}) if its entries must be adjacent."
                )
