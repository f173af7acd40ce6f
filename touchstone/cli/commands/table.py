"""Tabulate files at chosen frequencies or over a band, a row for each."""

import argparse
import csv
import json
import math
import re
import sys
from contextlib import closing
from functools import partial

from ...model.diagnostics import hertz, printable
from ...tools.find_files import File
from ...tools.quantity.formulas import QUANTITIES
from ...tools.table import finish_table, make_request
from ...tools.table.columns import NAMED
from ...tools.table.rows import Request, TableRow, failed_rows, rows_of
from .. import common, flag_types
from ..common import UsageError
from ..jobs import each_result, job_count
from ..progress import Progress

EXAMPLES = """\
touchstone table transistors.zip --at 2.4GHz --sort nf_min_db
touchstone table filters --at 1GHz,2GHz --columns insertion_loss_db,group-delay:S21 --to csv
touchstone table antennas --band 2.4GHz:2.5GHz --columns min:db:S11,max:vswr
touchstone table cables --at 5GHz --columns db:Sdd21 --pairs '1,3 2,4'
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help=common.PATHS)
    add(
        "--at",
        action="extend",
        type=flag_types.frequencies,
        metavar="F,F",
        help="such as 2.4GHz",
    )
    add("--band", type=flag_types.band, metavar="F:F", help="for min: and max: columns: 1GHz:3GHz")
    add(
        "--columns",
        action="extend",
        type=lambda text: re.split(r",(?![0-9])", text),
        metavar="NAMES",
        help=f"any of {', '.join(NAMED)}; a variable; or KIND:TRACE, "
        f"such as phase:S21, where KIND is one of {', '.join(QUANTITIES)}; "
        "min: or max: before one gives its extreme in the band",
    )
    add("--sort", metavar="NAME", help="by this column, the smallest first")
    add("--descending", action="store_true", help="sort the largest first")
    add("--to", type=str.lower, choices=("text", "csv", "json"), default="text")
    common.add_pairs_argument(parser)
    common.add_jobs_argument(parser)
    common.add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    sort = f"-{options.sort}" if options.sort and options.descending else options.sort
    files = common.files_of(options.paths)
    options.jobs = options.jobs or job_count(files)
    settings = common.settings_of(options)
    try:
        request = make_request(
            options.at, options.band, options.columns, sort, options.pairs, settings, options.strict
        )
    except ValueError as error:
        raise UsageError(error) from None
    groups = []
    results = each_result(
        files, partial(rows_of, request=request), partial(_lost, request), options.jobs
    )
    with closing(results), Progress("reading", files) as progress:
        for group in results:
            with progress.advance():
                groups.append(group)
    try:
        rows = finish_table(groups, request)
    except ValueError as error:
        raise UsageError(error) from None
    {"text": _print_text, "csv": _print_csv, "json": _print_json}[options.to](rows)
    return int(any(row["error"] for row in rows))


def _lost(request: Request, file: File, message: str) -> list[TableRow]:
    return failed_rows(file, request, message)


def _print_text(rows: list[TableRow]) -> None:
    keys = [key for key in rows[0] if any(row[key] is not None for row in rows)]
    keys = [key for key in keys if key not in ("warning", "error")]
    cells = [[*map(printable, keys), ""]]
    for row in rows:
        remark = "; ".join(f"{key}: {row[key]}" for key in ("error", "warning") if row[key])
        cells.append([*(_shown(key, row[key]) for key in keys), printable(remark)])
    print(*common.aligned(cells, left=(0, len(keys))), sep="\n")


def _shown(key: str, value: float | str | None) -> str:
    if isinstance(value, float):
        return (
            hertz(value)
            if key == "frequency" or key.endswith(":at")
            else f"{value:#.4g}".removesuffix(".")
        )
    return printable(value or "")


def _print_csv(rows: list[TableRow]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(map(_inert, rows[0]))
    writer.writerows(map(_inert, row.values()) for row in rows)


def _inert(value: object) -> object:
    """A spreadsheet takes a cell that starts so for a formula, and may start one at a semicolon."""
    if not isinstance(value, str):
        return value
    return re.sub(r"(^|;)(?=[ \"]*[-=+@])", r"\1'", printable(value))


def _print_json(rows: list[TableRow]) -> None:
    def finite(value: object) -> object:
        return None if isinstance(value, float) and not math.isfinite(value) else value

    print(json.dumps([{key: finite(value) for key, value in row.items()} for row in rows]))
