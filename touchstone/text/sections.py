"""Recut chunks so that the two stretches which must be judged whole each come in one piece.

They are the preamble, where a title may stand above the option line, and the information block,
whose free text no repair may touch.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from ..model.diagnostics import quoted
from ..model.report import Report
from .decoding import Chunk
from .sniffing import CONTROLS

_LONGEST_PREAMBLE = 1 << 24  # or a file with no data at all would be held in memory

# These allow for what a repair would mend: quotes, commas, Unicode minus, odd spellings.
_INDENT = r'^[ \t",;\xa0]*'
_PREAMBLE_END = re.compile(
    _INDENT + r"(?:\[(?! *[Vv][Ee][Rr])|[-+\u2212\u2013]?[.,]?[0-9]+(?:[.,][0-9]*)?"
    r'(?:[EeDd][-+]?[0-9]+)?(?:[ \t,;"\xa0]+[-+\u2212\u2013]?[.,]?[0-9]|[ \t]*[!\n]))',
    re.MULTILINE,
)
_BEGIN = "(?aim)" + _INDENT + r"\[ *begin[-_ \t,;]*information *\]"
_EXACT_END = r"(?aim)^[ \t]*\[end information\]"


class Section(NamedTuple):
    line: int
    text: str
    kind: Literal["preamble", "information", "body"]


def sections(chunks: Iterable[Chunk], report: Report) -> Iterator[Section]:
    for section in _recut(chunks, report):
        _note_odd_characters(section, report)
        yield section


def _recut(chunks: Iterable[Chunk], report: Report) -> Iterator[Section]:
    rest = iter(chunks)
    preamble, chunk = _preamble(rest)
    if preamble:
        yield Section(1, preamble, "preamble")
    while chunk := chunk or next(rest, None):
        begin = re.search(_BEGIN, chunk.text) if "[" in chunk.text else None
        before, chunk = _split(chunk, begin.start() if begin else len(chunk.text))
        if before.text:
            yield Section(*before, "body")
        if chunk:
            block, chunk = _information(chunk, rest, report)
            yield Section(*block, "information")


def _split(chunk: Chunk, at: int) -> tuple[Chunk, Chunk | None]:
    if at == len(chunk.text):
        return chunk, None
    after = Chunk(chunk.line + chunk.text.count("\n", 0, at), chunk.text[at:])
    return Chunk(chunk.line, chunk.text[:at]), after


def _preamble(chunks: Iterator[Chunk]) -> tuple[str, Chunk | None]:
    """The lines above the first row of numbers or keyword, [Version] aside; and what is left."""
    held: list[str] = []
    room = _LONGEST_PREAMBLE
    for chunk in chunks:
        cut = chunk.text.rfind("\n", 0, room) + 1
        end = _PREAMBLE_END.search(chunk.text, 0, cut)
        before, after = _split(chunk, end.start() if end else cut)
        held.append(before.text)
        if after:
            return "".join(held), after
        room -= len(chunk.text)
    return "".join(held), None


def _information(
    first: Chunk, chunks: Iterator[Chunk], report: Report
) -> tuple[Chunk, Chunk | None]:
    held: list[str] = []
    chunk: Chunk | None = first
    # Under a conforming opening, anything but the conforming end is free text.
    exact = first.text.lstrip(" \t")[:19].lower() == "[begin information]"
    closing = (_EXACT_END if exact else _BEGIN.replace("begin", "end")) + r".*\n"
    while chunk and not (end := re.search(closing, chunk.text)):
        held.append(chunk.text)
        chunk = next(chunks, None)
    if not chunk or not end:
        message = "[Begin Information] is never closed, so the rest of the file is free text"
        report.abandon("open-information", first.line, message)
    last, after = _split(chunk, end.end())
    return Chunk(first.line, "".join([*held, last.text])), after


def _note_odd_characters(section: Section, report: Report) -> None:
    """In comments and free text, that is. Anywhere else the grammar rejects them."""
    text, free = section.text, section.kind == "information"
    if not (free or "!" in text):
        return
    if text.isascii() and len(text.encode("ascii").translate(None, CONTROLS)) == len(text):
        return
    search = re.compile(r"[^\t -~]").search
    for line, text in enumerate(section.text.split("\n"), section.line):
        odd = (free or "!" in text) and search(text, 0 if free else text.index("!"))
        if odd and not report.counted("non-ascii-comment"):
            message = f"{quoted(odd[0])} is not printable ASCII"
            report.add("non-ascii-comment", line, message, odd.end())
