"""cqp for PuLP:  problem.solve(CQP())."""

from typing import Any, Self

import numpy as np
import pulp
from scipy import sparse

from cqp import Solver
from cqp._log import log_to
from cqp._versions import require

require(pulp, 2, 3)

_STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
}
_UNSOLVED = pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound

# cqp has no search for these to stop, and no files to keep.
_WITHOUT_EFFECT = "gapRel", "gapAbs", "maxNodes", "keepFiles"


def _sides(values: list[float | None], infinity: float) -> list[float]:
    return [infinity if value is None else value for value in values]


def _arrays(problem: Any, variables: list[Any], constraints: list[Any]) -> dict[str, Any]:
    place = {variable: j for j, variable in enumerate(variables)}
    c = np.zeros(len(variables))
    for variable, cost in problem.objective.items():
        c[place[variable]] = cost
    terms = [term for constraint in constraints for term in constraint.items()]
    start = np.cumsum([0, *(len(constraint.items()) for constraint in constraints)])
    columns = np.array([place[variable] for variable, _ in terms], dtype=int)
    values = np.array([value for _, value in terms], dtype=float)
    return {
        "c": c,
        "constant": problem.objective.constant,
        "A": sparse.csr_array((values, columns, start), (len(constraints), len(variables))),
        "row_lo": _sides([constraint.getLb() for constraint in constraints], -np.inf),
        "row_up": _sides([constraint.getUb() for constraint in constraints], np.inf),
        "col_lo": _sides([variable.lowBound for variable in variables], -np.inf),
        "col_up": _sides([variable.upBound for variable in variables], np.inf),
    }


def _has_sos(problem: Any) -> bool:
    """The method is PuLP 4's."""
    return bool(problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2)


class CQP(pulp.LpSolver):
    """Takes PuLP's usual arguments, and the options of `cqp.Solver`. With mip=False, it solves the relaxation."""

    name = "CQP"

    def __init__(self, mip: bool = True, msg: bool = True, timeLimit: float | None = None, **options: Any) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)

    def available(self) -> bool:
        return True

    def copy(self) -> Self:
        return type(self)(self.mip, self.msg, self.timeLimit, options=self.options, **self.optionsDict)

    def actualSolve(self, lp: Any, **options: Any) -> int:
        if self.mip and (lp.isMIP() or _has_sos(lp)):
            raise pulp.PulpSolverError(
                "cqp.pulp takes no integer variables or special ordered sets; CQP(mip=False) solves the relaxation"
            )
        if self.options:
            raise pulp.PulpSolverError(f"cqp takes options as keywords, as in CQP(tol=1e-6), not as {self.options}")
        variables = lp.variables()
        constraints = list(lp.constraints() if callable(lp.constraints) else lp.constraints.values())
        sense = {"maximize": lp.sense == pulp.LpMaximize}
        options = {"verbose": self.msg, "time_limit": self.timeLimit} | self.optionsDict | options | sense
        options = {name: value for name, value in options.items() if name not in _WITHOUT_EFFECT}
        warm, log_path = options.pop("warmStart", False), options.pop("logPath", None)
        try:
            solver = Solver(**_arrays(lp, variables, constraints), **options)
            if warm:
                x, z = [variable.varValue for variable in variables], [variable.dj for variable in variables]
                solver.set_start(x, [constraint.pi for constraint in constraints], z)
            with log_to(log_path, solver):
                result = solver.solve()
        except ValueError as error:
            raise pulp.PulpSolverError(f"cqp: {error}") from error
        if result.status == "unsupported":
            raise pulp.PulpSolverError(f"cqp: {result.message}")

        has_point = result.status not in ("infeasible", "unbounded")
        for variable, x, z in zip(variables, result.x.tolist(), result.z.tolist(), strict=True):
            variable.varValue, variable.dj = (x, z) if has_point else (None, None)
        for constraint, activity, y in zip(constraints, result.activity.tolist(), result.y.tolist(), strict=True):
            constraint.slack, constraint.pi = (0.0 - constraint.constant - activity, y) if has_point else (None, None)
        lp.assignStatus(*_STATUSES.get(result.status, _UNSOLVED))
        return int(lp.status)


pulp.apis._all_solvers.append(CQP)  # for getSolver and its kin; PuLP 3 has no call that does this
