"""Present a path, bytes, text or an open file as blocks that can be read a second time.

A large file is not kept while it is read. A diagnostic's source line comes from a second reading.
"""

import errno
import io
import os
import stat
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import partial
from typing import IO, TYPE_CHECKING, Any, Literal, NamedTuple, Protocol, runtime_checkable

from .filenames import compression

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

BLOCK_SIZE = 1 << 19  # dwarfs the fixed cost of a chunk
_BLOCKS_READ_WHOLE = 8  # a file of up to so many blocks is read at once
_SPOOL_IN_MEMORY = 1 << 24

SourceBlock = bytes | str
Data = str | bytes | bytearray | memoryview


class Readable(Protocol):
    def read(self, size: int, /) -> SourceBlock | None: ...


@runtime_checkable
class Member(Protocol):
    """Matches a `zipfile.Path` by its shape, so that reading need not import that module."""

    root: Any
    at: str

    def open(self, mode: Literal["rb"], /) -> IO[bytes]: ...


Input = Data | os.PathLike[str] | Readable | Member


class Source(NamedTuple):
    """Stands for a file to be read. A `with` statement closes whatever was opened for it."""

    name: str
    size: int | None  # where it is known without reading
    blocks: Callable[[], Iterator[SourceBlock]]
    whole: SourceBlock | None = None  # the content, if it is small and at hand
    files: ExitStack | None = None

    def __enter__(self) -> "Source":
        return self

    def __exit__(self, *error: object) -> None:
        if self.files:
            self.files.close()


class FileChanged(Exception):
    """Someone wrote to the file while it was read, so the blocks may be a mix of two files."""


def from_memory(data: Data, name: str = "<string>") -> Source:
    if not isinstance(data, Data):
        raise TypeError(f"expected str or bytes, not {type(data).__name__}")
    whole = data if isinstance(data, str) else bytes(data)
    size, step = len(whole), BLOCK_SIZE
    small = whole if size <= _BLOCKS_READ_WHOLE * step else None
    return Source(name, size, lambda: (whole[at : at + step] for at in range(0, size, step)), small)


def from_member(archive: "ZipFile", member: "ZipInfo | str", name: str) -> Source:
    from .unpacking import member_blocks, member_named, unpack

    def blocks() -> Iterator[SourceBlock]:
        listed = member_named(archive, member) if isinstance(member, str) else member
        yield from unpack(member_blocks(archive, listed), name)

    return Source(name, None, blocks)


def open_source(source: Input | Source) -> Source:
    """Open any input. Bytes, and a str with a line break, are content; another str is a path."""
    if isinstance(source, str):
        return from_memory(source) if "\n" in source or "\r" in source else from_path(source)
    if isinstance(source, Source):
        return source
    if isinstance(source, os.PathLike):
        return from_path(source)
    if isinstance(source, Data):
        return from_memory(source)
    if hasattr(source, "at") and isinstance(source, Member):
        name = f"{source.root.filename or '<stream>'}/{source.at}"
        return from_member(source.root, source.at, name)
    if not hasattr(source, "read"):
        raise TypeError(f"expected a path, bytes or an open file, not {type(source).__name__}")
    return _from_stream(source, ExitStack())


def from_path(path: str | os.PathLike[str]) -> Source:
    file, name = io.FileIO(path), path if isinstance(path, str) else os.fsdecode(path)
    try:
        status = os.fstat(file.fileno())
        if stat.S_ISREG(status.st_mode) and compression(name):
            file.close()
            return Source(name, None, partial(_packed_file, path, name))
        is_small = 0 < status.st_size <= _BLOCKS_READ_WHOLE * BLOCK_SIZE
        if not stat.S_ISREG(status.st_mode) or not is_small:
            files = ExitStack()
            files.callback(file.close)
            return _from_stream(file, files)
        data = file.read(status.st_size + 1)
        is_whole = len(data) <= status.st_size and not _has_changed(file, status)
    except BaseException:
        file.close()
        raise
    file.close()
    return from_memory(data, name) if is_whole else Source(name, None, _changed)


def _packed_file(path: str | os.PathLike[str], name: str) -> Iterator[SourceBlock]:
    """Yield a compressed file's content. Each reading unpacks it anew, and writes no copy."""
    from .unpacking import unpack

    with open(path, "rb") as file:
        yield from unpack(_blocks(file, _status(file)), name)


def _changed() -> Iterator[SourceBlock]:
    """Stand in for the blocks of a file that changed while it was read, and raise FileChanged."""
    yield b""
    raise FileChanged


def _from_stream(stream: Readable, stack: ExitStack) -> Source:
    name = getattr(stream, "name", None)
    name = os.fsdecode(name) if name and isinstance(name, str | bytes | os.PathLike) else "<stream>"
    status = _status(stream)
    # Wrappers such as GzipFile claim to be seekable even over a pipe, so only these are trusted.
    on_disk = status and isinstance(getattr(stream, "raw", stream), io.FileIO)
    if isinstance(stream, io.IOBase) and (on_disk or isinstance(stream, io.BytesIO | io.StringIO)):
        start = stream.tell()
        size = status and status.st_size - start
        return Source(name, size, lambda: _from(stream, start, status), files=stack)
    spool = stack.enter_context(tempfile.SpooledTemporaryFile(_SPOOL_IN_MEMORY))  # noqa: SIM115
    return Source(name, None, _Spooled(_blocks(stream, status), spool).blocks, files=stack)


def _status(stream: Any) -> os.stat_result | None:
    """Return the status of the regular file beneath a stream, if there is one."""
    with suppress(AttributeError, OSError, ValueError):
        stream.flush()  # the caller's own pending writes are no change
        status = os.fstat(stream.fileno())
        return status if stat.S_ISREG(status.st_mode) else None
    return None


def _from(stream: Any, start: int, status: os.stat_result | None) -> Iterator[SourceBlock]:
    stream.seek(start)
    return _blocks(stream, status)


def _blocks(stream: Any, before: os.stat_result | None) -> Iterator[SourceBlock]:
    while True:
        block = stream.read(BLOCK_SIZE)
        if before and _has_changed(stream, before):
            raise FileChanged
        if block is None:
            raise BlockingIOError("the stream is non-blocking and has no data ready")
        if not block:
            return
        yield block


def _has_changed(file: Any, before: os.stat_result) -> bool:
    now = os.fstat(file.fileno())
    return now.st_size != before.st_size or now.st_mtime_ns != before.st_mtime_ns


class _Spooled:
    """Lets a stream that cannot go back be read again, from a temporary copy."""

    def __init__(self, first_reading: Iterator[SourceBlock], spool: IO[bytes]) -> None:
        self.first_reading, self.spool = first_reading, spool
        self.sizes: list[int] = []
        self.is_text, self.has_room = False, True

    def blocks(self) -> Iterator[SourceBlock]:
        """Yield from the copy what has been read before, and then the rest of the stream."""
        self.spool.seek(0)
        for data in map(self.spool.read, self.sizes[:]):
            yield data.decode("utf-8", "surrogatepass") if self.is_text else data
        if not self.has_room:
            raise OSError(errno.ENOSPC, "there was no room for a copy of the stream")
        for block in self.first_reading:
            self.is_text = isinstance(block, str)
            data = block.encode("utf-8", "surrogatepass") if isinstance(block, str) else block
            try:
                if self.has_room:
                    self.sizes.append(self.spool.write(data))
            except OSError:
                self.has_room = False  # a full disk costs only the quoting of later lines
            yield block
