"""The data types themselves."""

import dataclasses
import pickle

import numpy as np
import pytest

import touchstone
from touchstone import Network, Noise, TouchstoneError

from ..conftest import assert_close, random_network

NOISE = Noise([1e9], [1.0], [0.3 + 0.2j], [20.0])


def test_public_names():
    assert all(getattr(touchstone, name) for name in touchstone.__all__)
    assert set(touchstone.__all__) <= set(dir(touchstone))


def test_frozen():
    data = np.ones((1, 1, 1), complex)
    network = Network([1], data)
    data[:] = 2
    assert network.data.item() == 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        network.parameter = "Z"
    with pytest.raises(ValueError, match="read-only"):
        network.data[0] = 0


def test_pickles_with_z0_still_a_view(amplifier):
    again = pickle.loads(pickle.dumps(amplifier))
    assert again == amplifier != dataclasses.replace(amplifier, z0=75)
    assert again.z0.shape == (23, 2) and again.z0.strides[0] == 0
    assert not again.data.flags.writeable


def test_repr(amplifier):
    assert repr(amplifier) == "<Network: 2-port S, 23 points, 500 MHz to 6 GHz, 6 noise points>"


@pytest.mark.parametrize(
    "changes",
    [
        {"frequency": [1, 2]},
        {"frequency": [1j]},
        {"data": np.zeros((1, 3, 2))},
        {"z0": [50, 50]},
        {"parameter": "T"},
        {"parameter": "H"},
        {"noise": NOISE},
        {"port_names": ["a"]},
        {"mixed_mode": "D1,2 S3 S2"},
    ],
)
def test_shapes_are_checked(changes):
    with pytest.raises(ValueError):
        Network(**{"frequency": [1], "data": np.zeros((1, 3, 3)), **changes})


def test_traces():
    network = random_network(12)
    for key, (row, column) in {
        "S21": (1, 0),
        "s12,3": (11, 2),
        "S1_12": (0, 11),
        (2, 1): (1, 0),
    }.items():
        assert np.array_equal(network[key], network.data[:, row, column])
    for key in ("Z21", "S111", "S13,1", "S01", "Sdd21", (0, 1), (1, 13)):
        with pytest.raises(LookupError):
            network[key]
    mixed = random_network(4, mixed_mode="D1,3 D2,4 C1,3 C2,4")
    assert np.array_equal(mixed["Scd21"], mixed.data[:, 3, 0])


def test_sorted():
    noise = Noise([2, 1], [5, 6], [0, 0], [1, 1])
    data = np.arange(3)[:, None, None] * np.ones((2, 2))
    network = Network([3, 1, 3], data, z0=[[10], [20], [30]], noise=noise)
    ordered = network.sorted()
    assert ordered.frequency.tolist() == [1, 3, 3]
    assert (ordered["S11"].tolist(), ordered.z0[:, 1].tolist()) == ([1, 0, 2], [20, 10, 30])
    assert ordered.noise.nf_min_db.tolist() == [6, 5]
    assert network.sorted(drop_repeats=True)["S11"].tolist() == [1, 0]


def test_select():
    network = random_network(3, z0=[10, 20, 30], port_names=["a", "b", "c"])
    chosen = network.select([3, 1])
    assert np.array_equal(chosen["S12"], network["S31"])
    assert (chosen.port_names, chosen.z0[0].tolist()) == (("c", "a"), [30, 10])
    for ports in ([], [0], [4], [1, 1]):
        with pytest.raises(TouchstoneError):
            network.select(ports)


def test_select_terminates_the_other_ports():
    tee = Network([1], [[[30, 20], [20, 50]]], parameter="Z")
    assert_close(tee.select([1]).data, 30 - 20 * 20 / (50 + 50))
    assert_close(tee.to("H").select([2, 1]).to("Z").data, [[50, 20], [20, 30]])


def test_select_modes():
    network = random_network(4).to_mixed_mode("D1,2 D3,4 C1,2 C3,4")
    differential = network.select([1, 2])
    assert (differential.mixed_mode, differential.port_names) == (None, ("D1,2", "D3,4"))
    assert_close(network.select([4, 3, 2, 1]).to_single_ended().data, random_network(4).data)


def test_select_says_when_noise_is_lost(amplifier):
    assert amplifier.select([1, 2]).noise == amplifier.noise
    with pytest.warns(touchstone.TouchstoneWarning, match="noise"):
        assert amplifier.select([2, 1]).noise is None


def test_noise_figure_agrees_with_the_admittance_form():
    source, best = 1 / (30 + 10j), (1 - (0.3 + 0.2j)) / (1 + (0.3 + 0.2j)) / 50
    factor = 10**0.1 + 20 / source.real * abs(source - best) ** 2
    assert_close(NOISE.figure_db((-20 + 10j) / (80 + 10j)), 10 * np.log10(factor))
    assert_close(NOISE.renormalize(75).figure_db((-45 + 10j) / (105 + 10j)), 10 * np.log10(factor))
    assert np.isnan(NOISE.figure_db(1.5)).all()


def test_noise_circles():
    centre, radius = NOISE.circle(2.5)
    assert_close(NOISE.figure_db(centre + radius * np.exp(1j * np.arange(6))[:, None]), 2.5)
    assert_close(np.ravel(NOISE.circle(1.0)), [0.3 + 0.2j, 0])
    assert np.isnan(NOISE.circle(0.5)).all()
