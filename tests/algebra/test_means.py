"""Exact and asymptotic means, against brute force and formulas that are known in closed form."""

import pickle
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from math import comb
from statistics import mean, pvariance
from types import SimpleNamespace

import oracles
import pytest
import sympy

from wilfian import Av, LimitReached
from wilfian.algebra.guessing.modular import prime
from wilfian.algebra.moments import moments
from wilfian.algebra.proving.derivatives import derivatives
from wilfian.algebra.proving.expansion import Expansion
from wilfian.algebra.proving.means import asymptotic_mean
from wilfian.algebra.proving.system import (
    Hadamard,
    NamedSystem,
    System,
    X,
    as_equation,
    q_symbols,
)
from wilfian.support.limits import Budget
from wilfian.surveys.classes import symmetry_classes

[Q] = q_symbols([1])


def descents(p):
    return sum(a > b for a, b in pairwise(p))


def mean_of(basis, by, among=None, work=None):
    return Av(*basis.split()).specification(by=by, among=among).asymptotic_mean(Budget(), work)


def mean_of_system(equations, row):
    """`row(n)` is the distribution at the length n."""
    named = NamedSystem(System(tuple(map(as_equation, equations)), statistics=1), {})
    return asymptotic_mean(
        lambda _: [named], lambda count, _: list(map(row, range(count))), Budget(), 10**9
    )


def test_exact_moments():
    values = [Fraction(descents(p)) for p in oracles.members(oracles.basis("1342"), 6)]
    assert moments([values.count(k) for k in range(6)]) == (mean(values), pvariance(values))
    assert moments([]) is None
    assert moments([0, 0]) is None


def test_derivatives_give_the_power_sums():
    """Every kind of system is here: with gluings, with fusions, and by the kernel method."""
    meter, operators = Budget().new_meter(), set()
    for basis in "321", "2413 3142", "1234 1342":
        for named in Av(*basis.split()).specification(by="descents").systems(meter):
            system = derivatives(named.system, 2, meter)
            operators |= {type(operator) for _, operator in system.operators}
            expansion = Expansion(system, [0, 1, 2], 8, meter)
            members = [
                oracles.members(oracles.basis(basis.replace(" ", ",")), n) for n in range(1, 8)
            ]
            for j in range(3):
                found = expansion.series(j, (), {}, prime(0, expansion.order))
                assert found[1:] == [sum(descents(p) ** j for p in own) for own in members]
    assert Hadamard in operators


@pytest.mark.parametrize(
    ("basis", "by", "expected", "variance"),
    [
        # The counts are 2^(n-1-2k) C(n-1, 2k) Catalan(k).
        ("231", "peaks", "~ n/4", "~ n/16"),
        # Narayana's numbers have the mean (n - 1)/2 and the variance (n^2 - 1)/(8n - 4).
        ("132", "descents", "~ n/2", "~ n/8"),
        ("321", "left-to-right-maxima", "~ n/2", "~ n/8"),
        # The ballot numbers tend to the law k/2^(k+1).
        ("231", "left-to-right-maxima", "~ 3", "~ 4"),
        # The counts are C(n-k, k).
        ("231 312 321", "descents", "~ (5 - sqrt(5))*n/10", "~ sqrt(5)*n/25"),
        # Two increasing blocks are swapped, so the value is n less the length of a random block.
        ("132 321", "left-to-right-maxima", "~ 2*n/3", "~ n**2/18"),
        # The identity has n components, and each of the other n - 1 members has one.
        ("132 213 321", "components", "~ 2", "~ n"),
        # A variance that is 0, or tends to 0, is not given.
        ("21", "ascents", "~ n", "None"),
        ("132 321", "descents", "~ 1", "None"),
    ],
)
def test_known_means(basis, by, expected, variance):
    found = mean_of(basis, by)
    assert (str(found), str(found.variance)) == (expected, variance)
    for own in filter(None, [found, found.variance]):
        assert (
            abs(sympy.sympify(own.exact).evalf(40) / sympy.Rational(str(own.constant)) - 1) < 1e-19
        )


def test_a_mean_that_grows_like_a_square_root():
    """Walks of 2n steps that end at 0 return there about sqrt(pi n) times, by Rayleigh's law."""
    returns = [([X, Q, *more], 2) for more in ([], [0], [1], [0, 1])]
    catalan = [([X], 1), ([X, 1], 2), ([X, 1, 1], 1)]
    found = mean_of_system(
        [returns, catalan],
        lambda n: [0, *(2**k * k * comb(2 * n - k, n) // (2 * n - k) for k in range(1, n + 1))],
    )
    assert found.to_json() == {
        "constant": str(sympy.sqrt(sympy.pi).evalf(20)),
        "exponent": "1/2",
        "status": "proved",
        "exact": None,
        "variance": {
            "constant": str((4 - sympy.pi).evalf(20)),
            "exponent": "1",
            "status": "proved",
            "exact": None,
            "variance": None,
        },
    }
    assert str(found) == "~ 1.772453851*n**(1/2)"


def test_a_second_term_of_the_mean_is_not_taken_for_variance():
    """Add n to those returns. The mean of (value - n)^2 is then 4n, and the variance is less."""
    returns = [([X, Q, Q, *more], 2) for more in ([], [0], [1], [0, 1])]
    catalan = [([X, Q], 1), ([X, Q, 1], 2), ([X, Q, 1, 1], 1)]

    def row(n):
        counts = (2**k * k * comb(2 * n - k, n) // (2 * n - k) for k in range(1, n + 1))
        return [*[0] * (n + 1), *counts]

    found = mean_of_system([returns, catalan], row)
    assert (str(found), found.variance) == ("~ n", None)


def test_a_mean_that_falls():
    """Of n + 1 objects, one has the value 1. Of 2^n + 1, that mean is no power of n."""
    one = [([X, Q], 1), ([X, 1], 1)]
    linear = [[([1], 1), ([2], 1)], one, [([3], 1), ([X, 2], 1)], [([X], 1), ([X, 3], 1)]]
    found = mean_of_system(linear, lambda n: [n, 1])
    assert (found.constant, found.exponent, found.exact) == (Decimal(1), -1, "1")
    assert str(found) == str(found.variance) == "~ n**(-1)"
    doubling = [[([1], 1), ([2], 1)], one, [([X], 2), ([X, 2], 2)]]
    assert mean_of_system(doubling, lambda n: [2**n, 1]) is None


def test_a_mean_that_depends_on_the_parity_of_n_is_not_given():
    """There is one object of each length. Its value is 1 if the length is odd, and otherwise 0."""
    equation = [([X, Q], 1), ([X, X], 1), ([X, X, 0], 1)]
    assert mean_of_system([equation], lambda n: [1 - n % 2, n % 2]) is None


@pytest.mark.parametrize(
    ("basis", "by", "among"),
    [
        ("132", None, None),
        ("132", "descents,peaks", None),
        ("123 321", "descents", None),
        ("1", "descents", None),
        ("21", "descents", None),
        ("132", "descents", "alternating"),
    ],
)
def test_no_mean(basis, by, among):
    assert mean_of(basis, by, among) is None


def test_other_formulas_have_no_mean():
    assert Av(132, 231).tree().asymptotic_mean(Budget()) is None


def test_too_few_steps_lose_the_variance_and_then_the_mean():
    formula, seen = Av(132).specification(by="descents"), set()
    for power in range(10, 27):
        try:
            found = formula.asymptotic_mean(Budget(), 2**power)
            seen.add((found.constant, found.variance and found.variance.constant))
        except LimitReached:
            seen.add(None)
    assert seen == {None, (Decimal("0.5"), None), (Decimal("0.5"), Decimal("0.125"))}


def test_a_failed_division_loses_only_the_closed_form_and_the_variance(monkeypatch):
    def inverse(*_):
        raise ZeroDivisionError

    monkeypatch.setattr("wilfian.algebra.proving.means.euclid", SimpleNamespace(inverse=inverse))
    found = mean_of("231", "peaks")
    assert (found.constant, found.exact, found.variance) == (Decimal("0.25"), None, None)


def test_a_mean_is_a_value():
    found = mean_of("231", "peaks")
    assert pickle.loads(pickle.dumps(found)) == found
    assert repr(found) == "<asymptotically ~ n/4 (proved)>"


def relative_error(exact, form, n):
    return exact / (float(form.constant) * n**form.exponent) - 1


def test_a_branch_that_crosses_another_just_before_its_radius():
    """The totals have a cubic equation, two of whose roots meet at 0.99998 times the radius."""
    formula = Av(1243, 2314).specification(by="descents")
    found = formula.asymptotic_mean(Budget(), 300_000_000)
    assert found.exponent == 1
    before, last = (moments(row).mean for row in formula.distribution(30)[-2:])
    assert float(last - before) == pytest.approx(float(found.constant), rel=0.002)


@pytest.mark.exhaustive
def test_the_exact_means_approach_each_proved_mean_on_the_56():
    """A relative error like c/n is removed by doubling that at n = 48, less that at n = 24."""
    means = variances = 0
    for basis in symmetry_classes("4,4"):
        found = None
        with suppress(LimitReached):
            formula = Av(basis).specification(by="descents")
            found = formula.asymptotic_mean(Budget(), 400_000_000)
        if not found:
            continue
        rows, means = formula.distribution(48), means + 1
        half, whole = (relative_error(moments(rows[n]).mean, found, n) for n in (24, 48))
        assert abs(whole) < 0.7 * abs(half), basis
        assert abs(2 * whole - half) < 0.06, basis
        if variance := found.variance:
            variances += 1
            half, whole = (relative_error(moments(rows[n]).variance, variance, n) for n in (24, 48))
            assert min(abs(whole), abs(2 * whole - half)) < 0.12, basis
    assert means >= 42
    assert variances >= 24
