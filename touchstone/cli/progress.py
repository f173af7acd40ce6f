"""A status line on a terminal, once work has gone on long enough to need one."""

import io
import shutil
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stderr

from ..model.diagnostics import printable
from ..tools.inputs import File
from .common import say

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
    def advance(self) -> Iterator[None]:
        """Count a file as done, and keep the line clear while its results are printed."""
        with self.cleared():
            self.done += 1
            yield

    @contextmanager
    def cleared(self) -> Iterator[None]:
        """Keep the line clear while something else is printed."""
        with self.lock:
            self._show("")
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
