"""What is decided once for a whole network, and the flags that its values may draw."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.arrays import Complexes, Flags, Floats, compact_rows, ignore_fp_errors
from ...model.codes import Severity
from ...model.diagnostics import (
    Collected,
    Diagnostic,
    TouchstoneError,
    listed,
    ohms,
    warn,
    warn_unused,
)
from ...model.modes import Mode, port_references
from ...model.network import Network
from ...model.records import Parameter
from ...model.rf.interpolation import Interpolated, Interpolator
from ...model.rf.parameters import to_parameter
from ...model.rf.port_pairs import ends, paired_modes
from ...model.rf.sweeps import sort
from ...model.rf.trace_names import trace_name
from ...model.rf.unmeasured import unmeasured
from ...vendors.provenance import Doubt, doubts_among
from .registry import Quantity

NO_POINTS = np.empty(0)

_CLEARLY = 10  # times as large


class Caveat(NamedTuple):
    """A reason why a value may not be what the user takes it for. Every one blocks a pass."""

    reason: str
    subject: str = ""  # what depends on it, such as "S22" or "k"
    spoils: Floats | None = None  # the frequencies at which no limit fails either, if not all
    code: str | None = None  # of the diagnostic that says the same
    topic: Hashable = None  # of those that share a topic, only the first reason is said


class Study:
    """Answers questions about a whole network and the user's pairs, each only once."""

    def __init__(self, network: Network, pairs: str | None = None) -> None:
        self.network, self.pairs = network, pairs
        self.has_used_pairs = False
        self._interpolated: dict[bytes, Interpolated] = {}

    @cached_property
    def fills(self) -> Flags:
        return unmeasured(self.network)

    @cached_property
    def doubts(self) -> list[Doubt]:
        return doubts_among(self.network.diagnostics)

    @cached_property
    def variables(self) -> dict[str, str]:
        return self.network.variables

    @cached_property
    def s(self) -> Complexes:
        return to_parameter(self.network, Parameter.S).data

    @cached_property
    def reference(self) -> float | str:
        """Give the ports' one resistance, or else their references in words."""
        z0 = compact_rows(self.network.z0)
        if self.network.mixed_mode:
            with suppress(ValueError):  # the modes' references may fit no single-ended ones
                z0 = port_references(self.network.mixed_mode, z0)
        if not np.allclose(z0, z0[0], rtol=1e-6):
            return f"{np.abs(z0).min():.4g} to {np.abs(z0).max():.4g} ohm by frequency"
        names = list(map(ohms, z0[0].tolist()))
        if len(set(names)) == 1 and not z0[0, 0].imag:
            return float(names[0])
        return f"{listed(names if len(set(names)) > 1 else names[:1])} ohm"

    @property
    def unusual_reference(self) -> str:
        """Name the reference, unless it is 50 ohm."""
        if isinstance(self.reference, str):
            return self.reference
        return "" if self.reference == 50 else f"{self.reference:g} ohm"

    @cached_property
    @ignore_fp_errors
    def lacking_matrix(self) -> Parameter | None:
        """Give the matrix that a two-port lacks: Z if it is a part in series, Y if one in shunt.

        That matrix can still be worked out, but shows only strays and the file's rounding.
        """
        network = self.network
        if network.ports != 2 or self.fills.any() or not np.allclose(network.z0, network.z0[:, :1]):
            return None
        s11, s12, s21, s22 = np.nan_to_num(self.s).reshape(-1, 4).T
        even, odd = (s11 + s22 + s21 + s12) / 2, (s11 + s22 - s21 - s12) / 2
        lowest = np.argsort(network.frequency)[:3]  # where a fixture and the pads matter least
        # A part in series is open to the even mode, and one in shunt is a short to the odd mode.
        for matrix, own, other in ((Parameter.Z, even, odd), (Parameter.Y, -odd, -even)):
            strays, part = abs(1 - own), np.minimum(abs(1 + other), abs(1 - other))
            is_plain_at_first = part[lowest].mean() > max(
                _CLEARLY / 2 * strays[lowest].mean(), 0.02
            )
            if is_plain_at_first or part.sum() > _CLEARLY * strays.sum():
                return matrix
        return None

    @cached_property
    def disputed(self) -> Floats:
        """Give the frequencies that the sweep repeats with other values."""
        network, rising = self.network, self.interpolator.network
        if len(rising.frequency) == len(network.frequency):
            return network.frequency[:0]
        places = rising.frequency.searchsorted(network.frequency).clip(max=len(rising.data) - 1)
        differs = (rising.data[places] != network.data).any(axis=(1, 2))
        return np.unique(network.frequency[differs])

    @cached_property
    def interpolator(self) -> Interpolator:
        frequency = self.network.frequency
        is_rising = (frequency[1:] > frequency[:-1]).all()
        return Interpolator(self.network if is_rising else sort(self.network, drop_repeats=True))

    def at(self, frequencies: Floats) -> Interpolated:
        key = frequencies.tobytes()
        if key not in self._interpolated:
            self._interpolated[key] = self.interpolator.at(frequencies)
        return self._interpolated[key]

    @cached_property
    def paired_modes(self) -> tuple[Mode, ...]:
        """Give the modes of a single-ended network, by the stated pairs or the usual ones."""
        return paired_modes(self.pairs, self.network.ports)

    @cached_property
    def default_modes(self) -> tuple[Mode, ...] | None:
        """Give the modes of the default traces: the file's own, or those of stated pairs."""
        if self.pairs is not None and not self.network.mixed_mode:
            with suppress(TouchstoneError):  # a folder may also hold files with fewer ports
                return self.paired_modes
        return self.network.mixed_mode

    @cached_property
    def ends(self) -> list[int]:
        """Give the rows by which a signal enters and leaves, the input first."""
        if self.default_modes:
            return ends(self.default_modes, in_order=not self.network.mixed_mode)
        return list(range(self.network.ports))

    def default_trace(self, quantity: Quantity) -> str:
        """Name the trace to take if the user names none: the through path, or the input."""
        ports = self.network.ports
        if quantity.of in ("two-port", "noise"):  # these are of the network as it stands
            first = self.ends[0] if self.network.mixed_mode and quantity.of != "noise" else 0
            return trace_name("S", ports, self.network.mixed_mode, first, first)
        is_through = quantity.default_trace == "S21" and len(self.ends) > 1
        return trace_name("S", ports, self.default_modes, self.ends[is_through], self.ends[0])

    def noise_at(self, frequencies: Floats) -> Network:
        """Return the noise and the references at these frequencies, in a network of zeros."""
        network = self.network
        order = np.argsort(network.frequency, kind="stable")
        z0 = np.interp(frequencies, network.frequency[order], network.z0[order, 0])
        data = np.zeros((len(frequencies), network.ports, network.ports), complex)
        return replace(network, frequency=frequencies, data=data, z0=z0[:, None], propagation=None)

    @cached_property
    def misfit_of_pairs(self) -> str | None:
        """Say why the user's pairs cannot be used on this network, if they cannot."""
        if self.pairs is None:
            return None
        own, ports = self.network.mixed_mode, self.network.ports
        try:
            stated = self.paired_modes
        except TouchstoneError as error:
            return f"they do not fit a {ports}-port: {error.message}"
        if own and _differential(stated) != _differential(own):
            named = " ".join(map(str, _differential(own)))
            return f"the network has its own, which are {named}"
        return None

    def warn_of_idle_pairs(self) -> None:
        """Warn if the user stated pairs on which no value has depended."""
        if self.misfit_of_pairs:
            warn_unused("the pairs", self.misfit_of_pairs)
        elif self.pairs is not None and not (self.has_used_pairs or self.network.mixed_mode):
            warn_unused("the pairs", "they are for traces such as Sdd21")


def messages(caveats: Iterable[Caveat]) -> Collected:
    """Say each reason once, with all that depends on it, and give its diagnostic if it has one."""
    by_topic: dict[Hashable, list[Caveat]] = {}
    for caveat in caveats:
        by_topic.setdefault(caveat.topic or caveat.reason, []).append(caveat)
    found: Collected = {}
    for first, *others in by_topic.values():
        subjects = dict.fromkeys(each.subject for each in (first, *others) if each.subject)
        text = first.reason + _dependents(list(subjects))
        code = first.code
        found[text] = Diagnostic(code, Severity.WARNING, None, None, text) if code else None
    return found


def warn_of(caveats: Iterable[Caveat]) -> None:
    """Issue a warning for each reason."""
    for message, diagnostic in messages(caveats).items():
        warn(message, diagnostic)


def _dependents(names: list[str]) -> str:
    if len(names) > 1:
        return f". {', '.join(names[:-1])} and {names[-1]} depend on that"
    return f". {names[0]} depends on that" if names else ""


def _differential(modes: tuple[Mode, ...]) -> list[Mode]:
    return [mode for mode in modes if mode.kind == "D"]
