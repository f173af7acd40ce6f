"""Write a network as JSON, CSV or NPZ. docs/exports.md has the schemas."""

import csv
import io
import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from gzip import GzipFile
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..model.arrays import Floats, blocks
from ..model.diagnostics import printable, public_fields, refusal
from ..model.network import Network
from ..model.noise import NOISE_COLUMNS
from ..model.records import FORMATS, SCHEMA_VERSION, UNIT_EXPONENTS
from ..model.remarks import as_remarks
from ..model.rf.trace_names import trace_rows
from ..vendors import provenance
from . import data_rows
from .atomic_file import Target, writable
from .format_floats import SHORTEST, numbers_text
from .plan import Notation, choice

_ARRAYS = ("frequency", "data", "z0", "propagation")
_PAIR_LABELS = {"RI": ("re", "im"), "MA": ("mag", "deg"), "DB": ("dB", "deg")}


def description(network: Network) -> dict[str, Any]:
    """Return everything in a network except its arrays, as values that JSON can hold."""
    options = network.options
    return {
        "schema": SCHEMA_VERSION,
        "ports": network.ports,
        "parameter": network.parameter,
        "wave_definition": network.wave_definition,
        "mixed_mode": network.mixed_mode and list(map(str, network.mixed_mode)),
        "port_names": network.port_names,
        "comments": network.comments,
        "comments_outdated": as_remarks(network.comments).outdated,
        "information": network.information,
        "version": network.version,
        "options": options
        and {**asdict(options), "resistances": plain(np.array(options.resistances, complex))},
        "diagnostics": list(map(public_fields, network.diagnostics)),
        "carried": provenance.carried_comments(network),
    }


def plain(values: ArrayLike) -> Any:
    """Return nested lists, with `[re, im]` for a complex value and None for one not finite."""
    array = np.asarray(values)
    if np.iscomplexobj(array):
        array = np.stack([array.real, array.imag], axis=-1)
    if not (finite := np.isfinite(array)).all():
        array = np.where(finite, array.astype(object), np.array(None))
    return array.tolist()


def json_text(network: Network) -> Iterator[str]:
    yield json.dumps(description(network), allow_nan=False)[:-1]
    for name in _ARRAYS:
        array = getattr(network, name)
        yield f',\n"{name}": '
        yield from ["null"] if array is None else _json_array(array)
    noise = network.noise and {name: plain(a) for name, a in vars(network.noise).items()}
    yield f',\n"noise": {json.dumps(noise)}}}\n'


def _json_array(array: NDArray[Any]) -> Iterator[str]:
    shape = (*array.shape, 2) if np.iscomplexobj(array) else array.shape
    # So many lists close and open before a number, for each axis that starts again there.
    gap_texts = ["]" * depth + ", " + "[" * depth for depth in range(len(shape))]
    gap_texts.append("[" * len(shape))  # before the very first number
    sizes = [math.prod(shape[axis:]) for axis in range(1, len(shape))]
    done = 0
    for values in _flat_pieces(array):
        gaps = np.zeros(len(values), np.int64)
        for size in sizes:
            gaps[-done % size :: size] += 1
        gaps[0] += not done
        nulls = dict.fromkeys(np.flatnonzero(~np.isfinite(values)).tolist(), "null")
        yield numbers_text(values, np.full(len(values), SHORTEST), gaps, gap_texts, nulls)
        done += len(values)
    yield "]" * len(shape)


def _flat_pieces(array: NDArray[Any]) -> Iterator[Floats]:
    if array.ndim == 3:
        parts = (array[piece] for piece in data_rows.pieces(*array.shape[:2]))
    else:
        parts = (array[block] for block in blocks(len(array), 2 * array[0].size))
    return (np.ascontiguousarray(part).view(float).ravel() for part in parts)


def write_npz(network: Network, target: Target) -> None:
    arrays: dict[str, Any] = {x: a for x in _ARRAYS if (a := getattr(network, x)) is not None}
    if network.noise:
        arrays.update((f"noise_{name}", a) for name, a in vars(network.noise).items())
    about = description(network)
    for name in ("parameter", "mixed_mode", "port_names"):
        if about[name] is not None:
            arrays[name] = np.array(about[name], str)
    arrays["description"] = np.array(json.dumps(about))
    with writable(target) as file:
        np.savez(_OnlyForward(file) if isinstance(file, GzipFile) else file, **arrays)


class _OnlyForward(io.RawIOBase):
    """Hides a GzipFile's claim that it can seek, or a zip archive would go back to its headers."""

    def __init__(self, file: GzipFile) -> None:
        self.file = file

    def write(self, data: Any) -> int:
        return self.file.write(data)


def csv_text(network: Network, asked: Notation) -> Iterator[str]:
    """Yield one table, with a row for each point and then one for each noise point."""
    format = choice("format", asked.format or "RI", FORMATS)
    unit = choice("unit", asked.unit or "Hz", UNIT_EXPONENTS)
    if not np.isfinite(network.frequency).all():
        raise refusal("cannot-write", "a frequency is not finite: remove that point")
    # A table has no comments, so what it must say besides the numbers heads an empty column.
    remarks = provenance.carried_comments(network)
    if network.mixed_mode:
        remarks.append(f"mixed_mode {' '.join(map(str, network.mixed_mode))}")
    if network.z0.imag.any():
        remarks.append(f"wave_definition {network.wave_definition}")
    last = [*(NOISE_COLUMNS if network.noise else ()), *remarks]
    return chain(
        _csv_heading(network, format, unit, last),
        _csv_points(network, format, UNIT_EXPONENTS[unit], asked.digits, "," * len(last)),
        _csv_noise(network, UNIT_EXPONENTS[unit], "," * len(remarks)),
        ["\n"],
    )


def _csv_heading(network: Network, format: str, unit: str, last: list[str]) -> Iterator[str]:
    yield f"frequency_{unit}"
    for names in trace_rows(network.parameter, network.ports, network.mixed_mode):
        yield _cells(f"{name}_{part}" for name in names for part in _PAIR_LABELS[format])
    port_names = None if network.mixed_mode else network.port_names
    for row in range(network.ports):
        # A name is never the start of a cell, where a spreadsheet would take it for a formula.
        name = f" ({printable(port_names[row])})" if port_names else ""
        yield _cells([f"z0_{row + 1}_re{name}", f"z0_{row + 1}_im{name}"])
    yield _cells(last) if last else ""


def _cells(headings: Iterable[str]) -> str:
    """Join headings, each after a comma. A semicolon is escaped, since it could start a cell."""
    text = io.StringIO()
    cells = ["", *(heading.replace(";", "\\x3b") for heading in headings)]
    csv.writer(text, lineterminator="").writerow(cells)
    return text.getvalue()


def _csv_points(
    network: Network, format: str, exponent: int, digits: int | None, blanks: str
) -> Iterator[str]:
    pair = data_rows.pair_digits(format, True, digits)
    for points, rows in data_rows.pieces(len(network.frequency), network.ports):
        data = network.data[points, rows]
        table = data_rows.pairs(data.reshape(len(data), -1), format)
        counts = np.tile(pair, data[0].size)
        ends_row = rows.stop >= network.ports
        if ends_row:
            table = np.hstack([table, data_rows.pairs(network.z0[points], "RI")])
            counts = np.append(counts, [SHORTEST] * 2 * network.ports)
        frequency = None if rows.start else network.frequency[points]
        text = data_rows.rows_text(table, counts, 1, ("\n", ","), frequency, exponent)
        yield _with_blanks(text, blanks) if ends_row else text


def _csv_noise(network: Network, exponent: int, blanks: str) -> Iterator[str]:
    if not (noise := network.noise):
        return
    gamma, z0 = noise.gamma_opt, np.full(len(noise.rn), noise.z0)
    table = np.column_stack([noise.nf_min_db, gamma.real, gamma.imag, noise.rn, z0])
    gap_texts = ("\n", ",", "," * (1 + 2 * network.ports * (network.ports + 1)))
    for block in blocks(len(table), len(NOISE_COLUMNS)):
        frequency = noise.frequency[block]
        text = data_rows.rows_text(
            table[block], SHORTEST, [2, 1, 1, 1, 1], gap_texts, frequency, exponent
        )
        yield _with_blanks(text, blanks)


def _with_blanks(rows: str, blanks: str) -> str:
    """Add these empty cells to the end of each row. In `rows`, a line feed starts each row."""
    return rows[0] + rows[1:].replace("\n", blanks + "\n") + blanks if blanks else rows
