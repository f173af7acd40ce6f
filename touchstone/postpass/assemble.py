"""The post-pass from end to end: a gathered file in, a Network out."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from ..dialects import claims, names
from ..model.arrays import Ints
from ..model.conversions import normalisation
from ..model.diagnostics import hertz
from ..model.network import Network
from ..model.noise import Noise
from ..model.records import OptionLine, Parameter
from ..model.report import Report
from . import references, values
from .document import Document
from .keywords import is_version_2, read_header
from .options import effective_options
from .points import tables_of_version_1, tables_of_version_2
from .values import Table


class Reading(NamedTuple):
    network: Network
    point_lines: Ints
    noise_lines: Ints | None


@np.errstate(all="ignore")
def assemble(document: Document, ports: int | None, report: Report) -> Reading | None:
    """None if the file has an error. All that can be checked has been, even then."""
    header = None
    if is_version_2(document) and not (header := read_header(document, report)):
        effective_options(document, None, report)
        return None
    rows = header.network if header else document.rows
    first_row = int(rows.lines[0]) if rows.size else None
    options = effective_options(document, first_row, report)
    if not first_row:
        if not report.failed:
            report.add("no-data", document.last_line, "the file has no network data")
        return None

    if header:
        ports, points, noise_rows = tables_of_version_2(document, header, ports, report)
    else:
        ports, points, noise_rows = tables_of_version_1(document, options, ports, report)
    resistances = references.option_resistances(options, ports, header is not None, report)
    z0 = references.declared_z0(header, options, resistances, report)
    if points is None:
        return None
    _check_values(document, options, points, noise_rows, report)

    normalised = not header and options.parameter != Parameter.S
    matrix, by_column = (header.matrix, header.by_column) if header else ("full", True)
    impedance, propagation = references.comment_blocks(document, points, ports, report)
    references.check_bare_r(options, impedance is not None, normalised or bool(noise_rows), report)
    scale = None
    if normalised and not report.failed:
        scale = normalisation(options.parameter, resistances)
    noise = None
    if noise_rows:
        noise = _noise(noise_rows, resistances[0], header is None, options.line, report)
    data = values.matrices(points, ports, options.format, matrix, by_column, scale, report)
    if report.failed:
        return None

    heading = _comments_above(document, first_row, report)
    waves = claims.wave_definition(heading) or ("power" if impedance is None else "traveling")
    network = Network(
        points.frequency,
        data,
        parameter=options.parameter,
        z0=z0 if impedance is None else impedance,
        noise=noise,
        mixed_mode=header.modes if header else None,
        port_names=names.port_names(heading, ports),
        comments=document.comments.texts,
        information=document.information,
        wave_definition=waves,
        propagation=propagation,
        version=header.version if header else "1.1" if len(options.resistances) > 1 else "1.0",
        options=options,
    )
    lines = document.comments.lines
    if impedance is None and (index := claims.not_renormalized(heading)) is not None:
        message = "the data is not renormalized and no port impedances are given, so z0 is a guess"
        report.add("not-renormalized", lines[index], message)
    order = by_column if ports == 2 and matrix == "full" else None
    for index, message in claims.contradictions(heading, network, order):
        report.add("comment-contradicts", lines[index], message)
    return Reading(network, points.lines, noise_rows.lines if noise_rows else None)


def _comments_above(document: Document, line: int, report: Report) -> list[str]:
    texts = document.comments.texts[: bisect_left(document.comments.lines, line)]
    # A spreadsheet pads comments with empty cells too.
    return [text.strip(",; ") for text in texts] if report.counts["separator"] else texts


def _check_values(
    document: Document, options: OptionLine, points: Table, noise: Table | None, report: Report
) -> None:
    values.check_frequencies(points, report)
    if document.has_non_finite:
        values.check_non_finite(points, options.format == "DB", report)
    if options.format == "MA" and "#" not in document.bad_statements:
        values.check_magnitudes(points, slice(1, None, 2), report)
    if noise:
        values.check_frequencies(noise, report)
        if document.has_non_finite:
            values.check_non_finite(noise, False, report)
        values.check_magnitudes(noise, slice(2, 3), report)
        highest = points.frequency.max()
        if noise.frequency[0] > highest and not report.failed:
            message = (
                f"noise data must start at or below the last network frequency, {hertz(highest)}; "
                "these rows are read as noise all the same"
            )
            report.add("noise-above-sweep", noise.lines[0], message)


def _noise(
    table: Table, resistance: complex, normalised: bool, line: int, report: Report
) -> Noise | None:
    if resistance.imag:
        report.add("bad-reference", line, "noise data needs a real R", "R")
        return None
    _, nf_min_db, magnitude, angle, stored = table.numbers.T
    rn = stored * resistance.real if normalised else stored
    overflows = (np.isinf(rn) & np.isfinite(stored))[:, None]
    table.flag(
        report, "number-overflow", "Rn is too large once scaled by R", overflows, slice(4, 5)
    )
    return Noise(table.frequency, nf_min_db, values.polar(magnitude, angle), rn, resistance.real)
