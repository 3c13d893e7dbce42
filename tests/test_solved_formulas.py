"""A formula solves its system once, and keeps the solution through a pickle."""

import pickle

import pytest

from wilfian import Av, LimitReached, Limits, verify
from wilfian.algebra.proving import solutions
from wilfian.support.limits import Budget


@pytest.fixture
def formula(monkeypatch):
    """Av(132) by descents, solved. Its function is quadratic, which is made too high a degree."""
    monkeypatch.setattr("wilfian.engine.algebraic_formula._HIGHEST_DEGREE", 1)
    found = Av(132).specification(by="descents")
    with pytest.raises(LimitReached, match="no equation of degree at most 1"):
        found.refined_series(Budget())
    return found


def test_a_formula_with_only_a_tower_is_not_solved_again(formula, monkeypatch):
    monkeypatch.setattr(solutions, "solve_exactly", lambda *_: pytest.fail("solved again"))
    certificate = formula.certificate()
    assert "solution" in certificate and "generating_function" not in certificate
    assert verify(certificate).valid
    assert formula.algebraic_system(Budget()).is_tower


def test_work_on_a_kept_solution_meets_the_limits_of_its_caller(formula):
    with pytest.raises(LimitReached, match="work limit"):
        formula.refined_series(Budget(Limits(work=1)))


def test_a_pickle_keeps_the_solution_and_the_tower(formula):
    copy = pickle.loads(pickle.dumps(formula))
    assert copy.series_witness() == formula.series_witness() != {}
    assert copy.algebraic_system(Budget()) == formula.algebraic_system(Budget())
