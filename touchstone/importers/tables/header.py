"""Which line of a text holds its headings, and where that line splits into them."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import NamedTuple

from ...model.records import OptionLine
from ...syntax.bad_lines import numbers_in_front
from ...syntax.batch import BadLine
from ...syntax.lark_parser import heading_pattern, terminal
from ...syntax.transformer import line_records
from ...text.spreadsheet import split_cells
from .headings import Column, Kind, read_heading

SPACES = " "  # as a separator: any run of spaces
_SEPARATORS = ("\t", ";", ",", "|")
_MOST_LINES_ABOVE = 1000
_MOST_SAMPLED = 200  # rows
_MOST_SCORED = 20  # headings, to choose among the ways to split a line
_FIELDFOX = "! DATA Freq,"  # this analyser has its headings in a comment
_KEPT_WHOLE = "\0"  # stands for a separator inside an entry's name


class Header(NamedTuple):
    line: int
    last_line: int  # a quoted heading may have several lines
    separator: str
    columns: list[Column]

    @property
    def named(self) -> list[Column]:
        return [column for column in self.columns if column.entry]


class Top(NamedTuple):
    """The start of a text that has no option line."""

    headers: list[Header]  # from the top down. A datasheet has a line of units below the names
    rows: list[str]  # a sample


def read_top(head: str) -> Top | None:
    """None if the text has no headings, or is Touchstone."""
    lines, rows = _joined_lines(head), []
    texts: list[tuple[int, str]] = []
    for line, text in islice(lines, _MOST_LINES_ABOVE):
        text = text.removeprefix("! DATA ") if text.startswith(_FIELDFOX) else text
        words = words_of(text)
        if _is_a_row(words):
            rows = [text, *(each for _, each in islice(lines, _MOST_SAMPLED))]
            break
        if _is_touchstone(words, is_below_text=bool(texts)):
            return None
        if any(map(str.isalpha, words)):
            texts.append((line, text))
    rows = [row for row in rows if words_of(row)[:1] not in ("", "#")]
    first_row, headers = rows[0] if rows else "", []
    for line, text in texts:
        header = split_header(line, text, first_row)
        if header and _is_headings(header, line == texts[-1][0], first_row):
            headers.append(header)
    return Top(headers, rows) if headers else None


def words_of(text: str) -> str:
    """The start of a line, without its comment, separators and quotes."""
    return re.sub(r'[\s,;|"]+', " ", terminal("COMMENT").sub("", text)[:200]).strip()


def split_row(text: str, separator: str) -> list[str]:
    return text.split() if separator == SPACES else split_cells(text, separator)


def split_header(line: int, text: str, row: str = "") -> Header | None:
    """Of all ways to split the line, the one that fits the row and is best understood."""

    def score(way: tuple[str, list[str]]) -> tuple[bool, bool, int]:
        separator, cells = way
        columns = map(read_heading, cells[:_MOST_SCORED])
        understood = sum(bool(x.entry and x.parts and not x.unknown) for x in columns)
        width = len(split_row(row, separator))
        return width > 1, width == len(cells), understood

    ways = [way for way in _ways_to_split(text.lstrip("#% ")) if len(way[1]) > 1]
    if not ways:
        return None
    separator, cells = max(ways, key=score)
    return Header(line, line + text.count("\n"), separator, list(map(read_heading, cells)))


@cache
def entry_name() -> re.Pattern[str]:
    return re.compile(f"{heading_pattern('NAMED_ENTRY')}|{heading_pattern('NUMBERED_ENTRY')}")


def _joined_lines(head: str) -> Iterator[tuple[int, str]]:
    """The lines by number. Those that continue a quoted cell are joined to its first."""
    lines, start = head.split("\n"), 0
    while start < len(lines):
        end = start
        if lines[start].startswith('"') and lines[start].count('"') % 2:
            closing = (at for at in range(start + 1, len(lines)) if lines[at].count('"') % 2)
            end = next(closing, start)
        yield start + 1, "\n".join(lines[start : end + 1])
        start = end + 1


def _is_a_row(words: str) -> bool:
    """Two numbers in front, if need be as in "500 MHz 0.5" or "2 (0.5+1j)"."""
    first, _, rest = words.partition(" ")
    unit, _, values = rest.partition(" ")
    return numbers_in_front(f"{first} {values if unit.endswith('Hz') else rest.lstrip('(')}")


def _is_touchstone(words: str, is_below_text: bool) -> bool:
    """An option line with items, even without its "#", or [Version]."""
    if words.lower().startswith("[version"):
        return True
    record = next(iter(line_records(words, False)), None)
    if isinstance(record, BadLine):
        is_a_line_of_units = is_below_text and not any(len(word) == 1 for word in words.split())
        return record.with_hash is not None and not is_a_line_of_units  # "GHz dB"
    return isinstance(record, OptionLine) and words != "#"


def _is_headings(header: Header, is_last: bool, row: str) -> bool:
    """And not a title, such as "S11 of antenna 7" or "Meas Type,S21"."""
    columns = [column for column in header.columns if column.heading]
    understood = [column for column in columns if not column.unknown]
    if any(column.entry and column.parts for column in understood):
        return True
    if 2 * sum(bool(x.entry or (x.parts and not x.unknown)) for x in columns) > len(columns):
        return True  # "S11 S21", or "MAG ANG"
    frequencies = [column for column in understood if column.kind is Kind.FREQUENCY]
    if header.separator == SPACES:
        return bool(frequencies) and frequencies[0] is columns[0]
    fits_the_row = len(header.columns) == len(split_row(row, header.separator))
    return bool(frequencies) or (is_last and fits_the_row)


def _ways_to_split(text: str) -> Iterator[tuple[str, list[str]]]:
    for separator in _SEPARATORS:
        if separator in text:
            yield separator, _split(text, separator)
    words = _split(text.strip().replace("\t", " "), " ")
    for cells in (re.split(r"\s{2,}", text.strip()), words, _phrases(words)):
        if not any(cell.startswith((",", ";")) for cell in cells):  # as in "S11_re ,S11_im"
            yield SPACES, _with_units(cells)


def _split(text: str, separator: str) -> list[str]:
    """Few tools quote "dB(S(2,1))", whose comma does not end the cell."""
    text = entry_name().sub(lambda name: name[0].replace(separator, _KEPT_WHOLE), text)
    with suppress(csv.Error):
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])
        # Our own CSV escapes a semicolon.
        return [re.sub(r"(?i)\\x3b", ";", x.replace(_KEPT_WHOLE, separator).strip()) for x in cells]
    return []


def _with_units(cells: list[str]) -> list[str]:
    """A unit that stands apart belongs to the word before it: "Freq (GHz)"."""
    whole: list[str] = []
    for cell in cells:
        if whole and re.fullmatch(r"[(\[][\w.\xb0]*[)\]]", cell):
            whole[-1] += " " + cell
        else:
            whole.append(cell)
    return whole


def _phrases(words: list[str]) -> list[str]:
    """A heading from each entry on: "Freq GHz", "S11 dB", "S11 deg"."""
    phrases: list[str] = []
    for word in words:
        if phrases and not entry_name().search(word):
            phrases[-1] += " " + word
        else:
            phrases.append(word)
    return phrases
