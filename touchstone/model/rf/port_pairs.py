"""Which single-ended ports form the differential pairs, and which ports are a network's ends."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..arrays import Complexes, ignore_fp_errors
from ..diagnostics import TouchstoneError, raise_doubt, refusal
from ..modes import Mode, from_modes, mode_order, to_modes
from ..network import Network
from ..records import Parameter
from .parameters import to_parameter
from .ports import as_refusal

Pairs = str | Iterable[Sequence[int]]

# The ways to pair four ports, with the most usual first.
_PAIRINGS = (((1, 2), (3, 4)), ((1, 3), (2, 4)), ((1, 4), (2, 3)))
_CLEARLY = 1.6  # times as strong
_STRONG = 0.3  # as a magnitude


def pairs_as_text(pairs: Pairs | None) -> str | None:
    """Return a user's pairs in the form "1,3 2,4"."""
    if pairs is None or isinstance(pairs, str):
        return pairs
    return " ".join(",".join(map(str, pair)) for pair in pairs)


def paired_modes(pairs: str | None, ports: int) -> tuple[Mode, ...]:
    """Return the mixed-mode order for pairs such as "1,3 2,4". The default is 1,2 3,4 and so on."""
    usual = [f"{port},{port + 1}" for port in range(1, ports, 2)]
    words = usual if pairs is None else pairs.split()
    if not words:
        raise refusal("cannot-convert", "differential modes need a pair of ports")
    paired = {port for word in words for port in word.split(",")}
    alone = [f"S{port}" for port in range(1, ports + 1) if str(port) not in paired]
    descriptors = [*(f"D{word}" for word in words), *(f"C{word}" for word in words), *alone]
    with as_refusal():
        return mode_order(descriptors, ports)


def pairing_fault(
    network: Network, modes: Sequence[Mode], used: Iterable[Mode], are_assumed: bool = False
) -> str | None:
    """Say why the `used` modes may not be of true pairs. The network may be in `modes` already."""
    if network.ports < 4:
        return None
    s = to_parameter(network, Parameter.S).data
    s = from_modes(s, Parameter.S, modes) if network.mixed_mode else s
    fits = {x.ports: _fits_the_paths(s, modes, x) for x in used if x.kind != "S"}
    misfits = [ports for ports, answer in fits.items() if answer is False]
    other = _fitting_pairs(s) if misfits else None
    if misfits and (other or network.ports > 4):  # if no pairs fit four ports, they have no path
        advice = f"pairs=\"{other}\" (--pairs '{other}')" if other else "other pairs"
        advice = f"the pairs {other}" if other and network.mixed_mode else advice
        return (
            f"ports {pairs_as_text(misfits[:1])} are paired, but the through path suggests {advice}"
        )
    if are_assumed and not all(fits.values()):
        return "no through path shows which ports pair up, so state the pairs (--pairs)"
    return None


def keeping_pairing_fault(source: Network, part: Network) -> Network:
    """Return some modes of a network as plain ports, with a doubt if their pairs seem wrong."""
    if source.mixed_mode and not part.mixed_mode:
        used = [mode for mode in source.mixed_mode if str(mode) in (part.port_names or ())]
        with suppress(TouchstoneError):  # a network that has no S cannot be checked
            if fault := pairing_fault(source, source.mixed_mode, used):
                doubt = raise_doubt("assumed-pairs", fault)
                return replace(part, diagnostics=(*part.diagnostics, doubt))
    return part


@ignore_fp_errors
def _fits_the_paths(s: Complexes, modes: Sequence[Mode], pair: Mode) -> bool | None:
    """Return whether a pair transmits to other ports about as strongly as its ports do singly.

    The two ends of one line do not. This is judged where those ports transmit most, since an
    amplifier or a filter passes nothing at other frequencies. The answer is None if they have no
    through path at all, as in a file of crosstalk.
    """
    ports = [port - 1 for port in pair.ports]
    paths = np.nan_to_num(np.maximum(np.abs(s[:, ports]), np.abs(s[:, :, ports]).swapaxes(1, 2)))
    reflections = paths[:, [0, 1], ports].max(axis=1)
    paths[:, [0, 1], ports] = 0
    point = paths.max(axis=(1, 2)).argmax()
    strongest = paths[point].max()
    # The coupling within a pair is weak, and grows with frequency, where a line's signal falls.
    may_be_coupling = paths[0].max() < strongest / _CLEARLY and strongest < _STRONG
    if may_be_coupling or not strongest > _CLEARLY * reflections[point]:
        return None
    in_modes = np.abs(to_modes(s[point], Parameter.S, modes))
    is_own = np.array([set(mode.ports) == set(pair.ports) for mode in modes])
    passed_on = np.maximum(in_modes, in_modes.T)[is_own][:, ~is_own].max()
    return not strongest > _CLEARLY * passed_on


def _fitting_pairs(s: Complexes) -> str | None:
    """Return the most usual way to pair each four ports that fits the through paths, if any."""
    ports = s.shape[-1]
    for pairing in _PAIRINGS:
        pairs = pairs_as_text((a + k, b + k) for k in range(0, ports - 3, 4) for a, b in pairing)
        modes = paired_modes(pairs, ports)
        if all(_fits_the_paths(s, modes, pair) for pair in modes if pair.kind == "D"):
            return pairs
    return None


@ignore_fp_errors
def through_row(s: Complexes, rows: Sequence[int]) -> int:
    """Return the row that the input, `rows[0]`, feeds most: `rows[1]`, unless clearly another."""
    sizes = np.nan_to_num(np.abs(s[:, rows[1:], rows[0]]))
    point, best = map(int, np.unravel_index(sizes.argmax(), sizes.shape))
    return rows[1 + best] if sizes[point, best] > _CLEARLY * sizes[point, 0] else rows[1]


def ends(modes: Sequence[Mode], *, in_order: bool = False) -> list[int]:
    """Return the rows of the modes by which a signal enters and leaves, the input first.

    These are the differential modes, and the single-ended ports too unless there are two pairs.
    The input has the lowest port number, or with `in_order` it is the first pair.
    """
    rows = [row for row, mode in enumerate(modes) if mode.kind == "D"]
    if len(rows) < 2:
        rows, in_order = [row for row, mode in enumerate(modes) if mode.kind != "C"], False
    return rows if in_order else sorted(rows, key=lambda row: min(modes[row].ports))
