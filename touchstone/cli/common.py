"""What the commands share: how a file is read, and how a fault is shown."""

import argparse
import sys
import warnings
from pathlib import Path
from typing import Any

from ..model.codes import MAX_PORTS, Severity
from ..model.conversions import WAVE_DEFINITIONS
from ..model.diagnostics import Diagnostic, TouchstoneError, TouchstoneWarning
from ..model.network import Network
from ..model.settings import MAX_BYTES
from ..pipeline import known_encoding, stated_options
from ..reader import load
from ..text.source import Input


class Misuse(Exception):
    """The command line is at fault, not a file."""


def add_reading_arguments(parser: argparse.ArgumentParser, *port_aliases: str) -> Any:
    group = parser.add_argument_group("reading")
    group.add_argument(
        "--strict", action="store_true", help="refuse any breach of the specification"
    )
    group.add_argument(
        "--port-count",
        *port_aliases,
        type=_port_count,
        metavar="N",
        help="a version 1 file's port count, overriding its layout",
    )
    group.add_argument(
        "--option-line",
        type=_option_line,
        metavar="LINE",
        help="supply or override the file's option line: '# Hz S RI R 50'",
    )
    group.add_argument(
        "--no-vendor-comments",
        dest="vendor_comments",
        action="store_false",
        help="let no comment change a value",
    )
    group.add_argument("--encoding", type=_encoding, help="the text encoding (default: detected)")
    group.add_argument(
        "--max-bytes",
        type=positive,
        default=MAX_BYTES,
        metavar="N",
        help="refuse a larger file (default: 8 GiB)",
    )
    return group


def add_wave_argument(group: Any) -> None:
    group.add_argument(
        "--wave-definition",
        choices=WAVE_DEFINITIONS,
        help="what the file's S-parameters mean where a reference is complex",
    )


def reading_arguments(options: argparse.Namespace) -> dict[str, Any]:
    return {
        "ports": options.port_count,
        "strict": options.strict,
        "encoding": options.encoding,
        "max_bytes": options.max_bytes,
        "option_line": options.option_line,
        "vendor_comments": options.vendor_comments,
    }


def source(path: str) -> Input:
    return sys.stdin.buffer if path == "-" else Path(path)


def read(path: str, options: argparse.Namespace) -> Network:
    """Load a file, and show its warnings on standard error."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TouchstoneWarning)
        waves = getattr(options, "wave_definition", None)
        network = load(source(path), wave_definition=waves, **reading_arguments(options))
    for each in network.diagnostics:
        if each.severity is Severity.WARNING:
            print(listing(each), file=sys.stderr)
    return network


def listing(found: Diagnostic) -> str:
    heading = f"{found.location}: {found.severity}: {found.message} [{found.code}]"
    return "\n".join([heading, *found.details])


def as_diagnostic(error: TouchstoneError | OSError, path: str | None = None) -> Diagnostic:
    if isinstance(error, TouchstoneError):
        return error.diagnostic
    file = path or (error.filename and str(error.filename))
    return Diagnostic(
        "unreadable", Severity.ERROR, None, None, error.strerror or str(error), file=file
    )


def complain(error: TouchstoneError | OSError, path: str | None = None) -> None:
    found = as_diagnostic(error, path)
    heading = str(found) if found.location else f"touchstone: {found}"
    print(heading, *found.details, sep="\n", file=sys.stderr)


def positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text)):
        raise argparse.ArgumentTypeError(f"expected a whole number above zero, not {text!r}")
    return int(text)


def _port_count(text: str) -> int:
    if positive(text) > MAX_PORTS:
        raise argparse.ArgumentTypeError(f"the limit is {MAX_PORTS:,} ports")
    return int(text)


def _encoding(text: str) -> str:
    try:
        return known_encoding(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _option_line(text: str) -> str:
    try:
        stated_options(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error).removeprefix("option_line: ")) from None
    return text
