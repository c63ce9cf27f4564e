"""cqp for PuLP:  problem.solve(CQP())."""

from typing import Any, Self

import numpy as np
import pulp
from scipy import sparse

from cqp import Solver

_STATUSES = {
    "optimal": pulp.LpStatusOptimal,
    "infeasible": pulp.LpStatusInfeasible,
    "unbounded": pulp.LpStatusUnbounded,
}


def _sides(values: list[float | None], infinity: float) -> list[float]:
    return [infinity if value is None else value for value in values]


def _arrays(problem: Any, variables: list[Any], constraints: list[Any]) -> dict[str, Any]:
    place = {id(variable): j for j, variable in enumerate(variables)}
    c = np.zeros(len(variables))
    for variable, cost in problem.objective.items():
        c[place[id(variable)]] = cost
    terms = [term for constraint in constraints for term in constraint.items()]
    start = np.cumsum([0, *(len(constraint.items()) for constraint in constraints)])
    columns = np.array([place[id(variable)] for variable, _ in terms], dtype=int)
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


class CQP(pulp.LpSolver):
    """Takes PuLP's usual arguments, and the options of `cqp.Solver`. With mip=False, it solves the relaxation."""

    name = "CQP"

    def __init__(self, mip: bool = True, msg: bool = True, timeLimit: float | None = None, **options: Any) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)

    def available(self) -> bool:
        return True

    def copy(self) -> Self:
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any, **options: Any) -> int:
        if self.mip and (lp.isMIP() or lp.sos1 or lp.sos2):
            raise pulp.PulpSolverError(
                "cqp takes no integer variables or special ordered sets; CQP(mip=False) solves the relaxation"
            )
        variables = lp.variables()
        constraints = list(lp.constraints() if callable(lp.constraints) else lp.constraints.values())
        sense = {"maximize": lp.sense == pulp.LpMaximize}
        options = {"verbose": self.msg, "time_limit": self.timeLimit} | self.optionsDict | options | sense
        try:
            result = Solver(**_arrays(lp, variables, constraints), **options).solve()
        except ValueError as error:
            raise pulp.PulpSolverError(f"cqp: {error}") from error
        if result.status == "unsupported":
            raise pulp.PulpSolverError(f"cqp: {result.message}")

        has_point = result.status not in ("infeasible", "unbounded")
        for variable, x, z in zip(variables, result.x.tolist(), result.z.tolist(), strict=True):
            variable.varValue, variable.dj = (x, z) if has_point else (None, None)
        for constraint, activity, y in zip(constraints, result.activity.tolist(), result.y.tolist(), strict=True):
            constraint.slack, constraint.pi = (0.0 - constraint.constant - activity, y) if has_point else (None, None)
        status: int = _STATUSES.get(result.status, pulp.LpStatusNotSolved)
        lp.assignStatus(status)
        return status
