"""The search for a specification, against other programs. All times are processor times."""

from benchmarks import peers
from benchmarks.classes import symmetry_classes
from benchmarks.specification_reach import search
from benchmarks.timing import Rows, in_new_process, processor_time, ratio, same, seconds
from wilfian import Basis, Limits
from wilfian.specifications import Specification
from wilfian.support.limits import Budget, format_size

_PACKS = {"row_and_col_placements": "rows and columns", "point_placements": "points"}
_TILINGS_SECONDS = 60


def against_tilings() -> Rows:
    """Tilings may fuse where wilfian needs a variable. A later pack has only the time to beat."""
    yield "Class", "Better pack", "Tilings", "wilfian", "Ratio", "First found after", "Ratio"
    for basis in map(Basis, ("1342,2413", "1324,2431", "1342,2341", "1234,1243")):
        fast, found = min((processor_time(search, basis) for _ in range(3)), key=lambda r: r[0])
        slow, better = _TILINGS_SECONDS, "neither"
        for pack, name in _PACKS.items():
            elapsed, terms = peers.tilings_search(basis, pack, found.variables > 0, slow)
            if terms and elapsed < slow:
                same(found.terms(len(terms) - 1), terms)
                slow, better = elapsed, name + ", with fusion" * (found.variables > 0)
        first = _time_to_first(basis)
        ours = seconds(fast), ratio(slow, fast), seconds(first), ratio(slow, first)
        yield basis, better, seconds(slow), *ours


def _time_to_first(basis: Basis) -> float:
    """Return the time of a search that has, within a tenth, the fewest steps that succeed."""
    work = 100_000
    while not search(basis, work):
        work += work // 10
    return min(processor_time(search, basis, work)[0] for _ in range(3))


def _count(found: Specification, n: int) -> int:
    counter = found.counter(n, Budget(Limits(memory=4 << 30)).new_meter())
    return [counter.next() for _ in range(n)][-1]


def counting() -> Rows:
    """The rules are expanded, even where a recurrence would be quicker."""
    yield "Classes", "n", "Total time", "Slowest", "Its time", "Most memory"
    found = [search(basis) for basis in symmetry_classes(4, 2)]
    for group, n in (found, 100), ([one for one in found if not one.variables], 2000):
        runs = [(*in_new_process(_count, one, n)[:2], one.basis) for one in group]
        total, (slowest, _, basis) = sum(run[0] for run in runs), max(runs)
        memory = format_size(max(run[1] for run in runs))
        yield len(group), f"{n:,}", seconds(total), basis, seconds(slowest), memory


TABLES = {
    "specifications-counting": counting,
    "specifications-tilings": against_tilings,
}
