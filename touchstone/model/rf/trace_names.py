"""The names of matrix entries, such as S21, S12,3 and Sdd21."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..diagnostics import TraceError, listed, quoted, warn
from ..modes import Mode
from ..network import Network
from ..records import Parameter


def row_labels(ports: int, modes: Sequence[Mode] | None) -> list[tuple[str, int]]:
    """Return each row's mode letter and port number. Pairs are numbered in order of appearance."""
    if modes is None:
        return [("", port) for port in range(1, ports + 1)]
    numbers: dict[frozenset[int], int] = {}
    return [
        (mode.kind.lower(), numbers.setdefault(frozenset(mode.ports), len(numbers) + 1))
        for mode in modes
    ]


def trace_rows(parameter: str, ports: int, modes: Sequence[Mode] | None) -> Iterator[list[str]]:
    """Yield the names of the entries, a row at a time."""
    labels = row_labels(ports, modes)
    return ([_name(parameter, ports, row, column) for column in labels] for row in labels)


@lru_cache(maxsize=256)
def trace_name(
    parameter: str, ports: int, modes: Sequence[Mode] | None, row: int, column: int
) -> str:
    labels = row_labels(ports, modes)
    return _name(parameter, ports, labels[row], labels[column])


def _name(parameter: str, ports: int, row: tuple[str, int], column: tuple[str, int]) -> str:
    return f"{parameter}{row[0]}{column[0]}{row[1]}{',' if ports > 9 else ''}{column[1]}"


def _parts(name: str) -> re.Match[str]:
    match = re.fullmatch(
        r"([syzhg])(?:([dcs])([dcs]))?(?:([0-9])([0-9])|([0-9]{1,9})[,_]([0-9]{1,9}))", name.lower()
    )
    if not match:
        raise TraceError(f"{quoted(name)} is not a trace name such as S21, S12,3 or Sdd21")
    return match


def split_names(names: str | Iterable[str]) -> list[str]:
    """Split text into names at its commas, except for the comma inside a name such as S12,3."""
    if not isinstance(names, str):
        return list(names)
    return [name.strip() for name in re.split(r",(?![0-9])", names) if name.strip()]


def split_traces(names: str | Iterable[str]) -> list[str]:
    """Split text into the names of traces, at commas or spaces."""
    return [word for name in split_names(names) for word in re.split(r"\s+(?![0-9])", name)]


@lru_cache(maxsize=256)
def parameter_named(name: str) -> Parameter:
    return Parameter(_parts(name)[1].upper())


def names_reflection(name: str) -> bool:
    match = _parts(name)
    return match[2] == match[3] and int(match[4] or match[6]) == int(match[5] or match[7])


@lru_cache(maxsize=256)
def trace_index(
    name: str, parameter: str, ports: int, modes: Sequence[Mode] | None
) -> tuple[int, int]:
    """Return the row and column, from 0, that a name means."""
    match = _parts(name)
    letter, a, b = match[1].upper(), match[2] or "", match[3] or ""
    if letter != parameter:
        raise TraceError(f"this network holds {parameter}-parameters: convert it to {letter} first")
    labels = row_labels(ports, modes if a else None)
    row, column = (a, int(match[4] or match[6])), (b, int(match[5] or match[7]))
    if row not in labels or column not in labels:
        raise TraceError(f"this {ports}-port has no {name}")
    return labels.index(row), labels.index(column)


def entry_named(network: Network, name: str, parameter: str) -> tuple[int, int]:
    """Return the row and column that a trace's name stands for."""
    row, column = trace_index(name, parameter, network.ports, network.mixed_mode)
    if network.mixed_mode and not names_modes(name):
        meant = trace_name(parameter, network.ports, network.mixed_mode, row, column)
        warn(f"this network is mixed-mode, so {name} is its {meant}: ask for that by name")
    return row, column


@lru_cache(maxsize=256)
def names_modes(name: str) -> bool:
    """Return whether a trace's name has modes in it, as Sdd21 has and S21 has not."""
    return re.fullmatch(r"[syzhg][dcs]{2}[0-9,_]+", name.lower()) is not None


def listed_traces(parameter: str, modes: Sequence[Mode] | None, chosen: ArrayLike) -> str:
    """Return the names of the first few of the chosen (N, N) entries."""
    entries, ports = np.argwhere(chosen).tolist(), np.shape(chosen)[0]
    return listed((trace_name(parameter, ports, modes, *x) for x in entries), len(entries))
