"""Apply what the user states about a table, and make the hint that asks for its headings."""

from itertools import islice

from ...findings.report import FatalError, Report
from ...model.arrays import Complexes
from ...model.diagnostics import plural, subject_of
from ...model.network import Network
from ...model.records import READ_EXPONENTS, OptionLine
from ...model.settings import Settings
from ...postpass.option_hints import headings_to_fill_in
from ...postpass.option_line import ITEM_NAMES, item_text
from ...syntax.headings import Column, ColumnKind, read_stated_heading
from .header import (
    COMMENT_MARKS,
    MOST_SAMPLED,
    SEPARATORS,
    SPACES,
    HeadingLine,
    has_numbers,
    is_end,
    is_option_line,
    is_row,
    is_rule,
    numbers_the_columns,
    split_row,
    words_of,
)

# The formats of an option line that agree with each part.
_FORMATS = {"re": "RI", "im": "RI", "db": "DB", "mag": "MA DB", "deg": "MA DB", "angle": "MA DB"}
_MOST_SHOWN = 40  # columns of a line to fill in


def stated_header(
    head: str, headings: tuple[str, ...], report: Report
) -> tuple[HeadingLine, list[str]]:
    """Find the first row that the user's headings fit. Return them, and a sample of the rows."""
    columns = list(map(read_stated_heading, headings))
    lines = [(line, x) for line, x in enumerate(head.split("\n"), 1) if not is_rule(x)]
    for at, (line, text) in enumerate(lines):
        if is_option_line(text):
            message = "this option line is ignored, since the stated headings say what the data is"
            report.add("option-line-differs", line, message, hint="state any R with option_line=")
        separators = dict.fromkeys((_likeliest_separator(text), *SEPARATORS, SPACES))
        for separator in (each for each in separators if each in text):
            last_line = line if numbers_the_columns(text) else line - 1
            header = HeadingLine(line, last_line, separator, columns, is_stated=True)
            if not _fits(header, text):
                continue
            # A row of settings may fit too, but text follows it.
            following = (
                x for _, x in islice(lines, at + 1, None) if x.lstrip()[0] not in COMMENT_MARKS
            )
            after = next(following, text)
            if has_numbers(header, after) or is_end(after):
                return header, [row for _, row in lines[at : at + MOST_SAMPLED]]
    line, row = next((each for each in lines if is_row(words_of(each[1]))), (1, ""))
    message = f"no row has a cell for each of the {len(columns)} stated headings"
    if row:
        message = f"the first row has {plural(len(_cells_of(row)), 'cell')}, so {message}"
    if len(_cells_of(row)) == len(columns):
        message = "no row has a number under each of the stated headings"
    raise FatalError("bad-table", line, message, headings_hint([], row))


def headings_hint(columns: list[Column], row: str) -> str:
    """Show the first row, and a line of headings with "?" wherever the user must fill one in."""
    count = len(_cells_of(row)) if row else len(columns)
    known = columns if len(columns) == count else [Column()] * min(count, _MOST_SHOWN + 1)
    is_sound = [_says_all(column) for column in known]
    words = [x.heading if sound else "?" for x, sound in zip(known, is_sound, strict=True)]
    if all(is_sound):  # then they are wrong together, and none is to be trusted
        words = ["?"] * len(words)
    shown = words[:_MOST_SHOWN] + ["..."] * (count > _MOST_SHOWN)
    return headings_to_fill_in(row.strip().replace("\t", " "), shown)


def contradicted_items(column: Column, stated: OptionLine) -> list[str]:
    """Return the names of the items of an option line for which a heading says something else."""
    if column.kind is ColumnKind.FREQUENCY:
        agrees = column.unknown or column.power in (None, READ_EXPONENTS[stated.unit])
        return [] if agrees else ["unit"]
    differs = {
        "parameter": column.entry and column.entry.letter != stated.parameter,
        "format": any(stated.format not in _FORMATS.get(part, "") for part in column.parts),
    }
    return [name for name in differs if differs[name]]


def report_overruled(
    used: list[Column], z0: Complexes, header: HeadingLine, settings: Settings, report: Report
) -> None:
    """Tell of each item of the stated option line that the table overrules."""
    if (stated := settings.option_line) is None:
        return
    telling = [x for x in used if x.entry or x.kind is ColumnKind.FREQUENCY]
    overruled = {name for column in telling for name in contradicted_items(column, stated)}
    if any(x.kind is ColumnKind.REFERENCE for x in used) and set(z0.flat) != {*stated.resistances}:
        overruled.add("resistances")
    # A comment may be stale, so it is not believed in silence against the user.
    code = "comment-contradicts" if header.is_comment else "unused-argument"
    for name in overruled & settings.stated_items:
        item = item_text(stated, name)
        message = f"the stated '{item}' had nothing to act on: the headings say otherwise"
        report.add(code, header.line, message, subject=name)


def used_items(network: Network, settings: Settings) -> str:
    """Return those items of the stated option line that a table's headings did not overrule."""
    assert settings.option_line
    used = settings.stated_items - set(map(subject_of, network.diagnostics))
    return " ".join(item_text(settings.option_line, name) for name in ITEM_NAMES if name in used)


def _fits(header: HeadingLine, text: str) -> bool:
    if text.count(header.separator) > 100 * len(header.columns):
        return False
    cells = split_row(text, header.separator)
    is_as_wide = len(cells) >= len(header.columns) and not any(
        map(str.strip, cells[len(header.columns) :])
    )
    return is_as_wide and has_numbers(header, text, share=1)


def _likeliest_separator(row: str) -> str:
    separator = next((each for each in SEPARATORS if each in row), SPACES)
    has_decimal_commas = separator == "," and " " in row.strip() and ", " not in row  # "1,5 0,25"
    return SPACES if has_decimal_commas else separator


def _cells_of(row: str) -> list[str]:
    separator = _likeliest_separator(row)
    return split_row(row[:100_000].rstrip().rstrip(separator), separator)


def _says_all(column: Column) -> bool:
    """Return whether a heading can be stated as it is, in a line with commas."""
    is_whole = (
        column.power is not None
        if column.kind is ColumnKind.FREQUENCY
        else column.entry and column.parts not in ((), ("angle",))
    )
    return bool(is_whole) and not column.unknown and not set(column.heading) & set("'\n;\t\"")
