"""Comments and the information block, in which the only rule is that text is printable ASCII."""

from ..findings.report import CAPS
from ..model.codes import Severity
from ..model.diagnostics import quoted
from ..model.records import Comment, InformationLine
from .batch import Departure, LineRecord
from .lark_parser import terminal
from .odd_spellings import ODD_SPACES

_LEGAL_CHARACTERS = b"\t" + bytes(range(ord(" "), ord("~") + 1))
_PLAIN_SPACES = dict.fromkeys(map(ord, "\t" + ODD_SPACES), " ")


class InformationBlock:
    """Follows the lines of a file into the block and out of it."""

    start: int | None = None  # the line that opened it, while it is open
    closed_by: str = "END_INFORMATION"  # the terminal

    def holds(self, line: int, text: str) -> bool:
        """Return whether this line is free text. The keywords around the block are not."""
        if self.start:
            if terminal(self.closed_by).match(text.lstrip(" \t")):
                self.start = None
            return self.start is not None
        bracket = text.find("[")
        starts_with_bracket = bracket >= 0 and not terminal("WORD").search(text, 0, bracket)
        if starts_with_bracket and terminal("LOOSE_BEGIN").match(text, bracket):
            conforms = terminal("BEGIN_INFORMATION").match(text.lstrip(" \t"))
            self.start, self.closed_by = line, "END_INFORMATION" if conforms else "LOOSE_END"
        return False


def information_records(line: int, text: str) -> list[LineRecord]:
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
    """Strip white space. Beside other such characters, a no-break space may be a letter instead."""
    stripped = text.strip()
    return stripped if with_plain_spaces(stripped).isascii() else text.strip(" \t")


def with_plain_spaces(text: str) -> str:
    """Replace each tab, and each no-break or thin space, by a plain space."""
    return text.replace("\t", " ") if text.isascii() else text.translate(_PLAIN_SPACES)


def comment_departures(lines: list[int], tokens: list[str]) -> list[Departure]:
    """Return the departures of many comments at once. The last one stands for all the rest."""
    if _is_legal("".join(tokens)):
        return []
    odd = [index for index, token in enumerate(tokens) if not _is_legal(token)]
    listed = odd[: CAPS[Severity.NOTE]]
    *first, last = (_odd_characters(lines[index], tokens[index])[0] for index in listed)
    return [*first, last._replace(times=1 + len(odd) - len(listed))]


def _is_legal(text: str) -> bool:
    return text.isascii() and not text.encode().translate(None, _LEGAL_CHARACTERS)


def _odd_characters(line: int, text: str) -> list[Departure]:
    if _is_legal(text):
        return []
    odd = text.lstrip(_LEGAL_CHARACTERS.decode())[0]
    return [Departure(line, "non-ascii-comment", f"{quoted(odd)} is not printable ASCII", odd)]
