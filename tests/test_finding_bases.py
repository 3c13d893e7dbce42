"""`find_basis`: of grid classes, of lists of members and of functions."""

import pickle
import random
from functools import cache
from itertools import combinations, count

import described_oracles as described
import oracles
import pytest

from wilfian import (
    Av,
    Basis,
    InputError,
    Interrupted,
    LimitReached,
    Limits,
    NotClosed,
    Perm,
    Symmetry,
    find_basis,
)
from wilfian.permutations import read_basis

GRIDS = described.published("grid")
MACHINES = {row["source"]: row for row in described.PUBLISHED if "machine" in row}


def check_published(row, found, counted_to):
    terms = list(map(int, row["terms"]))
    assert found.status == "conjectured"
    assert found.terms == terms[: found.checked_to + 1]
    assert "basis" not in row or found.basis == Basis(row["basis"])
    if counted_to:
        assert Av(found).terms(min(counted_to, len(terms) - 1)) == terms[: counted_to + 1]


@pytest.mark.parametrize("row", GRIDS, ids=lambda row: row["source"].split()[-1])
def test_published_grid_classes(row):
    check_published(row, find_basis(row["text"], max(map(len, row.get("basis", ["123456"])))), 0)


@pytest.mark.exhaustive
@pytest.mark.parametrize("row", GRIDS, ids=lambda row: row["source"].split()[-1])
def test_published_grid_classes_with_all_their_terms(row):
    check_published(row, find_basis(row["text"], 9), 20)


def reached(n, moves, spans):
    """Return what at most so many reversals of the spans make from the identity."""
    perms = {tuple(range(1, n + 1))}
    for _ in range(moves):
        perms |= {p[:i] + p[i:j][::-1] + p[j:] for p in perms for i, j in spans}
    return perms


@cache
def after_two_reversals(n):
    return reached(n, 2, list(combinations(range(n + 1), 2)))


@cache
def after_three_flips(n):
    return reached(n, 3, [(0, j) for j in range(n + 1)])


def sorts_with_a_2_2_stack(perm, stack=(), wanted=1):
    """An entry may be pushed to, or popped from, either of the top two places."""
    while wanted in stack[:2]:
        stack, wanted = tuple(entry for entry in stack if entry != wanted), wanted + 1
    if not perm:
        return not stack
    pushed = {(*stack[:depth], perm[0], *stack[depth:]) for depth in (0, 1)}
    return any(sorts_with_a_2_2_stack(perm[1:], after, wanted) for after in pushed)


@pytest.mark.parametrize(
    ("entry", "machine", "n", "counted_to"),
    [
        ("A228396", lambda p: p in after_two_reversals(len(p)), 8, 20),
        ("A228398", lambda p: p in after_three_flips(len(p)), 7, 20),
        ("A393395", sorts_with_a_2_2_stack, 7, 14),
    ],
)
def test_published_machines(entry, machine, n, counted_to):
    check_published(MACHINES[entry], find_basis(machine, n), counted_to)


def sorts_in_three_pop_stack_passes(perm):
    for _ in range(3):
        output, stack = [], []
        for entry in perm:
            if stack and entry > stack[0]:
                output, stack = output + stack, []
            stack.insert(0, entry)
        perm = output + stack
    return perm == sorted(perm)


def test_a_published_machine_whose_permutations_are_no_class():
    machine = sorts_in_three_pop_stack_passes
    terms = [sum(map(machine, oracles.all_perms(n))) for n in range(7)]
    assert terms == list(map(int, MACHINES["A293774"]["terms"][:7]))
    with pytest.raises(NotClosed) as caught:
        find_basis(machine, 8)
    member, missing = caught.value.member, caught.value.missing
    assert machine(member)
    assert oracles.contains(member, missing)
    assert not machine(missing)


@pytest.mark.parametrize("seed", range(16))
def test_random_descriptions_with_grids_as_text_function_and_list(seed):
    rng = random.Random(seed)
    description = described.random_grid(rng)
    if seed % 2:
        other = described.random_description(rng, seed % 4 // 2, grids=True)
        description = rng.choice(described.OPERATIONS), tuple(rng.sample([description, other], 2))
    levels = described.members(description, 6)
    expected = described.basis_of(levels), list(map(len, levels)), 6
    results = [
        find_basis(described.text(description), 6),
        find_basis(lambda p: p in levels[len(p)], 6),
        find_basis(lambda p: p in levels[len(p)], 6, assume_closed=True),
    ]
    if levels[6]:
        results.append(find_basis(members=set().union(*levels), complete=True))
    for found in results:
        assert (set(found.basis), found.terms, found.checked_to) == expected


@pytest.mark.parametrize("seed", range(10))
def test_a_grid_in_every_symmetry(seed):
    rows = described.random_grid(random.Random(seed))[1]
    basis = tuple(find_basis(described.text(("grid", rows)), 6).basis)
    images = set()
    for _ in range(4):
        # The inverse reflects the plot in its diagonal, and the reverse turns increase to decrease.
        inverse = tuple(zip(*rows[::-1], strict=True))[::-1]
        rows = tuple(tuple(-sign for sign in row[::-1]) for row in inverse)
        for matrix in (inverse, rows):
            images.add(frozenset(find_basis(described.text(("grid", matrix)), 6).basis))
    assert images == oracles.images(basis)


@pytest.mark.parametrize("seed", range(6))
def test_the_patterns_of_short_and_long_members_in_every_symmetry(seed):
    rng = random.Random(seed)
    perms = [Perm(rng.sample(range(1, k + 1), k)) for k in (3, 7, 9, 12 + seed % 3)]
    levels = [{oracles.standardise(q) for p in perms for q in combinations(p, k)} for k in range(6)]
    expected = described.basis_of(levels)
    for symmetry in Symmetry:
        found = find_basis(n=5, members=map(symmetry, perms))
        assert set(found.basis) == {symmetry(Perm(p)) for p in expected}
        assert found.terms == list(map(len, levels))


def test_an_exact_basis_is_whole_whatever_n_is():
    found = find_basis("juxtaposition(Av(21), Av(21))", 2)
    assert (found.basis, found.terms) == (Basis(321, 2143, 3142), [1, 1, 2])
    assert (found.status, found.checked_to) == ("proved", None)
    assert find_basis(Av(12) | Av(21), 4).terms == [1, 1, 2, 2, 2]


def test_a_conjectured_basis_stays_so_when_it_is_given_again():
    found = pickle.loads(pickle.dumps(find_basis("grid([[1, -1]])", 4)))
    assert find_basis(found, 9) == found


def test_a_small_class_is_followed_to_the_longest_patterns():
    found = find_basis(lambda p: p.avoids(21) and len(p) < 32, 32, assume_closed=True)
    assert found.basis == Basis(21, range(1, 33)) == read_basis(str(found.basis))
    assert found.is_closure_assumed


@pytest.mark.parametrize("stray", ["21", "2134", "654321", "365214"])
def test_a_member_that_growth_never_reaches_is_found(stray):
    def accepts(p):
        return p == Perm(stray) or (p.avoids(21) and stray != "21")

    with pytest.raises(NotClosed) as caught:
        find_basis(accepts, 6)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.member == Perm(stray)
    assert error.missing in error.member
    assert not accepts(error.missing)
    assert find_basis(accepts, len(stray) - 1).stopped is None


def test_a_complete_list_must_be_closed():
    with pytest.raises(NotClosed, match="132 is a member, but its pattern 21 is not"):
        find_basis(members=["12", "123", "132"], complete=True)


def test_n_past_the_longest_member_gets_a_note():
    notes, perms = [], [1, 12, 21, 123]
    found = find_basis(n=9, members=perms, complete=True, limits=Limits(note=notes.append))
    assert (found.checked_to, found.terms) == (3, [1, 1, 2, 1])
    found = find_basis(n=5, members=perms, limits=Limits(note=notes.append))
    assert (found.basis[-1], found.terms) == (Perm(1234), [1, 1, 2, 1, 0, 0])
    assert ["only to that length" in notes[0], "is finite" in notes[1]] == [True, True]


@pytest.mark.parametrize(
    "error",
    [ValueError("mine"), StopIteration(), MemoryError(), LimitReached("mine", "time-limit")],
    ids=repr,
)
@pytest.mark.parametrize("perm", ["123", "321"])
def test_an_exception_reaches_the_user_unchanged(error, perm):
    def accepts(p):
        if p == Perm(perm):
            raise error
        return p.avoids(21)

    with pytest.raises(type(error)) as caught:
        find_basis(accepts, 5)
    assert caught.value is error
    assert (error.__context__, error.__cause__) == (None, None)
    assert caught.traceback[-1].name == "accepts"


@pytest.mark.parametrize("perm", ["12345", "54321"])
def test_ctrl_c_keeps_the_finished_lengths(perm):
    def accepts(p):
        if p == Perm(perm):
            raise KeyboardInterrupt
        return p.avoids(321)

    found = find_basis(accepts, 9)
    assert isinstance(found.stopped, Interrupted)
    assert (found.basis, found.terms, found.checked_to) == (Basis(321), [1, 1, 2, 5, 14], 4)


@pytest.mark.parametrize(
    ("limits", "name"),
    [
        (Limits(work=10**6), "work-limit"),
        (Limits(memory=2**20), "memory-limit"),
        (Limits(time=0.1), "time-limit"),
    ],
)
def test_a_limit_keeps_the_finished_lengths(limits, name):
    found = find_basis("grid([[1, 1]])", 32, limits=limits)
    assert found.stopped.limit == name
    assert found.terms == [2**n - n for n in range(found.checked_to + 1)] == found.stopped.terms


def test_a_basis_too_large_to_be_read_again_is_cut_at_a_whole_length():
    found = find_basis(lambda p: len(p) < 8, 9, assume_closed=True)
    assert (found.stopped.limit, found.checked_to, found.basis) == ("max-patterns", 7, Basis())


def test_progress_is_reported():
    seen = []
    find_basis(lambda p: True, 3, limits=Limits(progress=seen.append))
    assert {(p.task, p.total) for p in seen if p.detail == "length 3"} == {
        ("finding the basis", 2),
        ("testing closure", 6),
    }


def test_a_function_that_changes_its_mind_is_refused():
    calls = count()
    with pytest.raises(InputError, match="rejected 1, and then accepted it"):
        find_basis(lambda p: next(calls), 3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"description": "grid([[1, 1], [1]])"}, "row 1 has 2 and row 2 has 1"),
        ({"description": "grid([[1, 2]])"}, "row 1 of .* has '2'"),
        ({"description": "grid([[1, 0.5]])"}, "has '0.5'"),
        ({"description": "grid([[1,, 1]])"}, "a cell with no number"),
        ({"description": "grid([[]])"}, "a cell with no number"),
        ({"description": "grid([1, -1])"}, "needs a list of rows"),
        ({"description": "grid([])"}, "needs a list of rows"),
        ({"description": "grid([[1, 1]]"}, "never closed"),
        ({"description": f"grid({[[1] * 33]})"}, "at most 32 rows"),
        ({"description": "grid([[1]])", "n": 33}, "only to length 32"),
        ({"description": "grid([[1]])", "n": -1}, "cannot be negative"),
        ({"description": "1-32"}, "mesh pattern"),
        ({"description": "grid([[1]]), 1-32"}, "mesh pattern"),
        ({}, "needs either"),
        ({"description": "12", "members": [12]}, "needs either"),
        ({"description": "12", "complete": True}, "only a list of members"),
        ({"description": "12", "assume_closed": True}, "a function"),
        ({"members": []}, "no permutation is listed"),
        ({"members": 123}, "a file's name or a collection"),
        ({"members": Av(12)}, "a class has no end"),
        ({"members": ["1224"]}, "not a permutation"),
        ({"members": [range(1001)]}, "too long"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(InputError, match=cause):
        find_basis(**arguments)
