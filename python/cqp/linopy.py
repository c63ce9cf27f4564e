"""cqp for linopy and PyPSA. Once this module is imported, both take  solver_name="cqp"."""

import enum
import functools
import warnings
from pathlib import Path
from typing import Any

import linopy
import numpy as np
from linopy import constants, solvers

from cqp import Result, Solver, SolverWarning
from cqp._log import log_to
from cqp._versions import require

require(linopy, 0, 8)

# Only with "ok" are the solution and the duals filled in.
_STATUSES = {
    "optimal": ("ok", "optimal"),
    "local_optimal": ("ok", "suboptimal"),
    "infeasible": ("warning", "infeasible"),
    "unbounded": ("warning", "unbounded"),
    "time_limit": ("warning", "time_limit"),
    "iteration_limit": ("warning", "iteration_limit"),
    "inaccurate": ("warning", "imprecise"),
}


def _write_solution(path: Path, result: Result, columns: Any, rows: Any) -> None:
    """As the program does, so that `cqp check` reads it."""
    lines: list[tuple[object, ...]] = [("cqp-solution", 1), ("status", result.status), ("objective", result.objective)]
    lines += [("column", *line) for line in zip(columns, result.x, result.z, strict=True)]
    lines += [("row", *line) for line in zip(rows, result.activity, result.y, strict=True)]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join("\t".join(map(str, line)) + "\n" for line in lines), encoding="utf-8")


class CQP(solvers.Solver[None]):
    """Takes the options of `cqp.Solver`, and PyPSA's log_to_console."""

    display_name = "cqp"
    features = frozenset(
        {
            solvers.SolverFeature.QUADRATIC_OBJECTIVE,
            solvers.SolverFeature.DIRECT_API,
            solvers.SolverFeature.READ_MODEL_FROM_FILE,
            solvers.SolverFeature.LP_FILE_NAMES,
            solvers.SolverFeature.SOLUTION_FILE_NOT_NEEDED,
        }
    )

    @classmethod
    @functools.cache
    def is_available(cls) -> bool:
        return True

    def _validate_model(self) -> None:
        super()._validate_model()
        if self.model is not None and len(self.model.binaries) + len(self.model.integers) > 0:
            raise ValueError("cqp.linopy does not support integer variables")

    def _build_direct(self, **_: Any) -> None:
        assert self.model is not None
        data = self.model.matrices
        self._problem: dict[str, Any] = {
            "c": data.c,
            "Q": data.Q,
            "A": data.A,
            "row_lo": np.where(data.sense == "<", -np.inf, data.b),
            "row_up": np.where(data.sense == ">", np.inf, data.b),
            "col_lo": data.lb,
            "col_up": data.ub,
            "maximize": self.model.sense == "max",
        }
        self.io_api = "direct"
        self._cache_model_labels(self.model)

    def _run_direct(self, **files: Any) -> constants.Result:
        assert self._vlabels is not None and self._clabels is not None
        solver = Solver(**self._options() | self._problem)
        return self._run(solver, self._vlabels, self._clabels, files)

    def _run_file(self, **files: Any) -> constants.Result:
        assert self._problem_fn is not None
        solver = Solver.read(self._problem_fn, **self._options())
        problem = solver.problem()
        return self._run(solver, problem.column_names, problem.row_names, files)

    def _options(self) -> dict[str, Any]:
        return {"verbose" if name == "log_to_console" else name: value for name, value in self.options.items()}

    def _run(self, solver: Solver, columns: Any, rows: Any, files: dict[str, Any]) -> constants.Result:
        """The columns and rows are linopy's labels, or the names that it gives them in a file."""
        if files.get("basis_fn") or files.get("warmstart_fn"):
            warnings.warn("basis_fn and warmstart_fn have no effect on cqp", SolverWarning, stacklevel=2)
        with log_to(files.get("log_fn"), solver):
            result = solver.solve()
        if result.status not in _STATUSES:
            raise ValueError(f"cqp: {result.message}")
        status = constants.Status.process(*_STATUSES[result.status])
        status.legacy_status = result.message or result.status
        if status.is_ok and files.get("solution_fn"):
            _write_solution(Path(files["solution_fn"]), result, columns, rows)
        solution = constants.Solution(
            solvers._solution_from_names(result.x, columns, self._n_vars),
            solvers._solution_from_names(result.y, rows, self._n_cons),
            result.objective,
        )
        return self._make_result(status, solution, report=constants.SolverReport(runtime=result.solve_seconds))


def _register() -> None:
    """linopy has no call for this. It looks a name up in an enum, and then the class in its own module."""
    names = {name.name: name.value for name in solvers.SolverName} | {"CQP": "cqp"}
    vars(solvers).update(
        SolverName=enum.Enum("SolverName", names, module=solvers.__name__),
        CQP=CQP,
        _SOLVER_PROBE_ORDER=(*solvers._SOLVER_PROBE_ORDER, "cqp"),
    )
    solvers.QUADRATIC_SOLVERS.append("cqp")
    solvers._QuadraticSolvers._filter = frozenset(solvers.QUADRATIC_SOLVERS)
    for found in solvers.available_solvers, solvers.quadratic_solvers, solvers.licensed_solvers:
        found.refresh()


_register()

# The arrays go to cqp as they are: through no file, and with their small coefficients.
_DIRECT: dict[str, Any] = {"io_api": "direct", "sanitize_zeros": False}


def solve(model: linopy.Model, **arguments: Any) -> tuple[str, str]:
    """As `model.solve("cqp")`. Returns the status and the termination condition."""
    return model.solve("cqp", **_DIRECT | arguments)


def optimize(network: Any, *positional: Any, **arguments: Any) -> tuple[str, str]:
    """As `network.optimize(solver_name="cqp")`, but without PyPSA's default options, which are another solver's."""
    status, condition = network.optimize(*positional, solver_name="cqp", **_DIRECT | {"solver_options": {}} | arguments)
    return status, condition
