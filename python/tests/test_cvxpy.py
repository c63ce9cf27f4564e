import cvxpy as cp
import numpy as np
import pytest
from pytest import approx

from cqp.cvxpy import CQP


def model(kind):
    random = np.random.default_rng(1)
    x, table = cp.Variable(6, bounds=[-2, 3]), cp.Variable((2, 3), nonneg=True)
    rows = [
        random.normal(size=(4, 6)) @ x <= 1 + random.random(4),
        cp.sum(x) + cp.sum(table) == 2,
        table >= random.random((2, 3)) / 4,
        table[0] + table[1] <= 3,
    ]
    linear, factor = random.normal(size=6) @ x + cp.sum(cp.multiply(random.random((2, 3)), table)) + 7, np.tri(6)
    objective = {
        "min": cp.Minimize(linear),
        "max": cp.Maximize(linear),
        "convex": cp.Minimize(linear + cp.quad_form(x, factor @ factor.T) + cp.sum_squares(table - 1)),
        "concave": cp.Maximize(linear - cp.sum_squares(x) - cp.norm1(table - 1) - cp.sum_squares(table)),
    }[kind]
    return cp.Problem(objective, rows)


@pytest.mark.parametrize("kind", ["min", "max", "convex", "concave"])
def test_values_and_duals_are_clarabels(kind):
    ours, theirs = model(kind), model(kind)
    assert ours.solve(solver=CQP()) == approx(theirs.solve(solver=cp.CLARABEL), rel=1e-6)
    assert ours.status == "optimal" and ours.solution.opt_val == approx(ours.value)
    assert ours.solver_stats.solver_name == "CQP" and ours.solver_stats.solve_time > 0
    for own, other in zip(ours.variables(), theirs.variables(), strict=True):
        assert own.value == approx(other.value, abs=1e-4)
    for own, other in zip(ours.constraints, theirs.constraints, strict=True):
        assert own.dual_value == approx(other.dual_value, abs=1e-4)


@pytest.mark.parametrize("sense", [cp.Minimize, cp.Maximize])
@pytest.mark.parametrize("status", ["infeasible", "unbounded"])
def test_certificates_are_clarabels(sense, status):
    x = cp.Variable(2)
    problem = cp.Problem(sense(x[0]), [x[1] >= 1] + ([x[1] <= 0, cp.abs(x[0]) <= 1] if status == "infeasible" else []))
    expected = problem.solve(solver=cp.CLARABEL)
    assert (problem.solve(solver=CQP()), problem.status, x.value) == (expected, status, None)


def test_no_constraints():
    x = cp.Variable(3)
    assert cp.Problem(cp.Minimize(cp.sum_squares(x - 2) + 1)).solve(solver=CQP()) == approx(1)


def test_integers_and_cones_are_refused():
    whole, x = cp.Variable(integer=True), cp.Variable(2)
    for problem in cp.Problem(cp.Minimize(whole), [whole >= 0.5]), cp.Problem(cp.Minimize(x[0]), [cp.norm2(x) <= 1]):
        with pytest.raises(cp.SolverError):
            problem.solve(solver=CQP())


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_options(capsys):
    problem = model("convex")
    problem.solve(solver=CQP(max_iter=1))
    assert problem.status == "user_limit"
    problem.solve(solver=CQP(method="arc"), verbose=True, use_quad_obj=True)
    assert problem.status == "optimal" and "Method     arc" in capsys.readouterr().out
    with pytest.raises(ValueError, match="tole"):
        problem.solve(solver=CQP(), tole=1)


def test_a_frontier_starts_warm_with_a_new_solver_object_at_each_point():
    random = np.random.default_rng(2)
    loadings, own_risk, mean = random.normal(size=(60, 5)), 0.5 + random.random(60), random.random(60)
    w, aversion = cp.Variable(60), cp.Parameter(nonneg=True)
    risk = cp.sum_squares(loadings.T @ w) + cp.sum_squares(cp.multiply(own_risk, w))
    problem = cp.Problem(cp.Maximize(mean @ w - aversion * risk), [cp.sum(w) == 1, w >= 0])
    peer, methods = cp.Problem(problem.objective, problem.constraints), []
    for aversion.value in np.logspace(-1, 1, 20):
        assert problem.solve(solver=CQP()) == approx(peer.solve(solver=cp.CLARABEL), abs=1e-6)
        methods.append(problem.solver_stats.extra_stats.method)
    assert methods.count("lagrangian") >= 17
