"""Cut rows into frequency points, and infer a version 1 file's port count from their sizes.

A point is a frequency and then pairs. So a row with an odd count starts one, and the numbers up to
the next such row give the port count. `find_v1_layout` names the exceptions.

Where line breaks are not those of the specification, a short line is either part of a wrapped
point, or a row that has lost values. Three signs tell:

- All points break alike, such as 5 and 4 numbers each. That is wrapping.
- Long lines were folded at one width, as a mail program does. That is wrapping too.
- The next line starts as the next point would: "2 .1 0" above "3 .1 0". That is a loss.

Where the signs disagree, or none shows, the point is read with a warning.
"""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from ..findings.report import NumberIndex, Report
from ..model.arrays import Flags, Ints
from ..model.shapes import MAX_PORTS, PAIRS_PER_LINE, point_size, standard_counts
from .document import NumberRows
from .noise_split import NOISE_SIZE, noise_start

_MOST_GUESSED_PORTS = 100

_NEARLY_FULL = 2 / 3  # of the numbers on the fullest line
_LEAST_ON_A_FOLDED_LINE = 3


class V1Layout(NamedTuple):
    ports: int
    network: NumberRows
    noise: NumberRows | None
    starts: Ints | None  # the first row of each point; None if the rows do not divide evenly
    is_standard: bool = False  # every line break is where the specification has it


def find_v1_layout(rows: NumberRows, hinted_ports: int | None, forced: bool) -> V1Layout:
    """Find the port count and the points.

    `hinted_ports` is what the file's name, a list of resistances or the caller says the count is.
    """
    odd = (rows.counts & 1).astype(bool)
    standard = _standard_layout(rows, odd)
    if standard and (standard.ports == hinted_ports or not forced):
        return _lookalike_of_one_port(rows, standard, hinted_ports) or standard

    if hinted_ports and forced:
        ports, share = hinted_ports, 1.0
    else:
        ports, share = _ports_by_vote(rows, odd, hinted_ports)
    layout = _cut(rows, ports, odd)
    odd_rows = odd[: layout.network.size].nonzero()[0]
    if layout.starts is not None and np.array_equal(layout.starts, odd_rows):
        return layout  # wrapped in its own way, but between pairs

    # Plain counting could take a damaged row for part of a point, so it needs a reason.
    counted = _broken_inside_pairs(rows, odd, hinted_ports) or _folded_by_mail(rows, hinted_ports)
    if counted:
        return counted
    if hinted_ports and hinted_ports <= MAX_PORTS and share < 0.5:
        layout = _cut(rows, hinted_ports, odd)
    if (rows.counts == rows.counts[0]).all():  # with no point above them, fives are no noise
        return V1Layout(layout.ports, rows, None, None)
    return layout._replace(starts=None)


def cut_by_count(rows: NumberRows, size: int) -> Ints | None:
    """Return the first row of each point, if all are whole and each starts on a new line."""
    points, rest = divmod(rows.numbers.size, size)
    if rest:
        return None
    if points == rows.size:
        return np.arange(points) if not np.count_nonzero(rows.counts != size) else None
    wanted = np.arange(rows.offsets[0], rows.offsets[-1], size)
    starts = rows.offsets.searchsorted(wanted)
    return starts if not np.count_nonzero(rows.offsets[starts] != wanted) else None


def _standard_layout(rows: NumberRows, odd: Flags) -> V1Layout | None:
    """Return the layout if every point is broken into lines as the specification says."""
    firsts = odd.nonzero()[0]
    size = int(rows.offsets[firsts[1] if len(firsts) > 1 else -1])
    ports = math.isqrt(size // 2)
    if not ports or point_size(ports) != size:
        return None
    may_have_noise = ports == 2 and rows.counts[-1] != size
    split = noise_start(rows.counts, rows.frequency_hz, odd) if may_have_noise else rows.size
    pattern = standard_counts(ports).astype(rows.counts.dtype)
    points = split // len(pattern)
    if rows.counts[:split].tobytes() != pattern.tobytes() * points:
        return None
    noise = rows.part(split, rows.size) if split < rows.size else None
    return V1Layout(ports, rows.part(0, split), noise, firsts[:points], True)


def _lookalike_of_one_port(
    rows: NumberRows, layout: V1Layout, hinted_ports: int | None
) -> V1Layout | None:
    """Return a two-port's layout if it was folded into lines of three, like a one-port's."""
    if (layout.ports, hinted_ports) != (1, 2) or _rises(layout):
        return None
    counted = _counted(rows, 2)
    return counted if counted and _rises(counted) else None


def _broken_inside_pairs(rows: NumberRows, odd: Flags, hinted_ports: int | None) -> V1Layout | None:
    """Return the layout by counting, if the first point breaks inside a pair, as 6 and 3 do."""
    if not hinted_ports or hinted_ports > MAX_PORTS:
        return None
    first_point = odd[: rows.offsets.searchsorted(point_size(hinted_ports))]
    return _counted(rows, hinted_ports) if not first_point[0] or first_point[1:].any() else None


def _folded_by_mail(rows: NumberRows, hinted_ports: int | None) -> V1Layout | None:
    """Return the layout if a mail program has folded the long lines and left other breaks."""
    for ports in [hinted_ports] if hinted_ports else range(2, _MOST_GUESSED_PORTS + 1):
        if ports > MAX_PORTS or point_size(ports) not in rows.offsets[: 2 * ports**2 + 2]:
            continue
        layout = _counted(rows, ports)
        if not layout or not (hinted_ports or _rises(layout)):
            continue
        network = layout.network
        standard_breaks = len(standard_counts(ports)) * (network.numbers.size // point_size(ports))
        none_was_moved = _ends_as_standard(network, ports).sum() == standard_breaks
        if none_was_moved and _is_folded_by_width(network, ports):
            return layout
    return None


def _rises(layout: V1Layout) -> bool:
    frequency = layout.network.frequency_hz[layout.starts]
    return len(frequency) > 1 and bool((frequency[1:] > frequency[:-1]).all())


def _counted(rows: NumberRows, ports: int) -> V1Layout | None:
    """Cut the rows into points by counting numbers alone. Return None if they do not divide."""
    layout = _cut(rows, ports, rows.offsets[:-1] % point_size(ports) == 0)
    return None if layout.starts is None else layout


def _cut(rows: NumberRows, ports: int, begins: Flags) -> V1Layout:
    split = noise_start(rows.counts, rows.frequency_hz, begins) if ports == 2 else rows.size
    network = rows.part(0, split)
    starts = cut_by_count(network, point_size(ports))
    return V1Layout(ports, network, rows.part(split, rows.size), starts)


def _ports_by_vote(rows: NumberRows, odd: Flags, hinted_ports: int | None) -> tuple[int, float]:
    """Return the port count that explains most of the numbers, and what share of them."""
    firsts = np.flatnonzero(odd)
    sizes = np.diff(np.append(rows.offsets[firsts], rows.offsets[-1]))
    tally = Counter(sizes.tolist())
    explained = {}
    for size, times in tally.items():
        ports = math.isqrt(size // 2)
        if not ports or point_size(ports) != size:
            continue
        if times == 1 and ports != hinted_ports and _widens(rows, firsts[sizes == size][0], size):
            continue
        noise = NOISE_SIZE * tally[NOISE_SIZE] if ports == 2 else 0
        explained[ports] = size * times + noise
    if not explained:
        # No point is whole. The first row or group still hints at what was meant.
        grouped = odd[0] and rows.counts[0] > 3 and not _widens(rows, 0, sizes[0])
        return max(1, round(math.sqrt((sizes[0] if grouped else rows.counts[0]) / 2))), 0.0
    best = max(explained, key=lambda ports: (explained[ports], ports == hinted_ports))
    return best, explained[best] / rows.numbers.size


def _widens(rows: NumberRows, first: int, size: int) -> bool:
    """Return whether a later row of a group is longer than its first, as no writer would wrap it.

    Two points of a two-port and one number too many make 19 numbers, as does a three-port.
    """
    stop = rows.offsets.searchsorted(rows.offsets[first] + size)
    return bool(1 < rows.counts[first] < rows.counts[first:stop].max())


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
    elif _is_folded_by_width(rows, ports):
        doubtful = suspects
    else:
        _report_losses(rows, starts[suspects], ports, report)
        doubtful = others
    for row in report.each("uneven-wrapping", starts[doubtful]):
        message = "a short line and the next are read as one point, but they may be rows with gaps"
        report.add("uneven-wrapping", rows.lines[row], message)


def _is_folded_by_width(rows: NumberRows, ports: int) -> bool:
    """Return whether each line that ends out of place is nearly full, as in counts 7, 2, 5, 4."""
    least = max(_LEAST_ON_A_FOLDED_LINE, _NEARLY_FULL * rows.counts.max())
    return bool((rows.counts[~_ends_as_standard(rows, ports)] >= least).all())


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
