"""Summarise files and show their first points."""

import argparse
import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from ..model.arrays import Floats
from ..model.codes import Severity
from ..model.diagnostics import TouchstoneError, hertz, ohms, plural, printable
from ..model.network import Network
from ..model.records import Parameter
from ..model.traces import trace_name
from ..output.exports import description, plain
from ..output.numbers import pairs
from .common import add_reading_arguments, as_diagnostic, complain, positive, read

_MOST_LISTED = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="'-' is standard input")
    parser.add_argument("--json", action="store_true", help="print a JSON list, an entry a file")
    parser.add_argument(
        "--points",
        type=positive,
        default=5,
        metavar="N",
        help="how many points to show (default: 5)",
    )
    add_reading_arguments(parser, "--ports")


def run(options: argparse.Namespace) -> int:
    status, entries, gap = 0, [], ""
    for path in options.files:
        try:
            network = read(path, options)
        except (TouchstoneError, OSError) as error:
            complain(error, path)
            entries.append({"file": path, "error": asdict(as_diagnostic(error, path))})
            status = 1
            continue
        if options.json:
            entries.append({"file": path, **_summary(network, options.points)})
        else:
            print(gap + printable(path), *_report(network, options.points), sep="\n", flush=True)
            gap = "\n"
    if options.json:
        print(json.dumps(entries, allow_nan=False))
    return status


def _summary(network: Network, points: int) -> dict[str, Any]:
    about = description(network)
    del about["comments"], about["comments_outdated"], about["information"]
    return {
        **about,
        "sweep": _sweep(network.frequency),
        "reference": plain(network.z0[0]),
        "reference_varies": _varies(network),
        "noise": network.noise and {**_sweep(network.noise.frequency), "z0": network.noise.z0},
        "first_points": {
            "frequency": plain(network.frequency[:points]),
            "data": plain(network.data[:points]),
        },
    }


def _sweep(frequency: Floats) -> dict[str, Any]:
    return {
        "points": len(frequency),
        "start": float(frequency.min()),
        "stop": float(frequency.max()),
    }


def _varies(network: Network) -> bool:
    return bool((network.z0[1:] != network.z0[0]).any())


def _report(network: Network, points: int) -> Iterator[str]:
    references = [ohms(value) for value in network.z0[0]]
    reference = f"{_listed(references[:1] if len(set(references)) == 1 else references)} ohm"
    if _varies(network):
        reference += " at the first point, varying with frequency"
    if network.z0.imag.any():
        reference += f" ({network.wave_definition} waves)"
    notes = sum(each.count for each in network.diagnostics if each.severity is Severity.NOTE)
    written = network.options and f", written as {network.options.format} in {network.options.unit}"
    facts = {
        "version": f"{network.version}{written}",
        "ports": str(network.ports),
        "names": network.port_names and _listed(network.port_names),
        "modes": network.mixed_mode and _listed(list(map(str, network.mixed_mode)), " "),
        "parameter": network.parameter,
        "sweep": _span(network.frequency),
        "reference": reference,
        "noise": _span(network.noise.frequency) if network.noise else "none",
        "notes": notes and f"{notes:,}, which 'touchstone check' lists",
    }
    yield from (f"  {name:<10} {fact}" for name, fact in facts.items() if fact)
    yield ""
    yield from _table(network, points)


def _listed(items: Any, separator: str = ", ") -> str:
    shown = separator.join(printable(item[:40]) for item in items[:_MOST_LISTED])
    return shown + (f"{separator}..." if len(items) > _MOST_LISTED else "")


def _span(frequency: Floats) -> str:
    ends = dict.fromkeys([hertz(frequency.min()), hertz(frequency.max())])
    return f"{plural(len(frequency), 'point')}, {' to '.join(ends)}"


def _table(network: Network, points: int) -> Iterator[str]:
    ports, scattering = network.ports, network.parameter == Parameter.S
    shown = [(i, j) for j in range(min(ports, 2)) for i in range(min(ports, 4))][:4]
    names = [trace_name(network.parameter, ports, network.mixed_mode, *entry) for entry in shown]
    units = ("dB", "deg") if scattering else ("re", "im")
    table = [["frequency", *(text for name in names for text in (f"{name} {units[0]}", units[1]))]]
    for frequency, matrix in zip(network.frequency[:points], network.data, strict=False):
        values = np.array([matrix[index] for index in shown])
        numbers = pairs(values, "DB" if scattering else "RI")
        if scattering:
            numbers[0::2][values == 0] = -np.inf
        formats = (".2f", ".1f") if scattering else (".5g", ".5g")
        table.append([hertz(frequency), *(f"{x:{formats[k % 2]}}" for k, x in enumerate(numbers))])
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    yield from ("  " + "  ".join(map(str.rjust, row, widths)) for row in table)
    more = [(len(network.frequency) - points, "more point"), (ports**2 - len(shown), "more trace")]
    if rest := [plural(count, noun) for count, noun in more if count > 0]:
        yield f"  ... {' and '.join(rest)}"
