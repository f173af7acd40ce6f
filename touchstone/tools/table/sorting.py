"""The order of a table's rows."""

import math
import re

from .rows import TableRow

_PREFIXES = {
    "f": -15,
    "p": -12,
    "n": -9,
    "m": -3,
    "k": 3,
    "M": 6,
    "G": 9,
    **dict.fromkeys("u\N{MICRO SIGN}\N{GREEK SMALL LETTER MU}", -6),
}
_SIZE_AND_UNIT = r"([-+]? ?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?) ?[(\[]?(\D*?)[)\]]?"


def sort_rows(rows: list[TableRow], key: str, descending: bool) -> list[TableRow]:
    """Those without a value come last."""
    known = [row for row in rows if _is_known(row[key])]
    known.sort(key=lambda row: _rank(row[key]), reverse=descending)
    return known + [row for row in rows if not _is_known(row[key])]


def _is_known(value: float | str | None) -> bool:
    return value is not None and not (isinstance(value, float) and math.isnan(value))


def _rank(value: float | str) -> tuple[float, str]:
    """A variable such as "500 uA" sorts by its size, and other text after all numbers."""
    if not isinstance(value, str):
        return value, ""
    found = re.fullmatch(_SIZE_AND_UNIT, value.replace("\N{MINUS SIGN}", "-"))
    if not found:
        return math.inf, value
    size, unit = float(found[1].replace(" ", "")), found[2]
    if unit == "mil":
        return size * 25.4e-6, value
    return size * 10.0 ** (_PREFIXES.get(unit[0], 0) if len(unit) > 1 else 0), value
