"""The parts of a merge, and where each belongs in the whole: its entries and its points."""

import operator
from collections.abc import Sequence
from typing import NamedTuple, NoReturn

import numpy as np

from ...model.arrays import Complexes, Flags, Floats, Ints
from ...model.diagnostics import hertz, ohms, plural, refusal
from ...model.network import Network, require_network
from ...model.records import Parameter
from ...model.rf.sweeps import point_numbers
from ...model.rf.unmeasured import unmeasured
from ...model.shapes import MAX_PORTS

Given = Network | tuple[Network, Sequence[int]]

ONE_SWEEP = "bring them to one sweep first, with at() or convert --at"


class Part(NamedTuple):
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
        """Return the ports of the whole, from 0, for which this part gives the reference."""
        return np.append(self.rows, self.columns) if self.is_transmission else self.rows


def refuse(message: str) -> NoReturn:
    raise refusal("cannot-convert", message)


def make_part(number: int, given: Given) -> Part:
    network, ports = given if isinstance(given, tuple | list) else (given, None)
    require_network(network)
    listed = range(1, network.ports + 1) if ports is None else list(map(operator.index, ports))
    is_one_entry = network.ports == 1 and len(listed) == 2
    if not is_one_entry and not len(set(listed)) == len(listed) == network.ports:
        refuse(f"part {number} has {plural(network.ports, 'port')}: give each a different number")
    if min(listed) < 1 or max(listed) > MAX_PORTS:
        refuse(f"the ports of part {number} must be from 1 to {MAX_PORTS:,}")
    if network.mixed_mode:
        refuse(f"part {number} is mixed-mode: convert it to single-ended first")
    if not (np.diff(point_numbers(network.frequency)) > 0).all():
        refuse(f"the frequencies of part {number} do not rise: sort them, and drop repeats, first")
    indices = np.array(listed) - 1
    rows, columns = (indices[:1], indices[1:]) if is_one_entry else (indices, indices)
    if rows[0] != columns[0] and network.parameter != Parameter.S:
        refuse(f"part {number} holds {network.parameter}, and only S can be a transmission")
    network = network.to("S")
    return Part(number, network, rows, columns, ~unmeasured(network, is_a_part=True))


def join_sweeps(parts: list[Part]) -> tuple[Floats, list[Ints]]:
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
            refuse(
                f"parts {first} and {second} have different sweeps, since only one has "
                f"{hertz(frequency[skipped])}: {ONE_SWEEP}, or crop() them into bands"
            )
    return frequency, places


def join_references(parts: list[Part], places: list[Ints], shape: tuple[int, int]) -> Complexes:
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
            refuse("the parts define waves differently: renormalize(50) each of them first")
        z0[np.ix_(points, ports)] = own
        first_given[ports] = np.where(np.isnan(first_given[ports]), own[0], first_given[ports])

    unknown = np.isnan(z0)
    if (is_absent := unknown.all(axis=0)).any():
        refuse(f"no part has port {is_absent.argmax() + 1}")
    if unknown.any():
        refuse(f"the parts have different sweeps, so some ports lack points: {ONE_SWEEP}")
    return z0


def _refuse_other_references(part: Part, own: Complexes, earlier: Complexes) -> None:
    clashes = ~np.isnan(earlier) & ~np.isclose(earlier, own, rtol=1e-9, atol=0)
    if clashes.any():
        point, row = np.argwhere(clashes)[0]
        refuse(
            f"port {part.ports[row] + 1} refers to {ohms(own[point, row])} ohm in part "
            f"{part.number} and to {ohms(earlier[point, row])} before it: give the parts one "
            "reference first, with renormalize(50) or convert --reference 50"
        )
