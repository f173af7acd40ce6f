"""`dump` and `dumps`."""

import os
import warnings
from collections.abc import Iterator

import numpy as np

from .model.arrays import blocks
from .model.diagnostics import TouchstoneWarning, plural
from .model.network import Network
from .model.noise import Noise
from .model.records import UNIT_EXPONENTS
from .model.shapes import PAIRS_PER_LINE, ports_in_name
from .output import comments, numbers
from .output.plan import Plan, make_plan
from .output.target import Target, write_text


def dump(
    network: Network,
    target: Target,
    *,
    version: str | None = None,
    format: str | None = None,
    unit: str | None = None,
    matrix: str = "full",
    digits: int | None = None,
) -> None:
    """Write a Touchstone file to a path, atomically, or to an open file.

    `version`, `format` and `unit` default to those of the file that was read. Raises
    `TouchstoneError`, with nothing written, if the file could not hold the network.
    """
    plan = make_plan(network, version, format, unit, matrix, digits)
    named = ports_in_name(os.fspath(target)) if isinstance(target, str | os.PathLike) else None
    if named and named != network.ports:
        message = f"the name says {plural(named, 'port')}, but the network has {network.ports}"
        warnings.warn(message, TouchstoneWarning, stacklevel=2)
    write_text(_text(network, plan), target)


def dumps(
    network: Network,
    *,
    version: str | None = None,
    format: str | None = None,
    unit: str | None = None,
    matrix: str = "full",
    digits: int | None = None,
) -> str:
    """The text that `dump` would write."""
    return "".join(_text(network, make_plan(network, version, format, unit, matrix, digits)))


def _text(network: Network, plan: Plan) -> Iterator[str]:
    yield "".join(line + "\n" for line in _header(network, plan))
    yield from _network_data(network, plan)
    if plan.noise:
        if plan.has_keywords:
            yield "[Noise Data]\n"
        yield from _noise_data(plan.noise, plan)
    if plan.has_keywords:
        yield "[End]\n"


def _header(network: Network, plan: Plan) -> Iterator[str]:
    yield from comments.comment_lines(network, plan.has_keywords)
    if plan.has_keywords:
        yield f"[Version] {plan.version}"
    # The option line's R is also the noise reference, in every version.
    resistance = plan.noise.z0 if plan.noise else plan.references[0]
    listed = plan.references if plan.version == "1.1" else [resistance]
    yield f"# {plan.unit} {network.parameter} {plan.format} R {_ohms(listed)}"
    yield from comments.name_lines(network)
    if not plan.has_keywords:
        return
    yield f"[Number of Ports] {network.ports}"
    if network.ports == 2:
        yield f"[Two-Port Data Order] {'21_12' if plan.matrix == 'full' else '12_21'}"
    yield f"[Number of Frequencies] {len(network.frequency)}"
    if plan.noise:
        yield f"[Number of Noise Frequencies] {len(plan.noise.frequency)}"
    if set(plan.references) != {resistance}:
        lines = (_ohms(plan.references[at : at + 8]) for at in range(0, network.ports, 8))
        yield "[Reference] " + "\n".join(lines)
    if plan.matrix != "full":
        yield f"[Matrix Format] {plan.matrix.title()}"
    if network.mixed_mode:
        yield f"[Mixed-Mode Order] {' '.join(map(str, network.mixed_mode))}"
    if network.information:
        yield from (
            "[Begin Information]",
            *comments.information_lines(network),
            "[End Information]",
        )
    yield "[Network Data]"


def _ohms(values: list[float]) -> str:
    return " ".join(repr(value).removesuffix(".0") for value in values)


def _network_data(network: Network, plan: Plan) -> Iterator[str]:
    ports = network.ports
    kept = np.ones((ports, ports), bool)
    kept = {"full": kept, "lower": np.tril(kept), "upper": np.triu(kept)}[plan.matrix]
    rows, columns = kept.nonzero()
    if ports == 2 and plan.matrix == "full":
        rows, columns = columns, rows

    pair = " ".join(numbers.pair_formats(plan.format, plan.scale is None, plan.digits))
    widths = kept.sum(axis=1).tolist() if ports > 2 else [len(rows)]
    lines = (
        " ".join([pair] * min(PAIRS_PER_LINE, width - done))
        for width in widths
        for done in range(0, width, PAIRS_PER_LINE)
    )
    template = "%s " + "\n  ".join(lines) + "\n"

    for block in blocks(len(network.frequency), 2 * len(rows)):
        data = network.data[block] if plan.scale is None else network.data[block] / plan.scale
        values = numbers.pairs(data[:, rows, columns], plan.format)
        yield numbers.rows_text(
            template, network.frequency[block], UNIT_EXPONENTS[plan.unit], values
        )


def _noise_data(noise: Noise, plan: Plan) -> Iterator[str]:
    exact, _ = numbers.pair_formats("RI", True, plan.digits)
    computed, _ = numbers.pair_formats("MA", False, plan.digits)
    template = f"%s {exact} {computed} {computed} {exact if plan.has_keywords else computed}\n"
    rn = plan.stored_rn(noise)
    table = np.column_stack([noise.nf_min_db, numbers.pairs(noise.gamma_opt[:, None], "MA"), rn])
    for block in blocks(len(table), 5):
        yield numbers.rows_text(
            template, noise.frequency[block], UNIT_EXPONENTS[plan.unit], table[block]
        )
