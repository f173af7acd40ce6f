"""Check headings that do not say which part of which entry each column holds.

    Frequency,Real,Imag          Freq  S11       S21       S12       S22
                                 GHz   MAG  ANG  MAG  ANG  MAG  ANG  MAG  ANG

Such a text is Touchstone without its option line, and is read as that once the user states one.
These checks refuse it wherever that reading would contradict a word of the headings.
"""

import math
from itertools import product

from ...findings.report import FatalError
from ...model.diagnostics import listed, quoted
from ...model.records import OptionLine
from ...postpass.option_hints import NAME_THE_COLUMNS
from ...postpass.option_line import item_text
from ...syntax.bad_lines import numbers_in_front
from ...syntax.headings import Column, ColumnKind, heading_regex
from ...syntax.lark_parser import terminal
from .cells import is_complex
from .header import SPACES, HeadingLine, Top, numbers_the_columns, words_of
from .matrix import EXPORT_BOTH_PARTS, LACKS
from .stated import contradicted_items, headings_hint

_FIRST_PARTS = {"re", "mag", "db"}
_NO_PART = {
    "LOSS": "is a loss, whose sign differs from writer to writer",
    "WAVE_RATIO": "is a ratio of two receivers' waves, and no S-parameter",
    "DERIVED": "is worked out from an entry, and is no part of one",
    "_REACTANCE": "and the real part are the parts of an impedance, and would be read as others",
}
_HELD_BY = {"Z": "impedance", "Y": "admittance"}
_IN_OHMS = r"[(\[/] *(?:<OHM>)"  # R (ohm)   X/Ohm


def check_by_position(top: Top, stated: OptionLine | None, typed: frozenset[str]) -> None:
    """Refuse the text, unless its headings allow a reading by position with this option line.

    `typed` names the items that the user gave. The others are defaults.
    """
    last = top.headers[-1]
    rows = [_numbers(row) for row in top.rows if numbers_in_front(words_of(row))] or [[]]
    columns = [column for header in top.headers for column in header.columns]
    _require_an_entry(last)
    _require_both_parts(columns, last, rows)
    _require_one_frequency(last)
    _refuse_other_quantities(columns, stated, last.line)
    _require_touchstone_order(columns, last.line)
    if stated:
        _require_agreement(columns, stated, typed, last.line)
    elif not last.is_comment and len(last.columns) == len(rows[0]):
        _require_known_words(last)


def refuse_rows_of_no_touchstone(top: Top) -> None:
    """Refuse a first row that no option line would make a point of, whatever stands above it."""
    first, second, *_ = [*top.rows, "", ""]
    if second and numbers_the_columns(first):
        message = "this line only numbers the columns, and does not say what they hold"
        raise FatalError("bad-table", top.line, message, headings_hint([], second))
    if any(map(is_complex, _numbers(first))):
        message = "the row has complex numbers, so each needs a heading such as 'S11 complex'"
        raise FatalError("bad-table", top.line, message, headings_hint([], first))


def _require_an_entry(header: HeadingLine) -> None:
    if {column.kind for column in header.columns} == {ColumnKind.FREQUENCY, ColumnKind.REFERENCE}:
        message = "the table holds a port's reference impedance, and no entry of a matrix"
        raise FatalError("bad-table", header.line, message, EXPORT_BOTH_PARTS)


def _refuse_other_quantities(columns: list[Column], stated: OptionLine | None, line: int) -> None:
    held = _HELD_BY.get(stated.parameter if stated else "")
    may_be_reactance = held != "impedance" and any(x.parts == ("re",) for x in columns)
    for column in columns:
        if column.derived == "_REACTANCE" and not may_be_reactance:  # "X" may also name an axis
            continue
        if column.derived and not (held and held in column.heading.lower()):
            message = f"{quoted(column.heading)} {_NO_PART[column.derived]}"
            raise FatalError("bad-table", line, message, NAME_THE_COLUMNS)


def _require_known_words(header: HeadingLine) -> None:
    """Refuse an unknown heading, since no option line could be held against it."""
    if unknown := next((column.heading for column in header.columns if column.unknown), None):
        message = f"there is no option line, and the heading {quoted(unknown)} is not understood"
        raise FatalError("heading-without-options", header.line, message, NAME_THE_COLUMNS)


def _numbers(row: str) -> list[str]:
    """Split a row into its numbers. Between spaces or semicolons, a comma is a decimal mark."""
    text = terminal("COMMENT").sub("", row).replace('"', "").strip()
    words = [word.strip(",") for word in text.replace(";", " ").split()]
    return [word for word in (words if words[1:] else text.split(",")) if word]


def _require_both_parts(columns: list[Column], last: HeadingLine, rows: list[list[str]]) -> None:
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


def _is_padded(header: HeadingLine, rows: list[list[str]]) -> bool:
    """Return whether every second number is a zero, with which Keysight's ENA pads a trace."""
    headings = [column.heading for column in header.columns] + [""]
    if len(headings) < 3 or headings[2] not in ("", headings[1]) or len(rows[0]) < 3:
        return False
    seconds = (cell.lower().partition("e")[0] for row in rows for cell in row[2::2])
    return not any(cell.strip("+-0.,") for cell in seconds)


def _require_one_frequency(header: HeadingLine) -> None:
    if header.separator == SPACES:  # "Freq GHz" may be one heading
        return
    for column in header.columns[1:]:
        if column.kind is ColumnKind.FREQUENCY and not column.unknown:
            message = f"{quoted(column.heading)} is not the first column, and no part is named"
            raise FatalError("bad-table", header.line, message, NAME_THE_COLUMNS)


def _require_touchstone_order(columns: list[Column], line: int) -> None:
    entries = list(dict.fromkeys(column.entry for column in columns if column.entry))
    found = [(entry.row, entry.column) for entry in entries]
    ports = sorted({port for pair in found for port in pair}, key=lambda x: (len(x.name), x))
    order = list(product(ports, ports)) if len(ports) == math.isqrt(len(found)) else None
    if order and len(ports) == 2:
        order = [(column, row) for row, column in order]
    if found != order or any(port.mode for port in ports):
        message = (
            f"the headings name {listed(entries)} but no parts, "
            "and that is not a whole matrix in Touchstone's order"
        )
        raise FatalError("bad-table", line, message, NAME_THE_COLUMNS)


def _require_agreement(
    columns: list[Column], stated: OptionLine, typed: frozenset[str], line: int
) -> None:
    parts = [column for column in columns if column.parts]
    if parts and parts[0].parts[0] not in _FIRST_PARTS and len(parts) > 1:
        message = f"{quoted(parts[0].heading)} comes before {quoted(parts[1].heading)}"
        raise FatalError("bad-table", line, message, NAME_THE_COLUMNS)
    for column in columns:
        for name in contradicted_items(column, stated):
            item = f"the stated '{item_text(stated, name)}'"
            if name not in typed:
                item = f"'{item_text(stated, name)}', the default where no {name} is stated"
            message = f"the heading {quoted(column.heading)} contradicts {item}"
            raise FatalError("bad-table", line, message, NAME_THE_COLUMNS)
        if column.power and column.kind is not ColumnKind.FREQUENCY:
            message = f"the unit in {quoted(column.heading)} is one that no option line can say"
            raise FatalError("bad-table", line, message, NAME_THE_COLUMNS)
        is_read_in_ohms = stated.parameter == "Z" and set(stated.resistances) == {1}
        if heading_regex(_IN_OHMS).search(column.heading) and not is_read_in_ohms:
            message = f"{quoted(column.heading)} is in ohms, but would be read as normalised to R"
            raise FatalError("bad-table", line, message, NAME_THE_COLUMNS)
