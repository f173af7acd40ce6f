"""The `touchstone` command. Exit status: 0 all well, 1 a fault in a file, 2 misuse.

Only the command that runs is imported, so that --help waits for neither numpy nor lark.
"""

import argparse
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import IO, Any, NoReturn

from .. import __version__
from .parser import Parser

# What each command does, by the name of its module in commands/.
_COMMANDS = {
    "info": "summarise files and show their first points",
    "check": "report every problem in files, folders and archives",
    "fix": "make the least change that lets each file conform, in place",
    "convert": "write files anew: in another notation, changed, or as JSON, CSV or NPZ",
    "merge": "join several measurements into one network: by ports, by direction or by band",
    "diff": "compare two networks, whatever their notation",
    "table": "tabulate files at chosen frequencies or over a band, a row for each",
    "plot": "plot one file or several: magnitude, phase, a Smith chart, noise and more",
    "grammar": "print the Lark grammar",
    "conformance": "test another Touchstone reader, in any language",
}
_EXAMPLES = """\
touchstone info amplifier.s2p
touchstone check library.zip --fail-on warning
touchstone fix --help
"""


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
        options = _options(list(sys.argv[1:] if arguments is None else arguments))
        from .common import run_command

        if arguments is None:  # the process is ours, and what is imported lasts as long as it does
            gc.freeze()
        return run_command(options, owns_process=arguments is None)
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if _is_closed_pipe(error):
            return 141
        from .common import complain

        complain(error)
        return 1
    finally:
        _drop_what_cannot_be_written(sys.stdout)
        _drop_what_cannot_be_written(sys.stderr)


def _is_closed_pipe(error: OSError) -> bool:
    """Return whether the reader of our output has gone. Windows calls that an invalid argument."""
    is_closed_on_windows = error.errno == errno.EINVAL and error.filename is None
    return is_closed_on_windows or isinstance(error, BrokenPipeError)


def _version() -> str:
    from ..syntax.fast.rows import scanner_in_use  # it loads the grammar

    return f"touchstone {__version__} ({scanner_in_use()})"


def _options(arguments: list[str]) -> argparse.Namespace:
    parser = Parser(
        prog="touchstone",
        description="Read, check, mend, convert, compare and plot Touchstone files.",
        **_help_ending(_EXAMPLES),
    )
    asks_for_version = bool(arguments) and arguments[0].startswith("--v")
    version = _version() if asks_for_version else f"touchstone {__version__}"
    parser.add_argument("--version", action="version", version=version)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        if name != next((word for word in arguments if not word.startswith("-")), None):
            commands.add_parser(name, help=summary)
            continue
        module = import_module(f".commands.{name}", __name__)
        command = commands.add_parser(
            name, help=summary, description=module.__doc__, **_help_ending(module.EXAMPLES)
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


def _drop_what_cannot_be_written(stream: IO[str] | io.TextIOBase) -> None:
    """Discard output that cannot be flushed, or Python would try again and exit with 120."""
    try:
        stream.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
