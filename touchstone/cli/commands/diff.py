"""Compare two networks, whatever their notation.

The exit status is 0 if they are the same, 1 if they differ, and 2 if they cannot be compared.
"""

import argparse
import json
import math
from dataclasses import asdict

from ...model.diagnostics import TouchstoneError, hertz
from ...tools.compare import TOLERANCE, compare
from .. import common, flag_types

EXAMPLES = """\
touchstone diff amplifier.s2p amplifier.ts
touchstone diff measured.s2p simulated.s2p --interpolate --tolerance 0.01
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("first", metavar="A")
    parser.add_argument("second", metavar="B", help="it is brought to the references of A")
    parser.add_argument(
        "--tolerance",
        type=flag_types.tolerance,
        default=TOLERANCE,
        metavar="X",
        help=f"the largest difference in S that counts as none (default: {TOLERANCE:g})",
    )
    parser.add_argument(
        "--interpolate", action="store_true", help="compare at the frequencies of A that B spans"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    common.add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    try:
        a, b = (common.read(common.one_file(x), options) for x in (options.first, options.second))
        found = compare(a, b, tolerance=options.tolerance, interpolate=options.interpolate)
    except (TouchstoneError, OSError) as error:
        common.complain(error)
        return 2
    if options.json:
        largest = None if found.largest == math.inf else found.largest
        print(json.dumps({**asdict(found), "largest": largest}))
        return int(not found.same)
    print("the same network" if found.same else "the networks differ")
    if found.largest and found.frequency is not None:
        where = f"{found.entry} at {hertz(found.frequency)}"
        print(f"  largest difference: {found.largest:.3g} in {where}")
    elif found.largest == 0 and not found.same:
        print("  the S-parameters are equal at the frequencies that both have")
    for difference in found.differences:
        print(f"  {difference}")
    return int(not found.same)
