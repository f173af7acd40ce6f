"""Check the caller's reading arguments, so that a bad one is never blamed on the file."""

import operator

from .model.diagnostics import refusal
from .model.network import known_waves
from .model.records import OptionLine
from .model.settings import Settings
from .model.shapes import MAX_PORTS
from .postpass.option_line import is_resistance
from .syntax.batch import BadLine
from .syntax.transformer import line_records, option_items


def make_settings(
    *,
    ports: int | None = None,
    encoding: str | None,
    max_bytes: int,
    option_line: str | None = None,
    vendor_comments: bool = True,
    wave_definition: str | None = None,
    threads: int | None = None,
) -> Settings:
    if ports is not None and operator.index(ports) < 1:
        raise ValueError(f"ports must be 1 or more, not {ports}")
    if ports is not None and ports > MAX_PORTS:
        raise refusal("too-many-ports", f"{ports:,} ports is beyond the limit of {MAX_PORTS:,}")
    if threads is not None and operator.index(threads) < 1:
        raise ValueError(f"threads must be 1 or more, not {threads}")
    return Settings(
        ports,
        encoding and known_encoding(encoding),
        max_bytes,
        None if option_line is None else parse_option_override(option_line),
        vendor_comments,
        None if wave_definition is None else known_waves(wave_definition),
        threads,
        _with_hash(option_line) if option_line else "",
        option_items(_with_hash(option_line)) if option_line else frozenset(),
    )


def known_encoding(name: str) -> str:
    try:
        b"a".decode(name, "replace")
    except (LookupError, UnicodeError):
        raise ValueError(f"unknown text encoding {name!r}") from None
    return name


def parse_option_override(text: str) -> OptionLine:
    """An option line that the caller gives. The "#" may be left out, as a shell drops it."""
    if not isinstance(text, str):
        raise TypeError(f"option_line must be a str, not {type(text).__name__}")
    record = line_records(_with_hash(text), False)[0]
    if isinstance(record, BadLine):
        raise ValueError(f"option_line: {record.message}")
    if not text.strip() or not isinstance(record, OptionLine):
        raise ValueError("option_line must be one line, such as '# GHz S MA R 50'")
    if not record.resistances or not all(map(is_resistance, record.resistances)):
        raise ValueError("option_line: R needs a resistance above zero")
    return record


def _with_hash(text: str) -> str:
    line = text.strip()
    return line if line.startswith("#") else f"# {line}"
