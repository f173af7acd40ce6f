"""Convert all of a chunk's rows at once, departures included. See bulk.lark.

It is a pure function of the text. A line that it does not take is left to the grammar.
"""

import math
import re
from collections.abc import Container, Iterator
from functools import cache, partial
from itertools import islice
from typing import NamedTuple
from zlib import crc32

import numpy as np

from ...findings.report import CAPS
from ...model.arrays import Floats
from ...model.codes import Severity
from .. import fast
from ..batch import Departure, RowBlock
from ..lark_parser import pattern, strict_rules, terminal
from ..odd_spellings import MARKS, MESSAGES, respell
from .parse_floats import NotNumbers, convert, convert_simply, has_foreign_characters

# The terminals for which this module was written, and the checksum of those and of the rules.
_RELIED_ON = ("NUMBER", "COMMENT", "SPACE", "ODD_NUMBER", "NOT_FINITE", "ODD_SPACE", "QUOTE")
_CHECKSUM = 0x60C193C4

SHORT_TEXT = 12_000  # up to so many characters, `float` is quicker than parse_floats.convert
_PIECE = 1 << 20  # a longer text is converted in pieces, which bounds the temporaries


class BulkRows(NamedTuple):
    rows: RowBlock
    departures: list[Departure]
    refused: dict[int, int]  # for each line left to the grammar, where its first odd word starts


@cache
def fits_the_grammar() -> bool:
    """Return False if a rule or one of those terminals has been edited. Lark then parses all."""
    return checksum() == _CHECKSUM


def checksum() -> int:
    return crc32(" ".join([strict_rules(), *map(pattern, _RELIED_ON)]).encode())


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
    # Only a huge word makes a piece so long, and the scanner would set aside room for many.
    by_c = fast.HAS_C_SCANNER and len(text) <= 2 * _PIECE
    if by_c and text.isascii() and (arrays := fast.scan_rows(text, line)):
        values, lines, counts = arrays
        return RowBlock(
            np.frombuffer(values),
            np.frombuffer(lines, np.int64),
            np.frombuffer(counts, np.int64),
            partial(_scan_first_column, text),
        )
    if "n" in text or "N" in text:  # only `float` takes "nan" and "inf"
        run = convert_simply(text)
    elif by_c:
        raise NotNumbers
    else:
        run = convert_simply(text) if len(text) < SHORT_TEXT else convert(text)
    infinite = np.count_nonzero(np.isinf(run.values))
    if infinite and infinite != text.lower().count("inf"):
        raise NotNumbers
    return RowBlock(run.values, run.lines + line, run.counts, run.first_column, run.all_finite)


def _scan_first_column(text: str, power: int) -> Floats:
    arrays = fast.scan_rows(text, 0, power, True)
    assert arrays, "the scanner has taken this text before"
    return np.frombuffer(arrays[0])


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
