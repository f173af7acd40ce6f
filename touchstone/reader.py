"""`load`, `loads` and `parse`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from heapq import merge
from itertools import accumulate

from .findings.report import FatalError
from .model.codes import CODES, Severity
from .model.diagnostics import Diagnostic, TouchstoneError, warn
from .model.network import Network
from .model.records import Comment, Record, Row
from .model.settings import MAX_BYTES, Settings
from .pipeline import Pipeline, make_settings
from .syntax.batch import BadLine, Batch
from .text.source import Data, Input, Source, from_memory, open_source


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
    with open_source(source) as readable:
        pipeline = Pipeline(readable, settings)
        try:
            yield from _records(pipeline)
        except FatalError as reason:
            pipeline.report.add_fatal(reason)
        if pipeline.report.failed:
            raise first_error(pipeline.diagnostics(strict=False))


def read_network(source: Input | Source, settings: Settings, strict: bool = False) -> Network:
    """As `load`, but the warnings are only in the network's diagnostics."""
    with open_source(source) as readable:
        pipeline = Pipeline(readable, settings)
        reading = pipeline.read(collect_all_errors=False)
        # Without a reading, name the error itself rather than a lesser breach above it.
        found = pipeline.diagnostics(strict and reading is not None)
    if reading is None or (found and any(each.severity is Severity.ERROR for each in found)):
        raise first_error(found)
    network = reading.network  # an export brings the diagnostics of its source
    return replace(network, diagnostics=(*network.diagnostics, *found)) if found else network


def first_error(found: Iterable[Diagnostic]) -> TouchstoneError:
    return TouchstoneError(next(each for each in found if each.severity is Severity.ERROR))


def _records(pipeline: Pipeline) -> Iterator[Record]:
    """As far as the first bad line, which is reported."""
    warned = set()
    for batch in pipeline.batches():
        for code, line, message, *_ in pipeline.report.findings:
            if CODES[code].severity is Severity.WARNING and code not in warned:
                warned.add(code)
                found = Diagnostic(
                    code, Severity.WARNING, line, 1, message, file=pipeline.source.name
                )
                warn(str(found))
        for record in _in_order(batch):
            if isinstance(record, BadLine):
                pipeline.report.add(
                    record.code, record.line, record.message, record.at, record.hint
                )
                return
            if isinstance(record, Record):
                yield record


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
