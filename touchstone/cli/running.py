"""Run a command, and turn whatever ends it into a message and an exit status."""

import argparse
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from ..model.diagnostics import TouchstoneError, TouchstoneWarning, printable
from .common import UsageError, complain, say


class _Terminated(BaseException):
    """SIGTERM, as an exception, so that workers and temporary files are cleared away."""


def run_command(options: argparse.Namespace) -> int:
    try:
        with _handling_signals(), warnings.catch_warnings():
            warnings.simplefilter("always", TouchstoneWarning)
            warnings.showwarning = _show_warning
            status: int = options.run(options)
    except UsageError as error:
        say(f"touchstone {options.command}: {printable(str(error))}")
        return 2
    except TouchstoneError as error:
        complain(error)
        return 1
    except _Terminated:
        return 143
    sys.stdout.flush()
    return status


@contextmanager
def _handling_signals() -> Iterator[None]:
    """The first Ctrl-C or SIGTERM ends the command. A second must not interrupt its clearing up."""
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
            signal.signal(number, handler)


def _show_warning(message: Warning | str, *where: object, **more: object) -> None:
    say(f"warning: {printable(str(message))}")
