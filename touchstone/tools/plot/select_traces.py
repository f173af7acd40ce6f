"""Which traces a plot shows."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.network import Network
from ...model.rf.port_pairs import Pairs
from ...model.rf.trace_names import trace_name
from ..quantity import QUANTITIES, Trace, default_trace, find_trace

_MOST_TRACES = 6  # of one network, by default


class Curve(NamedTuple):
    owner: int  # which of the networks it is of
    name: str  # such as "S21"; empty for a quantity of the whole two-port
    trace: Trace


def curves(
    networks: Sequence[Network], kind: str, names: Sequence[str], pairs: Pairs | None
) -> list[Curve]:
    """A named trace that some networks lack is drawn for the others."""
    of = "reflection" if kind == "smith" else QUANTITIES[quantity_of(kind)].of
    found = []
    faults: dict[str, list[Exception]] = {name: [] for name in names}
    for owner, network in enumerate(networks):
        traces = [] if names and of != "two-port" else _usual_traces(network, kind, of)
        for name in names if of != "two-port" else ():
            try:
                traces.append(find_trace(network, name, pairs))
            except KeyError as error:
                faults[name].append(error)
        # Of the names, only the reflections have a VSWR, if there are any.
        if of == "reflection" and kind != "smith" and any(x.row == x.column for x in traces):
            traces = [x for x in traces if x.row == x.column]
        for whole, row, column in traces:
            whole = whole if of == "entry" else whole.to("S")
            name = trace_name(whole.parameter, whole.ports, whole.mixed_mode, row, column)
            found.append(Curve(owner, "" if of == "two-port" else name, Trace(whole, row, column)))
    for errors in faults.values():
        if len(errors) >= len(networks):
            raise errors[0]
    return found


def quantity_of(kind: str) -> str:
    return "db" if kind == "magnitude" else kind


def _usual_traces(network: Network, kind: str, of: str) -> list[Trace]:
    """Every trace of a two-port. Beyond that, port 1's reflection and strongest transmissions."""
    ports = network.ports
    if of == "two-port":
        return [Trace(network, 0, 0)]
    if kind == "group-delay":
        return [find_trace(network, default_trace(network, kind))]
    if ports <= 2:
        entries = [(i, j) for j in range(ports) for i in range(ports) if i == j or of == "entry"]
    else:
        strength = np.nan_to_num(np.abs(network.data[:, 1:, 0])).mean(axis=0)
        strongest = np.argsort(-strength, kind="stable")[: _MOST_TRACES - 1] + 1
        entries = [(row, 0 if of == "entry" else row) for row in [0, *sorted(strongest.tolist())]]
    return [Trace(network, *entry) for entry in entries]
