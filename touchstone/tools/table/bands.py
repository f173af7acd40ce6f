"""A quantity over a band: its values from edge to edge, their extremes, and their spans."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Floats, ignore_fp_errors
from ...model.diagnostics import hertz, refusal
from ...model.rf.sweeps import gap_in, shortfall, span
from ...model.units import Band
from ..quantity.caveats import Caveat
from ..quantity.probe import Probe, Samples
from .columns import Condition

_ROUNDS, _TRIALS = 3, 33  # of the search for a crossing between two points
_HUGE = 1e300


class Span(NamedTuple):
    """A run of frequencies in which a condition holds. An open end is where the data ends."""

    start: float
    stop: float
    is_open_below: bool
    is_open_above: bool


def over(probe: Probe, band: Band) -> Samples:
    """Return the values at the points in a band and at its two edges, in order of frequency.

    Values that have no meaning are left out. Whatever is missing adds a caveat to the probe.
    """
    sweep, source = probe.sweep, "noise data" if probe.quantity.of == "noise" else "sweep"
    frequency, values = probe.points(band)
    inner = {edge for edge in band if edge is not None and sweep.min() < edge < sweep.max()}
    for edge in sorted(edge for edge in inner if edge not in frequency):
        values = np.append(values, probe.between_points(np.array([edge])))
        frequency = np.append(frequency, edge)
    if not len(frequency):
        raise refusal("cannot-convert", f"no point is in this band: the {source} is {span(sweep)}")
    for lack in filter(None, (shortfall(sweep, band), gap_in(sweep, band))):
        probe.caveats.append(Caveat(f"the {source} {lack}", is_unknown=True))
    if missing := np.count_nonzero(np.isnan(values)):
        reason = f"there is no value at {missing:,} of the {len(values):,} points"
        probe.caveats.append(Caveat(reason, probe.title, is_unknown=True))
    order = np.argsort(frequency, kind="stable")
    order = order[~probe.mark_meaningless(frequency[order])]
    return Samples(frequency[order], values[order])


def place_of_least(values: NDArray[Any]) -> int | None:
    """Return the index of the least value that is not NaN, if there is one."""
    known = np.flatnonzero(~np.isnan(values))
    return int(known[values[known].argmin()]) if len(known) else None


def extreme(samples: Samples, summary: str) -> Samples:
    """Return only the sample with the "min" or the "max" value, or none if all are NaN."""
    place = place_of_least(samples.values if summary == "min" else -samples.values)
    kept = [] if place is None else [place]
    return Samples(samples.frequency[kept], samples.values[kept])


@ignore_fp_errors
def widest_span(probe: Probe, condition: Condition, samples: Samples) -> Span | None:
    """Return the widest run in which the condition holds, or None if it holds nowhere."""
    frequency, margins = samples.frequency, condition.margins(samples.values)
    turns = np.flatnonzero(np.diff(condition.holds(samples.values), prepend=False, append=False))
    if not len(turns):
        return None
    # Each turn lies between the point before it and its own, or at an end of the samples.
    before, after = np.maximum(turns - 1, 0), np.minimum(turns, len(frequency) - 1)
    rough = _zero_between(frequency[before], frequency[after], margins[before], margins[after])
    first = 2 * int(np.argmax(rough[1::2] - rough[::2]))
    start = _crossing(probe, condition, frequency[after[first]], frequency[before[first]])
    stop = _crossing(probe, condition, frequency[before[first + 1]], frequency[after[first + 1]])
    return Span(start, stop, turns[first] == 0, turns[first + 1] == len(frequency))


def open_ends(probe: Probe, found: Span) -> list[Caveat]:
    """Return a caveat for each end of a span beyond which the condition may go on holding."""
    caveats = []
    for is_open, frequency, end, of_sweep in (
        (found.is_open_below, found.start, "start", probe.sweep.min()),
        (found.is_open_above, found.stop, "end", probe.sweep.max()),
    ):
        if is_open:
            where = "sweep" if frequency == of_sweep else "band"
            caveats.append(Caveat(f"the span reaches the {end} of the {where}, {hertz(frequency)}"))
    return caveats


def _crossing(probe: Probe, condition: Condition, inside: float, outside: float) -> float:
    """Find where the condition stops holding, between a point at which it does and the next."""
    if inside == outside:
        return float(inside)
    for _ in range(_ROUNDS):
        trials = np.linspace(inside, outside, _TRIALS)
        values = probe.between_points(trials)
        last = int(np.append(condition.holds(values[1:-1]), False).argmin())
        inside, outside = trials[last], trials[last + 1]
    return float(_zero_between(inside, outside, *condition.margins(values[last : last + 2])))


def _zero_between(one: Any, other: Any, at_one: Any, at_other: Any) -> Floats:
    """Return where a straight line through two margins is zero. One may be infinite or NaN."""
    near, far = (np.nan_to_num(np.abs(x), nan=_HUGE, posinf=_HUGE) for x in (at_one, at_other))
    share = np.nan_to_num(near / (near + far))
    return np.asarray(one + (other - one) * share)
