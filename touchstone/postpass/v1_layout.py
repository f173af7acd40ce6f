"""Cut rows into frequency points, and infer a version 1 file's port count from their sizes.

A point is a frequency and then pairs. So a row with an odd count starts one, and the numbers up to
the next such row give the port count. `find_v1_layout` names the exceptions.
"""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from ..model.arrays import Flags, Ints
from ..model.shapes import MAX_PORTS, point_size, standard_counts
from .document import NumberRows
from .noise_split import NOISE_SIZE, noise_start
from .v1_wrapping import has_every_standard_break, is_folded_by_width

_MOST_GUESSED_PORTS = 100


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

    ports, share = (
        (hinted_ports, 1.0) if hinted_ports and forced else _ports_by_vote(rows, odd, hinted_ports)
    )
    layout = _cut(rows, ports, odd)
    if layout.starts is not None and np.array_equal(
        layout.starts, odd[: layout.network.size].nonzero()[0]
    ):
        return layout  # wrapped in its own way, but between pairs

    # Plain counting could take a damaged row for part of a point, so it needs a reason.
    if counted := _broken_inside_pairs(rows, odd, hinted_ports) or _folded_by_mail(
        rows, hinted_ports
    ):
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
    """Return the layout by counting, if the first point breaks inside a pair: 6 and 3."""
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
        if has_every_standard_break(network, ports) and is_folded_by_width(network, ports):
            return layout
    return None


def _rises(layout: V1Layout) -> bool:
    frequency = layout.network.frequency_hz[layout.starts]
    return len(frequency) > 1 and bool((frequency[1:] > frequency[:-1]).all())


def _counted(rows: NumberRows, ports: int) -> V1Layout | None:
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
