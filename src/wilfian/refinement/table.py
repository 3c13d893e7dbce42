"""The one table of statistics and kinds (docs/counting.md).

>>> from wilfian import Perm
>>> STATISTICS["peaks"].definition(Perm("13254"))
2
>>> print(*STATISTICS["peaks"].patterns)
consecutive(132) consecutive(231)
"""

from collections.abc import Callable

from wilfian.permutations import MeshPattern, Perm
from wilfian.permutations.shading import Box
from wilfian.refinement import definitions as d
from wilfian.refinement.records import Images, Kind, Statistic

_LR_MAX, _LR_MIN = "left-to-right-maxima", "left-to-right-minima"
_RL_MAX, _RL_MIN = "right-to-left-maxima", "right-to-left-minima"
_SUM, _SKEW = "sum-indecomposables", "skew-indecomposables"


def _of_steps(name: str, meaning: str, word: str, flips: str, *patterns: str) -> Statistic:
    """`flips` names its images under the reverse, the complement, and both."""
    images = Images(f"inverse-{name}", *flips.split())
    return Statistic(name, meaning, d.steps(word), images, lambda: d.consecutive(*patterns))


def _of_records(name: str, empty: Box, images: Images) -> Statistic:
    """A record is an entry with nothing in the `empty` one of the four boxes around it."""
    on_right, above = empty
    comparison, side = "greater" if above else "less", "right" if on_right else "left"
    return Statistic(
        name,
        f"the entries that are {comparison} than all those to their {side}",
        d.records(max if above else min, -1 if on_right else 1),
        images,
        lambda: [d.mesh("1", empty)],
    )


def _of_cycles(name: str, meaning: str, definition: Callable[[Perm], bool]) -> Kind:
    """The lengths of the cycles decide the kind. The inverse and reverse-complement keep them."""
    return Kind(name, meaning, definition, Images(name, reverse_complement=name))


def _out_of_turn(wrong_start: str) -> list[MeshPattern]:
    return [*d.consecutive("123", "321"), d.columns(wrong_start, 0, 1)]


_DESCENTS = _of_steps(
    "descents", "the entries that exceed the next", "d", "ascents ascents descents", "21"
)
_STATISTICS = (
    _DESCENTS,
    _of_steps(
        "ascents", "the entries that are less than the next", "u", "descents descents ascents", "12"
    ),
    _of_steps(
        "peaks",
        "the entries between two smaller neighbours",
        "ud",
        "peaks valleys valleys",
        "132",
        "231",
    ),
    _of_steps(
        "valleys",
        "the entries between two greater neighbours",
        "du",
        "valleys peaks peaks",
        "213",
        "312",
    ),
    _of_steps(
        "double-ascents",
        "three adjacent entries in increasing order",
        "uu",
        "double-descents double-descents double-ascents",
        "123",
    ),
    _of_steps(
        "double-descents",
        "three adjacent entries in decreasing order",
        "dd",
        "double-ascents double-ascents double-descents",
        "321",
    ),
    _DESCENTS.of_inverse(),
    Statistic(
        "inversions",
        "the pairs of entries in decreasing order",
        d.inversions,
        Images("inversions", reverse_complement="inversions"),
    ),
    Statistic(
        "major-index",
        "the sum of the positions of the descents",
        d.major_index,
        Images("inverse-major-index"),
    ),
    Statistic(
        "fixed-points",
        "the entries that equal their position",
        d.fixed_points,
        Images("fixed-points", reverse_complement="fixed-points"),
    ),
    Statistic(
        "excedances",
        "the entries that exceed their position",
        d.excedances,
        Images("inverse-excedances", reverse_complement="inverse-excedances"),
    ),
    _of_records(_LR_MAX, (0, 1), Images(_RL_MIN, _RL_MAX, _LR_MIN, _RL_MIN)),
    _of_records(_LR_MIN, (0, 0), Images(_LR_MIN, _RL_MIN, _LR_MAX, _RL_MAX)),
    _of_records(_RL_MAX, (1, 1), Images(_RL_MAX, _LR_MAX, _RL_MIN, _LR_MIN)),
    _of_records(_RL_MIN, (1, 0), Images(_LR_MAX, _LR_MIN, _RL_MAX, _LR_MAX)),
    Statistic(
        "components",
        "the summands of a direct sum",
        d.components,
        Images("components", "skew-components", "skew-components", "components"),
        lambda: [d.cut(), d.first_entry()],
    ),
    Statistic(
        "skew-components",
        "the summands of a skew sum",
        lambda perm: d.components(perm.complement()),
        Images("skew-components", "components", "components", "skew-components"),
        lambda: [d.cut().complement(), d.first_entry()],
    ),
)
# The empty permutation is of each kind whose condition it meets, and 1, 12 and 21 are simple.
_KINDS = (
    Kind(
        _SUM,
        "not a direct sum of two shorter permutations",
        lambda perm: d.components(perm) <= 1,
        Images(_SUM, _SKEW, _SKEW, _SUM),
        lambda: [d.cut()],
    ),
    Kind(
        _SKEW,
        "not a skew sum of two shorter permutations",
        lambda perm: d.components(perm.complement()) <= 1,
        Images(_SKEW, _SUM, _SUM, _SKEW),
        lambda: [d.cut().complement()],
    ),
    Kind(
        "involutions",
        "equal to its inverse",
        lambda perm: perm == perm.inverse(),
        Images("involutions", reverse_complement="involutions"),
    ),
    Kind(
        "simples",
        "with no interval but its single entries and the whole",
        d.is_simple,
        Images("simples", "simples", "simples", "simples"),
        lambda: list(d.proper_intervals()),
    ),
    Kind(
        "alternating",
        "going up and down in turn, beginning with an ascent",
        d.is_alternating,
        Images("inverse-alternating", complement="reverse-alternating"),
        lambda: _out_of_turn("21"),
    ),
    Kind(
        "reverse-alternating",
        "going down and up in turn, beginning with a descent",
        lambda perm: d.is_alternating(perm.complement()),
        Images("inverse-reverse-alternating", complement="alternating"),
        lambda: _out_of_turn("12"),
    ),
    _of_cycles("derangements", "with no fixed point", lambda perm: not d.fixed_points(perm)),
    _of_cycles("cyclic", "of just one cycle", d.is_cyclic),
    _of_cycles("even", "with an even number of inversions", lambda p: d.inversions(p) % 2 == 0),
    _of_cycles("odd", "with an odd number of inversions", lambda p: d.inversions(p) % 2 == 1),
)

STATISTICS, KINDS = Statistic.table, Kind.table
STATISTICS.update({statistic.name: statistic for statistic in _STATISTICS})
KINDS.update({kind.name: kind for kind in _KINDS})
