"""The terms of specifications, against other methods, brute force and the meaning of the rules."""

import random
from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import combinations, product
from math import factorial

import oracles
import pytest

from wilfian import Av, LimitReached, Limits, NotApplicable
from wilfian._native import Meter, Pool, Stopped
from wilfian.engine.race import Race
from wilfian.questions.contenders import Contenders
from wilfian.questions.methods import SEARCHES
from wilfian.specifications import Child, Factoring, Fusion, Gluing, Node, Placement, Rule
from wilfian.specifications.counting import SpecificationCounter
from wilfian.specifications.rules import Line, Side
from wilfian.support.limits import Budget

QUICK = ["2413,3142", "1243,2143", "1234,1243", "1342,2341", "2143,2413", "1342,1423", "1234,1342"]


@cache
def specification(text):
    return Av(text).specification()


def classes(patterns):
    """Return a basis for each symmetry class with this many patterns of length 4."""
    bases = combinations(oracles.all_perms(4), patterns)
    least = {min(tuple(sorted(image)) for image in oracles.images(basis)) for basis in bases}
    return sorted(map(oracles.name, least))


def take(source, n):
    return [source.next() for _ in range(n)]


def schroeder_numbers(n):
    """Return the terms of the separable permutations, by their classical recurrence."""
    s = [1, 2]
    for k in range(2, n):
        s.append((3 * (2 * k - 1) * s[-1] - (k - 2) * s[-2]) // (k + 1))
    return [1, *s]


@pytest.mark.parametrize("text", QUICK)
def test_the_terms_are_those_of_the_transfer_count(text):
    assert specification(text).terms(20) == Av(text).terms(20, "transfer")


def test_the_quick_classes_have_every_kind_of_rule():
    found = list(map(specification, QUICK))
    kinds = {node.rule.kind for one in found for node in one.nodes}
    assert kinds == {"empty", "place", "factor", "fuse", "glue", "amalgam", "composites"}
    assert {0, 1, 2} <= {one.variables for one in found}


@pytest.mark.parametrize(
    ("text", "n"), [("2413,3142", 300), ("1243,2143", 150), ("1234,1243", 150), ("1342,1423", 40)]
)
def test_long_counts_give_the_schroeder_numbers(text, n):
    assert specification(text).terms(n) == schroeder_numbers(n)


@pytest.mark.parametrize("text", ["1342,2341", "1342,1423"])
def test_the_last_length_does_not_change_the_terms(text):
    terms = specification(text).terms(12)
    assert [specification(text).count(n) for n in range(13)] == terms


@pytest.mark.parametrize("text", ["1", "12", "12,21", "123,321", "123,3412,4321", "132"])
def test_small_and_finite_classes(text):
    assert specification(text).terms(9) == oracles.terms(oracles.basis(text), 9)


def test_a_finite_class_goes_on_with_zeros():
    source = specification("123,321").counter(80, Budget().new_meter())
    assert take(source, 80) == [1, 2, 4, 4] + [0] * 76
    assert take(specification("1").counter(3, Budget().new_meter()), 3) == [0, 0, 0]


def test_all_permutations_are_counted_by_the_factorials():
    assert Av([]).specification().terms(30) == list(map(factorial, range(31)))


def solved_and_checked(bases, work, n):
    solved = 0
    for basis in bases:
        try:
            found = Av(basis).specification(limits=Limits(work=work))
        except LimitReached:
            continue
        assert found.terms(n) == oracles.terms(basis, n), basis
        solved += 1
    return solved


def test_random_bases_agree_with_brute_force():
    bases = oracles.random_bases(12, {1: 1, 2: 3, 3: 8, 4: 12, 5: 8, 6: 6, 7: 4, 8: 4})
    assert solved_and_checked(bases, 10**7, 8) >= len(bases) // 2


@pytest.mark.exhaustive
def test_many_random_bases_agree_with_brute_force():
    bases = oracles.random_bases(13, dict.fromkeys(range(1, 9), 30))
    bases += oracles.crowded_bases(14, 40, 8)
    assert solved_and_checked(bases, 5 * 10**7, 9) >= len(bases) // 3


@pytest.mark.exhaustive
@pytest.mark.parametrize(("patterns", "number"), [(2, 56), (3, 317), (4, 1524)])
def test_every_class_with_few_patterns_of_length_4_agrees_with_the_transfer_count(patterns, number):
    texts = classes(patterns)
    assert len(texts) == number
    for text in texts:
        assert specification(text).terms(20) == Av(text).terms(20, "transfer"), text


def terms_by_another_method(text, n):
    """Return the terms by the first method that gets there with little work, or None."""
    basis = Av(text).basis
    for method in "insertion", "tree", "simples", "scheme":
        with suppress(LimitReached, NotApplicable):
            found = SEARCHES[method](basis, Budget(), symmetries=True, work=10**8)
            return list(found.stream(n, Budget(), work=2 * 10**9))
    with suppress(LimitReached):
        contenders = Contenders(basis, n, True, Budget(), work=10**9)
        return list(Race(contenders.transfers(), n, contenders.budget))
    return None


@pytest.mark.exhaustive
def test_two_patterns_of_length_4_agree_with_another_method_to_length_60():
    compared = 0
    for text in classes(2):
        if terms := terms_by_another_method(text, 60):
            assert specification(text).terms(60) == terms, text
            compared += 1
    assert compared >= 40


# Random rules, which need not be those of any tilings, meet more cases than the search does: marks
# that cells share, marked cells that a gluing shares, and inner sides that are all shared.
CELLS = [1, 0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4]


def random_rule(rng, size):
    """Return a rule whose members have an entry in each of `size` cells."""

    def child(origins):
        tiling = rng.choice([i for i, cells in enumerate(CELLS) if cells == len(origins)])
        return Child(tiling, tuple(rng.sample(origins, len(origins))), False, (), ())

    cells = rng.sample(range(size), size)
    kind = rng.choice(["place", "place", "factor", "fuse", "fuse", "glue", "glue", "glue"])
    if size == 0:
        return Rule(())
    if kind == "factor" and size > 1:
        cut, coefficients = rng.randrange(1, size), rng.choices([1, 1, 2, -1], k=rng.randint(1, 3))
        sides = [cells[:cut], cells[cut:]] * len(coefficients)
        return Factoring(tuple(map(child, sides)), tuple(coefficients))
    if kind == "fuse" and size > 1:
        return Fusion((child([cells[0], *cells[2:]]),), (cells[0], cells[1]), (False, False))
    if kind == "glue" and size > 2:
        inner = cells[: rng.randrange(2, size)]
        shared = inner[: rng.randint(1, len(inner))]
        sides = child([shared[0], *cells[len(inner) :]]), child(inner)
        return Gluing(sides, Line.COLUMN, tuple(shared))
    homes = [cells[0], *rng.choices(cells, k=rng.randint(1, 3))]
    children = [cells[1:]] + [
        cells + rng.choices(cells, k=rng.randint(0, 4 - size)) for _ in homes[1:]
    ]
    return Placement(tuple(map(child, children)), Side.BOTTOM, tuple(cells), tuple(homes), ())


def marked_nodes(rules):
    states, nodes = [(0, (0,))], []
    for tiling, marks in states:
        rule = rules[tiling]
        marked = zip(rule.children, rule.marked_children(marks), strict=True)
        children = [(child.tiling, own) for child, (own, _) in marked]
        states += [state for state in dict.fromkeys(children) if state not in states]
        nodes.append(Node(tiling, marks, rule, tuple(map(states.index, children))))
    return nodes


def terms_by_meaning(rules, last):
    """Count with no marks: a member is the sorted list of the cells of its entries."""

    def lying(child, n):
        for cells, count in members(child.tiling, n).items():
            yield [child.origins[cell] for cell in cells], count

    def made(rule, n):
        if isinstance(rule, Placement):
            for child, home in zip(rule.children, rule.homes, strict=True):
                yield from (([home, *cells], count) for cells, count in lying(child, n - 1))
        elif isinstance(rule, Factoring):
            for (i, c), k in product(enumerate(rule.coefficients), range(1, n)):
                left, right = rule.children[2 * i : 2 * i + 2]
                for (p, a), (q, b) in product(lying(left, k), lying(right, n - k)):
                    yield p + q, c * a * b
        elif isinstance(rule, Fusion):
            for cells, count in lying(rule.children[0], n):
                for _ in range(cells.count(rule.cells[0]) - 1):
                    cells[cells.index(rule.cells[0])] = rule.cells[1]
                    yield cells, count
        elif isinstance(rule, Gluing):
            for q, b in (pair for k in range(n) for pair in lying(rule.children[1], k)):
                t = sum(cell in rule.shared for cell in q)
                for p, a in lying(rule.children[0], n - len(q) + t):
                    if p.count(rule.shared[0]) == t:
                        yield q + [cell for cell in p if cell != rule.shared[0]], a * b

    @cache
    def members(tiling, n):
        if n == 0:
            return {} if CELLS[tiling] else {(): 1}
        total = Counter()
        for cells, count in made(rules[tiling], n):
            total[tuple(sorted(cells))] += count
        return total

    return [sum(members(0, n).values()) for n in range(1, last + 1)]


def test_random_rules_count_what_they_mean():
    rng, met = random.Random(15), set()
    for _ in range(150):
        rules = [random_rule(rng, size) for size in CELLS]
        nodes = marked_nodes(rules)
        assert take(SpecificationCounter(nodes, 9, Budget().new_meter()), 9) == terms_by_meaning(
            rules, 9
        )
        for node in nodes:
            marks, rule = node.marks, node.rule
            met.add(f"{node.variables} variables")
            if isinstance(rule, Fusion) and marks[rule.cells[0]] == marks[rule.cells[1]] > 0:
                met.add("a fusion within one mark")
            if isinstance(rule, Gluing) and any(marks[cell] for cell in rule.shared):
                met.add("a marked cell is shared")
            if isinstance(rule, Gluing) and len(rule.shared) == len(rule.children[1].origins):
                met.add("all inner cells are shared")
    assert met >= {
        "3 variables",
        "a fusion within one mark",
        "a marked cell is shared",
        "all inner cells are shared",
    }


@pytest.mark.parametrize("text", ["2413,3142", "1234,1243", "1342,1423"])
def test_a_count_stops_at_its_limit_of_work(text):
    run = specification(text).run(100_000, Budget(), work=20_000_000)
    with pytest.raises(LimitReached) as stop:
        while True:
            run.advance()
    assert stop.value.limit == "work-limit"
    assert run.length >= 10
    assert run.meter.work < 22_000_000


@pytest.mark.parametrize("text", ["2413,3142", "2143,2413", "1342,1423"])
def test_a_count_stops_at_its_limit_of_memory(text):
    meter = Meter(10**10, Pool(1_000_000), 1, lambda: None)
    with pytest.raises(Stopped, match="memory-limit"):
        take(specification(text).counter(100_000, meter), 100_000)


def test_a_count_stops_on_an_interrupt():
    def interrupt():
        raise KeyboardInterrupt

    meter = Meter(10**10, Pool(10**9), 1, interrupt)
    with pytest.raises(KeyboardInterrupt):
        take(specification("1342,1423").counter(1_000, meter), 1_000)


def test_early_terms_cost_the_same_for_any_last_length():
    meters = Budget().new_meter(), Budget().new_meter()
    for n, meter in zip((100, 100_000), meters, strict=True):
        take(specification("1342,1423").counter(n, meter), 10)
    assert (meters[0].work, meters[0].memory) == (meters[1].work, meters[1].memory)
