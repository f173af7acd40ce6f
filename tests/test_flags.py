"""The values of flags, and what the commands say of them."""

import os
import subprocess
import sys
from argparse import ArgumentTypeError
from pathlib import Path

import pytest

import touchstone
from touchstone.cli import flag_types
from touchstone.cli.process_pool import each_result
from touchstone.tools.find_files import File

from .conftest import SAMPLE, random_network
from .construction.parts import PLAIN


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        (flag_types.count, "0", 0),
        (flag_types.port_count, "10000", 10_000),
        (flag_types.ports, "3, 1", [3, 1]),
        (flag_types.ports, "2-4,7-7", [2, 3, 4, 7]),
        (flag_types.ports, "6-4 1", [6, 5, 4, 1]),
        (flag_types.ports, "in put,2,D1,2,C3,4", ["in put", 2, "D1,2", "C3,4"]),
        (flag_types.frequency, "1.1 GHz", 1.1e9),
        (flag_types.frequency, "0kHz", 0),
        (flag_types.frequency, "7", 7),
        (flag_types.frequencies, "1,2kHz,3MHz", [1e6, 2e3, 3e6]),
        (flag_types.band, "1:3GHz", (1e9, 3e9)),
        (flag_types.band, ":3GHz", (None, 3e9)),
        (flag_types.resistances, "0.5, 75", [0.5, 75]),
    ],
)
def test_values(kind, text, expected):
    assert kind(text) == expected


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        (flag_types.count, "-1"),
        (flag_types.count, "\u0663"),
        (flag_types.positive, "0"),
        (flag_types.port_count, "10001"),
        (flag_types.ports, "0"),
        (flag_types.pairs, "1,2 3"),
        (flag_types.frequency, "2.4G"),
        (flag_types.frequency, "1e300"),
        (flag_types.band, "1GHz"),
        (flag_types.band, "1:2:3"),
        (flag_types.resistances, "fifty"),
        (flag_types.resistances, "50,0"),
        (flag_types.resistances, "-50"),
        (flag_types.resistances, "inf"),
        (flag_types.option_line, "# GHz S XY"),
        (flag_types.option_line, ""),
        (flag_types.option_line, "R 0"),
    ],
)
def test_bad_values(kind, text):
    with pytest.raises(ArgumentTypeError):
        kind(text)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["diff", SAMPLE, SAMPLE, "--tolerance", "x"], "such as 0.001"),
        (["diff", SAMPLE, SAMPLE, "--tolerance=-1"], "such as 0.001"),
        (["table", SAMPLE, "--at", "1GHz", "--columns", "size:S21"], "the kind must be one of"),
        (["table", SAMPLE, "--at", "1GHz", "--sort", "size"], "no column 'size'"),
        (["convert", "-", "--out-dir", "out"], "standard input has no name"),
        (["convert", SAMPLE, "a", "b"], "one input and one output"),
        (["convert", SAMPLE, "-", "--step", "1Hz"], "from 1 to 10,000,000 points"),
        (["merge", "a.s2p"], "name the parts"),
        (["merge", "a.s2p", "--part", SAMPLE, "in,out"], "port numbers such as 1,3"),
        (["merge", "a.s2p", SAMPLE, "--fill", "none"], "such as 0 or -200dB"),
    ],
)
def test_misuse_is_named(cli, arguments, words):
    status, out, err = cli(*arguments)
    assert (status, out, os.listdir()) == (2, "", []) and words in err


def test_the_references_of_a_pair_must_agree(cli):
    mixed = touchstone.dumps(random_network(2).to_mixed_mode("D1,2 C1,2")).encode()
    status, _, err = cli("convert", "-", "-", "--reference", "50,75", stdin=mixed)
    assert status == 2 and "--reference:" in err


@pytest.mark.parametrize(
    ("flags", "record"),
    [
        ("--drop-noise", "noise left out"),
        ("--sort", "sorted"),
        ("--drop-repeats", "sorted, without repeats"),
        ("--at 1GHz,2GHz", "interpolated at 2 frequencies"),
        ("--unit MHz", "GHz to MHz"),
        ("--format DB", "MA to DB"),
        ("--select 1 --matrix lower", "ports 1 of 2; version 1.0 to 2.0; the lower triangle"),
        ("--parameter S", "no value changed"),
    ],
)
def test_the_record_of_a_conversion(cli, flags, record):
    _, out, _ = cli("convert", SAMPLE, "-", *flags.split())
    assert f"! Converted by touchstone: {record}\n" in out
    assert (touchstone.loads(out).noise is None) == flags.startswith(("--drop-noise", "--select"))


def test_h_is_left_before_a_port_is_selected(cli):
    hybrid = touchstone.dumps(random_network(2).to("H")).encode()
    _, out, _ = cli("convert", "-", "-", "--select", "1", "--parameter", "S", stdin=hybrid)
    assert touchstone.loads(out)["S11"] == pytest.approx(random_network(2)["S11"])


def test_a_collision_that_shows_only_once_a_file_is_read(cli):
    for name in ("a.txt", "a.s2p"):
        Path(name).write_text(PLAIN)
    status, _, err = cli("convert", "a.txt", "a.s2p", "--out-dir", "out")
    assert (status, os.listdir("out")) == (1, ["a.s2p"])
    assert "would both be" in err and err.endswith("1 file converted, 1 failed\n")


def test_a_warning_among_many_files_names_its_file(cli):
    status, _, err = cli("convert", SAMPLE, "--out-dir", "out", "--select", "2,1")
    assert status == 0 and "amplifier.s2p: warning: the noise data is left out" in err


@pytest.mark.parametrize(("old", "is_kept"), [("my notes\n", True), ("", False)])
def test_an_unreadable_file_in_the_way(cli, old, is_kept):
    Path("a.s2p").write_text(old)
    assert cli("convert", SAMPLE, "a.s2p")[0] == 0
    assert Path("a.s2p.bak").exists() == is_kept


def test_diff_of_equal_values_on_other_sweeps(cli):
    cli("convert", SAMPLE, "a.s2p", "--band", "1GHz:6GHz", "--to", "json")
    status, out, _ = cli("diff", SAMPLE, "a.s2p")
    assert status == 1 and "equal at the frequencies that both have" in out


def test_physics_of_a_network_with_no_s_matrix(cli):
    status, out, _ = cli("check", "-", "--physics", stdin=b"# Z RI R 1\n1 -1 0\n")
    assert status == 0 and "passivity cannot be judged" in out and "%" not in out


def test_the_tables_of_info(cli):
    text = "# Hz Z RI R 1\n1 1 2 3 4 5 6\n7 8 9 10 11 12\n13 14 15 16 17 18\n"
    lines = cli("info", "-", stdin=text.encode())[1].splitlines()
    assert [line.split() for line in lines[-3:]] == [
        ["frequency", *(word for x in ("11", "21", "31", "12") for word in (f"Z{x}", "re", "im"))],
        ["1", "Hz", "1", "2", "7", "8", "13", "14", "3", "4"],
        ["...", "5", "more", "traces"],
    ]
    out = cli("info", "-", stdin=b"# RI\n1 0 0\n")[1]
    assert out.split()[-4:] == ["1", "GHz", "-inf", "0.0"]
    assert "more" not in cli("info", SAMPLE, "--points", 23)[1]


@pytest.mark.parametrize("point", [1, 2])
def test_info_sees_a_reference_that_varies_at_one_point(cli, point):
    z0 = [[60 if k == point else 50] for k in range(3)]
    text = touchstone.dumps(random_network(1, z0=z0), to="json")
    assert "50 ohm at the first point, varying" in cli("info", "-", stdin=text.encode())[1]


def test_a_change_to_a_larger_unit_or_an_older_version_is_recorded(cli):
    assert "Hz to GHz\n" in cli("convert", "-", "-", "--unit", "GHz", stdin=b"# Hz\n9 0 0\n")[1]
    text = touchstone.dumps(random_network(1), version="2.1").encode()
    assert "version 2.1 to 1.0\n" in cli("convert", "-", "-", "--version", "1", stdin=text)[1]


def test_fix_takes_any_name_for_a_file(cli):
    Path("+5V.s1p").write_text("#\n1;0;0\n")
    assert cli("fix", "+5V.s1p")[0] == 0
    assert Path("+5V.s1p").read_text() == "#\n1 0 0\n"


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_jobs_starts_just_so_many_workers_and_gives_each_a_share():
    files = [File(str(number)) for number in range(6)]
    assert len(set(each_result(files, process_number, None, 2))) == 2
    assert list(each_result(files[:1], process_number, None, 2)) == [os.getpid()]


def process_number(file):
    return os.getpid()


@pytest.mark.parametrize(("kind", "status"), [("NPZ", 2), ("json", 0)])
def test_only_npz_is_kept_off_a_terminal(cli, monkeypatch, kind, status):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert cli("convert", SAMPLE, "-", "--to", kind)[0] == status


def test_a_terminal_that_cannot_show_a_character():
    command = [sys.executable, "-m", "touchstone", "check", "-"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    out = subprocess.check_output(command, input=b"! \xb0\n#\n1 0 0\n", env=environment)
    assert rb"'\xb0' is not printable ASCII" in out
