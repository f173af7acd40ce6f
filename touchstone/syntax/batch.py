"""What travels from the grammar to the post-pass, beside the public records."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
from lark import Token

from ..findings.report import CaretTarget
from ..model.arrays import Floats, Ints
from ..model.records import Comment, InformationLine, Keyword, ModeRow, OptionLine


class RowBlock(NamedTuple):
    """Many rows of numbers at once."""

    values: Floats  # every number, in order
    lines: Ints  # the line of each row
    counts: Ints  # how many numbers each row has
    # Each row's first number times a power of ten. It is scaled while its digits are at hand,
    # since multiplying the double would round a second time.
    first_column: Callable[[int], Floats]
    all_finite: bool = True  # no word is nan or inf

    def merged(self, other: "RowBlock") -> "RowBlock":
        """The rows of both, in the order of their lines."""
        lines = np.append(self.lines, other.lines)
        counts = np.append(self.counts, other.counts)
        order = lines.argsort(kind="stable")
        starts = np.append(0, self.counts.cumsum())[self.lines.searchsorted(other.lines)]
        return RowBlock(
            np.insert(self.values, starts.repeat(other.counts), other.values),
            lines[order],
            counts[order],
            lambda power: np.append(self.first_column(power), other.first_column(power))[order],
            self.all_finite and other.all_finite,
        )


NO_ROWS = RowBlock(np.empty(0), np.empty(0, np.int64), np.empty(0, np.int64), lambda _: np.empty(0))


class CommentBlock(NamedTuple):
    """Many comments at once."""

    texts: list[str]
    lines: list[int]


class ParsedRow(NamedTuple):
    """A row that the grammar has taken, with each number in its standard spelling."""

    line: int
    words: tuple[str, ...]


class Departure(NamedTuple):
    """Something that breaks the specification and has one meaning."""

    line: int
    code: str
    message: str
    at: CaretTarget = None
    mend: tuple[int, int, str] | None = None  # this span of the line conforms with this text in it
    times: int = 1  # of this line and the later ones for which it stands


class OptionItem(NamedTuple):
    name: str  # of its field in OptionLine
    word: Token  # its first
    value: Any


class LineKind(Enum):
    """What a bad line seems to have been meant as."""

    ROW = auto()
    OPTION_LINE = auto()  # of known items, wrongly combined
    OPTION_LINE_OR_TEXT = auto()  # a "#" and then an unknown word
    LOST_POINT = auto()  # a row that starts with a spreadsheet's error cell
    KEYWORD = auto()
    TEXT = auto()


class BadLine(NamedTuple):
    """A line that has no reading by itself. Its place may yet show it to be a title."""

    line: int
    text: str  # without its comment
    kind: LineKind
    code: str
    message: str
    at: CaretTarget = None
    hint: str | None = None
    keyword: str | None = None  # its name, if it is a known one
    with_hash: OptionLine | None = None  # its reading, if all that it lacks is the "#"
    begins_as: OptionLine | None = None  # the option items before the first word that fits nowhere


class LoneHash(NamedTuple):
    """Follows an option line that has no items: it may be a blank line among prose."""

    line: int


class NoFinalNewline(NamedTuple):
    """The file stops without a line end. `tail` is its last lines."""

    line: int
    tail: tuple[str, ...]


Statement = OptionLine | Keyword | ModeRow
LineRecord = (
    Statement
    | Comment
    | InformationLine
    | ParsedRow
    | Departure
    | BadLine
    | LoneHash
    | NoFinalNewline
)


class Batch(NamedTuple):
    """The records of one chunk of text. Each of the three parts is in file order."""

    rows: RowBlock
    comments: CommentBlock
    records: list[LineRecord]
