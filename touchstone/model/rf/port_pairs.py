"""Which single-ended ports form the differential pairs, and which ports are a network's ends."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..arrays import Complexes, Floats, ignore_fp_errors
from ..diagnostics import refusal
from ..modes import Mode, mode_order
from .ports import as_refusal

Pairs = str | Iterable[Sequence[int]]

# The ways to pair four ports, with the default first.
_PAIRINGS = (((1, 2), (3, 4)), ((1, 3), (2, 4)), ((1, 4), (2, 3)))
_CLEARLY = 2  # times as strong
_USUAL = 1.5
_A_THROUGH_PATH = 0.3  # at least, as a magnitude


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


@ignore_fp_errors
def likelier_pairs(s: Complexes) -> str | None:
    """Return another pairing of the first four ports, if it clearly has the through path.

    They are compared where the best of them transmits most, since an amplifier or a filter passes
    nothing at other frequencies.
    """
    if s.shape[-1] < 4:
        return None
    strengths = np.nan_to_num([_differential_transmission(s, *each) for each in _PAIRINGS])
    # Two plain lines pair up as well by 1,4 2,3 as by 1,3 2,4, which is far more usual.
    favoured = strengths * [[1], [_USUAL], [1]]
    best, point = np.unravel_index(favoured.argmax(), strengths.shape)
    if strengths[best, point] > max(_CLEARLY * strengths[0, point], _A_THROUGH_PATH):
        return pairs_as_text(_PAIRINGS[best])
    return None


def ends(modes: Sequence[Mode], *, in_order: bool = False) -> list[int]:
    """Return the rows of the modes by which a signal enters and leaves, the input first.

    These are the differential modes, and the single-ended ports too unless there are two pairs.
    The input has the lowest port number, or with `in_order` it is the first pair.
    """
    rows = [row for row, mode in enumerate(modes) if mode.kind == "D"]
    if len(rows) < 2:
        rows, in_order = [row for row, mode in enumerate(modes) if mode.kind != "C"], False
    return rows if in_order else sorted(rows, key=lambda row: min(modes[row].ports))


def _differential_transmission(s: Complexes, one: Sequence[int], other: Sequence[int]) -> Floats:
    """Return the magnitude of Sdd21 or of Sdd12 at each point, whichever is larger."""
    a, b = (np.eye(4)[plus - 1] - np.eye(4)[minus - 1] for plus, minus in (one, other))
    corner = s[:, :4, :4]
    return np.asarray(np.maximum(np.abs(corner @ a @ b), np.abs(corner @ b @ a)) / 2)
