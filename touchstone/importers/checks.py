"""The checks on values with which every importer ends, as a Touchstone file does."""

import numpy as np

from ..findings.report import Report
from ..model.arrays import Complexes, Floats, Ints
from ..model.diagnostics import ohms
from ..postpass import option_hints, values
from ..postpass.build import Reading
from ..postpass.document import NumberRows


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
