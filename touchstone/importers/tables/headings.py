"""The transformer for headings.lark: what one heading says of its column."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from lark import Token, Transformer, UnexpectedInput

from ...model.records import READ_EXPONENTS
from ...syntax.lark_parser import heading_parser

_LONGEST = 20_000  # characters. ADS lists every entry in the frequency's heading

# The part that each set of words means. Any other set contradicts itself.
_PARTS = {
    frozenset(words.split()): parts
    for parts, spellings in {
        ("re",): ["RE", "RE LINEAR"],
        ("im",): ["IM", "IM LINEAR"],
        ("re", "im"): ["RECT"],
        ("mag",): ["MAG", "LINEAR", "MAG LINEAR"],
        ("db",): ["DB", "DB MAG", "IN_DB"],
        ("deg",): ["DEG", "ANGLE DEG"],
        ("rad",): ["RAD", "ANGLE RAD"],
        ("angle",): ["ANGLE"],  # in no stated unit
    }.items()
    for words in spellings
}
_PART_WORDS = frozenset().union(*_PARTS)
_ENTRY_WORDS = ("NUMBERED_ENTRY", "NAMED_ENTRY")
_UNIT_WORDS = ("HERTZ", "OHM", "SIEMENS", "UNITY")
# By the letter, and for the hybrids the port of a diagonal entry. The others have no dimension.
_UNITS = {"Z": "OHM", "Y": "SIEMENS", "H1": "OHM", "H2": "SIEMENS", "G1": "SIEMENS", "G2": "OHM"}
_PREFIXES = {"p": -12, "n": -9, "u": -6, "\xb5": -6, "\u03bc": -6, "k": 3, "g": 9}


class Kind(Enum):
    ENTRY = auto()
    FREQUENCY = auto()
    REFERENCE = auto()
    NOISE = auto()
    REMARK = auto()
    OTHER = auto()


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


@dataclass(frozen=True)
class Column:
    heading: str = ""
    kind: Kind = Kind.OTHER
    entry: MatrixEntry | None = None
    parts: tuple[str, ...] = ()  # two, if each cell holds a complex number
    power: int | None = None  # of ten, by which its unit scales it
    variables: tuple[str, ...] = ()  # and labels, which tell one set of data from another
    port: int | None = None  # whose reference it is
    port_name: str | None = None
    unknown: str | None = None  # the first word that was not understood. The column is then unused
    is_derived: bool = False  # it holds a quantity such as VSWR


@lru_cache(maxsize=1024)
def read_heading(text: str) -> Column:
    if not text:
        return Column()
    if len(text) > _LONGEST:
        return Column(text, unknown=text[:20])
    try:
        column = _TRANSFORMER.transform(heading_parser().parse(text))
    except UnexpectedInput as error:  # such as a bracket that is never closed
        return Column(text, unknown=text[error.pos_in_stream or 0 :].split(" ")[0] or text)
    return replace(column, heading=text)


def frequency_power(unit: str) -> int:
    return next(power for name, power in READ_EXPONENTS.items() if name.lower() == unit.lower())


_Words = list[Token | list[Token]]


class _ToColumn(Transformer[Token, Column]):
    """A method for each rule, in the grammar's order."""

    def start(self, children: list[Column]) -> Column:
        return children[0]

    def heading(self, children: list[Token | list[Token] | tuple[str, ...]]) -> Column:
        column = _column(_flat([each for each in children if not isinstance(each, tuple)]))
        for parts in (each for each in children if isinstance(each, tuple)):
            column = replace(column, parts=column.parts or parts)
        return column

    def group(self, children: _Words) -> list[Token]:
        words = _flat(children)
        if not any(word.type in _ENTRY_WORDS for word in words):
            return words
        # dB(mag(S11)) is in decibels, but mag(dB(S11)) has lost their sign.
        return [word.update("IN_DB") if word.type == "DB" else word for word in words]

    def bars(self, children: list[Token]) -> list[Token]:
        return [Token("MAG", "|"), *children]

    def complex_format(self, children: list[Token]) -> tuple[str, ...]:
        return tuple(word.type.lower() for word in children)

    def port_reference(self, children: list[Token]) -> Column:
        _, port, part = children[0].lower().split("_")
        name = children[1][1:-1] if children[1:] else None
        return Column(kind=Kind.REFERENCE, parts=(part,), port=int(port), port_name=name)

    def noise(self, children: list[Token]) -> Column:
        return Column(kind=Kind.NOISE, parts=(children[0].lower(),))

    def remark(self, children: list[Token]) -> Column:
        return Column(kind=Kind.REMARK)


_TRANSFORMER = _ToColumn(visit_tokens=False)


def _flat(children: _Words) -> list[Token]:
    return [word for each in children for word in (each if isinstance(each, list) else [each])]


def _column(words: list[Token]) -> Column:
    """One subject, one part and one unit that suits them. Any word beyond those is unknown."""
    subjects = [x for x in words if x.type in (*_ENTRY_WORDS, "FREQUENCY", "REFERENCE_IMPEDANCE")]
    part_words = [word for word in words if word.type in _PART_WORDS]
    units = [word for word in words if word.type in _UNIT_WORDS]
    unknown = [word for word in words if word.type in ("UNKNOWN", "DERIVED")]

    column = _subject(subjects, units)
    parts = _PARTS.get(frozenset(word.type for word in part_words), ())
    if part_words and (not parts or column.kind is Kind.FREQUENCY):
        unknown.append(part_words[-1])
    column = replace(column, parts=parts)
    power = _power(units[0], column) if units else None
    unknown += [*subjects[1:], *units[power is not None :]]
    return replace(
        column,
        power=power,
        variables=tuple(str(word) for word in words if word.type in ("VARIABLE", "LABEL")),
        unknown=unknown[0].strip() if unknown else None,
        is_derived=any(word.type == "DERIVED" for word in words),
    )


def _subject(subjects: list[Token], units: list[Token]) -> Column:
    for word in subjects:
        if word.type in _ENTRY_WORDS:
            return Column(kind=Kind.ENTRY, entry=_entry(word))
    if subjects and subjects[0].type == "REFERENCE_IMPEDANCE":
        port = subjects[0].partition("_")[2]
        return Column(kind=Kind.REFERENCE, port=int(port) if port else None)
    if subjects or (units and units[0].type == "HERTZ"):  # "MHz" is heading enough
        return Column(kind=Kind.FREQUENCY)
    return Column()


def _entry(word: Token) -> MatrixEntry:
    letter, ports = word[0].upper(), word[1:].lstrip("Tt")
    if word.type == "NAMED_ENTRY":
        row, column = (ports[1:-1] if ports[0] == "(" else ports).split(",")
        return MatrixEntry(letter, Port("", row.strip()), Port("", column.strip()))
    modes = ports[:2].lower() if ports[0].isalpha() else ("", "")
    numbers = re.findall("[0-9]+", ports)
    row, column = (str(int(each)) for each in (numbers if numbers[1:] else numbers[0]))
    return MatrixEntry(letter, Port(modes[0], row), Port(modes[1], column))


def _power(unit: Token, column: Column) -> int | None:
    """None if the unit does not suit the column, as ohms do not suit S11 or an angle."""
    if column.kind is not Kind.OTHER and unit.type != _unit_of(column):
        return None
    if unit.type == "HERTZ":
        return frequency_power(unit)
    power = _prefix_power(unit)
    is_linear = set(column.parts) <= {"re", "im", "mag"}
    return power if is_linear or (column.parts == ("db",) and power == 0) else None


def _unit_of(column: Column) -> str:
    if not (entry := column.entry):
        return "HERTZ" if column.kind is Kind.FREQUENCY else "OHM"
    diagonal = entry.row.name if entry.row == entry.column else ""
    return _UNITS.get(entry.letter) or _UNITS.get(entry.letter + diagonal, "UNITY")


def _prefix_power(unit: str) -> int:
    if unit == "U" or unit.lower().startswith("mho"):
        return 0
    if unit[0] == "M" or unit.lower().startswith("meg"):
        return 6
    return -3 if unit[0] == "m" else _PREFIXES.get(unit[0].lower(), 0)
