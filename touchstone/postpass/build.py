"""Build the network from a file's points, and hold its comments against the result."""

from bisect import bisect_left
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..findings.report import Report
from ..model.arrays import Complexes, Ints, blocks, make_readonly
from ..model.diagnostics import ohms
from ..model.network import Network, Z0Origin
from ..model.noise import Noise
from ..model.records import DEFAULT_RESISTANCES, Parameter
from ..model.remarks import AsWritten, Places, Remarks
from ..model.settings import Settings
from ..syntax.batch import NO_ROWS
from ..vendors import claims, provenance
from ..vendors.header_comments import HeaderComments, port_names
from .document import Document
from .option_line import check_parts
from .points import PointLayout
from .truncation import check_last_block
from .values import PointTable, polar

_SAME_REFERENCE = 1e-6  # as a share of it


class Reading(NamedTuple):
    network: Network
    point_lines: Ints
    noise_lines: Ints | None

    @staticmethod
    def without_lines(network: Network) -> "Reading":
        """Wrap a network that came from no text. Every point is said to be on the first line."""
        noise_lines = np.ones(len(network.noise.frequency), int) if network.noise else None
        return Reading(network, np.ones(len(network.frequency), int), noise_lines)


def build_network(
    document: Document, layout: PointLayout, settings: Settings, report: Report
) -> Reading:
    """Build the network of a file in which `split_points` found no error. It may yet find one."""
    header, options, ports, points, noise_rows, resistances, z0 = layout
    is_normalised = not header and options.parameter != Parameter.S
    matrix, by_column = (header.matrix, header.by_column) if header else ("full", True)

    # What the comments say.
    header_comments, fills = _header_comments(document, layout, settings, report)
    impedance, propagation, used_comments = _ansys_blocks(document, layout, settings, report)
    has_blocks = impedance is not None
    end = document.no_final_newline
    if has_blocks and end and end.line == document.comments.lines[-1] and not header:
        check_last_block(end, report)
    if not options.resistances:
        _report_bare_r(options.line, has_blocks, is_normalised or bool(noise_rows), report)
    waves = settings.wave_definition or claims.wave_definition(header_comments)

    # The physical values.
    noise = noise_rows and _noise(noise_rows, resistances[0], not header, options.line, report)
    scale = None
    if is_normalised:
        from ..model.rf.conversions import normalisation  # few files need it

        scale = normalisation(options.parameter, resistances)
    if impedance is not None:
        origin = Z0Origin("comments", impedance)
    elif header and header.reference:
        origin = Z0Origin("keyword", make_readonly(z0))
    else:
        is_stated = options.resistances is not DEFAULT_RESISTANCES
        origin = Z0Origin("option-line" if is_stated else "default", make_readonly(z0))
    version_1 = "1.1" if len(options.resistances) > 1 else "1.0"
    network = Network(
        points.frequency,
        _matrices(layout, matrix, by_column, scale, report),
        parameter=options.parameter,
        z0=origin.z0,
        noise=noise,
        mixed_mode=header.modes if header else None,
        port_names=port_names(header_comments, ports),
        comments=_remarks(document, layout, has_blocks, propagation is not None, used_comments),
        information=document.information,
        wave_definition=waves or ("traveling" if has_blocks else "power"),
        propagation=propagation,
        version=header.version if header else version_1,
        options=options if options.resistances else replace(options, resistances=(50.0,)),
        _z0_origin=origin,
        _fills=fills,
    )
    if options.format == "RI" and options.parameter is Parameter.S:
        check_parts(network.data, points.first_line, report)

    # Whether the comments agree with them.
    comment_lines = document.comments.lines
    if impedance is not None:
        _check_declared(impedance, z0, options.line or points.first_line, report)
    elif not settings.option_line and (at := claims.not_renormalized(header_comments)) is not None:
        message = "the data is not renormalized, so the z0 that R or [Reference] gives is a guess"
        report.add("not-renormalized", comment_lines[at], message)
    order = by_column and ports == 2 if matrix == "full" else None
    for index, message, contradicts in claims.disagreements(header_comments, network, order):
        code = "comment-contradicts" if contradicts else "other-ports"
        report.add(code, comment_lines[index], message)
    return Reading(network, points.lines, noise_rows.lines if noise_rows else None)


def _header_comments(
    document: Document, layout: PointLayout, settings: Settings, report: Report
) -> tuple[HeaderComments, list[complex]]:
    """Return the comments above the data that speak of this file, and the fills that they state."""
    texts, lines, _ = document.comments
    header = HeaderComments.of(texts[: bisect_left(lines, layout.points.first_line)])
    fills = provenance.read_carried(header, lines, settings.option_line is not None, report)
    if not settings.vendor_comments:
        return HeaderComments.of([]), fills
    return provenance.without_source(header, bisect_left(lines, layout.options.line)), fills


def _ansys_blocks(
    document: Document, layout: PointLayout, settings: Settings, report: Report
) -> tuple[Complexes | None, Complexes | None, Ints]:
    """Return what `ansys.read_blocks` does, but import it only if a comment is among the data."""
    comments, points = document.comments, layout.points
    if settings.vendor_comments and comments.lines and comments.lines[-1] >= points.first_line:
        from ..vendors.ansys import has_labels, read_blocks

        if has_labels(comments.texts[bisect_left(comments.lines, points.first_line) :]):
            lines = np.sort(np.append(document.rows.lines, [x.line for x in document.statements]))
            return read_blocks(comments, lines, points.lines, layout.z0, report)
    return None, None, NO_ROWS.lines


def _report_bare_r(line: int, has_blocks: bool, needs_r: bool, report: Report) -> None:
    """Report an R with no value, which is an error unless comments make it needless."""
    if not has_blocks:
        message = "R has no value, and no comments give port impedances"
        report.add("bad-reference", line, message, "R")
    elif needs_r:
        report.add("bad-reference", line, "R has no value, and the data is normalised to it", "R")
    else:
        message = "R has no value; the Port Impedance comments give the references"
        report.add("bare-r", line, message, "R")


def _check_declared(impedance: Complexes, declared: Complexes, line: int, report: Report) -> None:
    """Report a declared reference that differs from the impedances in the comments."""
    differs = np.abs(impedance - declared) > _SAME_REFERENCE * np.abs(declared)
    if np.count_nonzero(differs):
        point, row = divmod(int(differs.argmax()), len(declared))
        message = (
            f"the true reference is only in the Port Impedance comments, which most simulators "
            f"ignore: they would take {ohms(declared[row])} ohm for {ohms(impedance[point, row])}"
        )
        report.add("reference-in-comments", line, message)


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


def _noise(
    table: PointTable, resistance: complex, normalised: bool, line: int, report: Report
) -> Noise | None:
    if resistance.imag:
        report.add("bad-reference", line, "noise data needs a real R", "R")
        return None
    _, nf_min_db, magnitude, angle, stored = table.numbers.T
    rn = stored * resistance.real if normalised else stored
    message = "Rn is too large once scaled by R"
    table.flag(report, "number-overflow", message, np.isinf(rn)[:, None], slice(4, 5))
    return Noise(table.frequency, nf_min_db, polar(magnitude, angle), rn, resistance.real)


def _matrices(
    layout: PointLayout, matrix: str, by_column: bool, scale: NDArray[Any] | None, report: Report
) -> Complexes:
    """Return the complex matrices. Full ones are written over the table, to save memory."""
    table, ports = layout.points, layout.ports
    shape = (len(table.numbers), ports, ports)
    if matrix == "full":
        # Each point loses its frequency, so what is written stays behind what is still to read.
        memory = table.numbers.reshape(-1)[: 2 * shape[0] * ports * ports]
        data = memory.view(complex).reshape(shape)
    else:
        data = np.empty(shape, complex)
        is_lower = np.arange(ports)[:, None] >= np.arange(ports)
        i, j = (is_lower if matrix == "lower" else is_lower.T).nonzero()
    for block in blocks(*table.numbers.shape):
        pairs = _pairs(table, block, layout.options.format, scale, report)
        if matrix != "full":
            data[block, i, j] = data[block, j, i] = pairs
        elif ports == 2 and by_column:
            data[block] = pairs.reshape(-1, 2, 2).transpose(0, 2, 1)
        else:
            data[block] = pairs.reshape(-1, ports, ports)
    return make_readonly(data)


def _pairs(
    table: PointTable, block: slice, format: str, scale: NDArray[Any] | None, report: Report
) -> Complexes:
    numbers = table.numbers[block, 1:]
    first, second = numbers[:, 0::2], numbers[:, 1::2]
    if format == "RI":
        pairs: Complexes = numbers.copy().view(complex)
    else:
        pairs = polar(10 ** (first / 20) if format == "DB" else first, second)
    if scale is not None:
        pairs *= scale.reshape(-1)  # a symmetric matrix, so the file's order does not matter
    if (format == "DB" or scale is not None) and np.count_nonzero(~np.isfinite(pairs)):
        found = ~np.isfinite(pairs) & np.isfinite(first) & np.isfinite(second)
        message = "the value is too large "
        message += "for decibels" if format == "DB" else "once scaled by R"
        table.flag(report, "number-overflow", message, found, slice(1, None, 2), block.start)
    return pairs
