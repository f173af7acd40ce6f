"""Read the values of flags: counts, frequencies, ports, resistances and limits."""

import math
import re
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeVar

from ..arguments import known_encoding, known_fill, known_headings, parse_option_override
from ..model.shapes import MAX_PORTS
from ..model.units import parse_band, parse_frequencies, parse_frequency

_T = TypeVar("_T")


def _parsed(parse: Callable[[str], _T], text: str, prefix: str = "") -> _T:
    """Call a parser of the library, so that argparse shows its message, without the `prefix`."""
    try:
        return parse(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error).removeprefix(prefix)) from None


frequency = partial(_parsed, parse_frequency)
band = partial(_parsed, parse_band)
headings = partial(_parsed, known_headings, prefix="headings: ")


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
    """Read a list of ports by number, range or name: "3,1", "1-4", "4-1" or "gate,drain"."""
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


def frequencies(text: str) -> list[float]:
    return list(map(float, _parsed(parse_frequencies, text)))


def limit(text: str) -> list[str]:
    from ..tools.table.columns import parse_limit

    return [_parsed(parse_limit, text.strip()).text]


def resistances(text: str) -> list[float]:
    with suppress(ValueError):
        values = [float(word) for word in text.replace(",", " ").split()]
        if values and all(0 < value < math.inf for value in values):
            return values
    raise ArgumentTypeError(f"expected ohms above zero, such as 50 or 50,75, not {text!r}")


def encoding(text: str) -> str:
    return _parsed(known_encoding, text)


def option_line(text: str) -> str:
    _parsed(parse_option_override, text, "option_line: ")
    return text


def fill(text: str) -> complex:
    with suppress(ValueError, OverflowError):
        word = text.lower().replace(" ", "")
        return known_fill(10 ** (float(word[:-2]) / 20) if word.endswith("db") else complex(word))
    raise ArgumentTypeError(f"expected a value such as 0 or -200dB, not {text!r}")


def tolerance(text: str) -> float:
    with suppress(ValueError):
        if float(text) >= 0:
            return float(text)
    raise ArgumentTypeError(f"expected a number such as 0.001, not {text!r}")


def add_traces_argument(parser: ArgumentParser) -> None:
    from ..model.rf.trace_names import split_traces

    parser.add_argument(
        "-t",
        "--traces",
        action="extend",
        type=split_traces,
        metavar="NAMES",
        help="such as S11,S21 or S12,3 or Sdd21",
    )


def add_limits_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--limits",
        action="extend",
        type=_limits_in_file,
        metavar="FILE",
        help="take the limits in a file, one to a line",
    )


def _limits_in_file(path: str) -> list[str]:
    from pathlib import Path

    from ..tools.table.columns import limit_texts

    try:
        return _parsed(lambda name: limit_texts(Path(name)), path)
    except OSError as error:
        raise ArgumentTypeError(f"{path}: {error.strerror}") from None
