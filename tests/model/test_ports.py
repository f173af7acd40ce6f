import numpy as np
import pytest

import touchstone
from touchstone import TouchstoneError
from touchstone.model.rf.unmeasured import by_fill, unmeasured

from ..conftest import random_network
from ..helpers import warnings_of, with_entries


def test_select_by_name(cli):
    network = random_network(3, port_names=["gate", "drain 2", "gate"])
    assert np.array_equal(network.select(["drain 2", 3]).data, network.data[:, 1:, 1:])
    for name, words in (("gate", "more than one"), ("source", "no port is named 'source'")):
        with pytest.raises(TouchstoneError, match=words):
            network.select(name)
    mixed = touchstone.dumps(network.to_mixed_mode("D1,2 C1,2 S3")).encode()
    _, out, _ = cli("convert", "-", "-", "--select", "S3,D1,2", stdin=mixed)
    assert touchstone.loads(out).port_names == ("S3", "D1,2")


@pytest.mark.parametrize(
    ("entries", "suggested"),
    [
        ({(2, 1): 0.31, (4, 3): 0.31}, "1,3 2,4"),
        ({(2, 1): 0.1, (4, 3): 0.1}, None),  # weak and rising, as coupling is
        ({(2, 1): 0.25, (4, 3): 0.25, (1, 1): 0.1, (3, 3): 0.1}, None),
        ({(2, 1): 0.5, (4, 3): 0.5, (1, 1): 0.4, (3, 3): 0.4}, None),
        ({(1, 2): 0.9, (3, 4): 0.9}, "1,3 2,4"),
        ({(3, 1): 0.9, (4, 2): 0.9}, None),
        ({(2, 1): 0.9, (4, 3): 0.9, (3, 1): 0.6, (4, 2): 0.6}, None),
        ({(2, 1): 0.9, (4, 3): 0.9, (3, 1): 0.4, (4, 2): 0.4}, "1,3 2,4"),
        ({(2, 1): 2, (3, 4): 2, (3, 1): -2, (2, 4): -2}, "1,4 2,3"),
    ],
)
@pytest.mark.parametrize("ports", [4, 6])
def test_through_paths_suggest_other_pairs(entries, suggested, ports):
    """A pair fits unless a port clearly passes more than it reflects, and than the pair does."""
    network = with_entries(ports, entries)
    found = [
        x for x in warnings_of(lambda: touchstone.quantity(network, "db", "Sdd11")) if "paired" in x
    ]
    assert [f"--pairs '{suggested}'" in each for each in found] == ([True] if suggested else [])


@pytest.mark.parametrize(
    ("fills", "found"),
    [
        ({(0, 1): 0}, {}),
        ({(0, 1): 0, (1, 1): 0}, {"0": "S12, S22"}),
        ({(0, 1): 0, (0, 0): 0}, {"0": "S11, S12"}),
        ({(0, 1): 0, (1, 0): 0}, {}),
        ({(0, 1): 1}, {"1+0j": "S12"}),
        ({(0, 1): 1e-10j, (1, 1): 0}, {"0": "S22", "-200 dB": "S12"}),
        ({(0, 1): 1.001e-10}, {}),
        ({(0, 1): 0.999e-10}, {}),
        ({(0, 1): 1e-150}, {}),
        ({(0, 1): 1e-150, (1, 1): 1e-150}, {"-3000 dB": "S12, S22"}),
        ({(0, 1): 1e-5, (1, 1): 1e-5}, {"-100 dB": "S12, S22"}),
        ({(1, 1): 0}, {"0": "S22"}),
        ({(0, 0): 0.2, (1, 1): 0}, {}),
        ({(0, 1): [1, 0.5, 1]}, {}),
    ],
)
def test_what_counts_as_unmeasured(fills, found):
    data = random_network(2).data.copy()
    for (row, column), value in fills.items():
        data[:, row, column] = value
    network = touchstone.Network([1, 2, 3], data)
    assert by_fill(network, unmeasured(network)) == found


@pytest.mark.parametrize(("backward", "found"), [(0.5, {}), (1, {"1+0j": "S11, S12, S22"})])
def test_steady_magnitudes_are_a_model_only_if_every_port_is_driven(backward, found):
    network = touchstone.Network([1, 2, 3], [[[1, backward], [s21, 1]] for s21 in (1j, -1, -1j)])
    assert by_fill(network, unmeasured(network)) == found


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
    for gap, warned in ((1e-10, []), (1e-12, [True])):
        found = warnings_of(lambda gap=gap: with_entries(1, {(1, 1): 1 - gap}).to("Z"))
        assert ["nearly singular at 2 GHz" in x for x in found] == warned
