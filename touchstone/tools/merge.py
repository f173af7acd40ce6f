"""`merge`: several measurements as one network. Nothing is interpolated or invented."""

import operator
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, NoReturn

import numpy as np

from ..model.arrays import Complexes, Flags, Floats, Ints, ignore_fp_errors
from ..model.codes import Severity
from ..model.diagnostics import Diagnostic, hertz, ohms, plural, refusal, warn
from ..model.network import Network, require_network
from ..model.noise import Noise
from ..model.rf.sweeps import shared_points
from ..model.rf.trace_names import listed_traces, trace_name
from ..model.rf.unmeasured import surely_unmeasured
from ..model.shapes import MAX_PORTS
from ..vendors.provenance import SOURCE_LINE

_ONE_SWEEP = "bring them to one sweep first, with at() or convert --at"


class _Part(NamedTuple):
    number: int  # from 1, as the user gave them
    network: Network  # as S-parameters
    rows: Ints  # of the whole, for each of its own
    measured: Flags  # which of its (N, N) entries are


def merge(
    parts: Iterable[Network | tuple[Network, Sequence[int]]], *, fill: complex | None = None
) -> Network:
    """One network of S-parameters from several.

    A part is a network and the ports of the whole at which it was measured, as in `(network,
    [1, 3])`; a network alone has the ports 1 to N. Parts share one sweep, or are bands that
    follow one another. Entries that an analyser has filled with a constant count as not measured.
    What was measured twice is averaged, and `diagnostics` gives the worst disagreement. An entry
    that no part has is refused, unless `fill` gives its value.
    """
    given = [_part(number, part) for number, part in enumerate(parts, 1)]
    if not given:
        raise ValueError("there is nothing to merge")
    ports = 1 + max(int(part.rows.max()) for part in given)
    frequency, places = _sweep(given)
    z0 = _references(given, places, len(frequency), ports)

    total = np.zeros((len(frequency), ports, ports), complex)
    counts = np.zeros(total.shape, np.int32)
    for part, points in zip(given, places, strict=True):
        where = np.ix_(points, part.rows, part.rows)
        total[where] += np.where(part.measured, part.network.data, 0)
        counts[where] += part.measured
    missing = counts == 0
    _refuse_missing(missing, frequency, fill)
    data = np.divide(total, counts, out=np.full_like(total, fill or 0), where=~missing)

    remarks = [f"Merged from {plural(len(given), 'part')}"]
    diagnostics = [each for part in given for each in part.network.diagnostics]
    if missing.any():
        names = listed_traces("S", None, missing.any(axis=0))
        remarks.append(f"Not measured, and filled with {ohms(complex(fill or 0))}: {names}")
    if (counts > 1).any():
        message = _disagreement(given, places, counts, frequency)
        remarks.append(message[:1].upper() + message[1:])
        diagnostics.append(Diagnostic("measured-twice", Severity.NOTE, None, None, message))
    old = [text for part in given for text in part.network.comments if text != SOURCE_LINE]
    first = given[0].network
    return Network(
        frequency,
        data,
        z0=z0[0] if (z0 == z0[0]).all() else z0,
        noise=_noise(given, ports),
        port_names=_names(given, ports),
        comments=[*remarks, SOURCE_LINE, *old] if old else remarks,
        information=[text for part in given for text in part.network.information],
        wave_definition=first.wave_definition,
        propagation=_propagation(given, places, z0.shape),
        version=first.version,
        options=first.options,
        diagnostics=diagnostics,
    )


def _refuse(message: str) -> NoReturn:
    raise refusal("cannot-convert", message)


def _part(number: int, part: Network | tuple[Network, Sequence[int]]) -> _Part:
    network, ports = part if isinstance(part, tuple | list) else (part, None)
    require_network(network)
    listed = range(1, network.ports + 1) if ports is None else list(map(operator.index, ports))
    if len(set(listed)) != network.ports or len(listed) != network.ports:
        _refuse(f"part {number} has {plural(network.ports, 'port')}: give each a different number")
    if min(listed) < 1 or max(listed) > MAX_PORTS:
        _refuse(f"the ports of part {number} must be from 1 to {MAX_PORTS:,}")
    if network.mixed_mode:
        _refuse(f"part {number} is mixed-mode: convert it to single-ended first")
    if not (network.frequency[1:] > network.frequency[:-1]).all():
        _refuse(f"the frequencies of part {number} do not rise: sort them, and drop repeats, first")
    network = network.to("S")
    # An analyser that drives only port 1 leaves the whole of the other column at zero.
    is_driven = network.data.any(axis=(0, 1))
    measured = np.tile(is_driven if is_driven.any() else ~is_driven, (network.ports, 1))
    for entries in surely_unmeasured(network.data).values():
        measured &= ~entries
    return _Part(number, network, np.array(listed) - 1, measured)


def _sweep(parts: list[_Part]) -> tuple[Floats, list[Ints]]:
    """The frequencies of the whole, and where each part's are among them."""
    sweep = parts[0].network.frequency
    for part in parts[1:]:
        own = part.network.frequency
        _, in_own = shared_points(sweep, own)
        for one in parts[: part.number - 1]:
            _refuse_interleaving(one, part)
        sweep = np.sort(np.append(sweep, np.delete(own, in_own)))
    return sweep, [shared_points(sweep, part.network.frequency)[0] for part in parts]


def _refuse_interleaving(a: _Part, b: _Part) -> None:
    """Where two sweeps overlap they must have the same points, or they are not bands of one."""
    first, second = a.network.frequency, b.network.frequency
    low, high = max(first[0], second[0]), min(first[-1], second[-1])
    for sweep, shared in zip((first, second), shared_points(first, second), strict=True):
        alone = np.delete(sweep, shared)
        for frequency in alone[(low <= alone) & (alone <= high)][:1]:
            _refuse(
                f"parts {a.number} and {b.number} have different sweeps, since only one has "
                f"{hertz(frequency)}: {_ONE_SWEEP}, or crop() them into bands"
            )


def _references(parts: list[_Part], places: list[Ints], points: int, ports: int) -> Complexes:
    """The reference of each port of the whole at each point, on which the parts must agree."""
    z0 = np.full((points, ports), complex("nan"))  # NaN until a part gives it
    for part, where in zip(parts, places, strict=True):
        own = part.network.z0
        if (own == own[0]).all():  # 50 ohm in one band and 75 in the next is a clash too
            earlier = _first_known(z0[:, part.rows])
        else:  # it varies with frequency, so only the same points can be compared
            earlier = z0[np.ix_(where, part.rows)]
        _refuse_other_references(part, np.broadcast_to(earlier, own.shape))
        if own.imag.any() and part.network.wave_definition != parts[0].network.wave_definition:
            _refuse("the parts define waves differently: renormalize(50) each of them first")
        z0[np.ix_(where, part.rows)] = own

    unknown = np.isnan(z0)
    if (is_absent := unknown.all(axis=0)).any():
        _refuse(f"no part has port {is_absent.argmax() + 1}")
    if unknown.any():
        _refuse(f"the parts have different sweeps, so some ports lack points: {_ONE_SWEEP}")
    return z0


def _first_known(z0: Complexes) -> Complexes:
    """For each port, its first reference that is not NaN."""
    first_points = np.isnan(z0).argmin(axis=0)
    known: Complexes = z0[first_points, np.arange(z0.shape[1])]
    return known


def _refuse_other_references(part: _Part, earlier: Complexes) -> None:
    own = part.network.z0
    clashes = ~np.isnan(earlier) & ~np.isclose(earlier, own, rtol=1e-9, atol=0)
    if clashes.any():
        point, row = np.argwhere(clashes)[0]
        _refuse(
            f"port {part.rows[row] + 1} refers to {ohms(own[point, row])} ohm in part "
            f"{part.number} and to {ohms(earlier[point, row])} before it: give the parts one "
            "reference first, with renormalize(50) or convert --reference 50"
        )


def _refuse_missing(missing: Flags, frequency: Floats, fill: complex | None) -> None:
    if (in_part := missing.any(axis=0) & ~missing.all(axis=0)).any():
        first = hertz(frequency[missing[:, in_part].any(axis=1).argmax()])
        names = listed_traces("S", None, in_part)
        _refuse(f"the parts have different sweeps, so none has {names} at {first}: {_ONE_SWEEP}")
    if missing.any() and fill is None:
        names = listed_traces("S", None, missing[0])
        _refuse(f"no part has {names}: add the measurement, or give a value with fill= (--fill)")


@ignore_fp_errors
def _disagreement(parts: list[_Part], places: list[Ints], counts: Ints, frequency: Floats) -> str:
    """The largest distance between two measurements of one entry."""
    worst, where = -1.0, (0, 0, 0)
    for index, (a, a_points) in enumerate(zip(parts, places, strict=True)):
        for b, b_points in zip(parts[:index], places, strict=False):
            rows, in_a, in_b = np.intersect1d(a.rows, b.rows, return_indices=True)
            points, at_a, at_b = np.intersect1d(a_points, b_points, return_indices=True)
            both = a.measured[np.ix_(in_a, in_a)] & b.measured[np.ix_(in_b, in_b)]
            if not len(points) or not both.any():
                continue
            first = a.network.data[np.ix_(at_a, in_a, in_a)]
            gaps = np.where(both, np.abs(first - b.network.data[np.ix_(at_b, in_b, in_b)]), -1)
            point, row, column = np.unravel_index(np.nan_to_num(gaps).argmax(), gaps.shape)
            if gaps[point, row, column] > worst:
                worst, where = gaps[point, row, column], (points[point], rows[row], rows[column])
    entry = trace_name("S", counts.shape[-1], None, *where[1:])
    names = listed_traces("S", None, (counts > 1).any(axis=0))
    return (
        f"measured more than once, and averaged: {names}; "
        f"the worst disagreement is {max(worst, 0):.3g}, in {entry} at {hertz(frequency[where[0]])}"
    )


def _noise(parts: list[_Part], ports: int) -> Noise | None:
    """Bands of one two-port keep their noise, as long as its frequencies follow one another."""
    noisy = [part for part in parts if part.network.noise]
    noises = sorted(
        (x.network.noise for x in noisy if x.network.noise), key=lambda x: x.frequency[0]
    )
    if not noises:
        return None
    follow = all(a.frequency[-1] < b.frequency[0] for a, b in pairwise(noises))
    if ports != 2 or not follow or any(part.rows.tolist() != [0, 1] for part in noisy):
        warn("the noise data is left out: it holds only for bands of one two-port, with no overlap")
        return None
    z0 = noises[0].z0
    columns = ((x.frequency, x.nf_min_db, x.renormalize(z0).gamma_opt, x.rn) for x in noises)
    frequency, nf_min_db, gamma_opt, rn = map(np.concatenate, zip(*columns, strict=True))
    return Noise(frequency, nf_min_db, gamma_opt, rn, z0)


def _names(parts: list[_Part], ports: int) -> list[str] | None:
    """If the parts name every port, and agree."""
    named = {
        (row, name)
        for part in parts
        for row, name in zip(part.rows.tolist(), part.network.port_names or (), strict=False)
    }
    is_whole = sorted(row for row, _ in named) == list(range(ports))
    return [name for _, name in sorted(named)] if is_whole else None


def _propagation(
    parts: list[_Part], places: list[Ints], shape: tuple[int, ...]
) -> Complexes | None:
    propagation = np.empty(shape, complex)
    for part, points in zip(parts, places, strict=True):
        if part.network.propagation is None:
            return None
        propagation[np.ix_(points, part.rows)] = part.network.propagation
    return propagation
