"""A verdict states its ground: which points and entries it rests on, unless those are all."""

import json
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ..reach import must_reach, reached
from .answers import saved, scratch_folder
from .circuits import circuits, overlapping_sweeps
from .running import run


@must_reach(in_part=0.3)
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


@given(circuits("one_path"), st.sampled_from(["itself", "a model"]), st.booleans())
def test_diff_names_what_was_not_measured(circuit, other, is_first):
    measured = circuit.network
    model = replace(measured, data=measured.data + measured.data[:, ::-1, ::-1] * [0, 1])
    with scratch_folder():
        names = [saved(measured), saved(measured if other == "itself" else model, "b.ts")]
        outcome = run("diff", *(names if is_first else names[::-1]))
    assert outcome.status == (other != "itself")
    assert "measure" in outcome.output and "largest difference" not in outcome.output
