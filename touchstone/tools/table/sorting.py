"""The order of a table's rows."""

import math
import re

from ...model.units import PREFIXES, split_number
from .rows import TableRow

_POWERS = PREFIXES | {"c": -2, "K": 3, "meg": 6}
_LENGTHS = {"mil": 25.4e-6, "mils": 25.4e-6, "in": 0.0254, "inch": 0.0254, "ft": 0.3048}
# The units that take a prefix. Others, such as "deg" and "cel", keep their first letter.
_UNITS = r"m|meters?|metres?|v|volts?|a|amps?|w|s|sec|hz|f|farads?|h|henry|ohms?|sie|t|k"


def sort_rows(rows: list[TableRow], key: str, descending: bool) -> list[TableRow]:
    """Return the rows in the order of a column. Those without a value come last."""
    known = [row for row in rows if _is_known(row[key])]
    units = {_number_and_unit(row[key])[1] for row in known}
    # Among values such as "500" and "2k", "5m" is a prefix. Among "30mm" and "1m", it is a unit.
    has_no_units = "" in units and units <= _POWERS.keys()
    known.sort(key=lambda row: _rank(row[key], has_no_units), reverse=descending)
    return known + [row for row in rows if not _is_known(row[key])]


def _is_known(value: float | str | None) -> bool:
    return value is not None and not (isinstance(value, float) and math.isnan(value))


def _number_and_unit(value: float | str) -> tuple[float, str]:
    """Split a value such as "+85 (Deg C)". Text that is no number counts as infinite."""
    if not isinstance(value, str):
        return value, ""
    parts = split_number(value)
    return (float(f"{parts[0]}e{parts[1]}"), parts[2].strip("()[]")) if parts else (math.inf, "")


def _rank(value: float | str, has_no_units: bool) -> tuple[float, str]:
    number, unit = _number_and_unit(value)
    return number * _scale(unit, has_no_units), value if isinstance(value, str) else ""


def _scale(unit: str, has_no_units: bool) -> float:
    if unit in _LENGTHS:
        return _LENGTHS[unit]
    if unit in _POWERS and (has_no_units or unit not in ("m", "K", "T")):
        return 10.0 ** _POWERS[unit]
    for prefix, power in _POWERS.items():
        if prefix and unit.startswith(prefix) and re.fullmatch(_UNITS, unit[len(prefix) :].lower()):
            return 10.0**power
    return 1
