"""`plot`, and the figure that the command draws. Both need matplotlib."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ...model.arrays import ignore_fp_errors
from ...model.diagnostics import refusal
from ...model.network import Network, require_network
from ...model.rf.port_pairs import Pairs
from . import overlay, panels
from .overlay import Choices, literal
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
) -> "Axes":
    """Draw one network, a list of them or a dict of them by label, and return the axes.

    `kind` is magnitude, phase, unwrapped-phase, group-delay, vswr, impedance, k, mu, smith,
    noise-figure or noise-circles. `traces` are names such as "S21", or "Sdd21" for these `pairs`.
    Noise circles are drawn at the noise point nearest to `frequency`, in hertz.
    """
    kind = known_kind(kind)
    labelled = _labelled(networks)
    noisy = {label: network.noise for label, network in labelled.items() if network.noise}
    if kind.startswith("noise") and not noisy:
        raise refusal("cannot-convert", "there is no noise data to plot")
    names = [traces] if isinstance(traces, str) else list(traces or ())
    found = [] if kind.startswith("noise") else curves([*labelled.values()], kind, names, pairs)
    lines = [
        (curve.trace, _style(curve, found, list(labelled), bool(names), kind)) for curve in found
    ]
    if ax is None:
        ax = pyplot().subplots(layout="constrained")[1]
    if log_frequency and kind not in panels.CHARTS:
        ax.set_xscale("log")

    numbered = list(enumerate(noisy.items()))
    if kind == "smith":
        panels.smith(ax, "Smith chart", lines)
    elif kind == "noise-figure":
        panels.noise_figure(
            ax, [(x, {"color": f"C{n}", "label": label}) for n, (label, x) in numbered]
        )
    elif kind == "noise-circles":
        circles = [
            (noise, {"label": label, "linestyle": _DASHES[n % 4], "marker": "+x1*"[n % 4]})
            for n, (label, noise) in numbered
        ]
        panels.noise_circles(ax, circles, frequency, panels.CIRCLE_STEPS_DB)
    else:
        panels.sweep(ax, kind, lines)
    ports = max(network.ports for network in labelled.values())
    if kind == "magnitude" and ports > 2:
        shown = len({curve.name for curve in found})
        ax.set_title(f"{shown} of {ports * ports:,} traces", fontsize="small", loc="left")
    _legend(ax)
    return ax


@ignore_fp_errors
def overview(
    figure: "Figure", networks: Mapping[str, Network], kinds: Sequence[str] | None, choices: Choices
) -> None:
    """Fill a figure: by default with magnitude, phase, the Smith chart and any noise."""
    usual = ["magnitude", "phase", "smith"]
    if any(network.noise for network in networks.values()):
        usual += ["noise-figure", "noise-circles"]
    kinds = list(map(known_kind, kinds or usual))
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
            plot(networks, ax, kind=kind, **choices._asdict())
    figure.suptitle(literal(next(iter(networks))))


def known_kind(kind: str) -> str:
    """The quantity "db" is the kind "magnitude"."""
    if kind not in (*PLOT_KINDS, "db"):
        raise ValueError(f"kind must be one of {', '.join(PLOT_KINDS)}, not {kind!r}")
    return "magnitude" if kind == "db" else kind


def pyplot() -> Any:
    try:
        import matplotlib.pyplot
    except ImportError as error:
        raise ImportError(MISSING_EXTRA) from error
    return matplotlib.pyplot


def _labelled(networks: Networks) -> dict[str, Network]:
    """The networks by the prefix of their legend entries."""
    if isinstance(networks, Network) or type(networks).__module__.startswith("skrf"):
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


def _style(
    curve: Curve, found: list[Curve], labels: list[str], named: bool, kind: str
) -> LineStyle:
    network, row, column = curve.trace
    own = [each.name for each in found if each.owner == curve.owner]
    label = labels[curve.owner] + (curve.name or {"k": "K", "mu": "\u03bc"}[kind])
    # One trace each tells files apart by colour; several, by dashes.
    if len(own) == 1:
        return {"label": label, "color": f"C{curve.owner}"}
    # A two-port's trace has the same colour in every panel.
    place = row + 2 * column if network.ports == 2 and not named else own.index(curve.name)
    style: LineStyle = {"label": label, "color": f"C{place}", "linestyle": _DASHES[curve.owner % 4]}
    # S12 often equals S21, and S22 equals S11, so the later ones let the earlier show through.
    if column > 0:
        style |= {"linestyle": "--"} if len(labels) == 1 else {"linewidth": 0.7, "zorder": 2.1}
    return style


def _legend(ax: "Axes") -> None:
    handles = [line for line in ax.get_lines() if not str(line.get_label()).startswith("_")]
    if handles:
        ax.legend(
            handles=handles,
            fontsize="small",
            loc="upper left",
            bbox_to_anchor=(1.01, 1),
            frameon=False,
            ncols=1 + (len(handles) - 1) // 18,
        )
