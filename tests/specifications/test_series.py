"""Generating functions from specifications, against other methods and published forms."""

from contextlib import suppress
from decimal import Decimal
from functools import cache
from itertools import islice

import oracles
import pytest
import sympy

from wilfian import Av, LimitReached, Limits, NotApplicable, verify
from wilfian.algebra.proving.solutions import solve_exactly
from wilfian.algebra.proving.system import SeriesCounter
from wilfian.specifications.alternatives import easier_specification, system_growth_rate
from wilfian.specifications.systems import direct_system, kernel_system, root_system
from wilfian.support.limits import Budget
from wilfian.surveys.classes import symmetry_classes

x = sympy.Symbol("x")
LITERATURE = oracles.recorded("literature_classes")


@cache
def specification(text):
    return Av(text).specification(limits=Limits(work=10**8))


@pytest.mark.parametrize(
    "text", ["1", "123,321", "2413,3142", "123", "2143,3412", "1342,2341", "4231,42513"]
)
def test_the_polynomial_system_has_the_same_series(text):
    meter = Budget().new_meter()
    system = specification(text).named_system(meter).system
    for form in system, system.reduced:
        counter = SeriesCounter(form, meter)
        assert [counter.next() for _ in range(14)] == Av(text).terms(14, "transfer")[1:]


@pytest.mark.parametrize(
    ("text", "published"),
    [
        ("123", "(1 - sqrt(1 - 4*x))/(2*x)"),
        ("1342", "32*x/(1 + 20*x - 8*x**2 - (1 - 8*x)**(3/2))"),
        ("1342,1432", "(3 - x - sqrt(1 - 6*x + x**2))/2"),
        ("2143,3412", "(1 - 3*x)/((1 - 2*x)*sqrt(1 - 4*x))"),
        ("3412,4231", "(1 - 5*x + 3*x**2 + x**2*sqrt(1 - 4*x))/(1 - 6*x + 8*x**2 - 4*x**3)"),
    ],
)
def test_well_known_functions(text, published):
    found = specification(text).generating_function
    assert found.status == "proved"
    assert sympy.simplify(sympy.sympify(found.closed_form) - sympy.sympify(published)) == 0


def test_a_product_with_the_variable_in_both_factors():
    found = specification("4231,42513")
    assert not found.is_linear
    assert found.generating_function.terms(20) == Av(found.basis).terms(20, "transfer")
    assert verify(found).valid


def test_rules_that_give_no_system_give_no_function():
    found = specification("2143,2413")
    assert found.generating_function is None
    assert "solution" not in found.certificate()


def test_a_series_that_is_not_algebraic_is_not_proved():
    assert specification("1234").generating_function is None


def test_another_specification_is_easier():
    first = specification("2143,2413")
    agrees_with_all_else(easier_specification(first, Budget(), symmetries=True, work=10**9))


@pytest.mark.parametrize(
    ("text", "rate"), [("2413,3142", 3 + 8**0.5), ("123,2143", (3 + 5**0.5) / 2)]
)
def test_a_growth_rate_with_no_equation(text, rate):
    found = system_growth_rate(specification(text), Budget(), symmetries=True, work=10**8)
    assert found.lower <= rate <= found.upper <= found.lower + Decimal("0.01")


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("123", ""),
        ("1342", "roots"),
        ("2143,3412", "rules"),
        ("1342,1423", "rules"),
        ("1243,1324", "rules"),
        ("2143,3142,246135", "rules"),
    ],
)
def test_each_form_of_a_solution(text, form):
    found = Av(text).specification()
    agrees_with_all_else(found)
    assert found.certificate()["solution"].get("form", "") == form


def test_a_finite_class_gets_no_growth_rate_from_its_system():
    assert not system_growth_rate(specification("123,321"), Budget(), symmetries=True, work=10**8)


def test_every_form_gives_the_same_function():
    nodes, meter = specification("1342,1432").nodes, Budget().new_meter()
    forms = [form(nodes, 0, meter) for form in (kernel_system, direct_system, root_system)]
    first, *others = (solve_exactly(named, meter).minimal_polynomial() for named in forms if named)
    assert others and all(other in (first, -first) for other in others)


def agrees_with_all_else(found):
    """Compare a function with the transfer count, and with those of the other methods."""
    function, c = found.generating_function, Av(found.basis)
    n = max(14, found.basis.longest + 4)
    assert function.terms(n) == c.terms(n, "transfer"), found.basis
    for method in c.insertion, c.simples:
        with suppress(LimitReached, NotApplicable):
            assert method(limits=Limits(work=10**7)).generating_function == function
    assert verify(found).valid, found.basis


def test_random_bases():
    proved = 0
    for basis in oracles.random_bases(13, {3: 10, 4: 30, 5: 20}):
        with suppress(LimitReached):
            found = Av(basis).specification(max_variables=1, limits=Limits(work=5 * 10**6))
            if found.generating_function:
                agrees_with_all_else(found)
                proved += 1
    assert proved > 30


@pytest.mark.parametrize("text", ["3412,4231", "123", "132,231"])
def test_a_long_count_goes_by_the_recurrence(text):
    found = Av(text).specification()
    run = found.run(20_000, Budget())
    assert type(run.begin()).__name__ == "RecurrenceCounter"
    direct = found.counter(150, Budget().new_meter())
    assert all(run.advance() == direct.next() for _ in range(150))


@pytest.mark.exhaustive
@pytest.mark.parametrize(("lengths", "least"), [("4,4", 52), ("4,4,4", 316), ("4,4,4,4", 1524)])
def test_the_classes_with_patterns_of_length_4(lengths, least):
    proved = 0
    for basis in symmetry_classes(lengths):
        found = Av(basis).specification()
        with suppress(LimitReached):
            if not found.series(Budget(), 2 * 10**9):
                found = easier_specification(found, Budget(), symmetries=True, work=2 * 10**9)
            if found:
                agrees_with_all_else(found)
                proved += 1
                if lengths == "4,4" and found.generating_function.asymptotics:
                    assert_approached(found.generating_function)
    assert proved >= least


def assert_approached(function):
    form, terms = function.asymptotics, list(islice(function.recurrence.terms(), 20_001))
    power = Decimal(form.exponent.numerator) / form.exponent.denominator
    errors = [
        abs(terms[n] / (form.constant * form.rate**n * Decimal(n) ** power) - 1)
        for n in (2_000, 20_000)
    ]
    assert errors[1] < max(errors[0] / 3, 1e-12) and errors[1] < 0.1


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    "row", [row for row in LITERATURE if row["solved"]], ids=lambda row: row["source"]
)
def test_the_classes_that_people_ask_about(row):
    found = Av(row["basis"]).specification()
    if found.is_linear:
        assert found.generating_function.terms(len(row["terms"]) - 1) == row["terms"]
        agrees_with_all_else(found)
    else:
        assert found.variables


@pytest.mark.exhaustive
def test_a_marked_square_with_many_rows_is_solved_in_the_roots_form():
    av = Av("3241", "13254")
    found = av.specification()
    assert found.series(Budget(), 2 * 10**9).terms(13) == av.terms(13, "transfer")
    assert found.certificate()["solution"]["form"] == "roots"
    assert verify(found.certificate()).valid
