from dataclasses import replace

import numpy as np
import pytest

from touchstone import Network, TouchstoneError, TouchstoneWarning, quantity

from ..conftest import SWEEP, assert_close, line, random_network


def test_quantities_of_a_delay_line():
    network = Network(
        SWEEP, line(0.2e-9, 0.1)[:, None, None] * [[0, 1], [1, 0]] + [[1 / 3, 0], [0, 0]]
    )
    assert_close(quantity(network, "db"), -20)
    assert_close(quantity(network, "phase")[:3], [-72, -144, 144])
    assert_close(quantity(network, "unwrapped-phase", "S12"), -72 * np.arange(1, 6))
    assert_close(quantity(network, "group-delay") * 1e9, 0.2)
    assert_close([quantity(network, "vswr")[0], quantity(network, "vswr", "S22")[0]], [2, 1])
    assert_close(quantity(network.to("Y"), "impedance", "S11"), 100)


@pytest.mark.parametrize("waves", ["power", "pseudo", "traveling"])
def test_impedance_and_k_do_not_depend_on_the_reference(waves, amplifier):
    load = Network([1], [[[30 - 40j]]], parameter="Z").renormalize(20 + 10j, wave_definition=waves)
    assert_close(quantity(replace(load.to("S")), "impedance"), 30 - 40j)
    other = amplifier.renormalize([20 + 10j, 90], wave_definition=waves)
    assert_close(quantity(other, "k"), quantity(amplifier, "k"), 1e-10)


def test_stability_by_the_textbook(amplifier):
    pad = Network([1], [[[0, 0.5], [0.5, 0]]])
    assert_close([*quantity(pad, "k"), *quantity(pad, "mu")], [2.125, 4])
    network = Network([1], [[[0.5j, 0.1], [2, 0.2]]])  # the determinant is -0.2 + 0.1j
    assert_close(quantity(network, "mu"), 0.75 / (abs(0.15 - 0.1j) + 0.2))
    assert_close(quantity(amplifier, "k"), amplifier.to_skrf().stability)


@pytest.mark.parametrize(
    ("ports", "points", "arguments"),
    [(2, 3, ("vswr", "S21")), (3, 3, ("k",)), (2, 1, ("group-delay",)), (1, 3, ("db", "Sdd11"))],
)
def test_quantities_that_do_not_exist(ports, points, arguments):
    with pytest.raises(TouchstoneError):
        quantity(random_network(ports, points), *arguments)


def test_differential_traces_from_a_single_ended_network():
    data = np.zeros((5, 4, 4), complex)
    data[:, [2, 0, 3, 1], [0, 2, 1, 3]] = line(0, 0.9)[:, None]
    data[:, [3, 0, 2, 1], [0, 3, 1, 2]] = 0.1
    network = Network(SWEEP, data)
    assert_close(quantity(network, "db", "Sdd21"), 20 * np.log10(0.8))
    assert_close(quantity(network, "db", "Scc21"), 0)
    other = network.select([1, 3, 2, 4])
    for pairs in ("1,3 2,4", [(1, 3), (2, 4)]):
        assert_close(quantity(other, "db", "Sdd21", pairs=pairs), 20 * np.log10(0.8))
    with pytest.warns(TouchstoneWarning, match="1,3 2,4"):
        quantity(other, "db", "Sdd21")
    assert_close(quantity(network.to_mixed_mode("C1,2 C3,4 D1,2 D3,4"), "db"), 20 * np.log10(0.8))
