"""Limits such as `db:S11 < -10 in 2.4GHz:2.48GHz`, and the slips that users make in them."""

import math
import os
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats
from ...model.diagnostics import hertz, quoted
from ...model.units import PREFIXES, Band, parse_band, parse_value, with_unit
from .columns import (
    SUMMARIES,
    Condition,
    TableColumn,
    column_of,
    parse_column,
    real_column,
    split_comparison,
    unit_of,
)

Limits = str | os.PathLike[str] | Iterable[str]

EXAMPLE = "db:S11 < -10 in 2.4GHz:2.48GHz"
_ENDINGS = {
    None: [""],
    "min": ["", "at"],
    "max": ["", "at"],
    "span": ["", "from", "to"],
    "srf": [""],
}
_SLIP = 1000  # a number with no unit that is off by more than this factor has lost its prefix


class Limit(NamedTuple):
    text: str
    column: TableColumn
    ending: str  # "at", "from" or "to" if it is on one of the column's frequencies
    condition: Condition
    band: Band | None
    lacks_unit: bool  # its number has none
    band_lacks_unit: bool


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
        if ending not in _ENDINGS[column.summary]:
            raise ValueError(f"{name} has no :{ending}")
        condition = Condition(comparison, parse_value(number, unit_of(key)), unit_of(key))
        edges = parse_band(band[0]) if band else None
        is_bare = [not x.rstrip(" :")[-1:].isalpha() for x in (number, "".join(band))]
        return Limit(text, column, ending, condition, edges, *is_bare)
    except ValueError as error:
        raise ValueError(f"in the limit {quoted(text, 80)}: {error}") from None


def slip_in_band(limit: Limit, sweep: Floats) -> str | None:
    """Give the likely meaning of a band that has no unit, and is far from the sweep."""
    edges = [edge for edge in limit.band or () if edge] if limit.band_lacks_unit else []
    sweep = sweep[sweep > 0]
    for edge in edges if len(sweep) else ():
        if _is_far_off(edge, float(np.clip(edge, sweep.min(), sweep.max()))):
            scale = _prefix_scale(max(edges), 0.3 * sweep.max())
            meant = ":".join("" if x is None else hertz(x * scale) for x in limit.band or ())
            return f"the band has no unit, so it is in hertz: did you mean {meant}?"
    return None


def slip_in_unit(limit: Limit, value: float) -> str | None:
    """Give the likely meaning of a number that has no unit, and is far from the part's value."""
    _, number, unit = limit.condition
    if not (limit.lacks_unit and unit in ("s", "H", "F", "Hz") and _is_far_off(number, value)):
        return None
    meant = with_unit(number * _prefix_scale(number, value), unit)
    return f"the limit has no unit, so it means {number:g} {unit}: did you mean {meant}?"


def slip_in_sign(column: TableColumn, condition: Condition) -> str | None:
    """Give the likely meaning of a condition that only a gain of 1 dB or more could break."""
    quantity, (comparison, number, _) = column.quantity, condition
    is_upper = comparison.startswith("<")
    if not quantity.with_gain or is_upper != (quantity.with_gain > 0):
        return None
    if number / quantity.with_gain < 1:
        return None
    if quantity.name == "insertion_loss_db":
        comparison = comparison.replace(">", "<")
    name = "db" if quantity.name == "linear" else quantity.name
    return (
        "only a gain could break this limit, and the trace has none: "
        f"did you mean {name} {comparison} {-number:g}?"
    )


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
