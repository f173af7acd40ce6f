"""How the caller wants a file read, and how many cores there are for that."""

import os
from contextlib import suppress
from typing import NamedTuple

from .records import OptionLine

MAX_BYTES = 8 << 30
IDLE_FILL = "the fill had nothing to act on: no entry is missing"
_QUOTA = "/sys/fs/cgroup/cpu.max"


class Settings(NamedTuple):
    ports: int | None = None
    encoding: str | None = None
    max_bytes: int = MAX_BYTES
    option_line: OptionLine | None = None  # in place of the file's own
    vendor_comments: bool = True
    wave_definition: str | None = None
    option_text: str = ""  # the option line as the caller wrote it, with its "#"
    stated_items: frozenset[str] = frozenset()  # the fields of `option_line` that were not left out
    headings: tuple[str, ...] | None = None  # in place of a table's own
    fill: complex | None = None  # for the entries that a table lacks


def usable_cores() -> int:
    """Count the cores that this process may run on, within any quota of its container."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores: int = len(affinity(0)) if affinity else os.cpu_count() or 1
    with suppress(OSError, ValueError), open(_QUOTA) as file:
        microseconds, period = map(int, file.read().split())  # "max" where there is no quota
        return max(min(cores, round(microseconds / period)), 1)
    return cores
