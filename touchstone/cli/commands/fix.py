"""Make the least change that lets each file conform, in place.

A file whose mend would be a guess is left as it is, with the reason, and the exit status is 1.
A file that is mended is kept as NAME.bak, unless you pass --overwrite.
"""

import argparse
import os
import sys
from collections import Counter
from collections.abc import Iterator
from difflib import Match, SequenceMatcher
from typing import NamedTuple

from ...findings.report import Report
from ...model.diagnostics import plural, printable, refusal, warn_unused
from ...model.settings import Settings
from ...pipeline import read_file
from ...text.source import Source, open_source
from ...tools.fix import Draft, fix_bytes
from ...tools.inputs import STANDARD_INPUT, File
from ...writer.atomic_file import writable, write_bytes
from .. import common, writing
from ..jobs import Progress

EXAMPLES = """\
touchstone fix measurements --diff
touchstone fix measurements
touchstone fix no-options.s2p --option-line '# Hz S DB R 50'
"""

# A file that has one of these has no option line of its own that could be trusted.
_NO_SOUND_OPTIONS = ("missing-option-line", "heading-without-options", "bad-option", "lost-hash")


class _InStep(SequenceMatcher[str]):
    """Ends each change at the nearest pair of equal lines, which suits local mends.

    That takes linear time. difflib's own search takes the square of the changed lines.
    """

    def __init__(self, old: list[str], new: list[str]) -> None:
        super().__init__()
        self.old, self.new = old, new

    def get_matching_blocks(self) -> list[Match]:
        old, new, blocks = self.old, self.new, []
        i = j = 0
        while found := _next_equal_lines(old, new, i, j):
            i, j = found
            while i < len(old) and j < len(new) and old[i] == new[j]:
                i, j = i + 1, j + 1
            blocks.append(Match(*found, i - found[0]))
        return [*blocks, Match(len(old), len(new), 0)]


class _Mend(NamedTuple):
    before: bytes
    after: bytes
    keeps_option_line: bool  # its own, although the user stated one


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help=common.PATHS)
    parser.add_argument("--diff", action="store_true", help="show the changes, and write nothing")
    writing.add_overwrite_argument(parser.add_argument)
    common.add_reading_arguments(parser, strict=False)


def run(options: argparse.Namespace) -> int:
    files = common.files_of(options.paths)
    settings = common.settings_of(options)._replace(wave_definition=None, fill=None)
    # One option line is seldom true of a whole folder, so it overrules only a file that is named.
    overrules = len(files) == 1 and options.paths == [files[0].name]
    # Standard output may carry a mended file or a diff, and then has nothing else.
    is_piped = options.diff or any(file.name == STANDARD_INPUT for file in files)
    tell = common.say if is_piped else print
    tally: Counter[str] = Counter()
    with Progress("mending", files) as progress:
        for file in files:
            with progress.one_file():
                try:
                    mend = _fix(file, settings, overrules, options)
                    diff = _diff(file.name, mend, settings) if options.diff else []
                except common.FILE_ERRORS as error:
                    common.complain(error, file.name)
                    tally["left"] += 1
                    continue
            tally["changed" if mend.before != mend.after else "sound"] += 1
            tally["with their own"] += mend.keeps_option_line
            with progress.advance(files=0):
                sys.stdout.writelines(diff)
                if file.name == STANDARD_INPUT and not options.diff:
                    write_bytes(mend.after, sys.stdout.buffer)
                if mend.before != mend.after and not options.diff:
                    tell(f"{printable(file.name)}: mended")
    _warn_of_unused(options, tally["with their own"])
    tell(
        f"{plural(len(files), 'file')}: "
        f"{tally['changed']:,} {'to mend' if options.diff else 'mended'}, "
        f"{tally['sound']:,} already conforming, {tally['left']:,} left as found"
    )
    return int(tally["left"] > 0)


def _warn_of_unused(options: argparse.Namespace, with_their_own: int) -> None:
    if with_their_own:
        files = f"{plural(with_their_own, 'file')} with an option line already"
        warn_unused(f"--option-line, in {files},", "to overrule a file's own, name that file alone")
    if options.wave_definition:
        warn_unused("--wave-definition", "no mend depends on it")
    if options.fill is not None:
        warn_unused("--fill", "only a table can lack entries, and tables are not mended")
    if options.overwrite and options.diff:
        warn_unused("--overwrite", "--diff writes nothing")


def _fix(file: File, settings: Settings, overrules: bool, options: argparse.Namespace) -> _Mend:
    """Mend a file's content, and write it back unless it is to be shown instead."""
    is_on_disk = not file.archive and os.path.exists(file.name) and file.name != STANDARD_INPUT
    status = os.stat(file.name) if is_on_disk else None
    without_options = settings._replace(option_line=None, option_text="")
    with open_source(file.source()) as opened:
        source = opened._replace(files=None)  # so that a first reading leaves it open
        may_keep_own = bool(settings.option_line) and not overrules
        keeps_own = may_keep_own and _has_options(source, without_options)
        before, after = fix_bytes(source, without_options if keeps_own else settings)
    if before != after and not options.diff and file.name != STANDARD_INPUT:
        if status is None:
            raise refusal("cannot-write", "a file in an archive is not changed: unpack it first")
        with writing.keeping_a_copy(file.name, options.overwrite):
            now = os.stat(file.name)
            if (now.st_size, now.st_mtime_ns) != (status.st_size, status.st_mtime_ns):
                raise refusal("file-changed", "the file changed while it was being mended")
            with writable(file.name) as target:
                write_bytes(after, target)
    return _Mend(before, after, keeps_own)


def _has_options(source: Source, settings: Settings) -> bool:
    """Return whether a file has an option line of its own that can be read."""
    report = Report()
    read_file(source, settings, report)
    return not report.counts.keys() & _NO_SOUND_OPTIONS


def _diff(name: str, mend: _Mend, settings: Settings) -> list[str]:
    if mend.before == mend.after:
        return []
    old = Draft.of(mend.before, settings)
    new = Draft.of(mend.after, settings._replace(encoding=None))
    changes = list(hunks(old.lines, new.lines)) or ["(only the encoding or the padding changes)"]
    lines = [f"--- {name}", f"+++ {name}", *changes]
    return ["\t".join(map(printable, line.split("\t"))) + "\n" for line in lines]


def hunks(old: list[str], new: list[str]) -> Iterator[str]:
    """Yield the lines of a unified diff, with one line of context around each change."""
    for group in _InStep(old, new).get_grouped_opcodes(1):
        first, last = group[0], group[-1]
        yield f"@@ -{_span(first[1], last[2])} +{_span(first[3], last[4])} @@"
        for tag, old_start, old_stop, new_start, new_stop in group:
            yield from ((" " if tag == "equal" else "-") + x for x in old[old_start:old_stop])
            if tag != "equal":
                yield from ("+" + line for line in new[new_start:new_stop])


def _next_equal_lines(old: list[str], new: list[str], i: int, j: int) -> tuple[int, int] | None:
    in_old: dict[str, int] = {}
    in_new: dict[str, int] = {}
    for step in range(max(len(old) - i, len(new) - j)):
        if j + step < len(new):
            in_new.setdefault(new[j + step], j + step)
        if i + step < len(old):
            in_old.setdefault(old[i + step], i + step)
            if old[i + step] in in_new:
                return i + step, in_new[old[i + step]]
        if j + step < len(new) and new[j + step] in in_old:
            return in_old[new[j + step]], j + step
    return None


def _span(start: int, stop: int) -> str:
    count = stop - start
    return str(start + 1) if count == 1 else f"{start + bool(count)},{count}"
