"""Report every problem in files and folders."""

import argparse
import json
import os
import re
import signal
from collections import Counter
from collections.abc import Generator, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from dataclasses import asdict
from functools import partial
from typing import Any

from ..checker import check
from ..model.codes import Severity
from ..model.diagnostics import Diagnostic, plural
from .common import (
    Misuse,
    add_reading_arguments,
    as_diagnostic,
    listing,
    positive,
    reading_arguments,
    source,
)
from .progress import Progress

_EXTENSION = re.compile(r"\.(?:[syzhg](?:[0-9]+|n)p|ts)$", re.IGNORECASE)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="+",
        metavar="PATH",
        help="a file, '-', or a folder to search for .sNp and .ts files",
    )
    parser.add_argument(
        "--physics", action="store_true", help="also judge passivity, reciprocity and noise"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "--jobs", "-j", type=positive, default=1, metavar="N", help="check N files at a time"
    )
    add_reading_arguments(parser, "--ports")


def run(options: argparse.Namespace) -> int:
    files = list(dict.fromkeys(file for path in options.paths for file in _files(path)))
    if not files:
        raise Misuse("found no .sNp or .ts files")
    arguments = {**reading_arguments(options), "physics": options.physics}
    tally: Counter[str] = Counter()
    entries, failed = [], 0
    results = _results(files, arguments, options.jobs)
    with closing(results), Progress(files) as progress:
        for file, found in zip(files, results, strict=True):
            for each in found:
                tally[each.severity] += each.count
            failed += any(each.severity is Severity.ERROR for each in found)
            with progress.advance():
                if options.json:
                    entries.append({"file": file, "diagnostics": [asdict(each) for each in found]})
                elif found:
                    print(*map(listing, found), sep="\n", flush=True)

    if options.json:
        counts = {f"{severity}s": tally[severity] for severity in reversed(Severity)}
        summary = {"files": len(files), "failed": failed, **counts}
        print(json.dumps({"files": entries, "summary": summary}))
    else:
        totals = ", ".join(plural(tally[severity], severity) for severity in reversed(Severity))
        print(f"{plural(len(files), 'file')} checked, {failed:,} with errors: {totals}")
    return int(failed > 0)


def _files(path: str) -> Iterator[str]:
    if path == "-" or not os.path.isdir(path):
        yield path
        return
    closed: list[OSError] = []
    for folder, folders, names in os.walk(path, onerror=closed.append):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(filter(_EXTENSION.search, names)):
            file = os.path.join(folder, name)
            # A pipe would block for ever; a broken link deserves its report.
            if not name.startswith(".") and (os.path.isfile(file) or not os.path.exists(file)):
                yield file
    yield from (error.filename for error in closed)  # opening one reports why it cannot be listed


def _results(
    files: list[str], arguments: dict[str, Any], jobs: int
) -> Generator[list[Diagnostic], None, None]:
    """Each file's diagnostics, in the order of the files."""
    if jobs == 1 or len(files) == 1:
        yield from (_check_one(file, arguments) for file in files)
        return
    work = partial(_check_one, arguments={**arguments, "threads": 1})
    # The parent alone answers Ctrl-C, and alone has the standard input.
    ignore = (signal.SIGINT, signal.SIG_IGN)
    pool = ProcessPoolExecutor(min(jobs, len(files)), initializer=signal.signal, initargs=ignore)
    try:
        batch = max(1, min(16, len(files) // (8 * jobs)))
        others = pool.map(work, [file for file in files if file != "-"], chunksize=batch)
        yield from (work(file) if file == "-" else next(others) for file in files)
    finally:
        pool.shutdown(cancel_futures=True)


def _check_one(file: str, arguments: dict[str, Any]) -> list[Diagnostic]:
    try:
        return check(source(file), **arguments)
    except OSError as error:
        return [as_diagnostic(error, file)]
