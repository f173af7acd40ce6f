"""Thin a long trace to what a picture can show. Every peak and notch stays."""

import numpy as np

from ...model.arrays import Complexes, Floats, Ints

_COLUMNS = 2000  # across a panel: more than it has pixels
_CELLS = 500  # to a unit of a Smith chart, likewise
_MOST_JOINED = 40_000  # points; beyond that, a line is slow to draw and shows only a blot


def along_axis(x: Floats, y: Floats) -> Ints:
    """Return the points to draw: each narrow column's ends and extremes, and any gap."""
    if len(x) <= 4 * _COLUMNS:
        return np.arange(len(x))
    known = x[np.isfinite(x)]
    low, high = (known.min(), known.max()) if len(known) else (0, 0)
    columns = np.nan_to_num((x - low) / (high - low) * _COLUMNS, posinf=0, neginf=0).astype(int)
    # A sweep that is out of order comes back to a column, and each visit counts on its own.
    starts = np.append(0, np.flatnonzero(np.diff(columns)) + 1)
    if len(starts) > 4 * _COLUMNS:
        starts = np.arange(0, len(x), len(x) // _COLUMNS)
    visit = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(x)))
    finite = np.where(np.isfinite(y), y, np.nan)
    kept = [starts, starts[1:] - 1, np.array([len(x) - 1])]
    for is_wanted in (
        finite == np.fmin.reduceat(finite, starts)[visit],
        finite == np.fmax.reduceat(finite, starts)[visit],
        np.isnan(finite),
    ):
        places = np.flatnonzero(is_wanted)
        kept.append(places[np.diff(visit[places], prepend=-1) != 0])
    return np.unique(np.concatenate(kept))


def in_plane(values: Complexes) -> tuple[Ints, bool]:
    """Return the points to draw on a Smith chart, and whether a line may join them."""
    if len(values) <= 4 * _COLUMNS:
        return np.arange(len(values)), True
    cells = np.round(np.nan_to_num(values) * _CELLS)
    moves = np.flatnonzero(np.append(True, cells[1:] != cells[:-1]))
    if len(moves) <= _MOST_JOINED:
        return moves, True
    return np.sort(np.unique(np.round(cells / 2), return_index=True)[1]), False
