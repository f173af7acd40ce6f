"""Find the comments that make up Ansys's `Port Impedance` and `Gamma` blocks."""

import re
from collections.abc import Sequence
from typing import NamedTuple

# Numbers as against prose. Whether each word is a sound number is for the grammar to say.
_NUMBERS = r"(?=.*?(?:[0-9]|(?i:nan|inf)))[-+0-9.EeDd \t,;\u2212\u2013\xa0NnAaIiFf()]+\Z"
# The first number may touch the label, and a second "!" may follow it.
_LABEL = r"(?i:(gamma)|port[ \t,;]+impedance)[ \t!,;:]*(?=[-+.0-9\u2212\u2013]|(?i:nan|inf))"


class AnsysBlock(NamedTuple):
    is_gamma: bool
    first: int  # the index of its first comment
    texts: list[str]  # the numbers on each of its lines


def has_labels(texts: Sequence[str]) -> bool:
    """A quick look, which spares most files `find_blocks`."""
    text = "".join(texts).lower()
    return "impedance" in text or "gamma" in text


def find_blocks(
    texts: Sequence[str], adjoining: Sequence[bool], start: int = 0
) -> list[AnsysBlock]:
    """Each label that is followed by numbers alone, with the comments that continue it.

    `adjoining` says which comments stand alone on the line below the one before.
    """
    match = re.compile(f"({_LABEL})?({_NUMBERS})?", re.ASCII).match
    continued: list[str] | None = None  # the texts of the block that is still open
    blocks = []
    for index, found in enumerate(map(match, texts[start:]), start):
        assert found, "the pattern matches the empty text"
        label, gamma, numbers = found.groups()
        if label and (numbers or _is_damaged(texts[index][len(label) :])):
            continued = [numbers or texts[index][len(label) :]]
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
