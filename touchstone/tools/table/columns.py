"""The names of a table's columns, and what each asks for."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Flags, Floats, ignore_fp_errors
from ...model.diagnostics import did_you_mean
from ...model.units import parse_value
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


class Condition(NamedTuple):
    """A comparison with a number, such as `< -10`."""

    comparison: str
    number: float
    unit: str

    @ignore_fp_errors
    def margins(self, values: NDArray[Any]) -> Floats:
        """Return how far each value is from failing. It is negative for one that fails."""
        near = _ROUNDING * max(abs(self.number), self.unit in ("", "dB", "deg"))
        margins = self.number - values if self.comparison[0] == "<" else values - self.number
        return np.where(np.abs(margins) <= near, 0.0, margins)

    def holds(self, values: NDArray[Any]) -> Flags:
        margins = self.margins(values)
        return margins >= 0 if self.comparison.endswith("=") else margins > 0


class TableColumn(NamedTuple):
    quantity: Quantity
    trace: str | None = None
    summary: str | None = (
        None  # "min", "max", "span" or "srf" over a band, or None for one frequency
    )
    condition: Condition | None = None  # of a span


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
        unit = column.quantity.unit
        condition = Condition(comparison, parse_value(number, unit), unit)
        return column._replace(summary=summary, condition=condition)
    if summary in SUMMARIES:
        return real_column(rest)._replace(summary=summary)
    return _plain_column(name)


def real_column(name: str) -> TableColumn:
    """Read KIND[:TRACE], whose values are to be compared and so must not be complex."""
    column = _plain_column(name)
    if column.quantity.parts:
        remedy = (
            ": take resistance_ohm or reactance_ohm, or for the size of a one-port's linear:Z11"
        )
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
    if kind not in SPELLINGS:
        nearest = did_you_mean(kind, [*SPELLINGS, *SUMMARIES])
        raise ValueError(f"in {name!r}, the kind must be one of {', '.join(QUANTITIES)}{nearest}")
    return TableColumn(SPELLINGS[kind], trace or None)
