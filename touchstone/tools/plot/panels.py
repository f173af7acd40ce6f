"""Draw on one pair of axes. The caller chooses each line's colour and label."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ...model.arrays import Floats, Ints
from ...model.diagnostics import hertz, ohms, warn
from ...model.noise import Noise
from ...model.records import UNIT_EXPONENTS, Parameter
from ..quantity.registry import QUANTITIES
from . import decimate
from .choices import Choices
from .marks import Marker, draw_limits, draw_marks
from .select_traces import Curve
from .smith_grid import TURN, smith_grid

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LineStyle = dict[str, Any]

CIRCLE_STEPS_DB = (0.25, 0.5, 1.0, 2.0)

_LARGEST_DRAWN = 1e100  # matplotlib's own arithmetic overflows on values near a double's limit


def sweep(
    ax: "Axes", kind: str, lines: Sequence[tuple[Curve, LineStyle]], choices: Choices
) -> None:
    quantity = QUANTITIES[kind]
    unit = _frequency_axis(ax, [curve.frequency for curve, _ in lines])
    scale, marks = 1 / quantity.usual_size, []
    for curve, style in lines:
        x, y = curve.frequency / unit, curve.values * scale
        breaks = _breaks(curve.frequency, curve.gap_starts)
        if quantity.of == "noise":  # its points are few
            is_second = kind == curve.probe.quantity.name == "noise-figure"
            style = {"marker": ".", **style, **({"linestyle": "--"} if is_second else {})}
        if quantity.parts:
            for part, values, dashes in zip(
                quantity.parts, (y.real, y.imag), ("-", "--"), strict=True
            ):
                look = {"linestyle": dashes, "label": f"{style['label']} {part}"}
                _line(ax, x, values, breaks, style | look)
        else:
            _line(ax, x, y, breaks, style)
        for frequency, value in curve.marked:
            place = frequency / unit, value.real * scale
            marks.append(Marker(frequency, *place, f"{value * scale:.4g}", style["color"]))
    ax.set_ylabel(quantity.axis_label)
    if kind == "db" and any(x.probe.parameter != Parameter.S for x, _ in lines):
        ax.set_ylabel("Magnitude (dB re 1 ohm, 1 S or 1)")
    if kind == "phase":
        ax.set_yticks(range(-180, 181, 90))
    if kind in ("k", "mu"):
        ax.axhline(1, color="0.3", linewidth=0.8, zorder=0)  # the edge of stability
    draw_marks(ax, marks, unit)
    draw_limits(ax, lines, choices, unit, scale)


def smith(ax: "Axes", title: str, lines: Sequence[tuple[Curve, LineStyle]]) -> None:
    references = {_reference(curve) for curve, _ in lines}
    listed = ", ".join(sorted(references)) if len(references) <= 3 else "several references"
    smith_grid(ax, f"{title}, {listed} (dot: first frequency)")
    marks = []
    for curve, style in lines:
        values = np.insert(
            curve.values, _breaks(curve.frequency, curve.gap_starts), complex("nan+nanj")
        )
        kept, is_joined = decimate.in_plane(values)
        x, y = _drawable(values.real[kept]), _drawable(values.imag[kept])
        if not is_joined:
            ax.plot(x, y, ",", color=style["color"])
            x, y = x[:1], y[:1]
        ax.plot(x, y, **{"marker": "o", **style, "markersize": 4, "markevery": [0]})
        for frequency, value in curve.marked:
            text = f"{abs(value):.3g} at {np.angle(value, deg=True):.1f}\N{DEGREE SIGN}"
            marks.append(Marker(frequency, value.real, value.imag, text, style["color"]))
    draw_marks(ax, marks, None)


def noise_circles(
    ax: "Axes",
    lines: Sequence[tuple[Noise, LineStyle]],
    frequency: float | None,
    steps: Sequence[float],
) -> set[float]:
    """Draw circles of equal noise figure, and return the frequencies that they are for."""
    first = lines[0][0]
    wanted = first.frequency[len(first.frequency) // 2] if frequency is None else frequency
    smith_grid(ax, f"Noise circles (source reflection, {first.z0:g} ohm)")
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
            ring = centre[point] + radius[point] * TURN
            look = {
                "color": f"C{number}",
                **style,
                "marker": "",
                "label": f"{label}{best + step:.2f} dB",
            }
            ax.plot(_drawable(ring.real), _drawable(ring.imag), **look)
    return drawn


def _breaks(frequency: Floats, gap_starts: Floats) -> Ints:
    """Return the indices of the points that follow a gap."""
    return np.flatnonzero(np.isin(frequency[:-1], gap_starts)) + 1


def _line(ax: "Axes", x: Floats, y: Floats, breaks: Ints, style: LineStyle) -> None:
    is_logarithmic = ax.get_xscale() == "log"
    x = _drawable(np.where(x > 0, x, np.nan) if is_logarithmic else x)
    starts = np.append(0, breaks)
    alone = starts[np.diff(starts, append=len(x)) == 1]
    dots = x[alone], _drawable(y[alone])
    x, y = np.insert(x, breaks, x[breaks]), np.insert(y, breaks, np.nan)
    kept = decimate.along_axis(np.log(x) if is_logarithmic else x, y)
    look: LineStyle = {"marker": "o" if len(x) == 1 else "", **style}
    ax.plot(x[kept], _drawable(y[kept]), **look)
    if len(breaks) and len(alone):  # a point between gaps has no line to show it
        ax.plot(*dots, ".", color=style["color"])


def _drawable(values: Floats) -> Floats:
    too_large = np.abs(values) > _LARGEST_DRAWN
    if (too_large & np.isfinite(values)).any():
        warn(f"values beyond {_LARGEST_DRAWN:g} are left out of the plot")
    return np.where(too_large, np.nan, values)


def _reference(curve: Curve) -> str:
    z0 = curve.probe.references
    return f"{ohms(z0[0])} ohm" if (z0 == z0[0]).all() else "a reference that varies"


def _frequency_axis(ax: "Axes", sweeps: list[Floats]) -> float:
    """Label the axis unless it has a unit already, and return its unit in hertz."""
    labels = {f"Frequency ({unit})": 10.0**power for unit, power in UNIT_EXPONENTS.items()}
    if ax.get_xlabel() not in labels:
        ax.set_xlabel(f"Frequency ({hertz(max(np.abs(each).max() for each in sweeps)).split()[1]})")
    ax.grid(True, alpha=0.3)
    return labels[ax.get_xlabel()]
