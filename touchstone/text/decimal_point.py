"""Multiply a written number by a power of ten. Doing so in the text costs no rounding."""


def point_moved(word: str, places: int) -> str:
    """Move the point of a number such as "-1.25e3" to the right, or left if `places` is negative.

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
