"""IEEE 370's three frequency-domain measures of how physical S-parameters are."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from .arrays import Complexes, Floats, blocks, ignore_fp_errors

GRADES = ("good", "acceptable", "inconclusive", "poor")
# Above each of these percentages, a metric has the grade in the same place.
_LIMITS = {
    "passivity": (99.9, 99, 80),
    "reciprocity": (99.9, 99, 80),
    "causality": (80, 50, 20),
}
_WHOLE_POINT = 0.1  # an excess this large costs as much as one point is worth


@dataclass(frozen=True)
class Quality(Mapping[str, float]):
    """IEEE 370's scores, which `Network.quality` gives. It is also a mapping by their names.

    Attributes
    ----------
    passivity, reciprocity, causality : In percent, where 100 is best.
    grades : For each of them, "good", "acceptable", "inconclusive" or "poor".

    Examples
    --------
    >>> touchstone.Quality(100, 99.5, 90).grades["reciprocity"]
    'acceptable'
    """

    passivity: float
    reciprocity: float
    causality: float

    @property
    def grades(self) -> dict[str, str]:
        """Grade each metric as good, acceptable, inconclusive or poor."""
        return {name: GRADES[sum(self[name] <= x for x in _LIMITS[name])] for name in self}

    def __getitem__(self, name: str) -> float:
        return float(vars(self)[name])

    def __iter__(self) -> Iterator[str]:
        return iter(_LIMITS)

    def __len__(self) -> int:
        return len(_LIMITS)


@ignore_fp_errors
def quality_of(s: Complexes) -> Quality:
    """Score S-parameters, leaving out the points that have a value that is not finite."""
    s = s[np.isfinite(s).all(axis=(1, 2))]
    if not len(s):
        return Quality(0.0, 0.0, 0.0)
    return Quality(_score(largest_gains(s) - 1.00001), reciprocity(s), _causality(s))


@ignore_fp_errors
def largest_gains(s: Complexes) -> Floats:
    """Return the largest singular value at each point."""
    parts = np.maximum(np.abs(s.real), np.abs(s.imag))
    scale = np.maximum(parts.max(axis=(1, 2)), 1)  # keeps the SVD from overflow
    gains: Floats = np.linalg.svd(s / scale[:, None, None], compute_uv=False)[:, 0] * scale
    return gains


@ignore_fp_errors
def reciprocity(s: Complexes) -> float:
    ports = s.shape[-1]
    gaps = np.abs(s - s.transpose(0, 2, 1)).sum(axis=(1, 2)) / max(ports * (ports - 1), 1)
    return _score(gaps - 1e-6)


def _score(excess: Floats) -> float:
    cost = np.maximum(excess, 0).sum() / _WHOLE_POINT
    return float(100 * np.fmax(len(excess) - cost, 0) / len(excess))


def clockwise_turns(s: Complexes) -> Floats:
    """Return how much each entry's trace bends at each inner point. Clockwise is positive."""
    steps = np.diff(s, axis=0)
    return steps[1:].real * steps[:-1].imag - steps[1:].imag * steps[:-1].real


def _causality(s: Complexes) -> float:
    """Return the lowest percentage of clockwise turning in any trace. A constant one scores 100."""
    worst = 100.0
    for rows in blocks(s.shape[1], s.shape[0] * s.shape[2], most=1 << 20):
        turns, varies = clockwise_turns(s[:, rows]), (s[:, rows] != s[0, rows]).any(axis=0)
        clockwise = np.nan_to_num(np.maximum(turns, 0).sum(axis=0) / np.abs(turns).sum(axis=0))
        worst = min(worst, float(np.where(varies, 100 * clockwise, 100).min()))
    return worst
