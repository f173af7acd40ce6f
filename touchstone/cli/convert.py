"""Write a file anew: repaired, converted, or as JSON, CSV or NPZ."""

import argparse
import math
import os
import sys
from dataclasses import replace

import numpy as np

from ..model.modes import mode_references
from ..model.network import Network
from ..model.records import FORMATS, UNIT_EXPONENTS, VERSIONS, Parameter
from ..output import exports
from ..output.target import atomic, write_text
from ..writer import dump
from .common import Misuse, add_reading_arguments, add_wave_argument, positive, read

# Each kind of output, and the options of notation that it has a use for.
_KINDS = {
    "touchstone": {"version", "format", "unit", "matrix", "digits"},
    "csv": {"format", "unit", "digits"},
    "json": set(),
    "npz": set(),
}
_UNITS = {unit.lower(): unit for unit in UNIT_EXPONENTS}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="IN", help="'-' is standard input")
    parser.add_argument("output", metavar="OUT", help="'-' is standard output")
    add = parser.add_argument_group("changes to the network, made in this order").add_argument
    add("--drop-noise", action="store_true", help="leave out the noise data")
    add("--sort", action="store_true", help="put the points in order of frequency")
    add(
        "--drop-repeats",
        action="store_true",
        help="sort, and keep the first point at each frequency",
    )
    add("--single-ended", action="store_true", help="convert from mixed mode")
    add("--ports", type=_ports, metavar="P,P", help="keep these ports, in this order")
    add(
        "--reference",
        type=_resistances,
        metavar="OHMS",
        help="renormalise to one resistance, or one for each single-ended port: 50,75",
    )
    add("--mixed-mode", metavar="ORDER", help="convert to these modes: 'D1,2 C1,2'")
    add("--parameter", type=str.upper, choices=[each.value for each in Parameter])
    add = parser.add_argument_group("writing (default: as the input)").add_argument
    add("--to", type=str.lower, choices=_KINDS, help="default: by OUT's extension, else touchstone")
    add("--version", choices=VERSIONS)
    add("--format", type=str.upper, choices=FORMATS)
    add("--unit", type=lambda text: _UNITS.get(text.lower(), text), choices=UNIT_EXPONENTS)
    add("--matrix", type=str.lower, choices=("full", "lower", "upper"), help="default: full")
    add("--digits", type=positive, metavar="N", help="round values to N significant digits")
    add_wave_argument(add_reading_arguments(parser))


def run(options: argparse.Namespace) -> int:
    extension = os.path.splitext(options.output)[1][1:].lower()
    kind = options.to or (extension if extension in _KINDS else "touchstone")
    notation = {name: value for name in _KINDS["touchstone"] if (value := getattr(options, name))}
    if useless := sorted(notation.keys() - _KINDS[kind]):
        raise Misuse(f"--{useless[0]} does not apply to {kind.upper()} output")
    if kind == "npz" and options.output == "-" and sys.stdout.isatty():
        raise Misuse("NPZ is binary: name a file, or redirect the output")

    network = _changed(read(options.input, options), options)
    target = sys.stdout.buffer if options.output == "-" else options.output
    if kind == "touchstone":
        dump(network, target, **notation)
    elif kind == "json":
        write_text(exports.json_text(network), target)
    elif kind == "csv":
        write_text(exports.csv_text(network, options.format, options.unit, options.digits), target)
    elif isinstance(target, str):
        with atomic(target) as file:
            exports.write_npz(network, file)
    else:
        exports.write_npz(network, target)
    return 0


def _changed(network: Network, options: argparse.Namespace) -> Network:
    if options.drop_noise:
        network = replace(network, noise=None)
    if options.sort or options.drop_repeats:
        network = network.sorted(drop_repeats=options.drop_repeats)
    if options.single_ended:
        network = network.to_single_ended()
    # H and G exist only for two single-ended ports, so they are left first and entered last.
    if options.parameter in ("S", "Y", "Z") and network.parameter in ("H", "G"):
        network = network.to(options.parameter)
    if options.ports:
        network = network.select(options.ports)
    if options.reference:
        network = _renormalized(network, options.reference)
    if options.mixed_mode:
        network = network.to_mixed_mode(options.mixed_mode)
    return network.to(options.parameter or network.parameter)


def _renormalized(network: Network, resistances: list[float]) -> Network:
    if len(resistances) not in (1, network.ports):
        raise Misuse(f"--reference needs one value or {network.ports}, not {len(resistances)}")
    z0 = np.broadcast_to(np.array(resistances, complex), network.ports)
    try:
        rows = mode_references(network.mixed_mode, z0) if network.mixed_mode else z0
    except ValueError as error:
        raise Misuse(f"--reference: {error}") from None
    return network.renormalize(rows)


def _ports(text: str) -> list[int]:
    return [positive(word) for word in text.replace(",", " ").split() or [text]]


def _resistances(text: str) -> list[float]:
    try:
        values = [float(word) for word in text.replace(",", " ").split()]
    except ValueError:
        values = []
    if not values or not all(0 < value < math.inf for value in values):
        raise argparse.ArgumentTypeError(
            f"expected ohms above zero, such as 50 or 50,75, not {text!r}"
        )
    return values
