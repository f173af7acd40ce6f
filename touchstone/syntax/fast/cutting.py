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
    """The text without its comments; those comments; and the departures within them."""
    between, tokens = _cut("COMMENT", text, text.rfind("!"))
    if not tokens:
        return text, CommentBlock([], []), []
    lines = _line_numbers(first_line, between)
    joined = "\n".join(tokens)
    texts = list(map(str.strip if joined.isascii() else trimmed, joined[1:].split("\n!")))
    return "".join(between), CommentBlock(texts, lines), [*comment_departures(lines, tokens)]


def cut_statements(
    first_line: int, text: str, block: InformationBlock
) -> tuple[str, NumberedLines, list[LineRecord]]:
    """The text with only rows left; its option and keyword lines; and its free text's records."""
    last = max(text.rfind("#"), text.rfind("["))
    if last < 0 and not block.start:
        return text, [], []
    # A STATEMENT begins with the line end above it, and so does each stretch between two.
    stretches, tokens = _cut("STATEMENT", "\n" + text, last + 1)
    if not block.start and "[" not in text:  # as in version 1, no line can be free text
        lines = map(add, _line_numbers(first_line, stretches), count())
        options = list(zip(lines, [token[1:] for token in tokens], strict=False))
        return "\n".join(stretches)[1:], options, []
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
    """Of each token, counting only the line ends in the text between them."""
    line_steps = map(str.count, between[:-1], repeat("\n"))
    return list(accumulate(line_steps, initial=first_line))[1:]


def _cut(name: str, text: str, last: int) -> tuple[list[str], list[str]]:
    """The text between a terminal's tokens, and the tokens. None is below the line at `last`."""
    if last < 0:
        return [text], []
    end = text.index("\n", last)
    parts = _splitter(name).split(text[:end])
    parts[-1] += text[end:]
    return parts[0::2], parts[1::2]


@cache
def _splitter(name: str) -> re.Pattern[str]:
    return re.compile(f"({pattern(name)})")
