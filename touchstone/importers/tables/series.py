"""Gather the rows under one line of headings into a series of numbers for each column."""

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...findings.report import FatalError, Report
from ...model.arrays import Flags, Floats, Ints
from ...model.diagnostics import quoted
from ...syntax.fast.rows import read_rows
from ...syntax.headings import Column, ColumnKind, frequency_power, heading_regex
from .header import NUMBER_START, HeadingLine

_MOST_TEXTS = 1000  # different ones that are kept of an unused column
_NUMERIC = (ColumnKind.ENTRY, ColumnKind.REFERENCE, ColumnKind.NOISE)
# By how a bad cell starts.
_HINTS = {
    "#": "restore the value in the spreadsheet, or delete the row",
    r"\([0-9.,]+\)": "if the brackets mean a negative number, write it with a minus sign",
    r"[-+]?[0-9]*[.,][-+0-9.,Ee]*$": "use one decimal mark, and no thousands separators",
}

CellTexts = NDArray[Any]  # of str

_WITH_UNIT = "(<CELL_NUMBER>) *(<HERTZ>)"
_RECTANGULAR = r"\(?(<CELL_NUMBER>) *(<IMAGINARY>)\)?"
_POLAR = "(<CELL_NUMBER>) *<SLASH> *(<CELL_NUMBER>)"


class Numbers(NamedTuple):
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
    numbers: list[Numbers] = field(default_factory=list)
    faults: dict[int, FatalError] = field(default_factory=dict)  # by the index of the column
    texts: dict[int, dict[str, None]] = field(default_factory=dict)  # of each unused column
    other_numbers: list[Flags] = field(default_factory=list)  # which unused cells hold one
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

    def add(self, lines: Ints, grid: CellTexts, decimal_comma: bool) -> None:
        parts = [self._frequencies(at, grid, decimal_comma) for at in self.frequencies]
        parts.append(_plain_numbers(grid[:, self.plain], decimal_comma))
        for at in self.complex:
            is_polar = self.header.columns[at].parts != ("re", "im")
            pairs = [_split_complex(cell, is_polar) for cell in grid[:, at]]
            parts.append(_plain_numbers(np.array(pairs, object), decimal_comma))
        numbers = Numbers(*map(np.column_stack, zip(*parts, strict=True)))
        self.lines.append(lines)
        self.numbers.append(numbers)
        for series in np.flatnonzero(numbers.bad.any(axis=0)):
            at, row = self.indices[series], numbers.bad[:, series].argmax()
            self.faults.setdefault(
                at, _bad_cell(grid[row, at], self.header.columns[at], lines[row])
            )
        starts_as_number = np.frompyfunc(heading_regex(NUMBER_START).match, 1, 1)
        self.other_numbers.append(np.array(starts_as_number(grid[:, self.others]), bool))
        self.are_short.append(grid[:, -1] == "")
        for at in self.others:
            if len(texts := self.texts.setdefault(at, {})) < _MOST_TEXTS:
                texts.update(dict.fromkeys(map(str.strip, grid[:, at])))

    def report_short_rows(self, report: Report) -> None:
        """Warn of each row that ends early, and lacks a number where the other rows have one."""
        is_number = np.concatenate(self.other_numbers)
        lacks_one = (~is_number & (is_number.mean(axis=0) >= 0.5)).any(axis=1)
        has_lost = np.concatenate(self.are_short) & lacks_one
        for line in report.each("blank-cell", np.concatenate(self.lines)[has_lost]):
            message = "this row has fewer cells than the others, so its values may have moved left"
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

    def _frequencies(self, at: int, grid: CellTexts, decimal_comma: bool) -> Numbers:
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


def _bad_cell(cell: str, column: Column, line: int) -> FatalError:
    message = f"{quoted(cell.strip())} under {quoted(column.heading)} is not a number"
    hint = next((hint for start, hint in _HINTS.items() if re.match(start, cell.strip())), None)
    if is_complex(cell):
        hint = "state the part 'complex' for this column with headings= (--headings): S11 complex"
    return FatalError("bad-number", line, message, hint)


def _plain_numbers(cells: CellTexts, decimal_comma: bool, power: int = 0) -> Numbers:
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
        digits = np.array([ungrouped(cells.flat[at]) for at in grouped], object)
        values[grouped], _, bad[grouped] = _plain_numbers(digits, decimal_comma, power)
    return Numbers(*(each.reshape(cells.shape) for each in (values, filled, bad)))


def _in_hertz(cells: CellTexts, decimal_comma: bool, power: int | None) -> tuple[Numbers, bool]:
    """Convert cells to hertz, and tell whether the unit of each is known.

    A cell such as "500 MHz" has its own unit. The others are multiplied by ten to the `power`.
    """
    numbers = _plain_numbers(cells, decimal_comma, power or 0)
    have_units = power is not None or not (numbers.filled & ~numbers.bad).any()
    by_power: dict[int, dict[int, str]] = {}
    for row in np.flatnonzero(numbers.bad).tolist():
        if found := heading_regex(_WITH_UNIT).fullmatch(ungrouped(cells[row]).strip()):
            by_power.setdefault(frequency_power(found[2]), {})[row] = found[1]
        elif power is not None and is_complex(cells[row]):  # NumPy writes "(1e9+0j)"
            real, imaginary = _split_complex(cells[row], is_polar=False)
            if float(imaginary.replace(",", ".")) == 0:
                by_power.setdefault(power, {})[row] = real
    for own_power, digits in by_power.items():
        own = _plain_numbers(np.array(list(digits.values()), object), decimal_comma, own_power)
        numbers.values[list(digits)], numbers.bad[list(digits)] = own.values, own.bad
    return numbers, have_units


def ungrouped(cell: str) -> str:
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
