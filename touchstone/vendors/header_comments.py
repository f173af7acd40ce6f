"""The comments above the data, in which vendors describe it."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple


class HeaderComments(NamedTuple):
    comments: Sequence[str]
    text: str  # all of them in lower case: a look for a clue in it spares most files any pattern

    @staticmethod
    def of(comments: Sequence[str]) -> "HeaderComments":
        return HeaderComments(comments, "\n".join(comments).replace("\t", " ").lower())

    def matching(self, clue: str, pattern: str) -> Iterator[tuple[int, re.Match[str]]]:
        """The comments that start with a pattern, by index. Each of them has the clue."""
        if clue not in self.text:
            return iter(())
        matches = enumerate(map(re.compile(pattern, re.IGNORECASE).match, self.comments))
        return ((index, found) for index, found in matches if found)


NO_HEADER_COMMENTS = HeaderComments((), "")
