"""Turn a table's chosen series into a network's ports, references, values and noise data."""

from collections.abc import Iterator
from itertools import count, islice, product

import numpy as np

from ...findings.report import FatalError, Report
from ...model.arrays import Complexes, Flags, Floats, Ints
from ...model.diagnostics import hertz, listed, quoted
from ...model.modes import Mode, mode_order, mode_references
from ...model.noise import Noise
from ...model.records import OptionLine
from ...model.rf.trace_names import row_labels
from ...postpass.option_hints import NAME_THE_COLUMNS
from ...postpass.option_line import is_resistance, per_port
from ...postpass.values import polar
from ...syntax.entry_names import MatrixEntry, Port
from ...syntax.headings import ColumnKind
from .matrix import Matrix, export_or_fill, not_understood, other_modes
from .series import Section, Series

_SAY_DECIBELS = "if these are decibels, each such heading should say dB"
_SAME_IN_TWO_COLUMNS = 1e-9  # relative. The frequencies may be in different units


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


def frequency_series(series: list[Series], sections: list[Section]) -> list[Series]:
    """Return the columns of frequencies, and refuse a section that has none."""
    found = [each for each in series if each.column.kind is ColumnKind.FREQUENCY]
    for header in (section.header for section in sections if not section.frequencies):
        for column in (each for each in header.columns if each.kind is ColumnKind.FREQUENCY):
            raise not_understood(column, header.line)
        message = "the table has no frequency column"
        raise FatalError("bad-table", header.line, message, NAME_THE_COLUMNS)
    return found


def require_one_sweep(frequencies: list[Series], sections: list[Section]) -> None:
    first, *others = frequencies
    hint = "export traces that share one sweep; or if two tables were joined, split the file"
    for other in others:
        if len(other.values) != len(first.values):
            message = (
                f"this section has {len(other.values)} rows, and the first {len(first.values)}"
            )
            raise FatalError("bad-table", other.header.line, message, hint)
        agree = np.isclose(other.values, first.values, _SAME_IN_TWO_COLUMNS, 0, equal_nan=True)
        for row in np.flatnonzero(~agree)[:1]:
            both = f"{hertz(other.values[row])} here, and the first has {hertz(first.values[row])}"
            message = f"the frequency column {quoted(other.column.heading)} has {both}"
            raise FatalError("bad-table", other.lines[row], message, hint)
    _refuse_several_sweeps(first, sections[0])


def _refuse_several_sweeps(frequency: Series, section: Section) -> None:
    """Refuse a table that repeats its sweep: for each value of a column, or as Xyce's steps do."""
    steps = np.diff(frequency.values)
    if (steps > 0).all():
        return
    repeats = np.unique(frequency.values, return_counts=True)[1]
    sweeps = {1 + int((steps < 0).sum()), int(repeats.min())}
    for index, texts in section.texts.items():
        is_a_counter = len(texts) == len(frequency.values) and len(repeats) > 1
        if len(texts) > 1 and len(texts) in sweeps and not is_a_counter:
            name = section.header.columns[index].heading
            heading = quoted(name) if name else f"column {index + 1}"
            message = f"the table holds {len(texts)} sweeps, with {heading} at "
            message += listed(texts)
            raise FatalError("bad-table", section.header.line, message, "export one of them")
    # Our own CSV numbers its references. It holds one network, even if that repeats its points.
    if repeats.min() > 1 and not any(column.port for column in section.header.columns):
        message = f"the table holds {repeats.min()} sweeps, since each frequency comes so often"
        line = frequency.lines[1 + (steps <= 0).argmax()]
        raise FatalError("bad-table", line, message, "export one of them, or split the file")


def is_filled(series: list[Series], rows: int) -> Flags:
    """Tell for each row whether any of these series has a value in it."""
    return np.any([each.filled for each in series], axis=0) if series else np.zeros(rows, bool)


def numbers_of(series: list[Series], rows: Flags) -> Floats:
    """Return these rows, scaled by the units of the headings. A blank cell is refused."""
    if (is_blank := ~np.array([each.filled for each in series]) & rows).any():
        at, row = divmod(int(is_blank.argmax()), len(rows))
        message = f"this row has no value under {quoted(series[at].column.heading)}"
        raise FatalError("bad-table", series[at].lines[row], message)
    numbers = np.ascontiguousarray(np.array([each.values for each in series]).T[rows])
    for at, each in enumerate(series):
        if (power := each.column.power) and each.column.kind is not ColumnKind.FREQUENCY:
            # 1e-3 is not exact, but 1e3 is.
            numbers[:, at] = (
                numbers[:, at] * 10**power if power > 0 else numbers[:, at] / 10**-power
            )
    return numbers


def complex_values(
    series: list[Series], rows: Flags, lines: Ints, says_degrees: bool, report: Report
) -> Complexes:
    """Return a complex value for each row and each two series, such as dB and degrees."""
    numbers = numbers_of(series, rows)
    parts = np.array([each.column.parts[0] for each in series])
    first, second = numbers[:, 0::2], numbers[:, 1::2]
    first_part, second_part = parts[0::2], parts[1::2]
    _require_angle_units(series[1::2], second, says_degrees)
    _refuse_decibels_as_magnitudes(series[::2], first)
    for at in np.flatnonzero(np.isin(parts, ("rad", "loss"))):
        _check_plausible(series[at], numbers[:, at], report)

    data, magnitude = numbers.view(complex), first
    if (is_polar := first_part != "re").any():
        decibels = np.where(first_part == "loss", -first, first)
        magnitude = np.where(np.isin(first_part, ("db", "loss")), 10 ** (decibels / 20), first)
        degrees = np.where(second_part == "rad", np.degrees(second), second)
        data = np.where(is_polar, polar(magnitude, degrees), data)
    is_negative = ((first < 0) & (first_part == "mag")).any(axis=1)
    for row in report.each("negative-magnitude", np.flatnonzero(is_negative)):
        report.add("negative-magnitude", lines[row], "a magnitude is negative", hint=_SAY_DECIBELS)
    is_infinite = (np.isinf(magnitude) | np.isinf(second)).any(axis=1)
    for row in report.each("not-finite", np.flatnonzero(is_infinite)):
        report.add("not-finite", lines[row], "a finite number is needed here")
    return data


def noise_data(frequency: Series, series: list[Series], rows: Flags) -> Noise:
    sweep, nf_min_db, real, imaginary, rn, z0 = numbers_of([frequency, *series], rows).T
    if (z0 != z0[0]).any() or not is_resistance(z0[0]):
        line = frequency.lines[rows][0]
        raise FatalError("bad-table", line, "noise_z0 must be one resistance above zero")
    return Noise(sweep, nf_min_db, real + 1j * imaginary, rn, z0[0])


def _require_angle_units(series: list[Series], angles: Floats, says_degrees: bool) -> None:
    """Refuse angles that have no unit, unless some are too large to be radians."""
    unstated = [at for at, each in enumerate(series) if each.column.parts == ("angle",)]
    if unstated and not says_degrees and not (np.abs(angles[:, unstated]) > 2 * np.pi).any():
        column, line = series[unstated[0]].column, series[unstated[0]].header.line
        message = (
            f"{quoted(column.heading)} has no unit, and its angles could be degrees or radians"
        )
        raise FatalError("bad-table", line, message, NAME_THE_COLUMNS)


def _check_plausible(series: Series, numbers: Floats, report: Report) -> None:
    """Warn of radians that look like degrees, and of a loss that looks like a gain in dB."""
    if series.column.parts == ("loss",):
        is_odd, fault = 2 * (numbers < 0).sum() > len(numbers), "are mostly negative, as of a gain"
    else:  # unwrapped radians may grow large, but they start small and do not jump
        jumps = np.abs(np.diff(numbers, prepend=0)) > 2 * np.pi
        is_odd, fault = jumps.any() and (np.abs(numbers) <= 360).all(), "may be degrees"
    if is_odd:
        message = f"the numbers under {quoted(series.column.heading)} {fault}"
        report.add("implausible-values", series.header.line, message, hint=NAME_THE_COLUMNS)


def _refuse_decibels_as_magnitudes(series: list[Series], numbers: Floats) -> None:
    """Refuse mostly negative magnitudes. CST heads a column [Magnitude] even in decibels."""
    for at, each in enumerate(series):
        if each.column.parts == ("mag",) and 2 * (numbers[:, at] < 0).sum() > len(numbers):
            message = f"most numbers under {quoted(each.column.heading)} are negative"
            raise FatalError(
                "bad-table", each.header.line, f"{message}, as if in dB", NAME_THE_COLUMNS
            )
