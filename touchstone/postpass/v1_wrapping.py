"""Judge version 1 points whose line breaks are not where the specification has them.

A short line is either part of a wrapped point, or a row that has lost values. Three signs tell:

- All points break alike, such as 5 and 4 numbers each. That is wrapping.
- Long lines were folded at one width, as a mail program does. That is wrapping too.
- The next line starts as the next point would: "2 .1 0" above "3 .1 0". That is a loss.

Where the signs disagree, or none shows, the point is read with a warning.
"""

import numpy as np

from ..findings.report import NumberIndex, Report
from ..model.arrays import Flags, Ints
from ..model.shapes import PAIRS_PER_LINE, point_size, standard_counts
from .document import NumberRows

_NEARLY_FULL = 2 / 3  # of the numbers on the fullest line
_LEAST_ON_A_FOLDED_LINE = 3


def check_wrapping(rows: NumberRows, starts: Ints, ports: int, report: Report) -> None:
    """Report lines that break in the wrong place. `starts` is the first row of each point."""
    illegal_rows = np.flatnonzero(~_is_legal(rows, ports) & ~rows.damaged)
    if not len(illegal_rows):
        return
    their_points = starts.searchsorted(illegal_rows, side="right") - 1
    points, first_of_each = np.unique(their_points, return_index=True)
    rule = "each matrix row on a new line, 4 pairs at most" if ports > 2 else "a point on one line"
    for row in report.each("line-wrapping", illegal_rows[first_of_each]):
        report.add("line-wrapping", rows.lines[row], f"version 1 puts {rule}")

    looks_like_a_loss = _lines_continue_the_sweep(rows, starts)
    suspects, others = points[looks_like_a_loss[points]], points[~looks_like_a_loss[points]]
    if _all_break_alike(rows, starts):
        doubtful = points if looks_like_a_loss.all() else points[:0]
    elif is_folded_by_width(rows, ports):
        doubtful = suspects
    else:
        _report_losses(rows, starts[suspects], ports, report)
        doubtful = others
    for row in report.each("uneven-wrapping", starts[doubtful]):
        message = "this line and the next are read as one point, but they may be rows with gaps"
        report.add("uneven-wrapping", rows.lines[row], message)


def is_folded_by_width(rows: NumberRows, ports: int) -> bool:
    """Return whether each line that ends in an odd place is nearly as full as any: 7, 2, 5, 4."""
    least = max(_LEAST_ON_A_FOLDED_LINE, _NEARLY_FULL * rows.counts.max())
    return bool((rows.counts[~_ends_as_standard(rows, ports)] >= least).all())


def has_every_standard_break(rows: NumberRows, ports: int) -> bool:
    """Return whether line breaks were only added, and none was moved."""
    points = rows.numbers.size // point_size(ports)
    return bool(_ends_as_standard(rows, ports).sum() == len(standard_counts(ports)) * points)


def _ends_as_standard(rows: NumberRows, ports: int) -> Flags:
    """Tell for each line whether a line of the standard layout would end at the same number."""
    numbers_so_far = rows.offsets[1:] - rows.offsets[0]
    within_the_point = (numbers_so_far - 1) % point_size(ports) + 1
    return np.isin(within_the_point, standard_counts(ports).cumsum())


def _is_legal(rows: NumberRows, ports: int) -> Flags:
    """Tell for each line whether it conforms.

    The first line of a matrix row is as full as it may be, and later ones hold whole pairs.
    """
    place_in_point = (rows.offsets[:-1] - rows.offsets[0]) % point_size(ports)
    has_frequency = place_in_point == 0
    values_on_line = rows.counts - has_frequency
    values_above = np.maximum(place_in_point - 1, 0)
    # Up to two ports, the whole matrix counts as one row.
    values_in_a_row = 2 * ports if ports > 2 else 2 * ports * ports
    place_in_row = values_above % values_in_a_row
    room = np.minimum(values_in_a_row - place_in_row, 2 * PAIRS_PER_LINE)
    fits_in_pairs = (values_on_line <= room) & (values_on_line % 2 == 0)
    legal: Flags = np.where(place_in_row == 0, values_on_line == room, fits_in_pairs)
    return legal


def _all_break_alike(rows: NumberRows, starts: Ints) -> bool:
    lines, rest = divmod(rows.size, len(starts))
    return not rest and bool((rows.counts.reshape(-1, lines) == rows.counts[:lines]).all())


def _lines_continue_the_sweep(rows: NumberRows, starts: Ints) -> Flags:
    """Tell for each point whether its further lines start with what could be frequencies."""
    first_numbers = rows.frequency_hz
    last_rows = np.append(starts[1:], rows.size) - 1
    line_counts = last_rows - starts + 1

    falls_so_far = np.append(0, np.cumsum(~(first_numbers[1:] > first_numbers[:-1])))
    all_rise = falls_so_far[last_rows] == falls_so_far[starts]

    # They must stay below the next point. Without a higher one, the sweep's own steps are a guide.
    frequency = first_numbers[starts]
    following = np.append(frequency[1:], -np.inf)
    largest_step = np.abs(np.diff(frequency)).max() if len(starts) > 1 else np.inf
    limit = np.where(following > frequency, following, frequency + 2 * largest_step * line_counts)

    continues: Flags = (line_counts > 1) & all_rise & (first_numbers[last_rows] < limit)
    return continues


def _report_losses(rows: NumberRows, short_rows: Ints, ports: int, report: Report) -> None:
    for row in report.each("record-length", short_rows):
        count = int(rows.counts[row])
        message = (
            f"a {ports}-port point has {point_size(ports):,} numbers, found {count}; "
            f"line {rows.lines[row + 1]} starts with a frequency, so it is no continuation"
        )
        hint = "values may have been left blank, or two files may have been joined"
        report.add("record-length", rows.lines[row], message, NumberIndex(count), hint)
