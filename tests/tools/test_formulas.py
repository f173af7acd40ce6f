import numpy as np
import pytest

from touchstone import Network, Noise, TouchstoneError, TouchstoneWarning, quantity

from ..conftest import assert_close
from .circuits import FREQUENCY, OMEGA, REFERENCES, from_voltages, in_series, in_shunt

COIL = 2 + 1j * OMEGA * 40e-9
CAPACITOR = 0.5 + 1 / (1j * OMEGA * 12e-12)
ANY_REFERENCE = pytest.mark.parametrize("z0", REFERENCES)
ANY_WAVES = pytest.mark.parametrize("waves", ["power", "pseudo", "traveling"])


@ANY_REFERENCE
@ANY_WAVES
def test_a_coil_in_series(z0, waves):
    network = in_series(COIL, z0, waves)
    for trace in ("S21", "S12", "Y21", "Y11", "H11", "G22"):
        assert_close(quantity(network, "impedance", trace), COIL, 1e-9)
        assert_close(quantity(network, "inductance", trace) * 1e9, 40, 1e-9)
        assert_close(quantity(network, "q", trace), OMEGA * 40e-9 / 2, 1e-9)
    assert_close(quantity(network, "impedance", "S11"), COIL + z0[1], 1e-9)
    assert_close(quantity(network, "impedance", "S22"), COIL + z0[0], 1e-9)


@ANY_REFERENCE
@ANY_WAVES
def test_a_capacitor_in_shunt(z0, waves):
    network = in_shunt(CAPACITOR, z0, waves)
    for trace in ("Z21", "Z11", "H22", "G11"):
        assert_close(quantity(network, "capacitance", trace) * 1e12, 12, 1e-9)
        assert_close(quantity(network, "q", trace), 1 / (OMEGA * 12e-12 * 0.5), 1e-9)
    assert (quantity(network, "inductance", "Z21") < 0).all()


def test_what_gives_no_impedance():
    with pytest.raises(TouchstoneError, match="H21 is a ratio"):
        quantity(in_series(COIL), "impedance", "H21")
    assert np.isnan(quantity(Network([0], [[[0.5j]]]), "inductance")).all()


def test_a_letter_or_a_default_that_could_mislead_draws_a_word():
    with pytest.warns(TouchstoneWarning, match="includes the loads at the other ports"):
        assert_close(quantity(in_series(COIL), "q"), COIL.imag / 52, 1e-9)
    with pytest.warns(TouchstoneWarning, match="S11 stands in for Z11"):
        assert_close(quantity(Network([1], [[[1 / 3]]]), "vswr", "Z11"), 2)


def test_the_parts_of_a_value():
    network = Network([1], [[[0.3 - 0.4j]]])
    found = [quantity(network, kind)[0] for kind in ("linear", "real", "imaginary")]
    assert_close(found, [0.5, 0.3, -0.4])
    with pytest.raises(ValueError, match="did you mean imaginary"):
        quantity(network, "imaginery")


def transistor(feedback, z0, waves):
    """200 ohm in, 100 ohm out, 0.1 S forward, and so many siemens in reverse."""
    admittances = np.tile([[1 / 200, feedback], [0.1, 1 / 100]], (3, 1, 1))
    return from_voltages(np.eye(2), admittances, z0, waves)


@ANY_REFERENCE
@ANY_WAVES
def test_the_most_gain_does_not_depend_on_the_references(z0, waves):
    one_way = 0.1**2 * 200 * 100 / 4
    assert_close(quantity(transistor(1e-15, z0, waves), "max-gain"), 10 * np.log10(one_way), 1e-9)
    # K is (2 g11 g22 - Re(y12 y21)) / |y12 y21|: 3 here, and -0.9 below.
    stable = transistor(2.5e-4, z0, waves)
    assert_close(quantity(stable, "max-gain"), 10 * np.log10(400 * (3 - 8**0.5)), 1e-9)
    assert_close(quantity(stable, "max-gain", "S12"), 10 * np.log10((3 - 8**0.5) / 400), 1e-9)
    assert_close(quantity(transistor(0.01, z0, waves), "max-gain"), 10, 1e-9)


def test_k_above_one_is_not_enough_for_mag():
    network = Network([1], [[[2, 0.01], [1, 2]]])
    assert quantity(network, "k") > 1
    assert_close(quantity(network, "max-gain"), 20)


def test_mu_of_each_side():
    network = Network([1], [[[0.5, 0], [3, 0.2]]])  # with no feedback, mu is 1 / |S22|
    assert_close([quantity(network, "mu", x)[0] for x in (None, "S11", "S22")], [5, 5, 2])


@pytest.mark.parametrize("source", [50, 75, 30 + 20j])
def test_the_noise_figure_is_for_a_source_equal_to_the_reference(source):
    best = 40 + 10j
    noise = Noise(FREQUENCY[:2], [1, 1], [(best - 50) / (best + 50)] * 2, [8, 8])
    network = Network(FREQUENCY, np.full((3, 2, 2), 0.1), z0=[source, 50], noise=noise)
    factor = 10**0.1 + 8 / (1 / source).real * abs(1 / source - 1 / best) ** 2
    assert_close(quantity(network, "noise-figure"), [*[10 * np.log10(factor)] * 2, np.nan])
    with pytest.raises(TouchstoneError, match="not for S12"):
        quantity(network, "noise-figure", "S12")
    with pytest.raises(TouchstoneError, match="no noise data"):
        quantity(in_series(COIL), "noise-figure")
