"""The portable form: version 1.0, single-ended, `# Hz S RI R n`, with short comments on top.

No open reader that was tried misreads it. docs/writing.md says what the others get wrong.
"""

from ..model.diagnostics import ohms, warn
from ..model.network import Network
from ..model.records import Parameter
from ..model.rf.ports import single_ended_on_any_references

NOTATION = {"version": "1.0", "format": "RI", "unit": "Hz", "matrix": "full"}
MADE_PORTABLE = "Made portable by touchstone"
_USUAL_REFERENCE = 50


def make_portable(network: Network) -> tuple[Network, list[str]]:
    """Return the network in the portable form, and a few words for each change."""
    done = []
    if not _rises(network):
        network = network.sorted()  # the plan refuses a repeat, since to drop one loses a point
        done.append("sorted")
    if network.mixed_mode:
        network = single_ended_on_any_references(network)
        done.append("single-ended from mixed mode")
    first = network.z0[0, 0]
    is_whole = first.imag == 0 and first.real > 0 and float(first.real).is_integer()
    if not is_whole or (network.z0 != first).any():
        network = network.renormalize(_USUAL_REFERENCE)
        done.append(f"renormalised to {ohms(_USUAL_REFERENCE)} ohm")
    if network.parameter != Parameter.S:
        done.append(f"{network.parameter} to S")
        network = network.to("S")
    if network.noise:
        warn("the noise data is kept, and some readers need it left out (--drop-noise)")
    return network, done


def _rises(network: Network) -> bool:
    sweeps = [network.frequency, *([network.noise.frequency] if network.noise else [])]
    return all((sweep[1:] > sweep[:-1]).all() for sweep in sweeps)
