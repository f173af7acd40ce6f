"""How the caller wants a file read."""

from typing import NamedTuple

from .records import OptionLine

MAX_BYTES = 8 << 30
IDLE_FILL = "the fill had nothing to act on: no entry is missing"


class Settings(NamedTuple):
    ports: int | None = None
    encoding: str | None = None
    max_bytes: int = MAX_BYTES
    option_line: OptionLine | None = None  # in place of the file's own
    vendor_comments: bool = True
    wave_definition: str | None = None
    threads: int | None = None
    option_text: str = ""  # the option line as the caller wrote it, with its "#"
    stated_items: frozenset[str] = frozenset()  # the fields of `option_line` that were not left out
    headings: tuple[str, ...] | None = None  # in place of a table's own
    fill: complex | None = None  # for the entries that a table lacks
