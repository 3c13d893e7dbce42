"""Check a substitution grammar: part 0 derives each member once, and nothing else.

The *type* of a permutation says which intervals of basis patterns it contains, which parts derive
it, and which simple is the root of its decomposition if that is 12 or 21. The type of an inflation
follows from its simple and the types of its blocks, so all the members' types can be listed.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate

from wilfian.checking.definitions import (
    LARGEST,
    FalseClaim,
    Perm,
    Tick,
    name,
    occurrences,
    pattern_of,
    require,
)
from wilfian.checking.queries import ONE
from wilfian.checking.series import Equations, Series
from wilfian.checking.simples import check_simples, is_interval
from wilfian.checking.solutions import Solution
from wilfian.permutations.fields import Fields

Production = tuple[Perm, tuple[int, ...]]
Type = tuple[frozenset[Perm], frozenset[int], Perm]
Way = tuple[Perm, dict[int, Perm]]
"""A pattern occurs in an inflation if the blocks at these places contain these pieces of it."""

_ONE, _SUMS = (1,), ((1, 2), (2, 1))
_LONGEST_SIMPLE = 100


class GrammarCheck:
    """`parts` has the productions of each part: a simple, and a part for each of its blocks."""

    KEYS = ("finite", "simples", "parts")

    def __init__(self, fields: Fields, basis: list[Perm], tick: Tick) -> None:
        self.basis, self.tick = basis, tick
        self.is_finite = fields["finite"].boolean()
        self.simples = [tuple(s.perm(_LONGEST_SIMPLE)) for s in fields["simples"].items()]
        parts = fields["parts"].items()
        self.numbers = [part["part"].integer(0, LARGEST) for part in parts]
        self.parts = [list(map(_read_production, part["productions"].items())) for part in parts]

    def prove(self) -> str:
        """Return what was proved, or raise `FalseClaim`."""
        require(self.is_finite, "a grammar needs finitely many simples")
        require(self.numbers == list(range(len(self.parts))), "a part is missing, or out of order")
        require(len(set(self.simples)) == len(self.simples), "a simple is listed twice")
        check_simples(set(self.simples), self.basis, self.tick)
        self._check_productions()
        if _ONE in self.basis:
            require(not self.parts, "the class Av(1) has no part")
        else:
            self._check_types()
        return "the simples are right and complete, and the grammar derives each member once"

    def series(self) -> Series:
        """Return the series of part 0, with the empty permutation."""
        return Equations(self.parts, self.tick)

    def solved(self, fields: Fields) -> Solution:
        """Return a solution, once each F_i is shown to be the sum of its productions."""
        if form := fields.get("form"):
            raise form.must("be null, unless the method is specification")
        solution = Solution(fields, self.tick)
        for i, part in enumerate(self.parts):
            products = []
            for blocks, count in Counter(tuple(sorted(blocks)) for _, blocks in part).items():
                factors = [solution[f"F{j}"] for j in blocks] or [solution.monomial(1, ONE, "x")]
                products.append([solution.monomial(count), *factors])
            solution.require_equal(f"F{i}", solution.total(products))
        solution.check_names()
        solution.check_series()
        return solution

    def _check_productions(self) -> None:
        """Require each derivation to follow the substitution decomposition, which is unique."""
        roots = {_ONE, *_SUMS, *self.simples}
        for simple, blocks in (production for part in self.parts for production in part):
            require(simple in roots, f"a production inflates {name(simple)}, which is not listed")
            require(len(blocks) == len(simple) * (simple != _ONE), "a production lacks a block")
            require(all(i < len(self.parts) for i in blocks), "a production uses a missing part")
            if simple in _SUMS and any(root == simple for root, _ in self.parts[blocks[0]]):
                raise FalseClaim(f"the first block of {name(simple)} may be a sum of its kind")

    def _check_types(self) -> None:
        pieces = {
            pattern_of(pattern[i:j])
            for pattern in self.basis
            for j in range(len(pattern) + 1)
            for i in range(j - 1)
            if is_interval(pattern[i:j])
        }
        longest = max(map(len, self.simples), default=2)
        cuts = [(p, cut) for p in sorted(pieces) for cut in self._cuts(p, longest)]
        ways = {simple: self._ways(simple, cuts) for simple in (*_SUMS, *self.simples)}
        leaves = [i for i, part in enumerate(self.parts) for root, _ in part if root == _ONE]
        types: dict[Type, Perm] = {self._type(_ONE, _ONE, frozenset(), leaves): _ONE}

        def finds_more(simples: Iterable[Perm]) -> bool:
            known = len(types)
            for simple in simples:
                for new, example in self._inflations(simple, ways[simple], dict(types)):
                    types.setdefault(new, example)
            return len(types) > known

        # The sums alone find most types, and cheaply, so the other simples wait for them.
        while finds_more(_SUMS) or finds_more(self.simples):
            pass

    def _cuts(self, entries: Perm, most: int) -> Iterator[tuple[Perm, ...]]:
        """Yield the ways to cut `entries` into at most `most` intervals."""
        self.tick()
        if is_interval(entries):
            yield (entries,)
        for end in range(1, len(entries) if most > 1 else 0):
            if is_interval(entries[:end]):
                yield from ((entries[:end], *rest) for rest in self._cuts(entries[end:], most - 1))

    def _ways(self, simple: Perm, cuts: list[tuple[Perm, tuple[Perm, ...]]]) -> list[Way]:
        """Return the ways in which the patterns of `cuts` can occur in an inflation of `simple`.

        An occurrence meets each block in an interval of its pattern.
        """
        ways: list[Way] = []
        for pattern, cut in cuts:
            needs = [(i, pattern_of(piece)) for i, piece in enumerate(cut) if len(piece) > 1]
            found = occurrences(simple, pattern_of([piece[0] for piece in cut]), self.tick)
            distinct = {tuple((places[i], piece) for i, piece in needs) for places in found}
            ways += [(pattern, dict(way)) for way in sorted(distinct)]
        return ways

    def _inflations(
        self, simple: Perm, ways: list[Way], types: dict[Type, Perm]
    ) -> Iterator[tuple[Type, Perm]]:
        """Yield the types of the members that inflate a simple, each with an example.

        The blocks are chosen from the left. All that matters about the blocks so far is which
        patterns they have completed, and which other ways and which productions are still possible.
        """
        rules = [(i, b) for i, part in enumerate(self.parts) for s, b in part if s == simple]
        basis, found = set(self.basis), frozenset(pattern for pattern, needs in ways if not needs)
        open_ways = frozenset(i for i, (pattern, _) in enumerate(ways) if pattern not in found)
        states: dict[tuple[frozenset[Perm], frozenset[int], frozenset[int]], tuple[Perm, ...]]
        states = {(found, open_ways, frozenset(range(len(rules)))): ()}
        for place in range(len(simple)):
            asking = [i for i in open_ways if place in ways[i][1]]
            ending = {i for i in asking if place == max(ways[i][1])}
            askers: dict[Perm, list[int]] = {}
            for i in asking:
                askers.setdefault(ways[i][1][place], []).append(i)
            answers = {
                (
                    frozenset(askers.keys() - contained),
                    frozenset(i for i, (_, blocks) in enumerate(rules) if blocks[place] in parts),
                ): example
                for (contained, parts, root), example in reversed(types.items())
                if place or root != simple
            }
            effects = {
                (frozenset(i for piece in lacking for i in askers[piece]), allowed): example
                for (lacking, allowed), example in answers.items()
            }
            before, states, first_alike = states, {}, self._first_alike(ways, open_ways, place)
            for (done, possible, alive), blocks in before.items():
                for (failing, allowed), example in effects.items():
                    self.tick()
                    left = possible - failing
                    if completed := {ways[i][0] for i in left & ending}:
                        left = frozenset(i for i in left if ways[i][0] not in completed)
                    if alive & allowed or basis.isdisjoint(done | completed):
                        left = frozenset(map(first_alike.__getitem__, left))
                        states.setdefault(
                            (done | completed, left, alive & allowed), (*blocks, example)
                        )
        for (done, _, alive), blocks in states.items():
            example = _inflate(simple, blocks)
            yield self._type(example, simple, done, [rules[i][0] for i in alive]), example

    def _first_alike(self, ways: list[Way], numbers: frozenset[int], place: int) -> dict[int, int]:
        """Map each way to the first that needs the same of the blocks after `place`.

        The two must be ways of the same pattern, or of any two basis patterns.
        """
        first: dict[object, int] = {}
        alike, basis = {}, set(self.basis)
        for i in sorted(numbers):
            self.tick()
            pattern, needs = ways[i]
            later = tuple(need for need in needs.items() if need[0] > place)
            alike[i] = first.setdefault((pattern in basis or pattern, later), i)
        return alike

    def _type(self, perm: Perm, root: Perm, contained: frozenset[Perm], parts: list[int]) -> Type:
        """Return a permutation's type. Fail unless it is a member that part 0 derives, once."""
        if not contained.isdisjoint(self.basis):
            raise FalseClaim(f"part {parts[0]} derives {name(perm)}, which is no member", perm)
        if 0 not in parts:
            raise FalseClaim(f"part 0 does not derive the member {name(perm)}", perm)
        if len(set(parts)) < len(parts):
            raise FalseClaim(f"a part derives {name(perm)} twice", perm)
        return contained, frozenset(parts), root if root in _SUMS else _ONE


def _read_production(fields: Fields) -> Production:
    return tuple(fields["simple"].perm(_LONGEST_SIMPLE)), fields["parts"].integers(0, LARGEST)


def _inflate(simple: Perm, blocks: tuple[Perm, ...]) -> Perm:
    by_value = [block for _, block in sorted(zip(simple, blocks, strict=True))]
    below = [0, *accumulate(map(len, by_value))]
    return tuple(below[v - 1] + e for v, block in zip(simple, blocks, strict=True) for e in block)
