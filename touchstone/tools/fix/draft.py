"""A file's lines while they are mended, each with its own line end."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ...findings.report import Report
from ...model.settings import Settings
from ...syntax.lark_parser import terminal
from ...text.decoding import decoded_chunks, known_codec
from ...text.sniffing import HEAD_SIZE
from ...text.source import from_memory
from ...text.spreadsheet import split_at_comment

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


def split_comment(line: str) -> tuple[str, str]:
    """Split a line into its content, and its comment with the "!"."""
    return split_at_comment(line, terminal("COMMENT"))


def words_of(line: str) -> list[re.Match[str]]:
    return list(terminal("WORD").finditer(split_comment(line)[0]))


def replaced(line: str, start: int, stop: int, text: str) -> str:
    return line[:start] + text + line[stop:]
