"""The values of flags: counts, frequencies, ports and resistances."""

import math
import re
from argparse import ArgumentTypeError

from ..arguments import known_encoding, parse_option_override
from ..model.records import READ_EXPONENTS
from ..model.shapes import MAX_PORTS
from ..syntax.lark_parser import terminal
from ..text.decimal_point import point_moved

_POWERS = {unit.lower(): power for unit, power in READ_EXPONENTS.items()}


def count(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text)):
        raise ArgumentTypeError(f"expected a whole number above zero, not {text!r}")
    return int(text)


def port_count(text: str) -> int:
    if positive(text) > MAX_PORTS:
        raise ArgumentTypeError(f"the limit is {MAX_PORTS:,} ports")
    return int(text)


def ports(text: str) -> list[int | str]:
    """Numbers, ranges and names: "3,1", "1-4", "4-1", "gate,drain"."""
    has_no_names = re.fullmatch(r"(?:[-0-9,\s]|[DC][0-9]+,)*", text)
    words = re.split(r"[,\s]+" if has_no_names else ",", text.strip())
    found: list[int | str] = []
    for word in map(str.strip, words):
        if span := re.fullmatch(r"([0-9]+)-([0-9]+)", word):
            first, last = map(port_count, span.groups())
            found += range(first, last + 1) if first <= last else range(first, last - 1, -1)
        elif found and word.isdigit() and re.fullmatch(r"[DC][0-9]+", str(found[-1])):
            found[-1] = f"{found[-1]},{word}"  # a mode, such as D1,2
        else:
            found.append(positive(word) if not word.strip("-0123456789") else word)
    return found


def pairs(text: str) -> str:
    if not re.fullmatch(r"\s*(?:[0-9]+,[0-9]+\s+)*[0-9]+,[0-9]+\s*", text):
        raise ArgumentTypeError(f"expected pairs of ports such as '1,3 2,4', not {text!r}")
    return text


def frequency(text: str) -> float:
    """In hertz, rounded once, so that it equals the same frequency in a file."""
    word = text.lower().replace(" ", "")
    unit = max((unit for unit in ("", *_POWERS) if word.endswith(unit)), key=len)
    number = word.removesuffix(unit)
    if not terminal("NUMBER").fullmatch(number) or not abs(float(number)) < 1e290:
        raise ArgumentTypeError(f"expected a frequency such as 2.4GHz, not {text!r}")
    return float(point_moved(number, _POWERS.get(unit, 0))) + 0.0


def frequencies(text: str) -> list[float]:
    """A unit at the end serves for those without one: "1,2.4,5GHz"."""
    words = [word.strip() for word in text.split(",")]
    return list(map(frequency, _sharing_the_last_unit(words)))


def band(text: str) -> tuple[float | None, float | None]:
    if text.count(":") != 1:
        raise ArgumentTypeError(f"expected a band such as 1GHz:3GHz or :3GHz, not {text!r}")
    start, stop = (frequency(x) if x else None for x in _sharing_the_last_unit(text.split(":")))
    return start, stop


def _sharing_the_last_unit(words: list[str]) -> list[str]:
    unit = re.sub(r".*[0-9.]", "", words[-1])
    return [word + unit if word[-1:].isdigit() else word for word in words]


def resistances(text: str) -> list[float]:
    try:
        values = [float(word) for word in text.replace(",", " ").split()]
    except ValueError:
        values = []
    if not values or not all(0 < value < math.inf for value in values):
        raise ArgumentTypeError(f"expected ohms above zero, such as 50 or 50,75, not {text!r}")
    return values


def encoding(text: str) -> str:
    try:
        return known_encoding(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def option_line(text: str) -> str:
    try:
        parse_option_override(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error).removeprefix("option_line: ")) from None
    return text


def tolerance(text: str) -> float:
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected a number such as 0.001, not {text!r}")
