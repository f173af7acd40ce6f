"""`load`, `loads` and `parse`."""

from collections.abc import Generator, Iterable, Iterator
from heapq import merge
from itertools import accumulate

from .arguments import make_settings
from .findings import entries
from .findings.report import FatalError, Report
from .model.codes import Severity
from .model.diagnostics import Diagnostic, TouchstoneError, warn
from .model.network import Network
from .model.records import Comment, Record, Row
from .model.settings import MAX_BYTES, Settings
from .pipeline import read_file, read_records
from .syntax.batch import BadLine, Batch
from .syntax.locate import diagnostics
from .text.source import Data, Input, Source, from_memory, open_source
from .text.spreadsheet import PLAIN


def load(
    source: Input,
    *,
    ports: int | None = None,
    strict: bool = False,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    wave_definition: str | None = None,
    option_line: str | None = None,
    vendor_comments: bool = True,
    threads: int | None = None,
) -> Network:
    """Read a Touchstone file from a path or an open file, binary or text.

    `ports` overrides a version 1 file's port count, and `option_line` supplies or overrides its
    option line. `strict` refuses any breach of the specification. With `vendor_comments=False`,
    comments change no value. `wave_definition` overrides the one that is stated or assumed for
    complex references. A large file is read with a few threads, and at most `threads`. Raises
    `TouchstoneError` if the file has no single reading.
    """
    settings = make_settings(
        ports=ports,
        encoding=encoding,
        max_bytes=max_bytes,
        option_line=option_line,
        vendor_comments=vendor_comments,
        threads=threads,
        wave_definition=wave_definition,
    )
    return _warned(read_network(source, settings, strict))


def loads(
    data: Data,
    *,
    ports: int | None = None,
    strict: bool = False,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    wave_definition: str | None = None,
    option_line: str | None = None,
    vendor_comments: bool = True,
    threads: int | None = None,
) -> Network:
    """Read a Touchstone file's content from str or bytes, as `load` does."""
    settings = make_settings(
        ports=ports,
        encoding=encoding,
        max_bytes=max_bytes,
        option_line=option_line,
        vendor_comments=vendor_comments,
        threads=threads,
        wave_definition=wave_definition,
    )
    return _warned(read_network(from_memory(data), settings, strict))


def parse(
    source: Input, *, encoding: str | None = None, max_bytes: int = MAX_BYTES
) -> Iterator[Record]:
    """Yield a file's records lazily, in order. Each line is checked, but not their sequence."""
    settings = make_settings(encoding=encoding, max_bytes=max_bytes, threads=1)
    report, sheet = Report(), PLAIN
    warned: set[str] = set()
    with open_source(source) as readable:
        try:
            for sheet, batch in read_records(readable, settings, report):  # noqa: B007
                _warn_of_new_codes(report, warned, readable.name)
                if not (yield from _records_up_to_a_bad_line(batch, report)):
                    break
        except FatalError as error:
            report.add_fatal(error)
        if report.failed:
            raise first_error(diagnostics(report, readable, settings, sheet, strict=False))


def read_network(source: Input | Source, settings: Settings, strict: bool = False) -> Network:
    """As `load`, but the warnings are only in the network's diagnostics."""
    with open_source(source) as readable:
        report = Report()
        reading, sheet, _, _ = read_file(readable, settings, report)
        # Without a reading, name the error itself rather than a lesser breach above it.
        found = diagnostics(report, readable, settings, sheet, strict and reading is not None)
    if reading is None or (found and any(each.severity is Severity.ERROR for each in found)):
        raise first_error(found)
    network = reading.network
    if found:  # nobody else has the network yet, so it need not be built again
        vars(network)["diagnostics"] = with_inherited(network, found)
    return network


def with_inherited(network: Network, found: list[Diagnostic]) -> tuple[Diagnostic, ...]:
    """An export brings the diagnostics of its source, which its own values would only repeat."""
    inherited = {(each.code, each.severity) for each in network.diagnostics}
    new = [each for each in found if (each.code, each.severity) not in inherited]
    return (*network.diagnostics, *new)


def first_error(found: Iterable[Diagnostic]) -> TouchstoneError:
    return TouchstoneError(next(each for each in found if each.severity is Severity.ERROR))


def _warn_of_new_codes(report: Report, warned: set[str], name: str) -> None:
    for code, line, message, *_ in report.findings:
        if entries()[code].severity is Severity.WARNING and code not in warned:
            warned.add(code)
            warn(str(Diagnostic(code, Severity.WARNING, line, 1, message, file=name)))


def _records_up_to_a_bad_line(batch: Batch, report: Report) -> Generator[Record, None, bool]:
    """Returns whether the batch had none."""
    for record in _in_order(batch):
        if isinstance(record, BadLine):
            report.add(record.code, record.line, record.message, record.at, record.hint)
            return False
        if isinstance(record, Record):
            yield record
    return True


def _in_order(batch: Batch) -> Iterator[object]:
    """On one line, the content comes before its comment."""
    values, counts = batch.rows.values.tolist(), batch.rows.counts.tolist()
    places = zip(batch.rows.lines.tolist(), counts, accumulate(counts), strict=True)
    rows = (Row(line, tuple(values[end - count : end])) for line, count, end in places)
    comments = map(Comment, batch.comments.lines, batch.comments.texts)
    contents = (each for each in batch.records if not isinstance(each, Comment))
    remarks = (each for each in batch.records if isinstance(each, Comment))
    return iter(merge(contents, rows, remarks, comments, key=lambda record: record.line))


def _warned(network: Network) -> Network:
    """Issue one warning for each code. `Network.diagnostics` has them all."""
    seen = set()
    for each in network.diagnostics:
        if each.severity is Severity.WARNING and each.code not in seen:
            seen.add(each.code)
            warn(str(each))
    return network
