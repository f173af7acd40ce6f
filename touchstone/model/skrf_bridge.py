"""Exchange with scikit-rf, which keeps noise as a chain correlation matrix."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from .arrays import Complexes, Floats
from .diagnostics import TouchstoneWarning
from .modes import Mode
from .noise import Noise, gamma_opt_against

try:
    import skrf
except ImportError as error:
    raise ImportError('this needs scikit-rf: pip install ".[skrf]" in the project') from error

# scikit-rf marks each row S, D or C but does not say which ports pair up, so that rides in params.
_ORDER = "mixed_mode_order"


def to_skrf(
    *,
    frequency: Floats,
    data: Complexes,
    z0: Complexes,
    wave_definition: str,
    comments: Sequence[str],
    port_names: Sequence[str] | None,
    propagation: Complexes | None,
    mixed_mode: Sequence[Mode] | None,
    noise: Noise | None,
    **_: object,
) -> Any:
    """A `skrf.Network` from the fields of a `Network` of S-parameters."""
    result = skrf.Network(
        frequency=skrf.Frequency.from_f(frequency.copy(), unit="Hz"),
        s=data.copy(),
        z0=z0.copy(),
        s_def=wave_definition,
        comments="\n".join(comments),
    )
    if port_names:
        result.port_names = list(port_names)
    if propagation is not None:
        result.gamma = propagation.copy()
    if mixed_mode:
        result.port_modes = np.array([mode.kind for mode in mixed_mode])
        result.params = {_ORDER: " ".join(map(str, mixed_mode))}
    if noise:
        # scikit-rf takes gamma_opt against port 1's first reference.
        gamma = gamma_opt_against(noise, z0[0, 0])
        sweep = skrf.Frequency.from_f(noise.frequency.copy(), unit="Hz")
        result.set_noise_a(sweep, noise.nf_min_db, gamma, noise.rn)
    return result


def network_arguments(network: Any) -> dict[str, Any]:
    """The arguments of `Network` for a `skrf.Network`."""
    gamma: Any = getattr(network, "gamma", None)
    return {
        "frequency": network.f,
        "data": network.s,
        "z0": network.z0,
        "noise": _noise(network) if network.noisy else None,
        "mixed_mode": _mixed_mode(network),
        "port_names": network.port_names or None,
        "comments": [line.strip() for line in (network.comments or "").splitlines()],
        "wave_definition": network.s_def,
        "propagation": gamma if np.shape(gamma) == network.z0.shape else None,
    }


def _mixed_mode(network: Any) -> list[str] | None:
    kinds = list(network.port_modes)
    order: list[str] = (network.params or {}).get(_ORDER, "").split()
    if [descriptor[0] for descriptor in order] == kinds:
        return order
    if set(kinds) - {"S"}:
        message = "scikit-rf does not record which ports pair up: each mode becomes a plain port"
        warnings.warn(message, TouchstoneWarning, stacklevel=4)
    return None


@np.errstate(all="ignore")
def _noise(network: Any) -> Noise:
    matrix = network.noise / (4 * skrf.constants.K_BOLTZMANN * skrf.constants.T0)
    source = network.z0[0, 0]
    z0 = source.real if source.real > 0 and not source.imag else 50.0
    rn = matrix[:, 0, 0].real
    susceptance = matrix[:, 0, 1].imag / rn
    admittance = np.sqrt(matrix[:, 1, 1].real / rn - susceptance**2) + 1j * susceptance
    admittance[rn == 0] = 1 / z0  # with no noise resistance, every source is optimal
    factor = 1 + 2 * (matrix[:, 0, 1].real + rn * admittance.real)
    gamma = (1 - z0 * admittance) / (1 + z0 * admittance)
    return Noise(network.noise_freq.f, 10 * np.log10(factor), gamma, rn, z0)
