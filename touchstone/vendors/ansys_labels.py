"""Find the comments that make up Ansys's `Port Impedance` and `Gamma` blocks."""

import re
from collections.abc import Sequence
from itertools import compress
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..model.arrays import Flags, Ints
from ..syntax.odd_spellings import ODD_SPACES
from ..text.head import ODD_MINUSES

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
