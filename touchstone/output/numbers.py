"""Values as the numbers that a file holds, and those as text."""

import numpy as np

from ..model.arrays import Complexes, Floats

ZERO_DB = -9999.0  # finite, yet so low that it reads back as exactly zero

# A conversion leaves an error in the last digit or two. These drop it, so that a typed 0.95 stays
# 0.95, and still keep a value within 1e-12.
COMPUTED = "%.14g"
_DECIBELS = "%.15g"
_DECIBEL_PLACES = 12
EXACT = "%r"


@np.errstate(all="ignore")
def pairs(values: Complexes, format: str) -> Floats:
    """Two numbers for each value, along the last axis."""
    if format == "RI":
        return np.ascontiguousarray(values).view(float)
    result = np.empty((*values.shape[:-1], 2 * values.shape[-1]))
    magnitude = np.abs(values)
    if format == "DB":
        decibels = np.where(magnitude == 0, ZERO_DB, 20 * np.log10(magnitude))
        magnitude = decibels.round(_DECIBEL_PLACES) + 0.0  # which turns -0 into 0
    result[..., 0::2] = magnitude
    result[..., 1::2] = np.where(values == 0, 0, np.degrees(np.angle(values))) + 0.0
    return result


def pair_formats(format: str, exact: bool, digits: int | None) -> tuple[str, str]:
    """The % formats of a pair's two numbers. `exact` says that no arithmetic has touched RI."""
    if digits:
        return f"%.{digits}g", f"%.{digits}g"
    if format == "RI" and exact:
        return EXACT, EXACT
    return _DECIBELS if format == "DB" else COMPUTED, COMPUTED


def frequency_texts(frequency: Floats, exponent: int) -> list[str]:
    """Frequencies in a unit of `10 ** exponent` hertz, so that they read back bit for bit."""
    if np.abs(frequency).max() < 1e15 and (frequency == frequency.round()).all():
        # Up to 15 digits survive the division, whose error is in the 17th.
        return list(map("%.15g".__mod__, (frequency / 10**exponent).tolist()))
    return [_shifted(repr(each), exponent) for each in frequency.tolist()]


def _shifted(text: str, exponent: int) -> str:
    """Move the decimal point left in the text, where it costs no rounding."""
    if "e" in text:
        mantissa, _, power = text.partition("e")
        return f"{mantissa}e{int(power) - exponent}"
    sign = "-" if text[0] == "-" else ""
    whole, _, fraction = text.removeprefix("-").partition(".")
    whole = whole.zfill(exponent + 1)
    point = len(whole) - exponent
    return f"{sign}{whole[:point]}.{whole[point:]}{fraction}".rstrip("0").removesuffix(".")


def rows_text(template: str, frequency: Floats, exponent: int, numbers: Floats) -> str:
    """Fill the template, which starts with `%s` for the frequency, once for each point."""
    cells = np.empty((len(frequency), numbers.shape[1] + 1), object)
    cells[:, 0] = frequency_texts(frequency, exponent)
    cells[:, 1:] = numbers
    return template * len(frequency) % tuple(cells.ravel().tolist())
