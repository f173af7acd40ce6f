"""Each number is bit for bit `float` of its word, on every path."""

import itertools
import math
import re
from decimal import Context, Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import NEEDS_C_SCANNER
from touchstone.syntax import fast
from touchstone.syntax.batch import RowBlock
from touchstone.syntax.fast.parse_floats import NotNumbers
from touchstone.syntax.fast.parse_floats import convert as by_numpy
from touchstone.writer.format_floats import numbers_text

from . import laws


def by_c(text):
    """Convert as `by_numpy` does, but by the C scanner alone."""
    (*arrays, starts), (comments, _, _), _, statements, rest = fast.scan(text, 0)
    if comments or statements or rest:
        raise NotNumbers
    values, lines, counts = map(np.frombuffer, arrays, (float, np.int64, np.int64))
    return RowBlock(
        values, lines, counts, lambda shift: np.frombuffer(fast.numbers_at(text, starts, shift))
    )


PATHS = pytest.mark.parametrize("convert", [by_numpy, pytest.param(by_c, marks=NEEDS_C_SCANNER)])
DOUBLES = st.floats(allow_nan=False, allow_infinity=False)


def near_halfway(value, digits, nudge):
    """The point between a double and the next, exactly or to so many digits."""
    with localcontext(Context(prec=1200)):
        middle = (Decimal(value) + Decimal(math.nextafter(value, 0))) / 2
    with localcontext(Context(prec=digits)):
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


def assert_exact(convert, words, shift):
    if convert is by_c:  # it refuses an overflow, where NumPy's twin leaves that to its caller
        words = [word for word in words if math.isfinite(float(word))]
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
def test_words(convert, words, shift, copies):
    assert_exact(convert, words * copies, shift)  # few words and many take different branches


@PATHS
@pytest.mark.parametrize(
    "style", [".14e", ".15g", ".15e", ".16g", ".17g", ".17e", ".18e", ".20e", ".12f", ".22f"]
)
def test_many_words(convert, style):
    random = np.random.default_rng(0)
    values = random.uniform(-1, 1, 20_000) * 10.0 ** random.integers(-30, 18, 20_000)
    assert_exact(convert, [format(value, style) for value in values], 9)


@PATHS
def test_exact_ties_with_short_mantissas(convert):
    """Halfway cases short enough for the wide product, which must hand them on."""
    ties = [Fraction(2**53 + 2 * k + 1, 2**places) for k in range(200) for places in (0, 1, 2)]
    assert_exact(convert, [str(Decimal(tie.numerator) / tie.denominator) for tie in ties], 0)


@PATHS
def test_every_short_word_is_judged_as_the_grammar_does(convert):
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
    for word in words:
        try:
            accepted = convert(f"1.5 {word} 2\n").values.tolist()
        except NotNumbers:
            accepted = None
        assert accepted == ([1.5, float(word), 2] if number.fullmatch(word) else None), word


GAPS = st.text(" \t", max_size=3)
ROWS = st.lists(st.tuples(GAPS, st.lists(st.floats(-9, 9).map(repr), max_size=4), GAPS), max_size=6)


@PATHS
@given(rows=ROWS, gap=GAPS)
def test_each_row_keeps_its_line_and_count(convert, rows, gap):
    rows = [*rows, ("", ["1"], "")]
    text = "".join(f"{left}{f' {gap}'.join(words)}{right}\n" for left, words, right in rows)
    filled = {line: words for line, (_, words, _) in enumerate(rows) if words}
    run = convert(text)
    assert run.lines.tolist() == list(filled)
    assert run.counts.tolist() == [len(words) for words in filled.values()]
    assert run.first_column(3).tolist() == [scaled(words[0], 3) for words in filled.values()]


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
def test_long_runs_of_digits(convert, digits):
    """Around 18 digits, where a 64-bit integer stops being enough."""
    runs = ["9" * digits, "1" + "0" * (digits - 2) + "1", "54321" * 5]
    words = [form.format(run[:digits]) for run in runs for form in ("{}", "0.{}", "7.{}", "{}.5")]
    assert_exact(convert, words * 20, 9)


@PATHS
def test_zeros_and_underflow_among_frequencies(convert):
    assert_exact(
        convert, ["0", "0.0", "1e-330", "0.00000000000000000000", "1.00000000000000000e-330"], 9
    )


@PATHS
@pytest.mark.parametrize("zeros", ["", "0.", "0.0", "0.00", "0.000"])
def test_sixteen_digits_behind_any_zeros(convert, zeros):
    random = np.random.default_rng(0)
    tails = random.integers(10**14, 10**15, 2000).tolist()
    assert_exact(convert, [f"{zeros}9{'' if zeros else '.'}{tail}" for tail in tails], 9)


@PATHS
@pytest.mark.parametrize("words", ["1.2.3 4", "4 1.2.3", "1e1e1 4"])
def test_one_word_with_two_marks_beside_one_with_none(convert, words):
    with pytest.raises(NotNumbers):
        convert(f"{words}\n")


def test_the_smallest_exponents_that_are_formatted_in_bulk():
    values = np.array([1.5 * 10.0**-power for power in range(90, 105)] * 20)
    text = numbers_text(values, np.full(300, 9), np.zeros(300, int), [" "])
    assert text.split() == [f"{value:.9g}" for value in values]
