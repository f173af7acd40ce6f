"""Worse never looks better, and a value beyond its formula's range is flagged."""

from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import touchstone

from ..reach import must_reach, reached, slow
from .answers import asked, saved, scratch_folder
from .circuits import circuits
from .running import called

factors = st.sampled_from([1.01, 1.5, 3, 10, 50])


def scaled(network, reflections=1, transmissions=1):
    factor = np.where(np.eye(network.ports), reflections, transmissions)
    return replace(network, data=network.data * factor)


def rows_of(networks, *arguments, **keywords):
    with scratch_folder():
        names = [saved(network, f"{number}.ts") for number, network in enumerate(networks)]
        return called(touchstone.table, names, *arguments, **keywords)[0]


@must_reach(above_one=0.2)
@slow
@given(circuits(), factors)
def test_a_larger_reflection_is_no_better_match(circuit, factor):
    worse = scaled(circuit.network, reflections=factor)
    reached("above_one", (asked(worse, "linear", "S11")[0] > 1).any())
    assert (asked(worse, "vswr")[0] >= asked(circuit.network, "vswr")[0]).all()
    good, bad = rows_of([circuit.network, worse], band=(1e9, 3e9))
    assert bad["max:vswr"] >= good["max:vswr"]
    assert bad["min:return_loss_db"] <= good["min:return_loss_db"]


@slow
@given(circuits(), factors, st.sampled_from(["insertion_loss_db", "gain_db"]))
def test_a_weaker_path_and_a_larger_reflection_show_more_loss(circuit, factor, column):
    worse = scaled(circuit.network, reflections=factor, transmissions=1 / factor)
    good, bad = rows_of([circuit.network, worse], 2e9, columns=[column])
    sign = 1 if column == "insertion_loss_db" else -1
    is_reflection_gain = column == "gain_db" and worse.ports == 1
    assert sign * bad[column] > sign * good[column] or bad["warning"] or is_reflection_gain


@slow
@given(circuits("coil", "series_coil"))
def test_no_q_comes_from_beyond_resonance_without_a_flag(circuit):
    trace = "S11" if circuit.kind == "coil" else "S21"
    impedance, _ = asked(circuit.network, "impedance", trace)
    peak = (impedance.imag / impedance.real).max()  # beyond resonance, the reactance is negative
    (row,) = rows_of([circuit.network], columns=[f"max:q:{trace}"])
    assert np.isclose(row[f"max:q:{trace}"], peak)
    assert "resonance" in " ".join(asked(circuit.network, "q", trace)[1])


@given(circuits("series_coil"), st.sampled_from(["impedance", "inductance", "capacitance"]))
def test_a_value_that_includes_the_other_ports_load_is_flagged(circuit, kind):
    assert asked(circuit.network, kind)[1] and not asked(circuit.network, kind, "S21")[1]


UNITS = [
    {"um": 1e-6, "mm": 1e-3, "cm": 1e-2, "meter": 1, "m": 1, "mil": 25.4e-6, "in": 0.0254},
    {"": 1, "k": 1e3, "M": 1e6, "ohm": 1, "kohm": 1e3, "mOhm": 1e-3},
    {"fF": 1e-15, "pF": 1e-12, "nF": 1e-9, "farad": 1},
    {"uA": 1e-6, " mA": 1e-3, " A": 1},
    {"Hz": 1, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9},
]


@slow
@given(st.sampled_from(UNITS), st.data())
def test_variables_sort_by_size(units, data):
    sizes = st.tuples(st.sampled_from([1, 2.2, 30, 500]), st.sampled_from(list(units)))
    chosen = data.draw(st.lists(sizes, min_size=2, max_size=4))
    size_of = {f"{number}{unit}": number * units[unit] for number, unit in chosen}
    networks = [
        touchstone.Network([1], [[[0.1]]], comments=["Variables:", f"X = {text}"])
        for text in size_of
    ]
    found = [size_of[row["X"]] for row in rows_of(networks, 1, sort="X")]
    assert (np.diff(np.log(found)) > -1e-9).all()


bands = st.sampled_from(["", " in 1.13GHz:2.87GHz", " in :2.01GHz", " in 2GHz:9GHz"])


@must_reach(passed=0.1, failed=0.1)
@slow
@given(
    circuits(), factors, st.sampled_from(["vswr < 3", "db:S11 <= -8", "linear:S11 < 0.5"]), bands
)
def test_a_larger_reflection_gets_no_better_verdict(circuit, factor, limit, band):
    worse = scaled(circuit.network, reflections=factor)
    good, bad = rows_of([circuit.network, worse], limits=limit + band)
    reached("passed", good["verdict"] == "pass")
    assert not reached("failed", good["verdict"] == "fail") or bad["verdict"] != "pass"
    assert bad["margin"] <= good["margin"]


@must_reach(has_span=0.2)
@slow
@given(circuits("antenna", "band_pass"), factors)
def test_a_larger_reflection_gives_no_wider_span(circuit, factor):
    worse = scaled(circuit.network, reflections=factor)
    good, bad = (x["span:vswr<3"] for x in rows_of([circuit.network, worse], columns="span:vswr<3"))
    reached("has_span", bad > 0)
    assert bad <= good
