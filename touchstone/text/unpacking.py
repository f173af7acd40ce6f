"""Unpack compressed files and zip members in blocks of bounded size, and account for every byte.

The standard readers will not do. Those of bzip2 and xz stop without a word at a damaged later
stream, and that of zip unpacks all that it has read at once, however large that turns out to be.
A fault in the content is raised as whatever the decompressor raises, or as ValueError.
"""

import copy
import zipfile
import zlib
from collections.abc import Callable, Iterator
from importlib import import_module
from itertools import chain
from typing import Any

from .filenames import compression

_SIZE = 1 << 19  # of a block
_ZIP_ZSTANDARD = 93
_SIGNATURES = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ")  # of gzip, bzip2 and xz


def unpack(blocks: Iterator[Any], name: str) -> Iterator[bytes]:
    """Yield the unpacked blocks, or the blocks themselves if only the name says they are packed."""
    try:
        first = next(blocks, b"")
        blocks = chain([first], blocks)
        if not (packer := compression(name)) or not first.startswith(_SIGNATURES):
            yield from blocks
        elif packer.__name__ == "bz2":
            yield from _streams(blocks, packer.BZ2Decompressor, padding=None)
        elif packer.__name__ == "lzma":
            yield from _streams(
                blocks, lambda: packer.LZMADecompressor(packer.FORMAT_XZ), padding=4
            )
        else:
            yield from _streams(blocks, _GzipDecompressor, padding=1)
    except OSError as error:
        if error.errno:
            raise
        raise ValueError(error) from None  # the fault is the content's, and not the disk's


def member_named(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    """Find a member. Two with one name must be alike, since unpackers differ on which wins."""
    if name not in archive.NameToInfo:
        raise FileNotFoundError(2, "No such file in the archive", f"{archive.filename}/{name}")
    if len(archive.filelist) > len(archive.NameToInfo):
        contents = {(x.CRC, x.file_size) for x in archive.filelist if x.filename == name}
        if len(contents) > 1:
            raise ValueError(f"the archive has {len(contents)} different members of this name")
    return archive.getinfo(name)


def member_blocks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    if member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        yield from _read_member(archive, member)  # for these two, zipfile keeps to the size asked
        return
    as_stored = copy.copy(member)
    as_stored.compress_type, as_stored.file_size = zipfile.ZIP_STORED, member.compress_size
    del as_stored.CRC  # it is that of the unpacked bytes
    size = checksum = 0
    for block in _unpack_member(_read_member(archive, as_stored), member):
        size, checksum = size + len(block), zlib.crc32(block, checksum)
        if size > member.file_size:
            break
        yield block
    if (size, checksum) != (member.file_size, member.CRC):
        raise ValueError("the member does not have the size and checksum that the archive lists")


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    with archive.open(member) as file:
        while block := file.read(_SIZE):
            yield block


def _unpack_member(blocks: Iterator[bytes], member: zipfile.ZipInfo) -> Iterator[bytes]:
    if member.compress_type == zipfile.ZIP_BZIP2:
        return _streams(blocks, import_module("bz2").BZ2Decompressor, padding=None)
    if member.compress_type == _ZIP_ZSTANDARD:  # from Python 3.14 on
        return _streams(blocks, import_module("compression.zstd").ZstdDecompressor, padding=None)
    if member.compress_type != zipfile.ZIP_LZMA:
        raise ValueError(f"zip compression method {member.compress_type} is not supported")
    # Behind four bytes of its own, this is a .lzma file that lacks the eight bytes of its size.
    lzma, first = import_module("lzma"), next(blocks, b"")
    has_end_marker = member.flag_bits & 2
    size = b"\xff" * 8 if has_end_marker else member.file_size.to_bytes(8, "little")
    blocks = chain([first[4:9] + size + first[9:]], blocks)
    return _streams(blocks, lambda: lzma.LZMADecompressor(lzma.FORMAT_ALONE), padding=None)


def _streams(
    blocks: Iterator[bytes], new_decompressor: Callable[[], Any], padding: int | None
) -> Iterator[bytes]:
    """Unpack one stream after another. Zero bytes may follow each, in multiples of `padding`."""
    data = next(blocks, b"")
    while True:
        decompressor = new_decompressor()
        while True:
            if unpacked := decompressor.decompress(data, _SIZE):
                yield unpacked
            if decompressor.eof:
                break
            data = next(blocks, b"") if decompressor.needs_input else b""
            if decompressor.needs_input and not data and not unpacked:
                raise ValueError("the compressed data is cut short")
        if not (data := _after_padding(decompressor.unused_data, blocks, padding)):
            return


def _after_padding(data: bytes, blocks: Iterator[bytes], padding: int | None) -> bytes:
    """Return the start of the next stream, or nothing at the end of the file."""
    zeros, rest = 0, b""
    for block in chain([data], blocks):
        rest = block.lstrip(b"\0")
        zeros += len(block) - len(rest)
        if rest:
            break
    if zeros and (padding is None or zeros % padding):
        raise ValueError("stray bytes follow the compressed data")
    return rest


class _GzipDecompressor:
    """Gives zlib's decompressor the interface that those of bz2 and lzma have."""

    def __init__(self) -> None:
        self.stream = zlib.decompressobj(wbits=16 + zlib.MAX_WBITS)
        self.eof, self.needs_input, self.unused_data = False, True, b""

    def decompress(self, data: bytes, most: int) -> bytes:
        stream = self.stream
        unpacked = stream.decompress(stream.unconsumed_tail + data, most)
        self.eof, self.unused_data = stream.eof, stream.unused_data
        self.needs_input = not stream.unconsumed_tail
        return unpacked
