"""Say which rows keep the data from dividing into points, once for each fault."""

import numpy as np

from ..findings.report import NumberIndex, Report
from ..model.arrays import Ints
from ..model.diagnostics import plural
from ..model.shapes import point_size, standard_counts
from .document import NumberRows
from .noise_split import NOISE_SIZE, POINT_SIZE


def whole_points(rows: NumberRows, ports: int, size: int, version_1: bool, report: Report) -> Ints:
    """Report each short or long point, and return the first rows of the others."""
    counts, damaged = rows.counts.tolist(), rows.damaged.tolist()
    counted = _ends_by_count(rows, size)
    if len(counts) > 1 and len(set(counts)) == 1 and not counted.any() and not any(damaged):
        _report_every_row(rows, ports, size, report)
        return np.empty(0, np.int64)
    ends = _ends_by_parity(rows, counted)
    pattern = _usual_pattern(counts, ends, ports, size)
    following = (ends if version_1 else counted).tolist()
    starts: list[int] = []
    faulty: list[tuple[int, int]] = []
    row = 0
    while row < len(counts):
        if following[row]:
            starts.append(row)
            row = following[row]
        elif pattern is None or not (version_1 or _regular(counts, starts, row, pattern)):
            # Lines break anywhere in this file, so nothing shows where the next point starts.
            if not any(damaged[row:]):
                _report_overrun(rows, row, ports, size, report)
            break
        else:
            stop = _resume(counts, row, pattern)
            if not any(damaged[row : stop + (len(pattern) > 1)]):
                faulty.append((row, stop))
            row = stop
    for index in report.each("record-length", range(len(faulty))):
        _report_length(rows, *faulty[index], pattern or [], ports, version_1, report)
    return np.array(starts, np.int64)


def report_noise_rows(rows: NumberRows, report: Report) -> None:
    """Report each noise row that has not five numbers."""
    nine = rows.counts == POINT_SIZE
    for row in report.each(
        "network-after-noise", np.flatnonzero(nine & ~np.append(False, nine[:-1]))
    ):
        message = f"this row has 9 numbers, but noise data began on line {rows.lines[0]}"
        report.add("network-after-noise", rows.lines[row], message)
    right = rows.counts == NOISE_SIZE
    for row in report.each("noise-row-length", np.flatnonzero(~(right | nine | rows.damaged))):
        message = f"a noise row has 5 numbers, found {rows.counts[row]}"
        report.add("noise-row-length", rows.lines[row], message, NumberIndex(NOISE_SIZE))


def _ends_by_count(rows: NumberRows, size: int) -> Ints:
    """For each row, the row after a point that starts there; 0 if it would end inside a line."""
    wanted = rows.offsets[:-1] + size
    ends = np.minimum(rows.offsets.searchsorted(wanted), rows.size)
    return np.where(rows.offsets[ends] == wanted, ends, 0)


def _ends_by_parity(rows: NumberRows, ends: Ints) -> Ints:
    """Of those ends, the ones of points whose first row alone has an odd count."""
    odd = rows.counts & 1
    odd_so_far = np.append(0, odd.cumsum())
    return np.where((odd == 1) & (odd_so_far[ends] == odd_so_far[1:]), ends, 0)


def _usual_pattern(counts: list[int], ends: Ints, ports: int, size: int) -> list[int] | None:
    """The row counts of a sound point in this file."""
    if len(sound := np.flatnonzero(ends)):
        middle = sound[len(sound) // 2]
        return counts[middle : ends[middle]]
    if 2 * counts[0] > size or (size <= POINT_SIZE and counts[0] > 1):
        return [size]
    if size == point_size(ports) and size <= 2 * sum(counts):
        standard: list[int] = standard_counts(ports).tolist()
        return standard if abs(counts[0] - standard[0]) <= 1 else None
    return None


def _regular(counts: list[int], starts: list[int], row: int, pattern: list[int]) -> bool:
    return not starts or starts[-1] + len(pattern) != row or counts[starts[-1] : row] == pattern


def _resume(counts: list[int], row: int, pattern: list[int]) -> int:
    """The row at which the point after a faulty one starts."""
    expected = row + len(pattern)
    if len(pattern) == 1 or expected == len(counts):
        return expected
    if expected < len(counts) and counts[expected] == pattern[0]:
        return expected
    return next((at for at in range(row + 1, len(counts)) if counts[at] == pattern[0]), len(counts))


def _report_every_row(rows: NumberRows, ports: int, size: int, report: Report) -> None:
    message = (
        f"every row has {plural(int(rows.counts[0]), 'number')}, "
        f"but a {ports}-port point has {size:,}"
    )
    hint = "a point is a frequency and two numbers for each entry: check which columns were saved"
    report.add("record-length", rows.lines[0], message, NumberIndex(size), hint)


def _report_length(
    rows: NumberRows,
    row: int,
    stop: int,
    pattern: list[int],
    ports: int,
    version_1: bool,
    report: Report,
) -> None:
    counts = rows.counts[row:stop].tolist()
    differing = (i for i, (a, b) in enumerate(zip(counts, pattern, strict=False)) if a != b)
    culprit = next(differing, min(len(counts) - 1, len(pattern)))
    expected = pattern[culprit] if culprit < len(pattern) else 0
    message = f"a {ports}-port point has {sum(pattern):,} numbers, found {sum(counts):,}"
    if len(counts) > 1:
        message += f" on lines {rows.lines[row]} to {rows.lines[stop - 1]}"
        if counts[culprit] != expected:
            message += f": this line has {counts[culprit]} where {expected} belong"
    hint = None
    if stop == rows.size and sum(counts) < sum(pattern):
        hint = "the file may have been cut short: export it again, or remove the last point"
    if version_1 and ports == 2 and counts == [NOISE_SIZE] and row:
        message += ", and it is not a noise row, since the frequency does not drop"
    report.add("record-length", rows.lines[row + culprit], message, NumberIndex(expected), hint)


def _report_overrun(rows: NumberRows, row: int, ports: int, size: int, report: Report) -> None:
    left = int(rows.offsets[-1] - rows.offsets[row])
    message = f"a {ports}-port point has {size:,} numbers, but "
    if left < size:
        message += f"the data ends after {plural(left, 'number')} of the one that starts here"
    else:
        last = rows.offsets.searchsorted(rows.offsets[row] + size) - 1
        message += f"the one that starts here would end in the middle of line {rows.lines[last]}"
    report.add("record-length", rows.lines[row], message)
