"""`check`: every problem in a file, and on request whether its numbers are physical."""

from .model.diagnostics import Diagnostic
from .physics import check_physics
from .quoting import diagnostics
from .reader import read, scanner_for
from .text.decoding import MAX_BYTES
from .text.source import Input, opened


def check(
    source: Input,
    *,
    ports: int | None = None,
    physics: bool = False,
    strict: bool = False,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
) -> list[Diagnostic]:
    """All diagnostics, in file order. One is an error exactly when `load` would raise.

    `physics` adds warnings on passivity, reciprocity and impossible noise parameters.
    """
    with opened(source) as readable:
        scanner = scanner_for(readable, ports, encoding, max_bytes)
        reading = read(scanner, ports, thorough=True)
        if physics and reading:
            check_physics(reading, scanner.report)
        return diagnostics(scanner, strict)
