import pytest

import touchstone

from ..conftest import places
from ..construction.parts import (
    FIRST,
    IMPEDANCES,
    OPTIONS,
    with_blocks,
)
from ..helpers import MA, codes, only


@pytest.mark.parametrize(
    ("line", "code", "word"),
    [
        ("#   GHz S RI R 50 75 ", None, None),
        ("#   GHz R 50 75 S RI", "resistance-list", "R 50"),
        ("#   GHz S RI  50", "r-left-out", "50"),
        ("#   S RI  THz R 50", "terahertz", "THz"),
        ("#   GHz S RI R (50+0j)", "complex-reference", "("),
        ("#   GHz S RI R 5D1", "d-exponent", "D"),
        ("#   GHz S\xa0RI R 50", "unicode-in-data", "\xa0"),
        ("#   GHz S RI MA", "conflicting-options", "MA"),
        ("#   GHz R 50 RI R 75", "conflicting-options", "R 75"),
        ("#   GHz S XY R 50", "bad-option", "XY"),
        ("#   GHz 50 S RI", "bad-option", "50"),
        ("#   GHz S RI R 0", "bad-reference", "R 0"),
        ("#   GHz S RI R 1 2 3", "reference-count", "R 1"),
        ("#   GHz S RI ! ab \xb5", "non-ascii-comment", "\xb5"),
    ],
)
def test_the_word_at_fault_on_an_option_line(line, code, word):
    assert places(f"!\n{line}\n{FIRST}") == ([(code, 2, 1 + line.index(word))] if code else [])


@pytest.mark.parametrize(
    ("row", "code", "word"),
    [
        ("  2 0.25 1.5D0", "d-exponent", "D"),
        ("  2 0.25 \u22121", "unicode-in-data", "\u2212"),
        ("  2 0.25 1e999", "number-overflow", "1e999"),
        ("  2 0.25 1,5", "ambiguous-comma", ","),
        ("  2 0.25 1.5x", "bad-number", "1.5x"),
        ("  2 0.25;1.5", "bad-number", "0.25"),
        ("  [Size] 2", "unknown-keyword", "["),
        ("  not a row", "stray-text", "not"),
    ],
)
def test_the_word_at_fault_on_a_row(row, code, word, monkeypatch):
    if ";" in row:
        monkeypatch.setattr("touchstone.text.decoding.SAMPLE_SIZE", 25)
    text = f"{OPTIONS}0.1 0.5 0.5\n0.2 0.5 0.5\n0.3 0.5 0.5\n{row}\n"
    assert places(text) == [(code, 5, 1 + row.index(word))]


@pytest.mark.parametrize(
    ("word", "hint"),
    [
        ("1O.5", "typed for 0 or 1"),
        ("1.5e", "exponent has no digits"),
        ("1.5E-", "exponent has no digits"),
        ("0.5-0.5", "space may be missing"),
        ("3dB", "units belong"),
        ("1.2.3.4", "numbers look like"),
        ("one", "numbers look like"),
        ("+", "numbers look like"),
    ],
)
def test_the_hint_for_a_bad_number(word, hint):
    (found,) = touchstone.check(f"{OPTIONS}1 {word} 0\n")
    assert hint in found.hint


def test_a_second_hash_is_the_word_at_fault():
    assert places("# RI #\n1 0 0\n") == [("bad-option", 1, 6)]


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("x 1", "bad-number"),
        ("x y 1", "stray-text"),
        ("x y -1 .5", "bad-number"),
        ("1 x y", "bad-number"),
    ],
)
def test_a_bad_line_is_a_row_if_half_of_it_is_numbers(line, code):
    assert codes(f"{OPTIONS}1 0 0\n{line}\n") == [code]


def test_a_row_behind_a_semicolon_is_no_data():
    assert only(MA + "100 .1 1\n;200 .9 9\n300 .3 3\n").code == "stray-text"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# dBm S dB R 50\n-10 -9 1\n", "power sweep"),
        ("# s S dB R 50\n0 -9 1\n", "time sweep"),
        ("# ns S RI\n0 -9 1\n", "time sweep"),
        ("! c\nCITIFILE A.01.00\nVAR_LIST_BEGIN\n1e9\n", "is a CITIfile"),
        ("VAR bias = 1\nBEGIN ACDATA\n# GHz\n% F n11x n11y\n1 0 0\nEND\n", "MDIF"),
        (MA + "100 0.9 80 0.01 5\n" * 99, "every row has 5 numbers"),
        (
            with_blocks(IMPEDANCES[0], IMPEDANCES[1][:-2]),
            "4 numbers, or 8 as a matrix, but this one has 3",
        ),
    ],
)
def test_one_error_that_names_the_cause(text, words):
    assert words in only(text).message


def test_a_word_in_the_place_of_the_resistance():
    (found,) = touchstone.check("# GHz S MA R freq magS11 angS11\n1 0.5 0\n")
    assert found.message == "the resistance is missing: R is followed by 'freq'"
    assert (found.code, found.column) == ("bad-option", 14)
