"""Run a command, and turn whatever ends it into a message and an exit status."""

import argparse
import io
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from ..model.diagnostics import TouchstoneError, TouchstoneWarning, printable
from ..tools.inputs import archives_kept_open
from .common import UsageError, complain, say


class _Terminated(BaseException):
    """Raised for SIGTERM, so that workers and temporary files are cleared away."""


def run_command(options: argparse.Namespace, owns_process: bool) -> int:
    _choose_encoding(options)
    try:
        with _handling_signals(owns_process), archives_kept_open(), warnings.catch_warnings():
            warnings.simplefilter("always", TouchstoneWarning)
            warnings.showwarning = _show_warning
            status: int = options.run(options)
    except UsageError as error:
        say(f"touchstone {options.command}: {printable(str(error))}")
        return 2
    except (TouchstoneError, MemoryError) as error:
        complain(error)
        return 1
    except _Terminated:
        return 143
    sys.stdout.flush()
    return status


def _choose_encoding(options: argparse.Namespace) -> None:
    """Print CSV and JSON as UTF-8, whatever the system's code page: programs read them."""
    is_data = getattr(options, "json", False) or getattr(options, "to", None) in ("csv", "json")
    if is_data and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")


@contextmanager
def _handling_signals(owns_process: bool) -> Iterator[None]:
    """End the command at the first Ctrl-C or SIGTERM, and ignore more while it clears up."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    numbers = [x for x in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(x) != signal.SIG_IGN]

    def stop(number: int, frame: object) -> NoReturn:
        for each in numbers:
            signal.signal(each, signal.SIG_IGN)
        raise KeyboardInterrupt if number == signal.SIGINT else _Terminated

    before = {number: signal.signal(number, stop) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            # A process that is stopping goes on ignoring them, or one could interrupt its exit.
            if not owns_process or signal.getsignal(number) is stop:
                signal.signal(number, handler)


def _show_warning(message: Warning | str, *where: object, **more: object) -> None:
    say(f"warning: {printable(str(message))}")
