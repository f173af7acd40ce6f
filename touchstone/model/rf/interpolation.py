"""Values between the points of a sweep, and never beyond its ends."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import Complexes, Floats, Ints, compact_rows, ignore_fp_errors, make_readonly
from ..diagnostics import hertz, refusal, warn
from ..noise import Noise
from .trace_names import trace_name

if TYPE_CHECKING:
    from ..network import Network

_LARGEST_SURE_TURN = np.pi / 2  # between two points. At twice this, even its direction is unknown
_NEGLIGIBLE = 1e-3  # of the largest entry: a phase this far down is mostly noise


class Between(NamedTuple):
    """For each wanted frequency, the points on either side, and how far it is from the first."""

    below: Ints
    above: Ints  # the same as `below` on an existing point
    share: Floats

    def linear(self, values: NDArray[Any]) -> NDArray[Any]:
        low, share = values[self.below], self._shares(values)
        return np.where(share == 0, low, low + share * (values[self.above] - low))

    def polar(self, values: Complexes) -> tuple[Complexes, Floats]:
        """By magnitude and unwrapped phase; and for each value, the turn between its points."""
        low, high, share = values[self.below], values[self.above], self._shares(values)
        low_size, high_size = np.abs(low), np.abs(high)
        # A zero has no phase of its own, so it takes that of its neighbour.
        start = np.angle(np.where(low_size == 0, high, low))
        turn = (np.angle(np.where(high_size == 0, low, high)) - start + np.pi) % (2 * np.pi) - np.pi
        between = (low_size + share * (high_size - low_size)) * np.exp(1j * (start + share * turn))
        return np.where(share == 0, low, between), np.abs(turn)

    def _shares(self, values: NDArray[Any]) -> Floats:
        return self.share.reshape(-1, *[1] * (values.ndim - 1))


def interpolate(network: "Network", wanted: Floats) -> "Network":
    between = locate(network.frequency, wanted)
    data, coarse = matrices_at(network.data, between)
    if coarse:
        point, row, column = coarse
        name = trace_name(network.parameter, network.ports, network.mixed_mode, row, column)
        warn(
            f"the sweep is too coarse to tell the phase at {hertz(wanted[point])}: {name} "
            "turns by more than 90 degrees between the points on either side"
        )
    z0 = compact_rows(network.z0)
    return replace(
        network,
        frequency=wanted,
        data=make_readonly(data),
        z0=z0[0] if len(z0) == 1 else between.linear(z0),
        noise=network.noise and noise_at(network.noise, wanted),
        propagation=None if network.propagation is None else between.linear(network.propagation),
    )


def wanted_frequencies(frequencies: ArrayLike) -> Floats:
    wanted = np.array(frequencies, float, ndmin=1)
    if wanted.ndim != 1 or not wanted.size or np.count_nonzero(np.isfinite(wanted)) < wanted.size:
        raise ValueError("give one frequency in hertz, or a list of them")
    return wanted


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


@ignore_fp_errors
def matrices_at(data: Complexes, between: Between) -> tuple[Complexes, tuple[int, int, int] | None]:
    """The matrices; and the point, row and column of a value whose phase cannot be told."""
    if not np.count_nonzero(between.share):
        return data[between.below], None
    values, turns = between.polar(data)
    is_coarse = turns > _LARGEST_SURE_TURN
    if np.count_nonzero(is_coarse):
        sizes = np.minimum(np.abs(data[between.below]), np.abs(data[between.above]))
        is_coarse &= sizes > _NEGLIGIBLE * sizes.max(axis=(1, 2), keepdims=True)
        for point, row, column in np.argwhere(is_coarse)[:1].tolist():
            return values, (point, row, column)
    return values, None


@ignore_fp_errors
def noise_at(noise: Noise, wanted: Floats) -> Noise | None:
    """At those of the frequencies that the noise data spans, or None if it spans none."""
    inside = wanted[(noise.frequency.min() <= wanted) & (wanted <= noise.frequency.max())]
    if not len(inside):
        return None
    between = locate(noise.frequency, inside)
    gamma_opt, _ = between.polar(noise.gamma_opt)
    nf_min_db, rn = between.linear(noise.nf_min_db), between.linear(noise.rn)
    return Noise(inside, nf_min_db, gamma_opt, rn, noise.z0)
