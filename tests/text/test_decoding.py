import pytest

import touchstone
from touchstone import TouchstoneError, check
from touchstone.model.settings import MAX_BYTES
from touchstone.syntax import scanner, transformer
from touchstone.text import decoding, sniffing, source
from touchstone.text.source import from_memory

from ..conftest import places
from ..construction.parts import PLAIN
from ..helpers import codes, said


@pytest.mark.parametrize(
    ("head", "encoding"),
    [
        (b"a\0" * 3 + b"ab" * 5, "utf-16-le"),
        (b"\0a" * 3 + b"ab" * 5, "utf-16-be"),
        (b"a\0" * 2 + b"ab" * 6, None),  # zeros must be more than an eighth of the bytes
        (b"a\0" * 9 + b"\0a" * 2, "utf-16-le"),
        (b"a\0" * 8 + b"\0a" * 2, None),  # and more than four times as many on one side
        (b"ab" * 8 + b"\0" * 9, None),
    ],
)
def test_utf_16_without_a_mark(head, encoding):
    assert sniffing.wide_encoding(head) == encoding


@pytest.mark.parametrize(
    ("controls", "length", "is_binary"),
    [(2, 10, False), (3, 10, True), (4, 100, False), (5, 100, True), (4, 99, True)],
)
def test_binary_data_has_a_control_character_in_every_25(controls, length, is_binary):
    assert bool(sniffing.foreign_text(("\x01" * controls).ljust(length, "a"))) == is_binary


def test_the_limit_of_a_line_is_exact_and_stated(monkeypatch):
    monkeypatch.setattr(decoding, "MAX_LINE", 2 << 20)
    text = "#\n1 0 0\n!{}\n2 0 0\n"
    assert codes(text.format("a" * (2**21 - 1))) == []
    ((line, message),) = said(text.format("a" * 2**21), "line-too-long")
    assert line == 3 and message.endswith("limit of 2 MiB")


def test_the_documented_limits():
    assert (MAX_BYTES, decoding.MAX_LINE) == (8 * 1024**3, 256 * 1024**2)
    assert (scanner.LONGEST_STATEMENT, transformer.MOST_TEXT) == (500_000, 1_200_000)
    assert (decoding.SAMPLE_SIZE, source.BLOCK_SIZE) == (64 * 1024, 512 * 1024)


def test_line_limit(monkeypatch):
    assert (decoding.MAX_LINE, MAX_BYTES) == (256 * 2**20, 8 * 2**30)
    monkeypatch.setattr(decoding, "MAX_LINE", 100)
    monkeypatch.setattr(source, "BLOCK_SIZE", 16)
    assert check(PLAIN + "!" * 100 + "\n") == []
    assert places(PLAIN + "!" * 101 + "\n") == [("line-too-long", 4, 1)]
    assert places(PLAIN + "!" * 101) == [("line-too-long", 4, 1)]


def test_a_trickle_is_gathered_into_chunks():
    source = from_memory(b"")._replace(blocks=lambda: iter([b"1 0 0 !\n"] * 20_000), whole=None)
    chunks = decoding.decoded_chunks(source, None, 10**6, None)
    assert [(x.line, len(x.text)) for x in chunks] == [
        (1, 65_536),
        (8193, 65_536),
        (16_385, 28_928),
    ]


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


@pytest.mark.parametrize("mark", ["!", "#"])
@pytest.mark.parametrize(
    ("gap", "is_lost"),
    [("\0" * 512, True), ("\0" * 12 + "0.2", True), ("\0" * 12, False), ("\0 b", False)],
)
def test_nuls_in_a_tables_comment(mark, gap, is_lost):
    rows = "".join(f"{k},0.5,0.1\n" for k in range(1, 200))
    text = f"f_Hz,S11_re,S11_im\n{rows}{mark} a{gap}\n300,0.5,0.1\n"
    found = touchstone.check(text, option_line="R 50")
    assert [(x.code, x.line) for x in found] == [("lost-point", 201)] * is_lost
