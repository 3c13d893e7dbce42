"""Other programs, each run from a cold start."""

import logging
import os
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from wilfian import Basis


def permuta_terms(basis: Basis, n: int) -> list[int]:
    """Return the terms as Permuta counts them."""
    import permuta

    permuta.Av.clear_cache()
    patterns = [permuta.Perm([entry - 1 for entry in pattern]) for pattern in basis]
    return list(permuta.Av(patterns).enumeration(n))


def permuta_finite_simples(bases: list[Basis]) -> tuple[float, list[bool]]:
    """Return the time that Permuta takes to decide which classes have finitely many simples."""
    import permuta

    permuta.Av.clear_cache()
    classes = [permuta.Av([permuta.Perm.to_standard(p) for p in basis]) for basis in bases]
    start = time.perf_counter()
    verdicts = [c.has_finitely_many_simples() for c in classes]
    return time.perf_counter() - start, verdicts


def tilings(basis: Basis, n: int) -> tuple[float, list[int]]:
    """Return the time of Tilings's search for an insertion encoding, and the terms that it gives.

    This pack of strategies has none of those that look a class up online.
    """
    import logzero
    import permuta
    from permuta.misc import DIR_SOUTH
    from tilings.tilescope import TileScope, TileScopePack

    logzero.loglevel(logging.ERROR)
    patterns = [permuta.Perm([entry - 1 for entry in pattern]) for pattern in basis]
    start = time.perf_counter()
    found = TileScope(patterns, TileScopePack.regular_insertion_encoding(DIR_SOUTH)).auto_search()
    elapsed = time.perf_counter() - start
    return elapsed, [found.count_objects_of_size(length) for length in range(n + 1)]


def tilings_samples(basis: Basis, n: int, count: int) -> tuple[float, list[tuple[int, ...]]]:
    """Return the time that Tilings takes to sample by point placements, and its samples.

    The search is not timed. Of the ways to verify, only the basic one is kept: others go online.
    """
    import logzero
    import permuta
    from tilings.strategies import BasicVerificationStrategy
    from tilings.tilescope import TileScope, TileScopePack

    logzero.loglevel(logging.ERROR)
    patterns = [permuta.Perm([entry - 1 for entry in pattern]) for pattern in basis]
    pack = TileScopePack.point_placements()
    pack.ver_strats = (BasicVerificationStrategy(),)
    found = TileScope(patterns, pack).auto_search()
    start = time.perf_counter()
    samples = [found.random_sample_object_of_size(n) for _ in range(count)]
    return time.perf_counter() - start, [tuple(v + 1 for v in s.patt) for s in samples]


def tilings_search(basis: Basis, pack: str, fusion: bool, most: float) -> tuple[float, list[int]]:
    """Return the processor time of Tilings's search with a pack, and its terms to n = 10.

    A search that is stopped after about `most` seconds gives no terms. Of the ways to verify, only
    the basic one is kept.
    """
    import logzero
    import permuta
    from comb_spec_searcher.exception import ExceededMaxtimeError
    from tilings.strategies import BasicVerificationStrategy
    from tilings.tilescope import TileScope, TileScopePack

    logzero.loglevel(logging.ERROR)
    patterns = [permuta.Perm([entry - 1 for entry in pattern]) for pattern in basis]
    strategies = getattr(TileScopePack, pack)()
    if fusion:
        strategies = strategies.make_fusion(tracked=True)
    strategies.ver_strats = (BasicVerificationStrategy(),)
    start = time.process_time()
    try:
        found = TileScope(patterns, strategies).auto_search(max_expansion_time=most)
    except ExceededMaxtimeError:
        return time.process_time() - start, []
    return time.process_time() - start, [found.count_objects_of_size(n) for n in range(11)]


KUSZMAUL_LONGEST = 16
"""The greatest length that Kuszmaul's counter takes in its default build."""


def kuszmaul(basis: Basis, n: int) -> tuple[float, list[int]]:
    """Return the time that Kuszmaul's counter reports for itself, on one thread, and its terms."""
    with TemporaryDirectory() as folder:
        patterns, answers = Path(folder, "patterns"), Path(folder, "answers")
        patterns.write_text(" ".join(map(str, basis)) + "\n")
        command = [os.environ["KUSZMAUL"], "av", patterns, answers, str(n), "1"]
        report = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        terms = [1, *map(int, answers.read_text().splitlines()[1].split())]
    return float(report.split("(s):")[1].split()[0]), terms
