"""Plot magnitude, phase, a Smith chart and noise."""

import argparse
import os
import re
from pathlib import Path

from .. import plotting
from ..model.records import UNIT_EXPONENTS
from ..output.target import atomic
from .common import Misuse, add_reading_arguments, add_wave_argument, read

_FORMATS = ("png", "svg", "pdf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="several are overlaid")
    parser.add_argument(
        "-o", "--output", metavar="OUT", help="a .png, .svg or .pdf file (default: a window)"
    )
    parser.add_argument(
        "-t",
        "--traces",
        action="extend",
        type=_names,
        metavar="NAMES",
        help="such as S11,S21 or S12,3 or Sdd21",
    )
    parser.add_argument(
        "-k",
        "--kind",
        action="append",
        choices=plotting.KINDS,
        help="draw only this panel; may be repeated",
    )
    parser.add_argument(
        "--frequency",
        type=_frequency,
        metavar="F",
        help="of the noise circles, such as 2.4GHz (default: the middle point)",
    )
    add_wave_argument(add_reading_arguments(parser))


def run(options: argparse.Namespace) -> int:
    format = os.path.splitext(options.output or "")[1][1:].lower()
    if options.output and format not in _FORMATS:
        raise Misuse("the output's name must end in .png, .svg or .pdf")
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise Misuse(plotting.MISSING_EXTRA) from None

    labels = _labels(options.files)
    networks = {
        label: read(path, options) for label, path in zip(labels, options.files, strict=True)
    }
    figure = Figure() if options.output else plotting.pyplot().figure()
    if not options.output and figure.canvas.required_interactive_framework is None:
        raise Misuse("there is no display for a window: write a picture with -o out.png")
    try:
        plotting.overview(figure, networks, options.kind, options.traces, options.frequency)
    except KeyError as error:
        raise Misuse(error.args[0]) from None
    if options.output:
        with atomic(options.output) as file:
            figure.savefig(file, format=format, bbox_inches="tight")
    else:
        plotting.pyplot().show()
    return 0


def _labels(paths: list[str]) -> list[str]:
    """The shortest ends of the paths that tell them apart."""
    parts = [Path(path).parts for path in paths]
    for depth in range(1, max(map(len, parts))):
        labels = ["/".join(each[-depth:]) for each in parts]
        if len(set(labels)) == len(set(parts)):
            return labels
    return paths


def _names(text: str) -> list[str]:
    """A comma separates names, except between the two port numbers of one."""
    return re.split(r"[,\s]+(?![0-9])", text.strip())


def _frequency(text: str) -> float:
    found = re.fullmatch(r"([0-9]*\.?[0-9]+(?:e[-+]?[0-9]+)?) *([kmg]?hz)?", text.lower())
    if not found:
        raise argparse.ArgumentTypeError(f"expected a frequency such as 2.4GHz, not {text!r}")
    powers = {unit.lower(): power for unit, power in UNIT_EXPONENTS.items()}
    return float(found[1]) * 10.0 ** powers[found[2] or "hz"]
