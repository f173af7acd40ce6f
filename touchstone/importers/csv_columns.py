"""Which columns of a table make up the matrix. Whatever is missing is refused by name."""

from collections import defaultdict
from itertools import count, islice, product
from typing import NamedTuple

from ..findings.report import FatalError
from ..model.modes import Mode
from ..model.shapes import MAX_PORTS
from .csv_headings import Entry, Headings

# The pairs of parts that give a value, the most exact first.
_FORMS = [("re", "im"), *product(("mag", "db"), ("deg", "rad", "angle"))]
_LACKS = {"re": "imaginary part", "im": "real part", "mag": "angle", "db": "angle"}
_MOST_NAMED = 6

Label = tuple[str, int]


class Pair(NamedTuple):
    form: tuple[str, str]
    columns: tuple[int, int]


class Matrix(NamedTuple):
    parameter: str
    labels: list[Label]  # of the rows
    pairs: list[Pair]  # row by row


def matrix_columns(headings: Headings, line: int) -> Matrix:
    letters = {entry.letter for _, entry, _ in headings.parts}
    letter = min(letters, key="SYZHG".index)
    found: dict[Entry, dict[str, int]] = defaultdict(dict)
    for index, entry, part in headings.parts:
        if entry.letter == letter and found[entry].setdefault(part, index) != index:
            message = f"two columns hold the same part of {_name(entry)}"
            raise FatalError("bad-table", line, message, "remove the one that is not wanted")

    labels = list(dict.fromkeys(label for entry in found for label in (entry.row, entry.column)))
    numbers = [number for _, number in labels]
    if min(numbers) < 1 or max(numbers) > MAX_PORTS:
        raise FatalError("bad-table", line, f"ports are numbered from 1 to {MAX_PORTS:,}")
    if not any(mode for mode, _ in labels):
        labels = [("", port) for port in range(1, max(numbers) + 1)]
    entries = (Entry(letter, row, column) for row in labels for column in labels)
    if len(found) < len(labels) ** 2:
        missing = islice((_name(each) for each in entries if each not in found), _MOST_NAMED)
        more = len(labels) ** 2 - len(found) - _MOST_NAMED
        message = f"the table has no {', '.join(missing)}"
        if more > 0:
            message += f" and {more:,} more"
        raise FatalError("bad-table", line, message, "export every entry of the matrix")
    return Matrix(letter, labels, [_pair(entry, found[entry], line) for entry in entries])


def assumed_modes(labels: list[Label]) -> list[Mode]:
    """Names such as Sdd21 do not say which ports pair up. This numbers them in turn."""
    numbers = count(1)
    ports: dict[int, tuple[int, ...]] = {}
    for mode, pair in sorted(labels, key=lambda label: label[1]):
        if pair not in ports:
            ports[pair] = tuple(islice(numbers, 1 if mode == "s" else 2))
    return [Mode(mode.upper(), ports[pair]) for mode, pair in labels]


def _pair(entry: Entry, parts: dict[str, int], line: int) -> Pair:
    for first, second in _FORMS:
        if first in parts and second in parts:
            return Pair((first, second), (parts[first], parts[second]))
    lacks = next((_LACKS[part] for part in parts if part in _LACKS), "magnitude")
    hint = "export real and imaginary parts, or magnitudes and angles"
    raise FatalError("bad-table", line, f"the table has no {lacks} for {_name(entry)}", hint)


def _name(entry: Entry) -> str:
    (row_mode, row), (column_mode, column) = entry.row, entry.column
    comma = "," if max(row, column) > 9 else ""
    return f"{entry.letter}{row_mode}{column_mode}{row}{comma}{column}"
