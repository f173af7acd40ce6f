import csv
import io
import json
import os
import sys
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest

import touchstone
from touchstone import (
    load,
)

from ..conftest import SAMPLE, assert_close, random_network
from ..construction.parts import (
    FIRST,
    IMPEDANCES,
    ONE_ROWS,
    OPTIONS,
    PLAIN,
    SECOND,
    TWO,
    noise_rows,
    numbered_rows,
    with_blocks,
)


@pytest.mark.parametrize(
    ("flags", "gigahertz"),
    [
        ("--band 1GHz:1500MHz", [1, 1.25, 1.5]),
        ("--band 5.5:6GHz", [5.5, 5.75, 6]),
        ("--band :0.75GHz", [0.5, 0.75]),
        ("--at 2.4,1.1GHz", [1.1, 2.4]),
        ("--band 1GHz:1.35GHz --step 100MHz", [1, 1.1, 1.2, 1.3]),
        ("--step 2.75GHz", [0.5, 3.25, 6]),
    ],
)
def test_cutting_by_command(cli, flags, gigahertz):
    _, out, _ = cli("convert", SAMPLE, "-", "--drop-noise", *flags.split())
    assert touchstone.loads(out).frequency.tolist() == [float(f"{x}e9") for x in gigahertz]


@pytest.mark.parametrize(
    "flags", ["--at 1GHz --step 1MHz", "--step 0", "--step 1", "--band 1GHz", "--at 1GHs"]
)
def test_cutting_misused(cli, flags):
    assert cli("convert", SAMPLE, "-", *flags.split())[0] == 2


def test_convert_records_what_it_changed(cli):
    flags = (
        "--drop-noise --select 2-1 --reference 75 --parameter Z --format DB --version 2 --digits 5"
    )
    _, out, _ = cli("convert", "-", "-", *flags.split(), stdin=(PLAIN + noise_rows()).encode())
    network = touchstone.loads(out)
    assert network.noise is None and network.comments == (
        "Converted by touchstone: noise left out; ports 2,1 of 2; renormalised to 75 ohm; S to Z; "
        "version 1.0 to 2.0; RI to DB; rounded to 5 digits",
    )
    _, out, _ = cli("convert", "-", "-", "--drop-noise", stdin=(PLAIN + noise_rows()).encode())
    assert touchstone.loads(out).noise is None


@pytest.mark.parametrize("rows", ["80000000 0.5 130\n", "1 -42.5 130\n"])
def test_convert_refuses_numbers_that_contradict_the_assumed_line(cli, rows):
    status, out, err = cli("convert", "-", "-", stdin=rows.encode())
    assert (status, out) == (1, "") and "state it with --option-line" in err
    _, out, _ = cli("convert", "-", "-", "--option-line", "# Hz DB", stdin=rows.encode())
    assert touchstone.loads(out).frequency[0] == float(rows.split()[0])


def test_convert_into_a_folder(cli):
    Path("in/deep").mkdir(parents=True)
    files = {
        "a.s3p": OPTIONS + numbered_rows(3),
        "bad.s2p": "#\nx\n",
        "deep/b.ts": PLAIN,
        "one.s1p": OPTIONS + ONE_ROWS,
    }
    for name, text in files.items():
        Path("in", name).write_text(text)
    status, _, err = cli("convert", "in", "--select", "1,2", "--out-dir", "out")
    assert status == 1 and "in/bad.s2p:2:1" in err and "in/one.s1p: select different ports" in err
    assert err.endswith("2 files converted, 2 failed\n")
    assert sorted(Path("out").rglob("*.*")) == [Path("out/a.s2p"), Path("out/deep/b.ts")]
    assert load("out/deep/b.ts").data.tolist() == TWO
    assert cli("convert", "in/a.s3p", "--out-dir", "json", "--to", "json")[0] == 0
    assert cli("convert", "json/a.json", "--out-dir", "back")[0] == 0
    assert load("back/a.s3p").ports == 3


def test_names_that_collide_are_refused(cli):
    for folder in "ab":
        Path(folder).mkdir()
        Path(folder, "x.s2p").write_text(PLAIN)
    Path("a/x.s3p").write_text(OPTIONS + numbered_rows(3))
    for arguments in (
        ["a/x.s2p", "b/x.s2p", "--out-dir", "out"],
        ["a", "--select", "1,2", "--out-dir", "a"],
    ):
        status, _, err = cli("convert", *arguments)
        assert status == 2 and "would both be" in err
    assert not Path("out").exists() and Path("a/x.s2p").read_text() == PLAIN
    assert "--out-dir" in cli("convert", "a/x.s2p", "b/x.s2p", "a/x.s3p")[2]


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
    assert {field.name for field in fields(touchstone.Network) if field.compare} <= found.keys()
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


def test_the_references_of_a_pair_must_agree(cli):
    mixed = touchstone.dumps(random_network(2).to_mixed_mode("D1,2 C1,2")).encode()
    status, _, err = cli("convert", "-", "-", "--reference", "50,75", stdin=mixed)
    assert status == 2 and "--reference:" in err


@pytest.mark.parametrize(
    ("flags", "record"),
    [
        ("--drop-noise", "noise left out"),
        ("--sort", "no value changed"),
        ("--at 1.1GHz,2GHz", "interpolated at 2 frequencies (auto)"),
        ("--unit MHz", "GHz to MHz"),
        ("--format DB", "MA to DB"),
        ("--select 1 --version 2.0", "ports 1 of 2; noise left out; version 1.0 to 2.0"),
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


def test_a_change_to_a_larger_unit_or_an_older_version_is_recorded(cli):
    assert "Hz to GHz\n" in cli("convert", "-", "-", "--unit", "GHz", stdin=b"# Hz\n9 0 0\n")[1]
    text = touchstone.dumps(random_network(1), version="2.1").encode()
    assert "version 2.1 to 1.0\n" in cli("convert", "-", "-", "--version", "1", stdin=text)[1]


@pytest.mark.parametrize(("kind", "status"), [("NPZ", 2), ("json", 0)])
def test_only_npz_is_kept_off_a_terminal(cli, monkeypatch, kind, status):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert cli("convert", SAMPLE, "-", "--to", kind)[0] == status


@pytest.mark.parametrize("chosen", ["1,2", "D1,3 D2,4", "D1,3,D2,4"])
def test_the_differential_two_port_in_one_command(cli, chosen):
    network, order = random_network(4), "D1,3 D2,4 C1,3 C2,4"
    touchstone.dump(network, "a.s4p")
    assert cli("convert", "a.s4p", "b.s2p", "--mixed-mode", order, "--select", chosen)[0] == 0
    s, found = network.data, touchstone.load("b.s2p")
    assert_close(found["S21"], (s[:, 1, 0] - s[:, 1, 2] - s[:, 3, 0] + s[:, 3, 2]) / 2)
    assert (found.z0 == 100).all()
