"""A status line on a terminal, once work has gone on long enough to need one."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..model.diagnostics import printable
from ..tools.find_files import File

_INTERVAL = 0.3  # seconds


class Progress:
    """It ticks in a thread, so that it also moves while one large file is read."""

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
        with self.lock:
            self.done += 1
            self._show("")
            yield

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
