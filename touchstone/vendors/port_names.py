"""Port names. To add a vendor's style, add its pattern to `STYLES`."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from .header_comments import HeaderComments


class NameStyle(NamedTuple):
    clue: str  # in each such comment, in lower case: spares most files the pattern
    pattern: str  # a whole comment, with the groups `name` and, unless order tells, `port`


ANSYS = NameStyle("port[", r"Port\[(?P<port>[0-9]{1,5})\] *=(?P<name>.*)")

# The first that names each port exactly once is taken.
STYLES = (
    ANSYS,
    NameStyle(  # CST
        "= cst ",
        r'Touchstone port +(?P<port>[0-9]{1,5}) += CST (?:MWS|DS) port +\w+ *\("(?P<name>.*)"\).*',
    ),
    NameStyle("::", r"(?P<name>Port[^\s:]*::.*)"),  # Sigrity, with its default labels
    NameStyle("touchstoneformatflag", r"(?P<name>[^\s:]+::.*)"),  # Sigrity, with the user's
    NameStyle("port ", r"Port +(?P<port>[0-9]{1,5}) += (?P<name>.+)"),  # Sigrity PowerSI
    NameStyle("port ", r"Port +(?P<port>[0-9]{1,5}) +: (?P<name>.+)"),  # Helic
)


def port_names(header: HeaderComments, ports: int) -> tuple[str, ...] | None:
    for style in styles_in(header):
        if len(matches := list(filter(None, match_style(style, header.comments)))) < ports:
            continue
        named = {
            (int(match.groupdict().get("port", place)), match["name"].strip())
            for place, match in enumerate(matches, 1)
        }
        if sorted(port for port, _ in named) == list(range(1, ports + 1)):
            names = tuple(name for _, name in sorted(named))
            return names if any(names) else None
    return None


def styles_in(header: HeaderComments) -> list[NameStyle]:
    """Return the styles that these comments might use."""
    return [style for style in STYLES if style.clue in header.text]


def match_style(style: NameStyle, comments: Sequence[str]) -> Iterator[re.Match[str] | None]:
    if "\t" in "".join(comments):
        comments = [comment.replace("\t", " ") for comment in comments]
    return map(_compiled(style.pattern).fullmatch, comments)


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE | re.ASCII)
