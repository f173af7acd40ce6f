"""One reading of a file for `fix`, with every finding listed and not only the first few."""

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
from ...syntax.locate import diagnostics
from ...text.code_pages import escape_guessed
from ...text.source import Source
from ...text.spreadsheet import SheetFormat
from ...writer.escaping import as_ascii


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
