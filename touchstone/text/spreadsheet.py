"""Undo a spreadsheet's cells. The way of saving is decided once, from the head of the file.

This knows no Touchstone, only that lines of numbers show the way. The caller gives patterns for
what is a comment and what is free text, since commas and quotes mean nothing there.
"""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ..findings.report import Report
from .decoding import NUMBERS_BEGIN, ODD_MINUSES, Chunk

_MARKS = ',;"'
_PLAIN_ROWS = r'[-+0-9.,;"Ee \t\n]*'
_BLANK = " \t\xa0"
# How a line of numbers looks in any locale. Whether they are numbers is for the grammar to say.
_NUMBERS = NUMBERS_BEGIN + rf'[-+0-9.,;"\sEeDd{ODD_MINUSES}NnAaIiFfTtYyQq#()]*'
_SIGN = f"[-+{ODD_MINUSES}]?"
_DECIMAL = rf"{_SIGN}[0-9]*,[0-9]*(?:[0-9]|[EeDd]{_SIGN}[0-9]+)"  # 0,5
# 1,200,000.5 or 1.200.000,5
_THOUSANDS = _SIGN + r"[1-9][0-9]{0,2}(?:(?:,[0-9]{3})+(?:\.[0-9]*)?|(?:\.[0-9]{3})+,\d+)"


class SheetFormat(NamedTuple):
    """Says how a spreadsheet saved a file."""

    separator: str | None = None
    whole_sheet: bool = False  # text is in cells too, and not only the lines of numbers
    decimal_comma: bool = False
    blanks_are_spacing: bool = False  # most rows have blank cells, as when spaces were split
    text_is_whole: bool = False  # the option line is in one cell, so spaces were not split

    def unwrapped(self, line: str, comment: re.Pattern[str]) -> str:
        """Return a line with a space in place of each separator, and without the cells' quotes."""
        if (separator := self.separator) is None:
            return line
        if self.whole_sheet:
            return _joined(split_cells(line, separator), separator, self.text_is_whole, comment)
        content, remark = split_at_comment(line, comment)
        # A row with a bad word is still a row, if it begins with numbers in cells.
        numbers = re.match(_NUMBERS, content)
        if re.fullmatch(_PLAIN_ROWS, content) or (numbers and separator in numbers[0]):
            return _spaced(content, separator).strip(" ") + remark
        return line


PLAIN = SheetFormat()


def unwrap(
    chunks: Iterator[Chunk],
    head: str,
    comment: re.Pattern[str],
    free_text: re.Pattern[str],
    report: Report,
) -> tuple[SheetFormat, Iterator[Chunk]]:
    """Return how the file was saved, and its chunks as plain text."""
    sheet = _survey(head, free_text, report)
    if sheet.separator is None:
        return sheet, chunks
    return sheet, (_unwrapped(chunk, sheet, comment, report) for chunk in chunks)


def _survey(head: str, free_text: re.Pattern[str], report: Report) -> SheetFormat:
    """Decide how the file was saved, and report its separators and quotes."""
    last_mark = max(map(head.rfind, _MARKS))
    outside_comments = free_text.sub("", head[: last_mark + 1])
    if last_mark < 0 or not any(mark in outside_comments for mark in _MARKS):
        return PLAIN
    rows, statements = _sample(free_text.sub(lambda found: "\n" * found[0].count("\n"), head))

    def first_line_with(pattern: str) -> int | None:
        lines = sorted((rows | statements).items())
        return next((line for line, text in lines if re.search(pattern, text)), None)

    separator = _separator(list(rows.values()), list(statements.values()))
    if separator:
        line = first_line_with(separator) or 1
        report.add("separator", line, f"'{separator}' is read as a separator", separator)
    elif first_line_with(r'^\s*"'):
        separator = "\t" if "\t" in head else " "
    else:
        return PLAIN._replace(decimal_comma=has_decimal_commas(rows, report))
    if quoted := first_line_with('(?:^|[\t ,;])"'):
        report.add("quoted-cell", quoted, "a spreadsheet's quotes are ignored", '"')

    has_empty_last_cells = separator * 2 + "\n" in head  # "! a remark,,"
    has_split_statement = any(_is_in_cells(text, separator) for text in statements.values())
    gaps = sum(_has_blank_cell(text, separator) for text in rows.values())
    return SheetFormat(
        separator,
        whole_sheet=has_empty_last_cells or has_split_statement,
        decimal_comma=_cells_have_decimal_commas(rows, separator, report),
        blanks_are_spacing=2 * gaps > len(rows) or separator == " ",
        text_is_whole=any(" " in text.split(separator)[0].strip() for text in statements.values()),
    )


def _sample(content: str) -> tuple[dict[int, str], dict[int, str]]:
    """Return, by line number, the rows and the statements, such as the option line."""
    lines = dict(enumerate(content.split("\n"), 1))
    if len(lines) > 2:
        lines.popitem()  # it is empty, or was cut in two
    rows = {line: text for line, text in lines.items() if re.fullmatch(_NUMBERS, text)}
    # A line that starts with a letter or digit and is no row is prose, and shows nothing.
    others = ((line, text) for line, text in lines.items() if line not in rows and text.strip())
    return rows, {line: text for line, text in others if not text.lstrip()[0].isalnum()}


def _cells_have_decimal_commas(rows: dict[int, str], separator: str, report: Report) -> bool:
    plain = {line: _spaced(text, separator) for line, text in rows.items()}
    if not any("." in text or "," in text for text in plain.values()):
        return separator == ";"  # the rows are whole numbers, and this separator goes with commas
    return has_decimal_commas(plain, report)


def _is_in_cells(statement: str, separator: str) -> bool:
    """Return whether a statement was split into cells, as "#,GHz,S" was and "D1,2" was not."""
    is_quoted = statement.lstrip().startswith('"')
    return is_quoted or bool(re.search(f"(?<![0-9]){separator}|{separator}$", statement))


def _separator(rows: list[str], others: list[str]) -> str | None:
    """Return a comma or a semicolon, if one of them separates cells."""
    rows, others = ([re.sub('"[^"]*"', "x", text) for text in texts] for texts in (rows, others))
    # ";200 0.9 9" is a remark unless every line starts so, which makes it an empty first column.
    semicolons = sum(";" in text.lstrip(_BLANK + ";") for text in rows)
    if rows and all(text.startswith(";") for text in (*rows, *others)):
        semicolons = len(rows)
    in_numbers = [_commas_are_in_numbers(text) for text in rows if "," in text]
    commas = in_numbers.count(False) - in_numbers.count(True)
    if semicolons or commas > 0:
        return ";" if semicolons >= commas else ","
    # Each row may be one cell. The other lines then tell: "# GHz S RI,," or "#;GHz;S".
    for separator in ";" if in_numbers else ";,":
        for text in map(str.strip, others):
            has_empty_cell = text.endswith(separator) or text[0] == separator == ","
            has_no_spaces = text.count(separator) > 1 and len(text.split()) == 1
            if has_empty_cell or has_no_spaces:
                return separator
    return None


def _commas_are_in_numbers(row: str) -> bool:
    words = row.replace(";", " ").split()
    # Grouped digits count as one word, which the grammar refuses, rather than being split.
    if len(words) > 1 and any(re.fullmatch(_THOUSANDS, word) for word in words):
        return True
    return all(re.fullmatch(_DECIMAL, word) for word in words if "," in word)


def has_decimal_commas(rows: dict[int, str], report: Report) -> bool:
    """Return whether most rows have decimal commas. Rows with the other mark are refused."""
    commas = [line for line, text in rows.items() if "," in text]
    points = [line for line, text in rows.items() if "." in text]
    if not commas or (points and (len(points), -points[0]) >= (len(commas), -commas[0])):
        return False
    words = [rows[line].replace('"', " ").split() for line in commas]
    if not all(re.fullmatch(_THOUSANDS, word) for row in words for word in row if "," in word):
        return True
    if not any("," in word for row in words for word in row[1:]):
        return False  # "1,000 1 0": a first column is as likely to be large as to have a fraction
    message = "commas are read as decimal marks, but each of them could also group thousands"
    report.add("comma-may-group", commas[0], message, ",")
    return True


def _unwrapped(chunk: Chunk, sheet: SheetFormat, comment: re.Pattern[str], report: Report) -> Chunk:
    lines, separator = chunk.text.split("\n"), sheet.separator or " "
    if not sheet.blanks_are_spacing and _has_blank_cell(chunk.text, separator):
        for line, text in enumerate(lines, chunk.line):
            content, _ = split_at_comment(text, comment)
            if _has_blank_cell(content, separator) and re.fullmatch(_NUMBERS, content):
                report.add("blank-cell", line, "a row has a blank cell before its last value")
    if re.fullmatch(_PLAIN_ROWS, chunk.text):
        if '"' not in chunk.text:
            rows = [row.replace(separator, " ").strip(" ") for row in lines]
            return chunk._replace(text="\n".join(rows))
        with suppress(csv.Error):  # all at once, unless a stray quote would join two lines
            rows = list(map(" ".join, csv.reader(lines, delimiter=separator)))
            if len(rows) == len(lines):
                return chunk._replace(text="\n".join([row.strip(" ") for row in rows]))
    return chunk._replace(text="\n".join([sheet.unwrapped(text, comment) for text in lines]))


def _has_blank_cell(text: str, separator: str) -> bool:
    """Return whether an empty cell comes before a filled one on some line."""
    squeezed = "\n" + text.replace(" ", "").replace('""', "")
    return bool(re.search(f"[\n{separator}]{separator}[^\n{separator}]", squeezed))


def split_at_comment(line: str, comment: re.Pattern[str]) -> tuple[str, str]:
    found = comment.search(line)
    return (line[: found.start()], line[found.start() :]) if found else (line, "")


def _spaced(line: str, separator: str) -> str:
    """Return a line's cells with a space between each two."""
    return " ".join(split_cells(line, separator)) if '"' in line else line.replace(separator, " ")


def split_cells(line: str, separator: str) -> list[str]:
    if '"' not in line:
        return line.split(separator)
    try:
        return next(csv.reader([line], delimiter=separator))
    except csv.Error:  # a cell beyond the module's limit: the grammar will name the line
        return [line]


def _joined(cells: list[str], separator: str, text_is_whole: bool, comment: re.Pattern[str]) -> str:
    """Join a sheet's cells into one line. A comment keeps the commas that were its own."""
    first = next((at for at, cell in enumerate(cells) if comment.search(cell)), None)
    if first is None or separator not in ",;":
        return " ".join(cells).strip(" ")
    opening, rest = split_at_comment(cells[first], comment)[1], cells[first + 1 :]
    # A sheet that split the line at white space has a cell for each word, and quotes its commas.
    has_spaces = text_is_whole or any(" " in cell for cell in (opening, *rest))
    was_split = len(opening.strip()) == 1 or any(separator in cell for cell in (opening, *rest))
    if has_spaces and not was_split:  # "! gain 1,5 dB,,"
        tail = separator.join(["", *rest]).rstrip(separator)
    else:  # "!,lot,7, bin": only a comma with a space after it is the writer's
        tail = "".join((separator if cell[:1] == " " else " ") + cell for cell in rest)
    return (" ".join(cells[: first + 1]) + tail).strip(" ")
