"""Pyomo calls the program, and needs no package. The tests use that to look at the model that was read."""

import random

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError
from pyomo.opt import TerminationCondition
from pytest import approx

import cqp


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


@pytest.mark.parametrize("kind", range(3))
def test_each_column_keeps_its_type(kind):
    """Columns in squares come before the others in the file, and each group ends with its integer ones."""
    m = pyo.ConcreteModel()
    m.a, m.b = pyo.Var(bounds=(0, 9)), pyo.Var(bounds=(0, 9), domain=pyo.Integers)
    m.c, m.d, m.e = pyo.Var(bounds=(0, 9)), pyo.Var(domain=pyo.Binary), pyo.Var(domain=pyo.Integers)
    m.rows = pyo.ConstraintList(rule=[m.a >= 1.25, m.b >= 1.25, m.c >= 0.25, m.d >= 0.25, m.e >= 2.25])
    m.cost = pyo.Objective(expr=m.a + m.b + m.c + m.d + m.e + [0, m.b**2, m.a**2 + m.b**2][kind])
    pyo.assert_optimal_termination(solve(m))
    assert [v.value for v in (m.a, m.b, m.c, m.d, m.e)] == pytest.approx([1.25, 2, 0.25, 1, 3])


@pytest.mark.parametrize("order, best", [(1, 3), (2, 5)])
def test_special_ordered_sets(order, best):
    m = pyo.ConcreteModel()
    m.w = pyo.Var([1, 2, 3], bounds=(0, 1))
    m.all = pyo.Constraint(expr=sum(m.w.values()) <= 3)
    m.set = pyo.SOSConstraint(var=m.w, sos=order)
    m.gain = pyo.Objective(expr=3 * m.w[1] + 2 * m.w[2] + 2.5 * m.w[3], sense=pyo.maximize)
    pyo.assert_optimal_termination(solve(m))
    assert pyo.value(m.gain) == pytest.approx(best)


@pytest.mark.parametrize(
    "change, message",
    [
        (lambda m: m.cost.set_value(pyo.exp(m.x)), "neither linear nor quadratic"),
        (lambda m: m.cost.set_value(((m.x + m.y - 3) ** 2) ** 2), "neither linear nor quadratic"),
        *(
            (lambda m, f=f: m.cost.set_value(f(m.x + m.y + 2) ** 2), "neither linear nor quadratic")
            for f in [pyo.exp, pyo.log, pyo.floor]
        ),
        (lambda m: m.add_component("second", pyo.Objective(expr=m.x)), "several objectives"),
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
def test_other_models_are_refused_with_the_reason(change, message, caplog):
    m = model()
    change(m)
    with pytest.raises(ApplicationError):
        solve(m)
    assert "unsupported" in caplog.text and message in caplog.text


def test_a_named_expression():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(0, 10))
    m.cost = pyo.Expression(expr=m.x**2 - 12 * m.x)
    m.total = pyo.Objective(expr=m.x**2 + m.cost)
    pyo.assert_optimal_termination(solve(m))
    assert m.x.value == approx(3)


def random_expression(rng, m, degree, depth):
    """Of that degree at most, by its form. Some parts get a name, and are used again."""
    known = [m.named[k] for k, known_degree in enumerate(m.degrees) if known_degree <= degree]
    kind = rng.choice(["sum", "sum", "scale", "product", "square", "name", "known"]) if depth > 0 else "leaf"

    def part(part_degree=degree):
        return random_expression(rng, m, part_degree, depth - 1)

    if kind == "sum":
        return part() + part() - part(rng.randint(0, degree))
    if kind == "scale":
        return part(0) * part() / rng.choice([-3, 0.5, 7])
    if kind in ("product", "square") and degree == 2:
        return part(1) * part(1) if kind == "product" else part(1) ** 2
    if kind == "name":
        body = part()
        m.named[len(m.degrees)] = body
        m.degrees.append(degree)
        return m.named[len(m.degrees) - 1]
    if kind == "known" and known:
        return rng.choice(known)
    return rng.choice([rng.uniform(-2, 2), m.weight, m.fixed]) * (m.x[rng.randrange(4)] if degree > 0 else 1)


@pytest.mark.parametrize("seed", range(300))
def test_the_model_that_is_read_equals_direct_evaluation(seed, tmp_path):
    rng = random.Random(seed)
    m = pyo.ConcreteModel()
    m.x, m.fixed, m.weight = pyo.Var(range(4)), pyo.Var(initialize=1.5), pyo.Param(initialize=-2, mutable=True)
    m.fixed.fix()
    m.named, m.degrees = pyo.Expression(pyo.Any), []
    m.row = pyo.Constraint(expr=random_expression(rng, m, 1, 3) + 0.1 * sum(m.x.values()) <= 1)
    m.cost = pyo.Objective(expr=random_expression(rng, m, 2, 4), sense=rng.choice([pyo.minimize, pyo.maximize]))
    m.write(str(tmp_path / "m.nl"), io_options={"symbolic_solver_labels": True})
    problem = cqp.Solver.read(tmp_path / "m.nl").problem()
    for _ in range(3):
        m.x.set_values({j: rng.uniform(-2, 2) for j in m.x})
        x = np.array([m.find_component(name).value for name in problem.column_names])
        objective = problem.constant + problem.c @ x + x @ (problem.Q @ x) / 2
        assert objective == approx(pyo.value(m.cost), rel=1e-10, abs=1e-10)
        assert (problem.A @ x - problem.row_up)[0] == approx(pyo.value(m.row.body) - 1, rel=1e-10, abs=1e-10)


def test_options():
    m = model(pyo.maximize, quadratic=True)
    limited = solve(m, options={"max_iter": 1})
    assert limited.solver.termination_condition == TerminationCondition.maxIterations
    make_integer(m)
    relaxed = solve(m, options={"relax_integrality": True, "time-limit": 60, "presolve": False, "scaling": 0})
    pyo.assert_optimal_termination(relaxed)
    assert "relaxation" in relaxed.solver.message
    with pytest.raises(ApplicationError):
        solve(m, options={"time_limt": 60})
