"""Work out the modes, the names and the references of a table's ports."""

from collections.abc import Iterator
from itertools import count, islice, product

import numpy as np

from ...findings.report import FatalError, Report
from ...model.arrays import Complexes
from ...model.diagnostics import listed
from ...model.modes import Mode, mode_order, mode_references
from ...model.records import OptionLine
from ...model.rf.trace_names import row_labels
from ...postpass.option_hints import NAME_THE_COLUMNS
from ...postpass.option_line import per_port
from ...syntax.entry_names import MatrixEntry, Port
from ...syntax.headings import ColumnKind
from .matrix import Matrix, export_or_fill, other_modes
from .series import Series


def with_modes(
    matrix: Matrix, stated: str | None, has_references: bool, line: int, report: Report
) -> tuple[list[Port], tuple[Mode, ...] | None]:
    """Return the ports in the order of the rows, and their modes if they have any."""
    ports = matrix.ports
    if not any(port.mode for port in ports):
        return ports, None
    if not all(port.mode for port in ports):
        raise FatalError(
            "bad-table", line, "the table has both mixed-mode and single-ended entries"
        )
    if stated:
        modes = mode_order(stated, len(ports))
        in_order = [Port(mode, str(number)) for mode, number in row_labels(len(ports), modes)]
        if set(in_order) != set(ports):
            raise FatalError("bad-table", line, "the entries are not those of its mixed_mode")
        return in_order, modes
    if has_references and [entry[1:] for entry in matrix.pairs] != list(product(ports, ports)):
        message = "the entries are out of order, so it is unknown which mode each z0 is of"
        raise FatalError("bad-table", line, message, "restore the order, or the mixed_mode heading")
    if lacking := other_modes(ports):
        entry = MatrixEntry(matrix.parameter, lacking[0], lacking[0])
        message = f"the table has only one mode of a pair: it lacks {listed([entry])}"
        raise FatalError("bad-table", line, message, export_or_fill(matrix.parameter))
    modes = mode_order(_assumed_modes(ports), len(ports))
    order = " ".join(map(str, modes))
    message = f"the table does not say which ports pair up: {order} is assumed"
    report.add("assumed-pairs", line, message)
    return ports, modes


def reference_series(
    series: list[Series], ports: list[Port], line: int, report: Report
) -> list[Series]:
    """Return the real and the imaginary part of each port's reference, if the table has any."""
    references = [each for each in series if each.column.kind is ColumnKind.REFERENCE]
    if not references:
        return []
    parts = [each.column.parts[0] for each in references if each.column.port is None]
    if sorted(parts) == ["im", "re"] == sorted(each.column.parts[0] for each in references):
        if len(ports) > 1:
            message = "the table has one reference, which is assumed for every port"
            report.add("assumed-reference", line, message, hint="export one for each reflection")
        return sorted(references, key=lambda each: each.column.parts != ("re",)) * len(ports)

    found: dict[tuple[Port, str], Series] = {}
    for port, each in _owners(references, ports):
        if found.setdefault((port, each.column.parts[0]), each) is not each:
            message = f"two columns hold the reference of port {listed([port.name])}"
            raise FatalError("bad-table", line, message, "remove the one that is not wanted")
    for (number, port), part in product(enumerate(ports, 1), ("re", "im")):
        if (port, part) not in found:
            message = f"the table has no z0_{number}_{part}"
            if references[0].column.port is None:
                missing = "real" if part == "re" else "imaginary"
                message = f"the table has a reference, but not its {missing} part for port {number}"
            raise FatalError("bad-table", line, message, NAME_THE_COLUMNS)
    return [found[key] for key in product(ports, ("re", "im"))]


def stated_references(
    ports: int, modes: tuple[Mode, ...] | None, stated: OptionLine | None, line: int, report: Report
) -> Complexes:
    resistances = (stated or OptionLine(0)).resistances
    z0 = np.array(per_port(resistances, ports, line, "R", report), complex)
    return mode_references(modes, z0) if modes else z0


def port_names(ports: list[Port], references: list[Series]) -> list[str] | None:
    """Return the names in our own CSV, or else those in the headings, unless they are 1 to N."""
    written = [each.column.port_name for each in references[::2]]
    if written and None not in written:
        return [name for name in written if name is not None]
    names = [port.name for port in ports]
    is_plain = names == [str(number) for number in range(1, len(ports) + 1)]
    return None if is_plain or ports[0].mode else names


def report_renumbering(ports: list[Port], line: int, report: Report) -> None:
    """Tell of numbered ports that are not 1 to N, and warn if a number now means another port."""
    names, numbers = [x.name for x in ports], [str(x) for x in range(1, len(ports) + 1)]
    if names == numbers or ports[0].mode or not all(map(str.isdigit, names)):
        return
    own, new = listed(names), listed(numbers)
    message = f"the headings name port{'s' * (len(ports) > 1)} {own}, read here as {new}"
    is_misleading = any(x != y and x in numbers for x, y in zip(names, numbers, strict=True))
    report.add("renumbered-ports" if is_misleading else "other-ports", line, message)


def _assumed_modes(ports: list[Port]) -> list[Mode]:
    """Number the ports of each pair in turn, since a name such as Sdd21 does not say them."""
    numbers = count(1)
    pairs: dict[str, tuple[int, ...]] = {}
    for mode, pair in sorted(ports, key=lambda port: int(port.name)):
        if pair not in pairs:
            pairs[pair] = tuple(islice(numbers, 1 if mode == "s" else 2))
    return [Mode(mode.upper(), pairs[pair]) for mode, pair in ports]


def _owners(references: list[Series], ports: list[Port]) -> Iterator[tuple[Port, Series]]:
    """Yield each column of references with its port.

    z0_2_re names the port, and CST's Ref.Imp. is that of the reflection on its left.
    """
    by_number = {str(row): port for row, port in enumerate(ports, 1)}
    if not ports[0].mode and all(port.name.isdigit() for port in ports):
        by_number = {port.name: port for port in ports}
    for each in references:
        if each.column.port is not None:
            port = by_number.get(str(each.column.port))
        else:
            left = (x.entry for x in reversed(each.header.columns[: each.place]) if x.entry)
            entry = next(left, None)
            port = entry.row if entry and entry.row == entry.column else None
        if port:
            yield port, each
