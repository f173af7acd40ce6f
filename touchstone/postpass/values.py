"""Hold the numbers of the points as a table, and report the doubtful ones."""

from typing import NamedTuple

import numpy as np

from ..findings.report import NumberIndex, Report
from ..model.arrays import Complexes, Flags, Floats, Ints, make_readonly
from ..model.diagnostics import hertz
from .document import NumberRows

LARGEST_PART = 5  # few real or imaginary parts are beyond this, and most sets of angles are


class PointTable(NamedTuple):
    """Holds points or noise data. Each is a row of `numbers`, which starts with its frequency."""

    rows: NumberRows
    starts: Ints
    numbers: Floats
    frequency: Floats
    has_columns: bool = True  # False if the numbers do not stand so on the file's lines

    @staticmethod
    def of(rows: NumberRows, starts: Ints, size: int) -> "PointTable":
        if len(starts) * size == (numbers := rows.numbers).size:
            numbers = numbers.reshape(-1, size)
        else:
            windows = np.lib.stride_tricks.sliding_window_view(rows.values, size)
            numbers = windows[rows.offsets[starts]]
        return PointTable(rows, starts, numbers, make_readonly(rows.frequency_hz[starts]))

    @property
    def lines(self) -> Ints:
        return self.rows.lines[self.starts]

    @property
    def first_line(self) -> int:
        return int(self.rows.lines[0])

    def flag(
        self, report: Report, code: str, message: str, found: Flags, columns: slice, first: int = 0
    ) -> None:
        """Report each point's first marked value. `found` covers `columns` from row `first`."""
        if not np.count_nonzero(found):
            return
        for point in report.each(code, np.flatnonzero(found.any(axis=1))):
            column = range(self.numbers.shape[1])[columns][found[point].argmax()]
            place = self.rows.offsets[self.starts[first + point]] + column
            row = self.rows.offsets.searchsorted(place, side="right") - 1
            at = NumberIndex(place - self.rows.offsets[row]) if self.has_columns else None
            report.add(code, self.rows.lines[row], message, at)


def check_frequencies(table: PointTable, report: Report) -> bool:
    """Report odd frequencies. Return whether all are finite, and rise from zero or above."""
    frequency = table.frequency
    rises = np.count_nonzero(frequency[1:] > frequency[:-1]) == len(frequency) - 1
    if rises and frequency[0] >= 0 and frequency[-1] < np.inf:
        return True
    lines = table.lines
    for point in report.each("frequency-order", np.flatnonzero(frequency[1:] <= frequency[:-1])):
        before, after = hertz(frequency[point]), hertz(frequency[point + 1])
        if frequency[point] == frequency[point + 1]:
            hint = "'touchstone convert --drop-repeats' keeps the first point at each frequency"
            report.add("frequency-order", lines[point + 1], f"{after} is repeated", hint=hint)
        else:
            message = f"the frequency falls from {before} to {after}; points stay in file order"
            report.add("frequency-order", lines[point + 1], message)
    first, column = slice(1), frequency[:, None]
    table.flag(report, "negative-frequency", "the frequency is negative", column < 0, first)
    overflows = np.isinf(column) & np.isfinite(table.numbers[:, first])
    table.flag(report, "number-overflow", "the frequency is too large in hertz", overflows, first)
    return False


def check_non_finite(table: PointTable, in_db: bool, report: Report) -> None:
    numbers, whole = table.numbers, slice(None)
    unknown, illegal = np.isnan(numbers), np.isinf(numbers)
    if in_db:
        zero = numbers[:, 1::2] == -np.inf
        illegal[:, 1::2] &= ~zero
        table.flag(report, "minus-infinity", "-inf dB is read as zero", zero, slice(1, None, 2))
    illegal[:, 0] |= unknown[:, 0]
    table.flag(report, "not-finite", "a finite number is needed here", illegal, whole)
    message = "'nan' is kept as NaN: the value is unknown"
    table.flag(report, "not-a-number", message, unknown[:, 1:], slice(1, None))


def check_magnitudes(table: PointTable, columns: slice, report: Report) -> None:
    if np.count_nonzero(found := table.numbers[:, columns] < 0):
        message = "a magnitude is negative, which turns the angle by 180 degrees"
        if columns.step:  # pairs, and not noise data, whose format no option line changes
            formats = likely_formats(table.numbers[:, 1::2], table.numbers[:, 2::2])
            message += f"; the format may really be {' or '.join(formats)}"
        table.flag(report, "negative-magnitude", message, found, columns)


def likely_formats(first: Floats, second: Floats) -> list[str]:
    """Return the formats that fit the first and the second numbers of the pairs."""
    has_angles = (np.abs(second) > LARGEST_PART).any()
    if (first < -LARGEST_PART).any() or (has_angles and (first < 0).any()):
        return ["DB"]
    if has_angles:
        return ["MA"]
    if (first < 0).any():
        return ["RI", "DB"] if (first <= 0).all() else ["RI"]
    return ["RI", "MA"]


def polar(magnitude: Floats, degrees: Floats) -> Complexes:
    # One tangent, of half the angle, is much quicker than a sine and a cosine.
    tangent = np.tan(degrees * (np.pi / 360))
    square = tangent * tangent
    divisor = square + 1.0
    result = np.empty(magnitude.shape, complex)
    np.multiply(magnitude, (1.0 - square) / divisor, out=result.real)
    np.multiply(magnitude, (tangent + tangent) / divisor, out=result.imag)
    return result
