"""Write a network as Touchstone, CSV, JSON or NPZ: `dump` and `dumps`."""

import operator
import os
from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal

from ..model.diagnostics import refusal
from ..model.network import Network, require_network
from ..model.records import Format, MatrixFormat, Unit, Version
from ..text.filenames import EXPORTS, extension
from . import exports
from .atomic_file import Target, is_stream, write_text
from .plan import Notation, choice, plan_file
from .touchstone_text import touchstone_text

OutputKind = Literal["touchstone", "csv", "json", "npz"]

# Each kind of output, and the arguments of notation that it has a use for.
OUTPUT_KINDS = {
    "touchstone": {"version", "format", "unit", "matrix", "digits", "portable"},
    "csv": {"format", "unit", "digits"},
    "json": set(),
    "npz": set(),
}

# Extensions of formats that we do not write, listed under the advice that we give for them.
_FOREIGN = {
    "write .csv, which a spreadsheet opens": ("xlsx", "xls", "xlsm", "ods", "numbers", "tsv"),
    "write .npz, .json or .csv": ("mat", "h5", "hdf5", "npy", "parquet", "pkl", "pickle", "xml"),
    "use 'touchstone plot' for a picture": ("png", "svg", "pdf", "jpg", "jpeg"),
    "write .gz, .bz2 or .xz to compress a file": ("zip", "7z", "rar", "tar", "zst"),
    "write .sNp, .ts, .csv, .json or .npz": ("doc", "docx", "html", "mdf", "mdif", "cti", "citi"),
}

# Takes the changes that writing makes, and returns the comment for the line below the option line.
MakeRecord = Callable[[list[str]], str]


def dump(
    network: Network,
    target: Target,
    *,
    version: Version | str | None = None,
    format: Format | str | None = None,
    unit: Unit | str | None = None,
    matrix: MatrixFormat | str = "full",
    digits: int | None = None,
    to: OutputKind | str | None = None,
    portable: bool = False,
) -> None:
    """Write a network to a path, all at once or not at all, or to an open file.

    Parameters
    ----------
    network : A `Network`.
    target : A path or an open file. A name that ends in .gz, .bz2 or .xz is compressed.
    version : "1.0", "1.1", "2.0" or "2.1". The default is that of the file that was read.
    format : "RI", "MA" or "DB", with the same default.
    unit : "Hz", "kHz", "MHz" or "GHz", with the same default.
    matrix : "full", or "lower" or "upper" for a symmetric network.
    digits : Round the values to so many significant digits.
    to : "touchstone", "json", "csv" or "npz". By default, a path's name decides.
    portable : Write the plainest form, which other tools read best, and record what that changed.

    Returns
    -------
    None.

    Raises
    ------
    TouchstoneError : The file could not hold the network. Nothing is written.

    Examples
    --------
    >>> amplifier = touchstone.load("amplifier.s2p")
    >>> touchstone.dump(amplifier, "amplifier.ts", format="DB")
    """
    prepare_write(network, target, Notation(version, format, unit, matrix, digits, portable), to)()


def dumps(
    network: Network,
    *,
    version: Version | str | None = None,
    format: Format | str | None = None,
    unit: Unit | str | None = None,
    matrix: MatrixFormat | str = "full",
    digits: int | None = None,
    to: OutputKind | str = "touchstone",
    portable: bool = False,
) -> str:
    """Write a network as text.

    Parameters
    ----------
    They are as in `dump`.

    Returns
    -------
    The text that `dump` would write.

    Examples
    --------
    >>> print(touchstone.dumps(touchstone.Network([1e9], [[[0.5]]]), unit="GHz"), end="")
    # GHz S RI R 50
    1 0.5 0.0
    """
    require_network(network)
    notation = Notation(version, format, unit, matrix, digits, portable)
    kind = _check_output_kind(to, notation)
    if kind == "npz":
        raise ValueError("NPZ is binary: dump it to a path or to io.BytesIO")
    return "".join(_text(network, kind, notation, None, None))


def prepare_write(
    network: Network,
    target: Target,
    notation: Notation,
    to: str | None,
    record: MakeRecord | None = None,
) -> Callable[[], None]:
    """Check that the network can be written as asked, and return a function that writes it."""
    require_network(network)
    is_file = isinstance(target, str | os.PathLike) and not is_stream(target)
    name = os.fspath(target) if isinstance(target, str | os.PathLike) and is_file else None
    kind = _check_output_kind(to or kind_by_name(name or ""), notation)
    if kind == "npz":
        return partial(exports.write_npz, network, target)
    return partial(write_text, _text(network, kind, notation, name, record), target)


def _text(
    network: Network, kind: str, notation: Notation, name: str | None, record: MakeRecord | None
) -> Iterator[str]:
    if kind == "json":
        return exports.json_text(network)
    if kind == "csv":
        return exports.csv_text(network, notation)
    network, plan, changes = plan_file(network, notation, name)
    if record:
        return touchstone_text(network, plan, record(changes))
    if plan.portable and changes:
        return touchstone_text(network, plan, f"Made portable by touchstone: {'; '.join(changes)}")
    return touchstone_text(network, plan)


def kind_by_name(name: str) -> str:
    found = extension(name)
    for remedy, foreign in _FOREIGN.items():
        if found in foreign:
            raise refusal("cannot-write", f"a .{found} file cannot be written: {remedy}")
    return found if found in EXPORTS else "touchstone"


def _check_output_kind(to: str, notation: Notation) -> str:
    kind = choice("to", to, OUTPUT_KINDS)
    for name, value in notation._asdict().items():
        if name not in OUTPUT_KINDS[kind] and value != Notation._field_defaults[name]:
            raise ValueError(f"{name} does not apply to {kind.upper()} output")
    if notation.digits is not None and operator.index(notation.digits) < 1:
        raise ValueError(f"digits must be 1 or more, not {notation.digits}")
    return kind
