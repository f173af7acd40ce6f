"""A file that stops without a line end may have been cut inside its last number.

The sign of that is a last number that is shorter than its peers, which all have one format:

    1 1.25E-05 2.50E-05
    2 3.75E-05 5.00E-05
    3 6.25E-05 4.9
"""

from collections.abc import Sequence

from ..findings.report import NumberIndex, Report
from ..syntax.batch import NoFinalNewline
from ..syntax.lark_parser import terminal

_LEAST_PEERS = 2
_MAY_BE_CUT = "the file may be cut short: it stops without a line end, and"


def check_ending(
    end: NoFinalNewline, is_on_a_row: bool, lacks_end_keyword: bool, report: Report
) -> None:
    # A comment after the last number shows that the number is whole, as a space does.
    rows = [terminal("COMMENT").sub(" ", text) for text in end.tail]
    if lacks_end_keyword:
        report.add("cut-short", end.line, f"{_MAY_BE_CUT} there is no [End]")
    elif is_on_a_row and _ends_in_part_of_a_number(rows):
        message = f"{_MAY_BE_CUT} this number is shorter than the others in its column"
        report.add("cut-short", end.line, message, NumberIndex(len(rows[-1].split()) - 1))


def check_last_block(end: NoFinalNewline, report: Report) -> None:
    """The same for a file whose last line gives port impedances."""
    comments = [text for text in end.tail if terminal("COMMENT").search(text)]
    if _ends_in_part_of_a_number(comments):
        report.add("cut-short", end.line, f"{_MAY_BE_CUT} its last number is shorter than usual")


def _ends_in_part_of_a_number(lines: Sequence[str]) -> bool:
    if not lines or not lines[-1] or lines[-1][-1].isspace():
        return False
    *rows_above, last_row = (text.split() for text in lines)
    last_number = last_row[-1]
    if last_number[-1] in "nNfF":  # "nan" and "inf" are short in any format
        return False
    peers = _peers(rows_above, last_row)
    lengths = set(map(_length_from_point, peers))
    have_one_format = len(peers) >= _LEAST_PEERS and len(lengths) == 1
    return have_one_format and _length_from_point(last_number) < lengths.pop()


def _peers(rows_above: list[list[str]], last_row: list[str]) -> list[str]:
    """The numbers that should have the last one's format. The best kind comes first."""
    like_rows = (row for row in rows_above if len(row) == len(last_row))
    peers = [row[-1] for row in like_rows if row[-1][-1].isdigit()]  # its own column
    if len(peers) < _LEAST_PEERS:  # the other values of its row
        peers += last_row[1:-1]
    if len(peers) < _LEAST_PEERS and "e" in last_row[0].lower():  # "1.00E+00 1.25E-05 4.9"
        peers.append(last_row[0])
    return peers


def _length_from_point(number: str) -> int:
    """The sign and the whole digits vary even in a fixed format: 3 for both 0.25 and -10.75."""
    return len(number.lstrip("+-\u2212\u2013").lstrip("0123456789"))
