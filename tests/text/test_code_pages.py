"""A guess at a comment's code page is never made permanent."""

import pytest

import touchstone
from touchstone import dumps, fix, loads

from ..construction.parts import OPTIONS, PLAIN, SECOND, version_2
from ..helpers import codes

TEXTS = [
    ("\u0423\u0441\u0438\u043b\u0438\u0442\u0435\u043b\u044c", "cp1251"),
    (
        "\u0430\u043d\u0442\u0435\u043d\u043d\u0430",
        "cp866",
    ),  # its first and last byte is a space in Latin-1
    ("\u6d4b\u8bd5\u6570\u636e", "gbk"),
    ("\u6697", "gbk"),  # the bytes of a degree and a micro sign
    ("load 50\u03a9", "cp437"),
    ("H\xf6he \xfcber 0", "cp437"),  # with a byte that cp1252 lacks
    ("Gr\xf6\xdfe bei 25 \xb0C", "cp1252"),
]
WRITERS = {
    "fix": lambda data: fix(data),
    "convert": lambda data: dumps(loads(data).renormalize(75)).encode(),
    "through-json": lambda data: dumps(loads(dumps(loads(data), to="json"))).encode(),
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
@pytest.mark.parametrize(("text", "encoding"), TEXTS, ids=range(len(TEXTS)))
def test_the_bytes_can_be_recovered(text, encoding, write):
    data = f"! {text}\n{PLAIN[:-1]} ! {text}\n".encode(encoding)
    assert "guessed-encoding" in codes(data)
    written = write(data)
    assert written.isascii()
    assert written.decode("unicode_escape").encode("latin-1").decode(encoding).count(text) == 2


def test_names_and_free_text_too():
    header = "! Port[1] = \xe2\xf5\n! Port[2] = b\n[Begin Information]\n\xe0\n[End Information]\n"
    data = version_2(2, PLAIN.removeprefix(OPTIONS), header).encode("latin-1")
    for written in (fix(data), dumps(loads(data))):
        network = loads(written)
        assert (network.port_names, network.information) == ((r"\xe2\xf5", "b"), (r"\xe0",))


def test_lone_signs_are_still_spelt():
    data = f"! 25\xa0\xb0C \xb12, 10 \xb5A\n{PLAIN}".encode("cp1252")
    assert codes(data) == ["non-ascii-comment"]
    assert fix(data).startswith(b"! 25 degC +/-2, 10 uA\n")
    mixed = data + b"! \xe0\n" + "! \u4e2d\n".encode()
    assert fix(mixed).startswith(b"! 25 degC") and fix(mixed).endswith(b"! \\xe0\n! \\u4e2d\n")


def test_a_stated_encoding_is_no_guess():
    data = f"! Gr\xf6\xdfe\n{PLAIN}".encode("cp1252")
    assert fix(data, encoding="cp1252").startswith(b"! Groesse\n")
    assert "--encoding" in touchstone.check(data)[0].hint


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\r\n", "\n"])
def test_line_ends_are_found_after_decoding(encoding, end):
    text = f"! po\u010det \u010a\n{OPTIONS}{SECOND}".replace("\n", end)
    assert fix(text.encode(encoding)) == f"! pocet C\n{OPTIONS}{SECOND}".replace("\n", end).encode()
