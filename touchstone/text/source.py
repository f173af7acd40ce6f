"""Paths, bytes, text and open files, as blocks that can be read a second time.

The text is not kept while it is read. A diagnostic's source line comes from a second reading.
"""

import io
import os
import stat
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, Any, NamedTuple, Protocol

BLOCK_SIZE = 1 << 18  # fits the processor's cache, yet dwarfs the fixed cost of a chunk
_SPOOL_IN_MEMORY = 1 << 24

Block = bytes | str
Data = str | bytes | bytearray | memoryview


class Readable(Protocol):
    def read(self, size: int, /) -> Block | None: ...


Input = Data | os.PathLike[str] | Readable


class Source(NamedTuple):
    name: str
    size: int | None  # where it is known without reading
    blocks: Callable[[], Iterator[Block]]


class FileChanged(Exception):
    """Someone wrote to the file while it was read, so the blocks may be a mix of two files."""


def from_memory(data: Data) -> Source:
    if not isinstance(data, Data):
        raise TypeError(f"expected str or bytes, not {type(data).__name__}")
    whole = data if isinstance(data, str) else bytes(data)
    starts = range(0, len(whole), BLOCK_SIZE)
    return Source("<string>", len(whole), lambda: (whole[at : at + starts.step] for at in starts))


@contextmanager
def opened(source: Input | Source) -> Iterator[Source]:
    """Bytes, and a str with a line break in it, are a file's content. Any other str is a path."""
    with ExitStack() as stack:
        if isinstance(source, Source):
            yield source
        elif isinstance(source, os.PathLike) or (
            isinstance(source, str) and "\n" not in source and "\r" not in source
        ):
            yield _from_stream(stack.enter_context(open(source, "rb", buffering=0)), stack)
        elif isinstance(source, Data):
            yield from_memory(source)
        elif hasattr(source, "read"):
            yield _from_stream(source, stack)
        else:
            raise TypeError(f"expected a path, bytes or an open file, not {type(source).__name__}")


def _from_stream(stream: Readable, stack: ExitStack) -> Source:
    name = getattr(stream, "name", None)
    name = os.fsdecode(name) if name and isinstance(name, str | bytes | os.PathLike) else "<stream>"
    status = _status(stream)
    # Wrappers such as GzipFile claim to be seekable even over a pipe, so only these are trusted.
    on_disk = status and isinstance(getattr(stream, "raw", stream), io.FileIO)
    if isinstance(stream, io.IOBase) and (on_disk or isinstance(stream, io.BytesIO | io.StringIO)):
        start = stream.tell()
        return Source(name, status and status.st_size - start, lambda: _from(stream, start, status))
    spool = stack.enter_context(tempfile.SpooledTemporaryFile(_SPOOL_IN_MEMORY))  # noqa: SIM115
    return Source(name, None, _Spooled(_blocks(stream, status), spool).blocks)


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
        if before:
            now = os.fstat(stream.fileno())
            if (now.st_size, now.st_mtime_ns) != (before.st_size, before.st_mtime_ns):
                raise FileChanged
        if block is None:
            raise BlockingIOError("the stream is non-blocking and has no data ready")
        if not block:
            return
        yield block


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
