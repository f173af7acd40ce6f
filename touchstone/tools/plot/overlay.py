"""A figure of several networks: a colour for each, a panel for each trace, and one legend."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import takewhile
from typing import TYPE_CHECKING, Any

from ...model.diagnostics import hertz, printable
from ...model.noise import Noise
from ..quantity.registry import QUANTITIES
from ..quantity.study import Study
from . import panels
from .choices import CHARTS, Choices
from .panels import LineStyle
from .select_traces import curves, noises

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PANEL_INCHES = (4.2, 3.5)
_MOST_COLUMNS = 4
_MOST_PANELS_OF_A_KIND = 8  # by default
_LONGEST_NAME = 32
_SHAPES = "os^Dx*P"
_CIRCLE_STEP_DB = 0.5


def fill(
    figure: "Figure", studies: Mapping[str, Study], kinds: Sequence[str], choices: Choices
) -> None:
    from matplotlib.lines import Line2D

    styles = [file_style(number) | {"label": "_"} for number in range(len(studies))]
    drawings = [(kind, draw) for kind in kinds for draw in _panels(studies, styles, kind, choices)]
    columns = 2 if len(drawings) == 4 else min(len(drawings), _MOST_COLUMNS)  # four make a square
    rows = math.ceil(len(drawings) / columns)
    shared, names = shortened(list(studies))
    grow = 1.5 if len(drawings) == 1 else 1
    width = max(_PANEL_INCHES[0] * columns * grow, 7)
    across = max(1, min(len(names), int(width / (0.9 + 0.08 * max(map(len, names))))))
    figure.set_size_inches(
        width, _PANEL_INCHES[1] * rows * grow + 0.22 * math.ceil(len(names) / across)
    )
    for place, (kind, draw) in enumerate(drawings, 1):
        ax = figure.add_subplot(rows, columns, place)
        if choices.log_frequency and kind not in CHARTS:
            ax.set_xscale("log")
        draw(ax)
    handles = [Line2D([], [], color=style["color"], marker=style.get("marker")) for style in styles]
    figure.legend(
        handles,
        map(literal, names),
        loc="outside lower center",
        ncols=across,
        frameon=False,
        title=literal(shared) or None,
    )


def shortened(names: list[str]) -> tuple[str, list[str]]:
    """Return what long names share at their ends, and the rest of each, cut short if need be."""
    if max(map(len, names)) <= _LONGEST_NAME // 2:
        return "", names
    start = _shared_words(names)
    end = _shared_words([name[start:][::-1] for name in names])
    if start + end <= _LONGEST_NAME // 4:  # as when they share only ".s2p"
        start = end = 0
    cores = [name[start : len(name) - end] for name in names]
    before, after = "\u2026" if start else "", "\u2026" if end else ""
    short = [before + core + after for core in cores]
    half = _LONGEST_NAME // 2
    cut = [f"{x[:half]}\u2026{x[-half:]}" if len(x) > _LONGEST_NAME + 1 else x for x in short]
    shared = f"{names[0][:start]}\u2026{names[0][len(names[0]) - end :]}" if start or end else ""
    return shared, cut if len(set(cut)) == len(set(names)) else short


def literal(text: str) -> str:
    """Escape text, so that matplotlib neither reads it as mathematics nor hides it for a `_`."""
    text = printable(text).replace("$", r"\$")
    return " " + text if text.startswith("_") else text


def _shared_words(names: list[str]) -> int:
    """Return how many characters the names share at their start, in whole words."""
    alike = takewhile(lambda chars: len(set(chars)) == 1, zip(*names, strict=False))
    shared = "".join(chars[0] for chars in alike)
    return max(shared.rfind(gap) for gap in "/\\_- .") + 1


def file_style(number: int) -> LineStyle:
    """Return a file's line style. Ten colours can be told apart, so each ten more add a shape."""
    style: LineStyle = {"color": f"C{number % 10}"}
    if number >= 10:
        shape = _SHAPES[(number // 10 - 1) % len(_SHAPES)]
        style |= {"marker": shape, "markersize": 4, "markevery": (0.015 * (number % 10), 0.15)}
    return style


def _panels(
    studies: Mapping[str, Study], styles: list[LineStyle], kind: str, choices: Choices
) -> Iterator[Callable[["Axes"], None]]:
    if kind == "noise-circles":
        noisy = [(noise, styles[owner]) for owner, noise in noises(studies).items()]
        yield partial(_circles_panel, noisy, choices)
        return
    found = curves(studies, kind, choices)
    if kind == "noise-figure":
        title = "NFmin (solid), and with a matched source"
        yield partial(_sweep_panel, kind, title, [(x, styles[x.owner]) for x in found], choices)
        return
    names = list(dict.fromkeys(curve.name for curve in found))
    for name in names if choices.traces or choices.limits else names[:_MOST_PANELS_OF_A_KIND]:
        lines = [(x, styles[x.owner]) for x in found if x.name == name]
        if kind == "smith":
            yield partial(panels.smith, title=name, lines=lines)
        else:
            yield partial(_sweep_panel, kind, name, lines, choices)


def _sweep_panel(kind: str, title: str, lines: list[Any], choices: Choices, ax: "Axes") -> None:
    panels.sweep(ax, kind, lines, choices)
    if parts := QUANTITIES[kind].parts:
        title += f" (solid: {parts[0]}, dashed: {parts[1]})"
    ax.set_title(title, fontsize="medium")


def _circles_panel(lines: list[tuple[Noise, LineStyle]], choices: Choices, ax: "Axes") -> None:
    drawn = panels.noise_circles(ax, lines, choices.frequency, [_CIRCLE_STEP_DB])
    span = " to ".join(dict.fromkeys(hertz(each, 4) for each in (min(drawn), max(drawn))))
    title = f"NFmin + {_CIRCLE_STEP_DB} dB at {span}, {lines[0][0].z0:g} ohm"
    ax.set_title(title, fontsize="medium")
