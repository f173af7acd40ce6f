"""The grid of a Smith chart."""

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TURN = np.exp(2j * np.pi * np.linspace(0, 1, 241))


def smith_grid(ax: "Axes", title: str) -> None:
    from matplotlib.collections import LineCollection

    ax.set_title(title, fontsize="medium")
    if any(each.get_gid() == "smith-grid" for each in ax.collections):
        return
    steps = (0.2, 0.5, 1, 2, 5)
    sweep = np.tan(np.linspace(0, np.pi / 2, 200))
    curves: list[Any] = [r / (1 + r) + TURN / (1 + r) for r in steps]
    for x in (0, *steps, *(-step for step in steps)):
        curves.append((sweep + 1j * x - 1) / (sweep + 1j * x + 1))
        if x:
            rim = 1.09 * (1j * x - 1) / (1j * x + 1)
            ax.text(rim.real, rim.imag, f"{x:g}j", ha="center", va="center", size=7, color="0.4")
    for r in steps:
        ax.text((r - 1) / (r + 1), 0.01, f"{r:g}", ha="right", va="bottom", size=7, color="0.4")
    segments = [np.column_stack([curve.real, curve.imag]) for curve in (*curves, TURN)]
    colours = ["0.85"] * len(curves) + ["0.3"]
    ax.add_collection(
        LineCollection(segments, colors=colours, linewidths=0.8, gid="smith-grid", zorder=0)
    )
    ax.update_datalim([(-1.1, -1.1), (1.1, 1.1)])
    ax.set_aspect("equal")
    ax.set_axis_off()
