"""Each number is bit for bit `float` of its word, on every path."""

import itertools
import math
import re
from decimal import Decimal, localcontext
from fractions import Fraction
from importlib.util import find_spec
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from touchstone.syntax.fast import parse_floats
from touchstone.syntax.fast.parse_floats import NotNumbers, convert
from touchstone.writer.format_floats import numbers_text

from . import laws

NEEDS_ARROW = pytest.mark.skipif(not find_spec("pyarrow"), reason="needs the fast extra")
PATHS = pytest.mark.parametrize(
    "path",
    [
        pytest.param(lambda: patch.object(parse_floats, "_arrow", lambda: None), id="numpy"),
        pytest.param(lambda: laws.another_path(64), id="arrow", marks=NEEDS_ARROW),
    ],
)
DOUBLES = st.floats(allow_nan=False, allow_infinity=False)


def near_halfway(value, digits, nudge):
    """The point between a double and the next, exactly or to so many digits."""
    with localcontext(prec=1200):
        middle = (Decimal(value) + Decimal(math.nextafter(value, 0))) / 2
    with localcontext(prec=digits):
        return f"{[+middle, middle.next_plus(), middle.next_minus()][nudge]:e}"


WORDS = st.one_of(
    DOUBLES.map(repr),
    st.builds(
        format,
        DOUBLES | st.floats(-999, 999),
        st.sampled_from(["+.8E", ".5f", ".15g", ".16g", ".17g", ".25e"]),
    ),
    st.builds(
        near_halfway,
        DOUBLES | st.floats(1e15, 1e18),
        st.sampled_from([16, 17, 18, 19, 40, 1100]),
        st.integers(0, 2),
    ),
    st.builds(
        "{}e{}".format,
        st.integers(-(2**53) - 9, -(2**53) + 9) | st.integers(0, 2**65),
        st.integers(-25, 25) | st.integers(-350, 310),
    ),
    st.from_regex(
        r"[+-]?([0-9]{1,22}\.?[0-9]{0,22}|0?\.0{0,4}[0-9]{1,17})([eE][+-]?0?[0-9]{1,3})?",
        fullmatch=True,
    ),
    st.sampled_from(
        [
            "-0",
            "-0.0e9",
            "0e999999999999999999999",
            "1e-99999999999999999999",
            "4.9e-324",
            "2.4e-324",
            "9007199254740993",
            "1e23",
            "999999999999999",
        ]
    ),
)


def scaled(word, shift):
    mantissa, _, exponent = word.lower().partition("e")
    return float(f"{mantissa}e{int(exponent or 0) + shift}")


def assert_exact(words, shift):
    converted = convert("\n".join(words) + "\n")
    assert converted.values.tobytes() == np.array([float(word) for word in words]).tobytes()
    assert (
        converted.first_column(shift).tobytes()
        == np.array([scaled(word, shift) for word in words]).tobytes()
    )


@PATHS
@given(
    words=st.lists(WORDS, min_size=1, max_size=8),
    shift=st.sampled_from([0, 3, 6, 9]),
    copies=st.sampled_from([1, 20, 400]),
)
def test_words(path, words, shift, copies):
    with path():
        assert_exact(words * copies, shift)  # few words and many take different branches


@PATHS
@pytest.mark.parametrize(
    "style", [".14e", ".15g", ".15e", ".16g", ".17g", ".17e", ".18e", ".20e", ".12f", ".22f"]
)
def test_many_words(path, style):
    random = np.random.default_rng(0)
    values = random.uniform(-1, 1, 20_000) * 10.0 ** random.integers(-30, 18, 20_000)
    with path():
        assert_exact([format(value, style) for value in values], 9)


@PATHS
def test_exact_ties_with_short_mantissas(path):
    """Halfway cases short enough for the wide product, which must hand them on."""
    ties = [Fraction(2**53 + 2 * k + 1, 2**places) for k in range(200) for places in (0, 1, 2)]
    with path():
        assert_exact([str(Decimal(tie.numerator) / tie.denominator) for tie in ties], 0)


@PATHS
def test_every_short_word_is_judged_as_the_grammar_does(path):
    number = re.compile(laws.STRICT.get_terminal("NUMBER").pattern.to_regexp())
    words = ["".join(w) for n in range(1, 6) for w in itertools.product("1.-+e", repeat=n)]
    words += [
        "nan",
        "inf",
        "-Infinity",
        "0x1",
        "0x1p1",
        "1_0",
        "1d0",
        "1f",
        "1\0",
        "\x0b1",
        "1\x7f",
        "\u0661",
        "1/2",
        "1:2",
    ]
    with path():
        for word in words:
            try:
                accepted = convert(f"1.5 {word} 2\n").values.tolist()
            except NotNumbers:
                accepted = None
            assert accepted == ([1.5, float(word), 2] if number.fullmatch(word) else None), word


ROUND = st.builds("{}e{}".format, st.integers(-(10**9), 10**9), st.integers(-25, 12)).map(float)
BESIDE_A_POWER = st.builds(
    lambda power, steps: 10.0**power * (1 + steps * 2.0**-52),
    st.integers(-9, 16),
    st.integers(-9, 9),
)


@given(st.lists(ROUND | BESIDE_A_POWER | st.floats(), min_size=1, max_size=30), st.integers(0, 17))
def test_written_numbers_are_pythons(values, digits):
    values = values * 10 + [0.5] * 300  # enough for the tuned code to be used
    counts, gaps = np.full(len(values), digits), np.arange(len(values)) % 2
    expected = [f"{value:.{digits}g}" if digits else repr(value) for value in values]
    text = numbers_text(np.array(values), counts, gaps, ["], [[", "\n"])
    assert text.replace("], [[", "\n").split("\n") == ["", *expected]


@pytest.mark.parametrize("digits", [0, 1, 3, 9, 14, 15])
@pytest.mark.parametrize("typed", [2, 9, 15, 17])
def test_many_written_numbers(typed, digits):
    random = np.random.default_rng(0)
    values = random.uniform(-1, 1, 10_000) * 10.0 ** random.integers(-12, 17, 10_000)
    values = [float(f"{value:.{typed}g}") for value in values]
    expected = [f"{value:.{digits}g}" if digits else repr(value) for value in values]
    counts, gaps = np.full(len(values), digits), np.zeros(len(values), int)
    assert numbers_text(np.array(values), counts, gaps, [" "]).split() == expected


@PATHS
@pytest.mark.parametrize("digits", range(16, 26))
def test_long_runs_of_digits(path, digits):
    """Around 18 digits, where a 64-bit integer stops being enough."""
    runs = ["9" * digits, "1" + "0" * (digits - 2) + "1", "54321" * 5]
    words = [form.format(run[:digits]) for run in runs for form in ("{}", "0.{}", "7.{}", "{}.5")]
    with path():
        assert_exact(words * 20, 9)


@PATHS
def test_zeros_and_underflow_among_frequencies(path):
    with path():
        assert_exact(
            ["0", "0.0", "1e-330", "0.00000000000000000000", "1.00000000000000000e-330"], 9
        )


@PATHS
@pytest.mark.parametrize("zeros", ["", "0.", "0.0", "0.00", "0.000"])
def test_sixteen_digits_behind_any_zeros(path, zeros):
    random = np.random.default_rng(0)
    tails = random.integers(10**14, 10**15, 2000).tolist()
    with path():
        assert_exact([f"{zeros}9{'' if zeros else '.'}{tail}" for tail in tails], 9)


@PATHS
@pytest.mark.parametrize("words", ["1.2.3 4", "4 1.2.3", "1e1e1 4"])
def test_one_word_with_two_marks_beside_one_with_none(path, words):
    with path(), pytest.raises(NotNumbers):
        convert(f"{words}\n")


def test_the_smallest_exponents_that_are_formatted_in_bulk():
    values = np.array([1.5 * 10.0**-power for power in range(90, 105)] * 20)
    text = numbers_text(values, np.full(300, 9), np.zeros(300, int), [" "])
    assert text.split() == [f"{value:.9g}" for value in values]
