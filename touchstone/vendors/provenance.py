"""Write and read the comments in which this package says where a file came from, and its doubts."""

import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..findings import entries
from ..findings.report import Report
from ..model.codes import Severity
from ..model.diagnostics import DOUBT_COMMENT, Diagnostic, printable, subject_of
from ..model.network import Network
from ..model.remarks import fills_in
from .header_comments import HeaderComments

if TYPE_CHECKING:
    from ..findings.catalog.entry import Scope

# Comments from this one to the option line claim nothing about the file that holds them.
SOURCE_LINE = "The comments below are from the source, and may no longer be true of this file:"
# One of these stands right below the option line of a file that a command has written.
CONVERTED, MERGED = "Converted by touchstone", "Merged by touchstone"

_LONGEST_DOUBT = 300


class Doubt(NamedTuple):
    """A warning that blocks a pass, and that a written file carries on."""

    code: str  # of the warning that first raised it
    comment: str

    @property
    def scope(self) -> "Scope":
        return entries()[self.code].scope if self.code in entries() else "every value"


def doubts_among(diagnostics: Iterable[Diagnostic]) -> list[Doubt]:
    """Return the doubts that were inherited, and the first of each other kind."""
    found: dict[str, Doubt] = {}
    for each in filter(_is_doubt, diagnostics):
        if each.code == "inherited-doubt":
            comment = each.message[:1].upper() + each.message[1:]
            found[each.message] = Doubt(subject_of(each), comment)
        else:
            comment = f"Doubt about the source ({each.code}): {each.message}"
            found.setdefault(each.code, Doubt(each.code, comment))
    return list(dict.fromkeys(found.values()))


def carried_comments(network: Network) -> list[str]:
    """Return the comments that state a network's doubts and fills in a written file."""
    from ..model.rf.unmeasured import fill_comments

    return [*(each.comment for each in doubts_among(network.diagnostics)), *fill_comments(network)]


def read_carried(
    header: HeaderComments, lines: Sequence[int], has_override: bool, report: Report
) -> list[complex]:
    """Report each doubt in these comments that still stands, and return the fills they state."""
    for index, found in header.matching("doubt about the source", DOUBT_COMMENT):
        if not (has_override and is_settled_by_options(found[0])):
            message = "d" + printable(found.string[1:_LONGEST_DOUBT])
            report.add("inherited-doubt", lines[index], message, subject=found[1].lower())
    return list(fills_in(header.comments)) if "not measured" in header.text else []


def is_record(comment: str) -> bool:
    """Return whether a comment is a command's record of what it did."""
    return comment.startswith((f"{CONVERTED}: ", f"{MERGED}: "))


def is_settled_by_options(comment: str) -> bool:
    """Return whether a comment is a doubt that ends once the option line is stated."""
    found = re.match(DOUBT_COMMENT, comment)
    entry = entries().get(found[1]) if found else None
    return entry is not None and entry.ends_with_option_line


def without_source(header: HeaderComments, above_options: int) -> HeaderComments:
    """Blank out the source's comments. `above_options` counts those above the option line."""
    if SOURCE_LINE not in header.comments[:above_options]:
        return header
    start = header.comments.index(SOURCE_LINE)
    blanks = [""] * (above_options - start)
    return HeaderComments.of([*header.comments[:start], *blanks, *header.comments[above_options:]])


def _is_doubt(found: Diagnostic) -> bool:
    """Return whether a finding is a doubt.

    What `fix` can mend is no doubt, since it has one sure meaning. An unknown code is a doubt.
    """
    if found.severity is Severity.NOTE or found.fixable:
        return False
    return found.code not in entries() or not entries()[found.code].why_no_doubt
