"""Write files anew: in another notation, changed, or as JSON, CSV or NPZ.

To mend a file and change nothing else, use 'touchstone fix'.
"""

import argparse
import os
import re
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from ...model.codes import Severity
from ...model.diagnostics import (
    Collected,
    TouchstoneError,
    collected_warnings,
    hertz,
    ohms,
    plural,
    printable,
    warn,
    warn_unused,
)
from ...model.modes import mode_references
from ...model.network import Network, sweeps_of
from ...model.records import HYBRID, INTERPOLATIONS, Parameter
from ...text.filenames import EXPORTS, extension, is_channel_name, ports_in_name, unpacked
from ...tools.inputs import STANDARD_INPUT, File
from ...vendors.provenance import CONVERTED
from .. import common, flag_types, writing
from ..common import UsageError
from ..jobs import Progress
from ..parser import StoreList

EXAMPLES = """\
touchstone convert amplifier.s2p amplifier.ts --format DB
touchstone convert board.s4p through.s2p --select 1,3 --band 1GHz:3GHz
touchstone convert analyser.csv amplifier.s2p --option-line 'R 50'
touchstone convert simulated.ts for-anyone.s2p --portable
touchstone convert *.s2p --out-dir at-75-ohm --reference 75
"""

_MOST_STEPS = 10**7
_MODE = re.compile(r"S[0-9]+|[DC][0-9]+,[0-9]+", re.IGNORECASE)  # S1 or D2,3


@dataclass
class _Changes:
    """Holds a network while the flags change it, and a list of what they have done to it."""

    network: Network
    done: list[str]  # a few words for each change

    def make(self, result: Network, words: str) -> None:
        """Take the result of a change and record it, with any loss of the noise data."""
        self.done.append(words)
        if self.network.noise and not result.noise and words != writing.NOISE_LEFT_OUT:
            self.done.append(writing.NOISE_LEFT_OUT)
        self.network = result


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s IN OUT [options]\n       %(prog)s PATH... --out-dir DIR [options]"
    parser.add_argument(
        "paths", nargs="+", metavar="PATH", help=f"{common.PATHS}, or as OUT standard output"
    )
    parser.add_argument("--out-dir", metavar="DIR", help="convert every PATH into this folder")
    _add_change_arguments(parser)
    writing.add_arguments(parser)
    common.add_reading_arguments(parser)


def _add_change_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("changes to the network, made in this order")
    add = group.add_argument
    add("--drop-noise", action="store_true", help="leave out the noise data")
    add("--sort", action="store_true", help="put the points in order of frequency")
    add(
        "--drop-repeats",
        action="store_true",
        help="sort, and keep the first point at each frequency",
    )
    add("--band", type=flag_types.band, metavar="F:F", help="keep the points in a band: 1GHz:3GHz")
    add(
        "--at",
        action="extend",
        type=flag_types.frequencies,
        metavar="F,F",
        help="interpolate at these frequencies",
    )
    add("--step", type=flag_types.frequency, metavar="F", help="interpolate in equal steps: 10MHz")
    add(
        "--interpolation",
        type=str.lower,
        choices=INTERPOLATIONS,
        help="for --at and --step (default: auto)",
    )
    add("--single-ended", action="store_true", help="convert from mixed mode")
    add(
        "--select",
        type=_ports_or_modes,
        metavar="PORTS",
        help="keep these ports, in this order: 3,1 or 1-4 or their names; "
        "or some of the modes of --mixed-mode: 'D1,3 D2,4' (was --ports)",
    )
    add("--ports", dest="select", type=_ports_or_modes, help=argparse.SUPPRESS)
    add(
        "--reference",
        type=flag_types.resistances,
        metavar="OHMS",
        help="renormalise to one resistance, or one for each single-ended port: 50,75",
    )
    add(
        "--mixed-mode",
        action=StoreList,
        metavar="ORDER",
        help="convert to these modes: 'D1,2 C1,2'",
    )
    add("--parameter", type=str.upper, choices=[each.value for each in Parameter])


def run(options: argparse.Namespace) -> int:
    _check_arguments(options)
    is_folder = options.paths[-1].endswith(("/", os.sep)) or os.path.isdir(options.paths[-1])
    if options.out_dir is None and len(options.paths) == 2 and is_folder:
        options.out_dir = options.paths.pop()
    if options.out_dir is not None:
        return _into_folder(common.files_of(options.paths), options)
    if len(options.paths) != 2:
        raise UsageError("name one input and one output, or convert many files with --out-dir DIR")
    source, output = options.paths
    writing.kind_of(output, options)
    changes = _converted(common.one_file(source), options)
    writing.write(changes.network, output, CONVERTED, changes.done, options)
    return 0


def _check_arguments(options: argparse.Namespace) -> None:
    if options.at and (options.step is not None or options.band):
        raise UsageError("--at gives the frequencies itself, so leave out --step and --band")
    references = set(options.reference or [50.0])
    is_plain = len(references) == 1 and references.pop().is_integer() and not options.mixed_mode
    if options.portable and not (is_plain or _selects_modes(options)):
        raise UsageError("the portable form is single-ended, with one whole number of ohms")
    if options.portable and options.parameter not in (None, "S"):
        raise UsageError("the portable form holds S-parameters, so leave out --parameter")
    if options.interpolation and not options.at and options.step is None:
        raise UsageError("--interpolation needs --at or --step")
    if options.step is not None and options.step <= 0:
        raise UsageError("--step must be above zero")


def _into_folder(files: list[File], options: argparse.Namespace) -> int:
    if any(file.name == STANDARD_INPUT for file in files):
        raise UsageError("standard input has no name to take into --out-dir")
    writing.kind_of("", options)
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
        writing.write(changes.network, output, CONVERTED, changes.done, options)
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


def _converted(file: File, options: argparse.Namespace) -> _Changes:
    network = common.read(file, options)
    found = {each.code: each for each in network.diagnostics}
    against = found.get("implausible-sweep") or found.get("negative-magnitude")
    if against and (assumed := found.get("missing-option-line")):
        message = (
            f"there is no option line, and the numbers contradict the one that is assumed "
            f"({against.message}): state it with --option-line"
        )
        raise TouchstoneError(replace(assumed, severity=Severity.ERROR, message=message))
    return _apply_changes(network, options)


def _apply_changes(network: Network, options: argparse.Namespace) -> _Changes:
    """Change the network as the flags ask. Only what makes a difference is recorded."""
    changes = _Changes(network, writing.how_it_was_read(network, options))
    if options.drop_noise and network.noise:
        changes.make(replace(network, noise=None), writing.NOISE_LEFT_OUT)
    elif options.drop_noise:
        warn_unused("--drop-noise", "there is no noise data")
    if options.sort or options.drop_repeats:
        _sort(changes, options)
    if options.at or options.step:
        _interpolate(changes, options)
    elif options.band:
        _crop(changes, options)
    if options.single_ended and network.mixed_mode:
        changes.make(changes.network.to_single_ended(), "single-ended from mixed mode")
    elif options.single_ended:
        warn_unused("--single-ended", "there is no mixed-mode data")
    # H and G exist only for two single-ended ports, so they are left first and entered last.
    if network.parameter in HYBRID and options.parameter not in HYBRID:
        _change_parameter(changes, options.parameter)
    _change_ports(changes, options)
    _change_parameter(changes, options.parameter)
    return changes


def _sort(changes: _Changes, options: argparse.Namespace) -> None:
    if any((np.diff(sweep) < 0).any() for sweep in sweeps_of(changes.network)):
        changes.make(changes.network.sorted(), "sorted")
    elif options.sort:
        warn_unused("--sort", "the points are in order")
    if options.drop_repeats and any((np.diff(x) == 0).any() for x in sweeps_of(changes.network)):
        changes.make(changes.network.sorted(drop_repeats=True), "repeats left out")
    elif options.drop_repeats and "sorted" not in changes.done:
        warn_unused("--drop-repeats", "no frequency is repeated")
    if options.sort and options.drop_repeats and "sorted" in changes.done:
        warn_unused("--sort", "--drop-repeats sorts too")


def _interpolate(changes: _Changes, options: argparse.Namespace) -> None:
    network, method = changes.network, options.interpolation or "auto"
    wanted = sorted(set(options.at)) if options.at else _steps(network, options)
    result = network.at(wanted, method=method)
    pairs = zip(sweeps_of(result), sweeps_of(network), strict=False)
    if not all(np.isin(new, old).all() for new, old in pairs):
        count = "1 frequency" if len(wanted) == 1 else f"{len(wanted):,} frequencies"
        changes.make(result, f"interpolated at {count} ({method})")
        return
    if _point_count(result) < _point_count(network):
        changes.make(result, f"{len(wanted):,} of {plural(len(network.frequency), 'point')} kept")
    if options.interpolation:
        warn_unused("--interpolation", "the file has a point at each of these frequencies")


def _crop(changes: _Changes, options: argparse.Namespace) -> None:
    result = changes.network.crop(*options.band)
    if _point_count(result) < _point_count(changes.network):
        span = f"{hertz(result.frequency.min())} to {hertz(result.frequency.max())}"
        changes.make(result, f"cropped to {span}")
    else:
        warn_unused("--band", "every point is in the band")


def _change_ports(changes: _Changes, options: argparse.Namespace) -> None:
    """Select ports, renormalise and convert to modes. A selection of those modes comes last."""
    selects_modes = _selects_modes(options)
    if options.select and not selects_modes:
        words = f"ports {','.join(map(str, options.select))} of {changes.network.ports}"
        _select(changes, options.select, words)
    if options.reference:
        before, result = changes.network, _renormalized(changes.network, options.reference)
        if (result.z0 != before.z0).any() or result.noise != before.noise:
            changes.make(result, f"renormalised to {','.join(map(ohms, options.reference))} ohm")
    if options.mixed_mode:
        result = changes.network.to_mixed_mode(options.mixed_mode)
        if result.mixed_mode != changes.network.mixed_mode:
            changes.make(result, f"modes {options.mixed_mode}")
    if selects_modes:
        _select(changes, options.select, f"modes {' '.join(map(str, options.select))} alone")


def _select(changes: _Changes, rows: list[int | str], words: str) -> None:
    result = changes.network.select(rows)
    if result is not changes.network:
        changes.make(result, words)


def _change_parameter(changes: _Changes, parameter: str | None) -> None:
    network = changes.network
    if parameter and parameter != network.parameter:
        changes.make(network.to(parameter), f"{network.parameter} to {parameter}")


def _point_count(network: Network) -> int:
    return sum(map(len, sweeps_of(network)))


def _ports_or_modes(text: str) -> list[int | str]:
    """Read a list of ports, or of modes as --mixed-mode has them: 'S1 D2,3'."""
    words: list[int | str] = list(text.split())
    is_modes = words and all(map(_MODE.fullmatch, text.split()))
    return words if is_modes else flag_types.ports(text)


def _selects_modes(options: argparse.Namespace) -> bool:
    """Return whether --select picks among the modes of --mixed-mode, and so is applied after it."""
    if not options.select or not options.mixed_mode:
        return False
    modes = options.mixed_mode.upper().split()
    names_them = all(str(row).upper() in modes for row in options.select)
    return names_them or len(options.select) < len(modes)


def _steps(network: Network, options: argparse.Namespace) -> list[float]:
    """Return equally spaced frequencies. They are summed as decimals, so no error builds up."""
    low, high = options.band or (None, None)
    ends = (
        network.frequency.min() if low is None else low,
        network.frequency.max() if high is None else high,
    )
    start, stop, step = (Decimal(repr(float(each))) for each in (*ends, options.step))
    if not 0 <= (stop - start) / step <= _MOST_STEPS:
        raise UsageError(f"--step must give from 1 to {_MOST_STEPS:,} points")
    return [float(start + number * step) for number in range(int((stop - start) / step) + 1)]


def _renormalized(network: Network, resistances: list[float]) -> Network:
    if len(resistances) not in (1, network.ports):
        raise UsageError(f"--reference needs one value or {network.ports}, not {len(resistances)}")
    z0 = np.broadcast_to(np.array(resistances, complex), network.ports)
    try:
        rows = mode_references(network.mixed_mode, z0) if network.mixed_mode else z0
    except ValueError as error:
        raise UsageError(f"--reference: {error}") from None
    return network.renormalize(rows)
