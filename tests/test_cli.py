import csv
import io
import json
import os
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest

import touchstone

from .conftest import SAMPLE, assert_close, random_network
from .construction.parts import FIRST, IMPEDANCES, OPTIONS, PLAIN, SECOND, TWO, with_blocks

BAD = OPTIONS + "1 O.5 0\n"
COMMAND = [sys.executable, "-m", "touchstone"]


def test_info(cli):
    status, out, err = cli("info", "-", stdin=b"# MHz DB R 75\n5 -3 45\n6 -20 -90\n")
    assert (status, err) == (0, "")
    words = " ".join(out.split())
    for fact in (
        "ports 1",
        "parameter S",
        "2 points, 5 MHz to 6 MHz",
        "75 ohm",
        "6 MHz -20.00 -90.0",
    ):
        assert fact in words


def test_info_json(cli):
    status, out, _ = cli("info", "--json", SAMPLE, "missing")
    good, bad = json.loads(out)
    assert (status, good["ports"], bad["error"]["code"]) == (1, 2, "unreadable")
    assert good["noise"] == {"points": 6, "start": 1e9, "stop": 6e9, "z0": 50}


def test_faults_are_shown_and_the_rest_is_read(cli):
    Path("bad.s1p").write_text(BAD)
    status, out, err = cli("info", "bad.s1p", "missing", SAMPLE)
    assert status == 1 and "6 points, 1 GHz to 6 GHz" in out
    assert err.startswith("bad.s1p:2:3: 'O.5' is not a number\n    1 O.5 0\n      ^\n")
    assert err.endswith("missing: No such file or directory\n")


@pytest.mark.parametrize("command", ["info", "check"])
def test_no_control_character_reaches_the_terminal(cli, command):
    Path("\x1b.s1p").write_text("! Port[1] = \x1b[31m\n#\n1 0 0\n")
    _, out, err = cli(command, "\x1b.s1p", "\x07")
    assert r"\x1b[31m" in out and (out + err).replace("\n", "").isprintable()


@pytest.fixture
def lot(tmp_path):
    (tmp_path / "lot/deep").mkdir(parents=True)
    files = {"a.s1p": BAD, "deep/b.S2P": PLAIN, "c.ts": "\ufeff" + PLAIN, "notes.txt": "prose"}
    for name, text in files.items():
        (tmp_path / "lot" / name).write_bytes(text.encode())


@pytest.mark.usefixtures("lot")
def test_check(cli):
    status, out, err = cli("check", "lot", "missing")
    assert (status, err) == (1, "")
    assert "a.s1p:2:3: error: 'O.5' is not a number [bad-number]" in out
    assert out.endswith("4 files checked, 2 with errors: 2 errors, 0 warnings, 1 note\n")
    assert cli("check", "lot/c.ts", "--physics")[0] == 0
    assert cli("check", "lot/c.ts", "--strict")[0] == 1


@pytest.mark.usefixtures("lot")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_check_json_is_the_same_with_jobs(cli):
    alone = cli("check", "--json", "lot", "-", stdin=BAD.encode())
    assert cli("check", "--json", "--jobs", 2, "lot", "-", stdin=BAD.encode()) == alone
    report = json.loads(alone[1])
    assert report["summary"] == {
        "files": 4,
        "failed": 2,
        "errors": 2,
        "warnings": 0,
        "notes": 1,
        "failing": 2,
        "ignored": 0,
        "passed_over": 1,
        "codes": {"bad-number": 2, "byte-order-mark": 1},
    }
    assert report["files"][0]["diagnostics"][0]["column"] == 3


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["check"],
        ["check", "."],
        ["check", SAMPLE, "--jobs", 0],
        ["info", SAMPLE, "--encoding", "klingon"],
        ["convert", SAMPLE, "a.json", "--format", "DB"],
        ["convert", SAMPLE, "a.s2p", "--reference", "1,2,3"],
        ["convert", SAMPLE, "a.s2p", "--reference", "nan"],
        ["plot", SAMPLE, "-o", "a.doc"],
        ["plot", SAMPLE, "-o", "a.png", "-t", "S31"],
    ],
)
def test_misuse(cli, arguments):
    status, out, err = cli(*arguments)
    assert (status, out, os.listdir()) == (2, "", []) and err


@pytest.mark.skipif(os.name != "posix", reason="pipes and terminals")
@pytest.mark.parametrize("arguments", [["check", SAMPLE], ["convert", SAMPLE, "-"]])
def test_closed_pipe_is_quiet(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *arguments], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(os.name != "posix", reason="pipes and terminals")
def test_progress_on_a_terminal():
    screen, terminal = os.openpty()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": terminal}
    with subprocess.Popen([*COMMAND, "check", "-"], **pipes) as process:
        os.close(terminal)
        shown = pytest.importorskip("select").select([screen], [], [], 30)[0] and os.read(
            screen, 99
        )
        out, _ = process.communicate(PLAIN.encode())
    os.close(screen)
    assert b"checking 1/1" in shown and out.startswith(b"1 file checked")


def test_convert_repairs(cli):
    text = ("Title\n" + OPTIONS + SECOND + FIRST + FIRST).replace(".", ",")
    assert cli("convert", "-", "a.s2p", stdin=text.encode("utf-16"))[0] == 1
    assert os.listdir() == []
    assert cli("convert", "-", "a.s2p", "--drop-repeats", stdin=text.encode("utf-16"))[0] == 0
    assert touchstone.load("a.s2p", strict=True).data.tolist() == TWO


def test_convert_options(cli):
    network = random_network(3)
    options = "--ports 3,1 --reference 25,75 --parameter h --version 2.1 --format db --unit khz"
    _, out, _ = cli("convert", "-", "-", *options.split(), stdin=touchstone.dumps(network).encode())
    assert out.startswith("[Version] 2.1\n# kHz H DB")
    found = touchstone.loads(out, strict=True)
    assert_close(found.data, network.select([3, 1]).to("H").data)
    assert_close(found.z0, [25, 75])


def test_convert_modes(cli):
    _, mixed, _ = cli("convert", "-", "-", "--mixed-mode", "D1,2 C1,2", stdin=PLAIN.encode())
    _, out, _ = cli("convert", "-", "-", "--reference", 40, stdin=mixed.encode())
    assert_close(touchstone.loads(out).z0, [80, 20])
    _, out, _ = cli("convert", "-", "-", "--single-ended", stdin=mixed.encode())
    assert_close(touchstone.loads(out).data, TWO)


def test_json_has_all_of_the_network(cli):
    text = with_blocks(*IMPEDANCES).replace("0.11", "nan")
    _, out, _ = cli("convert", "-", "-", "--to", "json", stdin=text.encode())
    found = json.loads(out, parse_constant=pytest.fail)
    assert {field.name for field in fields(touchstone.Network)} <= found.keys()
    assert (found["data"][0][0][0], found["z0"][1][0]) == ([None, -0.1], [49.5, -2])


def test_long_json(cli):
    network = random_network(2, 9000)
    _, out, _ = cli("convert", "-", "-", "--to", "json", stdin=touchstone.dumps(network).encode())
    assert np.array_equal(np.array(json.loads(out)["data"]).view(complex)[..., 0], network.data)


def test_csv(cli):
    names = '! Port[1] = =1+1\n! Port[2] = a",@b;-c\n'
    _, out, _ = cli(
        "convert", "-", "-", "--to", "csv", stdin=(names + PLAIN + "1 3 0.5 0 2\n").encode()
    )
    first, _, noise = csv.DictReader(io.StringIO(out))
    assert (first["frequency_Hz"], first["S21_re"], first["z0_1_re (=1+1)"]) == (
        "1000000000",
        "2.1",
        "50.0",
    )
    assert (noise["S21_re"], noise["rn_ohm"], first["rn_ohm"]) == ("", "100.0", "")
    assert all(heading[0].isalpha() and ";" not in heading for heading in first)


def test_npz(cli, amplifier):
    assert cli("convert", SAMPLE, "a.npz")[0] == 0
    with np.load("a.npz", allow_pickle=False) as file:
        arrays = dict(file)
    assert np.array_equal(arrays["data"], amplifier.data)
    assert np.array_equal(arrays["noise_rn"], amplifier.noise.rn)
    assert json.loads(arrays["description"].item())["comments"] == list(amplifier.comments)


def test_grammar(cli):
    assert cli("grammar") == (0, touchstone.grammar_path().read_text(), "")
