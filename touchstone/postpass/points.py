"""Cut a file's rows into a table of points and a table of noise data, and check their numbers."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..findings.report import FatalError, Report
from ..model.arrays import Complexes, Ints
from ..model.diagnostics import hertz, plural
from ..model.records import HYBRID, OptionLine
from ..model.settings import Settings
from ..model.shapes import MAX_PORTS, point_size
from ..text.filenames import ports_in_name
from . import option_line, v1_layout, values
from .document import Document, NumberRows
from .noise_split import NOISE_SIZE
from .point_errors import report_noise_rows, whole_points
from .truncation import check_ending
from .values import PointTable

if TYPE_CHECKING:
    from .v2_keywords import Header

_PortsPointsNoise = tuple[int, PointTable | None, PointTable | None]


class PointLayout(NamedTuple):
    """Holds a file's points and noise rows, and what the file declares about them."""

    header: "Header | None"
    options: OptionLine
    ports: int
    points: PointTable
    noise: PointTable | None
    resistances: list[complex]  # of the option line, for each port
    z0: Complexes


def split_points(document: Document, settings: Settings, report: Report) -> PointLayout | None:
    """Cut the rows into points and check them. Return None if no point can be made out."""
    if override := settings.option_line:
        option_line.check_override(document, settings, report)
    header = None
    rows: NumberRows | None = document.rows
    if document.is_version_2:
        from .v2_keywords import read_header  # most files do without it, and start sooner

        header = read_header(document, report)
        rows = header.network if header else None
    first_row = int(rows.lines[0]) if rows is not None and rows.size else 0
    options = option_line.effective_options(document, override, first_row, report)
    if not first_row:
        option_line.report_missing_options(document, settings, 0, None, report)
        is_explained = document.bad_lines.count or (header and header.noise_comes_first)
        if rows is not None and not is_explained:
            report.add("no-data", document.last_line, "the file has no network data")
        return None

    if header:
        ports, points, noise = _tables_of_version_2(document, header, settings.ports, report)
    else:
        ports, points, noise = _tables_of_version_1(document, options, settings.ports, report)
    option_line.report_missing_options(document, settings, first_row, points, report)
    if header and len(options.resistances) > 1:
        message = "in version 2, R has one value and [Reference] has one for each port"
        report.add("resistance-list", options.line, message, "R")
    stated = options.resistances or (50.0,)
    resistances = option_line.per_port(stated, ports, options.line, "R", report)
    z0 = _declared_z0(header, options, resistances, report)
    if points is None:
        return None
    layout = PointLayout(header, options, ports, points, noise, resistances, z0)
    _check_values(document, layout, override is not None, report)
    return layout


def _tables_of_version_1(
    document: Document, options: OptionLine, forced: int | None, report: Report
) -> _PortsPointsNoise:
    named = ports_in_name(document.name)
    listed = len(options.resistances) if len(options.resistances) > 1 else None
    layout = v1_layout.find_v1_layout(document.rows, forced or named or listed, forced is not None)
    first_row = layout.network.lines[0]
    if layout.ports > MAX_PORTS:
        message = f"the data has {layout.ports:,} ports, beyond the limit of {MAX_PORTS:,}"
        raise FatalError("too-many-ports", first_row, message)
    size, starts = point_size(layout.ports), layout.starts
    if starts is None:
        starts = whole_points(layout.network, layout.ports, size, True, report)
    elif not layout.is_standard:
        v1_layout.check_wrapping(layout.network, starts, layout.ports, report)
    if named and not forced and named != layout.ports and len(starts):
        message = (
            f"the name says {plural(named, 'port')}, but the data is laid out as "
            f"{plural(layout.ports, 'port')} and is read so"
        )
        report.add("extension-mismatch", first_row, message)
    return layout.ports, _table(layout.network, starts, size), _noise_table(layout.noise, report)


def _tables_of_version_2(
    document: Document, header: "Header", forced: int | None, report: Report
) -> _PortsPointsNoise:
    ports, line = header.ports, header.keywords["Number of Ports"].line
    if forced and forced != ports:
        message = f"[Number of Ports] is {ports}, but the caller asked for {forced}"
        report.add("count-mismatch", line, message, hint="leave out the port count")
    elif not forced and (named := ports_in_name(document.name)) not in (None, ports):
        message = f"the name says {plural(named or 0, 'port')}, but [Number of Ports] is {ports}"
        report.add("extension-mismatch", line, message)

    # A line that was not read as a row may have held a point, so the counts would mislead.
    is_astray = header.has_stray_rows or "Network Data" in document.bad_lines.keywords
    countable = not (document.bad_lines.text or is_astray)
    size = point_size(ports, header.matrix)
    starts = v1_layout.cut_by_count(header.network, size)
    if starts is None:
        starts = whole_points(header.network, ports, size, False, report)
    elif countable:
        header.check_count("Number of Frequencies", len(starts), report)

    noise = None
    if header.noise is not None:
        line = header.keywords["Noise Data"].line
        if ports != 2:
            report.add("noise-not-two-port", line, f"noise data needs 2 ports, not {ports}")
        elif not header.noise.size and countable:
            report.add("no-data", line, "[Noise Data] has no rows below it")
        else:
            noise = _noise_table(header.noise, report)
            if countable and (header.noise.counts == NOISE_SIZE).all():
                header.check_count("Number of Noise Frequencies", header.noise.size, report)
    return ports, _table(header.network, starts, size), noise


def _table(rows: NumberRows, starts: Ints, size: int) -> PointTable | None:
    """Return a table of the points that have no damaged row, or None if there are none."""
    if np.count_nonzero(rows.damaged):
        damaged_so_far = np.append(0, rows.damaged.cumsum())
        stops = rows.offsets.searchsorted(rows.offsets[starts] + size)
        starts = starts[damaged_so_far[starts] == damaged_so_far[stops]]
    return PointTable.of(rows, starts, size) if len(starts) else None


def _noise_table(rows: NumberRows | None, report: Report) -> PointTable | None:
    if rows is None or not rows.size:
        return None
    whole = (rows.counts == NOISE_SIZE).nonzero()[0]
    if len(whole) < rows.size:
        report_noise_rows(rows, report)
    return _table(rows, whole, NOISE_SIZE)


def _declared_z0(
    header: "Header | None", options: OptionLine, resistances: list[complex], report: Report
) -> Complexes:
    """Return the reference of each port or mode, from [Reference] or else the option line."""
    z0 = np.array((header and header.reference) or resistances, complex)
    hybrid = options.parameter in HYBRID
    if hybrid and len(z0) != 2:
        message = f"{options.parameter}-parameters need 2 ports, but the data has {len(z0)}"
        report.add("hybrid-ports", options.line, message, options.parameter)
    if header and header.modes:
        from ..model.modes import mode_references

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
    document: Document, layout: PointLayout, has_override: bool, report: Report
) -> None:
    header, options, _, points, noise, _, _ = layout
    is_late = not has_override and options.line > points.first_line
    options_are_known = not (document.bad_lines.stands_for_options or is_late)
    if not document.all_finite:
        values.check_non_finite(points, options.format == "DB", report)
    if options_are_known:  # or the first column may be no frequency
        rises = values.check_frequencies(points, report)
        option_line.check_sweep(points, rises, report)
    if options_are_known and options.format == "MA":
        values.check_magnitudes(points, slice(1, None, 2), report)
    if header and layout.ports == 2:
        _check_data_order(document, header, points, report)
    if not has_override and "#" in "".join(document.comments.raw):
        option_line.check_glued_option_lines(document, options, report)
    if end := document.no_final_newline:
        lacks_end_keyword = header is not None and "End" not in header.keywords
        check_ending(end, end.line == document.rows.lines[-1], lacks_end_keyword, report)
    if not noise:
        return
    values.check_frequencies(noise, report)
    if not document.all_finite:
        values.check_non_finite(noise, False, report)
    values.check_magnitudes(noise, slice(2, 3), report)
    lost_no_point = points.numbers.size == points.rows.numbers.size  # a damaged one is left out
    starts_late = noise.frequency[0] > points.frequency[-1] and lost_no_point
    if starts_late and noise.frequency[0] > (highest := points.frequency.max()):
        message = (
            f"noise data must start at or below the last network frequency, {hertz(highest)}; "
            "it starts higher, but is read as noise all the same"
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
