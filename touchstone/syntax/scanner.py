"""The grammar step turns plain text into a tree for each line, a chunk at a time.

The accelerator takes a chunk's comments and sound rows in bulk. Every other line is parsed with
touchstone.lark, or if that refuses it with tolerant.lark. The only context is whether a line
stands in the information block.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, lru_cache
from typing import NamedTuple

from lark import Token, Tree, UnexpectedInput

from ..findings.report import FatalError, Report
from ..model.shapes import MAX_PORTS
from ..text.decoding import Chunk, Text
from ..text.spreadsheet import SheetFormat, unwrap
from .batch import NO_ROWS, Batch, CommentBlock, NoFinalNewline
from .fast import rows
from .fast.rows import NumberedLines
from .free_text import InformationBlock
from .lark_parser import parser, pattern, terminal

# Lark takes microseconds for each word, so it is spared the longest lines.
LONGEST_STATEMENT = 50 * MAX_PORTS
SHORT_LINE = 100  # characters. A shorter line's tree and records are cached from file to file
_MOST_REMEMBERED = 100_000  # trees that are cached for one file
_TAIL = 1 << 14  # characters that show how the last number's column is written


class ParsedLine:
    """A line and its tree. It is hashed by identity, since hashing a tree is slow."""

    def __init__(self, text: str, tree: Tree[Token] | None, conforms: bool = False) -> None:
        self.text = text
        self.conforms = conforms  # the tree is that of touchstone.lark, and not of tolerant.lark
        self.tree = tree  # only an edited grammar leaves a line without any rule


class ParsedChunk(NamedTuple):
    batch: Batch  # what needs no tree: sound rows, comments and free text
    lines: Iterator[tuple[int, ParsedLine]]  # the others by number, parsed as they are taken


def parse_chunks(chunks: Iterable[Chunk], decimal_comma: bool) -> Iterator[ParsedChunk]:
    """Yield for each chunk what the accelerator took, and the trees of its other lines."""
    block = InformationBlock()
    known: dict[str, ParsedLine] = {}
    tail = ""
    for chunk in chunks:
        batch, others = _take_in_bulk(chunk, block, decimal_comma)
        tail = (tail + chunk.text[-_TAIL:])[-_TAIL:]
        if chunk.lacks_final_newline:
            batch.records.append(_no_final_newline(chunk, tail))
        yield ParsedChunk(batch, _parse_each(others, known))
    if block.start:
        message = "[Begin Information] is never closed, so the rest of the file is free text"
        raise FatalError("open-information", block.start, message)


def parse_line(text: str) -> ParsedLine:
    return _parse_short(text) if len(text) < SHORT_LINE else _parse(text)


def plain_text(text: Text, report: Report) -> tuple[SheetFormat, Iterator[Chunk]]:
    """Undo a spreadsheet's cells. The grammar says where commas and quotes are only text."""
    return unwrap(text.chunks, text.head, terminal("COMMENT"), _free_text(), report)


def starts_as_touchstone(head: str) -> bool:
    """Return whether the first line after any comments is [Version], or a "#" and a unit."""
    start = _usual_start().match(head)
    while start and not start[1] and terminal("COMMENT").match(head, start.end()):
        start = _usual_start().match(head, start.end())
    assert start, "the pattern matches the empty text"
    return terminal("UNIT" if start[1] else "VERSION").match(head, start.end()) is not None


def _parse(text: str) -> ParsedLine:
    """Parse a line with touchstone.lark, which alone says what conforms, or else tolerant.lark."""
    with suppress(UnexpectedInput):
        return ParsedLine(text, parser("strict").parse(text), conforms=True)
    with suppress(UnexpectedInput):
        return ParsedLine(text, parser("tolerant").parse(text))
    return ParsedLine(text, None)


# Most files have one of a few option lines, and the same keywords.
_parse_short = lru_cache(maxsize=512)(_parse)


def _parse_each(
    lines: NumberedLines, known: dict[str, ParsedLine]
) -> Iterator[tuple[int, ParsedLine]]:
    """Parse the lines lazily. `known` caches the trees, so that a repeated line is parsed once."""
    for line, text in lines:
        if text not in known:
            if len(text) > LONGEST_STATEMENT and terminal("STATEMENT").match("\n" + text):
                message = f"an option or keyword line may have {LONGEST_STATEMENT:,} characters"
                raise FatalError("line-too-long", line, message)
            if len(known) > _MOST_REMEMBERED:
                known.clear()
            known[text] = parse_line(text)
        yield line, known[text]


def _take_in_bulk(
    chunk: Chunk, block: InformationBlock, decimal_comma: bool
) -> tuple[Batch, NumberedLines]:
    """Return what needs no tree, and the lines that are left to the grammar."""
    text, free_text = block.cut(chunk.line, chunk.text)
    if not rows.fits_the_grammar():
        every_line = list(enumerate(text[:-1].split("\n"), chunk.line))
        return Batch(NO_ROWS, CommentBlock([], [], []), free_text), every_line
    batch, others = rows.read_chunk(chunk.line, text, decimal_comma)
    batch.records.extend(free_text)
    return batch, others


def _no_final_newline(chunk: Chunk, tail: str) -> NoFinalNewline:
    lines = tail.split("\n")[:-1]
    if len(tail) == _TAIL and len(lines) > 1:
        del lines[0]  # it may be only a part
    return NoFinalNewline(chunk.line + chunk.text.count("\n") - 1, tuple(lines))


@cache
def _free_text() -> re.Pattern[str]:
    """Match a comment, or all from "[Begin Information]" to "[End Information]"."""
    block = rf"{pattern('BEGIN_INFORMATION')}[\s\S]*?(?:{pattern('END_INFORMATION')}|\Z)"
    return re.compile(f"{pattern('COMMENT')}|{block}")


@cache
def _usual_start() -> re.Pattern[str]:
    """Match white space and comments, and then any "#", as in "! a title\\n# "."""
    # The regex engine keeps memory for each repeat, so it takes only so many comments at a time.
    return re.compile(rf"\s*(?:{pattern('COMMENT')}\s*){{0,1000}}({pattern('HASH')}[ \t]*)?")
