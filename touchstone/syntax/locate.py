"""Turn findings into diagnostics, by going back to the source for their lines and columns."""

from contextlib import suppress
from itertools import islice

from ..findings import entries
from ..findings.report import CaretTarget, FatalError, NumberIndex, Report, with_count
from ..model.diagnostics import Diagnostic, excerpt
from ..model.settings import Settings
from ..text.decoding import decoded_chunks
from ..text.source import Source
from ..text.spreadsheet import SheetFormat
from .lark_parser import terminal

_FARTHEST = 100_000  # how far along a line a place is followed, word by word


def diagnostics(
    report: Report, source: Source, settings: Settings, sheet: SheetFormat, strict: bool = False
) -> list[Diagnostic]:
    """Return the diagnostics in file order. The last of a code stands for those past the cap."""
    if not report.counts:
        return []
    listed = report.listed()
    wanted = {each.line for each, _ in listed if not entries()[each.code].is_fatal}
    texts = _source_lines(source, settings, wanted)
    found = []
    for (code, line, message, at, hint, fixable, subject), more in listed:
        text = texts.get(line, "")
        column = _column(text, sheet, at)
        found.append(
            Diagnostic(
                code,
                entries()[code].severity_of(fixable, strict),
                line,
                column,
                with_count(message, more),
                hint,
                source.name,
                excerpt(text, column) if text else None,
                1 + more,
                fixable,
                subject,
            )
        )
    return sorted(found, key=lambda each: (each.line, each.column, each.code, each.count))


def _source_lines(source: Source, settings: Settings, wanted: set[int]) -> dict[int, str]:
    texts: dict[int, str] = {}
    if not wanted:
        return texts
    last = max(wanted)
    with suppress(FatalError, OSError):
        chunks = decoded_chunks(source, settings.encoding, settings.max_bytes, Report())
        for first, text, _ in chunks:
            lines = text.split("\n", last - first + 1)[:-1]
            texts |= {at: lines[at - first] for at in wanted if 0 <= at - first < len(lines)}
            if last in texts:
                break
    return texts


def _column(written: str, sheet: SheetFormat, at: CaretTarget) -> int:
    """Return the column in the line as it was written, before a spreadsheet's cells were undone."""
    if isinstance(at, str) and at in written:
        words = (word for word in terminal("WORD").finditer(written[:10_000]) if word[0] == at)
        return next((word.start() for word in words), written.index(at)) + 1
    if at is None or isinstance(at, str):
        return len(written) - len(written.lstrip(" \t")) + 1
    plain = sheet.unwrapped(written, terminal("COMMENT"))
    column = _column_of_number(plain, at.position) if isinstance(at, NumberIndex) else at
    if plain == written:
        return column
    # Unwrapping only takes characters away, or makes spaces of them.
    place = 0
    for char in plain[: min(column, _FARTHEST)].replace(" ", ""):
        place = written.find(char, place) + 1
    return place + (column > len(plain.rstrip()))


def _column_of_number(line: str, position: int) -> int:
    """Return the column of a row's number, or the one after the row if it has too few."""
    if position > _FARTHEST:
        return 1
    content = terminal("COMMENT").split(line, 1)[0]
    word = next(islice(terminal("WORD").finditer(content), position, None), None)
    return word.start() + 1 if word else len(content.rstrip()) + 1
