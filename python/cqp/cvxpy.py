"""cqp for CVXPY:  problem.solve(solver=CQP())."""

from typing import Any

import cvxpy
import numpy as np
from cvxpy import settings
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from scipy import sparse

from cqp import Result, Solver
from cqp._versions import require

require(cvxpy, 1, 3)

_STATUSES = {
    "optimal": settings.OPTIMAL,
    "local_optimal": settings.OPTIMAL_INACCURATE,
    "infeasible": settings.INFEASIBLE,
    "unbounded": settings.UNBOUNDED,
    "time_limit": settings.USER_LIMIT,
    "iteration_limit": settings.USER_LIMIT,
}
_CONES: list[Any] = [cvxpy.SOC, cvxpy.PSD, cvxpy.ExpCone, cvxpy.PowCone3D]


def _arrays(data: dict[str, Any]) -> dict[str, Any]:
    """CVXPY gives  Ax <= b,  whose first rows are equalities, and no P for an LP."""
    b, c = data[settings.B], data[settings.C]
    p = data.get(settings.P, sparse.csc_array((c.size, c.size)))
    is_equality = np.arange(b.size) < data[ConicSolver.DIMS].zero
    return {"c": c, "Q": (p + p.T) / 2, "A": data[settings.A], "row_lo": np.where(is_equality, b, -np.inf), "row_up": b}


class CQP(ConicSolver):
    """Takes the options of `cqp.Solver`, here or in `problem.solve`. After a change of parameters, it starts warm."""

    MIP_CAPABLE = False
    # For a solver that takes bounds, CVXPY 1.9 infers some for its own variables, and they can be false.
    BOUNDED_VARIABLES = False
    # CVXPY's own refusal names no cause. This lets a model with cones through to `apply`, which does.
    SUPPORTED_CONSTRAINTS = ConicSolver.SUPPORTED_CONSTRAINTS + _CONES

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

    def supports_quad_obj(self) -> bool:
        return True

    def apply(self, problem: Any) -> Any:
        cones = {type(row).__name__ for row in problem.constraints if type(row) not in ConicSolver.SUPPORTED_CONSTRAINTS}
        if cones:
            raise SolverError(
                "cqp takes linear constraints only, with a linear or quadratic objective, "
                f"but this model needs cones: {', '.join(sorted(cones))}"
            )
        return super().apply(problem)  # type: ignore[no-untyped-call]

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
        if status == settings.UNBOUNDED:
            return failure_solution(status, attributes)
        rows = [*inverse_data[self.EQ_CONSTR], *inverse_data[self.NEQ_CONSTR]]
        duals = utilities.get_dual_values(0.0 - solution.y, utilities.extract_dual_value, rows)
        if status == settings.INFEASIBLE:
            return Solution(status, np.inf, {}, duals, attributes)
        value = solution.objective + inverse_data[settings.OFFSET]
        return Solution(status, value, {inverse_data[self.VAR_ID]: solution.x}, duals, attributes)
