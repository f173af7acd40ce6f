"""One quantity of one trace, with a warning wherever the data cannot support it.

`quantity`, `table` and `plot` all read their values here. The pairing, the fills and the coarse
steps are judged on the whole network, whichever of its points are then asked for.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Complexes, Flags, Floats, Ints, ignore_fp_errors
from ...model.diagnostics import TouchstoneError, collected_warnings, hertz, refusal, warn
from ...model.modes import mode_references
from ...model.network import Network
from ...model.records import Parameter
from ...model.rf import coarse
from ...model.rf.curves import locate
from ...model.rf.interpolation import Interpolated, Interpolator
from ...model.rf.parameters import to_parameter
from ...model.rf.port_pairs import Pairs, choose_modes
from ...model.rf.ports import to_mixed_mode
from ...model.rf.sweeps import Band, points_in_band, take_points
from ...model.rf.trace_names import (
    entry_named,
    names_modes,
    parameter_named,
    trace_index,
    trace_name,
)
from ...model.rf.unmeasured import describe_fills, unmeasured
from .formulas import KINDS, Trace

PART_VALUES = ("inductance", "capacitance", "q")


class Probe:
    """Making one checks the trace's name, and warns of what holds at every frequency."""

    def __init__(
        self, network: Network, kind: str, name: str | None = None, pairs: Pairs | None = None
    ) -> None:
        self.network, self.kind = network, kind
        self.name = name or default_trace(network, kind)
        self.formula, self.of, self.needs_sweep = KINDS[kind]
        self.parameter = parameter_named(self.name)
        needs_modes = names_modes(self.name) and not network.mixed_mode
        self.new_modes = choose_modes(network, pairs) if needs_modes else None
        if self.new_modes:
            entry = trace_index(self.name, self.parameter, network.ports, self.new_modes)
        else:
            entry = entry_named(network, self.name, self.parameter)
        self.row, self.column = entry
        self._check_trace()
        if name is None and kind in PART_VALUES and network.ports > 1:
            warn(
                f"{kind} is of {self.name}, which includes the loads at the other ports: name "
                "S21 or Y21 for a part in series, or Z21 for one in shunt"
            )
        self.fills = unmeasured(network)
        self.depends_on_fill = self._depends_on(self.fills, network)
        if self.depends_on_fill:
            warn(f"{describe_fills(network, self.fills)}. {self.title} depends on that")

    @property
    def full_name(self) -> str:
        modes = self.new_modes or self.network.mixed_mode
        return trace_name(self.parameter, self.network.ports, modes, self.row, self.column)

    @property
    def references(self) -> Complexes:
        """Of the trace's row."""
        z0 = self.network.z0
        return (mode_references(self.new_modes, z0) if self.new_modes else z0)[:, self.row]

    @property
    def title(self) -> str:
        is_plain = self.of in ("two-port", "noise") and not self.column
        return self.kind if is_plain else self.name

    @ignore_fp_errors
    def along(self, band: Band = (None, None)) -> tuple[Floats, NDArray[Any]]:
        """The frequencies of the points in a band, and the values there."""
        network = self.network
        if band == (None, None):
            points = np.arange(len(network.frequency))
        else:
            points = points_in_band(network.frequency, band)
        if self.needs_sweep:
            return network.frequency[points], self._from_sweep(points)[points]
        part = network if len(points) == len(network.frequency) else take_points(network, points)
        return part.frequency, self.formula(self._trace(part))

    @ignore_fp_errors
    def at(self, point: Interpolated, interpolator: Interpolator) -> Any:
        """The value at one frequency, for which the `interpolator` has given this `point`."""
        if self.needs_sweep:
            between = locate(self.network.frequency, point.network.frequency)
            return between.linear(self._from_sweep(np.append(between.below, between.above))).item()
        for why, (entries,) in point.unsure.items():
            if entries.any():
                self._warn_if_unsure(why, entries, point.network, interpolator)
        return self.formula(self._trace(point.network)).item()

    def _check_trace(self) -> None:
        kind, of = self.kind, self.of
        if of == "reflection" and self.row != self.column:
            message = f"{kind} is of a reflection such as S11, not a transmission"
            raise refusal("cannot-convert", message)
        if of == "two-port" and self.network.ports != 2:
            raise refusal("cannot-convert", f"{kind} is of a two-port: select two ports first")
        if of == "noise" and (self.column or self.new_modes):
            raise refusal(
                "cannot-convert", f"noise data holds from port 1 to 2, not for {self.name}"
            )
        if of == "reflection" and self.parameter != Parameter.S:
            warn(f"{kind} is of a reflection, so S{self.name[1:]} stands in for {self.name}")
        if of in ("reflection", "two-port"):  # stability and gain are the same in any parameter
            self.parameter = Parameter.S

    def _trace(self, network: Network) -> Trace:
        if self.of != "noise":
            network = to_parameter(network, self.parameter)
        if self.new_modes:
            network = to_mixed_mode(replace(network, noise=None), self.new_modes)
        return Trace(network, self.row, self.column)

    @ignore_fp_errors
    def _depends_on(self, entries: Flags, network: Network) -> bool:
        """Whether the result changes if these entries of S do. The middle and last points tell."""
        if not entries.any():
            return False
        count = len(network.frequency)
        sample = take_points(network, np.array([count // 2, count - 1]))
        formula = KINDS["complex"].formula if self.of == "entry" else self.formula
        # No two are alike, or they could cancel in a differential mode.
        nudges = 0.1 * np.exp(1j * np.arange(1, entries.size + 1) ** 2).reshape(entries.shape)
        try:
            with collected_warnings():
                sample = to_parameter(sample, Parameter.S)
                changed = replace(sample, data=sample.data + entries * nudges)
                before, after = (formula(self._trace(each)) for each in (sample, changed))
        except TouchstoneError:
            return True
        return not np.allclose(before, after, rtol=1e-9, atol=0, equal_nan=True)

    def _warn_if_unsure(
        self, why: str, entries: Flags, point: Network, interpolator: Interpolator
    ) -> None:
        if self._depends_on(entries, point):
            is_own = self.new_modes is None and entries[self.row, self.column]
            row, column = (self.row, self.column) if is_own else np.argwhere(entries)[0]
            warn(interpolator.explain(why, point.frequency[0], row, column))

    def _from_sweep(self, wanted: Ints) -> Floats:
        """At every point. Warns of a coarse step on which a value at the `wanted` points rests."""
        trace, frequency = self._trace(self.network), self.network.frequency
        values: Floats = self.formula(trace)
        # A slope rests on the steps beside its point, and an unwrapped phase on all before it.
        first, last = (
            (wanted.min() - 1, wanted.max())
            if self.kind == "group-delay"
            else (0, wanted.max() - 1)
        )
        steps = np.arange(max(first, 0), min(last + 1, len(frequency) - 1))
        faults = {
            f"{self.name} {coarse.BACKWARDS}": np.repeat(
                coarse.runs_backwards(trace.values), len(frequency)
            ),
            f"{self.name} {coarse.TURN}": coarse.sharp_turns(trace.values),
            coarse.GAP: coarse.gaps(frequency),
        }
        for why, is_coarse in faults.items():
            if len(found := steps[is_coarse[steps]]):
                span = f"{hertz(frequency[found[0]])} and {hertz(frequency[found[-1] + 1])}"
                warn(f"the sweep is too coarse for the {self.kind} between {span}: {why}")
                break
        return values


def default_trace(network: Network, kind: str) -> str:
    differential = [mode for mode in network.mixed_mode or () if mode.kind == "D"]
    count = len(differential) or network.ports
    row = 2 if count > 1 and KINDS[kind].of == "entry" else 1
    return f"Sdd{row}1" if differential else f"S{row}1"
