"""`compare`: whether two networks are the same, however each is written."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..comparing import Comparison
from ..model.arrays import Flags, Floats, ignore_fp_errors
from ..model.diagnostics import (
    collected_warnings,
    each_warning_once,
    hertz,
    listed,
    plural,
    quoted,
    refusal,
    warn,
)
from ..model.network import Network
from ..model.noise import Noise
from ..model.rf.interpolation import noise_at
from ..model.rf.port_pairs import Pairs, pairs_as_text
from ..model.rf.ports import single_ended_on_any_references
from ..model.rf.sweeps import (
    gap_in,
    in_band,
    noise_points,
    point_numbers,
    points_in_band,
    shared_points,
    shortfall,
    span,
    take_points,
)
from ..model.rf.trace_names import listed_traces, split_traces, trace_name, trace_rows
from ..model.rf.unmeasured import unmeasured
from ..model.units import WHOLE_SWEEP, Band, BandLike, parse_band
from ..vendors.provenance import doubts_among
from .inputs import NetworkOrPath, networks_of
from .quantity.probe import Probe, Samples
from .quantity.registry import COMPLEX, KindName, Quantity, quantity_named
from .quantity.study import NO_POINTS, Study, messages, warn_of

TOLERANCE = 1e-9

Both = tuple[Network, Network]
Noises = tuple[Noise | None, Noise | None]


class Largest(NamedTuple):
    """Holds the largest difference in the values, and what else the comparison of them found."""

    largest: float | None = None
    entry: str | None = None
    frequency: float | None = None
    differences: Sequence[str] = ()
    ground: Sequence[str] = ()
    used: Floats | None = None  # the frequencies at which traces were compared
    gaps: Floats = NO_POINTS  # every difference, with a row for each point and a column for each
    names: Sequence[str] = ()  # of these traces


def compare(
    a: NetworkOrPath,
    b: NetworkOrPath,
    *,
    tolerance: float | None = None,
    interpolate: bool = False,
    band: BandLike | None = None,
    traces: str | Iterable[str] | None = None,
    kind: KindName | str | None = None,
    pairs: Pairs | None = None,
    **reading: Any,
) -> Comparison:
    """Compare two networks, with the second brought to the references and modes of the first.

    Parameters
    ----------
    a, b : Networks, or the paths of files.
    tolerance : The largest difference that counts as none, in S or in the unit of `kind`.
        The default allows only for rounding: 1e-9, or 1e-9 of a nH, a pF or a ns.
    interpolate : Let the sweeps differ: `b` is interpolated at the points of `a` that it spans.
        What `b` does between those points counts too, if `a` clearly does otherwise there.
    band : Compare only from start to stop, such as ":10GHz". Both sweeps must cover it.
    traces : Compare only these, such as "S21" or "Sdd21,Sdd11".
    kind : Compare this quantity, such as "db" or "phase", in place of the complex values.
    pairs : The ports that pair up, such as "1,3 2,4". They make the default traces differential.
    **reading : Any arguments of `load`, for paths.

    Returns
    -------
    A `Comparison`. Noise data and port names count only if no traces, kind or pairs are given.

    Examples
    --------
    >>> a, b = touchstone.loads("# DB\\n1 -3 0\\n"), touchstone.loads("# DB\\n1 -3.2 45\\n")
    >>> touchstone.compare(a, b, kind="db", tolerance=0.3).same
    True
    """
    quantity, edges = COMPLEX if kind is None else quantity_named(kind), parse_band(band)
    tolerance = default_tolerance(quantity) if tolerance is None else tolerance
    if not tolerance >= 0:
        raise ValueError(f"tolerance must be 0 or more, not {tolerance}")
    a, b = networks_of([a, b], reading)
    if a.ports != b.ports:
        ports = f"ports: {a.ports} against {b.ports}"
        return Comparison(False, None, None, None, (ports,), 0, len(a.frequency))
    if quantity.of == "noise":
        a, b = _on_its_noise_sweep(a), _on_its_noise_sweep(b)

    own = a.frequency[points_in_band(a.frequency, edges)]
    # A slope or an unwrapped phase also needs the points outside the band.
    needed = edges if quantity.rests_on == "its point" else WHOLE_SWEEP
    matched = _on_one_sweep(a, b, needed, interpolate)
    compared = matched[0].frequency[in_band(matched[0].frequency, edges)] if matched else own[:0]
    differences = list(_shortfalls(a, b, edges))
    if not (interpolate and len(compared)):
        differences += _sweep_differences("sweep", own, b.frequency[in_band(b.frequency, edges)])

    ground = list(_doubts_in_words(*matched or (a, b)))
    is_whole = traces is None and kind is None and pairs is None
    if is_whole:
        noises, noise_ground = _noise_to_compare(a.noise, b.noise, edges, interpolate)
        differences += [*_noise_differences(*noises, tolerance), *_name_differences(a, b)]
        ground += noise_ground
    studies = Study(a, pairs_as_text(pairs)), Study(b, pairs_as_text(pairs))

    def largest_in(both: Both) -> Largest:
        if is_whole:
            return _compare_matrices((a, b), both, tolerance)
        with each_warning_once():
            return _compare_traces(studies, both, quantity, split_traces(traces or ()), edges)

    found = Largest()
    if matched and len(compared):
        found = largest_in(matched)
        ground += _references_in_words(*studies, is_named=not is_whole)
    is_near = found.largest is not None and found.largest <= tolerance
    if interpolate and is_near and not differences and quantity.of != "noise":
        found = _between_the_points(found, studies, needed, largest_in, tolerance)
    compared = compared if found.used is None else found.used
    ground = [*_points_in_words(compared, a.frequency, b.frequency), *ground]
    differences += found.differences
    return Comparison(
        is_near and not differences,
        found.largest,
        found.entry,
        found.frequency,
        tuple(differences),
        len(compared),
        len(a.frequency),
        "; ".join([*found.ground, *ground]) or None,
    )


def default_tolerance(quantity: Quantity) -> float:
    return TOLERANCE * quantity.usual_size


def _on_its_noise_sweep(network: Network) -> Network:
    if not network.noise:
        raise refusal("cannot-convert", "both networks need noise data for this kind")
    return Study(network).noise_at(network.noise.frequency)


def _on_one_sweep(
    a: Network, b: Network, band: Band, interpolate: bool
) -> tuple[Network, Network] | None:
    """Return both networks at the points in the band where they can be compared, if any."""
    a = take_points(a, in_band(a.frequency, band))
    if not interpolate:
        in_a, in_b = shared_points(a.frequency, b.frequency)
        return (take_points(a, in_a), take_points(b, in_b)) if len(in_a) else None
    if not len(kept := in_band(a.frequency, (b.frequency.min(), b.frequency.max()))):
        return None
    second = replace(b, noise=None).at(a.frequency[kept])
    return take_points(a, kept), replace(second, noise=b.noise)


def _between_the_points(
    found: Largest,
    studies: tuple[Study, Study],
    band: Band,
    largest_in: Callable[[Both], Largest],
    tolerance: float,
) -> Largest:
    """Compare at the second's own points and at the band's edges too, by interpolating the first.

    That has an error of its own, of about the distance between two kinds of curve. A difference
    that this could explain draws only a warning.
    """
    a, b = (replace(each.interpolator.network, noise=None) for each in studies)
    everywhere = np.unique([*a.frequency, *b.frequency, *(x for x in band if x is not None)])
    shared = max(a.frequency[0], b.frequency[0]), min(a.frequency[-1], b.frequency[-1])
    everywhere = everywhere[in_band(everywhere, band)]
    wanted = everywhere[in_band(everywhere, shared)]
    wanted = wanted[np.unique(point_numbers(wanted), return_index=True)[1]]
    if len(wanted) == len(shared_points(wanted, a.frequency)[0]):
        return found
    with collected_warnings():
        curved = a.at(wanted)
        between = largest_in((curved, b.at(wanted)))
        errors = largest_in((curved, a.at(wanted, method="linear"))).gaps
    if between.largest is None or between.largest <= tolerance:
        return found
    steps = a.frequency.searchsorted(wanted)
    worst_errors = np.zeros((len(a.frequency), len(between.names)))
    np.maximum.at(worst_errors, steps, errors)
    is_clear = between.gaps > tolerance + 2 * worst_errors[steps]
    if not is_clear.any():
        warn(
            f"they differ by {_in_words(between)}, but perhaps only because the first network "
            "has no point there, and is interpolated"
        )
        return found
    clear = _largest(np.where(is_clear, between.gaps, 0), between.names, wanted)
    differences = [*found.differences, "the first has no point there, and is interpolated"]
    return clear._replace(differences=differences, ground=found.ground, used=found.used)


def _references_in_words(first: Study, second: Study, is_named: bool) -> list[str]:
    """Say if the second was renormalised. A named trace also needs any unusual reference."""
    own, other = (each.unusual_reference or "50 ohm" for each in (first, second))
    if own != other:
        return [f"the second renormalised from {other} to {own}"]
    return [f"on {own}"] if is_named and first.unusual_reference else []


def _shortfalls(a: Network, b: Network, band: Band) -> Iterator[str]:
    """Say where a sweep does not cover the band. Few reach DC, so a start of 0 counts as open."""
    for which, network in (("first", a), ("second", b)):
        if short := shortfall(network.frequency, (band[0] or None, band[1])):
            yield f"band: the {which} {short}"
        if band != WHOLE_SWEEP and (gap := gap_in(network.frequency, band)):
            yield f"band: the {which} {gap}"


def _doubts_in_words(a: Network, b: Network) -> Iterator[str]:
    for which, network in (("first", a), ("second", b)):
        if codes := [each.code for each in doubts_among(network.diagnostics)]:
            yield f"values of the {which} are in doubt ({', '.join(codes)})"


def _points_in_words(compared: Floats, first: Floats, second: Floats) -> list[str]:
    is_all = len(compared) == len(first) == len(second) == len(shared_points(first, second)[0])
    if is_all or not len(compared):
        return []
    return [f"{len(compared):,} of {plural(len(first), 'point')} of the first, {span(compared)}"]


@ignore_fp_errors
def _gaps_between(a: NDArray[Any], b: NDArray[Any]) -> Floats:
    """Return |a - b|. An unknown value equals another, and is infinitely far from a known one."""
    gaps = np.abs(a - b)
    alike = (a == b) | (np.isnan(a) & np.isnan(b))
    return np.where(alike, 0, np.where(np.isnan(gaps), np.inf, gaps))


def _compare_matrices(whole: Both, matched: Both, tolerance: float) -> Largest:
    """Compare all of S. The `whole` networks tell which entries were not measured."""
    a, b = matched
    fills = unmeasured(whole[0]), unmeasured(whole[1])
    gaps = _gaps_in_s(a, b)
    # The second's fills stay in their own entries only if it needs no conversion.
    is_fill = fills[0] | (fills[1] & _share_references(a, b))
    found = _largest_entry(np.where(is_fill, 0, gaps), a)
    notes = _fills_in_words(whole, fills)
    if gaps.max() > tolerance:
        is_at_fault = (gaps[:, is_fill] > tolerance).any() or (fills[1] & ~is_fill).any()
        return found._replace(differences=notes) if is_at_fault else found._replace(ground=notes)
    # How large a difference is depends on the references, and the verdict must not.
    if not _share_references(a, b) and (back := _gaps_in_s(b, a)).max() > tolerance:
        other = f"on the references of the second: {_in_words(_largest_entry(back, b))}"
        found = found._replace(differences=[other])
    return found._replace(ground=notes)


def _compare_traces(
    studies: tuple[Study, Study], matched: Both, quantity: Quantity, names: list[str], band: Band
) -> Largest:
    """Compare a quantity of the named traces, or of all that have it, in a band."""
    first, second = _on_one_reference(*matched)
    kept = in_band(first.frequency, band)
    probes = [Probe(studies[0], quantity, x) for x in names or _every_name(studies[0], quantity)]
    studies[0].warn_of_idle_pairs()
    lacking, used, caveats = [], [], []
    gaps = np.full((len(first.frequency), len(probes)), -np.inf)  # until a value is compared
    is_used = np.zeros(len(first.frequency), bool)
    for place, probe in enumerate(probes):
        if _rests_on_a_fill(probe, studies[1], matched):
            lacking.append(probe.title)
            continue
        probe.points(band)  # for its caveats
        one, other = (probe.values_in(network) for network in (first, second))
        points = kept[probe.review(Samples(first.frequency[kept], one[kept]))]
        caveats += probe.caveats
        is_used[points] = True
        if quantity.unit == "deg":  # 179 degrees is near -179, and unwrapping may start anywhere
            turns = np.round((other - one) / 360)
            other = other - 360 * (turns if quantity.rests_on == "its point" else turns[:1])
        gaps[points, place] = _gaps_between(one[points], other[points])
        used.append(probe.description)
    warn_of(caveats)
    titles = [probe.title for probe in probes]
    found = _largest(gaps, titles, first.frequency) if is_used.any() else Largest()
    differences = [f"not measured in both, so not compared: {listed(lacking)}"] if lacking else []
    if used and not is_used.any():
        differences += messages(caveats)
    is_plain = quantity is COMPLEX or used == [quantity.name]
    ground = [listed(used) if is_plain else f"{quantity.name} of {listed(used)}"] if used else []
    return found._replace(differences=differences, ground=ground, used=first.frequency[is_used])


def _every_name(study: Study, quantity: Quantity) -> Sequence[str | None]:
    """Name every entry or every reflection, or only the differential ones if pairs are stated."""
    if quantity.of not in ("entry", "reflection"):  # it has one usual trace
        return [None]
    ports = study.network.ports
    rows = study.ends if study.pairs else range(ports)
    entries = [(i, j) for j in rows for i in rows if i == j or quantity.of == "entry"]
    return [trace_name("S", ports, study.default_modes, *entry) for entry in entries]


def _rests_on_a_fill(probe: Probe, second: Study, matched: Both) -> bool:
    """Return whether the values depend on an entry that either network did not measure."""
    if probe.depends_on_fill or not second.fills.any() or probe.quantity.of == "noise":
        return probe.depends_on_fill
    if not _share_references(*matched):  # the conversion mixes the fill into every entry
        return True
    return Probe(second, probe.quantity, probe.name).depends_on_fill


def _fills_in_words(whole: Both, fills: tuple[Flags, Flags]) -> list[str]:
    first, second = (listed_traces("S", x.mixed_mode, y) for x, y in zip(whole, fills, strict=True))
    lacks = {"either": first} if first == second else {"the first": first, "the second": second}
    return [f"not measured in {which}: {names}" for which, names in lacks.items() if names]


def _largest(gaps: Floats, names: Sequence[str], frequency: Floats) -> Largest:
    point, trace = map(int, np.unravel_index(gaps.argmax(), gaps.shape))
    return Largest(float(gaps.max()), names[trace], float(frequency[point]), gaps=gaps, names=names)


def _largest_entry(gaps: Floats, network: Network) -> Largest:
    names = [name for row in trace_rows("S", network.ports, network.mixed_mode) for name in row]
    return _largest(gaps.reshape(len(gaps), -1), names, network.frequency)


def _in_words(found: Largest) -> str:
    return f"{found.largest:.3g} in {found.entry} at {hertz(found.frequency or 0)}"


def _gaps_in_s(a: Network, b: Network) -> Floats:
    """Return the size of each difference in S, on the references and in the modes of `a`."""
    first, second = _on_one_reference(a, b)
    return _gaps_between(first.data, second.data)


def _share_references(a: Network, b: Network) -> bool:
    """Return whether the two have the same references, modes and wave definition."""
    is_alike = (a.mixed_mode, a.wave_definition) == (b.mixed_mode, b.wave_definition)
    return is_alike and np.array_equal(a.z0, b.z0, equal_nan=True)


def _on_one_reference(a: Network, b: Network) -> Both:
    """Return both as S, on the references and in the modes of `a`."""
    with collected_warnings():  # the comparison itself tells of a fill
        a, b = a.to("S"), b.to("S")
        if a.mixed_mode != b.mixed_mode:
            # Modes need equal references within a pair, which 50 ohm at every port gives.
            b = single_ended_on_any_references(b).renormalize(50)
            b = b.to_mixed_mode(a.mixed_mode) if a.mixed_mode else b
        if _share_references(a, b):
            return a, b
        return a, b.renormalize(a.z0, wave_definition=a.wave_definition)


def _sweep_differences(name: str, a: Floats, b: Floats) -> Iterator[str]:
    shared = len(shared_points(a, b)[0])
    if not len(a) == len(b) == shared:
        spans = (f"{plural(len(x), 'point')}, {span(x)}" if len(x) else "no point" for x in (a, b))
        yield f"{name}: {', against '.join(spans)}; {shared:,} in common"


def _noise_to_compare(
    a: Noise | None, b: Noise | None, band: Band, interpolate: bool
) -> tuple[Noises, list[str]]:
    """Return the noise data in a band, on one sweep if asked, and which points that leaves."""
    first, second = (x and noise_points(x, in_band(x.frequency, band)) for x in (a, b))
    if interpolate and first and b and (spanned := noise_at(b, first.frequency)):
        first, second = noise_at(first, spanned.frequency), spanned
    count, total = (len(x.frequency) if x else 0 for x in (first, a))
    ground = [f"{count:,} of {plural(total, 'noise point')}"] if count < total else []
    return (first, second), ground


def _noise_differences(a: Noise | None, b: Noise | None, tolerance: float) -> Iterator[str]:
    if a is None or b is None:
        if a is not b:
            yield f"noise: only the {'second' if a is None else 'first'} has any"
        return
    yield from _sweep_differences("noise", a.frequency, b.frequency)
    in_a, in_b = shared_points(a.frequency, b.frequency)
    z0 = min(a.z0, b.z0)  # so that it does not matter which network comes first
    a, b = a.renormalize(z0), b.renormalize(z0)
    for name, first, second in (
        ("NFmin in dB", a.nf_min_db, b.nf_min_db),
        ("Gamma-opt", a.gamma_opt, b.gamma_opt),
        ("Rn / R", a.rn / z0, b.rn / z0),
    ):
        gaps = _gaps_between(first[in_a], second[in_b])
        if len(gaps) and gaps.max() > tolerance:
            worst = hertz(a.frequency[in_a[gaps.argmax()]])
            yield f"noise: {name} differs by {gaps.max():.3g} at {worst}"


def _name_differences(first: Network, second: Network) -> Iterator[str]:
    a, b = first.port_names, second.port_names
    if a is None or b is None:
        if a is not b:
            yield f"names: only the {'second' if a is None else 'first'} has any"
    elif a != b:
        port = next(port for port in range(len(a)) if a[port] != b[port])
        yield f"names: port {port + 1} is {quoted(a[port])} against {quoted(b[port])}"
