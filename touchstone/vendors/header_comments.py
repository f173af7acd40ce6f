"""Search the comments above the data, and find the names that they give to the ports.

To add a vendor's way of naming ports, add its pattern to `STYLES`.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..syntax.free_text import with_plain_spaces


class HeaderComments(NamedTuple):
    comments: Sequence[str]
    text: str  # all of them in lower case: a look for a clue in it spares most files any pattern

    @staticmethod
    def of(comments: Sequence[str]) -> "HeaderComments":
        text = "\n".join(comments)
        if not text.isascii():
            comments = [_respaced(comment) for comment in comments]
        return HeaderComments(comments, with_plain_spaces(text).lower())

    def matching(self, clue: str, pattern: str) -> Iterator[tuple[int, re.Match[str]]]:
        """Yield the comments that start with a pattern, by index. Each must hold the `clue`."""
        if clue not in self.text:
            return iter(())
        matches = enumerate(map(re.compile(f"(?i){pattern}").match, self.comments))
        return ((index, found) for index, found in matches if found)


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
    """Return the ports' names, if the comments give one for each in some vendor's style."""
    for style in [each for each in STYLES if each.clue in header.text]:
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


def match_style(style: NameStyle, comments: Sequence[str]) -> Iterator[re.Match[str] | None]:
    if "\t" in "".join(comments):
        comments = [comment.replace("\t", " ") for comment in comments]
    return map(re.compile(f"(?ai){style.pattern}").fullmatch, comments)


def _respaced(comment: str) -> str:
    """Make odd spaces plain, unless they may be letters of another code page."""
    plain = with_plain_spaces(comment)
    return plain.strip() if plain.isascii() else comment
