import json
from dataclasses import replace
from pathlib import Path

import pytest

import touchstone

from ..conftest import SAMPLE, random_network
from ..construction.parts import IMPEDANCES, with_blocks
from ..helpers import BAD


def test_info_shows_variables_noise_names_and_constants(cli, amplifier):
    data = amplifier.data * [[1, 0], [1, 0]]
    text = touchstone.dumps(replace(amplifier, data=data, comments=["Vce = 3 V"])).encode()
    words = " ".join(cli("info", "-", "--points", 1, stdin=text)[1].split())
    assert "variables Vce = 3 V constant S12, S22: 0 at every point" in words
    assert words.endswith("Rn ohm 1 GHz 0.45 0.515 28.0 9.4 ... 5 more noise points")
    (about,) = json.loads(cli("info", "-", "--json", stdin=text)[1])
    assert (about["variables"], about["unmeasured"]) == ({"Vce": "3 V"}, {"0": "S12, S22"})
    text = touchstone.dumps(random_network(9, port_names=list("abcdefghi"))).encode()
    assert "g, h, ...\n" in cli("info", "-", stdin=text)[1]
    assert cli("info", "-", "--all-names", "--points", 0, stdin=text)[1].endswith(
        "9: i\n  parameter  S\n  sweep      3 points, 1 GHz to 3 GHz\n"
        "  reference  50 ohm\n  noise      none\n"
    )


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


@pytest.mark.parametrize("command", ["info", "check"])
def test_a_reference_that_is_only_in_comments(cli, command):
    assert (
        "would take 50 ohm for 48.5-1j"
        in cli(command, "-", stdin=with_blocks(*IMPEDANCES).encode())[1]
    )
    agreeing = with_blocks(*["! Port Impedance 50 0 50 0"] * 2)
    assert "simulators" not in cli(command, "-", stdin=agreeing.encode())[1]
