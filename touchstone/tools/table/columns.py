"""The names of a table's columns, and what each asks for."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.diagnostics import did_you_mean
from ..quantity.formulas import QUANTITIES

OWN_KEYS = ("file", "frequency", "warning", "error")
EXTREMES = ("min", "max")


class Column(NamedTuple):
    kind: str  # of quantity
    part: Callable[[NDArray[Any]], NDArray[Any]] = np.asarray
    usual_as: str | None = None  # the kind whose usual trace it takes, if that is not its own
    trace: str | None = None
    extreme: str | None = None  # "min" or "max" over the band, or None for one frequency


NAMED = {
    "gain_db": Column("db"),
    "insertion_loss_db": Column("db", np.negative),
    "return_loss_db": Column("db", np.negative, usual_as="vswr"),
    "vswr": Column("vswr"),
    "k": Column("k"),
    "mu": Column("mu"),
    "resistance_ohm": Column("impedance", np.real),
    "reactance_ohm": Column("impedance", np.imag),
    "nf_min_db": Column("nf-min"),
}
KNOWN = {kind: Column(kind) for kind in QUANTITIES} | NAMED
# A design may well have a variable of such a name, and for that file the name then means it.
OPEN_TO_VARIABLES = ("linear", "real", "imaginary", "inductance", "capacitance", "q")


def parse_column(name: str) -> Column | None:
    """From [min: or max:] KIND [:TRACE]. Any other word is a variable's name, and gives None."""
    words = name.split(":")
    if len(words) == 1:
        return KNOWN.get(name)
    extreme = words.pop(0) if words[0] in EXTREMES else None
    if words[0] not in KNOWN:
        nearest = did_you_mean(words[0], [*KNOWN, *EXTREMES])
        raise ValueError(f"in {name!r}, the kind must be one of {', '.join(QUANTITIES)}{nearest}")
    if extreme and words[0] == "impedance":
        raise ValueError(f"{name!r} is complex: take resistance_ohm, reactance_ohm or linear:Z11")
    return KNOWN[words[0]]._replace(trace=":".join(words[1:]) or None, extreme=extreme)


def column_of(key: str) -> str:
    """The column that gives a key of a row: `min:db:S11` for `min:db:S11:at`."""
    name, _, ending = key.rpartition(":")
    return name if name and ending in ("at", "re", "im") else key


def variable_key(name: str) -> str:
    return f"var_{name}" if is_taken(name) and name not in OPEN_TO_VARIABLES else name


def is_taken(name: str) -> bool:
    """Whether a name is that of a column of ours, and so not free for a variable."""
    return name in KNOWN or name in OWN_KEYS or ":" in name
