"""Turn findings into diagnostics, by going back to the source for their lines and columns."""

import re
from contextlib import suppress

from .model.codes import CODES, CUT_SHORT, Severity
from .model.diagnostics import Diagnostic, excerpt
from .model.report import Abandoned, Item, Report, Spot
from .syntax.scanner import Scanner
from .text.decoding import decoded_chunks


def diagnostics(scanner: Scanner, strict: bool) -> list[Diagnostic]:
    """In file order. The last one of each code also stands for those past the cap."""
    findings = scanner.report.findings
    texts = _source_lines(scanner, {each.line for each in findings if each.code not in CUT_SHORT})
    unlisted = scanner.report.counts.copy()
    unlisted.subtract(each.code for each in findings)
    found = []
    for code, line, message, at, hint in sorted(findings, key=lambda each: each.line)[::-1]:
        text = texts.get(line, "")
        column = _column(scanner, text, at)
        more = unlisted.pop(code, 0)
        found.append(
            Diagnostic(
                code,
                Severity.ERROR if strict and CODES[code].breach else CODES[code].severity,
                line,
                column,
                f"{message} (and {more:,} more like it)" if more else message,
                hint,
                scanner.source.name,
                excerpt(text, column) if text else None,
                1 + more,
            )
        )
    return sorted(found, key=lambda each: (each.line, each.column, each.code))


def _source_lines(scanner: Scanner, wanted: set[int]) -> dict[int, str]:
    texts: dict[int, str] = {}
    if not wanted:
        return texts
    with suppress(Abandoned, OSError):
        for first, text in decoded_chunks(
            scanner.source, scanner.encoding, scanner.max_bytes, Report()
        ):
            stop = first + text.count("\n")
            if here := [line for line in wanted if first <= line < stop]:
                lines = text.split("\n")
                texts.update((line, lines[line - first]) for line in here)
            if stop > max(wanted):
                break
    return texts


def _column(scanner: Scanner, text: str, at: Spot) -> int:
    content = text.partition("!")[0]
    if isinstance(at, Item):
        return scanner.repairs.column(content, at.position)
    if isinstance(at, int):
        return at
    if at:
        word = rf"(?<![0-9A-Za-z]){re.escape(at[:100])}" + (
            "(?![0-9A-Za-z])" if len(at) <= 100 else ""
        )
        columns = [found.start() + 1 for found in re.finditer(word, content, re.IGNORECASE)]
        if columns or at in content:
            return columns[-1] if columns else content.index(at) + 1
    return len(text) - len(text.lstrip(" \t")) + 1
