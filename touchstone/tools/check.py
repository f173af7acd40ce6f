"""`check` finds every problem in a file. On request it also judges physics and portability."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from ..arguments import Headings, make_settings
from ..findings import entries
from ..findings.report import FatalError, Report, with_count
from ..model.codes import Severity
from ..model.diagnostics import Diagnostic, ohms
from ..model.network import Network, is_from_skrf, require_network
from ..model.records import OptionLine
from ..model.settings import MAX_BYTES, Settings
from ..pipeline import Result, read_file
from ..postpass.build import Reading
from ..postpass.document import Document
from ..reader import with_inherited
from ..syntax.lark_parser import terminal
from ..syntax.locate import diagnostics
from ..text.decoding import decoded_chunks
from ..text.source import Input, Source, open_source

_Faults = Iterator[tuple[int, str]]  # the line, and what is wrong there

_LONGEST_COMMENT = 1000
_USUAL_ITEMS = ("HASH", "UNIT", "PARAMETER", "FORMAT", "R")


def check(
    source: Input | Network,
    *,
    ports: int | None = None,
    physics: bool = False,
    strict: bool = False,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    option_line: str | None = None,
    vendor_comments: bool = True,
    threads: int | None = None,
    portable: bool = False,
    headings: Headings | None = None,
    fill: complex | None = None,
) -> list[Diagnostic]:
    """Find every problem in a file or a network.

    Parameters
    ----------
    source : Anything that `load` takes, or a `Network`, whose own diagnostics then come first.
    physics : Also check passivity, reciprocity and the noise parameters.
    portable : Also note what other readers get wrong.
    The others are as in `load`.

    Returns
    -------
    A list of `Diagnostic`s, in file order. One is an error exactly when `load` would raise.

    Examples
    --------
    >>> [each.code for each in touchstone.check("# GHz S RI R 50\\n1 0,5 0\\n")]
    ['decimal-comma']
    """
    if isinstance(source, Network) or is_from_skrf(source):
        require_network(source)
        assert isinstance(source, Network)
        return _check_network(source, physics, strict, portable)
    settings = make_settings(locals())
    return check_source(source, settings, physics, strict, portable)[0]


def check_source(
    source: Input | Source, settings: Settings, physics: bool, strict: bool, portable: bool
) -> tuple[list[Diagnostic], Network | None]:
    """Return the diagnostics, and the network if there is one."""
    with open_source(source) as readable:
        report = Report()
        result = read_file(readable, settings, report, collect_all_errors=True, strict=strict)
        reading = result.reading
        if physics and reading:
            from .physics import check_physics

            check_physics(reading, report)
        if portable and reading:
            _check_portability(result, readable, settings, report)
        found = diagnostics(report, readable, settings, result.sheet, strict)
    if reading is None:
        return found, None
    return list(with_inherited(reading.network, found)), reading.network


def _check_network(
    network: Network, physics: bool, strict: bool, portable: bool
) -> list[Diagnostic]:
    found = [
        replace(each, severity=Severity.ERROR)
        if strict and each.code in entries() and entries()[each.code].breach
        else each
        for each in network.diagnostics
    ]
    report = Report()
    if physics:
        from .physics import check_physics

        check_physics(Reading.without_lines(network), report)
    if portable:
        _note_not_portable(_network_faults(Reading.without_lines(network)), report)
    for each, more in report.listed():
        message = with_count(each.message, more)
        severity = entries()[each.code].severity
        found.append(
            Diagnostic(each.code, severity, None, None, message, each.hint, count=1 + more)
        )
    return found


def _check_portability(result: Result, source: Source, settings: Settings, report: Report) -> None:
    """Note what other readers refuse or misread. docs/writing.md has the evidence."""
    assert result.reading
    if result.document is None:
        message = "this is a table or an export, and other readers expect Touchstone"
        report.add("not-portable", 1, message)
        return
    _note_not_portable(_network_faults(result.reading), report)
    ports = result.reading.network.ports
    if not source.name.startswith("<") and not source.name.endswith(f".s{ports}p"):
        message = f"some readers refuse a name that does not end in .s{ports}p, in lower case"
        report.add("not-portable", 1, message)
    with suppress(FatalError):  # the file has changed since it was read
        _note_not_portable(_text_faults(result.document, source, settings), report)


def _note_not_portable(faults: Iterable[tuple[int, str]], report: Report) -> None:
    """Report each kind of fault once, where it first shows."""
    first_lines: dict[str, int] = {}
    for line, message in faults:
        first_lines.setdefault(message, line)
    for message, line in first_lines.items():
        report.add("not-portable", line, message)


def _network_faults(reading: Reading) -> _Faults:
    """Yield what other readers would get wrong, as far as the network alone shows it."""
    network = reading.network
    options = network.options or OptionLine(0, unit="Hz")
    if network.version == "1.1":
        yield options.line, "some readers silently lose the references of version 1.1"
    elif network.version not in (None, "1.0"):
        yield 1, "many readers refuse version 2"
    if network.parameter != "S" and not (network.version or "").startswith("2"):
        yield options.line, f"several readers misread {network.parameter}-parameters in version 1"
    if options.unit != "Hz":
        yield options.line, f"ngspice misreads a unit other than Hz, such as {options.unit}"
    if fractions := [x for x in options.resistances if x.real % 1]:
        yield options.line, f"NanoVNA-Saver drops the fraction of R {ohms(fractions[0])}"
    if _has_reference_in_comments(network, options):
        yield options.line, "most readers ignore a reference that is only in comments"
    if reading.noise_lines is not None:
        yield reading.noise_lines[0], "several readers refuse noise data, or take it for points"


def _has_reference_in_comments(network: Network, options: OptionLine) -> bool:
    places = getattr(network.comments, "places", None)
    declared = options.resistances or (50,)
    return bool(places and places.has_impedance and (network.z0 != declared).any())


def _text_faults(document: Document, source: Source, settings: Settings) -> _Faults:
    option_lines = [x.line for x in document.statements if isinstance(x, OptionLine)]
    for line in option_lines[1:2]:
        yield line, "some readers refuse a second option line, and SignalIntegrity obeys it"
    row_lines = set(document.rows.lines.tolist())
    for chunk in decoded_chunks(source, settings.encoding, settings.max_bytes, Report()):
        for line, text in enumerate(chunk.text.split("\n")[:-1], chunk.line):
            content, *below_the_mark = terminal("COMMENT").split(text)
            if line == 1 and not text.strip():
                yield line, "some readers refuse a blank first line"
            if len(text) - len(content) > _LONGEST_COMMENT:
                yield line, "ngspice gets wrong numbers from a file with a very long comment"
            if line in option_lines[:1]:
                yield from ((line, x) for x in _option_line_faults(content, bool(below_the_mark)))
            elif line in row_lines and re.search(r"\.(?![0-9])", content):
                yield line, "some readers refuse a number with no digit after its point"
    if _ends_lines_with_cr(source):
        yield 1, "some readers refuse CR alone as a line end"


def _option_line_faults(text: str, has_comment: bool) -> Iterator[str]:
    words = text.replace("#", "# ").split()
    if text[:1].isspace() or has_comment:
        yield "some readers refuse or misread an option line that is indented or has a comment"
    pairs = zip(_USUAL_ITEMS, words, strict=False)
    is_usual = len(words) > len(_USUAL_ITEMS) and all(terminal(x).fullmatch(y) for x, y in pairs)
    if not is_usual or not text.partition("#")[2][:1].isspace():
        yield "some readers misread an option line that is not as '# Hz S RI R 50' in its order"
    if any(terminal("FORMAT").fullmatch(word) and not word.isupper() for word in words):
        yield "ngspice misreads a format that is not in upper case"


def _ends_lines_with_cr(source: Source) -> bool:
    start = next(source.blocks())
    text = start.decode("latin-1").replace("\0", "") if isinstance(start, bytes) else start
    return re.search(r"\r[^\r\n]", text) is not None
