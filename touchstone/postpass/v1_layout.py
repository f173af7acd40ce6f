"""Cut rows into frequency points, and infer a version 1 file's port count from their sizes.

A point is a frequency and then pairs. So a row with an odd count starts one, and the numbers up to
the next such row give the port count. `cut_version_1` names the exceptions.
"""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from ..model.arrays import Flags, Ints
from ..model.codes import MAX_PORTS
from ..model.shapes import point_size, standard_counts
from .document import Rows
from .noise_split import NOISE_SIZE, noise_start
from .v1_wrapping import is_folded_by_width

_MOST_GUESSED_PORTS = 100


class Cut(NamedTuple):
    ports: int
    network: Rows
    noise: Rows | None
    starts: Ints | None  # the first row of each point; None if the rows do not divide evenly
    is_standard: bool = False  # every line break is where the specification has it


def cut_version_1(rows: Rows, claimed: int | None, forced: bool) -> Cut:
    """`claimed` is the port count that something other than the layout suggests."""
    odd = (rows.counts & 1).astype(bool)
    standard = _standard_cut(rows, odd)
    if standard and (standard.ports == claimed or not forced):
        return _lookalike_of_one_port(rows, standard, claimed) or standard

    ports, share = (claimed, 1.0) if claimed and forced else _ports_by_vote(rows, odd, claimed)
    cut = _cut(rows, ports, odd)
    if cut.starts is not None and np.array_equal(cut.starts, odd[: cut.network.size].nonzero()[0]):
        return cut  # wrapped in its own way, but between pairs

    # Plain counting could take a damaged row for part of a point, so it needs a reason.
    if counted := _broken_inside_pairs(rows, odd, claimed) or _folded_by_mail(rows, claimed):
        return counted
    if claimed and claimed <= MAX_PORTS and share < 0.5:
        cut = _cut(rows, claimed, odd)
    if (rows.counts == rows.counts[0]).all():  # with no point above them, fives are no noise
        return Cut(cut.ports, rows, None, None)
    return cut._replace(starts=None)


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


def _standard_cut(rows: Rows, odd: Flags) -> Cut | None:
    """The plain rule: the first point gives the port count, and all have the standard layout."""
    firsts = odd.nonzero()[0]
    size = int(rows.offsets[firsts[1] if len(firsts) > 1 else -1])
    ports = math.isqrt(size // 2)
    if not ports or point_size(ports) != size:
        return None
    may_have_noise = ports == 2 and rows.counts[-1] != size
    split = noise_start(rows.counts, rows.leads, odd) if may_have_noise else rows.size
    pattern = standard_counts(ports).astype(rows.counts.dtype)
    points = split // len(pattern)
    if rows.counts[:split].tobytes() != pattern.tobytes() * points:
        return None
    noise = rows.part(split, rows.size) if split < rows.size else None
    return Cut(ports, rows.part(0, split), noise, firsts[:points], True)


def _lookalike_of_one_port(rows: Rows, cut: Cut, claimed: int | None) -> Cut | None:
    """A two-port folded into lines of three has the layout of a one-port, but not its sweep."""
    if (cut.ports, claimed) != (1, 2) or _rises(cut):
        return None
    counted = _counted(rows, 2)
    return counted if counted and _rises(counted) else None


def _broken_inside_pairs(rows: Rows, odd: Flags, claimed: int | None) -> Cut | None:
    """The very first point shows that this writer breaks lines anywhere."""
    if not claimed or claimed > MAX_PORTS:
        return None
    first_point = odd[: rows.offsets.searchsorted(point_size(claimed))]
    return _counted(rows, claimed) if not first_point[0] or first_point[1:].any() else None


def _folded_by_mail(rows: Rows, claimed: int | None) -> Cut | None:
    """A mail program has folded the long lines, and left every other line break in place."""
    for ports in [claimed] if claimed else range(2, _MOST_GUESSED_PORTS + 1):
        if ports > MAX_PORTS or point_size(ports) not in rows.offsets[: 2 * ports**2 + 2]:
            continue
        cut = _counted(rows, ports)
        if cut and (claimed or _rises(cut)) and is_folded_by_width(cut.network, ports, True):
            return cut
    return None


def _rises(cut: Cut) -> bool:
    frequency = cut.network.leads[cut.starts]
    return len(frequency) > 1 and bool((frequency[1:] > frequency[:-1]).all())


def _counted(rows: Rows, ports: int) -> Cut | None:
    cut = _cut(rows, ports, rows.offsets[:-1] % point_size(ports) == 0)
    return None if cut.starts is None else cut


def _cut(rows: Rows, ports: int, begins: Flags) -> Cut:
    split = noise_start(rows.counts, rows.leads, begins) if ports == 2 else rows.size
    network = rows.part(0, split)
    starts = cut_by_count(network, point_size(ports))
    return Cut(ports, network, rows.part(split, rows.size), starts)


def _ports_by_vote(rows: Rows, odd: Flags, claimed: int | None) -> tuple[int, float]:
    """The port count that explains most of the numbers, and what share of them."""
    firsts = np.flatnonzero(odd)
    sizes = np.diff(np.append(rows.offsets[firsts], rows.offsets[-1]))
    tally = Counter(sizes.tolist())
    explained = {}
    for size, times in tally.items():
        ports = math.isqrt(size // 2)
        if not ports or point_size(ports) != size:
            continue
        if times == 1 and ports != claimed and _widens(rows, firsts[sizes == size][0], size):
            continue
        noise = NOISE_SIZE * tally[NOISE_SIZE] if ports == 2 else 0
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
