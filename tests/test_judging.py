"""The edges and the words of what is judged from a network's numbers."""

import warnings
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

import touchstone
from touchstone import Network, Noise, Quality, TouchstoneError, compare, merge
from touchstone.model.rf.port_pairs import suggests_other_pairs
from touchstone.model.rf.unmeasured import surely_unmeasured

from .conftest import assert_close, random_network

SWEEP = [1e9, 2e9, 3e9]


def with_entries(ports, entries, points=(1,), **attributes):
    """Zero but for these entries, by port numbers, at these points."""
    data = np.zeros((3, ports, ports), complex)
    for (row, column), value in entries.items():
        data[points, row - 1, column - 1] = value
    return Network(SWEEP, data, **attributes)


def physics(network):
    return {x.code: x.message for x in touchstone.check(network, physics=True)}


def warnings_of(action):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        action()
    return [str(each.message) for each in caught]


@pytest.mark.parametrize(("row", "column"), list(permutations([1, 2, 3, 4], 2)))
def test_the_entry_at_fault_is_named(row, column):
    low, high = sorted([row, column])
    assert physics(with_entries(4, {(row, column): 0.6})) == {
        "not-reciprocal": f"not reciprocal: |S{low},{high} - S{high},{low}| is 0.6 at 2 GHz, "
        "and IEEE 370 gives 66.67% (poor)"  # 1.2 / 12 costs one point of the three
    }
    assert physics(with_entries(4, {(row, column): 100}))["amplifier"].startswith(
        f"an amplifier: S{row}{column} is 40 dB at 2 GHz"
    )


@pytest.mark.parametrize(
    ("forward", "reverse", "is_amplifier"),
    [
        (1.2, 0, False),
        (1.21, 0, True),
        (4, 2, False),
        (4, 1.99, True),
        (9, 4.4, True),
        (1.5, 0.8, False),
    ],
)
def test_what_is_an_amplifier(forward, reverse, is_amplifier):
    found = physics(with_entries(2, {(2, 1): forward, (1, 2): reverse}))
    assert found.keys() == ({"amplifier"} if is_amplifier else {"not-passive", "not-reciprocal"})


def test_the_edge_of_passivity():
    assert physics(with_entries(1, {(1, 1): 1.00009})) == {}
    assert "not-passive" in physics(with_entries(1, {(1, 1): 1.00011}))
    assert physics(with_entries(1, {(1, 1): 10j}))["not-passive"].endswith("10 (20 dB) at 2 GHz")
    assert physics(with_entries(2, {(1, 1): np.nan})) == {}


@pytest.mark.parametrize(("gamma", "z0"), [(0, 50), (0.6j, 75), (-0.3 + 0.4j, 20)])
@pytest.mark.parametrize(("share", "is_possible"), [(1.009, True), (1.011, False)])
def test_the_bound_on_noise(gamma, z0, share, is_possible):
    conductance = ((1 - gamma) / (1 + gamma) / z0).real
    nf_min_db = 10 * np.log10(1 + share * 4 * 7 * conductance)
    noise = Noise([1e9, 2e9], [0, nf_min_db], [0, gamma], [0, 7], z0)
    found = physics(with_entries(2, {}, noise=noise))
    assert [x[-8:] for x in found.values()] == ([] if is_possible else ["at 2 GHz"])


def test_a_lossless_optimum_is_possible():
    assert physics(with_entries(2, {}, noise=Noise([1e9], [0], [1j], [1]))) == {}


@pytest.mark.parametrize(
    ("metric", "limits"),
    [("passivity", (99.9, 99, 80)), ("reciprocity", (99.9, 99, 80)), ("causality", (80, 50, 20))],
)
def test_grades(metric, limits):
    scores = [limit + step for limit in limits for step in (0.01, 0)]
    grades = [replace(Quality(0, 0, 0), **{metric: x}).grades[metric] for x in scores]
    assert grades == ["good", *["acceptable"] * 2, *["inconclusive"] * 2, "poor"]


def test_the_quality_of_nothing_known():
    assert dict(Network([1], [[[np.nan]]]).quality()) == dict.fromkeys(Quality(0, 0, 0), 0)


@pytest.mark.parametrize(
    ("entries", "suggests"),
    [
        ({(2, 1): 0.31, (4, 3): 0.31}, True),
        ({(2, 1): 0.29, (4, 3): 0.29}, False),
        ({(2, 1): 0.7}, True),
        ({(4, 3): 0.7}, True),
        ({(1, 2): 0.9, (3, 4): 0.9}, False),
        *(({(2, 1): 0.9, (4, 3): 0.7, x: 0.81}, False) for x in [(3, 1), (4, 2), (4, 1), (3, 2)]),
        *(({(2, 1): 0.9, (4, 3): 0.7, x: 0.79}, True) for x in [(3, 1), (4, 2), (4, 1), (3, 2)]),
        (
            {(2, 1): 0.9, (4, 3): 0.7, **dict.fromkeys([(3, 1), (4, 2), (4, 1), (3, 2)], 0.21)},
            False,
        ),
    ],
)
@pytest.mark.parametrize("ports", [4, 6])
def test_through_paths_suggest_the_other_pairs(entries, suggests, ports):
    """At the lowest frequency, they must be above 0.3 and twice the paths between the lines."""
    data = with_entries(ports, entries).data
    assert suggests_other_pairs(data, np.array([2, 1, 3])) == suggests


@pytest.mark.parametrize(
    ("fills", "found"),
    [
        ({(0, 1): 0}, {}),
        ({(0, 1): 0, (1, 1): 0}, {"0": 2}),
        ({(0, 1): 0, (0, 0): 0}, {"0": 2}),
        ({(0, 1): 0, (1, 0): 0}, {}),
        ({(0, 1): 1}, {"1+0j": 1}),
        ({(0, 1): 1e-10j, (1, 1): 0}, {"0": 1, "-200 dB": 1}),
        ({(0, 1): 1.001e-10}, {}),
        ({(0, 1): 0.999e-10}, {}),
        ({(1, 0): 1e-150}, {"-3000 dB": 1}),
        ({(0, 1): [1, 0.5, 1]}, {}),
    ],
)
def test_what_counts_as_unmeasured(fills, found):
    data = random_network(2).data.copy()
    for (row, column), value in fills.items():
        data[:, row, column] = value
    assert {name: x.sum() for name, x in surely_unmeasured(data).items()} == found


@pytest.mark.parametrize(
    ("degrees", "size", "is_coarse"),
    [
        (89, 0.5, False),
        (91, 0.5, True),
        (-91, 0.5, True),
        (170, 0.0021, True),
        (170, 0.0019, False),
    ],
)
def test_a_sweep_is_coarse_past_a_quarter_turn_of_an_entry_that_matters(degrees, size, is_coarse):
    data = np.full((3, 3, 3), 2, complex)
    data[:, 2, 1] = size * np.exp(1j * np.radians([150, 150, 150 + degrees]))
    found = warnings_of(lambda: Network(SWEEP, data).at([1.5e9, 2.5e9]))
    assert ["2.5 GHz: S32 turns" in x for x in found] == ([True] if is_coarse else [])


def test_a_zero_takes_its_neighbours_phase():
    network = Network(SWEEP, [[[0]], [[1j]], [[0]]])
    assert_close(network.at([1.25e9, 2.25e9])["S11"], [0.25j, 0.75j])


def test_the_worst_disagreement_of_a_merge_is_placed():
    whole = random_network(4)
    data = whole.data.copy()
    data[2, 3, 1] += 0.25
    data[1, 1, 1] += 0.125
    other = replace(whole, data=data)
    parts = [(whole.select([1, 3]), [1, 3]), whole, (other.crop(2e9).select([4, 2]), [4, 2])]
    merged = merge(parts)
    assert merged.diagnostics[0].message.endswith("is 0.25, in S42 at 3 GHz")
    assert_close(merged.data, (whole.data + data) / 2)


def test_the_references_that_clash_are_named():
    first = random_network(3, z0=[10, 20, 30])
    for z0, words in (([30, 21], "port 2 refers to 21"), ([[30, 20], [30, 20], [31, 20]], "to 31")):
        before = 20 if "21" in words else 30
        with pytest.raises(TouchstoneError, match=f"{words} ohm in part 2 and to {before} before"):
            merge([first, (random_network(2, z0=z0), [3, 2])])
    low, high = random_network(1).crop(None, 1e9), random_network(1, z0=[[1], [1], [2]]).crop(3e9)
    with pytest.raises(TouchstoneError, match="to 2 ohm in part 2 and to 50 before"):
        merge([low, replace(high, z0=2)])


def test_a_part_that_is_all_zero_was_measured():
    assert not merge([with_entries(2, {})]).data.any()


@pytest.mark.parametrize("ports", [[1], [1, 1], [1, 2, 3], [0, 1], [1, 10_001], [1, 3]])
def test_the_ports_of_a_part(ports):
    with pytest.raises(TouchstoneError, match=r"different number|from 1 to|no part has port 2"):
        merge([(random_network(2), ports)], fill=0)


def test_noise_differences_are_measured_and_placed():
    noise = Noise(SWEEP, [1, 1, 1], [0, 0, 0], [10, 10, 10], 20)
    other = Noise(SWEEP[1:], [1.5, 1], [0, 0.25j], [10, 15], 20)
    first, second = (with_entries(2, {}, noise=x) for x in (noise, other))
    assert compare(first, second).differences[1:] == (
        "noise: NFmin in dB differs by 0.5 at 2 GHz",
        "noise: Gamma-opt differs by 0.25 at 3 GHz",
        "noise: Rn / R differs by 0.25 at 3 GHz",
    )
    assert len(compare(first, second, tolerance=0.25).differences) == 2
    assert compare(first, replace(first, noise=None)).differences == (
        "noise: only the first has any",
    )


def test_the_first_name_that_differs():
    first, second = (random_network(3, port_names=list(x)) for x in ("abc", "abd"))
    assert compare(first, second).differences == ("names: port 3 is 'c' against 'd'",)
    assert compare(random_network(3), first).differences == ("names: only the second has any",)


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
        "resistance_ohm reactance_ohm phase warning error"
    )
    assert [row["gain_db"] is None for row in rows] == [True, True, False]
    (row,) = touchstone.table(tmp_path / "a.s1p", 1e9, columns="impedance")
    assert (row["impedance:re"], row["impedance:im"]) == (150, 0)


@pytest.mark.parametrize("parameter", ["Z", "Y"])
def test_ending_ports_that_resonate_or_are_unknown(parameter):
    load = 50 if parameter == "Z" else 1 / 50
    with pytest.raises(TouchstoneError, match="resonate at 2 GHz"):
        with_entries(2, {(2, 2): -load}, parameter=parameter).select([1])
    unknown = with_entries(3, {(3, 2): np.nan}, parameter=parameter).select([1])
    assert np.isnan(unknown.data).ravel().tolist() == [False, True, False]


def test_where_a_conversion_fails():
    with pytest.raises(TouchstoneError, match="no Z matrix at 2 GHz"):
        with_entries(1, {(1, 1): 1}).to("Z")
    with pytest.raises(TouchstoneError, match="not defined for the reference at 3 GHz"):
        with_entries(2, {}, z0=[[50, 50], [50, 50], [50, -50]]).to("Z")
    for gap, warned in ((1e-11, []), (1e-13, [True])):
        found = warnings_of(lambda gap=gap: with_entries(1, {(1, 1): 1 - gap}).to("Z"))
        assert ["nearly singular at 2 GHz" in x for x in found] == warned


@pytest.mark.parametrize(("share", "count"), [(0.5e-13, 3), (2e-13, 2), (-0.5e-13, 3), (-2e-13, 2)])
def test_frequencies_that_differ_by_rounding_are_one(share, count):
    first = with_entries(1, {})
    other = Network([0.5e9, 3e9, 2e9 * (1 + share), 1e9], np.zeros((4, 1, 1)))
    assert compare(first, other).differences[0].endswith(f"; {count} in common")


def test_lists_of_traces_are_cut_short():
    whole = random_network(4)
    with pytest.raises(TouchstoneError, match="has S13, S14, S23, S24, S31, S32, S41, S42: add"):
        merge([(whole.select(x), x) for x in ([1, 2], [3, 4])])
    with pytest.raises(TouchstoneError, match="S34, S41 and 2 more: add"):
        merge([(whole.select(x), x) for x in ([1], [2, 3], [4])])


def test_names_of_traces_take_a_comma_from_ten_ports_on():
    for ports, name in ((9, "S91"), (10, "S10,1")):
        assert f" {name} is" in physics(with_entries(ports, {(ports, 1): 9}))["amplifier"]


def test_a_slightly_negative_noise_resistance():
    found = physics(with_entries(2, {}, noise=Noise([1e9], [0], [0], [-0.001])))
    assert found == {"impossible-noise": "Rn is negative at 1 GHz"}


def test_a_constant_reference_that_clashes_with_a_later_point():
    first, second = random_network(1), random_network(1, z0=[[50], [50], [60]])
    with pytest.raises(TouchstoneError, match="to 60 ohm in part 2 and to 50 before"):
        merge([first, second])


def test_interpolating_unknown_noise_is_quiet():
    noise = Noise([1e9, 3e9], [np.inf, 1], [0, 0], [1, 3])
    assert with_entries(2, {}, noise=noise).at(2e9).noise.rn.tolist() == [2]
