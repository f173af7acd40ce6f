"""A number that the data cannot support is flagged, in every tool, and no other is."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import touchstone
from touchstone import Network, check, dump, dumps, loads, quantity, table

from ..conftest import assert_close, random_network
from ..helpers import warnings_of
from .circuits import FREQUENCY, antenna, delay_line, one_path

FILLS = [0, 1, 1e-10, 1e-150, 1e-4]
STEPS = np.arange(1, 41) * 50e6


def row_of(network, folder, **arguments):
    dump(network, folder / "a.ts")
    (row,) = table(folder / "a.ts", **arguments)
    return row


@pytest.mark.parametrize("fill", FILLS)
def test_only_what_depends_on_a_fill_is_flagged(fill):
    def is_flagged(kind, trace):
        found = warnings_of(lambda: quantity(one_path(fill), kind, trace))
        return any("did not measure" in each for each in found)

    for asked in ("k S11", "mu S11", "max-gain S11", "vswr S22", "db S12", "db Z21", "db Sdd11"):
        assert is_flagged(*asked.split()), asked
    for asked in ("db S21", "vswr S11", "impedance S11", "q S21", "group-delay S21"):
        assert not is_flagged(*asked.split()), asked


@pytest.mark.parametrize("format", ["RI", "DB"])
def test_models_stay_quiet(format):
    attenuator = Network(FREQUENCY, np.tile([[0, 0.5], [0.5, 0]], (3, 1, 1)))
    amplifier = Network(FREQUENCY, np.tile([[0, 0], [10, 0]], (3, 1, 1)))
    cable = replace(attenuator, data=attenuator.data * [[[1]], [[0.9]], [[0.8]]])
    for model in (attenuator, amplifier, cable):
        network = loads(dumps(model, format=format))
        assert warnings_of(lambda x=network: (quantity(x, "k"), x.renormalize(75))) == []


def test_a_mode_that_leaves_the_fill_out_is_quiet():
    data = random_network(4).data.copy()
    data[:, :, 2:] = 0
    network = Network(FREQUENCY, data)
    assert warnings_of(lambda: quantity(network, "db", "Sdd21", pairs="1,2 3,4")) == []
    assert warnings_of(lambda: quantity(network, "db", "Sdd21", pairs="1,3 2,4"))


def test_a_table_leaves_out_or_flags_a_fill(tmp_path):
    usual = row_of(one_path(), tmp_path, at=1.5e8)
    assert "k" not in usual and usual["warning"] is None and usual["vswr"]
    assert "k depends on that" in row_of(one_path(), tmp_path, at=1e8, columns=["k"])["warning"]


@pytest.mark.parametrize("fill", FILLS)
def test_a_fill_outlives_interpolation_and_its_doubt_a_conversion(fill):
    assert (one_path(fill).at([1.5e8, 2.5e8])["S22"] == fill).all()
    with pytest.warns(UserWarning, match="mixes that"):
        text = dumps(one_path(fill).renormalize(75))
    assert "Doubt about the source (fill-mixed-in)" in text


@pytest.mark.parametrize("fill", FILLS)
def test_physics_judges_only_what_was_measured(fill):
    assert [x.code for x in check(one_path(fill), physics=True)] == ["unmeasured-entry"]
    active = replace(one_path(fill), data=one_path(fill).data * [[1, 1], [1.2, 1]])
    assert "not-passive" in [x.code for x in check(active, physics=True)]
    assert "scores depend" in warnings_of(one_path(fill).quality)[0]


def test_a_column_that_is_known_in_part_can_show_gain():
    data = np.tile([[0.1, 0.9], [0.9, 0]], (3, 1, 1)) * [[[1]], [[1.01]], [[1.02]]]
    assert "not-passive" not in [x.code for x in check(Network(FREQUENCY, data), physics=True)]
    data[:, 0, 1] = 1.1
    assert "not-passive" in [x.code for x in check(Network(FREQUENCY, data), physics=True)]


def test_check_gives_no_scores_of_a_fill_and_a_gate_checks_what_it_names(cli):
    dump(one_path(), "a.s2p")
    assert "reciprocity" not in cli("check", "a.s2p", "--physics")[1]
    Path("a.s1p").write_text("# GHz S RI R 50\n1 1.2 0\n")
    assert [cli("check", "a.s1p", *x)[0] for x in ([], ["--fail-on", "not-passive"])] == [0, 1]


def test_a_plot_leaves_out_a_fill_unless_it_is_named():
    ax = touchstone.plot(one_path(), Figure().subplots())
    assert [line.get_label() for line in ax.get_lines()] == ["S11", "S21"]
    with pytest.warns(UserWarning, match="S22 depends"):
        touchstone.plot(one_path(), Figure().subplots(), traces="S22")


def test_the_pairing_is_judged_before_the_sweep_is_cut(tmp_path):
    frequency = np.arange(1, 21) * 1e9
    loss = 0.9 ** np.arange(1, 21)[:, None, None]
    cable = Network(frequency, loss * np.kron(np.eye(2), [[0, 1], [1, 0]]) + 0.01 * loss)
    assert "1,3 2,4" in row_of(cable, tmp_path, at=19e9, columns=["db:Sdd21"])["warning"]
    in_band = row_of(cable, tmp_path, band=(18e9, 20e9), columns=["min:db:Sdd21"])
    assert "1,3 2,4" in in_band["warning"]
    with pytest.warns(UserWarning, match="1,3 2,4"):
        touchstone.plot(cable, Figure().subplots(), traces="Sdd21", band=(18e9, None))


@pytest.mark.parametrize("kind", ["group-delay", "unwrapped-phase"])
@pytest.mark.parametrize("nanoseconds", [0.1, 2, 4.9, 5.1, 9, 12, 16, 19.5])
def test_a_delay_is_right_or_flagged(kind, nanoseconds):
    found = warnings_of(lambda: quantity(delay_line(STEPS, nanoseconds * 1e-9), kind))
    assert ["too coarse" in each for each in found] == [True] * (nanoseconds > 5)


def test_a_rising_phase_is_no_fault_of_a_choke():
    choke = 1 / (1 / 2000 + 1j * 2 * np.pi * STEPS * 0.5e-12)
    network = Network(STEPS, (100 / (100 + choke))[:, None, None])
    assert (quantity(network, "group-delay")[:3] < 0).all()


def test_a_coarse_step_spoils_the_delay_beside_it_and_the_phase_after_it(tmp_path):
    line = delay_line(STEPS, 1e-9)
    jumps = replace(line, data=line.data * np.where(STEPS > 1e9, -1, 1)[:, None, None])
    for kind, expected in (("group-delay", [0, 1, 1, 0]), ("unwrapped-phase", [0, 0, 1, 1])):
        rows = [row_of(jumps, tmp_path, at=x, columns=[kind]) for x in (95e7, 1e9, 105e7, 11e8)]
        assert [bool(row["warning"]) for row in rows] == expected


def test_an_unsure_entry_flags_only_the_columns_that_use_it(tmp_path):
    line = delay_line(STEPS, 8e-9)
    network = replace(line, data=line.data + np.eye(2) * 0.1)
    assert row_of(network, tmp_path, at=75e6, columns=["vswr"])["warning"] is None
    assert "S21 turns" in row_of(network, tmp_path, at=75e6, columns=["phase"])["warning"]


def test_the_extremes_of_a_band(tmp_path):
    network = antenna(np.arange(2300, 2500, 5) * 1e6)
    columns = ["min:db:S11", "max:vswr", "min:resistance_ohm:Z11"]
    row = row_of(network, tmp_path, band=(2.35e9, 2.45e9), columns=columns, sort="min:db:S11:at")
    assert list(row)[:3] == ["file", "min:db:S11", "min:db:S11:at"] and row["warning"] is None
    assert_close(row["min:db:S11"], 20 * np.log10(7.5 / 107.5), 1e-9)
    assert_close([row["min:db:S11:at"], row["max:vswr:at"]], [2.405e9, 2.35e9])
    assert_close(row["min:resistance_ohm:Z11"], 57.5, 1e-9)


@pytest.mark.parametrize(
    ("band", "column", "key", "words"),
    [
        ((2.2e9, 2.45e9), "min:db", "warning", "starts at 2.3 GHz, above the band's 2.2 GHz"),
        ((1e9, 2e9), "max:db", "error", "no point is in this band"),
        (None, "min:noise-figure", "warning", "there is no noise data"),
    ],
)
def test_a_band_that_the_sweep_does_not_cover(tmp_path, band, column, key, words):
    network = antenna(np.arange(2300, 2500, 5) * 1e6)
    assert words in row_of(network, tmp_path, band=band, columns=[column])[key]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "give frequencies"),
        ({"band": (1, 2), "columns": ["vswr"]}, "min:vswr or max:vswr"),
        ({"band": (1, 2), "at": 1, "columns": ["vswr"]}, "there is none"),
        ({"band": (2, 1)}, "before it starts"),
        ({"band": 2}, "band must be"),
        ({"columns": ["min:impedance"]}, "is complex"),
        ({"at": 1e8, "sort": "impedance"}, "impedance:re"),
        ({"at": 1e8, "columns": ["phse:S21"]}, "did you mean phase"),
        ({"at": 1e8, "sort": "vsrw"}, "did you mean vswr"),
    ],
)
def test_a_request_that_cannot_be_honoured(tmp_path, arguments, words):
    with pytest.raises(ValueError, match=words):
        row_of(one_path(), tmp_path, **arguments)


def test_a_misspelt_column_gets_the_nearest_name(tmp_path):
    network = replace(one_path(), comments=["Vce = 3 V"])
    for wrong, right in (("retrun_loss_db", "return_loss_db"), ("VCE", "Vce")):
        with pytest.warns(UserWarning, match=f"did you mean {right}"):
            row_of(network, tmp_path, at=1e8, columns=[wrong])


def test_variables_as_makers_write_them_sort_by_size(tmp_path):
    values = ["\u22121 V", "500 \u03bcV", "2. mV", "+5 [V]", "10. V", "+85 (V)"]
    for number, value in enumerate(values):
        dump(replace(one_path(), comments=[f"EN = {value}"]), tmp_path / f"{9 - number}.json")
    rows = table(sorted(tmp_path.iterdir()), 1e8, sort="EN")
    assert [row["EN"] for row in rows] == values
    assert replace(one_path(), comments=["Temp= +85 (Deg C)"]).variables == {"Temp": "+85 (Deg C)"}


def test_a_variable_keeps_a_name_that_is_also_a_kind(tmp_path):
    network = replace(one_path(), comments=["VAR q=7"])
    row = row_of(network, tmp_path, at=1e8, columns=["q", "q:S21", "impedance:S11:re"])
    assert (row["q"], row["q:S21"]) == ("7", 0)
    assert_close(row["impedance:S11:re"], 50 * 1.3 / 0.7)
