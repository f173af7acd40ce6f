"""The largest difference between two networks that have been brought to one sweep."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Flags, Floats, ignore_fp_errors
from ...model.diagnostics import collected_warnings, hertz, listed
from ...model.network import Network
from ...model.rf.ports import single_ended_on_any_references
from ...model.rf.sweeps import in_band
from ...model.rf.trace_names import listed_traces, trace_name
from ...model.rf.unmeasured import unmeasured
from ...model.units import Band
from ..quantity.caveats import messages, warn_of
from ..quantity.probe import Probe, Samples
from ..quantity.registry import COMPLEX, Quantity
from ..quantity.study import Study

Both = tuple[Network, Network]


class Largest(NamedTuple):
    largest: float | None = None
    entry: str | None = None
    frequency: float | None = None
    differences: Sequence[str] = ()
    ground: Sequence[str] = ()
    used: Floats | None = None  # the frequencies at which traces were compared


@ignore_fp_errors
def gaps_between(a: NDArray[Any], b: NDArray[Any]) -> Floats:
    """Return |a - b|. An unknown value equals another, and is infinitely far from a known one."""
    gaps = np.abs(a - b)
    alike = (a == b) | (np.isnan(a) & np.isnan(b))
    return np.where(alike, 0, np.where(np.isnan(gaps), np.inf, gaps))


def compare_matrices(whole: Both, matched: Both, tolerance: float) -> Largest:
    """Compare all of S. The `whole` networks tell which entries were not measured."""
    a, b = matched
    fills = unmeasured(whole[0]), unmeasured(whole[1])
    gaps = _gaps_in_s(a, b)
    # The second's fills stay in their own entries only if it needs no conversion.
    is_fill = fills[0] | (fills[1] & _have_one_footing(a, b))
    found = _largest(np.where(is_fill, 0, gaps), a)
    notes = _fills_in_words(whole, fills)
    if gaps.max() > tolerance:
        is_at_fault = (gaps[:, is_fill] > tolerance).any() or (fills[1] & ~is_fill).any()
        return found._replace(differences=notes) if is_at_fault else found._replace(ground=notes)
    # How large a difference is depends on the references, and the verdict must not.
    if not _have_one_footing(a, b) and (back := _gaps_in_s(b, a)).max() > tolerance:
        size, entry, frequency, *_ = _largest(back, b)
        where = f"{entry} at {hertz(frequency or 0)}"
        found = found._replace(
            differences=[f"on the references of the second: {size:.3g} in {where}"]
        )
    return found._replace(ground=notes)


def compare_traces(
    studies: tuple[Study, Study], matched: Both, quantity: Quantity, names: list[str], band: Band
) -> Largest:
    """Compare a quantity of the named traces, or of all that have it, in a band."""
    first, second = _on_one_footing(*matched)
    kept = in_band(first.frequency, band)
    probes = [Probe(studies[0], quantity, x) for x in names or _every_name(studies[0], quantity)]
    studies[0].warn_of_idle_pairs()
    found, lacking, used, caveats = Largest(), [], [], []
    is_used = np.zeros(len(first.frequency), bool)
    for probe in probes:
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
        gaps = gaps_between(one[points], other[points])
        if len(gaps) and (found.largest is None or gaps.max() > found.largest):
            frequency = float(first.frequency[points[gaps.argmax()]])
            found = Largest(float(gaps.max()), probe.title, frequency)
        used.append(probe.description)
    warn_of(caveats)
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
    if probe.depends_on_fill or not second.fills.any() or probe.quantity.of == "noise":
        return probe.depends_on_fill
    if not _have_one_footing(*matched):  # the conversion mixes the fill into every entry
        return True
    return Probe(second, probe.quantity, probe.name).depends_on_fill


def _fills_in_words(whole: Both, fills: tuple[Flags, Flags]) -> list[str]:
    first, second = (listed_traces("S", x.mixed_mode, y) for x, y in zip(whole, fills, strict=True))
    lacks = {"either": first} if first == second else {"the first": first, "the second": second}
    return [f"not measured in {which}: {names}" for which, names in lacks.items() if names]


def _largest(gaps: Floats, network: Network) -> Largest:
    point, row, column = map(int, np.unravel_index(gaps.argmax(), gaps.shape))
    entry = trace_name("S", network.ports, network.mixed_mode, row, column)
    return Largest(float(gaps[point, row, column]), entry, float(network.frequency[point]))


def _gaps_in_s(a: Network, b: Network) -> Floats:
    """Return the size of each difference in S, on the references and in the modes of `a`."""
    first, second = _on_one_footing(a, b)
    return gaps_between(first.data, second.data)


def _have_one_footing(a: Network, b: Network) -> bool:
    is_alike = (a.mixed_mode, a.wave_definition) == (b.mixed_mode, b.wave_definition)
    return is_alike and np.array_equal(a.z0, b.z0, equal_nan=True)


def _on_one_footing(a: Network, b: Network) -> Both:
    """Return both as S, on the references and in the modes of `a`."""
    with collected_warnings():  # the comparison itself tells of a fill
        a, b = a.to("S"), b.to("S")
        if a.mixed_mode != b.mixed_mode:
            # Modes need equal references within a pair, which 50 ohm at every port gives.
            b = single_ended_on_any_references(b).renormalize(50)
            b = b.to_mixed_mode(a.mixed_mode) if a.mixed_mode else b
        if _have_one_footing(a, b):
            return a, b
        return a, b.renormalize(a.z0, wave_definition=a.wave_definition)
