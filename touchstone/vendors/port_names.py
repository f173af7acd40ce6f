"""Port names. To add a vendor's style, add its pattern to `STYLES`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .header_comments import Heading


class Style(NamedTuple):
    clue: str  # in each such comment, in lower case: spares most files the pattern
    pattern: str  # a whole comment, with the groups `name` and, unless order tells, `port`


ANSYS = Style("port[", r"Port\[(?P<port>[0-9]{1,5})\] *=(?P<name>.*)")

# The first that names each port exactly once is taken.
STYLES = (
    ANSYS,
    Style(  # CST
        "= cst ",
        r'Touchstone port +(?P<port>[0-9]{1,5}) += CST (?:MWS|DS) port +\w+ *\("(?P<name>.*)"\).*',
    ),
    Style("::", r"(?P<name>Port[^\s:]*::.*)"),  # Sigrity, with its default labels
    Style("touchstoneformatflag", r"(?P<name>[^\s:]+::.*)"),  # Sigrity, with the user's
    Style("port ", r"Port +(?P<port>[0-9]{1,5}) += (?P<name>.+)"),  # Sigrity PowerSI
    Style("port ", r"Port +(?P<port>[0-9]{1,5}) +: (?P<name>.+)"),  # Helic
)


def port_names(heading: Heading, ports: int) -> tuple[str, ...] | None:
    for style in styles_in(heading):
        matches = filter(None, match_style(style, heading.comments))
        named = {
            (int(match.groupdict().get("port", place)), match["name"].strip())
            for place, match in enumerate(matches, 1)
        }
        if sorted(port for port, _ in named) == list(range(1, ports + 1)):
            names = tuple(name for _, name in sorted(named))
            return names if any(names) else None
    return None


def styles_in(heading: Heading) -> list[Style]:
    """The styles that these comments might use."""
    return [style for style in STYLES if style.clue in heading.text]


def match_style(style: Style, comments: Sequence[str]) -> Iterator[re.Match[str] | None]:
    pattern = re.compile(style.pattern, re.IGNORECASE | re.ASCII)
    return (pattern.fullmatch(comment.replace("\t", " ")) for comment in comments)
