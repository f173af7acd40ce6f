"""Read what one heading says of its column, with headings.lark and a transformer for it."""

import csv
import re
from contextlib import suppress
from enum import Enum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from lark import Token, Transformer, UnexpectedInput

from ..model.records import READ_EXPONENTS
from .entry_names import MatrixEntry, entry_of, entry_pattern
from .lark_parser import heading_pattern, parser

SKIP = "-"
_ALL_ONES = str.maketrans("023456789", "1" * 9)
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
_ENTRY_WORDS = ("NUMBERED_ENTRY", "SPACED_ENTRY", "NAMED_ENTRY")
_DERIVED_WORDS = ("DERIVED", "LOSS", "WAVE_RATIO", "_REACTANCE")
_UNIT_WORDS = ("HERTZ", "OHM", "SIEMENS", "UNITY")
# By the letter, and for the hybrids the port of a diagonal entry. The others have no dimension.
_UNITS = {"Z": "OHM", "Y": "SIEMENS", "H1": "OHM", "H2": "SIEMENS", "G1": "SIEMENS", "G2": "OHM"}
_PREFIXES = {"p": -12, "n": -9, "u": -6, "\xb5": -6, "\u03bc": -6, "k": 3, "g": 9}


class ColumnKind(Enum):
    ENTRY = auto()
    FREQUENCY = auto()
    REFERENCE = auto()
    NOISE = auto()
    REMARK = auto()
    SKIPPED = auto()
    OTHER = auto()


class Column(NamedTuple):
    heading: str = ""
    kind: ColumnKind = ColumnKind.OTHER
    entry: MatrixEntry | None = None
    parts: tuple[str, ...] = ()  # two, if each cell holds a complex number
    power: int | None = None  # of ten, by which its unit scales it
    variables: tuple[str, ...] = ()  # and labels, which tell one set of data from another
    port: int | None = None  # whose reference it is
    port_name: str | None = None
    unknown: str | None = None  # the first word that was not understood. The column is then unused
    derived: str | None = None  # the terminal of a quantity that is no part of an entry: LOSS
    is_memory: bool = False  # it holds a stored trace


@lru_cache(maxsize=1024)
def read_heading(text: str) -> Column:
    """Return what a heading says of its column."""
    if len(text) > _LONGEST:
        return Column(text, unknown=text[:20])
    # A large matrix has thousands of headings, which differ only in the numbers of their ports.
    if name := heading_regex(entry_pattern(named=False)).search(text):
        shape = name[0].translate(_ALL_ONES)
        if column := _of_shape(text[: name.start()], shape, text[name.end() :]):
            entry = entry_of(name[0])
            return Column(text, column.kind, entry, column.parts, column.power, column.variables)
    return _parsed(text)


@lru_cache(maxsize=256)
def _of_shape(before: str, name: str, after: str) -> Column | None:
    """Read a heading once for all port numbers. Return None if they could change its meaning."""
    column = _parsed(before + name + after)
    is_plain = not (column.unknown or column.is_memory or name in "".join(column.variables))
    is_its_entry = column.entry == entry_of(name) and name[0] in "SYZsyz"
    return column if is_plain and is_its_entry else None


@cache
def heading_regex(template: str) -> re.Pattern[str]:
    """Compile a pattern in which a name such as <HERTZ> stands for that terminal of the grammar."""
    return re.compile(re.sub("<([A-Z_]+)>", lambda name: heading_pattern(name[1]), template))


def read_stated_heading(text: str) -> Column:
    """Read a heading that the user gives, which may be a loss, or "-" for a column to skip."""
    if text == SKIP:
        return Column(kind=ColumnKind.SKIPPED)
    column = read_heading(text)
    if column.derived == "LOSS" and column.entry:
        column = read_heading(re.sub(f"(?<![A-Za-z]){heading_pattern('LOSS')}", " ", text).strip())
        if column.parts == ("db",):
            return column._replace(heading=text, parts=("loss",))
        return column._replace(heading=text, parts=())
    return column


def split_at(text: str, separators: str) -> list[str]:
    """Split a line into headings. Few tools quote "dB(S(2,1))", whose comma ends no heading."""
    hidden = {ord(each): chr(at) for at, each in enumerate(separators, 1)}
    text = re.sub(entry_pattern(), lambda name: name[0].translate(hidden), text)
    text = text.translate(dict.fromkeys(hidden, separators[0]))
    shown = {ord(mark): chr(code) for code, mark in hidden.items()}
    with suppress(csv.Error):
        cells = next(csv.reader([text], delimiter=separators[0], skipinitialspace=True), [])
        return [cell.translate(shown).strip() for cell in cells]
    return []


@lru_cache(maxsize=1024)
def _parsed(text: str) -> Column:
    if not text:
        return Column()
    try:
        column = _TRANSFORMER.transform(parser("headings").parse(text))
    except UnexpectedInput as error:  # such as a bracket that is never closed
        return Column(text, unknown=text[error.pos_in_stream or 0 :].split(" ")[0] or text)
    return column._replace(heading=text)


def frequency_power(unit: str) -> int:
    return next(power for name, power in READ_EXPONENTS.items() if name.lower() == unit.lower())


_Words = list[Token | list[Token]]


class _ToColumn(Transformer[Token, Column]):
    """Has a method for each rule of headings.lark, in the grammar's order."""

    def start(self, children: list[Column]) -> Column:
        return children[0]

    def heading(self, children: list[Token | list[Token] | tuple[str, ...]]) -> Column:
        column = _column(_flat([each for each in children if not isinstance(each, tuple)]))
        for parts in (each for each in children if isinstance(each, tuple)):
            column = column._replace(parts=column.parts or parts)
        return column

    def group(self, children: _Words) -> list[Token]:
        words = _flat(children)
        if not any(word.type in _ENTRY_WORDS for word in words):
            return words
        # dB(mag(S11)) is in decibels, but mag(dB(S11)) has lost their sign.
        return [word.update("IN_DB") if word.type == "DB" else word for word in words]

    def bars(self, children: list[Token]) -> list[Token]:
        return [Token("MAG", "|"), *children]

    def reactance(self, children: list[Token]) -> Token:
        return children[0]

    def complex_format(self, children: list[Token]) -> tuple[str, ...]:
        return tuple(word.type.lower() for word in children)

    def port_reference(self, children: list[Token]) -> Column:
        _, port, part = children[0].lower().split("_")
        name = children[1][1:-1] if children[1:] else None
        return Column(kind=ColumnKind.REFERENCE, parts=(part,), port=int(port), port_name=name)

    def noise(self, children: list[Token]) -> Column:
        return Column(kind=ColumnKind.NOISE, parts=(children[0].lower(),))

    def remark(self, children: list[Token]) -> Column:
        return Column(kind=ColumnKind.REMARK)


_TRANSFORMER = _ToColumn(visit_tokens=False)


def _flat(children: _Words) -> list[Token]:
    return [word for each in children for word in (each if isinstance(each, list) else [each])]


def _column(words: list[Token]) -> Column:
    """Make a column of one subject, one part and a unit that suits. Other words are unknown."""
    subjects = [x for x in words if x.type in (*_ENTRY_WORDS, "FREQUENCY", "REFERENCE_IMPEDANCE")]
    part_words = [word for word in words if word.type in _PART_WORDS]
    units = [word for word in words if word.type in _UNIT_WORDS]
    unknown = [word for word in words if word.type in ("UNKNOWN", *_DERIVED_WORDS)]

    column = _subject(subjects, units)
    parts = _PARTS.get(frozenset(word.type for word in part_words), ())
    if part_words and (not parts or column.kind is ColumnKind.FREQUENCY):
        unknown.append(part_words[-1])
    column = column._replace(parts=parts)
    power = _power(units[0], column) if units else None
    unknown += [*subjects[1:], *units[power is not None :]]
    return column._replace(
        power=power,
        variables=tuple(str(word) for word in words if word.type in ("VARIABLE", "LABEL")),
        unknown=unknown[0].strip() if unknown else None,
        derived=next((word.type for word in words if word.type in _DERIVED_WORDS), None),
        is_memory=any(word.type == "MEMORY" for word in words),
    )


def _subject(subjects: list[Token], units: list[Token]) -> Column:
    for word in subjects:
        if word.type in _ENTRY_WORDS:
            return Column(kind=ColumnKind.ENTRY, entry=entry_of(word, word.type == "NAMED_ENTRY"))
    if subjects and subjects[0].type == "REFERENCE_IMPEDANCE":
        port = subjects[0].partition("_")[2]
        return Column(kind=ColumnKind.REFERENCE, port=int(port) if port else None)
    if subjects or (units and units[0].type == "HERTZ"):  # "MHz" is heading enough
        return Column(kind=ColumnKind.FREQUENCY)
    return Column()


def _power(unit: Token, column: Column) -> int | None:
    """Return a unit's power of ten, or None if it does not suit, as ohms do not suit S11."""
    if column.kind is not ColumnKind.OTHER and unit.type != _unit_of(column):
        return None
    if unit.type == "HERTZ":
        return frequency_power(unit)
    power = _prefix_power(unit)
    is_linear = set(column.parts) <= {"re", "im", "mag"}
    return power if is_linear or (column.parts == ("db",) and power == 0) else None


def _unit_of(column: Column) -> str:
    if not (entry := column.entry):
        return "HERTZ" if column.kind is ColumnKind.FREQUENCY else "OHM"
    diagonal = entry.row.name if entry.row == entry.column else ""
    return _UNITS.get(entry.letter) or _UNITS.get(entry.letter + diagonal, "UNITY")


def _prefix_power(unit: str) -> int:
    if unit == "U" or unit.lower().startswith("mho"):
        return 0
    if unit[0] == "M" or unit.lower().startswith("meg"):
        return 6
    return -3 if unit[0] == "m" else _PREFIXES.get(unit[0].lower(), 0)
