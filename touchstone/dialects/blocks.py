"""The `Port Impedance` and `Gamma` blocks that Ansys writes after each point."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..model.arrays import Complexes, Ints, sealed
from ..model.report import Report
from ..syntax.numbers import NotNumbers, convert

# The first number may touch the label, and a second "!" may follow it.
_LABEL = re.compile(
    r"(?ai)(?:(gamma)|port[ \t,;]+impedance)[ \t!,;:]*(?=[-+.0-9\u2212\u2013]|nan|inf)"
)
_PLAIN = re.compile(r"[-+0-9.Ee \t]+")
_LOOSE = re.compile(r"(?ai)[-+0-9.ed \t,;\u2212\u2013\xa0naif()]+")
_REPAIRS = str.maketrans("\u2212\u2013\xa0;Dd", "--  EE")


class Block(NamedTuple):
    is_gamma: bool
    first: int  # the index of its first comment
    texts: list[str]  # the numbers on each of its lines


def find_blocks(texts: Sequence[str], adjoining: Sequence[bool], start: int = 0) -> Iterator[Block]:
    """Each label that is followed by numbers alone, with the comments that continue it.

    `adjoining` says which comments stand alone on the line below the one before.
    """
    block = None
    for index in range(start, len(texts)):
        text = texts[index]
        if label := _LABEL.match(text):
            if block:
                yield block
            rest = text[label.end() :]
            is_block = _is_numeric(rest) or _is_damaged(rest)
            block = Block(bool(label[1]), index, [rest]) if is_block else None
        elif block:
            if adjoining[index] and _is_numeric(text):
                block.texts.append(text)
            else:
                yield block
                block = None
    if block:
        yield block


def read_blocks(
    texts: Sequence[str],
    lines: Sequence[int],
    content_lines: Ints,
    point_lines: Ints,
    ports: int,
    report: Report,
) -> tuple[Complexes | None, Complexes | None]:
    """The impedances and the propagation constants, each (F, N) or None."""
    places = np.array(lines)
    adjoining = (np.diff(places, prepend=-1) == 1) & ~np.isin(places, content_lines)
    blocks = list(find_blocks(texts, adjoining.tolist(), bisect_left(lines, point_lines[0])))
    impedance, gamma = (
        _per_point([b for b in blocks if b.is_gamma == is_gamma], lines, point_lines, ports, report)
        for is_gamma in (False, True)
    )
    return impedance, gamma


def _is_numeric(text: str) -> bool:
    if _PLAIN.fullmatch(text):
        return text.strip("-+.Ee \t") != ""
    return bool(_LOOSE.fullmatch(text) and re.search(r"(?i)[0-9]|nan|inf", text))


def _is_damaged(text: str) -> bool:
    """Words that each hold a digit were meant as numbers, and must not pass for prose."""
    words = text.split()
    return len(words) > 1 and all(re.search("[0-9]", word) for word in words)


def _per_point(
    blocks: list[Block], lines: Sequence[int], point_lines: Ints, ports: int, report: Report
) -> Complexes | None:
    if not blocks:
        return None
    label = "Gamma" if blocks[0].is_gamma else "Port Impedance"
    block_lines = np.array([lines[block.first] for block in blocks])
    values = _all_alike(blocks, ports)
    sound = np.ones(len(blocks), bool)
    if values is None:
        each = [_one(block, ports) for block in blocks]
        sound = np.array([row is not None for row in each])
        values = np.array([row for row in each if row is not None])
    if not sound.any():
        if not blocks[0].is_gamma:
            message = f"this is ignored, since a {label} block has {2 * ports} numbers"
            report.add("ignored-block", block_lines[0], message)
        return None

    owners = point_lines.searchsorted(block_lines, side="right") - 1
    found = np.bincount(owners[sound], minlength=len(point_lines))
    code = "ignored-block" if blocks[0].is_gamma else "bad-impedance-block"
    for point in report.each(code, np.flatnonzero(found != 1)):
        own = block_lines[owners == point]
        if not len(own):
            message = f"this point has no {label} comment below it, though others do"
        elif found[point]:
            message = f"this is a second {label} block for one point"
        else:
            message = f"a {label} block has {2 * ports} numbers, or {2 * ports**2} as a matrix"
        report.add(code, own[-1] if len(own) else point_lines[point], message)
    if (found != 1).any():
        return None
    if not blocks[0].is_gamma:
        for block in report.each("ignored-block", np.flatnonzero(~np.isfinite(values).all(axis=1))):
            message = "an impedance here is not finite, so that port's reference is unknown"
            report.add("ignored-block", block_lines[sound][block], message)
    return sealed(values)


def _all_alike(blocks: list[Block], ports: int) -> Complexes | None:
    """Every block at once, in the usual case that all are plain and of one size."""
    texts = [" ".join(block.texts) for block in blocks]
    if not _PLAIN.fullmatch("".join(texts)):
        return None
    try:
        parts = [
            convert("\n".join([*texts[at : at + 1024], ""]), 0) for at in range(0, len(texts), 1024)
        ]
    except NotNumbers:
        return None
    counts = np.concatenate([part.counts for part in parts])
    if counts[0] not in (2 * ports, 2 * ports**2) or (counts != counts[0]).any():
        return None
    values = np.concatenate([part.values for part in parts])
    return _diagonal(values.view(complex).reshape(len(blocks), -1), ports)


def _one(block: Block, ports: int) -> Complexes | None:
    """A block's longest whole form. What follows that is another comment, such as a dead row."""
    numbers: list[float] = []
    size = 0
    for text in block.texts:
        text = text.lower().replace("nan(ind)", "nan").translate(_REPAIRS)
        decimal = "." not in text and all(word.count(",") <= 1 for word in text.split())
        try:
            numbers += map(
                float, text.replace(", ", " ").replace(",", "." if decimal else " ").split()
            )
        except ValueError:
            break
        if len(numbers) in (2 * ports, 2 * ports**2):
            size = len(numbers)
    # Whole pairs left over mean a damaged matrix, whose first row is not its diagonal.
    if not size or (
        size < 2 * ports**2 and len(numbers) > size and not _is_row(numbers[size:], ports)
    ):
        return None
    return _diagonal(np.array(numbers[:size]).view(complex), ports)


def _is_row(numbers: list[float], ports: int) -> bool:
    return len(numbers) % (2 * ports**2 + 1) == 0


def _diagonal(pairs: Complexes, ports: int) -> Complexes:
    return pairs if pairs.shape[-1] == ports else pairs[..., :: ports + 1].copy()
