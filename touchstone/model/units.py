"""Numbers with SI prefixes and units, as users write them and as tables print them."""

import math
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats
from .records import READ_EXPONENTS

Frequency = float | str  # in hertz, or with its unit: "2.4GHz"
Frequencies = ArrayLike | Iterable[Frequency]
Band = tuple[float | None, float | None]  # in hertz, with the ends; None leaves one open
BandLike = str | Iterable[Frequency | None]  # "1GHz:3GHz", or (start, stop)

WHOLE_SWEEP: Band = (None, None)
PREFIXES = {"f": -15, "p": -12, "n": -9, "u": -6, "m": -3, "": 0, "k": 3, "M": 6, "G": 9, "T": 12}
PREFIXED_UNITS = ("Hz", "s", "H", "F", "ohm")  # nobody writes a prefix before dB or degrees

_HERTZ_POWERS = {"": 0} | {unit.lower(): power for unit, power in READ_EXPONENTS.items()}
# -2.5e3 MHz
_NUMBER_AND_UNIT = r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[eE]([-+]?[0-9]{1,4}))?([^0-9]*)"
_OTHER_SPELLINGS = {
    "\N{MINUS SIGN}": "-",
    "\N{MICRO SIGN}": "u",
    "\N{GREEK SMALL LETTER MU}": "u",
    "\N{OHM SIGN}": "ohm",
    "\N{GREEK CAPITAL LETTER OMEGA}": "ohm",
    "\N{DEGREE SIGN}": "deg",
    " ": "",
}


def split_number(text: str) -> tuple[str, int, str] | None:
    """Return the mantissa, the exponent and the unit of text such as "2.5e3 MHz"."""
    found = re.fullmatch(_NUMBER_AND_UNIT, text.strip().translate(str.maketrans(_OTHER_SPELLINGS)))
    return (found[1], int(found[2] or 0), found[3]) if found else None


def parse_frequency(value: Frequency) -> float:
    """Return a frequency in hertz. Text is rounded once, so it equals the same one in a file."""
    if not isinstance(value, str):
        return float(value)
    if (parts := split_number(value)) and parts[2].lower() in _HERTZ_POWERS:
        mantissa, exponent, unit = parts
        frequency = float(f"{mantissa}e{exponent + _HERTZ_POWERS[unit.lower()]}")
        if abs(frequency) < 1e290:
            return frequency + 0.0  # which turns -0 into 0
    raise ValueError(f"expected a frequency such as 2.4GHz, not {value!r}")


def parse_frequencies(values: Frequencies) -> Floats:
    """Return one frequency or several in hertz. In "1,2.4,5GHz", the last unit serves for all."""
    items: Any = values
    if isinstance(items, str):
        items = _sharing_the_last_unit(items.split(","))
    if isinstance(items, Iterable) and np.asarray(items).dtype.kind not in "fiu":
        items = [parse_frequency(each) if isinstance(each, str) else each for each in items]
    hertz = np.array(items, float, ndmin=1)
    if hertz.ndim != 1 or not hertz.size or np.count_nonzero(np.isfinite(hertz)) < hertz.size:
        raise ValueError("give one frequency, such as 2.4e9 or '2.4GHz', or a list of them")
    return hertz


def parse_band(band: BandLike | None) -> Band:
    """Return the ends of a band in hertz, from "1GHz:3GHz", ":3GHz" or a pair of frequencies."""
    if band is None:
        return WHOLE_SWEEP
    ends: Any = band
    if isinstance(band, str):
        if band.count(":") != 1:
            raise ValueError(f"expected a band such as 1GHz:3GHz or :3GHz, not {band!r}")
        ends = [word or None for word in _sharing_the_last_unit(band.split(":"))]
    try:
        first, last = ends
    except (TypeError, ValueError):
        raise ValueError(f"band must be (start, stop) or '1GHz:3GHz', not {band!r}") from None
    start, stop = (None if end is None else parse_frequency(end) for end in (first, last))
    if not (-math.inf if start is None else start) <= (math.inf if stop is None else stop):
        raise ValueError("the band must not stop before it starts")
    return start, stop


def parse_value(text: str, unit: str) -> float:
    """Return a number in this unit, from text such as "9.5e-9", "9.5n" or "9.5 nH"."""
    if unit == "Hz":
        return parse_frequency(text)
    if parts := split_number(text):
        mantissa, exponent, ending = parts
        prefix = re.sub(f"(?i:{unit})$", "", ending) if len(unit) > 1 else ending.removesuffix(unit)
        if prefix == "" or (prefix in PREFIXES and unit not in ("dB", "deg")):
            value = float(f"{mantissa}e{exponent + PREFIXES[prefix]}")
            if math.isfinite(value):
                return value
    wanted = f"a number in {unit}" if unit else "a number with no unit"
    raise ValueError(f"expected {wanted}, not {text.strip()!r}")


def with_unit(value: float, unit: str) -> str:
    """Return four digits of a value with its unit, and the prefix that suits it: "10.05 nH"."""
    prefix = ""
    if unit in PREFIXED_UNITS and math.isfinite(value) and value:
        power = int(f"{value:.3e}".partition("e")[2]) // 3 * 3  # of the rounded value
        prefix = next((name for name, each in PREFIXES.items() if each == power), "")
    digits = f"{value / 10.0 ** PREFIXES[prefix] + 0.0:#.4g}".removesuffix(".")
    return f"{digits} {prefix}{unit}".rstrip()


def _sharing_the_last_unit(words: list[str]) -> list[str]:
    words = [word.strip() for word in words]
    unit = re.sub(r".*[0-9.]", "", words[-1])
    return [word + unit if word[-1:].isdigit() else word for word in words]
