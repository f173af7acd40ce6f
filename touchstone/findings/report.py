"""Where every stage of reading leaves its findings. No stage reads them back."""

import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..model.arrays import Ints
from ..model.codes import Severity
from . import entries

# How many findings of one code are listed. The rest are only counted.
CAPS = {Severity.ERROR: 50, Severity.WARNING: 10, Severity.NOTE: 3}


class NumberIndex(NamedTuple):
    """A number on a row, counted from 0. It becomes a column once the text is at hand."""

    position: int


# Where on a line the caret goes: at a column, at a word, at a number, or at the line's start.
CaretTarget = int | str | NumberIndex | None


class Finding(NamedTuple):
    code: str
    line: int
    message: str
    at: CaretTarget
    hint: str | None
    fixable: bool
    subject: str | None  # as in `Diagnostic`


class FatalError(Exception):
    """Reading cannot go on. Whoever catches this gives it to `Report.add_fatal`."""

    def __init__(self, code: str, line: int, message: str, hint: str | None = None) -> None:
        super().__init__(code, line, message, hint)


class Report:
    """Counts all findings, and keeps the first few of each code in file order."""

    def __init__(self, lists_all: bool = False) -> None:
        self.lists_all = lists_all
        self.counts: dict[str, int] = {}
        self._kept: dict[str, list[Finding]] = {}
        self._not_all_fixable: set[str] = set()

    def add(
        self,
        code: str,
        line: int,
        message: str,
        at: CaretTarget = None,
        hint: str | None = None,
        count: int = 1,
        fixable: bool | None = None,
        subject: str | None = None,
    ) -> None:
        """Record a finding. Pass `fixable` only if it differs in that from its catalog entry."""
        self.counts[code] = self.counts.get(code, 0) + count
        kept, cap, kind = self._kept.setdefault(code, []), self._cap(code), entries()[code]
        fixable = kind.fixable if fixable is None else fixable
        if not fixable:
            self._not_all_fixable.add(code)
        if len(kept) == cap and line > kept[-1].line:
            return
        line = max(int(line), 1)
        kept.append(Finding(code, line, message, at, hint or kind.hint, fixable, subject))
        if cap < sys.maxsize:
            kept.sort(key=lambda each: (each.line, each.message))
            del kept[cap:]

    def each(self, code: str, places: Ints | Sequence[int]) -> Iterator[int]:
        """Yield the places for which the caller is to `add` a finding, and count the others."""
        cap = self._cap(code)
        yield from map(int, places[:cap])
        if len(places) > cap:
            self.counts[code] += len(places) - cap

    def add_fatal(self, reason: FatalError) -> None:
        code, line, message, hint = reason.args
        if entries()[code].is_fatal:  # how much was seen before it depends on where a chunk ended
            self._kept.clear()
            self.counts.clear()
        self.add(code, line, message, hint=hint)

    @property
    def findings(self) -> list[Finding]:
        found = [each for kept in self._kept.values() for each in kept]
        return sorted(found, key=lambda each: each.line)

    def listed(self) -> list[tuple[Finding, int]]:
        """Return each kept finding, with the number of further ones that it stands for."""
        listed: list[tuple[Finding, int]] = []
        for code, (*first, last) in self._kept.items():
            more = self.counts[code] - len(first) - 1
            if more and code in self._not_all_fixable:  # a doubt must not hide behind the cap
                last = last._replace(fixable=False)
            listed += [*((each, 0) for each in first), (last, more)]
        return listed

    @property
    def failed(self) -> bool:
        return any(entries()[code].severity is Severity.ERROR for code in self.counts)

    def _cap(self, code: str) -> int:
        """Return how many findings of a code are kept. `fix` needs all that it can mend."""
        entry = entries()[code]
        if self.lists_all and entry.fixable:
            return sys.maxsize
        return entry.most_listed or CAPS[entry.severity]


def with_count(message: str, more: int) -> str:
    return f"{message} (and {more:,} more like it)" if more else message
