import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as standard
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


def test_a_hinge_loss_has_its_margin():
    points, labels = np.array([[2.0, 0], [3, 1], [-2, 0], [-3, -1]]), np.array([1, 1, -1, -1])
    w, b = cp.Variable(2), cp.Variable()
    loss = cp.sum(cp.pos(1 - cp.multiply(labels, points @ w + b)))
    assert cp.Problem(cp.Minimize(loss + cp.sum_squares(w))).solve(solver=CQP()) == approx(0.25)
    assert w.value == approx([0.5, 0], abs=1e-6)


def test_a_quantile_regression_passes_by_an_outlier():
    times, w = np.arange(9.0), cp.Variable(2)
    error = 1 + 2 * times + 40 * (times == 4) - np.column_stack([np.ones(9), times]) @ w
    assert cp.Problem(cp.Minimize(cp.sum(cp.maximum(0.25 * error, -0.75 * error)))).solve(solver=CQP()) == approx(10)
    assert w.value == approx([1, 2])


def test_cvxpy_is_not_asked_for_bounds():
    """The two tests above need this only from CVXPY 1.9 on."""
    data, _, _ = model("min").get_problem_data(CQP())
    assert data.get("lower_bounds") is None and data.get("upper_bounds") is None


@pytest.mark.parametrize("sense", [cp.Minimize, cp.Maximize])
def test_the_duals_of_an_infeasible_model_are_a_farkas_ray(sense):
    x = cp.Variable(2)
    rows = [x[0] + 2 * x[1] == 5, x <= 1]
    problem = cp.Problem(sense(x[0]), rows)
    data, chain, inverse = problem.get_problem_data(CQP(), solver_opts={})
    solution = chain.solver.invert(chain.solve_via_data(problem, data), inverse[-1])
    ray = np.hstack(list(solution.dual_vars.values()))
    assert solution.status == "infeasible" and ray / ray[1] == approx([-1, 1, 2]) and ray[1] > 0
    problem.solve(solver=CQP())
    ours = [row.dual_value for row in rows]
    problem.solve(solver=cp.CLARABEL)
    if rows[0].dual_value is not None:  # CVXPY 1.9 hands a ray on; before, it dropped every solver's
        assert np.hstack(ours) == approx(ray)


def test_a_local_solution_is_passed_on_with_a_warning():
    x = cp.Variable(2)
    problem = cp.Problem(cp.Minimize(cp.quad_form(x, cp.psd_wrap(np.diag([1.0, -1])))), [x >= [-1, 0.5], x <= 2])
    with pytest.raises(cp.SolverError, match="not convex"):
        problem.solve(solver=CQP())
    with pytest.warns(UserWarning, match="may be inaccurate"):
        assert problem.solve(solver=CQP(nonconvex=True)) == approx(-4)
    assert (problem.status, x.value) == ("optimal_inaccurate", approx([0, 2], abs=1e-6))


def test_integers_are_refused():
    whole = cp.Variable(integer=True)
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(whole), [whole >= 0.5]).solve(solver=CQP())


@pytest.mark.parametrize(
    "atom, cone",
    [(cp.norm2, "SOC"), (cp.sum_squares, "SOC"), (cp.log_sum_exp, "ExpCone"), (lambda x: cp.lambda_max(cp.diag(x)), "PSD")],
)
def test_cones_are_refused_by_name(atom, cone):
    x = cp.Variable(2)
    with pytest.raises(cp.SolverError, match=f"cqp takes linear constraints only.*{cone}"):
        cp.Problem(cp.Minimize(x[0]), [atom(x) <= 1]).solve(solver=CQP())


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


@pytest.mark.parametrize(
    "check",
    [getattr(standard.StandardTestLPs, f"test_lp_{number}") for number in range(7)] + [standard.StandardTestQPs.test_qp_0],
)
def test_the_standard_problems_of_cvxpy(check):
    check(CQP())
