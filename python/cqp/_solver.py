"""The solver object, and what it returns."""

import os
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from cqp._arrays import (
    Matrix,
    Vector,
    columns,
    flat,
    indices,
    lines,
    mask,
    matrix,
    number,
    quadratic,
    statuses,
    vector,
    whole_numbers,
)
from cqp._library import Handle

_WARNING, _INFO = 0, 1
_INTEGER, _SEMICONTINUOUS = 1, 2


class FileError(OSError, ValueError):
    """A model file cannot be read or written, or is malformed. The message names the place."""


class SolverWarning(UserWarning):
    """What the program would print as a warning."""


@dataclass(slots=True, eq=False)
class Result:
    """How a solve ended. At a solution, Qx + c = A'y + z.

    Short of a claim, x, y and z are the best point that was found. When infeasible, y and z are a Farkas ray. When
    unbounded, x is feasible, and `ray` leads on from it. When unsupported, the arrays are empty; and so they are
    for an integer problem with neither a solution nor a ray. No solution of an integer problem is better than `bound`.
    """

    status: str
    objective: float
    iterations: int
    solve_seconds: float
    message: str
    method: str
    primal_residual: float
    dual_residual: float
    gap: float
    x: Vector
    y: Vector
    z: Vector
    activity: Vector
    ray: Vector | None = None
    basis: NDArray[np.int8] | None = None
    cost_range: Vector | None = None
    side_range: Vector | None = None
    backward_error: float = np.nan
    bound: float = np.nan
    nodes: int = 0


@dataclass(slots=True, eq=False)
class Problem:
    """A copy of what a solver holds. Only a problem from a file has names."""

    c: Vector
    row_lo: Vector
    row_up: Vector
    col_lo: Vector
    col_up: Vector
    Q: sparse.csc_array
    A: sparse.csc_array
    constant: float
    maximize: bool
    row_names: list[str]
    column_names: list[str]
    integer: NDArray[np.bool_]
    semicontinuous: NDArray[np.bool_]


def _warn(line: str) -> None:
    """Blames the first caller outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(line, SolverWarning, stacklevel=level)


def _option_text(name: str, value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool | np.bool_):
        return "on" if value else "off"
    if isinstance(value, int | float | np.integer | np.floating):
        return repr(value.item() if isinstance(value, np.generic) else value)
    raise ValueError(f"{name} needs a string, a number or a bool, not {value!r}")


def _with_file(call: Callable[[str | os.PathLike[str]], None], path: str | os.PathLike[str]) -> None:
    if not isinstance(path, str | bytes | os.PathLike):
        raise ValueError(f"the path must be a string or a Path, not {path!r}")  # noqa: TRY004
    try:
        call(path)
    except OSError as error:
        raise (FileError(*error.args) if type(error) is OSError else error) from None


def _sparse(parts: tuple[bytearray, bytearray, bytearray], shape: tuple[int, int]) -> sparse.csc_array:
    start, row, value = parts
    return sparse.csc_array((np.frombuffer(value), np.frombuffer(row, np.int32), np.frombuffer(start, np.int32)), shape)


class Solver:
    """One problem, and all that was learnt about it.

    Q and A are dense or scipy sparse, and Q is the whole symmetric matrix. A side that is left out is infinite, and one
    number stands for all entries of a vector. `integer` and `semicontinuous` hold a truth for each column. For the
    options, see `set_options`. Bad arguments raise ValueError.
    """

    def __init__(
        self,
        c: ArrayLike,
        Q: Matrix | None = None,
        A: Matrix | None = None,
        row_lo: ArrayLike | None = None,
        row_up: ArrayLike | None = None,
        col_lo: ArrayLike | None = None,
        col_up: ArrayLike | None = None,
        *,
        constant: float = 0.0,
        integer: ArrayLike | None = None,
        semicontinuous: ArrayLike | None = None,
        **options: Any,
    ) -> None:
        costs, rows = flat("c", c), matrix("A", A)
        if costs.ndim == 0:
            raise ValueError("c must be a vector, with an entry for each column")
        if rows is None and any(np.size(side) > 0 for side in (row_lo, row_up) if side is not None):
            raise ValueError("row_lo and row_up need A")
        self._open(options)
        self._shape = (0 if rows is None else rows.shape[0], costs.size)
        arrays = self._arrays(costs, Q, rows, row_lo, row_up, col_lo, col_up)
        self._handle.load(self._shape, number("constant", constant), *arrays)
        self._set_types(self._changed_types(integer, semicontinuous))

    @classmethod
    def read(cls, path: str | os.PathLike[str], **options: Any) -> Self:
        """From an MPS, QPS or LP file, which may be compressed."""
        solver = cls.__new__(cls)
        solver._open(options)
        _with_file(solver._handle.read, path)
        solver._shape = solver._handle.shape()
        return solver

    def write(self, path: str | os.PathLike[str]) -> None:
        """In LP format if the path ends in .lp, and else as MPS. A further .gz, .bz2, .xz or .zst compresses it."""
        _with_file(self._handle.write, path)

    def _open(self, options: dict[str, Any]) -> None:
        self._handle = Handle()
        self._set_log(None)
        self.set_options(**options)

    def _set_log(self, log: Callable[[str], object] | None) -> None:
        def receive(level: int, line: str) -> None:
            if level == _WARNING:
                _warn(line)
            elif log:
                log(line)

        self._handle.set_log(_INFO if log else _WARNING, receive)

    def set_options(self, **options: Any) -> None:
        """The program's long options, with _ for -, as in time_limit=60 or maximize=True. None restores a default.

        verbose=True prints the log, and log=function gets its lines.
        """
        if "log" in options or "verbose" in options:
            log, verbose = options.pop("log", None), options.pop("verbose", False)
            if log is not None and not callable(log):
                raise ValueError(f"log needs a function that takes a line, not {log!r}")
            self._set_log(log or (print if verbose else None))
        for name, value in options.items():
            self._handle.set_option(name.replace("_", "-"), _option_text(name, value))

    def _arrays(
        self,
        c: ArrayLike | None,
        Q: Matrix | None,
        A: Matrix | None,
        row_lo: ArrayLike | None,
        row_up: ArrayLike | None,
        col_lo: ArrayLike | None,
        col_up: ArrayLike | None,
    ) -> tuple[NDArray[Any] | None, ...]:
        m, n = self._shape
        return (
            vector("c", c, n),
            vector("row_lo", row_lo, m),
            vector("row_up", row_up, m),
            vector("col_lo", col_lo, n),
            vector("col_up", col_up, n),
            *columns("Q", quadratic(Q), (n, n), symmetric=True),
            *columns("A", matrix("A", A), (m, n)),
        )

    def _types(self) -> NDArray[np.uint8]:
        return np.frombuffer(self._handle.types() or bytearray(self._shape[1]), np.uint8)

    def _changed_types(self, integer: ArrayLike | None, semicontinuous: ArrayLike | None) -> NDArray[np.uint8] | None:
        if integer is None and semicontinuous is None:
            return None
        types = self._types()
        for name, bit, given in (("integer", _INTEGER, integer), ("semicontinuous", _SEMICONTINUOUS, semicontinuous)):
            if given is not None:
                types = np.where(mask(name, given, types.size), types | bit, types & ~np.uint8(bit))
        return types.astype(np.uint8)

    def _set_types(self, types: NDArray[np.uint8] | None) -> None:
        if types is not None:
            self._handle.set_types(types)

    def update(
        self,
        c: ArrayLike | None = None,
        Q: Matrix | None = None,
        A: Matrix | None = None,
        row_lo: ArrayLike | None = None,
        row_up: ArrayLike | None = None,
        col_lo: ArrayLike | None = None,
        col_up: ArrayLike | None = None,
        *,
        constant: float | None = None,
        integer: ArrayLike | None = None,
        semicontinuous: ArrayLike | None = None,
    ) -> None:
        """Replaces what is given, or after a ValueError nothing. The shapes stay, but a pattern may change."""
        types = self._changed_types(integer, semicontinuous)
        self._handle.update(number("constant", constant), *self._arrays(c, Q, A, row_lo, row_up, col_lo, col_up))
        self._set_types(types)

    def add_sos(self, order: int, columns: ArrayLike, weights: ArrayLike | None = None) -> None:
        """Of these columns, by ascending weight, at most `order` (1 or 2) are nonzero, and those are neighbours."""
        members = whole_numbers("columns", columns, self._shape[1])
        if order not in (1, 2):
            raise ValueError(f"the order of a set is 1 or 2, not {order!r}")
        self._handle.add_sos(int(order), members.size, members, vector("weights", weights, members.size))

    def add_indicator(self, row: int, column: int, value: bool = True) -> None:
        """The row need then hold only where this binary column has the value."""
        place = whole_numbers("row", row, self._shape[0]), whole_numbers("column", column, self._shape[1])
        self._handle.add_indicator(place[0].item(), place[1].item(), int(mask("value", value, 1).item()))

    def add_rows(self, A: Matrix, row_lo: ArrayLike | None = None, row_up: ArrayLike | None = None) -> None:
        """Appends the rows of A, or one row if it is a vector. The basis, or the active set, is kept."""
        rows = lines("A", A, 0)
        count = rows.shape[0]
        entries = columns("A", rows, (count, self._shape[1]), by_rows=True)
        self._handle.add(True, count, None, vector("row_lo", row_lo, count), vector("row_up", row_up, count), *entries)
        self._shape = self._handle.shape()

    def add_columns(
        self, c: ArrayLike, A: Matrix | None = None, col_lo: ArrayLike | None = None, col_up: ArrayLike | None = None
    ) -> None:
        """Appends the columns of A, or one column if it is a vector. They are continuous, with no entries in Q."""
        new = None if A is None else lines("A", A, 1)
        count = flat("c", c).size if new is None else new.shape[1]
        vectors = vector("c", c, count), vector("col_lo", col_lo, count), vector("col_up", col_up, count)
        self._handle.add(False, count, *vectors, *columns("A", new, (self._shape[0], count)))
        self._shape = self._handle.shape()

    def delete_rows(self, indices: ArrayLike) -> None:
        """Takes their numbers in any order, or a mask. Those that stay keep their order."""
        self._delete(True, indices)

    def delete_columns(self, indices: ArrayLike) -> None:
        """As `delete_rows`."""
        self._delete(False, indices)

    def _delete(self, rows: bool, given: ArrayLike) -> None:
        distinct = indices("rows" if rows else "columns", given, self._shape[0 if rows else 1])
        self._handle.delete(rows, distinct.size, distinct)
        self._shape = self._handle.shape()

    def set_basis(self, basis: ArrayLike | None) -> None:
        """For the next solve of an LP, as in `Result.basis`. It is repaired if it is no basis. None forgets the last."""
        self._handle.set_basis(None if basis is None else statuses(basis, sum(self._shape)))

    def set_start(self, x: ArrayLike | None = None, y: ArrayLike | None = None, z: ArrayLike | None = None) -> None:
        """For the next solve, in place of the last solution. NaN is unknown. Without arguments, it starts afresh."""
        m, n = self._shape
        self._handle.set_start(vector("x", x, n), vector("y", y, m), vector("z", z, n))

    def solve(self) -> Result:
        """Other threads run meanwhile. After a KeyboardInterrupt, the next solve starts from the best point."""
        summary, point, ray, basis, cost_range, side_range, scalars = self._handle.solve()
        m, n = self._shape
        values = np.frombuffer(point or b"")
        result = Result(*summary, values[:n], values[n : n + m], values[n + m : 2 * n + m], values[2 * n + m :])
        result.backward_error, result.bound, result.nodes = scalars
        if ray is not None:
            result.ray = np.frombuffer(ray)
        if basis is not None:
            result.basis = np.frombuffer(basis, np.int8)
        if cost_range is not None and side_range is not None:
            result.cost_range = np.frombuffer(cost_range).reshape(n, 2)
            result.side_range = np.frombuffer(side_range).reshape(m, 2)
        return result

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._shape

    def problem(self) -> Problem:
        maximize, constant, vectors, q, a = self._handle.problem()
        c, row_lo, row_up, col_lo, col_up = (np.frombuffer(part) for part in vectors)
        matrices = _sparse(q, (c.size, c.size)), _sparse(a, self._shape)
        names = self._handle.names(True), self._handle.names(False)
        types = self._types() & _INTEGER > 0, self._types() & _SEMICONTINUOUS > 0
        return Problem(c, row_lo, row_up, col_lo, col_up, *matrices, constant, bool(maximize), *names, *types)
