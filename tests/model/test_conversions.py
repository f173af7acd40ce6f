"""Against circuits with closed forms, and against scikit-rf on S data."""

import dataclasses
import itertools
from pathlib import Path

import numpy as np
import pytest
import skrf

import touchstone
from touchstone import Network, TouchstoneError, TouchstoneWarning

from ..conftest import SAMPLE, assert_close, random_network

WAVES = ("power", "pseudo", "traveling")
Z, Y, ANGLE = 20 + 30j, 0.01 - 0.02j, 0.7
SIN, COS = np.sin(ANGLE), np.cos(ANGLE)
CIRCUITS = {
    "series": {
        "S": np.array([[Z, 100], [100, Z]]) / (Z + 100),
        "Y": [[1 / Z, -1 / Z], [-1 / Z, 1 / Z]],
        "H": [[Z, 1], [-1, 0]],
        "G": [[0, -1], [1, Z]],
    },
    "shunt": {
        "S": np.array([[-50 * Y, 2], [2, -50 * Y]]) / (50 * Y + 2),
        "Z": np.full((2, 2), 1 / Y),
        "H": [[0, 1], [-1, Y]],
        "G": [[Y, -1], [1, 0]],
    },
    "pad": {
        "S": [[0, 0.5], [0.5, 0]],
        "Z": np.array([[250, 200], [200, 250]]) / 3,
        "Y": np.array([[5, -4], [-4, 5]]) / 150,
        "H": [[30, 0.8], [-0.8, 0.012]],
    },
    "line": {
        "S": np.array([[0, 1], [1, 0]]) * np.exp(-1j * ANGLE),
        "Z": np.array([[COS, 1], [1, COS]]) * -50j / SIN,
        "Y": np.array([[COS, -1], [-1, COS]]) * -0.02j / SIN,
    },
}


def circuit(name, parameter="S"):
    return Network([2e9], [CIRCUITS[name][parameter]], parameter=parameter)


@pytest.mark.parametrize("name", CIRCUITS)
def test_closed_forms(name):
    for start, end in itertools.product(CIRCUITS[name], repeat=2):
        converted = circuit(name, start).to(end.lower())
        assert converted.parameter == end
        assert_close(converted.data, CIRCUITS[name][end])


@pytest.mark.parametrize(("name", "missing"), [("series", "Z"), ("shunt", "Y")])
def test_singular_case_names_its_frequency(name, missing):
    for start in CIRCUITS[name]:
        data = [circuit("pad").to(start).data[0], CIRCUITS[name][start]]
        with pytest.raises(TouchstoneError, match=f"no {missing} matrix at 2 GHz"):
            Network([1e9, 2e9], data, parameter=start).to(missing)


def test_large_is_not_singular():
    assert_close(Network([1], [[[1e9]]], parameter="Z").to("S").to("Z").data, 1e9, 1e-7)
    assert_close(
        Network([1], [[[1e12, 0], [0, 1e-12]]], parameter="Z").to("Y").data, [[1e-12, 0], [0, 1e12]]
    )


def test_nan_stays_at_its_point():
    converted = Network([1, 2], [[[np.nan]], [[0]]]).to("Z")
    assert np.isnan(converted.data[0]).all() and converted.data[1] == pytest.approx(50)


def test_hybrid_needs_two_ports():
    with pytest.raises(TouchstoneError):
        random_network(3).to("H")


def test_renormalize_series_element():
    through = 2 * np.sqrt(25 * 100)
    expected = np.array([[Z + 75, through], [through, Z - 75]]) / (Z + 125)
    assert_close(circuit("series").renormalize([25, 100]).data, expected)
    assert_close(circuit("series", "Y").renormalize([25, 100]).to("S").data, expected)


@pytest.mark.parametrize(
    ("waves", "matched"), [("power", Z.conjugate()), ("pseudo", Z), ("traveling", Z)]
)
def test_complex_match(waves, matched):
    load = Network([1], [[[matched]]], parameter="Z").to("S")
    assert_close(load.renormalize(Z, wave_definition=waves).data, 0)


@pytest.mark.parametrize("waves", WAVES)
def test_against_scikit_rf(waves):
    z0 = np.array([40 + 9j, 60 - 5j, 30]) + np.arange(3)[:, None]
    ours = random_network(3, z0=z0, wave_definition=waves)
    theirs = skrf.Network(f=ours.frequency, s=ours.data.copy(), z0=z0, s_def=waves)
    assert_close(ours.to("Z").data, theirs.z, 1e-9)
    assert_close(ours.to("Y").data, theirs.y, 1e-9)
    theirs.renormalize(np.tile([70 - 20j, 25, 55 + 3j], (3, 1)))
    assert_close(ours.renormalize([70 - 20j, 25, 55 + 3j]).data, theirs.s, 1e-9)


def test_imaginary_reference():
    load = Network([1], [[[0]]], z0=30j, wave_definition="traveling")
    assert_close(load.to("Z").data, 30j)
    with pytest.raises(TouchstoneError, match="waves are not defined"):
        load.renormalize(30j, wave_definition="power")


def test_noise_is_carried_along(amplifier):
    at_75 = amplifier.renormalize(75).noise
    assert at_75.z0 == 75
    assert_close(at_75.figure_db(-0.2), amplifier.noise.figure_db(0))
    assert amplifier.renormalize(75 + 5j).noise == amplifier.noise


@pytest.mark.parametrize(
    ("parameter", "mixed", "single"),
    [
        ("S", [[0.5, 0.1], [0.3, -0.2]], [[0.35, -0.45], [-0.25, -0.05]]),
        ("Y", [[4, 0], [0, 8]], [[6, -2], [-2, 6]]),
        ("Z", [[100, 0], [0, 25]], [[50, 0], [0, 50]]),
    ],
)
def test_mixed_mode(parameter, mixed, single):
    network = Network([1], [single], parameter=parameter).to_mixed_mode("D1,2 C1,2")
    assert_close(network.data, mixed)
    assert_close(network.z0, [100, 25])
    assert_close(network.to_single_ended().data, single)
    assert_close(network.to_single_ended().z0, 50)
    assert_close(network.to_mixed_mode(["D2,1", "C1,2"]).data, np.array(mixed) * [[1, -1], [-1, 1]])


@pytest.mark.parametrize("parameter", "YZ")
def test_modes_commute_with_parameters(parameter):
    network, order = random_network(5, z0=[40, 60, 40, 60, 10]), "C1,3 D4,2 S5 D1,3 C2,4"
    assert_close(
        network.to(parameter).to_mixed_mode(order).data,
        network.to_mixed_mode(order).to(parameter).data,
        1e-10,
    )


def test_mixed_mode_against_scikit_rf():
    theirs = random_network(4).to_skrf()
    theirs.se2gmm(2)
    assert_close(random_network(4).to_mixed_mode("D1,2 D3,4 C1,2 C3,4").data, theirs.s, 1e-9)


def test_pair_needs_one_reference():
    with pytest.raises(TouchstoneError, match="renormalize first"):
        random_network(2, z0=[50, 75]).to_mixed_mode("D1,2 C1,2")
    with pytest.raises(TouchstoneError, match="renormalize first"):
        random_network(2, z0=50, mixed_mode="D1,2 C1,2").to_single_ended()


@pytest.mark.parametrize("z0", [50, [75, 20], 40 + 5j])
def test_scikit_rf_exchange(amplifier, z0):
    ours = Network(
        amplifier.frequency,
        amplifier.data,
        z0=z0,
        noise=amplifier.noise,
        port_names=["in", "out"],
        wave_definition="pseudo",
    )
    theirs = ours.to_skrf()
    assert_close(theirs.noise * 1e20, skrf.Network(SAMPLE).noise * 1e20)
    back = Network.from_skrf(theirs)
    assert (back.port_names, back.wave_definition) == (("in", "out"), "pseudo")
    assert np.array_equal(back.data, ours.data) and np.array_equal(back.z0, ours.z0)
    for name in ("frequency", "nf_min_db", "gamma_opt", "rn"):
        assert_close(getattr(back.noise.renormalize(50), name), getattr(ours.noise, name))


def test_scikit_rf_gets_s_and_modes():
    assert_close(circuit("pad", "Z").to_skrf().s, CIRCUITS["pad"]["S"])
    mixed = random_network(2).to_mixed_mode("C1,2 D2,1")
    theirs = mixed.to_skrf()
    assert Network.from_skrf(theirs).mixed_mode == mixed.mixed_mode
    theirs.params = None
    with pytest.warns(TouchstoneWarning, match="pair up"):
        assert Network.from_skrf(theirs).mixed_mode is None


@pytest.mark.parametrize("ohms", [1e12, 1e15])
def test_select_keeps_the_digits_of_a_large_impedance(ohms):
    z = touchstone.Network([1], [[[ohms, 10], [20, 50]]], parameter="Z")
    assert z.select([1]).data.item() == ohms - 10 * 20 / (50 + 50)
    y = touchstone.Network([1], [[[0.02, 0], [0, 1 / ohms]]], parameter="Y")
    assert y.select([2]).data.item() == 1 / ohms


@pytest.mark.parametrize("parameter", "YZ")
def test_select_ends_the_other_ports_in_their_references(parameter):
    network = random_network(4, z0=[10, 20 + 5j, 30, 40])
    found = dataclasses.replace(network.to(parameter)).select([3, 1])
    assert_close(found.to("S").data, network.data[:, [2, 0]][:, :, [2, 0]], 1e-11)


def test_select_of_ports_that_resonate():
    with pytest.raises(touchstone.TouchstoneError, match="resonate at 1 Hz"):
        touchstone.Network([1], [[[1, 1], [1, -50]]], parameter="Z").select([1])


@pytest.mark.parametrize("ohms", [1e2, 1e4, 1e6])
def test_a_singular_matrix_is_seen_after_an_earlier_conversion(ohms):
    shunt = touchstone.Network([1], np.full((1, 2, 2), ohms), parameter="Z")
    with pytest.raises(
        (touchstone.TouchstoneError, touchstone.TouchstoneWarning), match="singular"
    ):
        shunt.to("S").to("Y")
    assert_close(shunt.to("S").to("Z").data, shunt.data, 1e-7)


def test_a_nearly_singular_matrix_draws_a_warning():
    with pytest.warns(touchstone.TouchstoneWarning, match="nearly singular at 1 Hz"):
        touchstone.Network([1], [[[1 - 2e-13]]]).to("Z")


@pytest.mark.parametrize(
    ("fill", "name"), [(0, "0"), (1, "1.0j"), (1e-10, "-200"), (1e-150, "-3000")]
)
@pytest.mark.parametrize(
    "convert",
    [lambda x: x.to("Y"), lambda x: x.renormalize(75), lambda x: x.to_mixed_mode("D1,2 C1,2")],
)
def test_mixing_unmeasured_entries_draws_a_warning(fill, name, convert):
    data = random_network(2).data.copy()
    data[:, :, 1] = fill
    with pytest.warns(touchstone.TouchstoneWarning, match=f"S12, S22: {name}") as caught:
        convert(touchstone.Network([1, 2, 3], data))
    assert caught[0].filename == __file__
    assert touchstone.Network([1, 2, 3], data).renormalize(50).select([1]).ports == 1


def test_ideal_networks_convert_quietly():
    delay = np.exp(-1j * np.arange(1, 4))[:, None, None]
    for data in (
        [[[0, 0], [0.5, 0]]] * 3,
        [[0, 0.5], [0.5, 0]] * delay,
        [[0.1, 0], [5, 0.2]] * delay,
    ):
        assert touchstone.Network([1, 2, 3], data).to("Z").parameter == "Z"


def test_a_single_ended_name_on_a_mixed_mode_network():
    mixed = random_network(2).to_mixed_mode("D1,2 C1,2")
    with pytest.warns(touchstone.TouchstoneWarning, match="S21 is its Scd11"):
        assert np.array_equal(mixed["S21"], mixed["Scd11"])


def test_one_entry_of_a_scikit_rf_network(amplifier):
    theirs = dataclasses.replace(amplifier, port_names=["in", "out"]).to_skrf()
    for entry, name in ((theirs.s11, "S11"), (theirs.s21, "S21")):
        found = touchstone.Network.from_skrf(entry)
        assert np.array_equal(found["S11"], amplifier[name]) and found.noise is None
    theirs = theirs.s11
    vars(theirs).update(port_names=["in", "out"], _port_names=["in", "out"])  # as older ones leave
    assert touchstone.Network.from_skrf(theirs).port_names is None


def test_modes_follow_a_renumbering_in_scikit_rf():
    mixed = random_network(4, port_names=list("abcd")).to_mixed_mode("D1,2 D3,4 C1,2 C3,4")
    theirs = mixed.to_skrf()
    assert theirs.port_names == ["D1,2", "D3,4", "C1,2", "C3,4"]
    theirs.renumber([0, 1], [1, 0])
    back = touchstone.Network.from_skrf(theirs)
    assert (str(back.mixed_mode[0]), back.port_names) == ("D3,4", mixed.port_names)
    assert_close(back.to_single_ended().data, mixed.to_single_ended().data)


def test_modes_end_with_a_conversion_in_scikit_rf():
    single_ended = random_network(4)
    theirs = single_ended.to_mixed_mode("D1,2 D3,4 C1,2 C3,4").to_skrf()
    names = theirs.port_names
    theirs.gmm2se(2)
    theirs.port_names = names  # as it leaves them before 2.1
    back = touchstone.Network.from_skrf(theirs)
    assert back.mixed_mode is None
    assert_close(back.data, single_ended.data)


@pytest.mark.parametrize("gamma", [1, 1j, -1j, np.exp(0.7j), np.exp(2.9j)])
def test_noise_on_the_rim_survives_scikit_rf(gamma):
    network = random_network(2, noise=touchstone.Noise([1e9], [0.5], [gamma], [10]))
    back = touchstone.Network.from_skrf(network.to_skrf()).noise
    assert_close([*back.gamma_opt, *back.nf_min_db], [gamma, 0.5], 1e-9)


@pytest.mark.parametrize("gamma", [1.01j, -1])
def test_noise_that_scikit_rf_cannot_hold(gamma):
    with pytest.warns(touchstone.TouchstoneWarning, match="cannot hold"):
        random_network(2, noise=touchstone.Noise([1e9], [0.5], [gamma], [10])).to_skrf()


def test_numpys_error_state_is_never_shared():
    sources = Path(touchstone.__file__).parent.rglob("*.py")
    assert [path for path in sources if "@np.errstate" in path.read_text()] == []
