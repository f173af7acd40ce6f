"""Keep each comment that stood among the data with its point, which is known by its frequency."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..model.arrays import Floats
from ..model.diagnostics import hertz
from ..model.network import Network
from ..model.noise import Noise
from ..model.remarks import Places
from .escaping import comment_line


class Placed(NamedTuple):
    row: int  # which of the point's lines, from 0
    is_beside: bool  # at the end of that line, and not above it
    text: str


class AmongData(NamedTuple):
    points: Mapping[int, list[Placed]]  # by the index of the point in the new file
    noise: Mapping[int, list[Placed]]
    below: list[str]  # under the last row


def among_data(
    texts: dict[int, str], places: Places | None, network: Network, noise: Noise | None
) -> tuple[AmongData, set[int], bool]:
    """Place comments at their points.

    Return the places, the indices of the comments that are settled, and whether any comment has
    lost its point.
    """
    among = AmongData(defaultdict(list), defaultdict(list), [])
    placed: set[int] = set()
    orphans: set[str] = set()
    if places is None:
        return among, placed, False
    # A comment belongs to the row that it ends, or else to the next one.
    rows = places.row_lines.searchsorted(places.comment_lines)
    first_lines, new_points = places.point_lines, _new_indices(places.frequency, network.frequency)
    if places.noise_lines is not None and places.noise_frequency is not None:
        first_lines = np.append(first_lines, places.noise_lines)
        new_points += _new_indices(
            places.noise_frequency, noise.frequency if noise else np.empty(0)
        )
    first_rows = places.row_lines.searchsorted(first_lines)
    points = first_rows.searchsorted(rows, side="right") - 1

    for index, text in texts.items():
        line, row, point = places.comment_lines[index], int(rows[index]), int(points[index])
        if line < first_lines[0]:
            continue
        if row == len(places.row_lines):
            among.below.append(text)
        elif (new_point := new_points[point]) is not None:
            table = among.points if point < len(places.point_lines) else among.noise
            is_beside = bool(places.row_lines[row] == line)
            table[new_point].append(Placed(row - int(first_rows[point]), is_beside, text))
        elif text not in orphans:
            orphans.add(text)  # it goes to the top, once
            continue
        placed.add(index)
    return among, placed, bool(orphans)


def lifted(among: AmongData, network: Network) -> Iterator[str]:
    """Yield the comments for the top of the file, each group under a line that says its place."""
    tables = [("At", network.frequency, among.points)]
    if network.noise:
        tables.append(("In the noise data at", network.noise.frequency, among.noise))
    for place, frequency, comments in tables:
        for point in sorted(comments):
            yield f"{place} {hertz(frequency[point])}:"
            yield from (each.text for each in comments[point])
    if among.below:
        yield from ("Below the data:", *among.below)


def with_comments(point: str, comments: list[Placed]) -> str:
    """Add a point's comments to its lines. Those of lines that it has lost go to the last."""
    lines = point.split("\n")
    above: list[list[str]] = [[] for _ in lines]
    for row, is_beside, text in comments:
        row = min(row, len(lines) - 1)
        if is_beside and "!" not in lines[row]:
            lines[row] += " " + comment_line(text)
        else:
            above[row].append(comment_line(text))
    return "\n".join(each for row, line in enumerate(lines) for each in (*above[row], line))


def _new_indices(old: Floats, new: Floats) -> list[int | None]:
    """Return each old point's index among the new. Of a repeated frequency, the first survives."""
    index_of = {frequency: index for index, frequency in enumerate(new.tolist())}
    return [index_of.pop(frequency, None) for frequency in old.tolist()]
