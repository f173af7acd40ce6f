"""Warn if a file that stops without a line end may have been cut inside its last number.

The sign of that is a last number that is shorter than its peers, which all have one format:

    1 1.25E-05 2.50E-05
    2 3.75E-05 5.00E-05
    3 6.25E-05 4.9
"""

from collections.abc import Sequence

from ..findings.report import NumberIndex, Report
from ..syntax.batch import NoFinalNewline
from ..syntax.lark_parser import terminal
from ..text.decoding import ODD_MINUSES

_LEAST_PEERS = 2
# Where the lengths vary, so many peers show the usual one. A whole number may lack a few zeros.
_MANY_PEERS, _DROPPED_ZEROS = 8, 2
_MAY_BE_CUT = "the file may be cut short: it stops without a line end, and"
_SHORT_NUMBER = f"{_MAY_BE_CUT} its last number is shorter than the others in its column"


def check_ending(
    end: NoFinalNewline, is_on_a_row: bool, lacks_end_keyword: bool, report: Report
) -> None:
    # A comment after the last number shows that the number is whole, as a space does.
    rows = [terminal("COMMENT").sub(" ", text) for text in end.tail]
    if lacks_end_keyword:
        report.add("cut-short", end.line, f"{_MAY_BE_CUT} there is no [End]")
    elif is_on_a_row and _ends_in_part_of_a_number(rows):
        report.add("cut-short", end.line, _SHORT_NUMBER, NumberIndex(len(rows[-1].split()) - 1))


def check_last_block(end: NoFinalNewline, report: Report) -> None:
    """Warn if a file may be cut short in a last line that gives port impedances."""
    comments = [text for text in end.tail if terminal("COMMENT").search(text)]
    if _ends_in_part_of_a_number(comments):
        report.add("cut-short", end.line, f"{_MAY_BE_CUT} its last number is shorter than usual")


def check_last_cell(line: int, rows: list[list[str]], used: list[int], report: Report) -> None:
    """Warn if a table may be cut short in its last cell, unless that column is not `used`."""
    *above, last = rows
    if len(last) - 1 not in used or not last[-1]:
        return
    columns = sorted({at for at in used if at < len(last)})
    if above and len(last) < min(map(len, above)):
        report.add("cut-short", line, f"{_MAY_BE_CUT} its last row is shorter than the others")
    elif _is_part_of_a_number([[row[at] for at in columns if at < len(row)] for row in rows]):
        report.add("cut-short", line, _SHORT_NUMBER)


def _ends_in_part_of_a_number(lines: Sequence[str]) -> bool:
    ends_in_a_word = bool(lines) and bool(lines[-1][-1:].strip())
    return ends_in_a_word and _is_part_of_a_number([text.split() for text in lines])


def _is_part_of_a_number(rows: list[list[str]]) -> bool:
    """Return whether the last word of the rows looks cut short, beside the numbers like it."""
    *rows_above, last_row = rows
    number = last_row[-1]
    if number[-1] in "nNfF":  # "nan" and "inf" are short in any format
        return False
    peers = _peers(rows_above, last_row)
    if peers and all(each[-1] in "ij)" for each in peers):  # "0.125" among "0.125+0.325j"
        return number[-1] not in "ij)"
    if len(peers) < _LEAST_PEERS or peers.count(number) > 1:  # as a column may often be "0"
        return False
    length, lengths = _length_from_point(number), sorted(map(_length_from_point, peers))
    usual = lengths[len(lengths) // 2]
    # A few round numbers, such as "180.0" among "-176.243804", say nothing about the format.
    telling = [each for each in lengths if each >= usual - _DROPPED_ZEROS]
    if len(telling) < max(_LEAST_PEERS, 2 / 3 * len(lengths)):
        telling, usual = lengths, lengths[0]
    if set(telling) == {usual}:
        return length < usual
    lacks_decimals = number[-1] in ".," and not any(each[-1] in ".," for each in peers)
    return lacks_decimals or (length < usual - _DROPPED_ZEROS and len(peers) >= _MANY_PEERS)


def _peers(rows_above: list[list[str]], last_row: list[str]) -> list[str]:
    """Return the numbers that should be written as the last one is: its column, or its row."""
    like_rows = (row for row in rows_above if len(row) == len(last_row))
    column = (row[-1] for row in like_rows)
    peers = [word for word in column if word.endswith(tuple("0123456789ij)"))]
    if len(peers) < _LEAST_PEERS:  # the other values of its row
        peers += last_row[1:-1]
    if len(peers) < _LEAST_PEERS and "e" in last_row[0].lower():  # "1.00E+00 1.25E-05 4.9"
        peers.append(last_row[0])
    return peers


def _length_from_point(number: str) -> int:
    """Count a number's characters from its point on, which is 3 for both 0.25 and -10.75."""
    return len(number.lstrip("+-" + ODD_MINUSES).lstrip("0123456789"))
