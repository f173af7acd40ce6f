"""Choose the columns of a table that make up the matrix. Whatever is missing is refused by name."""

import re
from collections import defaultdict
from itertools import product
from typing import NamedTuple

from ...findings.report import FatalError
from ...model.diagnostics import listed, quoted
from ...postpass.option_line import NAME_THE_COLUMNS
from ...syntax.entry_names import MatrixEntry, Port
from ...syntax.headings import Column
from .rows import Section

# The pairs of parts that give a value, the most exact first.
_FORMS = [("re", "im"), *product(("mag", "db", "loss"), ("deg", "rad", "angle"))]
LACKS = {
    "re": "imaginary part",
    "im": "real part",
    "mag": "phase",
    "db": "phase",
    "loss": "phase",
    **dict.fromkeys(("deg", "rad", "angle"), "magnitude that goes with the phase"),
}
EXPORT_BOTH_PARTS = "export Touchstone, or each entry as real and imaginary parts, or dB and phase"
_Named = list[tuple[Section, int, Column]]  # the columns that name an entry, with their places


class Place(NamedTuple):
    line: int  # of the headings of its section
    column: int
    part: str


class Matrix(NamedTuple):
    parameter: str
    ports: list[Port]
    pairs: dict[MatrixEntry, tuple[Place, Place]]
    variables: tuple[str, ...]


def choose_matrix(sections: list[Section], can_fill: bool) -> Matrix:
    """Return the first whole matrix that the columns hold, trying S and then Y, Z, H and G."""
    named = [
        (section, index, column)
        for section in sections
        for index, column in enumerate(section.header.columns)
        if column.entry
    ]
    by_letter = defaultdict(list)
    for each in [each for each in named if not each[2].is_memory] or named:
        by_letter[_entry(each[2]).letter].append(each)
    errors, least_ports = [], 0
    for letter in sorted(by_letter, key="SYZHG".index):
        ports = _ports([column for *_, column in by_letter[letter]])
        is_to_be_filled = can_fill and letter == "S"
        if is_to_be_filled:
            ports = _with_ports_between(ports + other_modes(ports), by_letter[letter])
        try:
            if len(ports) >= least_ports:
                matrix = _matrix(letter, ports, by_letter[letter], sections)
                if not is_to_be_filled:
                    _require_every_entry(matrix, sections[0].header.line)
                return matrix
        except FatalError as error:
            errors.append(error)
            least_ports = max(least_ports, len(ports))
    raise errors[0]


def export_or_fill(letter: str) -> str:
    """Return the hint for a table that holds only a part of its matrix."""
    fill = ", or let the others count as not measured with fill=0 (--fill 0)"
    return "export every entry of the matrix" + (fill if letter == "S" else "")


def not_understood(column: Column, line: int) -> FatalError:
    message = f"{quoted(column.unknown or '')} in {quoted(column.heading)} is not understood"
    if column.derived == "LOSS":
        message += ": writers differ in the sign of a loss"
    elif column.derived in ("DERIVED", "WAVE_RATIO"):
        message += " as a part of the entry, so its magnitude or phase is missing"
        return FatalError("bad-table", line, message, EXPORT_BOTH_PARTS)
    return FatalError("bad-table", line, message, NAME_THE_COLUMNS)


def _entry(column: Column) -> MatrixEntry:
    assert column.entry
    return column.entry


def _ports(columns: list[Column]) -> list[Port]:
    """Return the ports that the columns name, sorted if their names differ only in a number."""
    # Beside S11, a column of S21's delay makes no two-port, nor does one that names no part.
    telling = [x for x in columns if not x.derived and (x.parts or not x.unknown)] or columns
    ports = list(dict.fromkeys(port for column in telling for port in _entry(column)[1:]))
    if len({(port.mode, re.sub("[0-9]+", "", port.name)) for port in ports}) == 1:
        ports.sort(key=lambda port: [int(each) for each in re.findall("[0-9]+", port.name)])
    return ports


def _with_ports_between(ports: list[Port], named: _Named) -> list[Port]:
    """Add the ports that a table to be filled skips, so that its S41 does not become S31."""
    is_whole = len({column.entry for *_, column in named}) >= len(ports) ** 2
    if is_whole or not all(re.fullmatch("[1-9][0-9]?", x.name) and not x.mode for x in ports):
        return ports
    return [ports[0]._replace(name=str(x + 1)) for x in range(int(ports[-1].name))]


def other_modes(ports: list[Port]) -> list[Port]:
    """Return the common mode of each pair that has only its differential one, and the reverse."""
    others = [Port("c" if mode == "d" else "d", name) for mode, name in ports if mode in ("c", "d")]
    return [port for port in others if port not in ports]


def _require_some_phase(columns: list[Column], line: int) -> None:
    """Refuse a table with no phase at all. This comes first, since no other mend would help."""
    parts = {part for column in columns for part in column.parts}
    has_plain_words = all(x.parts or not x.unknown for x in columns if x.entry)
    if parts and parts <= {"mag", "db"} and has_plain_words:
        entry = next(column.entry for column in columns if column.entry)
        message = f"the table has no phase for {listed([entry])}"
        raise FatalError("bad-table", line, message, EXPORT_BOTH_PARTS)


def _matrix(letter: str, ports: list[Port], named: _Named, sections: list[Section]) -> Matrix:
    first, line = sections[0].header, sections[0].header.line
    found: dict[MatrixEntry, dict[str, list[Place]]] = defaultdict(dict)
    unknown: dict[MatrixEntry, FatalError] = {}
    sweeps: dict[tuple[tuple[str, ...], str], None] = {}
    for section, index, column in named:
        if column.unknown:
            unknown.setdefault(_entry(column), not_understood(column, section.header.line))
            continue
        parts = found[_entry(column)]
        for part in column.parts:
            parts.setdefault(part, []).append(Place(section.header.line, index, part))
        if column.variables or section.setup:
            sweeps[column.variables, section.setup] = None

    _require_some_phase([column for each in sections for column in each.header.columns], line)
    whole = {entry: pair for entry, parts in found.items() if (pair := _pair(parts))}
    for entry, error in unknown.items():
        if entry not in whole and {entry.row, entry.column} <= set(ports):
            raise error
    for entry in (each for each in found if each not in whole):
        lacks = next((LACKS[part] for part in found[entry]), "phase or imaginary part")
        message = f"the table has no {lacks} for {listed([entry])}"
        is_elsewhere = any(x.parts and not x.entry for x in first.columns)  # "S11 dB, Phase"
        hint = NAME_THE_COLUMNS if is_elsewhere or first.is_stated else EXPORT_BOTH_PARTS
        if whole and hint == EXPORT_BOTH_PARTS:
            hint += "; or skip this entry with a '-' in headings= (--headings)"
        raise FatalError("bad-table", line, message, hint)
    _require_one_sweep(list(sweeps), line)
    for entry, parts in found.items():
        _require_one_of_each(entry, parts)
    return Matrix(letter, ports, whole, next(iter(sweeps))[0] if sweeps else ())


def _pair(parts: dict[str, list[Place]]) -> tuple[Place, Place] | None:
    for first, second in _FORMS:
        if first in parts and second in parts:
            return parts[first][0], parts[second][0]
    return None


def _require_one_sweep(sweeps: list[tuple[tuple[str, ...], str]], line: int) -> None:
    if len(sweeps) < 2:
        return
    words = [[*variables, *re.findall(r"\w+=[^;}]*", setup)] for variables, setup in sweeps]
    shared = set.intersection(*map(set, words))
    names = (" ".join(dict.fromkeys(x for x in each if x not in shared)) for each in words)
    message = f"the table holds {len(sweeps)} sweeps: {listed(names, len(sweeps))}"
    raise FatalError("bad-table", line, message, "export one of them")


def _require_one_of_each(entry: MatrixEntry, parts: dict[str, list[Place]]) -> None:
    for first, second, *_ in (places for places in parts.values() if places[1:]):
        name, line = listed([entry]), second.line
        if first.line != line:
            message = f"a second table of {name} starts here, under other headings"
            raise FatalError("bad-table", line, message, "split the file here")
        message = f"two columns hold the same part of {name}"
        raise FatalError("bad-table", line, message, NAME_THE_COLUMNS)


def _require_every_entry(matrix: Matrix, line: int) -> None:
    letter, ports, held, _ = matrix
    if absent := len(ports) ** 2 - len(held):
        entries = (MatrixEntry(letter, *each) for each in product(ports, ports))
        missing = listed((entry for entry in entries if entry not in held), absent)
        message = f"the table holds {listed(held)}, but no {missing}"
        raise FatalError("bad-table", line, message, export_or_fill(letter))
