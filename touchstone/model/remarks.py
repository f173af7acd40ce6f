"""A network's comments, with what the writer must know to keep them true and in their places."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from .arrays import Floats, Ints


class Places(NamedTuple):
    """Where a file had its comments and its points, as line numbers."""

    comment_lines: Sequence[int]
    row_lines: Ints
    point_lines: Ints
    frequency: Floats
    noise_lines: Ints | None
    noise_frequency: Floats | None
    ports: int
    has_impedance: bool  # its Port Impedance blocks were read, and so are in z0
    has_propagation: bool


class Remarks(tuple[str, ...]):
    """The texts of the comments. It equals the plain tuple, which a user may put in its place."""

    places: Places | None  # None if all comments stood above the data
    outdated: bool  # the network has changed since they were written

    def __new__(
        cls, texts: Iterable[str] = (), places: Places | None = None, outdated: bool = False
    ) -> "Remarks":
        remarks = super().__new__(cls, texts)
        remarks.places, remarks.outdated = places, outdated
        return remarks

    def __reduce__(self) -> tuple[Any, ...]:
        return Remarks, (tuple(self), self.places, self.outdated)


def as_remarks(comments: tuple[str, ...]) -> Remarks:
    return comments if isinstance(comments, Remarks) else Remarks(comments)


def outdated(comments: tuple[str, ...]) -> Remarks:
    """The same comments, as those of a network that has since changed."""
    return Remarks(comments, as_remarks(comments).places, outdated=True)
