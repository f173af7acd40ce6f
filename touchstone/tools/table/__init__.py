"""`table`: a row for each network at each frequency, over each band or against each limit."""

import math
import re
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from functools import partial

from ...arguments import Headings, make_settings
from ...model.diagnostics import did_you_mean, quoted, warn, warn_unused
from ...model.network import Network
from ...model.records import WaveDefinition
from ...model.rf.port_pairs import Pairs
from ...model.settings import MAX_BYTES, Settings
from ...model.units import PREFIXES, BandLike, Frequencies, split_number
from ..inputs import Inputs, Named, named_inputs
from ..quantity.registry import SPELLINGS
from .columns import USUAL, Limits, column_of, is_reserved
from .rows import BAND_KEYS, Request, TableRow, make_request, rows_of

_FILES_IN_A_TASK = 32

_POWERS = PREFIXES | {"c": -2, "K": 3, "meg": 6}
_LENGTHS = {"mil": 25.4e-6, "mils": 25.4e-6, "in": 0.0254, "inch": 0.0254, "ft": 0.3048}
# The units that take a prefix. Others, such as "deg" and "cel", keep their first letter.
_UNITS = r"m|meters?|metres?|v|volts?|a|amps?|w|s|sec|hz|f|farads?|h|henry|ohms?|sie|t|k"


def table(
    sources: Inputs,
    at: Frequencies | None = None,
    executor: Executor | None = None,
    *,
    band: BandLike | Iterable[BandLike] | None = None,
    columns: str | Sequence[str] | None = None,
    limits: Limits | None = None,
    sort: str | None = None,
    pairs: Pairs | None = None,
    strict: bool = False,
    ports: int | None = None,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    option_line: str | None = None,
    vendor_comments: bool = True,
    wave_definition: WaveDefinition | str | None = None,
    headings: Headings | None = None,
    fill: complex | None = None,
) -> list[TableRow]:
    """Tabulate networks at frequencies or over bands, or hold them against limits.

    Parameters
    ----------
    sources : A network, a file, a folder, a pattern or a zip archive; a list of them; or a dict of
        them by name.
    at : A frequency or several, such as 2.4e9 or "1GHz,2GHz". Each gives a row.
    executor : Any `concurrent.futures` executor, to share out the files.
    band : (start, stop) or "1GHz:3GHz", or a list of them. Each gives a row.
    columns : Names such as "vswr", "phase:S21", "max:db:S11", "span:vswr<2" or "srf:Y21", or
        the name of a variable.
    limits : Limits such as "db:S11 < -10 in 2.4GHz:2.48GHz", or the `Path` of a file of them.
        Each gives a row with its `worst` value, its `margin` and its `verdict`.
    sort : A column, with "-" before it for the largest first.
    pairs : The ports that pair up, such as "1,3 2,4". They make the default traces differential.
    The others are as in `load`.

    Returns
    -------
    A list of plain dicts, as `pandas.DataFrame` takes them. A file that cannot be read, or lacks
    a frequency, has a row with an `error`. Any flag on a row's values is in its `warning`.

    Examples
    --------
    >>> antenna = touchstone.loads("# RI\\n1 0.2 0\\n2 0.5 0\\n")
    >>> (row,) = touchstone.table(antenna, limits="vswr < 2")
    >>> row["verdict"], row["worst"], row["worst:at"]
    ('fail', 3.0, 2000000000.0)
    """
    settings = make_settings(locals())
    request = make_request(at, band, columns, limits, sort, pairs, settings, strict)
    inputs = named_inputs(sources)
    if request.limits and not inputs:
        raise ValueError("there is no file to hold against the limits")
    is_stated = strict or settings != Settings()
    if is_stated and inputs and all(isinstance(each.source, Network) for each in inputs):
        warn_unused("the arguments for reading", "no file is read")
    if executor is None:
        return finish_table(_rows_of_each(inputs, request), request)
    step = max(1, min(_FILES_IN_A_TASK, len(inputs) // 16))
    tasks = [inputs[start : start + step] for start in range(0, len(inputs), step)]
    groups = executor.map(partial(_rows_of_each, request=request), tasks)
    return finish_table([row for group in groups for row in group], request)


def finish_table(rows: list[TableRow], request: Request) -> list[TableRow]:
    """Sort the rows, and give them all the same keys, with None where a file has no value."""
    present = dict.fromkeys(key for row in rows for key in row)
    fixed = {"file", "frequency", *BAND_KEYS, *request.limit_keys, "ground", "warning", "error"}
    found = [key for key in present if key not in fixed]
    known = [*SPELLINGS, "srf", "reference", "ground", *found, *request.limit_keys]
    if any("error" not in row for row in rows):
        for name in request.columns or ():
            if name not in known and not is_reserved(name):
                warn(f"no file has a variable {quoted(name)}{did_you_mean(name, known)}")
    values = [key for key in _value_keys(found, request) if key not in fixed]
    before = [*request.own_keys, *present.keys() & {"reference"}]
    after = [*request.limit_keys, *present.keys() & {"ground"}, "warning", "error"]
    keys = [*before, *values, *after]
    rows = [{key: row.get(key) for key in keys} for row in rows]
    name = request.sort_key
    if name in keys:
        return _sorted(rows, name, descending=name != request.sort)
    if f"{name}:re" in keys:
        raise ValueError(f"{name!r} is complex: sort by {name}:re or {name}:im")
    if name and name not in known and not is_reserved(name):
        raise ValueError(f"there is no column {name!r} to sort by{did_you_mean(name, known)}")
    return rows


def _value_keys(found: list[str], request: Request) -> list[str]:
    """Return the keys in the order that was asked for. By default, variables come first."""
    if request.columns is None:
        return sorted(found, key=lambda key: _place(key, request))
    keys = []
    for name in request.columns:
        own = [key for key in found if name in (key, column_of(key))]
        keys += own or ([] if is_reserved(name) or name in SPELLINGS else [name])
    return keys + [key for key in found if column_of(key) == column_of(request.sort_key)]


def _place(key: str, request: Request) -> int:
    """Rank a key among the default columns: variables, then the usual ones, then the rest."""
    if key in USUAL:
        return USUAL.index(key)
    return len(USUAL) if is_reserved(key) or (key in SPELLINGS and key in request.asked) else -1


def _rows_of_each(inputs: list[Named], request: Request) -> list[TableRow]:
    return [row for each in inputs for row in rows_of(each, request)]


def _sorted(rows: list[TableRow], key: str, descending: bool) -> list[TableRow]:
    """Return the rows in the order of a column. Those without a value come last."""
    known = [row for row in rows if _is_known(row[key])]
    units = {_number_and_unit(row[key])[1] for row in known}
    # Among values such as "500" and "2k", "5m" is a prefix. Among "30mm" and "1m", it is a unit.
    has_no_units = "" in units and units <= _POWERS.keys()
    known.sort(key=lambda row: _rank(row[key], has_no_units), reverse=descending)
    return known + [row for row in rows if not _is_known(row[key])]


def _is_known(value: float | str | None) -> bool:
    return value is not None and not (isinstance(value, float) and math.isnan(value))


def _number_and_unit(value: float | str) -> tuple[float, str]:
    """Split a value such as "+85 (Deg C)". Text that is no number counts as infinite."""
    if not isinstance(value, str):
        return value, ""
    parts = split_number(value)
    return (float(f"{parts[0]}e{parts[1]}"), parts[2].strip("()[]")) if parts else (math.inf, "")


def _rank(value: float | str, has_no_units: bool) -> tuple[float, str]:
    number, unit = _number_and_unit(value)
    return number * _scale(unit, has_no_units), value if isinstance(value, str) else ""


def _scale(unit: str, has_no_units: bool) -> float:
    if unit in _LENGTHS:
        return _LENGTHS[unit]
    if unit in _POWERS and (has_no_units or unit not in ("m", "K", "T")):
        return 10.0 ** _POWERS[unit]
    for prefix, power in _POWERS.items():
        if prefix and unit.startswith(prefix) and re.fullmatch(_UNITS, unit[len(prefix) :].lower()):
            return 10.0**power
    return 1
