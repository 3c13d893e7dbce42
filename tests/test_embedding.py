"""wilfian inside a longer program: memory over many classes, pickles, and threads."""

import copy
import gc
import pickle
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import oracles
import pytest

import wilfian
from wilfian import Av, Basis, Limits, Perm, output
from wilfian.support import machine

FINITE_STATE = "123,132,3214"


def raised(call):
    with pytest.raises(wilfian.WilfianError) as caught:
        call()
    return caught.value


@cache
def public_objects():
    c, tight = Av(FINITE_STATE), Limits(work=1000)
    formulas = [c.scheme(), c.scheme("flexible"), c.tree(), c.insertion(), c.simples()]
    return [
        c,
        c.basis,
        Perm("2413"),
        wilfian.Symmetry.REVERSE,
        Limits(time=5).running(),
        wilfian.Progress("counting", 1, 2),
        *formulas,
        c.specification(),
        Av(321).sieve("containing(132)"),
        wilfian.find_basis("grid([[1, -1]])", 4),
        raised(lambda: wilfian.find_basis(lambda p: len(p) != 2, 3)),
        *(Av(FINITE_STATE).sampler(6, method) for method in wilfian.questions.sampling.METHODS),
        Av("12, 21").sampler(3),
        c.solve(),
        Av("132").solve(),
        Av("1234").solve(),
        Av("1324").solve(30, limits=Limits(memory=1 << 20)),
        Av("132").guess(),
        wilfian.guess_terms([2**n for n in range(30)]),
        Av("132").growth(2),
        c.heatmap(5, 3, seed=1),
        wilfian.compare("123", "132"),
        wilfian.compare("123", "1234"),
        wilfian.plot("2413", "12"),
        wilfian.MeshPattern("1-32"),
        Av("1-32").solve(6),
        wilfian.verify(formulas[0]),
        wilfian.verify(formulas[0].certificate() | {"basis": [[1, 2]]}),
        wilfian.Page(c.solve(), "<p>"),
        raised(lambda: Av("1224")),
        raised(lambda: Av("123").tree()),
        raised(lambda: Av("123").simples()),
        raised(lambda: Av("1324").scheme(max_depth=3)),
        raised(lambda: c.insertion(limits=tight)),
        raised(lambda: Av("1324").terms(30, limits=Limits(memory=1 << 20))),
        wilfian.Interrupted(terms=[1, 1, 2]),
        wilfian.engine.race.disagreement(3, "one", "other"),
    ]


def contents(value):
    """Return what an object holds, in a form that compares by value."""
    if isinstance(value, wilfian.Sampler):
        return [value.unrank(rank) for rank in range(value.count)]
    if isinstance(value, BaseException):
        return type(value), str(value), contents(vars(value))
    if isinstance(value, type):
        return value
    if isinstance(value, dict):
        return {key: contents(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return type(value), [contents(item) for item in value]
    fields = getattr(value, "__dataclass_fields__", ())
    return (type(value), [contents(getattr(value, name)) for name in fields]) if fields else value


def test_every_public_type_is_tried():
    types = [getattr(wilfian, name) for name in wilfian.__all__]
    untried = {
        kind
        for kind in types
        if isinstance(kind, type) and not any(isinstance(x, kind) for x in public_objects())
    }
    assert untried == {wilfian.Survey}


@pytest.mark.parametrize("clone", [lambda x: pickle.loads(pickle.dumps(x)), copy.deepcopy])
def test_objects_survive_copying_after_use(clone):
    for value in public_objects():
        if isinstance(value, wilfian.Formula):
            value.terms(5), value.certificate()
            value.method in ("specification", "sieve") or value.sample(5)
        shown = repr(value), str(value)
        again = clone(value)
        assert contents(again) == contents(value)
        assert (repr(again), str(again)) == shown


def in_threads(task, count=4):
    """Run a task in several threads that take turns as often as they can."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(count) as pool:
            return [future.result() for future in [pool.submit(task) for _ in range(count)]]
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.parametrize("basis", [FINITE_STATE, "132", "1234", "2413, 3142"])
def test_threads_share_a_class(basis):
    def task(c):
        solution = c.solve(25 if len(basis) < 5 else 12)
        samples = [c.sample(n, seed=1) for n in (6, 7, 6)]
        return contents([solution, samples, list(map(c.rank, samples)), c.guess(20)])

    shared = Av(basis)
    assert in_threads(lambda: task(shared)) == [task(Av(basis))] * 4


def test_threads_share_formulas_and_samplers():
    members = oracles.members(oracles.basis(FINITE_STATE), 6)
    objects = pickle.loads(pickle.dumps(public_objects()))

    def task():
        for value in objects:
            if isinstance(value, wilfian.Sieve):
                assert value.terms(6)[6] == 132 - 16 and wilfian.verify(value).valid
            elif isinstance(value, wilfian.Formula):
                assert value.terms(6)[6] == len(members)
                assert value.method == "specification" or value.sample(6) in members
                assert wilfian.verify(value).valid
            elif isinstance(value, wilfian.Sampler) and value.count:
                listed = contents(value)
                assert set(listed) == members
                assert list(map(value.rank, listed)) == list(range(len(members)))
        return list(map(str, objects))

    assert in_threads(task) == [task()] * 4


def test_a_survey_pickles_and_is_shared(tmp_path):
    found = wilfian.survey(bases=["132", "12", "1224"], output=tmp_path / "s.jsonl", workers=1)

    def read(survey):
        return list(survey.records()), list(survey.groups()), survey.failed, survey.methods

    again = pickle.loads(pickle.dumps(found))
    assert len(read(again)[0]) == 3
    assert in_threads(lambda: [read(again) for _ in range(30)]) == [[read(found)] * 30] * 4


def test_threads_draw_at_once():
    scheme = Av("1234").scheme()
    pictures = in_threads(lambda: [output.svg(scheme) for _ in range(5)])
    assert {picture for five in pictures for picture in five} == {output.svg(scheme)}


def solve_classes(count, seed):
    rng = random.Random(seed)
    for _ in range(count):
        lengths = [3, *rng.choices([4, 5], k=rng.randint(1, 3))]
        Av(Basis([rng.sample(range(1, k + 1), k) for k in lengths])).solve()
    gc.collect()
    return sys.getallocatedblocks(), machine.resident_memory()


@pytest.mark.measured
@pytest.mark.parametrize("count", [40, pytest.param(1000, marks=pytest.mark.exhaustive)])
def test_solving_many_classes_keeps_nothing(count):
    blocks, resident = solve_classes(max(count // 5, 20), seed=1)
    later_blocks, later_resident = solve_classes(count, seed=2)
    assert later_blocks - blocks < 2000
    assert later_resident - resident < 16 << 20
