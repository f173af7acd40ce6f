"""Turn a table's chosen series into a network's ports, references, values and noise data."""

from collections.abc import Iterator
from itertools import count, islice, product

import numpy as np

from ...findings.report import FatalError, Report
from ...model.arrays import Complexes, Flags, Floats, Ints
from ...model.diagnostics import hertz, listed, plural, quoted, subject_of
from ...model.modes import Mode, mode_order, mode_references
from ...model.network import Network, Z0Origin, Z0Source
from ...model.noise import NOISE_COLUMNS, Noise
from ...model.records import READ_EXPONENTS, OptionLine
from ...model.rf.trace_names import row_labels
from ...model.settings import IDLE_FILL, Settings
from ...postpass.build import Reading
from ...postpass.option_line import (
    ITEM_NAMES,
    NAME_THE_COLUMNS,
    check_parts,
    is_resistance,
    item_text,
    per_port,
)
from ...postpass.values import polar
from ...syntax.entry_names import MatrixEntry, Port
from ...syntax.headings import Column, ColumnKind
from ...vendors import provenance
from ...vendors.header_comments import HeaderComments
from .header import HeadingLine
from .matrix import Matrix, export_or_fill, not_understood, other_modes
from .rows import Body, Section, Series

_SAY_DECIBELS = "if these are decibels, each such heading should say dB"
_SAME_IN_TWO_COLUMNS = 1e-9  # relative. The frequencies may be in different units
# The formats of an option line that agree with each part.
_FORMATS = {"re": "RI", "im": "RI", "db": "DB", "mag": "MA DB", "deg": "MA DB", "angle": "MA DB"}


def build_reading(body: Body, matrix: Matrix, settings: Settings, report: Report) -> Reading:
    line = body.sections[0].header.line
    series = [each for section in body.sections for each in section.series()]
    # Our own CSV states its modes, its waves and its doubts in the headings of empty columns.
    texts = [x.heading for x in body.sections[0].header.columns if x.kind is ColumnKind.REMARK]
    remarks = dict(text.lower().split(" ", 1) for text in texts)

    # Which series is what.
    has_references = any(each.column.kind is ColumnKind.REFERENCE for each in series)
    ports, modes = _with_modes(matrix, remarks.get("mixed_mode"), has_references, line, report)
    _report_renumbering(ports, line, report)
    frequencies = _frequency_series(series, body.sections)
    wanted = [MatrixEntry(matrix.parameter, *pair) for pair in product(ports, ports)]
    is_held = np.array([entry in matrix.pairs for entry in wanted]).reshape(len(ports), -1)
    by_place = {(x.header.line, x.place, *x.column.parts): x for x in series}
    entries = [by_place[place] for x in wanted for place in matrix.pairs.get(x, ())]  # two for each
    references = _reference_series(series, ports, line, report)
    noise = _noise_series(series, line)
    used = [*frequencies, *entries, *references, *noise]
    _account_for_columns(used, body.sections, report)
    _require_one_sweep(frequencies, body.sections)
    for section in body.sections:
        section.report_short_rows(report)

    # Which row is what. Our own CSV has noise data in rows of its own.
    frequency = frequencies[0]
    is_noise = _is_filled(noise, len(frequency.lines))
    is_point = _is_filled(entries + references, len(frequency.lines)) | ~is_noise
    if not is_point.any():
        raise FatalError("no-data", line, "the table has noise rows alone")
    lines, sweep = frequency.lines[is_point], _numbers_of([frequency], is_point)[:, 0]

    says_degrees = bool({"MA", "DB"} & set(settings.option_text.upper().split()))
    data = _complex_values(entries, is_point, lines, says_degrees, report)
    data, fills = _whole_matrices(data, is_held, settings.fill, line, report)
    if matrix.parameter == "S" and entries[0].column.parts == ("re",):
        check_parts(data, line, report, NAME_THE_COLUMNS)
    if references:
        z0 = _numbers_of(references, is_point).view(complex)
        z0 = z0[0] if (z0 == z0[0]).all() else z0
    else:
        z0 = _stated_references(len(ports), modes, settings.option_line, line, report)
    carried = HeaderComments.of([text.capitalize() if text.isupper() else text for text in texts])
    is_stated = settings.option_line is not None
    fills += provenance.read_carried(carried, [line] * len(texts), is_stated, report)
    variables = [x.replace("'", "") for x in matrix.variables if "=" in x]
    source: Z0Source = "option-line" if "resistances" in settings.stated_items else "default"
    network = Network(
        sweep,
        data,
        parameter=matrix.parameter,
        z0=z0,
        noise=_noise_data(frequency, noise, is_noise) if is_noise.any() else None,
        mixed_mode=modes,
        port_names=_port_names(ports, references),
        comments=[*body.comments, *variables],
        wave_definition=settings.wave_definition or _waves(remarks, z0, line, report),
        _z0_origin=None if references else Z0Origin(source, z0),
        _fills=fills,
    )
    _report_overruled([x.column for x in used], z0, body.first, settings, report)
    return Reading(network, lines, frequency.lines[is_noise] if network.noise else None)


def contradicted_items(column: Column, stated: OptionLine) -> list[str]:
    """Return the names of the items of an option line for which a heading says something else."""
    if column.kind is ColumnKind.FREQUENCY:
        agrees = column.unknown or column.power in (None, READ_EXPONENTS[stated.unit])
        return [] if agrees else ["unit"]
    differs = {
        "parameter": column.entry and column.entry.letter != stated.parameter,
        "format": any(stated.format not in _FORMATS.get(part, "") for part in column.parts),
    }
    return [name for name in differs if differs[name]]


def used_items(network: Network, settings: Settings) -> str:
    """Return those items of the stated option line that a table's headings did not overrule."""
    assert settings.option_line
    used = settings.stated_items - set(map(subject_of, network.diagnostics))
    return " ".join(item_text(settings.option_line, name) for name in ITEM_NAMES if name in used)


def _with_modes(
    matrix: Matrix, stated: str | None, has_references: bool, line: int, report: Report
) -> tuple[list[Port], tuple[Mode, ...] | None]:
    """Return the ports in the order of the rows, and their modes if they have any."""
    ports = matrix.ports
    if not any(port.mode for port in ports):
        return ports, None
    if not all(port.mode for port in ports):
        message = "the table has both mixed-mode and single-ended entries"
        raise FatalError("bad-table", line, message)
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


def _assumed_modes(ports: list[Port]) -> list[Mode]:
    """Assume that pair 1 is ports 1,2 and so on, since a name such as Sdd21 does not say."""
    numbers = count(1)
    pairs: dict[str, tuple[int, ...]] = {}
    for mode, pair in sorted(ports, key=lambda port: int(port.name)):
        if pair not in pairs:
            pairs[pair] = tuple(islice(numbers, 1 if mode == "s" else 2))
    return [Mode(mode.upper(), pairs[pair]) for mode, pair in ports]


def _report_renumbering(ports: list[Port], line: int, report: Report) -> None:
    """Report ports that are not numbered 1 to N. Warn if a number now stands for another port."""
    names, numbers = [x.name for x in ports], [str(x) for x in range(1, len(ports) + 1)]
    if names == numbers or ports[0].mode or not all(map(str.isdigit, names)):
        return
    own, new = listed(names), listed(numbers)
    message = f"the headings name port{'s' * (len(ports) > 1)} {own}, read here as {new}"
    is_misleading = any(x != y and x in numbers for x, y in zip(names, numbers, strict=True))
    report.add("renumbered-ports" if is_misleading else "other-ports", line, message)


def _frequency_series(series: list[Series], sections: list[Section]) -> list[Series]:
    """Return the columns of frequencies, and refuse a section that has none."""
    found = [each for each in series if each.column.kind is ColumnKind.FREQUENCY]
    for header in (section.header for section in sections if not section.frequencies):
        for column in (each for each in header.columns if each.kind is ColumnKind.FREQUENCY):
            raise not_understood(column, header.line)
        message = "the table has no frequency column"
        raise FatalError("bad-table", header.line, message, NAME_THE_COLUMNS)
    return found


def _reference_series(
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


def _noise_series(series: list[Series], line: int) -> list[Series]:
    found = {each.column.parts[0]: each for each in series if each.column.kind is ColumnKind.NOISE}
    for name in NOISE_COLUMNS if found else ():
        if name not in found:
            raise FatalError("bad-table", line, f"the table has no {name}")
    return [found[name] for name in NOISE_COLUMNS if found]


def _account_for_columns(used: list[Series], sections: list[Section], report: Report) -> None:
    """Refuse a bad cell in a used column, and report the columns that are not used."""
    if faults := [each.fault for each in used if each.fault]:
        raise min(faults, key=lambda fault: fault.args[1])
    places = {(each.header.line, each.place) for each in used}
    for section in sections:
        line, unused = section.header.line, []
        for at, column in enumerate(section.header.columns):
            if (line, at) in places or column.kind in (ColumnKind.REMARK, ColumnKind.SKIPPED):
                continue
            if column.kind is ColumnKind.REFERENCE and (column.unknown or not column.parts):
                unknown = column.unknown or column.heading
                raise not_understood(column._replace(unknown=unknown), line)
            if column.heading or any(section.texts.get(at, ())):
                unused.append(quoted(column.heading) if column.heading else f"column {at + 1}")
        if unused:
            message = f"{plural(len(unused), 'column')} not used: {listed(unused, most=20)}"
            report.add("unused-column", line, message)


def _require_one_sweep(frequencies: list[Series], sections: list[Section]) -> None:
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
    """Refuse a table that has a sweep for each value of a column, or repeats one as Xyce does."""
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
            message = f"the table holds {len(texts)} sweeps, with {heading} at {listed(texts)}"
            raise FatalError("bad-table", section.header.line, message, "export one of them")
    # Our own CSV numbers its references. It holds one network, even if that repeats its points.
    if repeats.min() > 1 and not any(column.port for column in section.header.columns):
        message = f"the table holds {repeats.min()} sweeps, since each frequency comes so often"
        line = frequency.lines[1 + (steps <= 0).argmax()]
        raise FatalError("bad-table", line, message, "export one of them, or split the file")


def _is_filled(series: list[Series], rows: int) -> Flags:
    """Tell for each row whether any of these series has a value in it."""
    return np.any([each.filled for each in series], axis=0) if series else np.zeros(rows, bool)


def _numbers_of(series: list[Series], rows: Flags) -> Floats:
    """Return these rows, scaled by the units of the headings. A blank cell is refused."""
    if (is_blank := ~np.array([each.filled for each in series]) & rows).any():
        at, row = divmod(int(is_blank.argmax()), len(rows))
        message = f"a row has no value under {quoted(series[at].column.heading)}"
        raise FatalError("bad-table", series[at].lines[row], message)
    numbers = np.ascontiguousarray(np.array([each.values for each in series]).T[rows])
    for at, each in enumerate(series):
        if (power := each.column.power) and each.column.kind is not ColumnKind.FREQUENCY:
            # 1e-3 is not exact, but 1e3 is.
            numbers[:, at] = (
                numbers[:, at] * 10**power if power > 0 else numbers[:, at] / 10**-power
            )
    return numbers


def _complex_values(
    series: list[Series], rows: Flags, lines: Ints, says_degrees: bool, report: Report
) -> Complexes:
    """Return a complex value for each row and each two series, such as dB and degrees."""
    numbers = _numbers_of(series, rows)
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


def _require_angle_units(series: list[Series], angles: Floats, says_degrees: bool) -> None:
    """Refuse angles that have no unit, unless some are too large to be radians."""
    unstated = [at for at, each in enumerate(series) if each.column.parts == ("angle",)]
    if unstated and not says_degrees and not (np.abs(angles[:, unstated]) > 2 * np.pi).any():
        column, line = series[unstated[0]].column, series[unstated[0]].header.line
        message = (
            f"{quoted(column.heading)} has no unit, and its angles could be degrees or radians"
        )
        raise FatalError("bad-table", line, message, NAME_THE_COLUMNS)


def _refuse_decibels_as_magnitudes(series: list[Series], numbers: Floats) -> None:
    """Refuse mostly negative magnitudes. CST heads a column [Magnitude] even in decibels."""
    for at, each in enumerate(series):
        if each.column.parts == ("mag",) and 2 * (numbers[:, at] < 0).sum() > len(numbers):
            message = f"most numbers under {quoted(each.column.heading)} are negative, as if in dB"
            raise FatalError("bad-table", each.header.line, message, NAME_THE_COLUMNS)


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


def _whole_matrices(
    held: Complexes, is_held: Flags, fill: complex | None, line: int, report: Report
) -> tuple[Complexes, list[complex]]:
    """Put the fill where the table has no entry. Return the matrices, and any fill that is used."""
    if fill is not None and is_held.all():
        report.add("unused-argument", line, IDLE_FILL, subject="fill")
    if fill is None or is_held.all():
        return held.reshape(-1, *is_held.shape), []
    data = np.full((len(held), *is_held.shape), fill)
    data[:, is_held] = held
    return data, [fill]


def _stated_references(
    ports: int, modes: tuple[Mode, ...] | None, stated: OptionLine | None, line: int, report: Report
) -> Complexes:
    if stated is None:
        report.add("assumed-reference", line, "the table states no reference, so 50 ohm is assumed")
    resistances = (stated or OptionLine(0)).resistances
    z0 = np.array(per_port(resistances, ports, line, "R", report), complex)
    return mode_references(modes, z0) if modes else z0


def _noise_data(frequency: Series, series: list[Series], rows: Flags) -> Noise:
    sweep, nf_min_db, real, imaginary, rn, z0 = _numbers_of([frequency, *series], rows).T
    if (z0 != z0[0]).any() or not is_resistance(z0[0]):
        line = frequency.lines[rows][0]
        raise FatalError("bad-table", line, "noise_z0 must be one resistance above zero")
    return Noise(sweep, nf_min_db, real + 1j * imaginary, rn, z0[0])


def _port_names(ports: list[Port], references: list[Series]) -> list[str] | None:
    """Return the ports' names, from our own CSV or from the entries. Just 1 to N are no names."""
    written = [each.column.port_name for each in references[::2]]
    if written and None not in written:
        return [name for name in written if name is not None]
    names = [port.name for port in ports]
    is_plain = names == [str(number) for number in range(1, len(ports) + 1)]
    return None if is_plain or ports[0].mode else names


def _waves(remarks: dict[str, str], z0: Complexes, line: int, report: Report) -> str:
    stated = remarks.get("wave_definition")
    if stated is None and z0.imag.any():
        message = "the references are complex, and the table names no waves: power is assumed"
        hint = "state them with wave_definition= (--wave-definition)"
        report.add("assumed-reference", line, message, hint=hint)
    return stated or "power"


def _report_overruled(
    used: list[Column], z0: Complexes, header: HeadingLine, settings: Settings, report: Report
) -> None:
    """Tell of each item of the stated option line that the table overrules."""
    if (stated := settings.option_line) is None:
        return
    telling = [x for x in used if x.entry or x.kind is ColumnKind.FREQUENCY]
    overruled = {name for column in telling for name in contradicted_items(column, stated)}
    if any(x.kind is ColumnKind.REFERENCE for x in used) and set(z0.flat) != {*stated.resistances}:
        overruled.add("resistances")
    # A comment may be stale, so it is not believed in silence against the user.
    code = "comment-contradicts" if header.is_comment else "unused-argument"
    for name in overruled & settings.stated_items:
        item = item_text(stated, name)
        message = f"the stated '{item}' had nothing to act on: the headings say otherwise"
        report.add(code, header.line, message, subject=name)
