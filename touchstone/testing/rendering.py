"""Write a model as a file, in any style that the specification allows. No writer of ours is used.

`lines_of` decides which words stand on which line, and `text_of` spells them.
"""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from random import Random
from typing import Literal, NamedTuple

from .model import POWERS, Model

Word = str | Decimal

OPTIONS = ("unit", "parameter", "format", "resistance")
NOTATIONS = ("decimal", "E", "e", "no zero before the point", "plus sign")
_PAIRS_ON_A_LINE = 4  # in version 1


class Line(NamedTuple):
    kind: Literal["head", "data", "comment"]
    words: list[Word]


class Remark(NamedTuple):
    """A comment or a blank, on a line of its own or at the end of another."""

    text: str
    place: int  # the index of that line, counted round and round the file
    has_own_line: bool


@dataclass(frozen=True)
class Style:
    """Holds the choices that change no meaning. The defaults give the plainest file."""

    option_order: tuple[str, ...] = OPTIONS
    implied_options: frozenset[str] = frozenset()  # each is left out if it has its default value
    shuffles_keywords: bool = False
    splits_lists: bool = False  # those of [Reference] and [Mixed-Mode Order]
    # In version 2, a point may be one line, but for a break before each of these numbers. They are
    # counted round and round the network data. With None, lines break as in version 1.
    line_breaks: frozenset[int] | None = None
    has_information: bool = False
    letter_case: Literal["usual", "lower", "upper"] = "usual"
    notations: tuple[str, ...] = ("decimal",)  # each number has one of these
    gap: str = " "
    remarks: tuple[Remark, ...] = ()
    line_end: str = "\n"
    seed: int = 0  # decides the details, such as the order of shuffled keywords
    # The specification can be read as forbidding any other value of these two.
    indent: str = ""
    ends_last_line: bool = True


def content_of(model: Model, style: Style) -> bytes:
    return text_of(lines_of(model, style), style).encode("ascii")


def lines_of(model: Model, style: Style) -> list[Line]:
    random = Random(style.seed)
    lines = [_option_line(model, style)]
    if model.version == 2:
        lines = [_head("[Version]", f"2.{model.revision}"), *lines]
        lines += [_head("[Number of Ports]", str(model.ports)), *_keywords(model, style, random)]
        lines.append(_head("[Network Data]"))
    for point in range(len(model.hertz)):
        lines += [Line("data", words) for words in _point(model, point, style)]
        lines += _impedance_comments(model, point)
    if model.noise and model.version == 2:
        lines.append(_head("[Noise Data]"))
    lines += [Line("data", [_in_unit(row.hertz, model), *row[1:]]) for row in model.noise]
    return [*lines, _head("[End]")] if model.version == 2 else lines


def text_of(lines: list[Line], style: Style) -> str:
    random = Random(style.seed)

    def spelt(word: Word) -> str:
        if isinstance(word, Decimal):
            return spelling(word, random.choice(style.notations))
        return {"usual": word, "lower": word.lower(), "upper": word.upper()}[style.letter_case]

    # Each line comes after the remarks that have lines of their own above it.
    groups = []
    for kind, words in lines:
        text = (style.gap if kind == "data" else " ").join(map(spelt, words))
        groups.append([text if text.startswith(("[", "!")) else style.indent + text])
    # A remark within a block of impedances would change that block, as would numbers below it.
    places = [at for at, line in enumerate(lines) if line.kind != "comment"]
    for remark in style.remarks:
        at = places[remark.place % len(places)]
        group = groups[at]
        continues_block = lines[at - 1].kind == "comment" and remark.text[-1:].isdigit()
        if remark.has_own_line and not continues_block:
            group.insert(-1, remark.text)
        elif "!" not in group[-1]:
            group[-1] += remark.text
    text = style.line_end.join(line for group in groups for line in group)
    return text + style.line_end if style.ends_last_line else text


def spelling(number: Decimal, notation: str) -> str:
    text = format(number, notation if notation in ("E", "e") else "f")
    if notation == "no zero before the point" and text.lstrip("-").startswith("0."):
        return text.replace("0.", ".", 1)
    return f"+{text}" if notation == "plus sign" and not number.is_signed() else text


def _head(*words: Word) -> Line:
    return Line("head", list(words))


def _in_unit(hertz: Decimal, model: Model) -> Decimal:
    return hertz.scaleb(-POWERS[model.unit]).normalize()


def _option_line(model: Model, style: Style) -> Line:
    items: dict[str, list[Word]] = {
        "unit": [model.unit],
        "parameter": [model.parameter],
        "format": [model.format],
        "resistance": ["R", *model.resistances],
    }
    defaults: list[list[Word]] = [["GHz"], ["S"], ["MA"], ["R", Decimal(50)]]
    implied = {name for name in style.implied_options if items[name] in defaults}
    written = [items[name] for name in style.option_order if name not in implied]
    written.sort(key=lambda item: len(item) > 2)  # a list of resistances ends the line
    return _head("#", *(word for item in written for word in item))


def _keywords(model: Model, style: Style, random: Random) -> list[Line]:
    """Return the lines between [Number of Ports] and [Network Data]."""

    def listed(*words: Word) -> list[Line]:
        cut = random.randrange(1, len(words)) if style.splits_lists else len(words)
        return [_head(*part) for part in (words[:cut], words[cut:]) if part]

    entries = []
    if model.ports == 2:
        entries.append([_head("[Two-Port Data Order]", model.data_order)])
    entries.append([_head("[Number of Frequencies]", str(len(model.hertz)))])
    if model.noise:
        entries.append([_head("[Number of Noise Frequencies]", str(len(model.noise)))])
    if model.reference:
        entries.append(listed("[Reference]", *model.reference))
    if model.matrix_format != "Full":
        entries.append([_head("[Matrix Format]", model.matrix_format)])
    if model.modes:
        entries.append(listed("[Mixed-Mode Order]", *model.modes))
    if style.has_information:
        entries.append([_head("[Begin Information]"), _head("[End Information]")])
    if style.shuffles_keywords:
        random.shuffle(entries)
    return [line for entry in entries for line in entry]


def _point(model: Model, point: int, style: Style) -> list[list[Word]]:
    """Return the numbers on each line of a point."""
    matrix = model.matrices[point]
    if model.matrix_format == "Lower":
        matrix = [row[: i + 1] for i, row in enumerate(matrix)]
    elif model.matrix_format == "Upper":
        matrix = [row[i:] for i, row in enumerate(matrix)]
    elif model.ports == 2 and model.data_order == "21_12":
        matrix = [list(column) for column in zip(*matrix, strict=True)]
    rows: list[list[Word]] = [[number for pair in row for number in pair] for row in matrix]
    frequency = _in_unit(model.hertz[point], model)
    numbers = [frequency, *(number for row in rows for number in row)]
    if model.version == 2 and style.line_breaks is not None:
        breaks = {place % (len(numbers) * len(model.hertz)) for place in style.line_breaks}
        cuts = [at for at in range(1, len(numbers)) if point * len(numbers) + at in breaks]
        return [numbers[start:stop] for start, stop in pairwise([0, *cuts, len(numbers)])]
    if model.ports <= 2:
        return [numbers]
    first, *others = [line for row in rows for line in _wrapped(row)]
    return [[frequency, *first], *others]


def _impedance_comments(model: Model, point: int) -> list[Line]:
    if not model.impedances:
        return []
    first, *others = _wrapped([number for pair in model.impedances[point] for number in pair])
    continuations = [Line("comment", ["!", *numbers]) for numbers in others]
    return [Line("comment", ["! Port Impedance", *first]), *continuations]


def _wrapped(numbers: list[Word]) -> list[list[Word]]:
    width = 2 * _PAIRS_ON_A_LINE
    return [numbers[at : at + width] for at in range(0, len(numbers), width)]
