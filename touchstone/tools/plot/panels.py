"""Draw on one pair of axes. The caller chooses each line's colour and label."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ...model.arrays import Floats
from ...model.diagnostics import hertz, ohms, warn
from ...model.noise import Noise
from ...model.records import UNIT_EXPONENTS, Parameter
from ..quantity import Trace, evaluate
from . import decimate
from .select_traces import quantity_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LineStyle = dict[str, Any]

# The kinds that are drawn against frequency, and the label of each one's axis.
SWEEPS = {
    "magnitude": "Magnitude (dB)",
    "phase": "Phase (degrees)",
    "unwrapped-phase": "Unwrapped phase (degrees)",
    "group-delay": "Group delay (ns)",
    "vswr": "VSWR",
    "impedance": "Input impedance (ohm)",
    "k": "Stability factor K",
    "mu": "Stability factor \u03bc",
}
CHARTS = ("smith", "noise-circles")  # the kinds that have no frequency axis
CIRCLE_STEPS_DB = (0.25, 0.5, 1.0, 2.0)

_LARGEST_DRAWN = 1e100  # matplotlib's own arithmetic overflows on values near a double's limit
_TURN = np.exp(2j * np.pi * np.linspace(0, 1, 241))


def sweep(ax: "Axes", kind: str, lines: Sequence[tuple[Trace, LineStyle]]) -> None:
    unit = _frequency_axis(ax, [trace.network.frequency for trace, _ in lines])
    for trace, style in lines:
        x, y = trace.network.frequency / unit, evaluate(quantity_of(kind), trace)
        if kind == "impedance":
            _line(ax, x, y.real, {**style, "linestyle": "-", "label": f"{style['label']} R"})
            _line(ax, x, y.imag, {**style, "linestyle": "--", "label": f"{style['label']} X"})
        else:
            _line(ax, x, y * 1e9 if kind == "group-delay" else y, style)
    ax.set_ylabel(SWEEPS[kind])
    if kind == "magnitude" and any(x.network.parameter != Parameter.S for x, _ in lines):
        ax.set_ylabel("Magnitude (dB re 1 ohm, 1 S or 1)")
    if kind == "phase":
        ax.set_yticks(range(-180, 181, 90))
    if kind in ("k", "mu"):
        ax.axhline(1, color="0.3", linewidth=0.8, zorder=0)  # the edge of stability


def smith(ax: "Axes", title: str, lines: Sequence[tuple[Trace, LineStyle]]) -> None:
    references = {_reference(trace) for trace, _ in lines}
    listed = ", ".join(sorted(references)) if len(references) <= 3 else "several references"
    _smith_grid(ax, f"{title}, {listed} (dot: first frequency)")
    for trace, style in lines:
        kept, is_joined = decimate.in_plane(trace.values)
        x, y = _drawable(trace.values.real[kept]), _drawable(trace.values.imag[kept])
        if not is_joined:
            ax.plot(x, y, ",", color=style["color"])
            x, y = x[:1], y[:1]
        ax.plot(x, y, **{**style, "marker": "o", "markersize": 4, "markevery": [0]})


def noise_figure(ax: "Axes", lines: Sequence[tuple[Noise, LineStyle]]) -> None:
    unit = _frequency_axis(ax, [noise.frequency for noise, _ in lines])
    for noise, style in lines:
        x, label = noise.frequency / unit, style["label"]
        _line(ax, x, noise.nf_min_db, {**style, "marker": ".", "label": f"{label}NFmin"})
        matched = {"marker": ".", "linestyle": "--", "label": f"{label}NF at {noise.z0:g} ohm"}
        _line(ax, x, noise.figure_db(), style | matched)
    ax.set_ylabel("Noise figure (dB)")


def noise_circles(
    ax: "Axes",
    lines: Sequence[tuple[Noise, LineStyle]],
    frequency: float | None,
    steps: Sequence[float],
) -> set[float]:
    """Circles so many dB above NFmin. Returns the frequencies at which they are drawn."""
    first = lines[0][0]
    wanted = first.frequency[len(first.frequency) // 2] if frequency is None else frequency
    _smith_grid(ax, f"Noise circles (source reflection, {first.z0:g} ohm)")
    drawn = set()
    for own, style in lines:
        noise, label = own.renormalize(first.z0), style["label"]
        point = np.abs(noise.frequency - wanted).argmin()
        best, gamma = noise.nf_min_db[point], noise.gamma_opt[point]
        nearest = noise.frequency[point]
        if not noise.frequency.min() <= wanted <= noise.frequency.max():
            warn(
                f"{hertz(wanted)} is outside the noise data, so the circles are at {hertz(nearest)}"
            )
        drawn.add(float(nearest))
        mark = {"color": style.get("color", "black"), "marker": style.get("marker", "+")}
        title = f"{label}{best:.2f} dB at {hertz(nearest, 4)}"
        ax.plot(_drawable(gamma.real), _drawable(gamma.imag), linestyle="", label=title, **mark)
        for number, step in enumerate(steps):
            centre, radius = noise.circle(best + step)
            ring = centre[point] + radius[point] * _TURN
            look = {
                "color": f"C{number}",
                **style,
                "marker": "",
                "label": f"{label}{best + step:.2f} dB",
            }
            ax.plot(_drawable(ring.real), _drawable(ring.imag), **look)
    return drawn


def _line(ax: "Axes", x: Floats, y: Floats, style: LineStyle) -> None:
    is_logarithmic = ax.get_xscale() == "log"
    x = _drawable(np.where(x > 0, x, np.nan) if is_logarithmic else x)
    kept = decimate.along_axis(np.log(x) if is_logarithmic else x, y)
    look: LineStyle = {"marker": "o" if len(x) == 1 else "", **style}
    ax.plot(x[kept], _drawable(y[kept]), **look)


def _drawable(values: Floats) -> Floats:
    too_large = np.abs(values) > _LARGEST_DRAWN
    if (too_large & np.isfinite(values)).any():
        warn(f"values beyond {_LARGEST_DRAWN:g} are left out of the plot")
    return np.where(too_large, np.nan, values)


def _reference(trace: Trace) -> str:
    z0 = trace.network.z0[:, trace.row]
    return f"{ohms(z0[0])} ohm" if (z0 == z0[0]).all() else "a reference that varies"


def _frequency_axis(ax: "Axes", sweeps: list[Floats]) -> float:
    """Label the axis, or keep the unit of what is already drawn. Returns the unit in hertz."""
    labels = {f"Frequency ({unit})": 10.0**power for unit, power in UNIT_EXPONENTS.items()}
    if ax.get_xlabel() not in labels:
        ax.set_xlabel(f"Frequency ({hertz(max(np.abs(each).max() for each in sweeps)).split()[1]})")
    ax.grid(True, alpha=0.3)
    return labels[ax.get_xlabel()]


def _smith_grid(ax: "Axes", title: str) -> None:
    from matplotlib.collections import LineCollection

    ax.set_title(title, fontsize="medium")
    if any(each.get_gid() == "smith-grid" for each in ax.collections):
        return
    steps = (0.2, 0.5, 1, 2, 5)
    sweep = np.tan(np.linspace(0, np.pi / 2, 200))
    curves: list[Any] = [r / (1 + r) + _TURN / (1 + r) for r in steps]
    for x in (0, *steps, *(-step for step in steps)):
        curves.append((sweep + 1j * x - 1) / (sweep + 1j * x + 1))
        if x:
            rim = 1.09 * (1j * x - 1) / (1j * x + 1)
            ax.text(rim.real, rim.imag, f"{x:g}j", ha="center", va="center", size=7, color="0.4")
    for r in steps:
        ax.text((r - 1) / (r + 1), 0.01, f"{r:g}", ha="right", va="bottom", size=7, color="0.4")
    segments = [np.column_stack([curve.real, curve.imag]) for curve in (*curves, _TURN)]
    colours = ["0.85"] * len(curves) + ["0.3"]
    ax.add_collection(
        LineCollection(segments, colors=colours, linewidths=0.8, gid="smith-grid", zorder=0)
    )
    ax.update_datalim([(-1.1, -1.1), (1.1, 1.1)])
    ax.set_aspect("equal")
    ax.set_axis_off()
