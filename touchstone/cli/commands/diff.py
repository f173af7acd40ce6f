"""Compare two networks, whatever their notation.

The exit status is 0 if they are the same, 1 if they differ, and 2 if they cannot be compared.
"""

import argparse
import json
import math
from contextlib import suppress
from dataclasses import asdict

from ...comparing import Comparison
from ...model.diagnostics import TouchstoneError, hertz
from ...model.units import PREFIXED_UNITS, parse_value, with_unit
from ...tools.compare import compare, default_tolerance
from ...tools.quantity.registry import COMPLEX, QUANTITIES, SPELLINGS, Quantity
from .. import common, flag_types
from ..common import UsageError

EXAMPLES = """\
touchstone diff amplifier.s2p amplifier.ts
touchstone diff measured.s2p simulated.s2p --interpolate --tolerance 0.01
touchstone diff a.s2p b.s2p --traces S21 --kind db --tolerance 0.3 --band :10GHz
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("first", metavar="A")
    add("second", metavar="B", help="it is brought to the references of A")
    add(
        "--tolerance",
        metavar="X",
        help="the largest difference that counts as none, in S or in the kind's unit, "
        "such as 0.3 or 5ps (default: only rounding)",
    )
    add("--interpolate", action="store_true", help="compare at the frequencies of A that B spans")
    add("--band", type=flag_types.band, metavar="F:F", help="compare only this band: :10GHz")
    flag_types.add_traces_argument(parser)
    add(
        "-k",
        "--kind",
        choices=SPELLINGS,
        metavar="KIND",
        help=f"compare this in place of the complex values: {', '.join(QUANTITIES)}",
    )
    add("--json", action="store_true", help="print one JSON object")
    common.add_pairs_argument(parser)
    common.add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    choices = ("interpolate", "band", "traces", "kind", "pairs")
    quantity = SPELLINGS.get(options.kind, COMPLEX)
    tolerance = _tolerance(options.tolerance, quantity)
    try:
        a, b = (common.read(common.one_file(x), options) for x in (options.first, options.second))
        found = compare(
            a, b, tolerance=tolerance, **{name: getattr(options, name) for name in choices}
        )
    except (TouchstoneError, OSError) as error:
        common.complain(error)
        return 2
    except KeyError as error:
        raise UsageError(error.args[0]) from None
    if options.json:
        largest = None if found.largest == math.inf else found.largest
        print(json.dumps({**asdict(found), "largest": largest}))
    else:
        _print_text(found, options, tolerance, quantity.unit)
    return int(not found.same)


def _tolerance(text: str | None, quantity: Quantity) -> float:
    if text is None:
        return default_tolerance(quantity)
    with suppress(argparse.ArgumentTypeError):
        return flag_types.tolerance(text)
    with suppress(ValueError):
        if (value := parse_value(text, quantity.unit)) >= 0:
            return value
    unit = f", in {quantity.unit}" if quantity.unit else ""
    raise UsageError(f"--tolerance: expected a number such as 0.001{unit}, not {text!r}")


def _print_text(
    found: Comparison, options: argparse.Namespace, tolerance: float, unit: str
) -> None:
    if not found.same:
        print("the networks differ")
    elif options.band or options.traces or options.kind or options.pairs:
        is_stated = options.tolerance is not None
        print(f"the same within {_size(tolerance, unit) if is_stated else 'rounding'}")
    else:
        print("the same network")
    if found.largest and found.frequency is not None:
        where = f"{found.entry} at {hertz(found.frequency)}"
        print(f"  largest difference: {_size(found.largest, unit)} in {where}")
    elif found.largest == 0 and not found.same:
        print("  the measured values are equal at the frequencies that both have")
    for difference in found.differences:
        print(f"  {difference}")
    if not found.compared:
        print("  no values were compared")
    if found.ground:
        print(f"  compared: {found.ground}")


def _size(value: float, unit: str) -> str:
    return with_unit(value, unit) if unit in PREFIXED_UNITS else f"{value:.3g} {unit}".rstrip()
