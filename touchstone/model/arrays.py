"""Array types, and the read-only arrays that frozen classes hold."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Ints = NDArray[np.signedinteger[Any]]
Flags = NDArray[np.bool_]


def frozen(values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """A read-only array. It is a copy, unless `values` is read-only already."""
    if isinstance(values, np.ndarray) and values.dtype == dtype and not values.flags.writeable:
        return values
    if np.dtype(dtype).kind != "c" and np.iscomplexobj(values):
        raise ValueError("complex values were given for a real quantity")
    return sealed(np.array(values, dtype))


def sealed(array: NDArray[Any]) -> NDArray[Any]:
    """Make an array of our own read-only, so that `frozen` need not copy it."""
    array.setflags(write=False)
    return array


def blocks(points: int, size: int, most: int = 1 << 15) -> list[slice]:
    """Spans of points, of `size` values each, that keep temporaries to about `most` values."""
    step = max(1, most // size)
    return [slice(start, start + step) for start in range(0, points, step)]


def same_fields(one: object, other: object) -> bool:
    """Whether two objects of one class hold equal values, with NaN equal to NaN."""
    return all(_same(value, vars(other)[name]) for name, value in vars(one).items())


def _same(one: object, other: object) -> bool:
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):
        return np.array_equal(one, other, equal_nan=True)
    return type(one) is type(other) and one == other
