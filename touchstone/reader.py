"""Read a file through the public functions `load`, `loads` and `parse`."""

import os
from collections.abc import Iterable, Iterator
from heapq import merge
from itertools import accumulate

from .arguments import Headings, make_settings
from .findings import entries
from .findings.report import FatalError, Report
from .model.codes import Severity
from .model.diagnostics import Diagnostic, TouchstoneError, warn
from .model.network import Network
from .model.records import Comment, Record, Row, WaveDefinition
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
    wave_definition: WaveDefinition | str | None = None,
    option_line: str | None = None,
    vendor_comments: bool = True,
    threads: int | None = None,
    headings: Headings | None = None,
    fill: complex | None = None,
    warn: bool = True,
) -> Network:
    """Read a Touchstone file, a table from another tool, or one of our exports.

    Parameters
    ----------
    source : A path, an open file, a `zipfile.Path`, or the content itself.
    ports : The port count of a version 1 file, in place of what its name and its layout say.
    strict : Refuse any breach of the specification. Under a Touchstone name, or with no name and
        no `headings`, refuse a table or an export too.
    encoding : The text encoding. By default it is detected.
    max_bytes : Refuse a file that is larger than this once it is unpacked.
    wave_definition : "power", "pseudo" or "traveling", for complex references.
    option_line : A line such as "# Hz S RI R 50", in place of the file's own. For a table, it
        supplies the unit and the reference that the headings leave out.
    vendor_comments : With False, no comment changes a value.
    threads : It is accepted and has no effect, since a file is read in one thread.
    headings : One for each column of a table, in place of its own, as a list or a line:
        "Freq (GHz), S11 (dB), S11 (deg), -". A "-" skips a column.
    fill : The value for the entries that a table lacks. They count as not measured.
    warn : With False, no Python warning is issued. `Network.diagnostics` has them all the same.

    Returns
    -------
    A `Network`, in hertz, ohms and siemens.

    Raises
    ------
    TouchstoneError : The file has no single reading.

    Examples
    --------
    >>> touchstone.load("amplifier.s2p")
    <Network: 2-port S, 23 points, 500 MHz to 6 GHz, 6 noise points>
    """
    settings = make_settings(locals())
    network = read_network(source, settings, strict)
    if warn:
        _warn_of_new_codes(network.diagnostics, set())
    return network


def loads(
    data: Data,
    *,
    ports: int | None = None,
    strict: bool = False,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    wave_definition: WaveDefinition | str | None = None,
    option_line: str | None = None,
    vendor_comments: bool = True,
    threads: int | None = None,
    headings: Headings | None = None,
    fill: complex | None = None,
    warn: bool = True,
    name: str = "<string>",
) -> Network:
    """Read a file's content, as `load` does.

    Parameters
    ----------
    data : The content, as str or bytes.
    name : The file's name, for messages. An ending such as ".s2p" counts as it does for `load`.
    The others are as in `load`.

    Returns
    -------
    A `Network`.

    Examples
    --------
    >>> touchstone.loads("# MHz S RI R 75\\n100 0.5 -0.1\\n")["S11"]
    array([0.5-0.1j])
    """
    settings = make_settings(locals())
    network = read_network(from_memory(data, os.fspath(name)), settings, strict)
    if warn:
        _warn_of_new_codes(network.diagnostics, set())
    return network


def parse(
    source: Input, *, encoding: str | None = None, max_bytes: int = MAX_BYTES
) -> Iterator[Record]:
    """Read a file's lines one at a time. Each line is checked, but not their sequence.

    Parameters
    ----------
    source, encoding, max_bytes : As in `load`.

    Returns
    -------
    An iterator of each `Comment`, `OptionLine`, `Keyword`, `Row`, `ModeRow` and `InformationLine`.

    Examples
    --------
    >>> [type(each).__name__ for each in touchstone.parse("# MHz ! Lot 7\\n1 0.5 30\\n")]
    ['OptionLine', 'Comment', 'Row']
    """
    settings = make_settings(locals())
    report, sheet = Report(), PLAIN
    warned: set[str] = set()
    with open_source(source) as readable:
        try:
            for sheet, batch in read_records(readable, settings, report):
                _warn_of_new_codes(_without_columns(report, readable.name), warned)
                for each in _in_order(batch):
                    if isinstance(each, BadLine):
                        report.add(each.code, each.line, each.message, each.at, each.hint)
                        raise first_error(diagnostics(report, readable, settings, sheet))
                    if isinstance(each, Record):
                        yield each
        except FatalError as error:
            report.add_fatal(error)
        if report.failed:
            raise first_error(diagnostics(report, readable, settings, sheet))


def read_network(source: Input | Source, settings: Settings, strict: bool = False) -> Network:
    """Read as `load` does, but leave the warnings in the network's diagnostics alone."""
    with open_source(source) as readable:
        report = Report()
        reading, sheet, _, _ = read_file(readable, settings, report, strict=strict)
        # Without a reading, name the error itself rather than a lesser breach above it.
        found = diagnostics(report, readable, settings, sheet, strict and reading is not None)
    if reading is None or (found and any(each.severity is Severity.ERROR for each in found)):
        raise first_error(found)
    network = reading.network
    if found:  # nobody else has the network yet, so it need not be built again
        object.__setattr__(network, "diagnostics", with_inherited(network, found))
    return network


def with_inherited(network: Network, found: list[Diagnostic]) -> tuple[Diagnostic, ...]:
    """Add new diagnostics to those that an export brings, but repeat none of their codes."""
    inherited = {(each.code, each.severity) for each in network.diagnostics}
    new = [each for each in found if (each.code, each.severity) not in inherited]
    return (*network.diagnostics, *new)


def first_error(found: Iterable[Diagnostic]) -> TouchstoneError:
    return TouchstoneError(next(each for each in found if each.severity is Severity.ERROR))


def _warn_of_new_codes(found: Iterable[Diagnostic], warned: set[str]) -> None:
    """Issue a Python warning for the first of each code, and add that code to `warned`."""
    for each in found:
        if each.severity is Severity.WARNING and each.code not in warned:
            warned.add(each.code)
            warn(str(each), each)


def _without_columns(report: Report, name: str) -> Iterator[Diagnostic]:
    """Yield the findings so far, without going back to a source that is still being read."""
    for code, line, message, *_ in report.findings:
        yield Diagnostic(code, entries()[code].severity, line, 1, message, file=name)


def _in_order(batch: Batch) -> Iterator[object]:
    """Return all of a batch's records in file order. A line's content precedes its comment."""
    values, counts = batch.rows.values.tolist(), batch.rows.counts.tolist()
    places = zip(batch.rows.lines.tolist(), counts, accumulate(counts), strict=True)
    rows = (Row(line, tuple(values[end - count : end])) for line, count, end in places)
    comments = batch.comments.records()
    contents = (each for each in batch.records if not isinstance(each, Comment))
    remarks = (each for each in batch.records if isinstance(each, Comment))
    return iter(merge(contents, rows, remarks, comments, key=lambda record: record.line))
