"""Write files anew: in another notation, changed, or as JSON, CSV or NPZ.

To mend a file and change nothing else, use 'touchstone fix'.
"""

import argparse
import os
from dataclasses import replace

from ...model.codes import Severity
from ...model.diagnostics import (
    Collected,
    TouchstoneError,
    collected_warnings,
    plural,
    printable,
    warn,
)
from ...text.filenames import EXPORTS, extension, is_channel_name, ports_in_name, unpacked
from ...tools.inputs import STANDARD_INPUT, File
from ...vendors.provenance import CONVERTED
from .. import change_flags, common, output_flags
from ..change_flags import Changes
from ..common import UsageError
from ..progress import Progress

EXAMPLES = """\
touchstone convert amplifier.s2p amplifier.ts --format DB
touchstone convert board.s4p through.s2p --select 1,3 --band 1GHz:3GHz
touchstone convert analyser.csv amplifier.s2p --option-line 'R 50'
touchstone convert simulated.ts for-anyone.s2p --portable
touchstone convert *.s2p --out-dir at-75-ohm --reference 75
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s IN OUT [options]\n       %(prog)s PATH... --out-dir DIR [options]"
    parser.add_argument(
        "paths", nargs="+", metavar="PATH", help=f"{common.PATHS}, or as OUT standard output"
    )
    parser.add_argument("--out-dir", metavar="DIR", help="convert every PATH into this folder")
    change_flags.add_arguments(parser)
    output_flags.add_arguments(parser)
    common.add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    change_flags.check_arguments(options)
    if options.out_dir is None and len(options.paths) == 2 and _is_folder(options.paths[1]):
        options.out_dir = options.paths.pop()
    if options.out_dir is not None:
        return _into_folder(common.files_of(options.paths), options)
    if len(options.paths) != 2:
        raise UsageError("name one input and one output, or convert many files with --out-dir DIR")
    source, output = options.paths
    output_flags.kind_of(output, options)
    changes = _converted(common.one_file(source), options)
    output_flags.write(changes.network, output, CONVERTED, changes.done, options)
    return 0


def _is_folder(path: str) -> bool:
    return path.endswith(("/", os.sep)) or os.path.isdir(path)


def _converted(file: File, options: argparse.Namespace) -> Changes:
    network = common.read(file, options)
    found = {each.code: each for each in network.diagnostics}
    against = found.get("implausible-sweep") or found.get("negative-magnitude")
    if against and (assumed := found.get("missing-option-line")):
        message = (
            f"there is no option line, and the numbers contradict the one that is assumed "
            f"({against.message}): state it with --option-line"
        )
        raise TouchstoneError(replace(assumed, severity=Severity.ERROR, message=message))
    changes = change_flags.apply_changes(network, options)
    return replace(changes, done=output_flags.how_it_was_read(network, options) + changes.done)


def _into_folder(files: list[File], options: argparse.Namespace) -> int:
    if any(file.name == STANDARD_INPUT for file in files):
        raise UsageError("standard input has no name to take into --out-dir")
    output_flags.kind_of("", options)
    # Each name may be used by one input only: as its own name, or as that of its output.
    owners = {_identity(file.name): file for file in files}
    for file in files:
        if clash := _claim(_output_name(file, None, options), file, owners):
            raise UsageError(f"{clash}: nothing is converted")
    unused_by_file = []  # of those that were converted
    with Progress("converting", files) as progress:
        for file in files:
            with progress.one_file():
                try:
                    unused_by_file.append(_one_into_folder(file, owners, options))
                except common.FILE_ERRORS as error:
                    common.complain(error, file.name)
                except UsageError as error:
                    common.say(printable(f"{file.name}: {error}"))
    for message, found in unused_by_file[0].items() if unused_by_file else ():
        if all(message in unused for unused in unused_by_file):  # the flag changed no file at all
            warn(message, found)
    failed = len(files) - len(unused_by_file)
    common.say(f"{plural(len(unused_by_file), 'file')} converted, {failed:,} failed")
    return int(failed > 0)


def _one_into_folder(file: File, owners: dict[str, File], options: argparse.Namespace) -> Collected:
    """Convert one file, and return the warnings of flags that had nothing to act on in it."""
    with collected_warnings() as warnings:
        changes = _converted(file, options)
        output = _output_name(file, changes.network.ports, options)
        if clash := _claim(output, file, owners):
            raise UsageError(clash)
        os.makedirs(os.path.dirname(output) or ".", exist_ok=True)
        output_flags.write(changes.network, output, CONVERTED, changes.done, options)
    unused: Collected = {
        text: x for text, x in warnings.items() if x and x.code == "unused-argument"
    }
    for message in warnings:
        if message not in unused:
            common.say(printable(f"{file.name}: warning: {message}"))
    return unused


def _output_name(file: File, ports: int | None, options: argparse.Namespace) -> str:
    """Return the input's name, with a new extension if the kind or the port count needs one."""
    name = file.below or os.path.basename(file.name)
    stem, suffix = os.path.splitext(unpacked(name))
    if is_channel_name(name):  # DATA00.S1 and DATA00.S2 must not both become DATA00.s2p
        stem += suffix.replace(".", "_")
    ports = ports or (len(options.select) if options.select else ports_in_name(name))
    is_version_1 = (options.version or "").startswith("1")
    stays_ts = extension(name) == "ts" and not is_version_1
    if options.to in EXPORTS:
        name = f"{stem}.{options.to}"
    elif options.portable or (not stays_ts and (not ports or ports != ports_in_name(name))):
        name = f"{stem}.s{ports or 'N'}p"
    return str(os.path.join(options.out_dir, name))


def _claim(output: str, file: File, owners: dict[str, File]) -> str | None:
    """Reserve the output's name for this file. If another file has it, return a message."""
    owner = owners.setdefault(_identity(output), file)
    return None if owner == file else f"{file.name} and {owner.name} would both be {output}"


def _identity(path: str) -> str:
    # Names that differ only in case are one file on many disks.
    return os.path.realpath(path).casefold()
