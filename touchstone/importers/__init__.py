"""Read networks that are not Touchstone: tables such as CSV, and our own JSON and NPZ exports.

Nothing in an export is unpickled or evaluated.
"""

import io
import json
import math
import re
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..findings.report import FatalError, Report
from ..model.arrays import Complexes, Floats, Ints
from ..model.codes import Severity
from ..model.diagnostics import Diagnostic, ohms, plural, printable, restored
from ..model.network import Network
from ..model.noise import Noise
from ..model.records import FORMATS, READ_EXPONENTS, SCHEMA_VERSION, VERSIONS, OptionLine, Parameter
from ..model.remarks import Remarks, fills_in
from ..model.settings import IDLE_FILL, Settings
from ..postpass import values
from ..postpass.build import Reading
from ..postpass.document import NumberRows
from ..postpass.option_line import check_sweep
from ..text.decoding import Chunk, read_blocks_up_to
from ..text.source import Source
from ..text.unpacking import member_blocks, member_named
from .tables import read_table

_NOISE_FIELDS = ("frequency", "nf_min_db", "gamma_opt", "rn", "z0")
_COMPLEX = ("data", "z0", "propagation", "noise_gamma_opt")


def read_text(
    chunks: Iterator[Chunk], head: str, settings: Settings, report: Report
) -> Reading | None:
    """Read a JSON export or a table. For any other text, return None and take no chunk."""
    if re.match(r'\s*\{\s*"', head):
        return _export(_read_json("".join(chunk.text for chunk in chunks)), settings, report)
    found = read_table(chunks, head, settings, report)
    return _checked(*found, settings, report) if found else None


def read_arrays(source: Source, settings: Settings, report: Report) -> Reading:
    blocks = read_blocks_up_to(source, settings.max_bytes, lambda: 1)
    data = b"".join(block for block in blocks if isinstance(block, bytes))
    return _export(_read_npz(data, settings.max_bytes), settings, report)


def _export(network: Network, settings: Settings, report: Report) -> Reading:
    if settings.option_line or settings.headings:
        stated = "option line applies" if settings.option_line else "headings apply"
        message = f"an export holds physical values, to which no {stated}"
        raise FatalError("bad-export", 1, message, "state it for the file that was exported")
    if settings.fill is not None:
        report.add("unused-argument", 1, IDLE_FILL, subject="fill")
    waves = settings.wave_definition or network.wave_definition
    reading = Reading.without_lines(replace(network, wave_definition=waves))
    return _checked(reading, 1, settings, report)


def _checked(reading: Reading, line: int, settings: Settings, report: Report) -> Reading:
    """Check the port count, which `line` gives, and the values, and return the reading."""
    network, lines = reading.network, reading.point_lines
    if settings.ports not in (None, network.ports):
        message = f"the file has {plural(network.ports, 'port')}, not {settings.ports}"
        raise FatalError("count-mismatch", line, message, "leave out the port count")
    matrices = np.ascontiguousarray(network.data).reshape(len(lines), -1)
    points = _check_rows(lines, network.frequency, matrices.view(float), report)
    check_sweep(points, rises=False, report=report)
    _check_references(network.z0, lines, report)
    if (noise := network.noise) and reading.noise_lines is not None:
        columns = (noise.nf_min_db, noise.gamma_opt.real, noise.gamma_opt.imag, noise.rn)
        _check_rows(reading.noise_lines, noise.frequency, np.column_stack(columns), report)
    return reading


def _check_rows(
    lines: Ints, frequency: Floats, numbers: Floats, report: Report
) -> values.PointTable:
    """Check frequencies and values as a Touchstone file's are, and return them as points."""
    worst = np.where(np.isnan(numbers).any(axis=1), np.nan, 0)
    worst[np.isinf(numbers).any(axis=1)] = np.inf
    starts = np.arange(len(lines))
    rows = NumberRows(
        lines,
        counts=np.full(len(lines), 2),
        frequency_hz=frequency,
        damaged=np.zeros(len(lines), bool),
        offsets=2 * np.arange(len(lines) + 1),
        values=np.column_stack([frequency, worst]).ravel(),
    )
    table = values.PointTable.of(rows, starts, 2)._replace(has_columns=False)
    values.check_non_finite(table, False, report)
    values.check_frequencies(table, report)
    return table


def _check_references(z0: Complexes, lines: Ints, report: Report) -> None:
    # Below a waveguide's cut-off, a simulator gives references that are imaginary, or zero at DC.
    impossible = (z0.real < -np.abs(z0.imag)) | (z0 == 0).all(axis=0)
    if impossible.any():
        point, port = np.argwhere(impossible)[0]
        message = (
            f"port {port + 1} must refer to a resistance above zero, not {ohms(z0[point, port])}"
        )
        report.add("bad-reference", lines[point], message)
    for point in report.each("not-a-number", np.flatnonzero(~np.isfinite(z0).all(axis=1))):
        report.add("not-a-number", lines[point], "a reference is not finite, and so is unknown")


def _read_json(text: str) -> Network:
    with _as_bad_export("JSON"):
        about = json.loads(text)
        _check_schema(about)
        lists = {name: about[name] for name in ("frequency", "data", "z0", "propagation")}
        lists |= {f"noise_{name}": x for name, x in (about["noise"] or {}).items()}
        arrays = {name: _array(name, x) for name, x in lists.items() if x is not None}
        return _network(about, arrays)


def _read_npz(data: bytes, max_bytes: int) -> Network:
    with _as_bad_export("NPZ"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > max_bytes:
            message = f"the file unpacks to more than max_bytes, which is {max_bytes:,}"
            raise FatalError("too-large", 1, message)
        arrays = {}
        for name in archive.namelist():
            content = b"".join(member_blocks(archive, member_named(archive, name)))
            arrays[name.removesuffix(".npy")] = _npy(content)
        about = json.loads(arrays["description"].item())
        _check_schema(about)
        return _network(about, arrays)


@contextmanager
def _as_bad_export(kind: str) -> Iterator[None]:
    try:
        yield
    except (FatalError, MemoryError):
        raise
    except json.JSONDecodeError as error:
        raise FatalError("bad-export", error.lineno, f"the JSON is damaged: {error.msg}") from None
    except Exception as error:  # json, zipfile, zlib and NumPy each have their own kinds
        fault = f"it has no {error}" if isinstance(error, KeyError) else str(error)
        message = f"this is not a whole {kind} export of a network: {printable(fault[:200])}"
        raise FatalError("bad-export", 1, message) from None


def _check_schema(about: Any) -> None:
    if about["schema"] != SCHEMA_VERSION:
        raise ValueError(
            f"its schema is {about['schema']}, and this release reads {SCHEMA_VERSION}"
        )


def _array(name: str, lists: Any) -> NDArray[Any]:
    array = np.array(lists, float)  # which makes NaN of null
    if name not in _COMPLEX:
        return array
    if array.shape[-1:] != (2,):
        raise ValueError(f"the values of {name} are not pairs")
    return array.view(complex)[..., 0]


def _npy(data: bytes) -> NDArray[Any]:
    """Read one array as `numpy.load` does, but refuse a shape that does not fit the bytes."""
    file = io.BytesIO(data)
    if np.lib.format.read_magic(file) != (1, 0):
        raise ValueError("an array is in an unknown format")
    shape, by_column, dtype = np.lib.format.read_array_header_1_0(file)
    if not dtype.itemsize:  # text that is all empty, which the description has too
        return np.empty(0)
    values = np.frombuffer(data, dtype, math.prod(shape), file.tell())
    if file.tell() + values.nbytes < len(data):
        raise ValueError("an array has more bytes than its shape holds")
    return values.reshape(shape, order="F" if by_column else "C")


def _network(about: Any, arrays: Mapping[str, NDArray[Any]]) -> Network:
    noise = None
    if "noise_frequency" in arrays:
        frequency, nf_min_db, gamma_opt, rn, z0 = (arrays[f"noise_{x}"] for x in _NOISE_FIELDS)
        noise = Noise(frequency, nf_min_db, gamma_opt, rn, z0.item())
    if about["version"] not in (None, *VERSIONS):
        raise ValueError("its version is unknown")
    z0 = arrays["z0"]
    return Network(
        arrays["frequency"],
        arrays["data"],
        parameter=about["parameter"],
        z0=z0[0] if z0.ndim == 2 and (z0 == z0[0]).all() else z0,
        noise=noise,
        mixed_mode=about["mixed_mode"],
        port_names=about["port_names"],
        comments=Remarks(
            map(str, about["comments"]), outdated=bool(about.get("comments_outdated"))
        ),
        information=map(str, about["information"]),
        wave_definition=about["wave_definition"],
        propagation=arrays.get("propagation"),
        version=about["version"],
        options=about["options"] and _options(about["options"]),
        diagnostics=map(_diagnostic, about["diagnostics"]),
        _fills=fills_in(map(str, about.get("carried", about["comments"]))),
    )


def _options(about: Any) -> OptionLine:
    if about["unit"] not in READ_EXPONENTS or about["format"] not in FORMATS:
        raise ValueError("its options are unknown")
    resistances = tuple(complex(re, im) if im else float(re) for re, im in about["resistances"])
    parameter = Parameter(about["parameter"])
    return OptionLine(int(about["line"]), about["unit"], parameter, about["format"], resistances)


def _diagnostic(about: Any) -> Diagnostic:
    """Restore an exported diagnostic, and escape its text, which may be printed."""
    known = {field.name: about[field.name] for field in fields(Diagnostic) if field.name in about}
    for name in ("code", "message", "hint", "file"):
        if known.get(name) is not None:
            known[name] = printable(str(known[name]))
    if known.get("excerpt") is not None:  # a source line and its caret
        known["excerpt"] = "\n".join(map(printable, str(known["excerpt"]).split("\n", 1)))
    for name in ("line", "column", "count"):
        if known.get(name) is not None:
            known[name] = int(known[name])
    known["severity"] = Severity(known["severity"])
    if known["severity"] is Severity.ERROR:
        raise ValueError("it says that its source could not be read")
    return restored(known)
