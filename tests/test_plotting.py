import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import touchstone
from touchstone.plotting import Choices, overview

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
    assert "<!-- b/x.s1p -->" in Path("a.svg").read_text()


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


def test_quantities_as_kinds():
    delay = np.exp(-2j * np.pi * np.arange(1, 6) * 0.3)
    network = touchstone.Network(
        1e9 * np.arange(1, 6), [[1 / 3, 0], [0, 0]] + delay[:, None, None] * [[0, 0.5], [0.5, 0]]
    )
    assert_close(drawn(network, kind="group-delay")["S21"][:, 1], 0.3)
    assert_close(drawn(network, kind="unwrapped-phase", traces="S21")["S21"][-1], [5, -540])
    assert_close(drawn(network, kind="vswr", traces=["S21", "S11"])["S11"][:, 1], 2)
    impedance = drawn(network, kind="impedance", traces="S11")
    assert_close([impedance["S11 R"][0, 1], impedance["S11 X"][0, 1]], [100, 0])
    assert_close(drawn(network, kind="k")["K"][:, 1], touchstone.quantity(network, "k"))
    assert list(drawn(random_network(4), traces="Sdd21", pairs="1,3 2,4")) == ["Sdd21"]


def test_s12_lets_s21_show_and_the_axis_may_be_logarithmic():
    ax = touchstone.plot(random_network(2), Figure().subplots(), log_frequency=True)
    styles = {line.get_label(): line.get_linestyle() for line in ax.get_lines()}
    assert (styles["S21"], styles["S12"], ax.get_xscale()) == ("-", "--", "log")


def test_a_smith_chart_states_its_reference():
    for z0, words in (([50, 75], "50 ohm, 75 ohm"), ([[1], [2], [3]], "varies")):
        ax = touchstone.plot(random_network(2, z0=z0), Figure().subplots(), kind="smith")
        assert words in ax.get_title()


@pytest.mark.parametrize("logarithmic", [False, True])
def test_thinning_keeps_every_peak_and_notch(logarithmic):
    frequency = np.arange(1, 100_001) * 1e4
    values = np.full(len(frequency), 0.1)
    values[[7, 5000, 77_777]], values[[8, 40_001]], values[60_000] = 1, 1e-4, np.nan
    network = touchstone.Network(frequency, values[:, None, None])
    x, y = drawn(network, log_frequency=logarithmic)["S11"].T
    assert len(x) < 10_000 and (x[0], x[-1]) == (1e-5, 1)
    for chosen, places in (
        (y == 0, [7, 5000, 77_777]),
        (y == -80, [8, 40_001]),
        (y != y, [60_000]),
    ):
        assert_close(x[chosen] * 1e9, frequency[places])


def test_thinning_on_a_smith_chart():
    turn = 0.9 * np.exp(-2j * np.pi * np.linspace(0, 1, 100_000))
    turn[500] = 0
    points = drawn(touchstone.Network(range(len(turn)), turn[:, None, None]), kind="smith")["S11"]
    assert 2000 < len(points) < 5000 and np.hypot(*points.T).min() == 0
    cloud = random_network(1, 100_000)
    ax = touchstone.plot(cloud, Figure().subplots(), kind="smith")
    dots = ax.get_lines()[0]
    assert dots.get_linestyle() == "None" and 40_000 < len(dots.get_xdata()) < 70_000


@pytest.mark.parametrize("count", [2, 32])
def test_many_files_have_a_panel_for_each_trace(count, amplifier):
    names = [f"BFX999_wideband_{number}_mA_with_noise.s2p" for number in range(count)]
    figure = Figure()
    overview(figure, dict.fromkeys(names, amplifier), None, Choices())
    assert [ax.get_title()[:3] for ax in figure.axes[:10]] == [
        *["S11", "S21", "S12", "S22"] * 2,
        "S11",
        "S22",
    ]
    assert len(figure.axes) == 12 and not any(ax.get_legend() for ax in figure.axes)
    (legend,) = figure.legends
    assert legend.get_texts()[1].get_text() == "\u20261\u2026"
    assert legend.get_title().get_text() == "BFX999_wideband_\u2026_mA_with_noise.s2p"
    colours = [to_hex(line.get_color()) for line in figure.axes[1].get_lines()]
    assert colours == [to_hex(line.get_color()) for line in legend.get_lines()]
    assert len(set(colours)) == count


def test_the_frequency_of_the_circles_has_a_unit(cli):
    for text, drawn_at, warned in (
        ("5GHz", "5 GHz", False),
        ("2e3MHz", "2 GHz", False),
        ("10", "1 GHz", True),
    ):
        _, _, err = cli("plot", SAMPLE, "-k", "noise-circles", "--frequency", text, "-o", "a.svg")
        assert f"dB at {drawn_at}" in Path("a.svg").read_text()
        assert ("10 Hz is outside the noise data" in err) == warned


@pytest.mark.parametrize("files", [["a.s2p"], ["a.s2p", SAMPLE]])
def test_huge_values_give_no_traceback(cli, files):
    rows = "1 1e308 1e308 -1e308 0 0 0 1 1\n1.7e308 1 0 1e-308 0 0 0 -1.7e308 0\n"
    rows += "1 1e308 1e308 0 1e300\n"
    Path("a.s2p").write_text("# Hz RI\n" + rows)
    kinds = [
        word
        for kind in ("magnitude", "smith", "impedance", "noise-figure", "noise-circles")
        for word in ("-k", kind)
    ]
    status, _, err = cli("plot", *files, *kinds, "-o", "a.svg")
    assert status == 0 and "left out of the plot" in err
