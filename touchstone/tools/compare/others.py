"""What can differ beside the matrices: the sweeps, the noise data and the names of the ports."""

from collections.abc import Iterator

from ...model.arrays import Floats
from ...model.diagnostics import hertz, plural, quoted
from ...model.network import Network
from ...model.noise import Noise
from ...model.rf.interpolation import noise_at
from ...model.rf.sweeps import in_band, noise_points, shared_points, span
from ...model.units import Band
from .values import gaps_between

Noises = tuple[Noise | None, Noise | None]


def sweep_differences(name: str, a: Floats, b: Floats) -> Iterator[str]:
    shared = len(shared_points(a, b)[0])
    if not len(a) == len(b) == shared:
        spans = (f"{plural(len(x), 'point')}, {span(x)}" if len(x) else "no point" for x in (a, b))
        yield f"{name}: {', against '.join(spans)}; {shared:,} in common"


def noise_to_compare(
    a: Noise | None, b: Noise | None, band: Band, interpolate: bool
) -> tuple[Noises, list[str]]:
    """Return the noise data in a band, on one sweep if asked, and which points that leaves."""
    first, second = (x and noise_points(x, in_band(x.frequency, band)) for x in (a, b))
    if interpolate and first and b and (spanned := noise_at(b, first.frequency)):
        first, second = noise_at(first, spanned.frequency), spanned
    count, total = (len(x.frequency) if x else 0 for x in (first, a))
    ground = [f"{count:,} of {plural(total, 'noise point')}"] if count < total else []
    return (first, second), ground


def noise_differences(a: Noise | None, b: Noise | None, tolerance: float) -> Iterator[str]:
    if a is None or b is None:
        if a is not b:
            yield f"noise: only the {'second' if a is None else 'first'} has any"
        return
    yield from sweep_differences("noise", a.frequency, b.frequency)
    in_a, in_b = shared_points(a.frequency, b.frequency)
    z0 = min(a.z0, b.z0)  # so that it does not matter which network comes first
    a, b = a.renormalize(z0), b.renormalize(z0)
    for name, first, second in (
        ("NFmin in dB", a.nf_min_db, b.nf_min_db),
        ("Gamma-opt", a.gamma_opt, b.gamma_opt),
        ("Rn / R", a.rn / z0, b.rn / z0),
    ):
        gaps = gaps_between(first[in_a], second[in_b])
        if len(gaps) and gaps.max() > tolerance:
            worst = hertz(a.frequency[in_a[gaps.argmax()]])
            yield f"noise: {name} differs by {gaps.max():.3g} at {worst}"


def name_differences(first: Network, second: Network) -> Iterator[str]:
    a, b = first.port_names, second.port_names
    if a is None or b is None:
        if a is not b:
            yield f"names: only the {'second' if a is None else 'first'} has any"
    elif a != b:
        port = next(port for port in range(len(a)) if a[port] != b[port])
        yield f"names: port {port + 1} is {quoted(a[port])} against {quoted(b[port])}"
