"""A verdict states its ground: which points and entries it rests on, unless those are all."""

import json
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import touchstone

from ..reach import must_reach, reached, slow
from .answers import kinds, saved, scratch_folder
from .circuits import circuits, overlapping_sweeps
from .running import called, run


@must_reach(in_part=0.3)
@slow
@given(overlapping_sweeps(), st.data())
def test_the_same_says_how_many_points_were_compared(sweeps, data):
    first, second = sweeps
    _, whole = data.draw(circuits(frequency=np.union1d(first, second)))
    whole = replace(whole, noise=None)
    spanned = np.count_nonzero(first >= second[0])
    with scratch_folder():
        names = saved(whole.at(first)), saved(whole.crop(second[0]), "b.ts")
        outcome = run("diff", *names, "--interpolate")
        as_json = json.loads(run("diff", *names, "--interpolate", "--json").output)
    assert outcome.status == 0
    if reached("in_part", spanned < len(first)):
        assert f"{spanned} of {len(first)}" in outcome.output
        assert f"{spanned} of {len(first)}" in str(as_json)


@slow
@given(circuits("one_path"), st.sampled_from(["itself", "a model"]), st.booleans())
def test_diff_names_what_was_not_measured(circuit, other, is_first):
    measured = circuit.network
    model = replace(measured, data=measured.data + measured.data[:, ::-1, ::-1] * [0, 1])
    with scratch_folder():
        names = [saved(measured), saved(measured if other == "itself" else model, "b.ts")]
        outcome = run("diff", *(names if is_first else names[::-1]))
    assert outcome.status == (other != "itself")
    assert "measure" in outcome.output and "largest difference" not in outcome.output


@must_reach(passed=0.1, unknown=0.1)
@given(
    circuits(),
    st.sampled_from(["db:S11", "db:S22", "vswr", "vswr:S22", "db", "k", "nf-min", "group-delay"]),
    st.sampled_from([(None, None), (1.13e9, 2.87e9), (0.7e9, None), (2e9, 3.5e9)]),
)
def test_a_pass_rests_on_measured_values_across_the_whole_band(circuit, column, band):
    network = circuit.network
    (row,), _ = called(touchstone.table, network, band=band, limits=f"{column} < 1e9")
    reached("unknown", row["verdict"] == "unknown")
    if not reached("passed", row["verdict"] == "pass"):
        assert row["verdict"] == "fail" or row["warning"] or row["error"]
        return
    sweep = network.noise.frequency if column == "nf-min" else network.frequency
    start, stop = band[0] or sweep[0], band[1] or sweep[-1]
    assert sweep[0] <= start and stop <= sweep[-1]
    assert circuit.kind != "one_path" or not column.endswith(("22", "k"))
    used = np.count_nonzero((start <= sweep) & (sweep <= stop))
    assert (f"all {used}" if used == len(sweep) else f"{used} of {len(sweep)}") in row["ground"]


@must_reach(same=0.3)
@given(circuits(), kinds, st.sampled_from([None, (1.13e9, 2.87e9)]))
def test_a_comparison_of_one_kind_names_it(circuit, kind, band):
    network = circuit.network
    try:
        found, _ = called(touchstone.compare, network, network.to("S"), kind=kind, band=band)
    except touchstone.TouchstoneError:
        return
    if reached("same", found.same):
        assert kind in found.ground and (not band or f" of {found.points} " in found.ground)
    else:
        assert found.differences and not found.largest


CHANGES = [
    "--select 2",
    "--select 2,1",
    "--at 2GHz",
    "--band 1GHz:2GHz",
    "--format DB --digits 3",
    "--format MA --digits 2",
    "--parameter Y",
]


@must_reach(written=0.5)
@slow
@given(
    circuits("band_pass"),
    st.sampled_from([0, 1, 0.003, -0.02j]),
    st.lists(st.sampled_from(CHANGES), min_size=1, max_size=2),
)
def test_no_series_of_conversions_turns_a_fill_into_a_measurement(circuit, fill, changes):
    network = circuit.network
    rows = zip(network.frequency, network["S11"], network["S21"], strict=True)
    text = "f (Hz),S11 complex,S21 complex\n" + "".join(f"{f},{a},{b}\n" for f, a, b in rows)
    port = 2  # which was not driven
    with scratch_folder():
        saved(touchstone.loads(text, fill=fill, option_line="R 50"))
        for change in changes:
            if not reached("written", run("convert", "a.ts", "a.ts", *change.split()).status == 0):
                return
            if "--select" in change:
                if port == 1 and change == "--select 2":
                    return
                port = 3 - port
        (row,), _ = called(touchstone.table, "a.ts", limits=f"linear:S{port}{port} < 1e9")
    assert row["verdict"] == "unknown"


@must_reach(differs=0.5)
@given(circuits("coil", "series_coil", "antenna", "band_pass"), kinds, st.floats(1.05, 3))
def test_the_same_means_equal_values_in_any_unit(circuit, kind, factor):
    a = circuit.network
    b = replace(a, data=a.data * factor * np.exp(1j * a.frequency / 1e10)[:, None, None])
    try:
        found, _ = called(touchstone.compare, a, b, kind=kind)
        one, other = (called(touchstone.quantity, each, kind)[0] for each in (a, b))
    except touchstone.TouchstoneError:
        return
    if reached("differs", not np.isclose(one, other, rtol=1e-3, atol=0, equal_nan=True).any()):
        assert not found.same
