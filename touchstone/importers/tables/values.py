"""Turn a table's chosen series into frequencies, complex values and noise data."""

import numpy as np

from ...findings.report import FatalError, Report
from ...model.arrays import Complexes, Flags, Floats, Ints
from ...model.diagnostics import hertz, listed, quoted
from ...model.noise import Noise
from ...postpass.option_hints import NAME_THE_COLUMNS
from ...postpass.option_line import is_resistance
from ...postpass.values import polar
from ...syntax.headings import ColumnKind
from .matrix import not_understood
from .series import Section, Series

_SAY_DECIBELS = "if these are decibels, each such heading should say dB"
_SAME_IN_TWO_COLUMNS = 1e-9  # relative. The frequencies may be in different units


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
