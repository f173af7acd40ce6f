"""Find where a version 1 two-port file passes from network data to noise data."""

from itertools import accumulate

import numpy as np

from ..model.arrays import Flags, Floats, Ints

POINT_SIZE = 9
NOISE_SIZE = 5


def noise_start(counts: Ints, frequency: Floats, begins: Flags) -> int:
    """Return the index of the first noise row, or the number of rows if there is none.

    Noise starts at the first row of five numbers whose frequency drops: it does not exceed the
    highest so far. A row of nine never starts noise, whatever its frequency.

    For each row, `counts` is how many numbers it has, `frequency` is its first, and `begins` says
    whether a point could start there.
    """
    fives = (begins[1:] & (counts[1:] == NOISE_SIZE)).nonzero()[0] + 1
    if not len(fives):
        return len(counts)
    highest = np.fmax.accumulate(np.where(begins, frequency, -np.inf))
    if counts[0] != POINT_SIZE:  # spare the loop a file's worth of points wrapped as 5 and 4
        fives = fives[counts.take(fives + 1, mode="clip") != POINT_SIZE - NOISE_SIZE]
    for row in fives.tolist():
        drops = frequency[row] <= highest[row - 1]
        if _may_open_a_wrapped_point(counts, row):
            if drops and counts[0] == POINT_SIZE:  # the file does not wrap, so this is noise
                return int(row)
        elif drops or _starts_above_the_sweep(counts, row):
            return int(row)
    return len(counts)


def _may_open_a_wrapped_point(counts: Ints, row: int) -> bool:
    """Return whether four more numbers follow a row of five, which would make a point."""
    rest = POINT_SIZE - NOISE_SIZE
    return rest in accumulate(counts[row + 1 : row + 1 + rest].tolist())


def _starts_above_the_sweep(counts: Ints, row: int) -> bool:
    """Return whether noise data starts here with no drop: the next row has five numbers too."""
    following = counts[row + 1] if row + 1 < len(counts) else 0
    return bool(following == NOISE_SIZE and counts[-1] != POINT_SIZE)
