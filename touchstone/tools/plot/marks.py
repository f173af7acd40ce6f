"""Limit lines and markers."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...model.diagnostics import hertz
from ...model.units import Band
from ..table.limits import Limit, Verdict
from .choices import Choices
from .select_traces import Curve

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LISTED = 8  # values in one panel; more would cover the curves
_COLOURS = {"fail": "red", "unknown": "darkorange", "pass": "green"}
_MOST_CROSSES = 400  # on one curve


class Marker(NamedTuple):
    frequency: float
    x: float
    y: float
    text: str
    colour: Any


def draw_limits(
    ax: "Axes",
    lines: Sequence[tuple[Curve, dict[str, Any]]],
    choices: Choices,
    unit: float,
    scale: float,
) -> None:
    """Draw each level and each limit with its verdict, and put a cross on what fails."""
    judged: dict[Limit, list[tuple[str, Verdict]]] = {}
    for curve, _ in lines:
        for limit, verdict in curve.verdicts:
            judged.setdefault(limit, []).append((curve.name, verdict))
    if not (judged or choices.levels):
        return
    edges = ax.get_xlim()

    def draw_level(value: float, band: Band) -> tuple[float, float]:
        """Draw a line over a band, and return where its visible part starts."""
        ends = [edge if end is None else end / unit for end, edge in zip(band, edges, strict=True)]
        ax.plot(ends, [value, value], color="black", linewidth=2, label="_limit", scalex=False)
        return max(ends[0], edges[0]), value

    for level in choices.levels:
        draw_level(*level)
    for limit, verdicts in judged.items():
        condition = limit.column.condition or limit.condition
        if limit.ending:  # it is a limit on a frequency
            ax.axvline(limit.condition.number / unit, color="black", linewidth=2, label="_limit")
        if condition.unit == "Hz":
            place = limit.condition.number / unit, float(np.mean(ax.get_ylim()))
        else:
            place = draw_level(condition.number * scale, limit.band or choices.band)
        _write_verdicts(ax, place, verdicts, is_above=condition.comparison[0] == "<")
    ax.set_xlim(*edges)
    ax.margins(y=0.08)  # room for the words
    for verdicts in judged.values():
        for _, verdict in verdicts:
            _cross_failures(ax, verdict, unit, scale)


def _write_verdicts(
    ax: "Axes", place: tuple[float, float], verdicts: list[tuple[str, Verdict]], is_above: bool
) -> None:
    """Write the verdicts beside a limit's line, on the side where the curve must not be."""
    counts = Counter(verdict.verdict for _, verdict in verdicts)
    present = [word for word in _COLOURS if counts[word]]
    words = ", ".join(f"{counts[word]} {word}" if len(verdicts) > 1 else word for word in present)
    ax.annotate(
        f"{verdicts[0][0]}: {words}",
        place,
        xytext=(2, 3 if is_above else -3),
        textcoords="offset points",
        va="bottom" if is_above else "top",
        color=_COLOURS[present[0]],
        fontsize="small",
        fontweight="bold",
    )


def _cross_failures(ax: "Axes", verdict: Verdict, unit: float, scale: float) -> None:
    if verdict.marked is None or not len(verdict.marked.frequency):
        return
    step = 1 + len(verdict.marked.frequency) // _MOST_CROSSES
    frequency, values = (each[::step] for each in verdict.marked)
    heights = np.clip(values * scale, *ax.get_ylim())  # an infinite VSWR is shown at the top
    look: dict[str, Any] = {"color": "red", "markersize": 5, "scalex": False, "scaley": False}
    ax.plot(frequency / unit, heights, "x", label="_fails", **look)


def draw_marks(ax: "Axes", marks: Sequence[Marker], unit: float | None) -> None:
    """Put a dot on each curve, and list the values. A chart has no frequency axis, so no `unit`."""
    if unit:
        for frequency in {mark.frequency for mark in marks}:
            ax.axvline(frequency / unit, color="0.4", linewidth=0.8, linestyle=":", label="_marker")
    for mark in marks:
        ax.plot(mark.x, mark.y, "v", color=mark.colour, markeredgecolor="black", label="_marker")
    lines = [(f"{hertz(mark.frequency, 6)}: {mark.text}", mark.colour) for mark in marks]
    for row, (text, colour) in enumerate(lines if len(lines) <= _MOST_LISTED else ()):
        ax.annotate(
            text,
            (0, 0),
            xycoords="axes fraction",
            xytext=(5, 5 + 12 * (len(lines) - 1 - row)),
            textcoords="offset points",
            color=colour,
            fontsize="small",
            bbox={"facecolor": "white", "alpha": 0.8, "edgecolor": "none", "pad": 1},
        )
