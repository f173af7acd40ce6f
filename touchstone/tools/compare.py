"""`compare`: whether two networks are the same, however each is written."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..comparing import Comparison
from ..model.arrays import Complexes, Floats, ignore_fp_errors
from ..model.diagnostics import collected_warnings, hertz, plural, quoted
from ..model.network import Network, require_network
from ..model.noise import Noise
from ..model.rf.interpolation import noise_at
from ..model.rf.ports import single_ended_on_any_references
from ..model.rf.sweeps import in_band, shared_points, take_points
from ..model.rf.trace_names import trace_name

TOLERANCE = 1e-9


def compare(
    a: Network, b: Network, *, tolerance: float = TOLERANCE, interpolate: bool = False
) -> Comparison:
    """Compare two networks' S-parameters, with `b` brought to the references and modes of `a`.

    They are the same if no entry differs by more than `tolerance`, on the references of either,
    and nothing else differs. With `interpolate`, the sweeps may differ: `b` is interpolated at
    those frequencies of `a` that it spans.
    """
    require_network(a)
    require_network(b)
    if not tolerance >= 0:
        raise ValueError(f"tolerance must be 0 or more, not {tolerance}")
    if a.ports != b.ports:
        return Comparison(False, None, None, None, (f"ports: {a.ports} against {b.ports}",))
    if interpolate:
        a, b = _on_the_first_sweep(a, b)
    in_a, in_b = shared_points(a.frequency, b.frequency)
    differences = [
        *_sweep_differences("sweep", a.frequency, b.frequency, len(in_a)),
        *_noise_differences(a.noise, b.noise, tolerance),
        *_name_differences(a.port_names, b.port_names),
    ]
    if not len(in_a):
        return Comparison(False, None, None, None, tuple(differences))
    a, b = take_points(a, in_a), take_points(b, in_b)
    largest, entry, frequency = _largest_gap(a, b)
    # How large a difference is depends on the references, and the verdict must not.
    if largest <= tolerance and not _have_one_footing(a, b):
        other, other_entry, other_frequency = _largest_gap(b, a)
        if other > tolerance:
            where = f"{other_entry} at {hertz(other_frequency)}"
            differences.append(f"on the references of the second: {other:.3g} in {where}")
    same = largest <= tolerance and not differences
    return Comparison(same, largest, entry, frequency, tuple(differences))


def _on_the_first_sweep(a: Network, b: Network) -> tuple[Network, Network]:
    """Sweeps that do not overlap stay as they are, and so differ."""
    first_noise, second_noise = a.noise, b.noise
    if a.noise and b.noise and (spanned := noise_at(b.noise, a.noise.frequency)):
        first_noise, second_noise = noise_at(a.noise, spanned.frequency), spanned
    if len(kept := in_band(a.frequency, (b.frequency.min(), b.frequency.max()))):
        a, b = take_points(a, kept), replace(b, noise=None).at(a.frequency[kept])
    return replace(a, noise=first_noise), replace(b, noise=second_noise)


def _largest_gap(a: Network, b: Network) -> tuple[float, str, float]:
    """On the footing of `a`: its size, its entry and its frequency."""
    with collected_warnings():  # a constant that fills an entry is compared like any value
        first, second = _on_one_footing(a, b)
    gaps = _gaps(first.data, second.data)
    point, row, column = map(int, np.unravel_index(gaps.argmax(), gaps.shape))
    entry = trace_name("S", a.ports, a.mixed_mode, row, column)
    return float(gaps[point, row, column]), entry, float(first.frequency[point])


def _have_one_footing(a: Network, b: Network) -> bool:
    is_alike = (a.mixed_mode, a.wave_definition) == (b.mixed_mode, b.wave_definition)
    return is_alike and np.array_equal(a.z0, b.z0, equal_nan=True)


def _on_one_footing(a: Network, b: Network) -> tuple[Network, Network]:
    a, b = replace(a, noise=None).to("S"), replace(b, noise=None).to("S")
    if a.mixed_mode != b.mixed_mode:
        # Modes need equal references within a pair, which 50 ohm at every port gives.
        b = single_ended_on_any_references(b).renormalize(50)
        b = b.to_mixed_mode(a.mixed_mode) if a.mixed_mode else b
    if _have_one_footing(a, b):
        return a, b
    return a, b.renormalize(a.z0, wave_definition=a.wave_definition)


@ignore_fp_errors
def _gaps(a: Complexes | Floats, b: Complexes | Floats) -> Floats:
    """An unknown value equals another, and is infinitely far from any known one."""
    gaps = np.abs(a - b)
    alike = (a == b) | (np.isnan(a) & np.isnan(b))
    return np.where(alike, 0, np.where(np.isnan(gaps), np.inf, gaps))


def _sweep_differences(name: str, a: Floats, b: Floats, shared: int) -> Iterator[str]:
    if not len(a) == len(b) == shared:
        spans = (f"{plural(len(x), 'point')}, {hertz(x.min())} to {hertz(x.max())}" for x in (a, b))
        yield f"{name}: {', against '.join(spans)}; {shared:,} in common"


def _noise_differences(a: Noise | None, b: Noise | None, tolerance: float) -> Iterator[str]:
    if a is None or b is None:
        if a is not b:
            yield f"noise: only the {'second' if a is None else 'first'} has any"
        return
    in_a, in_b = shared_points(a.frequency, b.frequency)
    yield from _sweep_differences("noise", a.frequency, b.frequency, len(in_a))
    z0 = min(a.z0, b.z0)  # whichever comes first
    a, b = a.renormalize(z0), b.renormalize(z0)
    for name, first, second in (
        ("NFmin in dB", a.nf_min_db, b.nf_min_db),
        ("Gamma-opt", a.gamma_opt, b.gamma_opt),
        ("Rn / R", a.rn / z0, b.rn / z0),
    ):
        gaps = _gaps(first[in_a], second[in_b])
        if len(gaps) and gaps.max() > tolerance:
            worst = hertz(a.frequency[in_a[gaps.argmax()]])
            yield f"noise: {name} differs by {gaps.max():.3g} at {worst}"


def _name_differences(a: tuple[str, ...] | None, b: tuple[str, ...] | None) -> Iterator[str]:
    if a is None or b is None:
        if a is not b:
            yield f"names: only the {'second' if a is None else 'first'} has any"
    elif a != b:
        port = next(port for port in range(len(a)) if a[port] != b[port])
        yield f"names: port {port + 1} is {quoted(a[port])} against {quoted(b[port])}"
