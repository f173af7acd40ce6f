"""What `convert` and `merge` share: the flags of writing."""

import argparse
import sys

from ..model.diagnostics import printable
from ..model.network import Network
from ..model.records import FORMATS, UNIT_EXPONENTS, VERSIONS
from ..tools.find_files import STANDARD_INPUT
from ..vendors.provenance import IN_PLACE
from ..writer import OUTPUT_KINDS, Notation, Record, kind_by_name, portable_notation, prepare_write
from ..writer.plan import known_version
from . import backups, flag_types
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
    add(
        "--portable",
        action="store_true",
        help="the plainest form, which other tools read best: version 1.0, '# Hz S RI R n'",
    )
    backups.add_argument(add)


def kind_of(output: str, options: argparse.Namespace) -> str:
    """The kind of file to write. The flags must suit it."""
    kind: str = options.to or kind_by_name(output)
    if useless := sorted(
        x for x in OUTPUT_KINDS["touchstone"] - OUTPUT_KINDS[kind] if getattr(options, x)
    ):
        raise UsageError(f"--{useless[0]} does not apply to {kind.upper()} output")
    if options.portable:
        try:
            portable_notation(_notation(options))
        except ValueError as error:
            raise UsageError(error) from None
    if kind == "npz" and output == STANDARD_INPUT and sys.stdout.isatty():
        raise UsageError("NPZ is binary: name a file, or redirect the output")
    return kind


def write(
    network: Network,
    output: str,
    mark: str,
    record: Record,
    options: argparse.Namespace,
    in_place: bool = False,
) -> None:
    """The command's `mark` and its `record` make the comment below the option line.

    A Touchstone file that the user converts `in_place` is replaced without a copy.
    """
    target = sys.stdout.buffer if output == STANDARD_INPUT else output
    kind, words = kind_of(output, options), f"{mark}: {IN_PLACE}; " if in_place else f"{mark}: "

    def recorded(changes: list[str]) -> str:
        if options.portable and changes:
            say(printable(f"{output}: made portable: {'; '.join(changes)}"))
        return words + record(changes)

    action = prepare_write(network, target, _notation(options), kind, recorded)
    is_rewritten = in_place and kind == "touchstone" and network.version is not None
    is_in_the_way = output != STANDARD_INPUT and backups.holds_data(output)
    if is_in_the_way and not (
        options.overwrite or is_rewritten or backups.is_derived(output, mark)
    ):
        with backups.keeping_a_copy(output):
            action()
    else:
        action()


def _notation(options: argparse.Namespace) -> Notation:
    return Notation(**{x: getattr(options, x) for x in Notation._fields if getattr(options, x)})
