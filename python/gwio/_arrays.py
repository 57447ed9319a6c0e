"""Turns what a caller gives into the arrays that the library takes."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def floats(given: ArrayLike) -> NDArray[np.float64]:
    """Masked values become NaN, which is how a model says that one is missing."""
    if isinstance(given, np.ma.MaskedArray):
        given = np.ma.filled(given.astype(np.float64), np.nan)
    return np.asarray(given, dtype=np.float64, order="C")


def integers(given: ArrayLike) -> NDArray[np.int64]:
    array = np.atleast_1d(given)
    if array.size and array.dtype.kind not in "iu":
        raise TypeError(f"expected whole numbers, found {array.dtype}")
    return np.ascontiguousarray(array, dtype=np.int64)


def indices(given: ArrayLike) -> NDArray[np.uint32]:
    array = np.atleast_1d(given)
    whole = integers(np.flatnonzero(array) if array.dtype == bool else array)
    if whole.size and (whole.min() < 0 or whole.max() > np.iinfo(np.uint32).max):
        raise ValueError(f"expected indices from 0, found {whole.min()} to {whole.max()}")
    return whole.astype(np.uint32)


def points(given: ArrayLike) -> NDArray[np.float64]:
    rows = np.atleast_2d(floats(given))
    if rows.ndim != 2 or rows.shape[1] not in (2, 3):
        raise ValueError(f"expected rows of two or three coordinates, found shape {rows.shape}")
    return np.ascontiguousarray(np.pad(rows, ((0, 0), (0, 3 - rows.shape[1]))))
