"""Keep a copy of a file that a command replaces."""

import argparse
import filecmp
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from itertools import chain, count

from ..model.diagnostics import printable
from ..writer.atomic_file import atomic, is_stream
from .common import say


def add_argument(add: Callable[..., argparse.Action]) -> None:
    add("--overwrite", action="store_true", help="keep no NAME.bak of a file that is replaced")


def holds_data(path: str) -> bool:
    """Return whether the path names a file on disk that is not empty."""
    return os.path.isfile(path) and not is_stream(path) and os.path.getsize(path) > 0


def replacing(path: str, overwrite: bool) -> AbstractContextManager[None]:
    """Return the context for writing to a path. It keeps the old file, unless told not to."""
    return keeping_a_copy(path) if holds_data(path) and not overwrite else nullcontext()


@contextmanager
def keeping_a_copy(path: str) -> Iterator[None]:
    """Copy a file to NAME.bak, or NAME.2.bak and so on. Drop the copy if nothing changes."""
    names = chain([f"{path}.bak"], (f"{path}.{number}.bak" for number in count(2)))
    copy = next(name for name in names if not os.path.lexists(name))
    with open(path, "rb") as old, atomic(copy) as new:
        shutil.copyfileobj(old, new)
    shutil.copystat(path, copy)
    try:
        yield
    finally:
        filecmp.clear_cache()
        if filecmp.cmp(path, copy, shallow=False):
            os.chmod(copy, 0o600)  # Windows cannot delete a file that is read-only
            os.unlink(copy)
        else:
            say(f"the file that was at {printable(path)} is kept as {printable(copy)}")
