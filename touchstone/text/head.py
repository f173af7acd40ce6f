"""A file's text, and its head: the first part, by which the kind of file is decided."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from ..findings.report import Report
from ..model.settings import Settings
from .decoding import Chunk, decoded_chunks
from .source import Source

SAMPLE_SIZE = 1 << 16  # characters, from the first line of numbers on
_LONGEST_HEAD = 1 << 24
ODD_MINUSES = "\u2212\u2010\u2011\u2013"
# How a line of numbers starts in any locale.
NUMBERS_BEGIN = rf'[ \t\xa0,;"]*[-+{ODD_MINUSES}]?[.,]?(?:[0-9]|[Nn][Aa][Nn]|[Ii][Nn][Ff])'


class Text(NamedTuple):
    chunks: Iterator[Chunk]  # all of the text, the head included
    head: str  # it does not depend on where the chunks end


def decode(source: Source, settings: Settings, report: Report) -> Text:
    chunks = decoded_chunks(source, settings.encoding, settings.max_bytes, report)
    held: list[Chunk] = []
    size = searched = 0  # the characters that are held, and the chunks that have been searched
    head_size = None  # unknown until the first line of numbers is found
    for chunk in chunks:
        held.append(chunk)
        size += len(chunk.text)
        if size <= SAMPLE_SIZE:
            continue
        if head_size is None:
            unsearched = "\n" + "".join([each.text for each in held[searched:]])
            searched = len(held)
            if numbers := re.search("\n" + NUMBERS_BEGIN, unsearched):
                numbers_start = size - len(unsearched) + numbers.start() + 1
                head_size = min(numbers_start + SAMPLE_SIZE, _LONGEST_HEAD)
        if size >= (head_size or _LONGEST_HEAD):
            break
    head = "".join([chunk.text for chunk in held])[: head_size or _LONGEST_HEAD]
    return Text(chain(held, chunks), head)
