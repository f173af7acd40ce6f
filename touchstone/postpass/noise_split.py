"""Where a version 1 two-port file passes from network data to noise data."""

import numpy as np

from ..model.arrays import Flags, Floats, Ints

POINT_SIZE = 9
NOISE_SIZE = 5


def noise_start(counts: Ints, frequency: Floats, begins: Flags) -> int:
    """The index of the first noise row, or the number of rows if there is none.

    For each row, `counts` is how many numbers it has, `frequency` is its first, and `begins` says
    whether a point could start there. Noise starts at a row of five whose frequency does not
    exceed the highest so far. A row of nine never starts noise, whatever its frequency.
    """
    candidates = np.flatnonzero(begins[1:] & (counts[1:] == NOISE_SIZE)) + 1
    if not len(candidates):
        return len(counts)
    highest = np.fmax.accumulate(np.where(begins, frequency, -np.inf))
    drops = frequency[candidates] <= highest[candidates - 1]

    # In a file that wraps its points, five numbers and then four more are a point.
    ends = counts.cumsum()
    wrapped = np.isin(ends[candidates - 1] + POINT_SIZE, ends)
    # Noise that wrongly starts above the sweep shows as rows of five, with no point after them.
    following = np.append(counts, 0)[candidates + 1]
    above = (following == NOISE_SIZE) & (counts[-1] != POINT_SIZE)

    found = candidates[np.where(wrapped, drops & (counts[0] == POINT_SIZE), drops | above)]
    return int(found[0]) if len(found) else len(counts)
