"""Gives arrays the layout that the library reads. One that has it already is not copied."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = ArrayLike | sparse.sparray | sparse.spmatrix
Columns: TypeAlias = tuple[NDArray[np.int32] | None, NDArray[np.int32] | None, Vector | None]

_FLOAT = np.dtype(np.float64)
_MAX_ENTRIES = np.iinfo(np.int32).max
# Q(i, j) and Q(j, i) in float32 may differ by this fraction of the largest entry, as those of a computed F'DF do.
_FLOAT32_ASYMMETRY = 1e-5


def _real(name: str, values: object) -> Vector:
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries")
    try:
        array = np.asarray(values)
        if array.dtype.kind in "biufO":
            return array.astype(_FLOAT, copy=False)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} is no array of real numbers: {error}") from None
    raise ValueError(f"{name} must hold real numbers, not {array.dtype}")


def flat(name: str, values: ArrayLike) -> Vector:
    """Also takes a matrix of one row or column."""
    array = _real(name, values)
    if array.ndim > 2 or (array.ndim == 2 and 1 not in array.shape):
        raise ValueError(f"{name} must be a vector, but has the shape {array.shape}")
    return array if array.ndim == 0 else np.require(array.ravel(), requirements="A")


def vector(name: str, values: ArrayLike | None, size: int) -> Vector | None:
    """One number stands for all entries."""
    if values is None:
        return None
    if type(values) is np.ndarray and values.dtype is _FLOAT and values.shape == (size,):
        flags = values.flags
        if flags.c_contiguous and flags.aligned:
            return values
    array = flat(name, values)
    if array.ndim == 0:
        return np.full(size, array)
    if array.size != size:
        raise ValueError(f"{name} has {array.size} entries, and needs {size}")
    return array


def number(name: str, value: float | None) -> float | None:
    if value is None:
        return None
    array = _real(name, value)
    if array.size != 1:
        raise ValueError(f"{name} must be one number")
    return float(array.item())


def matrix(name: str, values: Matrix | None) -> Any:
    """A sparse matrix as it is, and anything else as a dense one."""
    if values is None:
        return None
    array: Any = values if sparse.issparse(values) else _real(name, values)
    if len(array.shape) != 2:
        raise ValueError(f"{name} must be a matrix, but has the shape {array.shape}")
    return array


def quadratic(values: Matrix | None) -> Any:
    """As `matrix`. The library allows only for the rounding of float64, so that of float32 is averaged out here."""
    array = matrix("Q", values)
    if getattr(values, "dtype", None) != np.float32 or array.shape[0] != array.shape[1] or array.size == 0:
        return array
    q = sparse.csc_array(array, dtype=_FLOAT, copy=True)
    asymmetry = abs(q - q.T).max()
    return (q + q.T) / 2 if 0 < asymmetry <= _FLOAT32_ASYMMETRY * abs(q).max() else array


def _compressed(dense: Vector, symmetric: bool) -> tuple[NDArray[Any], NDArray[Any], Vector]:
    present = dense.T != 0
    if symmetric:
        present = present | present.T  # rounding may have left a zero on one side only
    return np.concatenate(([0], np.cumsum(present.sum(axis=1)))), np.nonzero(present)[1], dense.T[present]


def lines(name: str, values: Matrix, axis: int) -> Any:
    """As `matrix`, for new rows (axis 0) or columns (axis 1). A vector is one of them."""
    array: Any = values if sparse.issparse(values) else _real(name, values)
    return matrix(name, array.reshape((-1, 1) if axis else (1, -1)) if array.ndim == 1 else array)


def indices(name: str, values: ArrayLike, size: int) -> NDArray[np.int32]:
    """The distinct ones among whole numbers from 0 to size - 1, or those at which a mask of that size is true."""
    array = np.asarray(sorted(values) if isinstance(values, set | frozenset) else values)
    if array.dtype == bool and array.shape == (size,):
        array = np.flatnonzero(array)
    if array.ndim > 1 or (array.size > 0 and array.dtype.kind not in "iu"):
        raise ValueError(f"the {name} must be a vector of whole numbers, or a mask with {size} entries")
    distinct = np.unique(array)
    if distinct.size > 0 and not 0 <= distinct[0] <= distinct[-1] < size:
        raise ValueError(f"the index {distinct[0] if distinct[0] < 0 else distinct[-1]} is not one of the {size} {name}")
    return distinct.astype(np.int32)


def mask(name: str, values: ArrayLike, size: int) -> NDArray[np.bool_]:
    """Truths, or zeros and ones. One of them stands for all entries."""
    array = flat(name, values)
    if array.ndim > 0 and array.size != size:
        raise ValueError(f"{name} has {array.size} entries, and needs {size}: True or False for each column")
    if not np.isin(array, (0, 1)).all():
        raise ValueError(f"{name} may hold only True and False")
    return np.broadcast_to(array == 1, size)


def whole_numbers(name: str, values: ArrayLike, size: int) -> NDArray[np.int32]:
    """From 0 to size - 1, in their order."""
    array = np.atleast_1d(values)
    if array.ndim > 1 or (array.size > 0 and (array.dtype.kind not in "iu" or array.min() < 0 or array.max() >= size)):
        raise ValueError(f"{name} must be whole numbers from 0 to {size - 1}")
    return array.astype(np.int32)


def statuses(values: ArrayLike, size: int) -> NDArray[np.int8]:
    array = flat("basis", values)
    if array.size != size:
        raise ValueError(f"basis has {array.size} entries, and needs {size}: one for each column, then each row")
    if not np.isin(array, (-1, 0, 1, 2)).all():
        raise ValueError("basis may hold only -1, 0, 1 and 2")
    return array.astype(np.int8).ravel()


def columns(name: str, array: Any, shape: tuple[int, int], symmetric: bool = False, by_rows: bool = False) -> Columns:
    """The compressed columns, or rows, of what `matrix` gave."""
    if array is None:
        return None, None, None
    if array.shape != shape:
        raise ValueError(f"{name} has the shape {array.shape}, and needs {shape}")
    if sparse.issparse(array):
        array = array.tocsr() if by_rows else array.tocsc()
        if not array.has_canonical_format:
            array = array.copy()
            array.sum_duplicates()
        start, row, value = array.indptr, array.indices[: array.nnz], _real(name, array.data[: array.nnz])
    else:
        start, row, value = _compressed(array.T if by_rows else array, symmetric)
    if value.size > _MAX_ENTRIES:
        raise ValueError(f"{name} has {value.size} entries, and the limit is {_MAX_ENTRIES}")
    return np.require(start, np.int32, ["C", "A"]), np.require(row, np.int32, ["C", "A"]), np.require(value, requirements=["C", "A"])
