"""Cut all that is no row out of a chunk, and leave the line ends, so that rows keep their lines."""

import re
from functools import cache
from itertools import accumulate, count, repeat
from operator import add

from ..batch import CommentBlock, LineRecord
from ..free_text import InformationBlock, comment_departures, information_records, trimmed
from ..lark_parser import pattern

NumberedLines = list[tuple[int, str]]


def cut_comments(first_line: int, text: str) -> tuple[str, CommentBlock, list[LineRecord]]:
    """Return the text without its comments, those comments, and the departures within them."""
    last = text.rfind("!")
    if last < 0:
        return text, CommentBlock([], [], []), []
    end = text.index("\n", last)
    between, tokens = _split("CHUNK_COMMENT", text[:end])
    lines = _line_numbers(first_line, between)
    raw = "\n".join(tokens)[1:].replace("\n!", "\n")
    texts = list(map(str.strip if raw.isascii() else trimmed, raw.split("\n")))
    between.append(text[end:])
    return "".join(between), CommentBlock(texts, lines, [raw]), [*comment_departures(lines, tokens)]


def cut_statements(
    first_line: int, text: str, block: InformationBlock
) -> tuple[str, NumberedLines, list[LineRecord]]:
    """Return the text with only rows left, its option and keyword lines, and its free text."""
    if block.start or "[" in text:
        return _cut_around_free_text(first_line, text, block)
    # As in version 1, there are only option lines.
    last = text.rfind("#")
    if last < 0:
        return text, [], []
    end = text.index("\n", last)
    stretches, tokens = _split("STATEMENT", "\n" + text[:end])
    lines = map(add, _line_numbers(first_line, stretches), count())
    options = list(zip(lines, [token[1:] for token in tokens], strict=False))
    return "\n".join(stretches)[1:] + text[end:], options, []


def _cut_around_free_text(
    first_line: int, text: str, block: InformationBlock
) -> tuple[str, NumberedLines, list[LineRecord]]:
    """Do as `cut_statements`, for a chunk in which an information block may open or close."""
    # A STATEMENT begins with the line end above it, and so does each stretch between two.
    end = text.index("\n", max(text.rfind("#"), text.rfind("["), 0))
    stretches, tokens = _split("STATEMENT", "\n" + text[:end])
    stretches[-1] += text[end:]
    kept: list[str] = []
    statements: NumberedLines = []
    records: list[LineRecord] = []
    line = first_line - 1
    for stretch, token in zip(stretches, [*tokens, ""], strict=True):
        if block.start:
            free_lines = stretch.split("\n")[1:]
            for number, free in enumerate(free_lines, line + 1):
                records += information_records(number, free)
            stretch = "\n" * len(free_lines)
        kept.append(stretch)
        if not token:
            break
        line += stretch.count("\n") + 1
        if block.holds(line, token[1:]):
            records += information_records(line, token[1:])
        else:
            statements.append((line, token[1:]))
    return "\n".join(kept)[1:], statements, records


def _line_numbers(first_line: int, between: list[str]) -> list[int]:
    """Return each token's line, counting only the line ends in the text between the tokens."""
    line_steps = map(str.count, between[:-1], repeat("\n"))
    return list(accumulate(line_steps, initial=first_line))[1:]


def _split(name: str, text: str) -> tuple[list[str], list[str]]:
    """Return the stretches of text around a terminal's tokens, and the tokens."""
    parts = _splitter(name).split(text)
    return parts[0::2], parts[1::2]


@cache
def _splitter(name: str) -> re.Pattern[str]:
    return re.compile(f"({pattern(name)})")
