def scan_rows(
    text: str, first_line: int, shift: int = 0, first_only: bool = False, /
) -> tuple[bytearray, bytearray, bytearray] | None:
    """Return every number as a float64, and each row's line and count of numbers as an int64.

    Each number is multiplied by `10 ** shift` before it is rounded. The result is None if a word is
    no NUMBER or is too large for a double, or if the text does not end in a line feed. With
    `first_only`, each row is read only as far as its first number, which may overflow to infinity.
    """
