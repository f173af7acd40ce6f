"""Plots, with matplotlib."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .model.arrays import Complexes, Floats
from .model.diagnostics import hertz, printable, refusal
from .model.network import Network
from .model.noise import Noise
from .model.records import UNIT_EXPONENTS, Parameter
from .model.traces import trace_index, trace_name

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

KINDS = ("magnitude", "phase", "smith", "noise-figure", "noise-circles")
MISSING_EXTRA = (
    'plots need matplotlib: run pip install ".[plot]" in the project, or pip install matplotlib'
)

_MOST_TRACES = 6  # of one network, by default
_CIRCLE_STEPS_DB = (0.25, 0.5, 1.0, 2.0)
_DASHES = ("-", "--", ":", "-.")
_TURN = np.exp(2j * np.pi * np.linspace(0, 1, 241))

Networks = Network | Sequence[Network] | Mapping[str, Network]


class _Trace(NamedTuple):
    network: Network
    entry: tuple[int, int]
    style: dict[str, Any]

    @property
    def values(self) -> Complexes:
        return self.network.data[:, self.entry[0], self.entry[1]]


def plot(
    networks: Networks,
    ax: "Axes | None" = None,
    *,
    kind: str = "magnitude",
    traces: str | Iterable[str] | None = None,
    frequency: float | None = None,
) -> "Axes":
    """Draw one network, a list of them or a dict of them by label, and return the axes.

    `kind` is magnitude, phase, smith, noise-figure or noise-circles. `traces` are names such as
    "S21". Noise circles are drawn at the noise point nearest to `frequency`, in hertz.
    """
    if kind not in KINDS:
        raise ValueError(f"kind must be one of {', '.join(KINDS)}, not {kind!r}")
    labelled = _labelled(networks)
    noisy = {label: network.noise for label, network in labelled.items() if network.noise}
    if kind.startswith("noise") and not noisy:
        raise refusal("cannot-convert", "there is no noise data to plot")
    chosen = [] if kind.startswith("noise") else _traces(labelled, traces, kind == "smith")
    if ax is None:
        ax = pyplot().subplots(layout="constrained")[1]
    with np.errstate(all="ignore"):
        if kind == "smith":
            _smith(ax, chosen)
        elif kind == "noise-figure":
            _noise_figure(ax, noisy)
        elif kind == "noise-circles":
            _noise_circles(ax, noisy, frequency)
        else:
            _against_frequency(ax, chosen, kind)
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
    return ax


def overview(
    figure: "Figure",
    networks: Mapping[str, Network],
    kinds: Sequence[str] | None,
    traces: Sequence[str] | None,
    frequency: float | None,
) -> None:
    """Fill a figure with a panel of each kind: by default, all that the networks have data for."""
    kinds = kinds or (KINDS if any(network.noise for network in networks.values()) else KINDS[:3])
    sweeps = [kind for kind in kinds if kind not in ("smith", "noise-circles")]
    columns = [
        column for column in (sweeps, [kind for kind in kinds if kind not in sweeps]) if column
    ]
    height = max(3.0 * len(sweeps), 4.5 * (len(kinds) - len(sweeps)), 4.5)
    figure.set_size_inches((7 + 0.07 * max(map(len, _labelled(networks)))) * len(columns), height)
    figure.set_layout_engine("constrained")
    for part, column in zip(
        figure.subfigures(1, len(columns), squeeze=False)[0], columns, strict=True
    ):
        for ax, kind in zip(part.subplots(len(column), squeeze=False)[:, 0], column, strict=True):
            plot(networks, ax, kind=kind, traces=traces, frequency=frequency)
    if len(networks) == 1:
        figure.suptitle(_literal(next(iter(networks))))


def pyplot() -> Any:
    try:
        import matplotlib.pyplot
    except ImportError as error:
        raise ImportError(MISSING_EXTRA) from error
    return matplotlib.pyplot


def _labelled(networks: Networks) -> dict[str, Network]:
    """The networks by the prefix of their legend entries."""
    if isinstance(networks, Network):
        networks = [networks]
    if not isinstance(networks, Mapping):
        networks = {f"#{number}": network for number, network in enumerate(networks, 1)}
    if not networks:
        raise ValueError("there is no network to plot")
    if len(networks) == 1:
        return {"": next(iter(networks.values()))}
    return {f"{_literal(label)}: ": network for label, network in networks.items()}


def _literal(text: str) -> str:
    """Text that matplotlib neither reads as mathematics nor hides for its leading underscore."""
    text = printable(text).replace("$", r"\$")
    return " " + text if text.startswith("_") else text


def _traces(
    networks: dict[str, Network], names: str | Iterable[str] | None, smith: bool
) -> list[_Trace]:
    wanted = [names] if isinstance(names, str) else list(names or ())
    found: list[_Trace] = []
    faults: dict[str, list[KeyError]] = {name: [] for name in wanted}
    for number, (label, network) in enumerate(networks.items()):
        indices = [] if wanted else _default_traces(network, smith)
        for name in wanted:
            try:
                indices.append(
                    trace_index(name, network.parameter, network.ports, network.mixed_mode)
                )
            except KeyError as error:
                faults[name].append(error)
        network = network.to("S") if smith else network
        for row, column in indices:
            name = trace_name(network.parameter, network.ports, network.mixed_mode, row, column)
            style = {"label": label + name, "marker": "o" if len(network.frequency) == 1 else ""}
            # One trace each tells files apart by colour; several, by dashes.
            if len(indices) == 1:
                style["color"] = f"C{number}"
            else:
                # A two-port's trace has the same colour in every panel.
                fixed = network.ports == 2 and not wanted
                place = row + 2 * column if fixed else indices.index((row, column))
                dashes = _DASHES[(number if len(networks) > 1 else place // 10) % 4]
                style.update(color=f"C{place}", linestyle=dashes)
            found.append(_Trace(network, (row, column), style))
    for errors in faults.values():
        if len(errors) >= len(networks):
            raise errors[0]
    return found


def _default_traces(network: Network, smith: bool) -> list[tuple[int, int]]:
    """Every trace of a two-port. Beyond that, port 1's reflection and strongest transmissions."""
    ports = network.ports
    if ports <= 2:
        return [(i, j) for j in range(ports) for i in range(ports) if i == j or not smith]
    strength = np.nan_to_num(np.abs(network.data[:, 1:, 0])).mean(axis=0)
    rows = [0, *sorted((np.argsort(-strength, kind="stable")[: _MOST_TRACES - 1] + 1).tolist())]
    return [(row, row if smith else 0) for row in rows]


def _frequency_axis(ax: "Axes", sweeps: list[Floats]) -> float:
    """Label the axis, or keep the unit of what is already drawn. Returns the unit in hertz."""
    labels = {f"Frequency ({unit})": 10.0**power for unit, power in UNIT_EXPONENTS.items()}
    if ax.get_xlabel() not in labels:
        ax.set_xlabel(f"Frequency ({hertz(max(np.abs(each).max() for each in sweeps)).split()[1]})")
    ax.grid(True, alpha=0.3)
    return labels[ax.get_xlabel()]


def _against_frequency(ax: "Axes", traces: list[_Trace], kind: str) -> None:
    unit = _frequency_axis(ax, [trace.network.frequency for trace in traces])
    for trace in traces:
        values = trace.values
        y = np.angle(values, deg=True) if kind == "phase" else 20 * np.log10(np.abs(values))
        ax.plot(trace.network.frequency / unit, y, **trace.style)
    scattering = all(trace.network.parameter == Parameter.S for trace in traces)
    magnitude = "Magnitude (dB)" if scattering else "Magnitude (dB re 1 ohm, 1 S or 1)"
    ax.set_ylabel("Phase (degrees)" if kind == "phase" else magnitude)
    if kind == "phase":
        ax.set_yticks(range(-180, 181, 90))
    ports = max(trace.network.ports for trace in traces)
    if kind == "magnitude" and ports > 2:
        shown = len({trace.entry for trace in traces})
        ax.set_title(f"{shown} of {ports * ports:,} traces", fontsize="small", loc="left")


def _smith(ax: "Axes", traces: list[_Trace]) -> None:
    _smith_grid(ax, "Smith chart (dot: first frequency)")
    for trace in traces:
        style = {**trace.style, "marker": "o", "markersize": 4, "markevery": [0]}
        ax.plot(trace.values.real, trace.values.imag, **style)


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


def _noise_figure(ax: "Axes", noisy: dict[str, Noise]) -> None:
    unit = _frequency_axis(ax, [noise.frequency for noise in noisy.values()])
    for number, (label, noise) in enumerate(noisy.items()):
        x, colour = noise.frequency / unit, f"C{number}"
        ax.plot(x, noise.nf_min_db, ".-", color=colour, label=f"{label}NFmin")
        ax.plot(x, noise.figure_db(), ".--", color=colour, label=f"{label}NF at {noise.z0:g} ohm")
    ax.set_ylabel("Noise figure (dB)")


def _noise_circles(ax: "Axes", noisy: dict[str, Noise], frequency: float | None) -> None:
    first = next(iter(noisy.values()))
    frequency = first.frequency[len(first.frequency) // 2] if frequency is None else frequency
    _smith_grid(ax, f"Noise circles (source reflection, {first.z0:g} ohm)")
    for number, (label, own) in enumerate(noisy.items()):
        noise, dashes = own.renormalize(first.z0), _DASHES[number % 4]
        point = np.abs(noise.frequency - frequency).argmin()
        best, gamma = noise.nf_min_db[point], noise.gamma_opt[point]
        title = f"{label}{best:.2f} dB at {hertz(noise.frequency[point], 4)}"
        ax.plot(gamma.real, gamma.imag, "+x1*"[number % 4], color="black", label=title)
        for colour, step in enumerate(_CIRCLE_STEPS_DB):
            centre, radius = noise.circle(best + step)
            ring = centre[point] + radius[point] * _TURN
            ax.plot(
                ring.real,
                ring.imag,
                dashes,
                color=f"C{colour}",
                label=f"{label}{best + step:.2f} dB",
            )
