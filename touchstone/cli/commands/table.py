"""Tabulate files at frequencies or over bands, or hold them against limits.

The exit status is 0 only if each row has its values, and each verdict is "pass".
"""

import argparse
import csv
import json
import math
import re
import sys
from contextlib import closing
from functools import partial

from ...model.diagnostics import hertz, printable, warn_unused
from ...model.rf.trace_names import split_names
from ...model.units import PREFIXED_UNITS, with_unit
from ...tools.inputs import File, Named
from ...tools.quantity.registry import QUANTITIES
from ...tools.table import finish_table
from ...tools.table.columns import EXAMPLE, parse_limit, unit_of
from ...tools.table.rows import Request, TableRow, failed_rows, make_request, rows_of
from .. import common, flag_types
from ..common import UsageError
from ..jobs import Progress, each_result, job_count

EXAMPLES = """\
touchstone table transistors.zip --at 2.4GHz --sort nf-min
touchstone table filters --at 1GHz,2GHz --columns insertion_loss_db,group-delay:S21 --to csv
touchstone table antennas --columns 'min:db:S11,span:vswr<2'
touchstone table cables --pairs '1,3 2,4' --limit 'db:Sdd21 > -10 in :5GHz'
touchstone table boards --limits specification.txt
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help=common.PATHS)
    add("--at", action="extend", type=flag_types.frequencies, metavar="F,F", help="such as 2.4GHz")
    add(
        "--band",
        action="append",
        type=flag_types.band,
        metavar="F:F",
        help="such as 1GHz:3GHz, for limits and for min:, max: and span:; each gives a row",
    )
    add(
        "--columns",
        action="extend",
        type=split_names,
        metavar="NAMES",
        help="variables, or KIND or KIND:TRACE, such as phase:S21, where KIND is one of "
        f"{', '.join(QUANTITIES)}; min: or max: before one gives its extreme, span:vswr<2 "
        "the widest run in which that holds, and srf:Y21 the first resonance",
    )
    add(
        "--limit",
        action="extend",
        type=flag_types.limit,
        dest="limits",
        metavar="LIMIT",
        help=f"give a verdict on a limit such as {EXAMPLE!r}; may be repeated",
    )
    flag_types.add_limits_argument(parser)
    add("--sort", metavar="NAME", help="by this column, the smallest first")
    add("--descending", action="store_true", help="sort the largest first")
    add("--to", type=str.lower, choices=("text", "csv", "json"), default="text")
    common.add_pairs_argument(parser)
    common.add_jobs_argument(parser)
    common.add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    if options.descending and not options.sort:
        warn_unused("--descending", "there is no --sort")
    files = common.files_of(options.paths)
    options.jobs = options.jobs or job_count(files)
    try:
        request = make_request(
            options.at,
            options.band,
            options.columns,
            options.limits,
            f"-{options.sort}" if options.sort and options.descending else options.sort,
            options.pairs,
            common.settings_of(options),
            options.strict,
        )
    except ValueError as error:
        raise UsageError(error) from None
    rows = []
    results = each_result(files, partial(_rows, request), partial(_lost, request), options.jobs)
    with closing(results), Progress("reading", files) as progress:
        for group in results:
            with progress.advance():
                rows += group
    try:
        rows = finish_table(rows, request)
    except ValueError as error:
        raise UsageError(error) from None
    {"text": _print_text, "csv": _print_csv, "json": _print_json}[options.to](rows)
    return int(any(row["error"] or (request.limits and row["verdict"] != "pass") for row in rows))


def _rows(request: Request, file: File) -> list[TableRow]:
    return rows_of(Named(file.name, file), request)


def _lost(request: Request, file: File, message: str) -> list[TableRow]:
    return failed_rows(file.name, request, message)


def _print_text(rows: list[TableRow]) -> None:
    # That no file has a resonance is an answer, so that column stays though it is empty.
    keys = [x for x in rows[0] if x.startswith("srf") or any(row[x] is not None for row in rows)]
    keys = [key for key in keys if key not in ("warning", "error")]
    cells = [[*map(printable, keys), ""]]
    for row in rows:
        remark = "; ".join(f"{key}: {row[key]}" for key in ("error", "warning") if row[key])
        cells.append([*(_shown(key, row) for key in keys), printable(remark)])
    words = [at for at, key in enumerate(keys) if key in ("file", "limit", "verdict", "ground")]
    print(*common.aligned(cells, left=(*words, len(keys))), sep="\n")


def _shown(key: str, row: TableRow) -> str:
    value = row[key]
    if not isinstance(value, float):
        return printable(value or "")
    if key in ("worst", "margin"):  # each row may have its own unit
        return with_unit(value, parse_limit(row["limit"]).condition.unit)
    if key == "reference":
        return f"{value:g} ohm"
    unit = unit_of(key)
    if unit == "Hz":  # a span or a resonance is found between points, so it has fewer digits
        return hertz(value, 5 if key.startswith(("span:", "srf")) else 10)
    return with_unit(value, unit if unit in PREFIXED_UNITS else "")


def _print_csv(rows: list[TableRow]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(map(_inert, rows[0]))
    writer.writerows(map(_inert, row.values()) for row in rows)


def _inert(value: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula.

    It may start a new cell at a semicolon too.
    """
    if not isinstance(value, str):
        return value
    return re.sub(r"(^|;)(?=[ \"]*[-=+@])", r"\1'", printable(value))


def _print_json(rows: list[TableRow]) -> None:
    def finite(value: object) -> object:
        return None if isinstance(value, float) and not math.isfinite(value) else value

    print(json.dumps([{key: finite(value) for key, value in row.items()} for row in rows]))
