"""Plot one file or several: magnitude, phase, a Smith chart, noise and more."""

import argparse
import os
import re
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from ...model.diagnostics import TouchstoneError, collected_warnings, warn
from ...model.rf.sweeps import known_band
from ...tools import plot
from ...tools.plot.choices import Choices, known_limits
from ...writer.atomic_file import atomic
from .. import backups, common, flag_types
from ..common import UsageError

EXAMPLES = """\
touchstone plot amplifier.s2p -o amplifier.png
touchstone plot bias-points --traces S21 --kind magnitude --kind k --log-frequency -o gain.svg
touchstone plot antennas --band 2GHz:3GHz --limit 2.4GHz:2.5GHz=-10 --marker 2.45GHz -o match.png
touchstone plot cable.s4p --traces Sdd21 --pairs '1,3 2,4' --kind group-delay -o delay.png
"""

_MARK = "Plotted by touchstone"
_FORMATS = ("png", "svg", "pdf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help=common.PATHS)
    add("-o", "--output", metavar="OUT", help="a .png, .svg or .pdf file (default: a window)")
    add(
        "-t",
        "--traces",
        action="extend",
        type=_names,
        metavar="NAMES",
        help="such as S11,S21 or S12,3 or Sdd21",
    )
    add(
        "-k",
        "--kind",
        action="append",
        choices=(*plot.PLOT_KINDS, "db"),
        metavar="KIND",
        help=f"draw only this, and may be repeated: {', '.join(plot.PLOT_KINDS)}",
    )
    add(
        "--frequency",
        type=flag_types.frequency,
        metavar="F",
        help="of the noise circles, such as 2.4GHz (default: the middle point)",
    )
    add("--log-frequency", action="store_true", help="make the frequency axis logarithmic")
    add("--band", type=flag_types.band, metavar="F:F", help="show only this band: 1GHz:3GHz")
    add(
        "--limit",
        action="append",
        type=_limit,
        default=[],
        metavar="[F:F=]VALUE",
        help="draw a line at this value of the axis, and may be repeated: 2.4GHz:2.5GHz=-10",
    )
    add(
        "--marker",
        action="extend",
        type=flag_types.frequencies,
        default=[],
        metavar="F,F",
        help="mark each trace at these frequencies, and give its value",
    )
    backups.add_argument(add)
    common.add_pairs_argument(parser)
    common.add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    format = os.path.splitext(options.output or "")[1][1:].lower()
    if options.output and format not in _FORMATS:
        raise UsageError("the output's name must end in .png, .svg or .pdf")
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise UsageError(plot.MISSING_EXTRA) from None

    files = common.files_of(options.paths)
    labels = _labels([file.name for file in files])
    networks = {label: common.read(x, options) for label, x in zip(labels, files, strict=True)}
    figure = Figure() if options.output else plot.pyplot().figure()
    if not options.output and figure.canvas.required_interactive_framework is None:
        raise UsageError("there is no display for a window: write a picture with -o out.png")
    try:
        choices = Choices(
            traces=options.traces or (),
            frequency=options.frequency,
            pairs=options.pairs,
            log_frequency=options.log_frequency,
            band=known_band(options.band),
            limits=known_limits(options.limit),
            markers=options.marker,
        )
        with collected_warnings() as messages:
            plot.overview(figure, networks, options.kind, choices)
    except TouchstoneError:
        raise
    except (KeyError, ValueError) as error:
        raise UsageError(error.args[0]) from None
    for message in dict.fromkeys(messages):  # once, and not for each panel
        warn(message)
    if options.output:
        _save(figure, format, options)
    else:
        plot.pyplot().show()
    return 0


def _save(figure: Any, format: str, options: argparse.Namespace) -> None:
    path = options.output
    is_in_the_way = backups.holds_data(path) and not options.overwrite
    is_the_users = is_in_the_way and _MARK.encode() not in Path(path).read_bytes()
    with backups.keeping_a_copy(path) if is_the_users else nullcontext(), atomic(path) as file:
        figure.savefig(file, format=format, bbox_inches="tight", metadata={"Creator": _MARK})


def _labels(paths: list[str]) -> list[str]:
    """The shortest ends of the paths that tell them apart."""
    parts = [Path(path).parts for path in paths]
    for depth in range(1, max(map(len, parts))):
        labels = ["/".join(each[-depth:]) for each in parts]
        if len(set(labels)) == len(set(parts)):
            return labels
    return paths


def _limit(text: str) -> tuple[float, float | None, float | None]:
    band, _, value = text.rpartition("=")
    try:
        return float(value), *flag_types.band(band or ":")
    except ValueError:
        message = f"expected a value such as -10, or 2.4GHz:2.5GHz=-10, not {text!r}"
        raise argparse.ArgumentTypeError(message) from None


def _names(text: str) -> list[str]:
    """A comma separates names, except between the two port numbers of one."""
    return re.split(r"[,\s]+(?![0-9])", text.strip())
