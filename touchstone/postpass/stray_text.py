"""Text around the data, which the grammar calls bad lines and only their place shows harmless.

    Lot 7, at 25 C        a title, since it is above the option line
    GHz S RI R 50         the option line without its "#", since there is no other
    # exported at noon    prose, since the option line has been
    END                   the end of an instrument's wrapper, since BEGIN was above
    #N/A 0.4 0.2          a point that a spreadsheet has lost

Each becomes a comment or an option line, with a warning. The lines above the data, the *preamble*,
are judged together in preamble.py. The others are judged as they come.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from ..findings.report import Report
from ..model.diagnostics import quoted
from ..model.records import Comment, Keyword, ModeRow, OptionLine
from ..syntax.bad_lines import numbers_in_front
from ..syntax.batch import BadLine, Batch, Departure, LineKind, LineRecord, LoneHash, NoFinalNewline
from ..syntax.lark_parser import terminal
from .preamble import Preamble, is_the_word, read_preamble

_NEVER_STRAY = frozenset([OptionLine, Keyword, NoFinalNewline])


def reclassify_stray_text(
    batches: Iterable[Batch], override: OptionLine | None, report: Report
) -> Iterator[Batch]:
    """Replace each harmless bad line in the batches, and move the departures to the report."""
    rest = iter(batches)
    taken, preamble = read_preamble(rest, override is not None, report)
    return map(_Reclassifier(preamble, override, report).batch, chain(taken, rest))


class _Reclassifier:
    """Follows the records down the file."""

    def __init__(self, preamble: Preamble, override: OptionLine | None, report: Report) -> None:
        self.replacements, self.override, self.report = preamble.replacements, override, report
        self.awaits_end = preamble.has_begin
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
        """Report a departure, once for each code on a line. In text, a comma or a quote is none."""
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
        if self.awaits_end and is_the_word(bad, "END"):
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
            message = f"this option line is ignored: only the first, on line {first}, counts"
            self.report.add("option-line-differs", bad.line, message)
        return Comment(bad.line, text)

    def _blame_a_row_below_end(self, batch: Batch, records: list[LineRecord]) -> None:
        below = batch.rows.lines[batch.rows.lines > (self.end_line or 0)]
        if len(below):
            message = f"this row is below the END on line {self.end_line}"
            records.append(BadLine(int(below[0]), "", LineKind.TEXT, "data-after-end", message))
            records.sort(key=lambda each: each.line)
            self.end_line = None
