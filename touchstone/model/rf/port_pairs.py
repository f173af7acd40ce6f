"""Which single-ended ports form the differential pairs, for names such as Sdd21."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Complexes, Floats
from ..diagnostics import refusal, warn
from ..modes import Mode, mode_order
from .ports import as_refusal

if TYPE_CHECKING:
    from ..network import Network

Pairs = str | Iterable[Sequence[int]]

_CLEARLY = 2  # times as strong
_A_THROUGH_PATH = 0.3  # at least, as a magnitude


def reusable_pairs(pairs: Pairs | None) -> Pairs | None:
    """A user's iterator would serve only the first network."""
    return pairs if pairs is None or isinstance(pairs, str) else list(pairs)


def choose_modes(network: "Network", pairs: Pairs | None) -> tuple[Mode, ...]:
    """The mixed-mode order for a single-ended network, whose whole sweep must be given."""
    if pairs is None and suggests_other_pairs(network.to("S").data, network.frequency):
        warn(
            "the pairs are taken to be 1,2 and 3,4, but the through paths are 1 to 2 and 3 to "
            "4, which suggests pairs=\"1,3 2,4\" (--pairs '1,3 2,4')"
        )
    descriptors = mode_descriptors(pairs, network.ports)
    with as_refusal():
        return mode_order(descriptors, network.ports)


def mode_descriptors(pairs: Pairs | None, ports: int) -> list[str]:
    """The mixed-mode order for pairs such as "1,3 2,4". By default they are 1,2 3,4 and so on."""
    if pairs is None:
        pairs = [(port, port + 1) for port in range(1, ports, 2)]
    words = pairs.split() if isinstance(pairs, str) else [",".join(map(str, x)) for x in pairs]
    if not words:
        raise refusal("cannot-convert", "differential modes need a pair of ports")
    paired = {port for word in words for port in word.split(",")}
    alone = [f"S{port}" for port in range(1, ports + 1) if str(port) not in paired]
    return [*(f"D{word}" for word in words), *(f"C{word}" for word in words), *alone]


def suggests_other_pairs(s: Complexes, frequency: Floats) -> bool:
    """Whether 1 leads to 2 and 3 to 4, which makes 1,3 one end of the line and 2,4 the other."""
    if s.shape[-1] < 4:
        return False
    lowest = np.abs(s[np.argsort(frequency)[: max(len(frequency) // 10, 1)], :4, :4]).mean(axis=0)
    within = (lowest[1, 0] + lowest[3, 2]) / 2
    across = (lowest[2, 0] + lowest[3, 1] + lowest[3, 0] + lowest[2, 1]) / 2
    return bool(within > max(_CLEARLY * across, _A_THROUGH_PATH))
