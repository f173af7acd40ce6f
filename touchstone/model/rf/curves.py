"""Three curves through sampled values: straight, polar and cubic. `values` has frequency first."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Complexes, Flags, Floats, Ints
from ..diagnostics import hertz, refusal
from .coarse import phase_steps

_POINTS_BEFORE = np.array([[1], [0], [2]])  # the step, in the centred run and the other two
_MOST_MAGNIFIED = 4  # times the error of the points; with even steps, a cubic stays below 1.7


class Between(NamedTuple):
    """Holds the points on either side of each wanted frequency, and how far between it is."""

    below: Ints
    above: Ints  # the same as `below` on an existing point
    share: Floats

    def take(self, chosen: Flags | slice) -> "Between":
        return Between(self.below[chosen], self.above[chosen], self.share[chosen])

    def linear(self, values: NDArray[Any]) -> NDArray[Any]:
        low, share = values[self.below], self._shares(values)
        return np.where(share == 0, low, low + share * (values[self.above] - low))

    def polar(self, values: Complexes) -> Complexes:
        """Interpolate the magnitude and the unwrapped phase."""
        low, high, share = values[self.below], values[self.above], self._shares(values)
        low_size, high_size = np.abs(low), np.abs(high)
        # A zero has no phase of its own, so it takes that of its neighbour.
        start = np.angle(np.where(low_size == 0, high, low))
        turn = (np.angle(np.where(high_size == 0, low, high)) - start + np.pi) % (2 * np.pi) - np.pi
        between = (low_size + share * (high_size - low_size)) * np.exp(1j * (start + share * turn))
        return np.where(share == 0, low, between)

    def _shares(self, values: NDArray[Any]) -> Floats:
        return self.share.reshape(-1, *[1] * (values.ndim - 1))


def locate(sweep: Floats, wanted: Floats) -> Between:
    if np.count_nonzero(sweep[1:] > sweep[:-1]) < len(sweep) - 1:
        remedy = "call sorted(drop_repeats=True) first, or convert with --drop-repeats"
        raise refusal("cannot-convert", f"the frequencies do not rise: {remedy}")
    if len(outside := wanted[(wanted < sweep[0]) | (wanted > sweep[-1])]):
        span = f"{hertz(sweep[0])} to {hertz(sweep[-1])}"
        raise refusal("cannot-convert", f"{hertz(outside[0])} is outside the sweep, {span}")
    below, above = sweep.searchsorted(wanted, side="right") - 1, sweep.searchsorted(wanted)
    return Between(
        below, above, (wanted - sweep[below]) / (sweep[above] - sweep[below] + (above == below))
    )


def cubic(sweep: Floats, matrices: Complexes, between: Between) -> Complexes:
    """Interpolate with a cubic through the four nearest points, or all of a shorter sweep.

    It is drawn through the values as they are, which follows a trace through a null, and again
    with their mean delay taken out, which is exact for a line. The smoother of the two is kept.
    Where a cubic could swing, as across a gap, or where it meets an unknown value, the curve is
    the polar one. No wanted frequency may be an existing point.
    """
    points = _nearest_points(sweep, between.below)
    # From the wanted frequency, in units of the step that holds it.
    step = sweep[between.above] - sweep[between.below]
    offsets = (sweep[points] - sweep[between.below]) / step - between.share
    x, values = offsets[..., None, None], matrices[points]

    both = np.stack([values, values * np.exp(-1j * _mean_slope(x, values) * x)], axis=1)
    (plain, steady), (plain_roughness, steady_roughness) = _polynomial(x[:, None], both)
    result = np.where(plain_roughness < steady_roughness, plain, steady)

    is_stable = (_magnification(offsets) <= _MOST_MAGNIFIED)[:, None, None] & np.isfinite(result)
    return result if is_stable.all() else np.where(is_stable, result, between.polar(matrices))


def _nearest_points(sweep: Floats, below: Ints) -> Ints:
    """Return, for each step, a column of the indices of the narrowest run that holds it."""
    count = min(4, len(sweep))
    starts = np.minimum(np.maximum(below - _POINTS_BEFORE, 0), len(sweep) - count)
    spans = sweep[starts + count - 1] - sweep[starts]
    spans[0] /= 1.5  # the centred run is the most accurate, so another must be clearly narrower
    first: Ints = starts[spans.argmin(axis=0), np.arange(len(below))]
    return first + np.arange(count)[:, None]


def _polynomial(x: Floats, values: Complexes) -> tuple[Complexes, Floats]:
    """Return Newton's polynomial at x = 0, and the size of its highest divided difference."""
    total, factor, differences = values[0], -x[0], values
    for order in range(1, len(x)):
        differences = (differences[1:] - differences[:-1]) / (x[order:] - x[:-order])
        total, factor = total + factor * differences[0], factor * -x[order]
    return total, np.abs(differences[0])


def _mean_slope(x: Floats, values: Complexes) -> Floats:
    """Return the mean slope of the phase, in radians for each unit of x."""
    slope: Floats = phase_steps(values).sum(axis=0) / (x[-1] - x[0])
    return slope


def _magnification(x: Floats) -> Floats:
    """Return by how much the curve can magnify the points' errors at x = 0."""
    is_own = np.eye(len(x), dtype=bool)[..., None]
    factors = np.where(is_own, 1, x[None] / (x[None] - x[:, None]))
    total: Floats = np.abs(factors.prod(axis=1)).sum(axis=0)
    return total
