"""Networks that arrive as tables: CSV, and our own JSON and NPZ exports."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..findings.report import FatalError, Report
from ..model.arrays import Complexes, Floats, Ints
from ..model.diagnostics import ohms, plural
from ..model.network import Network
from ..model.settings import IDLE_FILL, Settings
from ..postpass import option_hints, values
from ..postpass.build import Reading
from ..postpass.document import NumberRows
from ..text.decoding import Chunk, read_blocks_up_to
from ..text.source import Source
from .from_exports import read_json, read_npz
from .tables import read_table


def read_text(
    chunks: Iterator[Chunk], head: str, settings: Settings, report: Report
) -> Reading | None:
    """Read a JSON export or a table. For any other text, return None and take no chunk."""
    if re.match(r'\s*\{\s*"', head):
        return _export(read_json("".join(chunk.text for chunk in chunks)), settings, report)
    if not (found := read_table(chunks, head, settings, report)):
        return None
    reading, line = found
    _check_ports(reading.network, settings, line)
    check_values(reading, report)
    return reading


def read_arrays(source: Source, settings: Settings, report: Report) -> Reading:
    blocks = read_blocks_up_to(source, settings.max_bytes, lambda: 1)
    data = b"".join(block for block in blocks if isinstance(block, bytes))
    return _export(read_npz(data, settings.max_bytes), settings, report)


def _export(network: Network, settings: Settings, report: Report) -> Reading:
    if settings.option_line or settings.headings:
        stated = "option line applies" if settings.option_line else "headings apply"
        message = f"an export holds physical values, to which no {stated}"
        raise FatalError("bad-export", 1, message, "state it for the file that was exported")
    if settings.fill is not None:
        report.add("unused-argument", 1, IDLE_FILL, subject="fill")
    _check_ports(network, settings, 1)
    waves = settings.wave_definition or network.wave_definition
    reading = Reading.without_lines(replace(network, wave_definition=waves))
    check_values(reading, report)
    return reading


def _check_ports(network: Network, settings: Settings, line: int) -> None:
    if settings.ports not in (None, network.ports):
        message = f"the file has {plural(network.ports, 'port')}, not {settings.ports}"
        raise FatalError("count-mismatch", line, message, "leave out the port count")


def check_values(reading: Reading, report: Report) -> None:
    network, lines = reading.network, reading.point_lines
    matrices = np.ascontiguousarray(network.data).reshape(len(lines), -1)
    points = _check_rows(lines, network.frequency, matrices.view(float), report)
    option_hints.check_sweep(points, rises=False, report=report)
    _check_references(network.z0, lines, report)
    if (noise := network.noise) and reading.noise_lines is not None:
        columns = (noise.nf_min_db, noise.gamma_opt.real, noise.gamma_opt.imag, noise.rn)
        _check_rows(reading.noise_lines, noise.frequency, np.column_stack(columns), report)


def _check_rows(
    lines: Ints, frequency: Floats, numbers: Floats, report: Report
) -> values.PointTable:
    """Check frequencies and values as a Touchstone file's are, and return them as points."""
    worst = np.where(np.isnan(numbers).any(axis=1), np.nan, 0)
    worst[np.isinf(numbers).any(axis=1)] = np.inf
    starts = np.arange(len(lines))
    rows = NumberRows(
        lines,
        counts=np.full(len(lines), 2),
        frequency_hz=frequency,
        damaged=np.zeros(len(lines), bool),
        offsets=2 * np.arange(len(lines) + 1),
        values=np.column_stack([frequency, worst]).ravel(),
    )
    table = values.PointTable.of(rows, starts, 2)._replace(has_columns=False)
    values.check_non_finite(table, False, report)
    values.check_frequencies(table, report)
    return table


def _check_references(z0: Complexes, lines: Ints, report: Report) -> None:
    # Below a waveguide's cut-off, a simulator gives references that are imaginary, or zero at DC.
    impossible = (z0.real < -np.abs(z0.imag)) | (z0 == 0).all(axis=0)
    if impossible.any():
        point, port = np.argwhere(impossible)[0]
        message = (
            f"port {port + 1} must refer to a resistance above zero, not {ohms(z0[point, port])}"
        )
        report.add("bad-reference", lines[point], message)
    for point in report.each("not-a-number", np.flatnonzero(~np.isfinite(z0).all(axis=1))):
        report.add("not-a-number", lines[point], "a reference is not finite, and so is unknown")
