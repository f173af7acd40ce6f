"""A network's comments, with their lines, and what the writer needs to keep them true."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from .arrays import Floats, Ints
from .records import Comment

FILL_COMMENT = "Not measured, and filled with "  # and then, for example, "0: S23, S32"


class Places(NamedTuple):
    """Holds the numbers of the lines on which a file had its comments and its points."""

    comment_lines: Sequence[int]
    row_lines: Ints
    point_lines: Ints
    frequency: Floats
    noise_lines: Ints | None
    noise_frequency: Floats | None
    ports: int
    has_impedance: bool  # its Port Impedance blocks were read, and so are in z0
    has_propagation: bool
    used_comments: Ints | None = None  # the indices of those blocks' lines. Old pickles lack them


class AsWritten(NamedTuple):
    """Holds the line numbers of a file's comments, and their texts exactly as written."""

    lines: Sequence[int]
    raw: Sequence[str]  # each holds several comments, with line feeds between them


class Remarks(tuple[str, ...]):
    """Holds the comments' texts. It equals the plain tuple, which a user may put in its place."""

    places: Places | None  # None if all comments stood above the data
    outdated: bool  # the network has changed since they were written
    as_written: AsWritten | None

    def __new__(
        cls,
        texts: Iterable[str] = (),
        places: Places | None = None,
        outdated: bool = False,
        as_written: AsWritten | None = None,
    ) -> "Remarks":
        remarks = super().__new__(cls, texts)
        remarks.places, remarks.outdated, remarks.as_written = places, outdated, as_written
        return remarks

    def __reduce__(self) -> tuple[Any, ...]:
        return Remarks, (tuple(self), self.places, self.outdated, self.as_written)

    def records(self) -> tuple[Comment, ...]:
        if self.as_written is None:
            return tuple(Comment(0, text) for text in self)
        lines, raw = self.as_written
        return tuple(map(Comment, lines, self, "\n".join(raw).split("\n")))


def as_remarks(comments: tuple[str, ...]) -> Remarks:
    return comments if isinstance(comments, Remarks) else Remarks(comments)


def outdated(comments: tuple[str, ...]) -> Remarks:
    """Return the same comments, marked as those of a network that has since changed."""
    remarks = as_remarks(comments)
    return Remarks(remarks, remarks.places, True, remarks.as_written)


def fills_in(comments: Iterable[str]) -> Iterator[complex]:
    """Yield the value in each comment such as "Not measured, and filled with 0: S23"."""
    for comment in comments:
        if comment[: len(FILL_COMMENT)].capitalize() == FILL_COMMENT:
            with suppress(ValueError):
                yield complex(comment[len(FILL_COMMENT) :].partition(":")[0])
