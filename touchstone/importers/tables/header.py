"""Find the line of a text that holds its headings, and split that line into them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple

from ...model.records import OptionLine
from ...syntax.bad_lines import numbers_in_front
from ...syntax.batch import BadLine
from ...syntax.entry_names import entry_pattern
from ...syntax.headings import Column, ColumnKind, heading_regex, read_heading, split_at
from ...syntax.lark_parser import pattern, terminal
from ...syntax.transformer import line_records
from ...text.decoding import ODD_MINUSES
from ...text.spreadsheet import split_cells

SPACES = " "  # as a separator: any run of spaces
SEPARATORS = ("\t", ";", ",", "|")
COMMENT_MARKS = "!#%"
MOST_SAMPLED = 200  # rows
_MOST_LINES_ABOVE = 1000
_MOST_SETTINGS = 5  # lines of numbers in a run, above the true headings
_MOST_BLOCKS = 20  # of such settings
_COMMENTS_TRIED = 5  # the last ones above the rows, for headings
_MOST_SCORED = 20  # headings, to choose among the ways to split a line
NUMBER_START = rf'[\s"(]*[{ODD_MINUSES}]?(?:<CELL_NUMBER>|(?i:nan|-?inf))'  # -0.5  (1+2j)  nan
_UNIT_IN_BRACKETS = re.compile(r"[(\[\uff08][\w.\xb0]*[)\]\uff09]")  # as in "Freq (GHz)"
_NOT_NUMERIC = (ColumnKind.OTHER, ColumnKind.SKIPPED, ColumnKind.REMARK)

NumberedLine = tuple[int, str]


@dataclass(frozen=True)
class HeadingLine:
    line: int
    last_line: int  # a quoted heading may have several lines, and stated ones have none
    separator: str  # of the rows
    columns: list[Column]
    is_comment: bool = False  # it stands behind a "!"
    is_stated: bool = False  # by the user

    @property
    def named(self) -> list[Column]:
        return [column for column in self.columns if column.entry]

    @cached_property
    def numeric(self) -> list[int]:
        """List the columns that should hold numbers."""
        return [at for at, column in enumerate(self.columns) if column.kind not in _NOT_NUMERIC]


class Top(NamedTuple):
    """Holds the lines of headings above a run of numbers, and a sample of its rows."""

    headers: list[HeadingLine]  # from the top down. A datasheet has units below the names
    rows: list[str]  # a sample
    line: int  # of the first row


def read_tops(head: str, reads_comments: bool) -> list[Top]:
    """Return the headings above each run of numbers, since the first runs may be only settings.

    A run may have no headings. The list is empty for Touchstone.
    """
    lines = list(islice(_joined_lines(head), _MOST_LINES_ABOVE + MOST_SAMPLED))
    texts: list[NumberedLine] = []
    comments: list[NumberedLine] = []
    tops: list[Top] = []
    run = 0  # of rows
    for at, (line, text) in enumerate(lines[:_MOST_LINES_ABOVE]):
        words = words_of(text)
        if is_row(words) or (texts and _is_a_labelled_row(words, texts[-1][1])):
            if run == 0:
                tops.append(_top(texts, comments, lines[at : at + MOST_SAMPLED]))
            texts, comments, run = [], [], run + 1
            if run > _MOST_SETTINGS or len(tops) > _MOST_BLOCKS:
                return tops
        elif _is_touchstone(words, is_below_text=bool(texts)):
            return tops if tops and tops[0].headers else []
        elif any(map(str.isalpha, words)):
            texts, run = [*texts, (line, text)], 0
        elif reads_comments and text.lstrip().startswith("!"):
            comments.append((line, text.lstrip("! \t")))
    return tops or [_top(texts, [], [])]


def _top(texts: list[NumberedLine], comments: list[NumberedLine], below: list[NumberedLine]) -> Top:
    rows = [x for at, (_, x) in enumerate(below) if not at or words_of(x)[:1] not in ("", "#")]
    first_row, headers = rows[0] if rows else "", []
    for line, text in texts:
        header = split_header(line, text, first_row)
        if header and _is_headings(header, line == texts[-1][0], first_row):
            headers.append(header)
    # Most comments are prose, so these must have a heading for each cell, from the frequency on.
    for line, text in () if headers else comments[-_COMMENTS_TRIED:]:
        names_a_frequency = heading_regex("<FREQUENCY>|<HERTZ>").search(text)
        header = split_header(line, text, first_row) if names_a_frequency else None
        if header and header.columns[0].kind is ColumnKind.FREQUENCY:
            widths = {_width(row, header.separator) for row in rows[:2] if is_row(words_of(row))}
            if widths == {len(header.columns)} and not header.columns[0].unknown:
                headers = [replace(header, is_comment=True)]
    if not headers and texts and rows and _is_quoted_prose(texts[-1][1]):
        line, separator = texts[-1][0], "," if "," in first_row else SPACES
        headers = [HeadingLine(line, line, separator, [Column()] * _width(first_row, separator))]
    return Top(headers, rows, below[0][0] if below else 1)


def words_of(text: str) -> str:
    """Return the start of a line, without its comment, separators and quotes."""
    return re.sub(r'[\s,;|"]+', " ", terminal("COMMENT").sub("", text[:200])).strip()


def split_row(text: str, separator: str, most: int = -1) -> list[str]:
    """Return a row's cells. After the `most` that are wanted, the rest may stay in one piece."""
    if separator == SPACES or '"' not in text:
        return text.split(None if separator == SPACES else separator, most)
    return split_cells(text, separator)


def is_all_numbers(text: str) -> bool:
    """Return whether a line is three numbers or more, and nothing else."""
    words = words_of(text).split()
    return len(words) > 2 and all(map(heading_regex(NUMBER_START).fullmatch, words[:_MOST_SCORED]))


def has_numbers(header: HeadingLine, text: str, share: float = 0.5) -> bool:
    """Return whether a line has no more cells than there are headings, and numbers under them."""
    width = len(header.columns)
    cells = split_row(text, header.separator, width)
    if "".join(cells[width:]).strip(" \t" + header.separator):
        return False
    is_number = heading_regex(NUMBER_START).match
    count = sum(bool(is_number(cells[at])) for at in header.numeric if at < len(cells))
    return count > 0 and count >= share * len(header.numeric)


def has_frequency(header: HeadingLine, text: str) -> bool:
    """Return whether a line has several cells, and a number under the heading of the frequency."""
    cells = split_row(text, header.separator, len(header.columns))
    return len(cells) > 1 and any(
        column.kind is ColumnKind.FREQUENCY and heading_regex(NUMBER_START).match(cell)
        for column, cell in zip(header.columns, cells, strict=False)
    )


def is_rule(text: str) -> bool:
    """Return whether a line is blank, or is only a rule such as Markdown's "|---|:--:|"."""
    return not text.strip(' \t\xa0",;|-=:')


def is_row(words: str) -> bool:
    """Return whether a line starts with two numbers. "500 MHz 0.5" and "2 (0.5+1j)" count too."""
    first, _, rest = words.partition(" ")
    unit, _, values = rest.partition(" ")
    return numbers_in_front(
        f"{first.lstrip('(')} {values if unit.endswith('Hz') else rest.lstrip('(')}"
    )


def numbers_the_columns(text: str) -> bool:
    """Return whether a line is "0,1,2" and so on, as pandas heads columns that have no names."""
    words = words_of(text).split()[:_MOST_SCORED]
    return len(words) > 1 and words == [str(at) for at in range(len(words))]


def is_end(text: str) -> bool:
    """Return whether a line is the one with which an instrument or Xyce closes its table."""
    return re.fullmatch(r"(?i)end( of xyce\(tm\) [a-z ]+)?", words_of(text)) is not None


def is_option_line(text: str) -> bool:
    words = words_of(text)
    if not words.startswith("#"):
        return False
    item = rf"\b(?:{pattern('UNIT')}|{pattern('FORMAT')}|[Rr])\b"  # as in "# S DB R 75"
    is_possible = re.search(item, words)  # prose needs no parse
    return bool(is_possible) and isinstance(line_records(words, False)[0], OptionLine)


def split_header(line: int, text: str, row: str = "") -> HeadingLine | None:
    """Of all ways to split the line, choose the one that fits the row and is best understood."""

    def score(way: tuple[str, list[str]]) -> tuple[bool, bool, bool, int]:
        separator, cells = way
        columns = map(read_heading, cells[:_MOST_SCORED])
        understood = sum(bool(x.entry and x.parts and not x.unknown) for x in columns)
        width = len(split_row(row, separator))
        fits = width == len(cells)
        return width > 1, fits, fits and separator != SPACES, understood

    ways = [way for way in _ways_to_split(text.lstrip("#% ")) if len(way[1]) > 1]
    if not ways:
        return None
    separator, cells = max(ways, key=score)
    # The rows may have another separator, as in "5.0E+08,  9.0E-01" below "Freq  Real".
    count = len(cells) - (not cells[-1])
    if row and (_width(row, separator) == 1 or ", " in row or "; " in row):
        others = (x for x in (*SEPARATORS, SPACES) if _width(row, x) == count > 1)
        separator = next(others, separator)
    return HeadingLine(line, line + text.count("\n"), separator, list(map(read_heading, cells)))


@cache
def entry_name() -> re.Pattern[str]:
    return re.compile(entry_pattern())


def _width(row: str, separator: str) -> int:
    return len(split_row(terminal("COMMENT").sub("", row).rstrip().rstrip(separator), separator))


def _joined_lines(head: str) -> Iterator[tuple[int, str]]:
    """Yield the lines by number. Those that continue a quoted cell are joined to its first."""
    lines, start = head.split("\n"), 0
    while start < len(lines):
        end = start
        if lines[start].startswith('"') and lines[start].count('"') % 2:
            closing = (at for at in range(start + 1, len(lines)) if lines[at].count('"') % 2)
            end = next(closing, start)
        yield start + 1, "\n".join(lines[start : end + 1])
        start = end + 1


def _is_a_labelled_row(words: str, above: str) -> bool:
    """Return whether a line such as "left,1000,-20,0" stands right below headings."""
    is_below_headings = entry_name().search(above) and any(x in above for x in SEPARATORS)
    return bool(is_below_headings) and numbers_in_front(" ".join(words.split()[-2:]))


def _is_quoted_prose(text: str) -> bool:
    """Return whether a line is such as an ENA's '"# Trace 1"', and so is no option line."""
    return text.startswith('"#') and not terminal("UNIT").search(words_of(text))


def _is_touchstone(words: str, is_below_text: bool) -> bool:
    """Return whether a line is [Version], or an option line with items, even without its "#"."""
    if words.lower().startswith("[version"):
        return True
    record = next(iter(line_records(words, False)), None)
    if isinstance(record, BadLine):
        is_a_line_of_units = is_below_text and not any(len(word) == 1 for word in words.split())
        return record.with_hash is not None and not is_a_line_of_units  # "GHz dB"
    return isinstance(record, OptionLine) and words != "#"


def _is_headings(header: HeadingLine, is_last: bool, row: str) -> bool:
    """Return whether a line is headings, unlike "S11 of antenna 7" or "Meas Type,S21"."""
    columns = [column for column in header.columns if column.heading]
    understood = [column for column in columns if not column.unknown]
    if any(column.entry and column.parts for column in understood):
        return True
    if 2 * sum(bool(x.entry or (x.parts and not x.unknown)) for x in columns) > len(columns):
        return True  # "S11 S21", or "MAG ANG"
    frequencies = [column for column in understood if column.kind is ColumnKind.FREQUENCY]
    if header.separator == SPACES:
        return bool(frequencies) and frequencies[0] is columns[0]
    fits_the_row = len(header.columns) == len(split_row(row, header.separator))
    return bool(frequencies) or (is_last and fits_the_row)


def _ways_to_split(text: str) -> Iterator[tuple[str, list[str]]]:
    for separator in SEPARATORS:
        if separator in text:
            yield separator, _split(text, separator)
    if not re.search(r"\s", text.strip()):
        return
    words = _split(text.strip().replace("\t", " "), " ")
    phrases = _grouped(words, lambda word: not entry_name().search(word))  # "Freq GHz", "S11 dB"
    for cells in (re.split(r"\s{2,}", text.strip()), words, phrases):
        if not any(cell.startswith((",", ";")) for cell in cells):  # as in "S11_re ,S11_im"
            yield SPACES, _grouped(cells, _UNIT_IN_BRACKETS.fullmatch)


def _split(text: str, separator: str) -> list[str]:
    # Our own CSV escapes a semicolon.
    return [x.replace("\\x3b", ";").replace("\\X3B", ";") for x in split_at(text, separator)]


def _grouped(words: list[str], continues: Callable[[str], object]) -> list[str]:
    """Join words into headings. Each word for which `continues` is true joins the one before."""
    headings: list[str] = []
    for word in words:
        if headings and continues(word):
            headings[-1] += " " + word
        else:
            headings.append(word)
    return headings
