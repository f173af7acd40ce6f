import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import touchstone
from touchstone.tools.plot import make_choices, overview, shortened

from ..conftest import SAMPLE, assert_close, random_network
from .circuits import OMEGA, in_series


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
    with pytest.warns(UserWarning, match="this 2-port has no S31, so it is left out"):
        labels = list(drawn(networks, traces=["S21", "S31"]))
    assert labels == [r"\$\bad\$: S21", " _b: S21", " _b: S31"]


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
    delay = np.exp(-2j * np.pi * np.arange(1, 6) * 0.2)
    network = touchstone.Network(
        1e9 * np.arange(1, 6), [[1 / 3, 0], [0, 0]] + delay[:, None, None] * [[0, 0.5], [0.5, 0]]
    )
    assert_close(drawn(network, kind="group-delay")["S21"][:, 1], 0.2)
    assert_close(drawn(network, kind="unwrapped-phase", traces="S21")["S21"][-1], [5, -360])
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
    overview(figure, dict.fromkeys(names, amplifier), None, make_choices())
    assert [ax.get_title()[:3] for ax in figure.axes[:10]] == [
        *["S11", "S21", "S12", "S22"] * 2,
        "S11",
        "S22",
    ]
    assert len(figure.axes) == 12 and not any(ax.get_legend() for ax in figure.axes)
    (legend,) = figure.legends
    assert legend.get_texts()[1].get_text() == "\u20261\u2026"
    assert legend.get_title().get_text() == "BFX999_wideband_\u2026_mA_with_noise.s2p"
    looks = [(to_hex(x.get_color()), x.get_marker()) for x in figure.axes[1].get_lines()]
    assert [x for x, _ in looks] == [to_hex(x.get_color()) for x in legend.get_lines()]
    assert len(set(looks)) == count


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


def test_the_smith_grid_has_circles_of_constant_resistance_and_reactance():
    ax = Figure().subplots()
    for _ in range(2):
        touchstone.plot(random_network(1), ax, kind="smith")
    (grid,) = ax.collections
    *curves, rim = (segment @ [1, 1j] for segment in grid.get_segments())
    assert_close(abs(rim), 1)
    assert_close(np.unwrap(np.angle(rim))[[0, -1]], [0, 2 * np.pi])
    steps = [0.2, 0.5, 1, 2, 5]
    impedances = [(1 + gamma) / (1 - gamma) for gamma in (x[abs(1 - x) > 0.01] for x in curves)]
    for z, resistance in zip(impedances[:5], steps, strict=True):
        assert_close(z.real, resistance, 1e-9)
    for z, reactance in zip(impedances[5:], [0, *steps, *(-x for x in steps)], strict=True):
        assert_close(z.imag, reactance, 1e-9)
        assert abs(z.real.min()) < 1e-9 and z.real.max() > 50
    assert len(ax.texts) == 15
    for label in ax.texts:
        z, place = complex(label.get_text()), complex(*label.get_position())
        assert abs(place - (z - 1) / (z + 1)) < 0.1
    assert ax.dataLim.contains(-1, -1) and ax.dataLim.contains(1, 1)


def test_axes_are_labelled_and_marked():
    def axes(network, kind):
        return touchstone.plot(network, Figure().subplots(), kind=kind)

    two = random_network(2)
    assert axes(two, "db").get_ylabel() == "Magnitude (dB)"
    assert "1 ohm" in axes(two.to("Z"), "db").get_ylabel()
    assert "1 ohm" not in axes(two.to("Z"), "phase").get_ylabel()
    assert axes(two, "phase").get_yticks().tolist() == [-180, -90, 0, 90, 180]
    assert axes(two, "mu").get_lines()[-1].get_ydata() == [1, 1]
    assert [axes(x, "db").get_title("left") for x in (two, random_network(3))] == [
        "",
        "3 of 9 traces",
    ]
    markers = [axes(random_network(1, n), "db").get_lines()[0].get_marker() for n in (1, 2)]
    assert markers == ["o", ""]


def test_a_trace_keeps_its_colour_and_a_file_its_dashes():
    def looks(networks, **options):
        ax = touchstone.plot(networks, Figure().subplots(), **options)
        return {x.get_label(): (x.get_color(), x.get_linestyle()) for x in ax.get_lines()}

    two = random_network(2)
    assert [colour for colour, _ in looks(two).values()] == ["C0", "C1", "C2", "C3"]
    assert looks(two, kind="smith") == {"S11": ("C0", "-"), "S22": ("C3", "--")}
    assert looks([two, two], traces="S22") == {"#1: S22": ("C0", "-"), "#2: S22": ("C1", "-")}
    both = looks([two] * 4, traces=["S21", "S11"])
    assert [both[f"#{n}: S11"][1] for n in range(1, 5)] == ["-", "--", ":", "-."]
    assert (both["#2: S21"][0], both["#2: S11"][0]) == ("C0", "C1")


def test_circles_default_to_the_middle_point_and_tell_files_apart(amplifier):
    assert "0.84 dB at 4 GHz" in drawn(amplifier, kind="noise-circles")
    ax = touchstone.plot([amplifier] * 5, Figure().subplots(), kind="noise-circles")
    lines = ax.get_lines()
    assert [x.get_marker() for x in lines[::5]] == ["+", "x", "1", "*", "+"]
    assert [x.get_linestyle() for x in lines[1::5]] == ["-", "--", ":", "-.", "-"]


@pytest.mark.parametrize(("panels", "grid"), [(1, (1, 1)), (3, (1, 3)), (4, (2, 2)), (5, (2, 4))])
def test_panels_and_legend_fit_the_figure(panels, grid):
    names = [f"part_{number}_at_some_bias.s3p" for number in range(12)]
    traces = ["S11", "S21", "S31", "S12", "S22"][:panels]
    figure = Figure()
    overview(figure, dict.fromkeys(names, random_network(3)), ["db"], make_choices(traces))
    figure.draw_without_rendering()
    assert figure.axes[0].get_subplotspec().get_geometry()[:2] == grid
    legend = figure.legends[0].get_window_extent()
    assert legend.x0 >= 0 and legend.x1 <= figure.bbox.x1
    for ax in figure.axes:
        box = ax.get_window_extent()
        assert not box.overlaps(legend)
        assert 2.5 < box.width / figure.dpi < 7 and 2 < box.height / figure.dpi < 5.25


@pytest.mark.parametrize(
    ("kinds", "inches"), [(None, [14, 9]), (["db"], [7, 4.5]), (["db", "phase", "k"], [7, 9])]
)
def test_one_files_figure_grows_with_its_panels(amplifier, kinds, inches):
    figure = Figure()
    overview(figure, {"a": amplifier}, kinds, make_choices())
    assert (figure.get_size_inches().tolist(), len(figure.axes)) == (
        inches,
        len(kinds) if kinds else 5,
    )


def test_a_very_long_name_loses_its_middle():
    names = [letter * 20 + "0123456789" * 2 for letter in "ab"]
    assert shortened(names) == ("", [f"{x * 16}\u20264567890123456789" for x in "ab"])
    alike = [f"{'x' * 20}{letter}{'x' * 20}" for letter in "ab"]
    assert shortened(alike) == ("", alike)


def test_s12_is_thin_among_several_networks_and_a_long_legend_has_columns():
    ax = touchstone.plot([random_network(2)] * 2, Figure().subplots())
    widths = {x.get_label(): x.get_linewidth() for x in ax.get_lines()}
    assert widths["#1: S12"] == widths["#2: S22"] < widths["#1: S21"] == widths["#2: S11"]
    for count, columns in ((18, 1), (19, 2), (37, 3)):
        ax = touchstone.plot([random_network(1)] * count, Figure().subplots())
        ax.figure.draw_without_rendering()
        assert len({x.get_window_extent().x0 for x in ax.get_legend().get_texts()}) == columns


def test_the_default_traces_of_many_ports():
    data = np.zeros((1, 8, 8))
    data[0, :, 0] = [0, 0.9, 0.1, 0.8, 0.2, 0.7, 0.6, 0.5]
    network, ports = touchstone.Network([1], data), "124678"
    assert list(drawn(network)) == [f"S{x}1" for x in ports]
    assert list(drawn(network, kind="smith")) == [f"S{x}{x}" for x in ports]


def test_the_panels_of_several_files(amplifier):
    figure, kinds = Figure(), ["impedance", "vswr", "noise-circles"]
    networks = {"a": amplifier, "b": amplifier.crop(1e9, 3e9)}
    overview(figure, networks, kinds, make_choices(["S11"], 2e9, None, True))
    titles = [ax.get_title() for ax in figure.axes]
    assert titles[:2] == ["S11 (solid: R, dashed: X)", "S11"]
    assert titles[2].startswith("NFmin + 0.5 dB at 2 GHz, 50 ohm")
    assert [ax.get_xscale() for ax in figure.axes] == ["log", "log", "linear"]
    gamma = figure.axes[2].get_lines()[1].get_xydata() @ [1, 1j]
    assert_close(amplifier.noise.figure_db(gamma[:, None])[:, 1], 0.58 + 0.5)
    with pytest.raises(touchstone.TouchstoneError, match="no noise"):
        overview(Figure(), dict.fromkeys("ab", random_network(2)), ["noise-figure"], make_choices())


def test_a_trace_is_whole_up_to_four_points_a_column():
    for count in (8000, 8001):
        network = touchstone.Network(np.arange(count), np.full((count, 1, 1), 0.5))
        for kind in ("magnitude", "smith"):
            assert (len(drawn(network, kind=kind)["S11"]) == count) == (count == 8000)


def test_thinning_a_sweep_that_is_out_of_order():
    frequency = np.random.default_rng(0).permutation(40_000)
    values = np.where(frequency == 123, 1, 0.1)
    x, y = drawn(touchstone.Network(frequency, values[:, None, None]))["S11"].T
    assert 2000 <= len(x) <= 8000 and x[y == 0].tolist() == [0.123]


def test_noise_between_whole_gigahertz_and_at_the_first_files_reference(amplifier):
    assert_close(
        drawn(amplifier.at([1.5e9, 2.5e9]), kind="noise-figure")["NFmin"][:, 0], [1.5, 2.5]
    )
    figure = Figure()
    overview(
        figure, {"a": amplifier, "b": amplifier.renormalize(75)}, ["noise-circles"], make_choices()
    )
    (ax,) = figure.axes
    assert "50 ohm" in ax.get_title()
    assert_close(ax.dataLim.extents, [-1.1, -1.1, 1.1, 1.1])


def test_thinning_follows_the_axis_and_not_the_count_of_points():
    frequency = np.append(np.arange(100), 100 + np.arange(20_000) / 1e6)
    x, _ = drawn(touchstone.Network(frequency, np.full((len(frequency), 1, 1), 0.5)))["S11"].T
    assert x[:100].tolist() == list(range(100)) and len(x) < 110


def test_a_band_with_limits_and_markers():
    network = touchstone.Network([1e9, 2e9, 3e9, 4e9], np.reshape([1, 0.1, 0.1, 1], (4, 1, 1)) / 2)
    ax = Figure().subplots()
    limits = [-3, (-10, 2.25e9, 2.5e9)]
    touchstone.plot(network, ax, kind="linear", band=(2e9, 3e9), limits=limits, markers=2e9)
    curve, _, dot, whole, part = (line.get_xydata() for line in ax.get_lines())
    assert_close(curve, [[2, 0.05], [3, 0.05]])
    assert_close(dot, [[2, 0.05]])
    assert_close(whole, [[x, -3] for x in ax.get_xlim()])
    assert_close(part, [[2.25, -10], [2.5, -10]])
    assert [text.get_text() for text in ax.texts] == ["2 GHz: 0.05"]


def test_markers_on_a_chart_and_on_noise(amplifier):
    chart = drawn(amplifier, kind="smith", traces="S11", markers=[1e9])["_marker"]
    assert_close(chart @ [1, 1j], amplifier["S11"][2])
    noise = drawn(amplifier, kind="noise-figure", band=(2e9, 3e9), markers=[2e9])
    assert_close(noise["_marker"], noise["NF at 50 ohm"][:1])
    assert noise["NFmin"][:, 0].tolist() == [2, 3]


def test_what_a_plot_cannot_honour_is_said(amplifier, cli):
    with pytest.warns(UserWarning, match="marker has no value: 9 GHz is outside"):
        drawn(amplifier, markers=[9e9])
    with pytest.warns(UserWarning, match="#2: no point is in this band"):
        drawn([amplifier, amplifier.crop(None, 2e9)], band=(3e9, None))
    with pytest.warns(UserWarning, match="S11 stands in for Z11"):
        drawn(amplifier, kind="smith", traces="Z11")
    with pytest.raises(ValueError, match="a value, or"):
        drawn(amplifier, limits=np.nan)
    for flags, status in (("--limit 1 -k k -k db", 2), ("--limit x", 2), ("--band 8GHz:", 1)):
        assert cli("plot", SAMPLE, "-o", "a.png", *flags.split())[0] == status


def test_no_line_crosses_a_gap():
    network = touchstone.Network([101, 102, 103, 150, 200, 201, 202], np.full((7, 1, 1), 0.1))
    for kind in ("magnitude", "smith"):
        assert np.flatnonzero(np.isnan(drawn(network, kind=kind)["S11"][:, 1])).tolist() == [3, 5]
    lone_point = touchstone.plot(network, Figure().subplots()).get_lines()[1]
    assert_close(lone_point.get_xydata(), [[150, -20]])


def test_parts_are_drawn_in_the_units_of_their_axes(amplifier):
    coil = in_series(2 + 1j * OMEGA * 40e-9)
    assert_close(drawn(coil, kind="inductance", traces="S21")["S21"][:, 1], 40, 1e-9)
    assert list(drawn(amplifier, kind="mu", traces=["S11", "S21", "S22"]))[:2] == [
        "\u03bc",
        "\u03bc\u2032",
    ]


def test_32_files_have_a_legend_entry_each_and_each_trace_has_one():
    networks = {f"lot-7/part-{number}.s2p": random_network(2) for number in range(32)}
    ax = touchstone.plot(networks, Figure().subplots(), traces=["S11", "S21"])
    texts = [text.get_text() for text in ax.get_legend().get_texts()]
    assert len(texts) == 34 and texts[-2:] == ["S11", "S21"]
    assert len({(x.get_color(), x.get_marker(), x.get_linestyle()) for x in ax.get_lines()}) == 64
