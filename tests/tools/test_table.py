import csv
import io
import json
import os
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import touchstone

from ..conftest import assert_close
from ..construction.parts import PLAIN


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
            "file": str(Path("parts/amplifier.s2p")),
            "frequency": 2e9,
            "Ic": "5 mA",
            "gain_db": 20,
            "return_loss_db": 20 * np.log10(2),
            "vswr": 3,
            "k": 3.8,
            "mu": 5,
            "nf_min_db": 1.5,
            "ground": "gain_db of S21; return_loss_db, vswr of S11",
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
        [
            "file frequency gain_db vswr ground",
            "parts/amplifier.s2p 2 GHz 20.00 3.000 gain_db of S21; vswr of S11",
        ],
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


def test_variables_sort_by_their_size(tmp_path):
    rising = [
        "- 1 V",
        "9 fA",
        "0.01 pA",
        "11 fA",
        "2 pA",
        "3 nA",
        "4 uA",
        "5 \xb5A",
        "1 mil",
        "26 um",
    ]
    rising += ["6 mA", "0.5 m", "0.7", "2 ohm", "1e1 V", "7 kHz", "8 MHz", "9 GHz", "high", "low"]
    for number, value in enumerate(reversed(rising)):
        text = f"! Variables:\n! x = {value}\n#\n1 0 0\n"
        (tmp_path / f"{number:02}.s1p").write_text(text, "utf-8")
    assert [row["x"] for row in touchstone.table(tmp_path, 1e9, sort="x")] == rising


def test_the_order_of_a_tables_columns(tmp_path):
    (tmp_path / "a.s1p").write_text("# RI\n1 0.5 0\n")
    (tmp_path / "b.s2p").write_text("! Variables:\n! k = 7\n# RI\n1 0 0 1 0 1 0 0 0\n")
    (tmp_path / "c.s2p").write_text("# RI\n1 0 0 1.01 0 1 0 0 0\n")
    rows = touchstone.table(tmp_path, 1e9, sort="phase")
    assert " ".join(rows[0]) == (
        "file frequency var_k gain_db insertion_loss_db return_loss_db vswr k mu "
        "resistance_ohm reactance_ohm phase ground warning error"
    )
    assert [row["gain_db"] is None for row in rows] == [True, True, False]
    (row,) = touchstone.table(tmp_path / "a.s1p", 1e9, columns="impedance")
    assert (row["impedance:re"], row["impedance:im"]) == (150, 0)
