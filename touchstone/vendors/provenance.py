"""The comments that this package writes, and understands when it reads them."""

import re
from collections.abc import Iterable, Iterator

from ..model.codes import CODES
from ..model.diagnostics import Diagnostic, printable
from .header_comments import HeaderComments

# Comments from this one to the option line claim nothing about the file that holds them.
SOURCE_LINE = "The comments below are from the source, and may no longer be true of this file:"
# One of these stands right below the option line of a file that a command has written.
CONVERTED, MERGED = WRITTEN_BY_US = ("Converted by touchstone", "Merged by touchstone")

_DOUBT = r"Doubt about the source \(([a-z-]{1,40})\): (.*)"
# The doubts that end when the user states the option line.
_OF_THE_OPTION_LINE = (
    "missing-option-line",
    "option-line-differs",
    "negative-magnitude",
    "assumed-reference",
)
_DOUBT_CODES = {code for code, about in CODES.items() if about.is_doubt}
_LONGEST_DOUBT = 300


def doubt_comments(diagnostics: Iterable[Diagnostic], also: str = "") -> list[str]:
    """One for each kind of warning that the numbers may mean something else, and for `also`."""
    comments: dict[str, str] = {}
    for each in diagnostics:
        if each.code == "inherited-doubt":
            comments[each.message] = each.message[:1].upper() + each.message[1:]
        elif each.code == also or (each.code in _DOUBT_CODES and not each.fixable):
            comments.setdefault(each.code, f"Doubt about the source ({each.code}): {each.message}")
    return list(dict.fromkeys(comments.values()))


def is_doubt(comment: str) -> bool:
    return re.match(_DOUBT, comment) is not None


def is_settled_by_options(comment: str) -> bool:
    found = re.match(_DOUBT, comment)
    return found is not None and found[1] in _OF_THE_OPTION_LINE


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
