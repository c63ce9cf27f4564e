import pulp
import pytest
from pytest import approx

from cqp.pulp import CQP

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def model(sense, category=pulp.LpContinuous):
    problem = pulp.LpProblem("mix", sense)
    x = pulp.LpVariable("x[1] a", 0, 4.5, category)
    y, z, fixed = pulp.LpVariable("e2", -1), pulp.LpVariable("z"), pulp.LpVariable("w", 2, 2)
    problem += 3 * x + 2 * y - 0.5 * z + fixed + 10
    problem += x + y + z <= 7, "capacity"
    problem += x + 3 * y >= 2.5, "need"
    problem += z - y == 1, "balance"
    problem += x - y <= 100, "loose"
    return problem


def cbc(**arguments):
    return pulp.COIN_CMD(msg=False, **arguments)


@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_values_and_duals_are_cbcs(sense):
    ours, theirs = model(sense), model(sense)
    assert ours.solve(CQP(msg=False)) == theirs.solve(cbc()) == pulp.LpStatusOptimal == ours.status
    assert ours.sol_status == theirs.sol_status
    assert ours.objective.value() == approx(theirs.objective.value())
    for own, other in zip(ours.variables(), theirs.variables(), strict=True):
        assert (own.varValue, own.dj) == approx((other.varValue, other.dj), abs=1e-6)
        assert type(own.varValue) is float
    for own, other in zip(ours.constraints.values(), theirs.constraints.values(), strict=True):
        assert (own.pi, own.slack) == approx((other.pi, other.slack), abs=1e-6)


@pytest.mark.parametrize("status", [pulp.LpStatusInfeasible, pulp.LpStatusUnbounded])
def test_certificates_are_those_of_highs(status):
    problem = model(pulp.LpMaximize)
    problem.solve(CQP(msg=False))
    if status == pulp.LpStatusInfeasible:
        problem += problem.variablesDict()["z"] >= 50
    else:
        problem.objective += pulp.LpVariable("endless", 0)
    assert problem.solve(CQP(msg=False)) == status
    assert all(variable.varValue is None for variable in problem.variables())
    assert problem.solve(pulp.HiGHS(msg=False, presolve="off")) == status


def test_no_objective_and_no_constraints():
    problem, x = pulp.LpProblem(), pulp.LpVariable("x", 1, 3)
    problem += x >= 2
    assert problem.solve(CQP(msg=False)) == pulp.LpStatusOptimal and 2 <= x.varValue <= 3
    problem = pulp.LpProblem()
    problem += x + 1
    assert problem.solve(CQP(msg=False)) == pulp.LpStatusOptimal and problem.objective.value() == 2


def test_an_integer_model_is_relaxed_only_on_request():
    problem = model(pulp.LpMaximize, pulp.LpInteger)
    with pytest.raises(pulp.PulpSolverError, match="mip=False"):
        problem.solve(CQP())
    problem.solve(CQP(mip=False, msg=False))
    assert problem.variablesDict()["x_1__a"].varValue == approx(4.5)


def test_options(capsys):
    problem = model(pulp.LpMinimize)
    assert problem.solve(CQP(timeLimit=0, msg=False).copy()) == pulp.LpStatusNotSolved
    assert capsys.readouterr().out == ""
    assert problem.solve(CQP(method="arc")) == pulp.LpStatusOptimal
    assert "Method     arc" in capsys.readouterr().out
    with pytest.raises(pulp.PulpSolverError, match="gapRel"):
        problem.solve(CQP(gapRel=0.1))


@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_the_program_reads_its_lp_file(sense, tmp_path, program):
    problem = model(sense, pulp.LpInteger)
    problem.writeLP(tmp_path / "m.lp")
    problem.solve(cbc(mip=False))
    assert program(tmp_path / "m.lp")["status"] == "unsupported"
    answer = program(tmp_path / "m.lp", "--relax-integrality")
    assert {name: column["value"] for name, column in answer["columns"].items()} == approx(
        {variable.name: variable.varValue for variable in problem.variables()}, abs=1e-6
    )
