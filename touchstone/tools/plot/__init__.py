"""`plot`, and the figure that the command draws. Both need matplotlib."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ...model.arrays import ignore_fp_errors
from ...model.diagnostics import refusal
from ...model.network import Network, is_from_skrf, require_network
from ...model.rf.interpolation import wanted_frequencies
from ...model.rf.port_pairs import Pairs, reusable_pairs
from ...model.rf.sweeps import Band, known_band
from . import overlay, panels
from .choices import Choices, known_limits
from .overlay import file_style, literal
from .panels import LineStyle
from .select_traces import Curve, curves

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PLOT_KINDS = (*panels.SWEEPS, "smith", "noise-figure", "noise-circles")
MISSING_EXTRA = (
    'plots need matplotlib: run pip install ".[plot]" in the project, or pip install matplotlib'
)

_DASHES = ("-", "--", ":", "-.")

Networks = Network | Sequence[Network] | Mapping[str, Network]


@ignore_fp_errors
def plot(
    networks: Networks,
    ax: "Axes | None" = None,
    *,
    kind: str = "magnitude",
    traces: str | Iterable[str] | None = None,
    frequency: float | None = None,
    pairs: Pairs | None = None,
    log_frequency: bool = False,
    band: Band | None = None,
    limits: float | Iterable[float | Sequence[float | None]] = (),
    markers: ArrayLike | None = None,
) -> "Axes":
    """Draw one network, a list of them or a dict of them by label, and return the axes.

    `kind` is magnitude, smith, noise-circles or any kind of `quantity`. `traces` are names such as
    "S21", or "Sdd21" for these `pairs`. Noise circles are drawn at the noise point nearest to
    `frequency`. Only the `band`, (start, stop), is shown. Each of `limits` is a value in the unit
    of the axis, or (value, start, stop). `markers` are frequencies, which are all in hertz.
    """
    choices = Choices(
        traces=[traces] if isinstance(traces, str) else list(traces or ()),
        frequency=frequency,
        pairs=reusable_pairs(pairs),
        log_frequency=log_frequency,
        band=known_band(band),
        limits=known_limits(limits),
        markers=[]
        if markers is None or not np.size(markers)
        else wanted_frequencies(markers).tolist(),
    )
    _check_limits([known_kind(kind)], choices)
    return _draw(_labelled(networks), ax, known_kind(kind), choices)


def _draw(labelled: dict[str, Network], ax: "Axes | None", kind: str, choices: Choices) -> "Axes":
    noisy = {label: network.noise for label, network in labelled.items() if network.noise}
    if kind.startswith("noise") and not noisy:
        raise refusal("cannot-convert", "there is no noise data to plot")
    found = [] if kind.startswith("noise") else curves([*labelled.values()], kind, choices)
    lines = [(curve, _style(curve, found, list(labelled), bool(choices.traces))) for curve in found]
    if ax is None:
        ax = pyplot().subplots(layout="constrained")[1]
    if choices.log_frequency and kind not in panels.CHARTS:
        ax.set_xscale("log")

    numbered = list(enumerate(noisy.items()))
    if kind == "smith":
        panels.smith(ax, "Smith chart", lines)
    elif kind == "noise-figure":
        panels.noise_figure(
            ax, [(x, file_style(n) | {"label": label}) for n, (label, x) in numbered], choices
        )
    elif kind == "noise-circles":
        circles = [
            (noise, {"label": label, "linestyle": _DASHES[n % 4], "marker": "+x1*"[n % 4]})
            for n, (label, noise) in numbered
        ]
        panels.noise_circles(ax, circles, choices.frequency, panels.CIRCLE_STEPS_DB)
    else:
        panels.sweep(ax, kind, lines, choices)
    ports = max(network.ports for network in labelled.values())
    if kind == "magnitude" and ports > 2:
        shown = len({curve.name for curve in found})
        ax.set_title(f"{shown} of {ports * ports:,} traces", fontsize="small", loc="left")
    _legend(ax, list(labelled))
    return ax


@ignore_fp_errors
def overview(
    figure: "Figure", networks: Mapping[str, Network], kinds: Sequence[str] | None, choices: Choices
) -> None:
    """Fill a figure: by default with magnitude, phase, the Smith chart and any noise."""
    usual = ["magnitude", "phase", "smith"]
    if any(network.noise for network in networks.values()):
        usual += ["noise-figure", "noise-circles"]
    kinds = list(map(known_kind, kinds or (["magnitude"] if choices.limits else usual)))
    _check_limits(kinds, choices)
    figure.set_layout_engine("constrained")
    if len(networks) > 1:
        overlay.fill(figure, networks, kinds, choices)
        return
    sweeps = [kind for kind in kinds if kind not in panels.CHARTS]
    charts = [kind for kind in kinds if kind in panels.CHARTS]
    columns = [column for column in (sweeps, charts) if column]
    figure.set_size_inches(7 * len(columns), max(3.0 * len(sweeps), 4.5 * len(charts), 4.5))
    parts = figure.subfigures(1, len(columns), squeeze=False)[0]
    for part, column in zip(parts, columns, strict=True):
        for ax, kind in zip(part.subplots(len(column), squeeze=False)[:, 0], column, strict=True):
            _draw(_labelled(networks), ax, kind, choices)
    figure.suptitle(literal(next(iter(networks))))


def known_kind(kind: str) -> str:
    """The quantity "db" is the kind "magnitude"."""
    if kind not in (*PLOT_KINDS, "db"):
        raise ValueError(f"kind must be one of {', '.join(PLOT_KINDS)}, not {kind!r}")
    return "magnitude" if kind == "db" else kind


def _check_limits(kinds: list[str], choices: Choices) -> None:
    if choices.limits and len({*kinds} - {*panels.CHARTS}) != 1:
        raise ValueError("a limit is in the unit of one axis: draw one kind against frequency")


def pyplot() -> Any:
    try:
        import matplotlib.pyplot
    except ImportError as error:
        raise ImportError(MISSING_EXTRA) from error
    return matplotlib.pyplot


def _labelled(networks: Networks) -> dict[str, Network]:
    """The networks by the prefix of their legend entries."""
    if isinstance(networks, Network) or is_from_skrf(networks):
        networks = [networks]  # type: ignore[list-item]
    if not isinstance(networks, Mapping):
        networks = {f"#{number}": network for number, network in enumerate(networks, 1)}
    if not networks:
        raise ValueError("there is no network to plot")
    for network in networks.values():
        require_network(network)
    if len(networks) == 1:
        return {"": next(iter(networks.values()))}
    return {f"{literal(label)}: ": network for label, network in networks.items()}


def _style(curve: Curve, found: list[Curve], labels: list[str], named: bool) -> LineStyle:
    network, row, column = curve.probe.network, curve.probe.row, curve.probe.column
    own = [each.name for each in found if each.owner == curve.owner]
    label = labels[curve.owner] + curve.name
    # One trace each tells files apart by colour; several, by dashes.
    if len(own) == 1:
        return file_style(curve.owner) | {"label": label}
    if len(labels) > len(_DASHES):  # too many files for dashes, so those tell the traces apart
        names = list(dict.fromkeys(each.name for each in found))
        dashes = _DASHES[names.index(curve.name) % len(_DASHES)]
        return file_style(curve.owner) | {"label": label, "linestyle": dashes}
    # A two-port's trace has the same colour in every panel.
    place = row + 2 * column if network.ports == 2 and not named else own.index(curve.name)
    style: LineStyle = {"label": label, "color": f"C{place}", "linestyle": _DASHES[curve.owner % 4]}
    # S12 often equals S21, and S22 equals S11, so the later ones let the earlier show through.
    if column > 0:
        style |= {"linestyle": "--"} if len(labels) == 1 else {"linewidth": 0.7, "zorder": 2.1}
    return style


def _legend(ax: "Axes", prefixes: list[str]) -> None:
    from matplotlib.lines import Line2D

    lines = [line for line in ax.get_lines() if not str(line.get_label()).startswith("_")]
    entries = [(str(line.get_label()), line) for line in lines]
    title = None
    if len(prefixes) > len(_DASHES) and all(x.startswith(tuple(prefixes)) for x, _ in entries):
        # An entry for each file and one for each trace, where there would be one for each pair.
        files, traces = {}, {}
        for label, line in entries:
            prefix = max((x for x in prefixes if label.startswith(x)), key=len)
            files[prefix.removesuffix(": ")] = Line2D(
                [], [], color=line.get_color(), marker=line.get_marker()
            )
            traces[label.removeprefix(prefix)] = Line2D(
                [], [], color="black", linestyle=line.get_linestyle()
            )
        if len(traces) <= len(_DASHES):
            shared, names = overlay.shortened(list(files))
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
