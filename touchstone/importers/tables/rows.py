"""The lines of a table: rows, comments and further headings.

CST and Keysight put each trace or channel in a section of its own, under new headings. The series
of all sections are then taken as if they stood side by side.
"""

import re
from collections.abc import Iterable
from itertools import chain, repeat

import numpy as np

from ...findings.report import FatalError, Report
from ...model.arrays import Ints
from ...postpass.truncation import check_ending
from ...syntax.bad_lines import numbers_in_front
from ...syntax.batch import NoFinalNewline
from ...syntax.lark_parser import terminal
from ...text.decoding import Chunk
from ...text.spreadsheet import has_decimal_commas
from . import cells
from .header import SPACES, Header, entry_name, split_header, split_row
from .headings import Kind
from .series import Section

_COMMENT_MARKS = "!#%"
_ROW_START = re.compile(r' *"?[-+.]?[0-9]')
_SETUP = "#Parameters"  # CST's variables, above each section


class Body:
    """Sorts the lines into rows, comments and further headings."""

    def __init__(self, header: Header, stated_power: int | None, decimal_comma: bool) -> None:
        self.sections = [Section(header, "", stated_power)]
        self.decimal_comma = decimal_comma
        self.comments: list[str] = []
        self.fault: FatalError | None = None  # the first row that does not fit its headings
        self.setup = ""
        self.end: int | None = None  # the line of an instrument's END

    def read(self, chunks: Iterable[Chunk], report: Report) -> None:
        for chunk in chunks:
            lines = chunk.text[:-1].split("\n")
            self._sort(chunk.line, lines)
            section, last_line = self.sections[-1], chunk.line + len(lines) - 1
            ends_on_a_row = bool(section.lines) and section.lines[-1][-1] == last_line
            if chunk.lacks_final_newline and ends_on_a_row and chunk.text[-2].isdigit():
                tail = tuple(map(str.strip, section.tail))
                check_ending(NoFinalNewline(last_line, tail), True, False, report)

    def _sort(self, first: int, lines: list[str]) -> None:
        """Runs of lines that start with a digit or a sign are rows, and are taken together."""
        below_headings = max(self.sections[0].header.last_line + 1 - first, 0)
        others = [
            at for at, text in enumerate(lines) if at < below_headings or not _ROW_START.match(text)
        ]
        rows: list[int] = []
        start = 0
        for at in others:
            rows += range(start, at)
            start = at + 1
            if self._is_row(first + at, lines[at]):
                rows.append(at)
            elif self._is_structure(first + at, lines[at]):
                self._add(first, rows, lines)
                rows = []
                self._follow(first + at, lines[at])
        self._add(first, [*rows, *range(start, len(lines))], lines)

    def _bare(self, text: str) -> str:
        return text.strip(f' \t"{self.sections[-1].header.separator}')

    def _is_row(self, line: int, text: str) -> bool:
        bare = self._bare(text)
        if line <= self.sections[0].header.last_line or not bare.strip("-="):
            return False
        if bare[0] in _COMMENT_MARKS:
            return _starts_with_an_error_cell(bare)
        return bare.upper().split()[:1] not in (["BEGIN"], ["END"]) and not _headings(line, text)

    def _is_structure(self, line: int, text: str) -> bool:
        """END or new headings. Any other text is kept as a comment."""
        bare, first = self._bare(text), self.sections[0].header
        if first.line <= line <= first.last_line or not bare.strip("-="):
            return False
        if line > first.line and (bare.upper() == "END" or _headings(line, text)):
            return True
        if bare.startswith(_SETUP):
            self.setup = bare
            if line < first.line:
                self.sections[0].setup = bare
        if not bare.startswith("#---"):
            self.comments.append(bare.lstrip(_COMMENT_MARKS).strip())
        return False

    def _follow(self, line: int, text: str) -> None:
        header, last = _headings(line, text), self.sections[-1]
        self.end = None if header else line
        if header and (header.columns, self.setup) != (last.header.columns, last.setup):
            self.sections.append(Section(header, self.setup, last.stated_power))

    def _add(self, first: int, chosen: list[int], lines: list[str]) -> None:
        if not chosen or self.fault:
            return
        section, numbers = self.sections[-1], np.array(chosen) + first
        try:
            if self.end:
                message = f"this is below the END on line {self.end}"
                raise FatalError("data-after-end", numbers[0], message)
            grid = _grid([lines[at] for at in chosen], numbers, section.header)
        except FatalError as error:
            self.fault = error
        else:
            section.add(numbers, grid, self.decimal_comma)


def uses_decimal_commas(header: Header, sample: list[str], report: Report) -> bool:
    numeric = [at for at, x in enumerate(header.columns) if x.kind is not Kind.OTHER]
    rows = {}
    for line, text in enumerate(sample, header.last_line + 1):
        row = split_row(text, header.separator)
        rows[line] = " ".join(row[at] for at in numeric if at < len(row))
    return has_decimal_commas(rows, report)


def _headings(line: int, text: str) -> Header | None:
    if text.lstrip().startswith("!") or not entry_name().search(text):
        return None
    header = split_header(line, text)
    if not header or not any(column.kind is Kind.FREQUENCY for column in header.columns):
        return None
    is_prose = header.separator == SPACES and not any(column.parts for column in header.named)
    return None if is_prose or not header.named else header


def _starts_with_an_error_cell(bare: str) -> bool:
    """In whatever language, a line such as "#N/A,0.4,0.3" is a row and no comment."""
    words = re.sub(r'[\s,;|"]+', " ", bare[:200])
    first, _, rest = words.partition(" ")
    is_shouted = first[0] == "#" and first.isupper() and first[-1] in "!?"
    return bool(terminal("ERROR_CELL").match(words)) or (is_shouted and numbers_in_front(rest))


def _grid(rows: list[str], lines: Ints, header: Header) -> cells.Cells:
    """A cell under each heading. A short row ends in blanks."""
    separator, width = header.separator, len(header.columns)
    text = separator.join(rows)
    is_regular = set(map(str.count, rows, repeat(separator))) == {width - 1}
    if is_regular and separator != SPACES and '"' not in text:
        return np.array(text.split(separator), object).reshape(-1, width)
    split = [split_row(row, separator) for row in rows]
    for line, row in zip(lines, split, strict=True):
        if "".join(row[width:]).strip() or (separator == SPACES and len(row) < width):
            message = f"this row has {len(row)} cells, under {width} headings"
            raise FatalError("bad-table", line, message)
        row[width:] = [""] * (width - len(row))
    return np.array(list(chain.from_iterable(split)), object).reshape(-1, width)
