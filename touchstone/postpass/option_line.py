"""The option line that counts, and the checks on a list of resistances."""

import cmath
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from ..findings.report import Report
from ..model.diagnostics import ohms, plural
from ..model.records import OptionLine
from ..model.settings import Settings
from ..syntax.lark_parser import terminal
from ..syntax.transformer import line_records
from ..text.filenames import is_touchstone_name
from .document import Document
from .option_hints import option_line_hint
from .values import PointTable

ITEM_NAMES = ("unit", "parameter", "format", "resistances")
_ITEMS = attrgetter(*ITEM_NAMES)
_LONGEST_GLUED = 99  # characters


def effective_options(
    document: Document, override: OptionLine | None, first_row: int | None, report: Report
) -> OptionLine:
    """Return the caller's option line, or the file's first, or else the defaults at line 0."""
    lines = [each for each in document.statements if isinstance(each, OptionLine)]
    if override:
        return replace(override, line=lines[0].line if lines else 0)
    if not lines:
        return OptionLine(0)
    first = lines[0]
    if first_row and first.line > first_row and not document.bad_lines.stands_for_options:
        message = f"the option line comes after the data, which starts on line {first_row}"
        report.add("late-option-line", first.line, message)
    ignored = f"this option line is ignored: only the first, on line {first.line}, counts"
    items = _ITEMS(first)
    for later in lines[1:]:
        if not later.resistances:
            report.add("bare-r", later.line, "R has no value", "R")
            later = replace(later, resistances=OptionLine(0).resistances)  # as `fix` leaves it
        if _ITEMS(later) != items:
            report.add("option-line-differs", later.line, ignored)
    if not check_resistances(first.resistances, first.line, "R", report):
        return replace(first, resistances=(50.0,))
    return first


def check_glued_option_lines(document: Document, options: OptionLine, report: Report) -> None:
    """Find the option line of a second file, which `cat` has glued to the first's last comment."""
    texts, lines, _ = document.comments
    if not lines or lines[-1] < document.rows.lines[0]:
        return
    start, stop = (bisect_left(lines, document.rows.lines[end]) for end in (0, -1))
    for line, text in zip(lines[start:stop], texts[start:stop], strict=True):
        before, mark, items = text[-_LONGEST_GLUED:].rpartition("#")
        # With nothing before it, it may have been commented out on purpose. A whole one is told.
        if mark and terminal("UNIT").search(items) and (before or terminal("R").search(items)):
            record = line_records(mark + items, False)[0]
            if isinstance(record, OptionLine) and _ITEMS(record) != _ITEMS(options):
                message = "this comment ends in another option line, which is ignored"
                report.add("option-line-differs", line, message, "#")


def check_override(document: Document, settings: Settings, report: Report) -> None:
    """Warn if the caller's option line leaves out an item that the file's own sets otherwise."""
    own = document.first_option_line
    if own is None:
        return
    left_out = [name for name in ITEM_NAMES if name not in settings.stated_items]
    changes = [
        f"{item_text(own, name, most=8)} becomes {item_text(OptionLine(0), name)}"
        for name in left_out
        if getattr(own, name) not in ((), getattr(OptionLine(0), name))
    ]
    if changes:
        message = (
            f"the stated option line leaves out what this one says, so {' and '.join(changes)}"
        )
        report.add("option-left-out", own.line, message)


def item_text(options: OptionLine, name: str, most: int | None = None) -> str:
    """Return one item of an option line as it is written, such as "GHz" or "R 50"."""
    if name == "resistances":
        return " ".join(["R", *map(ohms, options.resistances[:most])])
    return str(getattr(options, name))


def report_missing_options(
    document: Document,
    override: OptionLine | None,
    first_row: int | None,
    points: PointTable | None,
    report: Report,
) -> None:
    """Report a missing option line, with a hint at the one that fits the points."""
    if headings := document.bad_lines.headings:
        hint = option_line_hint(points, has_headings=True)
        for each in headings:
            report.add(each.code, each.line, each.message, hint=hint)
    has_options = override or document.first_option_line
    if first_row and not has_options and not document.bad_lines.stands_for_options:
        message = "there is no option line, so '# GHz S MA R 50' is assumed"
        report.add("missing-option-line", first_row, message, hint=option_line_hint(points))
    is_scaled = override and override.parameter != "S" and set(override.resistances) != {1}
    is_bare = first_row and not document.first_option_line and not document.is_version_2
    if is_scaled and is_bare and not is_touchstone_name(document.name):
        message = "the values are scaled by R as in version 1, but may be in ohms or siemens"
        report.add("assumed-normalised", first_row or 1, message)


def is_resistance(value: complex) -> bool:
    return value.real > 0 and cmath.isfinite(value) and cmath.isfinite(1 / value)


def check_resistances(values: Sequence[complex], line: int, name: str, report: Report) -> bool:
    for value in values:
        if not is_resistance(value):
            message = f"{name} must be a resistance above zero, not {ohms(value)}"
            report.add("bad-reference", line, message, name if name == "R" else None)
            return False
    return True


def per_port(
    values: Sequence[complex], ports: int, line: int, name: str, report: Report
) -> list[complex]:
    """Return a value for each port, from one for all or one for each."""
    if len(values) == ports:
        return list(values)
    if len(values) != 1:
        message = f"{name} has {plural(len(values), 'value')} for {plural(ports, 'port')}"
        report.add("reference-count", line, message, name if name == "R" else None)
        return [50.0] * ports
    return list(values) * ports
