import os
from argparse import ArgumentTypeError
from pathlib import Path

import pytest

import touchstone
from touchstone.cli import _COMMANDS, flag_types

from ..conftest import SAMPLE
from ..construction.parts import (
    OPTIONS,
    numbered_rows,
)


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


def test_fix_takes_any_name_for_a_file(cli):
    Path("+5V.s1p").write_text("#\n1;0;0\n")
    assert cli("fix", "+5V.s1p")[0] == 0
    assert Path("+5V.s1p").read_text() == "#\n1 0 0\n"


@pytest.mark.parametrize("command", _COMMANDS)
def test_help_ends_with_examples_and_a_wrong_flag_shows_the_usage(cli, command):
    assert cli(command, "--help")[1].split("examples:\n")[1].startswith(f"  touchstone {command}")
    status, _, err = cli(command, "--wrong", "a", "b")
    assert status == 2 and err.startswith(f"usage: touchstone {command}")


def test_old_and_new_names_of_flags(cli):
    text = (OPTIONS + numbered_rows(4)).encode()
    outputs = [
        cli("convert", "-", flag, ports, "-", stdin=text)
        for flag, ports in (("--ports", "2,3,4"), ("--select", "2-4"))
    ]
    assert outputs[0] == outputs[1] and touchstone.loads(outputs[0][1]).data[0, 0, 0] == 2.02 + 1j
    for flag in ("--ports", "--port-count"):
        assert [cli("info", "-", flag, count, stdin=text)[0] for count in (4, 3)] == [0, 1]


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


def test_grammar(cli):
    assert cli("grammar") == (0, touchstone.grammar_path().read_text(), "")
