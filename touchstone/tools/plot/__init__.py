"""Lay out the figures of `plot` and of the command. They need matplotlib."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import cycle, takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ...model.arrays import ignore_fp_errors
from ...model.diagnostics import each_warning_once, hertz, printable
from ...model.network import Network
from ...model.rf.port_pairs import Pairs
from ...model.units import BandLike, Frequencies, Frequency
from ..inputs import Inputs, named_inputs, networks_of
from ..quantity.registry import QUANTITIES, KindName
from ..quantity.study import Study
from . import panels
from .curves import (
    CHARTS,
    Choices,
    Curve,
    PlotLimits,
    check_choices,
    curves,
    kind_named,
    make_choices,
    noises,
)
from .panels import LineStyle

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MISSING_EXTRA = (
    'plots need matplotlib: run pip install ".[plot]" in the project, or pip install matplotlib'
)

_DASHES = ("-", "--", ":", "-.")

_PANEL_INCHES = (4.2, 3.5)
_MOST_COLUMNS = 4
_MOST_PANELS_OF_A_KIND = 8  # by default
_LONGEST_NAME = 32
_SHAPES = "os^Dx*P"
_CIRCLE_STEPS_DB = (0.25, 0.5, 1.0, 2.0)
_CIRCLE_STEP_DB = 0.5  # where several files share a panel


@ignore_fp_errors
def plot(
    networks: Inputs,
    ax: "Axes | None" = None,
    *,
    kind: KindName | Literal["smith", "noise-circles"] | str | None = None,
    traces: str | Iterable[str] | None = None,
    frequency: Frequency | None = None,
    pairs: Pairs | None = None,
    log_frequency: bool = False,
    band: BandLike | None = None,
    limits: PlotLimits = (),
    markers: Frequencies | None = None,
    **reading: Any,
) -> "Axes":
    """Draw one kind of plot of one network or several. It needs matplotlib.

    Parameters
    ----------
    networks : A network or a path, a list of them, or a dict of them by label.
    ax : The axes to draw on. By default, a new figure is made.
    kind : "smith", "noise-circles" or any kind of `quantity`. The default is the first limit's
        kind, or else "db".
    traces : Names such as "S21" or "Sdd21,Sdd11".
    frequency : Noise circles are drawn at the noise point that is nearest to this.
    pairs : The ports that pair up, such as "1,3 2,4". They make the default traces differential.
    log_frequency : Make the frequency axis logarithmic.
    band : Show only from start to stop, such as "1GHz:3GHz".
    limits : Limits as in `table`, which are drawn with their verdicts. A bare value in the unit of
        the axis, or (value, start, stop), is only drawn.
    markers : Frequencies at which each trace is marked.
    **reading : Any arguments of `load`, for paths.

    Returns
    -------
    The matplotlib axes.

    Examples
    --------
    >>> antenna = touchstone.loads("# RI\\n1 0.2 0\\n2 0.5 0\\n")
    >>> touchstone.plot(antenna, limits="vswr < 2").get_ylabel()
    'VSWR'
    """
    choices = make_choices(traces, frequency, pairs, log_frequency, band, limits, markers)
    kind = kind_named(kind) if kind is not None else [*choices.limit_kinds, "db"][0]
    named = named_inputs(networks)
    if not named:
        raise ValueError("there is no network to plot")
    labels = [each.name for each in named]
    labels = labels if isinstance(networks, Mapping) else short_paths(labels)
    loaded = networks_of([each.source for each in named], reading)
    with _studying(dict(zip(labels, loaded, strict=True)), [kind], choices) as studies:
        return _draw(studies, ax, kind, choices)


@ignore_fp_errors
def overview(
    figure: "Figure", networks: Mapping[str, Network], kinds: Sequence[str] | None, choices: Choices
) -> None:
    """Fill a figure with a panel for each of the kinds and of the limits' kinds."""
    kinds = list(dict.fromkeys([*map(kind_named, kinds or ()), *choices.limit_kinds]))
    kinds = kinds or (["db"] if choices.levels else _usual_kinds(list(networks.values())))
    figure.set_layout_engine("constrained")
    with _studying(networks, kinds, choices) as studies:
        (_fill_for_several if len(studies) > 1 else _fill_for_one)(figure, studies, kinds, choices)
    panels.make_room(figure)


def short_paths(paths: list[str]) -> list[str]:
    """Return the shortest ends of the paths that tell them apart."""
    parts = [Path(path).parts for path in paths]
    for depth in range(1, max(map(len, parts))):
        labels = ["/".join(each[-depth:]) for each in parts]
        if len(set(labels)) == len(set(parts)):
            return labels
    return paths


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


def pyplot() -> Any:
    try:
        import matplotlib.pyplot
    except ImportError as error:
        raise ImportError(MISSING_EXTRA) from error
    return matplotlib.pyplot


@contextmanager
def _studying(
    networks: Mapping[str, Network], kinds: Sequence[str], choices: Choices
) -> Iterator[dict[str, Study]]:
    """Yield the networks to draw, by label. A label names its reference unless that is 50 ohm.

    Afterwards, issue each warning once, and not once for each panel.
    """
    studies = {}
    for label, network in networks.items():
        study = Study(network, choices.pairs)
        is_named = study.unusual_reference in label  # as is the usual one, which is no text
        studies[label if is_named else f"{label} ({study.unusual_reference})"] = study
    with each_warning_once():
        check_choices(kinds, choices)
        yield studies
        for study in studies.values():
            study.warn_of_idle_pairs()


def _usual_kinds(networks: list[Network]) -> list[str]:
    """Choose the panels. The phases of more than two ports cover each other, so they have none."""
    phase = ["phase"] if all(network.ports <= 2 for network in networks) else []
    noise = ["noise-figure", "noise-circles"] if any(network.noise for network in networks) else []
    return ["db", *phase, "smith", *noise]


def _fill_for_one(
    figure: "Figure", studies: Mapping[str, Study], kinds: Sequence[str], choices: Choices
) -> None:
    sweeps = [kind for kind in kinds if kind not in CHARTS]
    charts = [kind for kind in kinds if kind in CHARTS]
    columns = [column for column in (sweeps, charts) if column]
    figure.set_size_inches(7 * len(columns), max(3.0 * len(sweeps), 4.5 * len(charts), 4.5))
    parts = figure.subfigures(1, len(columns), squeeze=False)[0]
    for part, column in zip(parts, columns, strict=True):
        for ax, kind in zip(part.subplots(len(column), squeeze=False)[:, 0], column, strict=True):
            _draw(studies, ax, kind, choices)
    figure.suptitle(_literal(next(iter(studies))))


def _draw(studies: Mapping[str, Study], ax: "Axes | None", kind: str, choices: Choices) -> "Axes":
    prefixes = [f"{_literal(label)}: " for label in studies] if len(studies) > 1 else [""]
    noisy = noises(studies) if kind == "noise-circles" else {}
    found = [] if noisy else curves(studies, kind, choices)
    lines = [(curve, _style(curve, found, prefixes, bool(choices.traces))) for curve in found]
    if ax is None:
        ax = pyplot().subplots(layout="constrained")[1]
    if noisy:
        circles = [
            (noise, {"label": prefixes[owner], "linestyle": dashes, "marker": marker})
            for (owner, noise), dashes, marker in zip(noisy.items(), cycle(_DASHES), cycle("+x1*"))
        ]
        panels.noise_circles(ax, circles, choices.frequency, _CIRCLE_STEPS_DB)
    elif kind == "smith":
        panels.smith(ax, "Smith chart", lines)
    else:
        panels.sweep(ax, kind, lines, choices)
    ports = max(study.network.ports for study in studies.values())
    if kind == "db" and ports > 2:
        shown = len({curve.name for curve in found})
        ax.set_title(f"{shown} of {ports * ports:,} traces", fontsize="small", loc="left")
    first = next(iter(studies.values()))
    is_named = len(studies) > 1 or kind in CHARTS or not first.unusual_reference
    _legend(ax, prefixes, None if is_named else f"on {first.unusual_reference}")
    return ax


def _style(curve: Curve, found: list[Curve], labels: list[str], named: bool) -> LineStyle:
    network, row, column = curve.probe.network, curve.probe.row, curve.probe.column
    own = [each.name for each in found if each.owner == curve.owner]
    label = labels[curve.owner] + curve.name
    # One trace each tells files apart by colour; several, by dashes.
    if len(own) == 1 or curve.probe.quantity.of == "noise":
        return _file_style(curve.owner) | {"label": label}
    if len(labels) > len(_DASHES):  # too many files for dashes, so those tell the traces apart
        names = list(dict.fromkeys(each.name for each in found))
        dashes = _DASHES[names.index(curve.name) % len(_DASHES)]
        return _file_style(curve.owner) | {"label": label, "linestyle": dashes}
    # A two-port's trace has the same colour in every panel.
    place = row + 2 * column if network.ports == 2 and not named else own.index(curve.name)
    style: LineStyle = {"label": label, "color": f"C{place}", "linestyle": _DASHES[curve.owner % 4]}
    # S12 often equals S21, and S22 equals S11, so the later ones let the earlier show through.
    if column > 0:
        style |= {"linestyle": "--"} if len(labels) == 1 else {"linewidth": 0.7, "zorder": 2.1}
    return style


def _legend(ax: "Axes", prefixes: list[str], title: str | None) -> None:
    from matplotlib.lines import Line2D

    lines = [line for line in ax.get_lines() if not str(line.get_label()).startswith("_")]
    entries = [(str(line.get_label()), line) for line in lines]
    if len(prefixes) > len(_DASHES) and all(x.startswith(tuple(prefixes)) for x, _ in entries):
        # An entry for each file and one for each trace, where there would be one for each pair.
        files, traces = {}, {}
        for label, line in entries:
            prefix = max((x for x in prefixes if label.startswith(x)), key=len)
            file, trace = prefix.removesuffix(": "), label.removeprefix(prefix)
            files[file] = Line2D([], [], color=line.get_color(), marker=line.get_marker())
            traces[trace] = Line2D([], [], color="black", linestyle=line.get_linestyle())
        if len(traces) <= len(_DASHES):
            shared, names = shortened(list(files))
            entries = list(zip(names, files.values(), strict=True))
            if len(traces) == 1:
                title = f"{next(iter(traces))} {shared}".strip()
            else:
                title, entries = shared, [*entries, *traces.items()]
    if entries:
        ax.legend(
            [line for _, line in entries],
            [label for label, _ in entries],
            title=title or None,
            fontsize="small",
            title_fontsize="small",
            loc="upper left",
            bbox_to_anchor=(1.01, 1),
            frameon=False,
            ncols=1 + (len(entries) - 1) // 18,
        )


def _fill_for_several(
    figure: "Figure", studies: Mapping[str, Study], kinds: Sequence[str], choices: Choices
) -> None:
    from matplotlib.lines import Line2D

    styles = [_file_style(number) | {"label": "_"} for number in range(len(studies))]
    drawings = [(kind, *each) for kind in kinds for each in _panels(studies, styles, kind, choices)]
    columns = 2 if len(drawings) == 4 else min(len(drawings), _MOST_COLUMNS)  # four make a square
    rows = math.ceil(len(drawings) / columns)
    shared, names = shortened(list(studies))
    grow = 1.5 if len(drawings) == 1 else 1
    width = max(_PANEL_INCHES[0] * columns * grow, 7)
    across = max(1, min(len(names), int(width / (0.9 + 0.08 * max(map(len, names))))))
    figure.set_size_inches(
        width, _PANEL_INCHES[1] * rows * grow + 0.22 * math.ceil(len(names) / across)
    )
    for place, (kind, title, lines) in enumerate(drawings, 1):
        _draw_panel(figure.add_subplot(rows, columns, place), kind, title, lines, choices)
    handles = [Line2D([], [], color=style["color"], marker=style.get("marker")) for style in styles]
    figure.legend(
        handles,
        map(_literal, names),
        loc="outside lower center",
        ncols=across,
        frameon=False,
        title=_literal(shared) or None,
    )


def _panels(
    studies: Mapping[str, Study], styles: list[LineStyle], kind: str, choices: Choices
) -> list[tuple[str, list[Any]]]:
    """Return the title and the lines of each panel of a kind. Each trace has its own panel."""
    if kind == "noise-circles":
        return [("NFmin", [(noise, styles[owner]) for owner, noise in noises(studies).items()])]
    lines = [(curve, styles[curve.owner]) for curve in curves(studies, kind, choices)]
    if kind == "noise-figure":
        return [("NFmin (solid), and with a matched source", lines)]
    names = list(dict.fromkeys(curve.name for curve, _ in lines))
    shown = names if choices.traces or choices.limits else names[:_MOST_PANELS_OF_A_KIND]
    return [(name, [(x, style) for x, style in lines if x.name == name]) for name in shown]


def _draw_panel(ax: "Axes", kind: str, title: str, lines: list[Any], choices: Choices) -> None:
    if kind == "smith":
        panels.smith(ax, title, lines)
        return
    if kind == "noise-circles":
        drawn = panels.noise_circles(ax, lines, choices.frequency, [_CIRCLE_STEP_DB])
        span = " to ".join(dict.fromkeys(hertz(each, 4) for each in (min(drawn), max(drawn))))
        title += f" + {_CIRCLE_STEP_DB} dB at {span}, {lines[0][0].z0:g} ohm"
    else:
        panels.sweep(ax, kind, lines, choices)
        if parts := QUANTITIES[kind].parts:
            title += f" (solid: {parts[0]}, dashed: {parts[1]})"
    ax.set_title(title, fontsize="medium")


def _file_style(number: int) -> LineStyle:
    """Return a file's line style. Ten colours can be told apart, so each ten more add a shape."""
    style: LineStyle = {"color": f"C{number % 10}"}
    if number >= 10:
        shape = _SHAPES[(number // 10 - 1) % len(_SHAPES)]
        style |= {"marker": shape, "markersize": 4, "markevery": (0.015 * (number % 10), 0.15)}
    return style


def _shared_words(names: list[str]) -> int:
    """Return how many characters the names share at their start, in whole words."""
    alike = takewhile(lambda chars: len(set(chars)) == 1, zip(*names, strict=False))
    shared = "".join(chars[0] for chars in alike)
    return max(shared.rfind(gap) for gap in "/\\_- .") + 1


def _literal(text: str) -> str:
    """Escape text, so that matplotlib neither reads it as mathematics nor hides it for a `_`."""
    text = printable(text).replace("$", r"\$")
    return " " + text if text.startswith("_") else text
