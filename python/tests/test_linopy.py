import subprocess
import sys

import linopy
import numpy as np
import pandas as pd
import pypsa
import pytest
import xarray as xr
from pytest import approx

from cqp import SolverWarning
from cqp.linopy import optimize, solve

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")


def model(sense="min", quadratic=False):
    m, steps = linopy.Model(), pd.RangeIndex(4, name="step")
    rising = xr.DataArray([1.0, 2.0, 3.5, 5.0], [steps])
    x = m.add_variables(0, 10, [steps], name="x", mask=rising != 2)
    y = m.add_variables(coords=[steps], name="y")
    m.add_constraints(x + y >= rising, name="need")
    m.add_constraints(y - 0.3 * x <= 6 + rising, name="limit", mask=rising != 2)
    m.add_constraints(y.sum() == 13, name="total")
    m.add_constraints(y <= np.inf, name="void")
    objective = (rising * x).sum() + (np.sqrt(rising) * y).sum()
    if quadratic:
        objective = objective + (1 if sense == "min" else -1) * ((y * y).sum() + 0.1 * x.sel(step=0) * y.sel(step=2) + (x * x).sum())
    m.add_objective(objective, sense=sense)
    return m


@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize("sense", ["min", "max"])
def test_values_and_duals_are_those_of_highs(sense, quadratic, tmp_path, program):
    ours, theirs = model(sense, quadratic), model(sense, quadratic)
    assert solve(ours) == theirs.solve("highs", output_flag=False) == ("ok", "optimal")
    assert ours.objective.value == approx(theirs.objective.value, rel=1e-6)
    xr.testing.assert_allclose(ours.solution, theirs.solution, atol=1e-4)
    xr.testing.assert_allclose(ours.dual, theirs.dual, atol=1e-4)
    theirs.to_file(tmp_path / "m.lp")
    assert program(tmp_path / "m.lp")["objective"] == approx(theirs.objective.value, rel=1e-6)


@pytest.mark.parametrize("way", [{}, {"io_api": "mps"}, {"io_api": "direct"}, {"explicit_coordinate_names": True}])
@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize("sense", ["min", "max"])
def test_linopy_takes_the_name(sense, quadratic, way):
    ours, theirs = model(sense, quadratic), model(sense, quadratic)
    assert ours.solve(solver_name="cqp", **way) == theirs.solve("highs", output_flag=False) == ("ok", "optimal")
    assert (ours.solver_name, ours.objective.value) == ("cqp", approx(theirs.objective.value, rel=1e-6))
    xr.testing.assert_allclose(ours.solution, theirs.solution, atol=1e-4)
    xr.testing.assert_allclose(ours.dual, theirs.dual, atol=1e-4)


def test_the_name_is_listed_and_the_default_stays():
    program = "import linopy; old = [*linopy.available_solvers]; import cqp.linopy; print(old, linopy.available_solvers)"
    others = [name for name in linopy.available_solvers if name != "cqp"]
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == f"{others} {[*others, 'cqp']}\n"
    assert "cqp" in linopy.solvers.quadratic_solvers and "cqp" in linopy.licensed_solvers


def test_files_and_the_log(tmp_path, capsys):
    files = {"problem_fn": tmp_path / "m.lp", "solution_fn": tmp_path / "new/m.sol", "log_fn": tmp_path / "m.log"}
    model("max").solve("cqp", **files, keep_files=True, method="arc")
    assert "Method     arc" in files["log_fn"].read_text() and capsys.readouterr().out == ""
    subprocess.run(["cqp", "check", files["problem_fn"], files["solution_fn"]], check=True)
    with pytest.warns(SolverWarning, match="warmstart_fn"):
        model().solve("cqp", warmstart_fn=tmp_path / "m.bas", log_to_console=True, method="arc")
    assert "Method     arc" in capsys.readouterr().out


def test_small_coefficients_are_kept():
    m = linopy.Model()
    x = m.add_variables(0, 10, name="x")
    m.add_constraints(1e-11 * x >= 3e-11)
    m.add_objective(1 * x)
    assert solve(m) == ("ok", "optimal") and m.objective.value == approx(3)


@pytest.mark.parametrize("condition", ["infeasible", "unbounded"])
def test_certificates_are_those_of_highs(condition):
    m = model()
    solve(m)
    if condition == "infeasible":
        m.add_constraints(m.variables["y"].sum() >= 14)
    else:
        m.objective = m.objective.expression + m.add_variables(upper=0, name="endless")
    assert solve(m) == ("warning", condition) == (m.status, m.termination_condition)
    assert "solution" not in m.variables["x"].data
    assert m.solve("highs", output_flag=False, presolve="off") == ("warning", condition)


def test_a_limit_fills_nothing_in():
    assert solve(model(quadratic=True), max_iter=1) == ("warning", "iteration_limit")


@pytest.mark.parametrize("kind", ["integer", "binary", "semi_continuous", "sos"])
def test_discrete_models_are_refused(kind):
    m = model()
    if kind == "sos":
        m.add_sos_constraints(m.variables["y"], 1, "step")
    else:
        m.add_variables(**({} if kind == "binary" else {"lower": 1, "upper": 2}), **{kind: True})
    with pytest.raises(ValueError, match="does not support"):
        solve(m)
    with pytest.raises(ValueError, match="does not support"):
        m.solve("cqp")


def network():
    n, hours = pypsa.Network(), np.arange(12)
    n.set_snapshots(hours)
    n.add("Carrier", "AC")
    n.add("Bus", ["north", "south", "west"])
    n.add("Line", ["a", "b", "c"], bus0=["north", "south", "west"], bus1=["south", "west", "north"], x=0.1, r=0.01, s_nom=45)
    n.add("Generator", "wind", bus="north", p_nom=20, p_nom_extendable=True, capital_cost=90, marginal_cost=0.5,
          p_max_pu=0.5 + 0.4 * np.sin(hours))  # fmt: skip
    n.add("Generator", "gas", bus="south", p_nom=200, marginal_cost=40 + np.sqrt(hours))
    n.add("Generator", "coal", bus="west", p_nom=30, marginal_cost=20 + np.sqrt(hours) / 3)
    n.add("StorageUnit", "battery", bus="south", p_nom=10, max_hours=2, efficiency_store=0.9)
    n.add("Load", "town", bus="south", p_set=100 + 20 * np.cos(hours))
    return n


def test_a_network_has_the_dispatch_and_prices_of_highs():
    ours, theirs = network(), network()
    assert optimize(ours) == theirs.optimize(solver_name="highs", log_to_console=False) == ("ok", "optimal")
    assert ours.objective == approx(theirs.objective, rel=1e-8)
    assert ours.objective_constant == theirs.objective_constant
    assert ours.generators.p_nom_opt.to_numpy() == approx(theirs.generators.p_nom_opt.to_numpy())
    for table in [lambda n: n.generators_t.p, lambda n: n.lines_t.p0, lambda n: n.buses_t.marginal_price]:
        pd.testing.assert_frame_equal(table(ours), table(theirs), atol=1e-5)


def test_the_arguments_of_optimize():
    def cap_coal(n, snapshots):
        assert list(snapshots) == list(range(6))
        n.model.add_constraints(n.model["Generator-p"].sel(name="coal").sum() <= 50, name="coal")

    ours, theirs = network(), network()
    arguments = {"extra_functionality": cap_coal, "include_objective_constant": False, "log_to_console": False}
    optimize(ours, ours.snapshots[:6], **arguments, time_limit=60, solver_options={"threads": 1})
    theirs.optimize(theirs.snapshots[:6], **arguments)
    assert ours.objective == approx(theirs.objective, rel=1e-8)


def test_unit_commitment_is_refused_unless_it_is_linearized():
    n = network()
    n.generators.loc["gas", ["committable", "p_min_pu"]] = True, 0.1
    with pytest.raises(ValueError, match="integer"):
        optimize(n)
    assert optimize(n, linearized_unit_commitment=True) == ("ok", "optimal")


def test_a_load_on_a_mistyped_bus_is_refused():
    n = network()
    n.add("Load", "works", bus="suoth", p_set=10)
    with pytest.raises(pypsa.consistency.ConsistencyError, match="works"):
        optimize(n)


def test_a_solved_network_can_be_copied():
    n = network()
    with pypsa.option_context("params.optimize.solver_options", {"mip_rel_gap": 0.1}):
        optimize(n)
    assert n.copy().objective == n.objective


def rolling_horizon(n, **solver):
    n.optimize.optimize_with_rolling_horizon(horizon=5, overlap=1, **solver)
    return n.generators_t.p.to_numpy()


def least_wind_near_the_optimum(n, **solver):
    n.optimize(**solver)
    assert n.optimize.optimize_mga(weights={"Generator": {"p_nom": {"wind": 1}}}, slack=0.05, **solver) == ("ok", "optimal")
    return n.generators.p_nom_opt.to_numpy()


def secure_against_outages(n, **solver):
    assert n.optimize.optimize_security_constrained(branch_outages=n.lines.index, **solver) == ("ok", "optimal")
    return n.generators_t.p.to_numpy()


@pytest.mark.parametrize("study", [rolling_horizon, least_wind_near_the_optimum, secure_against_outages])
def test_the_studies_of_pypsa_agree_with_highs(study):
    ours, theirs = network(), network()
    assert study(ours, solver_name="cqp") == approx(study(theirs, solver_name="highs", output_flag=False), abs=1e-5)
    assert (ours.model.solver_name, ours.objective) == ("cqp", approx(theirs.objective, rel=1e-8))
