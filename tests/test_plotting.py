import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import touchstone

from .conftest import SAMPLE, assert_close, random_network


def drawn(networks, **options):
    ax = Figure().subplots()
    assert touchstone.plot(networks, ax, **options) is ax
    ax.figure.draw_without_rendering()
    return {line.get_label(): line.get_xydata() for line in ax.get_lines()}


def test_traces():
    network = touchstone.Network([1e6, 2e6], [[[0.1j]], [[-1]]])
    assert_close(drawn(network)["S11"], [[1, -20], [2, 0]])
    assert_close(drawn(network, kind="phase")["S11"], [[1, 90], [2, 180]])
    assert_close(drawn(network.to("Z"), kind="smith")["S11"], [[0, 0.1], [-1, 0]])


def test_noise(amplifier):
    assert_close(drawn(amplifier, kind="noise-figure")["NFmin"][0], [1, 0.45])
    rings = drawn(amplifier, kind="noise-circles", frequency=1.1e9)
    gamma = rings["1.45 dB"] @ [1, 1j]
    assert_close(amplifier.noise.figure_db(gamma[:, None])[:, 0], 1.45)
    with pytest.raises(touchstone.TouchstoneError, match="no noise"):
        drawn(random_network(2), kind="noise-figure")


def test_many_ports_show_the_through_path():
    data = np.full((2, 32, 32), 0.001)
    data[:, 16, 0] = 0.9
    labels = drawn(touchstone.Network([1, 2], data))
    assert len(labels) == 6 and {"S1,1", "S17,1"} <= labels.keys()


def test_overlay_labels_stay_text():
    networks = {r"$\bad$": random_network(2), "_b": random_network(3)}
    assert list(drawn(networks, traces=["S21", "S31"])) == [
        r"\$\bad\$: S21",
        " _b: S21",
        " _b: S31",
    ]


@pytest.mark.parametrize(
    ("format", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_command(cli, format, start):
    panels = [] if format == "png" else ["-k", "smith", "-t", "S11,S2,2"]
    assert cli("plot", SAMPLE, "-o", f"a.{format}", *panels) == (0, "", "")
    assert Path(f"a.{format}").read_bytes().startswith(start)


def test_files_of_one_name_are_told_apart(cli):
    for folder in ("lots/a", "lots/b"):
        Path(folder).mkdir(parents=True)
        Path(folder, "x.s1p").write_text("#\n1 1 0\n")
    assert cli("plot", "lots/a/x.s1p", "lots/b/x.s1p", "-k", "phase", "-o", "a.svg")[0] == 0
    assert "<!-- b/x.s1p: S11 -->" in Path("a.svg").read_text()


def test_no_display(cli):
    matplotlib.use("agg")
    status, _, err = cli("plot", SAMPLE)
    assert status == 2 and "-o out.png" in err


def test_without_the_extra(cli, monkeypatch, amplifier):
    for name in ("matplotlib.figure", "matplotlib.pyplot"):
        monkeypatch.setitem(sys.modules, name, None)
    assert "[plot]" in cli("plot", SAMPLE, "-o", "a.png")[2]
    with pytest.raises(ImportError, match=r"\[plot\]"):
        touchstone.plot(amplifier)
