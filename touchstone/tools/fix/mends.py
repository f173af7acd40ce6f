"""The mends: first those of single lines, and then those that take more than one line to see.

Each of the latter is given the lines that have its finding, which by then are in their standard
spelling. The file is read again after each.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...model.records import Keyword, OptionLine
from ...model.shapes import standard_counts
from ...postpass.build import PointLayout
from ...postpass.document import Document
from ...syntax.batch import BadLine, Departure
from ...syntax.lark_parser import terminal
from ...syntax.odd_spellings import respell
from ...syntax.transformer import line_records
from ...text.decimal_point import point_moved
from ...text.spreadsheet import SheetFormat
from ...writer.data_rows import ZERO_DB
from .draft import Draft, Edits, Survey, replaced, split_comment, words_of

_ROUNDS = 3  # one mend may overlap another, which then waits for the next round


class Context(NamedTuple):
    draft: Draft
    document: Document
    layout: PointLayout
    lines: list[int]  # that have the finding

    @property
    def keywords(self) -> dict[str, Keyword]:
        return self.layout.header.keywords if self.layout.header else {}

    def above_data(self, *new: str) -> Edits:
        line = self.keywords["Network Data"].line
        return {line: [*new, self.draft.line(line)]}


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


def _unindent(context: Context) -> Edits:
    return {line: [context.draft.line(line).lstrip()] for line in context.lines}


def _comment_out(context: Context) -> Edits:
    return {line: [f"! {context.draft.line(line)}"] for line in context.lines}


def _add_markers(context: Context) -> Edits:
    draft = context.draft
    if "Network Data" not in context.keywords:
        line = int(context.layout.points.lines[0])
        return {line: ["[Network Data]", draft.line(line)]}
    last = context.document.last_line
    return {last: [draft.line(last), "[End]"]}


def _order_keywords(context: Context) -> Edits:
    keywords, options = context.keywords, context.layout.options
    leading = [keywords["Version"].line, options.line, keywords["Number of Ports"].line]
    top = context.document.statements[0].line
    edits: dict[int, list[str]] = {line: [] for line in leading}
    edits[top] = [context.draft.line(line) for line in dict.fromkeys([*leading, top])]
    return edits


def _add_counts(context: Context) -> Edits:
    _, _, _, points, noise, _, _ = context.layout
    tables = {"Number of Frequencies": points, "Number of Noise Frequencies": noise}
    missing = {name: x for name, x in tables.items() if x and name not in context.keywords}
    return context.above_data(*(f"[{name}] {len(x.frequency)}" for name, x in missing.items()))


def _add_data_order(context: Context) -> Edits:
    return context.above_data("[Two-Port Data Order] 12_21")  # S12 equals S21, so either is true


def _repeat_reference(context: Context) -> Edits:
    line = context.keywords["Reference"].line
    if not context.keywords["Reference"].arguments:
        line = int(context.document.rows.lines[context.document.rows.above(line)])
    text = context.draft.line(line)
    value = words_of(text)[-1]
    return {line: [replaced(text, *value.span(), " ".join([value[0]] * context.layout.ports))]}


def _move_resistances(context: Context) -> Edits:
    """Move version 2's list of resistances to [Reference]. R stays port 1's, for the noise."""
    line = context.layout.options.line
    text = context.draft.line(line)
    values = [word for word in words_of(text) if terminal("NUMBER").fullmatch(word[0])]
    edits = {line: [replaced(text, values[0].end(), values[-1].end(), "")]}
    if "Reference" in context.keywords:
        return edits
    return {**context.above_data(" ".join(["[Reference]", *(x[0] for x in values)])), **edits}


def _drop_bare_r(context: Context) -> Edits:
    edits = {}
    for line in context.lines:
        content, comment = split_comment(context.draft.line(line))
        end = next(word.end() for word in words_of(content) if word[0].lstrip("#") in ("R", "r"))
        edits[line] = [content[: end - 1].rstrip() + content[end:] + comment]
    return edits


def _to_gigahertz(context: Context) -> Edits:
    draft, (_, options, _, points, noise, _, _) = context.draft, context.layout
    edits = {}
    for line in context.lines:
        start = draft.line(line).lower().index("thz")
        edits[line] = [replaced(draft.line(line), start, start + 1, "G")]
    if options.unit == "THz":
        for line in [*points.lines.tolist(), *(noise.lines.tolist() if noise else ())]:
            word = words_of(draft.line(line))[0]
            edits[line] = [replaced(draft.line(line), *word.span(), point_moved(word[0], 3))]
    return edits


def _rewrap(context: Context) -> Edits:
    points = context.layout.points
    first_lines, row_lines = points.lines.tolist(), points.rows.lines.tolist()
    starts = [*points.starts.tolist(), len(row_lines)]
    counts = standard_counts(context.layout.ports).tolist()
    edits: dict[int, list[str]] = {}
    for point in {bisect_right(first_lines, line) - 1 for line in context.lines}:
        lines = row_lines[starts[point] : starts[point + 1]]
        edits |= _rewrapped_point({line: context.draft.line(line) for line in lines}, counts)
    return edits


def _rewrapped_point(old: dict[int, str], counts: list[int]) -> dict[int, list[str]]:
    """Wrap a point as the format asks. A new line goes where its first number used to be."""
    words = [(line, word) for line, text in old.items() for word in words_of(text)]
    new: dict[int, list[str]] = defaultdict(list)
    for start, stop in pairwise(accumulate(counts, initial=0)):
        line, first = words[start]
        # Within an old line, the spaces between numbers stay as they were.
        spans: dict[int, tuple[int, int]] = {}
        for each, word in words[start:stop]:
            spans[each] = (spans.get(each, word.span())[0], word.end())
        text = " ".join(old[each][a:b] for each, (a, b) in spans.items())
        starts_a_line = start == 0 or words[start - 1][0] != line
        new[line].append((old[line][: first.start()] if starts_a_line else "  ") + text)
    for line, text in old.items():
        content, comment = split_comment(text)
        if new[line] == [content.rstrip()]:
            new[line] = [text]
        elif comment:
            new[line] = [*new[line][:-1], " ".join([*new[line][-1:], comment])]
    return new


def state_options(
    draft: Draft, document: Document, override: OptionLine, text: str
) -> dict[int, list[str]]:
    """Put the caller's option line in place of the file's first, or where one belongs."""
    own = document.first_option_line
    if own:
        content, comment = split_comment(draft.line(own.line))
        written = line_records(content, False)[0]
        if written == override:
            return {}
        if isinstance(written, BadLine):  # its words may be the user's own remark
            return {own.line: [f"! {draft.line(own.line)}", text]}
        return {own.line: [f"{text} {comment}".rstrip()]}
    if document.statements:  # below [Version]
        line = document.statements[0].line
        return {line: [draft.line(line), text]}
    line = int(document.rows.lines[0])
    return {line: [text, draft.line(line)]}


# In this order, since the later ones insert lines above [Network Data].
MENDS: dict[str, Callable[[Context], Edits]] = {
    "indented-keyword": _unindent,
    "needless-keyword": _comment_out,
    "nested-information": _comment_out,
    "missing-marker": _add_markers,
    "keyword-order": _order_keywords,
    "missing-count": _add_counts,
    "missing-data-order": _add_data_order,
    "single-reference": _repeat_reference,
    "resistance-list": _move_resistances,
    "bare-r": _drop_bare_r,
    "terahertz": _to_gigahertz,
    "line-wrapping": _rewrap,
}
