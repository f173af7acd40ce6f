"""Limit lines and markers."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ...model.diagnostics import hertz
from .choices import Limit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LISTED = 8  # values in one panel; more would cover the curves


class Mark(NamedTuple):
    frequency: float
    x: float
    y: float
    text: str
    colour: Any


def draw_limits(ax: "Axes", limits: Sequence[Limit], unit: float) -> None:
    """An open end reaches the edge of the axes, which stay as wide as they are."""
    left, right = ax.get_xlim()
    for value, start, stop in limits:
        ends = [left if start is None else start / unit, right if stop is None else stop / unit]
        ax.plot(ends, [value, value], color="black", linewidth=2, label="_limit", scalex=False)
    if limits:
        ax.set_xlim(left, right)


def draw_marks(ax: "Axes", marks: Sequence[Mark], unit: float | None) -> None:
    """A dot on each curve, with its value. A chart has no `unit`, as it has no frequency axis."""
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
