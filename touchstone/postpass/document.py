"""A whole file's records, gathered compactly so that the post-pass can see them all at once."""

from typing import NamedTuple

import numpy as np

from ..model.arrays import Flags, Floats, Ints
from ..model.records import Comment, InformationLine, Keyword, ModeRow, OptionLine
from ..syntax.scanner import Scanner
from ..syntax.transformer import Run

Statement = OptionLine | Keyword | ModeRow


class Rows(NamedTuple):
    """Consecutive rows of numbers. `offsets` says where each begins in `values`, and the end."""

    lines: Ints
    counts: Ints
    leads: Floats  # the first number as hertz; NaN on a damaged row
    damaged: Flags  # already reported, and not to be blamed again
    offsets: Ints
    values: Floats

    @property
    def size(self) -> int:
        return len(self.lines)

    @property
    def numbers(self) -> Floats:
        """The part of `values` that is on these rows."""
        return self.values[self.offsets[0] : self.offsets[-1]]

    def part(self, start: int, stop: int) -> "Rows":
        span, offsets = slice(start, stop), self.offsets[start : stop + 1]
        return Rows(
            self.lines[span],
            self.counts[span],
            self.leads[span],
            self.damaged[span],
            offsets,
            self.values,
        )

    def above(self, line: int) -> int:
        """How many rows stand above a line."""
        return int(self.lines.searchsorted(line))


class Comments(NamedTuple):
    texts: list[str]
    lines: list[int]


class Document(NamedTuple):
    name: str
    statements: list[Statement]
    rows: Rows
    comments: Comments
    information: list[str]
    bad_statements: set[str]
    has_non_finite: bool
    last_line: int


def gather(scanner: Scanner, thorough: bool) -> Document | None:
    """Read to the end. Unless `thorough`, give up on a file that is plainly beyond reading."""
    statements: list[Statement] = []
    comments, information = Comments([], []), []
    # A bytearray grows in place, where joining arrays at the end would need twice the memory.
    buffers = [bytearray() for _ in range(4)]
    kinds = (np.int64, np.int32, np.float64, np.float64)
    for batch in scanner.batches():
        for record in batch:
            if isinstance(record, Run):
                columns = (record.lines, record.counts, record.leads, record.values)
                for buffer, column, kind in zip(buffers, columns, kinds, strict=True):
                    buffer += column.astype(kind, copy=False).data
                comments.texts.extend(record.comments)
                comments.lines.extend(record.comment_lines)
            elif isinstance(record, Comment):
                comments.texts.append(record.text)
                comments.lines.append(record.line)
            elif isinstance(record, InformationLine):
                information.append(record.text)
            elif isinstance(record, Statement):
                statements.append(record)
        if not thorough and scanner.report.flooded:
            return None

    lines, counts, leads, values = map(np.frombuffer, buffers, kinds)
    damaged = np.zeros(len(lines), bool)
    if scanner.bad_rows:
        damaged[lines.searchsorted(scanner.bad_rows)] = True
        leads[damaged] = np.nan
    offsets = np.zeros(len(lines) + 1, np.int64)
    offsets[1:] = counts
    offsets.cumsum(out=offsets)
    last_line = max(
        [1, *lines[-1:], *comments.lines[-1:], *(each.line for each in statements[-1:])]
    )
    return Document(
        scanner.source.name,
        statements,
        Rows(lines, counts, leads, damaged, offsets, values),
        comments,
        information,
        scanner.bad_statements,
        scanner.has_non_finite,
        int(last_line),
    )
