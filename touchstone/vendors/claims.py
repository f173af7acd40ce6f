"""Hold what the comments claim about the numbers against the way in which the data was read.

Column labels, such as "! freq[Hz] re:S11 im:S11", are read with headings.lark. Most files name
their entries in the format's order, which one pattern shows, so they never load that parser.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..model.diagnostics import ohms, quoted
from ..model.network import Network
from ..syntax.entry_names import MatrixEntry, entry_of, entry_pattern
from ..syntax.lark_parser import terminal
from .header_comments import HeaderComments

# Data is not renormalized
NOT_RENORMALIZED = r"(?:data\s+is|s-parameters\s+are)\s+not\s+renormali[sz]ed"
# S-parameter uses the power definition
WAVES = r"s-parameter\s+uses\s+the\s+(power|pseudo|traveling)\s+definition"

# Rohde & Schwarz lists these below "Port Assignments:" or "Trace info:", a title and a rule.
_LISTS = {"assignments:": r"port\s+assignments:", "trace info:": r"trace\s+info:"}
_TITLE_OR_RULE = r"nominal\s|[-=\s]*$"  # Nominal Port -> Actual Test Port
_ASSIGNMENT = r"(s?[0-9]{1,5})\s*->\s*(\S+)$"  # 1 -> D1,2   or   S11 -> S21
_ONE_PORT = r"([0-9]{1,5})|s([0-9]{1,5})\2"  # 3, or the reflection S33
_PORT_Z = r"portz:?\s+port"  # PortZ  Port1:50+j0  Port2:75+j0
_PORT_Z_ENTRY = r"port-?([0-9]{1,5}):\s*([^\sj]+?)(?:\s*([-+])\s*j\s*(\S+?))?[,;]?(?=\s|$)"
# DescriptorOutline={... NormalizationType=Generalized ... ListOfZo=(1:50)(2:25)}
_SIMBEOR = r"descriptoroutline=(?=.*normalizationtype=generalized).*?listofzo="
_SIMBEOR_ENTRY = r"\(([0-9]{1,5}):([^():]+)\)()()"  # with the groups of _PORT_Z_ENTRY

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


def wave_definition(header: HeaderComments) -> str | None:
    """Return the definition that scikit-rf names when it writes complex references."""
    for _, found in header.matching("definition", WAVES):
        return found[1].lower()
    return None


def not_renormalized(header: HeaderComments) -> int | None:
    """Return the index of a comment that says that the data is not renormalized."""
    for index, _ in header.matching("renormali", NOT_RENORMALIZED):
        return index
    return None


def disagreements(
    header: HeaderComments, network: Network, by_column: bool | None
) -> Iterator[Disagreement]:
    """Yield each comment that disagrees with the reading.

    `by_column` tells whether S21 was read before S12. It is None for a triangle.
    """
    if not header.text:
        return
    if "portz" in header.text:
        yield from _other_references(header.matching("portz", _PORT_Z), _PORT_Z_ENTRY, network)
    if "listofzo" in header.text:
        yield from _other_references(header.matching("listofzo", _SIMBEOR), _SIMBEOR_ENTRY, network)
    if network.mixed_mode is not None:
        return
    if "->" in header.text:
        yield from _reassignments(header)
    if by_column is not None or network.ports == 1:
        names = _names_and_line_ends(network.parameter).findall(header.text)
        if names and not _are_in_order(tuple(names), network.ports, bool(by_column)):
            yield from _against_labels(_labels(header.comments, network), network, bool(by_column))


def _other_references(
    lists: Iterator[tuple[int, re.Match[str]]], entry: str, network: Network
) -> Iterator[Disagreement]:
    """Yield each list of the ports' impedances that differs from the references that are read."""
    for index, found in lists:
        entries = re.findall(entry, found.string.lower())
        # The numbers are the writer's ports, which need not be the file's.
        for place, (port, real, sign, imaginary) in enumerate(entries):
            if not all(map(terminal("NUMBER").fullmatch, (real, imaginary or "0"))):
                continue
            row = place if len(entries) == network.ports else int(port) - 1
            stated = complex(float(real), float(imaginary or 0) * (-1 if sign == "-" else 1))
            if 0 <= row < network.ports and not np.isclose(stated, network.z0[0, row], rtol=1e-4):
                message = (
                    f"a comment has port {port} at {ohms(stated)} ohms, "
                    f"but the data is read as referred to {ohms(network.z0[0, row])}"
                )
                yield Disagreement(index, message)
                break


def _reassignments(header: HeaderComments) -> Iterator[Disagreement]:
    """Yield what a list of assignments says against the ports or the trace that are read."""
    for clue, opening in _LISTS.items():
        for index, _ in header.matching(clue, opening):
            assignments = sorted(_assignments_below(header, index), key=lambda x: (len(x[1]), x[1]))
            ports = [_port_in(actual) for _, _, actual in assignments]
            if all(ports) and ports == sorted(set(ports)):
                yield from _other_ports(index, ports)
            elif changed := [each for each in assignments if each[1] != each[2]]:
                later, nominal, actual = min(changed)
                claim = f"{nominal.upper()} stands for {quoted(actual.upper())} in a comment"
                yield Disagreement(later, f"{claim}, but it is read as {nominal.upper()}")


def _port_in(actual: str) -> int:
    """Return the port that a name such as "S33" is of, or 0 if it is not of a single port."""
    found = re.fullmatch(_ONE_PORT, actual)
    return int(found[1] or found[2]) if found else 0


def _assignments_below(header: HeaderComments, index: int) -> Iterator[tuple[int, str, str]]:
    for later, comment in enumerate(header.comments[index + 1 :], index + 1):
        if found := re.match(_ASSIGNMENT, comment.lower()):
            yield later, found[1], found[2]
        elif not re.match(_TITLE_OR_RULE, comment.lower()):
            return


@cache
def _names_and_line_ends(letter: str) -> re.Pattern[str]:
    """Return a pattern that finds each entry, as "s21" in "re:s21", and any line end after it."""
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


def _labels(comments: Sequence[str], network: Network) -> dict[MatrixEntry, int]:
    """Return each entry that labels a column, with the index of the first comment that has it."""
    first: dict[MatrixEntry, int] = {}
    for index in range(max(0, len(comments) - _REACH), len(comments)):
        text = re.sub(_LIST_OF_COLUMNS, "freq ", comments[index][:_LONGEST])
        if network.ports == 1:
            text = re.sub(_NAME_OF_A_TRACE, "freq ", text)
        if _names_and_line_ends(network.parameter).search(text.lower()):
            for entry in _entries_if_labels(text):
                first.setdefault(entry, index)
    return {entry: index for entry, index in first.items() if entry.letter == network.parameter}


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


def _against_labels(
    labels: dict[MatrixEntry, int], network: Network, by_column: bool
) -> list[Disagreement]:
    """Return the first thing, if any, that the column labels say against the reading."""
    if not labels:
        return []
    count, entries = network.ports, list(labels)
    first = entries[0]
    if count == 1 and all(entry.row.name != entry.column.name for entry in entries):
        message = f"a comment says the file holds {first}, but a one-port is read as a reflection"
        return [Disagreement(labels[first], message)]
    if modal := next((entry for entry in entries if entry.row.mode), None):
        message = f"the labels name {modal}, but the data is read as single-ended ports"
        return [Disagreement(labels[modal], message)]

    named = sorted({int(port.name) for entry in entries for port in entry[1:]})
    ports = list(range(1, count + 1)) if named[0] > 0 and named[-1] <= count else named
    if len(ports) != count:  # they say nothing of this file, as in a template for any port count
        return []
    rows = [[ports.index(int(port.name)) for port in entry[1:]] for entry in entries]
    places = [_place(row, column, count, by_column) for row, column in rows]
    transposed = [_place(row, column, count, not by_column) for row, column in rows]
    is_symmetric = np.array_equal(network.data, network.data.transpose(0, 2, 1))
    if places != sorted(places) and not (is_symmetric and transposed == sorted(transposed)):
        at = next(at for at, (one, other) in enumerate(pairwise(places)) if one > other)
        early, late = entries[at : at + 2]
        message = (
            f"the labels have {early} before {late}, "
            f"but the data is read with {late} first, as the format says"
        )
        return [Disagreement(labels[early], message)]
    return _other_ports(labels[first], ports)


def _other_ports(comment: int, ports: list[int]) -> list[Disagreement]:
    """Return a note if the analyser's ports, which are in order, are not those from 1 on."""
    if ports == list(range(1, len(ports) + 1)):
        return []
    named = ", ".join(map(str, ports[:8]))
    read = "port 1" if len(ports) == 1 else f"ports 1 to {len(ports)}"
    return [Disagreement(comment, f"what the analyser numbers {named} is read as {read}", False)]
