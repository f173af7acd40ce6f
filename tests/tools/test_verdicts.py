"""A pass is earned, and an answer says what it is of. Each circuit's answer is known."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import touchstone
from touchstone import Network, check, compare, dump, dumps, loads, merge, quantity, table
from touchstone.tools.plot import shortened

from ..conftest import assert_close
from ..helpers import warnings_of
from .circuits import delay_line, one_path
from .test_signoff import SWEEP, TWO_DIPS, antenna, in_series, low_pass, one_port, verdict

HEAD = "# GHz S RI R 50\n"
TWO = HEAD + "1 .1 0 .7 .1 .7 .1 .2 0\n2 .1 .1 .6 .2 .6 .2 .2 .1\n"
CSV = "Freq (GHz),S11 re,S11 im\n1,0.1,0\n2,0.2,0\n"
LOG_SWEEP = np.geomspace(1e6, 3e9, 401)

pytestmark = pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")


def verdicts(network, *limits, **arguments):
    return [row["verdict"] for row in table(network, limits=limits, **arguments)]


def padded(frequency, impedance, pad):
    """A part in series, with a capacitance from each of its ends to the ground."""
    end = 1 / impedance + 2j * np.pi * frequency * pad
    y = np.moveaxis([[end, -1 / impedance], [-1 / impedance, end]], 2, 0)
    return Network(frequency, y, parameter="Y").to("S")


def capacitor(frequency, farads, ohms=0.05, henries=0.5e-9):
    omega = 2 * np.pi * frequency
    return ohms + 1j * omega * henries + 1 / (1j * omega * farads)


def lines(*throughs):
    data = np.full((5, 2 * len(throughs), 2 * len(throughs)), 0.01 + 0j)
    for near, far in throughs:
        data[:, near - 1, far - 1] = data[:, far - 1, near - 1] = 0.9
    return Network(SWEEP[:5], data * np.exp(-1j * SWEEP[:5] / 4e9)[:, None, None])


@pytest.mark.parametrize("to", ["touchstone", "csv", "json"])
def test_a_stated_fill_follows_its_entries_through_every_format(to):
    whole = merge([(loads(TWO), [1, 2]), (loads(TWO), [1, 3])], fill=0)
    again = loads(dumps(replace(whole, comments=()).select([2, 3, 1]), to=to))
    assert verdicts(again, "db:S21 < -20", "db:S31 > -6") == ["unknown", "pass"]
    assert dumps(again).count("filled with") == 1 and "with 0: S12, S21\n" in dumps(again)
    assert verdicts(Network.from_skrf(whole.to_skrf()), "db:S32 < -20") == ["unknown"]


def test_a_flag_has_the_diagnostic_that_the_conversion_has():
    for job in (lambda: one_path().to("Z"), lambda: quantity(one_path(), "db", "Z21")):
        with pytest.warns(touchstone.TouchstoneWarning) as caught:
            job()
        assert [each.message.diagnostic.code for each in caught] == ["fill-mixed-in"]


def test_a_merge_tells_the_truth_about_its_fill(cli):
    Path("a.s2p").write_text(TWO)
    parts = ["--part", "a.s2p", "1,2", "--part", "a.s2p", "1,3"]
    cli("merge", "m.json", *parts, "--fill", "0")
    assert "nothing to act on" not in Path("m.json").read_text()
    Path("a.csv").write_text("f (GHz),S11 re,S11 im,S21 re,S21 im\n1,.1,0,.7,0\n2,.2,0,.6,0\n")
    parts = ["--part", "a.csv", "1,2", "--part", "a.csv", "2,1", "--option-line", "R 50"]
    for fill in ([], ["--fill", "0"]):
        status, out, err = cli("merge", "-", *parts, *fill)
        assert (status, err, loads(out)["S12"].tolist()) == (0, "", [0.7, 0.6])
    with pytest.raises(ValueError, match="finite"):
        merge([loads(TWO)], fill=np.nan)


@pytest.mark.parametrize(
    ("text", "limits", "words"),
    [
        (HEAD[2:] + "1 .1 0\n2 .2 0\n", ["vswr < 2"], ["pass"]),
        (HEAD + "1 .1 0\n#N/A .9 0\n3 .2 0\n", ["vswr < 2", "vswr < 1.3"], ["unknown", "fail"]),
        (
            HEAD + "1 1.25E-01 0.00E-01\n2 2.25E-01 0.00E-01\n3 1.25E-01 4.9",
            ["vswr < 2", "vswr < 1.5", "vswr < 2 in :2GHz"],
            ["unknown", "fail", "unknown"],
        ),
        ("! Data is not renormalized\n" + TWO, ["vswr < 2", "vswr < 1.1"], ["unknown"] * 2),
        (CSV, ["vswr < 2", "vswr < 1.1", "resistance_ohm < 99"], ["pass", "fail", "unknown"]),
        (
            CSV.replace("S11", "Z11"),
            ["resistance_ohm:Z11 < 1", "db:S11 < 0"],
            ["pass", "unknown"],
        ),
    ],
)
def test_a_doubt_blocks_what_it_reaches(text, limits, words):
    assert verdicts(loads(text), *limits) == words
    if "Z11" not in text:  # a copy cannot tell whether its Z was made from an S
        assert verdicts(loads(dumps(loads(text))), *limits) == words


def test_an_assumed_reference_blocks_all_once_it_is_mixed_in():
    assert verdicts(loads(CSV).renormalize(75), "vswr < 3") == ["unknown"]
    assert verdicts(loads(CSV).to("Z"), "resistance_ohm:Z11 < 99") == ["unknown"]


def test_a_rows_warning_has_its_line_and_its_code():
    (row,) = table(loads("! Lot 7\n1 0.1 0\n"), 1e9)
    assert row["warning"].startswith("line 2: ") and "[missing-option-line]" in row["warning"]


def test_one_trace_in_every_entry_is_no_measurement():
    trace = (0.8 + SWEEP / 1e11) * np.exp(-1j * SWEEP / 1e9)
    copies = Network(SWEEP, trace[:, None, None] * np.ones((2, 2)))
    for network in (copies, copies.select([2]), copies.at(SWEEP[1:] - 1e6), merge([copies])):
        assert verdicts(network, "db:S11 < -1") == ["unknown"]
    assert verdicts(merge([(copies, [1, 2]), (copies, [1, 3])], fill=0), "db:S21 < -1") == [
        "unknown"
    ]
    steady = replace(
        copies,
        data=np.where(SWEEP[:, None, None] > 2e9, np.nan, 0.99 * copies.data / abs(copies.data)),
    )
    assert verdicts(steady, "db:S21 > -1 in :1GHz") == ["unknown"]
    between_lines = replace(copies, data=copies.data / abs(copies.data) / 2)
    for resistor in (in_series(SWEEP, 100 + 0 * SWEEP), between_lines):
        assert verdicts(resistor, "db:S11 < -1") == ["pass"]


@pytest.mark.parametrize(
    "sweep",
    [np.geomspace(1e5, 6e9, 201), np.append(np.arange(1, 20) * 1e7, np.arange(2, 30) * 1e8)],
)
def test_a_delay_is_unknown_in_every_step_that_is_too_wide_for_it(sweep):
    line = delay_line(sweep, 10e-9)
    limits = "group-delay < 2ns in 1.6GHz:2GHz", "group-delay < 11ns in 20MHz:100MHz"
    assert verdicts(line, *limits) == ["unknown", "pass"]
    assert [each.code for each in line.at(1.85e9).diagnostics] == ["coarse-sweep"]


def test_the_other_sign_convention_is_named():
    line = delay_line(SWEEP, 1e-9)
    backwards = replace(line, data=line.data.conj())
    assert "sign convention" in warnings_of(lambda: quantity(backwards, "group-delay"))[0]
    found = [[each.code for each in check(x, physics=True)] for x in (line, backwards)]
    assert found == [[], ["not-causal"]]


@pytest.mark.parametrize(
    ("network", "limit", "word", "why"),
    [
        (low_pass(), "db:S21 > -3 in 2GHz:4GHz", "fail", "short of the band"),
        (low_pass(np.array([1e8, 1e9])), "db > -3 in 400MHz:500MHz", "unknown", "too far apart"),
        (low_pass(np.array([1e8, 1e9])), "db > -4 in 100MHz:1GHz", "pass", None),
        (antenna(), "vswr < 2.07 in 2GHz:2.075GHz", "unknown", "to settle this limit"),
        (antenna(), "min:db:at > 1.99GHz", "unknown", "between 1.95 GHz and 2.05 GHz"),
        (antenna(), "min:db:at > 1.94GHz", "pass", None),
        (antenna(), "span:vswr<2 > 141MHz", "unknown", "where the span ends"),
        (delay_line(SWEEP, 1e-9), "phase < -100 in 0.3GHz:0.7GHz", "unknown", "wraps"),
        (one_port(SWEEP, -5 + 1j * SWEEP / 1e8), "resistance_ohm < 1", "unknown", "negative"),
        (one_port(SWEEP, -5 + 1j * SWEEP / 1e8), "resistance_ohm < -1", "pass", None),
        (one_port(SWEEP, -5 + 1j * SWEEP / 1e8), "resistance_ohm > 0", "fail", None),
        (one_port(SWEEP, -5 + 1j * SWEEP / 1e8), "q > 1", "unknown", "negative"),
        (antenna(), "insertion_loss_db < 30 in :1GHz", "unknown", "is a reflection"),
        (low_pass(), "insertion_loss_db > -3", "unknown", "'insertion_loss_db < 3' or"),
        (low_pass(), "return_loss_db > -10", "unknown", "mean 'return_loss_db > 10'?"),
        (low_pass(), "span:db:S11<10 > 1GHz", "unknown", "mean 'span:db:S11< -10 > 1GHz'?"),
        (low_pass(), "linear < 3", "unknown", "mean 'db > -3' or 'db < -3'?"),
        (low_pass(), "db:S11 < 1e1 in 1:2GHz", "unknown", "mean 'db:S11 < -10 in 1:2GHz'?"),
        (delay_line(SWEEP, 3e-9), "span:group-delay<2 > 1GHz", "unknown", "mean 2.000 ns?"),
        (antenna(), "span:inductance<1uH > 1GHz", "unknown", "negative"),
        (low_pass(), "resistance_ohm:Y21 < 1", "pass", None),
        (TWO_DIPS, "span:db<-10:from < 4GHz", "unknown", "another run"),
        (low_pass(), "return_loss_db < -15", "unknown", "mean 'return_loss_db > 15'?"),
        (low_pass(), "db > 15", "fail", None),
        (low_pass(), "magnitude:S11 < 0.2", "unknown", "mean 'linear:S11 < 0.2'?"),
        (antenna(), "magnitude:Z11 < 90", "unknown", "mean 'linear:Z11 < 90'?"),
        (antenna(), "max:inductance:at > 1GHz in :1.9GHz", "unknown", "negative"),
        (low_pass(), "magnitude:S11 < 0.2dB", "pass", None),
        (low_pass(), "db:S11 < 0.5", "pass", None),
        (antenna(), "gain_db > -99 in :1GHz", "unknown", "no antenna's gain"),
        (low_pass(), "db:Z11 < 0.5", "unknown", None),
        (low_pass(), "group-delay < 2", "unknown", "mean 2.000 ns?"),
        (low_pass(), "group-delay < 2e-9", "pass", None),
        (low_pass(), "group-delay < 2s", "pass", None),
        (low_pass(), "inductance:Y21 > 10", "unknown", "mean 10.00 nH?"),
        (low_pass(), "db < 0 in 1:2", "unknown", "mean 1 GHz:2 GHz?"),
        (low_pass(), "db < 0 in :2400", "unknown", "mean :2.4 GHz?"),
        (low_pass(), "db < 0 in 1e9:2e9", "pass", None),
        (antenna(), "span:vswr<2 > 100", "unknown", "mean 100.0 MHz?"),
    ],
)
def test_a_verdict_and_its_reason(network, limit, word, why):
    row = verdict(network, limit)
    assert row["verdict"] == word
    assert why in row["warning"] if why else row["error"] or not row["warning"]


def test_a_gain_may_have_an_upper_limit(amplifier):
    assert verdicts(amplifier, "db:S21 < 30", "return_loss_db > -10") == ["pass", "unknown"]


def test_a_frequency_does_not_narrow_a_limit_on_an_extreme():
    assert verdicts(low_pass(), "max:vswr < 2", at="100MHz") == ["fail"]
    assert verdicts(low_pass(), "max:vswr < 2", at="100MHz", columns="vswr") == ["fail"]


def test_a_trace_that_does_not_suit_the_part_is_flagged():
    coil = padded(SWEEP, 4 + 2j * np.pi * SWEEP * 1e-9, 25e-15)
    by_s, by_y = (table(coil, "3GHz", columns=f"q:{x}21")[0] for x in "SY")
    assert "name Y21" in by_s["warning"] and by_y["warning"] is None
    assert_close(by_y["q:Y21"], 6 * np.pi / 4, 1e-9)
    series = loads(dumps(in_series(SWEEP, capacitor(SWEEP, 1e-12) + np.pi), digits=6))
    shunt = Network(
        SWEEP,
        (capacitor(SWEEP, 1e-11) * [[[1]], [[1]]] * [[1], [1]]).T + np.eye(2) * 1e-4,
        parameter="Z",
    )
    for network, trace, other in (
        (series, "Z21", "Y21"),
        (shunt, "Y21", "Z21"),
        (shunt, "S21", "Z21"),
    ):
        row = verdict(network, f"capacitance:{trace} < 1nF in 100MHz:100MHz")
        assert row["verdict"] == "unknown" and (row["error"] or f"name {other}" in row["warning"])
        assert verdicts(network, f"capacitance:{other} < 1nF in :1GHz") == ["pass"]


def test_a_q_that_the_last_digit_decides_is_unknown():
    network = one_port(SWEEP, capacitor(SWEEP, 1e-12, ohms=0.01))
    limit = "q > 5000 in :150MHz"
    assert verdicts(network, limit) == ["pass"]
    assert "digits" in verdict(loads(dumps(network, digits=4, format="MA")), limit)["warning"]
    three = loads("# Hz MA\n1e8 0.999 -34.88\n1.1e8 0.999 -38.13\n")  # of a Q of 455 and 413
    assert "3 digits" in verdict(three, "q > 500")["warning"]


@pytest.mark.parametrize("farads", [1e-11, 1e-9, 1e-5])
def test_the_resonance_of_a_capacitor_of_any_size(farads):
    sweep = np.append(0, np.geomspace(3e5, 6e9, 401))
    impedance = np.append(1e12, capacitor(sweep[1:], farads, ohms=0.003))
    (row,) = table(in_series(sweep, impedance), columns="srf:Y21")
    assert_close(row["srf:Y21"] * 2 * np.pi * np.sqrt(0.5e-9 * farads), 1, 2e-3)
    assert row["warning"] is None


def test_a_coils_first_resonance_and_limits_on_it(cli):
    def coil(frequency):
        omega = 2 * np.pi * frequency
        tank = 1 / (1 / (1 + 6e-6j * omega) + 10e-12j * omega)
        return in_series(frequency, tank + 20e-9j * omega)

    (row,) = table(coil(LOG_SWEEP), columns="srf:Y21,max:q:Y21")
    assert_close(row["srf:Y21"] * 2 * np.pi * np.sqrt(6e-6 * 10e-12), 1, 1e-3)
    assert row["warning"] is None
    limits = "srf:Y21 > 100MHz", "srf:Y21 > 19MHz", "srf:Y21 > 20.55MHz", "max:q:Y21 > 20"
    assert verdicts(coil(LOG_SWEEP), *limits) == ["fail", "pass", "unknown", "pass"]
    assert "resonate below" in verdict(coil(LOG_SWEEP[LOG_SWEEP > 3e7]), limits[0])["warning"]
    assert verdicts(coil(LOG_SWEEP), limits[0], band="1GHz:2GHz") == ["fail"]
    with pytest.raises(ValueError, match="takes no band"):
        verdicts(coil(LOG_SWEEP), "srf:Y21 > 100MHz in 50MHz:")
    twice = [low_pass(LOG_SWEEP).data, coil(LOG_SWEEP).data]
    assert verdicts(Network(np.tile(LOG_SWEEP, 2), np.vstack(twice)), limits[0]) == ["unknown"]
    assert verdicts(coil(LOG_SWEEP[LOG_SWEEP > 3e7]), "max:q:Y21 > 5") == ["unknown"]
    low = coil(LOG_SWEEP[LOG_SWEEP < 1e7])
    assert verdicts(low, "srf:Y21 > 5MHz", "srf:Y21 < 5MHz", limits[0]) == [
        "pass",
        "fail",
        "unknown",
    ]
    dump(low, "a.s2p")
    assert (
        json.loads(cli("table", "a.s2p", "--columns", "srf:Y21", "--to", "json")[1])[0]["srf:Y21"]
        is None
    )
    assert cli("table", "a.s2p", "--columns", "srf:Y21")[1].split() == ["file", "srf:Y21", "a.s2p"]


@pytest.mark.parametrize(
    ("z0", "named"),
    [
        (73, 73),
        ([50, 75], "50, 75 ohm"),
        (40 + 2j, "40+2j ohm"),
        (SWEEP[:, None] / 1e7, "5 to 300 ohm by frequency"),
    ],
)
def test_any_reference_but_50_ohm_is_named(z0, named):
    network = replace(low_pass(), z0=z0)
    words = named if isinstance(named, str) else f"{named} ohm"
    plain, other = table([low_pass(), network], limits="vswr < 99")
    assert (plain["reference"], other["reference"]) == (None, named) and words in other["ground"]
    assert (
        words in touchstone.plot(network, Figure().subplots()).get_legend().get_title().get_text()
    )
    overlay = touchstone.plot({"a": low_pass(), "b": network}, Figure().subplots(), traces="S21")
    assert [line.get_label() for line in overlay.lines] == ["a: S21", f"b ({words}): S21"]
    assert f"renormalised from {words} to 50 ohm" in compare(low_pass(), network).ground


def test_the_usual_reference_is_named_only_on_request():
    for network in (low_pass(), low_pass().to_mixed_mode("D1,2 C1,2")):
        assert "reference" not in table(network, 1e9)[0]
        assert table(network, 1e9, columns="reference")[0]["reference"] == 50


def test_a_default_trace_is_named_and_checked():
    across, along = lines((1, 3), (2, 4)), lines((1, 2), (3, 4))
    flagged, sound = table([across, along], 1e8, columns="insertion_loss_db")
    assert "S31 is clearly stronger" in flagged["warning"] and sound["warning"] is None
    assert sound["ground"] == "insertion_loss_db of S21"
    assert verdicts(across, "db < -30", "db:S21 < -30") == ["unknown", "pass"]
    bus = lines((1, 5), (2, 6), (3, 7), (4, 8))
    assert "Sdd31 is clearly stronger" in verdict(bus, "db:Sdd21 < -30")["warning"]
    assert verdicts(bus, "db:Sdd21 < -30", "db < -30", pairs="1,2 3,4 5,6 7,8") == [
        "pass",
        "unknown",
    ]
    assert "'1,2 3,4'" in verdict(across, "db < 0", pairs="1,3 2,4")["warning"]
    orders = "D1,2 D3,4 C1,2 C3,4", "D1,3 D2,4 C1,3 C2,4"
    assert verdicts([across.to_mixed_mode(x) for x in orders], "db < 0") == ["pass", "unknown"]
    selected = [loads(dumps(across.to_mixed_mode(x).select([1, 2]))) for x in orders]
    assert verdicts(selected, "db < 0") == ["pass", "unknown"]
    misnamed = loads(TWO, name="antenna.s1p")
    assert verdicts(misnamed, "db < 0", "db:S11 < 0", "vswr < 2") == ["unknown", "pass", "pass"]


def test_a_trace_of_modes_says_which_ports_it_is_of():
    network = lines((1, 3), (2, 4))
    assert verdict(network, "db > -3", pairs="1,2 3,4")["ground"].startswith(
        "Sdd21 (ports 1,2 to 3,4)"
    )
    (row,) = table(network, 1e8, columns="db:Sss22", pairs="3,4")
    assert row["ground"] == "db:Sss22 of Sss22 (port 1)" and "ask for S11" in row["warning"]


def test_a_difference_between_the_first_networks_points():
    fine = np.arange(10, 61) * 1e8
    flat = Network(fine[::10], np.full((6, 1, 1), 0.5))
    notched = Network(fine, np.where(fine == 25e8, 0.005, 0.5)[:, None, None])
    for pair in ((flat, notched), (notched, flat)):
        found = compare(*pair, interpolate=True, kind="db", tolerance=1)
        assert (bool(found), found.frequency) == (False, 25e8)
        assert_close(found.largest, 40)
    assert compare(flat, notched, interpolate=True, band="3GHz:5GHz")
    null = ((fine - 15.5e8) / 5e9)[:, None, None]  # its decibels are hard to interpolate
    pair = Network(fine[::10], null[::10]), replace(notched, data=null * 2 * notched.data)
    assert compare(*pair, interpolate=True, kind="db", tolerance=1).frequency == 25e8
    sloping = replace(flat, data=np.array([5, 5, 5, 4, 3, 2])[:, None, None] / 10)
    assert not compare(flat, sloping, interpolate=True, band="1GHz:3.5GHz", tolerance=0.01)


def test_names_that_share_only_their_ending_are_left_whole():
    names = ["transistor_of_one_maker.s2p", "another_makers_part.s2p"]
    assert shortened(names) == ("", names)


def test_a_file_of_crosstalk_needs_its_pairs_stated_and_then_passes():
    coupled = lines((1, 3), (2, 4))  # within each pair, here
    rising = np.linspace(0.05, 0.28, 5)[:, None, None]
    data = np.where(abs(coupled.data) > 0.5, coupled.data * rising, 0.001) + 0.13 * np.eye(4)
    crosstalk = replace(coupled, data=data)
    assert "state the pairs" in verdict(crosstalk, "db:Sdd21 < -35")["warning"]
    assert verdicts(crosstalk, "db:Sdd21 < -35", pairs="1,3 2,4") == ["pass"]
    lossy_lines = replace(crosstalk, data=crosstalk.data[::-1])
    assert verdicts(lossy_lines, "db:Sdd21 < -35", pairs="1,3 2,4") == ["unknown"]


def test_a_fixture_does_not_hide_how_a_part_is_connected():
    sweep = np.linspace(5e7, 6e9, 120)
    fixture = np.exp(-2j * np.pi * sweep * 20e-12)[:, None, None]
    series = in_series(sweep, capacitor(sweep, 1e-11))
    row = verdict(replace(series, data=series.data * fixture), "srf:Z21 > 1GHz")
    assert row["verdict"] == "unknown" and "name Y21" in row["warning"]


def test_a_delay_in_the_noise_does_not_fail():
    turns = np.radians([0, 170, 50, 60, 70, -100, 80])
    noise = Network(SWEEP[:7], 1e-5 * np.exp(-1j * turns)[:, None, None])
    assert verdicts(noise, "group-delay < 0.1ns") == ["unknown"]


def test_a_point_at_dc_opens_a_gap_only_if_much_of_the_band_is_in_it():
    near = low_pass(np.append(0, np.geomspace(1e7, 3e9, 2001)))
    assert verdicts(near, "db > -20", "db > -20 in :50MHz") == ["pass", "unknown"]
    assert verdicts(low_pass(np.append(0, SWEEP[20:])), "db > -20") == ["unknown"]


def test_a_delay_fails_between_two_gaps():
    line = delay_line(np.delete(SWEEP, [*range(10, 25), *range(35, 50)]), 1e-10)
    assert verdicts(line, "group-delay < 1ps in 0.5GHz:2.55GHz") == ["fail"]


def test_modes_can_be_selected_from_a_network_that_has_no_s():
    z0, modes = [100, 100, 25, 25], "D1,2 D3,4 C1,2 C3,4"
    network = Network([1e9], [np.diag([100, 100, -25, 25])], parameter="Z", z0=z0, mixed_mode=modes)
    assert network.select([1, 3]).data.tolist() == [[[100, 0], [0, -25]]]
