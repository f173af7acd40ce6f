"""Read runs of decimal digits as integers, eight digits at a time. This is tuned code.

Eight characters are loaded as one 64-bit integer. Three multiplications then fold them into pairs,
fours and eights, since each adds to every group its neighbour times a power of ten.
"""

import numpy as np

from ...model.arrays import Ints

MARGIN = b" " * 24  # goes before the text, so that the widest load can end at any word
TOO_LONG = 1 << 62  # stands for an integer of more than 18 significant digits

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


def integers(data: bytes, ends: Ints, lengths: Ints) -> Ints:
    """Read the integers whose `lengths` digits stop at `ends`. `data` starts with MARGIN."""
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
    longest = int(np.maximum.reduce(lengths))
    width = min(longest + -longest % 8, len(MARGIN))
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
        total[(total >= 10**18) | (lengths > width)] = TOO_LONG
    return total
