"""The `touchstone` command. Exit status: 0 all well, 1 a fault in a file, 2 misuse."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from .. import __version__
from ..model.diagnostics import TouchstoneError, TouchstoneWarning, printable
from ..syntax.parsers import grammar_path
from . import check, convert, info, plot
from .common import Misuse, complain


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    options = _parser().parse_args(arguments)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", TouchstoneWarning)
            warnings.showwarning = _show_warning
            status: int = options.run(options)
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes once more on its way out, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return 130
    except Misuse as error:
        print(f"touchstone {options.command}: {printable(str(error))}", file=sys.stderr)
        return 2
    except (TouchstoneError, OSError) as error:
        complain(error)
        return 1
    return status


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="touchstone", description="Read, check, convert and plot Touchstone files."
    )
    parser.add_argument("--version", action="version", version=f"touchstone {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in (("info", info), ("check", check), ("convert", convert), ("plot", plot)):
        summary = (module.__doc__ or "").rstrip(".")
        command = commands.add_parser(
            name, help=summary[:1].lower() + summary[1:], description=module.__doc__
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    commands.add_parser("grammar", help="print the Lark grammar").set_defaults(run=_print_grammar)
    return parser


def _print_grammar(options: argparse.Namespace) -> int:
    sys.stdout.write(grammar_path().read_text(encoding="utf-8"))
    return 0


def _show_warning(message: Warning | str, *where: object, **more: object) -> None:
    print(f"warning: {printable(str(message))}", file=sys.stderr)
