"""Samplers of just those members of a class that are of some kinds."""

from collections.abc import Iterator
from itertools import count
from typing import Any, NoReturn

from wilfian.engine.census import kinds_test
from wilfian.engine.ranking import Sampler, Seed
from wilfian.permutations import AnyBasis, Perm, read_basis
from wilfian.permutations.perm import PermLike
from wilfian.refinement import Kind, Refinement
from wilfian.refinement.functions import with_users_errors
from wilfian.support.errors import InputError
from wilfian.support.limits import Budget

STEPS_PER_ENTRY = 1000
"""About what it costs, for each entry, to draw a member and test its kinds."""


def narrowed(basis: AnyBasis, refinement: Refinement) -> tuple[AnyBasis, list[Kind]]:
    """Return the basis with the patterns that the kinds avoid, and the kinds that are left.

    >>> from wilfian import Basis
    >>> narrowed(Basis(132), Refinement.of(among="exactly(0, 321), even"))
    (Basis('Av(132, 321)'), [<Kind even>])
    """
    avoided = [pattern for kind in refinement.kinds for pattern in kind.patterns or ()]
    others = [kind for kind in refinement.kinds if kind.patterns is None]
    return read_basis([*basis, *avoided]) if avoided else basis, others


class SamplerAmong(Sampler):
    """Ranks and samples as a `source` does, all of whose members of length n > 0 are of the kinds.

    The source may have a larger basis, with the patterns that the kinds avoid.
    """

    def __init__(self, basis: AnyBasis, refinement: Refinement, source: Sampler) -> None:
        self.basis, self.n, self.among = basis, source.n, refinement.among
        self.method, self.symmetry = source.method, source.symmetry
        self.count = source.count if source.n else refinement.first_term()
        self._refinement, self._source, self._ranking = refinement, source, source._ranking

    @with_users_errors
    def rank(self, member: PermLike) -> int:
        perm = Perm(member)
        with Budget().meter() as meter:
            if len(perm) == self.n and not kinds_test(self._refinement.kinds, meter)(perm):
                raise InputError(f"the permutation is not among {self.among}.")
        return super().rank(perm)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.basis, self._refinement, self._source)


class RejectionSampler(SamplerAmong):
    """Draws from a `source` until a member is of the kinds. Some member must be.

    Each member of the kinds is as likely as any other, but they are neither counted nor ranked:
    `count` is None.
    """

    def __init__(self, basis: AnyBasis, refinement: Refinement, source: Sampler) -> None:
        super().__init__(basis, refinement, source)
        self.count = None  # type: ignore[assignment]

    def hits(self, seed: Seed, budget: Budget, draws: int | None = None) -> Iterator[Perm]:
        """Yield the members of the kinds among so many draws from the source, or without end."""
        turns = count() if draws is None else range(draws)
        members = zip(turns, self._source.stream(seed), strict=False)

        def kept() -> Iterator[Perm]:
            with budget.meter() as meter:
                is_wanted = kinds_test(self._refinement.kinds, meter)
                for _, member in members:
                    budget.check()
                    if is_wanted(member):
                        yield member

        return kept()

    def _stream(self, seed: Seed, budget: Budget) -> Iterator[Perm]:
        return self.hits(seed, budget)

    def check_members(self) -> None:
        """Do nothing, since a member was seen before this sampler was chosen."""

    def unrank(self, rank: int) -> NoReturn:
        raise self._unranked()

    def rank(self, member: PermLike) -> NoReturn:
        raise self._unranked()

    def _unranked(self) -> InputError:
        return InputError(
            f"the members among {self.among} are drawn by rejection, so they have no ranks. The "
            'method "exhaustive" lists and ranks them, if they are few enough.'
        )
