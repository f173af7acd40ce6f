"""Read a network from a table whose headings say what each column is.

    header     finds the line of headings, and `stated` takes the user's in its place
    rows       sorts the other lines, and `series` makes numbers of the rows
    matrix     chooses the columns, and `values` makes the network's arrays of them

Every column is then either used or reported as unused.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import product

import numpy as np

from ...findings.report import FatalError, Report
from ...model.arrays import Complexes, Flags
from ...model.diagnostics import listed, plural, printable, quoted
from ...model.network import Network, Z0Origin, Z0Source
from ...model.noise import NOISE_COLUMNS
from ...model.records import READ_EXPONENTS, OptionLine
from ...model.settings import IDLE_FILL, Settings
from ...postpass.build import Reading
from ...postpass.option_hints import NAME_THE_COLUMNS, check_parts
from ...syntax.entry_names import MatrixEntry
from ...syntax.headings import ColumnKind
from ...text.decoding import Chunk
from ...vendors import provenance
from ...vendors.header_comments import HeaderComments
from . import values
from .header import HeadingLine, Top, read_tops, split_row
from .matrix import Matrix, Place, choose_matrix, not_understood
from .rows import Body, uses_decimal_commas
from .series import Section, Series, is_complex
from .stated import (
    check_by_position,
    headings_hint,
    refuse_rows_of_no_touchstone,
    report_overruled,
    stated_header,
)
from .values import port_names, reference_series, report_renumbering, stated_references, with_modes


def read_table(
    chunks: Iterable[Chunk], head: str, settings: Settings, report: Report
) -> tuple[Reading, int] | None:
    """Return a table's network and its line of headings, or None with no chunk taken."""
    if settings.headings:
        header, rows = stated_header(head, settings.headings, report)
    else:
        tops = read_tops(head, settings.vendor_comments)
        if not (top := next(filter(_telling_header, tops), tops[0] if tops else None)):
            return None
        telling, rows = _telling_header(top), top.rows
        if not telling:
            refuse_rows_of_no_touchstone(top)
        if not top.headers:
            return None
        header = telling or top.headers[-1]
        with _hinting_at_headings(header, rows):
            if _is_read_by_position(top, telling, settings):
                return None
    with _hinting_at_headings(header, rows):
        return _read_by_headings(chunks, header, rows, settings, report), header.line


@contextmanager
def _hinting_at_headings(header: HeadingLine, rows: list[str]) -> Iterator[None]:
    """Where a refusal asks for the headings, show the first row and a line to fill in."""
    try:
        yield
    except FatalError as error:
        code, line, message, hint = error.args
        if hint != NAME_THE_COLUMNS or not rows:
            raise
        columns = header.columns if line == header.line else []  # another line may overrule them
        raise FatalError(code, line, message, headings_hint(columns, rows[0])) from None


def _is_read_by_position(top: Top, header: HeadingLine | None, settings: Settings) -> bool:
    """Return whether the text is Touchstone that lacks its option line, or refuse it as neither."""
    stated, typed = settings.option_line, settings.stated_items
    if not header:
        check_by_position(top, stated, typed)
        return True
    if header.is_comment:  # Touchstone often has such a comment, which then agrees with it
        has_unit = header.columns[0].power is not None  # without it, the table cannot be read
        with suppress(FatalError):
            check_by_position(top, stated or (OptionLine(0) if has_unit else None), typed)
            return True
    return False


def _read_by_headings(
    chunks: Iterable[Chunk],
    header: HeadingLine,
    rows: list[str],
    settings: Settings,
    report: Report,
) -> Reading:
    stated = settings.option_line
    power = READ_EXPONENTS[stated.unit] if stated and "unit" in settings.stated_items else None
    body = Body(header, power, uses_decimal_commas(header, rows, report), report)
    body.read(chunks)
    headers, setups = [x.header for x in body.sections], [x.setup for x in body.sections]
    matrix = choose_matrix(headers, setups, can_fill=settings.fill is not None)
    if body.fault:
        raise body.fault
    try:
        return _reading(body, matrix, settings, report)
    except ValueError as error:  # the columns make no network, as when H has three ports
        raise FatalError("bad-table", header.line, printable(str(error))) from None


def _telling_header(top: Top) -> HeadingLine | None:
    """Return the last line on which a heading says more than the bare name of an entry."""
    for header in reversed(top.headers):
        columns = list(header.columns)
        for row in top.rows:
            for at, cell in enumerate(split_row(row, header.separator)[: len(columns)]):
                if columns[at].entry and not columns[at].parts and is_complex(cell):
                    columns[at] = columns[at]._replace(parts=("re", "im"))
        if any(x.entry and (x.parts or x.unknown or x.power or x.variables) for x in columns):
            return replace(header, columns=columns)
    return None


def _reading(body: Body, matrix: Matrix, settings: Settings, report: Report) -> Reading:
    line = body.sections[0].header.line
    series = [each for section in body.sections for each in section.series()]
    remarks = _remarks(body.sections[0].header)

    # Which series is what.
    has_references = any(each.column.kind is ColumnKind.REFERENCE for each in series)
    ports, modes = with_modes(matrix, remarks.get("mixed_mode"), has_references, line, report)
    report_renumbering(ports, line, report)
    frequencies = values.frequency_series(series, body.sections)
    wanted = [MatrixEntry(matrix.parameter, *pair) for pair in product(ports, ports)]
    is_held = np.array([entry in matrix.pairs for entry in wanted]).reshape(len(ports), -1)
    entries = _entry_series(series, body.sections, [matrix.pairs.get(x, ()) for x in wanted])
    references = reference_series(series, ports, line, report)
    noise = _noise_series(series, line)
    used = [*frequencies, *entries, *references, *noise]
    _account_for_columns(used, body.sections, report)
    values.require_one_sweep(frequencies, body.sections)
    for section in body.sections:
        section.report_short_rows(report)

    # Which row is what. Our own CSV has noise data in rows of its own.
    frequency = frequencies[0]
    is_noise = values.is_filled(noise, len(frequency.lines))
    is_point = values.is_filled(entries + references, len(frequency.lines)) | ~is_noise
    if not is_point.any():
        raise FatalError("no-data", line, "the table has noise rows alone")
    lines, sweep = frequency.lines[is_point], values.numbers_of([frequency], is_point)[:, 0]

    says_degrees = bool({"MA", "DB"} & set(settings.option_text.upper().split()))
    data = values.complex_values(entries, is_point, lines, says_degrees, report)
    data, fills = _whole_matrices(data, is_held, settings.fill, line, report)
    if matrix.parameter == "S" and entries[0].column.parts == ("re",):
        check_parts(data, line, report, NAME_THE_COLUMNS)
    if references:
        z0 = values.numbers_of(references, is_point).view(complex)
        z0 = z0[0] if (z0 == z0[0]).all() else z0
    else:
        z0 = stated_references(len(ports), modes, settings.option_line, line, report)
        if settings.option_line is None:
            message = "the table states no reference, so 50 ohm is assumed"
            report.add("assumed-reference", line, message)
    fills += _read_carried(body.sections[0].header, settings, report)
    variables = [x.replace("'", "") for x in matrix.variables if "=" in x]
    source: Z0Source = "option-line" if "resistances" in settings.stated_items else "default"
    network = Network(
        sweep,
        data,
        parameter=matrix.parameter,
        z0=z0,
        noise=values.noise_data(frequency, noise, is_noise) if is_noise.any() else None,
        mixed_mode=modes,
        port_names=port_names(ports, references),
        comments=[*body.comments, *variables],
        wave_definition=settings.wave_definition or _waves(remarks, z0, line, report),
        _z0_origin=None if references else Z0Origin(source, z0),
        _fills=fills,
    )
    report_overruled([x.column for x in used], z0, body.first, settings, report)
    return Reading(network, lines, frequency.lines[is_noise] if network.noise else None)


def _entry_series(
    series: list[Series], sections: list[Section], pairs: list[tuple[Place, ...]]
) -> list[Series]:
    """Return the two series of each entry, such as its real and its imaginary part, in order."""
    by_place = {(x.header.line, x.place, *x.column.parts): x for x in series}
    return [
        by_place[sections[place.section].header.line, place.column, place.part]
        for pair in pairs
        for place in pair
    ]


def _whole_matrices(
    held: Complexes,
    is_held: Flags,
    fill: complex | None,
    line: int,
    report: Report,
) -> tuple[Complexes, list[complex]]:
    """Put the fill where the table has no entry. Return the matrices, and any fill that is used."""
    if fill is None or is_held.all():
        if fill is not None:
            report.add("unused-argument", line, IDLE_FILL, subject="fill")
        return held.reshape(-1, *is_held.shape), []
    data = np.full((len(held), *is_held.shape), fill)
    data[:, is_held] = held
    return data, [fill]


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
                raise not_understood(
                    column._replace(unknown=column.unknown or column.heading), line
                )
            if column.heading or any(section.texts.get(at, ())):
                unused.append(quoted(column.heading) if column.heading else f"column {at + 1}")
        if unused:
            message = f"{plural(len(unused), 'column')} not used: {listed(unused, most=20)}"
            report.add("unused-column", line, message)


def _remarks(header: HeadingLine) -> dict[str, str]:
    """Return the modes and the waves that our own CSV states in the headings of empty columns."""
    texts = (
        column.heading.lower() for column in header.columns if column.kind is ColumnKind.REMARK
    )
    return dict(text.split(" ", 1) for text in texts)


def _read_carried(header: HeadingLine, settings: Settings, report: Report) -> list[complex]:
    """Report the doubts in our own CSV's headings, and return the fills that they state."""
    texts = [column.heading for column in header.columns if column.kind is ColumnKind.REMARK]
    remarks = HeaderComments.of([text.capitalize() if text.isupper() else text for text in texts])
    lines = [header.line] * len(texts)
    return provenance.read_carried(remarks, lines, settings.option_line is not None, report)


def _waves(remarks: dict[str, str], z0: Complexes, line: int, report: Report) -> str:
    stated = remarks.get("wave_definition")
    if stated is None and z0.imag.any():
        message = "the references are complex, and the table names no waves: power is assumed"
        hint = "state them with wave_definition= (--wave-definition)"
        report.add("assumed-reference", line, message, hint=hint)
    return stated or "power"
