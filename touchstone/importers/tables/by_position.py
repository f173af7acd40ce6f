"""Headings that do not say which part of which entry each column holds.

    Frequency,Real,Imag          Freq  S11       S21       S12       S22
                                 GHz   MAG  ANG  MAG  ANG  MAG  ANG  MAG  ANG

Such a text is Touchstone without its option line, and is read as that once the user states one.
These checks refuse it wherever that reading would contradict a word of the headings.
"""

import math
from itertools import product

from ...findings.report import FatalError
from ...model.diagnostics import quoted
from ...model.records import READ_EXPONENTS, OptionLine
from ...syntax.bad_lines import numbers_in_front
from ...syntax.lark_parser import terminal
from .header import SPACES, Header, Top, words_of
from .headings import Column, Kind
from .matrix import EXPORT_BOTH_PARTS, LACKS, listed

_FORMATS = {"re": "RI", "im": "RI", "db": "DB", "mag": "MA DB", "deg": "MA DB", "angle": "MA DB"}
_FIRST_PARTS = {"re", "mag", "db"}
_NAME_THEM = "head each column with its entry and its part, as in 'S21 re' and 'S21 im'"


def check_by_position(top: Top, stated: OptionLine | None) -> None:
    last = top.headers[-1]
    rows = [_numbers(row) for row in top.rows if numbers_in_front(words_of(row))] or [[]]
    columns = [column for header in top.headers for column in header.columns]
    _require_both_parts(columns, last, rows)
    _require_one_frequency(last)
    _require_touchstone_order(columns, last.line)
    if stated:
        _require_agreement(columns, stated, last.line)


def _numbers(row: str) -> list[str]:
    """Between spaces or semicolons, a comma is a decimal mark."""
    text = terminal("COMMENT").sub("", row).replace('"', "").strip()
    words = [word.strip(",") for word in text.replace(";", " ").split()]
    return [word for word in (words if words[1:] else text.split(",")) if word]


def _require_both_parts(columns: list[Column], last: Header, rows: list[list[str]]) -> None:
    width = len(rows[0])
    parts = [part for column in columns for part in column.parts if part in LACKS]
    entries = {column.entry for column in columns if column.entry}
    if width == 2 or 1 < width - 1 <= len(entries) < 9:
        fault = "has one number for each trace"
    elif _is_padded(last, rows):
        fault = "has one number for each trace, and zeros for padding"
    elif len(parts) > 1 and len({part in _FIRST_PARTS for part in parts}) == 1:
        fault = "has one kind of number"
    else:
        return
    lacks = LACKS[parts[0]] if parts else "phase or imaginary part"
    message = f"the table {fault}, so the {lacks} is missing"
    raise FatalError("bad-table", last.line, message, EXPORT_BOTH_PARTS)


def _is_padded(header: Header, rows: list[list[str]]) -> bool:
    """Keysight's ENA gives any trace two columns of "Formatted Data", if need be with zeros."""
    headings = [column.heading for column in header.columns] + [""]
    if len(headings) < 3 or headings[2] not in ("", headings[1]) or len(rows[0]) < 3:
        return False
    seconds = (cell.lower().partition("e")[0] for row in rows for cell in row[2::2])
    return not any(cell.strip("+-0.,") for cell in seconds)


def _require_one_frequency(header: Header) -> None:
    if header.separator == SPACES:  # "Freq GHz" may be one heading
        return
    for column in header.columns[1:]:
        if column.kind is Kind.FREQUENCY and not column.unknown:
            message = f"{quoted(column.heading)} is not the first column, and no part is named"
            raise FatalError("bad-table", header.line, message, _NAME_THEM)


def _require_touchstone_order(columns: list[Column], line: int) -> None:
    entries = list(dict.fromkeys(column.entry for column in columns if column.entry))
    found = [(entry.row, entry.column) for entry in entries]
    ports = sorted({port for pair in found for port in pair}, key=lambda x: (len(x.name), x))
    order = list(product(ports, ports)) if len(ports) == math.isqrt(len(found)) else None
    if order and len(ports) == 2:
        order = [(column, row) for row, column in order]
    if found != order or any(port.mode for port in ports):
        message = (
            f"the headings name {listed(entries, len(entries))} but no parts, "
            "and that is not a whole matrix in Touchstone's order"
        )
        raise FatalError("bad-table", line, message, _NAME_THEM)


def _require_agreement(columns: list[Column], stated: OptionLine, line: int) -> None:
    parts = [column for column in columns if column.parts]
    if parts and parts[0].parts[0] not in _FIRST_PARTS and len(parts) > 1:
        message = f"{quoted(parts[0].heading)} comes before {quoted(parts[1].heading)}"
        raise FatalError("bad-table", line, message, _NAME_THEM)
    for column in columns:
        if column.kind is Kind.FREQUENCY:
            agrees = column.power in (None, READ_EXPONENTS[stated.unit]) or bool(column.unknown)
        else:
            agrees = not column.power and all(
                stated.format in _FORMATS.get(part, "") for part in column.parts
            )
        if not agrees or (column.entry and column.entry.letter != stated.parameter):
            items = f"{stated.unit} {stated.parameter} {stated.format}"
            message = f"the heading {quoted(column.heading)} contradicts the stated '{items}'"
            hint = f"state what the headings say, or {_NAME_THEM}"
            raise FatalError("bad-table", line, message, hint)
