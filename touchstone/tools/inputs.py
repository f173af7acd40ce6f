"""Find what the tools are given: networks, files, folders, patterns and archives."""

import errno
import os
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from operator import itemgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from ..model.diagnostics import warn_unused
from ..model.network import Network, is_from_skrf, require_network
from ..reader import load
from ..text.filenames import is_touchstone_name
from ..text.source import Input, Source, from_member, from_path

if TYPE_CHECKING:
    from zipfile import ZipFile

NetworkOrPath = Network | str | os.PathLike[str]
Inputs = NetworkOrPath | Iterable[NetworkOrPath] | Mapping[str, NetworkOrPath]

STANDARD_INPUT = "-"

# Within `archives_kept_open`, the archive that was used last, by its process and its path.
_KEPT: ContextVar[dict[tuple[int, str], "ZipFile"] | None] = ContextVar("archive", default=None)


class File(NamedTuple):
    """Names one file or member of an archive, in a form that can be sent to another process."""

    name: str
    archive: str | None = None  # the zip file that holds it
    member: int | None = None  # its place in the archive, since names may repeat
    below: str = ""  # its path under the folder or archive that was named, if one was

    def source(self) -> Input | Source:
        """Return the file as `open_source` takes it. Closing the source closes its archive too."""
        if self.archive:
            with ExitStack() as files:
                archive = _opened_archive(self.archive, files)
                if self.member is None or self.member >= len(archive.filelist):
                    raise OSError("the zip archive changed while it was being read")
                source = from_member(archive, archive.filelist[self.member], self.name)
                return source._replace(files=files.pop_all())
        if self.name == STANDARD_INPUT:
            if sys.stdin is None:
                raise OSError("the standard input is closed")
            return sys.stdin.buffer
        if re.search(r"[*?[]", self.name) and not os.path.lexists(self.name):
            # To open it would say only "Invalid argument" on Windows.
            raise FileNotFoundError(errno.ENOENT, "No such file, and no match for it as a pattern")
        return from_path(self.name)

    def size(self) -> int:
        """Return the size in bytes, or 0 if it is unknown."""
        try:
            if self.archive and self.member is not None:
                with ExitStack() as files:
                    return _opened_archive(self.archive, files).filelist[self.member].file_size
            return os.path.getsize(self.name)
        except (OSError, IndexError, ValueError):
            return 0


class Found(NamedTuple):
    files: list[File]
    passed_over: int  # files in the folders whose names are not those of Touchstone files


class Named(NamedTuple):
    """Holds one input, and the name by which results refer to it."""

    name: str
    source: Network | File


def named_inputs(inputs: Inputs) -> list[Named]:
    """List each network and each file once. A dict gives names; a network in a list is "#1"."""
    if isinstance(inputs, Mapping):
        return [each for key, value in inputs.items() for each in _under_key(str(key), value)]
    is_one = isinstance(inputs, str) or is_from_skrf(inputs) or not isinstance(inputs, Iterable)
    items: list[Any] = [inputs] if is_one else list(inputs)  # type: ignore[arg-type]
    if all(map(_is_path, items)):
        return [Named(file.name, file) for file in find(items).files]
    found: list[Named] = []
    for number, item in enumerate(items, 1):
        found += named_inputs(item) if _is_path(item) else _under_key(f"#{number}", item)
    return found


def networks_of(
    inputs: Iterable[NetworkOrPath | File], reading: Mapping[str, Any]
) -> list[Network]:
    """Return the networks themselves, or load them with these arguments."""
    given = list(inputs)
    if reading and all(isinstance(each, Network) for each in given):
        # Refuse a misspelt argument as Python would, though `load` is not called.
        if unknown := reading.keys() - (load.__kwdefaults__ or {}).keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        warn_unused("the arguments for reading", "no file is read")
    return [_network_of(each, reading) for each in given]


def _network_of(source: Any, reading: Mapping[str, Any]) -> Network:
    if isinstance(source, File):
        return load(source.source(), **reading)  # type: ignore[arg-type]
    if _is_path(source):
        return load(source, **reading)
    require_network(source)
    return source  # type: ignore[no-any-return]


def _under_key(key: str, item: Any) -> Iterator[Named]:
    if not _is_path(item):
        require_network(item)
        yield Named(key, item)
        return
    files = find([item]).files
    for file in files:
        yield Named(key if len(files) == 1 else f"{key}: {file.below or file.name}", file)


def _is_path(item: object) -> bool:
    return isinstance(item, str | os.PathLike)


def find(paths: Iterable[str | os.PathLike[str]]) -> Found:
    """Return each file once. A name that leads nowhere is kept, so that opening it reports why."""
    found = [each for path in paths for each in _under_name(os.fspath(path))]
    files: dict[str, File] = {}
    for each in filter(None, found):
        files.setdefault(each.name.replace(os.sep, "/"), each)  # Windows takes either separator
    return Found(list(files.values()), found.count(None))


@contextmanager
def archives_kept_open() -> Iterator[None]:
    """Keep the last archive open in this thread, until the block ends.

    Outside such a block, each member that is read costs a reading of its archive's whole list.
    """
    kept: dict[tuple[int, str], ZipFile] = {}
    token = _KEPT.set(kept)
    try:
        yield
    finally:
        _KEPT.reset(token)
        for archive in kept.values():
            archive.close()


def _under_name(path: str) -> Iterator[File | None]:
    """Yield the files that one name stands for, and None for each that is passed over."""
    if path == STANDARD_INPUT:
        yield File(path)
    elif os.path.isdir(path):
        yield from _in_folder(path)
    elif os.path.lexists(path):
        yield from _in_archive(path, "") if _is_archive(path) else [File(path)]
    elif matches := _matches(path):  # a Windows shell leaves patterns to us
        yield from (each for match in matches for each in _under_name(match))
    else:  # the name may lead into an archive
        from pathlib import Path

        archive = next((x for x in map(str, Path(path).parents) if _is_archive(x)), None)
        inside = Path(path).relative_to(archive).as_posix() if archive else ""
        yield from (archive and list(_in_archive(archive, inside))) or [File(path)]


def _matches(pattern: str) -> list[str]:
    """Return the paths that match. Brackets may be part of a name, as in 'run [2]/*.s2p'."""
    import glob

    folder = os.path.dirname(pattern)
    while folder != os.path.dirname(folder) and not os.path.isdir(folder):
        folder = os.path.dirname(folder)
    start, rest = glob.escape(folder), pattern[len(folder) :]
    matches = glob.glob(start + rest, recursive=True)
    if not matches and "[" in rest:
        matches = glob.glob(start + rest.replace("[", "[[]"), recursive=True)
    return sorted(matches)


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
    """Yield the members under `inside`, which names one of them or a folder, or is empty."""
    try:
        with ExitStack() as files:
            names = _opened_archive(archive, files).namelist()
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
    """Split a member's path into parts that cannot lead out of a folder, on any system."""
    parts = (part for part in re.split(r"[/\\]", member) if part.strip(". "))
    return [re.sub("^(.):", r"\1_", part) for part in parts]  # "C:" is a drive on Windows


def _is_archive(path: str) -> bool:
    return path.lower().endswith(".zip") and os.path.isfile(path)


def _is_hidden(name: str) -> bool:
    return name.startswith(".") or name == "__MACOSX"


def _opened_archive(path: str, files: ExitStack) -> "ZipFile":
    """Return the open archive. `files` will close it, unless `archives_kept_open` does."""
    import zipfile

    kept = _KEPT.get()
    key = (os.getpid(), path)  # a forked process must not share its parent's place in the file
    if kept and key in kept:
        return kept[key]
    if kept:
        kept.popitem()[1].close()
    try:
        archive = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise OSError(f"the zip archive cannot be read: {error}") from None
    return files.enter_context(archive) if kept is None else kept.setdefault(key, archive)
