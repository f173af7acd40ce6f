"""Other readers get the portable form of any network right."""

import tempfile
import warnings
from pathlib import Path

import numpy as np
import pytest
import skrf
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import touchstone
from tests.conftest import assert_close

COMMENTS = ["Port Impedance 1 2", "Gamma 1 2", "# GHz Z MA R 1", "[Version] 2.0", "word " * 400]


@st.composite
def networks(draw):
    """S on one resistance, which is the answer; and the same network held in some other way."""
    ports, points = draw(st.integers(1, 5)), draw(st.integers(1, 4))
    random = np.random.default_rng(draw(st.integers(0, 1000)))
    s = random.uniform(-0.3, 0.3, (points, ports, 2 * ports)).view(complex)
    frequency = np.cumsum(random.uniform(0.1, 1e9, points))
    comments = draw(st.lists(st.sampled_from(COMMENTS), max_size=3, unique=True))
    answer = touchstone.Network(frequency, s, comments=comments)
    held = answer.renormalize(draw(st.sampled_from([50, 37.5, 40 + 5j])))
    if ports == 4 and draw(st.booleans()):
        held = held.to_mixed_mode("D1,3 D2,4 C1,3 C2,4")
    return answer, held.to(draw(st.sampled_from("SYZHG" if ports == 2 else "SYZ")))


def by_skrf(path):
    network = skrf.Network(path)
    return network.f, network.s, network.z0


def by_libvna(path):
    from libvna.data import NPData

    file = NPData(filename=path)
    assert file.ptype_name.upper() == b"S"
    return np.array(file.frequency_vector), np.array(file.data_array), np.array(file.z0_vector)


@pytest.mark.parametrize("read", [by_skrf, pytest.param(by_libvna, marks=pytest.mark.external)])
@settings(max_examples=60)
@given(networks())
def test_a_peer_reads_the_portable_form(read, drawn):
    answer, held = drawn
    assume(read is by_skrf or answer.ports <= 4)  # libvna refuses a matrix row on two lines
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        path = str(Path(folder, f"a.s{answer.ports}p"))
        touchstone.dump(held, path, portable=True)
        frequency, s, z0 = read(path)
        assert touchstone.check(path, portable=True) == []
    assert_close(frequency, answer.frequency)
    assert_close(s, answer.data, 1e-9)
    assert_close(z0, 50)
