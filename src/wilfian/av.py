"""A permutation class, and the way in to everything that can be asked of it."""

from collections.abc import Iterator
from typing import Any

from wilfian.engine.ranking import Sampler, Seed, check_member
from wilfian.insertion import InsertionAutomaton
from wilfian.insertion.search import search_automaton
from wilfian.permutations import AnyBasis, Basis, Perm, Symmetry, read_basis
from wilfian.permutations.foreign import permuta
from wilfian.permutations.merges import merged_basis
from wilfian.permutations.names import class_name
from wilfian.questions.counting import count, single_term
from wilfian.questions.growth import Growth, growth
from wilfian.questions.guessing import DEFAULT_UNKNOWNS, Guess, guess
from wilfian.questions.heatmaps import DEFAULT_COUNT, Heatmap, check_heatmap, heatmap
from wilfian.questions.members import all_members
from wilfian.questions.members_among import members_among
from wilfian.questions.sampling_among import sampler_among
from wilfian.questions.solving import Solution, solve
from wilfian.refinement import Names, Refinement
from wilfian.refinement.functions import with_users_errors
from wilfian.schemes import Kind, Scheme
from wilfian.schemes.search import DEFAULT_DEPTH, DEFAULT_NORM, search_scheme
from wilfian.sieves import Sieve
from wilfian.sieves.search import search_sieve
from wilfian.specifications.specification import DEFAULT_CELLS, Specification
from wilfian.substitution import Grammar
from wilfian.substitution.search import search_grammar
from wilfian.support.display import Displayed
from wilfian.support.errors import InputError, Interrupted
from wilfian.support.files import PathLike
from wilfian.support.limits import Budget, Limits, check_length
from wilfian.trees import GeneratingTree
from wilfian.trees.search import search_tree

_MOST_IN_REPR = 100


class Av(Displayed):
    """The class of the permutations that avoid every pattern of a basis.

    >>> c = Av("1342, 1432")
    >>> c.terms(6)
    [1, 1, 2, 6, 22, 90, 394]
    >>> Perm("2413") in c
    True

    Mesh patterns, such as 2-41-3, may be among them. The members then need not form a class, and
    the only formula is a specification.

    With `symmetries=False` a method works on the basis as given. A method that meets one of its
    `limits` raises `LimitReached`, which holds the terms that were finished.
    """

    def __init__(self, *patterns: Any) -> None:
        self.basis = read_basis(*patterns)
        self._latest: tuple[object, Sampler] | None = None

    def __reduce__(self) -> tuple[type["Av"], tuple[AnyBasis]]:
        return type(self), (self.basis,)

    def __contains__(self, perm: Any) -> bool:
        return self.basis.admits(Perm(perm))

    def __iter__(self) -> Iterator[Perm]:
        """Yield the members by length, from the empty permutation."""
        return all_members(self.basis)

    def __or__(self, other: "Av") -> "Av":
        """Return the union of two classes.

        >>> Av(12) | Av(21)
        Av(132, 213, 231, 312)
        """
        if not isinstance(other, Av):
            return NotImplemented
        return Av(merged_basis("union", self.basis, other.basis))

    def __and__(self, other: "Av") -> "Av":
        """Return the intersection, which avoids the patterns of both."""
        if not isinstance(other, Av):
            return NotImplemented
        return Av({*self.basis, *other.basis})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Av) and self.basis == other.basis

    def __hash__(self) -> int:
        return hash(self.basis)

    def __str__(self) -> str:
        return str(self.basis)

    def __repr__(self) -> str:
        if len(self.basis) > _MOST_IN_REPR:
            return super().__repr__()
        is_python = isinstance(self.basis, Basis) and self.basis.longest < 10
        return str(self.basis) if is_python else f'Av("{str(self.basis)[3:-1]}")'

    def members(
        self, n: int, *, symmetries: bool = True, limits: Limits | None = None, among: Names = None
    ) -> Iterator[Perm]:
        """Yield the members of length n, one at a time, in no promised order.

        A time limit runs from this call, so it covers what the caller does between two members.

        >>> sorted(Av(321).members(3, among="cyclic"))
        [Perm('231'), Perm('312')]
        """
        return members_among(self.basis, n, among, limits, symmetries=symmetries)

    def image(self, symmetry: Symmetry | str) -> "Av":
        """Return the class under one of the eight symmetries."""
        return Av(self.basis.image(symmetry))

    def to_permuta(self) -> Any:
        """Return Permuta's `Av` of the same basis."""
        if not self.basis:
            raise InputError("Permuta has no Av with an empty basis. Use its Perm.of_length(n).")
        return permuta().Av(self.basis.to_permuta())

    @with_users_errors
    def terms(
        self,
        n: int,
        method: str = "auto",
        *,
        symmetries: bool = True,
        limits: Limits | None = None,
        checkpoint: PathLike | None = None,
        scheduler: str | None = None,
        among: Names = None,
    ) -> list[int]:
        """Return the numbers of members of the lengths 0 to n.

        With a `checkpoint` file, a transfer count keeps its work there and goes on from it. With
        the address of a Dask `scheduler`, that cluster's workers share it. `among` names a kind,
        such as "involutions", or a list of kinds that a member must all be of.
        """
        return count(
            self.basis,
            n,
            method,
            symmetries=symmetries,
            limits=limits,
            checkpoint=checkpoint,
            scheduler=scheduler,
            among=among,
        ).complete()

    @with_users_errors
    def distribution(
        self,
        n: int,
        by: Names,
        method: str = "auto",
        *,
        among: Names = None,
        max_value: int | None = None,
        symmetries: bool = True,
        limits: Limits | None = None,
    ) -> list[Any]:
        """Return, for each length 0 to n, the numbers of members with the values 0, 1, ...

        >>> Av(132).distribution(4, by="descents")
        [[1], [1], [1, 1], [1, 3, 1], [1, 6, 6, 1]]

        With several statistics, each length has a dict from the tuples of their values to the
        numbers of members. It leaves out the values that no member has.

        >>> Av(132).distribution(3, by=["descents", "peaks"])[3]
        {(0, 0): 1, (1, 0): 2, (1, 1): 1, (2, 0): 1}
        """
        if not (names := Refinement.of(by).by):
            raise InputError(f'there is no statistic {by!r}. Name one, like by="descents".')
        found = count(
            self.basis,
            n,
            method,
            symmetries=symmetries,
            limits=limits,
            by=names,
            among=among,
            max_value=max_value,
        )
        found.complete()
        return list(found.rows or ())

    @with_users_errors
    def count(
        self,
        n: int,
        method: str = "auto",
        *,
        symmetries: bool = True,
        limits: Limits | None = None,
        among: Names = None,
    ) -> int:
        """Return the number of members of length n.

        With a tree or an automaton, a large n takes only about log n products, and may be up to
        10^18.
        """
        return single_term(self.basis, n, method, symmetries, limits, among)[0]

    @with_users_errors
    def sampler(
        self,
        n: int,
        method: str = "auto",
        *,
        symmetries: bool = True,
        limits: Limits | None = None,
        among: Names = None,
    ) -> Sampler:
        """Return a `Sampler` of the members of length n, or of those `among` some kinds.

        The latest one is cached, unless a kind is a function, whose answers may have changed.
        """
        kinds = Refinement.of(among=among)
        request, latest = (check_length(n), method, symmetries, kinds), self._latest
        if latest is None or latest[0] != request or kinds.has_functions:
            self._latest = None
            found = sampler_among(
                self.basis, n, kinds.among, method, symmetries=symmetries, limits=limits
            )
            self._latest = latest = request, found
        return latest[1]

    @with_users_errors
    def sample(
        self,
        n: int,
        seed: Seed = None,
        *,
        method: str = "auto",
        symmetries: bool = True,
        limits: Limits | None = None,
        among: Names = None,
    ) -> Perm:
        """Return a uniformly random member of length n, or one of those `among` some kinds."""
        limits = Budget(limits).limits.running()
        sampler = self.sampler(n, method, symmetries=symmetries, limits=limits, among=among)
        # Rejection may take many draws, so it keeps to the limits too.
        return next(sampler.drawing(1, seed, limits)) if sampler.among else sampler.sample(seed)

    @with_users_errors
    def heatmap(
        self,
        n: int,
        count: int = DEFAULT_COUNT,
        seed: Seed = None,
        *,
        method: str = "auto",
        symmetries: bool = True,
        limits: Limits | None = None,
        among: Names = None,
    ) -> Heatmap:
        """Return where the entries of `count` random members of length n lie."""
        check_heatmap(check_length(n), count)
        limits = Budget(limits).limits.running()
        sampler = self.sampler(n, method, symmetries=symmetries, limits=limits, among=among)
        found = heatmap(sampler, count, seed, limits)
        if isinstance(found.stopped, Interrupted):
            raise found.stopped
        return found

    def unrank(self, n: int, rank: int) -> Perm:
        """Return the member of length n and rank `rank`, from 0, in the order of `sampler(n)`."""
        return self.sampler(n).unrank(rank)

    def rank(self, member: Any) -> int:
        """Return the rank of a member among those of its length, as `unrank` counts them."""
        perm = check_member(self.basis, member)
        return self.sampler(len(perm)).rank(perm)

    def scheme(
        self,
        kind: Kind | str = Kind.EXTENDED,
        max_depth: int = DEFAULT_DEPTH,
        *,
        max_norm: int = DEFAULT_NORM,
        symmetries: bool = True,
        limits: Limits | None = None,
    ) -> Scheme:
        """Return an enumeration scheme of the least depth, or raise `NoSchemeFound`."""
        return search_scheme(
            Basis(self.basis),
            Budget(limits),
            kind,
            max_depth,
            max_norm=max_norm,
            symmetries=symmetries,
        )

    def tree(self, *, symmetries: bool = True, limits: Limits | None = None) -> GeneratingTree:
        """Return the canonical generating tree, or raise `NotApplicable` if it is infinite."""
        return search_tree(Basis(self.basis), Budget(limits), symmetries=symmetries)

    def insertion(
        self, *, symmetries: bool = True, limits: Limits | None = None
    ) -> InsertionAutomaton:
        """Return the minimal automaton of the insertion encoding, or raise `NotApplicable`."""
        return search_automaton(Basis(self.basis), Budget(limits), symmetries=symmetries)

    def simples(self, *, symmetries: bool = True, limits: Limits | None = None) -> Grammar:
        """Return the simples with their grammar, or raise `InfinitelyManySimples`."""
        return search_grammar(Basis(self.basis), Budget(limits), symmetries=symmetries)

    @with_users_errors
    def specification(
        self,
        max_cells: int = DEFAULT_CELLS,
        max_variables: int | None = None,
        *,
        by: Names = None,
        among: Names = None,
        symmetries: bool = True,
        limits: Limits | None = None,
    ) -> Specification:
        """Return a specification with few catalytic variables, or raise `LimitReached`.

        It counts `by` some statistics and `among` some kinds, if those are given.

        >>> Av(2413, 3142).specification(by="descents").distribution(5)[5]
        [1, 20, 48, 20, 1]
        """
        from wilfian.specifications.search import search_specification

        return search_specification(
            self.basis,
            Budget(limits),
            refinement=Refinement.of(by, among),
            max_cells=max_cells,
            max_variables=max_variables,
            symmetries=symmetries,
        )

    @with_users_errors
    def sieve(
        self, among: Names, *, symmetries: bool = True, limits: Limits | None = None
    ) -> Sieve:
        """Return a signed sum of classes that counts `among` `exactly(...)` and `containing(...)`.

        >>> Av().sieve("exactly(1, 132)").terms(7)
        [0, 0, 0, 1, 5, 21, 84, 330]
        """
        refinement = Refinement.of(among=among)
        return search_sieve(
            self.basis, Budget(limits), refinement=refinement, symmetries=symmetries
        )

    def guess(
        self,
        n: int | None = None,
        *,
        max_unknowns: int = DEFAULT_UNKNOWNS,
        symmetries: bool = True,
        limits: Limits | None = None,
        by: Names = None,
        among: Names = None,
    ) -> Guess:
        """Conjecture a generating function and a recurrence from the terms to n, or as needed.

        As in `solve`, a limit does not raise. `by` and `among` are as for `distribution`.
        """
        found = guess(
            self.basis,
            n,
            max_unknowns=max_unknowns,
            symmetries=symmetries,
            limits=limits,
            by=by,
            among=among,
        )
        if isinstance(found.stopped, Interrupted):
            raise Interrupted(terms=found.terms)
        return found

    def growth(
        self,
        slots: int | None = None,
        n: int | None = None,
        *,
        symmetries: bool = True,
        limits: Limits | None = None,
    ) -> Growth:
        """Return the growth rate, exact or estimated, and lower bounds with 1 to `slots` slots.

        As in `solve`, a limit does not raise.
        """
        found = growth(Basis(self.basis), slots, n, symmetries=symmetries, limits=limits)
        if isinstance(found.stopped, Interrupted):
            raise found.stopped
        return found

    @with_users_errors
    def solve(
        self,
        n: int | None = None,
        *,
        by: Names = None,
        among: Names = None,
        max_value: int | None = None,
        symmetries: bool = True,
        limits: Limits | None = None,
    ) -> Solution:
        """Try every method. Without n, give the terms to n = 20, or those that 2e8 steps give.

        A limit does not raise here: the solution holds what was finished, and says what stopped it.
        `by`, `among` and `max_value` are as for `distribution`.

        >>> solution = Av(132).solve(4, by="descents")
        >>> solution.distribution[4], solution.polynomial_time
        ([1, 6, 6, 1], True)
        """
        solution = solve(
            self.basis,
            n,
            symmetries=symmetries,
            limits=limits,
            by=by,
            among=among,
            max_value=max_value,
        )
        if isinstance(solution.stopped, Interrupted):
            raise solution.stopped
        return solution

    @property
    def caption(self) -> str:
        return class_name(self.basis)
