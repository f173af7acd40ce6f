"""One quantity of one trace, with a caveat wherever the data cannot support it.

`quantity`, `table`, `plot` and `compare` all read their values here.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Complexes, Flags, Floats, ignore_fp_errors
from ...model.diagnostics import TouchstoneError, collected_warnings, hertz, refusal
from ...model.modes import mode_references, to_modes
from ...model.network import Network
from ...model.records import Parameter
from ...model.rf import coarse
from ...model.rf.curves import locate
from ...model.rf.parameters import to_parameter
from ...model.rf.port_pairs import ends, pairing_fault, through_row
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
from .formulas import Trace, first_resonance, impedance, starts_above_a_resonance
from .registry import COMPLEX, NO_LOSS, Formula, Quantity
from .study import Caveat, Study

_RIVALS = "the sweep repeats a frequency with other values, of which the first counts here"
_AGREEMENT = 0.02  # as a share of a value


class Samples(NamedTuple):
    frequency: Floats
    values: NDArray[Any]


class Probe:
    """Reads one quantity of one trace of a network. Each use adds to its `caveats`."""

    def __init__(self, study: Study, quantity: Quantity, name: str | None = None) -> None:
        self.study, self.quantity, self.network = study, quantity, study.network
        self.name = name or study.default_trace(quantity)
        self.is_default = name is None and quantity.of not in ("two-port", "noise")
        self.caveats: list[Caveat] = []
        self.minds_sign = quantity.if_negative == NO_LOSS  # a limit may decide otherwise
        self.parameter = parameter_named(self.name)
        needs_modes = names_modes(self.name) and not self.network.mixed_mode
        self.new_modes = study.paired_modes if needs_modes else None
        self.modes = self.new_modes or self.network.mixed_mode
        if self.new_modes:
            study.has_used_pairs = True
            entry = trace_index(self.name, self.parameter, self.network.ports, self.new_modes)
        else:
            with self._flagging_warnings():
                entry = entry_named(self.network, self.name, self.parameter)
        self.row, self.column = entry
        self._check_trace()
        if quantity.of in ("reflection", "two-port"):  # these are the same in any parameter
            self.parameter = Parameter.S
        reasons = (*self._misnamings(), *self._mispairings(), *self._wrong_path())
        self.caveats += map(Caveat, reasons)
        self.depends_on_fill = self._depends_on(study.fills, self.network)
        if self.depends_on_fill:
            is_mixed = self.new_modes or self.parameter != Parameter.S
            code = "fill-mixed-in" if is_mixed else "unmeasured-entry"
            self.flag(describe_fills(self.network, study.fills), code=code)

    @property
    def full_name(self) -> str:
        return self._name_of(self.row, self.column)

    @property
    def is_reflection(self) -> bool:
        """Tell whether the trace leaves by the port or the pair at which it enters."""
        return len({self.modes[x].ports if self.modes else x for x in (self.row, self.column)}) == 1

    @property
    def description(self) -> str:
        """Name what the values are of, with the ports of a trace that is numbered by its modes."""
        if not self.modes or self.title != self.full_name:
            return self.title
        source, target = (self.modes[x].ports for x in (self.column, self.row))
        path = " to ".join(dict.fromkeys(",".join(map(str, x)) for x in (source, target)))
        return f"{self.title} (port{'' if path.isdigit() else 's'} {path})"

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
        with self._flagging_warnings():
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
        self.flag_rivals(frequencies)
        for why, unsure in self._unsure_at(frequencies).items():
            self._flag_unsure(why, unsure, frequencies)
        return self.values_in(self.study.at(frequencies).network)

    @ignore_fp_errors
    def between_points(self, frequencies: Floats) -> NDArray[Any]:
        """Interpolate as `at` does, but in a straight line where only the phase is in doubt.

        The loss of a long cable is smooth, however far its phase turns from point to point.
        """
        is_plain = self.quantity.of != "noise" and self.quantity.rests_on == "its point"
        unsure = self._unsure_at(frequencies) if is_plain else {}
        if not unsure or coarse.GAP in unsure or self._follows_phase(frequencies):
            return self.at(frequencies)
        self.flag_rivals(frequencies)
        rising = self.study.interpolator.network
        return locate(rising.frequency, frequencies).linear(self.values_in(rising))

    @ignore_fp_errors
    def impedances(self) -> Samples:
        """Return the impedances in which to look for a resonance: all but DC, in rising order."""
        rising = self.study.interpolator.network
        if not len(kept := np.flatnonzero(rising.frequency > 0)):
            raise refusal("cannot-convert", "a resonance needs points above 0 Hz")
        with self._flagging_warnings():
            ohms = impedance(self._trace(take_points(rising, kept)))
        frequency = rising.frequency[kept]
        if starts_above_a_resonance(frequency, ohms):
            start = f"{hertz(frequency[0])}, where the sweep starts"
            self.caveats.append(Caveat(f"the part seems to resonate below {start}"))
        return Samples(frequency, ohms)

    @ignore_fp_errors
    def review(self, samples: Samples, is_for_a_peak: bool = False) -> Flags:
        """Flag the values that may not be what they seem, and return which have any meaning.

        The peak of a quantity that ends at the resonance lies below it, and so needs no flag.
        """
        frequency, values = samples
        name, has_meaning = self.quantity.name, np.ones(len(frequency), bool)
        if self.quantity.ends_at_resonance and self.sweep.max() > 0:
            resonance = first_resonance(*self.impedances())
            has_meaning = frequency <= resonance
            if not (has_meaning.any() if is_for_a_peak else has_meaning.all()):
                where = f"the resonance of {self.full_name} near {hertz(resonance, 3)}"
                reason = f"{name} has no meaning above {where}"
                self.caveats.append(Caveat(reason, spoils=frequency[~has_meaning]))
        if self.minds_sign and len(negative := frequency[has_meaning & (values < 0)]):
            what = f"the {name.removesuffix('_ohm')} is negative at {hertz(negative[0])}"
            self.caveats.append(Caveat(f"{what}: {self.quantity.if_negative}", spoils=negative))
        if self.quantity.of == "impedance" and has_meaning.any():
            self._compare_with_y(frequency[has_meaning])
        return has_meaning

    def flag(self, reason: str, **details: Any) -> None:
        """Add a caveat that names this trace or quantity as affected by `reason`."""
        self.caveats.append(Caveat(reason, self.title, **details))

    @contextmanager
    def unflagged(self) -> Iterator[None]:
        """Drop the caveats of the block, whose values serve only to check others."""
        count = len(self.caveats)
        yield
        del self.caveats[count:]

    def depends_on_reference(self) -> bool:
        """Return whether the values would change if the same numbers were on other references."""
        waves = "pseudo" if self.network.wave_definition == "power" else "power"
        return self._is_changed_by(
            lambda x: replace(x, z0=1.5 * x.z0, wave_definition=waves), self._formula, self.network
        )

    @contextmanager
    def _flagging_warnings(self) -> Iterator[None]:
        with collected_warnings() as warnings:
            yield
        self.caveats += map(Caveat, warnings)

    def _name_of(self, row: int, column: int) -> str:
        return trace_name(self.parameter, self.network.ports, self.modes, row, column)

    def _check_trace(self) -> None:
        """Refuse a quantity that this network or this trace does not have."""
        kind, of = self.quantity.name, self.quantity.of
        if of == "two-port" and self.network.ports != 2:
            raise refusal("cannot-convert", f"{kind} is of a two-port: select two ports first")
        if of == "noise" and not self.network.noise:
            raise refusal("cannot-convert", "there is no noise data")
        if of == "noise" and (self.column or self.new_modes):
            message = f"noise data holds from port 1 to 2, not for {self.name}"
            raise refusal("cannot-convert", message)

    def _misnamings(self) -> Iterator[str]:
        """Say why the quantity may not suit this trace, as with the return loss of S21."""
        kind, of, name = self.quantity.name, self.quantity.of, self.full_name
        if kind == "insertion_loss_db" and self.is_reflection:
            yield f"{name} is a reflection, so its loss is a return loss"
        if self.quantity.spelling == "gain_db" and self.is_default and self.is_reflection:
            yield f"gain_db is of {name} here, which is a reflection and no antenna's gain"
        if kind == "return_loss_db" and not self.is_reflection:
            yield f"{name} is a transmission, so its loss is an insertion loss"
        if of == "reflection" and parameter_named(self.name) != Parameter.S:
            yield f"{kind} is of a reflection, so {name} stands in for {self.name}"
        if of == "impedance" and self.is_default and len(self.study.ends) > 1:
            advice = "" if self.modes else "Y21 for a part in series, Z21 for one in shunt, or "
            yield (
                f"the impedance of {name} includes the loads at the other ports: "
                f"name {advice}{name} if it is meant"
            )
        is_derived = of == "impedance" or self.parameter != self.network.parameter
        if is_derived and self.parameter in "ZY" and self.parameter == self.study.lacking_matrix:
            place, other = ("series", "Y21") if self.parameter == "Z" else ("shunt", "Z21")
            yield f"the part is in {place}, so {name} shows only strays and rounding: name {other}"

    def _mispairings(self) -> Iterator[str]:
        """Say why the modes may not be of the ports that the user means."""
        study, modes = self.study, self.modes
        if study.misfit_of_pairs and (self.is_default or modes):
            yield f"the pairs had nothing to act on: {study.misfit_of_pairs}"
        if not modes:
            return
        used = [modes[self.column], modes[self.row]]
        if self.new_modes and all(x.kind == "S" for x in used) and not self.is_default:
            row, column = (modes[x].ports[0] - 1 for x in (self.row, self.column))
            plain = trace_name(self.parameter, len(modes), None, row, column)
            if plain[1:] != self.full_name[3:]:
                yield f"a pair counts as one port, so this is {self.description}: ask for {plain}"
        are_assumed = bool(self.new_modes) and study.pairs is None
        yield from filter(None, [pairing_fault(self.network, modes, used, are_assumed)])

    def _wrong_path(self) -> Iterator[str]:
        """Say if we chose this trace as the through path, and another may be meant."""
        study, modes = self.study, self.new_modes
        is_misnamed = any(x.code == "extension-mismatch" for x in self.network.diagnostics)
        if self.is_default and is_misnamed and self.quantity.of in ("entry", "path"):
            yield f"the file's name suggests another default than {self.full_name}: name the trace"
        rows = ends(modes, in_order=True) if modes else study.ends
        # With pairs that the user did not state, Sdd21 is as much our choice as S21 is.
        is_our_choice = self.is_default or (modes and study.pairs is None)
        if not is_our_choice or len(rows) < 3 or [self.column, self.row] != rows[:2]:
            return
        row = through_row(to_modes(study.s, Parameter.S, modes) if modes else study.s, rows)
        if row != self.row:
            yield (
                f"{self.full_name} is taken as the through path, but "
                f"{self._name_of(row, self.column)} is clearly stronger: "
                f"name the trace{', and the pairs' if modes else ''}"
            )

    def _compare_with_y(self, frequencies: Floats) -> None:
        """Flag where S21 gives another series part than Y21 does, which leaves out its pads."""
        if self.parameter != Parameter.S or self.row == self.column or self.study.fills.any():
            return
        name, network = "Y" + self.full_name[1:], self.study.at(frequencies).network
        if self.study.lacking_matrix == Parameter.Y:
            self.flag("the part is in shunt, but is taken to be in series: name Z21")
            return
        try:
            by_y = Probe(self.study, self.quantity, name).values_in(network)
        except TouchstoneError:
            by_y = np.zeros(len(frequencies))
        by_s = self.values_in(network)
        differs = ~np.isclose(by_s, by_y, rtol=_AGREEMENT, atol=0, equal_nan=True)
        if differs.any():
            reason = (
                f"{self.full_name} and {name} disagree at "
                f"{hertz(frequencies[differs][0])}, as when the part has pads: name {name} for a "
                "part in series"
            )
            self.caveats.append(Caveat(reason, spoils=frequencies[differs], topic=name))

    def _trace(self, network: Network) -> Trace:
        if self.quantity.of != "noise":
            network = to_parameter(network, self.parameter)
        if self.new_modes:
            network = to_mixed_mode(replace(network, noise=None), self.new_modes)
        return Trace(network, self.row, self.column)

    def flag_rivals(self, wanted: Floats) -> None:
        """Flag values at or beside a frequency that the sweep repeats with different data."""
        if (rising := self.study.interpolator.network) is not self.network:
            between = locate(rising.frequency, wanted)
            beside = rising.frequency[[between.below, between.above]]
            if (is_disputed := np.isin(beside, self.study.disputed).any(axis=0)).any():
                self.caveats.append(Caveat(_RIVALS, spoils=wanted[is_disputed]))

    @property
    def _formula(self) -> Formula:
        """Give the formula on which to try a change: the complex trace, where that will do.

        A group delay needs more than two points, and an infinite VSWR would hide the change.
        """
        is_of_trace = self.quantity.of in ("entry", "path", "reflection")
        return COMPLEX.formula if is_of_trace else self.quantity.formula

    def _depends_on(self, entries: Flags, network: Network) -> bool:
        """Return whether the result changes if these entries of S do."""
        if not entries.any():
            return False
        is_of_entry = self.quantity.of in ("entry", "path")
        if self.parameter == Parameter.S and is_of_entry and not self.new_modes:
            return bool(entries[self.row, self.column])
        # No two are alike, or they could cancel in a differential mode.
        nudges = 0.1 * np.exp(1j * np.arange(1, entries.size + 1) ** 2).reshape(entries.shape)
        nudges *= entries
        return self._is_changed_by(lambda x: _with_s(x, 1, nudges), self._formula, network)

    def _follows_phase(self, frequencies: Floats) -> bool:
        """Return whether the result changes if all of S is turned through one angle."""
        network, formula = self.study.at(frequencies).network, self.quantity.formula
        return self._is_changed_by(lambda x: _with_s(x, np.exp(1j), 0), formula, network)

    @ignore_fp_errors
    def _is_changed_by(
        self, change: Callable[[Network], Network], formula: Formula, network: Network
    ) -> bool:
        """Return whether a change to the network alters the formula's value at two points."""
        count = len(network.frequency)
        sample = take_points(network, np.array([count // 2, count - 1]))
        try:
            with collected_warnings():
                before, after = (formula(self._trace(each)) for each in (sample, change(sample)))
        except TouchstoneError:
            return True
        return not np.allclose(before, after, rtol=1e-9, atol=0, equal_nan=True)

    def _unsure_at(self, frequencies: Floats) -> dict[str, Flags]:
        """Return the doubtful interpolated values that affect the result, as a mask by reason."""
        network, unsure = self.study.at(frequencies)
        return {
            why: flags
            for why, flags in unsure.items()
            if self._depends_on(np.asarray(flags.any(axis=0)), network)
        }

    def _flag_unsure(self, why: str, unsure: Flags, frequencies: Floats) -> None:
        """Flag the interpolated values that the sweep cannot support, and name the first."""
        own = unsure[:, self.row, self.column]
        if self.new_modes is None and own.any():
            point, row, column = own.argmax(), self.row, self.column
        else:
            point, row, column = np.argwhere(unsure)[0]
        reason = self.study.interpolator.explain(why, frequencies[point], row, column)
        spoilt = frequencies[unsure.any(axis=(1, 2))]
        self.flag(reason, spoils=spoilt, code="coarse-sweep", topic=(why, frequencies[point]))

    @ignore_fp_errors
    def _flag_coarse_steps(self, wanted: Floats) -> None:
        """Flag the steps that are too coarse, among those on which the wanted values rest."""
        values, frequency = self._trace(self.network).values, self.sweep
        # Each step has the index of the point before it. A value rests on these steps:
        first = frequency.searchsorted(wanted, side="right") - 2
        last = frequency.searchsorted(wanted)
        if self.quantity.rests_on == "all below":
            first, last = 0 * first, last - 1
        turns_too_far = coarse.sharp_turns(values) | coarse.outrun(frequency, values)
        faults = {
            f"{self.name} {coarse.BACKWARDS}": coarse.runs_backwards(values),
            f"{self.name} {coarse.TURN}": turns_too_far,
            coarse.GAP: coarse.gaps(frequency),
        }
        for why, is_coarse in faults.items():
            steps = np.flatnonzero(np.broadcast_to(is_coarse, len(frequency) - 1))
            is_spoilt = steps.searchsorted(first) < steps.searchsorted(last, side="right")
            if len(spoilt := np.flatnonzero(is_spoilt)):
                # Among coarse steps, one that looks fine may do so by chance, as in noise.
                is_spoilt[spoilt[0] : spoilt[-1]] |= why != coarse.GAP
                steps = steps[(first.min() <= steps) & (steps <= last.max())]
                span = f"{hertz(frequency[steps[0]])} and {hertz(frequency[steps[-1] + 1])}"
                reason = f"the {self.quantity.name} cannot be told between {span}: {why}"
                topic = (self.quantity.name, self.name)
                self.caveats.append(Caveat(reason, "", wanted[is_spoilt], "coarse-sweep", topic))


def _with_s(network: Network, factor: complex, offsets: Complexes | float) -> Network:
    """Return the network as S, with its entries scaled and then shifted."""
    as_s = to_parameter(network, Parameter.S)
    return replace(as_s, data=as_s.data * factor + offsets)
