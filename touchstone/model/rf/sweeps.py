"""Choosing among the points that a network has."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Floats, Ints, compact_rows, make_readonly
from ..diagnostics import hertz, refusal, warn
from ..noise import Noise

if TYPE_CHECKING:
    from ..network import Network

_SAME_FREQUENCY = 1e-13  # as a share of it


def take_points(network: "Network", kept: Ints) -> "Network":
    """The noise data stays whole."""
    z0 = compact_rows(network.z0)
    return replace(
        network,
        frequency=network.frequency[kept],
        data=make_readonly(network.data[kept]),
        z0=z0 if len(z0) == 1 else z0[kept],
        propagation=None if network.propagation is None else network.propagation[kept],
    )


def sort(network: "Network", drop_repeats: bool) -> "Network":
    def order(frequency: Floats) -> Ints:
        if drop_repeats:
            return np.unique(frequency, return_index=True)[1]
        return np.argsort(frequency, kind="stable")

    noise = network.noise and _noise_points(network.noise, order(network.noise.frequency))
    return replace(take_points(network, order(network.frequency)), noise=noise)


def crop(network: "Network", start: float | None, stop: float | None) -> "Network":
    low, high = -np.inf if start is None else start, np.inf if stop is None else stop

    def in_band(frequency: Floats) -> Ints:
        return ((low <= frequency) & (frequency <= high)).nonzero()[0]

    if not len(kept := in_band(network.frequency)):
        span = f"{hertz(network.frequency.min())} to {hertz(network.frequency.max())}"
        raise refusal("cannot-convert", f"no point is in this band: the sweep is {span}")
    noise = network.noise and _noise_points(network.noise, in_band(network.noise.frequency))
    if network.noise and not noise:
        warn("the noise data is left out: it has no point in this band")
    return replace(take_points(network, kept), noise=noise)


def shared_points(a: Floats, b: Floats) -> tuple[Ints, Ints]:
    """The indices in each of the frequencies that both have, but for the rounding of a unit."""
    if len(a) == len(b) and np.allclose(a, b, _SAME_FREQUENCY, 0):
        return np.arange(len(a)), np.arange(len(b))
    order = np.argsort(b, kind="stable")
    slack = _SAME_FREQUENCY * np.abs(a)
    nearest = order.take(b[order].searchsorted(a - slack), mode="clip")
    in_a = (np.abs(b[nearest] - a) <= slack).nonzero()[0]
    return in_a, nearest[in_a]


def _noise_points(noise: Noise, kept: Ints) -> Noise | None:
    columns = (noise.frequency, noise.nf_min_db, noise.gamma_opt, noise.rn)
    frequency, nf_min_db, gamma_opt, rn = (column[kept] for column in columns)
    return Noise(frequency, nf_min_db, gamma_opt, rn, noise.z0) if len(kept) else None
