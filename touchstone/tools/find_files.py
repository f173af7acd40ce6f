"""One way to name inputs: files, folders, patterns, zip archives and "-"."""

import glob
import os
import sys
import zipfile
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ..text.filenames import is_touchstone_name
from ..text.source import Input

STANDARD_INPUT = "-"


class File(NamedTuple):
    """One input, in a form that can be sent to another process."""

    name: str
    archive: str | None = None  # the zip file that holds it
    member: str = ""
    below: str = ""  # its path under the folder or archive that was named, if one was

    def source(self) -> Input:
        if self.archive:
            return zipfile.Path(_opened_archive(self.archive), self.member)
        if self.name != STANDARD_INPUT:
            return Path(self.name)
        if sys.stdin is None:
            raise OSError("the standard input is closed")
        return sys.stdin.buffer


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
    elif matches := sorted(glob.glob(path, recursive=True)):  # a Windows shell leaves them to us
        yield from (each for match in matches for each in _under_name(match))
    else:
        archive = next((x for x in map(str, Path(path).parents) if _is_archive(x)), None)
        inside = Path(path).relative_to(archive).as_posix() if archive else ""
        yield from (archive and list(_in_archive(archive, inside))) or [File(path)]


def _in_folder(top: str) -> Iterator[File | None]:
    closed: list[OSError] = []
    for folder, folders, names in os.walk(top, onerror=closed.append):
        folders[:] = sorted(name for name in folders if not _is_hidden(name))
        for name in sorted(name for name in names if not _is_hidden(name)):
            path = os.path.join(folder, name)
            below = os.path.relpath(path, top)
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
        members = sorted(_opened_archive(archive).namelist())
    except OSError:
        yield File(archive, archive)
        return
    folder = f"{inside}/" if inside else ""
    for member in members:
        parts = [part for part in member.split("/") if part not in ("", ".", "..")]
        file = File(f"{archive}/{member}", archive, member, os.path.join("", *parts))
        if member == inside:
            yield file
        elif member.startswith(folder) and not (
            member.endswith("/") or any(map(_is_hidden, parts))
        ):
            yield file if is_touchstone_name(member) else None


def _is_archive(path: str) -> bool:
    return path.lower().endswith(".zip") and os.path.isfile(path)


def _is_hidden(name: str) -> bool:
    return name.startswith(".") or name == "__MACOSX"


def _opened_archive(path: str) -> zipfile.ZipFile:
    status = os.stat(path)
    return _archive(os.path.abspath(path), path, os.getpid(), status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=1)
def _archive(real: str, path: str, *state: int) -> zipfile.ZipFile:
    """The last is kept open, or each member would cost a reading of the whole list.

    A forked process must not share it, and nor may a later version of the file.
    """
    try:
        return zipfile.ZipFile(path)
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise OSError(f"the zip archive cannot be read: {error}") from None
