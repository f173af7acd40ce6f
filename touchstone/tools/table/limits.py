"""Limits such as `db:S11 < -10 in 2.4GHz:2.48GHz`, and the verdict of a network on one."""

import os
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...model.diagnostics import hertz, plural, quoted
from ...model.rf.sweeps import in_band, span
from ...model.units import Band, parse_band, parse_value
from ..quantity.caveats import Caveat
from ..quantity.probe import Probe, Samples
from .bands import Span, extreme, open_ends, over, place_of_least, widest_span
from .columns import (
    SUMMARIES,
    Condition,
    TableColumn,
    column_of,
    parse_column,
    real_column,
    split_comparison,
    unit_of,
)

Limits = str | os.PathLike[str] | Iterable[str]

EXAMPLE = "db:S11 < -10 in 2.4GHz:2.48GHz"
_ENDINGS = {None: [""], "min": ["", "at"], "max": ["", "at"], "span": ["", "from", "to"]}


class Limit(NamedTuple):
    text: str
    column: TableColumn
    ending: str  # "at", "from" or "to" if it is on one of the column's frequencies
    condition: Condition
    band: Band | None


class Verdict(NamedTuple):
    """How a network stands to a limit. The numbers are None if there is nothing to judge."""

    verdict: str = "unknown"
    worst: float | None = None
    at: float | None = None
    margin: float | None = None
    ground: str | None = None
    marked: Samples | None = None  # the points that fail, for a plot


def limit_texts(limits: Limits) -> list[str]:
    """Return each limit of a list, a text or a file, and check it. A `#` starts a comment."""
    if isinstance(limits, os.PathLike):
        return _limits_in_file(os.fspath(limits))
    lines = limits.splitlines() if isinstance(limits, str) else list(limits)
    if not all(isinstance(line, str) for line in lines):
        raise TypeError(f"a limit is text, such as {EXAMPLE!r}")
    return [parse_limit(text).text for line in lines if (text := line.partition("#")[0].strip())]


@lru_cache(maxsize=256)
def parse_limit(text: str) -> Limit:
    body, *band = re.split(r"\s+in\s+", text, maxsplit=1)
    try:
        key, comparison, number = split_comparison(body, EXAMPLE)
        name = column_of(key)
        column = parse_column(name) if name.partition(":")[0] in SUMMARIES else None
        column, ending = column or real_column(name), key[len(name) + 1 :]
        if ending not in _ENDINGS[column.summary]:
            raise ValueError(f"{name} has no :{ending}")
        condition = Condition(comparison, parse_value(number, unit_of(key)), unit_of(key))
        return Limit(text, column, ending, condition, parse_band(band[0]) if band else None)
    except ValueError as error:
        raise ValueError(f"in the limit {quoted(text, 80)}: {error}") from None


def judge(limit: Limit, probe: Probe, band: Band) -> Verdict:
    """Hold a probe's values in a band against a limit. Why a verdict is unknown is a caveat."""
    samples = over(probe, band)
    if limit.column.condition:
        found = _judge_span(limit, probe, limit.column.condition, samples)
    else:
        judged = extreme(samples, limit.column.summary) if limit.column.summary else samples
        found = _judge_values(limit, judged)
        probe.caveats += _doubts_of(found, limit, probe, band, judged)
    if probe.study.guesses or any(each.is_unknown for each in probe.caveats):
        found = found._replace(verdict="unknown")
    return found._replace(ground=_ground(probe, band, samples))


def _judge_values(limit: Limit, samples: Samples) -> Verdict:
    frequency, values = samples
    judged = frequency if limit.ending else values
    margins, holds = limit.condition.margins(judged), limit.condition.holds(judged)
    # The margins could tie by rounding, so the values themselves show the worst.
    worst = place_of_least(judged if limit.condition.comparison[0] == ">" else -judged)
    if worst is None:
        return Verdict()
    return Verdict(
        "pass" if holds.all() else "fail",
        worst=float(judged[worst]),
        at=float(frequency[worst]),
        margin=float(margins[worst]),
        marked=Samples(frequency[~holds], values[~holds]),
    )


def _doubts_of(
    found: Verdict, limit: Limit, probe: Probe, band: Band, judged: Samples
) -> Iterator[Caveat]:
    """Yield the reasons why numbers that meet or break a limit may not settle it."""
    if limit.ending:
        ends = ("start", probe.sweep.min(), 0.0), ("end", probe.sweep.max(), np.inf)
        for edge, (name, end, beyond) in zip(band, ends, strict=True):
            if edge is None and found.at == end:
                seen, would = limit.condition.holds(np.array([end, beyond]))
                reason = f"the extreme is at the {name} of the sweep, and may lie beyond it"
                yield Caveat(reason, is_unknown=bool(seen != would))
    elif probe.quantity.if_negative and limit.condition.number > 0 and found.verdict == "pass":
        for at in judged.frequency[judged.values < 0][:1]:
            reason = f"the {probe.quantity.name} is negative at {hertz(at)}: "
            yield Caveat(reason + probe.quantity.if_negative, is_unknown=True)


def _judge_span(limit: Limit, probe: Probe, condition: Condition, samples: Samples) -> Verdict:
    found = widest_span(probe, condition, samples)
    if found is None and limit.ending:
        probe.caveats.append(Caveat("the span has no ends, since its condition holds nowhere"))
        return Verdict()
    seen, at_most = _range_of(found, limit.ending) if found else (0.0, 0.0)
    if found and not limit.ending and (other := _widest_open_run(condition, samples)) > at_most:
        if len(set(limit.condition.holds(np.array([at_most, other])))) > 1:
            probe.caveats.append(Caveat("another run reaches an end, and may be the widest"))
        at_most = other
    passes, would_pass = limit.condition.holds(np.array([seen, at_most]))
    if found:
        probe.caveats += open_ends(probe, found)
    verdict = "unknown" if passes != would_pass else "pass" if passes else "fail"
    ends = np.array([] if passes or not found else found[:2])
    marked = Samples(ends, np.full(len(ends), condition.number))
    return Verdict(
        verdict, seen, None, float(limit.condition.margins(np.array(seen))), None, marked
    )


def _widest_open_run(condition: Condition, samples: Samples) -> float:
    """Return how wide a run at either end of the samples could truly be, or 0 if there is none."""
    holds = condition.holds(samples.values)
    if holds[-1]:
        return np.inf
    return float(samples.frequency[holds.argmin() - 1]) if holds[0] else 0.0


def _range_of(found: Span, ending: str) -> tuple[float, float]:
    """Return the width or an end of a span as it is seen, and as far as it could truly go."""
    start = 0.0 if found.is_open_below else found.start
    stop = np.inf if found.is_open_above else found.stop
    if ending:
        return (found.start, start) if ending == "from" else (found.stop, stop)
    return found.stop - found.start, stop - start


def _ground(probe: Probe, band: Band, samples: Samples) -> str | None:
    """Say which trace and which points a verdict rests on."""
    if not len(samples.frequency):
        return None
    total = len(probe.sweep)
    used = len(in_band(probe.sweep, (samples.frequency[0], samples.frequency[-1])))
    if not used and band[0] == band[1]:
        return f"{probe.title}: interpolated"
    words = (
        f"all {total:,} points" if used == total > 1 else f"{used:,} of {plural(total, 'point')}"
    )
    if edges := len(samples.frequency) - used:
        words += f" and {plural(edges, 'edge')}"
    if None in band:
        words += f", {span(samples.frequency)}"
    return f"{probe.title}: {words}"


def _limits_in_file(path: str) -> list[str]:
    with open(path, "rb") as file:
        content = file.read()
    is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))  # as Windows PowerShell writes
    found = []
    lines = content.decode("utf-16" if is_wide else "utf-8-sig", "replace").splitlines()
    for number, line in enumerate(lines, 1):
        try:
            found += limit_texts(line)
        except ValueError as error:
            raise ValueError(f"{path}:{number}: {error}") from None
    if not found:
        raise ValueError(f"{path} holds no limit, such as {EXAMPLE!r}")
    return found
