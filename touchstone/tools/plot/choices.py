"""What the user has asked of a plot, beyond its kind."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...model.rf.port_pairs import Pairs
from ...model.rf.sweeps import Band, known_band


class Limit(NamedTuple):
    value: float  # in the unit of the axis
    start: float | None = None
    stop: float | None = None


class Choices(NamedTuple):
    traces: Sequence[str] = ()
    frequency: float | None = None
    pairs: Pairs | None = None
    log_frequency: bool = False
    band: Band = (None, None)
    limits: Sequence[Limit] = ()
    markers: Sequence[float] = ()


def known_limits(limits: float | Iterable[float | Sequence[float | None]]) -> list[Limit]:
    """From a user's argument."""
    found = []
    for limit in limits if isinstance(limits, Iterable) else [limits]:
        value, *band = limit if isinstance(limit, Sequence) else [limit]
        if value is None or not math.isfinite(value):
            raise ValueError(f"a limit is a value, or (value, start, stop), not {limit!r}")
        found.append(Limit(float(value), *known_band(band or None)))
    return found
