"""`fix` makes the least change that lets a file pass `strict`.

It first respells single lines. Then come the mends for faults that take more than one line to see.
Each of those is given the lines that have its finding, and the file is read again after each.
"""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..arguments import Headings, make_settings
from ..findings import entries
from ..findings.report import Finding, Report
from ..model.codes import Severity
from ..model.diagnostics import Diagnostic, TouchstoneError, refusal
from ..model.network import Network
from ..model.records import Keyword
from ..model.settings import MAX_BYTES, Settings
from ..model.shapes import standard_counts
from ..pipeline import read_file
from ..postpass.document import Document
from ..postpass.points import PointLayout
from ..reader import first_error
from ..syntax.batch import BadLine, Departure
from ..syntax.fast.parse_floats import point_moved
from ..syntax.lark_parser import terminal
from ..syntax.locate import diagnostics
from ..syntax.odd_spellings import respell
from ..syntax.transformer import line_records
from ..text.decoding import decoded_chunks, known_codec
from ..text.sniffing import HEAD_SIZE, escape_guessed
from ..text.source import FileChanged, Input, Source, from_memory, open_source
from ..text.spreadsheet import SheetFormat, split_at_comment
from ..vendors import provenance
from ..writer.comments import as_ascii
from ..writer.data_rows import ZERO_DB

# For each line number, the lines that replace that line.
_Edits = dict[int, list[str]]

_ROUNDS = 3  # one mend may overlap another, which then waits for the next round


class Draft(NamedTuple):
    """Holds the lines of a file while it is mended."""

    lines: list[str]
    ends: list[str]  # the last is empty if the file stops without one

    @staticmethod
    def of(data: bytes | str, settings: Settings) -> "Draft":
        """Make a draft of the text as it is read: decoded, without a byte-order mark or padding."""
        source = from_memory(data)
        chunks = list(decoded_chunks(source, settings.encoding, settings.max_bytes, Report()))
        lines = "".join(chunk.text for chunk in chunks).split("\n")[:-1]
        if isinstance(data, bytes):  # in UTF-16, half of a letter may be the byte of a line end
            codec = known_codec(data[:HEAD_SIZE], settings.encoding)
            data = data.decode(codec or "latin-1", "replace")
        ends = (re.findall(r"\r\n?|\n", data) + ["\n"] * len(lines))[: len(lines)]
        if chunks[-1].lacks_final_newline:
            ends[-1] = ""
        return Draft(lines, ends)

    def line(self, number: int) -> str:
        return self.lines[number - 1]

    def edited(self, edits: _Edits) -> "Draft":
        lines: list[str] = []
        ends: list[str] = []
        for number, (text, end) in enumerate(zip(self.lines, self.ends, strict=True), 1):
            if new := edits.get(number, [text]):
                lines += new
                ends += [end or self.ends[0] or "\n"] * (len(new) - 1) + [end]
        return Draft(lines, ends)

    def text(self) -> str:
        parts: list[str] = []
        for line, end in zip(self.lines, self.ends, strict=True):
            if not line and end == "\n" and parts[-1:] == ["\r"]:
                parts.append(" ")  # or the CR above and this LF would make one line end
            parts += [line, end]
        return "".join(parts)


class _Survey(NamedTuple):
    network: Network
    sheet: SheetFormat
    document: Document
    layout: PointLayout
    breaches: list[Finding]  # of the specification, in file order. Each can be mended
    encoding_is_guessed: bool
    doubts: set[str]  # the codes of the warnings that must outlive a mend

    def as_ascii(self, text: str) -> str:
        return as_ascii(escape_guessed(text) if self.encoding_is_guessed else text)

    def lines_with(self, *codes: str) -> list[int]:
        return [each.line for each in self.breaches if each.code in codes]


class _Context(NamedTuple):
    draft: Draft
    document: Document
    layout: PointLayout
    lines: list[int]  # that have the finding

    @property
    def keywords(self) -> dict[str, Keyword]:
        return self.layout.header.keywords if self.layout.header else {}

    def above_data(self, *new: str) -> _Edits:
        line = self.keywords["Network Data"].line
        return {line: [*new, self.draft.line(line)]}


def fix(
    source: Input,
    *,
    ports: int | None = None,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    option_line: str | None = None,
    vendor_comments: bool = True,
    headings: Headings | None = None,
    fill: complex | None = None,
) -> bytes:
    """Make the least change that lets a file conform. No file is written.

    Lines with no fault stay byte for byte, and numbers keep their digits.

    Parameters
    ----------
    option_line : A line to write in place of the file's own.
    The others are as in `load`. A table is not mended, but can be converted.

    Returns
    -------
    The mended content, as bytes.

    Raises
    ------
    TouchstoneError : The file cannot be read, or mending it would write a guess as a fact.

    Examples
    --------
    >>> touchstone.fix("GHz S RI R 50\\n1 0,5 0\\n")
    b'# GHz S RI R 50\\n1 0.5 0\\n'
    """
    settings = make_settings(locals())
    return fix_bytes(source, settings)[1]


def fix_bytes(source: Input | Source, settings: Settings) -> tuple[bytes, bytes]:
    """Mend a file's content, and return it as it was and as it is now."""
    with open_source(source) as readable:
        survey = _survey_file(readable, settings)
        try:
            blocks = list(readable.blocks())
        except FileChanged:
            raise refusal("file-changed", "the file changed while it was being read") from None
    data = blocks[0][:0].join(blocks)  # type: ignore[arg-type]
    before = data.encode("utf-8", "surrogatepass") if isinstance(data, str) else data
    if not settings.option_line and not survey.breaches:
        return before, before

    draft = Draft.of(data, settings)
    edits = _respell_lines(draft, survey)
    if settings.option_line:
        edits |= _state_options(draft.edited(edits), survey.document, settings)
    plain = settings._replace(encoding=None, option_line=None)
    draft, result = _with_structure(draft.edited(edits), readable.name, plain)
    if not _is_same(result.network, survey):
        raise _cannot_fix(readable.name, "the mended file would not read as the same network")
    if lost := survey.doubts - result.doubts:
        message = f"the mended file would no longer warn of {min(lost)}: see to that first"
        raise _cannot_fix(readable.name, message)
    return before, draft.text().encode("ascii")


def _survey_file(source: Source, settings: Settings) -> _Survey:
    """Read a file for `fix`. Raise TouchstoneError if it cannot be mended without a guess."""
    report = Report(lists_all=True)
    reading, sheet, document, layout = read_file(source, settings, report)
    if reading is None:
        raise first_error(diagnostics(report, source, settings, sheet, strict=False))
    if document is None or layout is None:
        raise _cannot_fix(source.name, "this is a table, not Touchstone: use 'touchstone convert'")
    breaches = [each for each in report.findings if entries()[each.code].breach]
    guesses = [each for each in report.findings if each.code == "option-left-out"]
    guesses += [each for each in breaches if not each.fixable]
    if guesses:
        guess = guesses[0]
        alone = Report()
        alone.add(guess.code, guess.line, guess.message, guess.at, guess.hint, fixable=False)
        (found,) = diagnostics(alone, source, settings, sheet, strict=True)
        message = f"{found.message}; to mend this would be a guess"
        raise TouchstoneError(replace(found, message=message))
    warned = (entries()[x] for x in report.counts if entries()[x].severity is Severity.WARNING)
    doubts = {each.code for each in warned if not (each.breach or each.why_no_doubt)}
    if any((x.code, x.line) == ("missing-marker", document.last_line) for x in breaches):
        doubts.discard("cut-short")  # [End] is added only where the file is seen to be whole
    is_guessed = "guessed-encoding" in report.counts
    return _Survey(reading.network, sheet, document, layout, breaches, is_guessed, doubts)


def _cannot_fix(name: str, message: str) -> TouchstoneError:
    found = Diagnostic("cannot-write", Severity.ERROR, None, None, message, file=name)
    return TouchstoneError(found)


def _state_options(draft: Draft, document: Document, settings: Settings) -> _Edits:
    """Put the caller's option line in place of the file's first, or where one belongs."""
    comments = zip(document.comments.lines, document.comments.texts, strict=True)
    edits: _Edits = {  # a comment on a doubt that the option line settles is taken out
        line: []
        for line, comment in comments
        if provenance.is_settled_by_options(comment)
        and not _split_comment(draft.line(line))[0].strip()
    }
    text = as_ascii(settings.option_text)
    if own := document.first_option_line:
        content, comment = _split_comment(draft.line(own.line))
        written = line_records(content, False)[0]
        if isinstance(written, BadLine):  # its words may be the user's own remark
            edits[own.line] = [f"! {draft.line(own.line)}", text]
        elif written != settings.option_line:
            edits[own.line] = [f"{text} {comment}".rstrip()]
    elif document.statements:  # below [Version]
        line = document.statements[0].line
        edits[line] = [draft.line(line), text]
    else:
        line = int(document.rows.lines[0])
        edits[line] = [text, draft.line(line)]
    return edits


def _with_structure(draft: Draft, name: str, settings: Settings) -> tuple[Draft, _Survey]:
    """Mend one kind of fault at a time, and read the file again after each."""
    for _ in range(2 * len(_MENDS)):
        survey = _survey_file(from_memory(draft.text().encode("ascii"), name), settings)
        if not (codes := dict.fromkeys(each.code for each in survey.breaches)):
            return draft, survey
        if code := next((code for code in _MENDS if code in codes), None):
            context = _Context(draft, survey.document, survey.layout, survey.lines_with(code))
            draft = draft.edited(_MENDS[code](context))
        else:
            draft = draft.edited(_respell_lines(draft, survey))
    raise _cannot_fix(name, f"no way was found to mend {', '.join(codes)}")


def _is_same(mended: Network, survey: _Survey) -> bool:
    """Return whether the mended network equals the original, but for the spelling of its text."""
    original, names = survey.network, survey.network.port_names
    names = names and tuple(survey.as_ascii(name).strip() for name in names)
    texts = {name: getattr(mended, name) for name in ("comments", "information", "options")}
    return mended == replace(original, port_names=names, **texts)


def _split_comment(line: str) -> tuple[str, str]:
    """Split a line into its content, and its comment with the "!"."""
    return split_at_comment(line, terminal("COMMENT"))


def _words_of(line: str) -> list[re.Match[str]]:
    return list(terminal("WORD").finditer(_split_comment(line)[0]))


def _replaced(line: str, start: int, stop: int, text: str) -> str:
    return line[:start] + text + line[stop:]


def _respell_lines(draft: Draft, survey: _Survey) -> _Edits:
    statements = survey.document.statements
    statement_lines = {each.line for each in statements}
    marks = [x.line for x in statements if isinstance(x, Keyword) and "Information" in x.name]
    free_lines = range(marks[0] + 1, marks[1]) if marks else range(0)
    prose_lines = set(survey.lines_with("title-line", "stray-line"))

    edits = {}
    for number, written in enumerate(draft.lines, 1):
        line = _without_cells(written, survey.sheet)
        content, comment = _split_comment(line)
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
    """Remove a spreadsheet's quotes and separators from a line. Tabs conform, and so may stay."""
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
                content, free_to = _replaced(content, start, stop, text), start
    return content


def _unindent(context: _Context) -> _Edits:
    return {line: [context.draft.line(line).lstrip()] for line in context.lines}


def _comment_out(context: _Context) -> _Edits:
    return {line: [f"! {context.draft.line(line)}"] for line in context.lines}


def _add_markers(context: _Context) -> _Edits:
    draft = context.draft
    if "Network Data" not in context.keywords:
        line = int(context.layout.points.lines[0])
        return {line: ["[Network Data]", draft.line(line)]}
    last = context.document.last_line
    return {last: [draft.line(last), "[End]"]}


def _order_keywords(context: _Context) -> _Edits:
    keywords, options = context.keywords, context.layout.options
    leading = [keywords["Version"].line, options.line, keywords["Number of Ports"].line]
    top = context.document.statements[0].line
    edits: _Edits = {line: [] for line in leading}
    edits[top] = [context.draft.line(line) for line in dict.fromkeys([*leading, top])]
    return edits


def _add_counts(context: _Context) -> _Edits:
    _, _, _, points, noise, _, _ = context.layout
    tables = {"Number of Frequencies": points, "Number of Noise Frequencies": noise}
    missing = {name: x for name, x in tables.items() if x and name not in context.keywords}
    return context.above_data(*(f"[{name}] {len(x.frequency)}" for name, x in missing.items()))


def _add_data_order(context: _Context) -> _Edits:
    return context.above_data("[Two-Port Data Order] 12_21")  # S12 equals S21, so either is true


def _repeat_reference(context: _Context) -> _Edits:
    line = context.keywords["Reference"].line
    if not context.keywords["Reference"].arguments:
        line = int(context.document.rows.lines[context.document.rows.above(line)])
    text = context.draft.line(line)
    value = _words_of(text)[-1]
    return {line: [_replaced(text, *value.span(), " ".join([value[0]] * context.layout.ports))]}


def _move_resistances(context: _Context) -> _Edits:
    """Move version 2's list of resistances to [Reference]. R stays port 1's, for the noise."""
    line = context.layout.options.line
    text = context.draft.line(line)
    values = [word for word in _words_of(text) if terminal("NUMBER").fullmatch(word[0])]
    edits = {line: [_replaced(text, values[0].end(), values[-1].end(), "")]}
    if "Reference" in context.keywords:
        return edits
    return {**context.above_data(" ".join(["[Reference]", *(x[0] for x in values)])), **edits}


def _drop_bare_r(context: _Context) -> _Edits:
    edits = {}
    for line in context.lines:
        content, comment = _split_comment(context.draft.line(line))
        end = next(word.end() for word in _words_of(content) if word[0].lstrip("#") in ("R", "r"))
        edits[line] = [content[: end - 1].rstrip() + content[end:] + comment]
    return edits


def _to_gigahertz(context: _Context) -> _Edits:
    draft, (_, options, _, points, noise, _, _) = context.draft, context.layout
    edits = {}
    for line in context.lines:
        start = draft.line(line).lower().index("thz")
        edits[line] = [_replaced(draft.line(line), start, start + 1, "G")]
    if options.unit == "THz":
        for line in [*points.lines.tolist(), *(noise.lines.tolist() if noise else ())]:
            word = _words_of(draft.line(line))[0]
            edits[line] = [_replaced(draft.line(line), *word.span(), point_moved(word[0], 3))]
    return edits


def _rewrap(context: _Context) -> _Edits:
    points = context.layout.points
    first_lines, row_lines = points.lines.tolist(), points.rows.lines.tolist()
    starts = [*points.starts.tolist(), len(row_lines)]
    counts = standard_counts(context.layout.ports).tolist()
    edits: _Edits = {}
    for point in {bisect_right(first_lines, line) - 1 for line in context.lines}:
        lines = row_lines[starts[point] : starts[point + 1]]
        edits |= _rewrapped_point({line: context.draft.line(line) for line in lines}, counts)
    return edits


def _rewrapped_point(old: dict[int, str], counts: list[int]) -> _Edits:
    """Wrap a point as the format asks. A new line goes where its first number used to be."""
    words = [(line, word) for line, text in old.items() for word in _words_of(text)]
    new: _Edits = defaultdict(list)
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
        content, comment = _split_comment(text)
        if new[line] == [content.rstrip()]:
            new[line] = [text]
        elif comment:
            new[line] = [*new[line][:-1], " ".join([*new[line][-1:], comment])]
    return new


# In this order, since the later ones insert lines above [Network Data].
_MENDS: dict[str, Callable[[_Context], _Edits]] = {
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
