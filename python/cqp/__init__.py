"""A solver for linear and quadratic programs:

    minimise or maximise   constant + c'x + x'Qx/2
    subject to             row_lo <= Ax <= row_up,   col_lo <= x <= col_up.

`cqp.cvxpy`, `cqp.pulp` and `cqp.linopy` adapt it to those tools.
"""

from cqp._library import version as __version__
from cqp._solver import FileError, Problem, Result, Solver, SolverWarning

__all__ = ["FileError", "Problem", "Result", "Solver", "SolverWarning", "__version__"]
