from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

import touchstone
from touchstone import Noise, check

from ..conftest import places
from ..construction.parts import FIRST, OPTIONS
from ..helpers import with_entries


def physics(network):
    return {each.code: each for each in check(touchstone.dumps(network), physics=True)}


def measured(ports, entries, **attributes):
    """With a noise floor, since exact zeros would be an analyser's fills."""
    network = with_entries(ports, entries, **attributes)
    floor = 1e-20 * np.arange(1, network.data.size + 1).reshape(network.data.shape)
    return replace(network, data=network.data + floor)


def test_an_amplifier_draws_one_remark(amplifier):
    (found,) = physics(amplifier).values()
    assert (found.code, found.severity, found.line) == ("amplifier", "note", 4)
    assert "S21 is 22.6 dB at 500 MHz" in found.message
    assert check(touchstone.dumps(amplifier)) == []


@pytest.mark.parametrize(
    ("s21", "s12", "expected"),
    [
        (0.9, 0.8995, []),
        (0.9, 0.897, ["not-reciprocal"]),
        (1.05, 1.05, ["not-passive"]),
        (1.15, 0.1, ["not-passive", "not-reciprocal"]),
        (1.25, 0.1, ["amplifier"]),
        (1.25, 0.7, ["not-passive", "not-reciprocal"]),
    ],
)
def test_what_physics_says(s21, s12, expected):
    network = touchstone.Network([1, 2], [[[0, s12], [s21, 0]]] * 2)
    assert sorted(physics(network)) == expected
    found = check(network, physics=True)
    assert sorted((each.code, each.line) for each in found) == [(code, None) for code in expected]


def test_worst_value_and_its_frequency():
    found = physics(
        touchstone.Network(
            [1e9, 2e9, 3e9], [[[0, 1.5], [1, 0]], [[0, 2], [2, 0]], [[0, 0], [0, 0]]]
        )
    )
    assert "is 2 (6.02 dB) at 2 GHz" in found["not-passive"].message
    assert "is 0.5 at 1 GHz" in found["not-reciprocal"].message
    assert (found["not-passive"].line, found["not-reciprocal"].line) == (3, 2)


def test_passivity_is_of_the_matrix_not_its_entries():
    assert list(physics(touchstone.Network([1], np.full((1, 2, 2), 0.6)))) == ["not-passive"]


@pytest.mark.parametrize("parameter", "SYZHG")
def test_passive_reciprocal_network_is_clean(parameter):
    assert (
        physics(touchstone.Network([1], [[[70, 20], [20, 90 + 5j]]], parameter="Z").to(parameter))
        == {}
    )


def test_physics_copes_with_nan():
    assert places(OPTIONS + "1 nan 0\n2 3 0\n", physics=True) == [
        ("not-a-number", 2, 3),
        ("not-passive", 3, 1),
    ]


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("-0.1 0.5 0 1", "below 0 dB"),
        ("1 1.5 0 1", "above 1"),
        ("1 0.5 0 -1", "negative"),
        ("3 0 0 0.2", "too small"),
        ("3 0 0 0.25", None),
    ],
)
def test_impossible_noise(row, fault):
    found = [each for each in check(f"{OPTIONS}{FIRST}1 {row}\n", physics=True) if each.line == 3]
    assert [fault in each.message for each in found] == ([True] if fault else [])


def physics_messages(network):
    return {x.code: x.message for x in touchstone.check(network, physics=True)}


@pytest.mark.parametrize(("row", "column"), list(permutations([1, 2, 3, 4], 2)))
def test_the_entry_at_fault_is_named(row, column):
    low, high = sorted([row, column])
    assert physics_messages(measured(4, {(row, column): 0.6})) == {
        "not-reciprocal": f"not reciprocal: |S{low},{high} - S{high},{low}| is 0.6 at 2 GHz, "
        "and IEEE 370 gives 66.67% (poor)"  # 1.2 / 12 costs one point of the three
    }
    assert physics_messages(measured(4, {(row, column): 100}))["amplifier"].startswith(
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
    found = physics_messages(measured(2, {(2, 1): forward, (1, 2): reverse}))
    assert found.keys() == ({"amplifier"} if is_amplifier else {"not-passive", "not-reciprocal"})


def test_the_edge_of_passivity():
    assert physics_messages(measured(1, {(1, 1): 1.00009})) == {}
    assert "not-passive" in physics_messages(measured(1, {(1, 1): 1.00011}))
    assert physics_messages(measured(1, {(1, 1): 10j}))["not-passive"].endswith(
        "10 (20 dB) at 2 GHz"
    )
    assert physics_messages(measured(2, {(1, 1): np.nan})) == {}


@pytest.mark.parametrize(("gamma", "z0"), [(0, 50), (0.6j, 75), (-0.3 + 0.4j, 20)])
@pytest.mark.parametrize(("share", "is_possible"), [(1.009, True), (1.011, False)])
def test_the_bound_on_noise(gamma, z0, share, is_possible):
    conductance = ((1 - gamma) / (1 + gamma) / z0).real
    nf_min_db = 10 * np.log10(1 + share * 4 * 7 * conductance)
    noise = Noise([1e9, 2e9], [0, nf_min_db], [0, gamma], [0, 7], z0)
    found = physics_messages(measured(2, {}, noise=noise))
    assert [x[-8:] for x in found.values()] == ([] if is_possible else ["at 2 GHz"])


def test_a_lossless_optimum_is_possible():
    assert physics_messages(measured(2, {}, noise=Noise([1e9], [0], [1j], [1]))) == {}


def test_names_of_traces_take_a_comma_from_ten_ports_on():
    for ports, name in ((9, "S91"), (10, "S10,1")):
        assert f" {name} is" in physics_messages(measured(ports, {(ports, 1): 9}))["amplifier"]


def test_a_slightly_negative_noise_resistance():
    found = physics_messages(measured(2, {}, noise=Noise([1e9], [0], [0], [-0.001])))
    assert found == {"impossible-noise": "Rn is negative at 1 GHz"}


def test_a_negative_reference_is_not_judged_as_it_stands():
    # S = 3 on -50 ohm is a resistor of 100 ohm.
    network = touchstone.Network([1], [[[3]]], z0=-50, wave_definition="traveling")
    assert check(network, physics=True) == []
