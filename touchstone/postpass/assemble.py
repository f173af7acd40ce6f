"""The post-pass from end to end: a gathered file in, a Network out."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from ..dialects import claims, names
from ..model.arrays import Complexes, Ints
from ..model.codes import MAX_PORTS
from ..model.conversions import normalisation
from ..model.diagnostics import hertz, plural
from ..model.modes import mode_references
from ..model.network import Network
from ..model.noise import Noise
from ..model.records import OptionLine, Parameter
from ..model.report import Report
from . import layout, values
from .document import Document, Rows
from .keywords import Header, check_count, is_version_2, read_header
from .layout_faults import whole_noise_rows, whole_points
from .noise_split import NOISE_SIZE
from .options import effective_options, per_port
from .values import Table


class Reading(NamedTuple):
    network: Network
    point_lines: Ints
    noise_lines: Ints | None


@np.errstate(all="ignore")
def assemble(document: Document, ports: int | None, report: Report) -> Reading | None:
    """None if the file has an error. All that can be checked has been, even then."""
    header = read_header(document, report) if is_version_2(document) else None
    rows = header.network if header else document.rows
    first_row = int(rows.lines[0]) if rows.size else None
    if is_version_2(document) and not header:
        effective_options(document, None, report)
        return None
    options = effective_options(document, first_row, report)
    if not first_row:
        if not report.failed:
            report.add("no-data", document.last_line, "the file has no network data")
        return None

    if header:
        ports, points, noise_rows = _cut_version_2(document, header, ports, report)
    else:
        ports, points, noise_rows = _cut_version_1(document, options, ports, report)
    resistances = _resistances(options, ports, header is not None, report)
    z0 = _declared_z0(header, options, resistances, report)
    if points is None:
        return None
    _check_values(document, options, points, noise_rows, report)

    normalised = not header and options.parameter != Parameter.S
    matrix, by_column = (header.matrix, header.by_column) if header else ("full", True)
    impedance, propagation = _blocks(document, points, ports, report)
    _check_bare_r(options, impedance is not None, normalised or bool(noise_rows), report)
    scale = (
        normalisation(options.parameter, resistances) if normalised and not report.failed else None
    )
    noise = noise_rows and _noise(noise_rows, resistances[0], header is None, options.line, report)
    data = values.matrices(points, ports, options.format, matrix, by_column, scale, report)
    if report.failed:
        return None

    heading = document.comments.texts[: bisect_left(document.comments.lines, first_row)]
    waves = claims.wave_definition(heading) or ("power" if impedance is None else "traveling")
    if report.counts["separator"]:  # a spreadsheet pads comments with empty cells too
        heading = [text.strip(",; ") for text in heading]
    network = Network(
        points.frequency,
        data,
        parameter=options.parameter,
        z0=z0 if impedance is None else impedance,
        noise=noise or None,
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


def _cut_version_1(
    document: Document, options: OptionLine, forced: int | None, report: Report
) -> tuple[int, Table | None, Table | None]:
    named = layout.ports_in_name(document.name)
    listed = len(options.resistances) if len(options.resistances) > 1 else None
    cut = layout.cut_version_1(document.rows, forced or named or listed, forced is not None)
    first_row = cut.network.lines[0]
    if cut.ports > MAX_PORTS:
        message = f"the data has {cut.ports:,} ports, beyond the limit of {MAX_PORTS:,}"
        report.abandon("too-many-ports", first_row, message)
    size, starts = layout.point_size(cut.ports), cut.starts
    if starts is None:
        starts = whole_points(cut.network, cut.ports, size, True, report)
    else:
        layout.check_wrapping(cut.network, starts, cut.ports, report)
    if named and not forced and named != cut.ports and len(starts):
        message = (
            f"the name says {plural(named, 'port')}, but the data is laid out as "
            f"{plural(cut.ports, 'port')} and is read so"
        )
        report.add("extension-mismatch", first_row, message)
    return cut.ports, _table(cut.network, starts, size), _noise_table(cut.noise, report)


def _cut_version_2(
    document: Document, header: Header, forced: int | None, report: Report
) -> tuple[int, Table | None, Table | None]:
    ports, line = header.ports, header.keywords["Number of Ports"].line
    if forced and forced != ports:
        message = f"[Number of Ports] is {ports}, but the caller asked for {forced}"
        report.add("count-mismatch", line, message, hint="leave out the port count")
    elif not forced and (named := layout.ports_in_name(document.name)) not in (None, ports):
        message = f"the name says {plural(named or 0, 'port')}, but [Number of Ports] is {ports}"
        report.add("extension-mismatch", line, message)

    # A line that could not be read may have been a point, so the counts would mislead.
    countable = "" not in document.bad_statements
    size = layout.point_size(ports, header.matrix)
    starts = layout.cut_by_count(header.network, size)
    if starts is None:
        starts = whole_points(header.network, ports, size, False, report)
    elif countable:
        check_count(header, "Number of Frequencies", len(starts), report)

    noise = None
    if header.noise is not None:
        line = header.keywords["Noise Data"].line
        if ports != 2:
            report.add("noise-not-two-port", line, f"noise data needs 2 ports, not {ports}")
        elif not header.noise.size and countable:
            report.add("no-data", line, "[Noise Data] has no rows below it")
        else:
            noise = _noise_table(header.noise, report)
            if countable:
                check_count(header, "Number of Noise Frequencies", header.noise.size, report)
    return ports, _table(header.network, starts, size), noise


def _table(rows: Rows, starts: Ints, size: int) -> Table | None:
    return Table.of(rows, starts, size) if len(starts) else None


def _noise_table(rows: Rows, report: Report) -> Table | None:
    return _table(rows, whole_noise_rows(rows, report), NOISE_SIZE) if rows.size else None


def _resistances(options: OptionLine, ports: int, version_2: bool, report: Report) -> list[complex]:
    """The option line's resistance for each port."""
    if version_2 and len(options.resistances) > 1:
        message = "in version 2, R has one value and [Reference] has one for each port"
        report.add("resistance-list", options.line, message, "R")
    return per_port(options.resistances or (50.0,), ports, options.line, "R", report)


def _declared_z0(
    header: Header | None, options: OptionLine, resistances: list[complex], report: Report
) -> Complexes:
    z0 = np.array((header and header.reference) or resistances, complex)
    hybrid = options.parameter in (Parameter.H, Parameter.G)
    if hybrid and len(z0) != 2:
        message = f"{options.parameter}-parameters need 2 ports, but the data has {len(z0)}"
        report.add("hybrid-ports", options.line, message, options.parameter)
    if header and header.modes:
        line = header.keywords["Mixed-Mode Order"].line
        if hybrid:
            message = f"mixed mode is for S, Y and Z, not {options.parameter}"
            report.add("bad-mixed-mode", line, message, hint="check the option line")
        try:
            return mode_references(header.modes, z0)
        except ValueError as error:
            report.add("bad-mixed-mode", line, str(error), hint="check [Reference]")
    return z0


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


def _blocks(
    document: Document, points: Table, ports: int, report: Report
) -> tuple[Complexes | None, Complexes | None]:
    comments = document.comments
    if report.failed or not comments.lines or comments.lines[-1] < points.rows.lines[0]:
        return None, None
    from ..dialects.blocks import read_blocks  # most files have no comments among their data

    return read_blocks(
        comments.texts, comments.lines, document.rows.lines, points.lines, ports, report
    )


def _check_bare_r(options: OptionLine, has_blocks: bool, needs_r: bool, report: Report) -> None:
    if options.resistances:
        return
    if has_blocks and not needs_r:
        message = "R has no value; the Port Impedance comments give the references"
        report.add("bare-r", options.line, message, "R")
    elif not report.failed:
        reason = (
            "the data is normalised to it" if has_blocks else "no comments give port impedances"
        )
        report.add("bad-reference", options.line, f"R has no value, and {reason}", "R")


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
