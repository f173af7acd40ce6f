"""Find the lines that the grammar calls bad, but that their place shows to be harmless.

    Lot 7, at 25 C        a title, since it is above the option line
    GHz S RI R 50         the option line without its "#", since there is no other
    # exported at noon    prose, since the option line is above it
    END                   the end of an instrument's wrapper, since BEGIN was above
    #N/A 0.4 0.2          a point that a spreadsheet has lost

Each becomes a comment or an option line, with a warning. The lines above the data, the *preamble*,
are judged together. The others are judged as they come.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from ..findings.report import FatalError, Report
from ..model.diagnostics import quoted
from ..model.records import Comment, Keyword, ModeRow, OptionLine
from ..syntax.bad_lines import numbers_in_front, stray_text
from ..syntax.batch import BadLine, Batch, Departure, LineKind, LineRecord, LoneHash, NoFinalNewline
from ..syntax.lark_parser import terminal
from ..text.sniffing import EXPORT_HINT

_NEVER_STRAY = frozenset([OptionLine, Keyword, NoFinalNewline])
_MOST_HELD = 10_000  # records above the data; or a file with no data would be held whole
_ITEMS_OF_A_SURE_OPTION_LINE = 3  # under other text, "GHz dB" is as likely a row of units
Replacements = dict[int, LineRecord]  # by line


def reclassify_stray_text(
    batches: Iterator[Batch], override: OptionLine | None, report: Report
) -> Iterator[Batch]:
    """Replace each harmless bad line in the batches, and move the departures to the report."""
    taken, preamble = _take_up_to_data(batches)
    return map(_Reclassifier(preamble, override, report).batch, chain(taken, batches))


class _Reclassifier:
    """Judges each bad line by what was above it: the option line, and a wrapper's BEGIN or END."""

    def __init__(
        self, preamble: list[LineRecord], override: OptionLine | None, report: Report
    ) -> None:
        self.override, self.report = override, report
        self.replacements: Replacements = {}
        self.awaits_end = False  # an instrument's wrapper is open
        if texts := [_as_text(each) for each in preamble if isinstance(each, BadLine | ModeRow)]:
            _refuse_other_formats(preamble)
            self.replacements = _replacements(preamble, texts, override is not None, report)
            self.awaits_end = any(_is_the_word(each, "BEGIN") for each in texts)
        self.end_line: int | None = None  # that of the wrapper's END
        self.option_line: int | None = None  # that of the first
        self.last_noted: dict[str, int] = {}  # by the code of a departure, its last line

    def batch(self, batch: Batch) -> Batch:
        if not self.end_line and _NEVER_STRAY.issuperset(map(type, batch.records)):
            options = (each.line for each in batch.records if isinstance(each, OptionLine))
            self.option_line = self.option_line or next(options, None)
            return batch
        records: list[LineRecord] = []
        text_line = 0  # the last line that stays bad or became a comment
        for record in batch.records:
            if isinstance(record, Departure):
                self._note(record, record.line == text_line)
                continue
            if isinstance(record, LoneHash) and record.line == self.option_line:
                self.option_line = None  # prose below it would make it a blank line of that prose
            if isinstance(record, BadLine | ModeRow | OptionLine):
                record = self.replacements.get(record.line, record)
                if isinstance(record, BadLine) and self._is_overridden(record):
                    records.append(Comment(record.line, record.text.strip()))  # it may be prose
                    record = replace(record.begins_as or OptionLine(0), line=record.line)
                elif isinstance(record, BadLine):
                    record = self._bad_line(record)
                if isinstance(record, OptionLine):
                    self.option_line = self.option_line or record.line
                elif isinstance(record, BadLine | Comment):
                    text_line = record.line
            records.append(record)
        if self.end_line:
            self._blame_a_row_below_end(batch, records)
        return Batch(batch.rows, batch.comments, records)

    def _note(self, departure: Departure, is_on_text: bool) -> None:
        """Report a departure once for each code on a line, but not a comma or a quote in prose."""
        line, code = departure.line, departure.code
        if code != "non-ascii-comment" and (is_on_text or self.last_noted.get(code) == line):
            return
        self.last_noted[code] = line
        fixable = departure.mend is not None if code == "complex-reference" else None
        message, count = departure.message, departure.times
        self.report.add(code, line, message, departure.at, count=count, fixable=fixable)

    def _is_overridden(self, bad: BadLine) -> bool:
        """Return whether a line such as "# GHz S XY" stands where the caller's option line goes."""
        is_behind_hash = bad.kind in (LineKind.OPTION_LINE, LineKind.OPTION_LINE_OR_TEXT)
        return is_behind_hash and self.override is not None and not self.option_line

    def _bad_line(self, bad: BadLine) -> LineRecord:
        if bad.kind is LineKind.LOST_POINT:
            self.report.add(bad.code, bad.line, bad.message)
            return Comment(bad.line, bad.text.strip())
        if self.awaits_end and _is_the_word(bad, "END"):
            self.end_line, self.awaits_end = bad.line, False
            return self._as_comment(bad)
        if bad.kind is LineKind.OPTION_LINE_OR_TEXT and self.option_line:
            return self._as_comment(bad)
        return bad

    def _as_comment(self, bad: BadLine) -> Comment:
        text = bad.text.strip()
        words = text[1:].lstrip()
        # These two may be more than prose, and must not be mended away.
        is_like_options = terminal("UNIT").match(words) is not None  # "# MHz S MAG"
        is_like_a_row = numbers_in_front(words)  # "# 200 0.9 9"
        is_like_a_row |= numbers_in_front(text.partition(" ")[2])  # "#ARVO 0.9 9"
        fixable = not (is_like_options or is_like_a_row)
        message = f"{quoted(text)} is read as a comment"
        self.report.add("stray-line", bad.line, message, fixable=fixable)
        if is_like_options and not self.override:
            first = self.option_line
            message = f"a later option line is ignored: only the first, on line {first}, counts"
            self.report.add("option-line-differs", bad.line, message)
        return Comment(bad.line, text)

    def _blame_a_row_below_end(self, batch: Batch, records: list[LineRecord]) -> None:
        below = batch.rows.lines[batch.rows.lines > (self.end_line or 0)]
        if len(below):
            message = f"this row is below the END on line {self.end_line}"
            records.append(BadLine(int(below[0]), "", LineKind.TEXT, "data-after-end", message))
            records.sort(key=lambda each: each.line)
            self.end_line = None


def _is_the_word(bad: BadLine, word: str) -> bool:
    return bad.kind is LineKind.TEXT and bad.text.strip().upper() == word


def _take_up_to_data(batches: Iterator[Batch]) -> tuple[list[Batch], list[LineRecord]]:
    """Take batches until the data or a keyword but [Version]. Return them and the records above."""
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
    """Return what the preamble's lines of text are read as."""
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
    hint = None if is_sure else "if it is one, state it with option_line= (--option-line)"
    message = f"{quoted(lost.text.strip())} has no '#', but is read as the option line"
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
