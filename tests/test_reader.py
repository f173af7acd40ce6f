"""Sources, arguments and records. What files mean is in the conformance suite."""

import gzip
import io
import os
import pickle
import threading
import zipfile
from pathlib import Path

import numpy as np
import pytest

import touchstone
from touchstone import Comment, InformationLine, Keyword, ModeRow, OptionLine, Row, TouchstoneError
from touchstone.postpass.noise_split import noise_start
from touchstone.syntax.fast import rows, threads
from touchstone.text import source

from .construction.parts import IMPEDANCES, ONE_ROWS, OPTIONS, PLAIN, TWO, TWO_V2, with_blocks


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


def test_ports_overrides_the_layout():
    text = "# RI\n1 1 0\n2 0 3\n0 4 0\n"
    assert touchstone.loads(text, ports=2).data.tolist() == [[[1, 3], [2, 4]]]
    for text, ports in ((PLAIN, 1), (PLAIN, 3), (TWO_V2, 1)):
        with pytest.raises(TouchstoneError):
            touchstone.loads(text, ports=ports)


def test_encoding():
    data = ("! \u0416\n" + PLAIN).encode("cp1251")
    assert touchstone.loads(data, encoding="cp1251").comments == ("\u0416",)
    for name in ("utf-16", "utf-8-sig"):
        found = touchstone.loads(PLAIN.encode(name), encoding=name).diagnostics
        assert "byte-order-mark" in [each.code for each in found]
    with pytest.raises(TouchstoneError, match=":2:1: the line is not valid utf-8"):
        touchstone.loads(b"\n" + data, encoding="utf-8")


def test_each_line_has_its_own_encoding():
    data = "! \xb5\n".encode() + "! \xb0\n".encode("cp1252") + PLAIN.encode()
    assert touchstone.loads(data).comments == ("\xb5", "\xb0")


def test_wave_definition_overrides():
    assert (
        touchstone.loads(with_blocks(*IMPEDANCES), wave_definition="power").wave_definition
        == "power"
    )


@pytest.mark.parametrize("arguments", [{"ports": 0}, {"encoding": "hex"}, {"wave_definition": "x"}])
def test_bad_arguments_are_not_blamed_on_the_file(arguments):
    with pytest.raises(ValueError) as caught:
        touchstone.loads(PLAIN, **arguments)
    assert not isinstance(caught.value, TouchstoneError)


def test_error_prints_and_pickles():
    with pytest.raises(TouchstoneError) as caught:
        touchstone.loads(OPTIONS + "1 O.5 0\n")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert str(error) == "<string>:2:3: 'O.5' is not a number"
        assert (error.code, error.severity, error.line, error.column) == (
            "bad-number",
            "error",
            2,
            3,
        )


def test_warning_points_at_the_caller():
    with pytest.warns(
        touchstone.TouchstoneWarning, match="<string>:1:1: there is no option"
    ) as caught:
        touchstone.loads(ONE_ROWS)
    assert caught[0].filename == __file__


def test_records():
    text = (
        "[version] 2.0 ! a\n#mhz r 75 db\n\n[Mixed-Mode Order] d1,2\nC1,2\n"
        "[Begin Information]\nfree ! b\n[End Information]\n1 -2,5 nan ! c\n! d\n3\n"
    )
    assert repr(list(touchstone.parse(text))) == repr(
        [
            Keyword(1, "Version", ("2.0",)),
            Comment(1, "a"),
            OptionLine(2, "MHz", touchstone.Parameter.S, "DB", (75.0,)),
            Keyword(4, "Mixed-Mode Order", ("d1,2",)),
            ModeRow(5, ("C1,2",)),
            Keyword(6, "Begin Information"),
            InformationLine(7, "free"),
            Comment(7, "b"),
            Keyword(8, "End Information"),
            Row(9, (1.0, -2.5, np.nan)),
            Comment(9, "c"),
            Comment(10, "d"),
            Row(11, (3.0,)),
        ]
    )


def test_parse_is_lazy():
    file = io.BytesIO((OPTIONS + "1 2 3\n" * 10**6).encode())
    assert next(touchstone.parse(file)).unit == "GHz"
    assert file.tell() < 10**6


def test_parse_stops_at_the_bad_line():
    records = touchstone.parse("#\n1 2 3\n2 x 3\n3 4 5\n")
    assert [next(records).line, next(records).line] == [1, 2]
    with pytest.raises(TouchstoneError, match=":3:3:"):
        next(records)


@pytest.mark.parametrize(
    ("counts", "frequency", "start"),
    [
        ([9, 9], [2, 1], 2),
        ([9, 9, 5], [1, 2, 2], 2),
        ([9, 9, 5], [1, 2, 3], 3),
        ([9, 9, 5], [3, 1, 2], 2),
        ([9, 5, 5], [1, 2, 3], 1),
        ([9, 5, 5, 9], [1, 2, 3, 4], 4),
        ([9, 5, 4], [1, 1, 2], 1),
        ([9, 5, 4], [1, 2, 0], 3),
        ([5, 4, 5, 4, 5], [2, 9, 1, 9, 2], 4),
        ([5, 4, 5], [2, 9, 3], 3),
    ],
)
def test_noise_split(counts, frequency, start):
    counts = np.array(counts)
    assert noise_start(counts, np.array(frequency, float), counts % 2 == 1) == start


def large_file(tmp_path):
    lines = (f"{k} 0.5 {'nan' if k == 70_000 else k} ! row {k}\n" for k in range(1, 120_000))
    path = tmp_path / "a.s1p"
    path.write_text("# MHz RI\n" + "".join(lines))
    return path


@pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")
def test_threads_change_nothing_and_end_with_the_call(tmp_path, monkeypatch):
    monkeypatch.setattr(threads, "usable_threads", lambda cap: cap or 4)
    used, read_rows = set(), rows.read_rows

    def noting_the_thread(*arguments):
        used.add(threading.get_ident())
        return read_rows(*arguments)

    monkeypatch.setattr(rows, "read_rows", noting_the_thread)
    path, before = large_file(tmp_path), threading.active_count()
    alone = touchstone.load(path, threads=1)
    assert used == {threading.get_ident()}
    assert alone.data[-1, 0, 0] == 0.5 + 119_999j and alone.diagnostics[0].line == 70_001
    assert touchstone.load(path, threads=2) == alone and 1 < len(used) <= 3
    assert touchstone.load(path) == alone
    with pytest.raises(TouchstoneError, match="max_bytes"), path.open() as text:
        touchstone.load(text, max_bytes=path.stat().st_size - 9)
    assert threading.active_count() == before


def test_the_cap_on_threads():
    assert threads.usable_threads(1) == 1 and 1 <= threads.usable_threads(None) <= 4
    with pytest.raises(ValueError, match="threads"):
        touchstone.loads(PLAIN, threads=0)
