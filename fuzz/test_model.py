"""However a network is written, reading gives that network."""

import re

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import touchstone
from touchstone.testing.model import meaning

from . import laws
from .liberties import LIBERTIES, files, models
from .reach import must_reach, reached, slow


def assert_means(network, model):
    assert isinstance(network, touchstone.Network), network
    expected = meaning(model)
    assert network.frequency.tolist() == expected["frequency"]
    assert network.parameter == model.parameter
    assert [str(mode) for mode in network.mixed_mode or ()] == (model.modes or [])
    laws.assert_close(network.data, expected["data"])
    assert np.array_equal(network.z0, expected["z0"])
    assert (network.noise is None) == (not model.noise)
    for name, values in (expected["noise"] or {}).items():
        laws.assert_close(getattr(network.noise, name), values)


def names(model):
    return st.sampled_from([f"a.s{model.ports}p", "a.ts"])


@must_reach(noise=0.1, modes=0.05, blocks=0.02)
@given(st.data(), models())
def test_conforming_files(data, model):
    content = data.draw(files(model))
    network = laws.outcome(content, data.draw(names(model)), strict=True)
    assert_means(network, model)
    reached("noise", model.noise)
    reached("modes", model.modes)
    reached("blocks", model.impedances)
    allowed = {"reference-in-comments"}
    if content[-1:].isdigit():  # by chance, the last number can look like the start of a longer one
        allowed.add("cut-short")
    assert {each.code for each in network.diagnostics} <= allowed


@must_reach(network=0.9)
@slow
@given(st.data(), models(), st.sets(st.sampled_from(LIBERTIES), min_size=1))
def test_liberties_in_any_combination(data, model, liberties):
    content = data.draw(files(model, liberties))
    network = laws.outcome(content, data.draw(names(model)))
    if not reached("network", getattr(network, "code", None) != "ambiguous-comma"):
        # Only where the file's commas could all be thousands separators.
        assert re.search(r"[1-9][0-9]{0,2},[0-9]{3}\b", network.excerpt)
        assert "decimal mark or" in network.message
    else:
        assert_means(network, model)
