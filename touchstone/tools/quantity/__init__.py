"""`quantity`: a value that a datasheet would print, at each frequency."""

from typing import Any

from numpy.typing import NDArray

from ...model.diagnostics import each_warning_once
from ...model.rf.port_pairs import Pairs, pairs_as_text
from ..inputs import NetworkOrPath, networks_of
from .probe import Probe, Samples
from .registry import KindName, quantity_named
from .study import Study, warn_of


def quantity(
    network: NetworkOrPath,
    kind: KindName | str,
    trace: str | None = None,
    *,
    pairs: Pairs | None = None,
    **reading: Any,
) -> NDArray[Any]:
    """Return a value that a datasheet would print, at each frequency of a network.

    Parameters
    ----------
    network : A network, or the path of a file.
    kind : Such as "db", "vswr" or "inductance". `touchstone table --help` lists them all.
    trace : A name such as "S21", "Z11" or "Sdd21". The default is the through path for the
        parts of an entry, such as "db", and else the input's reflection.
    pairs : The ports that pair up, such as "1,3 2,4". They make the default trace differential.
    **reading : Any arguments of `load`, for a path.

    Returns
    -------
    An array in plain SI units. A warning tells if the data cannot support its values.

    Examples
    --------
    >>> touchstone.quantity(touchstone.loads("# RI\\n1 0.5 0\\n"), "vswr")
    array([3.])
    """
    entry = quantity_named(kind)
    (network,) = networks_of([network], reading)
    study = Study(network, pairs_as_text(pairs))
    with each_warning_once():
        probe = Probe(study, entry, trace)
        values = probe.values_in(network) if entry.of == "noise" else probe.points().values
        probe.review(Samples(network.frequency, values))
        study.warn_of_idle_pairs()
        warn_of(probe.caveats)
    return values
