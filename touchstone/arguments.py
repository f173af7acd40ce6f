"""Check the caller's reading arguments, so that a bad one is never blamed on the file."""

import cmath
import operator
from collections.abc import Iterable, Mapping
from typing import Any

from .model.diagnostics import quoted, refusal
from .model.network import known_waves
from .model.records import OptionLine
from .model.settings import Settings
from .model.shapes import MAX_PORTS
from .postpass.option_line import is_resistance
from .syntax.batch import BadLine
from .syntax.transformer import line_records, option_items

Headings = str | Iterable[str]


def make_settings(arguments: Mapping[str, Any]) -> Settings:
    """Check the reading arguments among a function's `locals()`. The others get defaults."""
    given = Settings(**{name: arguments[name] for name in Settings._fields if name in arguments})
    ports, threads, option_line = (
        given.ports,
        arguments.get("threads"),
        arguments.get("option_line"),
    )
    if ports is not None and operator.index(ports) < 1:
        raise ValueError(f"ports must be 1 or more, not {ports}")
    if ports is not None and ports > MAX_PORTS:
        raise refusal("too-many-ports", f"{ports:,} ports is beyond the limit of {MAX_PORTS:,}")
    if threads is not None and operator.index(threads) < 1:  # it has no other effect
        raise ValueError(f"threads must be 1 or more, not {threads}")
    return given._replace(
        encoding=given.encoding and known_encoding(given.encoding),
        option_line=None if option_line is None else parse_option_override(option_line),
        wave_definition=None
        if given.wave_definition is None
        else known_waves(given.wave_definition),
        option_text=_with_hash(option_line) if option_line else "",
        stated_items=option_items(_with_hash(option_line)) if option_line else frozenset(),
        headings=None if given.headings is None else known_headings(given.headings),
        fill=None if given.fill is None else known_fill(given.fill),
    )


def known_headings(headings: Headings) -> tuple[str, ...]:
    """Return the caller's headings, from a list or a line. Each must be understood."""
    from .syntax.headings import SKIP, ColumnKind, read_stated_heading, split_at

    if isinstance(headings, str):
        line = headings.strip()
        ways = (split_at(line, separator) for separator in "\t;, ")
        headings = next((cells for cells in ways if len(cells) > 1), [line])
    texts = tuple(headings)
    if not all(isinstance(text, str) for text in texts):
        raise TypeError("headings must be a line of text, or a list of them")
    texts = tuple(map(str.strip, texts))
    for text in texts:
        column = read_stated_heading(text)
        if column.unknown:
            fault = f"{quoted(column.unknown)} in {quoted(text)} is not understood"
        elif column.kind is ColumnKind.OTHER:
            fault = f"{quoted(text)} names neither a frequency nor an entry"
        else:
            continue
        examples = f"'Freq (GHz)', 'S21 (dB)', 'S21 (deg)', 'S11 re' or '{SKIP}' to skip a column"
        raise ValueError(f"headings: {fault}: write them as {examples}")
    if not any(read_stated_heading(text).entry for text in texts):
        raise ValueError("headings: none of them names an entry, as 'S11 (dB)' does")
    return texts


def known_fill(fill: complex) -> complex:
    if isinstance(fill, str) or not cmath.isfinite(fill):
        raise ValueError(f"fill must be a finite number, such as 0, not {fill!r}")
    return complex(fill)


def known_encoding(name: str) -> str:
    try:
        b"a".decode(name, "replace")
    except (LookupError, UnicodeError):
        raise ValueError(f"unknown text encoding {name!r}") from None
    return name


def parse_option_override(text: str) -> OptionLine:
    """Read an option line that the caller gives. The "#" may be left out, as a shell drops it."""
    if not isinstance(text, str):
        raise TypeError(f"option_line must be a str, not {type(text).__name__}")
    record = line_records(_with_hash(text), False)[0]
    if isinstance(record, BadLine):
        raise ValueError(f"option_line: {record.message}")
    if len(text.strip().splitlines()) != 1 or not isinstance(record, OptionLine):
        raise ValueError("option_line must be one line, such as '# GHz S MA R 50'")
    if not record.resistances or not all(map(is_resistance, record.resistances)):
        raise ValueError("option_line: R needs a resistance above zero")
    return record


def _with_hash(text: str) -> str:
    line = text.strip()
    return line if line.startswith("#") else f"# {line}"
