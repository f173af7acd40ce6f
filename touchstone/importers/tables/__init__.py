"""Read a network from a table whose headings say what each column is.

    header     finds the line of headings
    rows       sorts the other lines, and makes numbers of the rows
    matrix     chooses the columns, and `values` makes the network of them

Every column is then either used or reported as unused.

Some headings do not say which part of which entry each column holds:

    Frequency,Real,Imag          Freq  S11       S21       S12       S22
                                 GHz   MAG  ANG  MAG  ANG  MAG  ANG  MAG  ANG

The user can then state the headings. Or else such a text is Touchstone without its option line, and
is read by position once the user states one, unless that would contradict a word of the headings.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import islice, product

from ...findings.report import FatalError, Report
from ...model.diagnostics import listed, plural, printable, quoted
from ...model.records import READ_EXPONENTS, OptionLine
from ...model.settings import Settings
from ...postpass.build import Reading
from ...postpass.option_line import NAME_THE_COLUMNS, headings_to_fill_in, item_text
from ...syntax.bad_lines import numbers_in_front
from ...syntax.headings import Column, ColumnKind, heading_regex, read_stated_heading
from ...syntax.lark_parser import terminal
from ...text.decoding import Chunk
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
    read_tops,
    split_row,
    words_of,
)
from .matrix import EXPORT_BOTH_PARTS, LACKS, choose_matrix
from .rows import Body, is_complex, uses_decimal_commas
from .values import build_reading, contradicted_items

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


def read_table(
    chunks: Iterable[Chunk], head: str, settings: Settings, report: Report
) -> tuple[Reading, int] | None:
    """Return a table's network and its line of headings. If it is no table, take no chunk."""
    if settings.headings:
        header, rows = _stated_header(head, settings.headings, report)
    else:
        tops = read_tops(head, settings.vendor_comments)
        if not (top := next(filter(_telling_header, tops), tops[0] if tops else None)):
            return None
        telling, rows = _telling_header(top), top.rows
        if not telling:
            _refuse_rows_of_no_touchstone(top)
        if not top.headers:
            return None
        header = telling or top.headers[-1]
        with _hinting_at_headings(header, rows):
            if _is_read_by_position(top, telling, settings):
                return None
    with _hinting_at_headings(header, rows):
        return _read_by_headings(chunks, header, rows, settings, report), header.line


def _telling_header(top: Top) -> HeadingLine | None:
    """Return the last line on which a heading says more than the bare name of an entry."""
    for header in reversed(top.headers):
        columns = list(header.columns)
        for row in top.rows:
            for at, cell in enumerate(split_row(row, header.separator)[: len(columns)]):
                if columns[at].entry and not columns[at].parts and is_complex(cell):
                    columns[at] = columns[at]._replace(parts=("re", "im"))
        if any(x.entry and (x.parts or x.unknown or x.power or x.variables) for x in columns):
            return replace(header, columns=columns)
    return None


def _read_by_headings(
    chunks: Iterable[Chunk],
    header: HeadingLine,
    rows: list[str],
    settings: Settings,
    report: Report,
) -> Reading:
    stated = settings.option_line
    power = READ_EXPONENTS[stated.unit] if stated and "unit" in settings.stated_items else None
    body = Body(header, power, uses_decimal_commas(header, rows, report), report)
    body.read(chunks)
    matrix = choose_matrix(body.sections, can_fill=settings.fill is not None)
    if body.fault:
        raise body.fault
    try:
        return build_reading(body, matrix, settings, report)
    except ValueError as error:  # the columns make no network, as when H has three ports
        raise FatalError("bad-table", header.line, printable(str(error))) from None


@contextmanager
def _hinting_at_headings(header: HeadingLine, rows: list[str]) -> Iterator[None]:
    """If a refusal in the block asks for headings, add the first row and a line to fill in."""
    try:
        yield
    except FatalError as error:
        code, line, message, hint = error.args
        if hint != NAME_THE_COLUMNS or not rows:
            raise
        columns = header.columns if line == header.line else []  # another line may overrule them
        raise FatalError(code, line, message, _headings_hint(columns, rows[0])) from None


def _headings_hint(columns: list[Column], row: str) -> str:
    """Show the first row, and a line of headings with "?" wherever the user must fill one in."""
    count = len(_cells_of(row)) if row else len(columns)
    known = columns if len(columns) == count else [Column()] * min(count, _MOST_SHOWN + 1)
    is_sound = [_says_all(column) for column in known]
    words = [x.heading if sound else "?" for x, sound in zip(known, is_sound, strict=True)]
    if all(is_sound):  # then they are wrong together, and none is to be trusted
        words = ["?"] * len(words)
    shown = words[:_MOST_SHOWN] + ["..."] * (count > _MOST_SHOWN)
    return headings_to_fill_in(row.strip().replace("\t", " "), shown)


def _says_all(column: Column) -> bool:
    """Return whether a heading is complete, and the user can copy it into --headings as it is."""
    is_whole = (
        column.power is not None
        if column.kind is ColumnKind.FREQUENCY
        else column.entry and column.parts not in ((), ("angle",))
    )
    return bool(is_whole) and not column.unknown and not set(column.heading) & set("'\n;\t\"")


def _stated_header(
    head: str, headings: tuple[str, ...], report: Report
) -> tuple[HeadingLine, list[str]]:
    """Find the first row that the user's headings fit. Return them, and a sample of the rows."""
    columns = list(map(read_stated_heading, headings))
    lines = [(line, x) for line, x in enumerate(head.split("\n"), 1) if not is_rule(x)]
    for at, (line, text) in enumerate(lines):
        if is_option_line(text):
            message = (
                "the file's option line is ignored, since the stated headings say what the data is"
            )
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
    raise FatalError("bad-table", line, message, _headings_hint([], row))


def _fits(header: HeadingLine, text: str) -> bool:
    width = len(header.columns)
    if text.count(header.separator) > 100 * width:
        return False
    cells = split_row(text, header.separator)
    is_as_wide = len(cells) >= width and not any(map(str.strip, cells[width:]))
    return is_as_wide and has_numbers(header, text, share=1)


def _likeliest_separator(row: str) -> str:
    separator = next((each for each in SEPARATORS if each in row), SPACES)
    has_decimal_commas = separator == "," and " " in row.strip() and ", " not in row  # "1,5 0,25"
    return SPACES if has_decimal_commas else separator


def _cells_of(row: str) -> list[str]:
    separator = _likeliest_separator(row)
    return split_row(row[:100_000].rstrip().rstrip(separator), separator)


def _refuse_rows_of_no_touchstone(top: Top) -> None:
    """Refuse a first row that could not be a point of Touchstone data under any option line."""
    first, second, *_ = [*top.rows, "", ""]
    if second and numbers_the_columns(first):
        message = "this line only numbers the columns, and does not say what they hold"
        raise FatalError("bad-table", top.line, message, _headings_hint([], second))
    if any(map(is_complex, _numbers(first))):
        message = "the row has complex numbers, so each needs a heading such as 'S11 complex'"
        raise FatalError("bad-table", top.line, message, _headings_hint([], first))


def _is_read_by_position(top: Top, header: HeadingLine | None, settings: Settings) -> bool:
    """Return whether the text is Touchstone that lacks its option line, or refuse it as neither."""
    stated, typed = settings.option_line, settings.stated_items
    if not header:
        _check_by_position(top, stated, typed)
        return True
    if header.is_comment:  # Touchstone often has such a comment, which then agrees with it
        has_unit = header.columns[0].power is not None  # without it, the table cannot be read
        with suppress(FatalError):
            _check_by_position(top, stated or (OptionLine(0) if has_unit else None), typed)
            return True
    return False


def _check_by_position(top: Top, stated: OptionLine | None, typed: frozenset[str]) -> None:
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
