"""The typed records that `parse` yields: one for each thing a line can be."""

from dataclasses import dataclass

from .str_enum import StrEnum

UNIT_EXPONENTS = {"Hz": 0, "kHz": 3, "MHz": 6, "GHz": 9}
READ_EXPONENTS = {**UNIT_EXPONENTS, "THz": 12}  # THz is tolerated, but never written
SCHEMA_VERSION = 1  # of the JSON and NPZ exports
FORMATS = ("RI", "MA", "DB")
INTERPOLATIONS = ("auto", "linear", "polar")
WAVE_DEFINITIONS = ("power", "pseudo", "traveling")
VERSIONS = ("1.0", "1.1", "2.0", "2.1")

# Each keyword as the specification spells it, and what follows it on the line.
KEYWORDS = {
    "Version": "2.0 or 2.1",
    "Number of Ports": "one whole number",
    "Two-Port Data Order": "12_21 or 21_12",
    "Number of Frequencies": "one whole number",
    "Number of Noise Frequencies": "one whole number",
    "Reference": "a resistance for each port",
    "Matrix Format": "Full, Lower or Upper",
    "Mixed-Mode Order": "descriptors such as D1,2 C1,2 S3",
    "Begin Information": "nothing",
    "End Information": "nothing",
    "Network Data": "nothing",
    "Noise Data": "nothing",
    "End": "nothing",
}


class Parameter(StrEnum):
    """The kind of matrix: scattering, admittance, impedance, hybrid or inverse hybrid."""

    S = "S"
    Y = "Y"
    Z = "Z"
    H = "H"
    G = "G"


HYBRID = (Parameter.H, Parameter.G)  # these exist only for two single-ended ports


@dataclass(frozen=True)
class Comment:
    """The text after a `!`, without the space around it."""

    line: int
    text: str


@dataclass(frozen=True)
class OptionLine:
    """A `#` line, with defaults filled in. `resistances` is empty after a bare `R`."""

    line: int
    unit: str = "GHz"
    parameter: Parameter = Parameter.S
    format: str = "MA"
    resistances: tuple[float | complex, ...] = (50.0,)


@dataclass(frozen=True)
class Keyword:
    """A version 2 keyword, named as the specification spells it, and its line's arguments."""

    line: int
    name: str
    arguments: tuple[str, ...] = ()
    column: int = 1


@dataclass(frozen=True)
class Row:
    """A line of numbers, as written: no unit or normalisation is applied."""

    line: int
    values: tuple[float, ...]


@dataclass(frozen=True)
class ModeRow:
    """A line that continues a `[Mixed-Mode Order]` list."""

    line: int
    descriptors: tuple[str, ...]


@dataclass(frozen=True)
class InformationLine:
    """A line of free text between `[Begin Information]` and `[End Information]`."""

    line: int
    text: str


Record = Comment | OptionLine | Keyword | Row | ModeRow | InformationLine
