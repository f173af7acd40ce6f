_Rows = tuple[bytearray, bytearray, bytearray, bytearray]
_Comments = tuple[list[str], list[int], str]

def scan(text: str, line: int, /) -> tuple[_Rows, _Comments, bool, list[tuple[int, str]], str]:
    """Sort the lines of a text that starts on `line` and ends in a line feed. Return five things:

    1. The rows: each number as a float64, and each row's line, count and start as an int64.
    2. The comments: their texts without spaces or tabs around, their lines, and all as written.
    3. Whether the comments are all printable ASCII.
    4. The lines that start with "#" or "[", by number.
    5. The text with all of those blanked out, as far as the last line that is left.

    A lone surrogate raises UnicodeEncodeError.
    """

def numbers_at(text: str, starts: bytearray, shift: int, /) -> bytearray:
    """Return the number at each start that `scan` gave, times `10 ** shift`, as a float64."""
