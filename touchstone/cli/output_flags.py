"""What `convert` and `merge` share: the flags of writing, and care for a file in the way."""

import argparse
import os
import shutil
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import chain, count, pairwise
from pathlib import Path

from ..model.diagnostics import TouchstoneError, collected_warnings, printable
from ..model.network import Network
from ..model.records import FORMATS, UNIT_EXPONENTS, VERSIONS, Comment, OptionLine, Row
from ..reader import parse
from ..text.filenames import is_touchstone_name
from ..tools.find_files import STANDARD_INPUT, File
from ..vendors.provenance import WRITTEN_BY_US
from ..writer import OUTPUT_KINDS, Notation, kind_by_name, prepare_write
from ..writer.atomic_file import atomic, is_stream
from ..writer.plan import Plan, known_version
from . import flag_types
from .common import UsageError, say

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
    add("--overwrite", action="store_true", help="keep no NAME.bak of a file that is replaced")


def kind_of(output: str, options: argparse.Namespace) -> str:
    """The kind of file to write. The flags must suit it."""
    kind: str = options.to or kind_by_name(output)
    if useless := sorted(
        x for x in OUTPUT_KINDS["touchstone"] - OUTPUT_KINDS[kind] if getattr(options, x)
    ):
        raise UsageError(f"--{useless[0]} does not apply to {kind.upper()} output")
    if kind == "npz" and output == STANDARD_INPUT and sys.stdout.isatty():
        raise UsageError("NPZ is binary: name a file, or redirect the output")
    return kind


def write(
    network: Network,
    output: str,
    inputs: Iterable[File],
    record: Callable[[Plan], str],
    options: argparse.Namespace,
) -> None:
    """`inputs` may be replaced without a copy: the user has named them as the output too."""
    notation = Notation(**{x: getattr(options, x) for x in Notation._fields if getattr(options, x)})
    target = sys.stdout.buffer if output == STANDARD_INPUT else output
    action = prepare_write(network, target, notation, kind_of(output, options), record)
    if not options.overwrite and _is_worth_keeping(output, inputs):
        say(f"{printable(output)} was not written by touchstone: it is kept as {_kept(output)}")
    action()


def _is_worth_keeping(path: str, inputs: Iterable[File]) -> bool:
    """An existing Touchstone file that we did not write, and that is not an input."""
    if path == STANDARD_INPUT or not os.path.isfile(path) or is_stream(path):
        return False
    if any(os.path.isfile(x.name) and os.path.samefile(x.name, path) for x in inputs):
        return False
    with suppress(TouchstoneError, OSError), collected_warnings():
        for above, record in pairwise(chain([None], parse(Path(path)))):
            if isinstance(above, OptionLine):
                return not (isinstance(record, Comment) and record.text.startswith(WRITTEN_BY_US))
            if isinstance(record, Row):
                return True
    return is_touchstone_name(path) and os.path.getsize(path) > 0


def _kept(path: str) -> str:
    """Copy a file to NAME.bak, or to NAME.2.bak and so on: an earlier copy is not to be lost."""
    names = chain([f"{path}.bak"], (f"{path}.{number}.bak" for number in count(2)))
    copy = next(name for name in names if not os.path.lexists(name))
    with open(path, "rb") as old, atomic(copy) as new:
        shutil.copyfileobj(old, new)
    shutil.copystat(path, copy)
    return printable(copy)
