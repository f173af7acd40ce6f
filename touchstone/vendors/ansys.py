"""The `Port Impedance` and `Gamma` blocks that Ansys writes after each point."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise, takewhile
from typing import NamedTuple

import numpy as np

from ..findings.report import Report
from ..model.arrays import Complexes, Flags, Floats, Ints, make_readonly
from ..model.shapes import point_size
from ..syntax.batch import CommentBlock, Statement
from ..syntax.fast.rows import read_rows
from .ansys_labels import AnsysBlock, adjoining_comments, find_blocks, has_labels


class _Numbers(NamedTuple):
    """The numbers of many blocks. A line that is not all numbers counts as none."""

    values: Floats
    counts: Ints  # on each line of each block
    first_lines: Ints  # where each block starts among those, and the end


def blocks_among_data(
    comments: CommentBlock, row_lines: Ints, statements: Sequence[Statement], point_lines: Ints
) -> list[AnsysBlock]:
    start = bisect_left(comments.lines, int(point_lines[0]))
    if not has_labels(comments.texts[start:]):
        return []
    content_lines = np.sort(np.append(row_lines, [each.line for each in statements]))
    return find_blocks(comments.texts, adjoining_comments(comments.lines, content_lines), start)


def read_blocks(
    blocks: list[AnsysBlock],
    comments: CommentBlock,
    point_lines: Ints,
    z0: Complexes,
    report: Report,
) -> tuple[Complexes | None, Complexes | None]:
    """The impedances and the propagation constants, each (F, N) or None. `z0` is as declared.

    Where only some points have a sound impedance block, that is an error, and all are unknown.
    """
    lines = np.array(comments.lines)
    impedance, gamma = (
        _per_point([b for b in blocks if b.is_gamma == is_gamma], lines, point_lines, z0, report)
        for is_gamma in (False, True)
    )
    return impedance, gamma


def _per_point(
    blocks: list[AnsysBlock], lines: Ints, point_lines: Ints, z0: Complexes, report: Report
) -> Complexes | None:
    if not blocks:
        return None
    is_gamma, ports = blocks[0].is_gamma, len(z0)
    label = "Gamma" if is_gamma else "Port Impedance"
    block_lines = lines[[block.first for block in blocks]]
    numbers = _numbers(blocks)
    values, sound = _diagonals(numbers, ports)
    owners = point_lines.searchsorted(block_lines, side="right") - 1
    found = np.bincount(owners[sound], minlength=len(point_lines))
    if (found == 1).all():
        unknown = np.flatnonzero(~np.isfinite(values).all(axis=1))
        for block in report.each("ignored-block", () if is_gamma else unknown):
            message = "an impedance here is not finite, so that port's reference is unknown"
            report.add("ignored-block", block_lines[sound][block], message)
        return make_readonly(values)
    if is_gamma and not sound.any():
        return None
    if not is_gamma and all(_agrees(each, z0) for each in _each_block(numbers)):
        return None  # a remark that repeats the declared reference

    def wrong_count(block: int) -> str:
        counts = numbers.counts[numbers.first_lines[block] : numbers.first_lines[block + 1]]
        sizes = f"{2 * ports} numbers" + (f", or {2 * ports**2} as a matrix" if ports > 1 else "")
        has = counts.sum() if counts.all() else "a word that is no number"
        return f"a {label} block has {sizes}, but this one has {has}"

    if not sound.any():
        report.add("ignored-block", block_lines[0], f"{wrong_count(0)}, so it is ignored")
        return None
    code = "ignored-block" if is_gamma else "bad-impedance-block"
    for point in report.each(code, np.flatnonzero(found != 1)):
        own = np.flatnonzero(owners == point)
        if not len(own):
            message = f"this point has no {label} comment below it, though others do"
        elif found[point]:
            message = f"this is a second {label} block for one point"
        else:
            message = wrong_count(own[-1])
        report.add(code, block_lines[own[-1]] if len(own) else point_lines[point], message)
    return None if is_gamma else np.full((len(point_lines), ports), complex("nan"))


def _numbers(blocks: list[AnsysBlock]) -> _Numbers:
    """Read as rows are, so that numbers may be spelt in the same ways."""
    texts = [text for block in blocks for text in block.texts]
    text = "\n".join([*texts, ""])
    if "," in text or ";" in text:
        text = "\n".join([*map(_without_separators, texts), ""])
    run = read_rows(0, text, decimal_comma=False).rows
    counts = np.zeros(len(texts), np.int64)
    counts[run.lines] = run.counts
    return _Numbers(run.values, counts, np.cumsum([0, *(len(block.texts) for block in blocks)]))


def _without_separators(text: str) -> str:
    """A comment shows for itself whether its commas are decimal marks: rows may have neither."""
    text = text.replace(";", " ").replace(", ", " ").rstrip(",")
    is_decimal = "." not in text and all(word.count(",") <= 1 for word in text.split())
    return text.replace(",", "." if is_decimal else " ")


def _each_block(numbers: _Numbers) -> Iterator[list[Floats]]:
    """For each block, the numbers on each of its lines."""
    lines = np.split(numbers.values, numbers.counts.cumsum()[:-1])
    for start, stop in pairwise(numbers.first_lines.tolist()):
        yield lines[start:stop]


def _diagonals(numbers: _Numbers, ports: int) -> tuple[Complexes, Flags]:
    """The values for each port of the sound blocks, and which blocks those are."""
    sizes = np.add.reduceat(numbers.counts, numbers.first_lines[:-1])
    if sizes[0] in (2 * ports, 2 * ports**2) and (sizes == sizes[0]).all():
        pairs = numbers.values.view(complex).reshape(len(sizes), -1)
        return _diagonal(pairs, ports), np.ones(len(sizes), bool)
    each = [_whole_form(lines, ports) for lines in _each_block(numbers)]
    sound = np.array([values is not None for values in each])
    return np.array([values for values in each if values is not None]), sound


def _whole_form(lines: Sequence[Floats], ports: int) -> Complexes | None:
    """A block's longest whole form. What follows that is another comment, such as a dead row."""
    totals = list(accumulate(map(len, takewhile(len, lines))))
    size = max((total for total in totals if total in (2 * ports, 2 * ports**2)), default=0)
    if not size:
        return None
    # Whole pairs left over mean a damaged matrix, whose first row is not its diagonal.
    if size < 2 * ports**2 and (totals[-1] - size) % point_size(ports):
        return None
    return _diagonal(np.concatenate(lines)[:size].view(complex), ports)


def _diagonal(pairs: Complexes, ports: int) -> Complexes:
    return pairs if pairs.shape[-1] == ports else pairs[..., :: ports + 1].copy()


def _agrees(lines: list[Floats], z0: Complexes) -> bool:
    """Whether a block gives the declared reference: for each port, or once for all."""
    written = np.concatenate(lines).tolist()
    forms = [z0.view(float).tolist(), np.diag(z0).ravel().view(float).tolist()]
    if (z0 == z0[0].real).all():
        forms += [[z0[0].real, 0], [z0[0].real]]
    return written in forms
