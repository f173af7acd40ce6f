"""A file that stops without a line end may have been cut inside its last number."""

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
    if _ends_in_part_of_a_number([text for text in end.tail if terminal("COMMENT").search(text)]):
        report.add("cut-short", end.line, f"{_MAY_BE_CUT} its last number is shorter than usual")


def _ends_in_part_of_a_number(lines: Sequence[str]) -> bool:
    """Whether the last column has one format, as %.6e gives it, and the last number is shorter."""
    if not lines or not lines[-1] or lines[-1][-1].isspace():
        return False
    *above, last = (text.split() for text in lines)
    peers = [row[-1] for row in above if len(row) == len(last) and row[-1][-1].isdigit()]
    if len(peers) < _LEAST_PEERS:  # the column is too short to tell, but the row may
        peers += last[1:-1]
    if len(peers) < _LEAST_PEERS and "e" in last[0].lower():  # a lone one-port point
        peers.append(last[0])
    lengths = set(map(_length_from_point, peers))
    is_fixed = len(peers) >= _LEAST_PEERS and len(lengths) == 1
    return is_fixed and last[-1][-1] not in "nNfF" and _length_from_point(last[-1]) < lengths.pop()


def _length_from_point(number: str) -> int:
    return len(number.lstrip("+-\u2212\u2013").lstrip("0123456789"))
