"""Long transfer counts: their states, their cost, and the new terms."""

import json
import os
import time

from benchmarks.classes import symmetry_classes
from benchmarks.commands import WILFIAN, count_line, measure
from benchmarks.timing import Rows, same, seconds
from wilfian import Av, Basis, Limits
from wilfian._native import Transfer
from wilfian.engine.transfer import transfer_images
from wilfian.engine.transfer.cluster import ClusterWorkshop
from wilfian.engine.transfer.levels import LevelCount
from wilfian.engine.transfer.local import LocalWorkshop
from wilfian.support.limits import Budget, format_size

OPEN = {
    25314: (26, 23), 31524: (25, 23), 35214: (26, 27), 35124: (27, 27), 53124: (25, 25),
    42351: (27, 25), 35241: (26, 23), 53241: (26, 21), 43251: (27, 28), 32541: (26, 23),
    34215: (27, 25), 42315: (26, 24), 53421: (26, 28), 52341: (23, 20),
}  # fmt: skip
"""The last published n of each open class of length 5, and the n at which it is timed."""
_STATES_N = 20


def open_classes() -> Rows:
    yield "Class", "n", "Time", "Memory"
    for pattern, (_, n) in OPEN.items():
        elapsed, memory, output = measure(WILFIAN, count_line(Basis(pattern), n))
        same(len(output.split(",")), n + 1)
        yield Basis(pattern), n, seconds(elapsed), format_size(memory)


def av_1324() -> Rows:
    yield "Program", "Threads", "Time", "Memory"
    line = "count 1324 -n 28 --format list --threads"
    runs = [("wilfian", threads, measure(WILFIAN, f"{line} {threads}")) for threads in (1, 2)]
    runs.append(("Link patterns", 1, measure(os.environ["LINKS"], "28")))
    for name, threads, (elapsed, memory, output) in runs:
        same("3313004165660965754922" in output, True)
        yield name, threads, seconds(elapsed), format_size(memory)


def _states(basis: Basis) -> tuple[int, int, Basis]:
    """Return the states at all levels, merged by meaning and by their obstructions alone."""
    budget = Budget(Limits(threads=1))
    meter = budget.new_meter()
    count = LevelCount(basis, _STATES_N, LocalWorkshop(budget, meter), meter)
    sweeps, before = Transfer(basis, meter), 0
    while count.placed < _STATES_N:
        count.advance(lambda _: None)
        same(sweeps.next(), count.terms[-1])
        before += sweeps.states
    return count.states, before, basis


def _early_states(basis: Basis) -> int:
    sweeps = Transfer(basis, Budget().new_meter())
    return [sweeps.next() and sweeps.states for _ in range(15)][-1]


def states() -> Rows:
    yield "Class", "Counted as", "By sweeps", "By levels", "Ratio"
    for basis in symmetry_classes(5, 1):
        after, before, image = _states(
            min(transfer_images(basis, True).values(), key=_early_states)
        )
        yield basis[0], image[0], f"{before:,}", f"{after:,}", f"{before / after:.1f}"


def records() -> Rows:
    yield "Pattern", "Published", "n", "Time", "Memory", "a(n)"
    for pattern, (published, _) in OPEN.items():
        line = f"count {pattern} -n {published + 1} --memory-limit 16G --time-limit 600 --json"
        elapsed, memory, output = measure(WILFIAN, line)
        terms = json.loads(output)["terms"]
        yield pattern, published, len(terms) - 1, seconds(elapsed), format_size(memory), terms[-1]


def traffic() -> Rows:
    """Every piece and part counts as moved, even if it stays on its worker."""
    from distributed import Client, LocalCluster

    yield "n", "States", "Largest size", "Bytes moved", "For each state", "Time"
    options = {"n_workers": 3, "threads_per_worker": 1, "memory_limit": "500MiB"}
    with (
        LocalCluster(host="127.0.0.1", dashboard_address="127.0.0.1:0", **options) as cluster,
        Client(cluster) as client,
    ):
        for n in 22, 24, 26:
            budget, start = Budget(), time.perf_counter()
            meter = budget.new_meter()
            shop = ClusterWorkshop(client, cluster.scheduler_address, budget, meter)
            count = LevelCount(Basis(1324), n, shop, meter)
            while count.placed < n:
                count.advance(lambda _: None)
            elapsed = seconds(time.perf_counter() - start)
            same(count.terms[-1], Av(1324).count(n))
            sizes = format_size(count.peak), format_size(shop.moved)
            yield n, f"{shop.states:,}", *sizes, round(shop.moved / shop.states), elapsed


TABLES = {
    "levels-states": states,
    "levels-1324": av_1324,
    "levels-open": open_classes,
    "levels-records": records,
    "levels-cluster": traffic,
}
