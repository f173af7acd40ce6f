"""`merge` joins several measurements into one network. Nothing is interpolated or invented."""

import operator
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, NoReturn

import numpy as np

from ..arguments import known_fill
from ..model.arrays import Complexes, Flags, Floats, Ints, ignore_fp_errors
from ..model.codes import Severity
from ..model.diagnostics import Diagnostic, hertz, ohms, plural, raise_doubt, refusal, warn
from ..model.network import Network, require_network
from ..model.noise import Noise
from ..model.records import Parameter
from ..model.remarks import as_remarks
from ..model.rf.sweeps import point_numbers
from ..model.rf.trace_names import listed_traces, trace_name
from ..model.rf.unmeasured import flag_mixing, is_one_trace, unmeasured
from ..model.shapes import MAX_PORTS
from ..vendors.provenance import SOURCE_LINE, is_record

_LARGE_DISAGREEMENT = 0.1  # in S, or as a share of a value above 1

Given = Network | tuple[Network, Sequence[int]]

_ONE_SWEEP = "bring them to one sweep first, with at() or convert --at"


class _Part(NamedTuple):
    number: int  # from 1, as the user gave them
    network: Network  # as S-parameters
    rows: Ints  # for each of its rows, the row of the whole
    columns: Ints  # the same as `rows`, unless it is one transmission
    measured: Flags  # for each of its (N, N) entries, whether it was measured

    @property
    def is_transmission(self) -> bool:
        return bool(self.rows[0] != self.columns[0])

    @property
    def ports(self) -> Ints:
        """Return the merged network's ports, from 0, whose reference this part sets."""
        return np.append(self.rows, self.columns) if self.is_transmission else self.rows


def merge(
    parts: Iterable[Given], *, fill: complex | None = None, tolerance: float | None = None
) -> Network:
    """Join several measurements into one network, by ports, by direction or by band.

    Parts share one sweep, or are bands that follow one another. Entries that an analyser has filled
    with a constant count as not measured. What was measured twice is averaged.

    Parameters
    ----------
    parts : Each is a network with the ports of the whole at which it was measured, as in
        `(network, [1, 3])`. A network alone has the ports 1 to N. A one-port with two numbers, as
        in `(network, [2, 1])`, is that one entry: S21.
    fill : The value for entries that no part has. Without it, they are refused.
    tolerance : Refuse parts that disagree by more than this. A large disagreement always warns.

    Returns
    -------
    A `Network` of S-parameters.

    Examples
    --------
    >>> low, high = touchstone.loads("# RI\\n1 0.5 0\\n"), touchstone.loads("# RI\\n2 0.4 0\\n")
    >>> touchstone.merge([low, high])
    <Network: 1-port S, 2 points, 1 GHz to 2 GHz>
    """
    return merge_parts(parts, fill, tolerance)[0]


@ignore_fp_errors
def merge_parts(
    parts: Iterable[Given], fill: complex | None, tolerance: float | None
) -> tuple[Network, str | None]:
    """Merge as `merge` does. If anything was averaged, also return a sentence that says so."""
    if tolerance is not None and not tolerance >= 0:
        raise ValueError(f"tolerance must be 0 or more, not {tolerance}")
    fill = None if fill is None else known_fill(fill)
    given = [_make_part(number, part) for number, part in enumerate(parts, 1)]
    if not given:
        raise ValueError("there is nothing to merge")
    ports = 1 + max(int(part.ports.max()) for part in given)
    frequency, places = _join_sweeps(given)
    z0 = _join_references(given, places, (len(frequency), ports))

    total = np.zeros((len(frequency), ports, ports), complex)
    counts = np.zeros(total.shape, np.int32)
    for part, points in zip(given, places, strict=True):
        where = np.ix_(points, part.rows, part.columns)
        total[where] += np.where(part.measured, part.network.data, 0)
        counts[where] += part.measured
    missing = counts == 0
    _refuse_missing(missing, frequency, fill)
    data = np.divide(total, counts, out=np.full_like(total, fill or 0), where=~missing)

    remarks = [f"Merged from {plural(len(given), 'part')}"]
    # That an argument was idle for one part says nothing of the whole.
    diagnostics = [
        x for part in given for x in part.network.diagnostics if x.code != "unused-argument"
    ]
    averaged = None
    if (counts > 1).any():
        found = _judge_averages(given, places, counts, frequency, tolerance)
        averaged = found[0].message
        remarks.append(averaged[:1].upper() + averaged[1:])
        diagnostics += found
    old = list(_comments_of(given))
    information = dict.fromkeys(part.network.information for part in given)
    first = given[0].network
    network = Network(
        frequency,
        data,
        z0=z0[0] if (z0 == z0[0]).all() else z0,
        noise=_noise(given, ports),
        port_names=_names(given, ports),
        comments=[*remarks, SOURCE_LINE, *old] if old else remarks,
        information=[text for block in information for text in block],
        wave_definition=first.wave_definition,
        propagation=_propagation(given, places, z0.shape),
        version=first.version,
        options=first.options,
        diagnostics=diagnostics,
        _fills=[fill or 0] if missing.any() else [],
    )
    if not is_one_trace(network):
        for copies in filter(is_one_trace, (each.network for each in given)):
            network = flag_mixing(copies, network)
    return network, averaged


def _refuse(message: str) -> NoReturn:
    raise refusal("cannot-convert", message)


def _make_part(number: int, given: Given) -> _Part:
    network, ports = given if isinstance(given, tuple | list) else (given, None)
    require_network(network)
    listed = range(1, network.ports + 1) if ports is None else list(map(operator.index, ports))
    is_one_entry = network.ports == 1 and len(listed) == 2
    if not is_one_entry and not len(set(listed)) == len(listed) == network.ports:
        _refuse(f"part {number} has {plural(network.ports, 'port')}: give each a different number")
    if min(listed) < 1 or max(listed) > MAX_PORTS:
        _refuse(f"the ports of part {number} must be from 1 to {MAX_PORTS:,}")
    if network.mixed_mode:
        _refuse(f"part {number} is mixed-mode: convert it to single-ended first")
    if not (np.diff(point_numbers(network.frequency)) > 0).all():
        _refuse(f"the frequencies of part {number} do not rise: sort them, and drop repeats, first")
    indices = np.array(listed) - 1
    rows, columns = (indices[:1], indices[1:]) if is_one_entry else (indices, indices)
    if rows[0] != columns[0] and network.parameter != Parameter.S:
        _refuse(f"part {number} holds {network.parameter}, and only S can be a transmission")
    network = network.to("S")
    return _Part(number, network, rows, columns, ~unmeasured(network, is_a_part=True))


def _join_sweeps(parts: list[_Part]) -> tuple[Floats, list[Ints]]:
    """Return the frequencies of the whole, and the indices of each part's among them."""
    sweeps = [part.network.frequency for part in parts]
    everything = np.concatenate(sweeps)
    numbers = point_numbers(everything)
    frequency = everything[np.unique(numbers, return_index=True)[1]]
    places = np.split(numbers, np.cumsum([len(sweep) for sweep in sweeps[:-1]], dtype=int))
    # Where two sweeps overlap they must have the same points, or they are not bands of one.
    for part, points in zip(parts, places, strict=True):
        for skipped in points[:-1][np.diff(points) > 1][:1] + 1:
            other = next(x for x, own in zip(parts, places, strict=True) if skipped in own)
            first, second = sorted([part.number, other.number])
            _refuse(
                f"parts {first} and {second} have different sweeps, since only one has "
                f"{hertz(frequency[skipped])}: {_ONE_SWEEP}, or crop() them into bands"
            )
    return frequency, places


def _join_references(parts: list[_Part], places: list[Ints], shape: tuple[int, int]) -> Complexes:
    """Return the reference of each port at each point. Refuse parts that disagree on one."""
    z0 = np.full(shape, complex("nan"))  # NaN until a part gives it
    first_given = z0[0].copy()
    for part, points in zip(parts, places, strict=True):
        ports = part.ports
        own = np.broadcast_to(part.network.z0, (len(points), len(ports)))
        # 50 ohm in one band and 75 in the next is a clash too. A reference that varies with
        # frequency can be compared only at the same points.
        earlier = first_given[ports] if (own == own[0]).all() else z0[np.ix_(points, ports)]
        _refuse_other_references(part, own, np.broadcast_to(earlier, own.shape))
        if own.imag.any() and part.network.wave_definition != parts[0].network.wave_definition:
            _refuse("the parts define waves differently: renormalize(50) each of them first")
        z0[np.ix_(points, ports)] = own
        first_given[ports] = np.where(np.isnan(first_given[ports]), own[0], first_given[ports])

    unknown = np.isnan(z0)
    if (is_absent := unknown.all(axis=0)).any():
        _refuse(f"no part has port {is_absent.argmax() + 1}")
    if unknown.any():
        _refuse(f"the parts have different sweeps, so some ports lack points: {_ONE_SWEEP}")
    return z0


def _refuse_other_references(part: _Part, own: Complexes, earlier: Complexes) -> None:
    clashes = ~np.isnan(earlier) & ~np.isclose(earlier, own, rtol=1e-9, atol=0)
    if clashes.any():
        point, row = np.argwhere(clashes)[0]
        _refuse(
            f"port {part.ports[row] + 1} refers to {ohms(own[point, row])} ohm in part "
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


def _judge_averages(
    parts: list[_Part], places: list[Ints], counts: Ints, frequency: Floats, tolerance: float | None
) -> list[Diagnostic]:
    """Return a note of the worst disagreement, and then a warning if any is large."""
    cells, distances, sizes = _gaps(parts, places, counts)

    def described(index: np.intp) -> str:
        point, row, column = map(int, np.unravel_index(cells[index], counts.shape))
        entry = trace_name("S", counts.shape[-1], None, row, column)
        return f"{distances[index]:.3g}, in {entry} at {hertz(frequency[point])}"

    worst = distances.argmax()
    if tolerance is not None and distances[worst] > tolerance:
        _refuse(f"the parts disagree by {described(worst)}, and the tolerance is {tolerance:g}")
    names = listed_traces("S", None, (counts > 1).any(axis=0))
    note = (
        f"measured more than once, and averaged: {names}; "
        f"the worst disagreement is {described(worst)}"
    )
    found = [Diagnostic("measured-twice", Severity.NOTE, None, None, note)]
    shares = distances / np.fmax(sizes, 1)
    if shares.max() > _LARGE_DISAGREEMENT:
        where = described(shares.argmax())
        message = f"the parts disagree by {where}, so their average is no measurement"
        found.append(raise_doubt("parts-disagree", message))
    return found


def _gaps(parts: list[_Part], places: list[Ints], counts: Ints) -> tuple[Ints, Floats, Floats]:
    """Return each repeated measurement's flat index, distance from the earlier ones, and size."""
    cells_by_part, values_by_part = [], []
    for part, points in zip(parts, places, strict=True):
        where = np.ix_(points, part.rows, part.columns)
        is_repeated = part.measured & (counts[where] > 1)
        cells_by_part.append(np.ravel_multi_index(where, counts.shape)[is_repeated])
        values_by_part.append(part.network.data[is_repeated])
    cells, values = np.concatenate(cells_by_part), np.concatenate(values_by_part)
    order = np.argsort(cells, kind="stable")  # makes neighbours of the measurements of one value
    cells, values = cells[order], values[order]
    distances = np.zeros(len(cells))
    for shift in range(1, counts.max()):
        apart = np.abs(values[shift:] - values[:-shift]) * (cells[shift:] == cells[:-shift])
        distances[shift:] = np.fmax(distances[shift:], apart)
    return cells, distances, np.abs(values)


def _comments_of(parts: list[_Part]) -> Iterator[str]:
    """Yield the comments of all parts, leaving out a header that an earlier part has too."""
    seen = set()
    for part in parts:
        comments = as_remarks(part.network.comments)
        places = comments.places
        count = bisect_left(places.comment_lines, places.row_lines[0]) if places else len(comments)
        above = [text for text in comments[:count] if text != SOURCE_LINE]
        # Bands that were cut from one file differ only in our record of the cut.
        header = tuple(text for text in above if not is_record(text))
        yield from filter(is_record, above) if header in seen else above
        seen.add(header)
        # Ansys blocks among the data are left out, since the network has their values.
        used = set(places.used_comments) if places and places.used_comments is not None else ()
        yield from (text for at, text in enumerate(comments[count:], count) if at not in used)


def _noise(parts: list[_Part], ports: int) -> Noise | None:
    """Join the noise data of the bands of one two-port. Any other is left out, with a warning."""
    noisy = [part for part in parts if part.network.noise]
    noises = sorted(filter(None, (x.network.noise for x in noisy)), key=lambda x: x.frequency[0])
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
    """Return the names of the ports, if the parts name them all and agree."""
    named = {
        (row, name)
        for part in parts
        if not part.is_transmission
        for row, name in zip(part.rows.tolist(), part.network.port_names or (), strict=False)
    }
    is_whole = sorted(row for row, _ in named) == list(range(ports))
    return [name for _, name in sorted(named)] if is_whole else None


def _propagation(
    parts: list[_Part], places: list[Ints], shape: tuple[int, ...]
) -> Complexes | None:
    propagation = np.empty(shape, complex)
    for part, points in zip(parts, places, strict=True):
        if part.network.propagation is None or part.is_transmission:
            return None
        propagation[np.ix_(points, part.rows)] = part.network.propagation
    return propagation
