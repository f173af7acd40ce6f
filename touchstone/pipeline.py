"""The one way through a file, which `load`, `parse`, `check` and `fix` share.

    bytes --decode--> text --grammar--> trees --transformer--> records --post-pass--> Network

The steps are generators, so a large file passes through them a chunk at a time. Each leaves its
findings in the report, and only this module asks whether one was an error.
"""

from collections.abc import Iterator
from typing import NamedTuple

from .findings.report import FatalError, Report
from .model.arrays import ignore_fp_errors
from .model.settings import IDLE_FILL, Settings
from .postpass.build import Reading, build_network
from .postpass.document import Document, gather
from .postpass.points import PointLayout, split_points
from .postpass.stray_text import reclassify_stray_text
from .syntax.batch import Batch
from .syntax.scanner import parse_chunks, plain_text, starts_as_touchstone
from .syntax.transformer import transform
from .text.decoding import IsArrays, Text, decode
from .text.filenames import promises_touchstone
from .text.source import Source
from .text.spreadsheet import PLAIN, SheetFormat


class Result(NamedTuple):
    reading: Reading | None  # None if the file has an error
    sheet: SheetFormat = PLAIN  # how a spreadsheet saved the file, to place a caret in its lines
    document: Document | None = None  # these two are for `fix`, and None for a table
    layout: PointLayout | None = None


@ignore_fp_errors
def read_file(
    source: Source,
    settings: Settings,
    report: Report,
    collect_all_errors: bool = False,
    strict: bool = False,
) -> Result:
    sheet = PLAIN
    try:
        # 1. Decode: undo compression, the encoding and a spreadsheet's cells.
        text = _decode_or_import(source, settings, report)
        if isinstance(text, Reading):
            if strict and promises_touchstone(source.name, bool(settings.headings)):
                message = "this is a table or an export, and strict mode expects Touchstone here"
                hint = "name the file for what it is, such as .csv or .json, or convert it"
                raise FatalError("not-touchstone", 1, message, hint)
            return Result(None if report.failed else text)
        if settings.fill is not None:
            report.add("unused-argument", 1, IDLE_FILL, subject="fill")
        sheet, chunks = plain_text(text, report)

        # 2. Grammar: a tree for each line. The accelerator takes sound rows in bulk.
        trees = parse_chunks(chunks, sheet.decimal_comma)

        # 3. Transformer: typed records from the trees.
        records = transform(trees, sheet.decimal_comma, keeps_repeats=report.lists_all)

        # 4. Post-pass: all that takes more than one line to decide.
        records = reclassify_stray_text(records, settings.option_line, report)
        document = gather(records, source.name, settings.option_line, collect_all_errors, report)
        layout = document and split_points(document, settings, report)
        if not document or not layout or report.failed:
            return Result(None, sheet)
        reading = build_network(document, layout, settings, report)
        return Result(None if report.failed else reading, sheet, document, layout)
    except FatalError as error:
        report.add_fatal(error)
        return Result(None, sheet)


def read_records(
    source: Source, settings: Settings, report: Report
) -> Iterator[tuple[SheetFormat, Batch]]:
    """Run the steps as far as the records, for `parse`. A `FatalError` is not caught."""
    sheet, chunks = plain_text(decode(source, settings, report), report)
    trees = parse_chunks(chunks, sheet.decimal_comma)
    records = transform(trees, sheet.decimal_comma, keeps_repeats=True)
    for batch in reclassify_stray_text(records, settings.option_line, report):
        yield sheet, batch


def _decode_or_import(source: Source, settings: Settings, report: Report) -> Text | Reading:
    """Return the decoded text, or the network of a table or an export.

    Touchstone that starts in the usual way never imports the importers.
    """
    try:
        text = decode(source, settings, report)
    except IsArrays:
        from .importers import read_arrays

        return read_arrays(source, settings, report)
    if not settings.headings and starts_as_touchstone(text.head):
        return text
    from .importers import read_text

    return read_text(text.chunks, text.head, settings, report) or text
