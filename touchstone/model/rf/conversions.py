"""Changes of parameter, reference and normalisation, on stacks of matrices.

Every parameter says `response = X @ stimulus`, where a port's stimulus and response are two
linear combinations of its voltage and current. So one formula converts any to any other, and
never passes through a third matrix that might not exist.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Complexes, Floats, ignore_fp_errors
from ..diagnostics import hertz, refusal, warn
from ..records import Parameter

# Beyond this, rounding in the input could account for the whole of the result.
_WORST_CONDITION = 1e14
# Beyond this, the error of one earlier conversion could.
_DOUBTFUL_CONDITION = 1e11


def current_driven(parameter: Parameter, ports: int) -> list[bool]:
    """Return, for each port, whether its stimulus is the current."""
    hybrid = {Parameter.H: [True, False], Parameter.G: [False, True]}
    return hybrid.get(parameter, [parameter == Parameter.Z] * ports)


def normalisation(parameter: Parameter, resistances: Sequence[complex]) -> NDArray[Any]:
    """Return the factors that turn version 1's stored Y, Z, H or G into ohms and siemens."""
    values = np.array(resistances)
    driven = np.array(current_driven(parameter, len(values)))
    scale = np.where(driven, values, 1 / values)
    # Equal references are kept apart from the square roots, so that they stay exact.
    exact = np.where(driven[:, None] == driven, scale, 1)
    return np.where(values[:, None] == values, exact, np.outer(np.sqrt(scale), np.sqrt(scale)))


def port_basis(parameter: Parameter, z0: Complexes, waves: str) -> Complexes:
    """Return, for each point and port, the 2x2 matrix from (V, I) to (stimulus, response)."""
    basis = np.empty((*z0.shape, 2, 2), complex)
    if parameter != Parameter.S:
        driven = np.array(current_driven(parameter, z0.shape[-1]))
        basis[:] = np.where(driven[:, None, None], [[0, 1], [1, 0]], [[1, 0], [0, 1]])
        return basis
    with np.errstate(all="ignore"):
        scale = {
            "power": 1 / (2 * np.sqrt(z0.real)),
            "pseudo": np.sqrt(z0.real) / (2 * np.abs(z0)),
            "traveling": 1 / (2 * np.sqrt(z0)),
        }[waves]
        basis[..., 0, 0] = basis[..., 1, 0] = scale
        basis[..., 0, 1] = scale * z0
        basis[..., 1, 1] = -scale * (z0.conj() if waves == "power" else z0)
    return basis


@ignore_fp_errors
def rebased(
    data: Complexes, old: Complexes, new: Complexes, frequency: Floats, name: str
) -> Complexes:
    """Return the matrices of the same network in another basis. `name` is for error messages."""
    for basis in (old, new):
        determinant = basis[..., 0, 0] * basis[..., 1, 1] - basis[..., 0, 1] * basis[..., 1, 0]
        undefined = (~np.isfinite(determinant) | (determinant == 0)).any(axis=-1)
        if undefined.any():
            raise refusal(
                "cannot-convert",
                f"waves are not defined for the reference at {hertz(frequency[undefined.argmax()])}"
                ": power and pseudo waves need a positive real part, traveling waves a finite, "
                "non-zero value",
            )
    change = (new @ np.linalg.inv(old))[:, :, None]
    identity = np.eye(data.shape[-1])
    direct, through = change[..., 0, 0] * identity, change[..., 0, 1] * data
    stimulus = direct + through
    response = change[..., 1, 0] * identity + change[..., 1, 1] * data

    # A point with a NaN is unknown rather than singular, and stays so.
    unknown = ~np.isfinite(stimulus + response).all(axis=(1, 2))
    stimulus[unknown] = identity
    singular = np.linalg.slogdet(stimulus)[0] == 0
    stimulus[singular] = identity
    inverse = np.linalg.inv(stimulus)
    condition = (np.abs(inverse) @ (np.abs(direct) + np.abs(through))).diagonal(0, 1, 2).max(-1)
    condition[unknown] = 0
    singular |= ~(condition < _WORST_CONDITION)
    if singular.any():
        raise refusal(
            "cannot-convert",
            f"the network has no {name} matrix at {hertz(frequency[singular.argmax()])}: "
            "the conversion is singular there",
        )
    if (condition > _DOUBTFUL_CONDITION).any():
        worst = hertz(frequency[condition.argmax()])
        warn(
            f"the conversion to {name} is nearly singular at {worst}: "
            "few digits of the result are right, and it may not exist"
        )
    result: Complexes = response @ inverse
    result[unknown] = complex("nan+nanj")
    return result


@ignore_fp_errors
def terminated(
    data: Complexes, parameter: Parameter, z0: Complexes, kept: Sequence[int], frequency: Floats
) -> Complexes:
    """Return Z or Y at the kept ports, with the others ended in their references.

    This is the Schur complement. A way through S would lose the digits of a large impedance.
    """
    ended = sorted(set(range(data.shape[-1])) - set(kept))
    loads = z0[:, ended] if parameter == Parameter.Z else 1 / z0[:, ended]
    inner = data[:, ended][:, :, ended] + loads[:, :, None] * np.eye(len(ended))
    unknown = ~np.isfinite(inner).all(axis=(1, 2))
    inner[unknown] = np.eye(len(ended))
    if (singular := np.linalg.slogdet(inner)[0] == 0).any():
        message = f"the ended ports resonate at {hertz(frequency[singular.argmax()])}"
        raise refusal("cannot-convert", f"{message}, so the others have no {parameter} matrix")
    through = np.linalg.solve(inner, data[:, ended][:, :, kept])
    result: Complexes = data[:, kept][:, :, kept] - data[:, kept][:, :, ended] @ through
    result[unknown] = complex("nan+nanj")
    return result
