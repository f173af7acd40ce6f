"""Say which rows keep the data from dividing into points, once for each fault.

A *pattern* is the count of numbers on each line of a sound point, such as [7, 6, 6] for three
ports. The rows are walked from the top. A faulty point is blamed on its first line that differs
from the pattern, and the walk resumes at the next line that starts as the pattern does.
"""

import numpy as np

from ..findings.report import NumberIndex, Report
from ..model.arrays import Ints
from ..model.diagnostics import plural
from ..model.shapes import point_size, standard_counts
from .document import NumberRows
from .noise_split import NOISE_SIZE, POINT_SIZE
from .option_line import to_fill_in


def whole_points(rows: NumberRows, ports: int, size: int, version_1: bool, report: Report) -> Ints:
    """Report each short or long point, and return the first rows of the others."""
    counts, damaged = rows.counts.tolist(), rows.damaged.tolist()
    ends_by_count = _ends_by_count(rows, size)
    all_rows_alike = len(counts) > 1 and len(set(counts)) == 1
    if all_rows_alike and not ends_by_count.any() and not any(damaged):
        _report_every_row(rows, ports, size, version_1, report)
        return np.empty(0, np.int64)

    ends_by_parity = _ends_by_parity(rows, ends_by_count)
    pattern = _usual_pattern(counts, ends_by_parity, ports, size)
    point_ends = (ends_by_parity if version_1 else ends_by_count).tolist()
    starts: list[int] = []
    faulty: list[slice] = []
    row = 0
    while row < len(counts):
        if point_ends[row]:  # a sound point starts here
            starts.append(row)
            row = point_ends[row]
        elif pattern and (version_1 or _follows_the_pattern(counts, starts, row, pattern)):
            stop = _next_point(counts, row, pattern)
            # A bad word has its own error. In a wrapped point, it may have hidden the next start.
            if not any(damaged[row : stop + 1 if len(pattern) > 1 else stop]):
                faulty.append(slice(row, stop))
            row = stop
        else:  # lines break anywhere in this file, so nothing shows where the next point starts
            if not any(damaged[row:]):
                _report_overrun(rows, row, ports, size, report)
            break
    for index in report.each("record-length", range(len(faulty))):
        _report_length(rows, faulty[index], pattern, ports, version_1, report)
    return np.array(starts, np.int64)


def report_noise_rows(rows: NumberRows, report: Report) -> None:
    """Report each noise row that has not five numbers."""
    nine = rows.counts == POINT_SIZE
    first_of_a_run = nine & ~np.append(False, nine[:-1])
    for row in report.each("network-after-noise", np.flatnonzero(first_of_a_run)):
        message = f"this row has 9 numbers, but noise data began on line {rows.lines[0]}"
        report.add("network-after-noise", rows.lines[row], message)
    right = rows.counts == NOISE_SIZE
    for row in report.each("noise-row-length", np.flatnonzero(~(right | nine | rows.damaged))):
        message = f"a noise row has 5 numbers, found {rows.counts[row]}"
        report.add("noise-row-length", rows.lines[row], message, NumberIndex(NOISE_SIZE))


def _ends_by_count(rows: NumberRows, size: int) -> Ints:
    """Return for each row where the next point starts if one starts here, or 0 if in mid-line."""
    wanted = rows.offsets[:-1] + size
    ends = np.minimum(rows.offsets.searchsorted(wanted), rows.size)
    return np.where(rows.offsets[ends] == wanted, ends, 0)


def _ends_by_parity(rows: NumberRows, ends: Ints) -> Ints:
    """Set to 0 the end of each point, unless its first row and no other has an odd count."""
    odd = rows.counts & 1
    odd_so_far = np.append(0, odd.cumsum())
    later_rows_are_even = odd_so_far[ends] == odd_so_far[1:]
    return np.where((odd == 1) & later_rows_are_even, ends, 0)


def _usual_pattern(counts: list[int], ends: Ints, ports: int, size: int) -> list[int]:
    """Return the pattern of a sound point. If there is none, guess it from the first line."""
    if len(sound := np.flatnonzero(ends)):
        middle = sound[len(sound) // 2]
        return counts[middle : ends[middle]]
    # Most of a point on the first line, as 18 numbers of 19, means one line for each point.
    if 2 * counts[0] > size or (size <= POINT_SIZE and counts[0] > 1):
        return [size]
    # A first line that is nearly standard, as 6 or 8 numbers for three ports, means that layout.
    has_half_a_full_matrix = size == point_size(ports) and size <= 2 * sum(counts)
    if has_half_a_full_matrix and abs(counts[0] - standard_counts(ports)[0]) <= 1:
        standard: list[int] = standard_counts(ports).tolist()
        return standard
    return []


def _follows_the_pattern(
    counts: list[int], starts: list[int], row: int, pattern: list[int]
) -> bool:
    """Return False if the point above has as many lines as the pattern, but other counts."""
    is_just_above = starts and starts[-1] + len(pattern) == row
    return not is_just_above or counts[starts[-1] : row] == pattern


def _next_point(counts: list[int], row: int, pattern: list[int]) -> int:
    """Return the row at which the point after a faulty one starts."""
    expected = row + len(pattern)
    if len(pattern) == 1 or expected == len(counts):
        return expected
    if expected < len(counts) and counts[expected] == pattern[0]:
        return expected
    return next((at for at in range(row + 1, len(counts)) if counts[at] == pattern[0]), len(counts))


def _report_every_row(
    rows: NumberRows, ports: int, size: int, version_1: bool, report: Report
) -> None:
    message = (
        f"every row has {plural(int(rows.counts[0]), 'number')}, "
        f"but a {ports}-port point has {size:,}"
    )
    hint = "a point is a frequency and two numbers for each entry: check which columns were saved"
    if version_1 and rows.counts[0] < POINT_SIZE:  # such as the S11 and S21 of a one-path analyser
        hint += f", and {to_fill_in(rows.numbers[: rows.counts[0]])}"
    report.add("record-length", rows.lines[0], message, NumberIndex(size), hint)


def _report_length(
    rows: NumberRows, point: slice, pattern: list[int], ports: int, version_1: bool, report: Report
) -> None:
    counts, lines = rows.counts[point].tolist(), rows.lines[point]
    differing = (i for i, (a, b) in enumerate(zip(counts, pattern, strict=False)) if a != b)
    # If all agree as far as they go, a line is missing or surplus at the end.
    culprit = next(differing, min(len(counts) - 1, len(pattern)))
    expected = pattern[culprit] if culprit < len(pattern) else 0
    message = f"a {ports}-port point has {sum(pattern):,} numbers, found {sum(counts):,}"
    if len(counts) > 1:
        message += f" on lines {lines[0]} to {lines[-1]}"
        if counts[culprit] != expected:
            message += f": this line has {counts[culprit]} where {expected} belong"
    hint = None
    if point.stop == rows.size and sum(counts) < sum(pattern):
        hint = "the file may have been cut short: export it again, or remove the last point"
    if version_1 and ports == 2 and counts == [NOISE_SIZE] and point.start:
        message += ", and it is not a noise row, since the frequency does not drop"
    report.add("record-length", lines[culprit], message, NumberIndex(expected), hint)


def _report_overrun(rows: NumberRows, row: int, ports: int, size: int, report: Report) -> None:
    left = int(rows.offsets[-1] - rows.offsets[row])
    message = f"a {ports}-port point has {size:,} numbers, but "
    if left < size:
        message += f"the data ends after {plural(left, 'number')} of the one that starts here"
    else:
        last = rows.offsets.searchsorted(rows.offsets[row] + size) - 1
        message += f"the one that starts here would end in the middle of line {rows.lines[last]}"
    report.add("record-length", rows.lines[row], message)
