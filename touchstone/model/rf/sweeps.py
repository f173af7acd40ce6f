"""Choosing among the points that a network has."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints, compact_rows, make_readonly
from ..diagnostics import hertz, refusal, warn
from ..network import Network
from ..noise import Noise
from ..units import Band
from .coarse import gaps
from .unmeasured import keeping_fills

_SAME_FREQUENCY = 1e-13  # as a share of it
_SAME_EDGE = 1e-9  # likewise: a simulator may end its sweep at 2.9999999999 GHz


def take_points(network: Network, kept: Ints) -> Network:
    """Return the network at these of its points, with all its noise data."""
    z0 = compact_rows(network.z0)
    return replace(
        network,
        frequency=network.frequency[kept],
        data=make_readonly(network.data[kept]),
        z0=z0 if len(z0) == 1 else z0[kept],
        propagation=None if network.propagation is None else network.propagation[kept],
    )


def sort(network: Network, drop_repeats: bool) -> Network:
    def order(frequency: Floats) -> Ints:
        if drop_repeats:
            return np.unique(frequency, return_index=True)[1]
        return np.argsort(frequency, kind="stable")

    noise = network.noise and noise_points(network.noise, order(network.noise.frequency))
    return replace(take_points(network, order(network.frequency)), noise=noise)


def in_band(frequency: Floats, band: Band) -> Ints:
    low, high = -np.inf if band[0] is None else band[0], np.inf if band[1] is None else band[1]
    return ((low <= frequency) & (frequency <= high)).nonzero()[0]


def points_in_band(frequency: Floats, band: Band) -> Ints:
    """Return the indices in the band; raise if there are none."""
    if not len(kept := in_band(frequency, band)):
        raise refusal("cannot-convert", f"no point is in this band: the sweep is {span(frequency)}")
    return kept


def span(frequency: Floats) -> str:
    """Return the ends of a sweep in words: "1 GHz to 3 GHz"."""
    return " to ".join(dict.fromkeys([hertz(frequency.min()), hertz(frequency.max())]))


def shortfall(frequency: Floats, band: Band) -> str | None:
    """Return where a sweep ends short of a band, in words, or None if it covers the band."""
    (start, stop), low, high = band, frequency.min(), frequency.max()
    short = []
    if start is not None and start < low - _SAME_EDGE * abs(low):
        short.append(f"starts at {hertz(low)}, above the band's {hertz(start)}")
    if stop is not None and stop > high + _SAME_EDGE * abs(high):
        short.append(f"ends at {hertz(high)}, short of the band's {hertz(stop)}")
    return ", and ".join(short) or None


def gap_in(frequency: Floats, band: Band) -> str | None:
    """Return the first gap that a sweep has in a band, in words, or None if it has none."""
    sweep, (start, stop) = np.unique(frequency), band
    # A point at DC is an extra. The step from it is no gap if it is a sliver of an open band.
    sliver = 0.01 * (stop or sweep[-1])
    is_above = (sweep[1:] > sliver) | (sweep[:-1] != 0) if start is None else sweep[1:] > start
    is_below = sweep[:-1] < (np.inf if stop is None else stop)
    found = np.flatnonzero(gaps(sweep) & is_above & is_below)
    return f"has a gap from {span(sweep[found[0] : found[0] + 2])}" if len(found) else None


def crop(network: Network, band: Band) -> Network:
    kept = points_in_band(network.frequency, band)
    noise = network.noise and noise_points(network.noise, in_band(network.noise.frequency, band))
    if network.noise and not noise:
        warn("the noise data is left out: it has no point in this band")
    return keeping_fills(network, replace(take_points(network, kept), noise=noise))


def point_numbers(frequencies: Floats) -> Ints:
    """Number the frequencies in rising order. Those that differ only by rounding share a number."""
    order = np.argsort(frequencies, kind="stable")
    rising = frequencies[order]
    is_new = np.diff(rising, prepend=rising[0]) > _SAME_FREQUENCY * np.abs(rising)
    numbers = np.empty_like(order)
    numbers[order] = np.cumsum(is_new)
    return numbers


def shared_points(a: Floats, b: Floats) -> tuple[Ints, Ints]:
    """Return where each sweep has the frequencies that both have. Repeats are matched in order."""
    numbers = point_numbers(np.concatenate([a, b]))
    keys = (own * len(numbers) + _repeat_counts(own) for own in np.split(numbers, [len(a)]))
    _, in_a, in_b = np.intersect1d(next(keys), next(keys), return_indices=True)
    return in_a, in_b


def _repeat_counts(numbers: Ints) -> Ints:
    """Count how often each number has come before."""
    order = np.argsort(numbers, kind="stable")
    counts = np.empty_like(order)
    counts[order] = np.arange(len(order)) - numbers[order].searchsorted(numbers[order])
    return counts


def noise_points(noise: Noise, kept: Ints) -> Noise | None:
    columns = (noise.frequency, noise.nf_min_db, noise.gamma_opt, noise.rn)
    frequency, nf_min_db, gamma_opt, rn = (column[kept] for column in columns)
    return Noise(frequency, nf_min_db, gamma_opt, rn, noise.z0) if len(kept) else None
