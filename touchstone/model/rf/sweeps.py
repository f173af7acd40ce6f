"""Choosing among the points that a network has."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Floats, Ints, compact_rows, make_readonly
from ..diagnostics import hertz, refusal, warn
from ..noise import Noise

if TYPE_CHECKING:
    from ..network import Network

Band = tuple[float | None, float | None]  # in hertz, with the ends; None leaves one open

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


def in_band(frequency: Floats, band: Band) -> Ints:
    low, high = -np.inf if band[0] is None else band[0], np.inf if band[1] is None else band[1]
    return ((low <= frequency) & (frequency <= high)).nonzero()[0]


def points_in_band(frequency: Floats, band: Band) -> Ints:
    """One or more."""
    if not len(kept := in_band(frequency, band)):
        span = f"{hertz(frequency.min())} to {hertz(frequency.max())}"
        raise refusal("cannot-convert", f"no point is in this band: the sweep is {span}")
    return kept


def known_band(band: Iterable[float | None] | None) -> Band:
    """From a user's argument."""
    try:
        start, stop = (
            None if x is None else float(x) for x in ((None, None) if band is None else band)
        )
    except (TypeError, ValueError):
        raise ValueError(f"band must be (start, stop) in hertz, not {band!r}") from None
    if not (-np.inf if start is None else start) <= (np.inf if stop is None else stop):
        raise ValueError("the band must not stop before it starts")
    return start, stop


def crop(network: "Network", start: float | None, stop: float | None) -> "Network":
    band = (start, stop)
    kept = points_in_band(network.frequency, band)
    noise = network.noise and _noise_points(network.noise, in_band(network.noise.frequency, band))
    if network.noise and not noise:
        warn("the noise data is left out: it has no point in this band")
    return replace(take_points(network, kept), noise=noise)


def point_numbers(frequencies: Floats) -> Ints:
    """Each frequency's rank among the different ones. Rounding a unit makes no difference."""
    order = np.argsort(frequencies, kind="stable")
    rising = frequencies[order]
    is_new = np.diff(rising, prepend=rising[0]) > _SAME_FREQUENCY * np.abs(rising)
    numbers = np.empty_like(order)
    numbers[order] = np.cumsum(is_new)
    return numbers


def shared_points(a: Floats, b: Floats) -> tuple[Ints, Ints]:
    """The indices in each of the points that both have. A repeat pairs only with a repeat."""
    numbers = point_numbers(np.concatenate([a, b]))
    keys = (own * len(numbers) + _repeat_counts(own) for own in np.split(numbers, [len(a)]))
    _, in_a, in_b = np.intersect1d(next(keys), next(keys), return_indices=True)
    return in_a, in_b


def _repeat_counts(numbers: Ints) -> Ints:
    """How often each number has come before."""
    order = np.argsort(numbers, kind="stable")
    counts = np.empty_like(order)
    counts[order] = np.arange(len(order)) - numbers[order].searchsorted(numbers[order])
    return counts


def _noise_points(noise: Noise, kept: Ints) -> Noise | None:
    columns = (noise.frequency, noise.nf_min_db, noise.gamma_opt, noise.rn)
    frequency, nf_min_db, gamma_opt, rn = (column[kept] for column in columns)
    return Noise(frequency, nf_min_db, gamma_opt, rn, noise.z0) if len(kept) else None
