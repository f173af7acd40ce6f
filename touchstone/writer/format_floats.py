"""Format many numbers at once. This is tuned code.

The text is what `repr` or `%.Ng` gives. Each number is laid out in quads, which are groups of
four characters that are looked up in tables. NUL stands for an absent character, and is then
deleted. A number whose digits cannot be had exactly in this way is left to Python.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model.arrays import Flags, Floats, Ints, ignore_fp_errors
from ..syntax.fast.parse_floats import times_power_of_ten

Quads = NDArray[np.uint32]

SHORTEST = 0  # as a count of digits: the fewest that read back exactly, as `repr` gives

_MOST_DIGITS = 15  # no two decimals this short share a double
_LARGEST_EXACT_POWER = 22
_WIDEST_EXPONENT = 99
_POWERS = np.array([float(10**power) for power in range(_WIDEST_EXPONENT + _MOST_DIGITS)])
_INTEGER_POWERS = 10 ** np.arange(19, dtype=np.int64)
_LONGEST = 17  # digits, which tell any two doubles apart
_NEAR_A_TIE = 1e-6  # of the 17th digit
_FEW = 200  # numbers, which Python formats sooner than the arrays are set up


class _Decimals(NamedTuple):
    """Holds magnitudes as `mantissas / 10 ** places`. Those that are not `sure` are set to 0."""

    mantissas: Ints
    places: Ints
    exponents: Ints  # of the first digit
    sure: Flags


@ignore_fp_errors
def numbers_text(
    values: Floats,
    digits: Ints,
    gaps: Ints,
    gap_texts: Sequence[str],
    given: Mapping[int, str] | None = None,
) -> str:
    """Format each value to its count of digits, after the one of `gap_texts` that `gaps` picks.

    `given` holds the words for any values that are not to be formatted here, by position.
    """
    if len(values) <= _FEW:
        words = _by_python(values, digits, np.arange(len(values)), given or {})
        slots = _quads([f"{gap}%s" for gap in gap_texts]).take(gaps, axis=0)
        return slots.tobytes().translate(None, b"\0").decode() % tuple(words)

    found = _all_decimals(values, digits)
    found.sure[list(given or ())] = False
    signs = [gap + sign for gap in gap_texts for sign in ("", "-")]
    fronts = _quads(signs).take(2 * gaps + (np.signbit(values) & found.sure), axis=0)
    body = _digit_quads(found, digits)
    table = np.empty((len(values), fronts.shape[1] + len(body)), np.uint32)
    for column, quads in enumerate([*fronts.T, *body]):
        table[:, column] = quads
    others = (~found.sure).nonzero()[0]
    table[others, fronts.shape[1] :] = 0
    table[others, -1] = _quads(["%s"])[0, 0]
    text = table.tobytes().translate(None, b"\0").decode()
    return text % tuple(_by_python(values, digits, others, given or {})) if len(others) else text


@ignore_fp_errors
def are_short(values: Floats) -> Flags:
    """Return for each value whether fifteen digits give it back exactly."""
    is_whole: Flags = (np.abs(values) < 10**_MOST_DIGITS) & (values == values.round())
    if is_whole.all():
        return is_whole
    return is_whole | _decimals(values, np.full(len(values), SHORTEST)).sure


def _by_python(values: Floats, digits: Ints, chosen: Ints, given: Mapping[int, str]) -> list[str]:
    numbers, counts = values[chosen].tolist(), digits[chosen]
    if counts.any():
        pairs = zip(numbers, counts.tolist(), strict=True)
        words = [f"{value:.{count}g}" if count else repr(value) for value, count in pairs]
    else:
        words = list(map(repr, numbers))
    for place, word in zip(chosen.searchsorted(list(given)).tolist(), given.values(), strict=True):
        words[place] = word
    return words


def _all_decimals(values: Floats, digits: Ints) -> _Decimals:
    """Find each value's digits. The first few show whether to try short or long numbers first."""
    usual, other = _decimals, _long_decimals
    if _decimals(values[:_FEW], digits[:_FEW]).sure.mean() < 1 / 2:
        usual, other = other, usual
    found = usual(values, digits)
    if len(rest := (~found.sure).nonzero()[0]):
        for field, part in zip(found, other(values[rest], digits[rest]), strict=True):
            field[rest] = part
    return found


def _decimals(values: Floats, digits: Ints) -> _Decimals:
    """Find the digits of the values that need at most 15, by one multiplication each."""
    magnitudes = np.abs(values)
    is_zero, is_shortest = magnitudes == 0, digits == SHORTEST
    exponents = np.floor(np.log10(magnitudes + is_zero)).astype(np.int64)
    places = digits + _MOST_DIGITS * is_shortest - 1 - exponents
    # The shortest form is tested by dividing, which only an exact power does without a doubt.
    places -= is_shortest * np.maximum(places - _LARGEST_EXACT_POWER, 0)
    powers = _POWERS.take(places, mode="clip")
    scaled = magnitudes * powers
    mantissas = np.rint(scaled)

    reads_back = mantissas / powers == magnitudes
    # A product with an exact power may be rounded onto a tie, but never across one.
    doubt = scaled * 2.0**-51 * (places > _LARGEST_EXACT_POWER)
    is_no_tie = 0.5 - np.abs(scaled - mantissas) > doubt
    sure = (is_shortest & reads_back) | (~is_shortest & is_no_tie & (digits <= _MOST_DIGITS))
    # The logarithm may be one out beside a power of ten, and rounding may carry into a new digit.
    least = _POWERS.take(places + exponents, mode="clip")
    sure &= ((scaled >= least) & (mantissas < 10 * least)) | is_zero
    sure &= (places >= 0) & (places + exponents >= 0) & (exponents >= -_WIDEST_EXPONENT)
    return _Decimals(mantissas.astype(np.int64) * sure, places * sure, exponents * sure, sure)


def _long_decimals(values: Floats, digits: Ints) -> _Decimals:
    """Find the shortest form, as the first of 15, 16 and 17 digits that reads back exactly."""
    magnitudes = np.abs(values)
    exponents = np.floor(np.log10(magnitudes)).astype(np.int64)
    places = _LONGEST - 1 - exponents
    scaled, rest, _ = times_power_of_ten(magnitudes, places)
    # In units of its 17th digit, the value is `hundreds + tail`, and the tail is a small double.
    whole = scaled.astype(np.int64)
    hundreds = whole // 100 * 100
    tail = rest + (whole - hundreds)
    significands = np.frexp(magnitudes)[0]
    reach = scaled * 2.0**-54 / significands  # halfway to the next double

    ending = np.rint(tail)
    sure = np.abs(ending - tail) < 0.5 - _NEAR_A_TIE
    for unit in (10, 100):
        rounded = np.rint(tail * (1 / unit)) * unit
        distance = np.abs(rounded - tail)
        ending += (distance < reach) * (rounded - ending)
        sure &= (distance < unit / 2 - _NEAR_A_TIE) & (np.abs(distance - reach) > _NEAR_A_TIE)
    mantissas = hundreds + ending.astype(np.int64)
    sure &= significands != 0.5  # below a power of two, the next double is nearer
    # Beside a power of ten, the logarithm may have been one out.
    sure &= (whole > 10 ** (_LONGEST - 1) + 100) & (mantissas < 10**_LONGEST)
    sure &= (exponents >= -_WIDEST_EXPONENT) & (exponents < _MOST_DIGITS) & (digits == SHORTEST)
    return _Decimals(mantissas * sure, places * sure, exponents * sure, sure)


def _digit_quads(found: _Decimals, digits: Ints) -> list[Quads]:
    """Return columns of quads for the whole part and point, the fraction, and the exponent."""
    is_scientific = found.exponents < -4
    places = found.places + found.exponents * is_scientific
    wholes, fractions = np.divmod(found.mantissas, _INTEGER_POWERS.take(places, mode="clip"))
    has_point = (fractions != 0) | ((digits == SHORTEST) & ~is_scientific)

    columns = [*_whole_quads(wholes, has_point), *_fraction_quads(fractions, places, has_point)]
    if is_scientific.any():
        columns.append(_quad_tables().exponents.take(-found.exponents, mode="clip"))
    return columns


def _whole_quads(wholes: Ints, has_point: Flags) -> list[Quads]:
    units, leading = _quad_tables().units, _quad_tables().leading
    higher = wholes // 1000
    columns = [units.take(wholes - 1000 * higher + 1000 * (higher == 0) + 2000 * has_point)]
    while higher.any():
        wholes, higher = higher, higher // 10_000
        columns.append(leading.take(wholes - 10_000 * higher + 10_000 * (higher == 0)))
    return columns[::-1]


def _fraction_quads(fractions: Ints, places: Ints, has_point: Flags) -> list[Quads]:
    """Return columns of quads for up to 20 decimal places. The last 16 fit one integer."""
    trailing = _quad_tables().trailing
    # A point with only zeros after it keeps one of them, from the entry after the last.
    lone_zero = 10_000 * ((fractions == 0) & has_point)
    fours, rest = np.divmod(fractions, _INTEGER_POWERS.take(places - 4, mode="clip"))
    fours *= _INTEGER_POWERS.take(4 - places, mode="clip")
    rest *= _INTEGER_POWERS.take(20 - places, mode="clip")
    columns = [trailing.take(fours + 10_000 * (rest == 0) + lone_zero)]
    while rest.any():
        fours = rest // 10**12
        rest = (rest - fours * 10**12) * 10_000
        columns.append(trailing.take(fours + 10_000 * (rest == 0)))
    return columns


class _QuadTables(NamedTuple):
    units: Quads  # three digits: padded with zeros, or not; then both again with a point
    leading: Quads  # four digits: padded, or without leading zeros
    trailing: Quads  # four digits: padded, or without trailing zeros; then a lone zero
    exponents: Quads  # by the negated exponent


@cache
def _quad_tables() -> _QuadTables:
    def column(count: int, *spellings: Callable[[int], str]) -> Quads:
        return _quads([spell(number) for spell in spellings for number in range(count)])[:, 0]

    padded = "{:04}".format
    return _QuadTables(
        column(1000, "{:03}".format, str, "{:03}.".format, "{}.".format),
        column(10_000, padded, lambda number: padded(number).lstrip("0")),
        np.append(
            column(10_000, padded, lambda number: padded(number).rstrip("0")), column(1, str)
        ),
        column(_WIDEST_EXPONENT + 1, lambda number: f"e-{number:02}" if number > 4 else ""),
    )


def _quads(texts: Sequence[str]) -> Quads:
    """Encode each text as a row of quads, padded with NUL."""
    width = 4 * max(1, -(-max(map(len, texts)) // 4))
    return np.array(texts, f"S{width}").view(np.uint32).reshape(len(texts), -1)
