from dataclasses import replace

import numpy as np
import pytest

from touchstone import Network, Noise, TouchstoneError, TouchstoneWarning

from ..conftest import SWEEP, assert_close, line
from ..helpers import THREE_POINTS, warnings_of, with_entries


def test_crop(rich):
    part = rich.crop(3e9, 5e9)
    assert (part.frequency.tolist(), part.noise.rn.tolist()) == ([3e9, 4e9, 5e9], [20, 30])
    for name in ("data", "z0", "propagation"):
        assert np.array_equal(getattr(part, name), getattr(rich, name)[2:])
    assert rich.crop() == rich and rich.crop(stop=2e9).frequency.tolist() == [1e9, 2e9]
    with pytest.warns(TouchstoneWarning, match="noise data is left out"):
        assert rich.crop(5e9).noise is None
    with pytest.raises(TouchstoneError, match="the sweep is 1 GHz to 5 GHz"):
        rich.crop(1.1e9, 1.9e9)


def test_sorted_takes_everything_along(rich):
    backwards = Network(
        SWEEP[::-1],
        rich.data[::-1],
        z0=rich.z0[::-1],
        propagation=rich.propagation[::-1],
        noise=rich.noise,
    )
    assert backwards.sorted() == rich


def test_at_is_exact_on_points_and_polar_between_them(rich):
    assert rich.at(SWEEP) == rich
    found = rich.at([2e9, 2.75e9, 4.5e9])
    assert np.array_equal(found.data[0], rich.data[1])
    assert_close(found["S11"][1], 0.5 * 2.75 * np.exp(-2j * np.pi * 0.55))  # across 180 degrees
    assert_close([found.z0[1], found.propagation[1]], [[51.75, 50 + 3.5j], [1.75j, 3.5j]])
    assert found.noise.frequency.tolist() == [2e9, 2.75e9]
    noise = [found.noise.nf_min_db[1], found.noise.gamma_opt[1], found.noise.rn[1]]
    assert_close(noise, [1.75, 0.35 * np.exp(0.375j * np.pi), 17.5])
    assert_close(Network([1, 2], [[[0]], [[1j]]]).at(1.5).data, 0.5j)
    assert Network([1, 2], [[[1]], [[np.nan]]]).at([1, 1.5]).data[0] == 1


def test_at_invents_nothing(rich):
    for outside in (0.99e9, [2e9, 5.01e9]):
        with pytest.raises(TouchstoneError, match="outside the sweep, 1 GHz to 5 GHz"):
            rich.at(outside)
    with pytest.raises(TouchstoneError, match="do not rise"):
        Network([1, 1], np.ones((2, 1, 1))).at(1)
    for nothing in ([], np.nan, [[2e9]]):
        with pytest.raises(ValueError, match="one frequency"):
            rich.at(nothing)
    with pytest.warns(TouchstoneWarning, match="spans none"):
        rich.at(1e9)
    coarse = Network(SWEEP, line(0.3e-9)[:, None, None] * [[0, 0], [1, 0]])
    with pytest.warns(TouchstoneWarning, match="told at 1.5 GHz: S21 turns"):
        coarse.at([1e9, 1.5e9])
    assert replace(coarse, data=coarse.data * 1e-4 + np.eye(2)).at(1.5e9).ports == 2  # only noise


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
    found = warnings_of(lambda: Network(THREE_POINTS, data).at([1.5e9, 2.5e9], method="polar"))
    assert ["2.5 GHz: S32 turns" in x for x in found] == ([True] if is_coarse else [])


def test_a_zero_takes_its_neighbours_phase():
    network = Network(THREE_POINTS, [[[0]], [[1j]], [[0]]])
    assert_close(network.at([1.25e9, 2.25e9], method="polar")["S11"], [0.25j, 0.75j])


def test_interpolating_unknown_noise_is_quiet():
    noise = Noise([1e9, 3e9], [np.inf, 1], [0, 0], [1, 3])
    assert with_entries(2, {}, noise=noise).at(2e9).noise.rn.tolist() == [2]
