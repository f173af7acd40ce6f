"""The quantities that engineers read off a network: one table of named formulas."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Complexes, Floats
from ...model.diagnostics import refusal
from ...model.network import Network
from ...model.records import Parameter
from ...model.rf.conversions import current_driven, port_basis
from ...model.rf.interpolation import noise_at
from ...model.rf.parameters import renormalize


class Trace(NamedTuple):
    """An entry of a network that is held in the parameter and the modes which the user named."""

    network: Network
    row: int
    column: int

    @property
    def values(self) -> Complexes:
        return self.network.data[:, self.row, self.column]


class Kind(NamedTuple):
    formula: Callable[[Trace], NDArray[Any]]
    of: str  # "entry", "impedance", "reflection", "two-port" or "noise"
    needs_sweep: bool = False  # a value depends on the points around it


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
    """The trace says how the part was connected, as docs/values.md lists."""
    network, row, column = trace
    if network.parameter == Parameter.S:
        return _input_impedance(trace) if row == column else _series_impedance(trace)
    is_current_driven = current_driven(network.parameter, network.ports)
    if is_current_driven[row] != is_current_driven[column]:
        name = f"{network.parameter}{row + 1}{column + 1}"
        raise refusal("cannot-convert", f"{name} is a ratio, and gives no impedance")
    if is_current_driven[row]:
        return trace.values
    return (1 if row == column else -1) / trace.values


def _input_impedance(trace: Trace) -> Complexes:
    """Into this port, with the others ended in their references."""
    z0, reflection = trace.network.z0[:, trace.row], trace.values
    matched = z0.conj() if trace.network.wave_definition == "power" else z0
    impedance: Complexes = (matched + z0 * reflection) / (1 - reflection)
    return impedance


def _series_impedance(trace: Trace) -> Complexes:
    """Of the series part that gives this transmission: 2 R (1 - S21) / S21 for equal references."""
    z0 = trace.network.z0[:, [trace.column, trace.row]]
    basis = port_basis(Parameter.S, z0, trace.network.wave_definition)
    # With 1 A through the part, the load has z0 volts, and its current counts as -1 A.
    received = basis[:, 1, 1, 0] * z0[:, 1] - basis[:, 1, 1, 1]
    source_volts = received / trace.values / basis[:, 0, 0, 0]
    impedance: Complexes = source_volts - z0.sum(axis=1)
    return impedance


def _inductance(trace: Trace) -> Floats:
    henries: Floats = _impedance(trace).imag / _angular_frequency(trace)
    return henries


def _capacitance(trace: Trace) -> Floats:
    farads: Floats = -1 / (_impedance(trace).imag * _angular_frequency(trace))
    return farads


def _quality_factor(trace: Trace) -> Floats:
    impedance = _impedance(trace)
    q: Floats = np.abs(impedance.imag) / impedance.real
    return q


def _angular_frequency(trace: Trace) -> Floats:
    """NaN at DC, where no reactance tells an L or a C."""
    frequency = trace.network.frequency
    return np.where(frequency > 0, 2 * np.pi * frequency, np.nan)


class _TwoPort(NamedTuple):
    s11: Complexes
    s12: Complexes
    s21: Complexes
    s22: Complexes

    @classmethod
    def of(cls, trace: Trace) -> "_TwoPort":
        """With power waves, and with the port that the trace drives as port 1."""
        network = trace.network
        if network.wave_definition != "power" and network.z0.imag.any():
            network = renormalize(replace(network, noise=None), network.z0, "power")
        entries = network.data.reshape(-1, 4).T
        return cls(*(entries[::-1] if trace.column else entries))

    @property
    def determinant(self) -> Complexes:
        return self.s11 * self.s22 - self.s12 * self.s21

    @property
    def loop_gain(self) -> Floats:
        return np.abs(self.s12 * self.s21)

    @property
    def k_numerator(self) -> Floats:
        reflected = np.abs(self.s11) ** 2 + np.abs(self.s22) ** 2
        return np.asarray(1 - reflected + np.abs(self.determinant) ** 2)


def _rollett(trace: Trace) -> Floats:
    s = _TwoPort.of(trace)
    k: Floats = s.k_numerator / (2 * s.loop_gain)
    return k


def _edwards_sinsky(trace: Trace) -> Floats:
    s = _TwoPort.of(trace)
    distance = np.abs(s.s22 - s.determinant * s.s11.conj()) + s.loop_gain
    mu: Floats = (1 - np.abs(s.s11) ** 2) / distance
    return mu


def _max_gain(trace: Trace) -> Floats:
    """MAG where the two-port is unconditionally stable, and else MSG."""
    s = _TwoPort.of(trace)
    stable_gain = np.abs(s.s21 / s.s12)
    # This is MSG (K - sqrt(K^2 - 1)), in a form that keeps its digits as S12 goes to 0.
    root = np.sqrt(np.maximum(s.k_numerator**2 - 4 * s.loop_gain**2, 0))
    available_gain = 2 * np.abs(s.s21) ** 2 / (s.k_numerator + root)
    gain = np.where(_edwards_sinsky(trace) > 1, available_gain, stable_gain)
    return np.asarray(10 * np.log10(gain))


def _noise_figure(trace: Trace, is_minimum: bool = False) -> Floats:
    """For a source equal to the reference of port 1. It is NaN where there is no noise data."""
    network = trace.network
    figures = np.full(len(network.frequency), np.nan)
    if network.noise and (noise := noise_at(network.noise, network.frequency)):
        is_spanned = np.isin(network.frequency, noise.frequency)
        source = network.z0[is_spanned, 0]
        gamma = (source - noise.z0) / (source + noise.z0)
        figures[is_spanned] = noise.nf_min_db if is_minimum else noise.figure_db(gamma)
    return figures


QUANTITIES = {
    "db": Kind(_decibels, "entry"),
    "linear": Kind(lambda trace: np.abs(trace.values), "entry"),
    "real": Kind(lambda trace: trace.values.real.copy(), "entry"),
    "imaginary": Kind(lambda trace: trace.values.imag.copy(), "entry"),
    "phase": Kind(_phase, "entry"),
    "unwrapped-phase": Kind(_unwrapped_phase, "entry", needs_sweep=True),
    "group-delay": Kind(_group_delay, "entry", needs_sweep=True),
    "vswr": Kind(_vswr, "reflection"),
    "impedance": Kind(_impedance, "impedance"),
    "inductance": Kind(_inductance, "impedance"),
    "capacitance": Kind(_capacitance, "impedance"),
    "q": Kind(_quality_factor, "impedance"),
    "k": Kind(_rollett, "two-port"),
    "mu": Kind(_edwards_sinsky, "two-port"),
    "max-gain": Kind(_max_gain, "two-port"),
    "noise-figure": Kind(_noise_figure, "noise"),
}
# Tables and plots ask for these too.
KINDS = QUANTITIES | {
    "complex": Kind(lambda trace: trace.values, "entry"),
    "nf-min": Kind(lambda trace: _noise_figure(trace, is_minimum=True), "noise"),
}
