"""Limit lines and markers."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...model.diagnostics import hertz
from ...model.units import Band
from ..table.limits import Limit
from ..table.verdicts import Verdict
from .choices import Choices
from .select_traces import Curve

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_LISTED = 8  # values below one panel
_LINE_HEIGHT = 12  # points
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

    def draw_level(value: float, band: Band) -> None:
        ends = [edge if end is None else end / unit for end, edge in zip(band, edges, strict=True)]
        ax.plot(ends, [value, value], color="black", linewidth=2, label="_limit", scalex=False)

    for level in choices.levels:
        draw_level(*level)
    for limit, verdicts in judged.items():
        condition = limit.column.condition or limit.condition
        if limit.ending or condition.unit == "Hz":  # it is a limit on a frequency
            ax.axvline(limit.condition.number / unit, color="black", linewidth=2, label="_limit")
        if condition.unit != "Hz":
            draw_level(condition.number * scale, limit.band or choices.band)
        counts = Counter(verdict.verdict for _, verdict in verdicts)
        present = [word for word in _COLOURS if counts[word]]
        words = ", ".join(f"{counts[x]} {x}" if len(verdicts) > 1 else x for x in present)
        subject = "" if verdicts[0][0] in limit.text else f" ({verdicts[0][0]})"
        _write_below(ax, f"{words}: {limit.text}{subject}", _COLOURS[present[0]], "bold")
    ax.set_xlim(*edges)
    for verdicts in judged.values():
        for _, verdict in verdicts:
            _cross_failures(ax, verdict, unit, scale)


def _write_below(ax: "Axes", text: str, colour: Any, weight: str = "normal") -> None:
    """Add a line of text under the axes and their labels, where it covers no data."""
    ax.annotate(
        text,
        (0, 0),
        xycoords="axes fraction",
        xytext=(0, -(36 if ax.get_xlabel() else 4) - _LINE_HEIGHT * _lines_below(ax)),
        textcoords="offset points",
        va="top",
        color=colour,
        fontsize="small",
        fontweight=weight,
        gid="below",
    )


def _lines_below(ax: "Axes") -> int:
    return sum(each.get_gid() == "below" for each in ax.texts)


def make_room(figure: "Figure") -> None:
    """Make a figure taller by the text below its panels, so that they keep their size."""
    lines: Counter[object] = Counter()
    for ax in figure.axes:
        place = ax.get_subplotspec()
        lines[ax.figure, place and place.colspan.start] += _lines_below(ax)
    figure.set_figheight(figure.get_figheight() + max(lines.values()) * _LINE_HEIGHT / 72)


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
    for mark in marks if len(marks) <= _MOST_LISTED else ():
        _write_below(ax, f"{hertz(mark.frequency, 6)}: {mark.text}", mark.colour)
