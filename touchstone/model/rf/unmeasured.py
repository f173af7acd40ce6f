"""Entries that an analyser did not measure, and filled with one constant."""

from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Complexes, Flags
from ..diagnostics import warn
from ..records import Parameter
from .trace_names import listed_traces

if TYPE_CHECKING:
    from ..network import Network

_FILLS = {"0": 0.0, "1+0j": 1.0, "-200 dB": 1e-10, "-3000 dB": 1e-150}


def filled_entries(data: Complexes) -> dict[str, Flags]:
    """By the name of each fill, the (N, N) entries of S that hold it at every point.

    An ideal network is full of such constants, so 0 and 1 count only beside entries that vary.
    """
    first, last = data[0], data[-1]
    found = {}
    for name, value in _FILLS.items():
        is_fill = first == value if value in (0, 1) else np.abs(np.abs(first) / value - 1) < 1e-9
        rows, columns = (is_fill & (first == last)).nonzero()
        if not len(rows):
            continue
        is_constant = (data[:, rows, columns] == first[rows, columns]).all(axis=0)
        is_fill[:] = False
        is_fill[rows[is_constant], columns[is_constant]] = True
        if is_fill.any() and (value not in (0, 1) or (data != first).any()):
            found[name] = is_fill
    return found


def surely_unmeasured(data: Complexes) -> dict[str, Flags]:
    """Those that no model explains: a matched reciprocal line has zeros, as has a one-way part."""
    found = filled_entries(data)
    if list(found) == ["0"]:
        has_undriven_port = found["0"].all(axis=0).any()
        is_reciprocal = np.allclose(data, data.transpose(0, 2, 1), rtol=1e-9, atol=0)
        if found["0"].sum() == 1 or (is_reciprocal and not has_undriven_port):
            return {}
    return found


def warn_of_mixing(network: "Network") -> None:
    """Before a conversion in which each entry of the result depends on several."""
    if network.parameter != Parameter.S:
        return
    for fill, entries in surely_unmeasured(network.data).items():
        names = listed_traces(network.parameter, network.mixed_mode, entries)
        warn(
            f"{names}: {fill} at every point, as an analyser fills what it did not measure. "
            "This conversion mixes that into the other entries"
        )
