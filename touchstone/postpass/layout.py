"""Cut rows into frequency points, and infer a version 1 file's port count from their sizes."""

import math
import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from ..model.arrays import Flags, Ints
from ..model.codes import MAX_PORTS
from ..model.report import Report
from .document import Rows
from .noise_split import NOISE_SIZE, noise_start

PAIRS_PER_LINE = 4


class Cut(NamedTuple):
    ports: int
    network: Rows
    noise: Rows
    starts: Ints | None  # the first row of each point; None if the rows do not divide evenly


def point_size(ports: int, matrix: str = "full") -> int:
    """How many numbers make a frequency point."""
    return 1 + (2 * ports * ports if matrix == "full" else ports * (ports + 1))


def standard_counts(ports: int) -> Ints:
    """How many numbers are on each line of a point, as version 1 lays it out."""
    if ports <= 2:
        return np.array([point_size(ports)])
    pairs = np.minimum(ports - np.arange(0, ports, PAIRS_PER_LINE), PAIRS_PER_LINE)
    counts = np.tile(2 * pairs, ports)
    counts[0] += 1
    return counts


def ports_in_name(name: str) -> int | None:
    found = re.search(r"\.[syzhg]([0-9]{1,9})p(?:\.gz|\.bz2|\.xz)?$", name.lower())
    return int(found[1]) or None if found else None


def cut_by_count(rows: Rows, size: int) -> Ints | None:
    """The first row of each point, if every point starts on a new line and the last is whole."""
    points, rest = divmod(rows.numbers.size, size)
    if rest:
        return None
    if points == rows.size:
        return np.arange(points) if (rows.counts == size).all() else None
    wanted = np.arange(rows.offsets[0], rows.offsets[-1], size)
    starts = rows.offsets.searchsorted(wanted)
    return starts if (rows.offsets[starts] == wanted).all() else None


def cut_version_1(rows: Rows, claimed: int | None, forced: bool) -> Cut:
    """`claimed` is the port count that something other than the layout suggests."""
    odd = (rows.counts & 1).astype(bool)
    ports, share = (claimed, 1.0) if claimed and forced else _ports_by_layout(rows, odd, claimed)
    cut = _cut(rows, ports, odd)
    if cut.starts is not None and np.array_equal(
        cut.starts, np.flatnonzero(odd[: cut.network.size])
    ):
        return cut

    # Plain counting could take a damaged row for part of a point, so it is only for a file
    # that shows, from its first point on, that it breaks lines inside pairs.
    if claimed and claimed <= MAX_PORTS:
        size, offsets = point_size(claimed), rows.offsets - rows.offsets[0]
        if not odd[0] or odd[1 : offsets.searchsorted(size)].any():
            counted = _cut(rows, claimed, offsets[:-1] % size == 0)
            if counted.starts is not None:
                return counted
        if share < 0.5:
            cut = _cut(rows, claimed, odd)
    return cut._replace(starts=None)


def _cut(rows: Rows, ports: int, begins: Flags) -> Cut:
    split = noise_start(rows.counts, rows.leads, begins) if ports == 2 else rows.size
    network = rows.part(0, split)
    return Cut(
        ports, network, rows.part(split, rows.size), cut_by_count(network, point_size(ports))
    )


def _ports_by_layout(rows: Rows, odd: Flags, claimed: int | None) -> tuple[int, float]:
    """The port count that explains most of the numbers, and what share of them.

    A point has a frequency and then pairs, so a row with an odd count starts one.
    """
    firsts = np.flatnonzero(odd)
    edges = np.append(rows.offsets[firsts], rows.offsets[-1])
    sizes = edges[1:] - edges[:-1]
    alike = len(sizes) > 1 and (sizes == sizes[0]).all()
    tally = {int(sizes[0]): len(sizes)} if alike else Counter(sizes.tolist())
    explained = {}
    for size, times in tally.items():
        ports = math.isqrt(size // 2)
        if not ports or point_size(ports) != size:
            continue
        if times == 1 and ports != claimed and _widens(rows, firsts[sizes == size][0], size):
            continue
        noise = NOISE_SIZE * tally.get(NOISE_SIZE, 0) if ports == 2 else 0
        explained[ports] = size * times + noise
    if not explained:
        # No point is whole. The first row or group still hints at what was meant.
        grouped = odd[0] and rows.counts[0] > 3 and not _widens(rows, 0, sizes[0])
        return max(1, round(math.sqrt((sizes[0] if grouped else rows.counts[0]) / 2))), 0.0
    best = max(explained, key=lambda ports: (explained[ports], ports == claimed))
    return best, explained[best] / rows.numbers.size


def _widens(rows: Rows, first: int, size: int) -> bool:
    """Whether a later row of a group is longer than its first, as no writer would wrap it.

    Two points of a two-port and one number too many make 19 numbers, as does a three-port.
    """
    stop = rows.offsets.searchsorted(rows.offsets[first] + size)
    return bool(1 < rows.counts[first] < rows.counts[first:stop].max())


def check_wrapping(rows: Rows, starts: Ints, ports: int, report: Report) -> None:
    """Note the version 1 points whose line breaks are not where the specification has them."""
    standard = standard_counts(ports)
    usual = rows.size == len(starts) * len(standard)
    if usual and (rows.counts.reshape(len(starts), -1) == standard).all():
        return
    # Where each row starts and ends among its point's pairs, counted in numbers.
    begin = (rows.offsets[:-1] - rows.offsets[0]) % point_size(ports) - 1
    end = begin + rows.counts
    begin = np.maximum(begin, 0)
    width = 2 * ports if ports > 2 else 2 * ports * ports  # of what must start on a new line
    room = np.minimum(width - begin % width, 2 * PAIRS_PER_LINE)
    length = end - begin
    right = np.where(begin % width == 0, length == room, (length <= room) & (length % 2 == 0))
    wrong = np.flatnonzero(~right & ~rows.damaged)
    _, first_in_point = np.unique(starts.searchsorted(wrong, side="right"), return_index=True)
    rule = "each matrix row on a new line, 4 pairs at most" if ports > 2 else "a point on one line"
    for row in report.each("line-wrapping", wrong[first_in_point]):
        report.add("line-wrapping", rows.lines[row], f"version 1 puts {rule}")
