"""The everyday jobs: quantities, variables, crop, at, merge, compare and table."""

import csv
import io
import json
import os
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import touchstone
from touchstone import Network, Noise, TouchstoneError, TouchstoneWarning, compare, merge, quantity

from .conftest import SAMPLE, assert_close, random_network
from .construction.parts import PLAIN

SWEEP = 1e9 * np.arange(1, 6)


def line(delay, loss=0.5):
    return loss * np.exp(-2j * np.pi * SWEEP * delay)


def test_quantities_of_a_delay_line():
    network = Network(
        SWEEP, line(0.3e-9, 0.1)[:, None, None] * [[0, 1], [1, 0]] + [[1 / 3, 0], [0, 0]]
    )
    assert_close(quantity(network, "db"), -20)
    assert_close(quantity(network, "phase")[:2], [-108, 144])
    assert_close(quantity(network, "unwrapped-phase", "S12"), -108 * np.arange(1, 6))
    assert_close(quantity(network, "group-delay") * 1e9, 0.3)
    assert_close([quantity(network, "vswr")[0], quantity(network, "vswr", "S22")[0]], [2, 1])
    assert_close(quantity(network.to("Y"), "impedance"), 100)


@pytest.mark.parametrize("waves", ["power", "pseudo", "traveling"])
def test_impedance_and_k_do_not_depend_on_the_reference(waves, amplifier):
    load = Network([1], [[[30 - 40j]]], parameter="Z").renormalize(20 + 10j, wave_definition=waves)
    assert_close(quantity(replace(load.to("S")), "impedance"), 30 - 40j)
    other = amplifier.renormalize([20 + 10j, 90], wave_definition=waves)
    assert_close(quantity(other, "k"), quantity(amplifier, "k"), 1e-10)


def test_stability_by_the_textbook(amplifier):
    pad = Network([1], [[[0, 0.5], [0.5, 0]]])
    assert_close([*quantity(pad, "k"), *quantity(pad, "mu")], [2.125, 4])
    network = Network([1], [[[0.5j, 0.1], [2, 0.2]]])  # the determinant is -0.2 + 0.1j
    assert_close(quantity(network, "mu"), 0.75 / (abs(0.15 - 0.1j) + 0.2))
    assert_close(quantity(amplifier, "k"), amplifier.to_skrf().stability)


@pytest.mark.parametrize(
    ("ports", "points", "arguments"),
    [(2, 3, ("vswr", "S21")), (3, 3, ("k",)), (2, 1, ("group-delay",)), (1, 3, ("db", "Sdd11"))],
)
def test_quantities_that_do_not_exist(ports, points, arguments):
    with pytest.raises(TouchstoneError):
        quantity(random_network(ports, points), *arguments)


def test_differential_traces_from_a_single_ended_network():
    data = np.zeros((5, 4, 4), complex)
    data[:, [2, 0, 3, 1], [0, 2, 1, 3]] = line(0, 0.9)[:, None]
    data[:, [3, 0, 2, 1], [0, 3, 1, 2]] = 0.1
    network = Network(SWEEP, data)
    assert_close(quantity(network, "db", "Sdd21"), 20 * np.log10(0.8))
    assert_close(quantity(network, "db", "Scc21"), 0)
    other = network.select([1, 3, 2, 4])
    for pairs in ("1,3 2,4", [(1, 3), (2, 4)]):
        assert_close(quantity(other, "db", "Sdd21", pairs=pairs), 20 * np.log10(0.8))
    with pytest.warns(TouchstoneWarning, match="1,3 2,4"):
        quantity(other, "db", "Sdd21")
    assert_close(quantity(network.to_mixed_mode("C1,2 C3,4 D1,2 D3,4"), "db"), 20 * np.log10(0.8))


@pytest.mark.parametrize(
    ("comments", "expected"),
    [
        (["Variables:", "$w = 1.5mm", "l = 2*w mm", "", "a = 1"], {"$w": "1.5mm", "l": "2*w mm"}),
        (["Parameters = {a=1; b_2=0.5;}"], {"a": "1", "b_2": "0.5"}),
        (["< PARAMS", "< sep = 7.5", "< END PARAMS", "< P1 F=6.0"], {"sep": "7.5"}),
        (["VAR V_in= 0.5"], {"V_in": "0.5"}),
        (["Bias condition: Vce = 3 V, Ic = 5 mA"], {"Vce": "3 V", "Ic": "5 mA"}),
        (["Vg = -.5 V  Idq=80mA, Ta = 25 \xb0C"], {"Vg": "-.5 V", "Idq": "80mA", "Ta": "25 \xb0C"}),
        (["S21 = 14 dB", "Port[1] = 1", "Version = 2", "Input = 3 Attenuators"], {}),
    ],
)
def test_variables(comments, expected):
    assert random_network(1, comments=comments).variables == expected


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


@pytest.fixture
def rich():
    steps = np.arange(5.0)[:, None]
    noise = Noise(SWEEP[1:4], [1, 2, 3], [0.2, 0.4j, -0.6], [10, 20, 30])
    data = (line(0.2e-9) * np.arange(1, 6))[:, None, None] * np.ones((2, 2))
    return Network(SWEEP, data, z0=50 + steps * [1, 2j], noise=noise, propagation=steps * [1j, 2j])


def test_crop(rich):
    part = rich.crop(3e9, 5e9)
    assert (part.frequency.tolist(), part.noise.rn.tolist()) == ([3e9, 4e9, 5e9], [20, 30])
    for name in ("data", "z0", "propagation"):
        assert np.array_equal(getattr(part, name), getattr(rich, name)[2:])
    assert rich.crop() == rich and rich.crop(stop=2e9).frequency.tolist() == [1e9, 2e9]
    with pytest.warns(TouchstoneWarning, match="noise data is left out"):
        assert rich.crop(5e9).noise is None
    with pytest.raises(TouchstoneError, match="the sweep is 1 GHz to 5 GHz"):
        rich.crop(1.1e9, 1.9e9)


def test_sorted_takes_everything_along(rich):
    backwards = Network(
        SWEEP[::-1],
        rich.data[::-1],
        z0=rich.z0[::-1],
        propagation=rich.propagation[::-1],
        noise=rich.noise,
    )
    assert backwards.sorted() == rich


def test_at_is_exact_on_points_and_polar_between_them(rich):
    assert rich.at(SWEEP) == rich
    found = rich.at([2e9, 2.75e9, 4.5e9])
    assert np.array_equal(found.data[0], rich.data[1])
    assert_close(found.data[1], 0.5 * 2.75 * np.exp(-2j * np.pi * 0.55))  # across 180 degrees
    assert_close([found.z0[1], found.propagation[1]], [[51.75, 50 + 3.5j], [1.75j, 3.5j]])
    assert found.noise.frequency.tolist() == [2e9, 2.75e9]
    noise = [found.noise.nf_min_db[1], found.noise.gamma_opt[1], found.noise.rn[1]]
    assert_close(noise, [1.75, 0.35 * np.exp(0.375j * np.pi), 17.5])
    assert_close(Network([1, 2], [[[0]], [[1j]]]).at(1.5).data, 0.5j)
    assert Network([1, 2], [[[1]], [[np.nan]]]).at([1, 1.5]).data[0] == 1


def test_at_invents_nothing(rich):
    for outside in (0.99e9, [2e9, 5.01e9]):
        with pytest.raises(TouchstoneError, match="outside the sweep, 1 GHz to 5 GHz"):
            rich.at(outside)
    with pytest.raises(TouchstoneError, match="do not rise"):
        Network([1, 1], np.ones((2, 1, 1))).at(1)
    for nothing in ([], np.nan, [[2e9]]):
        with pytest.raises(ValueError, match="one frequency"):
            rich.at(nothing)
    with pytest.warns(TouchstoneWarning, match="spans none"):
        rich.at(1e9)
    coarse = Network(SWEEP, line(0.3e-9)[:, None, None] * [[0, 0], [1, 0]])
    with pytest.warns(TouchstoneWarning, match="phase at 1.5 GHz: S21 turns"):
        coarse.at([1e9, 1.5e9])
    assert replace(coarse, data=coarse.data * 1e-4 + np.eye(2)).at(1.5e9).ports == 2  # only noise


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


def test_select_by_name(cli):
    network = random_network(3, port_names=["gate", "drain 2", "gate"])
    assert np.array_equal(network.select(["drain 2", 3]).data, network.data[:, 1:, 1:])
    for name, words in (("gate", "more than one"), ("source", "no port is named 'source'")):
        with pytest.raises(TouchstoneError, match=words):
            network.select(name)
    mixed = touchstone.dumps(network.to_mixed_mode("D1,2 C1,2 S3")).encode()
    _, out, _ = cli("convert", "-", "-", "--select", "S3,D1,2", stdin=mixed)
    assert touchstone.loads(out).port_names == ("S3", "D1,2")


def test_merge_two_ports_into_a_three_port():
    whole = random_network(3, z0=[10, 20, 30], port_names=list("abc"))
    parts = [(whole.select(ports), ports) for ports in ([1, 2], [3, 1], [2, 3])]
    drift = np.zeros((3, 2, 2))
    drift[1, 1, 1] = 0.02
    parts[1] = (replace(parts[1][0], data=parts[1][0].data + drift), [3, 1])
    found = merge(parts)
    assert_close(found.data - whole.data, np.pad([[[0.01]]], ((1, 1), (0, 2), (0, 2))))
    assert (found.z0[0].tolist(), found.port_names) == ([10, 20, 30], ("a", "b", "c"))
    (note,) = found.diagnostics
    assert note.message.endswith("S11, S22, S33; the worst disagreement is 0.02, in S11 at 2 GHz")
    with pytest.raises(TouchstoneError, match=r"no part has S23, S32: .*--fill"):
        merge(parts[:2])
    filled = merge(parts[:2], fill=1e-3)
    assert (filled["S23"] == 1e-3).all() and "filled with 0.001: S23, S32" in touchstone.dumps(
        filled
    )


@pytest.mark.parametrize("constant", [0, 1e-10, 1])
def test_merge_a_forward_and_a_reverse_sweep(constant):
    whole = random_network(2)
    halves = (whole.select(ports).data * [1, 0] + [0, constant] for ports in ([1, 2], [2, 1]))
    forward, reverse = (Network(whole.frequency, half) for half in halves)
    found = merge([forward, (reverse, [2, 1])])
    assert np.array_equal(found.data, whole.data) and found.diagnostics == ()


def test_merge_bands(rich, amplifier):
    found = merge([rich.crop(3e9), rich.crop(1e9, 2e9)])
    assert replace(found, comments=()) == rich
    touching = merge([amplifier.crop(stop=1.5e9), amplifier.crop(1.5e9).to("Z")])
    assert compare(touching, amplifier).same and touching.comments[-1] in amplifier.comments
    with pytest.warns(TouchstoneWarning, match="noise data is left out"):
        assert merge([amplifier, amplifier]).noise is None


TWO_PORT = random_network(2)


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (
            Network([1.5e9, 4e9], TWO_PORT.data[:2]),
            "different sweeps, since only one has 2 GHz.*at()",
        ),
        ((Network([4e9, 5e9], TWO_PORT.data[:2]), [1, 3]), "different sweeps"),
        ((TWO_PORT.renormalize(75), [1, 3]), "port 1 refers to 75 ohm in part 2.*renormalize"),
        (Network([4e9], TWO_PORT.data[:1], z0=75), "refers to 75 ohm"),
        ((TWO_PORT, [1, 4]), "no part has port 3"),
        ((TWO_PORT, [1, 1]), "different number"),
        ((TWO_PORT, [0, 1]), "from 1 to"),
        (TWO_PORT.to_mixed_mode("D1,2 C1,2"), "mixed-mode"),
        (Network([5e9, 4e9], TWO_PORT.data[:2]), "do not rise"),
    ],
)
def test_merge_refuses(other, words):
    with pytest.raises(TouchstoneError, match=words):
        merge([TWO_PORT, other], fill=0)


def test_merge_by_command(cli):
    whole = random_network(3)
    for name, ports in (("a.s2p", [1, 2]), ("b.s2p", [1, 3])):
        touchstone.dump(whole.select(ports), name)
    parts = ["--part", "a.s2p", "1-2", "--part", "b.s2p", "1,3"]
    assert cli("merge", "c.s3p", *parts)[0] == 1 and not Path("c.s3p").exists()
    status, _, err = cli("merge", "c.s3p", *parts, "--fill=-60dB")
    assert status == 0 and "worst disagreement is 0," in err
    found = touchstone.load("c.s3p")
    assert_close([found["S31"], found["S32"]], [whole["S31"], [1e-3] * 3])
    assert found.comments[-1] == "Merged by touchstone: a.s2p as ports 1-2; b.s2p as ports 1,3"
    assert [
        cli("merge", "c.s3p", *x)[0] for x in ([], ["--part", "a.s2p", "in"], ["--fill", "x"])
    ] == [2] * 3


@pytest.mark.parametrize(
    "rewritten",
    [
        lambda x: touchstone.loads(touchstone.dumps(x, version="2.1", format="DB", unit="kHz")),
        lambda x: replace(x.to("H")),
        lambda x: x.renormalize([75, 20 + 5j], wave_definition="pseudo"),
        lambda x: x.to_mixed_mode("C1,2 D2,1"),
    ],
)
def test_compare_sees_through_notation(amplifier, rewritten):
    for a, b in ((amplifier, rewritten(amplifier)), (rewritten(amplifier), amplifier)):
        found = compare(a, b)
        assert found.same and found.largest < 1e-11 and found.differences == ()


def test_compare_says_where_and_what(amplifier):
    data = amplifier.data.copy()
    data[2, 0, 1] += 0.03j
    other = replace(amplifier, data=data)
    found = compare(amplifier, other)
    assert (found.same, round(found.largest, 12), found.entry, found.frequency) == (
        False,
        0.03,
        "S12",
        1e9,
    )
    assert compare(amplifier, other, tolerance=0.031).same
    data[3, 0, 0] = np.nan
    unknown = replace(amplifier, data=data)
    assert compare(amplifier, unknown).largest == np.inf and compare(unknown, unknown).same
    named = replace(amplifier, port_names=["a", "b"])
    for b, words in (
        (
            amplifier.crop(1e9),
            "sweep: 23 points, 500 MHz to 6 GHz, against 21 points, 1 GHz to 6 GHz; 21 in common",
        ),
        (replace(amplifier, noise=None), "noise: only the first has any"),
        (
            replace(
                amplifier, noise=replace(amplifier.noise, rn=amplifier.noise.rn + np.arange(6))
            ),
            "noise: Rn / R differs by 0.1 at 6 GHz",
        ),
        (named, "names: only the second has any"),
        (random_network(3), "ports: 2 against 3"),
    ):
        found = compare(amplifier, b)
        assert (found.same, found.differences) == (False, (words,))
    assert compare(named, replace(named, port_names=["a", "c"])).differences == (
        "names: port 2 is 'b' against 'c'",
    )
    assert compare(TWO_PORT, replace(TWO_PORT, frequency=[1, 2, 3])).largest is None


def test_diff(cli):
    Path("a.s2p").write_text(PLAIN)
    Path("b.s2p").write_text(PLAIN.replace("1.9", "1.95"))
    assert cli("diff", "a.s2p", "a.s2p") == (0, "the same network\n", "")
    assert cli("diff", "a.s2p", "b.s2p")[:2] == (
        1,
        "the networks differ\n  largest difference: 0.05 in S21 at 2 GHz\n",
    )
    assert json.loads(cli("diff", "a.s2p", "b.s2p", "--json")[1])["entry"] == "S21"
    assert cli("diff", "a.s2p", "b.s2p", "--tolerance", 0.06)[0] == 0
    assert (
        cli("diff", "a.s2p", "missing")[0]
        == cli("diff", "a.s2p", "b.s2p", "--tolerance=-1")[0]
        == 2
    )


@pytest.fixture
def parts(cli):
    Path("parts").mkdir()
    for name, text in {
        "amplifier.s2p": "! Ic = 5 mA\n#\n1 0.5 0 10 0 0.01 0 0 0\n"
        "3 0.5 0 10 0 0.01 0 0 0\n1 1 0 0 1\n3 2 0 0 1\n",
        "bad.s2p": "#\n1 x\n",
        "load.s1p": "! Ic = 800 uA\n! VAR k==1+1\n# Z RI\n1 1 1\n2 1 1\n",
        "low.s1p": "# MHz\n1 0 0\n",
        "pad.s2p": "! Ic = 20 mA\n1 0 0 0.1 -10 0.1 -10 0 0\n3 0 0 0.1 -82 0.1 -82 0 0\n",
    }.items():
        Path("parts", name).write_text(text)


def known(row):
    return {key: value for key, value in row.items() if value is not None}


@pytest.mark.usefixtures("parts")
def test_table_by_default():
    amplifier, bad, load, low, pad = rows = touchstone.table("parts", 2e9)
    assert all(list(row) == list(rows[0]) for row in rows)
    assert list(amplifier)[:5] == ["file", "frequency", "Ic", "var_k", "gain_db"]
    assert known(amplifier) == pytest.approx(
        {
            "file": "parts/amplifier.s2p",
            "frequency": 2e9,
            "Ic": "5 mA",
            "gain_db": 20,
            "return_loss_db": 20 * np.log10(2),
            "vswr": 3,
            "k": 3.8,
            "mu": 5,
            "nf_min_db": 1.5,
        }
    )
    assert_close(
        [load["resistance_ohm"], load["reactance_ohm"], pad["insertion_loss_db"]], [50, 50, 20]
    )
    assert bad["error"] == "line 2: 'x' is not a number" and "outside the sweep" in low["error"]
    assert "no option line" in pad["warning"] and pad["error"] is None


@pytest.mark.usefixtures("parts")
def test_table_columns_and_order():
    columns = ["group-delay:S21", "phase", "impedance:S22", "Ic"]
    first, second = touchstone.table(["parts/pad.s2p"], [1e9, 2e9], columns=columns)
    assert_close(
        [first["phase"], second["phase"], second["group-delay:S21"] * 1e9], [-10, -46, 0.1]
    )
    assert (second["impedance:S22:re"], second["Ic"], "vswr" in second) == (50, "20 mA", False)
    assert "has no S21" in touchstone.table("parts/load.s1p", 1e9, columns="db:S21")[0]["error"]

    def order(sort):
        return [Path(row["file"]).stem for row in touchstone.table("parts", 2e9, sort=sort)]

    assert order("Ic") == ["load", "amplifier", "pad", "bad", "low"]
    assert order("-vswr")[:3] == ["amplifier", "load", "pad"]
    for arguments in ({"sort": "Vce"}, {"columns": ["gain:S21"]}):
        with pytest.raises(ValueError):
            touchstone.table("parts", 2e9, **arguments)


@pytest.mark.usefixtures("parts")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("pool", [ProcessPoolExecutor, ThreadPoolExecutor])
def test_table_with_an_executor(pool):
    with pool(2) as executor:
        assert touchstone.table("parts", 2e9, executor) == touchstone.table("parts", 2e9)


@pytest.mark.external
@pytest.mark.usefixtures("parts")
def test_table_on_a_dask_cluster_and_in_pandas():
    import pandas
    from dask.distributed import Client, LocalCluster

    folder = os.path.abspath("parts")
    local = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 2}
    with LocalCluster(**local) as cluster, Client(cluster) as client:
        rows = touchstone.table(folder, 2e9, client.get_executor())
    assert rows == touchstone.table(folder, 2e9)
    assert pandas.DataFrame(rows)["gain_db"].max() == pytest.approx(20)


@pytest.mark.usefixtures("parts")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_table_by_command(cli):
    status, out, _ = cli(
        "table",
        "parts",
        "--at",
        "2GHz",
        "--columns",
        "gain_db,vswr",
        "--sort",
        "vswr",
        "--descending",
    )
    lines = [" ".join(text.split()) for text in out.splitlines()]
    assert (status, lines[:2]) == (
        1,
        ["file frequency gain_db vswr", "parts/amplifier.s2p 2 GHz 20.00 3.000"],
    )
    assert lines[4] == "parts/bad.s2p 2 GHz error: line 2: 'x' is not a number"
    rows = list(
        csv.DictReader(io.StringIO(cli("table", "parts", "--at", "2GHz", "--to", "csv")[1]))
    )
    assert (rows[2]["var_k"], rows[0]["frequency"], rows[1]["vswr"]) == (
        "'=1+1",
        "2000000000.0",
        "",
    )
    as_json = cli("table", "parts/pad.s2p", "parts/a*", "--at", "1,2GHz", "--to", "json", "-j", 2)
    rows = json.loads(as_json[1], parse_constant=pytest.fail)
    assert (as_json[0], len(rows), rows[0]["return_loss_db"]) == (0, 4, None)


@pytest.mark.skipif(os.name != "posix", reason="terminals")
def test_table_shows_progress_on_a_terminal():
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "touchstone", "table", "-", "--at", "1GHz"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=terminal
    ) as process:
        os.close(terminal)
        shown = os.read(screen, 99)
        process.communicate(PLAIN.encode())
    os.close(screen)
    assert b"reading 1/1" in shown
