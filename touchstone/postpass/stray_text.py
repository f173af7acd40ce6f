"""Text around the data: titles above it, prose behind a "#", an instrument's BEGIN and END.

The grammar calls each of these a bad line. Only its place shows that it is harmless, and then it
becomes a comment, with a warning. `load`, `check` and `parse` all take their records from here.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeGuard

from ..findings.report import FatalError, Report
from ..model.diagnostics import quoted
from ..model.records import Comment, Keyword, ModeRow, OptionLine
from ..syntax import bad_lines
from ..syntax.batch import BadLine, Batch, Departure, LineKind, LineRecord, LoneHash
from ..syntax.lark_parser import terminal
from ..text.sniffing import EXPORT_HINT

_MOST_HELD = 10_000  # records above the data; or a file with no data would be held whole
_ITEMS_OF_A_SURE_OPTION_LINE = 3  # under other text, "GHz dB" is as likely a row of units


def reclassify_stray_text(
    batches: Iterable[Batch], override: OptionLine | None, report: Report
) -> Iterator[Batch]:
    """The batches with each harmless bad line as a comment, and the departures reported."""
    rest = iter(batches)
    held, data_line = _up_to_data(rest)
    preamble = [each for batch in held for each in batch.records if each.line < data_line]
    changes: dict[int, LineRecord] = {}
    is_wrapped = False
    if any(isinstance(each, BadLine | ModeRow) for each in preamble):
        _refuse_other_formats(preamble)
        changes = _read_preamble(preamble, override is not None, report)
        is_wrapped = any(_says(each, "BEGIN") for each in preamble)
    place = _Place(override, is_wrapped, report)
    for source in (held, rest):
        for batch in source:
            yield place.settle(batch, changes)


def _up_to_data(batches: Iterator[Batch]) -> tuple[list[Batch], float]:
    """The batches as far as the first row or keyword, [Version] aside; and that line."""
    held, count = [], 0
    for batch in batches:
        held.append(batch)
        ends = batch.rows.lines[:1].tolist()
        for record in batch.records:
            count += 1
            if count > _MOST_HELD or _ends_the_preamble(record):
                ends.append(record.line)
                break
        if ends:
            return held, min(ends)
    return held, float("inf")


def _ends_the_preamble(record: LineRecord) -> bool:
    if isinstance(record, BadLine):
        if record.kind is LineKind.ROW:
            return record.code == "number-overflow" or bad_lines.numbers_in_front(record.text)
        return record.code == "unknown-keyword" or record.keyword not in (None, "Version")
    return isinstance(record, Keyword) and record.name != "Version"


def _refuse_other_formats(preamble: list[LineRecord]) -> None:
    starts = {each.text.split()[0].upper() for each in preamble if _is_text(each)}
    if "CITIFILE" in starts:
        raise FatalError("not-touchstone", 1, "this is a CITIfile, not Touchstone", EXPORT_HINT)
    if "BEGIN" in starts and any(word.startswith("%") for word in starts):
        raise FatalError("not-touchstone", 1, "this is an MDIF file, not Touchstone", EXPORT_HINT)


def _read_preamble(
    preamble: list[LineRecord], has_override: bool, report: Report
) -> dict[int, LineRecord]:
    """What its lines become, by line. Text above the option line is a title."""
    texts = [_as_bad_line(each) for each in preamble if isinstance(each, BadLine | ModeRow)]
    changes: dict[int, LineRecord] = {}
    option_line = _first_option_line(preamble, texts)
    if option_line is None and (lost := next((each for each in texts if each.with_hash), None)):
        words = terminal("SEPARATOR").sub(" ", lost.text).split()
        is_sure = sum(word[0].isalpha() for word in words) >= _ITEMS_OF_A_SURE_OPTION_LINE
        if not has_override:
            hint = None if is_sure else "if it is, state it with option_line= (--option-line)"
            message = "this is read as the option line"
            report.add("lost-hash", lost.line, message, hint=hint, fixable=is_sure)
        assert lost.with_hash
        changes[lost.line] = replace(lost.with_hash, line=lost.line)
        if not is_sure and not has_override:
            return changes
        option_line = lost.line
    if option_line is None and not has_override:
        return {each.line: _as_heading(each) for each in texts if each.kind is LineKind.TEXT}

    titles = {each.line: "#" for each in preamble if isinstance(each, LoneHash) and option_line}
    titles |= {each.line: each.text.strip() for each in texts if not each.keyword}
    for line, text in titles.items():
        is_overridden = has_override and option_line is None and text.startswith("#")
        if (option_line is None or line < option_line) and not is_overridden:
            message = f"{quoted(text)} above the option line is read as a comment"
            report.add("title-line", line, message)
            changes[line] = Comment(line, text)
    return changes


def _first_option_line(preamble: list[LineRecord], texts: list[BadLine]) -> int | None:
    # Among prose behind "#", a "#" alone is a blank line of that prose.
    has_prose = any(each.kind is LineKind.OPTION_LINE_OR_TEXT for each in texts)
    blank = {each.line for each in preamble if has_prose and isinstance(each, LoneHash)}
    for each in preamble:
        if isinstance(each, OptionLine) and each.line not in blank:
            return each.line
        if isinstance(each, BadLine) and each.kind is LineKind.OPTION_LINE:
            return each.line
    return None


def _as_bad_line(record: BadLine | ModeRow) -> BadLine:
    """Above any keyword, "S11 S21" is text and no list of modes."""
    if isinstance(record, BadLine):
        return record
    return replace(bad_lines.stray_text(" ".join(record.descriptors)), line=record.line)


def _as_heading(text: BadLine) -> BadLine:
    message = (
        f"{quoted(text.text.strip())} is not an option line, "
        "so the frequency unit and number format are unknown"
    )
    return replace(text, code="heading-without-options", message=message, with_hash=None)


def _is_text(record: LineRecord) -> TypeGuard[BadLine]:
    return (
        isinstance(record, BadLine) and record.kind is LineKind.TEXT and bool(record.text.split())
    )


def _says(record: LineRecord, word: str) -> bool:
    return _is_text(record) and record.text.strip().upper() == word


class _Place:
    """Follows the records, and settles the bad lines that their place explains."""

    def __init__(self, override: OptionLine | None, is_wrapped: bool, report: Report) -> None:
        self.override, self.is_wrapped, self.report = override, is_wrapped, report
        self.options_line: int | None = None
        self.last_line_of: dict[str, int] = {}  # by the code of a departure
        self.end: BadLine | None = None  # the END of an instrument's wrapper

    def settle(self, batch: Batch, changes: dict[int, LineRecord]) -> Batch:
        records: list[LineRecord] = []
        skipped_line = 0  # the last line that is not read as it stands, and so draws no notes
        for record in batch.records:
            if isinstance(record, Departure):
                self._report(record, record.line == skipped_line)
                continue
            if isinstance(record, LoneHash) and record.line == self.options_line:
                self.options_line = None  # prose below it would make it a blank line of that prose
            if isinstance(record, BadLine | ModeRow | OptionLine):
                record = self._settled(changes.get(record.line, record))
                skipped_line = (
                    record.line if isinstance(record, BadLine | Comment) else skipped_line
                )
            records.append(record)
        if self.end and (later := batch.rows.lines[batch.rows.lines > self.end.line]).size:
            message = f"this row is below the END on line {self.end.line}"
            records.append(BadLine(int(later[0]), "", LineKind.TEXT, "data-after-end", message))
            records.sort(key=lambda each: each.line)
            self.end = None
        return Batch(batch.rows, batch.comments, records)

    def _report(self, departure: Departure, is_unread: bool) -> None:
        """Once for each code on a line. A line that is not read as it stands has only its text."""
        line, code = departure.line, departure.code
        if code != "non-ascii-comment" and (is_unread or self.last_line_of.get(code) == line):
            return
        self.last_line_of[code] = line
        fixable = departure.mend is not None if code == "complex-reference" else None
        message, count = departure.message, departure.count
        self.report.add(code, line, message, departure.at, count=count, fixable=fixable)

    def _settled(self, record: LineRecord) -> LineRecord:
        if isinstance(record, OptionLine):
            self.options_line = self.options_line or record.line
        if not isinstance(record, BadLine):
            return record
        behind_hash = record.kind in (LineKind.OPTION_LINE, LineKind.OPTION_LINE_OR_TEXT)
        if behind_hash and self.override and not self.options_line:
            self.options_line = record.line  # this is the line that the caller has overridden
            return replace(self.override, line=record.line)
        if self.is_wrapped and _says(record, "END"):
            self.end, self.is_wrapped = record, False
        elif not (record.kind is LineKind.OPTION_LINE_OR_TEXT and self.options_line):
            return record
        text = record.text.strip()
        # "# MHz S MAG" and "# 200 0.9 9" may be more than prose, and must not be mended away.
        first_word = text[1:].lstrip()
        may_matter = bool(terminal("UNIT").match(first_word)) or bad_lines.numbers_in_front(
            first_word
        )
        message = f"{quoted(text)} is read as a comment"
        self.report.add("stray-line", record.line, message, fixable=not may_matter)
        if terminal("UNIT").match(first_word) and not self.override:
            message = (
                f"this option line is ignored: only the first, on line {self.options_line}, counts"
            )
            self.report.add("option-line-differs", record.line, message)
        return Comment(record.line, text)
