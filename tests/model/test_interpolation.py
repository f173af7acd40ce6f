import numpy as np
import pytest

from touchstone import Network, dumps, load
from touchstone.model.rf.coarse import gaps

from ..conftest import SAMPLE, assert_close, random_network
from ..helpers import warnings_of
from ..tools.circuits import antenna, delay_line

UNEVEN = np.array([1, 1.5, 2.5, 3, 4, 4.25, 5]) * 1e9
WANTED = np.array([1.1, 2, 2.75, 4.1, 4.9]) * 1e9


def one_port(frequency, values):
    return Network(frequency, np.reshape(values, (-1, 1, 1)))


@pytest.mark.parametrize("points", [2, 3, 7])
def test_a_delay_is_exact(points):
    sweep = UNEVEN[:points]
    wanted = WANTED[sweep[-1] > WANTED]
    assert_close(delay_line(sweep, 0.2e-9).at(wanted).data, delay_line(wanted, 0.2e-9).data)


def test_a_cubic_is_exact():
    def curve(frequency):
        return np.polyval([0.002, -0.01, 0.05, 0.1], frequency / 1e9)

    assert_close(one_port(UNEVEN, curve(UNEVEN)).at(WANTED)["S11"], curve(WANTED))


def test_a_null_is_found_with_no_warning():
    coarse = antenna(np.arange(2.3e9, 2.5e9, 10e6))
    assert abs(abs(coarse.at(2.405e9)["S11"][0]) / (7.5 / 107.5) - 1) < 0.02
    with pytest.warns(UserWarning, match="too coarse"):
        assert abs(coarse.at(2.405e9, method="polar")["S11"][0]) > 1.5 * 7.5 / 107.5


def test_the_other_methods():
    network = one_port([1, 2], [0.4, 0.2 * np.exp(1j)])
    assert_close(network.at(1.5, method="linear")["S11"], 0.2 + 0.1 * np.exp(1j))
    assert_close(network.at(1.5, method="polar")["S11"], 0.3 * np.exp(0.5j))
    with pytest.raises(ValueError, match="auto, linear, polar"):
        network.at(1.5, method="cubic")


@pytest.mark.parametrize("parameter", "YZHG")
def test_the_parameter_makes_no_difference(amplifier, parameter):
    held = Network(amplifier.frequency, amplifier.to(parameter).data, parameter=parameter)
    assert_close(held.at(WANTED).to("S").data, amplifier.at(WANTED).data, 1e-9)
    assert np.array_equal(held.at([1e9, 1.1e9]).data[0], held.data[2])


def test_a_network_with_no_s_matrix_is_interpolated_as_it_is():
    network = Network([1, 2], [[[-50]], [[-30]]], parameter="Z")
    assert_close(network.at(1.5)["Z11"], -40)


@pytest.mark.parametrize("ports", [1, 2, 4])
def test_a_lossless_network_stays_passive(ports):
    unitary = np.linalg.qr(random_network(ports, 30).data)[0]
    network, result = Network(np.arange(30), unitary), []
    warnings_of(lambda: result.append(network.at(np.arange(0.25, 29, 0.5))))
    assert np.linalg.svd(result[0].data, compute_uv=False).max() < 1 + 1e-12


def test_an_amplifier_may_peak_between_its_points():
    assert_close(one_port(range(4), [2, 4, 4, 2]).at(1.5)["S11"], 4.25)


def test_no_cubic_swings_across_a_gap_and_the_doubt_is_written():
    network = one_port([1, 2, 3, 100, 101, 102], [0.5, 0.4, 0.5, 0.3, 0.4, 0.3])
    with pytest.warns(UserWarning, match="a guess: the sweep has a gap"):
        middle = network.at(51.5)
    assert_close(middle["S11"], 0.4)
    assert "(coarse-sweep)" in dumps(middle)
    assert 0.4 < network.at(2.5)["S11"][0].real < 0.5


def test_an_unknown_value_spoils_only_the_steps_beside_it():
    found = one_port(range(5), [0.1, 0.2, np.nan, 0.4, 0.5]).at([0.5, 1.5, 3.5])["S11"]
    assert_close(found.real, [0.15, np.nan, 0.45])


@pytest.mark.parametrize(
    ("sweep", "found"),
    [
        ([1, 2, 3, 50, 51], [2]),
        ([101, 102, 103, 150, 200, 201, 202], [2, 3]),
        ([0, 100, 101, 102], [0]),
        ([1, 10, 100, 1000], []),
        ([1, 2, 3, 13, 23, 33], []),
        ([1, 2, 3, 4, 8, 9], []),
        ([1, 100], []),
    ],
)
def test_what_is_a_gap(sweep, found):
    assert np.flatnonzero(gaps(np.array(sweep, float))).tolist() == found


def test_the_flag(cli, amplifier):
    cli("convert", SAMPLE, "a.s2p", "--at", "1.1GHz", "--interpolation", "linear", "--drop-noise")
    assert_close(load("a.s2p").data[0], 0.6 * amplifier.data[2] + 0.4 * amplifier.data[3], 1e-9)
    assert cli("convert", SAMPLE, "a.s2p", "--interpolation", "linear")[0] == 2


def test_a_sweep_of_two_points_can_be_too_coarse():
    with pytest.warns(UserWarning, match="too coarse"):
        one_port([1, 2], [0.5, -0.5j - 0.1]).at(1.5)


@pytest.mark.filterwarnings("ignore:.*has a gap")
def test_the_curve_is_a_cubic_until_that_would_magnify_errors_fourfold():
    # In the middle of 0, 1, 1 + w and 2 + w, the sizes of the weights add up to 1 + w^2 / (2 + 2w).
    for width, expected in ((6, 0.1 + 0.01 * 9 / 7), (8, 0.1)):
        network = one_port([0, 1, 1 + width, 2 + width], [0.09, 0.1, 0.1, 0.09])
        assert_close(network.at(1 + width / 2)["S11"], expected)
