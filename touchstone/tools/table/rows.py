"""The rows of one network."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ...model.diagnostics import (
    TouchstoneError,
    collected_warnings,
    hertz,
    is_told,
    refusal,
    subject_of,
    warn,
)
from ...model.network import Network
from ...model.units import WHOLE_SWEEP, Band
from ...reader import read_network
from ..inputs import Named
from ..quantity.caveats import Caveat, messages
from ..quantity.probe import Probe, Samples
from ..quantity.registry import QUANTITIES
from ..quantity.study import Study
from .bands import extreme, open_ends, over, self_resonance, widest_span
from .columns import TableColumn, is_reserved, parse_column
from .limits import parse_limit
from .request import BAND_KEYS, LIMIT_KEYS, Case, Request, needs_frequency
from .verdicts import judge

TableRow = dict[str, Any]

_LOSSLESS = 1e-9  # dB: no more gain than this is rounding


def rows_of(named: Named, request: Request) -> list[TableRow]:
    """Return one input's rows. They hold all its variables, from which the caller chooses."""
    network = named.source
    if not isinstance(network, Network):
        try:
            network = read_network(network.source(), request.settings, request.strict)
        except (TouchstoneError, OSError) as error:
            return failed_rows(named.name, request, _explained(error))
    study, rows, remarks = Study(network, request.pairs), [], []
    for case in request.cases:
        rows.append(_blank_row(named.name, case))
        with collected_warnings() as warnings:
            caveats = _fill(rows[-1], study, case, request)
        remarks.append([*warnings, *messages(caveats)])
    with collected_warnings() as idle:
        study.warn_of_idle_pairs()
    doubts = _doubts(network)
    for row, own in zip(rows, remarks, strict=True):
        if said := dict.fromkeys([*doubts, *own, *idle]):
            row["warning"] = "; ".join(said)
    return rows


def failed_rows(name: str, request: Request, error: str) -> list[TableRow]:
    return [_blank_row(name, case) | {"error": error} for case in request.cases]


def _blank_row(name: str, case: Case) -> TableRow:
    row: TableRow = {"file": name, "frequency": case.frequency}
    row |= zip(BAND_KEYS, case.band or WHOLE_SWEEP, strict=True)
    return row | {"limit": case.limit, "verdict": "unknown"} if case.limit else row


def _doubts(network: Network) -> list[str]:
    """Return the first of each kind of warning that the network came with, in words."""
    first: dict[str, str] = {}
    for each in filter(is_told, network.diagnostics):
        place = f"line {each.line}: " if each.line else ""
        first.setdefault(subject_of(each), f"{place}{each.message} [{each.code}]")
    return list(first.values())


def _fill(row: TableRow, study: Study, case: Case, request: Request) -> list[Caveat]:
    """Put the values into a row, and return their caveats."""
    if study.unusual_reference:
        row["reference"] = study.reference
    for name, value in study.variables.items():
        is_taken = is_reserved(name) or name in (*row, *request.limit_keys, "ground")
        row[f"var_{name}" if is_taken else name] = value
    if "reference" in request.asked:
        row.setdefault("reference", study.reference)
    caveats: list[Caveat] = []
    traces: dict[str, list[str]] = {}  # the columns of each trace that their names do not tell
    point = None
    if case.frequency is not None:
        with _error_into(row):
            point = study.at(np.array([case.frequency])).network
    usual = _usual_columns(study, point, case) if request.columns is None else []
    for name in dict.fromkeys([*usual, *request.asked]):
        column = parse_column(name)
        if column is None or name in row or ("error" in row and not (point or column.summary)):
            continue
        with _error_into(row), collected_warnings() as warnings:
            probe = _probe(study, column)
            cells = _cells(name, column, probe, case) if probe else {}
            # What the user did not ask for is left out if the file does not really hold it.
            if name not in request.asked and (not cells or (probe and probe.depends_on_fill)):
                continue
            row |= cells
            if probe:
                caveats += probe.caveats
                if (
                    probe.is_default and study.network.ports > 1
                ) or probe.description != probe.title:
                    traces.setdefault(probe.description, []).append(name)
        for message in warnings:
            warn(message)
    if case.limit:
        with _error_into(row):
            caveats += _add_verdict(row, study, case.limit, case)
    named = [f"{', '.join(names)} of {trace}" for trace, names in traces.items()]
    if grounds := list(filter(None, [row.get("ground"), *named])):
        row["ground"] = "; ".join(grounds)
    return caveats


@contextmanager
def _error_into(row: TableRow) -> Iterator[None]:
    try:
        yield
    except (TouchstoneError, KeyError) as error:
        row.setdefault("error", _explained(error))


def _explained(error: Exception) -> str:
    if isinstance(error, TouchstoneError):
        return f"line {error.line}: {error.message}" if error.line else error.message
    return str(getattr(error, "strerror", None) or error.args[0])


def _probe(study: Study, column: TableColumn) -> Probe | None:
    """Make a column's probe. A folder often holds files without noise data, which is no error."""
    if column.quantity.of == "noise" and not study.network.noise:
        warn("there is no noise data")
        return None
    return Probe(study, column.quantity, column.trace)


def _usual_columns(study: Study, point: Network | None, case: Case) -> list[str]:
    network = study.network
    if len(study.ends) == 1:
        at_point = ["return_loss_db", "vswr", "resistance_ohm", "reactance_ohm"]
        in_band = ["max:return_loss_db", "min:return_loss_db", "max:vswr"]
    else:
        through = "gain_db" if _amplifies(study, point or network) else "insertion_loss_db"
        stability = ["k", "mu"] if network.ports == 2 and not network.mixed_mode else []
        noise = ["nf_min_db"] if network.noise else []
        at_point = [through, "return_loss_db", "vswr", *stability, *noise]
        in_band = [f"min:{through}", f"max:{through}", "min:return_loss_db", "max:vswr"]
    return (at_point if point else []) + (in_band if case.band else [])


def _amplifies(study: Study, network: Network) -> bool:
    """Return whether the through path has gain at most of these points."""
    try:
        with collected_warnings():
            decibels = Probe(study, QUANTITIES["db"]).values_in(network)
    except (TouchstoneError, KeyError):
        return False  # the column will say what is wrong
    return bool(2 * np.count_nonzero(decibels > _LOSSLESS) > len(decibels))


def _cells(name: str, column: TableColumn, probe: Probe, case: Case) -> TableRow:
    band = case.band or WHOLE_SWEEP
    if column.summary == "srf":
        resonance, _ = self_resonance(probe, band)
        return {name: resonance if np.isfinite(resonance) else None}
    if column.summary:
        return (_span if column.condition else _extreme)(name, column, probe, band)
    if case.frequency is None:
        raise refusal("cannot-convert", needs_frequency(name))
    wanted = np.array([case.frequency])
    values = probe.at(wanted)
    probe.review(Samples(wanted, values))
    value = values.item()
    if column.quantity.of == "noise" and np.isnan(value):
        warn(f"there is no noise data at {hertz(case.frequency)}")
        return {}
    if isinstance(value, complex):
        return {f"{name}:re": value.real, f"{name}:im": value.imag}
    return {name: value}


def _extreme(name: str, column: TableColumn, probe: Probe, band: Band) -> TableRow:
    assert column.summary
    frequency, values = extreme(over(probe, band, column.summary == "max"), column.summary)
    if not len(values):
        return {name: None, f"{name}:at": None}
    return {name: float(values[0]), f"{name}:at": float(frequency[0])}


def _span(name: str, column: TableColumn, probe: Probe, band: Band) -> TableRow:
    assert column.condition
    found = widest_span(probe, column.condition, over(probe, band))
    if found is None:
        return {name: 0.0, f"{name}:from": None, f"{name}:to": None}
    probe.caveats += map(Caveat, open_ends(probe, found).values())
    return {name: found.stop - found.start, f"{name}:from": found.start, f"{name}:to": found.stop}


def _add_verdict(row: TableRow, study: Study, text: str, case: Case) -> list[Caveat]:
    limit = parse_limit(text)
    if not (probe := _probe(study, limit.column)):
        return []
    point = None if limit.column.summary else case.frequency
    found = judge(limit, probe, case.band or (point, point))
    cells = (text, found.worst, found.at, found.margin, found.verdict, found.ground)
    row |= zip(LIMIT_KEYS, cells, strict=True)
    return probe.caveats
