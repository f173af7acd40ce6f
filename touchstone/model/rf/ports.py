"""A network at other ports: some of its own, or their modes."""

import operator
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from .. import modes
from ..arrays import Complexes, compact_rows, make_readonly
from ..diagnostics import TouchstoneError, quoted, refusal, warn
from ..modes import Mode
from ..network import Network
from ..records import HYBRID, Parameter
from ..remarks import outdated
from .conversions import terminated
from .unmeasured import keeping_fills


def select(network: Network, ports: Iterable[int | str]) -> Network:
    if network.mixed_mode:  # modes may be written as for to_mixed_mode: "S1 d2,3"
        ports = [x for p in ports for x in (p.upper().split() if isinstance(p, str) else [p])]
    rows = [_row_of(network, port) for port in ports]
    if not rows or len(set(rows)) < len(rows) or min(rows) < 0 or max(rows) >= network.ports:
        raise refusal("cannot-convert", f"select different ports from 1 to {network.ports}")
    if rows == list(range(network.ports)):
        return network
    keeps_all = len(rows) == network.ports
    if network.parameter in HYBRID and not keeps_all:
        raise refusal("cannot-convert", "one port has no H or G: convert to S, Y or Z first")
    if network.noise:
        warn("the noise data is left out: it holds only for ports 1 and 2 in that order")

    names, order = network.port_names, network.mixed_mode
    if order and keeps_all:
        order = tuple(order[row] for row in rows)
    elif order:  # some modes alone become plain ports
        names, order = tuple(str(order[row]) for row in rows), None
    elif names:
        names = tuple(names[row] for row in rows)
    part = replace(
        network,
        data=make_readonly(np.ascontiguousarray(_matrices_at(network, rows))),
        z0=compact_rows(network.z0)[:, rows],
        noise=None,
        mixed_mode=order,
        port_names=names,
        propagation=None if network.propagation is None else network.propagation[:, rows],
        comments=outdated(network.comments),
    )
    return keeping_fills(network, part, rows)


def to_mixed_mode(network: Network, order: str | Iterable[str | Mode]) -> Network:
    if network.parameter in HYBRID:
        raise refusal("cannot-convert", "mixed mode needs S, Y or Z: convert to one first")
    single = to_single_ended(network)
    with as_refusal():
        rows = modes.mode_order(order, network.ports)
    with as_refusal(": renormalize first"):
        z0 = modes.mode_references(rows, compact_rows(single.z0))
        data = modes.to_modes(single.data, network.parameter, rows)
    return _in_modes(network, rows, data, z0)


def to_single_ended(network: Network) -> Network:
    if network.mixed_mode is None:
        return network
    with as_refusal(": renormalize first"):
        z0 = modes.port_references(network.mixed_mode, compact_rows(network.z0))
        data = modes.from_modes(network.data, network.parameter, network.mixed_mode)
    return _in_modes(network, None, data, z0)


def single_ended_on_any_references(network: Network) -> Network:
    """Convert to single-ended ports, by way of 50 ohm if the modes' references fit none."""
    try:
        return network.to_single_ended()
    except TouchstoneError:
        z0 = modes.mode_references(network.mixed_mode or (), np.full(network.ports, 50 + 0j))
        return network.renormalize(z0).to_single_ended()


def _row_of(network: Network, port: int | str) -> int:
    """Return the row, from 0, of a port's number or name, or of a mode's descriptor."""
    if not isinstance(port, str):
        return operator.index(port) - 1
    names = [str(name) for name in network.mixed_mode or network.port_names or ()]
    if names.count(port) != 1:
        known = ", ".join(map(quoted, names[:8])) if names else "they have no names"
        fault = "more than one port is" if port in names else "no port is"
        raise refusal("cannot-convert", f"{fault} named {quoted(port)}: {known}")
    return names.index(port)


def _matrices_at(network: Network, rows: list[int]) -> Complexes:
    parameter = network.parameter
    if parameter in HYBRID:  # H with its ports swapped is G, seen from the other side
        return network.to("G" if parameter == Parameter.H else "H").data[:, ::-1, ::-1]
    if parameter == Parameter.S or len(rows) == network.ports:
        return network.data.take(rows, axis=1).take(rows, axis=2)
    # Leaving out rows of S terminates ports; of Z or Y, it would open or short them.
    return terminated(network.data, parameter, compact_rows(network.z0), rows, network.frequency)


def _in_modes(
    network: Network, order: tuple[Mode, ...] | None, data: Complexes, z0: Complexes
) -> Network:
    comments = outdated(network.comments)
    data = make_readonly(data)
    return replace(
        network,
        data=data,
        z0=z0,
        mixed_mode=order,
        propagation=None,
        comments=comments,
        _z0_origin=None,
    )


@contextmanager
def as_refusal(remedy: str = "") -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):
            yield
    except ValueError as error:
        raise refusal("cannot-convert", f"{error}{remedy}") from None
