"""The flags and the steps of `touchstone conformance`.

Unless it is asked for generated files, it needs nothing beyond Python's standard library.
"""

import argparse
import json
import random
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from ..model.diagnostics import plural, printable
from ..model.settings import usable_cores
from .report import json_report, text_report
from .samples import GENERATED, GROUPS, Sample, export, require_hypothesis, suite_samples
from .scoring import Score, score, shrunk


class Misuse(Exception):
    """The command line is at fault, and not the reader."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "reader",
        nargs="*",
        metavar="COMMAND",
        help="the reader, after --. It gets a file's path in place of {}, or as its last argument",
    )
    add(
        "--only",
        action="append",
        metavar="NAME",
        help="only the files whose names start so, such as valid/noise-data or generated",
    )
    add("--version", type=int, choices=(1, 2), help="only the files of this version of the format")
    add("--random", type=_positive, metavar="N", help="try N generated files too")
    add("--seed", type=int, metavar="N", help="the seed of those files (default: a new one)")
    add("--export", type=Path, metavar="DIR", help="write the files out, with their readings")
    add("--jobs", "-j", type=_positive, metavar="N", help="run N at a time (default: one a core)")
    add("--json", action="store_true", help="print the result of each file as JSON")
    add("-v", "--verbose", action="store_true", help="list every miss, and score each topic")


def run(options: argparse.Namespace) -> int:
    """Export the chosen files, or score the reader on them, or both. Return the exit status."""
    if not options.reader and options.export is None:
        raise Misuse("give the reader's command after --, or give --export DIR")
    if options.reader and not shutil.which(options.reader[0]):
        raise Misuse(f"cannot run the command: found no program '{options.reader[0]}'")
    _warn_of_idle_flags(options)
    seed = None
    if options.random:
        seed = random.randrange(10**6) if options.seed is None else options.seed
    samples = _chosen_samples(options, seed)
    if options.export is not None:
        export(samples, options.export)
        _say(
            f"wrote {plural(len(samples), 'file')} to {options.export}, as its README.md describes"
        )
    if seed is not None:
        _say(f"the generated files are those of --random {options.random} --seed {seed}")
    if not options.reader:
        return 0

    try:
        found = score(options.reader, samples, options.jobs or usable_cores())
    except OSError as error:
        raise Misuse(f"cannot run the command: {error}") from None
    smallest = None if seed is None else shrunk(options.reader, found, seed, options.version)
    if options.json:
        print(json.dumps(json_report(found, smallest, seed)))
    else:
        print(*text_report(found, smallest, seed, options.verbose), sep="\n", flush=True)
        _say(_conclusion(found))
    return 1 if found.failure else 0


def _positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text)):
        raise argparse.ArgumentTypeError(f"expected a whole number above zero, not {text!r}")
    return int(text)


def _warn_of_idle_flags(options: argparse.Namespace) -> None:
    if options.seed is not None and not options.random:
        _say("warning: --seed had nothing to act on: it is for --random")
    if options.verbose and options.json:
        _say("warning: --verbose had nothing to act on: the JSON lists every file")
    for flag in ("jobs", "json", "verbose"):
        if getattr(options, flag) and not options.reader:
            _say(f"warning: --{flag} had nothing to act on: no reader is given")


def _chosen_samples(options: argparse.Namespace, seed: int | None) -> list[Sample]:
    samples = [each for each in suite_samples() if options.version in (None, each.version)]
    starts = tuple(start.replace("\\", "/") for start in options.only or [""])
    generated = []
    if seed is not None:
        try:
            require_hypothesis()
        except ImportError as error:
            raise Misuse(str(error)) from None
        from .searching import drawn_samples

        generated = drawn_samples(options.random, seed, options.version)
    for start in starts:
        if not any(each.name.startswith(start) for each in samples + generated):
            of_version = f" of version {options.version}" if options.version else ""
            groups = f"{', '.join(GROUPS)} or, with --random, {GENERATED}"
            raise Misuse(f"--only {start} matches no file{of_version}: names start with {groups}")
    return [each for each in samples if each.name.startswith(starts)] + generated


def _conclusion(found: Score) -> str:
    """Give the verdict, and say what a pass rests on."""
    if found.failure:
        return f"FAIL: {found.failure}"
    binding = [each for each in found.results if each.sample.is_binding]
    right = [each for each in binding if each.verdict == "right"]
    refused = sum(each.sample.must_be_refused for each in right)
    return (
        f"PASS: of the files that the specification decides, the reader read {len(right) - refused}"
        f" rightly, refused {refused} rightly and skipped {len(binding) - len(right)}"
    )


def _say(text: str) -> None:
    with suppress(OSError):
        print(printable(text), file=sys.stderr)
