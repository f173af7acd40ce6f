"""What the tools take: a network or a path, or a list or a dict of them."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ..model.diagnostics import warn_unused
from ..model.network import Network, is_from_skrf, require_network
from ..reader import load
from .find_files import File, find

NetworkOrPath = Network | str | os.PathLike[str]
Inputs = NetworkOrPath | Iterable[NetworkOrPath] | Mapping[str, NetworkOrPath]


class Named(NamedTuple):
    """One input, under the name that results give it."""

    name: str
    source: Network | File


def named_inputs(inputs: Inputs) -> list[Named]:
    """List each network and each file once. A dict gives names; a network in a list is "#1"."""
    if isinstance(inputs, Mapping):
        return [each for key, value in inputs.items() for each in _under_key(str(key), value)]
    is_one = isinstance(inputs, str) or is_from_skrf(inputs) or not isinstance(inputs, Iterable)
    items: list[Any] = [inputs] if is_one else list(inputs)  # type: ignore[arg-type]
    if all(map(_is_path, items)):
        return [Named(file.name, file) for file in find(items).files]
    found: list[Named] = []
    for number, item in enumerate(items, 1):
        found += named_inputs(item) if _is_path(item) else _under_key(f"#{number}", item)
    return found


def networks_of(
    inputs: Iterable[NetworkOrPath | File], reading: Mapping[str, Any]
) -> list[Network]:
    """Return the networks themselves, or load them with these arguments."""
    given = list(inputs)
    if reading and all(isinstance(each, Network) for each in given):
        # Refuse a misspelt argument as Python would, though `load` is not called.
        if unknown := reading.keys() - (load.__kwdefaults__ or {}).keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        warn_unused("the arguments for reading", "no file is read")
    return [_network_of(each, reading) for each in given]


def _network_of(source: Any, reading: Mapping[str, Any]) -> Network:
    if isinstance(source, File):
        return load(source.source(), **reading)  # type: ignore[arg-type]
    if _is_path(source):
        return load(source, **reading)
    require_network(source)
    return source  # type: ignore[no-any-return]


def _under_key(key: str, item: Any) -> Iterator[Named]:
    if not _is_path(item):
        require_network(item)
        yield Named(key, item)
        return
    files = find([item]).files
    for file in files:
        yield Named(key if len(files) == 1 else f"{key}: {file.below or file.name}", file)


def _is_path(item: object) -> bool:
    return isinstance(item, str | os.PathLike)
