"""A file in the way of an output is the user's, unless the same command derived it from another."""

import argparse
import filecmp
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, count, pairwise
from pathlib import Path

from ..model.diagnostics import TouchstoneError, collected_warnings, printable
from ..model.records import Comment, OptionLine, Row
from ..reader import parse
from ..vendors.provenance import IN_PLACE
from ..writer.atomic_file import atomic, is_stream
from .common import say


def add_argument(add: Callable[..., argparse.Action]) -> None:
    add("--overwrite", action="store_true", help="keep no NAME.bak of a file that is replaced")


def holds_data(path: str) -> bool:
    return os.path.isfile(path) and not is_stream(path) and os.path.getsize(path) > 0


def is_derived(path: str, mark: str) -> bool:
    """Whether the comment below a Touchstone file's option line starts with a command's mark."""
    with suppress(TouchstoneError, OSError), collected_warnings():
        for above, record in pairwise(chain([None], parse(Path(path)))):
            if isinstance(above, OptionLine) and isinstance(record, Comment):
                is_marked = record.text.startswith(mark)
                return is_marked and not record.text.startswith(f"{mark}: {IN_PLACE}")
            if isinstance(above, OptionLine) or isinstance(record, Row):
                break
    return False


@contextmanager
def keeping_a_copy(path: str) -> Iterator[None]:
    """As NAME.bak, or NAME.2.bak and so on. It is dropped again if the block changes nothing."""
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
            os.unlink(copy)
        else:
            say(f"the file that was at {printable(path)} is kept as {printable(copy)}")
