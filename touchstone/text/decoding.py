"""Decode blocks of bytes or text into chunks of whole lines, each ending in a line feed.

The first part of the text, its *head*, is also kept apart, since it decides the kind of file.
"""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple, cast

import numpy as np

from ..findings.report import FatalError, Report
from ..model.diagnostics import printable
from ..model.settings import Settings
from .sniffing import HEAD_SIZE, decode_line, foreign_bytes, foreign_text, is_plain, wide_encoding
from .source import BLOCK_SIZE, FileChanged, Source, SourceBlock

SAMPLE_SIZE = 1 << 16  # characters, from the first line of numbers on
_LONGEST_HEAD = 1 << 24
ODD_MINUSES = "\u2212\u2010\u2011\u2013"
# How a line of numbers starts in any locale.
NUMBERS_BEGIN = rf'[ \t\xa0,;"]*[-+{ODD_MINUSES}]?[.,]?(?:[0-9]|[Nn][Aa][Nn]|[Ii][Nn][Ff])'

MAX_LINE = 256 << 20
SMALLEST_CHUNK = 1 << 16  # each chunk has a fixed cost, so a small file comes as one

# NULs that could have replaced a row. A few at the end of a line only pad a field of fixed width.
_GAP = r"\x00{256}|\x00{6}[^\x00]"

# No codec yields a lone surrogate, so one can mark the bytes that did not decode.
_UNDECODED = "\udfff"
codecs.register_error("touchstone", lambda error: (_UNDECODED, cast(UnicodeDecodeError, error).end))


class Chunk(NamedTuple):
    line: int  # the number of its first line
    text: str
    lacks_final_newline: bool = False  # the file stops here, and the last line feed is ours


class Text(NamedTuple):
    chunks: Iterator[Chunk]  # all of the text, the head included
    head: str  # it does not depend on where the chunks end


class IsArrays(FatalError):
    """The file is NumPy's archive of arrays, which is no text but may be a network."""


def decode(source: Source, settings: Settings, report: Report) -> Text:
    """Start to decode a file, and read ahead until the head holds a sample of its numbers."""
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


def decoded_chunks(
    source: Source, encoding: str | None, max_bytes: int, report: Report
) -> Iterator[Chunk]:
    data = source.whole
    if isinstance(data, bytes) and len(data) <= max_bytes and not encoding and is_plain(data):
        return _plain_chunks(data)
    chunks = _Decoder(encoding, max_bytes, report).chunks(source)
    return map(_closed, _without_padding(chunks, report))


def _plain_chunks(data: bytes) -> Iterator[Chunk]:
    """Cut up the usual small file, in which there is nothing to undo but line ends."""
    line, start = 1, 0
    while True:
        least = start + BLOCK_SIZE
        end = data.find(b"\n", least) + 1 or data.find(b"\r", least) + 1 or len(data)
        text = _unify_line_ends(data[start:end]).decode()
        yield _closed(Chunk(line, text))
        if end == len(data):
            return
        line, start = line + _count_lines(text), end


def known_codec(head: bytes, encoding: str | None) -> str | None:
    """Return the codec that the caller names or the head shows. It keeps a byte-order mark."""
    wide = wide_encoding(head)
    if not encoding:
        return wide
    name = codecs.lookup(encoding).name
    if name in ("utf-16", "utf-32"):
        return wide if wide and wide.startswith(name) else f"{name}-le"
    return name.removesuffix("-sig")


def _closed(chunk: Chunk) -> Chunk:
    """Add a line feed if the chunk's last line has none, and record that it was missing."""
    return chunk if chunk.text[-1] == "\n" else Chunk(chunk.line, chunk.text + "\n", True)


def read_blocks_up_to(
    source: Source, max_bytes: int, line: Callable[[], int]
) -> Iterator[SourceBlock]:
    """Yield the source's blocks, or fail beyond `max_bytes`. `line` tells how far reading is."""
    total, blocks = 0, source.blocks()
    while max(total, source.size or 0) <= max_bytes:
        try:
            block = next(blocks, None)
        except FileChanged:
            message = "the file changed while it was being read"
            raise FatalError("file-changed", 1, message) from None
        except (OSError, MemoryError):
            raise
        except Exception as error:  # each decompressor and text wrapper has its own kinds
            hint = "open it in binary mode" if isinstance(error, UnicodeError) else None
            message = f"the stream cannot be read: {printable(str(error)[:200])}"
            raise FatalError("unreadable", line(), message, hint) from None
        if block is None:
            return
        total += len(block)
        if total <= max_bytes:
            yield block
    raise FatalError("too-large", 1, f"the file is larger than max_bytes, which is {max_bytes:,}")


class _Decoder:
    def __init__(self, encoding: str | None, max_bytes: int, report: Report) -> None:
        self.encoding, self.max_bytes, self.report = encoding, max_bytes, report
        self.line = 1
        self.guessing = False  # bytes came in as Latin-1, and each line has yet to be decoded

    def chunks(self, source: Source) -> Iterator[Chunk]:
        blocks = read_blocks_up_to(source, self.max_bytes, lambda: self.line)
        for text in self._whole_lines(_with_line_feeds(self._texts(blocks))):
            if self.guessing and not text.isascii():
                text = self._guess_encoding(text)
            if self.line == 1 and text.startswith("\ufeff"):
                self.report.add("byte-order-mark", 1, "the file starts with a byte-order mark")
                text = text[1:]
            if self.encoding and _UNDECODED in text:
                line = self.line + text.count("\n", 0, text.index(_UNDECODED))
                raise FatalError("unreadable", line, f"the line is not valid {self.encoding}")
            if text:
                yield Chunk(self.line, text)
            self.line += _count_lines(text)

    def _texts(self, blocks: Iterator[SourceBlock]) -> Iterator[str]:
        head: list[SourceBlock] = []
        while sum(map(len, head)) < HEAD_SIZE and (block := next(blocks, None)):
            head.append(block)
        if not head or isinstance(head[0], str):
            self._refuse(foreign_text("".join(cast(list[str], head))[:HEAD_SIZE]))
            yield from cast(Iterator[str], chain(head, blocks))
            return
        start = b"".join(cast(list[bytes], head))[:HEAD_SIZE]
        decoder = codecs.getincrementaldecoder(self._choose_encoding(start))("touchstone")
        yield from map(decoder.decode, cast(Iterator[bytes], chain(head, blocks)))
        # DOS pads with single bytes, whatever the width of the encoding.
        rest = decoder.getstate()[0]
        yield decoder.decode(b"", True) if rest.strip(b"\0\x1a") else rest.decode("ascii")

    def _choose_encoding(self, start: bytes) -> str:
        # Our NPZ export is a zip archive with this first member.
        if start.startswith(b"PK\x03\x04") and start.startswith(b"frequency.npy", 30):
            raise IsArrays("not-touchstone", 1, "this is an NPZ export, not Touchstone text")
        self._refuse(foreign_bytes(start))
        known = known_codec(start, self.encoding)
        name, self.guessing = known or "latin-1", known is None
        self._refuse(foreign_text(start.decode(name, "replace")))
        if name.startswith(("utf-16", "utf-32")):
            self.report.add("wide-encoding", 1, f"the file is {name[:6].upper()}, not ASCII")
        return name

    def _guess_encoding(self, text: str) -> str:
        """Decode each line as UTF-8, else cp1252, else Latin-1, since edited files mix them."""
        data = text.encode("latin-1")
        with suppress(UnicodeDecodeError):
            return data.decode("utf-8")
        # Such bytes are mostly in the header, so the rows below the last of them are left alone.
        last = int((np.frombuffer(data, np.uint8) > 0x7F).nonzero()[0][-1])
        end = text.find("\n", last) + 1 or len(text)
        lines = text[:end].split("\n")
        message = "a line is not UTF-8, and its code page is unknown: cp1252 is assumed"
        for index, line in enumerate(lines):
            if not line.isascii():
                lines[index], is_guess = decode_line(line.encode("latin-1"))
                if is_guess:
                    self.report.add("guessed-encoding", self.line + index, message)
        return "\n".join(lines) + text[end:]

    def _refuse(self, foreign: tuple[str, str] | None) -> None:
        if foreign:
            kind, hint = foreign
            raise FatalError("not-touchstone", 1, f"this is {kind}, not Touchstone text", hint)

    def _whole_lines(self, texts: Iterable[str]) -> Iterator[str]:
        """Regroup the texts so that each, except perhaps the last, ends in a line feed."""
        held: list[str] = []
        size = length = 0  # of what is held, and of its last line
        for text in texts:
            cut = text.rfind("\n") + 1
            if length + (text.find("\n") if cut else len(text)) > MAX_LINE:
                line = self.line + sum(each.count("\n") for each in held)
                message = f"the line is longer than the limit of {MAX_LINE >> 20} MiB"
                raise FatalError("line-too-long", line, message)
            length = len(text) - cut if cut else length + len(text)
            size += len(text)
            if cut and size >= SMALLEST_CHUNK:
                lines, held, size = "".join([*held, text[:cut]]), [text[cut:]], length
                yield lines
            else:
                held.append(text)
        if size:
            lines, held = "".join(held), []
            yield lines


def _count_lines(text: str) -> int:
    if len(text) < 1 << 14 or not text.isascii():
        return text.count("\n")
    return int(np.count_nonzero(np.frombuffer(text.encode("ascii"), np.uint8) == ord("\n")))


def _with_line_feeds(texts: Iterable[str]) -> Iterator[str]:
    """Make every line end a line feed, also where a CRLF is split between two texts."""
    after_return = False
    for text in filter(None, texts):
        if after_return:
            text = text.removeprefix("\n")
        after_return = text.endswith("\r")
        if "\r" in text:
            data = _unify_line_ends(text.encode("utf-8", "surrogatepass"))
            text = data.decode("utf-8", "surrogatepass")
        yield text


def _unify_line_ends(data: bytes) -> bytes:
    """Turn each CRLF, and each lone CR, into a line feed."""
    if b"\r" not in data:
        return data
    # Replacing single bytes is several times quicker, even with the check that all were CRLF.
    unified = data.replace(b"\r", b"")
    if unified.replace(b"\n", b"\r\n") == data:
        return unified
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _without_padding(chunks: Iterable[Chunk], report: Report) -> Iterator[Chunk]:
    """Hold back Ctrl-Z and NUL at a chunk's end until it is known whether the file ends there."""
    held: list[Chunk] = []
    for chunk in chunks:
        if not held and "\0" not in chunk.text and "\x1a" not in chunk.text:
            yield chunk
            continue
        body = chunk.text.rstrip("\0\x1a\n \t")
        if body:
            yield from (_checked_for_gaps(each, report) for each in held)
            held = []
        if held or chunk.text[len(body) :].strip("\n \t"):
            held.append(chunk)
        else:
            yield _checked_for_gaps(chunk, report)
    if held:
        line, text, _ = held[0]
        tail = text[len(text.rstrip("\0\x1a\n \t")) :]
        text = text.removesuffix(tail.lstrip("\n \t"))
        column = len(text) - text.rfind("\n")
        message = "the file ends in Ctrl-Z or NUL padding"
        report.add("end-padding", line + text.count("\n"), message, column)
        if text:
            yield _checked_for_gaps(Chunk(line, text), report)


def _checked_for_gaps(chunk: Chunk, report: Report) -> Chunk:
    """Warn of each run of NULs, which a crash leaves in place of what never reached the disk."""
    for line, text in enumerate(chunk.text.split("\n"), chunk.line):
        if "\0" in text and re.search(_GAP, text):
            message = "a run of NULs has replaced a part of the file, which may have held points"
            hint = "get a sound copy of the file; or if no point is missing, delete the NULs"
            report.add("lost-point", line, message, text.index("\0") + 1, hint)
    return chunk
