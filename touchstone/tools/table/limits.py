"""Limits such as `db:S11 < -10 in 2.4GHz:2.48GHz`, and the verdict of a network on one."""

import os
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...model.diagnostics import plural, quoted
from ...model.rf.sweeps import in_band, span
from ...model.units import Band, parse_band, parse_value
from ..quantity.caveats import Caveat
from ..quantity.probe import Probe, Samples
from .bands import Span, open_ends, over, place_of_least, widest_span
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
        found = _judge_values(limit, samples)
    if probe.study.holds_guesses or any(each.is_unknown for each in probe.caveats):
        found = found._replace(verdict="unknown")
    return found._replace(ground=_ground(probe, band, samples))


def _judge_values(limit: Limit, samples: Samples) -> Verdict:
    frequency, values = samples
    if summary := limit.column.summary:  # only the extreme is held to the limit
        place = place_of_least(values if summary == "min" else -values)
        kept = [] if place is None else [place]
        frequency, values = frequency[kept], values[kept]
    judged = frequency if limit.ending else values
    margins, holds = limit.condition.margins(judged), limit.condition.holds(judged)
    if (worst := place_of_least(margins)) is None:
        return Verdict()
    return Verdict(
        "pass" if holds.all() else "fail",
        worst=float(judged[worst]),
        at=float(frequency[worst]),
        margin=float(margins[worst]),
        marked=Samples(frequency[~holds], values[~holds]),
    )


def _judge_span(limit: Limit, probe: Probe, condition: Condition, samples: Samples) -> Verdict:
    found = widest_span(probe, condition, samples)
    if found is None and limit.ending:
        probe.caveats.append(Caveat("the span has no ends, since its condition holds nowhere"))
        return Verdict()
    seen, at_most = _range_of(found, limit.ending) if found else (0.0, 0.0)
    passes, would_pass = limit.condition.holds(np.array([seen, at_most]))
    if found:
        probe.caveats += open_ends(probe, found)
    verdict = "unknown" if passes != would_pass else "pass" if passes else "fail"
    ends = np.array([] if passes or not found else found[:2])
    marked = Samples(ends, np.full(len(ends), condition.number))
    return Verdict(
        verdict, seen, None, float(limit.condition.margins(np.array(seen))), None, marked
    )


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
    words = f"all {plural(total, 'point')}" if used == total else f"{used:,} of {total:,} points"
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
