"""List every quantity once, for `quantity`, `table`, `plot`, `diff`, the help and the manual."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ...model.diagnostics import did_you_mean
from ...model.units import PREFIXES
from . import formulas
from .formulas import Trace

# An editor offers these for the argument `kind`. The tools take any name in the registry.
# fmt: off
KindName = Literal[
    "db", "insertion_loss_db", "return_loss_db", "linear", "real", "imaginary", "phase",
    "unwrapped-phase", "group-delay", "vswr", "impedance", "resistance_ohm", "reactance_ohm",
    "inductance", "capacitance", "q", "k", "mu", "max-gain", "noise-figure", "nf-min",
    "gamma-opt", "rn",
]
# fmt: on
Formula = Callable[[Trace], NDArray[Any]]


@dataclass(frozen=True)
class Quantity:
    """One value that can be read off a network at each frequency."""

    name: str
    formula: Formula
    unit: str
    label: str  # of an axis
    meaning: str  # for the manual
    _: KW_ONLY
    # What it is a value of. A "path" is any entry, but is wanted only of the through path.
    of: Literal["entry", "path", "reflection", "impedance", "two-port", "noise"] = "entry"
    aliases: tuple[str, ...] = ()
    spelling: str = ""  # the alias by which it was asked for
    axis_prefix: str = ""  # "n" draws henries as nH
    parts: tuple[str, ...] = ()  # the labels of the real and the imaginary part, if it is complex
    rests_on: Literal["its point", "its neighbours", "all below"] = "its point"
    ends_at_resonance: bool = False  # it has no meaning above the first one
    if_negative: str = ""  # why a negative value does not meet a limit that is above zero
    with_gain: float = 0  # its value for a gain of 1 dB, which no passive part reaches

    @property
    def default_trace(self) -> str:
        """Name the trace that is taken if the user names none."""
        return "S21" if self.of in ("entry", "path") else "S11"

    @property
    def usual_size(self) -> float:
        """Give the size of the unit in which it is drawn, such as 1e-9 for nanohenries."""
        return 10.0 ** PREFIXES[self.axis_prefix]

    @property
    def axis_label(self) -> str:
        unit = "degrees" if self.unit == "deg" else self.axis_prefix + self.unit
        return f"{self.label} ({unit})" if unit else self.label


NO_LOSS = "the part is active, or its loss is too small for this measurement"

# fmt: off
_ENTRIES = [
    Quantity("db", formulas.decibels, "dB", "Magnitude",
             "20 log10 of the magnitude", aliases=("magnitude", "gain_db"), with_gain=1),
    Quantity("insertion_loss_db", formulas.loss, "dB", "Insertion loss",
             "The loss of a transmission, positive for a passive part", of="path", with_gain=-1),
    Quantity("return_loss_db", formulas.loss, "dB", "Return loss",
             "The loss of a reflection, positive for a passive part",
             of="reflection", with_gain=-1),
    Quantity("linear", lambda trace: np.abs(trace.values), "", "Magnitude",
             "The magnitude as a plain ratio", with_gain=10 ** (1 / 20)),
    Quantity("real", lambda trace: trace.values.real.copy(), "", "Real part",
             "The real part"),
    Quantity("imaginary", lambda trace: trace.values.imag.copy(), "", "Imaginary part",
             "The imaginary part"),
    Quantity("phase", formulas.phase, "deg", "Phase",
             "The phase, from -180 to 180"),
    Quantity("unwrapped-phase", formulas.unwrapped_phase, "deg", "Unwrapped phase",
             "The phase, followed from the first point", rests_on="all below"),
    Quantity("group-delay", formulas.group_delay, "s", "Group delay",
             "The delay, from the slope of the phase", of="path", axis_prefix="n",
             rests_on="its neighbours"),
    Quantity("vswr", formulas.vswr, "", "VSWR",
             "The standing-wave ratio, infinite for a reflection of 1 or more", of="reflection"),
    Quantity("impedance", formulas.impedance, "ohm", "Impedance",
             "The complex impedance R + jX of the part", of="impedance", parts=("R", "X")),
    Quantity("resistance_ohm", lambda trace: formulas.impedance(trace).real, "ohm", "Resistance",
             "The real part R of the impedance", of="impedance", if_negative=NO_LOSS),
    Quantity("reactance_ohm", lambda trace: formulas.impedance(trace).imag, "ohm", "Reactance",
             "The imaginary part X of the impedance", of="impedance"),
    Quantity("inductance", formulas.inductance, "H", "Inductance",
             "The inductance that gives the reactance, negative if that is capacitive",
             of="impedance", axis_prefix="n",
             if_negative="the part acts as a capacitor there"),
    Quantity("capacitance", formulas.capacitance, "F", "Capacitance",
             "The capacitance that gives the reactance, negative if that is inductive",
             of="impedance", axis_prefix="p",
             if_negative="the part acts as an inductor there"),
    Quantity("q", formulas.quality_factor, "", "Q",
             "The quality factor abs(X) / R, which is flagged above the first resonance",
             of="impedance",
             ends_at_resonance=True, if_negative=NO_LOSS),
    Quantity("k", formulas.rollett, "", "Stability factor K",
             "Rollett's stability factor K", of="two-port"),
    Quantity("mu", formulas.edwards_sinsky, "", "Stability factor \u03bc",
             "Edwards and Sinsky's stability factor \u03bc. With the trace S22, it is \u03bc\u2032",
             of="two-port"),
    Quantity("max-gain", formulas.max_gain, "dB", "MAG or MSG",
             "The maximum available gain where the two-port is unconditionally stable, and else "
             "the maximum stable gain. With the trace S12, it is the reverse gain", of="two-port",
             with_gain=1),
    Quantity("noise-figure", formulas.noise_figure, "dB", "Noise figure",
             "The noise figure for a source equal to port 1's reference", of="noise"),
    Quantity("nf-min", formulas.minimum_noise_figure, "dB", "Minimum noise figure",
             "The lowest noise figure that any source gives", of="noise", aliases=("nf_min_db",)),
    Quantity("gamma-opt", formulas.optimum_reflection, "", "Optimum source reflection",
             "The source reflection coefficient at which the noise figure is lowest, on port 1's "
             "reference", of="noise", parts=("re", "im")),
    Quantity("rn", formulas.noise_resistance, "ohm", "Noise resistance",
             "The equivalent noise resistance", of="noise"),
]
# fmt: on

QUANTITIES = {entry.name: entry for entry in _ENTRIES}
SPELLINGS = QUANTITIES | {
    x: replace(entry, spelling=x) for entry in _ENTRIES for x in entry.aliases
}

# The trace itself, which a Smith chart draws and a comparison takes by default.
COMPLEX = Quantity("S", lambda trace: trace.values, "", "", "", parts=("re", "im"))


def quantity_named(kind: str, others: tuple[str, ...] = ()) -> Quantity:
    """Return the entry for any spelling. An error also lists the `others` that the caller takes."""
    if kind not in SPELLINGS:
        nearest = did_you_mean(str(kind), [*SPELLINGS, *others])
        known = ", ".join([*QUANTITIES, *others])
        raise ValueError(f"kind must be one of {known}, not {kind!r}{nearest}")
    return SPELLINGS[kind]
