"""The bulk path against the plain grammar and against itself; ours against scikit-rf."""

import io

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st
from skrf.io import Touchstone

import touchstone
from tests.conftest import NEEDS_SKRF_READER

from . import laws
from .liberties import any_files, files, lines_of, models, plain_text
from .reach import must_reach, reached, slow

BLOCK_SIZES = st.integers(1, 300)


@must_reach(compared=0.65)
@slow
@given(models().flatmap(files), BLOCK_SIZES)
def test_conforming_records(data, block_size):
    with laws.another_path(block_size):
        reached("compared", laws.reader_agrees_with_strict_grammar(data.decode()))


@must_reach(numbers=0.15, refusal=0.15)
@given(st.text("0123456789.+-eE  \t\n!", max_size=30), BLOCK_SIZES)
def test_near_numbers(text, block_size):
    are_numbers = laws.reader_agrees_with_strict_grammar(f"#\n1 {text} 1\n")
    reached("numbers", are_numbers)
    reached("refusal", not are_numbers)
    laws.path_does_not_matter(f"#\n{text}".encode(), block_size)


@must_reach(several_chunks=0.6)
@slow
@given(any_files(), BLOCK_SIZES)
def test_any_chunk_size(data, block_size):
    laws.path_does_not_matter(data, block_size)
    reached("several_chunks", len(data) > 2 * block_size)


@must_reach(departures=0.15)
@slow
@given(any_files())
def test_accelerator_equals_the_grammar(data):
    laws.accelerator_does_not_matter(data)
    reached("departures", {each.code for each in touchstone.check(data)} & laws.SYNTAX_CODES)


ODD_PIECES = [*'0015.,;-+eD  \n"!#\xa0\u2212', "nan", "inf", "1.#IND", "1.#INF", "(ind)", "e999"]


@must_reach(network=0.05)
@given(st.lists(st.sampled_from(ODD_PIECES), max_size=6), st.sampled_from(["0.5", "0,5", "5"]))
def test_accelerator_equals_the_grammar_on_odd_words(pieces, usual):
    rows = "".join(f"{frequency} {usual} {usual}\n" for frequency in range(3))
    data = f"# DB\n{rows}9 {''.join(pieces)} 1\n".encode()
    laws.accelerator_does_not_matter(data)
    reached("network", isinstance(laws.outcome(data), touchstone.Network))


LINE_PIECES = [
    *("\n", "\n", " ", "\t", "!", "! a ", "\xa0", "\x0c", '"', "x", "nan", "1e999"),
    *("3 0.5 0", "# Hz", "[End]", "[Begin Information]", "[End Information]", "[end_information]"),
]


@must_reach(comments=0.2)
@given(st.lists(st.sampled_from(LINE_PIECES), max_size=12), BLOCK_SIZES)
def test_each_path_sorts_odd_lines_alike(pieces, block_size):
    data = f"# Hz\n1 0.5 0\n{''.join(pieces)}\n9 0.5 0\n".encode()
    laws.accelerator_does_not_matter(data)
    laws.path_does_not_matter(data, block_size)
    reached("comments", b"!" in data)


@NEEDS_SKRF_READER
@given(models(parameters="S", vendor=False), st.randoms(use_true_random=True))
def test_against_scikit_rf(model, random):
    # Two things that it misreads: noise at an equal frequency, and a 21_12 triangle.
    assume(not (model.noise and model.noise[0][0] == model.hertz[-1] and model.version == 1))
    assume(not (model.ports == 2 and model.matrix_format != "Full" and model.data_order == "21_12"))
    lines = lines_of(model, random)
    options = ["#", model.unit, "S", model.format, "R", *model.resistances]
    text = plain_text((kind, options if words[0] == "#" else words) for kind, words in lines)
    file = io.StringIO(text)
    file.name = f"a.s{model.ports}p"
    theirs, ours = Touchstone(file), touchstone.loads(text)
    np.testing.assert_allclose(ours.frequency, theirs.f, rtol=1e-15)
    laws.assert_close(ours.data, theirs.s)
    assert np.array_equal(ours.z0, theirs.z0)
