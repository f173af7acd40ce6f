"""Find and read the `Port Impedance` and `Gamma` blocks that Ansys writes after each point."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress, pairwise, takewhile
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..findings.report import Report
from ..model.arrays import Complexes, Flags, Floats, Ints, make_readonly
from ..model.shapes import point_size
from ..syntax.batch import CommentBlock
from ..syntax.fast.rows import read_rows
from ..syntax.odd_spellings import ODD_SPACES
from ..text.decoding import ODD_MINUSES

_GAP = rf" \t,;{ODD_SPACES}"  # what may part two words, as in a row
# Numbers as against prose. Whether each word is a sound number is for the grammar to say.
_NUMBERS = re.compile(
    rf"(?=.*?(?:[0-9]|(?i:nan|inf)))[-+0-9.EeDd{_GAP}{ODD_MINUSES}NnAaIiFf()]+\Z", re.ASCII
)
# The first number may touch the label, and a second "!" may follow it.
_LABEL = (
    rf"[{ODD_SPACES} ]*(?i:gamma|port[{_GAP}]+impedance)[{_GAP}!:]*"
    rf"(?=[-+.0-9{ODD_MINUSES}]|(?i:nan|inf))"
)
_NONE = np.empty(0, np.int64)


class Blocks(NamedTuple):
    """Holds all of a file's `Gamma` blocks, or all its `Port Impedance` blocks, as arrays."""

    is_gamma: bool
    comments: Ints  # the index of each of their lines among the comments
    starts: Ints  # where each block starts among those, and where the last one ends
    texts: list[str]  # the numbers on each of the lines

    @property
    def firsts(self) -> Ints:
        """Give the index of each block's first comment."""
        return self.comments[self.starts[:-1]]


class _Numbers(NamedTuple):
    """Holds the numbers of many blocks. A line with any other word counts as empty."""

    values: Floats
    counts: Ints  # on each line of each block
    first_lines: Ints  # where each block starts among those, and the end


# Finding the blocks.


def has_labels(texts: Sequence[str]) -> bool:
    """Return whether any comment starts as a label does, which spares most files `find_blocks`."""
    starts = "".join(map(itemgetter(slice(1)), texts))
    return any(letter in starts for letter in "GgPp" + ODD_SPACES)


def is_numbers(comment: str) -> bool:
    """Return whether a comment is numbers alone, and so would continue a block."""
    return _NUMBERS.match(comment) is not None


def adjoining_comments(comment_lines: Sequence[int] | Ints, content_lines: Ints) -> Flags:
    """Tell for each comment whether only blank lines stand between it and the one before."""
    content_so_far = content_lines.searchsorted(comment_lines, side="right")
    return np.append(False, content_so_far[1:] == content_so_far[:-1])


def find_blocks(texts: Sequence[str], adjoining: Flags, start: int = 0) -> list[Blocks]:
    """Find each label that numbers follow, from `start` on, with the comments that continue it."""
    texts, label_of = texts[start:], re.compile(_LABEL, re.ASCII).match
    labels = [found[0] if found else "" for found in map(label_of, texts)]
    # A user's comment may have several lines, and is then no line of numbers.
    rests = [rest.replace("\n", "\0") for rest in map(str.removeprefix, texts, labels)]
    kinds = {label: label.lower().lstrip(ODD_SPACES + " ")[:1] for label in set(labels)}
    letters = np.frombuffer("".join([kinds[x] or " " for x in labels]).encode(), np.uint8)
    has_label, has_numbers = letters != ord(" "), _have_numbers(rests)
    for at in (has_label & ~has_numbers).nonzero()[0]:
        has_numbers[at] = _is_damaged(rests[at])
    # In "Port Impedance,75,0", the label shows that a comma is no decimal mark.
    if any(label.endswith(",") for label in kinds):
        pairs = zip(labels, rests, strict=True)
        rests = [rest.replace(",", " ") if label.endswith(",") else rest for label, rest in pairs]

    continues = has_numbers & ~has_label & adjoining[start:]
    heads = np.maximum.accumulate(np.where(continues, 0, np.arange(len(rests))))
    owners = np.where(has_numbers, letters, 0)[heads]  # the letter of each comment's block
    found = []
    for letter in b"pg":
        is_member = owners == letter
        if len(members := is_member.nonzero()[0]):
            starts = np.append(has_label[members].nonzero()[0], len(members))
            own = list(compress(rests, is_member.tolist()))
            found.append(Blocks(letter == ord("g"), members + start, starts, own))
    return found


def _have_numbers(texts: list[str]) -> Flags:
    """Tell for each text whether it is numbers alone. The usual ones are judged all at once."""
    if "".join(texts).encode("ascii", "replace").translate(None, b"0123456789.+-Ee \t"):
        return np.array(list(map(is_numbers, texts)), bool)
    return np.array([text[-1:].isdigit() or is_numbers(text) for text in texts], bool)


def _is_damaged(text: str) -> bool:
    """Return whether each word holds a digit, so that the text was meant as numbers."""
    words = text.split()
    return len(words) > 1 and all(any(map(str.isdigit, word)) for word in words)


# Reading their values.


def read_blocks(
    comments: CommentBlock, content_lines: Ints, point_lines: Ints, z0: Complexes, report: Report
) -> tuple[Complexes | None, Complexes | None, Ints]:
    """Return the (F, N) impedances and propagation constants, and the indices of their comments.

    `z0` is the declared reference, and `content_lines` are those of the rows and the statements,
    in order. If only some points have a sound impedance block, all are unknown, which is an error.
    """
    start = bisect_left(comments.lines, int(point_lines[0]))
    lines = np.array(comments.lines)
    values: dict[bool, Complexes | None] = {False: None, True: None}
    used = [_NONE]
    for blocks in find_blocks(comments.texts, adjoining_comments(lines, content_lines), start):
        values[blocks.is_gamma], own = _per_point(blocks, lines, point_lines, z0, report)
        used.append(own)
    return values[False], values[True], np.concatenate(used)


def used_comments(blocks: Blocks, ports: int) -> Ints:
    """Return the indices of the comments from which `read_blocks` takes values."""
    return _indices(blocks, _whole_forms(_numbers(blocks), ports)[1])


def _per_point(
    blocks: Blocks, lines: Ints, point_lines: Ints, z0: Complexes, report: Report
) -> tuple[Complexes | None, Ints]:
    """Return the values of one kind of block, and the indices of the comments that hold them."""
    is_gamma, ports = blocks.is_gamma, len(z0)
    label = "Gamma" if is_gamma else "Port Impedance"
    block_lines = lines[blocks.firsts]
    numbers = _numbers(blocks)
    pairs, line_counts = _whole_forms(numbers, ports)
    sound = line_counts > 0
    owners = point_lines.searchsorted(block_lines, side="right") - 1
    found = np.bincount(owners[sound], minlength=len(point_lines))
    if (found == 1).all():
        values = pairs if pairs.shape[-1] == ports else pairs[:, :: ports + 1].copy()
        if not is_gamma:
            _check_impedances(values, pairs, block_lines[sound], report)
        return make_readonly(values), _indices(blocks, line_counts)
    if is_gamma and not sound.any():
        return None, _NONE
    if not is_gamma and all(_agrees(each, z0) for each in _each_block(numbers)):
        return None, _NONE  # a remark that repeats the declared reference

    def wrong_count(block: int) -> str:
        counts = numbers.counts[numbers.first_lines[block] : numbers.first_lines[block + 1]]
        sizes = f"{2 * ports} numbers" + (f", or {2 * ports**2} as a matrix" if ports > 1 else "")
        has = counts.sum() if counts.all() else "a word that is no number"
        return f"a {label} block has {sizes}, but this one has {has}"

    if not sound.any():
        report.add("ignored-block", block_lines[0], f"{wrong_count(0)}, so it is ignored")
        return None, _NONE
    code = "ignored-block" if is_gamma else "bad-impedance-block"
    for point in report.each(code, np.flatnonzero(found != 1)):
        own = np.flatnonzero(owners == point)
        if not len(own):
            message = f"a point has no {label} comment below it, though others do"
        elif found[point]:
            message = f"a point has a second {label} block"
        else:
            message = wrong_count(own[-1])
        report.add(code, block_lines[own[-1]] if len(own) else point_lines[point], message)
    return None if is_gamma else np.full((len(point_lines), ports), complex("nan")), _NONE


def _check_impedances(diagonals: Complexes, pairs: Complexes, lines: Ints, report: Report) -> None:
    is_finite = np.isfinite(diagonals)
    unknown = () if is_finite.all() else np.flatnonzero(~is_finite.all(axis=1))
    for block in report.each("ignored-block", unknown):
        message = "a Port Impedance value is not finite, so that port's reference is unknown"
        report.add("ignored-block", lines[block], message)
    if pairs is diagonals:
        return
    is_coupled = np.count_nonzero(pairs, axis=1) > np.count_nonzero(diagonals, axis=1)
    if is_coupled.any():
        message = "the port impedances are a matrix, whose terms off the diagonal are dropped"
        report.add("coupled-references", lines[is_coupled.argmax()], message)


def _indices(blocks: Blocks, line_counts: Ints) -> Ints:
    """Return the indices of the first comments of each block. `line_counts` says how many."""
    if line_counts.sum() == len(blocks.comments):
        return blocks.comments
    ends = (blocks.firsts + line_counts).repeat(np.diff(blocks.starts))
    return blocks.comments[blocks.comments < ends]


def _numbers(blocks: Blocks) -> _Numbers:
    """Read the blocks as rows are read, so that numbers may be spelt in the same ways."""
    text = "\n".join([*blocks.texts, ""])
    if "," in text or ";" in text:
        text = "\n".join([*map(_without_separators, blocks.texts), ""])
    run = read_rows(0, text, decimal_comma=False).rows
    counts = np.zeros(len(blocks.texts), np.int64)
    counts[run.lines] = run.counts
    return _Numbers(run.values, counts, blocks.starts)


def _without_separators(text: str) -> str:
    """Make spaces of a comment's separators, and points of its commas if they are decimal."""
    text = text.replace(";", " ").replace(", ", " ").rstrip(",")
    is_decimal = "." not in text and all(word.count(",") <= 1 for word in text.split())
    return text.replace(",", "." if is_decimal else " ")


def _each_block(numbers: _Numbers) -> Iterator[list[Floats]]:
    """Yield, for each block, the numbers on each of its lines."""
    lines = np.split(numbers.values, numbers.counts.cumsum()[:-1])
    for start, stop in pairwise(numbers.first_lines.tolist()):
        yield lines[start:stop]


def _whole_forms(numbers: _Numbers, ports: int) -> tuple[Complexes, Ints]:
    """Return the values of each sound block, and how many lines of each block hold values.

    If any block is a matrix, all are given as matrices, row by row.
    """
    sizes = np.add.reduceat(numbers.counts, numbers.first_lines[:-1])
    if sizes[0] in (2 * ports, 2 * ports**2) and (sizes == sizes[0]).all() and numbers.counts.all():
        return numbers.values.view(complex).reshape(len(sizes), -1), np.diff(numbers.first_lines)
    blocks = list(_each_block(numbers))
    line_counts = [_lines_of_whole_form(lines, ports) for lines in blocks]
    forms = [
        np.concatenate(lines[:count]).view(complex)
        for lines, count in zip(blocks, line_counts, strict=True)
        if count
    ]
    if any(len(form) > ports for form in forms):
        forms = [form if len(form) > ports else np.diag(form).ravel() for form in forms]
    return np.array(forms), np.array(line_counts)


def _lines_of_whole_form(lines: Sequence[Floats], ports: int) -> int:
    """Count the lines that hold a whole list or matrix. Later ones may be a commented-out row."""
    totals = list(accumulate(map(len, takewhile(len, lines))))
    size = max((total for total in totals if total in (2 * ports, 2 * ports**2)), default=0)
    # Whole pairs left over mean a damaged matrix, whose first row is not its diagonal.
    if not size or (size < 2 * ports**2 and (totals[-1] - size) % point_size(ports)):
        return 0
    return totals.index(size) + 1


def _agrees(lines: list[Floats], z0: Complexes) -> bool:
    """Return whether a block gives the declared reference: for each port, or once for all."""
    written = np.concatenate(lines).tolist()
    forms = [z0.view(float).tolist(), np.diag(z0).ravel().view(float).tolist()]
    if (z0 == z0[0].real).all():
        forms += [[z0[0].real, 0], [z0[0].real]]
    return written in forms
