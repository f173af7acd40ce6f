"""The typed records that `parse` yields: one for each thing a line can be."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from .str_enum import StrEnum

UNIT_EXPONENTS = {"Hz": 0, "kHz": 3, "MHz": 6, "GHz": 9}
READ_EXPONENTS = {**UNIT_EXPONENTS, "THz": 12}  # THz is tolerated, but never written
SCHEMA_VERSION = 1  # of the JSON and NPZ exports

# An argument has one of these types or `str`, so an editor offers the words and refuses no program.
Unit = Literal["Hz", "kHz", "MHz", "GHz"]
Format = Literal["RI", "MA", "DB"]
Version = Literal["1.0", "1.1", "2.0", "2.1"]
MatrixFormat = Literal["full", "lower", "upper"]
Letter = Literal["S", "Y", "Z", "H", "G"]
Interpolation = Literal["auto", "linear", "polar"]
WaveDefinition = Literal["power", "pseudo", "traveling"]

FORMATS: tuple[str, ...] = get_args(Format)
VERSIONS: tuple[str, ...] = get_args(Version)
INTERPOLATIONS: tuple[str, ...] = get_args(Interpolation)
WAVE_DEFINITIONS: tuple[str, ...] = get_args(WaveDefinition)
# An option line that has no R holds this very tuple, by which it is told from one with "R 50".
DEFAULT_RESISTANCES = (50.0,)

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
    """The kind of matrix. Each member equals its letter.

    Attributes
    ----------
    S, Y, Z, H, G : Scattering, admittance, impedance, hybrid and inverse hybrid.

    Examples
    --------
    >>> touchstone.Parameter.S == "S"
    True
    """

    S = "S"
    Y = "Y"
    Z = "Z"
    H = "H"
    G = "G"


HYBRID = (Parameter.H, Parameter.G)  # these exist only for two single-ended ports


@dataclass(frozen=True)
class Comment:
    """A comment and its line.

    Attributes
    ----------
    line : Its number, from 1. It is 0 for a comment that came from no line of a Touchstone file.
    text : What follows the `!`, without the space around it.
    raw : All that follows the `!`, as it was written.

    Examples
    --------
    >>> comment, _ = touchstone.parse("!  Lot 7\\n# GHz S RI R 50\\n")
    >>> comment.text, comment.raw
    ('Lot 7', '  Lot 7')
    """

    line: int
    text: str
    raw: str = field(default="", repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "raw", self.raw or self.text)


@dataclass(frozen=True)
class OptionLine:
    """A `#` line, with the defaults filled in.

    Attributes
    ----------
    line : Its number, from 1.
    unit, parameter, format : Such as "GHz", `Parameter.S` and "MA".
    resistances : One value, or one for each port. After a bare `R`, `parse` leaves it empty.

    Examples
    --------
    >>> list(touchstone.parse("# MHz\\n"))[-1]
    OptionLine(line=1, unit='MHz', parameter=<Parameter.S: 'S'>, format='MA', resistances=(50.0,))
    """

    line: int
    unit: str = "GHz"
    parameter: Parameter = Parameter.S
    format: str = "MA"
    resistances: tuple[float | complex, ...] = DEFAULT_RESISTANCES


@dataclass(frozen=True)
class Keyword:
    """A version 2 keyword.

    Attributes
    ----------
    line : Its number, from 1.
    name : As the specification spells it, without the brackets.
    arguments : The words after it on its line.
    column : Where it starts, from 1.

    Examples
    --------
    >>> list(touchstone.parse("[version] 2.1\\n"))[-1]
    Keyword(line=1, name='Version', arguments=('2.1',), column=1)
    """

    line: int
    name: str
    arguments: tuple[str, ...] = ()
    column: int = 1


@dataclass(frozen=True)
class Row:
    """A line of numbers.

    Attributes
    ----------
    line : Its number, from 1.
    values : As they are written, with no unit or normalisation applied.

    Examples
    --------
    >>> list(touchstone.parse("1 0.5 -30\\n"))[-1]
    Row(line=1, values=(1.0, 0.5, -30.0))
    """

    line: int
    values: tuple[float, ...]


@dataclass(frozen=True)
class ModeRow:
    """A line that continues a `[Mixed-Mode Order]` list.

    Attributes
    ----------
    line : Its number, from 1.
    descriptors : Such as "D1,2" or "S3".

    Examples
    --------
    >>> list(touchstone.parse("[Mixed-Mode Order] D1,2\\nC1,2\\n"))[-1]
    ModeRow(line=2, descriptors=('C1,2',))
    """

    line: int
    descriptors: tuple[str, ...]


@dataclass(frozen=True)
class InformationLine:
    """A line of free text between `[Begin Information]` and `[End Information]`.

    Attributes
    ----------
    line : Its number, from 1.
    text : Without its comment, and without the space around it.

    Examples
    --------
    >>> list(touchstone.parse("[Begin Information]\\nLot 7\\n[End Information]\\n"))[1]
    InformationLine(line=2, text='Lot 7')
    """

    line: int
    text: str


Record = Comment | OptionLine | Keyword | Row | ModeRow | InformationLine
