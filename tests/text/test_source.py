import gzip
import io
import os
import threading
import zipfile
from pathlib import Path

import pytest

import touchstone
from touchstone import TouchstoneError, check, load
from touchstone.text import source

from ..conftest import places
from ..construction.parts import (
    OPTIONS,
    PLAIN,
    TWO,
)
from ..helpers import codes


def test_the_size_of_an_open_file_counts_from_where_it_stands(tmp_path):
    (tmp_path / "a").write_text("prefix" + PLAIN, newline="\n")
    for limit, expected in ((len(PLAIN), []), (len(PLAIN) - 1, ["too-large"])):
        with (tmp_path / "a").open("rb") as file:
            file.seek(6)
            assert codes(file, max_bytes=limit) == expected


@pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")
@pytest.mark.parametrize("mode", ["rb", "r"])
@pytest.mark.parametrize("same_size", [False, True])
def test_a_file_that_changes_is_refused(tmp_path, monkeypatch, mode, same_size):
    path = tmp_path / "a.s1p"
    text = "#\n" + "".join(f"{k} 0.5 0\n" for k in range(20_000))
    path.write_text(text)
    os.utime(path, (0, 0))
    blocks = source._blocks

    def with_a_writer_at_work(stream, status):
        reading = blocks(stream, status)
        yield next(reading)
        path.write_text(text.replace("0.5", "0.7" if same_size else "0.75"))
        yield from reading

    monkeypatch.setattr(source, "BLOCK_SIZE", 1 << 14)
    monkeypatch.setattr(source, "_blocks", with_a_writer_at_work)
    with path.open(mode) as file, pytest.raises(TouchstoneError, match="changed while"):
        load(file)


def test_max_bytes():
    assert check(PLAIN, max_bytes=len(PLAIN)) == []
    for file in (PLAIN, io.BytesIO(PLAIN.encode())):
        assert places(file, max_bytes=len(PLAIN) - 1) == [("too-large", 1, 1)]


def piped(data):
    reader, writer = os.pipe()

    def feed():
        with open(writer, "wb") as file:
            file.write(data)

    threading.Thread(target=feed).start()
    return open(reader, "rb")


def zipped(data):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("a.ts", data)
    return zipfile.ZipFile(archive).open("a.ts")


def after_a_prefix(data):
    file = io.BytesIO(b"junk\n" + data)
    file.readline()
    return file


OPENERS = {
    "binary": lambda path: path.open("rb"),
    "unbuffered": lambda path: path.open("rb", buffering=0),
    "text": lambda path: path.open(),
    "string-io": lambda path: io.StringIO(path.read_text()),
    "pipe": lambda path: piped(path.read_bytes()),
    "gzip": lambda path: gzip.open(io.BytesIO(gzip.compress(path.read_bytes()))),
    "gzip-text": lambda path: gzip.open(io.BytesIO(gzip.compress(path.read_bytes())), "rt"),
    "zip": lambda path: zipped(path.read_bytes()),
    "mid-file": lambda path: after_a_prefix(path.read_bytes()),
}


@pytest.mark.parametrize("opener", OPENERS.values(), ids=OPENERS)
def test_open_files(opener, tmp_path, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_SIZE", 7)
    path = tmp_path / "a.ts"
    path.write_text(PLAIN)
    with opener(path) as file:
        assert touchstone.load(file).data.tolist() == TWO
        assert not file.closed
    path.write_text("!\n" * 2000 + OPTIONS + "1 2 3\n2  3 4 5\n3 2 3\n")
    with opener(path) as file, pytest.raises(TouchstoneError) as caught:
        touchstone.load(file)
    assert (caught.value.line, caught.value.diagnostic.excerpt) == (2003, "2  3 4 5\n       ^")


@pytest.mark.parametrize("kind", [str, Path])
def test_paths(kind, tmp_path):
    (tmp_path / "a.s2p").write_text(PLAIN)
    assert touchstone.load(kind(tmp_path / "a.s2p")).data.tolist() == TWO
    with pytest.raises(FileNotFoundError):
        touchstone.load(kind(tmp_path / "b.s2p"))


@pytest.mark.parametrize("data", [PLAIN, PLAIN.encode(), bytearray(PLAIN.encode())])
@pytest.mark.parametrize("read", [touchstone.load, touchstone.loads])
def test_content(read, data):
    assert read(data).data.tolist() == TWO


def test_loads_never_opens_a_file(tmp_path):
    (tmp_path / "a.s2p").write_text(PLAIN)
    with pytest.raises(TouchstoneError):
        touchstone.loads(str(tmp_path / "a.s2p"))


@pytest.mark.parametrize(
    "file",
    [
        gzip.open(io.BytesIO(gzip.compress(PLAIN.encode())[:-9])),
        io.TextIOWrapper(io.BytesIO(b"! \xff\n" + PLAIN.encode()), "utf-8"),
    ],
)
def test_broken_stream_gives_no_partial_result(file):
    with pytest.raises(TouchstoneError, match="cannot be read"):
        touchstone.load(file)


@pytest.mark.parametrize("damage", [lambda x: x[:-9], lambda x: x[:-8] + bytes(8)])
def test_a_damaged_compressed_file(tmp_path, damage):
    (tmp_path / "a.s2p.gz").write_bytes(damage(gzip.compress(PLAIN.encode())))
    with pytest.raises(TouchstoneError, match="cannot be read"):
        load(tmp_path / "a.s2p.gz")


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("has_last_end", [False, True])
def test_a_file_that_is_read_whole_keeps_its_lines(tmp_path, end, has_last_end):
    lines = ["# Hz RI", *(f"{k} 0.5{'0' * 200} 0" for k in range(6000)), "! last"]
    path = tmp_path / "a.s1p"
    path.write_bytes((end.join(lines) + end * has_last_end).encode())
    assert len(source.from_path(path).whole) > 2 * source.BLOCK_SIZE
    network = load(path)
    assert network.frequency.tolist() == list(range(6000))
    assert [each.line for each in network.comment_records] == [6002]
