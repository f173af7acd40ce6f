"""The rows of one file."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from ...model.arrays import Floats
from ...model.codes import Severity
from ...model.diagnostics import TouchstoneError, collected_warnings, hertz, warn
from ...model.network import Network
from ...model.rf.interpolation import Interpolated, Interpolator
from ...model.rf.port_pairs import Pairs
from ...model.rf.sweeps import Band
from ...model.settings import Settings
from ...reader import read_network
from ..find_files import File
from ..quantity.probe import Probe, default_trace
from .columns import Column, column_of, parse_column, variable_key

TableRow = dict[str, Any]


class Request(NamedTuple):
    at: Floats | None
    band: Band | None
    columns: tuple[str, ...] | None
    sort: str | None
    pairs: Pairs | None
    settings: Settings
    strict: bool

    @property
    def sort_key(self) -> str:
        return (self.sort or "").removeprefix("-")

    @property
    def named_columns(self) -> list[str]:
        return list(map(column_of, [*(self.columns or ()), self.sort_key]))

    def blank_rows(self, file: File) -> list[TableRow]:
        if self.at is None:
            return [{"file": file.name}]
        return [{"file": file.name, "frequency": each} for each in self.at.tolist()]


def rows_of(file: File, request: Request) -> list[TableRow]:
    """With all of the file's variables, since a misspelt name is told by those of all files."""
    try:
        network = read_network(file.source(), request.settings, request.strict)
    except (TouchstoneError, OSError) as error:
        return failed_rows(file, request, _explained(error))
    variables = {variable_key(name): value for name, value in network.variables.items()}
    doubts = {
        x.code: x.message for x in network.diagnostics[::-1] if x.severity is Severity.WARNING
    }
    interpolator, rows = Interpolator(network), request.blank_rows(file)
    for row in rows:
        row |= variables
        with collected_warnings() as warnings:
            _fill(row, interpolator, request)
        if doubts or warnings:
            row["warning"] = "; ".join(dict.fromkeys([*reversed(doubts.values()), *warnings]))
    return rows


def failed_rows(file: File, request: Request, error: str) -> list[TableRow]:
    return [row | {"error": error} for row in request.blank_rows(file)]


def _fill(row: TableRow, interpolator: Interpolator, request: Request) -> None:
    network, point = interpolator.network, None
    if "frequency" in row:
        with _error_into(row):
            point = interpolator.at(np.array([row["frequency"]]))
    asked = request.named_columns
    usual = _usual_columns(network, point, request) if request.columns is None else []
    for name in dict.fromkeys([*usual, *asked]):
        column = parse_column(name)
        if column is None or name in row or not (column.extreme or point):
            continue
        with _error_into(row), collected_warnings() as warnings:
            probe = _probe(network, column, request.pairs)
            if point and not column.extreme:
                cells = _value_at(name, column, probe, point, interpolator)
            else:
                cells = _extreme(name, column, probe, request.band or (None, None))
            # What the user did not ask for is left out if the file does not really hold it.
            if name not in asked and (probe.depends_on_fill or not cells):
                continue
            row |= cells
        for message in warnings:
            warn(message)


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


def _probe(network: Network, column: Column, pairs: Pairs | None) -> Probe:
    usual = column.usual_as and default_trace(network, column.usual_as)
    return Probe(network, column.kind, column.trace or usual, pairs)


def _usual_columns(network: Network, point: Interpolated | None, request: Request) -> list[str]:
    if network.ports == 1:
        at_point = ["return_loss_db", "vswr", "resistance_ohm", "reactance_ohm"]
        in_band = ["max:return_loss_db", "min:return_loss_db", "max:vswr"]
    else:
        through = (
            "gain_db" if _amplifies(point.network if point else network) else "insertion_loss_db"
        )
        stability = ["k", "mu"] if network.ports == 2 and not network.mixed_mode else []
        noise = ["nf_min_db"] if network.noise else []
        at_point = [through, "return_loss_db", "vswr", *stability, *noise]
        in_band = [f"min:{through}", f"max:{through}", "min:return_loss_db", "max:vswr"]
    return at_point + (in_band if request.band else [])


def _amplifies(network: Network) -> bool:
    try:
        with collected_warnings():
            return bool(np.median(Probe(network, "linear").along()[1]) > 1)
    except (TouchstoneError, KeyError):
        return False  # the column will say what is wrong


def _value_at(
    name: str, column: Column, probe: Probe, point: Interpolated, interpolator: Interpolator
) -> TableRow:
    if probe.of == "noise" and not point.network.noise:
        warn(f"there is no noise data at {hertz(point.network.frequency[0])}")
        return {}
    value = np.asarray(column.part(probe.at(point, interpolator))).item()
    if isinstance(value, complex):
        return {f"{name}:re": value.real, f"{name}:im": value.imag}
    return {name: value}


def _extreme(name: str, column: Column, probe: Probe, band: Band) -> TableRow:
    """Among the file's own points, so that no value is invented."""
    frequency, values = probe.along(band)
    values = column.part(values)
    if unknown := np.count_nonzero(np.isnan(values)):
        warn(f"{name} has no value at {unknown:,} of the {len(values):,} points in the band")
    if unknown == len(values):
        return {}
    best = np.nanargmin(values) if column.extreme == "min" else np.nanargmax(values)
    sweep, (start, stop) = probe.network.frequency, band
    for edge, nearest in ((start, frequency.min()), (stop, frequency.max())):
        if edge is None or np.isclose(edge, nearest, rtol=1e-9, atol=0):
            continue
        if not sweep.min() <= edge <= sweep.max():
            warn(f"the sweep ends at {hertz(nearest)}, short of the band's {hertz(edge)}")
        elif nearest == frequency[best]:
            warn(
                f"{name} is at the last point before {hertz(edge)}, and may go further up to there"
            )
    return {name: float(values[best]), f"{name}:at": float(frequency[best])}
