"""Read the names of columns and the limits on them, such as `db:S11 < -10 in 2.4GHz:2.48GHz`."""

import math
import os
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Flags, Floats, ignore_fp_errors
from ...model.diagnostics import did_you_mean, hertz, quoted
from ...model.units import PREFIXES, Band, parse_band, parse_value, with_unit
from ..quantity.registry import QUANTITIES, SPELLINGS, Quantity

SUMMARIES = ("min", "max", "span", "srf")
FREQUENCY_ENDINGS = ("at", "from", "to")

# The default columns, in their order.
USUAL = (
    *("gain_db", "insertion_loss_db", "return_loss_db", "vswr", "k", "mu"),
    *("resistance_ohm", "reactance_ohm", "nf_min_db"),
)
# A variable with one of these names becomes var_NAME. Any other name of ours gives way to it.
RESERVED = (*USUAL, "db", "phase", "impedance", "file", "frequency", "warning", "error")

_ROUNDING = 1e-12  # a file's -10 dB comes back as -10.000000000000002

Limits = str | os.PathLike[str] | Iterable[str]

EXAMPLE = "db:S11 < -10 in 2.4GHz:2.48GHz"
_ENDINGS = {
    None: [""],
    "min": ["", "at"],
    "max": ["", "at"],
    "span": ["", "from", "to"],
    "srf": [""],
}
_FIRST_CONDITION = r"[<>\u2264\u2265]=?\s*\S?[0-9.]+(?:[eE][-+]?[0-9]+)?"  # <= -10
_SLIP = 1000  # a number with no unit that is off by more than this factor has lost its prefix


class Condition(NamedTuple):
    """A comparison with a number, such as `< -10`."""

    comparison: str
    number: float
    unit: str
    lacks_unit: bool  # the user wrote none

    @classmethod
    def of(cls, comparison: str, number: str, unit: str) -> "Condition":
        return cls(comparison, parse_value(number, unit), unit, _lacks_unit(number))

    @property
    def is_upper(self) -> bool:
        return self.comparison.startswith("<")

    @ignore_fp_errors
    def margins(self, values: NDArray[Any]) -> Floats:
        """Return how far each value is from failing. It is negative for one that fails."""
        near = _ROUNDING * max(abs(self.number), self.unit in ("", "dB", "deg"))
        margins = self.number - values if self.is_upper else values - self.number
        return np.where(np.abs(margins) <= near, 0.0, margins)

    def holds(self, values: NDArray[Any]) -> Flags:
        margins = self.margins(values)
        return margins >= 0 if self.comparison.endswith("=") else margins > 0


class TableColumn(NamedTuple):
    quantity: Quantity
    trace: str | None = None
    summary: str | None = None  # one of SUMMARIES, or None for a value at one frequency
    condition: Condition | None = None  # of a span


class Limit(NamedTuple):
    text: str
    column: TableColumn
    ending: str  # "at", "from" or "to" if it is on one of the column's frequencies
    condition: Condition
    band: Band | None
    band_lacks_unit: bool


@lru_cache(maxsize=256)
def parse_column(name: str) -> TableColumn | None:
    """Read [min: or max:]KIND[:TRACE], span:CONDITION or srf[:TRACE]. A variable gives None."""
    summary, _, rest = name.partition(":")
    if summary == "srf":
        return TableColumn(QUANTITIES["reactance_ohm"], rest or None, summary)
    if ":" not in name:
        return TableColumn(SPELLINGS[name]) if name in SPELLINGS else None
    if summary == "span":
        subject, comparison, number = split_comparison(rest, example="span:vswr<2")
        column = real_column(subject)
        condition = Condition.of(comparison, number, column.quantity.unit)
        return column._replace(summary=summary, condition=condition)
    if summary in SUMMARIES:
        return real_column(rest)._replace(summary=summary)
    return _plain_column(name)


def real_column(name: str) -> TableColumn:
    """Read KIND[:TRACE], whose values are to be compared and so must not be complex."""
    column = _plain_column(name)
    if column.quantity.parts:
        remedy = ": take resistance_ohm or reactance_ohm. For a one-port, linear:Z11 is its size"
        raise ValueError(f"{name!r} is complex{remedy if column.quantity.unit == 'ohm' else ''}")
    return column


def split_comparison(text: str, example: str) -> tuple[str, str, str]:
    """Return what stands before the last comparison in a text, that comparison, and the rest."""
    plain = text.replace("\N{LESS-THAN OR EQUAL TO}", "<=")
    plain = plain.replace("\N{GREATER-THAN OR EQUAL TO}", ">=")
    # db:S11 <= -10 dB
    if not (found := re.fullmatch(r"\s*(\S.*?)\s*([<>]=?)([^<>=]+)", plain)):
        raise ValueError(f"expected a column, <, <=, > or >=, and a number, as in {example!r}")
    return found[1], found[2], found[3]


def column_of(key: str) -> str:
    """Return the column that gives a key of a row: `min:db:S11` for `min:db:S11:at`."""
    name, _, ending = key.rpartition(":")
    return name if name and ending in (*FREQUENCY_ENDINGS, "re", "im") else key


def unit_of(key: str) -> str:
    """Return the unit of the numbers under a key of a row."""
    if key == "frequency" or key.rpartition(":")[2] in FREQUENCY_ENDINGS:
        return "Hz"
    column = parse_column(column_of(key))
    if column is None:
        return ""
    return "Hz" if column.summary in ("span", "srf") else column.quantity.unit


def is_reserved(name: str) -> bool:
    """Return whether a name always means a column of ours, and never a variable."""
    return name in RESERVED or ":" in name or ("-" in name and name in SPELLINGS)


def _plain_column(name: str) -> TableColumn:
    kind, _, trace = name.partition(":")
    if re.fullmatch(r"[SYZHG][dcs]*[0-9]+", name):
        raise ValueError(f"{name} is a trace, so say what is wanted of it, as in db:{name}")
    if kind not in SPELLINGS:
        nearest = did_you_mean(kind, [*SPELLINGS, *SUMMARIES])
        raise ValueError(f"in {name!r}, the kind must be one of {', '.join(QUANTITIES)}{nearest}")
    return TableColumn(SPELLINGS[kind], trace or None)


def limit_texts(limits: Limits) -> list[str]:
    """Return each limit of a list, a text or a file, and check it. A `#` starts a comment."""
    if isinstance(limits, os.PathLike):
        return _limits_in_file(os.fspath(limits))
    lines = limits.splitlines() if isinstance(limits, str) else list(limits)
    if not all(isinstance(line, str) for line in lines):
        raise TypeError(f"a limit is text, such as {EXAMPLE!r}")
    return [parse_limit(text).text for line in lines if (text := line.partition("#")[0].strip())]


@lru_cache(maxsize=256)
def parse_limit(text: str) -> Limit:
    body, *band = re.split(r"\s+in\s+", text, maxsplit=1)
    try:
        key, comparison, number = split_comparison(body, EXAMPLE)
        name = column_of(key)
        column = parse_column(name) if name.partition(":")[0] in SUMMARIES else None
        column, ending = column or real_column(name), key[len(name) + 1 :]
        if re.search(r"\sat\s", number):
            raise ValueError("give a band as in '... in 1GHz:2GHz', or one frequency with --at")
        if ending not in _ENDINGS[column.summary]:
            raise ValueError(f"{name} has no :{ending}")
        condition = Condition.of(comparison, number, unit_of(key))
        if band and column.summary == "srf":
            raise ValueError("srf is the first resonance of the whole sweep, and takes no band")
        edges = parse_band(band[0]) if band else None
        return Limit(text, column, ending, condition, edges, _lacks_unit("".join(band)))
    except ValueError as error:
        raise ValueError(f"in the limit {quoted(text, 80)}: {error}") from None


def _lacks_unit(text: str) -> bool:
    return not text.rstrip(" :")[-1:].isalpha()


def slip_in_band(limit: Limit, sweep: Floats) -> str | None:
    """Give the likely meaning of a band that has no unit, and is far from the sweep."""
    edges = [edge for edge in limit.band or () if edge] if limit.band_lacks_unit else []
    sweep = sweep[sweep > 0]
    for edge in edges if len(sweep) else ():
        if _is_far_off(edge, float(np.clip(edge, sweep.min(), sweep.max()))):
            scale = _prefix_scale(max(edges), 0.3 * sweep.max())
            meant = ":".join(hertz(x * scale) if x else "" for x in limit.band or ())
            return f"the band has no unit, so it is in hertz: did you mean {meant}?"
    return None


def slip_in_unit(condition: Condition, value: float) -> str | None:
    """Give the likely meaning of a number that has no unit, and is far from the part's value."""
    _, number, unit, lacks_unit = condition
    if not (lacks_unit and unit in ("s", "H", "F", "Hz") and _is_far_off(number, value)):
        return None
    meant = with_unit(number * _prefix_scale(number, value), unit)
    return f"{number:g} has no unit, so it is in {unit}: did you mean {meant}?"


def slip_in_sign(limit: Limit, is_reflection: bool) -> str | None:
    """Give the likely meaning of a limit whose number stands for a gain of 1 dB or more."""
    gain, condition = limit.column.quantity.with_gain, limit.column.condition or limit.condition
    if not gain or (gain > 0 and not condition.is_upper) or condition.number / gain < 1:
        return None
    # A transmission may be of a passband or of a stopband.
    signs = "<>" if gain < 0 else "><"
    in_decibels = limit.text.replace("linear", "db", 1)
    meant = (
        re.sub(_FIRST_CONDITION, f"{sign} {-condition.number:g}", in_decibels, count=1)
        for sign in signs[is_reflection:]
    )
    advice = " or ".join(quoted(each, 80) for each in meant)
    return f"this number stands for a gain, and the trace has none: did you mean {advice}?"


def slip_in_magnitude(limit: Limit) -> str | None:
    """Say that `magnitude` is in decibels, if its limit looks like a linear one."""
    condition = limit.column.condition or limit.condition
    largest = 1 if (limit.column.trace or "S")[0] in "Ss" else math.inf
    is_meant_as_linear = condition.lacks_unit and 0 < condition.number <= largest
    if limit.column.quantity.spelling != "magnitude" or not is_meant_as_linear:
        return None
    meant = quoted(limit.text.replace("magnitude", "linear", 1), 80)
    return f"magnitude is in decibels: did you mean {meant}?"


def _is_far_off(number: float, value: float) -> bool:
    is_comparable = number and value and math.isfinite(value)
    return bool(is_comparable) and not 1 / _SLIP <= abs(number / value) <= _SLIP


def _prefix_scale(number: float, value: float) -> float:
    """Return the size of the prefix that brings a number nearest to a value."""
    power = math.log10(abs(value / number))
    return float(10.0 ** min(PREFIXES.values(), key=lambda each: abs(each - power)))


def _limits_in_file(path: str) -> list[str]:
    with open(path, "rb") as file:
        content = file.read()
    is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))  # as Windows PowerShell writes
    found = []
    lines = content.decode("utf-16" if is_wide else "utf-8-sig", "replace").splitlines()
    for number, line in enumerate(lines, 1):
        try:
            found += limit_texts(line)
        except ValueError as error:
            raise ValueError(f"{path}:{number}: {error}") from None
    if not found:
        raise ValueError(f"{path} holds no limit, such as {EXAMPLE!r}")
    return found
