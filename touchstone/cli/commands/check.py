"""Report every problem in files, folders and archives."""

import argparse
from collections import Counter
from contextlib import closing, suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from ...findings import entries
from ...model.codes import Severity
from ...model.diagnostics import (
    Diagnostic,
    TouchstoneError,
    collected_warnings,
    did_you_mean,
    plural,
    printable,
    public_fields,
    warn_unused,
)
from ...model.settings import Settings
from ...tools.check import check_source
from ...tools.inputs import File, Found
from .. import common
from ..common import UsageError
from ..jobs import Progress, each_result, job_count

if TYPE_CHECKING:
    from ...model.quality import Quality

EXAMPLES = """\
touchstone check amplifier.s2p
touchstone check library.zip --physics --fail-on warning --quiet
touchstone check measurements --strict --ignore non-ascii-comment
touchstone check library --portable --fail-on not-portable
touchstone check --explain cut-short
"""

_RANKS = {severity: rank for rank, severity in enumerate(Severity)}


class _Result(NamedTuple):
    diagnostics: list[Diagnostic]
    quality: "Quality | None" = None


class _Summary:
    def __init__(self) -> None:
        self.by_code: Counter[tuple[Severity, str]] = Counter()
        self.files_by_code: Counter[tuple[Severity, str]] = Counter()
        self.fixable: Counter[str] = Counter()
        self.with_errors = self.failing = self.ignored = 0

    def add(self, found: list[Diagnostic], fails: bool) -> None:
        for each in found:
            self.by_code[each.severity, each.code] += each.count
            self.fixable[each.code] += each.count * each.fixable
        self.files_by_code.update({(each.severity, each.code) for each in found})
        self.with_errors += any(each.severity is Severity.ERROR for each in found)
        self.failing += fails

    def total(self, severity: Severity) -> int:
        return sum(count for (kind, _), count in self.by_code.items() if kind is severity)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help=common.PATHS)
    add(
        "--physics",
        action="store_true",
        help="also judge passivity, reciprocity, causality and noise",
    )
    add("--portable", action="store_true", help="also note what other readers get wrong")
    add(
        "--fail-on",
        action="extend",
        type=partial(_codes, also=tuple(Severity)),
        default=[],
        metavar="LEVEL",
        help="exit with 1 also for a 'warning', a 'note', or these codes (default: for an error)",
    )
    add(
        "--ignore",
        action="extend",
        type=_codes,
        default=[],
        metavar="CODE",
        help="leave out these codes",
    )
    add("--quiet", "-q", action="store_true", help="list only what fails the check, a line each")
    add("--json", action="store_true", help="print one JSON object")
    add(
        "--explain",
        action="extend",
        type=_codes,
        metavar="CODE",
        help="give a code's meaning, an example and the mend",
    )
    common.add_jobs_argument(parser)
    common.add_reading_arguments(parser, old_ports=True)


def run(options: argparse.Namespace) -> int:
    if options.explain:
        return _explain(options)
    if not options.paths:
        raise UsageError("name a file, a folder or an archive to check")
    if options.quiet and options.json:
        warn_unused("--quiet", "--json lists every finding")
    if options.wave_definition:
        warn_unused("--wave-definition", "no finding depends on it")
    for code in options.fail_on:  # naming a code turns its check on
        if code in entries() and (flag := entries()[code].needs):
            setattr(options, flag, True)
    found = common.found_files(options.paths)
    options.jobs = options.jobs or job_count(found.files)
    checks = {name: getattr(options, name) for name in ("physics", "strict", "portable")}
    work = partial(_check, settings=common.settings_of(options), **checks)
    results = each_result(found.files, work, _lost, options.jobs)
    summary, listed = _Summary(), []
    with closing(results), Progress("checking", found.files) as progress:
        for file, (everything, quality) in zip(found.files, results, strict=True):
            kept = [each for each in everything if each.code not in options.ignore]
            failing = [each for each in kept if _fails(each, options.fail_on)]
            summary.add(kept, bool(failing))
            summary.ignored += sum(x.count for x in everything) - sum(x.count for x in kept)
            with progress.advance():
                if options.json:
                    listed.append(_entry(file, kept, quality, options.physics))
                elif options.quiet:
                    _show(list(map(common.headline, failing)))
                else:
                    _show([*map(_listing, kept), *([_scores(file, quality)] if quality else [])])
    if options.json:
        common.print_json({"files": listed, "summary": _as_json(summary, found)})
    else:
        _show(_as_lines(summary, found))
    return int(summary.failing > 0)


def _explain(options: argparse.Namespace) -> int:
    print("\n\n".join(entries()[code].explanation() for code in dict.fromkeys(options.explain)))
    parser = argparse.ArgumentParser()
    add_arguments(parser)
    usual = vars(parser.parse_args([])) | {"explain": options.explain}
    if any(getattr(options, name) != value for name, value in usual.items()):
        warn_unused("the other arguments", "--explain checks no file")
    return 0


def _codes(text: str, also: tuple[str, ...] = ()) -> list[str]:
    words = text.split(",")
    for word in words:
        if word not in entries() and word not in also:
            guess = did_you_mean(word, [*entries(), *map(str, also)])
            raise argparse.ArgumentTypeError(f"{word!r} is not a diagnostic code{guess}")
    return words


def _fails(found: Diagnostic, fail_on: list[str]) -> bool:
    levels = [_RANKS[Severity(word)] for word in ("error", *fail_on) if word not in entries()]
    return found.code in fail_on or _RANKS[found.severity] >= min(levels)


def _check(file: File, settings: Settings, physics: bool, strict: bool, portable: bool) -> _Result:
    try:
        found, network = check_source(file.source(), settings, physics, strict, portable)
    except OSError as error:
        return _Result([common.as_diagnostic(error, file.name)])
    if physics and network and not any(x.code == "unmeasured-entry" for x in found):
        with suppress(TouchstoneError), collected_warnings():  # the findings say if there is no S
            return _Result(found, network.quality())
    return _Result(found)


def _lost(file: File, message: str) -> _Result:
    return _Result([common.as_diagnostic(OSError(message), file.name)])


def _show(lines: list[str]) -> None:
    if lines:
        print(*lines, sep="\n", flush=True)


def _listing(found: Diagnostic) -> str:
    listing = common.listing(found)
    return f"{listing}\n    'touchstone fix' can mend this" if found.fixable else listing


def _scores(file: File, quality: "Quality") -> str:
    scores = (f"{name} {quality[name]:.4g}% ({grade})" for name, grade in quality.grades.items())
    return f"{printable(file.name)}: {', '.join(scores)}"


def _entry(file: File, found: list[Diagnostic], quality: "Quality | None", physics: bool) -> Any:
    entry: dict[str, Any] = {"file": file.name, "diagnostics": list(map(public_fields, found))}
    if physics:
        entry["quality"] = quality and dict(quality)
        entry["grades"] = quality and quality.grades
    return entry


def _as_json(summary: _Summary, found: Found) -> dict[str, Any]:
    codes: Counter[str] = Counter()
    for (_, code), count in summary.by_code.items():
        codes[code] += count
    return {
        "files": len(found.files),
        "failed": summary.with_errors,
        **{f"{severity}s": summary.total(severity) for severity in reversed(Severity)},
        "failing": summary.failing,
        "ignored": summary.ignored,
        "passed_over": found.passed_over,
        "codes": dict(codes.most_common()),
    }


def _as_lines(summary: _Summary, found: Found) -> list[str]:
    """Return a line for each code, the gravest first, and then the totals."""
    counts = summary.by_code
    ranked = sorted(counts, key=lambda key: (-_RANKS[key[0]], -counts[key], key[1]))
    rows = [
        (
            f"{counts[severity, code]:,}",
            severity,
            code,
            f"in {plural(summary.files_by_code[severity, code], 'file')}",
            f"'touchstone fix' can mend {summary.fixable[code]:,}" if summary.fixable[code] else "",
        )
        for severity, code in ranked
    ]
    lines = [f"  {line}" for line in common.aligned(rows, left=range(1, 5))]
    if len(found.files) == 1 and counts.total() <= 1:
        lines = []  # the totals say as much
    if summary.ignored:
        lines.append(f"{plural(summary.ignored, 'finding')} ignored")
    if found.passed_over:
        lines.append(common.passed_over(found))
    totals = ", ".join(plural(summary.total(each), each) for each in reversed(Severity))
    failing = "" if summary.failing == summary.with_errors else f", {summary.failing:,} failing"
    checked_files = f"{plural(len(found.files), 'file')} checked"
    return [*lines, f"{checked_files}, {summary.with_errors:,} with errors{failing}: {totals}"]
