"""Take a chunk's comments and rows in bulk, departures included. See bulk.lark.

The C scanner takes the comments, the statements and the sound rows in one pass. What it leaves, or
the whole chunk where there is no C scanner, is cut up by patterns and converted here. All of this
is a pure function of the text, and a line that it does not take is left to the grammar.
"""

import math
import re
import warnings
from collections.abc import Container, Iterator
from functools import cache
from itertools import accumulate, count, islice, repeat
from operator import add
from typing import NamedTuple
from zlib import crc32

import numpy as np

from ...findings.report import CAPS
from ...model.codes import Severity
from .. import fast
from ..bad_lines import odd_word
from ..batch import NO_ROWS, Batch, CommentBlock, Departure, LineRecord, RowBlock
from ..free_text import is_legal, odd_comments
from ..lark_parser import pattern, strict_rules, terminal
from ..odd_spellings import MARKS, MESSAGES, respell
from .parse_floats import NotNumbers, convert, convert_simply, has_foreign_characters

# The terminals for which the accelerator was written, and the checksum of those and of the rules.
_RELIED_ON = ("NUMBER", "COMMENT", "SPACE", "ODD_NUMBER", "NOT_FINITE", "ODD_SPACE", "QUOTE")
_CUT_BY = ("CHUNK_COMMENT", "STATEMENT")
_CHECKSUM = 0x2E86300D

SHORT_TEXT = 12_000  # up to so many characters, `float` is quicker than parse_floats.convert
_PIECE = 1 << 20  # a longer text is converted in pieces, which bounds the temporaries
_LONGEST_PARSED_ROW = 10_000  # Lark takes microseconds for each word

NumberedLines = list[tuple[int, str]]
# What a pass has taken, the statements that it found, and the rest of the text on its own lines.
_Pass = tuple[Batch, NumberedLines, str]


class BulkRows(NamedTuple):
    rows: RowBlock
    departures: list[Departure]
    refused: dict[int, int]  # for each line left to the grammar, where its first odd word starts


@cache
def fits_the_grammar() -> bool:
    """Return False if a rule or one of those terminals has been edited. Lark then parses all."""
    fits = checksum() == _CHECKSUM
    if not fits:  # the cache makes this a single warning
        message = "the grammar has been edited, so Lark parses every line, which is far slower"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
    return fits


def scanner_in_use() -> str:
    """Say what converts the rows. Unlike SCANNER_NAME, this has to load the grammar."""
    is_edited = checksum() != _CHECKSUM
    return "Lark alone, since the grammar has been edited" if is_edited else fast.SCANNER_NAME


def checksum() -> int:
    return crc32(" ".join([strict_rules(), *map(pattern, _RELIED_ON + _CUT_BY)]).encode())


def read_chunk(line: int, text: str, decimal_comma: bool) -> tuple[Batch, NumberedLines]:
    """Return what can be taken in bulk, and the lines that are left to the grammar."""
    scanned = None if decimal_comma else _scan(line, text)
    batch, others, rest = scanned or _cut_comments(line, text)
    if not rest:
        return batch, others

    rest, statements = _cut_statements(line, rest)
    converted, departures, refused = read_rows(line, rest, decimal_comma)
    records: list[LineRecord] = [*batch.records, *departures]
    rest_lines = rest.split("\n") if refused else []
    for refused_line, word_start in refused.items():
        row = rest_lines[refused_line - line]
        if len(row) > _LONGEST_PARSED_ROW:
            records.append(odd_word(row, word_start)._replace(line=refused_line))
        else:
            others.append((refused_line, row))
    return Batch(batch.rows.merged(converted), batch.comments, records), sorted(others + statements)


def _scan(line: int, text: str) -> _Pass | None:
    """Run the C scanner, or return None if there is none or the text does not suit it."""
    # Only a huge line makes a chunk so long, and the scan may fail at its last word.
    if not fast.HAS_C_SCANNER or len(text) > 2 * _PIECE:
        return None
    try:
        arrays, (texts, comment_lines, raw), are_legal, statements, rest = fast.scan(text, line)
    except UnicodeEncodeError:
        return None
    values, lines, counts, starts = arrays
    rows = RowBlock(
        np.frombuffer(values),
        np.frombuffer(lines, np.int64),
        np.frombuffer(counts, np.int64),
        lambda power: np.frombuffer(fast.numbers_at(text, starts, power)),
    )
    comments = CommentBlock(texts, comment_lines, [raw] if texts else [])
    return Batch(rows, comments, [] if are_legal else odd_comments(comments)), statements, rest


def _cut_comments(line: int, text: str) -> _Pass:
    if (last := text.rfind("!")) < 0:
        return Batch(NO_ROWS, CommentBlock([], [], []), []), [], text
    end = text.index("\n", last)
    between, tokens, lines = _split("CHUNK_COMMENT", line, text[:end])
    raw = "\n".join(tokens)[1:].replace("\n!", "\n")
    comments = CommentBlock(list(map(str.strip, raw.split("\n"))), lines, [raw])
    between.append(text[end:])
    departures = [] if is_legal(raw) else odd_comments(comments)
    return Batch(NO_ROWS, comments, departures), [], "".join(between)


def _cut_statements(line: int, text: str) -> tuple[str, NumberedLines]:
    """Return the text without its option lines and keywords, and those lines."""
    if (last := max(text.rfind("#"), text.rfind("["))) < 0:
        return text, []
    # A STATEMENT begins with the line end above it, which `_split` does not count.
    end = text.index("\n", last)
    between, tokens, lines = _split("STATEMENT", line, "\n" + text[:end])
    statements = zip(map(add, lines, count()), [token[1:] for token in tokens], strict=True)
    return "\n".join(between)[1:] + text[end:], list(statements)


def _split(name: str, line: int, text: str) -> tuple[list[str], list[str], list[int]]:
    """Return the text around a terminal's tokens, the tokens, and their lines."""
    parts = re.split(f"({pattern(name)})", text)
    between, tokens = parts[0::2], parts[1::2]
    line_steps = map(str.count, between[:-1], repeat("\n"))
    return between, tokens, list(accumulate(line_steps, initial=line))[1:]


def read_rows(line: int, text: str, decimal_comma: bool) -> BulkRows:
    """Convert the rows of text that starts on `line`, ends in a line feed and has no comments."""
    if len(text) <= _PIECE:
        return _read_piece(line, text, decimal_comma)
    runs, departures, start = [], [], 0
    refused: dict[int, int] = {}
    while start < len(text):
        gap = re.compile(r"[ \t\n]").search(text, start + _PIECE)
        piece = text[start : gap.end() if gap else None]
        found = _read_piece(line, piece + "\n", decimal_comma)
        if line in found.refused:  # which may have begun in an earlier piece
            found.refused[line] += start - text.rfind("\n", 0, start) - 1
        runs.append(found.rows)
        departures += found.departures
        refused = found.refused | refused
        start, line = start + len(piece), line + piece.count("\n")
    return BulkRows(_joined(runs, list(refused)), departures, refused)


def _read_piece(line: int, text: str, decimal_comma: bool) -> BulkRows:
    """Try the plain case, then the departures, and only then look for lines that are neither."""
    if not decimal_comma:
        try:
            return BulkRows(_converted(line, text), [], {})
        except NotNumbers:
            pass
    standard = respell(text, decimal_comma)
    refused = {}
    try:
        run = _converted(line, standard)
    except NotNumbers:
        refused = dict(_odd_words(standard))
        text, standard = (_without(refused, each) for each in (text, standard))
        run = _converted(line, standard)
    refused = {line + index: start for index, start in refused.items()}
    return BulkRows(run, list(_departures(line, text)), refused)


def _converted(line: int, text: str) -> RowBlock:
    """Convert rows in the standard spelling. Raise NotNumbers for any other word or an overflow."""
    if "n" in text or "N" in text:  # only `float` takes "nan" and "inf"
        run = convert_simply(text)
    elif scanned := _scan(line, text):
        batch, statements, rest = scanned
        if rest or statements or batch.comments.texts:
            raise NotNumbers
        return batch.rows
    else:
        run = convert_simply(text) if len(text) < SHORT_TEXT else convert(text)
    infinite = np.count_nonzero(np.isinf(run.values))
    if infinite and infinite != text.lower().count("inf"):
        raise NotNumbers
    return RowBlock(run.values, run.lines + line, run.counts, run.first_column, run.all_finite)


def _odd_words(standard: str) -> Iterator[tuple[int, int]]:
    """Yield, for each line's first word that is no number or overflows, its line and offset."""
    for index, row in enumerate(standard.split("\n")):
        if odd := next(filter(_is_odd, terminal("WORD").finditer(row)), None):
            yield index, odd.start()


def _is_odd(word: re.Match[str]) -> bool:
    try:
        value = float(word[0])
    except ValueError:
        return True
    return has_foreign_characters(word[0]) or (math.isinf(value) and "n" not in word[0].lower())


def _without(lines: Container[int], text: str) -> str:
    """Blank out these lines, which are counted from 0."""
    return "\n".join("" if index in lines else row for index, row in enumerate(text.split("\n")))


def _joined(runs: list[RowBlock], refused: list[int]) -> RowBlock:
    """Join the pieces' rows, without the refused lines. A row may run on into the next piece."""
    lines = np.concatenate([run.lines for run in runs])
    counts = np.concatenate([run.counts for run in runs])
    kept = ~np.isin(lines, refused)
    firsts = np.flatnonzero((np.diff(lines, prepend=-1) != 0) & kept)
    values = [
        run.values[~np.isin(run.lines, refused).repeat(run.counts)] if refused else run.values
        for run in runs
    ]
    first_column = [run.first_column for run in runs]
    return RowBlock(
        np.concatenate(values),
        lines[firsts],
        np.add.reduceat(counts * kept, firsts) if len(firsts) else firsts,
        lambda power: np.concatenate([each(power) for each in first_column])[firsts],
        all(run.all_finite for run in runs),
    )


def _departures(line: int, text: str) -> Iterator[Departure]:
    """Yield the first few lines with each kind of odd spelling. The last one counts the rest."""
    if "#" in text or "(" in text:  # the D of "1.#IND00" is no exponent
        text = terminal("MICROSOFT_NAN").sub(lambda found: "0" * len(found[0]), text)
    for code, message in MESSAGES.items():
        marks = [mark for mark in MARKS if mark.code == code and mark.may_be_in(text)]
        if not marks:
            continue
        any_mark = "|".join(pattern(mark.terminal) for mark in marks)
        found = re.finditer(f"(?:{any_mark})[^\n]*", text)
        first = list(islice(found, CAPS[Severity.NOTE]))
        for each in first:
            count = 1 + sum(1 for _ in found) if each is first[-1] else 1
            column = each.start() - text.rfind("\n", 0, each.start())
            at_line = line + text.count("\n", 0, each.start())
            yield Departure(at_line, code, message, column, times=count)
