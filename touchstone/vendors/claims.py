"""Comments that claim something about the numbers, and may contradict the option line."""

import re
from collections.abc import Iterator

import numpy as np

from ..model.diagnostics import ohms, quoted
from ..model.network import Network
from ..syntax.lark_parser import terminal
from .column_labels import Disagreement, label_disagreements, other_ports
from .header_comments import HeaderComments

# Data is not renormalized
NOT_RENORMALIZED = r"(?:data\s+is|s-parameters\s+are)\s+not\s+renormali[sz]ed"
# S-parameter uses the power definition
WAVES = r"s-parameter\s+uses\s+the\s+(power|pseudo|traveling)\s+definition"
OPTION_LINE = r"#\s*[kmg]?hz\s+[syzhg]\s+(?:db|ma|ri)\b"  # a commented-out "# GHz S RI"

# Rohde & Schwarz lists these below "Port Assignments:" or "Trace info:", a title and a rule.
_LISTS = {"assignments:": r"port\s+assignments:", "trace info:": r"trace\s+info:"}
_TITLE_OR_RULE = r"nominal\s|[-=\s]*$"  # Nominal Port -> Actual Test Port
_ASSIGNMENT = r"(s?[0-9]{1,5})\s*->\s*(\S+)$"  # 1 -> D1,2   or   S11 -> S21
_ONE_PORT = r"([0-9]{1,5})|s([0-9]{1,5})\2"  # 3, or the reflection S33
_PORT_Z = r"portz:?\s+port"  # PortZ  Port1:50+j0  Port2:75+j0
_PORT_Z_ENTRY = r"port-?([0-9]{1,5}):\s*([^\sj]+?)(?:\s*([-+])\s*j\s*(\S+?))?[,;]?(?=\s|$)"
# DescriptorOutline={... NormalizationType=Generalized ... ListOfZo=(1:50)(2:25)}
_SIMBEOR = r"descriptoroutline=(?=.*normalizationtype=generalized).*?listofzo="
_SIMBEOR_ENTRY = r"\(([0-9]{1,5}):([^():]+)\)()()"  # with the groups of _PORT_Z_ENTRY


def wave_definition(header: HeaderComments) -> str | None:
    """Return the definition that scikit-rf names when it writes complex references."""
    for _, found in header.matching("definition", WAVES):
        return found[1].lower()
    return None


def not_renormalized(header: HeaderComments) -> int | None:
    for index, _ in header.matching("renormali", NOT_RENORMALIZED):
        return index
    return None


def disagreements(
    header: HeaderComments, network: Network, by_column: bool | None
) -> Iterator[Disagreement]:
    """Yield each comment that disagrees with the reading.

    `by_column` tells whether S21 was read before S12. It is None for a triangle.
    """
    if not header.text:
        return
    if "portz" in header.text:
        yield from _other_references(header.matching("portz", _PORT_Z), _PORT_Z_ENTRY, network)
    if "listofzo" in header.text:
        yield from _other_references(header.matching("listofzo", _SIMBEOR), _SIMBEOR_ENTRY, network)
    if network.mixed_mode is None:
        if "->" in header.text:
            yield from _reassignments(header)
        if by_column is not None or network.ports == 1:
            yield from label_disagreements(header, network, bool(by_column))


def _other_references(
    lists: Iterator[tuple[int, re.Match[str]]], entry: str, network: Network
) -> Iterator[Disagreement]:
    """Yield each list of the ports' impedances that differs from the references that are read."""
    for index, found in lists:
        entries = re.findall(entry, found.string.lower())
        # The numbers are the writer's ports, which need not be the file's.
        for place, (port, real, sign, imaginary) in enumerate(entries):
            if not all(map(terminal("NUMBER").fullmatch, (real, imaginary or "0"))):
                continue
            row = place if len(entries) == network.ports else int(port) - 1
            stated = complex(float(real), float(imaginary or 0) * (-1 if sign == "-" else 1))
            if 0 <= row < network.ports and not np.isclose(stated, network.z0[0, row], rtol=1e-4):
                message = (
                    f"this comment has port {port} at {ohms(stated)} ohms, "
                    f"but the data is read as referred to {ohms(network.z0[0, row])}"
                )
                yield Disagreement(index, message)
                break


def _reassignments(header: HeaderComments) -> Iterator[Disagreement]:
    """Yield what a list of assignments says against the ports or the trace that are read."""
    for clue, opening in _LISTS.items():
        for index, _ in header.matching(clue, opening):
            assignments = sorted(_assignments_below(header, index), key=lambda x: (len(x[1]), x[1]))
            ports = [_port_in(actual) for _, _, actual in assignments]
            if all(ports) and ports == sorted(set(ports)):
                yield from filter(None, [other_ports(index, ports)])
            elif changed := [each for each in assignments if each[1] != each[2]]:
                later, nominal, actual = min(changed)
                claim = f"{nominal.upper()} stands for {quoted(actual.upper())}"
                yield Disagreement(later, f"{claim} here, but is read as what it is named")


def _port_in(actual: str) -> int:
    """Return the port that a name such as "S33" is of, or 0 if it is not of a single port."""
    found = re.fullmatch(_ONE_PORT, actual)
    return int(found[1] or found[2]) if found else 0


def _assignments_below(header: HeaderComments, index: int) -> Iterator[tuple[int, str, str]]:
    for later, comment in enumerate(header.comments[index + 1 :], index + 1):
        if found := re.match(_ASSIGNMENT, comment.lower()):
            yield later, found[1], found[2]
        elif not re.match(_TITLE_OR_RULE, comment.lower()):
            return
