"""`fix`: the least change, never a guess. Its laws are in fuzz/test_fix.py."""

import gzip
import os
import zipfile
from pathlib import Path

import pytest

import touchstone
from touchstone import TouchstoneError, fix

from ..construction.parts import (
    FIRST,
    IMPEDANCES,
    NOISY_V2,
    ONE_ROWS,
    ONE_V2,
    OPTIONS,
    PLAIN,
    SECOND,
    TWO_ROWS,
    TWO_V2,
    numbered_rows,
    version_2,
    with_blocks,
)

PORTS = "[Number of Ports] 2\n"
COUNT = "[Number of Frequencies] 2\n"
LOWER = version_2(2, numbered_rows(2, matrix="lower"), "[Matrix Format] Lower\n", order="12_21")
ORDER = "[Two-Port Data Order] 12_21\n"

MENDS = {
    "units": ("! 25\xb0C, 10 \xb5A, 50 \u03a9\n" + PLAIN, "! 25 degC, 10 uA, 50 ohm\n" + PLAIN),
    "letters": ("! Gr\xf6\xdfe caf\xe9\xa0\u4e2d\n" + PLAIN, "! Groesse cafe \\u4e2d\n" + PLAIN),
    "mark-and-padding": ("\ufeff" + PLAIN + "\x1a", PLAIN),
    "numbers": ("#\n1,50\t\u22120,250D+00\xa0 7 ! a,b\n", "#\n1.50\t-0.250E+00  7 ! a,b\n"),
    "minus-infinity": ("# DB\n1  -Inf 0\n2 -1.#INF 0\n", "# DB\n1  -9999 0\n2 -9999    0\n"),
    "sheet": ('!,"a,",b\n#,RI,\n1,"0,5",0\n,,\n', "! a, b\n# RI\n1 0.5 0\n\n"),
    "quoted-tabs": ('"#"\t"RI"\t\n1\t0.5\t0\n', "# RI\n1\t0.5\t0\n"),
    "options": ("# GHz, S;RI 50\n" + ONE_ROWS, "# GHz  S RI R 50\n" + ONE_ROWS),
    "real-r": ("# RI R (50+0j) ! c\n" + ONE_ROWS, "# RI R 50 ! c\n" + ONE_ROWS),
    "list-first": ("# R 50 75 RI\n" + TWO_ROWS, "# RI R 50 75\n" + TWO_ROWS),
    "bare-r": (with_blocks(*IMPEDANCES, "# RI R ! c\n"), with_blocks(*IMPEDANCES, "# RI ! c\n")),
    "titles": (
        f"BEGIN\nS11 S21\n{PLAIN}# done\nEND\n",
        f"! BEGIN\n! S11 S21\n{PLAIN}! # done\n! END\n",
    ),
    "lost-hash": (PLAIN[2:], PLAIN),
    "terahertz": (
        "# THz\n0.0005 1 0\n1.93e2 1 0\n194 1 0\n",
        "# GHz\n0.5 1 0\n1930e2 1 0\n194000 1 0\n",
    ),
    "joined": (
        OPTIONS + FIRST.replace(" 0.012", " ! a\n0.012") + SECOND.replace(" 0.014", "\n0.014"),
        OPTIONS + FIRST[:-1] + " ! a\n" + SECOND,
    ),
    "broken": (OPTIONS + numbered_rows(3, 9, rows_apart=False), OPTIONS + numbered_rows(3)),
    "keywords": (
        TWO_V2.replace("n] 2.0", "n]2").replace("21_12", "S21_S12").replace("[Net", " [ Net"),
        TWO_V2,
    ),
    "no-markers": (TWO_V2.replace("[End]\n", "").replace("[Network Data]\n", ""), TWO_V2),
    "no-end-or-line-end": (
        ONE_V2.replace("\n[End]\n", " "),
        ONE_V2.replace("\n[End]\n", " \n[End]"),
    ),
    "order": (TWO_V2.replace(OPTIONS + PORTS, PORTS + OPTIONS), TWO_V2),
    "counts": (NOISY_V2.replace(COUNT, "").replace(COUNT.replace("of", "of Noise"), ""), NOISY_V2),
    "triangle": (
        LOWER.replace(ORDER, ""),
        LOWER.replace(ORDER, "").replace("[Net", ORDER + "[Net"),
    ),
    "needless": (version_2(1, ONE_ROWS, ORDER), version_2(1, ONE_ROWS, "! " + ORDER)),
    "one-reference": (
        version_2(2, TWO_ROWS, "[Reference]\n75 ! c\n"),
        version_2(2, TWO_ROWS, "[Reference]\n75 75 ! c\n"),
    ),
    "list-in-2": (
        version_2(2, TWO_ROWS, options="# RI R 50 75.0\n"),
        version_2(2, TWO_ROWS, "[Reference] 50 75.0\n", "# RI R 50\n"),
    ),
}


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("before", "after"), MENDS.values(), ids=MENDS)
def test_the_least_change(before, after, end):
    assert fix(before.replace("\n", end).encode()) == after.replace("\n", end).encode()


def test_sound_lines_keep_their_own_line_ends():
    before = b"! \xb0\r\n#  ri \n 1\t+.50   0.\r2 1E0 0 !x"
    assert fix(before) == before.replace(b"\xb0", b"deg")
    assert fix(("! a\r\n" + PLAIN).encode("utf-16")) == ("! a\r\n" + PLAIN).encode()


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (ONE_ROWS, "missing-option-line"),
        ("GHz dB\n" + ONE_ROWS, "lost-hash"),
        (TWO_V2.replace("[Two-Port Data Order] 21_12\n", ""), "missing-data-order"),
        (ONE_V2.removesuffix("5\n[End]\n"), "missing-marker"),
        (ONE_V2.replace("[End]\n", "").replace(COUNT, ""), "missing-count"),
        (OPTIONS + SECOND + FIRST, "frequency-order"),
        (OPTIONS + "1 nan 0\n", "not-a-number"),
        ("# R (50+1j)\n" + ONE_ROWS, "complex-reference"),
        ("#\n1 1,200 3,400\n", "comma-may-group"),
        (PLAIN + "# MHz S MAG\n", "stray-line"),
        (PLAIN + "# 3 0.1 0.2\n", "stray-line"),
        (OPTIONS + "1 O.5 0\n", "bad-number"),
    ],
)
def test_no_guess_is_written(text, code):
    with pytest.raises(TouchstoneError) as caught:
        fix(text)
    assert caught.value.code == code and caught.value.line
    assert not any(each.fixable for each in touchstone.check(text) if each.code == code)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("! c\n" + ONE_ROWS, "! c\n# Hz RI\n" + ONE_ROWS),
        ("# GHz XY ! c\n" + ONE_ROWS, "! # GHz XY ! c\n# Hz RI\n" + ONE_ROWS),
        ("# Bench 4711\n" + ONE_ROWS, "! # Bench 4711\n# Hz RI\n" + ONE_ROWS),
        ("# GHz ! c\n" + ONE_ROWS, "# Hz RI ! c\n" + ONE_ROWS),
        ("#hz  ri\n" + ONE_ROWS, "#hz  ri\n" + ONE_ROWS),
        ("Freq Re Im\n" + ONE_ROWS, "! Freq Re Im\n# Hz RI\n" + ONE_ROWS),
        (ONE_V2.replace(OPTIONS, ""), ONE_V2.replace(OPTIONS, "# Hz RI\n")),
        (
            "! Doubt about the source (missing-option-line): x\n#\n" + ONE_ROWS,
            "# Hz RI\n" + ONE_ROWS,
        ),
    ],
)
def test_a_stated_option_line_is_written(before, after):
    assert fix(before, option_line="Hz RI") == after.encode()


def test_a_result_that_reads_otherwise_is_not_given(monkeypatch):
    monkeypatch.setattr("touchstone.tools.fix.ZERO_DB", -40)
    with pytest.raises(TouchstoneError, match="same network"):
        fix("# DB\n1 -inf 0\n")


def test_the_command_works_in_place(cli):
    Path("lot").mkdir()
    files = {"good.s2p": PLAIN, "odd.s2p": "! \xb0\n" + PLAIN, "guess.s1p": "8e7 -42 130\n"}
    for name, text in files.items():
        Path("lot", name).write_text(text, "utf-8")
    Path("lot/packed.s2p.gz").write_bytes(gzip.compress(PLAIN[2:].encode()))
    untouched = os.stat("lot/good.s2p")

    status, out, err = cli("fix", "lot", "--diff")
    assert (
        status == 1
        and "--- lot/odd.s2p\n+++ lot/odd.s2p\n@@ -1,2 +1,2 @@\n-! \xb0\n+! deg\n" in out
    )
    assert err.endswith("4 files: 2 to mend, 1 already conforming, 1 left as found\n")
    assert Path("lot/odd.s2p").read_text("utf-8") == files["odd.s2p"]

    status, out, err = cli("fix", "lot")
    assert status == 1 and "lot/guess.s1p:1:1" in err and "--option-line" in err
    assert out.startswith("lot/odd.s2p: mended\n")
    assert gzip.decompress(Path("lot/packed.s2p.gz").read_bytes()).decode() == PLAIN
    assert Path("lot/guess.s1p").read_text() == files["guess.s1p"]

    assert cli("fix", "lot", "--option-line", "# Hz S DB R 50")[0] == 0
    assert Path("lot/guess.s1p").read_text() == "# Hz S DB R 50\n8e7 -42 130\n"
    assert (os.stat("lot/good.s2p").st_ino, Path("lot/good.s2p").read_text()) == (
        untouched.st_ino,
        PLAIN,
    )
    assert cli("check", "lot", "--strict")[0] == 0


def test_the_command_on_a_stream_and_an_archive(cli):
    assert cli("fix", "-", stdin=PLAIN[2:].encode())[:2] == (0, PLAIN)
    assert "only the encoding" in cli("fix", "-", "--diff", stdin=PLAIN.encode("utf-16"))[1]
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.writestr("a.s2p", PLAIN[2:])
    status, _, err = cli("fix", "a.zip")
    assert status == 1 and "unpack it first" in err
    assert "convert" in cli("fix", "-", stdin=b"f_Hz,S11_re,S11_im\n1,0,0\n")[2]


def test_check_says_what_fix_can_mend(cli):
    _, out, _ = cli("check", "-", stdin=b"! \xb0\n1 1 0\n")
    assert out.count("'touchstone fix' can mend this") == 1 and "can mend 1\n" in out


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            " 9 1  1 2 2 3 3 4 4 5 5 ! a\n\t6 6 ! b\n    7 7 8  8 9 9\n",
            " 9 1  1 2 2 3 3\n  4 4 5 5 6 6 ! a\n! b\n    7 7 8  8 9 9\n",
        ),
        (
            "9 1 1 2 2\n 3 3\n\t4 4 5 5 6 6 7 7 8 8 9 9\n",
            "9 1 1 2 2 3 3\n\t4 4 5 5 6 6\n  7 7 8 8 9 9\n",
        ),
    ],
)
def test_rewrapping_keeps_indents_spaces_and_comments(before, after):
    assert touchstone.fix(f"#\n{before}", ports=3).decode() == f"#\n{after}"


def test_a_lone_return_does_not_swallow_an_emptied_line():
    assert touchstone.fix(b"#\r;;\n1;0;0\n") == b"#\r \n1 0 0\n"


def test_a_file_that_changes_while_it_is_mended_is_left(cli, monkeypatch):
    Path("a.s1p").write_text("#\n1;0;0\n")
    real = touchstone.tools.fix.fix_bytes

    def interrupted(*arguments):
        result = real(*arguments)
        Path("a.s1p").write_text("newer")
        return result

    monkeypatch.setattr("touchstone.cli.commands.fix.fix_bytes", interrupted)
    status, _, err = cli("fix", "a.s1p")
    assert (status, Path("a.s1p").read_text()) == (1, "newer") and "changed while" in err


def test_terahertz_keeps_signs_and_digits():
    mended = touchstone.fix("# THz RI\n+.00050 0 0\n+1.5 0 0\n")
    assert mended == b"# GHz RI\n+0.50 0 0\n+1500 0 0\n"


def test_an_option_line_that_is_as_stated_stays():
    text = b"#  ri  R 50.5\n1 0 0\n"
    assert touchstone.fix(text, option_line="RI R 50.5") == text


def test_a_keyword_above_the_version_moves_below_the_port_count():
    first, rest = "[Number of Frequencies] 1\n", "[Network Data]\n1 0 0\n[End]\n"
    leading = "[Version] 2.0\n#\n[Number of Ports] 1\n"
    assert touchstone.fix(first + leading + rest).decode() == leading + first + rest


def test_a_mend_that_would_hide_a_doubt_is_refused():
    heading = "!freq ReS11 ImS11 ReS12 ImS12\n! ReS21 ImS21 ReS22 \u2220 S22\n".encode()
    with pytest.raises(TouchstoneError, match="no longer warn of comment-contradicts"):
        fix(heading + PLAIN.encode())


def test_a_mend_that_would_hide_a_cut_is_refused():
    text = f"{OPTIONS}#note of v1.2\n#note of v1.3\n1 0.11 -0."
    with pytest.raises(TouchstoneError, match="no longer warn of cut-short"):
        fix(text.encode())
