"""Gather a whole file's records compactly, so that the post-pass can see them all at once."""

from collections.abc import Iterable
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..findings.report import CAPS, Report
from ..model.arrays import Flags, Floats, Ints
from ..model.codes import Severity
from ..model.records import READ_EXPONENTS, Comment, InformationLine, OptionLine
from ..syntax.batch import (
    BadLine,
    Batch,
    CommentBlock,
    LineKind,
    NoFinalNewline,
    RowBlock,
    Statement,
)


class NumberRows(NamedTuple):
    """Holds consecutive rows of numbers. `offsets` says where each begins in `values`."""

    lines: Ints
    counts: Ints
    frequency_hz: Floats  # the first number of each
    damaged: Flags  # a bad line, already reported: its count is known, and its numbers are NaN
    offsets: Ints
    values: Floats

    @property
    def size(self) -> int:
        return len(self.lines)

    @property
    def numbers(self) -> Floats:
        """Give the part of `values` that is on these rows."""
        return self.values[self.offsets[0] : self.offsets[-1]]

    def part(self, start: int, stop: int) -> "NumberRows":
        if start == 0 and stop == len(self.lines):
            return self
        span, offsets = slice(start, stop), self.offsets[start : stop + 1]
        return NumberRows(
            self.lines[span],
            self.counts[span],
            self.frequency_hz[span],
            self.damaged[span],
            offsets,
            self.values,
        )

    def above(self, line: int) -> int:
        """Return how many rows stand above a line."""
        return int(self.lines.searchsorted(line))


class BadLineSummary:
    """Notes what the bad lines were meant as, so that it is not also reported as missing."""

    def __init__(self) -> None:
        self.stands_for_options = False  # one of them is in place of the option line
        self.keywords: set[str] = set()
        self.text = False  # which may have been a row
        self.headings: list[BadLine] = []  # reported once the numbers are known
        self.rows: dict[int, int] = {}  # how many words, by line
        self.count = 0

    def add(self, bad: BadLine, report: Report) -> None:
        self.count += 1
        if bad.code == "heading-without-options":
            self.headings.append(bad)
            self.stands_for_options = True
            return
        report.add(bad.code, bad.line, bad.message, bad.at, bad.hint)
        if bad.kind is LineKind.ROW:
            self.rows[bad.line] = _count_words(bad.text)
        elif bad.keyword:
            self.keywords.add(bad.keyword)
        elif bad.kind is LineKind.TEXT:
            self.text = True
        else:
            self.stands_for_options = True


class Document(NamedTuple):
    name: str
    statements: list[Statement]
    rows: NumberRows
    comments: CommentBlock
    information: list[str]
    bad_lines: BadLineSummary
    no_final_newline: NoFinalNewline | None
    all_finite: bool

    @property
    def last_line(self) -> int:
        """Give the last line that holds a row, a comment or a statement."""
        statement_lines = [each.line for each in self.statements[-1:]]
        return max([1, *self.rows.lines[-1:].tolist(), *self.comments.lines[-1:], *statement_lines])

    @property
    def first_option_line(self) -> OptionLine | None:
        return next((each for each in self.statements if isinstance(each, OptionLine)), None)

    @property
    def is_version_2(self) -> bool:
        has_keyword = not {OptionLine}.issuperset(map(type, self.statements))
        return has_keyword or bool(self.bad_lines.keywords)


def gather(
    batches: Iterable[Batch],
    name: str,
    override: OptionLine | None,
    collect_all_errors: bool,
    report: Report,
) -> Document | None:
    """Join the batches. Return None after many errors, unless all of them are wanted."""
    statements: list[Statement] = []
    comments, information = CommentBlock([], [], []), []
    bad_lines, columns = BadLineSummary(), _Columns()
    options, no_final_newline = override, None
    for batch in batches:
        remarks = []
        for record in batch.records:
            if isinstance(record, Statement):
                statements.append(record)
                if options is None and isinstance(record, OptionLine):
                    options = record
            elif isinstance(record, Comment):
                remarks.append(record)
            elif isinstance(record, InformationLine):
                information.append(record.text)
            elif isinstance(record, NoFinalNewline):
                no_final_newline = record
            elif isinstance(record, BadLine):
                bad_lines.add(record, report)
                errors = bad_lines.count - len(bad_lines.headings)
                if errors > CAPS[Severity.ERROR] and not collect_all_errors:
                    return None
        _extend(comments, remarks, batch.comments)
        if len(batch.rows.lines):
            columns.add(batch.rows, _in_hertz(batch.rows, options, options is not override))

    rows = _with_damaged_rows(columns.joined(), bad_lines.rows)
    all_finite = columns.all_finite
    return Document(
        name, statements, rows, comments, information, bad_lines, no_final_newline, all_finite
    )


def _in_hertz(run: RowBlock, options: OptionLine | None, is_in_the_file: bool) -> Floats:
    """Return each row's first number in hertz. Above the option line, the unit is GHz."""
    hertz = run.first_column(READ_EXPONENTS[options.unit if options else "GHz"])
    if options and is_in_the_file and run.lines[0] < options.line:
        return np.where(run.lines < options.line, run.first_column(READ_EXPONENTS["GHz"]), hertz)
    return hertz


class _Columns:
    """Joins blocks of rows. A bytearray grows in place, where NumPy would need twice the room."""

    _DTYPES = (np.float64, np.int64, np.int32, np.float64)

    def __init__(self) -> None:
        self.first: tuple[NDArray[Any], ...] = ()  # most files are one run, which needs no copy
        self.buffers: list[bytearray] = []
        self.all_finite = True

    def add(self, run: RowBlock, hertz: Floats) -> None:
        self.all_finite &= run.all_finite
        parts = (run.values, run.lines, run.counts, hertz)
        if not self.first and not self.buffers:
            self.first = parts
            return
        self.buffers = self.buffers or [bytearray() for _ in parts]
        for columns in filter(None, (self.first, parts)):
            for buffer, part, kind in zip(self.buffers, columns, self._DTYPES, strict=True):
                buffer += part.astype(kind, copy=False).data
        self.first = ()

    def joined(self) -> RowBlock:
        buffers = self.buffers or [bytearray()] * len(self._DTYPES)
        values, lines, counts, hertz = self.first or map(np.frombuffer, buffers, self._DTYPES)
        return RowBlock(values, lines, counts, lambda _: hertz)


def _with_damaged_rows(run: RowBlock, damaged: dict[int, int]) -> NumberRows:
    """Put a row of NaNs in for each bad row. `damaged` gives its count of words, by line."""
    flags = np.zeros(len(run.lines) + len(damaged), bool)
    if damaged:
        lines, counts = np.array(list(damaged)), np.array(list(damaged.values()))
        unknown = np.full(counts.sum(), np.nan)
        run = run.merged(RowBlock(unknown, lines, counts, lambda _: unknown[: len(lines)]))
        flags[run.lines.searchsorted(lines)] = True
    offsets = np.zeros(len(flags) + 1, np.int64)
    np.add.accumulate(run.counts, dtype=np.int64, out=offsets[1:])
    return NumberRows(run.lines, run.counts, run.first_column(0), flags, offsets, run.values)


def _extend(comments: CommentBlock, remarks: list[Comment], batch: CommentBlock) -> None:
    """Add a batch's comments. The `remarks` are those that came as records of their own."""
    if remarks:
        merged = sorted([*remarks, *batch.records()], key=attrgetter("line"))
        batch = CommentBlock(
            [x.text for x in merged], [x.line for x in merged], [x.raw for x in merged]
        )
    comments.texts.extend(batch.texts)
    comments.lines.extend(batch.lines)
    comments.raw.extend(batch.raw)


def _count_words(text: str) -> int:
    if len(text) < 1 << 16:
        return len(text.split())
    # The row may have millions of words, which are counted here without being made.
    is_gap = np.frombuffer(f" {text}".encode("ascii", "replace"), np.uint8) <= ord(" ")
    return int(np.count_nonzero(is_gap[:-1] & ~is_gap[1:]))
