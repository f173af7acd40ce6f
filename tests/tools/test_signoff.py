"""Limits, spans, bands and comparisons, against circuits whose answers are known."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import touchstone
from touchstone import Network, Noise, compare, quantity, table
from touchstone.tools.quantity.registry import QUANTITIES, SPELLINGS

from ..conftest import assert_close

CORNER = 1e9
SWEEP = np.linspace(0.05e9, 3e9, 60)


def in_series(frequency, impedance):
    through = 100 / (100 + impedance)
    return Network(frequency, np.moveaxis([[1 - through, through], [through, 1 - through]], 2, 0))


def low_pass(frequency=SWEEP, corner=CORNER):
    """A series coil, whose S21 is 1 / (1 + j f / corner)."""
    return in_series(frequency, 100j * frequency / corner)


def low_pass_db(frequency, corner=CORNER):
    return -10 * np.log10(1 + (frequency / corner) ** 2)


def one_port(frequency, impedance):
    return Network(frequency, ((impedance - 50) / (impedance + 50))[:, None, None])


def antenna(frequency=SWEEP, q=10):
    return one_port(frequency, 50 * (1 + 1j * q * (frequency / 2e9 - 2e9 / frequency)))


def verdict(network, limit, **arguments):
    (row,) = table(network, limits=limit, **arguments)
    return row


@pytest.mark.parametrize(
    ("limit", "word", "at", "sign"),
    [
        ("db:S21 > -1 in :475MHz", "pass", 475e6, 1),
        ("db:S21 >= -1 in 0.1GHz:525MHz", "fail", 525e6, 1),
        ("db:S21 < -6 in 1.775GHz:", "pass", 1.775e9, -1),
        ("db:S21 \u2264 -6 dB in 1.725:2GHz", "fail", 1.725e9, -1),
    ],
)
def test_the_worst_value_is_at_an_edge_between_two_points(limit, word, at, sign):
    row = verdict(low_pass(), limit)
    assert (row["limit"], row["verdict"], row["worst:at"], row["warning"]) == (
        limit,
        word,
        at,
        None,
    )
    assert_close(row["worst"], low_pass_db(at), 3e-3)
    assert_close(row["margin"], sign * (row["worst"] - (-1 if sign > 0 else -6)))
    assert "of 60 points and 1 edge" in row["ground"]


def test_a_value_on_the_limit_passes_only_if_equality_is_allowed():
    network = touchstone.loads("# DB\n1 -10 30\n2 -12 30\n")
    rows = table(network, limits=["db <= -10", "db < -10"])
    assert [(row["verdict"], row["margin"]) for row in rows] == [("pass", 0), ("fail", 0)]


def with_nan(network):
    data = network.data.copy()
    data[7] = np.nan
    return replace(network, data=data)


@pytest.mark.parametrize(
    ("network", "limit", "why"),
    [
        (low_pass(), "db:S21 < 0 in 2GHz:4GHz", "the band's 4 GHz"),
        (low_pass(), "db:S21 < 0 in 5GHz:6GHz", "no point is in this band"),
        (replace(low_pass(), data=low_pass().data * [1, 0]), "db:S22 < -10", "measure"),
        (replace(low_pass(), data=low_pass().data * [1, 0]), "k > 0", "measure"),
        (with_nan(low_pass()), "db:S21 < 0", "no value at 1 of"),
        (low_pass(np.delete(SWEEP, range(15, 45))), "db:S21 < 0", "gap"),
        (low_pass(), "nf-min < 2", "no noise data"),
        (low_pass(), "db:S31 < 2", "no S31"),
    ],
)
def test_what_was_not_measured_never_passes(network, limit, why):
    row = verdict(network, limit)
    assert row["verdict"] == "unknown" and why in (row["warning"] or row["error"])


def test_a_file_that_cannot_be_read_is_unknown_for_each_limit(cli):
    touchstone.dump(low_pass(), "good.s2p")
    Path("spec.txt").write_text(
        "# the mask\ndb:S21 > -1 in :400MHz\n\ndb:S21 < -6 in 2GHz: # stop\n"
    )
    assert cli("table", ".", "--limits", "spec.txt")[0] == 0
    assert cli("table", ".", "--limits", "spec.txt", "--limit", "vswr < 2")[0] == 1
    Path("bad.s2p").write_text("# RI\n1 2\n")
    status, out, _ = cli("table", ".", "--limits", "spec.txt", "--to", "json")
    assert [row["verdict"] for row in json.loads(out)] == ["unknown"] * 2 + ["pass"] * 2
    assert status == 1


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("vswr < 2\nvswr = 2\n", "spec.txt:2: "),
        ("# nothing\n", "holds no limit"),
        ("db < 3 GHz", "a number in dB"),
        ("impedance < 3", "is complex"),
        ("vswr:from < 3", "has no :from"),
        ("S21 > -1", "as in db:S21"),
        ("db < -60 at 600MHz", "one frequency with --at"),
        ("vsrw < 3", "did you mean"),
    ],
)
def test_a_bad_specification_is_refused_with_its_line(cli, content, words):
    Path("spec.txt").write_text(content)
    status, _, err = cli("table", "a.s2p", "--limits", "spec.txt")
    assert status == 2 and words in err


def test_an_antennas_bandwidth():
    """A matched resonator's VSWR is below s over a fraction (s - 1) / (Q sqrt(s)) of its centre."""
    (row,) = table(antenna(np.linspace(1.5e9, 2.5e9, 101)), columns="span:vswr<2")
    assert_close(row["span:vswr<2"], 2e9 / (10 * 2**0.5), 1e-3)
    assert_close(row["span:vswr<2:from"] * row["span:vswr<2:to"], 2e9**2, 1e-4)
    assert row["warning"] is None


def test_a_span_that_reaches_an_end_says_so_and_gives_no_false_verdict():
    (row,) = table(low_pass(), columns="span:db:S21>-3.0103")
    assert_close(row["span:db:S21>-3.0103:to"], CORNER, 1e-4)
    assert "reaches the start of the sweep" in row["warning"]
    words = {"> 900MHz": "pass", "> 975MHz": "unknown", "> 1.1GHz": "fail", "< 975MHz": "unknown"}
    for ending, word in words.items():
        assert verdict(low_pass(), f"span:db:S21>-3.0103 {ending}")["verdict"] == word
    assert verdict(low_pass(), "span:db:S21>-3:to < 1.1GHz")["verdict"] == "pass"
    assert verdict(low_pass(), "span:db:S21>3:to < 1.1GHz")["verdict"] == "unknown"
    assert table(low_pass(), columns="span:db:S21>3")[0]["span:db:S21>3"] == 0


def test_a_coils_inductance_peak_q_and_resonance(cli):
    henries, ohms, farads = 10e-9, 2.0, 0.6e-12
    omega = 2 * np.pi * SWEEP
    coil = in_series(SWEEP, 1 / (1 / (ohms + 1j * omega * henries) + 1j * omega * farads))
    columns = "inductance:S21,max:q:S21,span:inductance:S21>0"
    (row,) = table(coil, "50MHz", columns=columns)
    resonance = np.sqrt(1 / (henries * farads) - (ohms / henries) ** 2)
    assert_close(row["inductance:S21"] / henries, 1, 1e-3)
    assert_close(row["span:inductance:S21>0:to"], resonance / (2 * np.pi), 1e-4)
    # Q is (w L / R) (1 - w^2 L C), which peaks at the resonance over the root of 3.
    assert_close(row["max:q:S21"], resonance / 3**0.5 * henries / ohms * 2 / 3, 2e-3)
    touchstone.dump(coil, "coil.s2p")
    assert "10.00 nH" in cli("table", "coil.s2p", "--at", "50MHz", "--columns", columns)[1]


def test_limits_on_an_extreme_and_on_its_frequency():
    rows = table(antenna(), limits="min:vswr < 1.1\nmin:vswr:at > 2.1GHz\nmax:vswr > 3")
    assert [row["verdict"] for row in rows] == ["pass", "fail", "pass"]
    assert_close(rows[1]["margin"], -0.1e9)


def test_each_band_and_each_frequency_gives_a_row():
    rows = table(low_pass(), band=["1GHz:2GHz", (None, "500MHz")], columns="min:db")
    assert [(row["band:from"], row["band:to"]) for row in rows] == [(1e9, 2e9), (None, 5e8)]
    assert_close([row["min:db"] for row in rows], low_pass_db(np.array([2e9, 5e8])))
    rows = table(low_pass(), "0.5,2GHz", limits="db > -3")
    assert [(x["frequency"], x["verdict"]) for x in rows] == [(5e8, "pass"), (2e9, "fail")]


def test_the_noise_parameters():
    noise = Noise([1e9, 2e9], [1, 2], [0, 0.2], [10, 20])
    network = replace(low_pass(), noise=noise)
    (row,) = table(network, "2GHz", columns="nf-min,gamma-opt,rn")
    assert_close(
        [row[x] for x in ("nf-min", "gamma-opt:re", "gamma-opt:im", "rn")], [2, 0.2, 0, 20]
    )
    # A reflection of 0.2 on 50 ohm is 75 ohm.
    assert_close(quantity(network.renormalize(75), "gamma-opt")[SWEEP == 2e9], 0)
    assert verdict(network, "rn < 15 in 1GHz:2GHz")["margin"] == -5


@pytest.mark.parametrize("kind", SPELLINGS)
def test_every_spelling_works_in_every_tool(kind, amplifier):
    with pytest.warns() as caught:
        values = quantity(amplifier, kind)
        assert np.array_equal(values, quantity(amplifier, SPELLINGS[kind].name), equal_nan=True)
        assert table(amplifier, "2GHz", columns=kind)[0]["error"] is None
        assert touchstone.plot(amplifier, Figure().subplots(), kind=kind).get_lines()
        assert compare(amplifier, amplifier, kind=kind).same
        touchstone.model.diagnostics.warn("done")
    assert len(caught) == 1 or SPELLINGS[kind].of == "impedance"


@pytest.mark.parametrize("command", ["table", "plot", "diff"])
def test_the_help_lists_every_kind(cli, command):
    words = cli(command, "--help")[1].replace("-\n", "-").replace(" ", "").replace("\n", "")
    assert ",".join(QUANTITIES) in words


def test_networks_paths_lists_and_dicts(tmp_path):
    path = tmp_path / "a.s2p"
    touchstone.dump(low_pass(), path)
    assert [x["file"] for x in table([low_pass(), path], 1e9)] == ["#1", str(path)]
    assert [x["file"] for x in table({"ours": low_pass(), "it": path}, 1e9)] == ["ours", "it"]
    assert compare(path, low_pass()).same and len(quantity(path, "db")) == len(SWEEP)
    assert len(touchstone.plot([path, low_pass()], Figure().subplots(), traces="S21").lines) == 2
    assert low_pass().crop("1GHz", "2GHz") == low_pass().crop(1e9, 2e9)
    assert low_pass().at("1.01GHz") == low_pass().at(1.01e9)


def test_a_trace_within_so_many_decibels_in_a_band():
    a, b = low_pass(), low_pass(corner=1.05e9)
    gap = low_pass_db(1e9, 1.05e9) - low_pass_db(1e9)
    found = compare(a, b, band=":1GHz", traces="S21", kind="db", tolerance=0.3)
    assert (found.same, found.entry, found.frequency) == (True, "S21", 1e9)
    assert_close(found.largest, gap)
    assert "20 of 60 points" in found.ground
    assert not compare(a, b, traces="S21", kind="db", tolerance=0.3).same
    assert not compare(a, a, band="1GHz:5GHz").same


def test_phases_are_compared_round_the_circle():
    a, b = (touchstone.loads(f"#\n1 0.5 {degrees}\n") for degrees in (179, -179))
    assert_close(compare(a, b, kind="phase").largest, 2)


def test_a_plot_marks_what_fails():
    ax = touchstone.plot(low_pass(), Figure().subplots(), limits="db:S21 > -3.02 in :2GHz")
    (crosses,) = (line for line in ax.lines if line.get_label() == "_fails")
    assert_close(crosses.get_xdata(), SWEEP[20:40] / 1e9)
    assert [text.get_text() for text in ax.texts] == ["fail: db:S21 > -3.02 in :2GHz"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"limits": "vswr < 2 in 1GHz:2GHz", "band": ":1GHz"}, "band had nothing"),
        ({"limits": "vswr < 2 in 1GHz:2GHz", "at": 1e9}, "--at. had nothing"),
        ({"columns": "max:vswr", "at": 1e9}, "--at. had nothing"),
        ({"at": 1e9, "ports": 2}, "no file is read"),
    ],
)
def test_an_argument_with_nothing_to_act_on_is_told(arguments, words):
    with pytest.warns(touchstone.TouchstoneWarning, match=words):
        table(low_pass(), **arguments)


def in_decibels(decibels, gigahertz=None):
    gigahertz = np.arange(1, len(decibels) + 1) if gigahertz is None else np.array(gigahertz)
    return Network(1e9 * gigahertz, 10 ** (np.array(decibels)[:, None, None] / 20))


TWICE = in_decibels([-20, -20, -20, -3, -3, -3], [1, 2, 3, 1, 2, 3])
SEGMENTS = in_decibels([-20, -20, -20, -20.1, -20], [1, 2, 3, 3, 4])
TWO_DIPS = in_decibels([-3, -3, -20, -20, -20, -3, -3, -3, -3, -20])
FALLING = in_decibels([-3, -4, -5])


@pytest.mark.parametrize(
    ("network", "limit", "word"),
    [
        (TWICE, "db < -10 in 1.2GHz:1.8GHz", "unknown"),
        (SEGMENTS, "db < -10 in 1.2GHz:1.8GHz", "pass"),
        (TWO_DIPS, "span:db<-10 < 4GHz", "unknown"),
        (TWO_DIPS, "span:db<-10 > 1GHz", "pass"),
        (FALLING, "min:db:at < 3.5GHz", "unknown"),
        (FALLING, "min:db:at > 2GHz", "pass"),
        (FALLING, "min:db:at < 2GHz", "fail"),
        (FALLING, "min:db:at < 3.5GHz in 1GHz:2.5GHz", "unknown"),
        (antenna(), "inductance < 1uH in 1GHz:3GHz", "unknown"),  # a capacitor below 2 GHz
        (antenna(), "inductance < 1uH in 2.1GHz:3GHz", "pass"),
        (antenna(), "inductance < 0 in 1GHz:1.9GHz", "pass"),
        (antenna(), "capacitance < 1nF in 2.1GHz:3GHz", "unknown"),
    ],
)
def test_a_verdict_that_unseen_values_could_overturn_is_unknown(network, limit, word):
    row = verdict(network, limit)
    assert row["verdict"] == word and (word != "unknown" or row["warning"])


def test_numbers_that_rest_on_a_guess_neither_pass_nor_fail():
    guessed = touchstone.loads("1 0.1 0\n2 0.2 0\n", warn=False)
    written = touchstone.loads(touchstone.dumps(guessed), warn=False)
    stated = touchstone.loads("1 0.1 0\n2 0.2 0\n", option_line="# GHz S MA R 50")
    words = [verdict(each, "vswr < 2")["verdict"] for each in (guessed, written, stated)]
    assert words == ["unknown", "unknown", "pass"]
    assert "in doubt (missing-option-line)" in compare(stated, guessed).ground


def test_both_ends_of_a_band_that_is_not_covered_are_named():
    warning = verdict(FALLING, "db < 0 in 0.5GHz:4GHz")["warning"]
    assert "starts at 1 GHz" in warning and "ends at 3 GHz" in warning


def test_a_tolerance_may_have_a_unit_and_by_default_is_only_rounding(cli):
    for name, farads in (("a.s1p", 10e-12), ("b.s1p", 12e-12)):
        touchstone.dump(one_port(SWEEP, 1 / (2j * np.pi * SWEEP * farads)), name)
    command = ["diff", "a.s1p", "b.s1p", "--kind", "capacitance"]
    statuses = [cli(*command, "--tolerance", x)[0] for x in ("1.9pF", "2.1pF", "2.1e-12", "1nH")]
    assert (cli(*command)[0], statuses) == (1, [1, 0, 0, 2])


def test_a_gap_in_the_band_is_a_difference():
    gappy = low_pass(SWEEP[(SWEEP < 1e9) | (SWEEP > 2e9)])
    found = compare(gappy, low_pass(), interpolate=True, band="0.5GHz:2.5GHz")
    assert not found.same and "the first has a gap" in found.differences[0]
    assert compare(gappy, low_pass(), interpolate=True, band="0.5GHz:0.9GHz").same


def test_only_the_points_that_were_compared_are_counted():
    with pytest.warns(touchstone.TouchstoneWarning, match="resonance"):
        found = compare(antenna(SWEEP + 1e6), antenna(SWEEP + 1e6), kind="q")
        above = compare(antenna(SWEEP + 1e6), antenna(SWEEP + 1e6), kind="q", band="2.5GHz:")
    assert found.same and found.compared == np.count_nonzero(SWEEP + 1e6 < 2e9)
    assert (above.same, above.compared) == (False, 0) and "resonance" in above.differences[0]


def test_unwrapped_phases_keep_the_turns_below_the_band():
    a, b = (Network(SWEEP, np.exp(-2j * np.pi * SWEEP * x)[:, None, None]) for x in (1e-9, 1.5e-9))
    assert_close(compare(a, b, kind="unwrapped-phase", band="2GHz:2GHz").largest, 360, 1e-9)


def test_a_plot_counts_a_network_that_it_cannot_judge(amplifier):
    both = [amplifier, replace(amplifier, noise=None)]
    ax = touchstone.plot(both, Figure().subplots(), limits="nf-min < 30")
    assert [text.get_text() for text in ax.texts] == ["1 unknown, 1 pass: nf-min < 30 (NFmin)"]


def test_a_plot_tells_of_a_verdict_beyond_its_band():
    with pytest.warns(touchstone.TouchstoneWarning, match="beyond the band that is drawn: fail"):
        touchstone.plot(low_pass(), Figure().subplots(), limits="db > -3 in 2GHz:", band=":1GHz")
