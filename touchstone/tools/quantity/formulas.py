"""The formulas of the quantities. Each takes a trace, and returns a value for each frequency."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Complexes, Floats
from ...model.diagnostics import refusal
from ...model.network import Network
from ...model.noise import Noise, gamma_opt_against
from ...model.records import Parameter
from ...model.rf.coarse import phase_steps
from ...model.rf.conversions import current_driven, port_basis
from ...model.rf.interpolation import noise_at
from ...model.rf.parameters import renormalize

_CLEARLY_REACTIVE = 0.02  # of the most that the sweep shows; below it, noise may set the sign
_LOSSLESS = 1e-11  # of the reactance
_SMOOTH = 0.3  # radians from point to point, which noise does not keep to for long


class Trace(NamedTuple):
    """Holds one matrix entry, with its network converted to the parameter and modes asked for."""

    network: Network
    row: int
    column: int

    @property
    def values(self) -> Complexes:
        return self.network.data[:, self.row, self.column]


def decibels(trace: Trace) -> Floats:
    return np.asarray(20 * np.log10(np.abs(trace.values)))


def loss(trace: Trace) -> Floats:
    return -decibels(trace)


def phase(trace: Trace) -> Floats:
    return np.angle(trace.values, deg=True)


def unwrapped_phase(trace: Trace) -> Floats:
    degrees = phase(trace)
    known = np.isfinite(degrees)  # one unknown value must not spoil all those after it
    degrees[known] = np.unwrap(degrees[known], period=360)
    return degrees


def group_delay(trace: Trace) -> Floats:
    frequency = trace.network.frequency
    if len(frequency) < 2 or not (frequency[1:] > frequency[:-1]).all():
        raise refusal("cannot-convert", "group delay needs two or more rising frequencies")
    delay: Floats = -np.gradient(unwrapped_phase(trace), frequency) / 360
    return delay


def vswr(trace: Trace) -> Floats:
    if trace.row != trace.column:
        raise refusal("cannot-convert", "vswr is of a reflection such as S11, not a transmission")
    size = np.abs(trace.values)
    return np.where(size >= 1, np.inf, (1 + size) / (1 - size))


def impedance(trace: Trace) -> Complexes:
    """Return the impedance of a part. The trace says how the part was connected."""
    ohms = _impedance(trace)
    # Rounding must not give an ideal coil a resistance, least of all a negative one.
    return np.where(np.abs(ohms.real) < _LOSSLESS * np.abs(ohms.imag), ohms - ohms.real, ohms)


def _impedance(trace: Trace) -> Complexes:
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
    """Return the impedance into a port, with the others ended in their references."""
    z0, reflection = trace.network.z0[:, trace.row], trace.values
    matched = z0.conj() if trace.network.wave_definition == "power" else z0
    impedance: Complexes = (matched + z0 * reflection) / (1 - reflection)
    return impedance


def _series_impedance(trace: Trace) -> Complexes:
    """Return the series impedance that gives this transmission: 2 R (1 - S21) / S21 on one R."""
    z0 = trace.network.z0[:, [trace.column, trace.row]]
    basis = port_basis(Parameter.S, z0, trace.network.wave_definition)
    # With 1 A through the part, the load has z0 volts, and its current counts as -1 A.
    received = basis[:, 1, 1, 0] * z0[:, 1] - basis[:, 1, 1, 1]
    source_volts = received / trace.values / basis[:, 0, 0, 0]
    impedance: Complexes = source_volts - z0.sum(axis=1)
    return impedance


def inductance(trace: Trace) -> Floats:
    henries: Floats = impedance(trace).imag / _angular_frequency(trace)
    return henries


def capacitance(trace: Trace) -> Floats:
    farads: Floats = -1 / (impedance(trace).imag * _angular_frequency(trace))
    return farads


def quality_factor(trace: Trace) -> Floats:
    ohms = impedance(trace)
    q: Floats = np.abs(ohms.imag) / ohms.real
    return q


def first_resonance(frequency: Floats, ohms: Complexes) -> float:
    """Return where the reactance first changes its sign in a rising sweep, or else infinity."""
    # This has the sign of the reactance, but passes smoothly through 0 at a parallel resonance.
    reactive = np.nan_to_num(((ohms - 50) / (ohms + 50)).imag)
    is_clear = np.abs(reactive) > _CLEARLY_REACTIVE * np.abs(reactive).max()
    # A large capacitor resonates while it is still a few milliohms, but does so smoothly.
    is_smooth = np.abs(phase_steps(ohms)) < _SMOOTH
    stays_smooth = is_smooth[:-2] & is_smooth[1:-1] & is_smooth[2:]
    is_clear[:-3] |= stays_smooth & (np.abs(ohms.imag) > np.abs(ohms.real))[:-3]
    start = np.argmax(is_clear)
    turned = np.flatnonzero(reactive[start:] * reactive[start] < 0)
    if not len(turned):
        return np.inf
    around = slice(start + turned[0] - 1, start + turned[0] + 1)
    (low, high), (before, after) = frequency[around], reactive[around]
    return float(low + (high - low) * before / (before - after))


def starts_above_a_resonance(frequency: Floats, ohms: Complexes) -> bool:
    """Return whether a part's apparent L or C starts by rising and then levels off.

    Below its resonance it is level at first, and rises ever faster.
    """
    places = frequency.searchsorted(frequency[0] * np.array([1, 1.3, 1.7])).clip(max=len(ohms) - 1)
    (low, middle, high), reactance = frequency[places], ohms.imag[places]
    if not (low < middle < high and (reactance * reactance[0] > 0).all()):
        return False
    apparent = np.where(reactance > 0, reactance, -1 / reactance) / (low, middle, high)
    first, second = np.diff(np.log(apparent)) / np.diff(np.log([low, middle, high]))
    return bool(first > 0.1 and 0.7 * first > second > 0)


def _angular_frequency(trace: Trace) -> Floats:
    """Return omega, which is NaN at DC, where no reactance tells an L or a C."""
    frequency = trace.network.frequency
    return np.where(frequency > 0, 2 * np.pi * frequency, np.nan)


class _TwoPort(NamedTuple):
    s11: Complexes
    s12: Complexes
    s21: Complexes
    s22: Complexes

    @classmethod
    def of(cls, trace: Trace) -> "_TwoPort":
        """Take the entries for power waves, with the port that the trace drives as port 1."""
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


def rollett(trace: Trace) -> Floats:
    s = _TwoPort.of(trace)
    k: Floats = s.k_numerator / (2 * s.loop_gain)
    return k


def edwards_sinsky(trace: Trace) -> Floats:
    s = _TwoPort.of(trace)
    distance = np.abs(s.s22 - s.determinant * s.s11.conj()) + s.loop_gain
    mu: Floats = (1 - np.abs(s.s11) ** 2) / distance
    return mu


def max_gain(trace: Trace) -> Floats:
    """Return MAG where the two-port is unconditionally stable, and else MSG."""
    s = _TwoPort.of(trace)
    stable_gain = np.abs(s.s21 / s.s12)
    # This is MSG (K - sqrt(K^2 - 1)), in a form that keeps its digits as S12 goes to 0.
    root = np.sqrt(np.maximum(s.k_numerator**2 - 4 * s.loop_gain**2, 0))
    available_gain = 2 * np.abs(s.s21) ** 2 / (s.k_numerator + root)
    gain = np.where(edwards_sinsky(trace) > 1, available_gain, stable_gain)
    return np.asarray(10 * np.log10(gain))


def noise_figure(trace: Trace) -> Floats:
    return _of_noise(trace, lambda noise, z0: noise.figure_db((z0 - noise.z0) / (z0 + noise.z0)))


def minimum_noise_figure(trace: Trace) -> Floats:
    return _of_noise(trace, lambda noise, _: noise.nf_min_db)


def optimum_reflection(trace: Trace) -> Complexes:
    return _of_noise(trace, gamma_opt_against, complex("nan+nanj"))


def noise_resistance(trace: Trace) -> Floats:
    return _of_noise(trace, lambda noise, _: noise.rn)


def _of_noise(
    trace: Trace, formula: Callable[[Noise, Complexes], NDArray[Any]], unknown: complex = np.nan
) -> NDArray[Any]:
    """Apply a formula to the noise and to port 1's reference. It is NaN beyond the noise data."""
    network = trace.network
    values = np.full(len(network.frequency), unknown)
    if network.noise and (noise := noise_at(network.noise, network.frequency)):
        is_spanned = np.isin(network.frequency, noise.frequency)
        values[is_spanned] = formula(noise, network.z0[is_spanned, 0])
    return values
