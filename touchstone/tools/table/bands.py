"""A quantity over a band: its values from edge to edge, their extremes, spans and resonance."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Floats, ignore_fp_errors
from ...model.diagnostics import hertz, refusal
from ...model.rf.sweeps import gap_in, shortfall, span
from ...model.units import Band
from ..quantity.formulas import first_resonance
from ..quantity.probe import Probe, Samples
from ..quantity.study import NO_POINTS, Caveat
from .columns import Condition

_ROUNDS, _TRIALS = 3, 33  # of the search for a crossing between two points
_HUGE = 1e300
_FAR = 2  # two points are far apart if one is over so many times the other


class Span(NamedTuple):
    """A run of frequencies in which a condition holds. An open end is where the data ends."""

    start: float
    stop: float
    is_open_below: bool
    is_open_above: bool


def over(probe: Probe, band: Band, is_for_a_peak: bool = False) -> Samples:
    """Return the values at the points in a band and at its two edges, in order of frequency.

    Values that have no meaning are left out. Whatever is missing adds a caveat to the probe.
    """
    sweep = probe.sweep
    frequency, values = probe.points(band)
    inner = {edge for edge in band if edge is not None and sweep.min() < edge < sweep.max()}
    is_sparse = len(frequency) < 2
    for edge in sorted(edge for edge in inner if edge not in frequency):
        values = np.append(values, probe.between_points(np.array([edge])))
        frequency = np.append(frequency, edge)
        below, above = sweep[sweep < edge].max(), sweep[sweep > edge].min()
        if is_sparse and above > _FAR * below:
            reason = f"the nearest points are too far apart: {hertz(below)} and {hertz(above)}"
            probe.caveats.append(Caveat(reason, spoils=frequency[-1:], code="coarse-sweep"))
    source = "noise data" if probe.quantity.of == "noise" else "sweep"
    if not len(frequency):
        raise refusal("cannot-convert", f"no point is in this band: the {source} is {span(sweep)}")
    for lack in filter(None, (shortfall(sweep, band), gap_in(sweep, band))):
        probe.caveats.append(Caveat(f"the {source} {lack}", spoils=NO_POINTS))
    order = np.argsort(frequency, kind="stable")
    if probe.quantity.unit in ("H", "F") and frequency.max() > 0:
        order = order[frequency[order] > 0]  # at DC, no part has an L or a C
    frequency, values = frequency[order], values[order]
    if missing := np.count_nonzero(np.isnan(values)):
        probe.flag(
            f"there is no value at {missing:,} of the {len(values):,} points", spoils=NO_POINTS
        )
    if probe.quantity.name == "phase" and (wraps := np.abs(np.diff(values)) > 180).any():
        where = hertz(frequency[wraps.argmax()])
        probe.caveats.append(Caveat(f"the phase wraps above {where}: take unwrapped-phase"))
    has_meaning = probe.review(Samples(frequency, values), is_for_a_peak)
    return Samples(frequency[has_meaning], values[has_meaning])


@ignore_fp_errors
def self_resonance(probe: Probe) -> tuple[float, Floats]:
    """Return the first resonance or else infinity, and the frequencies that were searched."""
    frequency, ohms = probe.impedances()
    resonance = first_resonance(frequency, ohms)
    searched = frequency[: frequency.searchsorted(resonance) + 1]
    probe.review(Samples(searched, ohms.imag[: len(searched)]))
    probe.flag_rivals(searched)
    if gap := gap_in(frequency, (None, searched[-1])):
        probe.flag(f"the sweep {gap}")
    if np.isnan(ohms[: len(searched)]).any():
        probe.flag("some points have no value")
    return resonance, searched


@ignore_fp_errors
def other_estimates(probe: Probe, frequencies: Floats) -> Floats:
    """Return three other guesses at the values between one pair of points, as three rows.

    They are on the straight lines through that step and the steps on either side of it, and no
    further out than the two points. A curve that bends one way lies between those lines.
    """
    sweep = np.unique(probe.sweep)
    below = min(int(sweep.searchsorted(frequencies.min(), side="right")), len(sweep) - 1) - 1
    places = np.clip(below + np.arange(-1, 3), 0, len(sweep) - 1)
    with probe.unflagged():
        x, y = sweep[places, None], probe.at(sweep[places]).clip(-_HUGE, _HUGE)[:, None]
    lines = y[:-1] + (frequencies - x[:-1]) * (y[1:] - y[:-1]) / (x[1:] - x[:-1])
    lines = np.where(np.isnan(lines), lines[1], lines)  # an end of the sweep has no step beyond it
    return np.asarray(lines.clip(y[1:3].min(), y[1:3].max()))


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


def open_ends(probe: Probe, found: Span) -> dict[str, str]:
    """Return a warning for each end of a span, "from" or "to", that is only the end of the data."""
    reasons = {}
    for key, is_open, frequency, end, of_sweep in (
        ("from", found.is_open_below, found.start, "start", probe.sweep.min()),
        ("to", found.is_open_above, found.stop, "end", probe.sweep.max()),
    ):
        if is_open:
            where = "sweep" if frequency == of_sweep else "band"
            reasons[key] = f"the span reaches the {end} of the {where}, {hertz(frequency)}"
    return reasons


def crossing_range(probe: Probe, condition: Condition, crossing: float) -> Floats:
    """Return the lowest and the highest frequency at which a crossing could truly lie."""
    sweep = np.unique(probe.sweep)
    if crossing in sweep:
        return np.array([crossing, crossing])
    above = sweep.searchsorted(crossing)
    trials = np.linspace(sweep[above - 1], sweep[above], _TRIALS)
    holds = condition.holds(other_estimates(probe, trials))
    possible = np.append(trials[holds.any(axis=0) & ~holds.all(axis=0)], crossing)
    return np.array([possible.min(), possible.max()])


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
    """Interpolate the frequency where the margin is zero. One that is not finite is huge."""
    near, far = (np.nan_to_num(np.abs(x), nan=_HUGE, posinf=_HUGE) for x in (at_one, at_other))
    share = np.nan_to_num(near / (near + far))
    return np.asarray(one + (other - one) * share)
