"""Turn complex values into the pairs of numbers that a file holds, and rows of those into text."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..model.arrays import Complexes, Floats, blocks, ignore_fp_errors
from ..syntax.fast.parse_floats import point_moved
from .format_floats import SHORTEST, are_short, numbers_text

ZERO_DB = -9999.0  # finite, yet so low that it reads back as exactly zero

# A conversion leaves an error in the last digit or two. These counts of digits drop it, so that a
# typed 0.95 stays 0.95, and still keep a value within 1e-12.
COMPUTED = 14
_DECIBELS = 15
_DECIBEL_PLACES = 12
_FREQUENCY = 15
_PIECE = 1 << 14  # numbers, whose temporaries then stay in the processor's cache


@ignore_fp_errors
def pairs(values: Complexes, format: str) -> Floats:
    """Return each value as its two numbers in RI, MA or DB, side by side along the last axis."""
    if format == "RI":
        return np.ascontiguousarray(values).view(float)
    result = np.empty((*values.shape[:-1], 2 * values.shape[-1]))
    magnitude = np.abs(values)
    angle = np.where(magnitude == 0, 0, np.degrees(np.angle(values)))
    if format == "DB":
        decibels = np.where(magnitude == 0, ZERO_DB, 20 * np.log10(magnitude))
        magnitude = decibels.round(_DECIBEL_PLACES) + 0.0  # which turns -0 into 0
    result[..., 0::2] = magnitude
    result[..., 1::2] = angle + 0.0
    return result


def pair_digits(format: str, exact: bool, digits: int | None) -> tuple[int, int]:
    """Choose the digits for each number of a pair. `exact` values have seen no arithmetic."""
    if digits:
        return digits, digits
    if format == "RI" and exact:
        return SHORTEST, SHORTEST
    return _DECIBELS if format == "DB" else COMPUTED, COMPUTED


def pieces(points: int, ports: int) -> Iterator[tuple[slice, slice]]:
    """Yield spans of points and of matrix rows in file order, small enough to format at once."""
    for block in blocks(points, 2 * ports * ports, _PIECE):
        for rows in blocks(ports, 2 * ports, _PIECE):
            yield block, rows


def rows_text(
    numbers: Floats,
    digits: ArrayLike,
    gaps: ArrayLike,
    gap_texts: Sequence[str],
    frequency: Floats | None = None,
    exponent: int = 0,
) -> str:
    """Format rows. For each column, `digits` has its precision and `gaps` picks its `gap_texts`.

    A row may start with a frequency, in a unit of `10 ** exponent` hertz, that reads back bit for
    bit. The first of `gap_texts` goes before it.
    """
    counts, choices = (np.broadcast_to(each, numbers.shape[1]) for each in (digits, gaps))
    given = None
    if frequency is not None:
        # Up to 15 digits survive the division, whose error is in the 17th.
        numbers = np.column_stack([frequency / 10**exponent, numbers])
        counts, choices = np.append(_FREQUENCY, counts), np.append(0, choices)
        long = (~are_short(frequency)).nonzero()[0]
        words = [_in_unit(each, exponent) for each in frequency[long].tolist()]
        given = dict(zip((long * len(counts)).tolist(), words, strict=True))
    rows = len(numbers)
    return numbers_text(
        numbers.ravel(), np.tile(counts, rows), np.tile(choices, rows), gap_texts, given
    )


def _in_unit(hertz: float, exponent: int) -> str:
    """Write a frequency in a unit of `10 ** exponent` hertz, with all the digits that it needs."""
    mantissa, _, power = repr(hertz).partition("e")
    if power:
        return f"{mantissa}e{int(power) - exponent}"
    return point_moved(mantissa, -exponent).rstrip("0").removesuffix(".")
