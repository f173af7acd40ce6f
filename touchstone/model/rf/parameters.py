"""A network in another parameter, or on other references."""

from dataclasses import replace

import numpy as np

from ..arrays import Complexes, compact_rows, make_readonly
from ..diagnostics import refusal
from ..network import Network
from ..records import HYBRID, Parameter
from ..remarks import outdated
from .conversions import port_basis, rebased


def to_parameter(network: Network, target: Parameter) -> Network:
    if target == network.parameter:
        return network
    if target in HYBRID and (network.ports != 2 or network.mixed_mode):
        raise refusal("cannot-convert", f"{target}-parameters need two single-ended ports")
    data = _matrices_as(network, target, compact_rows(network.z0), network.wave_definition)
    return replace(network, data=data, parameter=target, comments=outdated(network.comments))


def renormalize(network: Network, z0: Complexes, waves: str) -> Network:
    references = compact_rows(z0)
    if not np.isfinite(references).all() or not references.all():
        raise refusal("cannot-convert", "a reference must be finite and not zero")
    is_same = waves == network.wave_definition and (references == compact_rows(network.z0)).all()
    data, noise = network.data, network.noise
    if network.parameter == Parameter.S and not is_same:
        data = _matrices_as(network, Parameter.S, references, waves)
    # Noise has one real reference of its own, so it follows port 1 only where it can.
    source = z0[0, 0].real
    if noise and source > 0 and (z0[:, 0] == source).all():
        noise = noise.renormalize(source)
    comments = outdated(network.comments)
    result = replace(
        network, data=data, z0=z0, wave_definition=waves, noise=noise, comments=comments
    )
    return result if is_same else replace(result, _z0_origin=None)


def _matrices_as(network: Network, parameter: Parameter, z0: Complexes, waves: str) -> Complexes:
    old = port_basis(network.parameter, compact_rows(network.z0), network.wave_definition)
    new = port_basis(parameter, z0, waves)
    return make_readonly(rebased(network.data, old, new, network.frequency, parameter))
