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
    with pytest.raises(pulp.PulpSolverError, match="tole"):
        problem.solve(CQP(tole=0.1))
    with pytest.raises(pulp.PulpSolverError, match="as keywords"):
        problem.solve(CQP(options=["tol 0.1"]).copy())


@pytest.mark.parametrize("limit", [{"timeLimit": 0}, {"max_iter": 1, "method": "pc", "presolve": False}])
def test_a_limit_does_not_deny_that_there_is_a_solution(limit):
    problem = model(pulp.LpMinimize)
    assert problem.solve(CQP(msg=False, **limit)) == pulp.LpStatusNotSolved
    assert pulp.LpSolution[problem.sol_status] == "No Solution Found"


def test_the_usual_arguments(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    problem = model(pulp.LpMaximize)
    solver = CQP(gapRel=0.5, gapAbs=9, maxNodes=1, keepFiles=True, threads=1, warmStart=True, logPath="cqp.log")
    for is_warm in False, True:
        assert problem.solve(solver) == pulp.LpStatusOptimal and problem.objective.value() == approx(26.125)
        log = (tmp_path / "cqp.log").read_text()
        assert log and ("The start is still optimal" in log) == is_warm
    assert capsys.readouterr().out == "" and [path.name for path in tmp_path.iterdir()] == ["cqp.log"]


def test_a_start_may_be_partial_and_infeasible():
    problem = model(pulp.LpMaximize)
    problem.variablesDict()["z"].setInitialValue(50)
    problem.solve(CQP(msg=False, warmStart=True))
    assert problem.objective.value() == approx(26.125)


def test_pulp_finds_and_restores_the_solver(tmp_path):
    arguments = {"mip": False, "msg": False, "timeLimit": 60, "keepFiles": True, "gapRel": 0.1, "method": "arc"}
    solver = pulp.getSolver("CQP", **arguments)
    solver.toJson(tmp_path / "solver.json")
    for other in solver.copy(), pulp.getSolverFromDict(solver.toDict()), pulp.getSolverFromJson(tmp_path / "solver.json"):
        assert type(other) is CQP and other.toDict() == {"solver": "CQP"} | arguments
        assert model(pulp.LpMaximize, pulp.LpInteger).solve(other) == pulp.LpStatusOptimal
    assert "CQP" in pulp.listSolvers(onlyAvailable=True)


class Wrapper:
    """As in PuLP 4, where each look at a variable gives a new object, which is equal to the others."""

    def __init__(self, variable):
        self.__dict__ = variable.__dict__
        self.name = variable.name

    def __hash__(self):
        return hash(self.name)

    def __eq__(self, other):
        return self.name == other.name


def test_the_shape_of_pulp_4():
    x, y = pulp.LpVariable("x", 0, 4), pulp.LpVariable("y", 0)
    problem, row = pulp.LpProblem("mix", pulp.LpMaximize), x + y <= 5
    problem += 3 * x + 2 * y
    problem += row
    del problem.sos1, problem.sos2
    problem.variables = lambda: [Wrapper(x), Wrapper(y)]
    problem.objective.items = lambda: [(Wrapper(x), 3), (Wrapper(y), 2)]
    row.items = lambda: [(Wrapper(x), 1), (Wrapper(y), 1)]
    problem.has_sos = lambda: False
    assert problem.solve(CQP(msg=False)) == pulp.LpStatusOptimal
    assert (x.varValue, y.varValue, row.pi) == approx((4, 1, 2))
    problem.has_sos = lambda: True
    with pytest.raises(pulp.PulpSolverError, match="special ordered sets"):
        problem.solve(CQP(msg=False))


@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_the_program_reads_its_lp_file(sense, tmp_path, program):
    problem = model(sense, pulp.LpInteger)
    problem.writeLP(tmp_path / "m.lp")
    problem.solve(cbc())
    assert program(tmp_path / "m.lp")["objective"] == approx(pulp.value(problem.objective) - problem.objective.constant)
    problem.solve(cbc(mip=False))
    answer = program(tmp_path / "m.lp", "--relax-integrality")
    assert {name: column["value"] for name, column in answer["columns"].items()} == approx(
        {variable.name: variable.varValue for variable in problem.variables()}, abs=1e-6
    )
