"""Sort the lines of a table, and gather its rows into a series of numbers for each column.

Each line is a row, a line of headings, a rule, or is kept as a comment. CST and Keysight put each
trace or channel in a section of its own, under new headings. The series of all sections are then
taken as if they stood side by side.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...findings.report import FatalError, Report
from ...model.arrays import Flags, Floats, Ints
from ...model.diagnostics import quoted
from ...postpass.option_line import NAME_THE_COLUMNS
from ...postpass.truncation import check_last_cell
from ...syntax.bad_lines import conflict_marker, numbers_in_front
from ...syntax.fast.rows import read_rows
from ...syntax.headings import Column, ColumnKind, frequency_power, heading_regex
from ...syntax.lark_parser import terminal
from ...text.decoding import Chunk
from ...text.spreadsheet import has_decimal_commas
from .header import (
    COMMENT_MARKS,
    NUMBER_START,
    SPACES,
    HeadingLine,
    entry_name,
    has_frequency,
    has_numbers,
    is_all_numbers,
    is_end,
    is_option_line,
    is_rule,
    split_header,
    split_row,
)

_ROW_START = re.compile(r' *"?[-+.]?[0-9]')  # -0.5
_WRAPPER = re.compile(r"(?i)(?:begin|end)\b(\s*\S*\Z)?")  # BEGIN CH1_DATA
_SETUP = "#Parameters"  # CST's variables, above each section
_FREQUENCY_WORD = "(?<![A-Za-z])(?:<FREQUENCY>|<HERTZ>)"  # it spares most lines the grammar
_ROWS_AT_THE_END = 200

_MOST_TEXTS = 1000  # different ones that are kept of an unused column
_NUMERIC = (ColumnKind.ENTRY, ColumnKind.REFERENCE, ColumnKind.NOISE)
# By how a bad cell starts.
_HINTS = {
    "#": "restore the value in the spreadsheet, or delete the row",
    r"\([0-9.,]+\)": "if the brackets mean a negative number, write it with a minus sign",
    r"[-+]?[0-9]*[.,][-+0-9.,Ee]*$": "use one decimal mark, and no thousands separators",
}

_CellTexts = NDArray[Any]  # of str

_WITH_UNIT = "(<CELL_NUMBER>) *(<HERTZ>)"
_RECTANGULAR = r"\(?(<CELL_NUMBER>) *(<IMAGINARY>)\)?"
_POLAR = "(<CELL_NUMBER>) *<SLASH> *(<CELL_NUMBER>)"


class _Numbers(NamedTuple):
    """Holds the converted cells. Each array has the shape of the cells."""

    values: Floats
    filled: Flags  # the cell is not blank
    bad: Flags  # it is not one number


class Series(NamedTuple):
    """Holds the numbers of one column, or one part of a column of complex numbers."""

    column: Column  # with just the part that this is
    header: HeadingLine
    place: int  # of the column, from 0
    lines: Ints
    values: Floats
    filled: Flags
    fault: FatalError | None  # its first bad cell, which matters only if the series is used


@dataclass
class Section:
    """Gathers the rows under one line of headings."""

    header: HeadingLine
    setup: str
    stated_power: int | None  # of the frequency's unit, for a heading that has none
    lines: list[Ints] = field(default_factory=list)
    numbers: list[_Numbers] = field(default_factory=list)
    faults: dict[int, FatalError] = field(default_factory=dict)  # by the index of the column
    texts: dict[int, dict[str, None]] = field(default_factory=dict)  # of each unused column
    have_numbers: list[Flags] = field(default_factory=list)  # for each cell
    are_short: list[Flags] = field(default_factory=list)  # a row has fewer cells than the headings

    def __post_init__(self) -> None:
        known = [(at, x) for at, x in enumerate(self.header.columns) if not x.unknown]
        numeric = [(at, x) for at, x in known if x.kind in _NUMERIC]
        self.frequencies = [at for at, column in known if column.kind is ColumnKind.FREQUENCY]
        self.plain = [at for at, column in numeric if len(column.parts) == 1]
        self.complex = [at for at, column in numeric if len(column.parts) == 2]
        # The column of each series, in the order in which `add` converts them.
        self.indices = [*self.frequencies, *self.plain, *np.repeat(self.complex, 2).tolist()]
        self.others = sorted(set(range(len(self.header.columns))) - set(self.indices))

    def add(self, lines: Ints, grid: _CellTexts, decimal_comma: bool) -> None:
        parts = [self._frequencies(at, grid, decimal_comma) for at in self.frequencies]
        parts.append(_plain_numbers(grid[:, self.plain], decimal_comma))
        for at in self.complex:
            is_polar = self.header.columns[at].parts != ("re", "im")
            pairs = [_split_complex(cell, is_polar) for cell in grid[:, at]]
            parts.append(_plain_numbers(np.array(pairs, object), decimal_comma))
        numbers = _Numbers(*map(np.column_stack, zip(*parts, strict=True)))
        self.lines.append(lines)
        self.numbers.append(numbers)
        for series in np.flatnonzero(numbers.bad.any(axis=0)):
            at, row = self.indices[series], numbers.bad[:, series].argmax()
            self.faults.setdefault(
                at, _bad_cell(grid[row, at], self.header.columns[at], lines[row])
            )
        starts_as_number = np.frompyfunc(heading_regex(NUMBER_START).match, 1, 1)
        others = np.array(starts_as_number(grid[:, self.others]), bool)
        self.have_numbers.append(np.hstack([numbers.filled, others]))
        self.are_short.append(grid[:, -1] == "")
        for at in self.others:
            if len(texts := self.texts.setdefault(at, {})) < _MOST_TEXTS:
                texts.update(dict.fromkeys(map(str.strip, grid[:, at])))

    def report_short_rows(self, report: Report) -> None:
        """Warn of each row that ends early, and lacks a number where the other rows have one."""
        if any(column.kind is ColumnKind.NOISE for column in self.header.columns):
            return  # our own CSV, whose points and noise rows fill different columns
        is_number = np.concatenate(self.have_numbers)
        lacks_one = (~is_number & (is_number.mean(axis=0) >= 0.5)).any(axis=1)
        has_lost = np.concatenate(self.are_short) & lacks_one
        for line in report.each("blank-cell", np.concatenate(self.lines)[has_lost]):
            message = "a row has fewer cells than the others, so its values may have moved left"
            report.add("blank-cell", line, message)

    def series(self) -> list[Series]:
        if not self.lines:
            message = "the table has no rows below its headings"
            raise FatalError("no-data", self.header.line, message)
        lines = np.concatenate(self.lines)
        values = np.concatenate([each.values for each in self.numbers])
        filled = np.concatenate([each.filled for each in self.numbers])
        self.numbers.clear()
        found: list[Series] = []
        for at, numbers, is_filled in zip(self.indices, values.T, filled.T, strict=True):
            column = self.header.columns[at]
            if len(column.parts) == 2:
                is_second = bool(found) and found[-1].place == at
                column = column._replace(parts=(column.parts[is_second],))
            found.append(
                Series(column, self.header, at, lines, numbers, is_filled, self.faults.get(at))
            )
        return found

    def _frequencies(self, at: int, grid: _CellTexts, decimal_comma: bool) -> _Numbers:
        powers = [self.header.columns[each].power for each in (at, *self.frequencies)]
        power = next((each for each in powers if each is not None), self.stated_power)
        numbers, have_units = _in_hertz(grid[:, at], decimal_comma, power)
        if not have_units:
            message = (
                f"the frequency column, {quoted(self.header.columns[at].heading)}, has no unit"
            )
            hint = "find it out, and state it with option_line= (--option-line), as in 'MHz R 50'"
            self.faults.setdefault(at, FatalError("bad-table", self.header.line, message, hint))
        return numbers


class Body:
    """Gathers the sections and the comments of a table."""

    def __init__(
        self, header: HeadingLine, stated_power: int | None, decimal_comma: bool, report: Report
    ) -> None:
        self.first, self.decimal_comma, self.report = header, decimal_comma, report
        self.sections = [Section(header, "", stated_power)]
        self.comments: list[str] = []
        self.fault: FatalError | None = None  # the first line that does not fit its headings
        self.setup = ""
        self.end: int | None = None  # the line of an instrument's END
        self.last_rows: list[str] = []
        self.leading: list[tuple[int, str]] = []  # damaged rows, if the sound ones follow at once

    def read(self, chunks: Iterable[Chunk]) -> None:
        for chunk in chunks:
            lines = chunk.text[:-1].split("\n")
            self._sort(chunk.line, lines)
            section, last_line = self.sections[-1], chunk.line + len(lines) - 1
            if chunk.lacks_final_newline and section.lines and section.lines[-1][-1] == last_line:
                rows = [_split_as_written(x, section.header) for x in self.last_rows]
                check_last_cell(last_line, rows, section.indices, self.report)
        for line, bare in self.leading:
            self._report_lost(line, bare)

    def _sort(self, first: int, lines: list[str]) -> None:
        """Sort a chunk's lines. Below the headings, any that starts with a number is a row."""
        below_headings = max(self.first.last_line + 1 - first, 0)
        others = [
            at for at, text in enumerate(lines) if at < below_headings or not _ROW_START.match(text)
        ]
        rows: list[int] = []
        start = 0
        for at in others:
            rows += range(start, at)
            start, line, text = at + 1, first + at, lines[at].lstrip("\ufeff")
            if is_rule(text) or self.first.line <= line <= self.first.last_line:
                continue
            if line <= self.first.last_line:
                self._keep(line, text)
            elif self._is_row(text):
                rows.append(at)
            elif (header := self._further_headings(line, text)) or is_end(text):
                self._add(first, rows, lines)
                rows = []
                self._follow(line, text, header)
            elif self._is_remark(line, text):
                self._keep(line, text)
            else:
                rows.append(at)  # its cells will be refused
        self._add(first, [*rows, *range(start, len(lines))], lines)

    def _bare(self, text: str) -> str:
        return text.strip(f' \t"{self.sections[-1].header.separator}')

    def _is_row(self, text: str) -> bool:
        """Return whether a line is a row, as "#1,100,-20,0" is if the first column holds labels."""
        section, bare = self.sections[-1], self._bare(text)
        if bare[:1] in COMMENT_MARKS and 0 in section.indices:
            return bool(bare) and _starts_with_an_error_cell(bare)
        return has_numbers(section.header, text)

    def _further_headings(self, line: int, text: str) -> HeadingLine | None:
        if not (heading_regex(_FREQUENCY_WORD).search(text) or entry_name().search(text)):
            return None
        header, last = split_header(line, text.lstrip("! ")), self.sections[-1].header
        if not header:
            return None
        if not any(x.kind is ColumnKind.FREQUENCY for x in header.columns):
            understood = [x for x in header.named if x.parts and not x.unknown]
            return header if len(understood) > 1 else None  # "S22 re,S22 im"
        has_parts = any(column.parts for column in header.named)
        is_like_the_last = len(header.columns) == len(last.columns)
        if has_parts or (header.separator != SPACES and (header.named or is_like_the_last)):
            return replace(header, separator=last.separator) if is_like_the_last else header
        return None

    def _is_remark(self, line: int, text: str) -> bool:
        """Return whether a line that is no row is a comment. Record a fault if it cannot be one."""
        bare = self._bare(text)
        if conflict := conflict_marker(bare):
            self._fail(FatalError("bad-table", line, *conflict))
        elif is_option_line(bare):
            message = "an option line stands among the rows, so those below may be in other units"
            self._fail(FatalError("bad-table", line, message, "split the file here"))
        elif (wrapper := _WRAPPER.match(bare)) and wrapper[1] is None:
            message = f"{quoted(bare)} is read as a comment"
            self.report.add("stray-line", line, message, fixable=False)
        return not bare or bare[0] in COMMENT_MARKS or bool(_WRAPPER.match(bare))

    def _keep(self, line: int, text: str) -> None:
        """Keep a line as a comment, with a warning if it may be a row."""
        bare, is_above = self._bare(text), line <= self.first.last_line
        if bare.startswith(_SETUP):
            self.setup = bare
            if is_above:
                self.sections[0].setup = bare
        comment = bare.lstrip(COMMENT_MARKS).strip()
        header = self.sections[-1].header
        has_cells = not is_above or header.separator in comment
        is_like_a_row = (has_cells and has_numbers(header, comment)) or is_all_numbers(comment)
        is_like_a_damaged_row = has_frequency(header, text.lstrip(COMMENT_MARKS + " "))
        if is_like_a_row or (is_like_a_damaged_row and not is_above):
            self._report_lost(line, bare)
        elif is_like_a_damaged_row and header.is_stated:
            self.leading.append((line, bare))
        elif is_above and self.leading and (comment == bare or self._further_headings(line, text)):
            self.leading.clear()  # they stand above text, and so were settings
        if bare and not (bare.startswith("#-") and is_rule(comment)):
            self.comments.append(comment)

    def _report_lost(self, line: int, bare: str) -> None:
        message = f"{quoted(bare)} looks like a row, but is read as a comment"
        hint = "restore the row, or delete the line if you can do without the point"
        self.report.add("lost-point", line, message, hint=hint)

    @cached_property
    def _replaced_headings(self) -> str | None:
        """Return the table's own line of headings, which the user's stated headings replace."""
        return next((x for x in reversed(self.comments) if self._further_headings(0, x)), None)

    def _follow(self, line: int, text: str, header: HeadingLine | None) -> None:
        """Start a new section at a further line of headings. With no `header`, the line is END."""
        last = self.sections[-1]
        self.end = None if header else line
        if header and self.first.is_stated:
            if self._bare(text).lstrip(COMMENT_MARKS).strip() != self._replaced_headings:
                message = "further headings start here, but the stated ones are for one table"
                self._fail(FatalError("bad-table", line, message, "split the file here"))
        elif header and not (last.lines or header.named or self.fault):
            message = "the headings go on in a second line, such as one of units"
            raise FatalError("bad-table", line, message, NAME_THE_COLUMNS)
        elif header and (header.columns, self.setup) != (last.header.columns, last.setup):
            self.sections.append(Section(header, self.setup, last.stated_power))

    def _add(self, first: int, chosen: list[int], lines: list[str]) -> None:
        if not chosen or self.fault:
            return
        section, numbers = self.sections[-1], np.array(chosen) + first
        rows = [lines[at] for at in chosen]
        try:
            if self.end:
                message = f"this row is below the END on line {self.end}"
                raise FatalError("data-after-end", numbers[0], message)
            grid = _grid(rows, numbers, section.header)
        except FatalError as error:
            self._fail(error)
        else:
            earlier = self.last_rows if section.lines else []
            self.last_rows = [*earlier, *rows[-_ROWS_AT_THE_END:]][-_ROWS_AT_THE_END:]
            section.add(numbers, grid, self.decimal_comma)

    def _fail(self, error: FatalError) -> None:
        self.fault = self.fault or error


def uses_decimal_commas(header: HeadingLine, sample: list[str], report: Report) -> bool:
    rows = {}
    for line, text in enumerate(sample, header.last_line + 1):
        row = split_row(text, header.separator)
        rows[line] = " ".join(_ungrouped(row[at]) for at in header.numeric if at < len(row))
    return has_decimal_commas(rows, report)


def _starts_with_an_error_cell(bare: str) -> bool:
    """Return whether a line such as "#N/A,0.4,0.3" is a row and no comment, in any language."""
    words = re.sub(r'[\s,;|"]+', " ", bare[:200])
    first, _, rest = words.partition(" ")
    is_shouted = first[0] == "#" and first.isupper() and first[-1] in "!?"
    return bool(terminal("ERROR_CELL").match(words)) or (is_shouted and numbers_in_front(rest))


def _split_as_written(row: str, header: HeadingLine) -> list[str]:
    """Split a row, and keep a closing quote or a space at its end: each shows that it is whole."""
    row_cells = [cell.replace(" ", "") for cell in split_row(row, header.separator)]
    return [*row_cells, ""] if row.endswith(('"', " ")) else row_cells


def _grid(rows: list[str], lines: Ints, header: HeadingLine) -> _CellTexts:
    """Return a cell for each row and heading. A short row ends in empty cells."""
    separator, width = header.separator, len(header.columns)
    text = separator.join(rows)
    is_regular = set(map(str.count, rows, repeat(separator))) == {width - 1}
    if is_regular and separator != SPACES and '"' not in text:
        return np.array(text.split(separator), object).reshape(-1, width)
    split = [split_row(row, separator, most=width) for row in rows]
    for line, row in zip(lines, split, strict=True):
        is_long = bool("".join(row[width:]).strip(" \t" + separator))
        if is_long or (separator == SPACES and len(row) < width):
            count = "more" if is_long else "fewer"
            message = f"this row has {count} cells than the {width} headings"
            raise FatalError("bad-table", line, message)
        row[width:] = [""] * (width - len(row))
    return np.array(list(chain.from_iterable(split)), object).reshape(-1, width)


def _plain_numbers(cells: _CellTexts, decimal_comma: bool, power: int = 0) -> _Numbers:
    """Convert cells of one number each. `power` scales the digits, so they are rounded once."""
    text = "\n".join([*cells.ravel().tolist(), ""])  # a cell to a line
    block, _, refused = read_rows(0, text, decimal_comma)
    values, filled, bad = np.full(cells.size, np.nan), *np.zeros((2, cells.size), bool)
    if power or len(block.values) != len(block.lines):
        values[block.lines] = block.first_column(power)
    else:
        values[block.lines] = block.values
    bad[list(refused)] = bad[block.lines[block.counts > 1]] = True
    filled[block.lines] = filled[bad] = True
    is_grouped = heading_regex("<_GROUPED>").fullmatch
    if grouped := [at for at in np.flatnonzero(bad) if is_grouped(cells.flat[at].strip())]:
        digits = np.array([_ungrouped(cells.flat[at]) for at in grouped], object)
        values[grouped], _, bad[grouped] = _plain_numbers(digits, decimal_comma, power)
    return _Numbers(*(each.reshape(cells.shape) for each in (values, filled, bad)))


def _in_hertz(cells: _CellTexts, decimal_comma: bool, power: int | None) -> tuple[_Numbers, bool]:
    """Convert cells to hertz, and also return whether every cell's unit is known.

    A cell such as "500 MHz" has its own unit. The others are multiplied by ten to the `power`.
    """
    numbers = _plain_numbers(cells, decimal_comma, power or 0)
    have_units = power is not None or not (numbers.filled & ~numbers.bad).any()
    by_power: dict[int, dict[int, str]] = {}
    for row in np.flatnonzero(numbers.bad).tolist():
        if found := heading_regex(_WITH_UNIT).fullmatch(_ungrouped(cells[row]).strip()):
            by_power.setdefault(frequency_power(found[2]), {})[row] = found[1]
        elif power is not None and is_complex(cells[row]):  # NumPy writes "(1e9+0j)"
            real, imaginary = _split_complex(cells[row], is_polar=False)
            if float(imaginary.replace(",", ".")) == 0:
                by_power.setdefault(power, {})[row] = real
    for own_power, digits in by_power.items():
        own = _plain_numbers(np.array(list(digits.values()), object), decimal_comma, own_power)
        numbers.values[list(digits)], numbers.bad[list(digits)] = own.values, own.bad
    return numbers, have_units


def _ungrouped(cell: str) -> str:
    """Return "2400.5" for "2,400.5". Any other cell, even "2,400", stays as it is."""
    found = heading_regex("<_GROUPED>").match(cell.strip())
    return cell.replace(found[0].lstrip("+-0123456789")[0], "") if found else cell


def is_complex(cell: str) -> bool:
    return heading_regex(_RECTANGULAR).fullmatch(cell.strip(' "')) is not None


def _split_complex(cell: str, is_polar: bool) -> tuple[str, str]:
    """Return the two numbers of "0.5 - j0.2", or of the polar "0.5 / -20"."""
    cell = cell.strip()
    found = heading_regex(_POLAR if is_polar else _RECTANGULAR).fullmatch(cell)
    if found:
        return found[1], re.sub("[ IiJj*]", "", found[2])
    if not cell:
        return "", ""
    # A lone number is real, but is no polar value. The converter refuses all else.
    return cell, "no angle" if is_polar else "0"


def _bad_cell(cell: str, column: Column, line: int) -> FatalError:
    message = f"{quoted(cell.strip())} under {quoted(column.heading)} is not a number"
    hint = next((hint for start, hint in _HINTS.items() if re.match(start, cell.strip())), None)
    if is_complex(cell):
        hint = "state the part 'complex' for this column with headings= (--headings): S11 complex"
    return FatalError("bad-number", line, message, hint)
