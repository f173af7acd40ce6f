"""A network as JSON, CSV or NPZ. docs/exports.md has the schemas."""

import csv
import io
import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from ..model.arrays import blocks
from ..model.diagnostics import printable, refusal
from ..model.network import Network
from ..model.noise import Noise
from ..model.records import UNIT_EXPONENTS
from ..model.traces import trace_names
from . import numbers
from .plan import notation

SCHEMA_VERSION = 1

_PAIR_LABELS = {"RI": ("re", "im"), "MA": ("mag", "deg"), "DB": ("dB", "deg")}


def description(network: Network) -> dict[str, Any]:
    """All of a network but its arrays, ready for JSON."""
    options = network.options
    return {
        "schema": SCHEMA_VERSION,
        "ports": network.ports,
        "parameter": network.parameter,
        "wave_definition": network.wave_definition,
        "mixed_mode": network.mixed_mode and list(map(str, network.mixed_mode)),
        "port_names": network.port_names,
        "comments": network.comments,
        "information": network.information,
        "version": network.version,
        "options": options
        and {**asdict(options), "resistances": plain(np.array(options.resistances, complex))},
        "diagnostics": [asdict(each) for each in network.diagnostics],
    }


def plain(array: NDArray[Any]) -> Any:
    """Nested lists, with `[re, im]` for a complex value and None for one that is not finite."""
    if np.iscomplexobj(array):
        array = np.stack([array.real, array.imag], axis=-1)
    finite = np.isfinite(array)
    return (
        array if finite.all() else np.where(finite, array.astype(object), np.array(None))
    ).tolist()


def json_text(network: Network) -> Iterator[str]:
    yield json.dumps(description(network), allow_nan=False)[:-1]
    for name, array in _arrays(network).items():
        yield f',\n"{name}": '
        if array is None:
            yield "null"
            continue
        for block in blocks(len(array), 2 * array[0].size):
            yield ("," if block.start else "[") + json.dumps(plain(array[block]))[1:-1]
        yield "]"
    noise = network.noise and {name: plain(a) for name, a in _noise_arrays(network.noise).items()}
    yield f',\n"noise": {json.dumps(noise)}}}\n'


def write_npz(network: Network, file: IO[bytes]) -> None:
    arrays: dict[str, Any] = {name: a for name, a in _arrays(network).items() if a is not None}
    if network.noise:
        arrays.update((f"noise_{name}", a) for name, a in _noise_arrays(network.noise).items())
    about = description(network)
    for name in ("parameter", "mixed_mode", "port_names"):
        if about[name] is not None:
            arrays[name] = np.array(about[name], str)
    np.savez(file, **arrays, description=np.array(json.dumps(about)))


def csv_text(
    network: Network, format: str | None, unit: str | None, digits: int | None
) -> Iterator[str]:
    """One table: a row for each point, and then one for each noise point, in its own columns."""
    format, unit = notation(network, format or "RI", unit or "Hz")
    if not np.isfinite(network.frequency).all():
        raise refusal("cannot-write", "a frequency is not finite: remove that point")
    exponent, noise = UNIT_EXPONENTS[unit], network.noise
    traces = trace_names(network.parameter, network.ports, network.mixed_mode)
    headings = [f"{name}_{part}" for row in traces for name in row for part in _PAIR_LABELS[format]]
    formats = [*numbers.pair_formats(format, True, digits)] * network.ports**2
    port_names = None if network.mixed_mode else network.port_names
    for row in range(network.ports):
        # A name is never the start of a cell, where a spreadsheet would take it for a formula.
        name = f" ({printable(port_names[row])})" if port_names else ""
        headings += [f"z0_{row + 1}_re{name}", f"z0_{row + 1}_im{name}"]
        formats += [numbers.EXACT] * 2
    extra = ["nf_min_db", "gamma_opt_re", "gamma_opt_im", "rn_ohm", "noise_z0"] if noise else []

    heading = io.StringIO()
    writer = csv.writer(heading, lineterminator="\n")
    writer.writerow([f"frequency_{unit}", *map(_inert, headings), *extra])
    yield heading.getvalue()
    template = ",".join(["%s", *formats, *[""] * len(extra)]) + "\n"
    for block in blocks(len(network.frequency), len(formats)):
        data = numbers.pairs(network.data[block].reshape(-1, network.ports**2), format)
        table = np.hstack([data, numbers.pairs(network.z0[block], "RI")])
        yield numbers.rows_text(template, network.frequency[block], exponent, table)
    if noise:
        template = ",".join(["%s", *[""] * len(formats), *[numbers.EXACT] * len(extra)]) + "\n"
        gamma, z0 = noise.gamma_opt, np.full(len(noise.rn), noise.z0)
        table = np.column_stack([noise.nf_min_db, gamma.real, gamma.imag, noise.rn, z0])
        yield numbers.rows_text(template, noise.frequency, exponent, table)


def _inert(heading: str) -> str:
    """Some spreadsheets split at semicolons instead, which would let a name start a cell."""
    return heading.replace(";", "\\x3b")


def _arrays(network: Network) -> dict[str, NDArray[Any] | None]:
    return {name: getattr(network, name) for name in ("frequency", "data", "z0", "propagation")}


def _noise_arrays(noise: Noise) -> dict[str, NDArray[Any]]:
    return {name: np.asarray(value) for name, value in vars(noise).items()}
