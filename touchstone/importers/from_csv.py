"""A network from a table whose headings say what each column is."""

import re
from collections.abc import Iterable
from itertools import islice

import numpy as np

from ..findings.report import FatalError, Report
from ..model.arrays import Complexes, Flags, Floats, Ints
from ..model.diagnostics import quoted
from ..model.modes import Mode, mode_order, mode_references
from ..model.network import Network
from ..model.noise import NOISE_COLUMNS, Noise
from ..model.records import READ_EXPONENTS, OptionLine
from ..model.settings import Settings
from ..postpass import values
from ..postpass.build import Reading
from ..postpass.option_line import is_resistance, per_port
from ..syntax.bad_lines import numbers_in_front
from ..syntax.batch import BadLine
from ..syntax.lark_parser import terminal
from ..syntax.transformer import line_records
from ..text.decoding import Chunk
from ..vendors import provenance
from ..vendors.header_comments import HeaderComments
from .csv_body import Body, Layout, read_body
from .csv_columns import Matrix, assumed_modes, matrix_columns
from .csv_headings import Headings, read_headings, references

_MOST_LINES_ABOVE = 1000
_STATE_IT = "option_line= (--option-line)"
_HINTS = {"negative-magnitude": "if these are decibels, the heading should say dB"}


def find_headings(head: str) -> tuple[int, Headings] | None:
    """The headings above the first row, and their line. None if the text may be Touchstone."""
    found = None
    for line, text in enumerate(islice(head.split("\n"), _MOST_LINES_ABOVE), 1):
        content = terminal("COMMENT").sub("", text)
        words = re.sub(r'[\s,;|"]+', " ", content[:200]).strip()
        if numbers_in_front(words):
            break
        if _is_touchstone(words):
            return None
        if words and (headings := read_headings(text)):
            found = line, headings
    return found


def _is_touchstone(words: str) -> bool:
    """An option line with items, even without its "#", or [Version]."""
    if words.lower().startswith("[version"):
        return True
    record = next(iter(line_records(words, False)), None)
    if isinstance(record, BadLine):
        return record.with_hash is not None
    return isinstance(record, OptionLine) and words != "#"


def read_csv(
    chunks: Iterable[Chunk],
    head: str,
    line: int,
    headings: Headings,
    settings: Settings,
    report: Report,
) -> Reading:
    matrix = matrix_columns(headings, line)
    ports, cells = len(matrix.labels), headings.cells
    entries = [column for pair in matrix.pairs for column in pair.columns]
    z0_columns = {(port, part): index for index, port, part, _ in references(cells)}
    z0_keys = [(port, part) for port in range(1, ports + 1) for part in ("re", "im")]
    z0_wanted = [z0_columns[key] for key in z0_keys if key in z0_columns]
    if 0 < len(z0_wanted) < len(z0_keys):
        port, part = next(key for key in z0_keys if key not in z0_columns)
        raise FatalError("bad-table", line, f"the table has no z0_{port}_{part}")
    noise_wanted = [cells.index(name) for name in NOISE_COLUMNS if name in cells]
    if 0 < len(noise_wanted) < len(NOISE_COLUMNS):
        absent = next(name for name in NOISE_COLUMNS if name not in cells)
        raise FatalError("bad-table", line, f"the table has no {absent}")

    frequency_column, power = _frequency_column(headings, line, settings)
    layout = Layout(headings, line, [frequency_column, *entries, *z0_wanted, *noise_wanted], power)
    body = read_body(chunks, head, layout, report)
    first_z0, first_noise = 1 + len(entries), 1 + len(entries) + len(z0_wanted)
    is_noise = body.filled[:, first_noise:].sum(axis=1) > 0
    is_point = (body.filled[:, 1:first_noise].sum(axis=1) > 0) | ~is_noise
    _refuse_blanks(body, layout, is_point, is_noise, first_noise)
    if not is_point.any():
        raise FatalError("no-data", line, "the table has noise rows alone")

    lines, numbers = body.lines[is_point], body.numbers[is_point]
    data = _values(numbers[:, 1:first_z0], lines, matrix, headings, line, settings, report)
    modes = _modes(matrix, cells, line, report)
    z0 = np.ascontiguousarray(numbers[:, first_z0:first_noise]).view(complex)
    if not z0_wanted:
        z0 = _stated_references(ports, modes, line, settings, report)
    elif np.array_equal(z0, np.broadcast_to(z0[0], z0.shape)):
        z0 = z0[0]
    names = {port: name for _, port, _, name in references(cells) if name is not None}
    for _, message in provenance.doubts(HeaderComments.of(cells), settings.option_line is not None):
        report.add("inherited-doubt", line, message)
    network = Network(
        body.frequency[is_point],
        data.reshape(-1, ports, ports),
        parameter=matrix.parameter,
        z0=z0,
        noise=_noise(body, is_noise, first_noise, report) if is_noise.any() else None,
        mixed_mode=modes,
        port_names=[names[port] for port in sorted(names)] if len(names) == ports else None,
        comments=body.comments,
        wave_definition=settings.wave_definition or _waves(cells, z0, line, report),
    )
    return Reading(network, lines, body.lines[is_noise] if network.noise else None)


def _frequency_column(headings: Headings, line: int, settings: Settings) -> tuple[int, int]:
    """Its index, and its unit as a power of ten."""
    if headings.frequency is None:
        hint = "head it with its unit, as in 'Frequency (GHz)'"
        raise FatalError("bad-table", line, "the table has no frequency column", hint)
    unit = headings.unit
    if unit is None and settings.option_line and "hz" in settings.option_text.lower():
        unit = settings.option_line.unit
    if unit is None:
        message = f"the frequency column, {quoted(headings.cells[headings.frequency])}, has no unit"
        hint = f"add one, as in 'Frequency (GHz)', or state it with {_STATE_IT}"
        raise FatalError("bad-table", line, message, hint)
    return headings.frequency, READ_EXPONENTS[unit]


def _refuse_blanks(
    body: Body, layout: Layout, is_point: Flags, is_noise: Flags, first_noise: int
) -> None:
    needed = np.ones_like(body.filled)
    needed[:, 1:first_noise], needed[:, first_noise:] = is_point[:, None], is_noise[:, None]
    for row, column in np.argwhere(needed & ~body.filled)[:1]:
        heading = quoted(layout.headings.cells[layout.wanted[column]])
        raise FatalError("bad-table", body.lines[row], f"this row has no value under {heading}")


def _values(
    numbers: Floats,
    lines: Ints,
    matrix: Matrix,
    headings: Headings,
    line: int,
    settings: Settings,
    report: Report,
) -> Complexes:
    first, second = numbers[:, 0::2], numbers[:, 1::2]
    first_part, second_part = map(np.array, zip(*(pair.form for pair in matrix.pairs), strict=True))
    # An angle with no unit is surely in degrees only if some angle is too large for radians,
    # or the caller has named a format that has degrees.
    unstated = second_part == "angle"
    says_degrees = bool({"MA", "DB"} & set(settings.option_text.upper().split()))
    is_sure = says_degrees or (np.abs(second[:, unstated]) > 2 * np.pi).any()
    if unstated.any() and not is_sure:
        heading = quoted(headings.cells[matrix.pairs[unstated.argmax()].columns[1]])
        message = f"{heading} has no unit, and its angles could be degrees or radians"
        hint = f"add (deg) or (rad) to the headings; or for degrees, put MA in {_STATE_IT}"
        raise FatalError("bad-table", line, message, hint)

    magnitude = np.where(first_part == "db", 10 ** (first / 20), first)
    data = values.polar(magnitude, np.where(second_part == "rad", np.degrees(second), second))
    data[:, first_part == "re"] = np.ascontiguousarray(numbers).view(complex)[:, first_part == "re"]
    findings = {
        "negative-magnitude": ("a magnitude is negative", (first < 0) & (first_part == "mag")),
        "not-finite": ("a finite number is needed here", np.isinf(magnitude) | np.isinf(second)),
    }
    for code, (message, found) in findings.items():
        for row in report.each(code, found.any(axis=1).nonzero()[0]):
            report.add(code, lines[row], message, hint=_HINTS.get(code))
    return data


def _remark(cells: list[str], name: str) -> str | None:
    """Our own export says what else it must in the heading of an empty column."""
    return next((x.removeprefix(f"{name} ") for x in cells if x.startswith(f"{name} ")), None)


def _modes(matrix: Matrix, cells: list[str], line: int, report: Report) -> tuple[Mode, ...] | None:
    if not any(mode for mode, _ in matrix.labels):
        return None
    stated = _remark(cells, "mixed_mode")
    modes = mode_order(stated or assumed_modes(matrix.labels), len(matrix.labels))
    if not stated:
        order = " ".join(map(str, modes))
        report.add(
            "assumed-pairs", line, f"the table does not say which ports pair up: {order} is assumed"
        )
    return modes


def _stated_references(
    ports: int, modes: tuple[Mode, ...] | None, line: int, settings: Settings, report: Report
) -> Complexes:
    if settings.option_line is None:
        report.add("assumed-reference", line, "the table states no reference, so 50 ohm is assumed")
    stated = (settings.option_line or OptionLine(0)).resistances
    z0 = np.array(per_port(stated, ports, line, "R", report), complex)
    return mode_references(modes, z0) if modes else z0


def _waves(cells: list[str], z0: Complexes, line: int, report: Report) -> str:
    stated = _remark(cells, "wave_definition")
    if stated is None and z0.imag.any():
        message = "the references are complex, and the table names no waves: power is assumed"
        hint = "state them with wave_definition= (--wave-definition)"
        report.add("assumed-reference", line, message, hint=hint)
    return stated or "power"


def _noise(body: Body, chosen: Flags, first_column: int, report: Report) -> Noise:
    numbers, lines = body.numbers[chosen], body.lines[chosen]
    nf_min_db, real, imaginary, rn, z0 = numbers[:, first_column:].T
    if (z0 != z0[0]).any() or not is_resistance(z0[0]):
        raise FatalError("bad-table", lines[0], "noise_z0 must be one resistance above zero")
    return Noise(body.frequency[chosen], nf_min_db, real + 1j * imaginary, rn, z0[0])
