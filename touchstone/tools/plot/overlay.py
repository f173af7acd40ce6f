"""A figure of several networks: a colour for each, a panel for each trace, and one legend."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import takewhile
from typing import TYPE_CHECKING, Any

from ...model.diagnostics import hertz, printable, refusal
from ...model.network import Network
from ...model.noise import Noise
from . import panels
from .choices import Choices
from .panels import LineStyle
from .select_traces import curves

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
    figure: "Figure", networks: Mapping[str, Network], kinds: Sequence[str], choices: Choices
) -> None:
    from matplotlib.lines import Line2D

    styles = [file_style(number) | {"label": "_"} for number in range(len(networks))]
    drawings = [
        (kind, draw)
        for kind in kinds
        for draw in _panels([*networks.values()], styles, kind, choices)
    ]
    columns = 2 if len(drawings) == 4 else min(len(drawings), _MOST_COLUMNS)  # four make a square
    rows = math.ceil(len(drawings) / columns)
    shared, names = shortened(list(networks))
    grow = 1.5 if len(drawings) == 1 else 1
    width = max(_PANEL_INCHES[0] * columns * grow, 7)
    across = max(1, min(len(names), int(width / (0.9 + 0.08 * max(map(len, names))))))
    figure.set_size_inches(
        width, _PANEL_INCHES[1] * rows * grow + 0.22 * math.ceil(len(names) / across)
    )
    for place, (kind, draw) in enumerate(drawings, 1):
        ax = figure.add_subplot(rows, columns, place)
        if choices.log_frequency and kind not in panels.CHARTS:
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
    """What long names share at their ends; and the rest of each, less its middle if need be."""
    if max(map(len, names)) <= _LONGEST_NAME // 2:
        return "", names
    start = _shared_words(names)
    end = _shared_words([name[start:][::-1] for name in names])
    cores = [name[start : len(name) - end] for name in names]
    before, after = "\u2026" if start else "", "\u2026" if end else ""
    short = [before + core + after for core in cores]
    half = _LONGEST_NAME // 2
    cut = [f"{x[:half]}\u2026{x[-half:]}" if len(x) > _LONGEST_NAME + 1 else x for x in short]
    shared = f"{names[0][:start]}\u2026{names[0][len(names[0]) - end :]}" if start or end else ""
    return shared, cut if len(set(cut)) == len(set(names)) else short


def literal(text: str) -> str:
    """Text that matplotlib neither reads as mathematics nor hides for its leading underscore."""
    text = printable(text).replace("$", r"\$")
    return " " + text if text.startswith("_") else text


def _shared_words(names: list[str]) -> int:
    """How much of their start the names share, without cutting a word in two."""
    alike = takewhile(lambda chars: len(set(chars)) == 1, zip(*names, strict=False))
    shared = "".join(chars[0] for chars in alike)
    return max(shared.rfind(gap) for gap in "/\\_- .") + 1


def file_style(number: int) -> LineStyle:
    """Ten colours can be told apart, so each further ten files add a shape along the line."""
    style: LineStyle = {"color": f"C{number % 10}"}
    if number >= 10:
        shape = _SHAPES[(number // 10 - 1) % len(_SHAPES)]
        style |= {"marker": shape, "markersize": 4, "markevery": (0.015 * (number % 10), 0.15)}
    return style


def _panels(
    networks: list[Network], styles: list[LineStyle], kind: str, choices: Choices
) -> Iterator[Callable[["Axes"], None]]:
    if kind.startswith("noise"):
        noisy = [(x.noise, style) for x, style in zip(networks, styles, strict=True) if x.noise]
        if not noisy:
            raise refusal("cannot-convert", "there is no noise data to plot")
        yield partial(_noise_panel, kind, noisy, choices)
        return
    found = curves(networks, kind, choices)
    names = list(dict.fromkeys(curve.name for curve in found))
    for name in names if choices.traces else names[:_MOST_PANELS_OF_A_KIND]:
        lines = [(x, styles[x.owner]) for x in found if x.name == name]
        if kind == "smith":
            yield partial(panels.smith, title=name, lines=lines)
        else:
            yield partial(_sweep_panel, kind, name, lines, choices)


def _sweep_panel(kind: str, name: str, lines: list[Any], choices: Choices, ax: "Axes") -> None:
    panels.sweep(ax, kind, lines, choices)
    ax.set_title(
        f"{name} (solid: R, dashed: X)" if kind == "impedance" else name, fontsize="medium"
    )


def _noise_panel(
    kind: str, lines: list[tuple[Noise, LineStyle]], choices: Choices, ax: "Axes"
) -> None:
    if kind == "noise-figure":
        panels.noise_figure(ax, lines, choices)
        ax.set_title("NFmin (solid), and with a matched source", fontsize="medium")
        return
    drawn = panels.noise_circles(ax, lines, choices.frequency, [_CIRCLE_STEP_DB])
    span = " to ".join(dict.fromkeys(hertz(each, 4) for each in (min(drawn), max(drawn))))
    title = f"NFmin + {_CIRCLE_STEP_DB} dB at {span}, {lines[0][0].z0:g} ohm"
    ax.set_title(title, fontsize="medium")
