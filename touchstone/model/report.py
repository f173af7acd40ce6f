"""Where every stage of reading leaves its findings."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple, NoReturn

from .arrays import Ints
from .codes import CODES, CUT_SHORT, Severity

# How many findings of one code are listed. The rest are only counted.
CAPS = {Severity.ERROR: 50, Severity.WARNING: 10, Severity.NOTE: 3}
_CAP_OF = {code: CAPS[kind.severity] for code, kind in CODES.items()}


class Item(NamedTuple):
    """A number on a row, counted from 0. It becomes a column once the text is at hand."""

    position: int


# Where on a line the caret goes: at a column, at a word, at a number, or at the line's start.
Spot = int | str | Item | None


class Finding(NamedTuple):
    code: str
    line: int
    message: str
    at: Spot
    hint: str | None


class Abandoned(Exception):
    """Reading cannot go on. The report says why."""


class Report:
    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self.counts: Counter[str] = Counter()

    def add(
        self, code: str, line: int, message: str, at: Spot = None, hint: str | None = None
    ) -> None:
        if not self.counted(code):
            self.counts[code] += 1
            self.findings.append(Finding(code, int(line), message, at, hint or CODES[code].hint))

    def abandon(self, code: str, line: int, message: str, hint: str | None = None) -> NoReturn:
        if code in CUT_SHORT:  # how much was seen before it depends on where a chunk ended
            self.findings.clear()
            self.counts.clear()
        self.add(code, line, message, hint=hint)
        raise Abandoned

    def counted(self, code: str) -> bool:
        """Once a code is at its cap, count one more and say so, to spare building a message."""
        count = self.counts[code]
        if count < _CAP_OF[code]:
            return False
        self.counts[code] = count + 1
        return True

    def each(self, code: str, places: Ints | Sequence[int]) -> Iterator[int]:
        """The places for which the caller is to `add` a finding. The others are counted."""
        room = max(0, _CAP_OF[code] - self.counts[code])
        yield from map(int, places[:room])
        if len(places) > room:
            self.counts[code] += len(places) - room

    @property
    def failed(self) -> bool:
        return any(CODES[code].severity is Severity.ERROR for code in self.counts)

    @property
    def flooded(self) -> bool:
        """Whether some error is past its cap."""
        return any(
            CODES[code].severity is Severity.ERROR and count > CAPS[Severity.ERROR]
            for code, count in self.counts.items()
        )
