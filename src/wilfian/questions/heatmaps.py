"""Where the entries of a class's random members lie."""

from collections import Counter
from dataclasses import dataclass, field

from wilfian.engine.ranking import Sampler, Seed, among_words, check_count
from wilfian.permutations import AnyBasis
from wilfian.permutations.names import class_name
from wilfian.support.display import Displayed
from wilfian.support.errors import InputError, Interrupted, LimitReached, Unfinished
from wilfian.support.limits import Limits

DEFAULT_COUNT = 2000
MOST_BANDS = 200


@dataclass(frozen=True, repr=False)
class Heatmap(Displayed):
    """The plots of random members, added up on a grid.

    The numbers 1 to n are cut into at most 200 *bands*, so up to n = 200 each number has its own.
    `cells[i][j]` counts the entries of the samples that have their value in band i and their
    position in band j. `stopped` is None unless there are fewer `samples` than were asked for.
    If they were drawn from just some kinds, `among` has their names.
    """

    basis: AnyBasis
    n: int
    samples: int
    cells: tuple[tuple[int, ...], ...]
    stopped: Unfinished | None = None
    among: str | None = field(default=None, repr=False)

    @property
    def density(self) -> list[list[float]]:
        """The cells, as multiples of what all permutations of length n have on average."""
        widths, share = Counter(_bands(self.n)), self.samples / self.n
        return [
            [cell / (share * widths[i] * widths[j]) for j, cell in enumerate(row)]
            for i, row in enumerate(self.cells)
        ]

    @property
    def caption(self) -> str:
        return f"heatmap of {class_name(self.basis)}: {heatmap_subject(self)}"


def heatmap(
    sampler: Sampler, count: int = DEFAULT_COUNT, seed: Seed = None, limits: Limits | None = None
) -> Heatmap:
    """Add up the plots of `count` random members, or of as many as are drawn before a stop.

    >>> from wilfian import Av
    >>> heatmap(Av(12).sampler(3), count=5).cells
    ((0, 0, 5), (0, 5, 0), (5, 0, 0))
    """
    check_heatmap(sampler.n, count)
    bands = _bands(sampler.n)
    band_of_value = [0, *bands].__getitem__
    tally: Counter[tuple[int, int]] = Counter()
    stopped: Unfinished | None = None
    try:
        for member in sampler.drawing(count, seed, limits):
            # This loop runs in C, so Ctrl-C never leaves a member half added.
            tally.update(zip(map(band_of_value, member), bands, strict=True))
    except KeyboardInterrupt:
        stopped = Interrupted()
    except LimitReached as stop:
        stopped = stop
    if stopped and not tally:
        raise stopped
    side = range(bands[-1] + 1)
    cells = tuple(tuple(tally[i, j] for j in side) for i in side)
    # The names alone: a heatmap that held a user's function might not pickle.
    among = sampler.among and str(sampler.among)
    return Heatmap(sampler.basis, sampler.n, tally.total() // sampler.n, cells, stopped, among)


def check_heatmap(n: int, count: int) -> None:
    """Refuse a heatmap that would be empty, so that no tables are built for it."""
    if not n or not check_count(count):
        raise InputError("a heatmap needs at least one sample, and a length of at least 1.")


def _bands(n: int) -> list[int]:
    return [i * min(n, MOST_BANDS) // n for i in range(n)]


def heatmap_subject(heatmap: Heatmap) -> str:
    """Say how many members of which length and kinds a heatmap shows."""
    members = "member" if heatmap.samples == 1 else "members"
    kinds = among_words(heatmap.among)
    return f"{heatmap.samples:,} uniformly random {members} of length {heatmap.n:,}{kinds}"
