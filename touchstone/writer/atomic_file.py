"""Write to paths and to open files. A path changes all at once or not at all."""

import errno
import io
import os
import re
import shutil
import signal
import stat
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from ..text.filenames import compression, unpacked

Target = str | os.PathLike[str] | IO[Any]

_OWN_FILES = "/proc/self/fd"
_MOST_LINKS = 8


@contextmanager
def writable(target: Target) -> Iterator[IO[Any]]:
    """Open a path as `atomic` does, compressing if its name says so. Pass an open file through."""
    if not isinstance(target, str | os.PathLike):
        yield target
        return
    with atomic(target) as file:
        packer = compression(os.fspath(target))
        if packer is None:
            yield file
            return
        if packer.__name__ == "gzip":
            # Its header holds a name and a time. With no time, equal content gives equal bytes.
            name = unpacked(os.path.basename(target))
            packed = packer.GzipFile(name, "wb", fileobj=file, mtime=0)
        else:
            packed = packer.open(file, "wb")
        with packed:
            yield packed


@contextmanager
def atomic(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """Open a file that takes the place of `path` only if the block ends without an error."""
    if (descriptor := _descriptor(os.fspath(path))) is not None:
        with open(descriptor, "wb", closefd=False) as stream:  # which may be a log, to append to
            yield stream
        return
    try:
        old = os.stat(path)
    except FileNotFoundError:
        old = None
    if not os.path.basename(path):  # "results/" is a folder, even if there is none yet
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), os.fspath(path))
    if old and not stat.S_ISREG(old.st_mode):
        with open(path, "wb") as device:  # a pipe or a device must not be replaced
            yield device
        return
    if old:
        os.close(os.open(path, os.O_WRONLY))  # a rename would get round a read-only file
    real = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(real), f".touchstone-{os.urandom(8).hex()}.tmp")
    try:
        with _replacement(real, temporary, old) as file:
            yield file
    except OSError as error:
        if error.errno and error.filename in (temporary, None):
            error.filename = os.fspath(path)
            del error.filename2  # to set it to None would print '-> None'
        raise
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def is_stream(path: str | os.PathLike[str]) -> bool:
    """Return whether a path leads to a pipe or a device, or is a name for an open file."""
    is_special = os.path.exists(path) and not os.path.isfile(path)
    return is_special or _descriptor(os.fspath(path)) is not None


def write_text(pieces: Iterable[str], target: Target) -> None:
    with writable(target) as file:
        if isinstance(getattr(file, "buffer", None), io.RawIOBase):
            file.flush()  # a text file over an unbuffered one ignores how much was taken
            file = file.buffer  # type: ignore[attr-defined]
        mode = getattr(file, "mode", "")
        # A file from codecs.open has `reset`, and takes text although its mode is binary.
        says_binary = isinstance(mode, str) and "b" in mode and not hasattr(file, "reset")
        is_binary = says_binary or isinstance(file, io.RawIOBase | io.BufferedIOBase)
        for piece in pieces:
            if is_binary:
                write_bytes(piece.encode("utf-8", "backslashreplace"), file)
            else:
                file.write(piece)


def write_bytes(data: bytes, file: IO[bytes]) -> None:
    while data:  # an unbuffered file may take only a part
        written = file.write(data)
        if written is None and isinstance(file, io.RawIOBase):
            raise BlockingIOError(errno.EAGAIN, "the stream is non-blocking and takes no more")
        data = b"" if written is None else data[written:]


@contextmanager
def _replacement(real: str, temporary: str, old: os.stat_result | None) -> Iterator[IO[bytes]]:
    unnamed = _unnamed_file(os.path.dirname(real))
    with open(temporary, "x+b") if unnamed is None else open(unnamed, "w+b") as file:
        has_owner = old is None or _take_owner_and_mode(file.fileno(), temporary, old)
        yield file
        file.flush()
        if not has_owner or (old and old.st_nlink > 1):
            _copy_into(file, real)
            return
        os.fsync(file.fileno())
        if unnamed is not None:
            # Only with a folder's descriptor does `link` follow the link to the open file.
            os.link(f"{_OWN_FILES}/{unnamed}", temporary, src_dir_fd=unnamed)
    os.replace(temporary, real)


def _unnamed_file(folder: str) -> int | None:
    """On Linux, open a file with no name, which vanishes however the process ends."""
    if hasattr(os, "O_TMPFILE") and os.path.isdir(_OWN_FILES):
        with suppress(OSError):
            return os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666)
    return None


def _take_owner_and_mode(descriptor: int, path: str, old: os.stat_result) -> bool:
    new = os.fstat(descriptor)
    if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
        try:
            os.chown(descriptor, old.st_uid, old.st_gid)
        except OSError:
            return False
    os.chmod(descriptor if os.chmod in os.supports_fd else path, stat.S_IMODE(old.st_mode))
    return True


def _copy_into(finished: IO[bytes], path: str) -> None:
    """Copy the finished content over a file, which keeps its hard links and its owner.

    That takes more than one step, so the old content waits in NAME.xxxxxxxx.bak until it is done.
    """
    from tempfile import mkstemp

    folder, name = os.path.split(path)
    with signals_held(), open(path, "r+b") as file:
        descriptor, kept = mkstemp(".bak", f"{name[:50]}.", folder)
        is_whole = True  # the file, with either content
        try:
            with open(descriptor, "wb") as copy:
                _overwrite(copy, file)
            is_whole = False
            _overwrite(file, finished)
            is_whole = True
        finally:
            if is_whole:
                os.unlink(kept)


def _overwrite(file: IO[bytes], content: IO[bytes]) -> None:
    size = content.seek(0, os.SEEK_END)
    if size and hasattr(os, "posix_fallocate"):  # so that a full disk shows before any change
        os.posix_fallocate(file.fileno(), 0, size)
    content.seek(0)
    file.seek(0)
    shutil.copyfileobj(content, file)
    file.truncate()
    os.fsync(file.fileno())


def _descriptor(path: str) -> int | None:
    """Return the number of the open file that a path such as /dev/stdout stands for."""
    for _ in range(_MOST_LINKS):
        if found := re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]+)", os.path.abspath(path)):
            return int(found[1])
        if not os.path.islink(path):
            break
        path = os.path.join(os.path.dirname(path), os.readlink(path))
    return None


@contextmanager
def signals_held() -> Iterator[None]:
    """Put off the effect of Ctrl-C and SIGTERM until the `with` block has ended."""
    held: list[int] = []
    before = {}
    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            if signal.getsignal(number) is not None:  # None is a handler that Python cannot restore
                before[number] = signal.signal(number, lambda received, _: held.append(received))
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        if held:
            signal.raise_signal(held[0])
