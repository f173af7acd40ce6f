"""The verdict of a network on a limit.

A pass is earned: it needs every value to meet the limit, with no flag on any of them and no doubt
about the file. A failure needs only one value that breaks the limit and that nothing spoils.
Anything else is unknown.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.arrays import Flags, Floats, ignore_fp_errors
from ...model.diagnostics import hertz, plural
from ...model.network import Network
from ...model.records import Parameter
from ...model.remarks import as_remarks
from ...model.rf.sweeps import in_band, span
from ...model.units import WHOLE_SWEEP, Band
from ..quantity.probe import Probe, Samples
from ..quantity.registry import NO_LOSS
from ..quantity.study import NO_POINTS, Caveat
from . import bands
from .columns import Condition, Limit, slip_in_band, slip_in_magnitude, slip_in_sign, slip_in_unit

_FEW_DIGITS = range(3, 10)  # fewer are typed by hand, and more are too many to matter
_MUCH = 0.1  # as a share of a value

# A value that a result could truly have, and the reason why.
Alternative = tuple[float, str]


class Verdict(NamedTuple):
    """How a network stands to a limit. The numbers are None if there is nothing to judge."""

    verdict: str = "unknown"
    worst: float | None = None
    at: float | None = None
    margin: float | None = None
    ground: str | None = None
    marked: Samples | None = None  # the points that fail, for a plot


@ignore_fp_errors
def judge(limit: Limit, probe: Probe, band: Band) -> Verdict:
    """Judge the values in a band. The probe's caveats then say why a verdict is unknown."""
    if slip := slip_in_band(limit, probe.sweep) or slip_in_magnitude(limit):
        probe.caveats.append(Caveat(slip))
        return Verdict()
    column = limit.column
    if column.summary == "srf":
        resonance, searched = bands.self_resonance(probe)
        found = _judge_resonance(limit, probe, resonance, searched)
        none = "" if np.isfinite(resonance) else "the reactance keeps its sign in "
        return found._replace(ground=f"{none}{_ground(probe, WHOLE_SWEEP, searched)}")
    # A limit of zero or less asks about the sign itself. A negative L or C does break a lower one.
    condition, why = column.condition or limit.condition, probe.quantity.if_negative
    could_mislead = why == NO_LOSS or condition.is_upper or limit.ending == "at"
    probe.minds_sign = bool(why) and condition.number > 0 and could_mislead
    samples = bands.over(probe, band, is_for_a_peak=column.summary == "max")
    if not limit.ending or column.condition:
        _flag_slip_in_sign(limit, probe)
    if np.isnan(samples.values).all():
        found = Verdict()
    elif column.condition:
        found = _judge_span(limit, probe, column.condition, samples)
    elif limit.ending:
        found = _judge_place(limit, probe, samples)
    else:
        found = _judge_values(limit, probe, samples)
    return found._replace(ground=_ground(probe, band, samples.frequency))


def _judge_values(limit: Limit, probe: Probe, samples: Samples) -> Verdict:
    """Judge each value, or only the best for a limit such as `min:vswr < 1.1`."""
    condition, summary = limit.condition, limit.column.summary
    is_on_the_best = summary == ("min" if condition.is_upper else "max")
    frequency, values = judged = (
        bands.extreme(samples, summary or "") if is_on_the_best else samples
    )
    holds = condition.holds(values)
    probe.caveats += _flags_of_edges(probe, condition, judged)
    probe.caveats += _flags_of_rounding(probe, condition, judged)

    # The margins could tie by rounding, so the values themselves show the worst.
    badness = values if condition.is_upper else -values
    worst = int(np.nanargmax(badness))
    if slip := slip_in_unit(condition, values[worst]):
        probe.caveats.append(Caveat(slip))
    blocks = [*probe.caveats, *_doubts(probe, frequency)]
    fails = ~holds & ~np.isnan(values) & _are_sound(frequency, blocks)
    if is_on_the_best and blocks:  # a better value may be among those that are not known
        fails[:] = False
    if fails.any():
        worst = int(np.where(fails, badness, -np.inf).argmax())
    return Verdict(
        "fail" if fails.any() else "unknown" if blocks else "pass",
        worst=float(values[worst]),
        at=float(frequency[worst]),
        margin=float(condition.margins(values)[worst]),
        marked=Samples(frequency[~holds], values[~holds]),
    )


def _are_sound(frequency: Floats, caveats: Iterable[Caveat]) -> Flags:
    """Return at which frequencies no caveat spoils the value."""
    spoilt = [frequency if each.spoils is None else each.spoils for each in caveats]
    return ~np.isin(frequency, np.concatenate([NO_POINTS, *spoilt]))


def _doubts(probe: Probe, frequency: Floats = NO_POINTS) -> Iterator[Caveat]:
    """Yield a caveat for each doubt about the file that reaches the values at these frequencies."""
    network = probe.network
    for doubt in probe.study.doubts:
        if doubt.scope == "pairs" and network.mixed_mode:
            continue
        if doubt.scope == "reference" and _is_as_stated(probe) and not probe.depends_on_reference():
            continue
        if doubt.scope == "missing points":
            yield Caveat(doubt.comment, spoils=NO_POINTS)
        elif doubt.scope == "last point":
            last_but_one = np.sort(np.append(probe.sweep, -np.inf))[-2]
            yield Caveat(doubt.comment, spoils=frequency[frequency > last_but_one])
        else:
            yield Caveat(doubt.comment)


def _is_as_stated(probe: Probe) -> bool:
    """Return whether no conversion has yet mixed an assumed reference into the numbers."""
    network = probe.network
    is_inherited = all(each.code != "assumed-reference" for each in network.diagnostics)
    is_unchanged = not (is_inherited or as_remarks(network.comments).outdated)
    return is_unchanged or (network.parameter == Parameter.S and probe.study.reference == 50)


def _flag_slip_in_sign(limit: Limit, probe: Probe) -> None:
    """Flag a limit whose number stands for a gain, if the trace has none anywhere in the sweep."""
    if probe.parameter == Parameter.S and (slip := slip_in_sign(limit, probe.is_reflection)):
        with probe.unflagged():
            gains = probe.points().values / probe.quantity.with_gain
        if not (gains >= 1).any():
            probe.caveats.append(Caveat(slip))


def _flags_of_edges(probe: Probe, condition: Condition, samples: Samples) -> Iterator[Caveat]:
    """Flag each interpolated value for which another curve would give another verdict."""
    for place in np.flatnonzero(~np.isin(samples.frequency, probe.sweep)):
        edge, value = (each[place : place + 1] for each in samples)
        if (condition.holds(bands.other_estimates(probe, edge)) != condition.holds(value)).any():
            reason = f"the points around {hertz(edge[0])} are too far apart to settle this limit"
            yield Caveat(reason, spoils=edge, code="coarse-sweep")


def _flags_of_rounding(probe: Probe, condition: Condition, samples: Samples) -> Iterator[Caveat]:
    """Flag the impedances that the file's last digit changes so much as to decide the verdict."""
    if probe.quantity.of != "impedance" or not (digits := _digits_of(probe.network)):
        return
    network = probe.study.at(samples.frequency).network
    is_decided = np.zeros(len(samples.frequency), bool)
    for factor in (1 - 10.0**-digits, 1 + 10.0**-digits):
        with probe.unflagged():
            other = probe.values_in(replace(network, data=network.data * factor))
        is_far = ~np.isclose(other, samples.values, rtol=_MUCH, atol=0)
        is_decided |= is_far & (condition.holds(other) != condition.holds(samples.values))
    if len(where := samples.frequency[is_decided]):
        what = f"the {probe.quantity.name} at {hertz(where[0])}"
        reason = f"the file's {digits} digits are too few for {what}"
        yield Caveat(reason, spoils=where)


def _digits_of(network: Network) -> int | None:
    """Return to how many significant digits the values were rounded, if they are few."""
    s = network.data[:: 1 + len(network.data) // 16]
    for numbers in (s.real, np.abs(s), 20 * np.log10(np.abs(s))):
        mantissas = numbers / 10 ** np.floor(np.log10(np.abs(numbers)))
        mantissas = mantissas[np.isfinite(mantissas)]
        for digits in _FEW_DIGITS:
            if np.allclose(mantissas, mantissas.round(digits - 1), rtol=1e-11, atol=0):
                return digits
    return None


def _judge_frequency(
    limit: Limit, probe: Probe, seen: float, alternatives: Iterable[Alternative]
) -> Verdict:
    """Judge a result that is a frequency, and flag each alternative with another verdict."""
    holds = limit.condition.holds(np.array(seen))
    for other, reason in alternatives:
        if limit.condition.holds(np.array(other)) != holds:
            probe.caveats.append(Caveat(reason))
    if slip := slip_in_unit(limit.condition, seen):
        probe.caveats.append(Caveat(slip))
    is_blocked = probe.caveats or list(_doubts(probe))
    verdict = "unknown" if is_blocked else "pass" if holds else "fail"
    return Verdict(verdict, seen, None, float(limit.condition.margins(np.array(seen))))


def _within_steps(what: str, around: Floats) -> list[Alternative]:
    """Return the lowest and highest frequency between these points, as possible true results."""
    low, high = around[0], around[-1]
    reason = f"the sweep tells only that the {what} lies between {hertz(low)} and {hertz(high)}"
    inset = 1e-3 * (high - low)  # it is not at these points themselves
    return [(low + inset, reason), (high - inset, reason)]


def _judge_resonance(limit: Limit, probe: Probe, resonance: float, searched: Floats) -> Verdict:
    if np.isfinite(resonance):
        return _judge_frequency(limit, probe, resonance, _within_steps("resonance", searched[-2:]))
    reason = f"there is no resonance up to {hertz(searched[-1])}, and nothing is known beyond"
    found = _judge_frequency(
        limit, probe, float(np.nextafter(searched[-1], np.inf)), [(np.inf, reason)]
    )
    return Verdict(found.verdict)


def _judge_place(limit: Limit, probe: Probe, samples: Samples) -> Verdict:
    """Judge the frequency of an extreme."""
    best = bands.extreme(samples, limit.column.summary or "")
    seen = float(best.frequency[0])
    place = int(samples.frequency.searchsorted(seen))
    alternatives = _within_steps("extreme", samples.frequency[max(place - 1, 0) : place + 2])
    for end, beyond in ((samples.frequency[0], 0.0), (samples.frequency[-1], np.inf)):
        if seen == end:
            alternatives.append(
                (beyond, "the extreme is at an end of the band, and may lie beyond it")
            )
    found = _judge_frequency(limit, probe, seen, alternatives)
    return found._replace(at=seen, marked=best if found.verdict == "fail" else None)


def _judge_span(limit: Limit, probe: Probe, condition: Condition, samples: Samples) -> Verdict:
    """Judge the width or an end of the widest run in which a condition holds."""
    if slip := slip_in_unit(condition, float(np.nanmedian(np.abs(samples.values)))):
        probe.caveats.append(Caveat(slip))
    found = bands.widest_span(probe, condition, samples)
    if found is None and limit.ending:
        probe.caveats.append(Caveat("the span has no ends, since its condition holds nowhere"))
        return Verdict()
    if found is None:
        return _judge_frequency(limit, probe, 0.0, [])

    def measured(start: float, stop: float) -> float:
        return {"from": start, "to": stop, "": stop - start}[limit.ending]

    start, stop, is_open_below, is_open_above = found
    starts = [start] * 2 if is_open_below else bands.crossing_range(probe, condition, start)
    stops = [stop] * 2 if is_open_above else bands.crossing_range(probe, condition, stop)
    too_coarse = "the points are too far apart to tell where the span ends"
    alternatives = [
        (measured(starts[0], stops[1]), too_coarse),
        (measured(starts[1], stops[0]), too_coarse),
    ]
    widest = measured(0.0 if is_open_below else start, np.inf if is_open_above else stop)
    reasons = bands.open_ends(probe, found)
    alternatives += [(widest, why) for key, why in reasons.items() if limit.ending in ("", key)]
    other = _widest_open_run(condition, samples)
    if other > stop - start and not (is_open_above or (is_open_below and other < np.inf)):
        rivals = (0.0, np.inf) if limit.ending else (other,)
        alternatives += [(x, "another run reaches an end, and may be the widest") for x in rivals]
    verdict = _judge_frequency(limit, probe, measured(start, stop), alternatives)
    ends = np.array([start, stop] if verdict.verdict == "fail" else [])
    return verdict._replace(marked=Samples(ends, np.full(len(ends), condition.number)))


def _widest_open_run(condition: Condition, samples: Samples) -> float:
    """Return how wide, in Hz, a passing stretch at an end of the data could be, or 0 if none."""
    holds = condition.holds(samples.values)
    if holds[-1]:
        return np.inf
    return float(samples.frequency[holds.argmin() - 1]) if holds[0] else 0.0


def _ground(probe: Probe, band: Band, judged: Floats) -> str | None:
    """Say which trace, which reference and which points a verdict rests on."""
    if not len(judged):
        return None
    subject, total = probe.description, len(probe.sweep)
    if probe.parameter == Parameter.S and probe.study.unusual_reference:
        subject += f" on {probe.study.unusual_reference}"
    used = len(in_band(probe.sweep, (judged[0], judged[-1])))
    if not used and band[0] == band[1]:
        return f"{subject}: interpolated"
    words = (
        f"all {total:,} points" if used == total > 1 else f"{used:,} of {plural(total, 'point')}"
    )
    if (edges := len(judged) - used) > 0:
        words += f" and {plural(edges, 'edge')}"
    if None in band:
        words += f", {span(judged)}"
    return f"{subject}: {words}"
