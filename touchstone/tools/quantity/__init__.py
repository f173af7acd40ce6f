"""`quantity`: a value that a datasheet would print, at each frequency."""

from typing import Any

from numpy.typing import NDArray

from ...model.diagnostics import did_you_mean, refusal
from ...model.network import Network, require_network
from ...model.rf.port_pairs import Pairs
from .formulas import QUANTITIES
from .probe import Probe


def quantity(
    network: Network, kind: str, trace: str | None = None, *, pairs: Pairs | None = None
) -> NDArray[Any]:
    """One value for each frequency. It warns if the data cannot support them.

    `kind` is db, linear, real, imaginary, phase or unwrapped-phase (degrees), group-delay
    (seconds), vswr, impedance (complex ohms), inductance (henries), capacitance (farads), q, k,
    mu, max-gain or noise-figure (dB). `trace` is a name such as "S21"; by default it is S11 for
    vswr and what follows from an impedance, and else S21 where there is one. For a name such as
    "Sdd21" of a single-ended network, `pairs` says which ports pair up: "1,3 2,4". The default is
    "1,2 3,4".
    """
    require_network(network)
    if kind not in QUANTITIES:
        nearest = did_you_mean(str(kind), QUANTITIES)
        raise ValueError(f"kind must be one of {', '.join(QUANTITIES)}, not {kind!r}{nearest}")
    if QUANTITIES[kind].of == "noise" and not network.noise:
        raise refusal("cannot-convert", "there is no noise data")
    return Probe(network, kind, trace, pairs).along()[1]
