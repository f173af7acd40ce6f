"""Find what other readers refuse or misread in a legal file. docs/writing.md has the evidence."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from ..findings.report import FatalError, Report
from ..model.diagnostics import ohms
from ..model.network import Network
from ..model.records import OptionLine
from ..model.settings import Settings
from ..pipeline import Result
from ..postpass.build import Reading
from ..postpass.document import Document
from ..syntax.lark_parser import terminal
from ..text.decoding import decoded_chunks
from ..text.source import Source

Faults = Iterator[tuple[int, str]]  # the line, and what is wrong there

_LONGEST_COMMENT = 1000
_USUAL_ITEMS = ("HASH", "UNIT", "PARAMETER", "FORMAT", "R")


def check_network(reading: Reading, report: Report) -> None:
    """Note what other readers would get wrong, as far as the network alone can tell it."""
    _add(_of_network(reading), report)


def check_file(result: Result, source: Source, settings: Settings, report: Report) -> None:
    assert result.reading
    if result.document is None:
        _add([(1, "this is a table or an export, and other readers expect Touchstone")], report)
        return
    check_network(result.reading, report)
    ports = result.reading.network.ports
    if not source.name.startswith("<") and not source.name.endswith(f".s{ports}p"):
        message = f"some readers refuse a name that does not end in .s{ports}p, in lower case"
        report.add("not-portable", 1, message)
    with suppress(FatalError):  # the file has changed since it was read
        _add(_of_text(result.document, source, settings), report)


def _add(faults: Iterable[tuple[int, str]], report: Report) -> None:
    """Report each kind of fault once, where it first shows."""
    first_lines: dict[str, int] = {}
    for line, message in faults:
        first_lines.setdefault(message, line)
    for message, line in first_lines.items():
        report.add("not-portable", line, message)


def _of_network(reading: Reading) -> Faults:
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
        yield options.line, f"one reader drops the fraction of R {ohms(fractions[0])}"
    if _has_reference_in_comments(network, options):
        yield options.line, "most readers ignore a reference that is only in comments"
    if reading.noise_lines is not None:
        yield reading.noise_lines[0], "several readers refuse noise data, or take it for points"


def _has_reference_in_comments(network: Network, options: OptionLine) -> bool:
    places = getattr(network.comments, "places", None)
    declared = options.resistances or (50,)
    return bool(places and places.has_impedance and (network.z0 != declared).any())


def _of_text(document: Document, source: Source, settings: Settings) -> Faults:
    option_lines = [x.line for x in document.statements if isinstance(x, OptionLine)]
    for line in option_lines[1:2]:
        yield line, "some readers refuse a second option line, and one obeys it"
    row_lines = set(document.rows.lines.tolist())
    for chunk in decoded_chunks(source, settings.encoding, settings.max_bytes, Report()):
        for line, text in enumerate(chunk.text.split("\n")[:-1], chunk.line):
            content, *below_the_mark = terminal("COMMENT").split(text)
            if line == 1 and not text.strip():
                yield line, "some readers refuse a blank first line"
            if len(text) - len(content) > _LONGEST_COMMENT:
                yield line, "ngspice gets wrong numbers from a file with a very long comment"
            if line in option_lines[:1]:
                yield from ((line, x) for x in _of_option_line(content, bool(below_the_mark)))
            elif line in row_lines and re.search(r"\.(?![0-9])", content):
                yield line, "some readers refuse a number with no digit after its point"
    if _ends_lines_with_cr(source):
        yield 1, "some readers refuse CR alone as a line end"


def _of_option_line(text: str, has_comment: bool) -> Iterator[str]:
    words = text.replace("#", "# ").split()
    if text[:1].isspace() or has_comment:
        yield "some readers refuse an option line that is indented, or has a comment on it"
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
