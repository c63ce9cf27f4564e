"""cqp for linopy, `solve(model)`, and for PyPSA, `optimize(network)`."""

import inspect
from collections.abc import Callable
from typing import Any

import linopy
import numpy as np
from linopy import constants
from numpy.typing import NDArray

from cqp import Solver
from cqp._arrays import Vector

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


def _refuse_discrete(model: linopy.Model) -> None:
    for kind, present in [
        ("integer variables", len(model.binaries) + len(model.integers)),
        ("semi-continuous variables", len(model.semi_continuous)),
        ("special ordered sets", len(model.variables.sos)),
        ("indicator constraints", any(constraint.is_indicator for _, constraint in model.constraints.items())),
    ]:
        if present:
            raise ValueError(f"cqp does not support {kind}")


def _by_label(values: Vector, labels: NDArray[Any], parts: Any) -> Vector:
    """NaN stands for what is masked."""
    spread = np.full(max((part.range[1] for _, part in parts.items()), default=0), np.nan)
    spread[labels] = values
    return spread


def solve(model: linopy.Model, **options: Any) -> tuple[str, str]:
    """As `model.solve()`, with the options of `cqp.Solver`. Returns the status and the termination condition."""
    _refuse_discrete(model)
    model.reset_solution()
    model.constraints.sanitize_infinities()
    data = model.matrices
    result = Solver(
        data.c,
        Q=data.Q,
        A=data.A,
        row_lo=np.where(data.sense == "<", -np.inf, data.b),
        row_up=np.where(data.sense == ">", np.inf, data.b),
        col_lo=data.lb,
        col_up=data.ub,
        **(options | {"maximize": model.sense == "max"}),
    ).solve()
    if result.status not in _STATUSES:
        raise ValueError(f"cqp: {result.message}")
    solution = constants.Solution(
        _by_label(result.x, data.vlabels, model.variables),
        _by_label(result.y, data.clabels, model.constraints),
        result.objective,
    )
    status = constants.Status.process(*_STATUSES[result.status])
    status.legacy_status = result.message or result.status
    model.solver = None
    return model.assign_result(constants.Result(status, solution, solver_name="cqp"))


def optimize(
    network: Any,
    snapshots: Any = None,
    *,
    extra_functionality: Callable[[Any, Any], object] | None = None,
    assign_all_duals: bool = False,
    model_kwargs: dict[str, Any] | None = None,
    solver_options: dict[str, Any] | None = None,
    **arguments: Any,
) -> tuple[str, str]:
    """As `network.optimize()`. Arguments that `network.optimize.create_model` does not name are options for cqp."""
    named = inspect.signature(network.optimize.create_model).parameters
    options = {name: arguments.pop(name) for name in list(arguments) if name not in named}
    if "log_to_console" in options:
        options["verbose"] = options.pop("log_to_console")
    model = network.optimize.create_model(snapshots, **arguments, **(model_kwargs or {}))
    if extra_functionality:
        extra_functionality(network, network.snapshots if snapshots is None else model.parameters.snapshots.to_index())
    status, condition = solve(model, **(solver_options or {}), **options)
    if status == "ok":
        network.optimize.assign_solution()
        network.optimize.assign_duals(assign_all_duals)
        network.optimize.post_processing()
    return status, condition
