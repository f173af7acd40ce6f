"""What the numbers suggest of a missing or wrong option line. It is offered, and never applied."""

import numpy as np

from ..findings.report import Report
from ..model.arrays import Complexes, Floats
from ..model.diagnostics import hertz, printable, quoted
from ..model.shapes import point_size
from .values import LARGEST_PART, PointTable, likely_formats

HIGHEST_SWEEP = 1e16  # hertz: far ultraviolet
LOWEST_SWEEP = 1.0
NAME_THE_COLUMNS = "say what each column holds with headings= (--headings)"

_SMALL_ANGLE = 20  # degrees seldom stay below this, and unwrapped radians do for three turns
_LARGEST_GAIN = 10  # of a negative resistance's reflection, which is 20 dB
_LARGEST_SIZE = 1.1  # of a passive reflection, in dB or as a magnitude, with its errors
# The unit that makes an everyday sweep of a last frequency written as at least so much.
_UNITS = ((2e5, "Hz"), (200, "MHz"), (0, "GHz"))


def option_line_hint(points: PointTable | None, has_headings: bool = False) -> str:
    """Offer the option lines that fit the numbers, unless none could give the right values."""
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
    """Show the numbers of a first row, and a line of headings with a "?" for each."""
    shown = row[: point_size(2)]
    return headings_to_fill_in(" ".join(f"{each:g}" for each in shown), ["?"] * len(shown))


def headings_to_fill_in(row: str, headings: list[str]) -> str:
    """Show a table's first row, and a line of headings in which the user is to replace each "?"."""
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
    if HIGHEST_SWEEP < highest < np.inf:
        fault = f"reaches {highest:.3g} Hz, beyond any instrument"
    elif 0 < highest < LOWEST_SWEEP:
        fault = f"ends at {hertz(highest, 3)}"
    else:
        return
    hint = "the first column may be no frequency, or in another unit"
    if highest > HIGHEST_SWEEP:
        hint = f"the frequencies look like {_likely_unit(points.numbers[:, 0])}"
    hint += ": state the true option line with option_line= (--option-line)"
    report.add("implausible-sweep", points.lines[-1], f"the sweep {fault}", hint=hint)


def _likely_unit(written: Floats) -> str:
    highest = np.nan_to_num(np.abs(written)).max()
    return next(unit for least, unit in _UNITS if highest >= least)
