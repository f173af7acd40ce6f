"""Turn a run of rows into arrays with NumPy. This tuned code is the twin of c_scanner.c.

Each value is bit for bit what `float` makes of its word, and a word that is not the grammar's
NUMBER fails the whole run.
"""

from functools import cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import Flags, Floats, Ints
from ..batch import NO_ROWS, RowBlock

Bytes = NDArray[np.uint8]

_TAB, _LINE_FEED, _SPACE, _PLUS, _MINUS, _POINT, _ZERO, _NINE, _SMALL_E = b"\t\n +-.09e"
_CASE_BIT = 0x20
_INTEGER_POWERS = 10 ** np.arange(19, dtype=np.int64)
_EXACT_POWERS = np.array([float(10**power) for power in range(23)])
_MOST_DIGITS = 18  # that always fit a 64-bit integer
_WIDEST_POWER = 250  # keeps every partial product clear of overflow and of subnormals
_FEW_CHARACTERS = 1 << 14  # below this, the fixed cost of arrays is the larger part
_ALPHABET = b"+-.0123456789eE \t\nNnAaIiFfTtYy"
_MARGIN = b" " * 24  # goes before the text, so that the widest load can end at any word
_TOO_LONG = 1 << 62  # stands for an integer of more than 18 significant digits

# For loads of 1, 2 and 3 eights, and each count of digits: the low half of each digit's byte.
_DIGITS = {
    width: np.array([[0] * (width - n) + [0x0F] * n for n in range(width + 1)], np.uint8).view(
        "<u8"
    )
    for width in (8, 16, 24)
}
_FOLDS = [
    tuple(np.array(each, np.uint64) for each in fold)
    for fold in (
        (1 + (10 << 8), 8, 0x00FF00FF00FF00FF),
        (1 + (100 << 16), 16, 0x0000FFFF0000FFFF),
        (1 + (10_000 << 32), 32, 0x00000000FFFFFFFF),
    )
]


class NotNumbers(Exception):
    """Some word of the run is not a number."""


class _Words(NamedTuple):
    """Holds words as `mantissa * 10 ** exponent`, since integers are far quicker to read."""

    data: bytes
    starts: Ints
    ends: Ints
    negative: Flags
    mantissas: Ints
    exponents: Ints
    shortened: Flags  # digits were dropped, so the true mantissa may be up to 1 more

    @staticmethod
    def of(data: bytes, starts: Ints, ends: Ints) -> "_Words":
        characters = np.frombuffer(data, np.uint8)
        first = characters.take(starts)
        signed = _is_sign(first)
        digits_from = starts + signed
        # Above "9" are e and E, and foreign characters, which are refused below.
        mantissa_ends = _place_in_each(characters > _NINE, starts, ends, ends, (-4, -5))
        points = _place_in_each(characters == _POINT, starts, mantissa_ends, digits_from, (1, 2, 3))
        has_exponent, has_point = mantissa_ends < ends, points < mantissa_ends
        marked = has_exponent.nonzero()[0]
        marks = mantissa_ends[marked]
        after_marks = characters.take(marks + 1)
        signed_exponents = _is_sign(after_marks)

        whole_digits = points - digits_from
        fraction_digits = mantissa_ends - points - has_point
        exponent_ends = ends[marked]
        exponent_digits = exponent_ends - marks - 1 - signed_exponents

        # Signs, points and marks are in their places, so every other character must be a digit.
        all_digits = whole_digits + fraction_digits
        expected = np.add.reduce(all_digits) + np.add.reduce(exponent_digits)
        if (
            np.count_nonzero(characters - _ZERO < 10) != expected
            or np.count_nonzero(all_digits) < len(starts)
            or np.count_nonzero(exponent_digits) < len(marks)
            or np.count_nonzero(characters.take(marks) | _CASE_BIT != _SMALL_E)
        ):
            raise NotNumbers

        wholes = _integers(data, points, whole_digits)
        shortened = (all_digits > _MOST_DIGITS) & (wholes != 0)  # as "%.18e" prints them
        if np.count_nonzero(shortened):
            dropped = np.minimum(all_digits - _MOST_DIGITS, fraction_digits) * shortened
            mantissa_ends, fraction_digits = mantissa_ends - dropped, fraction_digits - dropped
        mantissas = wholes * _INTEGER_POWERS.take(fraction_digits, mode="clip")
        mantissas += _integers(data, mantissa_ends, fraction_digits)
        exponents = -fraction_digits
        if len(marks):
            written = np.minimum(_integers(data, exponent_ends, exponent_digits), 1 << 40)
            exponents[marked] += written * (1 - 2 * (after_marks == _MINUS).view(np.int8))
        return _Words(data, starts, ends, first == _MINUS, mantissas, exponents, shortened)

    def only(self, chosen: Ints) -> "_Words":
        columns: tuple[NDArray[Any], ...] = self[1:]
        return _Words(self.data, *(column[chosen] for column in columns))

    def floats(self, shift: int) -> Floats:
        exponents = self.exponents + shift
        # Two exact doubles and one rounding give the right answer.
        values = _times_power(self.mantissas.astype(np.float64), exponents)
        hard = ((self.mantissas > 1 << 53) | (np.abs(exponents) > 22) | self.shortened).nonzero()[0]
        if len(hard) > 16:  # fewer are quicker one by one
            values[hard], is_exact = _wide_products(
                self.mantissas[hard], exponents[hard], self.shortened[hard]
            )
            hard = hard[~is_exact]
        if len(hard):
            values[hard] = np.abs(_one_by_one(self.data, self.starts[hard], self.ends[hard], shift))
        values *= 1 - 2 * self.negative.view(np.int8)
        return values


def convert(text: str) -> RowBlock:
    """Convert lines of numbers, which are counted from 0. The text ends in a line feed."""
    if text.isspace() and not text.strip(" \t\n"):
        return NO_ROWS
    data = _MARGIN + text.encode("ascii", "replace")
    edges, rows, counts = _find_words(data)
    words = _Words.of(data, edges[0::2].copy(), edges[1::2].copy())
    firsts = counts.cumsum() - counts
    return RowBlock(words.floats(0), rows, counts, words.only(firsts).floats)


def convert_simply(text: str) -> RowBlock:
    """Convert lines of numbers by calling `float` on each word. It also takes "nan" and "inf"."""
    if has_foreign_characters(text):
        raise NotNumbers
    lines = list(map(str.split, text.split("\n"))) if len(text) < _FEW_CHARACTERS else None
    words = text.split() if lines is None else list(chain.from_iterable(lines))
    try:
        values = np.fromiter(map(float, words), float, len(words))
    except ValueError:
        raise NotNumbers from None
    if lines is None:
        _, rows, counts = _find_words(text.encode())
        firsts = list(map(words.__getitem__, (counts.cumsum() - counts).tolist()))
    else:
        counts = np.fromiter(map(len, lines), np.int64, len(lines))
        rows = counts.nonzero()[0]
        counts, firsts = counts[rows], [line[0] for line in lines if line]
    all_finite = "n" not in text and "N" not in text
    return RowBlock(
        values, rows, counts, lambda shift: np.array(_scaled(firsts, shift)), all_finite
    )


def _find_words(data: bytes) -> tuple[Ints, Ints, Ints]:
    """Return the words' starts and ends in turn, the lines with words, and each one's count."""
    characters = np.frombuffer(data, np.uint8)
    inside = characters > _SPACE
    changes = np.empty(len(data), bool)
    changes[0] = inside[0]
    np.not_equal(inside[1:], inside[:-1], out=changes[1:])
    edges = changes.nonzero()[0]
    totals = _words_by_line_end(characters, edges[1::2])
    counts = totals.copy()
    counts[1:] -= totals[:-1]
    rows = counts.nonzero()[0]
    return edges, rows, counts[rows]


def has_foreign_characters(text: str) -> bool:
    """Return whether any character is in no number. `float` would take some, as in "1_000"."""
    return not text.isascii() or bool(text.encode().translate(None, _ALPHABET))


def _words_by_line_end(characters: Bytes, ends: Ints) -> Ints:
    """Count, for each line, the words from the start of the text to the end of that line."""
    controls = np.count_nonzero(characters < _SPACE)
    last_words: Ints = (characters.take(ends) == _LINE_FEED).nonzero()[0]
    if len(last_words) == controls:  # no tab, blank line or trailing space
        return last_words + 1
    line_ends = (characters == _LINE_FEED).nonzero()[0]
    others = controls - len(line_ends)
    if others and others != np.count_nonzero(characters == _TAB):
        raise NotNumbers
    totals: Ints = ends.searchsorted(line_ends, side="right")
    return totals


def _is_sign(characters: Bytes) -> Flags:
    return (characters == _PLUS) | (characters == _MINUS)  # type: ignore[no-any-return]


def _place_in_each(
    found: Flags, starts: Ints, ends: Ints, origins: Ints, usual: tuple[int, ...]
) -> Ints:
    """Return the place of each word's `found` character, or the word's end if it has none.

    Raise NotNumbers if a word has two, or if one lies outside the words. Looking first at the
    `usual` distances from the `origins` spares most files a search.
    """
    total = left = np.count_nonzero(found)
    places: Ints = ends.copy()
    for distance in usual:
        if not left or (total == len(starts) and left < total):  # one in each needs no search
            break
        guesses = origins + distance
        hits = found.take(guesses, mode="clip") & (starts <= guesses) & (guesses < ends)
        hits &= places == ends
        places += hits * (guesses - ends)
        left -= np.count_nonzero(hits)
    if not left:
        return places
    positions = found.nonzero()[0]
    if total == len(starts) and ((starts <= positions) & (positions < ends)).all():
        return positions
    owners = starts.searchsorted(positions, "right") - 1
    is_inside = (starts[owners] <= positions) & (positions < ends[owners])
    if (owners[1:] == owners[:-1]).any() or not is_inside.all():
        raise NotNumbers
    places[owners] = positions
    return places


def _integers(data: bytes, ends: Ints, lengths: Ints) -> Ints:
    """Read the integers whose `lengths` digits stop at `ends`. `data` starts with _MARGIN."""
    longer = (lengths > 2).nonzero()[0]
    if 3 * len(longer) > len(ends):
        return _by_eights(data, ends, lengths)
    # Most exponents, and most parts before the point, have one digit or two.
    characters = np.frombuffer(data, np.uint8)
    ones = (characters.take(ends - 1) & 0x0F) * (lengths > 0)
    tens = (characters.take(ends - 2) & 0x0F) * (lengths > 1)
    values: Ints = (ones + 10 * tens).astype(np.int64)
    if len(longer):
        values[longer] = _by_eights(data, ends[longer], lengths[longer])
    return values


def _by_eights(data: bytes, ends: Ints, lengths: Ints) -> Ints:
    """Load eight digits at a time as one integer, and fold them into pairs, fours and eights.

    Each fold is one multiplication, which adds to every group its neighbour times a power of ten.
    """
    longest = int(np.maximum.reduce(lengths))
    width = min(longest + -longest % 8, len(_MARGIN))
    windows = np.ndarray(len(data) - width + 1, f"V{width}", data, strides=(1,))
    eights = windows[ends - width].view("<u8").reshape(len(ends), -1)
    eights &= _DIGITS[width].take(lengths, axis=0, mode="clip")
    for factor, shift, mask in _FOLDS:
        eights *= factor
        eights >>= shift
        eights &= mask

    highest, *lower = eights.view("<i8").T
    total: Ints = highest
    if width == 24:
        total = np.minimum(total, 100)  # which is too long already, and does not overflow
    for digits in lower:
        total = total * 10**8 + digits
    if longest > 18:
        total[(total >= 10**18) | (lengths > width)] = _TOO_LONG
    return total


def _times_power(values: Floats, exponents: Ints) -> Floats:
    """Scale by exact powers of ten. An exponent beyond 22 gives a value to be replaced."""
    result: Floats = values / _EXACT_POWERS.take(-exponents, mode="clip")
    if np.count_nonzero(exponents > 0):
        result *= _EXACT_POWERS.take(exponents, mode="clip")
    return result


def _wide_products(mantissas: Ints, exponents: Ints, shortened: Flags) -> tuple[Floats, Flags]:
    """Work out `mantissa * 10 ** exponent` in pairs of doubles, and say which results are sure."""
    in_range = (mantissas < 10**18) & (np.abs(exponents) <= _WIDEST_POWER)
    mantissas = mantissas * in_range
    mantissa = mantissas.astype(np.float64)
    mantissa_rest = mantissas - mantissa.astype(np.int64)

    product, rest, power = times_power_of_ten(mantissa, exponents)
    rest += mantissa_rest * power
    doubt = product * 2.0**-95  # far more than the 2 ** -103 by which `rest` can be out
    doubt += power * shortened
    low, high = product + (rest - doubt), product + (rest + doubt)
    return low, in_range & (low == high)


def times_power_of_ten(values: Floats, exponents: Ints) -> tuple[Floats, Floats, Floats]:
    """Return the rounded product, its error (to 2 ** -103 of the product) and the power of ten."""
    power, power_rest = (table.take(exponents + _WIDEST_POWER, mode="clip") for table in _powers())
    product = values * power
    (a, b), (c, d) = _halves(values), _halves(power)
    rest = a * c - product + a * d + b * c + b * d  # exactly what the product lost (Dekker)
    rest += values * power_rest
    return product, rest, power


def _halves(values: Floats) -> tuple[Floats, Floats]:
    spread = values * (2.0**27 + 1)
    upper = spread - (spread - values)
    return upper, values - upper


@cache
def _powers() -> tuple[Floats, Floats]:
    """Return each power of ten as the nearest double, and the error of that double."""
    nearest, rests = [], []
    for exponent in range(-_WIDEST_POWER, _WIDEST_POWER + 1):
        top, bottom = 10 ** max(exponent, 0), 10 ** max(-exponent, 0)
        nearest.append(top / bottom)
        numerator, denominator = nearest[-1].as_integer_ratio()
        rests.append((top * denominator - numerator * bottom) / (bottom * denominator))
    return np.array(nearest), np.array(rests)


def _one_by_one(data: bytes, starts: Ints, ends: Ints, shift: int) -> list[float]:
    words = map(data.__getitem__, map(slice, starts.tolist(), ends.tolist()))
    return _scaled(list(map(bytes.decode, words)), shift) if shift else list(map(float, words))


def _scaled(words: list[str], shift: int) -> list[float]:
    """Convert words by `float`, each multiplied by `10 ** shift` before it is rounded."""
    if not shift:
        return list(map(float, words))
    suffix = f"e{shift}"
    if not "".join(words).strip("+-.0123456789"):
        return [float(word + suffix) for word in words]
    return [float(point_moved(word, shift)) for word in words]


def point_moved(word: str, places: int) -> str:
    """Multiply a number such as "-1.25e3" by `10 ** places` in the text, which costs no rounding.

    The exponent is left alone, since it may be too long for `int`. So are "nan" and "inf".
    """
    mantissa, mark, exponent = word.lower().partition("e")
    if mantissa[-1].isalpha():
        return word
    sign = mantissa[0] if mantissa[0] in "+-" else ""
    whole, _, fraction = mantissa.removeprefix(sign).partition(".")
    digits = "0" * -places + whole + fraction.ljust(places, "0")
    point = len(whole) + max(places, 0)
    moved = f"{digits[:point].lstrip('0') or '0'}.{digits[point:]}".removesuffix(".")
    return f"{sign}{moved}{mark}{exponent}"
