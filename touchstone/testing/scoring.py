"""Judge a reader on many files at once, and decide whether it passes."""

import sys
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ..model.diagnostics import plural
from .judging import Result, judge
from .samples import GENERATED, Sample

_MOST_HANGS = 5  # each costs the whole time limit
_SHRINKING_TIME = 120.0  # seconds


@dataclass(frozen=True)
class Score:
    results: list[Result]  # in the order of the files
    untried: int  # the files that were left when the reader had hung too often

    @property
    def misses(self) -> list[Result]:
        """Give the misses that fail a reader."""
        return [each for each in self.results if each.is_miss and each.sample.is_binding]

    @property
    def failure(self) -> str | None:
        """Say why the reader does not pass, or give None if it does."""
        binding = [each for each in self.results if each.sample.is_binding]
        conforming = [each for each in binding if not each.sample.must_be_refused]
        if self.untried:
            return f"the reader hangs, so the run ended with {plural(self.untried, 'file')} untried"
        if self.misses:
            files = plural(len(binding), "file")
            return f"the reader missed {len(self.misses)} of {files} that the specification decides"
        if all(each.verdict == "skipped" or each.breakdown for each in self.results):
            return "the reader gave no answer that could be judged"
        if conforming and all(each.verdict == "skipped" for each in conforming):
            return "the reader skipped every conforming file"
        return None


def score(command: Sequence[str], samples: Sequence[Sample], jobs: int) -> Score:
    """Judge each file. Give up if the reader hangs before its first answer, or hangs too often."""
    results: dict[str, Result] = {}
    stop, hangs, misses = threading.Event(), 0, 0
    with _status_line() as status, ThreadPoolExecutor(jobs) as pool:
        try:
            for done in as_completed([pool.submit(judge, command, x, stop) for x in samples]):
                result = done.result()
                results[result.sample.name] = result
                hangs += result.breakdown == "hang"
                misses += result.is_miss and result.sample.is_binding
                status.show(f"judged {len(results)} of {len(samples)} files, and {misses} missed")
                if hangs in (len(results), _MOST_HANGS):
                    break
        finally:  # also for Ctrl-C, which does not reach the readers by itself
            pool.shutdown(wait=False, cancel_futures=True)
            stop.set()
    in_order = [results[sample.name] for sample in samples if sample.name in results]
    return Score(in_order, len(samples) - len(results))


def gravest(misses: Sequence[Result]) -> Result:
    """Choose the miss to show first: the smallest file among those with the worst kind of fault."""
    return min(misses, key=lambda miss: (_mildness(miss), _size(miss.sample)))


def shrunk(command: Sequence[str], found: Score, seed: int, version: int | None) -> Result | None:
    """Return the simplest file that is missed as gravely as any generated one, if one was."""
    from .searching import EndOfSearch, named, search

    known = {x.sample.content: x for x in found.results if x.sample.group == GENERATED}
    misses = [each for each in known.values() if each.is_miss]
    if not misses:
        return None
    start = gravest(misses)
    if start.breakdown == "hang":  # each step would take the whole time limit
        return start
    simplest, deadline = start, time.monotonic() + _SHRINKING_TIME
    has_begun = False

    def is_missed(sample: Sample) -> bool:
        nonlocal simplest, has_begun
        if time.monotonic() > deadline:
            raise EndOfSearch
        # Hypothesis shrinks only what it has just drawn, so the seed is replayed up to our file.
        has_begun = has_begun or sample.content == start.sample.content
        if not has_begun:
            return False
        if sample.content not in known:
            known[sample.content] = judge(command, named(sample, "smallest"))
            status.show(f"shrinking a generated file, now of {len(simplest.sample.content)} bytes")
        result = known[sample.content]
        if not result.is_miss or _mildness(result) != _mildness(start):
            return False
        simplest = result  # the last one that Hypothesis offers is its simplest
        return True

    with _status_line() as status:
        search(is_missed, seed, version)
    return min(simplest, start, key=lambda miss: _size(miss.sample)[0])


def _mildness(miss: Result) -> int:
    """Rank a miss. Wrong values are the worst, because nothing warns the user of them."""
    if miss.breakdown:
        return 2 if miss.breakdown == "hang" else 1
    if miss.sample.must_be_refused:
        return 4
    return 0 if miss.verdict == "wrong" else 3


def _size(sample: Sample) -> tuple[int, int]:
    return len(sample.content.splitlines()), len(sample.content)


class _StatusLine:
    """Shows progress on standard error: in place on a terminal, and now and then in a log."""

    def __init__(self) -> None:
        self.is_terminal = sys.stderr.isatty()
        self.interval = 0.0 if self.is_terminal else 15.0
        self.shown_at, self.width = time.monotonic(), 0

    def show(self, text: str) -> None:
        if time.monotonic() - self.shown_at < self.interval:
            return
        line = f"\r{text.ljust(self.width)}\r" if self.is_terminal else f"{text}\n"
        self.shown_at, self.width = time.monotonic(), len(text)
        with suppress(OSError):
            print(line, end="", file=sys.stderr, flush=True)


@contextmanager
def _status_line() -> Iterator[_StatusLine]:
    status = _StatusLine()
    try:
        yield status
    finally:
        if status.is_terminal:
            status.show("")
