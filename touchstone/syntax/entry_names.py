"""Read the names of matrix entries in headings, such as S21, Sdd11 or Z(in,out)."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from .lark_parser import heading_pattern

_DIGITS = re.compile("[0-9]+")


class Port(NamedTuple):
    mode: str  # "d", "c", "s" or none
    name: str  # most often a number


class MatrixEntry(NamedTuple):
    letter: str
    row: Port
    column: Port

    def __str__(self) -> str:
        ports = self.row.name + self.column.name
        if not (ports.isdigit() and len(ports) == 2):
            ports = f"({self.row.name},{self.column.name})"
        return self.letter + self.row.mode + self.column.mode + ports


@cache
def entry_pattern(named: bool = True) -> str:
    """Return the pattern of an entry. Without `named`, its ports must be numbers."""
    numbered = rf"{heading_pattern('NUMBERED_ENTRY')}|\b{heading_pattern('SPACED_ENTRY')}"
    return f"{heading_pattern('NAMED_ENTRY')}|{numbered}" if named else numbered


def entry_of(word: str, is_named: bool = False) -> MatrixEntry:
    """Read a word that is a NAMED_ENTRY of headings.lark, or else an entry with numbers."""
    letter, ports = word[0].upper(), word[1:].lstrip("Tt")
    if is_named:
        row, column = (ports[1:-1] if ports[0] == "(" else ports).split(",")
        return MatrixEntry(letter, Port("", row.strip()), Port("", column.strip()))
    modes = ports[:2].lower() if ports[0].isalpha() else ("", "")
    numbers = _DIGITS.findall(ports)
    row, column = numbers if numbers[1:] else numbers[0]
    return MatrixEntry(letter, _port(modes[0], row), _port(modes[1], column))


@lru_cache(maxsize=1024)
def _port(mode: str, digits: str) -> Port:
    return Port(mode, str(int(digits)))
