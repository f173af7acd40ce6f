"""What a table's column headings mean. The order of the columns means nothing."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..model.records import READ_EXPONENTS

SPACES = " "  # as a separator: any run of spaces
_SEPARATORS = ("\t", ";", ",", "|")

# S21, S_21, S12,3, S12_3, S(2,1), S[2,1], Sdd21
_ENTRY = (
    r"(?P<letter>[syzhg])(?P<modes>[dcs]{2})?"
    r"(?:[(\[] *(?P<a>[0-9]{1,5}) *[,;_ ] *(?P<b>[0-9]{1,5}) *[)\]]"
    r"|_?(?P<c>[0-9]{1,5})[,_](?P<d>[0-9]{1,5})(?![0-9])|_?(?P<e>[0-9])(?P<f>[0-9])(?![0-9]))"
)
_REFERENCE = r"z0_(?P<row>[0-9]{1,5})_(?P<part>re|im)(?: \((?P<name>.*)\))?"  # as we export it
# Freq(Hz), frequency_GHz, f in MHz
_FREQUENCY = r"(?:freq(?:uency|uenz)?|f|stimulus)[\W_]*+(?:in\W+)?(?P<unit>[kmgt]?hz)?\W*"

# The words for each part of an entry. The first part that has one of a heading's words is meant.
_PARTS = {
    "rad": {"rad", "radian", "radians"},
    "deg": {"deg", "degree", "degrees", "\xb0"},
    "angle": {"ang", "angle", "cang", "phase", "pha", "phs", "ph", "arg"},  # in no stated unit
    "db": {"db", "log", "logmag", "mlog", "dbmag", "magdb"},
    "re": {"re", "real"},
    "im": {"im", "imag", "imaginary"},
    "mag": {"mag", "magnitude", "abs", "lin", "linear", "linmag", "mlin", "|"},
}
# Quantities that are derived from an entry, and are no part of it whatever their unit.
_DERIVED = {"delay", "vswr", "swr", "loss", "z", "y", "impedance", "admittance", "ohm", "ohms"}


class Entry(NamedTuple):
    letter: str
    row: tuple[str, int]  # the mode's letter, if it has one, and the port
    column: tuple[str, int]


class Headings(NamedTuple):
    separator: str
    cells: list[str]
    frequency: int | None  # the index of its column
    unit: str | None
    parts: list[tuple[int, Entry, str]]  # each such column, its entry, and which part it holds


def read_headings(line: str) -> Headings | None:
    """None unless some cell names a part of an entry."""
    line = line.lstrip("#% ")
    ways = [(separator, _cells(line, separator)) for separator in _SEPARATORS if separator in line]
    for gap in (r"\s{2,}", r"\s+"):
        cells = _rejoined(re.split(gap, line.strip()), " ")
        if not any(cell.startswith((",", ";")) for cell in cells):  # as in "S11_re ,S11_im"
            ways.append((SPACES, cells))
    understood = (_understood(separator, cells) for separator, cells in ways if len(cells) > 1)
    best = max(understood, key=lambda each: len(each.parts), default=None)
    return best if best and best.parts else None


def references(cells: list[str]) -> Iterator[tuple[int, int, str, str | None]]:
    """For each column of a port's reference: its index, the port, "re" or "im", and any name."""
    for index, cell in enumerate(cells):
        if found := re.fullmatch(_REFERENCE, cell):
            yield index, int(found["row"]), found["part"], found["name"]


def _cells(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip().replace("\\x3b", ";") for cell in _rejoined(cells, separator)]


def _rejoined(cells: list[str], separator: str) -> list[str]:
    """Few tools quote "dB(S(2,1))", whose comma then seems to end a cell."""
    whole: list[str] = []
    for cell in cells:
        if (
            whole
            and re.search(r"[(\[] *[0-9]+ *\Z", whole[-1][-20:])
            and re.match(r" *[0-9]+ *[)\]]", cell)
        ):
            whole[-1] += separator + cell
        elif whole and separator == SPACES and re.fullmatch(r"[(\[]\w*[)\]]", cell):
            whole[-1] += separator + cell  # a unit that stands apart: "Freq (GHz)"
        else:
            whole.append(cell)
    return whole


def _understood(separator: str, cells: list[str]) -> Headings:
    frequency = unit = None
    parts = []
    for index, cell in enumerate(cell[:200].lower() for cell in cells):
        if frequency is None and (found := re.fullmatch(_FREQUENCY, cell)):
            frequency = index
            unit = next((each for each in READ_EXPONENTS if each.lower() == found["unit"]), None)
        elif not cell.startswith(("z0_", "doubt ")) and (part := _entry_and_part(cell)):
            parts.append((index, *part))
    return Headings(separator, cells, frequency, unit, parts)


def _entry_and_part(cell: str) -> tuple[Entry, str] | None:
    labels = list(re.finditer(_ENTRY, cell))
    if len(labels) > 1:  # in "Ch12_S21", only one starts a word
        labels = [x for x in labels if not cell[max(x.start() - 1, 0) : x.start()].isalpha()]
    if len(labels) != 1:
        return None
    (label,) = labels
    words = set(re.findall(r"[a-z]+|[|\xb0]", f"{cell[: label.start()]} {cell[label.end() :]}"))
    part = next((part for part, names in _PARTS.items() if words & names), None)
    own_unit = {"ohm", "ohms"} if label["letter"] != "s" else set()
    if part is None or words & (_DERIVED - own_unit):
        return None
    row, column = (int(label[key]) for key in "abcdef" if label[key])
    modes = label["modes"] or ("", "")
    return Entry(label["letter"].upper(), (modes[0], row), (modes[1], column)), part
