"""Count the numbers that make a frequency point, and those on each of its lines."""

from functools import lru_cache

import numpy as np

from .arrays import Ints, make_readonly

MAX_PORTS = 10_000
PAIRS_PER_LINE = 4


def point_size(ports: int, matrix: str = "full") -> int:
    """Return how many numbers make a frequency point."""
    return 1 + (2 * ports * ports if matrix == "full" else ports * (ports + 1))


@lru_cache(maxsize=8)
def standard_counts(ports: int) -> Ints:
    """Return how many numbers are on each line of a point, as version 1 lays it out."""
    if ports <= 2:
        return make_readonly(np.array([point_size(ports)]))
    pairs = np.minimum(ports - np.arange(0, ports, PAIRS_PER_LINE), PAIRS_PER_LINE)
    counts = np.tile(2 * pairs, ports)
    counts[0] += 1
    return make_readonly(counts)
