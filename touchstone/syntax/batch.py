"""These private records travel from the grammar to the post-pass, beside the public ones."""

from collections.abc import Callable, Iterator
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
from lark import Token

from ..findings.report import CaretTarget
from ..model.arrays import Floats, Ints
from ..model.records import Comment, InformationLine, Keyword, ModeRow, OptionLine


class RowBlock(NamedTuple):
    """Holds many rows of numbers as arrays."""

    values: Floats  # every number, in order
    lines: Ints  # the line of each row
    counts: Ints  # how many numbers each row has
    # Each row's first number times a power of ten. It is scaled while its digits are at hand,
    # since multiplying the double would round a second time.
    first_column: Callable[[int], Floats]
    all_finite: bool = True  # no word is nan or inf

    def merged(self, other: "RowBlock") -> "RowBlock":
        """Return the rows of both blocks, in the order of their lines."""
        if not len(self.lines):
            return other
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
    """Holds many comments, as a list of their texts and a list of their lines."""

    texts: list[str]
    lines: list[int]
    raw: list[str]  # each holds several of them as they were written, with line feeds between

    def records(self) -> Iterator[Comment]:
        return map(Comment, self.lines, self.texts, "\n".join(self.raw).split("\n"))


class ParsedRow(NamedTuple):
    """A row that the grammar has taken, with each number in its standard spelling."""

    line: int
    words: tuple[str, ...]


class Departure(NamedTuple):
    """Describes a spelling that breaks the specification, but has only one meaning."""

    line: int
    code: str
    message: str
    at: CaretTarget = None
    mend: tuple[int, int, str] | None = None  # start, end and the text that mends that span
    times: int = 1  # how many lines it stands for: this one, and later ones that are not listed


class OptionItem(NamedTuple):
    name: str  # of its field in OptionLine
    word: Token  # the first word of the item
    value: Any
    lacks_r: bool = False  # it is a resistance without its R


class LineKind(Enum):
    """Says what a bad line seems to have been meant as."""

    ROW = auto()
    OPTION_LINE = auto()  # of known items, wrongly combined
    OPTION_LINE_OR_TEXT = auto()  # a "#" and then an unknown word
    LOST_POINT = auto()  # a row that starts with a spreadsheet's error cell
    KEYWORD = auto()
    TEXT = auto()


class BadLine(NamedTuple):
    """Describes a line that has no reading by itself. Its place may yet show it to be a title."""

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
    """Marks an option line that is only "#", which may be a blank line among remarks."""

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
