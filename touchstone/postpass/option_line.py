"""Choose the option line that counts, and hold it against the numbers.

Where it is missing or seems wrong, one that fits the numbers is offered, but never applied.
"""

import cmath
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np

from ..findings.report import Report
from ..model.arrays import Complexes, Floats
from ..model.diagnostics import hertz, ohms, plural, printable, quoted
from ..model.records import OptionLine
from ..model.settings import Settings
from ..model.shapes import point_size
from ..syntax.lark_parser import terminal
from ..syntax.transformer import line_records
from ..text.filenames import is_touchstone_name
from .document import Document
from .values import LARGEST_PART, PointTable, likely_formats

ITEM_NAMES = ("unit", "parameter", "format", "resistances")
_ITEMS = attrgetter(*ITEM_NAMES)
_LONGEST_GLUED = 99  # characters

_HIGHEST_SWEEP = 1e16  # hertz: far ultraviolet
_LOWEST_SWEEP = 1.0
NAME_THE_COLUMNS = "say what each column holds with headings= (--headings)"

_SMALL_ANGLE = 20  # degrees seldom stay below this, and unwrapped radians do for three turns
_LARGEST_GAIN = 10  # of a negative resistance's reflection, which is 20 dB
_LARGEST_SIZE = 1.1  # of a passive reflection, in dB or as a magnitude, with its errors
# The unit that makes an everyday sweep of a last frequency written as at least so much.
_UNITS = ((2e5, "Hz"), (200, "MHz"), (0, "GHz"))


def effective_options(
    document: Document, override: OptionLine | None, first_row: int, report: Report
) -> OptionLine:
    """Return the caller's option line, or the file's first, or else the defaults at line 0."""
    lines = [each for each in document.statements if isinstance(each, OptionLine)]
    if override:
        return replace(override, line=lines[0].line if lines else 0)
    if not lines:
        return OptionLine(0)
    first = lines[0]
    if 0 < first_row < first.line and not document.bad_lines.stands_for_options:
        message = f"the option line comes after the data, which starts on line {first_row}"
        report.add("late-option-line", first.line, message)
    ignored = f"a later option line is ignored: only the first, on line {first.line}, counts"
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
    """Warn if a comment ends in another option line, as when `cat` has joined two files."""
    texts, lines, _ = document.comments
    start, stop = (bisect_left(lines, int(document.rows.lines[end])) for end in (0, -1))
    for line, text in zip(lines[start:stop], texts[start:stop], strict=True):
        before, mark, items = text[-_LONGEST_GLUED:].rpartition("#")
        # With nothing before it, it may have been commented out on purpose, so it must have an R.
        if mark and terminal("UNIT").search(items) and (before or terminal("R").search(items)):
            record = line_records(mark + items, False)[0]
            if isinstance(record, OptionLine) and _ITEMS(record) != _ITEMS(options):
                message = "a comment ends in another option line, which is ignored"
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
        message = "the stated option line leaves out what the file's own says, so "
        message += " and ".join(changes)
        report.add("option-left-out", own.line, message)


def item_text(options: OptionLine, name: str, most: int | None = None) -> str:
    """Return one item of an option line as it is written, such as "GHz" or "R 50"."""
    if name == "resistances":
        return " ".join(["R", *map(ohms, options.resistances[:most])])
    return str(getattr(options, name))


def report_missing_options(
    document: Document, settings: Settings, line: int, points: PointTable | None, report: Report
) -> None:
    """Report a missing option line, and offer one. `line` is that of the first row, or 0."""
    if headings := document.bad_lines.headings:
        hint = _option_line_hint(points, has_headings=True)
        for each in headings:
            report.add(each.code, each.line, each.message, hint=hint)
    if not line or document.first_option_line:
        return
    override = settings.option_line
    if not override and not document.bad_lines.stands_for_options:
        message = "there is no option line, so '# GHz S MA R 50' is assumed"
        report.add("missing-option-line", line, message, hint=_option_line_hint(points))
    is_scaled = override and override.parameter != "S" and set(override.resistances) != {1}
    if is_scaled and not document.is_version_2 and not is_touchstone_name(document.name):
        message = "the values are scaled by R as in version 1, but may be in ohms or siemens"
        report.add("assumed-normalised", line, message)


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
    """Return a value for each port. A single value stands for all of them."""
    if len(values) == ports:
        return list(values)
    if len(values) != 1:
        message = f"{name} has {plural(len(values), 'value')} for {plural(ports, 'port')}"
        report.add("reference-count", line, message, name if name == "R" else None)
        return [50.0] * ports
    return list(values) * ports


def _option_line_hint(points: PointTable | None, has_headings: bool = False) -> str:
    """Return a hint that offers the option lines which fit the numbers, or says why none does."""
    way = "add it above the data, or pass it as option_line= (--option-line)"
    if points is None:
        return f"find out the file's option line, and {way}; or {NAME_THE_COLUMNS}"
    numbers = points.numbers[:10_000]
    first, second = numbers[:, 1::2], numbers[:, 2::2]
    if len(numbers) > 1 and first.any() and not second.any():
        padded = "every second number is 0, as where an export pads a trace that has no phase"
        return (
            f"{padded}; only if these values are truly real, find out their option line, and {way}"
        )
    unit = _likely_unit(points.numbers[:, 0])
    formats = likely_formats(first, second)
    if formats != ["RI"] and len(numbers) > 1 and (np.abs(second) < _SMALL_ANGLE).all():
        radians = f"may be radians, which no option line can say: {to_fill_in(numbers[0])}"
        if "RI" not in formats or (np.abs(second[:, 0]) > _LARGEST_SIZE).any():
            return f"the angles are all small, and {radians}"
        formats, way = ["RI"], f"{way}; but if the pairs have angles, those {radians}"
        has_headings = False  # the line to fill in is shown once
    lines = " or ".join(f"'# {unit} S {each} R 50'" for each in formats)
    order = ", and that S21 comes before S12" if numbers.shape[1] == point_size(2) else ""
    hint = f"the numbers fit {lines}; if the source of the file confirms this{order}, {way}"
    is_one_line = numbers.shape[1] <= point_size(2)
    return f"{hint}; or {to_fill_in(numbers[0])}" if has_headings and is_one_line else hint


def to_fill_in(row: Floats) -> str:
    """Return a hint that shows a row's numbers, and asks for a heading for each."""
    shown = row[: point_size(2)]
    return headings_to_fill_in(" ".join(f"{each:g}" for each in shown), ["?"] * len(shown))


def headings_to_fill_in(row: str, headings: list[str]) -> str:
    """Return a hint that shows a table's first row, and headings with each "?" to fill in."""
    return (
        f"say what each column of the row {quoted(row, 100)} holds with "
        f"--headings '{printable(', '.join(headings))}' (headings=), putting for each ? a heading "
        "such as Freq (GHz), S11 (dB), S11 (deg), S21 re, S21 complex or S11 return loss (dB), "
        "or - to skip it"
    )


def check_parts(s: Complexes, line: int, report: Report, hint: str | None = None) -> None:
    """Warn if a reflection's imaginary parts look like degrees, beside decibels or magnitudes."""
    samples = s[-1].diagonal().imag.tolist() + s[len(s) // 2].diagonal().imag.tolist()
    if not max(map(abs, samples)) > LARGEST_PART:
        return
    reflections = s.diagonal(0, 1, 2)
    first, second = reflections.real, np.abs(reflections.imag)
    peaks = second.max(axis=0)
    are_angles = ((second > LARGEST_PART).mean(axis=0) > 0.5) & (peaks > _LARGEST_GAIN)
    are_angles &= peaks <= 360
    are_polar = are_angles & (first <= _LARGEST_SIZE).all(axis=0)
    # Decibels are a sure sign at one port. Magnitudes are less so, and must be at every port.
    if are_polar.all() or (are_polar & (first < -_LARGEST_SIZE).any(axis=0)).any():
        port = are_polar.argmax()
        largest = np.abs(reflections[:, port]).max()
        message = (
            f"port {port + 1} has a reflection of {largest:.3g}: "
            "its imaginary parts may really be degrees"
        )
        report.add("implausible-values", line, message, hint=hint)


def check_sweep(points: PointTable, rises: bool, report: Report) -> None:
    highest = float(points.frequency[-1] if rises else np.abs(points.frequency).max())
    if _HIGHEST_SWEEP < highest < np.inf:
        fault = f"reaches {highest:.3g} Hz, beyond any instrument"
    elif 0 < highest < _LOWEST_SWEEP:
        fault = f"ends at {hertz(highest, 3)}"
    else:
        return
    hint = "the first column may be no frequency, or in another unit"
    if highest > _HIGHEST_SWEEP:
        hint = f"the frequencies look like {_likely_unit(points.numbers[:, 0])}"
    hint += ": state the true option line with option_line= (--option-line)"
    report.add("implausible-sweep", points.lines[-1], f"the sweep {fault}", hint=hint)


def _likely_unit(written: Floats) -> str:
    highest = np.nan_to_num(np.abs(written)).max()
    return next(unit for least, unit in _UNITS if highest >= least)
