"""Write a network as the text of a Touchstone file, in pieces of bounded size."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..model.arrays import Complexes, Floats, blocks
from ..model.network import Network
from ..model.noise import Noise
from ..model.records import UNIT_EXPONENTS
from ..model.shapes import PAIRS_PER_LINE
from ..vendors.ansys import is_numbers
from . import data_rows
from .comments import (
    AmongData,
    Placed,
    as_ascii,
    comment_line,
    free_text,
    shortened,
    single_lines,
    sort_comments,
    with_comments,
    with_guessed_text_escaped,
)
from .format_floats import SHORTEST
from .plan import Plan

# What stands before a number. A point's mark is a line end that can be told from the others.
_POINT_MARK = "\f"
_GAPS, _NEXT, _NEW_LINE = (_POINT_MARK, " ", "\n  "), 1, 2


def touchstone_text(network: Network, plan: Plan, record: str | None = None) -> Iterator[str]:
    """Yield the file's text. `record` is a comment for the line below the option line."""
    network = with_guessed_text_escaped(network)
    above, among = sort_comments(network, plan)
    yield "\n".join([*map(comment_line, above), *_header(network, plan, record)])
    spans = data_rows.pieces(len(network.frequency), network.ports)
    pieces = (_network_piece(network, plan, points, rows) for points, rows in spans)
    gammas = None
    if network.propagation is not None and not plan.portable:
        gammas = _gamma_lines(network.propagation, among)
    yield from _finished(pieces, among.points, gammas)
    if plan.noise:
        if plan.has_keywords:
            yield "\n[Noise Data]"
        yield from _finished(_noise_pieces(plan.noise, plan), among.noise, None)
    ending = [*map(comment_line, among.below), *(["[End]"] if plan.has_keywords else [])]
    yield "".join("\n" + line for line in ending) + "\n"


def _header(network: Network, plan: Plan, record: str | None) -> Iterator[str]:
    if plan.has_keywords:
        yield f"[Version] {plan.version}"
    # The option line's R is also the noise reference, in every version.
    resistance = plan.noise.z0 if plan.noise else plan.references[0]
    is_listed = plan.version == "1.1" and len(set(plan.references)) > 1
    listed = plan.references if is_listed else [resistance]
    yield f"# {plan.unit} {network.parameter} {plan.format} R {_ohms(listed)}"
    if record:
        yield from map(comment_line, shortened(as_ascii(record), plan))
    for port, name in enumerate(network.port_names or (), 1):
        yield f"! Port[{port}] = {as_ascii(name)}".rstrip()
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
        yield "[Begin Information]"
        yield from (free_text(line) for text in network.information for line in single_lines(text))
        yield "[End Information]"
    yield "[Network Data]"


def _ohms(values: list[float]) -> str:
    return " ".join(repr(value).removesuffix(".0") for value in values)


def _network_piece(network: Network, plan: Plan, points: slice, span: slice) -> str:
    """Return the text of these matrix rows of these points."""
    ports = network.ports
    i, j = np.ogrid[span.start : min(span.stop, ports), :ports]
    kept = {"full": i + j >= 0, "lower": j <= i, "upper": j >= i}[plan.matrix]
    rows, columns = kept.nonzero()
    rows += span.start
    place_in_row = columns - rows if plan.matrix == "upper" else columns
    gaps = np.full((len(rows), 2), _NEXT)
    if ports > 2:
        gaps[(place_in_row % PAIRS_PER_LINE == 0) & (rows + columns > 0), 0] = _NEW_LINE
    elif plan.matrix == "full":
        rows, columns = columns, rows

    data = network.data[points, rows, columns]
    if plan.scale is not None:
        data /= plan.scale[rows, columns]
    digits = np.tile(data_rows.pair_digits(plan.format, plan.scale is None, plan.digits), len(rows))
    frequency = None if span.start else network.frequency[points]
    values = data_rows.pairs(data, plan.format)
    return data_rows.rows_text(
        values, digits, gaps.ravel(), _GAPS, frequency, UNIT_EXPONENTS[plan.unit]
    )


def _noise_pieces(noise: Noise, plan: Plan) -> Iterator[str]:
    exact, computed = plan.digits or SHORTEST, plan.digits or data_rows.COMPUTED
    digits = [exact, computed, computed, exact if plan.has_keywords else computed]
    gamma = data_rows.pairs(noise.gamma_opt[:, None], "MA")
    table: Floats = np.column_stack([noise.nf_min_db, gamma, plan.stored_rn(noise)])
    for block in blocks(len(table), 5):
        frequency, exponent = noise.frequency[block], UNIT_EXPONENTS[plan.unit]
        yield data_rows.rows_text(table[block], digits, _NEXT, _GAPS, frequency, exponent)


def _gamma_lines(propagation: Complexes, among: AmongData) -> Iterator[str]:
    """Yield, for each point, a comment with its propagation constants, as Ansys writes it."""
    below_the_last = [*(x.text for x in among.noise.get(0, ())), *among.below]
    for point, row in enumerate(propagation, 1):
        numbers = " ".join(map(repr, data_rows.pairs(row, "RI").tolist()))
        following = [x.text for x in among.points.get(point, ())]
        following += below_the_last if point == len(propagation) else []
        # An empty comment keeps one of numbers from being taken for more of the block.
        gap = "!" if following and is_numbers(following[0]) else ""
        yield f"\n{comment_line('Gamma ' + numbers)}\n{gap}"


def _finished(
    pieces: Iterator[str], comments: Mapping[int, list[Placed]], below: Iterator[str] | None
) -> Iterator[str]:
    """Put each point on a new line, with its comments and with the next text of `below`."""
    if not comments and below is None:
        yield from (piece.replace(_POINT_MARK, "\n") for piece in pieces)
        return
    for index, point in enumerate(_whole_points(pieces)):
        text = with_comments(point, comments[index]) if index in comments else point
        yield "\n" + text + (next(below) if below else "")


def _whole_points(pieces: Iterator[str]) -> Iterator[str]:
    held: list[str] = []
    for piece in pieces:
        rest, *points = piece.split(_POINT_MARK)
        held.append(rest)
        for point in points:
            if whole := "".join(held):
                yield whole
            held = [point]
    yield "".join(held)
