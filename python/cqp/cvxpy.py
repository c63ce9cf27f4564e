"""cqp for CVXPY:  problem.solve(solver=CQP())."""

from typing import Any

import numpy as np
from cvxpy import settings
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver
from scipy import sparse

from cqp import Result, Solver

_STATUSES = {
    "optimal": settings.OPTIMAL,
    "infeasible": settings.INFEASIBLE,
    "unbounded": settings.UNBOUNDED,
    "time_limit": settings.USER_LIMIT,
    "iteration_limit": settings.USER_LIMIT,
}


def _arrays(data: dict[str, Any]) -> dict[str, Any]:
    """CVXPY gives  Ax = b  and  Fx <= g."""
    b, g = data[settings.B], data[settings.G]
    lower, upper = data.get(settings.LOWER_BOUNDS), data.get(settings.UPPER_BOUNDS)
    return {
        "c": data[settings.Q],
        "Q": (data[settings.P] + data[settings.P].T) / 2,
        "A": sparse.vstack([data[settings.A], data[settings.F]], format="csc"),
        "row_lo": np.concatenate([b, np.full(g.size, -np.inf)]),
        "row_up": np.concatenate([b, g]),
        "col_lo": -np.inf if lower is None else lower,
        "col_up": np.inf if upper is None else upper,
    }


class CQP(QpSolver):
    """Takes the options of `cqp.Solver`, here or in `problem.solve`. After a change of parameters, it starts warm."""

    MIP_CAPABLE = False
    BOUNDED_VARIABLES = True

    def __init__(self, **options: Any) -> None:
        super().__init__()
        self._options = options

    def __eq__(self, other: object) -> bool:
        """CVXPY keeps a compiled problem for as long as its solver is equal."""
        return isinstance(other, CQP) and self._options == other._options

    def __hash__(self) -> int:
        return hash(CQP)

    def name(self) -> str:
        return "CQP"

    def import_solver(self) -> None:
        """This module has done so."""

    def cite(self, data: dict[str, Any]) -> str:
        return "@misc{cqp, title = {cqp: a solver for linear and quadratic programs}}"

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> Result:
        arrays, options = _arrays(data), {"verbose": verbose} | self._options | solver_opts
        options.pop("use_quad_obj", None)
        cache = {} if solver_cache is None else solver_cache
        solver, earlier = cache.get(self.name(), (None, None))
        if warm_start and solver and earlier == options and solver.shape == arrays["A"].shape:
            solver.update(**arrays)
        else:
            solver = Solver(**arrays, **options)
        cache[self.name()] = solver, options
        result: Result = solver.solve()
        if result.status not in _STATUSES:
            raise SolverError(f"cqp ended with the status {result.status}: {result.message}")
        return result

    def invert(self, solution: Result, inverse_data: Any) -> Any:
        status = _STATUSES[solution.status]
        attributes = {
            settings.SOLVE_TIME: solution.solve_seconds,
            settings.NUM_ITERS: solution.iterations,
            settings.EXTRA_STATS: solution,
        }
        if status not in settings.SOLUTION_PRESENT:
            return failure_solution(status, attributes)
        rows = [*inverse_data[self.EQ_CONSTR], *inverse_data[self.NEQ_CONSTR]]
        duals = utilities.get_dual_values(0.0 - solution.y, utilities.extract_dual_value, rows)
        value = solution.objective + inverse_data[settings.OFFSET]
        return Solution(status, value, {inverse_data[self.VAR_ID]: solution.x}, duals, attributes)
