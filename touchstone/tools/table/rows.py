"""What the user asks of a table, and the rows that answer it for one network."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...model.diagnostics import (
    TouchstoneError,
    collected_warnings,
    hertz,
    is_told,
    refusal,
    subject_of,
    warn,
    warn_unused,
)
from ...model.network import Network
from ...model.rf.port_pairs import Pairs, pairs_as_text
from ...model.rf.trace_names import split_names
from ...model.settings import Settings
from ...model.units import WHOLE_SWEEP, Band, BandLike, Frequencies, parse_band, parse_frequencies
from ...reader import read_network
from ..inputs import Named
from ..quantity.probe import Probe, Samples
from ..quantity.registry import QUANTITIES
from ..quantity.study import Caveat, Study, messages
from .bands import extreme, open_ends, over, self_resonance, widest_span
from .columns import (
    Limits,
    TableColumn,
    column_of,
    is_reserved,
    limit_texts,
    parse_column,
    parse_limit,
)
from .verdicts import judge

LIMIT_KEYS = ("limit", "worst", "worst:at", "margin", "verdict", "ground")
BAND_KEYS = ("band:from", "band:to")

TableRow = dict[str, Any]

_LOSSLESS = 1e-9  # dB: no more gain than this is rounding


class Case(NamedTuple):
    """What one row of each file is about."""

    frequency: float | None
    band: Band | None
    limit: str | None


@dataclass(frozen=True)
class Request:
    """Holds what a table is asked for, as text and numbers that another process can be sent."""

    at: tuple[float, ...]
    bands: tuple[Band, ...]
    columns: tuple[str, ...] | None  # None asks for the usual ones
    limits: tuple[str, ...]
    sort: str | None
    pairs: str | None
    settings: Settings
    strict: bool

    @property
    def sort_key(self) -> str:
        return (self.sort or "").removeprefix("-")

    @cached_property
    def own_keys(self) -> list[str]:
        """List the keys that say what a row is about."""
        has_frequency = any(case.frequency is not None for case in self.cases)
        return ["file", *["frequency"] * has_frequency, *BAND_KEYS * (len(self.bands) > 1)]

    @property
    def limit_keys(self) -> tuple[str, ...]:
        return LIMIT_KEYS if self.limits else ()

    @cached_property
    def asked(self) -> list[str]:
        """List the columns that the user named, to show or to sort by."""
        keys = (*(self.columns or ()), self.sort_key)
        return [column_of(key) for key in keys if key not in ("", *BAND_KEYS, *self.limit_keys)]

    @cached_property
    def cases(self) -> list[Case]:
        return list(self._cases())

    def _cases(self) -> Iterator[Case]:
        """Yield what each row is about.

        A limit holds in its own band, or else in the table's, or else at each frequency. A limit on
        an extreme, a span or a resonance is never of one frequency.
        """
        has_point_column = any(not column.summary for column in _ours(self.asked).values())
        for limit in self.limits or [None]:
            own = parse_limit(limit).band if limit else None
            summary = parse_limit(limit).column.summary if limit else None
            bands: list[Band | None] = [own] if own else [] if summary == "srf" else [*self.bands]
            is_at_points = not limit or not (bands or summary)
            uses_at = self.at and (has_point_column or is_at_points)
            for frequency in self.at if uses_at else [None]:
                yield from (Case(frequency, band, limit) for band in bands or [None])


def make_request(
    at: Frequencies | None,
    band: BandLike | Iterable[BandLike] | None,
    columns: str | Sequence[str] | None,
    limits: Limits | None,
    sort: str | None,
    pairs: Pairs | None,
    settings: Settings,
    strict: bool,
) -> Request:
    texts = () if limits is None else tuple(limit_texts(limits))
    if limits is not None and not texts:
        raise ValueError("there is no limit among those given")
    request = Request(
        at=() if at is None else tuple(parse_frequencies(at).tolist()),
        bands=_bands(band),
        columns=(() if texts else None) if columns is None else tuple(split_names(columns)),
        limits=texts,
        sort=sort,
        pairs=pairs_as_text(pairs),
        settings=settings,
        strict=strict,
    )
    _check(request)
    return request


def _needs_frequency(name: str) -> str:
    return f"{name} needs a frequency (--at), or else ask for min:{name} or max:{name}"


def _bands(band: Any) -> tuple[Band, ...]:
    """Return the bands, from one or from a list of them."""
    if band is None:
        return ()
    items = [band] if isinstance(band, str) or not isinstance(band, Iterable) else list(band)
    is_list = all(":" in x if isinstance(x, str) else np.ndim(x) > 0 for x in items)
    return tuple(map(parse_band, items if is_list or len(items) == 1 else [items]))


def _ours(names: Iterable[str]) -> dict[str, TableColumn]:
    """Parse those of the names that are quantities, and not variables."""
    return {name: column for name in names if (column := parse_column(name))}


def _check(request: Request) -> None:
    """Refuse a column that lacks its frequency, and tell of an argument that nothing uses."""
    ours = _ours(request.asked)
    at_points = [name for name, column in ours.items() if not column.summary]
    has_summary = len(at_points) < len(ours)
    if not request.at and (certain := list(filter(is_reserved, at_points))):
        raise ValueError(_needs_frequency(certain[0]))
    if not (request.at or request.bands or has_summary or request.limits):
        raise ValueError("give frequencies (--at), a band (--band) or a limit (--limit)")
    if request.limits:
        limits = map(parse_limit, request.limits)
        if request.bands and all(x.band or x.column.summary == "srf" for x in limits):
            warn_unused("the band", "each limit has its own, or is of the whole sweep")
        if request.at and "frequency" not in request.own_keys:
            warn_unused("the frequencies (--at)", "each limit holds over a band")
    elif request.columns is not None:
        if request.bands and not any(x.summary in ("min", "max", "span") for x in ours.values()):
            raise ValueError(
                "the band is for limits and for columns that start with min:, max: or span:, "
                "and there is none"
            )
        if request.at and has_summary and not at_points:
            warn_unused("the frequencies (--at)", "each column is of a band")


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
        _add_facts(rows[-1], study, request)
        with collected_warnings() as warnings:
            caveats = _add_values(rows[-1], study, case, request)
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


def _add_facts(row: TableRow, study: Study, request: Request) -> None:
    """Put the file's variables into a row, and its reference if that is unusual or asked for."""
    if study.unusual_reference:
        row["reference"] = study.reference
    for name, value in study.variables.items():
        is_taken = is_reserved(name) or name in (*row, *request.limit_keys, "ground")
        row[f"var_{name}" if is_taken else name] = value
    if "reference" in request.asked:
        row.setdefault("reference", study.reference)


def _add_values(row: TableRow, study: Study, case: Case, request: Request) -> list[Caveat]:
    """Put the values and the verdict into a row, and return their caveats."""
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
        with _error_into(row):
            if not (probe := _probe(study, column)):
                continue
            cells = _cells(name, column, probe, case)
            # What the user did not ask for is left out if the file does not really hold it.
            if name not in request.asked and (not cells or probe.depends_on_fill):
                continue
            row |= cells
            caveats += probe.caveats
            is_our_choice = probe.is_default and study.network.ports > 1
            if is_our_choice or probe.description != probe.title:
                traces.setdefault(probe.description, []).append(name)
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
    """Name the default columns for a network, at a frequency or over a band."""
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
    """Return the cells of one column, by their keys: an extreme also gives its frequency."""
    band = case.band or WHOLE_SWEEP
    if column.summary == "srf":
        resonance, _ = self_resonance(probe)
        return {name: resonance if np.isfinite(resonance) else None}
    if column.summary:
        return (_span if column.condition else _extreme)(name, column, probe, band)
    if case.frequency is None:
        raise refusal("cannot-convert", _needs_frequency(name))
    wanted = np.array([case.frequency])
    values = probe.at(wanted)
    probe.review(Samples(wanted, values))
    value = values.item()
    if column.quantity.of == "noise" and np.isnan(value):
        probe.caveats.append(Caveat(f"there is no noise data at {hertz(case.frequency)}"))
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
