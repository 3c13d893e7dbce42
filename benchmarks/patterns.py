"""Mesh patterns and statistics: against Permuta, and how far they reach."""

import json
from collections import Counter
from pathlib import Path

from benchmarks.timing import Rows, best_time, in_new_process, ratio, same, seconds
from wilfian import Av, Limits
from wilfian.questions.counting import count
from wilfian.support.limits import format_size

_PUBLISHED = Path(__file__).parent.parent / "tests" / "data" / "other_patterns.json"
_ONE_THREAD = Limits(threads=1)
_N = 10


def _permuta_terms(text: str) -> list[int]:
    import permuta

    permuta.Av.clear_cache()
    return list(Av(text).to_permuta().enumeration(_N))


def _permuta_descents(text: str) -> list[int]:
    import permuta

    permuta.Av.clear_cache()
    found = Counter(perm.count_descents() for perm in Av(text).to_permuta().of_length(_N))
    return [found[value] for value in range(max(found) + 1)]


def _terms(text: str) -> list[int]:
    return Av(text).terms(_N, limits=_ONE_THREAD)


def _descents(text: str) -> list[int]:
    return Av(text).distribution(_N, "descents", limits=_ONE_THREAD)[_N]


def against_permuta() -> Rows:
    yield "Patterns", "Permuta", "wilfian", "Ratio"
    cases = [(text, "", _permuta_terms, _terms) for text in ("2-41-3, 3-14-2", "1-23-4")]
    cases.append(("1324, mesh(2143, [(2, 2)])", "", _permuta_terms, _terms))
    cases.append(("1324", " by descents", _permuta_descents, _descents))
    for text, how, other, own in cases:
        (slow, theirs), (fast, ours) = best_time(other, text), best_time(own, text)
        same(ours, theirs)
        yield f"`{text}`{how}", seconds(slow), seconds(fast), ratio(slow, fast)


def _last_length(text: str, n: int, options: dict[str, object]) -> int:
    return len(count(Av(text).basis, n, **options).complete()) - 1


def reach() -> Rows:
    yield "Patterns", "Counted", "n", "Time", "Peak memory"
    for text, n, options in (
        ("2-41-3, 3-14-2", 100, {}),
        ("consecutive(1324)", 60, {}),
        ("1-32-4", 60, {}),
        ("(231, {1}, {1})", 60, {}),
        ("1324", 22, {"by": "descents"}),
        ("1324", 20, {"by": "inversions"}),
        ("1324", 100, {"by": "inversions", "max_value": 40}),
        ("1324", 16, {"by": "fixed-points"}),
        ("1324", 22, {"by": "fixed-points"}),
        ("1324", 22, {"among": "derangements"}),
        ("1324", 22, {"among": "even"}),
        ("1324", 20, {"among": "involutions"}),
    ):
        elapsed, peak, reached = in_new_process(_last_length, text, n, options)
        words = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in options.items())
        yield f"`{text}`", words and f"`{words}`", reached, seconds(elapsed), format_size(peak)


def published() -> Rows:
    """Give each sequence a minute."""
    yield "OEIS", "Patterns", "Published to", "Agrees to"
    for row in json.loads(_PUBLISHED.read_text(encoding="utf-8"))["sequences"]:
        theirs = row.get("rows") or row["terms"]
        options = {"by": row.get("by"), "among": row.get("among"), "limits": Limits(time=60)}
        found = count(Av(row["text"]).basis, len(theirs) - 1, **options)
        ours = [list(map(str, r)) for r in found.distribution or ()] or list(map(str, found.terms))
        same(ours, theirs[: len(ours)])
        yield row["oeis"], f"`{row['text']}`", len(theirs) - 1, len(ours) - 1


TABLES = {
    "patterns-permuta": against_permuta,
    "patterns-reach": reach,
    "patterns-published": published,
}
