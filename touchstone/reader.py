"""`load`, `loads` and `parse`."""

import operator
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from .model.codes import CODES, MAX_PORTS, Severity
from .model.diagnostics import Diagnostic, TouchstoneError, TouchstoneWarning, refusal
from .model.network import Network, known_waves
from .model.records import Record
from .model.report import Abandoned, Finding, Report
from .postpass.assemble import Reading, assemble
from .postpass.document import gather
from .quoting import diagnostics
from .syntax.scanner import Scanner
from .syntax.transformer import Run
from .text.decoding import MAX_BYTES
from .text.source import Data, Input, Source, from_memory, opened


def load(
    source: Input,
    *,
    ports: int | None = None,
    strict: bool = False,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    wave_definition: str | None = None,
) -> Network:
    """Read a Touchstone file from a path or an open file, binary or text.

    `ports` overrides a version 1 file's port count. `strict` refuses any breach of the
    specification. `wave_definition` overrides the one that is stated or assumed for complex
    references. Raises `TouchstoneError` if the file has no single reading.
    """
    return _load(source, ports, strict, encoding, max_bytes, wave_definition)


def loads(
    data: Data,
    *,
    ports: int | None = None,
    strict: bool = False,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    wave_definition: str | None = None,
) -> Network:
    """Read a Touchstone file's content from str or bytes, as `load` does."""
    return _load(from_memory(data), ports, strict, encoding, max_bytes, wave_definition)


def parse(
    source: Input, *, encoding: str | None = None, max_bytes: int = MAX_BYTES
) -> Iterator[Record]:
    """Yield a file's records lazily, in order. Each line is checked, but not their sequence."""
    with opened(source) as readable:
        scanner = scanner_for(readable, None, encoding, max_bytes)
        report, warned = scanner.report, 0
        with suppress(Abandoned):
            for batch in scanner.batches():
                for finding in report.findings[warned:]:
                    _warn([_unquoted(finding, readable.name)], 3)
                warned = len(report.findings)
                stop = min(
                    (f.line for f in report.findings if CODES[f.code].severity is Severity.ERROR),
                    default=None,
                )
                for item in batch:
                    records = item.records() if isinstance(item, Run) else [item]
                    yield from (each for each in records if stop is None or each.line < stop)
                if stop is not None:
                    break
        if report.failed:
            raise _first_error(diagnostics(scanner, strict=False))


def scanner_for(source: Source, ports: int | None, encoding: str | None, max_bytes: int) -> Scanner:
    if ports is not None and operator.index(ports) < 1:
        raise ValueError(f"ports must be 1 or more, not {ports}")
    if ports is not None and ports > MAX_PORTS:
        raise refusal("too-many-ports", f"{ports:,} ports is beyond the limit of {MAX_PORTS:,}")
    return Scanner(source, encoding and known_encoding(encoding), max_bytes, Report())


def known_encoding(name: str) -> str:
    try:
        b"a".decode(name, "replace")
    except (LookupError, UnicodeError):
        raise ValueError(f"unknown text encoding {name!r}") from None
    return name


def read(scanner: Scanner, ports: int | None, thorough: bool) -> Reading | None:
    """The whole way through, which `load` and `check` share. None if there was an error."""
    with suppress(Abandoned):
        document = gather(scanner, thorough)
        return document and assemble(document, ports, scanner.report)
    return None


def _load(
    source: Input | Source,
    ports: int | None,
    strict: bool,
    encoding: str | None,
    max_bytes: int,
    wave_definition: str | None,
) -> Network:
    if wave_definition is not None:
        known_waves(wave_definition)
    with opened(source) as readable:
        scanner = scanner_for(readable, ports, encoding, max_bytes)
        reading = read(scanner, ports, thorough=False)
        # Without a reading, name the error itself rather than a lesser breach above it.
        found = diagnostics(scanner, strict and reading is not None)
    if reading is None or any(each.severity is Severity.ERROR for each in found):
        raise _first_error(found)
    _warn(found, 4)
    network = reading.network
    if found or wave_definition:
        waves = wave_definition or network.wave_definition
        return replace(network, diagnostics=tuple(found), wave_definition=waves)
    return network


def _unquoted(finding: Finding, file: str) -> Diagnostic:
    """For a file that is still being read, and so cannot be read again for its source lines."""
    code, line, message, *_ = finding
    return Diagnostic(code, CODES[code].severity, line, 1, message, file=file)


def _first_error(found: Iterable[Diagnostic]) -> TouchstoneError:
    return TouchstoneError(next(each for each in found if each.severity is Severity.ERROR))


def _warn(found: Iterable[Diagnostic], stacklevel: int) -> None:
    """One warning for each kind. `Network.diagnostics` has them all."""
    seen = set()
    for each in found:
        if each.severity is Severity.WARNING and each.code not in seen:
            seen.add(each.code)
            warnings.warn(str(each), TouchstoneWarning, stacklevel=stacklevel)
