"""The `touchstone` command. Exit status: 0 all well, 1 a fault in a file, 2 misuse."""

import argparse
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO, Any, NoReturn

from .. import __version__
from ..model.diagnostics import TouchstoneError, TouchstoneWarning, printable
from .commands import check, convert, diff, fix, grammar, info, merge, plot, table
from .common import UsageError, complain, say

_COMMANDS = {
    "info": info,
    "check": check,
    "fix": fix,
    "convert": convert,
    "merge": merge,
    "diff": diff,
    "table": table,
    "plot": plot,
    "grammar": grammar,
}
_EXAMPLES = """\
touchstone info amplifier.s2p
touchstone check library.zip --fail-on warning
touchstone fix --help
"""


class _Terminated(BaseException):
    """SIGTERM, as an exception, so that workers and temporary files are cleared away."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))

    def _print_message(self, message: str, file: Any = None) -> None:
        if file is not sys.stdout:
            super()._print_message(message, file)
            return
        file.write(message)  # argparse would hide a full disk
        file.flush()


class _Closed(io.TextIOBase):
    """Stands in for a standard output that was closed before the program began."""

    def write(self, text: str) -> int:
        raise OSError("the standard output is closed")

    @property
    def buffer(self) -> NoReturn:
        raise OSError("the standard output is closed")


def main(arguments: Sequence[str] | None = None) -> int:
    sys.stdout, sys.stderr = sys.stdout or _Closed(), sys.stderr or io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except BrokenPipeError:
        return 141
    except KeyboardInterrupt:
        return 130
    except _Terminated:
        return 143
    except (TouchstoneError, OSError) as error:
        complain(error)
        return 1
    finally:
        _drop_what_cannot_be_written(sys.stdout)
        _drop_what_cannot_be_written(sys.stderr)


def _run(arguments: list[str]) -> int:
    options = _options(arguments)
    try:
        with _handling_signals(), warnings.catch_warnings():
            warnings.simplefilter("always", TouchstoneWarning)
            warnings.showwarning = _show_warning
            status: int = options.run(options)
    except UsageError as error:
        say(f"touchstone {options.command}: {printable(str(error))}")
        return 2
    sys.stdout.flush()
    return status


def _options(arguments: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="touchstone",
        description="Read, check, mend, convert, compare and plot Touchstone files.",
        **_help_ending(_EXAMPLES),
    )
    parser.add_argument("--version", action="version", version=f"touchstone {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in _COMMANDS.items():
        summary = (module.__doc__ or "").partition("\n")[0].rstrip(".")
        command = commands.add_parser(
            name,
            help=summary[:1].lower() + summary[1:],
            description=module.__doc__,
            **_help_ending(module.EXAMPLES),
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run, command=name)
        if arguments[:1] == [name]:  # its own parser shows its own usage for a wrong flag
            parse = command.parse_args if "--" in arguments else command.parse_intermixed_args
            return parse(arguments[1:])
    return parser.parse_args(arguments)


def _help_ending(examples: str) -> dict[str, Any]:
    epilog = "examples:\n" + "".join(f"  {line}\n" for line in examples.splitlines())
    return {"epilog": epilog, "formatter_class": argparse.RawDescriptionHelpFormatter}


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


def _drop_what_cannot_be_written(stream: IO[str] | io.TextIOBase) -> None:
    """Python flushes once more on its way out, and would complain and exit with 120."""
    try:
        stream.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _show_warning(message: Warning | str, *where: object, **more: object) -> None:
    say(f"warning: {printable(str(message))}")
