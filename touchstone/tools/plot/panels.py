"""Draw on one pair of axes: curves, charts, limits and markers. The caller chooses the colours."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...model.arrays import Complexes, Floats, Ints
from ...model.diagnostics import hertz, ohms, warn
from ...model.noise import Noise
from ...model.records import UNIT_EXPONENTS, Parameter
from ...model.units import Band
from ..quantity.registry import QUANTITIES
from ..table.columns import Limit
from ..table.verdicts import Verdict
from .curves import Choices, Curve

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

LineStyle = dict[str, Any]
Lines = Sequence[tuple[Curve, LineStyle]]

_LARGEST_DRAWN = 1e100  # matplotlib's own arithmetic overflows on values near a double's limit
_MOST_LISTED = 8  # values below one panel
_LINE_HEIGHT = 12  # points
_COLOURS = {"fail": "red", "unknown": "darkorange", "pass": "green"}
_MOST_CROSSES = 400  # on one curve
_TURN = np.exp(2j * np.pi * np.linspace(0, 1, 241))  # the unit circle
_COLUMNS = 2000  # across a panel: more than it has pixels
_CELLS = 500  # to a unit of a Smith chart, likewise
_MOST_JOINED = 40_000  # points; beyond that, a line is slow to draw and shows only a blot


class _Marker(NamedTuple):
    frequency: float
    x: float
    y: float
    text: str
    colour: Any


def sweep(ax: "Axes", kind: str, lines: Lines, choices: Choices) -> None:
    quantity = QUANTITIES[kind]
    if choices.log_frequency:
        ax.set_xscale("log")
    unit = _frequency_axis(ax, [curve.frequency for curve, _ in lines])
    scale, marks = 1 / quantity.usual_size, []
    for curve, style in lines:
        x, y = curve.frequency / unit, curve.values * scale
        if quantity.of == "noise":  # its points are few
            is_second = kind == curve.probe.quantity.name == "noise-figure"
            style = {"marker": ".", **style, **({"linestyle": "--"} if is_second else {})}
        if quantity.parts:
            for part, values, dashes in zip(
                quantity.parts, (y.real, y.imag), ("-", "--"), strict=True
            ):
                look = {"linestyle": dashes, "label": f"{style['label']} {part}"}
                _line(ax, x, values, curve.breaks, style | look)
        else:
            _line(ax, x, y, curve.breaks, style)
        for frequency, value in curve.marked:
            place = frequency / unit, value.real * scale
            marks.append(_Marker(frequency, *place, f"{value * scale:.4g}", style["color"]))
    ax.set_ylabel(quantity.axis_label)
    if kind == "db" and any(x.probe.parameter != Parameter.S for x, _ in lines):
        ax.set_ylabel("Magnitude (dB re 1 ohm, 1 S or 1)")
    if kind == "phase":
        ax.set_yticks(range(-180, 181, 90))
    if kind in ("k", "mu"):
        ax.axhline(1, color="0.3", linewidth=0.8, zorder=0)  # the edge of stability
    _draw_marks(ax, marks, unit)
    _draw_limits(ax, lines, choices, unit, scale)


def smith(ax: "Axes", title: str, lines: Lines) -> None:
    references = {_reference(curve) for curve, _ in lines}
    listed = ", ".join(sorted(references)) if len(references) <= 3 else "several references"
    _smith_grid(ax, f"{title}, {listed} (dot: first frequency)")
    marks = []
    for curve, style in lines:
        values = np.insert(curve.values, curve.breaks, complex("nan+nanj"))
        kept, is_joined = _in_plane(values)
        x, y = _drawable(values.real[kept]), _drawable(values.imag[kept])
        if not is_joined:
            ax.plot(x, y, ",", color=style["color"])
            x, y = x[:1], y[:1]
        ax.plot(x, y, **{"marker": "o", **style, "markersize": 4, "markevery": [0]})
        for frequency, value in curve.marked:
            text = f"{abs(value):.3g} at {np.angle(value, deg=True):.1f}\N{DEGREE SIGN}"
            marks.append(_Marker(frequency, value.real, value.imag, text, style["color"]))
    _draw_marks(ax, marks, None)


def noise_circles(
    ax: "Axes",
    lines: Sequence[tuple[Noise, LineStyle]],
    frequency: float | None,
    steps: Sequence[float],
) -> set[float]:
    """Draw circles of equal noise figure, and return the frequencies that they are for."""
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
            title = f"{label}{best + step:.2f} dB"
            look = {"color": f"C{number}", **style, "marker": "", "label": title}
            ax.plot(_drawable(ring.real), _drawable(ring.imag), **look)
    return drawn


def make_room(figure: "Figure") -> None:
    """Make a figure taller by the text below its panels, so that they keep their size."""
    lines: Counter[object] = Counter()
    for ax in figure.axes:
        place = ax.get_subplotspec()
        lines[ax.figure, place and place.colspan.start] += _lines_below(ax)
    figure.set_figheight(figure.get_figheight() + max(lines.values()) * _LINE_HEIGHT / 72)


def _line(ax: "Axes", x: Floats, y: Floats, breaks: Ints, style: LineStyle) -> None:
    is_logarithmic = ax.get_xscale() == "log"
    x = _drawable(np.where(x > 0, x, np.nan) if is_logarithmic else x)
    starts = np.append(0, breaks)
    alone = starts[np.diff(starts, append=len(x)) == 1]
    dots = x[alone], _drawable(y[alone])
    x, y = np.insert(x, breaks, x[breaks]), np.insert(y, breaks, np.nan)
    kept = _along_axis(np.log(x) if is_logarithmic else x, y)
    look: LineStyle = {"marker": "o" if len(x) == 1 else "", **style}
    ax.plot(x[kept], _drawable(y[kept]), **look)
    if len(breaks) and len(alone):  # a point between gaps has no line to show it
        ax.plot(*dots, ".", color=style["color"])


def _along_axis(x: Floats, y: Floats) -> Ints:
    """Thin a long curve: keep the ends, extremes and first missing value of each slice of x."""
    if len(x) <= 4 * _COLUMNS:
        return np.arange(len(x))
    known = x[np.isfinite(x)]
    low, high = (known.min(), known.max()) if len(known) else (0, 0)
    columns = np.nan_to_num((x - low) / (high - low) * _COLUMNS, posinf=0, neginf=0).astype(int)
    # A sweep that is out of order comes back to a column, and each visit counts on its own.
    starts = np.append(0, np.flatnonzero(np.diff(columns)) + 1)
    if len(starts) > 4 * _COLUMNS:
        starts = np.arange(0, len(x), len(x) // _COLUMNS)
    visit = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(x)))
    finite = np.where(np.isfinite(y), y, np.nan)
    kept = [starts, starts[1:] - 1, np.array([len(x) - 1])]
    for is_wanted in (
        finite == np.fmin.reduceat(finite, starts)[visit],
        finite == np.fmax.reduceat(finite, starts)[visit],
        np.isnan(finite),
    ):
        places = np.flatnonzero(is_wanted)
        kept.append(places[np.diff(visit[places], prepend=-1) != 0])
    return np.unique(np.concatenate(kept))


def _in_plane(values: Complexes) -> tuple[Ints, bool]:
    """Return the points to draw on a Smith chart, and whether a line may join them."""
    if len(values) <= 4 * _COLUMNS:
        return np.arange(len(values)), True
    cells = np.round(np.nan_to_num(values) * _CELLS)
    moves = np.flatnonzero(np.append(True, cells[1:] != cells[:-1]))
    if len(moves) <= _MOST_JOINED:
        return moves, True
    return np.sort(np.unique(np.round(cells / 2), return_index=True)[1]), False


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


def _draw_limits(ax: "Axes", lines: Lines, choices: Choices, unit: float, scale: float) -> None:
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
    for _, verdict in chain.from_iterable(judged.values()):
        _cross_failures(ax, verdict, unit, scale)


def _cross_failures(ax: "Axes", verdict: Verdict, unit: float, scale: float) -> None:
    if verdict.marked is None or not len(verdict.marked.frequency):
        return
    step = 1 + len(verdict.marked.frequency) // _MOST_CROSSES
    frequency, values = (each[::step] for each in verdict.marked)
    heights = np.clip(values * scale, *ax.get_ylim())  # an infinite VSWR is shown at the top
    look: dict[str, Any] = {"color": "red", "markersize": 5, "scalex": False, "scaley": False}
    ax.plot(frequency / unit, heights, "x", label="_fails", **look)


def _draw_marks(ax: "Axes", marks: Sequence[_Marker], unit: float | None) -> None:
    """Put a dot on each curve, and list the values. A chart has no frequency axis, so no `unit`."""
    if unit:
        for frequency in {mark.frequency for mark in marks}:
            ax.axvline(frequency / unit, color="0.4", linewidth=0.8, linestyle=":", label="_marker")
    for mark in marks:
        ax.plot(mark.x, mark.y, "v", color=mark.colour, markeredgecolor="black", label="_marker")
    for mark in marks if len(marks) <= _MOST_LISTED else ():
        _write_below(ax, f"{hertz(mark.frequency, 6)}: {mark.text}", mark.colour)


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
