"""What is decided once for a whole network, whichever of its values are then asked for."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...findings import entries
from ...model.arrays import Flags, Floats
from ...model.diagnostics import TouchstoneError, warn
from ...model.modes import Mode
from ...model.network import Network
from ...model.records import Parameter
from ...model.rf.interpolation import Interpolated, Interpolator
from ...model.rf.parameters import to_parameter
from ...model.rf.port_pairs import ends, likelier_pairs, paired_modes
from ...model.rf.sweeps import sort
from ...model.rf.trace_names import trace_name
from ...model.rf.unmeasured import unmeasured
from .caveats import Caveat
from .registry import Quantity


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
    def guesses(self) -> list[str]:
        """List the codes of the warnings by which the network's values rest on a guess."""
        warnings = [each for each in self.network.diagnostics if each.severity != "note"]
        if not warnings:
            return []
        # An inherited doubt has its source's code in its message.
        said = " ".join(f"({each.code}) {each.message}" for each in warnings)
        return [code for code, entry in entries().items() if entry.is_guess and f"({code})" in said]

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
    def pairing_caveats(self) -> list[Caveat]:
        if self.pairs is not None:
            return []
        if not (other := likelier_pairs(to_parameter(self.network, Parameter.S).data)):
            return []
        reason = "the pairs are taken to be 1,2 and 3,4, but the through path suggests"
        return [Caveat(f"{reason} pairs=\"{other}\" (--pairs '{other}')", is_unknown=True)]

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

    def warn_of_idle_pairs(self) -> None:
        """Warn if the user stated pairs on which no value has depended."""
        if self.pairs is None or self.has_used_pairs:
            return
        own, ports = self.network.mixed_mode, self.network.ports
        try:
            stated = self.paired_modes
        except TouchstoneError as error:
            warn(f"the pairs are not used, since they do not fit a {ports}-port: {error.message}")
            return
        if not own:
            warn("the pairs are not used: they are for traces such as Sdd21")
        elif _differential(stated) != _differential(own):
            listed = " ".join(map(str, _differential(own)))
            warn(f"the pairs are not used: the network has its own, which are {listed}")


def _differential(modes: tuple[Mode, ...]) -> list[Mode]:
    return [mode for mode in modes if mode.kind == "D"]
