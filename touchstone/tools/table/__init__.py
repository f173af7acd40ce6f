"""`table`: a row for each file, at each chosen frequency or over a band."""

import os
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from functools import partial

from numpy.typing import ArrayLike

from ...arguments import make_settings
from ...model.diagnostics import did_you_mean, quoted, warn
from ...model.rf.interpolation import wanted_frequencies
from ...model.rf.port_pairs import Pairs, reusable_pairs
from ...model.rf.sweeps import Band, known_band
from ...model.settings import MAX_BYTES, Settings
from ..find_files import File, find
from .columns import KNOWN, NAMED, OWN_KEYS, column_of, is_taken, parse_column
from .rows import Request, TableRow, rows_of
from .sorting import sort_rows

_FILES_IN_A_TASK = 32


def table(
    sources: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    at: ArrayLike | None = None,
    executor: Executor | None = None,
    *,
    band: Band | None = None,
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
    that of a variable. With "min:" or "max:" before it, a column is the extreme over `band`, which
    is (start, stop) in hertz. `sort` names a column, with "-" before it for the largest first. Any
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
    request = make_request(at, band, columns, sort, pairs, settings, strict)
    files = find([sources] if isinstance(sources, str | os.PathLike) else sources).files
    if executor is None:
        return finish_table((rows_of(file, request) for file in files), request)
    step = max(1, min(_FILES_IN_A_TASK, len(files) // 16))
    tasks = [files[start : start + step] for start in range(0, len(files), step)]
    return finish_table(executor.map(partial(_rows_of_each, request=request), tasks), request)


def make_request(
    at: ArrayLike | None,
    band: Band | None,
    columns: Sequence[str] | None,
    sort: str | None,
    pairs: Pairs | None,
    settings: Settings,
    strict: bool,
) -> Request:
    if isinstance(columns, str):
        columns = [columns]
    request = Request(
        at=None if at is None else wanted_frequencies(at),
        band=None if band is None else known_band(band),
        columns=None if columns is None else tuple(columns),
        sort=sort,
        pairs=reusable_pairs(pairs),
        settings=settings,
        strict=strict,
    )
    _check_columns(request)
    return request


def _check_columns(request: Request) -> None:
    """A column of one frequency needs `at`, and a band needs a column that looks at it."""
    ours = {name: column for name in request.named_columns if (column := parse_column(name))}
    has_extreme = any(column.extreme for column in ours.values())
    for name, column in ours.items():
        if request.at is None and not column.extreme:
            raise ValueError(
                f"{name} needs a frequency (--at), or else ask for min:{name} or max:{name}"
            )
    if request.at is None and request.band is None and not has_extreme:
        raise ValueError("give frequencies (--at) or a band (--band)")
    if request.band and request.columns is not None and not has_extreme:
        raise ValueError("the band is for columns that start with min: or max:, and there is none")


def finish_table(groups: Iterable[list[TableRow]], request: Request) -> list[TableRow]:
    """All rows, sorted, and with the same keys: None where a file has no value."""
    rows = [row for group in groups for row in group]
    found = list(dict.fromkeys(key for row in rows for key in row if key not in OWN_KEYS))
    if any("error" not in row for row in rows):
        for name in request.columns or ():
            if name not in found and not is_taken(name):
                warn(f"no file has a variable {quoted(name)}{did_you_mean(name, [*KNOWN, *found])}")
    first = ["file"] if request.at is None else ["file", "frequency"]
    keys = list(dict.fromkeys([*first, *_value_keys(found, request), "warning", "error"]))
    rows = [{key: row.get(key) for key in keys} for row in rows]
    name = request.sort_key
    if name in keys:
        return sort_rows(rows, name, descending=name != request.sort)
    if f"{name}:re" in keys:
        raise ValueError(f"{name!r} is complex: sort by {name}:re or {name}:im")
    if name and not is_taken(name):
        raise ValueError(
            f"there is no column {name!r} to sort by{did_you_mean(name, [*KNOWN, *found])}"
        )
    return rows


def _value_keys(found: list[str], request: Request) -> list[str]:
    """In the order that was asked for. By default, variables come before our own columns."""
    if request.columns is None:
        return sorted(found, key=_place)
    keys = []
    for name in request.columns:
        own = [key for key in found if name in (key, column_of(key))]
        keys += own or ([] if is_taken(name) else [name])
    return keys + [key for key in found if column_of(key) == column_of(request.sort_key)]


def _place(key: str) -> int:
    if key in NAMED:
        return list(NAMED).index(key)
    return len(NAMED) if is_taken(key) else -1


def _rows_of_each(files: list[File], request: Request) -> list[TableRow]:
    return [row for file in files for row in rows_of(file, request)]
