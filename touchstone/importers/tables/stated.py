"""Read a table whose own headings do not say which part of which entry each column holds.

    Frequency,Real,Imag          Freq  S11       S21       S12       S22
                                 GHz   MAG  ANG  MAG  ANG  MAG  ANG  MAG  ANG

The user can state the headings. Or else such a text is Touchstone without its option line, and is
read by position once the user states one, unless that would contradict a word of the headings.
"""

import math
from itertools import islice, product

from ...findings.report import FatalError, Report
from ...model.arrays import Complexes
from ...model.diagnostics import listed, plural, quoted, subject_of
from ...model.network import Network
from ...model.records import READ_EXPONENTS, OptionLine
from ...model.settings import Settings
from ...postpass.option_hints import NAME_THE_COLUMNS, headings_to_fill_in
from ...postpass.option_line import ITEM_NAMES, item_text
from ...syntax.bad_lines import numbers_in_front
from ...syntax.headings import Column, ColumnKind, heading_regex, read_stated_heading
from ...syntax.lark_parser import terminal
from .header import (
    COMMENT_MARKS,
    MOST_SAMPLED,
    SEPARATORS,
    SPACES,
    HeadingLine,
    Top,
    has_numbers,
    is_end,
    is_option_line,
    is_row,
    is_rule,
    numbers_the_columns,
    split_row,
    words_of,
)
from .matrix import EXPORT_BOTH_PARTS, LACKS
from .series import is_complex

# The formats of an option line that agree with each part.
_FORMATS = {"re": "RI", "im": "RI", "db": "DB", "mag": "MA DB", "deg": "MA DB", "angle": "MA DB"}
_MOST_SHOWN = 40  # columns of a line to fill in

_FIRST_PARTS = {"re", "mag", "db"}
_NO_PART = {
    "LOSS": "is a loss, whose sign differs from writer to writer",
    "WAVE_RATIO": "is a ratio of two receivers' waves, and no S-parameter",
    "DERIVED": "is worked out from an entry, and is no part of one",
    "_REACTANCE": "and the real part are the parts of an impedance, and would be read as others",
}
_HELD_BY = {"Z": "impedance", "Y": "admittance"}
_IN_OHMS = r"[(\[/] *(?:<OHM>)"  # R (ohm)   X/Ohm


def stated_header(
    head: str, headings: tuple[str, ...], report: Report
) -> tuple[HeadingLine, list[str]]:
    """Find the first row that the user's headings fit. Return them, and a sample of the rows."""
    columns = list(map(read_stated_heading, headings))
    lines = [(line, x) for line, x in enumerate(head.split("\n"), 1) if not is_rule(x)]
    for at, (line, text) in enumerate(lines):
        if is_option_line(text):
            message = "this option line is ignored, since the stated headings say what the data is"
            report.add("option-line-differs", line, message, hint="state any R with option_line=")
        separators = dict.fromkeys((_likeliest_separator(text), *SEPARATORS, SPACES))
        for separator in (each for each in separators if each in text):
            last_line = line if numbers_the_columns(text) else line - 1
            header = HeadingLine(line, last_line, separator, columns, is_stated=True)
            if not _fits(header, text):
                continue
            # A row of settings may fit too, but text follows it.
            following = (
                x for _, x in islice(lines, at + 1, None) if x.lstrip()[0] not in COMMENT_MARKS
            )
            after = next(following, text)
            if has_numbers(header, after) or is_end(after):
                return header, [row for _, row in lines[at : at + MOST_SAMPLED]]
    line, row = next((each for each in lines if is_row(words_of(each[1]))), (1, ""))
    message = f"no row has a cell for each of the {len(columns)} stated headings"
    if row:
        message = f"the first row has {plural(len(_cells_of(row)), 'cell')}, so {message}"
    if len(_cells_of(row)) == len(columns):
        message = "no row has a number under each of the stated headings"
    raise FatalError("bad-table", line, message, headings_hint([], row))


def headings_hint(columns: list[Column], row: str) -> str:
    """Show the first row, and a line of headings with "?" wherever the user must fill one in."""
    count = len(_cells_of(row)) if row else len(columns)
    known = columns if len(columns) == count else [Column()] * min(count, _MOST_SHOWN + 1)
    is_sound = [_says_all(column) for column in known]
    words = [x.heading if sound else "?" for x, sound in zip(known, is_sound, strict=True)]
    if all(is_sound):  # then they are wrong together, and none is to be trusted
        words = ["?"] * len(words)
    shown = words[:_MOST_SHOWN] + ["..."] * (count > _MOST_SHOWN)
    return headings_to_fill_in(row.strip().replace("\t", " "), shown)


def contradicted_items(column: Column, stated: OptionLine) -> list[str]:
    """Return the names of the items of an option line for which a heading says something else."""
    if column.kind is ColumnKind.FREQUENCY:
        agrees = column.unknown or column.power in (None, READ_EXPONENTS[stated.unit])
        return [] if agrees else ["unit"]
    differs = {
        "parameter": column.entry and column.entry.letter != stated.parameter,
        "format": any(stated.format not in _FORMATS.get(part, "") for part in column.parts),
    }
    return [name for name in differs if differs[name]]


def report_overruled(
    used: list[Column], z0: Complexes, header: HeadingLine, settings: Settings, report: Report
) -> None:
    """Tell of each item of the stated option line that the table overrules."""
    if (stated := settings.option_line) is None:
        return
    telling = [x for x in used if x.entry or x.kind is ColumnKind.FREQUENCY]
    overruled = {name for column in telling for name in contradicted_items(column, stated)}
    if any(x.kind is ColumnKind.REFERENCE for x in used) and set(z0.flat) != {*stated.resistances}:
        overruled.add("resistances")
    # A comment may be stale, so it is not believed in silence against the user.
    code = "comment-contradicts" if header.is_comment else "unused-argument"
    for name in overruled & settings.stated_items:
        item = item_text(stated, name)
        message = f"the stated '{item}' had nothing to act on: the headings say otherwise"
        report.add(code, header.line, message, subject=name)


def used_items(network: Network, settings: Settings) -> str:
    """Return those items of the stated option line that a table's headings did not overrule."""
    assert settings.option_line
    used = settings.stated_items - set(map(subject_of, network.diagnostics))
    return " ".join(item_text(settings.option_line, name) for name in ITEM_NAMES if name in used)


def _fits(header: HeadingLine, text: str) -> bool:
    if text.count(header.separator) > 100 * len(header.columns):
        return False
    cells = split_row(text, header.separator)
    is_as_wide = len(cells) >= len(header.columns) and not any(
        map(str.strip, cells[len(header.columns) :])
    )
    return is_as_wide and has_numbers(header, text, share=1)


def _likeliest_separator(row: str) -> str:
    separator = next((each for each in SEPARATORS if each in row), SPACES)
    has_decimal_commas = separator == "," and " " in row.strip() and ", " not in row  # "1,5 0,25"
    return SPACES if has_decimal_commas else separator


def _cells_of(row: str) -> list[str]:
    separator = _likeliest_separator(row)
    return split_row(row[:100_000].rstrip().rstrip(separator), separator)


def _says_all(column: Column) -> bool:
    """Return whether a heading can be stated as it is, in a line with commas."""
    is_whole = (
        column.power is not None
        if column.kind is ColumnKind.FREQUENCY
        else column.entry and column.parts not in ((), ("angle",))
    )
    return bool(is_whole) and not column.unknown and not set(column.heading) & set("'\n;\t\"")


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
