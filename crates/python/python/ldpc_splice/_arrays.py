"""Arrays of any type and memory order, in the form that the native part takes."""

import sys
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def real(values: ArrayLike, name: str) -> NDArray[Any]:
    """The values as an array of real numbers. Whatever a cast would lose is refused."""
    if np.ma.isMaskedArray(values) and np.ma.getmaskarray(values).any():
        raise ValueError(f"`{name}` has masked values; fill them in first")
    array = np.asarray(values)
    if array.dtype.kind == "O" and not any(isinstance(item, str | bytes) for item in array.flat):
        array = array.astype(np.float64)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"`{name}` must hold real numbers, not {array.dtype}")
    return array


def frames(values: ArrayLike, name: str, width: int, expected: str) -> NDArray[Any]:
    """An array whose last axis is one frame."""
    array = real(values, name)
    if array.shape[-1:] != (width,):
        raise ValueError(f"expected {expected} on the last axis, but the shape is {array.shape}")
    return array


def flat_bits(array: NDArray[Any]) -> NDArray[np.uint8]:
    """One byte for each bit. What is no bit becomes 2, which the encoder refuses by its place."""
    if array.dtype.kind != "b" and array.dtype != np.uint8:
        array = (array != 0).astype(np.uint8) + ((array != 0) & (array != 1))
    return np.require(array, np.uint8, ["C", "A"]).reshape(-1)


def flat_llrs(array: NDArray[Any]) -> NDArray[np.float32]:
    """One float32 for each LLR. A finite one beyond its range becomes the largest."""
    try:
        with np.errstate(over="raise"):
            return np.require(array, np.float32, ["C", "A"]).reshape(-1)
    except FloatingPointError:
        wide, most = array.astype(np.longdouble), np.finfo(np.float32).max
        return flat_llrs(np.where(np.isinf(wide), wide, wide.clip(-most, most)))


def ones(h: Any) -> tuple[tuple[int, int], NDArray[np.uintp], NDArray[np.uintp]]:
    """The shape of a dense or sparse binary matrix, and the row and column of each one."""
    sparse = sys.modules.get("scipy.sparse")
    is_sparse = sparse is not None and sparse.issparse(h)
    h = h if is_sparse else real(h, "h")
    if len(h.shape) != 2:
        raise ValueError(f"H has rows and columns, but the shape is {h.shape}")
    if is_sparse:
        h = h.tocoo(copy=True)
        h.sum_duplicates()
        h.eliminate_zeros()
        rows, columns, values = h.row, h.col, real(h.data, "h")
    else:
        rows, columns = np.nonzero(h)
        values = h[rows, columns]
    for at in np.flatnonzero(values != 1)[:1]:
        raise ValueError(
            f"H is binary, but entry ({rows[at]}, {columns[at]}) is {values[at]}; a table of "
            'shifts is Code("exponents", ...), and one of edge counts Code("protograph", ...)'
        )
    return (h.shape[0], h.shape[1]), rows.astype(np.uintp), columns.astype(np.uintp)
