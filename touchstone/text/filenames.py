"""What a file's name says: its compression, its kind and its port count."""

import os
import re
from importlib import import_module
from types import ModuleType

EXPORTS = ("json", "csv", "npz")

_PACKERS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
# Sonnet has no "p" from ten ports on.
_TOUCHSTONE = re.compile(
    r"\.(?:ts|tou|[syzhg](?:n|(?P<ports>[0-9]{1,9}))p|s(?P<many>[1-9][0-9]))\Z"
)


def compression(name: str) -> ModuleType | None:
    """The module that opens a file of this name."""
    if not name.lower().endswith((*_PACKERS,)):
        return None
    return import_module(_PACKERS[name[name.rindex(".") :].lower()])


def unpacked(name: str) -> str:
    """The name without .gz, .bz2 or .xz."""
    return name[: name.rindex(".")] if name.lower().endswith((*_PACKERS,)) else name


def extension(name: str) -> str:
    """In lower case, without its point, and before any that says how the file is compressed."""
    return os.path.splitext(unpacked(name))[1][1:].lower()


def is_touchstone_name(name: str) -> bool:
    return _TOUCHSTONE.search(unpacked(name).lower()) is not None


def ports_in_name(name: str) -> int | None:
    found = _TOUCHSTONE.search(unpacked(name).lower())
    digits = found and (found["ports"] or found["many"])
    return int(digits) if digits and int(digits) else None
