"""Judge version 1 points whose line breaks are not where the specification has them.

A short line is either part of a wrapped point or a row that has lost values. It is surely the
first if all points break alike, or if long lines were folded at one width. It is surely the
second if the line after it starts with the next frequency of the sweep.
"""

import numpy as np

from ..findings.report import NumberIndex, Report
from ..model.arrays import Flags, Ints
from ..model.shapes import PAIRS_PER_LINE, point_size, standard_counts
from .document import NumberRows

_NEARLY_FULL = 2 / 3  # of the numbers on the fullest line
_LEAST_ON_A_FOLDED_LINE = 3


def check_wrapping(rows: NumberRows, starts: Ints, ports: int, report: Report) -> None:
    wrong = np.flatnonzero(~_is_legal(rows, ports) & ~rows.damaged)
    points, firsts = np.unique(starts.searchsorted(wrong, side="right") - 1, return_index=True)
    if not len(points):
        return
    rule = "each matrix row on a new line, 4 pairs at most" if ports > 2 else "a point on one line"
    for row in report.each("line-wrapping", wrong[firsts]):
        report.add("line-wrapping", rows.lines[row], f"version 1 puts {rule}")

    continues = _lines_continue_the_sweep(rows, starts)
    if _all_break_alike(rows, starts):
        doubtful = points if continues.all() else points[:0]
    elif is_folded_by_width(rows, ports, False):
        doubtful = points[continues[points]]
    else:
        doubtful = points[~continues[points]]
        for row in report.each("record-length", starts[points[continues[points]]]):
            count = int(rows.counts[row])
            message = (
                f"a {ports}-port point has {point_size(ports):,} numbers, found {count}; "
                f"line {rows.lines[row + 1]} starts with a frequency, so it is no continuation"
            )
            hint = "values may have been left blank, or two files may have been joined"
            report.add("record-length", rows.lines[row], message, NumberIndex(count), hint)
    for row in report.each("uneven-wrapping", starts[doubtful]):
        message = "this line and the next are read as one point, but they may be rows with gaps"
        report.add("uneven-wrapping", rows.lines[row], message)


def is_folded_by_width(rows: NumberRows, ports: int, only_added_breaks: bool) -> bool:
    """Whether each line that ends where no standard line does is nearly as full as any."""
    standard = standard_counts(ports)
    size = point_size(ports)
    ends = (rows.offsets[1:] - rows.offsets[0] - 1) % size + 1
    natural = np.isin(ends, standard.cumsum())
    if only_added_breaks and natural.sum() != len(standard) * (rows.numbers.size // size):
        return False
    least = max(_LEAST_ON_A_FOLDED_LINE, _NEARLY_FULL * rows.counts.max())
    return bool((rows.counts[~natural] >= least).all())


def _is_legal(rows: NumberRows, ports: int) -> Flags:
    # Where each row starts and ends among its point's pairs, counted in numbers.
    begin = (rows.offsets[:-1] - rows.offsets[0]) % point_size(ports) - 1
    end = begin + rows.counts
    begin = np.maximum(begin, 0)
    width = 2 * ports if ports > 2 else 2 * ports * ports  # of what must start on a new line
    room = np.minimum(width - begin % width, 2 * PAIRS_PER_LINE)
    length = end - begin
    fits_in_pairs = (length <= room) & (length % 2 == 0)
    legal: Flags = np.where(begin % width == 0, length == room, fits_in_pairs)
    return legal


def _all_break_alike(rows: NumberRows, starts: Ints) -> bool:
    lines, rest = divmod(rows.size, len(starts))
    return not rest and bool((rows.counts.reshape(-1, lines) == rows.counts[:lines]).all())


def _lines_continue_the_sweep(rows: NumberRows, starts: Ints) -> Flags:
    """For each point, whether it has further lines that all start as the next points would."""
    frequency_hz = rows.frequency_hz
    stops = np.append(starts[1:], rows.size)
    frequency = frequency_hz[starts]
    step = np.abs(np.diff(frequency)).max() if len(starts) > 1 else np.inf
    following = np.append(frequency[1:], -np.inf)
    # Where no higher point follows, the sweep would have gone on in steps like its own.
    limit = np.where(following > frequency, following, frequency + 2 * step * (stops - starts))
    falls = np.append(0, np.cumsum(~(frequency_hz[1:] > frequency_hz[:-1])))
    rises = (stops - starts > 1) & (falls[stops - 1] == falls[starts])
    fits: Flags = rises & (frequency_hz[stops - 1] < limit)
    return fits
