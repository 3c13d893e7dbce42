"""Rank the members of one length, so that a random rank gives a uniformly random member.

A *ranking* puts the members of length n in some order. The *rank* of a member is the number of
members before it, and to *unrank* is to find the member that has a given rank.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from operator import index
from typing import Any, Protocol

from wilfian._native import Meter
from wilfian.permutations import AnyBasis, Perm, Symmetry
from wilfian.permutations.perm import PermLike
from wilfian.refinement.functions import with_users_errors, yielding_users_errors
from wilfian.support.digits import decimal
from wilfian.support.errors import InputError
from wilfian.support.limits import Budget, Limits, Progress

Seed = int | random.Random | None
MAX_SAMPLES = 10**9


class Ranking(Protocol):
    """An order of the `count` members of one length n > 0. Methods sample through this."""

    count: int

    def unrank(self, rank: int) -> Perm:
        """Return the member of rank `rank`, counting from 0."""

    def rank(self, member: Perm) -> int:
        """Return the rank of `member`: the number of members that come before it."""


class Sampler:
    """Ranks, unranks and samples the `count` members of length n of Av(basis).

    The tables are built once. The order of the members depends on the `method` and the `symmetry`,
    but they are always members of Av(basis), not of its symmetric image.

    >>> from wilfian import Av
    >>> sampler = Av(132).sampler(3)
    >>> sorted(sampler.unrank(i) for i in range(sampler.count))
    [Perm('123'), Perm('213'), Perm('231'), Perm('312'), Perm('321')]
    >>> sampler.unrank(sampler.rank("231"))
    Perm('231')
    """

    among: str | None = None
    """The kinds that all its members are of, with commas between, if it samples only those."""

    def __init__(
        self,
        basis: AnyBasis,
        n: int,
        method: str,
        symmetry: Symmetry,
        build: Callable[[int, Meter], Ranking] | None,
        budget: Budget | None = None,
    ) -> None:
        """`build` ranks the class's image under `symmetry`. It is None if length n is empty."""
        self.basis, self.n, self.method, self.symmetry = basis, n, method, symmetry
        self._build, self._ranking, budget = build, None, budget or Budget()
        if build and n:
            budget.report(Progress("building the tables"))
            with budget.meter(budget.limits.work) as meter:
                self._ranking = build(n, meter)
        self.count: int = self._ranking.count if self._ranking else int(n == 0)

    def unrank(self, rank: int) -> Perm:
        """Return the member of rank `rank`, which is from 0 to count - 1."""
        self.check_members()
        if isinstance(rank, bool) or not hasattr(rank, "__index__") or not 0 <= rank < self.count:
            raise InputError(f"a rank is a whole number from 0 to {decimal(self.count - 1)}.")
        return self.symmetry.undo(self._ranking.unrank(int(rank))) if self._ranking else Perm()

    def rank(self, member: PermLike) -> int:
        """Return the rank of a member, counting from 0."""
        perm = check_member(self.basis, member)
        if len(perm) != self.n:
            raise InputError(f"the permutation has the length {len(perm)}, not {self.n}.")
        return self._ranking.rank(self.symmetry(perm)) if self._ranking else 0

    @with_users_errors
    def sample(self, seed: Seed = None) -> Perm:
        """Return a uniformly random member. The seed is a whole number or a `random.Random`."""
        return next(self._stream(seed, Budget()))

    @with_users_errors
    def samples(self, count: int, seed: Seed = None) -> list[Perm]:
        """Return `count` independent, uniformly random members."""
        return list(self.drawing(count, seed))

    def draw(self, count: int, seed: Seed = None, limits: Limits | None = None) -> Iterator[Perm]:
        """Yield `count` independent members, reporting progress and keeping to the time limit."""
        return yielding_users_errors(self.drawing(count, seed, limits))

    def drawing(self, count: int, seed: Seed, limits: Limits | None = None) -> Iterator[Perm]:
        """Do as `draw` does, for a caller that is itself marked `@with_users_errors`."""
        budget = Budget(limits)
        stream = self._stream(seed, budget)

        def member(done: int) -> Perm:
            budget.report(Progress("sampling", done, count, f"{done:,} of {count:,}"))
            return next(stream)

        return map(member, range(check_count(count)))

    def stream(self, seed: Seed = None) -> Iterator[Perm]:
        """Yield independent members without end."""
        return yielding_users_errors(self._stream(seed, Budget()))

    def _stream(self, seed: Seed, budget: Budget) -> Iterator[Perm]:
        self.check_members()
        source = _source(seed)
        return iter(lambda: self.unrank(source.randrange(self.count)), None)

    def check_members(self) -> None:
        """Raise `InputError` if the class has no member of length n."""
        if not self.count:
            raise InputError(
                f"the class has no member of length {self.n}{among_words(self.among)}. Choose "
                "another length."
            )

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the arguments alone: unpickling builds the tables again."""
        return Sampler, (self.basis, self.n, self.method, self.symmetry, self._build)

    def __repr__(self) -> str:
        return f"<sampler of length {self.n} for {self.basis}{among_words(self.among)}>"


def among_words(among: str | None) -> str:
    """Return the words that name some kinds after a class: " among even", or nothing."""
    return f" among {among}" if among else ""


def _source(seed: Seed) -> random.Random:
    if seed is None or isinstance(seed, random.Random):
        return seed or random.Random()
    if not hasattr(seed, "__index__"):
        raise InputError(f"a seed is a whole number, not {seed!r}.")
    # Python drops the sign of an integer seed, so a negative one is passed as text.
    return random.Random(index(seed) if seed >= 0 else hex(seed))


def check_member(basis: AnyBasis, member: PermLike) -> Perm:
    """Return `member` as a `Perm`, or raise `InputError` if it contains a basis pattern."""
    perm = Perm(member)
    if pattern := next(filter(perm.contains, basis), None):
        raise InputError(f"the permutation is no member of the class: it contains {pattern}.")
    return perm


def check_count(count: int) -> int:
    """Return `count`, or raise `InputError` if it is not a valid number of samples."""
    if type(count) is not int or not 0 <= count <= MAX_SAMPLES:
        raise InputError(f"the number of samples is a whole number from 0 to {MAX_SAMPLES:,}.")
    return count


class WalkRanking:
    """Ranks the walks of n steps from vertex 0 to a final vertex, in lexicographic order.

    `graph[v]` lists the successors of the vertex v, with -1 for a missing edge. A walk is written
    as the index, in that list, of the successor that each step takes.
    """

    def __init__(
        self, graph: Sequence[Sequence[int]], finals: Sequence[bool], n: int, meter: Meter
    ) -> None:
        self._graph = graph
        # _counts[k][v] is the number of walks of k steps from v to a final vertex. Each row ends
        # with an extra 0, which is what the successor -1 reads.
        self._counts = [[*map(int, finals), 0]]
        edges = sum(map(len, graph))
        for _ in range(n):
            size = max(self._counts[-1]).__sizeof__()
            meter.spend((edges + 5 * len(graph)) * (8 + size // 30))
            meter.hold(len(graph) * (size + 16) + 100)
            self._counts.append(
                [*(sum(map(self._counts[-1].__getitem__, row)) for row in graph), 0]
            )
        self.count = self._counts.pop()[0]

    def unrank(self, rank: int) -> list[int]:
        """Return the walk of rank `rank`, counting from 0."""
        vertex, walk = 0, []
        for counts in reversed(self._counts):
            row, place = self._graph[vertex], 0
            while rank >= counts[row[place]]:
                rank -= counts[row[place]]
                place += 1
            vertex = row[place]
            walk.append(place)
        return walk

    def rank(self, walk: Sequence[int]) -> int:
        """Return the rank of a walk, counting from 0."""
        vertex = rank = 0
        for counts, place in zip(reversed(self._counts), walk, strict=True):
            rank += sum(counts[successor] for successor in self._graph[vertex][:place])
            vertex = self._graph[vertex][place]
        return rank
