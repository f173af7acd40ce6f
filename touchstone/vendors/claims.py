"""Comments that claim something about the numbers, and may contradict the option line."""

import re
from collections.abc import Iterator

import numpy as np

from ..model.diagnostics import ohms
from ..model.network import Network
from ..syntax.lark_parser import terminal
from .header_comments import HeaderComments

NOT_RENORMALIZED = r"(?:data\s+is|s-parameters\s+are)\s+not\s+renormali[sz]ed"
WAVES = r"s-parameter\s+uses\s+the\s+(power|pseudo|traveling)\s+definition"
OPTION_LINE = r"#\s*[kmg]?hz\s+[syzhg]\s+(?:db|ma|ri)\b"  # one that was commented out

_ASSIGNMENTS = r"port\s+assignments:"
_ASSIGNMENT = r"([0-9]{1,5})\s*->\s*([0-9]{1,5}|[dc][0-9]+,[0-9]+)$"
_MEASUREMENTS = r"^s[0-9]+p\s+file:\s+measurements?:"
_PORT_Z = r"portz:?\s+port"
_HEADING_REACH = 200  # how many comments above the data a heading may stand
_PORT_Z_ENTRY = r"port-?([0-9]{1,5}):\s*([^\sj]+?)(?:\s*([-+])\s*j\s*(\S+?))?[,;]?(?=\s|$)"
_HOLDS = r"(?:measurements?|param(?:eter)?s?|trace ?[0-9]*|data)\s*[:=]\s*s[0-9]{2}\W*$"
_LABEL = r"[syzhg](?P<modes>[dcs]{2})?[\[(]?(?P<row>[0-9]{1,4})[,_]?(?P<column>[0-9]{1,4})"
_OFF_DIAGONAL = r"(?P<row>[12])(?<=[syzhgdc\[(].)[,_]?(?P<column>[12])"  # or nearly so
_FREQUENCY = r"\W*(?:freq|f\s*[\[(]|f\s|[kmg]?hz)"
_COLUMN_WORDS = (
    r"freq(?:uency)?|[kmg]?hz|real|imag(?:inary)?|magnitude|mag|angle|ang|arg|phase|phs|pha?|deg"
    r"|log|db|re|im|n?fmin|gamma|g?opt|rn"
)


def wave_definition(header: HeaderComments) -> str | None:
    """The definition that scikit-rf names when it writes complex references."""
    return next((found[1].lower() for _, found in header.matching("definition", WAVES)), None)


def not_renormalized(header: HeaderComments) -> int | None:
    return next((index for index, _ in header.matching("renormali", NOT_RENORMALIZED)), None)


def is_heading(comment: str) -> bool:
    """Whether a comment labels columns, as against mentioning S21 in a sentence."""
    text = re.sub(_MEASUREMENTS, "freq ", comment[:2000].lower())
    rest, labels = re.subn(_LABEL + r"(?::\w+\([^)]*\))?", " ", text)
    words = len(re.findall("[a-z]{2,}", re.sub(_COLUMN_WORDS, " ", rest)))
    if not re.match(_FREQUENCY, text):  # it may be a heading's second line
        return labels > 1 and not words and not re.search("[0-9=]", rest)
    return words <= labels // 2 if labels else "fmin" in text and words <= 4


def contradictions(
    header: HeaderComments, network: Network, by_column: bool | None
) -> Iterator[tuple[int, str]]:
    """The index of each comment that disagrees with the reading, and how.

    `by_column` is the order in which a full two-port matrix was read, else None.
    """
    if not header.text:
        return
    yield from _port_z_contradictions(header, network)
    if network.ports == 1 and (transmission := _transmission(header)):
        yield transmission
    elif network.mixed_mode is None:
        yield from _port_contradictions(header, network.ports)
    if by_column is not None:
        yield from _order_contradictions(header, network, by_column)


def _port_z_contradictions(header: HeaderComments, network: Network) -> Iterator[tuple[int, str]]:
    for index, _ in header.matching("portz", _PORT_Z):
        entries = re.findall(_PORT_Z_ENTRY, header.comments[index].lower())
        # The numbers are the analyser's ports, which need not be the file's.
        for place, (port, real, sign, imaginary) in enumerate(entries):
            if not all(map(terminal("NUMBER").fullmatch, (real, imaginary or "0"))):
                continue
            row = place if len(entries) == network.ports else int(port) - 1
            stated = complex(float(real), float(imaginary or 0) * (-1 if sign == "-" else 1))
            if 0 <= row < network.ports and not np.isclose(stated, network.z0[0, row], rtol=1e-4):
                message = (
                    f"the analyser had port {port} at {ohms(stated)} ohms, "
                    f"but the data is read as referred to {ohms(network.z0[0, row])}"
                )
                yield index, message
                break


def _transmission(header: HeaderComments) -> tuple[int, str] | None:
    """An analyser saves any single trace as a one-port: "S1P File: Measurement: S21:"."""
    named: list[tuple[int, re.Match[str]]] = []
    if all(label["row"] == label["column"] for label in re.finditer(_LABEL, header.text)):
        return None
    for index, text in _near_the_data(header):
        labels = list(re.finditer(_LABEL, text))
        if labels and (is_heading(text) or re.match(_HOLDS, text)):
            named += [(index, label) for label in labels]
    if not named or any(label["row"] == label["column"] for _, label in named):
        return None
    index, label = named[0]
    trace = f"{label[0][0].upper()}{label['modes'] or ''}{label['row']}{label['column']}"
    return index, f"this says that the file holds {trace}, but a one-port is read as a reflection"


def _near_the_data(header: HeaderComments) -> Iterator[tuple[int, str]]:
    start = max(0, len(header.comments) - _HEADING_REACH)
    return (
        (index, text[:2000].lower()) for index, text in enumerate(header.comments[start:], start)
    )


def _port_contradictions(header: HeaderComments, ports: int) -> Iterator[tuple[int, str]]:
    single_ended = "is read as single-ended ports in file order"
    # Rohde & Schwarz and Keysight name the analyser's own modes and ports.
    headings = (
        *header.matching("freq[", r"freq\["),
        *header.matching("measurements:", _MEASUREMENTS),
    )
    for index, _ in headings:
        for label in re.finditer(rf"\b{_LABEL}", header.comments[index][:2000].lower()):
            numbers = [int(label["row"]), int(label["column"])]
            if label["modes"] or (ports < 10 and ports < max(numbers) < 10):
                name = label[0].capitalize()
                yield index, f"the heading names {name}, but the data {single_ended}"
                break
    for index, _ in header.matching("assignments:", _ASSIGNMENTS):
        for later in range(index + 1, len(header.comments)):
            if not (assignment := re.match(_ASSIGNMENT, header.comments[later].lower())):
                break
            if assignment[1] != assignment[2]:
                yield later, f"port {assignment[1]} is reassigned here, but the data {single_ended}"
                break


def _order_contradictions(
    header: HeaderComments, network: Network, by_column: bool
) -> Iterator[tuple[int, str]]:
    """Headings may run over several lines, so the first label of the two decides."""
    read, other = ("21", "12") if by_column else ("12", "21")
    mentions = [row + column for row, column in re.findall(_OFF_DIAGONAL, header.text)]
    if other not in mentions or read not in mentions[mentions.index(other) :]:
        return
    first: dict[str, int] = {}
    for index, text in _near_the_data(header):
        if len(first) < 2 and re.search(_OFF_DIAGONAL, text):
            labels = [found["row"] + found["column"] for found in re.finditer(_LABEL, text)]
            if (wanted := [each for each in labels if each in (read, other)]) and is_heading(text):
                for label in wanted:
                    first.setdefault(label, index)
    if list(first) == [other, read] and not np.array_equal(network[2, 1], network[1, 2]):
        letter = network.parameter
        message = (
            f"the heading has {letter}{other} before {letter}{read}, "
            f"but the data is read with {letter}{read} first, as the format says"
        )
        yield first[other], message
