"""Decide how a network is to be written. Refuse what the file cannot hold, and warn of risks.

The portable form is version 1.0, single-ended, `# Hz S RI R n`, with short comments on top. No open
reader that was tried misreads it. docs/writing.md says what they get wrong in other files.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from ..model.arrays import Floats, ignore_fp_errors
from ..model.diagnostics import hertz, ohms, plural, refusal, warn
from ..model.modes import port_references
from ..model.network import Network, sweeps_of
from ..model.noise import Noise
from ..model.records import FORMATS, UNIT_EXPONENTS, VERSIONS, OptionLine, Parameter
from ..model.rf.conversions import normalisation
from ..model.rf.ports import single_ended_on_any_references
from ..model.rf.trace_names import trace_name
from ..text.filenames import extension, ports_in_name
from .data_rows import pairs, pieces

_SURELY_FINITE = 1e307
_RENORMALIZE = "call renormalize(50) first, or convert with --reference 50"
_PORTABLE = {"version": "1.0", "format": "RI", "unit": "Hz", "matrix": "full"}
_USUAL_REFERENCE = 50


class Notation(NamedTuple):
    """Holds what the caller asked for. None leaves the choice to `plan_file`."""

    version: str | None = None
    format: str | None = None
    unit: str | None = None
    matrix: str = "full"
    digits: int | None = None
    portable: bool = False


class Plan(NamedTuple):
    version: str
    format: str
    unit: str
    matrix: str
    digits: int | None
    references: list[float]  # of the single-ended ports
    noise: Noise | None  # referred as the version demands
    scale: NDArray[Any] | None  # by which version 1 divides Y, Z, H and G
    portable: bool = False  # comments are short, and all stand above the data

    @property
    def has_keywords(self) -> bool:
        return self.version.startswith("2")

    def stored_rn(self, noise: Noise) -> Floats:
        return noise.rn if self.has_keywords else noise.rn / noise.z0


def plan_file(
    network: Network, asked: Notation, name: str | None
) -> tuple[Network, Plan, list[str]]:
    """Return the network as it will be written, its plan, and a few words for each change."""
    changes: list[str] = []
    if asked.portable:
        asked = portable_notation(asked)
        network, changes = _make_portable(network)
    elif name and extension(name) == "ts" and not asked.version:
        asked = asked._replace(version="2.1" if network.version == "2.1" else "2.0")
    plan = _make_plan(network, asked)
    for message in _cautions(network, plan, name):
        warn(message)
    return network, plan, changes + _notation_changes(network, plan)


def portable_notation(asked: Notation) -> Notation:
    """Return the portable notation. Raise ValueError if something else was asked for too."""
    for name, fixed in _PORTABLE.items():
        value = getattr(asked, name)
        if value is not None and known_version(str(value)).lower() != fixed.lower():
            raise ValueError(f"the portable form has {name} {fixed}, and not {value}")
    return Notation(**_PORTABLE, digits=asked.digits, portable=True)


def known_version(text: str) -> str:
    """Return a version with its decimal: "2" stands for "2.0"."""
    return f"{text}.0" if text in ("1", "2") else text


def choice(name: str, value: str, choices: Iterable[str]) -> str:
    for each in choices:
        if each.lower() == str(value).lower():
            return each
    raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


@ignore_fp_errors
def _make_plan(network: Network, asked: Notation) -> Plan:
    """Settle what the caller left open as in the file that was read, or else as RI and Hz."""
    source = network.options or OptionLine(0, unit="Hz", format="RI")
    format = choice("format", asked.format or source.format, FORMATS)
    unit = choice("unit", asked.unit or source.unit.replace("THz", "GHz"), UNIT_EXPONENTS)
    matrix = choice("matrix", asked.matrix, ("full", "lower", "upper"))
    references = _references(network)
    if (version := asked.version) is None:
        candidates = [each for each in (network.version, "1.0", "2.0") if each in VERSIONS]
        version = next(
            each for each in candidates if not _obstacle(each, network, references, matrix)
        )
    version = choice("version", known_version(str(version)), VERSIONS)
    if obstacle := _obstacle(version, network, references, matrix):
        _refuse(f"version {version} cannot hold {obstacle}")

    noise, scale = network.noise, None
    if version.startswith("1"):
        noise = noise and noise.renormalize(references[0])
        if network.parameter != Parameter.S:
            scale = normalisation(network.parameter, references)
    digits = asked.digits and min(asked.digits, 17)
    plan = Plan(version, format, unit, matrix, digits, references, noise, scale, asked.portable)
    _check_data(network, plan)
    if noise:
        _check_noise(noise, network, plan)
    return plan


def _make_portable(network: Network) -> tuple[Network, list[str]]:
    """Return the network in the portable form, and a few words for each change."""
    done = []
    if not all((sweep[1:] > sweep[:-1]).all() for sweep in sweeps_of(network)):
        network = network.sorted()  # the plan refuses a repeat, since to drop one loses a point
        done.append("sorted")
    if network.mixed_mode:
        network = single_ended_on_any_references(network)
        done.append("single-ended from mixed mode")
    first = network.z0[0, 0]
    is_whole = first.imag == 0 and first.real > 0 and float(first.real).is_integer()
    if not is_whole or (network.z0 != first).any():
        network = network.renormalize(_USUAL_REFERENCE)
        done.append(f"renormalised to {ohms(_USUAL_REFERENCE)} ohm")
    if network.parameter != Parameter.S:
        done.append(f"{network.parameter} to S")
        network = network.to("S")
    if network.noise:
        warn("the noise data is kept, and some readers need it left out (--drop-noise)")
    return network, done


def _notation_changes(network: Network, plan: Plan) -> list[str]:
    """Return a few words for each way in which the plan differs from the file that was read."""
    words, source = [], network.options
    is_plain_version_1 = not plan.has_keywords and len(set(plan.references)) == 1
    version = "1.0" if is_plain_version_1 else plan.version  # 1.1 only adds a list after the R
    if network.version and network.version != version:
        words.append(f"version {network.version} to {version}")
    if source and source.format != plan.format:
        words.append(f"{source.format} to {plan.format}")
    if source and source.unit != plan.unit:
        words.append(f"{source.unit} to {plan.unit}")
    if plan.matrix != "full":
        words.append(f"the {plan.matrix} triangle")
    if plan.digits:
        words.append(f"rounded to {plan.digits} digits")
    return words


def _cautions(network: Network, plan: Plan, name: str | None) -> Iterator[str]:
    """Yield a warning for each risk in writing this file. `name` is None for a stream."""
    is_normalised = not plan.has_keywords and set(plan.references) != {1}
    remedy = "write version 2.0, or the portable form"
    if is_normalised and network.parameter in ("Y", "H", "G"):
        yield f"scikit-rf misreads {network.parameter}-parameters in version 1: {remedy}"
    elif is_normalised and network.parameter == "Z" and len(set(plan.references)) > 1:
        yield f"scikit-rf misreads Z-parameters with unequal references in version 1.1: {remedy}"
    if not name:
        return
    ports, named = network.ports, ports_in_name(name)
    if named and named != ports:
        yield f"the file's name says {plural(named, 'port')}, but the network has {ports}"
    elif plan.portable and not name.endswith(f".s{ports}p"):
        yield f"some readers refuse a name that does not end in .s{ports}p, in lower case"
    elif not named and not plan.has_keywords:
        yield (
            "other readers take a version 1 file's port count from its name: "
            f"end it in .s{ports}p, or write version 2.0"
        )
    elif named and plan.has_keywords and _version_1_serves(network, plan):
        yield (
            f"this .s{ports}p file is version {plan.version}, which many readers refuse: "
            "version 1.0 can hold the same network"
        )


def _version_1_serves(network: Network, plan: Plan) -> bool:
    """Return whether version 1.0 can hold the network, in a form that scikit-rf reads rightly."""
    noise_starts_at_the_end = network.noise and network.noise.frequency[0] == network.frequency[-1]
    is_read_rightly = network.parameter in ("S", "Z") and not noise_starts_at_the_end
    return is_read_rightly and not _obstacle("1.0", network, plan.references, plan.matrix)


def _refuse(message: str) -> NoReturn:
    raise refusal("cannot-write", message)


def _references(network: Network) -> list[float]:
    z0 = network.z0
    if not np.isfinite(z0).all():
        _refuse("a reference is unknown: give z0 its true value, or export as JSON or NPZ")
    if z0.imag.any():
        _refuse(f"Touchstone cannot hold a complex reference: {_RENORMALIZE}")
    if (z0 != z0[0]).any():
        _refuse(f"Touchstone cannot hold a reference that varies with frequency: {_RENORMALIZE}")
    if (z0[0].real <= 0).any():
        _refuse(f"Touchstone needs references above zero: {_RENORMALIZE}")
    try:
        ports = port_references(network.mixed_mode, z0[0]) if network.mixed_mode else z0[0]
    except ValueError as error:
        _refuse(
            f"{error}: renormalize to values such as 100 and 25, or convert with --reference 50"
        )
    return list(map(float, ports.real))


def _obstacle(version: str, network: Network, references: list[float], matrix: str) -> str | None:
    """Return what a file of this version could not hold, with the remedy, or None."""
    if version.startswith("2"):
        return None
    if network.mixed_mode:
        return "mixed-mode data: write version 2.0, or call to_single_ended() (--single-ended)"
    if matrix != "full":
        return 'a triangular matrix: write version 2.0, or use matrix="full"'
    if version == "1.0" and len(set(references)) > 1:
        return f"a reference for each port: write version 1.1 or 2.0, or {_RENORMALIZE}"
    return None


def _check_data(network: Network, plan: Plan) -> None:
    _check_sweep(network.frequency, "frequencies")
    for block, rows in pieces(len(network.frequency), network.ports):
        data, frequency = network.data[block, rows], network.frequency[block]
        stored = data if plan.scale is None else data / plan.scale[rows]
        if plan.matrix == "full" and np.abs(pairs(stored, "RI")).max() < _SURELY_FINITE:
            continue
        # The margin leaves room for a value to be rounded up.
        finite = np.isfinite(np.abs(stored) * 2)
        if not finite.all():
            point, row, column = np.argwhere(~finite)[0]
            name = trace_name(
                network.parameter, network.ports, network.mixed_mode, rows.start + row, column
            )
            _refuse(
                f"{name} at {hertz(frequency[point])} is not finite: "
                "replace or remove it, or export as JSON or NPZ"
            )
        if plan.matrix != "full":
            symmetric = (data == network.data[block, :, rows].transpose(0, 2, 1)).all(axis=(1, 2))
            if not symmetric.all():
                _refuse(
                    f"the matrix at {hertz(frequency[symmetric.argmin()])} is not symmetric, "
                    'so a triangle would lose data: use matrix="full"'
                )


def _check_sweep(frequency: Floats, name: str) -> None:
    if not np.isfinite(frequency).all():
        _refuse(f"one of the {name} is not finite: remove that point")
    rising = frequency[1:] > frequency[:-1]
    if not rising.all():
        before, after = frequency[rising.argmin() :][:2]
        remedy = "sorted() first, or convert with --sort"
        if len(np.unique(frequency)) < len(frequency):
            remedy = "sorted(drop_repeats=True) first, or convert with --drop-repeats"
        _refuse(f"the {name} must rise, but {hertz(after)} follows {hertz(before)}: call {remedy}")


def _check_noise(noise: Noise, network: Network, plan: Plan) -> None:
    remedy = "leave the noise out (noise=None, or --drop-noise)"
    _check_sweep(noise.frequency, "noise frequencies")
    columns = {"NFmin": noise.nf_min_db, "Gamma-opt": noise.gamma_opt, "Rn": plan.stored_rn(noise)}
    for name, values in columns.items():
        if not (finite := np.isfinite(np.abs(values) * 2)).all():
            where = hertz(noise.frequency[finite.argmin()])
            _refuse(f"{name} at {where} is not finite: replace it, or {remedy}")
    if noise.frequency[0] > network.frequency[-1]:
        _refuse(
            f"the noise data starts at {hertz(noise.frequency[0])}, above the last network "
            f"frequency, where readers would not find it: extend the sweep, or {remedy}"
        )
