"""Pyomo calls the program, and needs no package."""

import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError
from pyomo.opt import TerminationCondition
from pytest import approx


def model(sense=pyo.minimize, quadratic=False):
    m = pyo.ConcreteModel()
    m.x, m.y, m.z = pyo.Var(bounds=(0, 4.5)), pyo.Var(bounds=(-1, None)), pyo.Var()
    m.shared = pyo.Expression(expr=m.x + m.y + 1)
    m.capacity = pyo.Constraint(expr=m.shared + m.z <= 8)
    m.need = pyo.Constraint(expr=pyo.inequality(2.5, m.x + 3 * m.y, 40))
    m.balance = pyo.Constraint(expr=m.z - m.y == 1)
    m.bend = pyo.Expression(expr=(m.shared - 2) ** 2 + m.z * m.z / 4 + 0.1 * m.x * m.z + m.x**2 if quadratic else 0)
    m.cost = pyo.Objective(expr=3 * m.x + 2 * m.y - 0.5 * m.z + 10 + int(sense) * m.bend, sense=sense)
    m.dual, m.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return m


def solve(m, **arguments):
    return pyo.SolverFactory("cqp").solve(m, **arguments)


def test_it_is_available():
    assert pyo.SolverFactory("cqp").available() and pyo.SolverFactory("cqp").version() >= (1, 1)


@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_values_and_duals_are_those_of_highs(sense, quadratic, tmp_path, program):
    ours, theirs = model(sense, quadratic), model(sense, quadratic)
    pyo.assert_optimal_termination(solve(ours))
    pyo.assert_optimal_termination(pyo.SolverFactory("highs").solve(theirs))
    for name in "xyz":
        own, other = ours.component(name), theirs.component(name)
        assert (own.value, ours.rc.get(own, 0)) == approx((other.value, theirs.rc[other]), abs=1e-4)
    for name in ["capacity", "need", "balance"]:
        assert ours.dual[ours.component(name)] == approx(theirs.dual[theirs.component(name)], abs=1e-4)
    for name in ["m.lp", "m.nl"]:
        theirs.write(str(tmp_path / name), io_options={"symbolic_solver_labels": True})
        answer = program(tmp_path / name)
        assert answer["objective"] == approx(pyo.value(theirs.cost), rel=1e-6)
        assert {"x", "y", "z"} <= set(answer["columns"])


@pytest.mark.parametrize("condition", [TerminationCondition.infeasible, TerminationCondition.unbounded])
def test_certificates_are_those_of_highs(condition):
    m = model(pyo.maximize)
    if condition == TerminationCondition.infeasible:
        m.much = pyo.Constraint(expr=m.z + m.y >= 50)
    else:
        m.capacity.deactivate()
        m.need.deactivate()
    assert solve(m).solver.termination_condition == condition
    peer = pyo.SolverFactory("highs").solve(m, load_solutions=False, options={"presolve": "off"})
    assert peer.solver.termination_condition == condition


def make_integer(m):
    m.x.domain = pyo.Integers


def add_set(m):
    m.w = pyo.Var([1, 2], bounds=(0, 1))
    m.pair = pyo.Constraint(expr=m.w[1] + m.w[2] >= m.x / 3)
    m.set = pyo.SOSConstraint(var=m.w, sos=1)


@pytest.mark.parametrize(
    "change, message",
    [
        (make_integer, "integer"),
        (add_set, "special ordered sets"),
        (lambda m: m.cost.set_value(pyo.exp(m.x)), "neither linear nor quadratic"),
        (lambda m: m.cost.set_value(m.x**3), "neither linear nor quadratic"),
        (lambda m: m.cost.set_value(m.x / (m.y + 2)), "neither linear nor quadratic"),
        (lambda m: m.cost.set_value(abs(m.y)), "neither linear nor quadratic"),
        (lambda m: m.cost.set_value(m.x**1.5), "neither linear nor quadratic"),
        (lambda m: m.cost.set_value(2**m.x), "neither linear nor quadratic"),
        (lambda m: m.cost.set_value(pyo.Expr_if(m.x >= 1, m.y, m.z)), "neither linear nor quadratic"),
        (lambda m: m.cost.set_value(-(m.x**2)), "not convex"),
        (lambda m: m.balance.set_value(m.x * m.y == 1), "is not linear"),
    ],
)
def test_other_models_are_refused(change, message):
    m = model()
    change(m)
    result = solve(m, load_solutions=False)
    assert "unsupported" in result.solver.message and message in result.solver.message
    with pytest.raises(ValueError, match="bad status"):
        solve(m)


def test_options():
    m = model(pyo.maximize, quadratic=True)
    limited = solve(m, options={"max_iter": 1})
    assert limited.solver.termination_condition == TerminationCondition.maxIterations
    make_integer(m)
    pyo.assert_optimal_termination(solve(m, options={"relax_integrality": True, "time-limit": 60}))
    with pytest.raises(ApplicationError):
        solve(m, options={"time_limt": 60})
