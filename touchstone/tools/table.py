"""`table`: a row for each file at each chosen frequency."""

import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arguments import make_settings
from ..model.arrays import Floats
from ..model.codes import Severity
from ..model.diagnostics import TouchstoneError, collected_warnings
from ..model.network import Network
from ..model.rf.interpolation import interpolate, wanted_frequencies
from ..model.rf.port_pairs import Pairs
from ..model.settings import MAX_BYTES, Settings
from ..reader import read_network
from .find_files import File, find
from .quantity import QUANTITIES, default_trace, evaluate, find_trace

TableRow = dict[str, Any]

_FILES_IN_A_TASK = 32
_OWN_KEYS = ("file", "frequency", "warning", "error")
_PREFIXES = {"f": -15, "p": -12, "n": -9, "u": -6, "\xb5": -6, "m": -3, "k": 3, "M": 6, "G": 9}


class Column(NamedTuple):
    kind: str  # of quantity
    trace: str | None = None  # None for the usual one of `usual_as`, or else of its own kind
    part: Callable[[NDArray[Any]], NDArray[Any]] = np.asarray
    usual_as: str | None = None


# The columns that have names of their own. Any other is KIND:TRACE, or the name of a variable.
NAMED = {
    "gain_db": Column("db"),
    "insertion_loss_db": Column("db", part=np.negative),
    "return_loss_db": Column("db", part=np.negative, usual_as="vswr"),
    "vswr": Column("vswr"),
    "k": Column("k"),
    "mu": Column("mu"),
    "resistance_ohm": Column("impedance", part=np.real),
    "reactance_ohm": Column("impedance", part=np.imag),
}
NOISE_COLUMN = "nf_min_db"


class Request(NamedTuple):
    at: Floats
    columns: tuple[str, ...] | None
    sort: str | None
    pairs: Pairs | None
    settings: Settings
    strict: bool


def table(
    sources: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    at: ArrayLike,
    executor: Executor | None = None,
    *,
    columns: Sequence[str] | None = None,
    sort: str | None = None,
    pairs: Pairs | None = None,
    strict: bool = False,
    ports: int | None = None,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    option_line: str | None = None,
    vendor_comments: bool = True,
    wave_definition: str | None = None,
) -> list[TableRow]:
    """A plain dict for each file at each frequency of `at`, as `pandas.DataFrame` takes them.

    `sources` are files, folders, patterns or zip archives. A file that cannot be read, or lacks a
    frequency, has a row with an `error`. `columns` are names such as "gain_db", "phase:S21" or
    that of a variable. `sort` names one, with "-" before it for the largest first. Any
    `concurrent.futures` executor shares out the files. The other arguments are those of `load`.
    """
    settings = make_settings(
        ports=ports,
        encoding=encoding,
        max_bytes=max_bytes,
        option_line=option_line,
        vendor_comments=vendor_comments,
        wave_definition=wave_definition,
        threads=1 if executor else None,
    )
    request = make_request(at, columns, sort, pairs, settings, strict)
    files = find([sources] if isinstance(sources, str | os.PathLike) else sources).files
    if executor is None:
        return finish_table((rows_of(file, request) for file in files), request)
    step = max(1, min(_FILES_IN_A_TASK, len(files) // 16))
    tasks = [files[start : start + step] for start in range(0, len(files), step)]
    return finish_table(executor.map(partial(_rows_of_each, request=request), tasks), request)


def make_request(
    at: ArrayLike,
    columns: Sequence[str] | None,
    sort: str | None,
    pairs: Pairs | None,
    settings: Settings,
    strict: bool,
) -> Request:
    chosen = None if columns is None else (columns,) if isinstance(columns, str) else tuple(columns)
    for name in (*(chosen or ()), (sort or "").removeprefix("-")):
        if ":" in name and name.partition(":")[0] not in QUANTITIES:
            raise ValueError(f"in {name!r}, the kind must be one of {', '.join(QUANTITIES)}")
    listed = pairs if pairs is None or isinstance(pairs, str) else list(pairs)
    return Request(wanted_frequencies(at), chosen, sort, listed, settings, strict)


def rows_of(file: File, request: Request) -> list[TableRow]:
    try:
        network = read_network(file.source(), request.settings, request.strict)
    except (TouchstoneError, OSError) as error:
        return failed_rows(file, request, _explained(error))
    variables = {
        f"var_{name}" if _is_taken(name) else name: x for name, x in network.variables.items()
    }
    if request.columns is not None:
        wanted = (*request.columns, (request.sort or "").removeprefix("-"))
        variables = {name: value for name, value in variables.items() if name in wanted}
    doubts = [each.message for each in network.diagnostics if each.severity is Severity.WARNING]
    rows = []
    for frequency in request.at.tolist():
        row: TableRow = {"file": file.name, "frequency": frequency, **variables}
        with collected_warnings() as warnings:
            row |= _values(network, frequency, request)
        if doubts or warnings:
            row["warning"] = (doubts or warnings)[0]
        rows.append(row)
    return rows


def failed_rows(file: File, request: Request, error: str) -> list[TableRow]:
    return [{"file": file.name, "frequency": each, "error": error} for each in request.at.tolist()]


def finish_table(groups: Iterable[list[TableRow]], request: Request) -> list[TableRow]:
    """All rows, sorted, and with the same keys: None where a file has no value."""
    rows = [row for group in groups for row in group]
    found = dict.fromkeys(key for row in rows for key in row if key not in _OWN_KEYS)
    chosen = [name for name in request.columns or () if name in found or not _is_taken(name)]
    by_place = sorted(found, key=_place)
    keys = list(dict.fromkeys(["file", "frequency", *chosen, *by_place, "warning", "error"]))
    rows = [{key: row.get(key) for key in keys} for row in rows]
    if not request.sort:
        return rows
    name = request.sort.removeprefix("-")
    if name not in keys and _is_taken(name):
        return rows
    if name not in keys:
        raise ValueError(f"there is no column {name!r} to sort by")
    known = [row for row in rows if _is_known(row[name])]
    known.sort(key=lambda row: _rank(row[name]), reverse=name != request.sort)
    return known + [row for row in rows if not _is_known(row[name])]


def _place(key: str) -> int:
    """Variables come first, then the named quantities in their usual order, then the others."""
    order = [*NAMED, NOISE_COLUMN]
    if key in order:
        return order.index(key)
    return len(order) if _is_taken(key) else -1


def _is_known(value: float | str | None) -> bool:
    return value is not None and not (isinstance(value, float) and math.isnan(value))


def _rows_of_each(files: list[File], request: Request) -> list[TableRow]:
    return [row for file in files for row in rows_of(file, request)]


def _is_taken(name: str) -> bool:
    """Whether a name is that of a column of ours, and so not free for a variable."""
    return name in NAMED or name in QUANTITIES or name in (NOISE_COLUMN, *_OWN_KEYS) or ":" in name


def _explained(error: Exception) -> str:
    if isinstance(error, TouchstoneError):
        return f"line {error.line}: {error.message}" if error.line else error.message
    return str(getattr(error, "strerror", None) or error.args[0])


def _values(network: Network, frequency: float, request: Request) -> TableRow:
    try:
        point = interpolate(network, np.array([frequency]))
    except TouchstoneError as error:
        return {"error": error.message}
    row: TableRow = {}
    names = _usual_columns(point) if request.columns is None else request.columns
    for name in dict.fromkeys([*names, (request.sort or "").removeprefix("-")]):
        try:
            row.update(_cells(name, network, point, request.pairs))
        except (TouchstoneError, KeyError) as error:
            row.setdefault("error", _explained(error))
    return row


def _usual_columns(point: Network) -> list[str]:
    if point.ports == 1:
        return ["return_loss_db", "vswr", "resistance_ohm", "reactance_ohm"]
    try:
        amplifies = abs(find_trace(point, default_trace(point, "db")).values[0]) > 1
    except (TouchstoneError, KeyError):
        amplifies = False  # the column will say what is wrong
    return [
        "gain_db" if amplifies else "insertion_loss_db",
        "return_loss_db",
        "vswr",
        *(["k", "mu"] if point.ports == 2 and not point.mixed_mode else []),
        NOISE_COLUMN,
    ]


def _cells(
    name: str, network: Network, point: Network, pairs: Pairs | None
) -> Iterator[tuple[str, float]]:
    if name == NOISE_COLUMN and point.noise:
        yield name, float(point.noise.nf_min_db[0])
    kind, _, trace = name.partition(":")
    if name not in NAMED and kind not in QUANTITIES:
        return  # a variable
    column = NAMED.get(name) or Column(kind, trace or None)
    wanted = column.trace or default_trace(point, column.usual_as or column.kind)
    if QUANTITIES[column.kind].needs_sweep:
        along = evaluate(column.kind, find_trace(network, wanted, pairs))
        values = np.interp(point.frequency, network.frequency, along)
    else:
        values = evaluate(column.kind, find_trace(point, wanted, pairs))
    value = column.part(values).item()
    if isinstance(value, complex):
        yield from ((f"{name}:re", value.real), (f"{name}:im", value.imag))
    else:
        yield name, value


def _rank(value: float | str) -> tuple[float, str]:
    """A variable such as "500 uA" sorts by its size, and other text after all numbers."""
    if not isinstance(value, str):
        return value, ""
    found = re.fullmatch(r"([-+]? ?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?) ?(\D*)", value)
    if not found:
        return math.inf, value
    size, unit = float(found[1].replace(" ", "")), found[2]
    if unit == "mil":
        return size * 25.4e-6, value
    return size * 10.0 ** (_PREFIXES.get(unit[0], 0) if len(unit) > 1 else 0), value
