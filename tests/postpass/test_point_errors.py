from itertools import product

import pytest

import touchstone

from ..conftest import named, places
from ..construction.parts import FIRST, OPTIONS, SECOND, numbered_rows, version_2
from ..helpers import codes, column_of, findings, point_lines, said, sweep


@pytest.mark.parametrize("change", [-1, 1])
@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("ports", [1, 2, 3, 5])
def test_a_number_lost_or_added_on_each_line(ports, version, change):
    size, height, points = 2 * ports**2 + 1, len(point_lines(ports, 1)), 4
    for row in range(height * points):
        rows = sweep(ports, points)
        right = len(rows[row])
        rows[row] = [*rows[row], "0.5"] if change > 0 else rows[row][:-1]
        (found,), top = findings(rows, ports, version)
        message = f"a {ports}-port point has {size} numbers, found {size + change}"
        if height > 1:
            first = top + row - row % height
            message += f" on lines {first} to {first + height - 1}: "
            message += f"this line has {right + change} where {right} belong"
        assert (found.code, found.line, found.message) == ("record-length", top + row, message)
        assert found.column == column_of(rows[row], right) - (change < 0)
        assert ("cut short" in found.hint) == (change < 0 and row >= height * (points - 1))


@pytest.mark.parametrize(("ports", "row", "change"), list(product([3, 4, 5], [0, 1, 2], [-1, 1])))
def test_a_lone_point_is_held_to_the_standard_layout(ports, row, change):
    rows = sweep(ports, 1)
    right = len(rows[row])
    rows[row] = [*rows[row], "0.5"] if change > 0 else rows[row][:-1]
    (found,), top = findings(rows, ports)
    assert found.line == top + row
    if len(set(map(len, rows))) == 1:
        assert found.message.startswith(f"every row has {right + change} numbers")
    else:
        assert found.message.endswith(f"this line has {right + change} where {right} belong")


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("ports", [1, 2, 3, 5])
@pytest.mark.parametrize("replaced", [1, 2])
def test_a_bad_word_on_each_line(ports, version, replaced):
    """Also where it is two numbers run together, which leaves its point short."""
    for row in range(len(sweep(ports, 4))):
        rows = sweep(ports, 4)
        rows[row][-replaced:] = ["0.50.5"]
        (found,), top = findings(rows, ports, version)
        place = (top + row, column_of(rows[row], len(rows[row]) - 1))
        assert (found.code, (found.line, found.column)) == ("bad-number", place)


@pytest.mark.parametrize("row", [4, 5, 10, 11])
def test_a_whole_line_lost(row):
    rows = sweep(3, 4)
    del rows[row]
    (found,), top = findings(rows, 3)
    first = top + row - row % 3
    assert (
        found.message == f"a 3-port point has 19 numbers, found 13 on lines {first} to {first + 1}"
    )
    assert found.line == first + 1


def test_half_a_point_is_held_to_the_standard_layout():
    (found,), _ = findings(sweep(4, 1)[:3], 4)
    assert found.message == "a 4-port point has 33 numbers, found 25 on lines 2 to 4"


def test_two_faults_are_both_found():
    rows = sweep(4, 5)
    rows[5].pop()
    rows[14].append("0.5")
    assert [(x.line, x.code) for x in findings(rows, 4)[0]] == [
        (7, "record-length"),
        (16, "record-length"),
    ]


@pytest.mark.parametrize(
    ("rows", "line", "words"),
    [
        ("1\n0 0\n2 0\n0\n3\n0\n", 10, "the data ends after 2 numbers of the one that starts here"),
        ("1\n0 0\n2 0\n0\n3\n0\n0 4\n0 0\n", 10, "would end in the middle of line 12"),
    ],
)
def test_lines_that_break_anywhere(rows, line, words):
    (found,) = touchstone.check(version_2(1, rows))
    assert (found.line, found.message.endswith(words)) == (line, True)


def test_a_line_too_many_in_a_point():
    rows = sweep(3, 4)
    rows.insert(5, ["0.5"] * 4)
    (found,), top = findings(rows, 3)
    assert (found.line, found.column) == (top + 5, 16)
    assert found.message.endswith("found 23 on lines 5 to 8: this line has 4 where 6 belong")


def test_whole_points_on_a_line_each_with_none_sound():
    found, top = findings([["1"] * 18, ["2"] * 20], 3)
    assert [(x.line, x.message[-8:]) for x in found] == [(top, "found 18"), (top + 1, "found 20")]


def test_a_very_long_bad_row_is_counted_rightly():
    header = "[Version] 2.0\n# RI\n[Number of Ports] 100\n[Number of Frequencies] 3\n"
    rows = (f"{k}{'  0.5' * 19_999} {last}\n" for k, last in enumerate(["0", "x", "0", "0"]))
    assert codes(f"{header}[Network Data]\n{''.join(rows)}[End]\n") == [
        "count-mismatch",
        "bad-number",
    ]


def test_a_damaged_point_is_not_blamed_on_the_noise():
    noise = "2 1 0.5 0 1\n3 1 0.5 0 1\n"
    assert codes(OPTIONS + FIRST + SECOND.replace("1.9", "x") + noise) == ["bad-number"]


def test_the_data_decides_the_blame_where_it_outvotes_the_name():
    rows = "".join(f"{k}{FIRST[1:]}" for k in range(4)) + "5 0 0 0 0 0 0 0\n"
    errors = said(named(OPTIONS + rows, "a.s3p"), "record-length")
    assert [(line, x[:8]) for line, x in errors] == [(6, "a 2-port")]


def test_faults_in_many_line_points():
    text = OPTIONS + numbered_rows(5).replace("2.02 1 ", "2.02 ").replace("4.03 2", "4.032")
    text = text.replace("5.01 1", "5.01x1")
    assert [(code, line) for code, line, _ in places(text, ports=5)] == [
        ("bad-number", 10),
        ("record-length", 18),
    ]
