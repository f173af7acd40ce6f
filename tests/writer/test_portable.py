from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from touchstone import Network, TouchstoneError, check, compare, dump, dumps, load, loads

from ..conftest import SAMPLE, named, random_network
from ..construction.parts import IMPEDANCES, ONE_ROWS, PLAIN, version_2, with_blocks
from ..helpers import warnings_of

PORTABLE = "# Hz S RI R 50\n"


def head_and_data(text):
    lines = text.splitlines()
    first = next(at for at, line in enumerate(lines) if line[0].isdigit())
    return lines[:first], lines[first:]


@pytest.mark.parametrize(
    ("attributes", "ohms", "record"),
    [
        ({"z0": 75}, 75, None),
        ({"z0": 37.5}, 50, "renormalised to 50 ohm"),
        ({"z0": [75, 50]}, 50, "renormalised to 50 ohm"),
        ({"z0": 75 + 1j}, 50, "renormalised to 50 ohm"),
        ({"z0": [[60], [61], [62]]}, 50, "renormalised to 50 ohm"),
        ({"parameter": "H", "z0": 1}, 1, "H to S"),
        ({"mixed_mode": "D1,2 C1,2", "z0": [150, 37.5]}, 75, "single-ended from mixed mode"),
        ({"mixed_mode": "D1,2 C1,2", "z0": [90, 30]}, 50, "single-ended from mixed mode"),
    ],
)
def test_any_network_is_brought_to_the_form(attributes, ohms, record):
    network = random_network(2, **attributes)
    text = dumps(network, portable=True)
    said = [f"! Made portable by touchstone: {record}"] if record else []
    assert head_and_data(text)[0] == [f"# Hz S RI R {ohms}", *said]
    assert compare(network, loads(text)).same
    assert check(named(text, "a.s2p"), portable=True) == []


def test_a_sweep_is_sorted_but_no_point_is_dropped():
    data = random_network(1).data
    assert "touchstone: sorted" in dumps(Network([3, 1, 2], data), portable=True)
    with pytest.raises(TouchstoneError, match="drop_repeats"):
        dumps(Network([3, 1, 1], data), portable=True)


@pytest.mark.filterwarnings("ignore:the noise data is kept")
def test_comments_move_to_the_top_with_their_places():
    rows = "1 1 0 1 0 1 0 1 0 ! beside\n! between\n2 1 0 1 0 1 0 1 0\n1 1 0 0 1 ! noisy\n! last\n"
    head, data = head_and_data(dumps(loads(f"! top\n{PORTABLE}{rows}"), portable=True))
    assert [line[2:] for line in head[:-1]] == [
        *["top", "At 1 Hz:", "beside", "At 2 Hz:", "between"],
        *["In the noise data at 1 Hz:", "noisy", "Below the data:", "last"],
    ]
    assert len(data) == 3 and "!" not in "".join(data)


def test_a_long_comment_is_wrapped_and_stays_a_comment():
    words = ["word"] * 38 + ["Port[1]", "=", "x"] + ["more"] * 300
    text = dumps(random_network(1, comments=[" ".join(words)]), portable=True)
    again = loads(text)
    assert max(map(len, text.splitlines())) <= 192 and again.port_names is None
    assert " ".join(again.comments).replace("... ", "").split() == words


def test_doubts_and_propagation_constants_stay():
    with pytest.warns(UserWarning):
        text = dumps(loads(ONE_ROWS), portable=True)
    assert "inherited-doubt" in [each.code for each in check(text)]
    head, data = head_and_data(dumps(random_network(1, propagation=2 + 3j), portable=True))
    assert "! Propagation constants at 2 GHz: (2+3j)" in head and len(data) == 3


def test_noise_is_kept_with_a_word(amplifier):
    with pytest.warns(UserWarning, match="--drop-noise"):
        assert compare(amplifier, loads(dumps(amplifier, portable=True))).same


def test_nothing_else_can_be_asked_with_it(cli):
    assert dumps(random_network(1), portable=True, version=1, unit="hz").startswith(PORTABLE)
    for arguments in ({"format": "DB"}, {"version": "2.0"}, {"to": "csv"}, {"matrix": "lower"}):
        with pytest.raises(ValueError, match="portable"):
            dumps(random_network(1), portable=True, **arguments)
    for flag in ("--unit=GHz", "--parameter=Y", "--reference=37.5", "--mixed-mode=D1,2 C1,2"):
        assert cli("convert", SAMPLE, "a.s2p", "--portable", flag)[0] == 2


def test_the_command_says_what_it_changed_and_names_the_file(cli):
    Path("A.TS").write_text(version_2(1, ONE_ROWS, options="# GHz Z RI R 50\n"))
    status, _, err = cli("convert", "A.TS", "--out-dir", "out", "--portable")
    assert status == 0 and "made portable: Z to S; version 2.0 to 1.0; GHz to Hz" in err
    assert load("out/A.s1p").version == "1.0"
    assert "lower case" in cli("convert", "A.TS", "b.S1P", "--portable")[2]


@pytest.mark.parametrize(
    ("name", "attributes", "version", "words"),
    [
        *(("a.s2p", {"parameter": x}, None, f"misreads {x}-parameters") for x in "YHG"),
        ("a.s2p", {"parameter": "Z"}, None, None),
        ("a.s2p", {"parameter": "Y", "z0": 1}, None, None),
        ("a.s2p", {"parameter": "Y"}, "2.0", None),
        ("a.s2p", {}, "2.0", "version 1.0 can hold the same network"),
        ("a.s2p", {"z0": [50, 75]}, "2.0", None),
        ("a.ts", {}, "2.0", None),
    ],
)
def test_what_draws_a_word(tmp_path, name, attributes, version, words):
    network = random_network(2, **attributes)
    found = warnings_of(lambda: dump(network, tmp_path / name, version=version))
    assert [words in each for each in found] == [True] * bool(words)


def test_version_2_is_the_way_for_noise_that_starts_at_the_last_point(tmp_path, amplifier):
    dump(amplifier.crop(None, 1e9), tmp_path / "a.s2p", version="2.0")
    assert load(tmp_path / "a.s2p").noise.frequency.tolist() == [1e9]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (version_2(1, ONE_ROWS, options=PORTABLE), 1, "version 2"),
        (PLAIN.replace("GHz", "Hz").replace("50", "50 75", 1), 1, "version 1.1"),
        ("# Hz Z RI R 50\n1 1 0\n", 1, "Z-parameters"),
        ("! a\n# kHz S RI R 50\n1 1 0\n", 2, "such as kHz"),
        ("# Hz S dB R 50\n1 1 0\n", 1, "upper case"),
        ("# Hz S RI\n1 1 0\n", 1, "in its order"),
        ("# S Hz RI R 50\n1 1 0\n", 1, "in its order"),
        ("#Hz S RI R 50\n1 1 0\n", 1, "in its order"),
        (f" {PORTABLE}1 1 0\n", 1, "indented"),
        ("# Hz S RI R 50 ! a\n1 1 0\n", 1, "has a comment"),
        (f"{PORTABLE}1 1 0\n{PORTABLE}", 3, "second option line"),
        ("# Hz S RI R 37.5\n1 1 0\n", 1, "fraction of R 37.5"),
        (with_blocks(*IMPEDANCES, options=PORTABLE), 1, "only in comments"),
        (f"{PORTABLE}1 1 0\n".replace("\n", "\r"), 1, "CR alone"),
        (f"\n{PORTABLE}1 1 0\n", 1, "blank first line"),
        (f"{PORTABLE}1 1 0\n2 1. 0\n3 1. 0\n", 3, "no digit after"),
        (f"{PORTABLE}1 1 0 !{'a' * 1500}\n", 2, "long comment"),
        (PLAIN.replace("GHz", "Hz") + "1 1 0 0 1\n", 4, "noise data"),
        ("Freq (Hz),S11 re,S11 im\n1,1,0\n", 1, "table or an export"),
    ],
)
def test_check_names_each_trap(text, line, words):
    (found,) = (each for each in check(text, portable=True) if each.code == "not-portable")
    assert (found.line, found.severity) == (line, "note") and words in found.message
    assert "not-portable" not in [each.code for each in check(text)]


def test_check_lists_every_trap_and_is_quiet_on_a_plain_file(cli, amplifier):
    plain = "! v1.\r\n# Hz S DB R 75\r\n1 -.5 0 ! short.\r\n"
    assert check(named(plain, "a.s1p"), portable=True) == []
    assert len(check(named("\n #ri Z R 1.5\n1. 1 0\n", "a.S1P"), portable=True, strict=True)) == 9
    in_memory = replace(amplifier, parameter="Y", data=np.array(amplifier.data))
    assert [x.line for x in check(in_memory, portable=True)] == [None] * 3
    assert [cli("check", SAMPLE, *x)[0] for x in (["--portable"], ["--fail-on=not-portable"])] == [
        0,
        1,
    ]
