"""Make the least change that lets each file conform, in place.

A file whose mend would be a guess is left as it is, with the reason, and the exit status is 1.
"""

import argparse
import os
import sys
from collections import Counter

from ...findings.report import Report
from ...model.diagnostics import TouchstoneError, plural, printable, refusal
from ...model.settings import Settings
from ...pipeline import read_file
from ...text.source import open_source
from ...tools.find_files import STANDARD_INPUT, File
from ...tools.fix import fix_bytes
from ...tools.fix.draft import Draft
from ...writer.atomic_file import writable, write_bytes
from .. import common
from ..line_diff import hunks
from ..progress import Progress

EXAMPLES = """\
touchstone fix measurements --diff
touchstone fix measurements
touchstone fix no-options.s2p --option-line '# Hz S DB R 50'
"""

# A file that has one of these has no option line of its own that could be trusted.
_NO_SOUND_OPTIONS = ("missing-option-line", "heading-without-options", "bad-option", "lost-hash")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help=common.PATHS)
    parser.add_argument("--diff", action="store_true", help="show the changes, and write nothing")
    common.add_reading_arguments(parser, strict=False)


def run(options: argparse.Namespace) -> int:
    files, settings = common.files_of(options.paths), common.settings_of(options)
    # Standard output may carry a mended file or a diff, and then has nothing else.
    is_piped = options.diff or any(file.name == STANDARD_INPUT for file in files)
    tell = common.say if is_piped else print
    mend = "to mend" if options.diff else "mended"
    tally: Counter[str] = Counter()
    with Progress("mending", files) as progress:
        for file in files:
            try:
                own = settings if len(files) == 1 else _among_many(file, settings)
                is_changed, diff = _fix(file, own, options.diff)
            except (TouchstoneError, OSError) as error:
                if isinstance(error, BrokenPipeError):
                    raise
                tally["left"] += 1
                with progress.advance():
                    common.complain(error, file.name)
                continue
            tally[mend if is_changed else "sound"] += 1
            with progress.advance():
                sys.stdout.writelines(diff)
                if is_changed and not options.diff:
                    tell(f"{printable(file.name)}: mended")
    tell(
        f"{plural(len(files), 'file')}: {tally[mend]:,} {mend}, "
        f"{tally['sound']:,} already conforming, {tally['left']:,} left as found"
    )
    return int(tally["left"] > 0)


def _among_many(file: File, settings: Settings) -> Settings:
    """One --option-line is hardly true of a whole folder, so there it only supplies."""
    if not settings.option_line or file.name == STANDARD_INPUT:
        return settings
    without = settings._replace(option_line=None, option_text="")
    report = Report()
    with open_source(file.source()) as source:
        read_file(source, without, report)
    return settings if report.counts.keys() & _NO_SOUND_OPTIONS else without


def _fix(file: File, settings: Settings, only_show: bool) -> tuple[bool, list[str]]:
    """Whether the file needs a change, and the lines of the diff if that is wanted."""
    is_on_disk = not file.archive and file.name != STANDARD_INPUT
    status = os.stat(file.name) if is_on_disk else None
    before, after = fix_bytes(file.source(), settings)
    if only_show:
        return before != after, _diff(file.name, before, after, settings) if before != after else []
    if file.name == STANDARD_INPUT:
        write_bytes(after, sys.stdout.buffer)
    elif before != after:
        if status is None:
            raise refusal("cannot-write", "a file in an archive is not changed: unpack it first")
        now = os.stat(file.name)
        if (now.st_size, now.st_mtime_ns) != (status.st_size, status.st_mtime_ns):
            raise refusal("file-changed", "the file changed while it was being mended")
        with writable(file.name) as target:
            write_bytes(after, target)
    return before != after, []


def _diff(name: str, before: bytes, after: bytes, settings: Settings) -> list[str]:
    old, new = Draft.of(before, settings), Draft.of(after, settings._replace(encoding=None))
    changes = list(hunks(old.lines, new.lines)) or ["(only the encoding or the padding changes)"]
    lines = [f"--- {name}", f"+++ {name}", *changes]
    return ["\t".join(map(printable, line.split("\t"))) + "\n" for line in lines]
