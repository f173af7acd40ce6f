"""Do what all commands share: run one, name and read its inputs, and show its faults."""

import argparse
import errno
import io
import json
import re
import signal
import sys
import threading
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import NoReturn

from ..arguments import make_settings
from ..model.codes import Severity
from ..model.diagnostics import (
    Diagnostic,
    TouchstoneError,
    TouchstoneWarning,
    is_told,
    plural,
    printable,
    subject_of,
)
from ..model.network import Network
from ..model.records import WAVE_DEFINITIONS
from ..model.settings import MAX_BYTES, Settings
from ..reader import read_network
from ..tools.inputs import File, Found, archives_kept_open, find
from . import flag_types
from .parser import StoreList

PATHS = "files, folders, patterns or zip archives; '-' is standard input"

# Each of these costs one file. A command that has more files goes on to the next.
FILE_ERRORS = (TouchstoneError, OSError, MemoryError)
FileError = TouchstoneError | OSError | MemoryError
NO_MEMORY = "there is not enough memory"


class UsageError(Exception):
    """The command line is at fault, not a file."""


class _Terminated(BaseException):
    """Raised for SIGTERM, so that workers and temporary files are cleared away."""


def run_command(options: argparse.Namespace, owns_process: bool) -> int:
    """Run a command, and turn whatever ends it into a message and an exit status."""
    is_data = getattr(options, "json", False) or getattr(options, "to", None) in ("csv", "json")
    if is_data and isinstance(sys.stdout, io.TextIOWrapper):
        # Programs read CSV and JSON, so they are UTF-8 whatever the system's code page.
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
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


def add_reading_arguments(
    parser: argparse.ArgumentParser,
    *,
    strict: bool = True,
    old_ports: bool = False,
    filled: str = "a table lacks",
) -> None:
    """Add the flags of `load`. With `old_ports`, --ports is another name for --port-count."""
    add = parser.add_argument_group("reading").add_argument
    if strict:
        add("--strict", action="store_true", help="refuse any breach of the specification")
    add(
        "--option-line",
        type=flag_types.option_line,
        metavar="LINE",
        help="supply or override the file's option line: '# Hz S RI R 50'",
    )
    add(
        "--headings",
        action=StoreList,
        type=flag_types.headings,
        help="one for each column of a table, with - to skip one: 'f (GHz), S11 re, S11 im, -'",
    )
    add(
        "--fill",
        type=flag_types.fill,
        metavar="VALUE",
        help=f"for entries that {filled}, which count as not measured: 0, or --fill=-200dB",
    )
    add(
        "--port-count",
        type=flag_types.port_count,
        metavar="N",
        help="a version 1 file's port count, overriding its layout"
        + (" (was --ports)" if old_ports else ""),
    )
    if old_ports:
        add("--ports", dest="port_count", type=flag_types.port_count, help=argparse.SUPPRESS)
    add(
        "--no-vendor-comments",
        dest="vendor_comments",
        action="store_false",
        help="let no comment change a value",
    )
    add(
        "--wave-definition",
        choices=WAVE_DEFINITIONS,
        help="what the file's S-parameters mean where a reference is complex",
    )
    add("--encoding", type=flag_types.encoding, help="the text encoding (default: detected)")
    add(
        "--max-bytes",
        type=flag_types.positive,
        default=MAX_BYTES,
        metavar="N",
        help="refuse a file that is larger once unpacked (default: 8 GiB)",
    )


def add_jobs_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs",
        "-j",
        type=flag_types.positive,
        metavar="N",
        help="take N files at a time (default: by the amount of work and the cores)",
    )


def add_pairs_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--pairs",
        action=StoreList,
        type=flag_types.pairs,
        metavar="PAIRS",
        help="the ports that pair up for names such as Sdd21 (default: '1,2 3,4')",
    )


def settings_of(options: argparse.Namespace) -> Settings:
    return make_settings(vars(options) | {"ports": options.port_count})


def found_files(paths: Iterable[str]) -> Found:
    found = find(paths)
    if not found.files:
        others = f"; {passed_over(found)}" if found.passed_over else ""
        raise UsageError(f"found no .sNp or .ts files{others}")
    return found


def files_of(paths: Iterable[str]) -> list[File]:
    """Return the files, and say on standard error how many others were passed over."""
    found = found_files(paths)
    if found.passed_over:
        say(passed_over(found))
    return found.files


def one_file(path: str) -> File:
    files = files_of([path])
    if len(files) > 1:
        raise UsageError(f"{path} stands for {len(files):,} files, and one is needed here")
    return files[0]


def passed_over(found: Found) -> str:
    return f"{plural(found.passed_over, 'other file')} passed over: not named .sNp or .ts"


def read(file: File, options: argparse.Namespace, is_a_part: bool = False) -> Network:
    """Load a file, and show its warnings. A part of a merge may lack entries that others have."""
    settings = settings_of(options)
    if is_a_part:
        settings = settings._replace(fill=settings.fill or 0j)
    try:
        network = read_network(file.source(), settings, options.strict)
    except MemoryError:
        raise OSError(errno.ENOMEM, NO_MEMORY, file.name) from None
    except OSError as error:
        if error.errno and not error.filename:
            error.filename = file.name
        raise
    for each in network.diagnostics:
        if is_told(each) and not (is_a_part and subject_of(each) == "fill"):
            say(listing(each))
    return network


def headline(found: Diagnostic) -> str:
    place = f"{found.location}: " if found.location else ""
    return f"{place}{found.severity}: {found.message} [{found.code}]"


def listing(found: Diagnostic) -> str:
    return "\n".join([headline(found), *found.details])


def as_diagnostic(error: FileError, path: str | None = None) -> Diagnostic:
    if isinstance(error, MemoryError):
        error = OSError(NO_MEMORY)
    if isinstance(error, TouchstoneError):
        return replace(error.diagnostic, file=error.file or path)
    file = (error.filename and str(error.filename)) or path
    message = printable(error.strerror or str(error))
    return Diagnostic("unreadable", Severity.ERROR, None, None, message, file=file)


def complain(error: FileError, path: str | None = None) -> None:
    found = as_diagnostic(error, path)
    say("\n".join([str(found) if found.location else f"touchstone: {found}", *found.details]))


def say(text: str) -> None:
    """Print on standard error. If that is full or closed, the command goes on without it."""
    with suppress(OSError):
        print(text, file=sys.stderr)


def print_json(value: object) -> None:
    """Print letters as they are, and control or invisible characters as JSON's escapes."""

    def escaped(found: re.Match[str]) -> str:
        return found[0] if found[0].isprintable() else json.dumps(found[0])[1:-1]

    print(re.sub(r"[^ -~]", escaped, json.dumps(value, ensure_ascii=False, allow_nan=False)))


def aligned(rows: Sequence[Sequence[str]], left: Iterable[int] = ()) -> list[str]:
    """Return a table's lines, with the `left` columns flush left and the others flush right."""
    widths, flush_left = [max(map(len, column)) for column in zip(*rows, strict=True)], set(left)
    pads = [str.ljust if at in flush_left else str.rjust for at in range(len(widths))]
    cells = (
        (pad(x, width) for x, pad, width in zip(row, pads, widths, strict=True)) for row in rows
    )
    return ["  ".join(row).rstrip() for row in cells]
