"""Paths and open files to write to. A path changes all at once or not at all."""

import io
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

Target = str | os.PathLike[str] | IO[Any]


@contextmanager
def atomic(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only if the block ends without an error."""
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        mode = None
    if mode is not None and not stat.S_ISREG(mode):
        with open(path, "wb") as device:  # a pipe or a device must not be replaced
            yield device
        return
    if mode is not None:
        os.close(os.open(path, os.O_WRONLY))  # a rename would get round a read-only file
    real = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(real), f".touchstone-{os.urandom(8).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            if mode is not None:
                os.chmod(temporary, stat.S_IMODE(mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, real)
    except BaseException as error:
        with suppress(OSError):
            os.unlink(temporary)
        if isinstance(error, OSError) and error.filename == temporary:
            error.filename, error.filename2 = os.fspath(path), None
        raise


def write_text(pieces: Iterable[str], target: Target) -> None:
    if isinstance(target, str | os.PathLike):
        with atomic(target) as file:
            write_text(pieces, file)
        return
    mode = getattr(target, "mode", "")
    is_binary = isinstance(target, io.RawIOBase | io.BufferedIOBase) or (
        isinstance(mode, str) and "b" in mode and not hasattr(target, "reset")  # as codecs.open has
    )
    for piece in pieces:
        if not is_binary:
            target.write(piece)
            continue
        data = piece.encode("utf-8", "backslashreplace")
        while data:  # an unbuffered file may take only a part
            written = target.write(data)
            data = b"" if written is None else data[written:]
