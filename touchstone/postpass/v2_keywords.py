"""Read the keywords of version 2, check their order, and find the rows that belong to each."""

from typing import NamedTuple

from ..findings.report import FatalError, Report
from ..model.diagnostics import plural, quoted
from ..model.modes import Mode, mode_order
from ..model.records import Keyword, ModeRow
from ..model.shapes import MAX_PORTS
from ..syntax.lark_parser import terminal
from .document import Document, NumberRows
from .option_line import check_resistances, per_port

_MARKERS = ("Network Data", "Noise Data", "End")
_COUNTS = ("Number of Ports", "Number of Frequencies", "Number of Noise Frequencies")
# With one of these unreadable, any cut of the rows into points would be a guess.
_DECIDE_LAYOUT = {"Number of Ports", "Matrix Format", "Noise Data"}


class Header(NamedTuple):
    keywords: dict[str, Keyword]
    version: str
    ports: int
    matrix: str
    by_column: bool  # two-port order 11, 21, 12, 22
    modes: tuple[Mode, ...] | None
    reference: list[complex] | None
    network: NumberRows
    noise: NumberRows | None
    has_stray_rows: bool  # above [Network Data], where they belong to no keyword

    @property
    def noise_comes_first(self) -> bool:
        noise, network = self.keywords.get("Noise Data"), self.keywords.get("Network Data")
        return bool(noise and network and noise.line < network.line)

    def check_count(self, name: str, found: int, report: Report) -> None:
        keyword = self.keywords.get(name)
        if keyword and _count(keyword) not in (0, found):
            message = f"[{name}] is {quoted(keyword.arguments[0])}, but the data has {found:,}"
            report.add("count-mismatch", keyword.line, message, keyword.arguments[0])


def read_header(document: Document, report: Report) -> Header | None:
    """Read the keywords. Return None, with an error, if the ports or the matrix are unknown."""
    keywords, descriptors = _collect(document, report)
    missing = {"Version", "Number of Ports"} - keywords.keys() - document.bad_lines.keywords
    first_line = document.statements[0].line if document.statements else 1
    if "Version" in missing:
        line = min((keyword.line for keyword in keywords.values()), default=first_line)
        message = "keywords need [Version], which also decides whether values are normalised"
        hint = "find out which version was written: for 2, make [Version] 2.0 the first line"
        report.add("missing-keyword", line, message, hint=hint)
    elif missing:
        message = "a version 2 file must declare [Number of Ports]"
        report.add("missing-keyword", first_line, message, hint="add it below the option line")
    if "Number of Ports" not in keywords or document.bad_lines.keywords & _DECIDE_LAYOUT:
        return None
    if not (ports := _count(keywords["Number of Ports"])):
        return None
    if ports > MAX_PORTS:
        declared = keywords["Number of Ports"]
        message = f"{quoted(declared.arguments[0])} ports is beyond the limit of {MAX_PORTS:,}"
        raise FatalError("too-many-ports", declared.line, message)

    version = _argument(keywords, "Version", "2.0")
    matrix = _argument(keywords, "Matrix Format", "full").lower()
    by_column = _argument(keywords, "Two-Port Data Order", "21_12") == "21_12"
    modes = None
    if keyword := keywords.get("Mixed-Mode Order"):
        try:
            modes = mode_order(descriptors, ports)
        except ValueError as error:
            report.add("bad-mixed-mode", keyword.line, str(error))
    from_rows = _share_out_rows(document, keywords, ports, report)
    header = Header(keywords, version, ports, matrix, by_column, modes, *from_rows)
    _check_order(document, header, report)
    if header.network.size:
        _check_presence(document, header, report)
    return header


def _argument(keywords: dict[str, Keyword], name: str, default: str) -> str:
    return keywords[name].arguments[0] if name in keywords else default


def _count(keyword: Keyword) -> int:
    # Nothing can match a count of twenty digits, and int() refuses thousands of them.
    return int(keyword.arguments[0].lstrip("+0")[:20] or 0)


def _collect(document: Document, report: Report) -> tuple[dict[str, Keyword], list[str]]:
    """Return the first of each keyword, and the whole [Mixed-Mode Order] list."""
    keywords: dict[str, Keyword] = {}
    descriptors: list[str] = []
    previous = ""
    for each in document.statements:
        if "End" in keywords:
            break
        if isinstance(each, ModeRow):
            if previous == "Mixed-Mode Order":
                descriptors += each.descriptors
            elif "Mixed-Mode Order" not in document.bad_lines.keywords:
                message = f"{quoted(each.descriptors[0])} does not follow [Mixed-Mode Order]"
                report.add("stray-text", each.line, message)
        elif isinstance(each, Keyword):
            if each.column > 1:
                report.add("indented-keyword", each.line, "a keyword must start in column 1")
            if each.name in _COUNTS and not _count(each):
                report.add("bad-keyword", each.line, f"[{each.name}] must be 1 or more")
            is_open = "Begin Information" in (previous, *document.bad_lines.keywords)
            if each.name == "End Information" and not is_open:
                message = "[End Information] has no [Begin Information]"
                report.add("misplaced-keyword", each.line, message)
            previous = each.name
            first = keywords.setdefault(each.name, each)
            if first is not each and each.name != "End Information":
                message = f"[{each.name}] was already given on line {first.line}"
                report.add("repeated-keyword", each.line, message)
            elif each.name == "Mixed-Mode Order":
                descriptors += each.arguments
    return keywords, descriptors


def _share_out_rows(
    document: Document, keywords: dict[str, Keyword], ports: int, report: Report
) -> tuple[list[complex] | None, NumberRows, NumberRows | None, bool]:
    """Return the list of [Reference], the network and noise rows, and whether any are left."""
    rows = document.rows
    first_rows = {name: rows.above(keywords[name].line) for name in _MARKERS if name in keywords}
    end = first_rows.get("End", rows.size)
    network_start, network_stop = first_rows.get("Network Data"), first_rows.get("Noise Data", end)
    if "End" in keywords:
        later = [each.line for each in document.statements if each.line > keywords["End"].line]
        if after := [*rows.lines[end : end + 1].tolist(), *later[:1]]:
            report.add("data-after-end", min(after), "only comments may follow [End]")

    reference, listed = None, range(0)
    if keyword := keywords.get("Reference"):
        listed = _reference_rows(rows, keywords, ports, network_stop)
        reference = _reference(keyword, rows.part(listed.start, listed.stop), ports, report)

    first_free = listed.stop if listed.start == 0 else 0
    has_stray_rows = network_start is not None and min(network_start, network_stop) > len(listed)
    if has_stray_rows and not document.bad_lines.count:
        message = "these numbers stand above [Network Data] and belong to no keyword"
        report.add("misplaced-data", rows.lines[first_free], message)
    start = first_free if network_start is None else network_start
    noise = rows.part(network_stop, end) if "Noise Data" in keywords else None
    return reference, rows.part(start, max(start, network_stop)), noise, has_stray_rows


def _reference_rows(
    rows: NumberRows, keywords: dict[str, Keyword], ports: int, network_stop: int
) -> range:
    """Return the rows that continue the list of [Reference], usually up to the next keyword."""
    keyword, marker = keywords["Reference"], keywords.get("Network Data")
    start = rows.above(keyword.line)
    later = [each.line for each in keywords.values() if each.line > keyword.line]
    stop = rows.above(min(later)) if later else rows.size
    # If points follow it with no keyword between, the list ends once it is complete.
    points_follow = marker.line < keyword.line if marker else stop >= network_stop
    if points_follow:
        complete_at = rows.offsets[start] + ports - len(keyword.arguments)
        stop = int(rows.offsets.searchsorted(complete_at, side="right")) - 1
    return range(start, max(start, stop))


def _reference(
    keyword: Keyword, rows: NumberRows, ports: int, report: Report
) -> list[complex] | None:
    values = [*map(float, keyword.arguments), *rows.numbers.tolist()]
    if rows.damaged.any() or not check_resistances(values, keyword.line, "[Reference]", report):
        return None
    if len(values) == 1 < ports:
        report.add("single-reference", keyword.line, "one [Reference] value serves every port")
    return per_port(values, ports, keyword.line, "[Reference]", report)


def _check_order(document: Document, header: Header, report: Report) -> None:
    keywords, network = header.keywords, header.network
    markers = [keywords[name].line for name in _MARKERS if name in keywords]
    data_from = min([*markers, *network.lines[:1].tolist()], default=document.last_line)
    if markers != sorted(markers):
        message = "[Noise Data] must come after [Network Data] and its rows"
        report.add("misplaced-keyword", min(markers), message)
    for name, keyword in keywords.items():
        if keyword.line > data_from and name not in (*_MARKERS, "End Information"):
            message = f"[{name}] comes after the data has begun"
            report.add("misplaced-keyword", keyword.line, message, hint="move it above the data")

    option_line = document.first_option_line
    version, port_count = keywords.get("Version"), keywords["Number of Ports"]
    expected = [each.line for each in (version, option_line, port_count) if each]
    actual = sorted({*expected, *(keyword.line for keyword in keywords.values())})
    wrong = [line for line, right in zip(actual, expected, strict=False) if line != right]
    # Below the data, each of these has an error instead.
    first_row = network.lines[0] if network.size else document.last_line
    is_late = any(each and each.line > data_from for each in (version, port_count))
    if wrong and not is_late and not (option_line and option_line.line > first_row):
        message = "the order must be [Version], the option line, [Number of Ports], then the rest"
        report.add("keyword-order", wrong[0], message)


def _check_presence(document: Document, header: Header, report: Report) -> None:
    """Report each keyword that is missing, and each that the file has no use for."""
    keywords, ports, first_row = header.keywords, header.ports, header.network.lines[0]
    given = keywords.keys() | document.bad_lines.keywords
    if "Network Data" not in given:
        report.add("missing-marker", first_row, "[Network Data] is missing above the data")
    if "End" not in given:
        # A space or a comment after the last number shows that it is whole.
        last = document.no_final_newline.tail[-1] if document.no_final_newline else " "
        is_whole = last[-1:].isspace() or terminal("COMMENT").search(last) is not None
        hint = None if is_whole else "the last number may be cut short: if it is whole, add [End]"
        message = "[End] is missing from the end of the file"
        report.add("missing-marker", document.last_line, message, hint=hint, fixable=is_whole)
    if "Number of Frequencies" not in given:
        message = "[Number of Frequencies] is missing, so lost points would go unnoticed"
        report.add("missing-count", first_row, message, fixable="End" in given)
    if ports != 2 and (order := keywords.get("Two-Port Data Order")):
        message = f"[Two-Port Data Order] means nothing for {plural(ports, 'port')}"
        report.add("needless-keyword", order.line, message)
    if (noise := keywords.get("Noise Data")) and "Number of Noise Frequencies" not in given:
        message = "[Number of Noise Frequencies] is missing, so lost points would go unnoticed"
        report.add("missing-count", noise.line, message, fixable="End" in given)
    if (count := keywords.get("Number of Noise Frequencies")) and not noise:
        message = "noise data is declared, but there is no [Noise Data]: the file may be cut short"
        report.add("missing-noise-data", count.line, message)
