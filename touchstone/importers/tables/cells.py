"""Convert a table's cells to numbers, with the converter that a Touchstone file's rows use."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Flags, Floats
from ...syntax.fast.rows import read_rows
from ...syntax.headings import frequency_power, heading_regex

CellTexts = NDArray[Any]  # of str

_WITH_UNIT = "(<CELL_NUMBER>) *(<HERTZ>)"
_RECTANGULAR = r"\(?(<CELL_NUMBER>) *(<IMAGINARY>)\)?"
_POLAR = "(<CELL_NUMBER>) *<SLASH> *(<CELL_NUMBER>)"


class Numbers(NamedTuple):
    """Holds the converted cells. Each array has the shape of the cells."""

    values: Floats
    filled: Flags  # the cell is not blank
    bad: Flags  # it is not one number


def plain_numbers(cells: CellTexts, decimal_comma: bool, power: int = 0) -> Numbers:
    """Convert cells of one number each. `power` scales the digits, so they are rounded once."""
    text = "\n".join([*cells.ravel().tolist(), ""])  # a cell to a line
    block, _, refused = read_rows(0, text, decimal_comma)
    values, filled, bad = np.full(cells.size, np.nan), *np.zeros((2, cells.size), bool)
    if power or len(block.values) != len(block.lines):
        values[block.lines] = block.first_column(power)
    else:
        values[block.lines] = block.values
    bad[list(refused)] = bad[block.lines[block.counts > 1]] = True
    filled[block.lines] = filled[bad] = True
    is_grouped = heading_regex("<_GROUPED>").fullmatch
    if grouped := [at for at in np.flatnonzero(bad) if is_grouped(cells.flat[at].strip())]:
        digits = np.array([ungrouped(cells.flat[at]) for at in grouped], object)
        values[grouped], _, bad[grouped] = plain_numbers(digits, decimal_comma, power)
    return Numbers(*(each.reshape(cells.shape) for each in (values, filled, bad)))


def frequencies(cells: CellTexts, decimal_comma: bool, power: int | None) -> tuple[Numbers, bool]:
    """Convert cells to hertz, and tell whether the unit of each is known.

    A cell such as "500 MHz" has its own unit. The others are multiplied by ten to the `power`.
    """
    numbers = plain_numbers(cells, decimal_comma, power or 0)
    have_units = power is not None or not (numbers.filled & ~numbers.bad).any()
    by_power: dict[int, dict[int, str]] = {}
    for row in np.flatnonzero(numbers.bad).tolist():
        if found := heading_regex(_WITH_UNIT).fullmatch(ungrouped(cells[row]).strip()):
            by_power.setdefault(frequency_power(found[2]), {})[row] = found[1]
        elif power is not None and is_complex(cells[row]):  # NumPy writes "(1e9+0j)"
            real, imaginary = split_complex(cells[row], is_polar=False)
            if float(imaginary.replace(",", ".")) == 0:
                by_power.setdefault(power, {})[row] = real
    for own_power, digits in by_power.items():
        own = plain_numbers(np.array(list(digits.values()), object), decimal_comma, own_power)
        numbers.values[list(digits)], numbers.bad[list(digits)] = own.values, own.bad
    return numbers, have_units


def ungrouped(cell: str) -> str:
    """Return "2400.5" for "2,400.5". Any other cell, even "2,400", stays as it is."""
    found = heading_regex("<_GROUPED>").match(cell.strip())
    return cell.replace(found[0].lstrip("+-0123456789")[0], "") if found else cell


def is_complex(cell: str) -> bool:
    return heading_regex(_RECTANGULAR).fullmatch(cell.strip(' "')) is not None


def split_complex(cell: str, is_polar: bool) -> tuple[str, str]:
    """Return the two numbers of "0.5 - j0.2", or of the polar "0.5 / -20"."""
    cell = cell.strip()
    found = heading_regex(_POLAR if is_polar else _RECTANGULAR).fullmatch(cell)
    if found:
        return found[1], re.sub("[ IiJj*]", "", found[2])
    if not cell:
        return "", ""
    # A lone number is real, but is no polar value. The converter refuses all else.
    return cell, "no angle" if is_polar else "0"
