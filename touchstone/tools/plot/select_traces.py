"""Which traces a plot shows, and their values."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Floats
from ...model.diagnostics import TouchstoneError, refusal, warn
from ...model.network import Network
from ...model.rf.coarse import gaps
from ...model.rf.interpolation import Interpolator
from ...model.rf.sweeps import in_band
from ...model.rf.trace_names import names_reflection, parameter_named, trace_name
from ...model.rf.unmeasured import unmeasured
from ..quantity.formulas import KINDS
from ..quantity.probe import PART_VALUES, Probe
from .choices import Choices

_MOST_TRACES = 6  # of one network, by default
_QUANTITY_OF = {"magnitude": "db", "smith": "complex"}
_TWO_PORT_NAMES = {"k": ("K", "K"), "mu": ("\u03bc", "\u03bc\u2032"), "max-gain": ("S21", "S12")}


class Curve(NamedTuple):
    owner: int  # which of the networks it is of
    name: str  # such as "S21"
    probe: Probe
    frequency: Floats
    values: NDArray[Any]
    marked: list[tuple[float, Any]]  # the frequency and the value at each marker

    @property
    def gap_starts(self) -> Floats:
        sweep = self.probe.network.frequency
        return sweep[:-1][gaps(sweep)]


def curves(networks: Sequence[Network], kind: str, choices: Choices) -> list[Curve]:
    """A named trace or a band that some networks lack is drawn for the others."""
    found = []
    faults: dict[str | None, list[Exception]] = {}
    for owner, network in enumerate(networks):
        probes = {}
        for name in _names(network, kind, choices.traces):
            try:
                probe = Probe(network, _QUANTITY_OF.get(kind, kind), name, choices.pairs)
            except KeyError as error:
                faults.setdefault(name, []).append(error)
                continue
            probes[_shown_name(probe)] = probe
        if len(in_band(network.frequency, choices.band)):
            found += [_curve(owner, name, probe, choices) for name, probe in probes.items()]
        else:
            warn(f"network {owner + 1} has no point in the band, and is left out")
    for errors in faults.values():
        if len(errors) >= len(networks):
            raise errors[0]
    if not found:
        raise refusal("cannot-convert", "no point is in this band")
    return found


def _names(network: Network, kind: str, named: Sequence[str]) -> Sequence[str | None]:
    if kind == "smith":
        for name in named:
            if parameter_named(name) != "S":
                warn(f"a Smith chart is of S, so S{name[1:]} stands in for {name}")
        return ["S" + name[1:] for name in named] or _usual_names(network, kind)
    if kind == "vswr":  # of the names, only the reflections have one, if there are any
        named = [name for name in named if names_reflection(name)] or named
    return list(named) or _usual_names(network, kind)


def _usual_names(network: Network, kind: str) -> Sequence[str | None]:
    """Every trace of a two-port. Beyond that, port 1's reflection and strongest transmissions."""
    of = "reflection" if kind == "smith" else KINDS[_QUANTITY_OF.get(kind, kind)].of
    if of == "two-port" or kind in ("group-delay", *PART_VALUES):
        return [None]
    ports = network.ports
    if ports <= 2:
        entries = [(i, j) for j in range(ports) for i in range(ports) if i == j or of == "entry"]
    else:
        strength = np.nan_to_num(np.abs(network.data[:, 1:, 0])).mean(axis=0)
        strongest = np.argsort(-strength, kind="stable")[: _MOST_TRACES - 1] + 1
        entries = [(row, 0 if of == "entry" else row) for row in [0, *sorted(strongest.tolist())]]
    is_fill = unmeasured(network)
    entries = [entry for entry in entries if not is_fill[entry]] or entries
    parameter = network.parameter if of == "entry" else "S"
    return [trace_name(parameter, ports, network.mixed_mode, *entry) for entry in entries]


def _shown_name(probe: Probe) -> str:
    if probe.of == "two-port":
        return _TWO_PORT_NAMES[probe.kind][probe.column]
    return probe.full_name


def _curve(owner: int, name: str, probe: Probe, choices: Choices) -> Curve:
    interpolator, marked = Interpolator(probe.network), []
    for frequency in choices.markers:
        try:
            marked.append(
                (frequency, probe.at(interpolator.at(np.array([frequency])), interpolator))
            )
        except TouchstoneError as error:
            warn(f"a marker has no value: {error.message}")
    return Curve(owner, name, probe, *probe.along(choices.band), marked)
