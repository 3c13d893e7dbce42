"""Listing and sampling among kinds, against the definitions."""

import pickle
import random
from collections import Counter
from itertools import islice

import mesh_oracles as brute
import pytest
from kind_cases import Case, seeds

from wilfian import Av, InputError, LimitReached, Limits, Perm
from wilfian.engine.restricting import RejectionSampler


class Turns(random.Random):
    """A source of "random" ranks that gives 0, 1, 2, ... and then begins again."""

    turn = -1

    def randrange(self, count):
        self.turn += 1
        return self.turn % count


@pytest.mark.parametrize("seed", seeds(30, 200))
def test_the_members_are_those_of_the_definitions(seed):
    case = Case.random(seed)
    for n in (0, 1, 2, 6):
        found = Av(case.basis).members(n, among=case.kinds)
        assert sorted(map(tuple, found)) == sorted(case.members(n))


@pytest.mark.parametrize("method", ["auto", "transfer"])
@pytest.mark.parametrize("seed", seeds(20, 120))
def test_every_member_is_drawn_equally_often(seed, method):
    """If each rank comes up twice, each member must be drawn twice: also by rejection."""
    case, limits = Case.random(seed), Limits(work=30_000_000)
    for n in (0, 6):
        members = case.members(n)
        if not members:
            with pytest.raises((InputError, LimitReached), match=r"no member|or there are none"):
                Av(case.basis).sample(n, method=method, among=case.kinds, limits=limits)
            continue
        sampler = Av(case.basis).sampler(n, method, among=case.kinds, limits=limits)
        drawn = sampler.samples(2 * len(members), Turns())
        assert Counter(map(tuple, drawn)) == dict.fromkeys(members, 2)
        if method == "auto" or sampler.count is not None:
            assert sampler.count == len(members)
            assert list(map(sampler.rank, drawn[: len(members)])) == list(range(len(members)))


@pytest.mark.parametrize(
    ("basis", "n", "kinds", "way"),
    [
        ("132", 200, ["even"], "rejection"),
        ("321", 100, ["derangements", "odd"], "rejection"),
        ("321", 30, ["cyclic"], "rejection"),
        ("321", 30, ["alternating", "odd"], "rejection"),
        ("132", 60, ["alternating"], "transfer"),
        ("132", 80, ["sum-indecomposables"], "transfer"),
        ("132", 20, ["involutions"], "exhaustive"),
    ],
)
def test_long_samples_are_of_their_kinds_and_depend_on_the_seed_alone(basis, n, kinds, way):
    sampler = Av(basis).sampler(n, among=kinds, limits=Limits(threads=1))
    assert way == ("rejection" if isinstance(sampler, RejectionSampler) else sampler.method)
    samples = sampler.samples(5, seed=7)
    for p in samples:
        assert len(p) == n
        assert p in Av(basis)
        assert all(brute.KINDS[kind](tuple(p)) for kind in kinds)
    assert len(set(samples)) == 5
    assert Av(basis).sample(n, 7, among=kinds, limits=Limits(threads=2)) == samples[0]
    assert pickle.loads(pickle.dumps(sampler)).samples(5, seed=7) == samples


def test_a_sample_may_contain_a_pattern_at_any_length():
    assert Av(132).sample(300, 1, among="containing(4321)").contains("4321")
    assert brute.KINDS["even"](tuple(Av(132, 213).sample(3000, 1, among="even")))
    assert Av(132).sample(100, among="exactly(0, 12)") == Perm(range(100, 0, -1))


def test_long_members_come_at_once():
    for p in islice(Av(132).members(100, among=["odd", "derangements"]), 3):
        assert brute.KINDS["odd"](tuple(p))
        assert brute.KINDS["derangements"](tuple(p))
    assert brute.KINDS["alternating"](tuple(next(Av(132).members(70, among="alternating"))))


def test_rejection_has_no_ranks():
    sampler = Av(132).sampler(70, among="even")
    assert (sampler.count, sampler.among) == (None, "even")
    for ask in lambda: sampler.unrank(0), lambda: sampler.rank(sampler.sample(1)):
        with pytest.raises(InputError, match="drawn by rejection"):
            ask()


def test_only_a_member_of_the_kinds_has_a_rank():
    for kind, method in ("cyclic", "exhaustive"), ("alternating", "transfer"):
        sampler = Av(321).sampler(3, method, among=kind)
        with pytest.raises(InputError, match=f"not among {kind}"):
            sampler.rank("123")
        with pytest.raises(InputError, match="length 2, not 3"):
            sampler.rank("21")


def test_the_cached_sampler_is_that_of_the_kinds():
    av, wanted = Av(132), [1]
    assert [av.sampler(4, among=k).count for k in (None, "involutions", None)] == [14, 6, 14]

    def begins_as_wanted(p):
        return p[0] in wanted

    assert av.sample(4, among=begins_as_wanted) == Perm("1234")
    wanted[0] = 4
    assert av.sample(4, among=begins_as_wanted)[0] == 4


def test_no_member_and_out_of_reach():
    with pytest.raises(InputError, match="no member of length 5 among even,odd"):
        Av(132).sample(5, among="even,odd")
    with pytest.raises(InputError, match="no member of length 100 among even"):
        Av(123, 321).sample(100, among="even")
    little = Limits(work=10**7)
    with pytest.raises(LimitReached, match=r"out of reach.*or there are none"):
        Av(132).sample(100, method="simples", among="even,odd", limits=little)
    with pytest.raises(LimitReached, match="up to length 63"):
        Av(132).sample(100, method="exhaustive", among="involutions")
    for n in (40, 100):
        with pytest.raises(LimitReached, match=f"no member of length {n} among even,odd was found"):
            next(Av(132).members(n, among="even,odd", limits=little))


def test_the_time_limit_stops_rejection():
    is_open = True
    sampler = Av(132).sampler(70, among=lambda p: is_open)
    is_open = False
    with pytest.raises(LimitReached, match="time limit"):
        next(sampler.draw(1, limits=Limits(time=0.05)))


def test_a_heatmap_names_its_kinds():
    heatmap = Av(321).heatmap(6, 50, 1, among="derangements")
    assert [heatmap.cells[i][i] for i in range(6)] == [0] * 6
    assert heatmap.caption.endswith("50 uniformly random members of length 6 among derangements")
