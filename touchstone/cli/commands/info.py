"""Summarise files and show their first points."""

import argparse
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ...model.codes import Severity
from ...model.diagnostics import hertz, ohms, plural, printable, public_fields, warn_unused
from ...model.network import Network
from ...model.noise import Noise
from ...model.records import Parameter
from ...model.rf.trace_names import trace_name
from ...model.rf.unmeasured import by_fill, unmeasured
from ...writer.data_rows import pairs
from ...writer.exports import description, plain
from .. import common, flag_types

EXAMPLES = """\
touchstone info amplifier.s2p
touchstone info package.s32p --all-names --points 0
touchstone info library.zip --json
"""

_MOST_LISTED = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help=common.PATHS)
    add("--json", action="store_true", help="print a JSON list, an entry a file")
    add(
        "--points",
        type=flag_types.count,
        default=5,
        metavar="N",
        help="how many points to show (default: 5)",
    )
    add(
        "--all-names", action="store_true", help="list every port's name and every variable in full"
    )
    common.add_reading_arguments(parser, old_ports=True)


def run(options: argparse.Namespace) -> int:
    if options.all_names and options.json:
        warn_unused("--all-names", "--json always gives every name")
    status, entries, gap = 0, [], ""
    for file in common.files_of(options.paths):
        try:
            network = common.read(file, options)
            if options.json:
                entries.append({"file": file.name, **_summary(network, options.points)})
                continue
            lines = list(_report(network, options.points, options.all_names))
        except common.FILE_ERRORS as error:
            common.complain(error, file.name)
            fault = common.as_diagnostic(error, file.name)
            entries.append({"file": file.name, "error": public_fields(fault)})
            status = 1
            continue
        print(gap + printable(file.name), *lines, sep="\n", flush=True)
        gap = "\n"
    if options.json:
        common.print_json(entries)
    return status


def _summary(network: Network, points: int) -> dict[str, Any]:
    about, noise = description(network), network.noise
    del about["comments"], about["comments_outdated"], about["carried"], about["information"]
    noise_values = ("frequency", "nf_min_db", "gamma_opt", "rn")
    return {
        **about,
        "sweep": _sweep(network.frequency),
        "reference": plain(network.z0[0]),
        "reference_varies": _varies(network),
        "variables": network.variables,
        "unmeasured": by_fill(network, unmeasured(network)),
        "noise": noise and {**_sweep(noise.frequency), "z0": noise.z0},
        "first_points": {
            "frequency": plain(network.frequency[:points]),
            "data": plain(network.data[:points]),
        },
        "first_noise_points": noise
        and {x: plain(getattr(noise, x)[:points]) for x in noise_values},
    }


def _sweep(frequency: Floats) -> dict[str, Any]:
    return {
        "points": len(frequency),
        "start": float(frequency.min()),
        "stop": float(frequency.max()),
    }


def _varies(network: Network) -> bool:
    return bool((network.z0[1:] != network.z0[0]).any())


def _report(network: Network, points: int, in_full: bool) -> Iterator[str]:
    notes = [each for each in network.diagnostics if each.severity is Severity.NOTE]
    in_comments = [each.message for each in notes if each.code == "reference-in-comments"]
    other_notes = sum(each.count for each in notes) - len(in_comments)
    written = network.options and f", written as {network.options.format} in {network.options.unit}"
    names = network.port_names or ()
    variables = [f"{name} = {value}" for name, value in network.variables.items()]
    numbered = [f"{port}: {name}" for port, name in enumerate(names, 1)]
    facts: dict[str, list[str]] = {
        "version": [f"{network.version}{written or ''}"] if network.version else [],
        "ports": [str(network.ports)],
        "names": numbered if in_full else _listed(names),
        "modes": _listed(list(map(str, network.mixed_mode or ())), " "),
        "parameter": [network.parameter],
        "sweep": [_span(network.frequency)],
        "reference": [_reference(network), *in_comments],
        "noise": [_span(network.noise.frequency) if network.noise else "none"],
        "variables": variables if in_full else _listed(variables),
        "constant": [
            f"{traces}: {fill} at every point, and so perhaps not measured"
            for fill, traces in by_fill(network, unmeasured(network)).items()
        ],
        "notes": [f"{other_notes:,}, which 'touchstone check' lists"] if other_notes else [],
    }
    for name, lines in facts.items():
        for index, line in enumerate(lines):
            yield f"  {'' if index else name:<10} {printable(line)}"
    if points:
        yield from ("", *_table(network, points))
    if points and network.noise:
        yield from ("", *_noise_table(network.noise, points))


def _reference(network: Network) -> str:
    references = [ohms(value) for value in network.z0[0]]
    text = f"{_listed(references[:1] if len(set(references)) == 1 else references)[0]} ohm"
    if _varies(network):
        text += " at the first point, varying with frequency"
    return f"{text} ({network.wave_definition} waves)" if network.z0.imag.any() else text


def _listed(items: Sequence[str], separator: str = ", ") -> list[str]:
    """Return one line with the first few items, or no line if there are none."""
    shown = [item[:40] for item in items[:_MOST_LISTED]]
    if len(items) > _MOST_LISTED:
        shown.append("...")
    return [separator.join(shown)] if shown else []


def _noise_table(noise: Noise, points: int) -> Iterator[str]:
    table = [["frequency", "NFmin dB", "|Gamma-opt|", "deg", "Rn ohm"]]
    columns = (noise.frequency, noise.nf_min_db, noise.gamma_opt, noise.rn)
    for frequency, figure, gamma, rn in zip(*(column[:points] for column in columns), strict=True):
        angle = np.angle(gamma, deg=True)
        table.append(
            [hertz(frequency), f"{figure:.2f}", f"{abs(gamma):.3f}", f"{angle:.1f}", f"{rn:.4g}"]
        )
    yield from (f"  {line}" for line in common.aligned(table))
    if len(noise.frequency) > points:
        yield f"  ... {plural(len(noise.frequency) - points, 'more noise point')}"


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
        entries = np.array([matrix[index] for index in shown])
        numbers = pairs(entries, "DB" if scattering else "RI")
        if scattering:
            numbers[0::2][entries == 0] = -np.inf
        formats = (".2f", ".1f") if scattering else (".5g", ".5g")
        table.append([hertz(frequency), *(f"{x:{formats[k % 2]}}" for k, x in enumerate(numbers))])
    yield from (f"  {line}" for line in common.aligned(table))
    more = [(len(network.frequency) - points, "more point"), (ports**2 - len(shown), "more trace")]
    if rest := [plural(count, noun) for count, noun in more if count > 0]:
        yield f"  ... {' and '.join(rest)}"
