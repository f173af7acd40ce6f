"""The post-pass in two steps: `split_points` finds the points, `build_network` their values.

A stage that most files do not need is imported where it is called, to keep a new process quick.
"""

from bisect import bisect_left
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..findings.report import Report
from ..model.arrays import Complexes, Ints, make_readonly
from ..model.diagnostics import hertz
from ..model.network import Network, Z0Origin
from ..model.noise import Noise
from ..model.records import OptionLine, Parameter
from ..model.remarks import AsWritten, Places, Remarks
from ..model.settings import Settings
from ..syntax.batch import NO_ROWS
from ..vendors import claims, provenance
from ..vendors.header_comments import NO_HEADER_COMMENTS, HeaderComments, port_names
from . import references, values
from .document import Document
from .option_line import (
    check_glued_option_lines,
    check_override,
    check_parts,
    check_sweep,
    effective_options,
    report_missing_options,
)
from .points import tables_of_version_1, tables_of_version_2
from .values import PointTable

if TYPE_CHECKING:
    from .v2_keywords import Header


class PointLayout(NamedTuple):
    """Holds a file's points and noise rows, and what the file declares about them."""

    header: "Header | None"
    options: OptionLine
    ports: int
    points: PointTable
    noise: PointTable | None
    resistances: list[complex]  # of the option line, for each port
    z0: Complexes


class Reading(NamedTuple):
    network: Network
    point_lines: Ints
    noise_lines: Ints | None

    @staticmethod
    def without_lines(network: Network) -> "Reading":
        """Wrap a network that came from no text. Every point is said to be on the first line."""
        noise_lines = np.ones(len(network.noise.frequency), int) if network.noise else None
        return Reading(network, np.ones(len(network.frequency), int), noise_lines)


def split_points(document: Document, settings: Settings, report: Report) -> PointLayout | None:
    """Cut the rows into points and check them. Return None if no point can be made out."""
    if override := settings.option_line:
        check_override(document, settings, report)
    header = None
    if document.is_version_2:
        from .v2_keywords import read_header

        if not (header := read_header(document, report)):
            effective_options(document, override, None, report)
            report_missing_options(document, override, None, None, report)
            return None
    rows = header.network if header else document.rows
    first_row = int(rows.lines[0]) if rows.size else None
    options = effective_options(document, override, first_row, report)
    if not first_row:
        report_missing_options(document, override, None, None, report)
        if not document.bad_lines.count and not (header and _noise_comes_first(header)):
            report.add("no-data", document.last_line, "the file has no network data")
        return None

    if header:
        ports, points, noise = tables_of_version_2(document, header, settings.ports, report)
    else:
        ports, points, noise = tables_of_version_1(document, options, settings.ports, report)
    report_missing_options(document, override, first_row, points, report)
    resistances = references.option_resistances(options, ports, header is not None, report)
    z0 = references.declared_z0(header, options, resistances, report)
    if points is None:
        return None
    layout = PointLayout(header, options, ports, points, noise, resistances, z0)
    _check_values(document, layout, override is not None, report)
    return layout


def build_network(
    document: Document, layout: PointLayout, settings: Settings, report: Report
) -> Reading:
    """Build the network of a file in which `split_points` found no error. It may find one."""
    header, options, ports, points, noise_rows, resistances, z0 = layout
    is_normalised = not header and options.parameter != Parameter.S
    matrix, by_column = (header.matrix, header.by_column) if header else ("full", True)

    # What the comments say.
    header_comments, fills = _header_comments(document, layout, settings, report)
    blocks = settings.vendor_comments and references.comment_blocks(document, points, z0, report)
    impedance, propagation, used_comments = blocks or (None, None, NO_ROWS.lines)
    has_blocks = impedance is not None
    end = document.no_final_newline
    if has_blocks and end and end.line == document.comments.lines[-1] and not header:
        from .truncation import check_last_block

        check_last_block(end, report)
    references.check_bare_r(options, has_blocks, is_normalised or bool(noise_rows), report)
    waves = settings.wave_definition or claims.wave_definition(header_comments)

    # The physical values.
    noise = noise_rows and _noise(noise_rows, resistances[0], not header, options.line, report)
    scale = None
    if is_normalised:
        from ..model.rf.conversions import normalisation

        scale = normalisation(options.parameter, resistances)
    if impedance is None:
        origin = Z0Origin(references.z0_source(header, options), make_readonly(z0))
    else:
        origin = Z0Origin("comments", impedance)
    network = Network(
        points.frequency,
        values.matrices(points, ports, options.format, matrix, by_column, scale, report),
        parameter=options.parameter,
        z0=origin.z0,
        noise=noise,
        mixed_mode=header.modes if header else None,
        port_names=port_names(header_comments, ports),
        comments=_remarks(document, layout, has_blocks, propagation is not None, used_comments),
        information=document.information,
        wave_definition=waves or ("traveling" if has_blocks else "power"),
        propagation=propagation,
        version=header.version if header else _version_1(options),
        options=options if options.resistances else replace(options, resistances=(50.0,)),
        _z0_origin=origin,
        _fills=fills,
    )
    if options.format == "RI" and options.parameter is Parameter.S:
        check_parts(network.data, points.first_line, report)

    # Whether the comments agree with them.
    comment_lines = document.comments.lines
    if impedance is not None:
        references.check_declared(impedance, z0, options, points.first_line, report)
    elif not settings.option_line:
        references.check_renormalized(header_comments, comment_lines, report)
    order = by_column and ports == 2 if matrix == "full" else None
    for index, message, contradicts in claims.disagreements(header_comments, network, order):
        code = "comment-contradicts" if contradicts else "other-ports"
        report.add(code, comment_lines[index], message)
    return Reading(network, points.lines, noise_rows.lines if noise_rows else None)


def _version_1(options: OptionLine) -> str:
    return "1.1" if len(options.resistances) > 1 else "1.0"


def _header_comments(
    document: Document, layout: PointLayout, settings: Settings, report: Report
) -> tuple[HeaderComments, list[complex]]:
    """Return the comments above the data that speak of this file, and the fills that they state."""
    texts, lines, _ = document.comments
    header = HeaderComments.of(texts[: bisect_left(lines, layout.points.first_line)])
    fills = provenance.read_carried(header, lines, settings.option_line is not None, report)
    if not settings.vendor_comments:
        return NO_HEADER_COMMENTS, fills
    return provenance.without_source(header, bisect_left(lines, layout.options.line)), fills


def _remarks(
    document: Document, layout: PointLayout, has_impedance: bool, has_propagation: bool, used: Ints
) -> Remarks:
    """Return the comments. If any is among the data, add what the writer needs to keep it there."""
    texts, lines, raw = document.comments
    points, noise = layout.points, layout.noise
    if not lines or lines[-1] < points.first_line:
        return Remarks(texts, as_written=AsWritten(lines, raw))
    places = Places(
        lines,
        document.rows.lines,
        points.lines,
        points.frequency,
        noise.lines if noise else None,
        noise.frequency if noise else None,
        layout.ports,
        has_impedance,
        has_propagation,
        used,
    )
    return Remarks(texts, places, as_written=AsWritten(lines, raw))


def _noise_comes_first(header: "Header") -> bool:
    """Return whether [Noise Data] comes before [Network Data]."""
    noise, network = header.keywords.get("Noise Data"), header.keywords.get("Network Data")
    return bool(noise and network and noise.line < network.line)


def _check_values(
    document: Document, layout: PointLayout, has_override: bool, report: Report
) -> None:
    header, options, _, points, noise, _, _ = layout
    is_late = not has_override and options.line > points.first_line
    options_are_known = not (document.bad_lines.stands_for_options or is_late)
    if not document.all_finite:
        values.check_non_finite(points, options.format == "DB", report)
    if options_are_known:  # or the first column may be no frequency
        rises = values.check_frequencies(points, report)
        check_sweep(points, rises, report)
    if options_are_known and options.format == "MA":
        values.check_magnitudes(points, slice(1, None, 2), report)
    if header and layout.ports == 2:
        _check_data_order(document, header, points, report)
    if not has_override and "#" in "".join(document.comments.raw):
        check_glued_option_lines(document, options, report)
    if end := document.no_final_newline:
        from .truncation import check_ending

        lacks_end_keyword = header is not None and "End" not in header.keywords
        check_ending(end, end.line == document.rows.lines[-1], lacks_end_keyword, report)
    if not noise:
        return
    values.check_frequencies(noise, report)
    if not document.all_finite:
        values.check_non_finite(noise, False, report)
    values.check_magnitudes(noise, slice(2, 3), report)
    starts_late = noise.frequency[0] > points.frequency[-1] and points.is_whole
    if starts_late and noise.frequency[0] > (highest := points.frequency.max()):
        message = (
            f"noise data must start at or below the last network frequency, {hertz(highest)}; "
            "these rows are read as noise all the same"
        )
        report.add("noise-above-sweep", noise.lines[0], message)


def _check_data_order(
    document: Document, header: "Header", points: PointTable, report: Report
) -> None:
    if "Two-Port Data Order" in header.keywords.keys() | document.bad_lines.keywords:
        return
    numbers = points.numbers
    is_moot = header.matrix != "full" or np.array_equal(numbers[:, 3:5], numbers[:, 5:7])
    outcome = "S12 equals S21, so it makes no difference" if is_moot else "21_12 is assumed"
    line, hint = header.keywords["Number of Ports"].line, "add the keyword" if is_moot else None
    message = f"[Two-Port Data Order] is missing: {outcome}"
    report.add("missing-data-order", line, message, hint=hint, fixable=is_moot)


def _noise(
    table: PointTable, resistance: complex, normalised: bool, line: int, report: Report
) -> Noise | None:
    if resistance.imag:
        report.add("bad-reference", line, "noise data needs a real R", "R")
        return None
    _, nf_min_db, magnitude, angle, stored = table.numbers.T
    rn = stored * resistance.real if normalised else stored
    overflows = np.isinf(rn)[:, None]
    table.flag(
        report, "number-overflow", "Rn is too large once scaled by R", overflows, slice(4, 5)
    )
    return Noise(table.frequency, nf_min_db, values.polar(magnitude, angle), rn, resistance.real)
