"""Same network, same answer: no result depends on how the network is written or held."""

import copy
import pickle

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import touchstone

from ..reach import must_reach, reached, slow
from .answers import KINDS, are_close, asked, kinds, plotted, saved, scratch_folder
from .circuits import BUILDERS, circuits
from .running import called

# The exact zeros of the others come back from a conversion as rounding, whose phase is anything.
MEASURED = [kind for kind in BUILDERS if kind not in ("one_path", "ideal_model")]
MIXED_MODE = circuits("balun", "mixed_mode_channel")


@st.composite
def disguises(draw, network):
    """Draw the same network in another notation, parameter or order of its modes."""
    way = draw(
        st.sampled_from(["notation", "parameter", *["order"] * 4 * bool(network.mixed_mode)])
    )
    if reached("order", way == "order"):
        return network.select(draw(st.permutations(range(1, network.ports + 1))))
    if way == "parameter":
        try:
            return called(network.to, draw(st.sampled_from("YZHG")))[0]
        except touchstone.TouchstoneError:
            return network
    notation = {
        "format": draw(st.sampled_from(["RI", "MA", "DB"])),
        "unit": draw(st.sampled_from(["Hz", "MHz", "GHz"])),
        "version": draw(st.sampled_from([None, "2.0", "2.1"])),
    }
    return touchstone.loads(touchstone.dumps(network, **notation))


@must_reach(order=0.05)
@given(circuits(*MEASURED) | MIXED_MODE, st.data())
def test_a_quantity_is_the_same_in_any_disguise(circuit, data):
    other = data.draw(disguises(circuit.network))
    for kind in data.draw(st.lists(kinds, min_size=4, max_size=4)):
        (one, warnings), (again, more) = asked(circuit.network, kind), asked(other, kind)
        assert are_close(one, again, kind), kind
        assert bool(warnings) == bool(more), kind


@must_reach(order=0.05)
@slow
@given(circuits(*MEASURED) | MIXED_MODE, st.data())
def test_the_default_table_is_the_same_in_any_disguise(circuit, data):
    with scratch_folder():
        names = saved(circuit.network), saved(data.draw(disguises(circuit.network)), "b.ts")
        one, again = touchstone.table(names, 2.05e9, band=(1.2e9, 2.9e9))
    for key, value in one.items():
        if key == "error" or (isinstance(value, float) and not key.endswith(":at")):
            assert are_close(value, again[key]), key


@slow
@given(MIXED_MODE, st.data())
def test_the_default_plot_shows_the_same_curves_in_any_order_of_modes(circuit, data):
    network = circuit.network
    other = network.select(data.draw(st.permutations(range(1, network.ports + 1))))
    one, again = (sorted(map(list, plotted(each)[0].values())) for each in (network, other))
    assert are_close(one, again)


CHANGES = {
    "to S": lambda network: network.to("S"),
    "to Y": lambda network: network.to("Y"),
    "to Z": lambda network: network.to("Z"),
    "renormalize": lambda network: network.renormalize(network.z0 * 1.5),
    "single-ended": lambda network: network.to_single_ended(),
    "crop": lambda network: network.crop(1e9, 3e9),
    "at": lambda network: network.at([1.1e9, 2.2e9]),
}
COPIES = [copy.copy, copy.deepcopy, lambda network: pickle.loads(pickle.dumps(network))]


def changed(network, change):
    try:
        return called(CHANGES[change], network)
    except touchstone.TouchstoneError:
        return None, []


@given(circuits(), st.lists(st.sampled_from(list(CHANGES)), min_size=2), st.sampled_from(COPIES))
def test_a_copy_behaves_as_its_original(circuit, changes, copied):
    network = circuit.network
    for change in changes[:4]:
        result, warnings = changed(network, change)
        assert (result, warnings) == changed(copied(network), change)
        network = result or network


SINGLE_ENDED = [kind for kind in BUILDERS if kind not in ("balun", "mixed_mode_channel")]
OF_ANY_TRACE = [kind for kind in KINDS if not kind.startswith(("noise", "nf", "gamma", "rn"))]


@given(circuits(*SINGLE_ENDED), st.sampled_from(OF_ANY_TRACE), st.data())
def test_renumbering_the_ports_only_renames_the_results(circuit, kind, data):
    network = circuit.network
    order = data.draw(st.permutations(range(1, network.ports + 1)))
    row, column = (data.draw(st.integers(1, network.ports)) for _ in range(2))
    renumbered, _ = called(network.select, order)
    one, warnings = asked(network, kind, f"S{order[row - 1]}{order[column - 1]}")
    again, more = asked(renumbered, kind, f"S{row}{column}")
    assert are_close(one, again, kind) and bool(warnings) == bool(more)


@given(
    circuits("channel", "differential_amplifier"),
    st.permutations([1, 2, 3, 4]),
    st.sampled_from([None, "stated"]),
)
def test_a_differential_gain_is_right_or_flagged_however_the_ports_are_numbered(
    circuit, order, stated
):
    ends = [(1, 2), (3, 4)] if circuit.kind == "channel" else [(1, 3), (2, 4)]
    pairs = [[order.index(port) + 1 for port in end] for end in ends]
    expected, _ = asked(circuit.network, "db", "Sdd21", pairs=ends)
    renumbered = circuit.network.select(order)
    if stated:
        assert are_close(asked(renumbered, "db", pairs=pairs)[0], expected)
        return
    found, warnings = asked(renumbered, "db", "Sdd21")
    if sorted(pairs[0]) in ([1, 2], [3, 4]):
        assert not warnings
    else:  # two lines that run opposite ways are a channel too, and differ only by their coupling
        assert warnings or (circuit.kind == "channel" and np.abs(found - expected).max() < 3)


@given(circuits("ideal_model", "one_path"), st.sampled_from(["RI", "MA", "DB"]), st.data())
def test_a_fill_is_told_from_a_models_constant_in_any_notation(circuit, format, data):
    order = data.draw(st.permutations(range(1, circuit.network.ports + 1)))
    network = touchstone.loads(touchstone.dumps(circuit.network.select(order), format=format))
    quality, warnings = called(network.quality)
    assert bool(warnings) == (circuit.kind == "one_path") and np.isfinite(quality.passivity)
