"""Plain text in, typed records out, a chunk at a time.

Each line is parsed once with tolerant.lark, unless the accelerator takes it. The only context is
whether the line stands in an information block.
"""

import re
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import cache, partial
from itertools import accumulate, repeat
from operator import attrgetter
from typing import NamedTuple, TypeVar

from ..findings.report import CAPS, FatalError
from ..model.codes import MAX_PORTS, Severity
from ..model.records import Comment, InformationLine, Keyword
from ..text.decoding import Chunk
from . import bad_lines
from .batch import (
    NO_ROWS,
    BadLine,
    Batch,
    CommentBlock,
    Departure,
    LineRecord,
    NoFinalNewline,
    ParsedRow,
)
from .fast import rows
from .fast.parse_floats import convert_simply
from .fast.threads import in_order
from .lark_parser import pattern, terminal
from .transformer import comment_records, is_legal_text, line_records, odd_characters

# Lark takes microseconds for each word, so its work is bounded. No sound file comes near either.
LONGEST_STATEMENT = 50 * MAX_PORTS
MOST_TEXT = 1_200_000  # characters of bad lines, and of different option and keyword lines
_COST_OF_A_LINE = 20  # in characters
_LONGEST_PARSED_ROW = 10_000

_TAIL = 1 << 14  # characters that show how the last number's column is written

_LINE = attrgetter("line")
_R = TypeVar("_R", bound=LineRecord)


@cache
def free_text() -> re.Pattern[str]:
    """Comments and information blocks."""
    block = rf"{pattern('BEGIN_INFORMATION')}[\s\S]*?(?:{pattern('END_INFORMATION')}|\Z)"
    return re.compile(f"{pattern('COMMENT')}|{block}")


def starts_as_touchstone(head: str) -> bool:
    """Whether the first line that is no comment is a keyword, or an option line with a unit."""
    return _usual_start().match(head) is not None


@cache
def _usual_start() -> re.Pattern[str]:
    first = rf"{pattern('HASH')}[ \t]*{pattern('UNIT')}|{pattern('VERSION')}"
    return re.compile(rf"(?>\s+|{pattern('COMMENT')})*+(?:{first})")


def scan(
    chunks: Iterable[Chunk], decimal_comma: bool, threads: int | None
) -> Generator[Batch, None, None]:
    # Statements are parsed ahead of the conversion, and the rows that it refuses behind it. Each
    # kind has its own parser, so that nothing depends on how far ahead the threads are.
    statements, odd_rows = _LineParser(decimal_comma), _LineParser(decimal_comma)
    tail = ""
    with closing(in_order(_jobs(chunks, statements), threads)) as results:
        for chunk, batch, refused in results:
            for line, row, start in refused:
                if len(row) > _LONGEST_PARSED_ROW:  # Lark would take minutes to reach the word
                    batch.records.append(replace(bad_lines.odd_word(row, start), line=line))
                else:
                    batch.records.extend(odd_rows.content(line, row))
            batch.records.sort(key=_LINE)
            tail = (tail + chunk.text[-_TAIL:])[-_TAIL:]
            if chunk.lacks_final_newline:
                batch.records.append(_open_end(chunk, tail))
            yield _with_parsed_rows(batch)
            odd_rows.stop_if_spent()
    if statements.block_start:
        message = "[Begin Information] is never closed, so the rest of the file is free text"
        raise FatalError("open-information", statements.block_start, message)


class _Converted(NamedTuple):
    chunk: Chunk
    batch: Batch
    refused: list[tuple[int, str, int]]  # each such line, its text, and where its odd word starts


def _jobs(chunks: Iterable[Chunk], parser: "_LineParser") -> Iterator[Callable[[], _Converted]]:
    """For each chunk, do what needs context, and give the rest as a job for any thread."""
    for chunk in chunks:
        if rows.fits_the_grammar():
            text, comments, records = _cut_comments(chunk)
            text = _cut_statements(chunk.line, text, parser, records)
        else:
            lines = enumerate(chunk.text[:-1].split("\n"), chunk.line)
            records = [record for line, text in lines for record in parser.records(line, text)]
            text, comments = "\n", CommentBlock([], [])
        yield partial(
            _converted, chunk, text, Batch(NO_ROWS, comments, records), parser.decimal_comma
        )
        parser.stop_if_spent()


def _converted(chunk: Chunk, text: str, others: Batch, decimal_comma: bool) -> _Converted:
    run, departures, starts = rows.read_rows(chunk.line, text, decimal_comma)
    lines = text.split("\n") if starts else []
    refused = [(line, lines[line - chunk.line], starts[line]) for line in sorted(starts)]
    return _Converted(chunk, Batch(run, others.comments, [*others.records, *departures]), refused)


class _LineParser:
    """Gives each line to the grammar, and follows the information block."""

    def __init__(self, decimal_comma: bool) -> None:
        self.decimal_comma = decimal_comma
        self.seen: dict[str, tuple[LineRecord, ...]] = {}
        self.cost = 0
        self.last_line: int | None = None  # on which the cost passed its limit
        self.block_start: int | None = None
        self.block_end = "END_INFORMATION"

    def records(self, line: int, text: str) -> list[LineRecord]:
        if self.block_start:
            if not terminal(self.block_end).match(text.lstrip(" \t")):
                return _free_line(line, text)
            self.block_start = None
        found = self.content(line, text)
        if "[" in text and found and _keyword_of(found[0]) == "Begin Information":
            exact = terminal("BEGIN_INFORMATION").match(text.lstrip(" \t"))
            self.block_start, self.block_end = line, "END_INFORMATION" if exact else "LOOSE_END"
        return found

    def content(self, line: int, text: str) -> list[LineRecord]:
        """Of a line that is outside the information block."""
        if self.last_line and text not in self.seen:
            return []
        found = self.seen.get(text) or self._parse(line, text)
        if found and isinstance(found[0], BadLine):
            self._spend(line, _COST_OF_A_LINE)
        return [_on_line(record, line) for record in found]

    def stop_if_spent(self) -> None:
        if self.last_line:
            message = "reading stops: too many lines are neither sound rows nor comments"
            raise FatalError("too-much-text", self.last_line, message)

    def _parse(self, line: int, text: str) -> tuple[LineRecord, ...]:
        if len(text) > LONGEST_STATEMENT and terminal("STATEMENT").match("\n" + text):
            message = f"an option or keyword line may have {LONGEST_STATEMENT:,} characters"
            raise FatalError("line-too-long", line, message)
        found = line_records(text, self.decimal_comma)
        if found and not isinstance(found[0], ParsedRow | Comment):
            self.seen[text] = found
            self._spend(line, len(text) + _COST_OF_A_LINE)
        return found

    def _spend(self, line: int, cost: int) -> None:
        self.cost += cost
        if self.cost > MOST_TEXT:
            self.last_line = self.last_line or line


def _cut_comments(chunk: Chunk) -> tuple[str, CommentBlock, list[LineRecord]]:
    """The text without its comments; those; and the departures within them."""
    between, tokens = _cut("COMMENT", chunk.text, chunk.text.rfind("!"))
    if not tokens:
        return chunk.text, CommentBlock([], []), []
    steps = map(str.count, between[:-1], repeat("\n"))
    lines = list(accumulate(steps, initial=chunk.line))[1:]
    departures: list[Departure] = []
    if not is_legal_text("".join(tokens)):
        odd = [at for at, token in enumerate(tokens) if not is_legal_text(token)]
        listed = odd[: CAPS[Severity.NOTE]]
        *departures, last = (odd_characters(tokens[at], lines[at])[0] for at in listed)
        departures.append(replace(last, count=1 + len(odd) - len(listed)))
    texts = list(map(str.strip, "\n".join(tokens)[1:].split("\n!")))
    return "".join(between), CommentBlock(texts, lines), [*departures]


def _cut_statements(line: int, text: str, parser: _LineParser, records: list[LineRecord]) -> str:
    """The text with only rows left in it. The records of the other lines go into `records`."""
    last = max(text.rfind("#"), text.rfind("["))
    if last < 0 and not parser.block_start:
        return text
    # A STATEMENT begins with the line end above it, and so does each stretch between two.
    between, statements = _cut("STATEMENT", "\n" + text, last + 1)
    kept, line = [], line - 1
    for stretch, statement in zip(between, [*statements, ""], strict=True):
        count = stretch.count("\n") if statement or parser.block_start else 0
        if parser.block_start:
            for number, free in enumerate(stretch.split("\n")[1:], line + 1):
                records += _free_line(number, free)
            stretch = "\n" * count
        kept.append(stretch)
        line += count + 1
        if statement:
            records += parser.records(line, statement[1:])
    return "\n".join(kept)[1:]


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


def _free_line(line: int, text: str) -> list[LineRecord]:
    comment = terminal("COMMENT").search(text)
    free = (text[: comment.start()] if comment else text).strip(" \t")
    records: list[LineRecord] = [InformationLine(line, free.rstrip())] if free else []
    records += odd_characters(free, line)
    if terminal("BEGIN_INFORMATION").match(free):
        message = "a second [Begin Information] inside the block is read as free text"
        records.append(Departure(line, "nested-information", message))
    if comment:
        records += [_on_line(record, line) for record in comment_records(comment[0])]
    return records


def _with_parsed_rows(batch: Batch) -> Batch:
    """Move the rows that Lark has parsed in among the others."""
    parsed = [record for record in batch.records if isinstance(record, ParsedRow)]
    if not parsed:
        return batch
    run = convert_simply("".join(" ".join(row.words) + "\n" for row in parsed))
    run.lines[:] = [row.line for row in parsed]
    others: list[LineRecord] = [
        record for record in batch.records if not isinstance(record, ParsedRow)
    ]
    return Batch(batch.rows.merged(run), batch.comments, others)


def _open_end(chunk: Chunk, tail: str) -> NoFinalNewline:
    lines = tail.split("\n")[:-1]
    if len(tail) == _TAIL and len(lines) > 1:
        del lines[0]  # it may be only a part
    return NoFinalNewline(chunk.line + chunk.text.count("\n") - 1, tuple(lines))


def _keyword_of(record: LineRecord) -> str | None:
    if isinstance(record, Keyword):
        return record.name
    return record.keyword if isinstance(record, BadLine) else None


def _on_line(record: _R, line: int) -> _R:
    """A copy for another line. It is several times quicker than `dataclasses.replace`."""
    copy = object.__new__(type(record))
    object.__setattr__(copy, "__dict__", {**record.__dict__, "line": line})
    return copy
