"""Exchange with scikit-rf, which keeps noise as a chain correlation matrix."""

from typing import Any

import numpy as np

from ..arrays import ignore_fp_errors
from ..diagnostics import warn
from ..network import Network
from ..noise import Noise, gamma_opt_against
from .unmeasured import fill_comments

try:
    import skrf
except ImportError as error:
    raise ImportError('this needs scikit-rf: pip install ".[skrf]" in the project') from error

# scikit-rf does not record which ports pair up, and `renumber` moves only the names with the rows.
# So the rows of a mixed-mode network are named by their descriptors, and the rest rides in params.
_ORDER = "mixed_mode_order"
_NAMES = "single_ended_port_names"

_ROUNDING = 1e-14


@ignore_fp_errors
def to_skrf(network: Network) -> Any:
    """Make a `skrf.Network` from a `Network` of S-parameters."""
    z0, noise = network.z0, network.noise
    fills = [each for each in fill_comments(network) if each not in network.comments]
    result = skrf.Network(
        frequency=skrf.Frequency.from_f(network.frequency.copy(), unit="Hz"),
        s=network.data.copy(),
        z0=z0.copy(),
        s_def=network.wave_definition,
        comments="\n".join([*network.comments, *fills]),
    )
    if network.port_names:
        result.port_names = list(network.port_names)
    if network.propagation is not None:
        result.gamma = network.propagation.copy()
    if network.mixed_mode:
        result.port_modes = np.array([mode.kind for mode in network.mixed_mode])
        result.port_names = list(map(str, network.mixed_mode))
        result.params = {_ORDER: " ".join(result.port_names), _NAMES: network.port_names}
    if noise:
        # scikit-rf takes gamma_opt against port 1's first reference.
        gamma = gamma_opt_against(noise, z0[0, 0])
        if ((np.abs(noise.gamma_opt) > 1 + _ROUNDING) | (np.abs(gamma + 1) < _ROUNDING)).any():
            warn(
                "scikit-rf cannot hold a Gamma-opt of -1 or beyond the unit circle, and changes it"
            )
        sweep = skrf.Frequency.from_f(noise.frequency.copy(), unit="Hz")
        gamma = np.where(gamma == 1, np.nextafter(1, 0), gamma)  # it divides by 1 - gamma
        result.set_noise_a(sweep, noise.nf_min_db, gamma, noise.rn)
    return result


def network_arguments(network: Any) -> dict[str, Any]:
    """Return the arguments of `Network` for a `skrf.Network`."""
    gamma: Any = getattr(network, "gamma", None)
    ports, modes = network.s.shape[-1], _mixed_mode(network)
    names = network.params.get(_NAMES) if _has_our_names(network) else network.port_names
    # One entry of a network, such as `network.s11`, may keep the noise and the names of the whole.
    return {
        "frequency": network.f,
        "data": network.s,
        "z0": network.z0,
        "noise": _noise(network) if network.noisy and ports == 2 else None,
        "mixed_mode": modes,
        "port_names": names if names is not None and len(names) == ports else None,
        "comments": [line.strip() for line in (network.comments or "").splitlines()],
        "wave_definition": network.s_def,
        "propagation": gamma if np.shape(gamma) == network.z0.shape else None,
    }


def _has_our_names(network: Any) -> bool:
    """Return whether the rows still have the descriptors that `to_skrf` gave them as names."""
    order = (network.params or {}).get(_ORDER, "").split()
    rows = [] if network.port_names is None else list(network.port_names)
    return bool(order) and sorted(rows) == sorted(order)


def _mixed_mode(network: Any) -> list[str] | None:
    rows = list(network.port_names) if _has_our_names(network) else []
    # Before 2.1, gmm2se resets the ports' modes but not their names. `renumber` does the reverse.
    if sorted(row[0] for row in rows) == sorted(network.port_modes):
        return rows
    if set(network.port_modes) - {"S"}:
        warn("scikit-rf does not record which ports pair up: each mode becomes a plain port")
    return None


@ignore_fp_errors
def _noise(network: Any) -> Noise:
    matrix = network.noise / (4 * skrf.constants.K_BOLTZMANN * skrf.constants.T0)
    source = network.z0[0, 0]
    z0 = source.real if source.real > 0 and not source.imag else 50.0
    rn = matrix[:, 0, 0].real
    susceptance = matrix[:, 0, 1].imag / rn
    squared = matrix[:, 1, 1].real / rn - susceptance**2  # the conductance, which is 0 on the rim
    squared[np.abs(squared) < _ROUNDING * susceptance**2] = 0
    admittance = np.sqrt(squared) + 1j * susceptance
    admittance[rn == 0] = 1 / z0  # with no noise resistance, every source is optimal
    factor = 1 + 2 * (matrix[:, 0, 1].real + rn * admittance.real)
    gamma = (1 - z0 * admittance) / (1 + z0 * admittance)
    return Noise(network.noise_freq.f, 10 * np.log10(factor), gamma, rn, z0)
