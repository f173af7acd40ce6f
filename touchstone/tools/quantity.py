"""The quantities that engineers read off a network. They serve `table` and `plot` too."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model.arrays import Complexes, Floats, ignore_fp_errors
from ..model.diagnostics import refusal
from ..model.network import Network, require_network
from ..model.rf.port_pairs import Pairs, paired
from ..model.rf.trace_names import entry_named, names_modes


class Trace(NamedTuple):
    network: Network
    row: int
    column: int

    @property
    def values(self) -> Complexes:
        return self.network.data[:, self.row, self.column]


class Kind(NamedTuple):
    formula: Callable[[Trace], NDArray[Any]]
    of: str  # "entry", "reflection" or "two-port"
    needs_sweep: bool = False  # a value depends on the points around it


def quantity(
    network: Network, kind: str, trace: str | None = None, *, pairs: Pairs | None = None
) -> NDArray[Any]:
    """One value for each frequency.

    `kind` is db, phase or unwrapped-phase (degrees), group-delay (seconds), vswr, impedance
    (complex ohms), k or mu. `trace` is a name such as "S21"; by default it is S11 for vswr and
    impedance, and else S21 where there is one. For a name such as "Sdd21" of a single-ended
    network, `pairs` says which ports pair up: "1,3 2,4". The default is "1,2 3,4".
    """
    require_network(network)
    if kind not in QUANTITIES:
        raise ValueError(f"kind must be one of {', '.join(QUANTITIES)}, not {kind!r}")
    return evaluate(kind, find_trace(network, trace or default_trace(network, kind), pairs))


@ignore_fp_errors
def evaluate(kind: str, trace: Trace) -> NDArray[Any]:
    formula, of, _ = QUANTITIES[kind]
    if of != "entry":
        trace = Trace(trace.network.to("S"), trace.row, trace.column)
    if of == "reflection" and trace.row != trace.column:
        raise refusal(
            "cannot-convert", f"{kind} is of a reflection such as S11, not a transmission"
        )
    if of == "two-port" and trace.network.ports != 2:
        raise refusal("cannot-convert", f"{kind} is of a two-port: select two ports first")
    return formula(trace)


def default_trace(network: Network, kind: str) -> str:
    differential = [mode for mode in network.mixed_mode or () if mode.kind == "D"]
    count = len(differential) or network.ports
    row = 2 if count > 1 and QUANTITIES[kind].of == "entry" else 1
    return f"Sdd{row}1" if differential else f"S{row}1"


def find_trace(network: Network, name: str, pairs: Pairs | None = None) -> Trace:
    """Converts the network to the parameter and the modes that the name asks for."""
    letter = name[:1].upper()
    if letter in ("S", "Y", "Z", "H", "G"):
        network = network.to(letter)
    if names_modes(name) and not network.mixed_mode:
        network = paired(network, pairs)
    return Trace(network, *entry_named(network, name))


def _decibels(trace: Trace) -> Floats:
    decibels: Floats = 20 * np.log10(np.abs(trace.values))
    return decibels


def _phase(trace: Trace) -> Floats:
    return np.angle(trace.values, deg=True)


def _unwrapped_phase(trace: Trace) -> Floats:
    phase = _phase(trace)
    known = np.isfinite(phase)  # one unknown value must not spoil all those after it
    phase[known] = np.unwrap(phase[known], period=360)
    return phase


def _group_delay(trace: Trace) -> Floats:
    frequency = trace.network.frequency
    if len(frequency) < 2 or not (frequency[1:] > frequency[:-1]).all():
        raise refusal("cannot-convert", "group delay needs two or more rising frequencies")
    delay: Floats = -np.gradient(_unwrapped_phase(trace), frequency) / 360
    return delay


def _vswr(trace: Trace) -> Floats:
    """A reflection above 1 has a standing wave too, whose ratio this is."""
    size = np.abs(trace.values)
    ratio: Floats = (1 + size) / np.abs(1 - size)
    return ratio


def _impedance(trace: Trace) -> Complexes:
    """Into this port, with the others ended in their references."""
    z0, reflection = trace.network.z0[:, trace.row], trace.values
    matched = z0.conj() if trace.network.wave_definition == "power" else z0
    impedance: Complexes = (matched + z0 * reflection) / (1 - reflection)
    return impedance


def _two_port(trace: Trace) -> tuple[Complexes, Complexes, Complexes, Floats]:
    """S11, S22, the determinant and |S12 S21|. Stability is judged with power waves."""
    network = trace.network
    if network.wave_definition != "power" and network.z0.imag.any():
        network = network.renormalize(network.z0, wave_definition="power")
    s11, s12, s21, s22 = network.data.reshape(-1, 4).T
    loop = s12 * s21
    return s11, s22, s11 * s22 - loop, np.abs(loop)


def _rollett(trace: Trace) -> Floats:
    s11, s22, determinant, loop = _two_port(trace)
    k: Floats = (1 - np.abs(s11) ** 2 - np.abs(s22) ** 2 + np.abs(determinant) ** 2) / (2 * loop)
    return k


def _edwards_sinsky(trace: Trace) -> Floats:
    s11, s22, determinant, loop = _two_port(trace)
    mu: Floats = (1 - np.abs(s11) ** 2) / (np.abs(s22 - determinant * s11.conj()) + loop)
    return mu


QUANTITIES = {
    "db": Kind(_decibels, "entry"),
    "phase": Kind(_phase, "entry"),
    "unwrapped-phase": Kind(_unwrapped_phase, "entry", needs_sweep=True),
    "group-delay": Kind(_group_delay, "entry", needs_sweep=True),
    "vswr": Kind(_vswr, "reflection"),
    "impedance": Kind(_impedance, "reflection"),
    "k": Kind(_rollett, "two-port"),
    "mu": Kind(_edwards_sinsky, "two-port"),
}
