"""One way to name inputs: files, folders, patterns, zip archives and "-"."""

import os
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple

from ..text.filenames import is_touchstone_name
from ..text.source import Input, Source, from_member, from_path

if TYPE_CHECKING:
    from zipfile import ZipFile

STANDARD_INPUT = "-"


class File(NamedTuple):
    """One input, in a form that can be sent to another process."""

    name: str
    archive: str | None = None  # the zip file that holds it
    member: int | None = None  # its place in the archive, since names may repeat
    below: str = ""  # its path under the folder or archive that was named, if one was

    def source(self) -> Input | Source:
        if self.archive:
            archive = _opened_archive(self.archive)
            if self.member is None or self.member >= len(archive.filelist):
                raise OSError("the zip archive changed while it was being read")
            return from_member(archive, archive.filelist[self.member], self.name)
        if self.name != STANDARD_INPUT:
            return from_path(self.name)
        if sys.stdin is None:
            raise OSError("the standard input is closed")
        return sys.stdin.buffer

    def size(self) -> int:
        """In bytes. It is 0 if that is unknown."""
        try:
            if self.archive and self.member is not None:
                return _opened_archive(self.archive).filelist[self.member].file_size
            return os.path.getsize(self.name)
        except (OSError, IndexError, ValueError):
            return 0


class Found(NamedTuple):
    files: list[File]
    passed_over: int  # files in the folders whose names are not those of Touchstone files


def find(paths: Iterable[str | os.PathLike[str]]) -> Found:
    """A name that leads nowhere is kept, so that opening it reports why."""
    found = [each for path in paths for each in _under_name(os.fspath(path))]
    files = {each.name: each for each in reversed(found) if each}
    in_order = dict.fromkeys(each.name for each in found if each)
    return Found([files[name] for name in in_order], found.count(None))


def _under_name(path: str) -> Iterator[File | None]:
    """None stands for a file that is passed over."""
    if path == STANDARD_INPUT:
        yield File(path)
    elif os.path.isdir(path):
        yield from _in_folder(path)
    elif os.path.lexists(path):
        yield from _in_archive(path, "") if _is_archive(path) else [File(path)]
    else:
        yield from _matching(path)


def _matching(path: str) -> Iterator[File | None]:
    """A name that no file has is a pattern, or leads into an archive."""
    import glob
    from pathlib import Path

    if matches := sorted(glob.glob(path, recursive=True)):  # a Windows shell leaves them to us
        yield from (each for match in matches for each in _under_name(match))
    else:
        archive = next((x for x in map(str, Path(path).parents) if _is_archive(x)), None)
        inside = Path(path).relative_to(archive).as_posix() if archive else ""
        yield from (archive and list(_in_archive(archive, inside))) or [File(path)]


def _in_folder(top: str) -> Iterator[File | None]:
    closed: list[OSError] = []
    for folder, folders, names in os.walk(top, onerror=closed.append):
        folders[:] = sorted(name for name in folders if not _is_hidden(name))
        inner = "" if folder == top else os.path.relpath(folder, top)
        for name in sorted(name for name in names if not _is_hidden(name)):
            path, below = os.path.join(folder, name), os.path.join(inner, name)
            if _is_archive(path):
                inside = _in_archive(path, "")
                yield from (
                    x and x._replace(below=os.path.join(below[:-4], x.below)) for x in inside
                )
            # A pipe would block for ever; a broken link deserves its report.
            elif is_touchstone_name(name) and (os.path.isfile(path) or not os.path.exists(path)):
                yield File(path, below=below)
            else:
                yield None
    yield from (File(error.filename) for error in closed)  # opening one says why it is closed


def _in_archive(archive: str, inside: str) -> Iterator[File | None]:
    """`inside` is a member or a folder of members, or empty for them all."""
    try:
        names = [member.filename for member in _opened_archive(archive).filelist]
    except OSError:
        yield File(archive, archive)
        return
    folder = f"{inside}/" if inside else ""
    times_seen: Counter[str] = Counter()
    for place, member in sorted(enumerate(names), key=itemgetter(1)):
        times_seen[member] += 1
        again = f"[{times_seen[member]}]" if times_seen[member] > 1 else ""
        parts = _safe_parts(member)
        file = File(f"{archive}{again}/{member}", archive, place, os.path.join("", *parts))
        is_listed = not member.endswith("/") and not any(map(_is_hidden, parts))
        if member == inside:
            yield file
        elif member.startswith(folder) and is_listed:
            yield file if is_touchstone_name(member) else None


def _safe_parts(member: str) -> list[str]:
    """The parts of a member's path, such that they stay below a folder on any system."""
    parts = (part for part in re.split(r"[/\\]", member) if part.strip(". "))
    return [re.sub("^(.):", r"\1_", part) for part in parts]  # "C:" is a drive on Windows


def _is_archive(path: str) -> bool:
    return path.lower().endswith(".zip") and os.path.isfile(path)


def _is_hidden(name: str) -> bool:
    return name.startswith(".") or name == "__MACOSX"


def _opened_archive(path: str) -> "ZipFile":
    status = os.stat(path)
    return _archive(os.path.abspath(path), path, os.getpid(), status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=1)
def _archive(real: str, path: str, *state: int) -> "ZipFile":
    """The last is kept open, or each member would cost a reading of the whole list.

    A forked process must not share it, and nor may a later version of the file.
    """
    import zipfile

    try:
        return zipfile.ZipFile(path)
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise OSError(f"the zip archive cannot be read: {error}") from None
