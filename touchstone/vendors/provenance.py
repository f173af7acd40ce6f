"""The comments that this package writes, and understands when it reads them."""

import re
from collections.abc import Iterable, Iterator

from ..findings import entries
from ..model.codes import Severity
from ..model.diagnostics import Diagnostic, printable
from .header_comments import HeaderComments

# Comments from this one to the option line claim nothing about the file that holds them.
SOURCE_LINE = "The comments below are from the source, and may no longer be true of this file:"
# One of these stands right below the option line of a file that a command has written.
CONVERTED, MERGED = "Converted by touchstone", "Merged by touchstone"
IN_PLACE = (
    "in place"  # follows it if the file took the place of its source, and so is the only copy
)

_DOUBT = r"Doubt about the source \(([a-z-]{1,40})\): (.*)"
_LONGEST_DOUBT = 300


def doubt_comments(diagnostics: Iterable[Diagnostic]) -> list[str]:
    """One for each kind of warning that the numbers may mean something else."""
    comments: dict[str, str] = {}
    for each in diagnostics:
        if each.code == "inherited-doubt":
            comments[each.message] = each.message[:1].upper() + each.message[1:]
        elif _is_carried(each):
            comments.setdefault(each.code, f"Doubt about the source ({each.code}): {each.message}")
    return list(dict.fromkeys(comments.values()))


def is_doubt(comment: str) -> bool:
    return re.match(_DOUBT, comment) is not None


def is_settled_by_options(comment: str) -> bool:
    found = re.match(_DOUBT, comment)
    entry = entries().get(found[1]) if found else None
    return entry is not None and entry.ends_with_option_line


def doubts(header: HeaderComments, has_override: bool) -> Iterator[tuple[int, str]]:
    """The index of each doubt that still stands, and its message."""
    for index, found in header.matching("doubt about the source", _DOUBT):
        if not (has_override and is_settled_by_options(found[0])):
            yield index, "d" + printable(found[0][1:_LONGEST_DOUBT])


def without_source(header: HeaderComments, above_options: int) -> HeaderComments:
    """With blanks for the source's comments. So many of the comments are above the option line."""
    if SOURCE_LINE not in header.comments[:above_options]:
        return header
    start = header.comments.index(SOURCE_LINE)
    blanks = [""] * (above_options - start)
    return HeaderComments.of([*header.comments[:start], *blanks, *header.comments[above_options:]])


def _is_carried(found: Diagnostic) -> bool:
    """What `fix` can mend has one sure meaning. A code of a later release is carried too."""
    if found.severity is Severity.NOTE or found.fixable:
        return False
    return found.code not in entries() or not entries()[found.code].why_no_doubt
