"""Arithmetic in a tower, against SymPy's with radicals, and the steps that it is charged."""

from random import Random

import pytest
import sympy

from wilfian import Av
from wilfian._native import Stopped
from wilfian.algebra.proving import euclid
from wilfian.algebra.proving.solutions import solve_exactly
from wilfian.algebra.proving.system import NamedSystem, System, X, as_equation
from wilfian.algebra.proving.tower import Element, Tower
from wilfian.support.limits import Budget

# A point of the tower a1^2 = x, a2^3 = 1 + a1.
POINT = {"x": 2, "a1": sympy.sqrt(2), "a2": sympy.cbrt(1 + sympy.sqrt(2)), "y1": 5}


def radicals(work=10**9):
    tower = Tower(2, 0, 1, Budget().new_meter(work))
    tower.equations += [tower["a1"] ** 2 - tower["x"], tower["a2"] ** 3 - tower["a1"] - 1]
    return tower


def drawn(tower, rng, y_degree=0):
    """Return a reduced polynomial of this degree in y1."""
    shape = [(i, j, k) for i in range(2) for j in range(3) for k in range(2)]
    terms = {(*own, d): rng.randint(1, 9) for d in range(y_degree + 1) for own in shape}
    return tower.polynomial(terms, ["a1", "a2", "x", "y1"])


def value(element):
    top, bottom = (sympy.sympify(str(p)) for p in element)
    return sympy.N(top.subs(POINT), 60) / bottom.subs(POINT)


@pytest.mark.parametrize("seed", range(3))
def test_an_inverse(seed):
    tower = radicals()
    element = Element(drawn(tower, Random(seed)), 1 - 3 * tower["x"])
    inverse = euclid.inverse(tower, element)
    assert abs(value(inverse) * value(element) - 1) < 1e-40
    assert tower.product(element, inverse) == tower.one


def test_zero_and_its_divisors_have_no_inverse():
    tower = Tower(1, 0, 0, Budget().new_meter())
    tower.equations.append(tower["a1"] ** 2 - tower["x"] ** 2)
    for element in tower.zero, tower.whole(tower["a1"] - tower["x"]):
        with pytest.raises(ZeroDivisionError):
            euclid.inverse(tower, element)


def test_a_minimal_polynomial():
    tower = radicals()
    f, x = tower["F"], tower["x"]
    for name, expected in ("a1", f**2 - x), ("a2", (f**3 - 1) ** 2 - x):
        assert tower.minimal_polynomial(tower.whole(tower[name])) in (expected, -expected)


@pytest.mark.parametrize("degrees", [(0, 0), (1, 1), (3, 1), (1, 2), (0, 2)])
@pytest.mark.parametrize("shared", range(3))
def test_a_common_factor_that_only_the_tower_shows(degrees, shared):
    tower, rng = radicals(), Random(shared)
    common = (tower["y1"] - tower["a1"] * tower["a2"] ** 2) ** shared
    p, q = (tower.reduced(common * drawn(tower, rng, degree)) for degree in degrees)
    expected = euclid.as_polynomial(tower, tower.reduced(common), "y1")
    assert euclid.gcd(tower, p, q, "y1") == expected


def test_a_remainder_whose_leading_coefficient_is_zero_only_in_the_tower():
    """With a1 as a free letter, the remainder of p by q has the leading coefficient x - a1^2."""
    tower = radicals()
    y, a, x = tower["y1"], tower["a1"], tower["x"]
    q = y**3 + a * y**2 + y + a
    p = tower.reduced((y + a) * q + (y + a))
    assert euclid.gcd(tower, p, q, "y1") == [tower.whole(a), tower.one]
    assert euclid.gcd(tower, p + x, q, "y1") == [tower.one]


@pytest.mark.parametrize(
    "operation",
    [
        lambda tower, p: tower.times(p, p),
        lambda tower, p: tower.quotient(p, p + 1),
        lambda tower, p: tower.divided(p * (tower["x"] + 1) ** 50, p),
        lambda tower, p: tower.reduced(p * tower["a1"] ** 2),
        lambda tower, p: tower.factors(p),
    ],
    ids=["product", "gcd", "quotient", "remainder", "factors"],
)
def test_long_coefficients_cost_more(operation):
    def run(bits, work):
        tower, rng = radicals(work), Random(0)
        terms = (rng.getrandbits(bits) * tower["x"] ** k for k in range(60))
        operation(tower, sum(terms))
        return tower.meter.work

    short = run(20, 10**9)
    with pytest.raises(Stopped):
        run(20_000, 5 * short)


def test_a_wanted_unknown_need_not_cut_a_cycle():
    """Unknown 1 is C - 1, for Catalan's series C, and unknown 0 is x (C - 1)."""
    equations = [([X, 1], 1)], [([X], 1), ([X, 1], 2), ([X, 1, 1], 1)]
    named = NamedSystem(System(tuple(map(as_equation, equations))), {"F0": 0, "F1": 1}, "rules")
    assert list(solve_exactly(named, Budget().new_meter()).values) == [1]
    tower, _, _, values, _ = solve_exactly(named, Budget().new_meter(), wanted=[0])
    assert values[0] == tower.product(values[1], tower.whole(tower["x"]))


@pytest.mark.exhaustive
def test_a_kernel_of_degree_five_is_cancelled_within_the_steps_of_solve():
    av = Av("4132", "34521")
    series = av.specification().series(Budget(), 2 * 10**9)
    assert series.terms(13) == av.terms(13, "transfer")
