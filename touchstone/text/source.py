"""Paths, bytes, text and open files, as blocks that can be read a second time.

The text is not kept while it is read. A diagnostic's source line comes from a second reading.
"""

import io
import os
import stat
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from typing import IO, Any, NamedTuple, Protocol

BLOCK_SIZE = 1 << 19  # dwarfs the fixed cost of a chunk, and of handing it to a thread
_SPOOL_IN_MEMORY = 1 << 24

Block = bytes | str
Data = str | bytes | bytearray | memoryview


class Readable(Protocol):
    def read(self, size: int, /) -> Block | None: ...


Input = Data | os.PathLike[str] | Readable


class Source(NamedTuple):
    """Use it in a `with` statement, which closes whatever was opened for it."""

    name: str
    size: int | None  # where it is known without reading
    blocks: Callable[[], Iterator[Block]]
    whole: Block | None = None  # the content, if it is at hand and no larger than a block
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
    starts = range(0, len(whole), BLOCK_SIZE)
    return Source(
        name,
        len(whole),
        lambda: (whole[at : at + starts.step] for at in starts),
        whole if len(whole) <= BLOCK_SIZE else None,
    )


def opened(source: Input | Source) -> Source:
    """Bytes, and a str with a line break in it, are a file's content. Any other str is a path."""
    if isinstance(source, str):
        return from_memory(source) if "\n" in source or "\r" in source else _from_path(source)
    if isinstance(source, Source):
        return source
    if isinstance(source, os.PathLike):
        return _from_path(source)
    if isinstance(source, Data):
        return from_memory(source)
    if not hasattr(source, "read"):
        raise TypeError(f"expected a path, bytes or an open file, not {type(source).__name__}")
    return _from_stream(source, ExitStack())


def _from_path(path: str | os.PathLike[str]) -> Source:
    file = io.FileIO(path)
    try:
        status = os.fstat(file.fileno())
        if not stat.S_ISREG(status.st_mode) or not 0 < status.st_size <= BLOCK_SIZE:
            files = ExitStack()
            files.callback(file.close)
            return _from_stream(file, files)
        data = file.read(status.st_size + 1)
        is_whole = len(data) <= status.st_size and not _has_changed(file, status)
    except BaseException:
        file.close()
        raise
    file.close()
    name = os.fsdecode(path)
    return from_memory(data, name) if is_whole else Source(name, None, _changed)


def _changed() -> Iterator[Block]:
    """The blocks of a file that was found to be changing."""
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
    """That of the regular file beneath a stream, if there is one."""
    with suppress(AttributeError, OSError, ValueError):
        stream.flush()  # the caller's own pending writes are no change
        status = os.fstat(stream.fileno())
        return status if stat.S_ISREG(status.st_mode) else None
    return None


def _from(stream: Any, start: int, status: os.stat_result | None) -> Iterator[Block]:
    stream.seek(start)
    return _blocks(stream, status)


def _blocks(stream: Any, before: os.stat_result | None) -> Iterator[Block]:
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
    """A stream that cannot go back, with a temporary copy of what has been read from it."""

    def __init__(self, first_reading: Iterator[Block], spool: IO[bytes]) -> None:
        self.first_reading, self.spool = first_reading, spool
        self.sizes: list[int] = []
        self.started = self.is_text = False

    def blocks(self) -> Iterator[Block]:
        again, self.started = self.started, True
        return self._replay() if again else self._record()

    def _record(self) -> Iterator[Block]:
        has_room = True
        for block in self.first_reading:
            self.is_text = isinstance(block, str)
            data = block.encode("utf-8", "surrogatepass") if isinstance(block, str) else block
            try:
                if has_room:
                    self.sizes.append(self.spool.write(data))
            except OSError:
                has_room = False  # a full disk costs only the quoting of later lines
            yield block

    def _replay(self) -> Iterator[Block]:
        self.spool.seek(0)
        for data in map(self.spool.read, self.sizes):
            yield data.decode("utf-8", "surrogatepass") if self.is_text else data
