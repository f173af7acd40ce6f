"""Mixed-mode descriptors, and the matrices that relate modes to single-ended ports."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import Complexes, Floats
from .diagnostics import ohms, quoted
from .records import Parameter

# A mode's reference as a multiple of the reference of its ports.
_REFERENCE_FACTORS = {"S": 1.0, "D": 2.0, "C": 0.5}

# The weights of a mode's two ports in its waves (S), its current (Y) and its voltage (Z).
_HALF = 0.5**0.5
_WEIGHTS = {
    Parameter.S: {"S": (1.0,), "D": (_HALF, -_HALF), "C": (_HALF, _HALF)},
    Parameter.Y: {"S": (1.0,), "D": (0.5, -0.5), "C": (1.0, 1.0)},
    Parameter.Z: {"S": (1.0,), "D": (1.0, -1.0), "C": (0.5, 0.5)},
}
_DUALS = {Parameter.S: Parameter.S, Parameter.Y: Parameter.Z, Parameter.Z: Parameter.Y}


@dataclass(frozen=True)
class Mode:
    """One row of a mixed-mode matrix.

    Attributes
    ----------
    kind : "S" for single-ended, "D" for differential or "C" for common.
    ports : Its single-ended ports, from 1, with the minus side last.

    Examples
    --------
    >>> str(touchstone.Mode("D", (1, 2)))
    'D1,2'
    """

    kind: str
    ports: tuple[int, ...]

    def __str__(self) -> str:
        return self.kind + ",".join(map(str, self.ports))


def mode_order(descriptors: str | Iterable[str | Mode], ports: int) -> tuple[Mode, ...]:
    """Return descriptors as modes. Raise ValueError unless they account for each port exactly."""
    words = descriptors.split() if isinstance(descriptors, str) else descriptors
    modes = tuple(_mode(str(word), ports) for word in words)
    if len(modes) != ports:
        raise ValueError(f"{ports} ports need {ports} mixed-mode descriptors, not {len(modes)}")
    present = {(mode.kind, frozenset(mode.ports)) for mode in modes}
    for mode in modes:
        partner = Mode({"S": "S", "D": "C", "C": "D"}[mode.kind], mode.ports)
        if (partner.kind, frozenset(mode.ports)) not in present:
            raise ValueError(f"{mode} has no matching {partner}")
    uses = Counter(port for mode in modes if mode.kind != "C" for port in mode.ports)
    for port in range(1, ports + 1):
        if uses[port] != 1:
            fault = "more than one pair or S descriptor" if uses[port] else "no descriptor"
            raise ValueError(f"port {port} is in {fault}")
    return modes


def _mode(word: str, ports: int) -> Mode:
    if not re.fullmatch(r"[Ss][0-9]{1,9}|[DdCc][0-9]{1,9},[0-9]{1,9}", word):
        raise ValueError(f"{quoted(word)} is not a descriptor such as D1,2 or C1,2 or S3")
    mode = Mode(word[0].upper(), tuple(map(int, word[1:].split(","))))
    if not all(1 <= port <= ports for port in mode.ports):
        raise ValueError(f"{mode} names a port outside 1 to {ports}")
    if len(set(mode.ports)) < len(mode.ports):
        raise ValueError(f"{mode} pairs a port with itself")
    return mode


def mode_references(modes: Sequence[Mode], z0: Complexes) -> Complexes:
    """Return each mode's reference, from single-ended references along the last axis."""
    for mode in modes:
        plus, minus = z0[..., mode.ports[0] - 1], z0[..., mode.ports[-1] - 1]
        if not np.array_equal(plus, minus, equal_nan=True):
            raise ValueError(
                f"the ports of {mode} must have the same reference, "
                f"not {ohms(plus.flat[0])} and {ohms(minus.flat[0])} ohms"
            )
    factors = np.array([_REFERENCE_FACTORS[mode.kind] for mode in modes])
    result: Complexes = z0[..., [mode.ports[0] - 1 for mode in modes]] * factors
    return result


def port_references(modes: Sequence[Mode], z0: Complexes) -> Complexes:
    """Return the references of the single-ended ports, from those of the modes."""
    result = np.empty(z0.shape, complex)
    for row, mode in enumerate(modes):
        for port in mode.ports:
            result[..., port - 1] = z0[..., row] / _REFERENCE_FACTORS[mode.kind]
    if not np.allclose(mode_references(modes, result), z0, rtol=1e-13, atol=0, equal_nan=True):
        raise ValueError("a pair's differential reference must be 4 times its common-mode one")
    return result


def to_modes(data: Complexes, parameter: Parameter, modes: Sequence[Mode]) -> Complexes:
    weights = _weights(modes, parameter)
    return weights @ data @ weights.T


def from_modes(data: Complexes, parameter: Parameter, modes: Sequence[Mode]) -> Complexes:
    # The inverse of the voltage weights is the transpose of the current weights.
    weights = _weights(modes, _DUALS[parameter])
    return weights.T @ data @ weights


def _weights(modes: Sequence[Mode], parameter: Parameter) -> Floats:
    weights = np.zeros((len(modes), len(modes)))
    for row, mode in enumerate(modes):
        weights[row, [port - 1 for port in mode.ports]] = _WEIGHTS[parameter][mode.kind]
    return weights
