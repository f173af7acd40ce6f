"""Find the comments that make up Ansys's `Port Impedance` and `Gamma` blocks."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..model.arrays import Ints
from ..syntax.odd_spellings import ODD_SPACES
from ..text.head import ODD_MINUSES

_GAP = rf" \t,;{ODD_SPACES}"  # what may part two words, as in a row
# Numbers as against prose. Whether each word is a sound number is for the grammar to say.
_NUMBERS = rf"(?=.*?(?:[0-9]|(?i:nan|inf)))[-+0-9.EeDd{_GAP}{ODD_MINUSES}NnAaIiFf()]+\Z"
# The first number may touch the label, and a second "!" may follow it.
_LABEL = (
    rf"[{ODD_SPACES} ]*(?i:(gamma)|port[{_GAP}]+impedance)[{_GAP}!:]*"
    rf"(?=[-+.0-9{ODD_MINUSES}]|(?i:nan|inf))"
)


class AnsysBlock(NamedTuple):
    is_gamma: bool
    first: int  # the index of its first comment
    texts: list[str]  # the numbers on each of its lines


def has_labels(texts: Sequence[str]) -> bool:
    """A quick look, which spares most files `find_blocks`."""
    text = "".join(texts).lower()
    return "impedance" in text or "gamma" in text


def is_numbers(comment: str) -> bool:
    """Whether a comment would continue a block."""
    return re.match(_NUMBERS, comment, re.ASCII) is not None


def adjoining_comments(comment_lines: Sequence[int], content_lines: Ints) -> list[bool]:
    """For each comment, whether only blank lines stand between it and the one before."""
    content_so_far = content_lines.searchsorted(comment_lines, side="right")
    adjoining: list[bool] = (np.diff(content_so_far, prepend=-1) == 0).tolist()
    return adjoining


def find_blocks(
    texts: Sequence[str], adjoining: Sequence[bool], start: int = 0
) -> list[AnsysBlock]:
    """Each label that is followed by numbers alone, with the comments that continue it."""
    match = re.compile(f"({_LABEL})?({_NUMBERS})?", re.ASCII).match
    continued: list[str] | None = None  # the texts of the block that is still open
    blocks = []
    for index, found in enumerate(map(match, texts[start:]), start):
        assert found, "the pattern matches the empty text"
        label, gamma, numbers = found.groups()
        if label and (numbers or _is_damaged(texts[index][len(label) :])):
            text = numbers or texts[index][len(label) :]
            # In "Port Impedance,75,0", the label shows that a comma is no decimal mark.
            continued = [text.replace(",", " ") if label[-1] == "," else text]
            blocks.append(AnsysBlock(bool(gamma), index, continued))
        elif numbers and continued and adjoining[index]:
            continued.append(numbers)
        else:
            continued = None
    return blocks


def _is_damaged(text: str) -> bool:
    """Words that each hold a digit were meant as numbers, and must not pass for prose."""
    words = text.split()
    return len(words) > 1 and all(any(map(str.isdigit, word)) for word in words)
