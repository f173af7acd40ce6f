"""What the user has asked of a plot."""

import math
import os
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...model.diagnostics import warn, warn_unused
from ...model.rf.port_pairs import Pairs, pairs_as_text
from ...model.rf.trace_names import split_traces
from ...model.units import (
    Band,
    BandLike,
    Frequencies,
    Frequency,
    parse_band,
    parse_frequencies,
    parse_frequency,
)
from ..quantity.registry import QUANTITIES, quantity_named
from ..table.limits import EXAMPLE, Limit, limit_texts, parse_limit

CHARTS = ("smith", "noise-circles")  # the kinds that have no frequency axis

PlotLimits = str | os.PathLike[str] | float | Iterable[str | float | Sequence[Frequency | None]]


class Level(NamedTuple):
    """A line at a value of the axis, which is drawn but not judged."""

    value: float
    band: Band


class Choices(NamedTuple):
    traces: Sequence[str]
    frequency: float | None
    pairs: str | None
    log_frequency: bool
    band: Band
    limits: Sequence[Limit]
    levels: Sequence[Level]
    markers: Sequence[float]

    @property
    def limit_kinds(self) -> list[str]:
        return list(dict.fromkeys(limit.column.quantity.name for limit in self.limits))


def make_choices(
    traces: str | Iterable[str] | None = None,
    frequency: Frequency | None = None,
    pairs: Pairs | None = None,
    log_frequency: bool = False,
    band: BandLike | None = None,
    limits: PlotLimits = (),
    markers: Frequencies | None = None,
) -> Choices:
    is_one = isinstance(limits, str) or not isinstance(limits, Iterable)
    items: list[Any] = [limits] if is_one else list(limits)  # type: ignore[arg-type]
    written = [each for each in items if isinstance(each, str | os.PathLike)]
    has_markers = markers is not None and np.size(markers)  # type: ignore[arg-type]
    return Choices(
        traces=split_traces(traces or ()),
        frequency=None if frequency is None else parse_frequency(frequency),
        pairs=pairs_as_text(pairs),
        log_frequency=log_frequency,
        band=parse_band(band),
        limits=[parse_limit(text) for each in written for text in limit_texts(each)],
        levels=[_level(each) for each in items if not isinstance(each, str | os.PathLike)],
        markers=parse_frequencies(markers).tolist() if markers is not None and has_markers else [],
    )


def kind_named(kind: str) -> str:
    """Return the usual spelling of a kind of plot."""
    return kind if kind in CHARTS else quantity_named(kind, CHARTS).name


def is_of_noise(kind: str) -> bool:
    return kind == "noise-circles" or (kind in QUANTITIES and QUANTITIES[kind].of == "noise")


def check_choices(kinds: Sequence[str], choices: Choices) -> None:
    """Refuse a level that has no single axis, and tell of each choice that no panel uses."""
    sweeps = {*kinds} - {*CHARTS}
    if choices.levels and len(sweeps) != 1:
        raise ValueError("a limit is in the unit of one axis: draw one kind against frequency")
    for limit in choices.limits:
        if limit.column.quantity.name not in kinds:
            warn(f"the limit {limit.text!r} is not drawn, since these axes show {kinds[0]}")
    if choices.frequency is not None and "noise-circles" not in kinds:
        warn_unused("the frequency", "it is for noise circles. A marker marks a trace")
    if choices.log_frequency and not sweeps:
        warn_unused("the logarithmic axis", "a chart has no frequency axis")
    if choices.traces and all(map(is_of_noise, kinds)):
        warn_unused("the traces", "noise data has none")
    if {*kinds} == {"noise-circles"}:
        if choices.markers:
            warn_unused("the markers", "noise circles are at one frequency")
        if choices.band != (None, None):
            warn_unused("the band", "noise circles are at one frequency")


def _level(given: Any) -> Level:
    value, *band = given if isinstance(given, Sequence) else [given]
    if value is None or isinstance(value, str) or not math.isfinite(value):
        forms = f"text such as {EXAMPLE!r}, a value, or (value, start, stop)"
        raise ValueError(f"a limit is {forms}, not {given!r}")
    return Level(float(value), parse_band(band or None))
