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

# Doubt about the source (missing-option-line): there is no option line
_DOUBT = r"Doubt about the source \(([a-z-]{1,40})\): (.*)"
_LONGEST_DOUBT = 300


def doubt_comments(diagnostics: Iterable[Diagnostic]) -> list[str]:
    """Return a comment for each kind of warning that a written file must carry on."""
    comments: dict[str, str] = {}
    for each in diagnostics:
        if each.code == "inherited-doubt":
            comments[each.message] = each.message[:1].upper() + each.message[1:]
        elif _is_carried(each):
            comments.setdefault(each.code, f"Doubt about the source ({each.code}): {each.message}")
    return list(dict.fromkeys(comments.values()))


def is_record(comment: str) -> bool:
    """Return whether a comment is a command's record of what it did."""
    return comment.startswith((f"{CONVERTED}: ", f"{MERGED}: "))


def is_doubt(comment: str) -> bool:
    return re.match(_DOUBT, comment) is not None


def is_settled_by_options(comment: str) -> bool:
    """Return whether a comment is a doubt that ends once the option line is stated."""
    found = re.match(_DOUBT, comment)
    entry = entries().get(found[1]) if found else None
    return entry is not None and entry.ends_with_option_line


def doubts(header: HeaderComments, has_override: bool) -> Iterator[tuple[int, str]]:
    """Yield the index of each doubt that still stands, and its message."""
    for index, found in header.matching("doubt about the source", _DOUBT):
        if not (has_override and is_settled_by_options(found[0])):
            yield index, "d" + printable(found[0][1:_LONGEST_DOUBT])


def without_source(header: HeaderComments, above_options: int) -> HeaderComments:
    """Blank out the source's comments. `above_options` counts those above the option line."""
    if SOURCE_LINE not in header.comments[:above_options]:
        return header
    start = header.comments.index(SOURCE_LINE)
    blanks = [""] * (above_options - start)
    return HeaderComments.of([*header.comments[:start], *blanks, *header.comments[above_options:]])


def _is_carried(found: Diagnostic) -> bool:
    """Return whether a finding goes into a written file as a doubt.

    What `fix` can mend does not, since it has one sure meaning. A code that we do not know does.
    """
    if found.severity is Severity.NOTE or found.fixable:
        return False
    return found.code not in entries() or not entries()[found.code].why_no_doubt
