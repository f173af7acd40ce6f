"""Hold the column labels in a comment against the way in which the data was read.

    ! freq[Hz]  re:S11  im:S11  re:S21  im:S21

The labels are read with headings.lark. Most files name their entries in the order of the format,
which one pattern shows, so they never load that grammar's parser.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..model.network import Network
from ..syntax.entry_names import MatrixEntry, entry_of, entry_pattern
from .header_comments import HeaderComments

_REACH = 200  # how many comments above the data the labels may stand
_LONGEST = 2000  # characters of a comment that are looked at
# S2P File: Measurements: S11, S21, S12, S22:
_LIST_OF_COLUMNS = r"(?i)^s[0-9]+p\s+file:\s+measurements?:"
# Trace1 = S21
_NAME_OF_A_TRACE = r"(?i)^(?:measurements?|param(?:eter)?s?|trace ?[0-9]*|data)\s*[:=]"


class Disagreement(NamedTuple):
    comment: int  # its index
    message: str
    contradicts: bool = True  # or else it only gives the ports other numbers


class _Label(NamedTuple):
    comment: int
    entry: MatrixEntry


def label_disagreements(
    header: HeaderComments, network: Network, by_column: bool
) -> Iterator[Disagreement]:
    """Yield what the labels say against the reading. `by_column` tells if S21 was before S12."""
    names = _names_and_line_ends(network.parameter).findall(header.text)
    if not names or _are_in_order(tuple(names), network.ports, by_column):
        return
    labels = _labels(header.comments, network)
    if labels and (found := _disagreement(labels, network, by_column)):
        yield found


@cache
def _names_and_line_ends(letter: str) -> re.Pattern[str]:
    """Find each entry, as "s21" in "re:s21", and with it any line end before the next one."""
    # It starts with the plain letter, which Python finds far sooner, and then looks back at it.
    letter = letter.lower()
    entry = f"{letter}(?<=(?=({entry_pattern(named=False)})){letter})"
    return re.compile(rf"{entry}(?=(?:[^\n{letter}]|(?!{entry}){letter})*(\n?))")


@lru_cache(maxsize=64)
def _are_in_order(names: tuple[tuple[str, ...], ...], ports: int, by_column: bool) -> bool:
    """Return whether these are the file's own entries in its order. A line may start anew."""
    last, starts_a_line = -1, True
    for name, *_, line_end in names:
        _, row, column = entry_of(name)
        if row.mode or not (0 < int(row.name) <= ports and 0 < int(column.name) <= ports):
            return False
        place = _place(int(row.name) - 1, int(column.name) - 1, ports, by_column)
        if place < last and not (place == 0 and starts_a_line):
            return False
        last, starts_a_line = place, bool(line_end)
    return True


def _place(row: int, column: int, ports: int, by_column: bool) -> int:
    return column * ports + row if by_column else row * ports + column


def _labels(comments: Sequence[str], network: Network) -> list[_Label]:
    """Return each entry that labels a column, where it first does."""
    first: dict[MatrixEntry, int] = {}
    for index in range(max(0, len(comments) - _REACH), len(comments)):
        text = re.sub(_LIST_OF_COLUMNS, "freq ", comments[index][:_LONGEST])
        if network.ports == 1:
            text = re.sub(_NAME_OF_A_TRACE, "freq ", text)
        if _names_and_line_ends(network.parameter).search(text.lower()):
            for entry in _entries_if_labels(text):
                first.setdefault(entry, index)
    return [_Label(index, x) for x, index in first.items() if x.letter == network.parameter]


def _entries_if_labels(text: str) -> list[MatrixEntry]:
    """Return the entries of a comment that labels columns, and none for a sentence about S21."""
    from ..syntax.headings import ColumnKind, read_heading, split_at

    words = split_at(re.sub(r"[\s;<>!#|]+", " ", text), " ,")
    columns = [read_heading(word) for word in words if word.strip("-_=*:.()[]")]
    names = [re.search(entry_pattern(named=False), column.heading) for column in columns]
    entries = [entry_of(name[0]) for name in names if name]
    others = (column for column, name in zip(columns, names, strict=True) if not name)
    prose = [x for x in others if x.unknown or (x.kind is ColumnKind.OTHER and not x.parts)]
    if columns and columns[0].kind is ColumnKind.FREQUENCY:
        return entries if len(prose) <= len(entries) // 2 else []
    has_values = "=" in text or any(column.variables for column in columns)
    return entries if len(entries) > 1 and not prose and not has_values else []  # a further line


def _disagreement(labels: list[_Label], network: Network, by_column: bool) -> Disagreement | None:
    count, (first_comment, first) = network.ports, labels[0]
    if count == 1 and all(entry.row.name != entry.column.name for _, entry in labels):
        message = f"this says that the file holds {first}, but a one-port is read as a reflection"
        return Disagreement(first_comment, message)
    for comment, entry in labels:
        if entry.row.mode:
            message = f"the labels name {entry}, but the data is read as single-ended ports"
            return Disagreement(comment, message)

    named = sorted({int(port.name) for _, entry in labels for port in entry[1:]})
    ports = list(range(1, count + 1)) if named[0] > 0 and named[-1] <= count else named
    if len(ports) != count:  # they say nothing of this file, as in a template for any port count
        return None
    rows = [[ports.index(int(port.name)) for port in entry[1:]] for _, entry in labels]
    places = [_place(row, column, count, by_column) for row, column in rows]
    transposed = [_place(row, column, count, not by_column) for row, column in rows]
    is_symmetric = np.array_equal(network.data, network.data.transpose(0, 2, 1))
    if places != sorted(places) and not (is_symmetric and transposed == sorted(transposed)):
        at = next(at for at, (one, other) in enumerate(pairwise(places)) if one > other)
        (comment, early), (_, late) = labels[at : at + 2]
        message = (
            f"the labels have {early} before {late}, "
            f"but the data is read with {late} first, as the format says"
        )
        return Disagreement(comment, message)
    return other_ports(first_comment, ports)


def other_ports(comment: int, ports: list[int]) -> Disagreement | None:
    """Return a note if the analyser's ports, which are in order, are not those from 1 on."""
    if ports == list(range(1, len(ports) + 1)):
        return None
    named = ", ".join(map(str, ports[:8]))
    read = "port 1" if len(ports) == 1 else f"ports 1 to {len(ports)}"
    return Disagreement(comment, f"what the analyser numbers {named} is read as {read}", False)
