"""Find the comments that make up Ansys's `Port Impedance` and `Gamma` blocks."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

# The first number may touch the label, and a second "!" may follow it.
_LABEL = re.compile(
    r"(?ai)(?:(gamma)|port[ \t,;]+impedance)[ \t!,;:]*(?=[-+.0-9\u2212\u2013]|nan|inf)"
)
# Numbers as against prose. Whether each word is a sound number is for the grammar to say.
_NO_PROSE = re.compile(r"(?ai)(?=.*?(?:[0-9]|nan|inf))[-+0-9.ed \t,;\u2212\u2013\xa0naif()]+")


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
            is_block = _NO_PROSE.fullmatch(rest) or _is_damaged(rest)
            block = Block(bool(label[1]), index, [rest]) if is_block else None
        elif block:
            if adjoining[index] and _NO_PROSE.fullmatch(text):
                block.texts.append(text)
            else:
                yield block
                block = None
    if block:
        yield block


def _is_damaged(text: str) -> bool:
    """Words that each hold a digit were meant as numbers, and must not pass for prose."""
    words = text.split()
    return len(words) > 1 and all(any(map(str.isdigit, word)) for word in words)
