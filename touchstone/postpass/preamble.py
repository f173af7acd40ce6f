"""The lines above the data: which is the option line, and which are titles."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..findings.report import FatalError, Report
from ..model.diagnostics import quoted
from ..model.records import Comment, Keyword, ModeRow, OptionLine
from ..syntax.bad_lines import numbers_in_front, stray_text
from ..syntax.batch import BadLine, Batch, LineKind, LineRecord, LoneHash
from ..syntax.lark_parser import terminal
from ..text.sniffing import EXPORT_HINT

_MOST_HELD = 10_000  # records above the data; or a file with no data would be held whole
_ITEMS_OF_A_SURE_OPTION_LINE = 3  # under other text, "GHz dB" is as likely a row of units
Replacements = dict[int, LineRecord]  # by line


class Preamble(NamedTuple):
    replacements: Replacements
    has_begin: bool = False  # an instrument's wrapper opens here


def read_preamble(
    batches: Iterator[Batch], has_override: bool, report: Report
) -> tuple[list[Batch], Preamble]:
    """Take the batches as far as the data, and return them with what their lines mean."""
    taken, records = _take_up_to_data(batches)
    texts = [_as_text(each) for each in records if isinstance(each, BadLine | ModeRow)]
    if not texts:
        return taken, Preamble({})
    _refuse_other_formats(records)
    has_begin = any(is_the_word(each, "BEGIN") for each in texts)
    return taken, Preamble(_replacements(records, texts, has_override, report), has_begin)


def is_the_word(bad: BadLine, word: str) -> bool:
    return bad.kind is LineKind.TEXT and bad.text.strip().upper() == word


def _take_up_to_data(batches: Iterator[Batch]) -> tuple[list[Batch], list[LineRecord]]:
    """Take batches up to the first row or keyword but [Version], and the records above it."""
    taken: list[Batch] = []
    records: list[LineRecord] = []
    for batch in batches:
        taken.append(batch)
        data_lines = batch.rows.lines[:1].tolist()
        for record in batch.records:
            if len(records) == _MOST_HELD or _starts_the_data(record):
                data_lines.append(record.line)
                break
            records.append(record)
        if data_lines:
            first = min(data_lines)
            return taken, [each for each in records if each.line < first]
    return taken, records


def _starts_the_data(record: LineRecord) -> bool:
    if not isinstance(record, BadLine):
        return isinstance(record, Keyword) and record.name != "Version"
    if record.kind is LineKind.ROW:  # "1 0.5 O.3" is a damaged row, and "7 samples" a title
        return record.code == "number-overflow" or numbers_in_front(record.text)
    return record.code == "unknown-keyword" or record.keyword not in (None, "Version")


def _as_text(record: BadLine | ModeRow) -> BadLine:
    """Return a record as a bad line. Above any keyword, "S11 S21" is no list of modes."""
    if isinstance(record, BadLine):
        return record
    return stray_text(" ".join(record.descriptors))._replace(line=record.line)


def _refuse_other_formats(records: list[LineRecord]) -> None:
    texts = (x.text for x in records if isinstance(x, BadLine) and x.kind is LineKind.TEXT)
    first_words = {word.upper() for text in texts for word in text.split()[:1]}
    if "CITIFILE" in first_words:
        raise FatalError("not-touchstone", 1, "this is a CITIfile, not Touchstone", EXPORT_HINT)
    if "BEGIN" in first_words and any(word.startswith("%") for word in first_words):
        raise FatalError("not-touchstone", 1, "this is an MDIF file, not Touchstone", EXPORT_HINT)


def _replacements(
    records: list[LineRecord], texts: list[BadLine], has_override: bool, report: Report
) -> Replacements:
    # With an option line, the text above it is titles.
    if option_line := _first_option_line(records, texts):
        return _titles(records, texts, option_line, report)

    # Without one, a line of option items may be one that has lost its "#".
    if lost := next((each for each in texts if each.with_hash), None):
        assert lost.with_hash
        restored: Replacements = {lost.line: replace(lost.with_hash, line=lost.line)}
        if has_override or _report_lost_hash(lost, report):
            return restored | _titles(records, texts, lost.line, report)
        return restored

    # The caller's option line stands below all text. A line behind "#" is the one it overrides.
    if has_override:
        others = [x for x in texts if not x.keyword and not x.text.lstrip().startswith("#")]
        return {each.line: _title(each.line, each.text, report) for each in others}

    # "Freq S11 Phase" stands where the option line should, so the defaults are not to be trusted.
    return {each.line: _as_heading(each) for each in texts if each.kind is LineKind.TEXT}


def _first_option_line(records: list[LineRecord], texts: list[BadLine]) -> int | None:
    # Among prose behind "#", a "#" alone is a blank line of that prose.
    has_prose = any(each.kind is LineKind.OPTION_LINE_OR_TEXT for each in texts)
    blank = {each.line for each in records if has_prose and isinstance(each, LoneHash)}
    for each in records:
        if isinstance(each, OptionLine) and each.line not in blank:
            return each.line
        if isinstance(each, BadLine) and each.kind is LineKind.OPTION_LINE:
            return each.line
    return None


def _report_lost_hash(lost: BadLine, report: Report) -> bool:
    """Report a line of option items without "#". Return whether it is surely the option line."""
    words = terminal("SEPARATOR").sub(" ", lost.text).split()
    is_sure = sum(word[0].isalpha() for word in words) >= _ITEMS_OF_A_SURE_OPTION_LINE
    hint = None if is_sure else "if it is, state it with option_line= (--option-line)"
    message = "this is read as the option line"
    report.add("lost-hash", lost.line, message, hint=hint, fixable=is_sure)
    return is_sure


def _titles(
    records: list[LineRecord], texts: list[BadLine], option_line: int, report: Report
) -> Replacements:
    lines = {each.line: "#" for each in records if isinstance(each, LoneHash)}
    lines |= {each.line: each.text for each in texts if not each.keyword}
    return {line: _title(line, text, report) for line, text in lines.items() if line < option_line}


def _title(line: int, text: str, report: Report) -> Comment:
    message = f"{quoted(text.strip())} above the option line is read as a comment"
    report.add("title-line", line, message)
    return Comment(line, text.strip())


def _as_heading(text: BadLine) -> BadLine:
    message = (
        f"{quoted(text.text.strip())} is not an option line, "
        "so the frequency unit and number format are unknown"
    )
    return text._replace(code="heading-without-options", message=message, with_hash=None)
