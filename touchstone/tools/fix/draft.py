"""A file while it is mended: its lines, and what one reading of them has found."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from ...findings import entries
from ...findings.report import Finding, Report
from ...model.codes import Severity
from ...model.diagnostics import Diagnostic, TouchstoneError
from ...model.network import Network
from ...model.settings import Settings
from ...pipeline import read_file
from ...postpass.build import PointLayout
from ...postpass.document import Document
from ...reader import first_error
from ...syntax.lark_parser import terminal
from ...syntax.locate import diagnostics
from ...text.code_pages import escape_guessed
from ...text.decoding import decoded_chunks, known_codec
from ...text.sniffing import HEAD_SIZE
from ...text.source import Source, from_memory
from ...text.spreadsheet import SheetFormat, split_at_comment
from ...writer.escaping import as_ascii

# By line number, the lines that take that line's place.
Edits = Mapping[int, list[str]]


class Draft(NamedTuple):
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

    def edited(self, edits: Edits) -> "Draft":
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


class Survey(NamedTuple):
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


def split_comment(line: str) -> tuple[str, str]:
    """Split a line into its content, and its comment with the "!"."""
    return split_at_comment(line, terminal("COMMENT"))


def words_of(line: str) -> list[re.Match[str]]:
    return list(terminal("WORD").finditer(split_comment(line)[0]))


def replaced(line: str, start: int, stop: int, text: str) -> str:
    return line[:start] + text + line[stop:]


def survey_file(source: Source, settings: Settings) -> Survey:
    """Read a file for `fix`. Raise TouchstoneError if it cannot be mended without a guess."""
    report = Report(lists_all=True)
    reading, sheet, document, layout = read_file(source, settings, report)
    if reading is None:
        raise first_error(diagnostics(report, source, settings, sheet, strict=False))
    if document is None or layout is None:
        raise cannot_fix(source.name, "this is a table, not Touchstone: use 'touchstone convert'")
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
    return Survey(reading.network, sheet, document, layout, breaches, is_guessed, doubts)


def cannot_fix(name: str, message: str) -> TouchstoneError:
    found = Diagnostic("cannot-write", Severity.ERROR, None, None, message, file=name)
    return TouchstoneError(found)
