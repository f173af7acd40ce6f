"""Read what the user has asked of a plot, and work out its curves and verdicts."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Floats, Ints
from ...model.diagnostics import (
    Collected,
    TouchstoneError,
    collected_warnings,
    hertz,
    ohms,
    quoted,
    refusal,
    warn,
    warn_unused,
)
from ...model.noise import Noise
from ...model.rf.coarse import gaps
from ...model.rf.port_pairs import Pairs, pairs_as_text
from ...model.rf.ports import to_mixed_mode
from ...model.rf.trace_names import names_reflection, parameter_named, split_traces, trace_name
from ...model.units import (
    Band,
    BandLike,
    Frequencies,
    Frequency,
    parse_band,
    parse_frequencies,
    parse_frequency,
)
from ..quantity.probe import Probe, Samples
from ..quantity.registry import COMPLEX, QUANTITIES, Quantity, quantity_named
from ..quantity.study import Study, messages
from ..table.columns import EXAMPLE, Limit, limit_texts, parse_limit
from ..table.verdicts import Verdict, judge

CHARTS = ("smith", "noise-circles")  # the kinds that have no frequency axis

PlotLimits = str | os.PathLike[str] | float | Iterable[str | float | Sequence[Frequency | None]]

_MOST_TRACES = 6  # of one network, by default
# The names of the curves that are not of a trace, as driven from port 1 and from port 2.
_NAMES = {
    "k": ("K", "K"),
    "mu": ("\u03bc", "\u03bc\u2032"),
    "max-gain": ("S21", "S12"),
    "nf-min": ("NFmin",),
}


class Choices(NamedTuple):
    traces: Sequence[str]
    frequency: float | None
    pairs: str | None
    log_frequency: bool
    band: Band
    limits: Sequence[Limit]
    levels: Sequence[tuple[float, Band]]  # horizontal lines, which are drawn but not judged
    markers: Sequence[float]

    @property
    def limit_kinds(self) -> list[str]:
        return list(dict.fromkeys(limit.column.quantity.name for limit in self.limits))


class Curve(NamedTuple):
    owner: int  # which of the networks it is of
    name: str  # such as "S21"
    probe: Probe
    frequency: Floats
    values: NDArray[Any]
    marked: list[tuple[float, Any]]  # the frequency and the value at each marker
    verdicts: list[tuple[Limit, Verdict]]

    @property
    def breaks(self) -> Ints:
        """Return the indices of the points that follow a gap in the sweep."""
        gap_starts = self.probe.sweep[:-1][gaps(self.probe.sweep)]
        return np.flatnonzero(np.isin(self.frequency[:-1], gap_starts)) + 1


def make_choices(
    traces: str | Iterable[str] | None = None,
    frequency: Frequency | None = None,
    pairs: Pairs | None = None,
    log_frequency: bool = False,
    band: BandLike | None = None,
    limits: PlotLimits = (),
    markers: Frequencies | None = None,
) -> Choices:
    is_one = isinstance(limits, str) or not isinstance(limits, Iterable)
    items: list[Any] = [limits] if is_one else list(limits)  # type: ignore[arg-type]
    written = [each for each in items if isinstance(each, str | os.PathLike)]
    has_markers = markers is not None and np.size(markers)  # type: ignore[arg-type]
    return Choices(
        traces=split_traces(traces or ()),
        frequency=None if frequency is None else parse_frequency(frequency),
        pairs=pairs_as_text(pairs),
        log_frequency=log_frequency,
        band=parse_band(band),
        limits=[parse_limit(text) for each in written for text in limit_texts(each)],
        levels=[_level(each) for each in items if not isinstance(each, str | os.PathLike)],
        markers=parse_frequencies(markers).tolist() if markers is not None and has_markers else [],
    )


def kind_named(kind: str) -> str:
    """Return the usual spelling of a kind of plot."""
    return kind if kind in CHARTS else quantity_named(kind, CHARTS).name


def _is_of_noise(kind: str) -> bool:
    return kind == "noise-circles" or (kind in QUANTITIES and QUANTITIES[kind].of == "noise")


def check_choices(kinds: Sequence[str], choices: Choices) -> None:
    """Refuse a level that has no single axis, and tell of each choice that no panel uses."""
    sweeps = {*kinds} - {*CHARTS}
    if choices.levels and len(sweeps) != 1:
        raise ValueError("a limit is in the unit of one axis: draw one kind against frequency")
    for limit in choices.limits:
        if limit.column.quantity.name not in kinds:
            warn(f"the limit {limit.text!r} is not drawn, since these axes show {kinds[0]}")
    if choices.frequency is not None and "noise-circles" not in kinds:
        warn_unused("the frequency", "it is for noise circles. A marker marks a trace")
    if choices.log_frequency and not sweeps:
        warn_unused("the logarithmic axis", "a chart has no frequency axis")
    if choices.traces and all(map(_is_of_noise, kinds)):
        warn_unused("the traces", "noise data has none")
    if {*kinds} == {"noise-circles"}:
        if choices.markers:
            warn_unused("the markers", "noise circles are at one frequency")
        if choices.band != (None, None):
            warn_unused("the band", "noise circles are at one frequency")


def _level(given: Any) -> tuple[float, Band]:
    value, *band = given if isinstance(given, Sequence) else [given]
    if value is None or isinstance(value, str) or not math.isfinite(value):
        forms = f"text such as {EXAMPLE!r}, a value, or (value, start, stop)"
        raise ValueError(f"a limit is {forms}, not {given!r}")
    return float(value), parse_band(band or None)


def curves(studies: Mapping[str, Study], kind: str, choices: Choices) -> list[Curve]:
    """Return the curves of all networks. What only some of them lack is drawn for the others."""
    found: list[Curve] = []
    faults: dict[tuple[str, str | None], list[Exception]] = {}
    said: Collected = {}
    owners = noises(studies) if _is_of_noise(kind) else range(len(studies))
    for owner, (label, study) in enumerate(studies.items()):
        if owner not in owners:
            continue
        own: dict[str, Curve] = {}
        with collected_warnings() as warnings:
            for quantity, name, limit in _wanted(study, kind, choices):
                try:
                    _add_curve(own, owner, Probe(study, quantity, name), limit, choices)
                except (KeyError, TouchstoneError) as error:
                    faults.setdefault((quantity.name, name), []).append(error)
                    warn(f"{getattr(error, 'message', error.args[0])}, so it is left out")
        found += own.values()
        caveats = messages(each for curve in own.values() for each in curve.probe.caveats)
        prefix = f"{label}: " if len(studies) > 1 else ""
        said |= {prefix + text: each for text, each in (warnings | caveats).items()}
    for errors in faults.values():
        if len(errors) >= len(studies) or not found:
            raise errors[0]
    for message, diagnostic in said.items():
        warn(message, diagnostic)
    for limit in choices.limits:
        _complete_verdicts(limit, found, len(studies), choices.band)
    return found


def _complete_verdicts(limit: Limit, found: list[Curve], networks: int, drawn: Band) -> None:
    """Count a network that was left out as unknown, and tell of a verdict that cannot be seen."""
    judged = [(x, verdict) for x in found for its, verdict in x.verdicts if its == limit]
    if not judged:
        return
    lacking = networks - len({curve.owner for curve, _ in judged})
    judged[0][0].verdicts.extend([(limit, Verdict())] * lacking)
    (start, stop), (low, high) = limit.band or drawn, drawn
    is_cut_below = low is not None and (start is None or start < low)
    is_cut_above = high is not None and (stop is None or stop > high)
    if is_cut_below or is_cut_above:
        words = ", ".join(sorted({verdict.verdict for _, verdict in judged}))
        warn(f"the limit {quoted(limit.text, 80)} reaches beyond the band that is drawn: {words}")


def noises(studies: Mapping[str, Study]) -> dict[int, Noise]:
    """Return the noise data of the networks that have any, by the index of each network."""
    found = {n: x.network.noise for n, x in enumerate(studies.values()) if x.network.noise}
    if not found:
        raise refusal("cannot-convert", "there is no noise data to plot")
    return found


def _wanted(
    study: Study, kind: str, choices: Choices
) -> Iterator[tuple[Quantity, str | None, Limit | None]]:
    """Yield each curve's quantity and trace: those that were chosen, and those of the limits."""
    quantity = COMPLEX if kind == "smith" else QUANTITIES[kind]
    limits = [limit for limit in choices.limits if limit.column.quantity.name == quantity.name]
    if kind == "noise-figure":
        yield QUANTITIES["nf-min"], None, None
    if names := _named(choices.traces, quantity):
        yield from ((quantity, name, None) for name in names)
    elif not limits:
        yield from ((quantity, name, None) for name in _usual_names(study, quantity))
    yield from ((quantity, limit.column.trace, limit) for limit in limits)


def _named(traces: Sequence[str], quantity: Quantity) -> Sequence[str]:
    """Return those of the user's traces that suit a quantity."""
    if quantity is COMPLEX:
        for name in traces:
            if parameter_named(name) != "S":
                warn(f"a Smith chart is of S, so S{name[1:]} stands in for {name}")
        return ["S" + name[1:] for name in traces]
    if quantity.of == "reflection":
        return [name for name in traces if names_reflection(name)] or traces
    return () if quantity.of == "noise" else traces


def _usual_names(study: Study, quantity: Quantity) -> Sequence[str | None]:
    """Name the default traces: all of a one-port or two-port, else the strongest from the input."""
    is_reflection = quantity is COMPLEX or quantity.of == "reflection" or bool(quantity.parts)
    if quantity.of == "noise" or not (is_reflection or quantity.of == "entry"):
        return [None]
    network, modes = study.network, study.default_modes
    rows = study.ends if network.ports > 2 or study.pairs else range(network.ports)
    if len(rows) <= 2:
        entries = [(i, j) for j in rows for i in rows if i == j or not is_reflection]
    else:
        entries = [(row, row if is_reflection else rows[0]) for row in _strongest_ends(study)]
    parameter = "S" if is_reflection or study.pairs else network.parameter
    names = [trace_name(parameter, network.ports, modes, *entry) for entry in entries]
    if study.fills.any():
        return [name for name in names if not Probe(study, COMPLEX, name).depends_on_fill] or names
    return names


def _strongest_ends(study: Study) -> list[int]:
    """Return the matrix rows of the input port, and of the ports that it transmits to most."""
    network, (first, *others) = study.network, study.ends
    if study.default_modes and not network.mixed_mode:
        with collected_warnings():  # each curve tells of its own doubts
            network = to_mixed_mode(network, study.default_modes)
    strength = np.nan_to_num(np.abs(network.data[:, others, first])).mean(axis=0)
    strongest = np.argsort(-strength, kind="stable")[: _MOST_TRACES - 1]
    return [first, *(others[place] for place in sorted(strongest))]


def _add_curve(
    own: dict[str, Curve], owner: int, probe: Probe, limit: Limit | None, choices: Choices
) -> None:
    """Add a probe's curve unless it is there, and then its verdict on any limit."""
    name = _shown_name(probe)
    verdicts = [(limit, judge(limit, probe, limit.band or choices.band))] if limit else []
    if name in own:
        own[name].probe.caveats += probe.caveats
    else:
        frequency, values = probe.points(choices.band)
        if not len(frequency):
            raise refusal("cannot-convert", "no point is in this band")
        probe.review(Samples(frequency, values), is_for_a_peak=bool(limit))
        own[name] = Curve(owner, name, probe, frequency, values, _marked(probe, choices), [])
    own[name].verdicts.extend(verdicts)


def _shown_name(probe: Probe) -> str:
    kind = probe.quantity.name
    if kind == "noise-figure":
        z0 = probe.references
        return f"NF at {ohms(z0[0])} ohm" if (z0 == z0[0]).all() else "NF at the reference"
    return _NAMES[kind][probe.column] if kind in _NAMES else probe.title


def _marked(probe: Probe, choices: Choices) -> list[tuple[float, Any]]:
    marked = []
    for frequency in choices.markers:
        try:
            value = probe.at(np.array([frequency])).item()
        except TouchstoneError as error:
            warn(f"a marker has no value: {error.message}")
            continue
        if np.isnan(value):
            warn(f"a marker has no value: {probe.title} is not known at {hertz(frequency)}")
        else:
            marked.append((frequency, value))
    return marked
