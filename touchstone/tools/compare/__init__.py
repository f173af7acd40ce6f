"""`compare`: whether two networks are the same, however each is written."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...comparing import Comparison
from ...model.arrays import Floats
from ...model.diagnostics import collected_warnings, each_warning_once, hertz, plural, refusal, warn
from ...model.network import Network
from ...model.rf.port_pairs import Pairs, pairs_as_text
from ...model.rf.sweeps import (
    gap_in,
    in_band,
    point_numbers,
    points_in_band,
    shared_points,
    shortfall,
    span,
    take_points,
)
from ...model.rf.trace_names import split_traces
from ...model.units import WHOLE_SWEEP, Band, BandLike, parse_band
from ..inputs import NetworkOrPath, networks_of
from ..quantity.registry import COMPLEX, KindName, Quantity, quantity_named
from ..quantity.study import Study
from .others import name_differences, noise_differences, noise_to_compare, sweep_differences
from .values import Both, Largest, compare_matrices, compare_traces

TOLERANCE = 1e-9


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
        differences += sweep_differences("sweep", own, b.frequency[in_band(b.frequency, edges)])

    ground = list(_guesses(*matched or (a, b)))
    is_whole = traces is None and kind is None and pairs is None
    if is_whole:
        noises, noise_ground = noise_to_compare(a.noise, b.noise, edges, interpolate)
        differences += [*noise_differences(*noises, tolerance), *name_differences(a, b)]
        ground += noise_ground
    studies = Study(a, pairs_as_text(pairs)), Study(b, pairs_as_text(pairs))

    def largest_in(both: Both) -> Largest:
        if is_whole:
            return compare_matrices((a, b), both, tolerance)
        with each_warning_once():
            return compare_traces(studies, both, quantity, split_traces(traces or ()), edges)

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
        size, entry, frequency, *_ = largest_in((curved, b.at(wanted)))
        error = largest_in((curved, a.at(wanted, method="linear"))).largest
    if size is None or error is None or size <= tolerance:
        return found
    where = f"{entry} at {hertz(frequency or 0)}"
    if size <= tolerance + 2 * error:
        warn(
            f"they differ by {size:.3g} in {where}, but perhaps only because the first network "
            "has no point there, and is interpolated"
        )
        return found
    differences = [*found.differences, "the first has no point there, and is interpolated"]
    return found._replace(largest=size, entry=entry, frequency=frequency, differences=differences)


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


def _guesses(a: Network, b: Network) -> Iterator[str]:
    for which, network in (("first", a), ("second", b)):
        if codes := [each.code for each in Study(network).doubts]:
            yield f"values of the {which} are in doubt ({', '.join(codes)})"


def _points_in_words(compared: Floats, first: Floats, second: Floats) -> list[str]:
    is_all = len(compared) == len(first) == len(second) == len(shared_points(first, second)[0])
    if is_all or not len(compared):
        return []
    return [f"{len(compared):,} of {plural(len(first), 'point')} of the first, {span(compared)}"]
