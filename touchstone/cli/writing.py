"""Write a command's output: the flags for it, the record of changes, and a copy of the old file."""

import argparse
import filecmp
import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, count

from ..model.diagnostics import ohms, plural, printable
from ..model.network import Network
from ..model.records import FORMATS, UNIT_EXPONENTS, VERSIONS
from ..model.remarks import as_remarks, outdated
from ..tools.inputs import STANDARD_INPUT
from ..vendors.provenance import is_record
from ..writer import OUTPUT_KINDS, kind_by_name, prepare_write
from ..writer.atomic_file import atomic, is_stream
from ..writer.plan import Notation, known_version, portable_notation
from . import flag_types
from .common import UsageError, say, settings_of

NOISE_LEFT_OUT = "noise left out"
_UNITS = {unit.lower(): unit for unit in UNIT_EXPONENTS}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("writing (default: as the input)").add_argument
    add(
        "--to",
        type=str.lower,
        choices=OUTPUT_KINDS,
        help="default: by OUT's extension, else touchstone",
    )
    add("--version", type=known_version, choices=VERSIONS)
    add("--format", type=str.upper, choices=FORMATS)
    add("--unit", type=lambda text: _UNITS.get(text.lower(), text), choices=UNIT_EXPONENTS)
    add("--matrix", type=str.lower, choices=("full", "lower", "upper"), help="default: full")
    add(
        "--digits",
        type=flag_types.positive,
        metavar="N",
        help="round values to N significant digits",
    )
    add(
        "--portable",
        action="store_true",
        help="the plainest form, which other tools read best: version 1.0, '# Hz S RI R n'",
    )
    add_overwrite_argument(add)


def kind_of(output: str, options: argparse.Namespace) -> str:
    """Return the kind of file to write. Raise UsageError if a flag does not suit that kind."""
    kind: str = options.to or kind_by_name(output)
    for name in sorted(OUTPUT_KINDS["touchstone"] - OUTPUT_KINDS[kind]):
        if getattr(options, name):
            raise UsageError(f"--{name} does not apply to {kind.upper()} output")
    if options.portable:
        try:
            portable_notation(_notation(options))
        except ValueError as error:
            raise UsageError(error) from None
    if kind == "npz" and output == STANDARD_INPUT and sys.stdout.isatty():
        raise UsageError("NPZ is binary: name a file, or redirect the output")
    return kind


def how_it_was_read(network: Network, options: argparse.Namespace) -> list[str]:
    """Return a few words for each thing that the user stated about the meaning of an input."""
    words = []
    if options.option_line and (line := network.options):
        resistances = " ".join(map(ohms, line.resistances))
        words.append(f"read as '# {line.unit} {line.parameter} {line.format} R {resistances}'")
    elif options.option_line:
        from ..importers.tables.values import used_items

        if items := used_items(network, settings_of(options)):
            words.append(f"read as '{items}'")
    if options.headings:
        words.append(f"read with the headings '{', '.join(options.headings)}'")
    if options.port_count:
        words.append(f"read as {plural(network.ports, 'port')}")
    if options.wave_definition and network.z0.imag.any():
        words.append(f"read as {network.wave_definition} waves")
    if not options.vendor_comments:
        words.append("read without vendor comments")
    return words


def write(
    network: Network, output: str, mark: str, done: list[str], options: argparse.Namespace
) -> None:
    """Write the network, with a comment that starts with `mark` and lists what was `done` to it."""
    kind = kind_of(output, options)

    def record(changes: list[str]) -> str:
        if options.portable and changes:
            say(printable(f"{output}: made portable: {'; '.join(changes)}"))
        return f"{mark}: {'; '.join([*done, *changes]) or 'no value changed'}"

    if done and any(map(is_record, network.comments)):  # an earlier record is no longer all of it
        network = replace(network, comments=outdated(network.comments))
    if done and kind in ("json", "npz"):  # these have no line for a record, so it is a comment
        comments = (*network.comments, record([]))
        is_outdated = as_remarks(network.comments).outdated
        network = replace(network, comments=outdated(comments) if is_outdated else comments)
    if output == STANDARD_INPUT:
        prepare_write(network, sys.stdout.buffer, _notation(options), kind, record)()
        return
    action = prepare_write(network, output, _notation(options), kind, record)
    with keeping_a_copy(output, options.overwrite):
        action()


def _notation(options: argparse.Namespace) -> Notation:
    return Notation(**{x: getattr(options, x) for x in Notation._fields if getattr(options, x)})


def add_overwrite_argument(add: Callable[..., argparse.Action]) -> None:
    add("--overwrite", action="store_true", help="keep no NAME.bak of a file that is replaced")


def holds_data(path: str) -> bool:
    """Return whether the path names a file on disk that is not empty."""
    return os.path.isfile(path) and not is_stream(path) and os.path.getsize(path) > 0


@contextmanager
def keeping_a_copy(path: str, overwrite: bool = False) -> Iterator[None]:
    """Copy a file to NAME.bak, or NAME.2.bak and so on. Drop the copy if nothing changes."""
    if overwrite or not holds_data(path):
        yield
        return
    names = chain([f"{path}.bak"], (f"{path}.{number}.bak" for number in count(2)))
    copy = next(name for name in names if not os.path.lexists(name))
    with open(path, "rb") as old, atomic(copy) as new:
        shutil.copyfileobj(old, new)
    shutil.copystat(path, copy)
    try:
        yield
    finally:
        filecmp.clear_cache()
        if filecmp.cmp(path, copy, shallow=False):
            os.chmod(copy, 0o600)  # Windows cannot delete a file that is read-only
            os.unlink(copy)
        else:
            say(f"the file that was at {printable(path)} is kept as {printable(copy)}")
