"""A file's rows as a table of points and a table of noise, for each version."""

from typing import TYPE_CHECKING

import numpy as np

from ..findings.report import FatalError, Report
from ..model.arrays import Ints
from ..model.diagnostics import plural
from ..model.records import OptionLine
from ..model.shapes import MAX_PORTS, point_size
from ..text.filenames import ports_in_name
from . import v1_layout
from .document import Document, NumberRows
from .noise_split import NOISE_SIZE
from .v1_layout import check_wrapping
from .values import PointTable

if TYPE_CHECKING:
    from .v2_keywords import Header

PortsPointsNoise = tuple[int, PointTable | None, PointTable | None]


def tables_of_version_1(
    document: Document, options: OptionLine, forced: int | None, report: Report
) -> PortsPointsNoise:
    named = ports_in_name(document.name)
    listed = len(options.resistances) if len(options.resistances) > 1 else None
    layout = v1_layout.find_v1_layout(document.rows, forced or named or listed, forced is not None)
    first_row = layout.network.lines[0]
    if layout.ports > MAX_PORTS:
        message = f"the data has {layout.ports:,} ports, beyond the limit of {MAX_PORTS:,}"
        raise FatalError("too-many-ports", first_row, message)
    size, starts = point_size(layout.ports), layout.starts
    if starts is None:
        from .point_errors import whole_points

        starts = whole_points(layout.network, layout.ports, size, True, report)
    elif not layout.is_standard:
        check_wrapping(layout.network, starts, layout.ports, report)
    if named and not forced and named != layout.ports and len(starts):
        message = (
            f"the name says {plural(named, 'port')}, but the data is laid out as "
            f"{plural(layout.ports, 'port')} and is read so"
        )
        report.add("extension-mismatch", first_row, message)
    return layout.ports, _table(layout.network, starts, size), _noise_table(layout.noise, report)


def tables_of_version_2(
    document: Document, header: "Header", forced: int | None, report: Report
) -> PortsPointsNoise:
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
        from .point_errors import whole_points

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
    """Return the points that have no damaged row, or None if every point has one."""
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
        from .point_errors import report_noise_rows

        report_noise_rows(rows, report)
    return _table(rows, whole, NOISE_SIZE)
