"""The one way through a file, which `load`, `parse` and `check` share.

    source -> unwrap -> grammar -> records -> post-pass -> Network

Every stage leaves its findings in the report. Only this module asks whether one was an error.
"""

import operator
from collections.abc import Generator, Iterator
from contextlib import closing

import numpy as np

from .findings.report import FatalError, Report
from .model.codes import MAX_PORTS
from .model.diagnostics import Diagnostic, refusal
from .model.network import known_waves
from .model.records import OptionLine
from .model.settings import Settings
from .postpass.build import PointLayout, Reading, build_network, split_points
from .postpass.document import Document, gather
from .postpass.option_line import is_resistance
from .postpass.stray_text import reclassify_stray_text
from .syntax.batch import BadLine, Batch
from .syntax.lark_parser import terminal
from .syntax.locate import diagnostics
from .syntax.scanner import free_text, scan, starts_as_touchstone
from .syntax.transformer import line_records
from .text.decoding import Chunk, IsArrays, decoded_chunks
from .text.source import Source
from .text.spreadsheet import PLAIN, head_of, unwrap


class Pipeline:
    """One reading of one source."""

    def __init__(self, source: Source, settings: Settings, report: Report | None = None) -> None:
        self.source, self.settings = source, settings
        self.report = report or Report()
        # What the stages have made of the file so far.
        self.sheet = PLAIN
        self.document: Document | None = None
        self.layout: PointLayout | None = None

    def batches(self) -> Generator[Batch, None, None]:
        """The file's records. Raises `FatalError` where reading cannot go on."""
        return self._batches(*self._text())

    def read(self, collect_all_errors: bool) -> Reading | None:
        """None if the file has an error."""
        try:
            with np.errstate(all="ignore"):
                reading = self._reading(collect_all_errors)
        except FatalError as reason:
            self.report.add_fatal(reason)
            return None
        return None if self.report.failed else reading

    def _text(self) -> tuple[Iterator[Chunk], str]:
        """The decoded chunks, and the head of the file."""
        settings = self.settings
        return head_of(
            decoded_chunks(self.source, settings.encoding, settings.max_bytes, self.report)
        )

    def _batches(self, chunks: Iterator[Chunk], head: str) -> Generator[Batch, None, None]:
        settings, report = self.settings, self.report
        self.sheet, chunks = unwrap(chunks, head, terminal("COMMENT"), free_text(), report)
        with closing(scan(chunks, self.sheet.decimal_comma, settings.threads)) as batches:
            yield from reclassify_stray_text(batches, settings.option_line, report)

    def _reading(self, collect_all_errors: bool) -> Reading | None:
        settings, report = self.settings, self.report
        try:
            chunks, head = self._text()
        except IsArrays:
            from .importers import read_arrays  # a Touchstone file never pays for these imports

            return read_arrays(self.source, settings)
        if not starts_as_touchstone(head):
            from .importers import read_text

            if table := read_text(chunks, head, settings, report):
                return table
        with closing(self._batches(chunks, head)) as batches:
            document = gather(
                batches, self.source.name, settings.option_line, collect_all_errors, report
            )
        layout = document and split_points(document, settings, report)
        self.document, self.layout = document, layout
        if not document or not layout or report.failed:
            return None
        return build_network(document, layout, settings, report)

    def diagnostics(self, strict: bool) -> list[Diagnostic]:
        return diagnostics(self.report, self.source, self.settings, self.sheet, strict)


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
    """The public functions' arguments. A bad one is not blamed on the file."""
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
        option_line or "",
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
    line = text.strip()
    record = line_records(line if line.startswith("#") else f"# {line}", False)[0]
    if isinstance(record, BadLine):
        raise ValueError(f"option_line: {record.message}")
    if not line or not isinstance(record, OptionLine):
        raise ValueError("option_line must be one line, such as '# GHz S MA R 50'")
    if not record.resistances or not all(map(is_resistance, record.resistances)):
        raise ValueError("option_line: R needs a resistance above zero")
    return record
