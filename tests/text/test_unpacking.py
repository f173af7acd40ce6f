"""Every byte of a packed file counts."""

import bz2
import gzip
import io
import json
import lzma
import ntpath
import struct
import tracemalloc
import zipfile
from pathlib import Path

import pytest

import touchstone
from touchstone import TouchstoneError, load
from touchstone.text import source
from touchstone.tools.inputs import find

from ..construction.parts import FIRST, OPTIONS, PLAIN, SECOND, TWO

PACKERS = {"gz": gzip, "bz2": bz2, "xz": lzma}
METHODS = [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA]
pytestmark = [pytest.mark.usefixtures("cli"), pytest.mark.filterwarnings("ignore:Duplicate name")]


def streams(ending):
    return [PACKERS[ending].compress(text.encode()) for text in (OPTIONS + FIRST, SECOND)]


def loaded(ending, data):
    Path(f"a.s2p.{ending}").write_bytes(data)
    return load(f"a.s2p.{ending}").data.tolist()


@pytest.mark.parametrize("block_size", [8, 1 << 19])
@pytest.mark.parametrize(
    ("ending", "padding"), [("gz", 0), ("gz", 3), ("bz2", 0), ("xz", 0), ("xz", 24)]
)
def test_all_streams_are_read(ending, padding, block_size, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_SIZE", block_size)
    assert loaded(ending, b"".join(each + bytes(padding) for each in streams(ending))) == TWO


@pytest.mark.parametrize("ending", PACKERS)
def test_no_damage_to_a_later_stream_loses_its_points(ending):
    first, second = streams(ending)
    for place in range(len(second)):
        flipped = second[:place] + bytes([second[place] ^ 4]) + second[place + 1 :]
        for damaged in (flipped, second[: place or 1]):
            try:
                assert loaded(ending, first + damaged) == TWO  # a time stamp may change freely
            except TouchstoneError as error:
                assert error.code == "unreadable"


@pytest.mark.parametrize(
    ("ending", "tail"), [*((x, b"3 0 0\n") for x in PACKERS), ("bz2", bytes(4)), ("xz", bytes(3))]
)
def test_trailing_bytes_are_refused(ending, tail):
    with pytest.raises(TouchstoneError, match="cannot be read"):
        loaded(ending, b"".join(streams(ending)) + tail)


def archive_of(*members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile("a.zip", "w", method) as archive:
        for name, content in members:
            archive.writestr(name, content)
    return "a.zip"


@pytest.mark.parametrize("method", METHODS)
def test_each_zip_method_reads_and_is_checked(method):
    archive_of(("a.s2p", "!" + "x" * 600_000 + "\n" + PLAIN), method=method)
    assert load(zipfile.Path("a.zip", "a.s2p")).data.tolist() == TWO
    data = bytearray(Path("a.zip").read_bytes())
    data[data.rindex(b"PK\x01\x02") + 16] ^= 1  # the listed checksum
    with pytest.raises(TouchstoneError, match="cannot be read"):
        load(zipfile.Path(io.BytesIO(data), "a.s2p"))
    with pytest.raises(FileNotFoundError):
        load(zipfile.Path("a.zip", "b.s2p"))


@pytest.mark.parametrize("method", METHODS[1:])
@pytest.mark.parametrize("name", ["a.s1p", "frequency.npy"])
def test_memory_stays_bounded(method, name):
    data = bytearray(Path(archive_of((name, b"\n" * 24_000_000), method=method)).read_bytes())
    if name.endswith("npy"):  # which is held whole, so its size must not be believed
        struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 100)
    file = bytes(data) if name.endswith("npy") else zipfile.Path("a.zip", name)
    tracemalloc.start()
    try:
        (found,) = touchstone.check(file, max_bytes=10**5)
        assert tracemalloc.get_traced_memory()[1] < 14e6  # of which LZMA's dictionary is 8
    finally:
        tracemalloc.stop()
    assert found.code in ("too-large", "bad-export")


def test_both_members_of_one_name_are_read(cli):
    archive_of(("a.s2p", PLAIN.replace("2.1", "2.l")), ("a.s2p", PLAIN))
    status, out, _ = cli("check", "a.zip", "--json")
    errors = {each["file"]: len(each["diagnostics"]) for each in json.loads(out)["files"]}
    assert (status, errors) == (1, {"a.zip/a.s2p": 1, "a.zip[2]/a.s2p": 0})
    assert "stands for 2 files" in cli("convert", "a.zip/a.s2p", "b.s2p")[2]
    assert "would both be" in cli("convert", "a.zip", "--out-dir", "out")[2]
    with pytest.raises(TouchstoneError, match="2 different members"):
        load(zipfile.Path("a.zip", "a.s2p"))
    archive_of(("a.s2p", PLAIN), ("a.s2p", PLAIN))
    assert load(zipfile.Path("a.zip", "a.s2p")).ports == 2


@pytest.mark.parametrize(
    "member",
    [
        "C:/x.s1p",
        "C:x.s1p",
        "a/D:/x.s1p",
        "..\\..\\x.s1p",
        "\\x.s1p",
        "//host/share/x.s1p",
        ".. /x.s1p",
    ],
)
def test_a_member_stays_in_the_output_folder_by_windows_rules(member):
    (file,) = find([archive_of((member, PLAIN))]).files
    parts = [part.rstrip(" ") for part in file.below.split("/")]  # as Windows trims them
    assert ntpath.normpath(ntpath.join("E:\\out", *parts)).startswith("E:\\out\\")


def test_a_folder_search_finds_tou_files():
    Path("a.TOU").write_text(PLAIN)
    assert [Path(file.name).name for file in find(["."]).files] == ["a.TOU"]
