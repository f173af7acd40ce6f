"""Multiply by a power of ten in pairs of doubles, as numbers of 17 digits need."""

from functools import cache

import numpy as np

from ...model.arrays import Floats, Ints

WIDEST_POWER = 250  # keeps every partial product clear of overflow and of subnormals


def times_power_of_ten(values: Floats, exponents: Ints) -> tuple[Floats, Floats, Floats]:
    """Return the rounded product, its error (to 2 ** -103 of the product) and the power of ten."""
    power, power_rest = (table.take(exponents + WIDEST_POWER, mode="clip") for table in _powers())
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
    for exponent in range(-WIDEST_POWER, WIDEST_POWER + 1):
        top, bottom = 10 ** max(exponent, 0), 10 ** max(-exponent, 0)
        nearest.append(top / bottom)
        numerator, denominator = nearest[-1].as_integer_ratio()
        rests.append((top * denominator - numerator * bottom) / (bottom * denominator))
    return np.array(nearest), np.array(rests)
