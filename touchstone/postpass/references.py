"""The references of the ports: as declared, and as Ansys comments give them."""

from bisect import bisect_left
from typing import TYPE_CHECKING

import numpy as np

from ..findings.report import Report
from ..model.arrays import Complexes
from ..model.diagnostics import ohms
from ..model.network import Z0Source
from ..model.records import DEFAULT_RESISTANCES, HYBRID, OptionLine
from ..vendors.claims import not_renormalized
from ..vendors.header_comments import HeaderComments
from .document import Document
from .option_line import per_port
from .values import PointTable

if TYPE_CHECKING:
    from ..vendors.ansys import FromBlocks
    from .v2_keywords import Header

_SAME_REFERENCE = 1e-6  # as a share of it


def option_resistances(
    options: OptionLine, ports: int, version_2: bool, report: Report
) -> list[complex]:
    """Return the option line's resistance for each port."""
    if version_2 and len(options.resistances) > 1:
        message = "in version 2, R has one value and [Reference] has one for each port"
        report.add("resistance-list", options.line, message, "R")
    return per_port(options.resistances or (50.0,), ports, options.line, "R", report)


def declared_z0(
    header: "Header | None", options: OptionLine, resistances: list[complex], report: Report
) -> Complexes:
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


def z0_source(header: "Header | None", options: OptionLine) -> Z0Source:
    """Tell where the declared reference comes from."""
    if header and header.reference:
        return "keyword"
    return "default" if options.resistances is DEFAULT_RESISTANCES else "option-line"


def comment_blocks(
    document: Document, points: PointTable, z0: Complexes, report: Report
) -> "FromBlocks | None":
    comments = document.comments
    if not comments.lines or comments.lines[-1] < points.first_line:
        return None
    from ..vendors.ansys import has_labels, read_blocks

    if not has_labels(comments.texts[bisect_left(comments.lines, points.first_line) :]):
        return None
    content_lines = np.sort(np.append(document.rows.lines, [x.line for x in document.statements]))
    return read_blocks(comments, content_lines, points.lines, z0, report)


def check_declared(
    impedance: Complexes, declared: Complexes, options: OptionLine, first_row: int, report: Report
) -> None:
    differs = np.abs(impedance - declared) > _SAME_REFERENCE * np.abs(declared)
    if np.count_nonzero(differs):
        point, row = divmod(int(differs.argmax()), len(declared))
        message = (
            f"the true reference is only in the Port Impedance comments, which most simulators "
            f"ignore: they would take {ohms(declared[row])} ohm for {ohms(impedance[point, row])}"
        )
        report.add("reference-in-comments", options.line or first_row, message)


def check_renormalized(header: HeaderComments, comment_lines: list[int], report: Report) -> None:
    if (index := not_renormalized(header)) is not None:
        message = "the data is not renormalized, so the z0 that R or [Reference] gives is a guess"
        report.add("not-renormalized", comment_lines[index], message)


def check_bare_r(options: OptionLine, has_blocks: bool, needs_r: bool, report: Report) -> None:
    if options.resistances:
        return
    if has_blocks and not needs_r:
        message = "R has no value; the Port Impedance comments give the references"
        report.add("bare-r", options.line, message, "R")
    else:
        reason = (
            "the data is normalised to it" if has_blocks else "no comments give port impedances"
        )
        report.add("bad-reference", options.line, f"R has no value, and {reason}", "R")
