"""Array types, and the read-only arrays that frozen classes hold."""

from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Ints = NDArray[np.signedinteger[Any]]
Flags = NDArray[np.bool_]


_P = ParamSpec("_P")
_T = TypeVar("_T")


def ignore_fp_errors(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Wrap a function so that NumPy's floating-point warnings are off in it.

    `errstate` would do as a decorator, but on numpy 1.26 threads share it.
    """

    @wraps(function)
    def quiet(*arguments: _P.args, **keywords: _P.kwargs) -> _T:
        with np.errstate(all="ignore"):
            return function(*arguments, **keywords)

    return quiet


def frozen(values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """Return a read-only array. It is a copy, unless `values` is read-only already."""
    if isinstance(values, np.ndarray) and values.dtype == dtype and not values.flags.writeable:
        return values
    if np.dtype(dtype).kind != "c" and np.iscomplexobj(values):
        raise ValueError("complex values were given for a real quantity")
    return make_readonly(np.array(values, dtype))


def make_readonly(array: NDArray[Any]) -> NDArray[Any]:
    """Make an array of our own read-only, so that `frozen` need not copy it."""
    array.setflags(write=False)
    return array


def compact_rows(per_port: Complexes) -> Complexes:
    """Return only the first row of an (F, N) array if all its rows share that row's memory."""
    return per_port if per_port.strides[0] else per_port[:1]


def blocks(points: int, size: int, most: int = 1 << 15) -> list[slice]:
    """Cut points of `size` values each into slices of about `most` values, to limit memory."""
    step = max(1, most // size)
    return [slice(start, start + step) for start in range(0, points, step)]


def same_fields(one: Any, other: Any) -> bool:
    """Return whether two objects of one class hold equal values, with NaN equal to NaN."""
    names = (each.name for each in fields(one) if each.compare)
    return all(_same(getattr(one, name), getattr(other, name)) for name in names)


def _same(one: object, other: object) -> bool:
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):
        return np.array_equal(one, other, equal_nan=True)
    return not isinstance(one, np.ndarray) and not isinstance(other, np.ndarray) and one == other
