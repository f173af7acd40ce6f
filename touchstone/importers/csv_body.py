"""The rows under a table's headings, as numbers. They are spelt as in a Touchstone file."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..findings.report import FatalError, Report
from ..model.arrays import Flags, Floats, Ints
from ..model.diagnostics import quoted
from ..postpass.truncation import check_ending
from ..syntax.batch import NoFinalNewline
from ..syntax.fast.rows import read_rows
from ..text.decoding import Chunk
from ..text.spreadsheet import has_decimal_commas, split_cells
from .csv_headings import SPACES, Headings

COMMENT_MARKS = ("!", "#", "%")
_ROWS_AT_THE_END = 200


class Body(NamedTuple):
    lines: Ints
    frequency: Floats
    numbers: Floats  # a column for each that was wanted
    filled: Flags  # which of those cells are not blank
    comments: list[str]


class Layout(NamedTuple):
    headings: Headings
    line: int  # of the headings
    wanted: list[int]  # the columns to read, the frequency first
    power: int  # of the frequency's unit


def read_body(chunks: Iterable[Chunk], head: str, layout: Layout, report: Report) -> Body:
    sample = _Rows(layout).of(Chunk(1, head[: head.rfind("\n") + 1]))
    decimal_comma = has_decimal_commas({line: " ".join(row) for line, row in sample}, report)
    reader, parts = _Rows(layout), []
    last: list[tuple[int, list[str]]] = []
    for chunk in chunks:
        if rows := list(reader.of(chunk)):
            parts.append(_numbers(rows, layout, decimal_comma))
            last = (last + rows)[-_ROWS_AT_THE_END:]
        if (
            chunk.lacks_final_newline
            and rows
            and reader.last_was_a_row
            and chunk.text[-2].isdigit()
        ):
            tail = tuple(
                " ".join(row[k] for k in np.argsort(layout.wanted)).strip() for _, row in last
            )
            check_ending(NoFinalNewline(rows[-1][0], tail), True, False, report)
    if not parts:
        raise FatalError("no-data", layout.line, "the table has no rows below its headings")
    lines, frequency, numbers, filled = map(np.concatenate, zip(*parts, strict=True))
    return Body(lines, frequency, numbers, filled, reader.comments)


class _Rows:
    """Sorts the lines into rows and comments."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.comments: list[str] = []
        self.end: int | None = None  # the line of an instrument's END
        self.last_was_a_row = False

    def of(self, chunk: Chunk) -> Iterator[tuple[int, list[str]]]:
        """Each row's line and wanted cells."""
        headings, heading_line, wanted, _ = self.layout
        separator, width = headings.separator, len(headings.cells)
        for line, text in enumerate(chunk.text[:-1].split("\n"), chunk.line):
            bare = text.strip(f' \t"{separator}')
            self.last_was_a_row = False
            if line == heading_line or not bare:
                continue
            if line < heading_line or bare.startswith(COMMENT_MARKS):
                self.comments.append(bare.lstrip("".join(COMMENT_MARKS)).strip())
            elif self.end:
                raise FatalError(
                    "data-after-end", line, f"this is below the END on line {self.end}"
                )
            elif bare.upper() == "END":
                self.end = line
            else:
                cells = text.split() if separator == SPACES else split_cells(text, separator)
                if "".join(cells[width:]).strip() or (separator == SPACES and len(cells) < width):
                    message = f"this row has {len(cells)} cells, under {width} headings"
                    raise FatalError("bad-table", line, message)
                cells += [""] * (width - len(cells))
                self.last_was_a_row = True
                yield line, [cells[index] for index in wanted]


def _numbers(
    rows: list[tuple[int, list[str]]], layout: Layout, decimal_comma: bool
) -> tuple[Ints, Floats, Floats, Flags]:
    width = len(layout.wanted)
    cells = [cell for _, row in rows for cell in row]
    run, _, refused = read_rows(0, "\n".join([*cells, ""]), decimal_comma)  # a cell to a line
    if bad := [*refused, *run.lines[run.counts > 1].tolist()]:
        row, column = divmod(min(bad), width)
        heading = quoted(layout.headings.cells[layout.wanted[column]])
        message = f"{quoted(cells[min(bad)].strip())} under {heading} is not a number"
        hint = (
            "use one decimal mark, and no thousands separators"
            if re.search("[.,]", cells[min(bad)])
            else None
        )
        raise FatalError("bad-number", rows[row][0], message, hint)
    numbers, filled = np.full(len(cells), np.nan), np.zeros(len(cells), bool)
    numbers[run.lines], filled[run.lines] = run.values, True
    firsts = read_rows(0, "\n".join([*cells[::width], ""]), decimal_comma).rows
    frequency = np.full(len(rows), np.nan)
    frequency[firsts.lines] = firsts.first_column(layout.power)
    lines = np.array([line for line, _ in rows])
    return lines, frequency, numbers.reshape(-1, width), filled.reshape(-1, width)
