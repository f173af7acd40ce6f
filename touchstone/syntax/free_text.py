"""Read comments and the information block, whose only rule is that text is printable ASCII."""

from ..findings.report import CAPS
from ..model.codes import Severity
from ..model.diagnostics import quoted
from ..model.records import Comment, InformationLine
from .batch import CommentBlock, Departure, LineRecord
from .lark_parser import terminal
from .odd_spellings import ODD_SPACES

_LEGAL_CHARACTERS = b"\t\n" + bytes(range(ord(" "), ord("~") + 1))
_PLAIN_SPACES = dict.fromkeys(map(ord, "\t" + ODD_SPACES), " ")


class InformationBlock:
    """Remembers from chunk to chunk whether [Begin Information] is open, and cuts out its text."""

    start: int | None = None  # the line that opened it, while it is open
    closed_by: str = "END_INFORMATION"  # the terminal

    def cut(self, line: int, text: str) -> tuple[str, list[LineRecord]]:
        """Return a chunk's text with its free text blanked out, and the records of that."""
        if not self.start and "[" not in text:
            return text, []
        kept: list[str] = []
        records: list[LineRecord] = []
        done = 0
        while True:
            start = self._next_keyword(text, done)
            above = text[done:start]
            if self.start:
                for number, free in enumerate(above.split("\n")[:-1], line):
                    records += _information_records(number, free)
                above = "\n" * above.count("\n")
            if start == len(text):
                return "".join([*kept, above]), records
            line, done = line + above.count("\n"), text.index("\n", start) + 1
            conforms = terminal("BEGIN_INFORMATION").match(text[start:done].lstrip(" \t"))
            self.closed_by = "END_INFORMATION" if conforms else "LOOSE_END"
            self.start = None if self.start else line
            kept += above, text[start:done]
            line += 1

    def _next_keyword(self, text: str, start: int) -> int:
        """Return where the next line starts that opens or closes the block, or the text's end."""
        keyword = terminal(self.closed_by if self.start else "LOOSE_BEGIN")
        while (bracket := text.find("[", start)) >= 0:
            if keyword.match(text, bracket):
                start = text.rfind("\n", 0, bracket) + 1
                indent = text[start:bracket]
                if not (indent.strip(" \t") if self.start else terminal("WORD").search(indent)):
                    return start
            start = text.index("\n", bracket)
        return len(text)


def _information_records(line: int, text: str) -> list[LineRecord]:
    comment = terminal("COMMENT").search(text)
    free = (text[: comment.start()] if comment else text).strip(" \t")
    records: list[LineRecord] = [InformationLine(line, trimmed(free))] if free else []
    records += _odd_characters(line, free)
    if terminal("BEGIN_INFORMATION").match(free):
        message = "a second [Begin Information] inside the block is read as free text"
        records.append(Departure(line, "nested-information", message))
    if comment:
        records += comment_records(line, comment[0])
    return records


def comment_records(line: int, token: str) -> list[LineRecord]:
    return [Comment(line, trimmed(token[1:]), token[1:]), *_odd_characters(line, token)]


def trimmed(text: str) -> str:
    """Strip white space, but keep no-break spaces in non-ASCII text, where they may be letters."""
    stripped = text.strip()
    return stripped if with_plain_spaces(stripped).isascii() else text.strip(" \t")


def with_plain_spaces(text: str) -> str:
    """Replace each tab, and each no-break or thin space, by a plain space."""
    return text.replace("\t", " ") if text.isascii() else text.translate(_PLAIN_SPACES)


def odd_comments(comments: CommentBlock) -> list[LineRecord]:
    """Trim the comments that are not printable ASCII anew, and return their departures.

    The last departure stands for all the rest.
    """
    raw = comments.raw[0].split("\n")
    odd = [index for index, text in enumerate(raw) if not is_legal(text)]
    for index in odd:
        comments.texts[index] = trimmed(raw[index])
    listed = odd[: CAPS[Severity.NOTE]]
    *first, last = (_odd_characters(comments.lines[index], raw[index])[0] for index in listed)
    return [*first, last._replace(times=1 + len(odd) - len(listed))]


def is_legal(text: str) -> bool:
    return text.isascii() and not text.encode().translate(None, _LEGAL_CHARACTERS)


def _odd_characters(line: int, text: str) -> list[Departure]:
    if is_legal(text):
        return []
    odd = text.lstrip(_LEGAL_CHARACTERS.decode())[0]
    return [Departure(line, "non-ascii-comment", f"{quoted(odd)} is not printable ASCII", odd)]
