"""Work through a command's files: in how many processes, and with a status line on a terminal."""

import io
import shutil
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, suppress
from functools import partial
from typing import TypeVar

from ..model.diagnostics import printable
from ..model.settings import usable_cores
from ..tools.inputs import File
from .common import NO_MEMORY, say

_T = TypeVar("_T")
Work = Callable[[File], _T]  # makes a file's result
Lost = Callable[[File, str], _T]  # makes it from a message, if memory runs out or a worker dies

# Work is counted in bytes. Each process must have enough of it to repay its start.
_COST_OF_A_FILE = 30_000
_WORK_FOR_A_PROCESS = 8_000_000
_FILES_FOR_A_PROCESS = 8  # a few large files would not fit in memory together
_MOST_JOBS = 8
_MOST_PROCESSES = 61  # Windows cannot wait for more at once

_INTERVAL = 0.3  # seconds


class Progress:
    """Shows which file is being read. A thread updates it, so it moves during a large file too."""

    def __init__(self, verb: str, files: Sequence[File]) -> None:
        self.verb, self.files, self.done, self.width = verb, files, 0, 0
        self.terminal = sys.stderr
        self.started = time.monotonic()
        self.lock, self.over = threading.Lock(), threading.Event()

    def __enter__(self) -> "Progress":
        if self.terminal.isatty():
            threading.Thread(target=self._tick, daemon=True).start()
        return self

    def __exit__(self, *error: object) -> None:
        self.over.set()
        with self.lock:
            self._show("")

    @contextmanager
    def advance(self, files: int = 1) -> Iterator[None]:
        """Count so many files as done, and keep the line clear while results are printed."""
        with self.lock:
            self._show("")
            self.done += files
            yield

    @contextmanager
    def one_file(self) -> Iterator[None]:
        """Hold back what is said on standard error about one file, until it is done."""
        said = io.StringIO()
        try:
            with redirect_stderr(said):
                yield
        finally:
            with self.advance():
                for line in said.getvalue().splitlines():
                    say(line)

    def _tick(self) -> None:
        while not self.over.wait(_INTERVAL):
            with self.lock:
                if self.done < len(self.files) and not self.over.is_set():
                    seconds = time.monotonic() - self.started
                    name = printable(self.files[self.done].name)
                    self._show(
                        f"{self.verb} {self.done + 1}/{len(self.files)}, {seconds:.0f} s: {name}"
                    )

    def _show(self, text: str) -> None:
        if text or self.width:
            text = text[: shutil.get_terminal_size().columns - 1]
            print(f"\r{text.ljust(self.width)}\r", end="", file=self.terminal, flush=True)
            self.width = len(text)


def job_count(files: Sequence[File]) -> int:
    """Return how many processes the files are worth, for when the user gives no --jobs."""
    most = min(len(files) // _FILES_FOR_A_PROCESS, _MOST_JOBS)
    if most < 2:
        return 1
    most, work = min(most, usable_cores()), 0
    for file in files:
        work += _COST_OF_A_FILE + file.size()
        if work >= most * _WORK_FOR_A_PROCESS:
            return most
    return max(work // _WORK_FOR_A_PROCESS, 1)


def each_result(
    files: Sequence[File], work: Work[_T], lost: Lost[_T], jobs: int
) -> Generator[_T, None, None]:
    """Yield the result of `work` for each file, in order."""
    work = partial(_unless_memory_runs_out, work, lost)
    if jobs == 1 or len(files) == 1:
        yield from map(work, files)
        return
    from .process_pool import Pool

    yield from Pool(files, work, lost, min(jobs, _MOST_PROCESSES)).each_result()


def _unless_memory_runs_out(work: Work[_T], lost: Lost[_T], file: File) -> _T:
    with suppress(MemoryError):
        return work(file)
    return lost(file, NO_MEMORY)
