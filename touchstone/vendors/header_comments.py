"""The comments above the data, in which vendors describe it."""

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


NO_HEADER_COMMENTS = HeaderComments((), "")


def _respaced(comment: str) -> str:
    """Make odd spaces plain, unless they may be letters of another code page."""
    plain = with_plain_spaces(comment)
    return plain.strip() if plain.isascii() else comment
