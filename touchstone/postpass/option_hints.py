"""What the numbers suggest of a missing or wrong option line. It is offered, and never applied."""

import numpy as np

from ..findings.report import Report
from ..model.arrays import Floats
from ..model.diagnostics import hertz
from ..model.shapes import point_size
from .values import PointTable

HIGHEST_SWEEP = 1e16  # hertz: far ultraviolet
LOWEST_SWEEP = 1.0

_LARGEST_PART = 5  # few real or imaginary parts are beyond this, and most sets of angles are
# The unit that makes an everyday sweep of a last frequency written as at least so much.
_UNITS = ((2e5, "Hz"), (200, "MHz"), (0, "GHz"))


def option_line_hint(points: PointTable | None) -> str:
    way = "add it above the data, or pass it as option_line= (--option-line)"
    if points is None:
        return f"find out the file's option line, and {way}"
    numbers = points.numbers[:10_000]
    unit = _likely_unit(points.numbers[:, 0])
    formats = _likely_formats(numbers[:, 1::2], numbers[:, 2::2])
    lines = " or ".join(f"'# {unit} S {each} R 50'" for each in formats)
    order = ", and that S21 comes before S12" if numbers.shape[1] == point_size(2) else ""
    return f"the numbers fit {lines}; if the source of the file confirms this{order}, {way}"


def check_sweep(points: PointTable, rises: bool, report: Report) -> None:
    highest = float(points.frequency[-1] if rises else np.abs(points.frequency).max())
    if HIGHEST_SWEEP < highest < np.inf:
        fault = f"reaches {highest:.3g} Hz, beyond any instrument"
    elif 0 < highest < LOWEST_SWEEP:
        fault = f"ends at {hertz(highest, 3)}"
    else:
        return
    hint = "the first column may be no frequency, or in another unit"
    if highest > HIGHEST_SWEEP:
        hint = f"the frequencies look like {_likely_unit(points.numbers[:, 0])}"
    hint += ": state the true option line with option_line= (--option-line)"
    report.add("implausible-sweep", points.lines[-1], f"the sweep {fault}", hint=hint)


def _likely_unit(written: Floats) -> str:
    highest = np.nan_to_num(np.abs(written)).max()
    return next(unit for least, unit in _UNITS if highest >= least)


def _likely_formats(first: Floats, second: Floats) -> list[str]:
    has_angles = (np.abs(second) > _LARGEST_PART).any()
    if (first < -_LARGEST_PART).any() or (has_angles and (first < 0).any()):
        return ["DB"]
    if has_angles:
        return ["MA"]
    if (first < 0).any():
        return ["RI", "DB"] if (first <= 0).all() else ["RI"]
    return ["RI", "MA"]
