"""Mend what can be mended a line at a time: cells, titles, spellings and characters."""

from ...model.records import Keyword
from ...syntax.batch import Departure
from ...syntax.lark_parser import terminal
from ...syntax.odd_spellings import respell
from ...syntax.transformer import line_records
from ...text.spreadsheet import SheetFormat
from ...writer.data_rows import ZERO_DB
from .draft import Draft, Edits, replaced, split_comment
from .survey import Survey

_ROUNDS = 3  # one mend may overlap another, which then waits for the next round


def respell_lines(draft: Draft, survey: Survey) -> Edits:
    statements = survey.document.statements
    statement_lines = {each.line for each in statements}
    marks = [x.line for x in statements if isinstance(x, Keyword) and "Information" in x.name]
    free_lines = range(marks[0] + 1, marks[1]) if marks else range(0)
    prose_lines = set(survey.lines_with("title-line", "stray-line"))

    edits = {}
    for number, written in enumerate(draft.lines, 1):
        line = _without_cells(written, survey.sheet)
        content, comment = split_comment(line)
        if number in prose_lines:
            content = f"! {content}"
        elif number in statement_lines:
            content = _statement(content, survey.sheet.decimal_comma)
        elif number not in free_lines:
            content = _row(content, survey.sheet.decimal_comma)
        if (line := survey.as_ascii(content + comment)) != written:
            edits[number] = [line]
    return edits


def _without_cells(line: str, sheet: SheetFormat) -> str:
    """Undo a line's cells, unless it has only tabs and spaces, which conform."""
    has_cells = '"' in line or (sheet.separator in (",", ";") and str(sheet.separator) in line)
    return sheet.unwrapped(line, terminal("COMMENT")) if has_cells else line


def _row(content: str, decimal_comma: bool) -> str:
    standard = respell(content, decimal_comma)
    if "n" in standard.lower():  # all that is left of the words that are not finite is -inf dB
        return terminal("NOT_FINITE").sub(f"{ZERO_DB:g}", standard)
    return standard


def _statement(content: str, decimal_comma: bool) -> str:
    if getattr(line_records(content, decimal_comma)[0], "with_hash", None):
        content = f"# {content}"
    for _ in range(_ROUNDS):
        records = line_records(content, decimal_comma)
        mends = [each.mend for each in records if isinstance(each, Departure) and each.mend]
        free_to = len(content)
        for start, stop, text in sorted(set(mends), reverse=True):
            if stop <= free_to:
                content, free_to = replaced(content, start, stop, text), start
    return content
