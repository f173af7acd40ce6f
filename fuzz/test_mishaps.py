"""After a mishap: the same network, a warning or an error. Never other numbers under a note."""

import io
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import touchstone
from touchstone.testing.model import meaning

from . import laws, mishaps
from .liberties import lines_of, models, plain_text
from .reach import must_reach, reached, slow
from .test_model import assert_means


@st.composite
def texts(draw, model, styles=(plain_text, mishaps.instrument_text)):
    lines = lines_of(model, draw(st.randoms(use_true_random=True)))
    return draw(st.sampled_from(styles))(lines)


def read_quietly(text, model):
    """The network, unless reading it gave a warning or an error."""
    result = laws.outcome(text.encode(), f"a.s{model.ports}p")
    is_network = isinstance(result, touchstone.Network)
    is_quiet = is_network and all(each.severity == "note" for each in result.diagnostics)
    reached("network", is_network)
    reached("quiet", is_quiet)
    reached("alarm", not is_quiet)
    return result if is_quiet else None


@must_reach(quiet=0.7)
@slow
@given(st.data(), models())
def test_spreadsheet_saves(data, model):
    text = data.draw(texts(model).flatmap(mishaps.spreadsheet_saves))
    if network := read_quietly(text, model):
        assert_means(network, model)


@must_reach(alarm=0.8)
@slow
@given(st.data(), models())
def test_blank_cells(data, model):
    if network := read_quietly(data.draw(texts(model).flatmap(mishaps.blank_cells)), model):
        assert_means(network, model)


@must_reach(quiet=0.4)
@given(st.data(), models())
def test_rewrapping(data, model):
    if network := read_quietly(data.draw(texts(model).flatmap(mishaps.rewrappings)), model):
        assert_means(network, model)


@must_reach(alarm=0.7, network=0.02)
@given(st.data(), models())
def test_cuts_at_any_byte(data, model):
    """In a fixed format. Where widths vary, 0.49 cut to 0.4 leaves a legal file and no trace."""
    text = data.draw(texts(model, [mishaps.instrument_text]).flatmap(mishaps.cuts))
    if network := read_quietly(text, model):
        # Version 1 has no end marker, so a cut between two points leaves a whole, shorter file.
        points = len(network.frequency)
        noise_points = len(network.noise.frequency) if network.noise else 0
        has_blocks = any(each.code == "reference-in-comments" for each in network.diagnostics)
        kept = replace(
            model,
            hertz=model.hertz[:points],
            matrices=model.matrices[:points],
            noise=model.noise[:noise_points],
            impedances=model.impedances[:points] if has_blocks else None,
        )
        assert_means(network, kept)


@must_reach(alarm=0.8)
@given(st.integers(4, 30), st.sampled_from(["180.0", "0", "-90"]), st.integers(1, 10), st.randoms())
def test_a_round_number_hides_no_cut(points, round_number, lost, random):
    angles = [f"{-100.000001 - 2.713451 * point:.6f}" for point in range(points)]
    angles[random.randrange(points - 1)] = round_number
    text = "#\n" + "\n".join(f"{at + 1} 0.512345 {angle}" for at, angle in enumerate(angles))
    assert touchstone.check(text) == []
    assert reached("alarm", any(x.severity != "note" for x in touchstone.check(text[:-lost])))


@must_reach(alarm=0.6)
@given(st.data(), models(vendor=False))
def test_nuls_from_inside_a_comment(data, model):
    text = data.draw(texts(model, [mishaps.instrument_text])).replace("\n", "\n! a remark\n")
    text = text.removesuffix("! a remark\n")
    if network := read_quietly(data.draw(mishaps.zeroed_spans(text)), model):
        assert_means(network, model)


@must_reach(alarm=0.1, quiet=0.2)
@given(st.data(), models("S", vendor=False), st.booleans())
def test_references_that_only_a_comment_gives(data, model, is_generalized):
    """Simbeor's list is the truth under one normalisation, and means nothing under the other."""
    declared = np.real(meaning(model)["z0"])[0].tolist()
    listed = list(declared)
    listed[data.draw(st.integers(0, model.ports - 1))] *= data.draw(st.sampled_from([0.5, 1, 2]))
    comment = "!DescriptorOutline={DescriptorType=SMatrix NormalizationType="
    comment += "Generalized" if is_generalized else "CommonZo"
    comment += " ListOfZo=" + "".join(f"({at}:{z0:g})" for at, z0 in enumerate(listed, 1)) + "}\n"
    network = read_quietly(comment + data.draw(texts(model)), model)
    assert bool(network) == (listed == declared or not is_generalized)


@given(models(), st.sampled_from(["json", "csv", "npz"]), st.sampled_from([None, "a.ts", "A.S2P"]))
def test_strict_mode_takes_no_export_for_touchstone(model, kind, name):
    file = io.BytesIO()
    touchstone.dump(touchstone.Network(model.hertz, meaning(model)["data"]), file, to=kind)
    assert laws.outcome(file.getvalue(), name, strict=True).code == "not-touchstone"
    assert laws.outcome(file.getvalue(), f"a.{kind}", strict=True).ports == model.ports


@must_reach(alarm=0.7, network=0.1)
@given(st.data(), models(vendor=False))
def test_joined_files(data, model):
    other = data.draw(st.just(model) | models(vendor=False))
    first, second = data.draw(texts(model)), data.draw(texts(other))
    if network := read_quietly(first + second, model):
        # Two bands of one sweep make a legal file, in which each point keeps its meaning.
        assert network.frequency.tolist() == [float(x) for x in model.hertz + other.hertz]
        laws.assert_close(network.data, meaning(model)["data"] + meaning(other)["data"])
