import pytest

import touchstone

from ..conftest import places
from ..construction.parts import FIRST, OPTIONS, SECOND
from ..helpers import column_of, findings, point_lines, sweep


@pytest.mark.parametrize(
    ("format", "word", "code", "positions"),
    [
        ("DB", "-inf", "minus-infinity", range(1, 19, 2)),
        ("DB", "-inf", "not-finite", range(2, 19, 2)),
        ("DB", "inf", "not-finite", range(1, 19)),
        ("MA", "-inf", "not-finite", range(2, 19, 2)),
        ("RI", "-inf", "not-finite", range(1, 19)),
        ("RI", "nan", "not-a-number", range(1, 19)),
        ("RI", "nan", "not-finite", [0]),
        ("MA", "-0.1", "negative-magnitude", range(1, 19, 2)),
        ("MA", "-0.1", None, range(2, 19, 2)),
        ("MA", "0", None, range(1, 19)),
        ("DB", "7000", "number-overflow", range(1, 19, 2)),
    ],
)
def test_a_doubtful_value_at_each_place(format, word, code, positions):
    spots = [(row, k) for row, words in enumerate(point_lines(3, 1)) for k in range(len(words))]
    for position in positions:
        rows, (row, k) = sweep(3, 3), spots[position]
        rows[3 + row][k] = word
        found, top = findings(rows, 3, options=f"# {format}\n")
        expected = [(code, top + 3 + row, column_of(rows[3 + row], k))] if code else []
        assert [
            (x.code, x.line, x.column) for x in found if x.code != "frequency-order"
        ] == expected


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("2 1 -0.5 0 1", [("negative-magnitude", 5, 5)]),
        ("2 -1 0.5 -9 -1", []),
        ("2 1 0.5 nan 1", [("not-a-number", 5, 9)]),
        ("2 -inf 0.5 0 1", [("not-finite", 5, 3)]),
        ("2 1 0.5 0 1e307", [("number-overflow", 5, 11)]),
        ("1 1 0.5 0 1", [("frequency-order", 5, 1)]),
    ],
)
def test_a_doubtful_noise_value(row, expected):
    assert places(f"{OPTIONS}{FIRST}{SECOND}1 1 0.5 0 1\n{row}\n") == expected


def test_frequencies_out_of_order():
    text = OPTIONS + "".join(f"{k} 0 0\n" for k in (-0.5, 0, 3, 4, 5, 5, 7, 8, 6))
    assert [(x.line, x.message.split(";")[0]) for x in touchstone.check(text)] == [
        (2, "the frequency is negative"),
        (7, "5 GHz is repeated"),
        (10, "the frequency falls from 8 GHz to 6 GHz"),
    ]
    assert places("# Hz\n-0.5 0 0\n2 0 0\n") == [("negative-frequency", 2, 1)]


def test_overflow_far_into_a_file():
    rows = "".join(f"{k} 0 0\n" for k in range(20_000))
    assert places(f"# DB\n{rows}20000 9999 0\n") == [("number-overflow", 20_002, 7)]
