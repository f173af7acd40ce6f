"""Plot one file or several: magnitude, phase, a Smith chart, noise and more."""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path

from ...model.diagnostics import TouchstoneError
from ...tools import plot
from ...tools.plot.curves import CHARTS, make_choices
from ...tools.quantity.registry import QUANTITIES, SPELLINGS
from ...tools.table.columns import EXAMPLE
from ...writer.atomic_file import atomic
from .. import common, flag_types, writing
from ..common import UsageError

EXAMPLES = """\
touchstone plot amplifier.s2p -o amplifier.png
touchstone plot bias-points --traces S21 --kind db --kind k --log-frequency -o gain.svg
touchstone plot antennas --band 2GHz:3GHz --limit 'vswr < 2 in 2.4GHz:2.5GHz' -o match.png
touchstone plot cable.s4p --traces Sdd21 --pairs '1,3 2,4' --kind group-delay -o delay.png
"""

_MARK = "Plotted by touchstone"
_CHOICES = ("traces", "frequency", "pairs", "log_frequency", "band", "limits", "markers")
_FORMATS = ("png", "svg", "pdf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help=common.PATHS)
    add("-o", "--output", metavar="OUT", help="a .png, .svg or .pdf file (default: a window)")
    flag_types.add_traces_argument(parser)
    add(
        "-k",
        "--kind",
        action="append",
        choices=(*CHARTS, *SPELLINGS),
        metavar="KIND",
        help=f"draw only this, and may be repeated: {', '.join([*CHARTS, *QUANTITIES])}",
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
        action="extend",
        type=_limit,
        dest="limits",
        default=[],
        metavar="LIMIT",
        help=f"draw a limit such as {EXAMPLE!r}, and mark what fails; "
        "or draw only a line, as for -10 or 2.4GHz:2.5GHz=-10; may be repeated",
    )
    flag_types.add_limits_argument(parser)
    add(
        "--marker",
        action="extend",
        type=flag_types.frequencies,
        dest="markers",
        metavar="F,F",
        help="mark each trace at these frequencies, and give its value",
    )
    writing.add_overwrite_argument(add)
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
    labels = plot.short_paths([file.name for file in files])
    networks = {label: common.read(x, options) for label, x in zip(labels, files, strict=True)}
    figure = Figure() if options.output else plot.pyplot().figure()
    if not options.output and figure.canvas.required_interactive_framework is None:
        raise UsageError("there is no display for a window: write a picture with -o out.png")
    try:
        choices = make_choices(**{name: getattr(options, name) for name in _CHOICES})
        plot.overview(figure, networks, options.kind, choices)
    except TouchstoneError:
        raise
    except (KeyError, ValueError) as error:
        raise UsageError(error.args[0]) from None
    if options.output:
        path = options.output
        may_overwrite = options.overwrite or _is_our_plot(path)
        with writing.keeping_a_copy(path, may_overwrite), atomic(path) as file:
            figure.savefig(file, format=format, bbox_inches="tight", metadata={"Creator": _MARK})
    else:
        plot.pyplot().show()
    return 0


def _is_our_plot(path: str) -> bool:
    return writing.holds_data(path) and _MARK.encode() in Path(path).read_bytes()


def _limit(text: str) -> Sequence[str | tuple[float, float | None, float | None]]:
    if any(sign in text for sign in "<>\N{LESS-THAN OR EQUAL TO}\N{GREATER-THAN OR EQUAL TO}"):
        return flag_types.limit(text)
    band, _, value = text.rpartition("=")
    try:
        return [(float(value), *flag_types.band(band or ":"))]
    except ValueError:
        message = f"expected {EXAMPLE!r}, a value such as -10, or 2.4GHz:2.5GHz=-10, not {text!r}"
        raise argparse.ArgumentTypeError(message) from None
