"""One quantity of one trace, with a caveat wherever the data cannot support it.

`quantity`, `table`, `plot` and `compare` all read their values here.
"""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Complexes, Flags, Floats, ignore_fp_errors
from ...model.diagnostics import TouchstoneError, collected_warnings, hertz, refusal, warn
from ...model.modes import mode_references
from ...model.network import Network
from ...model.records import Parameter
from ...model.rf import coarse
from ...model.rf.curves import locate
from ...model.rf.parameters import to_parameter
from ...model.rf.ports import to_mixed_mode
from ...model.rf.sweeps import in_band, take_points
from ...model.rf.trace_names import (
    entry_named,
    names_modes,
    parameter_named,
    trace_index,
    trace_name,
)
from ...model.rf.unmeasured import describe_fills
from ...model.units import WHOLE_SWEEP, Band
from .caveats import Caveat
from .formulas import Trace
from .registry import COMPLEX, Formula, Quantity
from .study import Study

_SORTED_FIRST = "the frequencies do not rise, so they were sorted and the first of a repeat counts"


class Samples(NamedTuple):
    frequency: Floats
    values: NDArray[Any]


class Probe:
    """Reads one quantity of one trace of a network. Each use adds to its `caveats`."""

    def __init__(self, study: Study, quantity: Quantity, name: str | None = None) -> None:
        self.study, self.quantity, self.network = study, quantity, study.network
        self.name = name or study.default_trace(quantity)
        self.caveats: list[Caveat] = []
        self.parameter = parameter_named(self.name)
        needs_modes = names_modes(self.name) and not self.network.mixed_mode
        self.new_modes = study.paired_modes if needs_modes else None
        if self.new_modes:
            study.has_used_pairs = True
            self.caveats += study.pairing_caveats
            entry = trace_index(self.name, self.parameter, self.network.ports, self.new_modes)
        else:
            entry = entry_named(self.network, self.name, self.parameter)
        self.row, self.column = entry
        self._check_trace(is_named=name is not None)
        self.depends_on_fill = self._depends_on(study.fills, self.network)
        if self.depends_on_fill:
            self._flag_unknown(describe_fills(self.network, study.fills))

    @property
    def full_name(self) -> str:
        modes = self.new_modes or self.network.mixed_mode
        return trace_name(self.parameter, self.network.ports, modes, self.row, self.column)

    @property
    def title(self) -> str:
        """Name what the values are of: the trace, or the quantity if that needs none."""
        is_of_whole = self.quantity.of in ("two-port", "noise") and not self.column
        return self.quantity.name if is_of_whole else self.full_name

    @property
    def references(self) -> Complexes:
        """Give the reference of the trace's row, at each point."""
        z0 = self.network.z0
        return (mode_references(self.new_modes, z0) if self.new_modes else z0)[:, self.row]

    @property
    def sweep(self) -> Floats:
        """Give the frequencies at which the file has data for this quantity."""
        noise = self.network.noise
        return noise.frequency if noise and self.quantity.of == "noise" else self.network.frequency

    @ignore_fp_errors
    def values_in(self, network: Network) -> NDArray[Any]:
        """Return the values for any network that has the ports and the modes of this one."""
        return self.quantity.formula(self._trace(network))

    def points(self, band: Band = WHOLE_SWEEP) -> Samples:
        """Return the values at the file's own points in a band, in the file's order."""
        kept = in_band(self.sweep, band)
        frequency = self.sweep[kept]
        if not len(kept):
            return Samples(frequency, frequency)
        if self.quantity.of == "noise":
            return Samples(frequency, self.values_in(self.study.noise_at(frequency)))
        if self.quantity.rests_on != "its point":
            self._flag_coarse_steps(frequency)
            return Samples(frequency, self.values_in(self.network)[kept])
        is_whole = len(kept) == len(self.sweep)
        part = self.network if is_whole else take_points(self.network, kept)
        return Samples(frequency, self.values_in(part))

    def at(self, frequencies: Floats) -> NDArray[Any]:
        """Return the values at any frequencies in the sweep, as `Network.at` would give them."""
        if self.quantity.of == "noise":
            return self.values_in(self.study.noise_at(frequencies))
        if self.quantity.rests_on != "its point":
            values = self.values_in(self.network)
            self._flag_coarse_steps(frequencies)
            return locate(self.sweep, frequencies).linear(values)
        self._flag_sorting(frequencies)
        for why, unsure in self._unsure_at(frequencies).items():
            self._flag_unsure(why, unsure, frequencies)
        return self.values_in(self.study.at(frequencies).network)

    @ignore_fp_errors
    def between_points(self, frequencies: Floats) -> NDArray[Any]:
        """Return the same as `at`, but do without the phase where it is unsure and not needed.

        The loss of a long cable is smooth, however far its phase turns from point to point.
        """
        is_plain = self.quantity.of != "noise" and self.quantity.rests_on == "its point"
        unsure = self._unsure_at(frequencies) if is_plain else {}
        if not unsure or coarse.GAP in unsure or self._follows_phase(frequencies):
            return self.at(frequencies)
        self._flag_sorting(frequencies)
        rising = self.study.interpolator.network
        return locate(rising.frequency, frequencies).linear(self.values_in(rising))

    @ignore_fp_errors
    def mark_meaningless(self, frequencies: Floats) -> Flags:
        """Return which of the frequencies are beyond the quantity's range, and flag any."""
        if self.quantity.resonance is None:
            return np.zeros(len(frequencies), bool)
        resonance = self.quantity.resonance(self._trace(self.network))
        if (is_beyond := frequencies > resonance).any():
            where = f"the resonance of {self.full_name} near {hertz(resonance, 3)}"
            reason = f"{self.quantity.name} has no meaning above {where}"
            self.caveats.append(Caveat(reason, is_unknown=True))
        return is_beyond

    def _check_trace(self, is_named: bool) -> None:
        kind, of = self.quantity.name, self.quantity.of
        if of == "two-port" and self.network.ports != 2:
            raise refusal("cannot-convert", f"{kind} is of a two-port: select two ports first")
        if of == "noise" and not self.network.noise:
            raise refusal("cannot-convert", "there is no noise data")
        if of == "noise" and (self.column or self.new_modes):
            message = f"noise data holds from port 1 to 2, not for {self.name}"
            raise refusal("cannot-convert", message)
        if of == "impedance" and not is_named and len(self.study.ends) > 1:
            warn(
                f"the impedance of {self.name} includes the loads at the other ports: name S21 or "
                f"Y21 for a part in series, Z21 for one in shunt, or {self.name} if it is meant"
            )
        if of == "reflection" and self.parameter != Parameter.S:
            warn(f"{kind} is of a reflection, so S{self.name[1:]} stands in for {self.name}")
        if of in ("reflection", "two-port"):  # stability and gain are the same in any parameter
            self.parameter = Parameter.S

    def _trace(self, network: Network) -> Trace:
        if self.quantity.of != "noise":
            network = to_parameter(network, self.parameter)
        if self.new_modes:
            network = to_mixed_mode(replace(network, noise=None), self.new_modes)
        return Trace(network, self.row, self.column)

    def _flag_sorting(self, wanted: Floats) -> None:
        """Flag a sweep that does not rise. A value beside two rival points is unknown."""
        if (rising := self.study.interpolator.network) is not self.network:
            between = locate(rising.frequency, wanted)
            beside = rising.frequency[np.append(between.below, between.above)]
            is_disputed = bool(np.isin(beside, self.study.disputed).any())
            self.caveats.append(Caveat(_SORTED_FIRST, is_unknown=is_disputed))

    def _flag_unknown(self, reason: str, topic: Hashable = None) -> None:
        self.caveats.append(Caveat(reason, self.title, is_unknown=True, topic=topic))

    def _depends_on(self, entries: Flags, network: Network) -> bool:
        """Return whether the result changes if these entries of S do."""
        if not entries.any():
            return False
        is_of_entry = self.quantity.of in ("entry", "path")
        if self.parameter == Parameter.S and is_of_entry and not self.new_modes:
            return bool(entries[self.row, self.column])
        # No two are alike, or they could cancel in a differential mode.
        nudges = 0.1 * np.exp(1j * np.arange(1, entries.size + 1) ** 2).reshape(entries.shape)
        # Try the complex trace in place of the formula where that will do, since a group delay
        # needs more than two points, and an infinite VSWR would hide the change.
        is_of_trace = is_of_entry or self.quantity.of == "reflection"
        formula = COMPLEX.formula if is_of_trace else self.quantity.formula
        return self._is_changed_by(lambda s: s + entries * nudges, formula, network)

    def _follows_phase(self, frequencies: Floats) -> bool:
        """Return whether the result changes if all of S is turned through one angle."""
        network = self.study.at(frequencies).network
        return self._is_changed_by(lambda s: s * np.exp(1j), self.quantity.formula, network)

    @ignore_fp_errors
    def _is_changed_by(
        self, change: Callable[[Complexes], Complexes], formula: Formula, network: Network
    ) -> bool:
        """Try a change of S on the formula, at the middle and the last point."""
        count = len(network.frequency)
        sample = take_points(network, np.array([count // 2, count - 1]))
        try:
            with collected_warnings():
                sample = to_parameter(sample, Parameter.S)
                changed = replace(sample, data=change(sample.data))
                before, after = (formula(self._trace(each)) for each in (sample, changed))
        except TouchstoneError:
            return True
        return not np.allclose(before, after, rtol=1e-9, atol=0, equal_nan=True)

    def _unsure_at(self, frequencies: Floats) -> dict[str, Flags]:
        """Return, by the reason, the unsure (F, N, N) values on which the result depends."""
        network, unsure = self.study.at(frequencies)
        return {
            why: flags
            for why, flags in unsure.items()
            if self._depends_on(np.asarray(flags.any(axis=0)), network)
        }

    def _flag_unsure(self, why: str, unsure: Flags, frequencies: Floats) -> None:
        own = unsure[:, self.row, self.column]
        if self.new_modes is None and own.any():
            point, row, column = own.argmax(), self.row, self.column
        else:
            point, row, column = np.argwhere(unsure)[0]
        reason = self.study.interpolator.explain(why, frequencies[point], row, column)
        self._flag_unknown(reason, topic=(why, frequencies[point]))

    @ignore_fp_errors
    def _flag_coarse_steps(self, wanted: Floats) -> None:
        """Flag the steps that are too coarse, among those on which the wanted values rest."""
        values, frequency = self._trace(self.network).values, self.sweep
        below = frequency.searchsorted(wanted.min(), side="right") - 1
        above = frequency.searchsorted(wanted.max())
        steps = np.arange(len(frequency) - 1)  # each has the index of the point before it
        if self.quantity.rests_on == "its neighbours":
            is_used = (below - 1 <= steps) & (steps <= above)
        else:
            is_used = steps < above
        faults = {
            f"{self.name} {coarse.BACKWARDS}": coarse.runs_backwards(values),
            f"{self.name} {coarse.TURN}": coarse.sharp_turns(values),
            coarse.GAP: coarse.gaps(frequency),
        }
        for why, is_coarse in faults.items():
            if len(found := np.flatnonzero(is_coarse & is_used)):
                span = f"{hertz(frequency[found[0]])} and {hertz(frequency[found[-1] + 1])}"
                reason = f"the sweep is too coarse for the {self.quantity.name} between {span}"
                self.caveats.append(Caveat(f"{reason}: {why}", is_unknown=True))
                return
