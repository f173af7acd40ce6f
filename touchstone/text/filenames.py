"""Tell a file's compression, its kind and its port count from its name."""

import os
import re
from importlib import import_module
from types import ModuleType

EXPORTS = ("json", "csv", "npz")

_PACKERS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
# amplifier.s2p, filter.ts, or package.s12, since Sonnet has no "p" from ten ports on
_TOUCHSTONE = re.compile(
    r"\.(?:ts|tou|[syzhg](?:n|(?P<ports>[0-9]{1,9}))p|s(?P<many>[1-9][0-9]))\Z"
)


def compression(name: str) -> ModuleType | None:
    """Return the module that opens a file of this name, or None if it is not compressed."""
    ending = name.removeprefix(unpacked(name))
    return import_module(_PACKERS[ending.lower()]) if ending else None


def unpacked(name: str) -> str:
    """Return the name without .gz, .bz2 or .xz."""
    return name[: name.rindex(".")] if name.lower().endswith((*_PACKERS,)) else name


def extension(name: str) -> str:
    """Return the extension that gives the kind of file, in lower case: "s2p" for a.S2P.gz."""
    return os.path.splitext(unpacked(name))[1][1:].lower()


def is_touchstone_name(name: str) -> bool:
    return is_channel_name(name) or _TOUCHSTONE.search(unpacked(name).lower()) is not None


def promises_touchstone(name: str, has_headings: bool) -> bool:
    """Return whether a file should hold Touchstone. One with no name, such as "<stdin>", should."""
    is_nameless = not name or (name[0], name[-1]) == ("<", ">")
    return not has_headings if is_nameless else is_touchstone_name(name)


def is_channel_name(name: str) -> bool:
    """Return whether a name ends in .S1 or .S2: an older analyser's channel, not a port count."""
    return extension(name) in ("s1", "s2")


def ports_in_name(name: str) -> int | None:
    found = _TOUCHSTONE.search(unpacked(name).lower())
    digits = found and (found["ports"] or found["many"])
    return int(digits) if digits and int(digits) else None
