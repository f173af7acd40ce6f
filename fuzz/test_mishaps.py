"""After a mishap: the same network, a warning or an error. Never other numbers under a note."""

from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

import touchstone

from . import laws, mishaps
from .model import meaning, models
from .reach import must_reach, reached
from .rendering import lines_of, plain_text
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
@given(st.data(), models())
def test_spreadsheet_saves(data, model):
    text = data.draw(texts(model).flatmap(mishaps.spreadsheet_saves))
    if network := read_quietly(text, model):
        assert_means(network, model)


@must_reach(alarm=0.8)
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
            typed=model.typed[:points],
            noise=model.noise[:noise_points],
            impedances=model.impedances[:points] if has_blocks else None,
        )
        assert_means(network, kept)


@must_reach(alarm=0.7, network=0.1)
@given(st.data(), models(vendor=False))
def test_joined_files(data, model):
    other = data.draw(st.just(model) | models(vendor=False))
    first, second = data.draw(texts(model)), data.draw(texts(other))
    if network := read_quietly(first + second, model):
        # Two bands of one sweep make a legal file, in which each point keeps its meaning.
        assert network.frequency.tolist() == [float(x) for x in model.hertz + other.hertz]
        laws.assert_close(network.data, meaning(model)["data"] + meaning(other)["data"])
