"""A fault planted at any place is blamed on that place, with the right counts, and only once."""

import string
from itertools import product

import pytest

import touchstone
from touchstone.findings.report import Report
from touchstone.model.diagnostics import excerpt, hertz, quoted

from .conftest import named, places
from .construction.parts import FIRST, OPTIONS, SECOND, version_2


def point_lines(ports, frequency):
    """As version 1 lays a point out, in words."""
    if ports <= 2:
        return [[str(frequency), *["0.5"] * 2 * ports**2]]
    widths = [min(4, ports - start) for start in range(0, ports, 4)] * ports
    lines = [["0.5"] * 2 * width for width in widths]
    return [[str(frequency), *lines[0]], *lines[1:]]


def sweep(ports, points):
    return [words for k in range(points) for words in point_lines(ports, k + 1)]


def findings(rows, ports, version=1, options=OPTIONS):
    """And the line of the first row."""
    text = "".join(" ".join(words) + "\n" for words in rows)
    if version == 1:
        return touchstone.check(named(options + text, f"a.s{ports}p")), 2
    text = version_2(ports, text).replace("Frequencies] 2", "Frequencies] 4")
    return touchstone.check(text), 7 if ports == 2 else 6


def column(words, position):
    return 1 + sum(len(word) + 1 for word in words[:position])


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
        assert found.column == column(rows[row], right) - (change < 0)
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
        place = (top + row, column(rows[row], len(rows[row]) - 1))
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


def test_five_numbers_whose_frequency_rises_are_no_noise():
    (found,) = touchstone.check(f"{OPTIONS}{FIRST}1.5 1 0.5 0 1\n{SECOND}")
    assert found.line == 3 and "it is not a noise row" in found.message


@pytest.mark.parametrize("count", [3, 4, 6, 7])
@pytest.mark.parametrize("row", [1, 2])
def test_a_noise_row_of_another_length(row, count):
    noise = [[str(k), "1", "0.5", "0", "1"] for k in (1, 2, 3)]
    noise[row] = [*noise[row], "1", "1"][:count]
    (found,), top = findings([*sweep(2, 3), *noise], 2)
    assert (found.line, found.message) == (
        top + 3 + row,
        f"a noise row has 5 numbers, found {count}",
    )
    assert found.column == column(noise[row], 5) - (count < 5)


def test_network_rows_below_noise_are_blamed_once():
    (found,), _ = findings(
        [*sweep(2, 3), *[[k, "1", "0.5", "0", "1"] for k in "12"], *sweep(2, 3)], 2
    )
    assert (found.line, found.message[-26:]) == (7, "noise data began on line 5")


def test_much_noise_does_not_outvote_a_damaged_two_port():
    noise = [[str(k), "1", "0.5", "0", "1"] for k in range(1, 9)]
    rows = [
        ["1", "0", "0"],
        ["2", "0", "0"],
        ["2.5", "0", "0"],
        ["3", "0", "0"],
        *sweep(2, 9)[8:],
        *noise,
    ]
    found = touchstone.check(OPTIONS + "".join(" ".join(words) + "\n" for words in rows))
    assert {x.message[:8] for x in found} == {"a 2-port"}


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
        expected = [(code, top + 3 + row, column(rows[3 + row], k))] if code else []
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


@pytest.mark.parametrize(
    ("line", "code", "word"),
    [
        ("#   GHz S RI R 50 75 ", None, None),
        ("#   GHz R 50 75 S RI", "resistance-list", "R 50"),
        ("#   GHz S RI  50", "r-left-out", "50"),
        ("#   S RI  THz R 50", "terahertz", "THz"),
        ("#   GHz S RI R (50+0j)", "complex-reference", "("),
        ("#   GHz S RI R 5D1", "d-exponent", "D"),
        ("#   GHz S\xa0RI R 50", "unicode-in-data", "\xa0"),
        ("#   GHz S RI MA", "conflicting-options", "MA"),
        ("#   GHz R 50 RI R 75", "conflicting-options", "R 75"),
        ("#   GHz S XY R 50", "bad-option", "XY"),
        ("#   GHz 50 S RI", "bad-option", "50"),
        ("#   GHz S RI R 0", "bad-reference", "R 0"),
        ("#   GHz S RI R 1 2 3", "reference-count", "R 1"),
        ("#   GHz S RI ! ab \xb5", "non-ascii-comment", "\xb5"),
    ],
)
def test_the_word_at_fault_on_an_option_line(line, code, word):
    assert places(f"!\n{line}\n{FIRST}") == ([(code, 2, 1 + line.index(word))] if code else [])


@pytest.mark.parametrize(
    ("row", "code", "word"),
    [
        ("  2 0.25 1.5D0", "d-exponent", "D"),
        ("  2 0.25 \u22121", "unicode-in-data", "\u2212"),
        ("  2 0.25 1e999", "number-overflow", "1e999"),
        ("  2 0.25 1,5", "ambiguous-comma", ","),
        ("  2 0.25 1.5x", "bad-number", "1.5x"),
        ("  2 0.25;1.5", "bad-number", "0.25"),
        ("  [Size] 2", "unknown-keyword", "["),
        ("  not a row", "stray-text", "not"),
    ],
)
def test_the_word_at_fault_on_a_row(row, code, word, monkeypatch):
    if ";" in row:
        monkeypatch.setattr("touchstone.text.spreadsheet.SAMPLE_SIZE", 25)
    text = f"{OPTIONS}0.1 0.5 0.5\n0.2 0.5 0.5\n0.3 0.5 0.5\n{row}\n"
    assert places(text) == [(code, 5, 1 + row.index(word))]


@pytest.mark.parametrize(
    ("word", "hint"),
    [
        ("1O.5", "typed for 0 or 1"),
        ("1.5e", "exponent has no digits"),
        ("1.5E-", "exponent has no digits"),
        ("0.5-0.5", "space may be missing"),
        ("3dB", "units belong"),
        ("1.2.3.4", "numbers look like"),
        ("one", "numbers look like"),
        ("+", "numbers look like"),
    ],
)
def test_the_hint_for_a_bad_number(word, hint):
    (found,) = touchstone.check(f"{OPTIONS}1 {word} 0\n")
    assert hint in found.hint


@pytest.mark.parametrize(("gap", "line"), [("", 5), ("\n! a\n", 7)])
def test_a_short_row_that_continues_the_sweep_names_the_next_line(gap, line):
    text = f"{OPTIONS}0{FIRST[1:]}{FIRST}2 0 0 0 0\n{gap}3 0 0 0\n4{FIRST[1:]}"
    (found,) = (x for x in touchstone.check(text) if x.severity != "note")
    assert (found.line, found.column) == (4, 10)
    assert f"found 5; line {line} starts with a frequency" in found.message


@pytest.mark.parametrize(
    ("lead", "below", "code"),
    [
        (21.9, "", "record-length"),
        (22, "", "uneven-wrapping"),
        (10, "", "uneven-wrapping"),
        (10.9, "11", "record-length"),
        (11, "11", "uneven-wrapping"),
    ],
)
def test_how_far_a_line_may_continue_the_sweep(lead, below, code):
    """To the next point; or after the last, twice the largest step a line: 10 + 2 * 3 * 2."""
    above = "".join(f"{k}{FIRST[1:]}" for k in (3, 4, 5, 8, 9))
    text = f"{OPTIONS}{above}10 0 0 0 0\n{lead} 0 0 0\n{below and below + FIRST[1:]}"
    assert [x.code for x in touchstone.check(text) if x.severity != "note"] == [code]


def test_a_long_line_is_quoted_around_its_fault():
    line = "1 " + "0.125 " * 40 + "oops" + " 0.25" * 40
    found = touchstone.check(f"{OPTIONS}{line}\n")[0]
    shown, caret = found.excerpt.split("\n")
    start = line.index("oops") + 1 - 50
    assert shown == f"...{line[start : start + 100]}..."
    assert shown[caret.index("^") :].startswith("oops")


HEADER = "[Version] 2.0\n# RI\n[Number of Ports] 2\n[Two-Port Data Order] 21_12\n"
COUNT = "[Number of Frequencies] 1\n"
DATA = f"[Network Data]\n{FIRST}"
NOISE = "[Noise Data]\n1 1 0.5 0 10\n"
WHOLE = f"{HEADER}{COUNT}{DATA}[End]\n"


def marked(old, new):
    assert old in WHOLE
    return WHOLE.replace(old, new, 1)


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        (marked("[Number of F", "  ^[Number of F"), "indented-keyword", "column 1"),
        (marked("[Number of Freq", "^[Number_of_Freq"), "keyword-spelling", "'[Number of Freq"),
        (marked("21_12", "^S21_S12"), "keyword-spelling", "read as '21_12'"),
        (marked("2.0", "^2"), "keyword-spelling", "read as '2.0'"),
        (marked("[Network Data]\n", "^"), "missing-marker", "[Network Data] is missing"),
        (marked(f"{FIRST}[End]\n", f"{FIRST}! a\n^! b\n"), "missing-marker", "[End] is missing"),
        (marked(COUNT + DATA, f"[Network Data]\n^{FIRST}"), "missing-count", "of Frequencies]"),
        (marked("[End]", f"^{NOISE}[End]"), "missing-count", "of Noise Frequencies]"),
        (marked(DATA, f"^[Number of Noise Frequencies] 1\n{DATA}"), "missing-noise-data", "cut"),
        (marked("ies] 1", "ies] ^+03"), "count-mismatch", "is '+03', but the data has 1"),
        (marked(DATA, f"^{COUNT}{DATA}"), "repeated-keyword", "given on line 5"),
        (marked(DATA, f"^[Reference] 75\n{DATA}"), "single-reference", "every port"),
        (marked(DATA, f"^[Reference] 1\n2 3\n{DATA}"), "reference-count", "3 values for 2 ports"),
        (marked(DATA, f"^[Reference] 1 -2\n{DATA}"), "bad-reference", "not -2"),
        (marked(DATA, f"[Reference] 1 2^,5\n{DATA}"), "ambiguous-comma", "'2,5'"),
        (marked(DATA, f"[Matrix Format] Full ^Lower\n{DATA}"), "bad-keyword", "found 'Lower'"),
        (marked(DATA, f"^[Matrix Format]\n{DATA}"), "bad-keyword", "found nothing"),
        (marked(DATA, f"^D1,2 C1,2\n{DATA}"), "stray-text", "'D1,2' does not follow"),
        (marked(DATA, f"^[Mixed-Mode Order] S1 S1\n{DATA}"), "bad-mixed-mode", "port 1 is in more"),
        (marked(DATA, f"^[Mixed-Mode Order] S1 S0\n{DATA}"), "bad-mixed-mode", "outside 1 to 2"),
        (marked(DATA, f"^[Mixed-Mode Order] S1 S3\n{DATA}"), "bad-mixed-mode", "outside 1 to 2"),
        (marked(DATA, f"^[Mixed-Mode Order] D1,1 S2\n{DATA}"), "bad-mixed-mode", "with itself"),
        (
            marked(DATA, f"[Reference] 1 2\n^[Mixed-Mode Order] D2,1 C2,1\n{DATA}"),
            "bad-mixed-mode",
            "not 2 and 1 ohms",
        ),
        (marked(DATA, f"^1 2\n3 4\n{DATA}"), "misplaced-data", "no keyword"),
        (marked("[End]\n", "[End]\n! a\n^# RI\n1 0 0\n# RI\n"), "data-after-end", "only comments"),
        (
            marked("# RI\n[Number of Ports] 2\n", "^[Number of Ports] 2\n# RI\n"),
            "keyword-order",
            "",
        ),
        (marked("[Version] 2.0\n# RI\n[", "!\n# RI\n^["), "missing-keyword", "need [Version]"),
        ("!\n^" + marked("[Number of Ports] 2\n", ""), "missing-keyword", "[Number of Ports]"),
        (marked("# RI", "# RI ^R 50 50"), "resistance-list", "version 2"),
        (
            marked("[Number of Ports] 2\n[Two-Port Data Order] 21_12", "^[Number of Ports] 2"),
            "missing-data-order",
            "21_12 is assumed",
        ),
        (
            marked(
                DATA, f"[Begin Information]\na\n^[Begin Information]\n[End Information]\n{DATA}"
            ),
            "nested-information",
            "second",
        ),
        (f"!\n# RI\n!\n^# MA\n{FIRST}", "option-line-differs", "the first, on line 2,"),
        (f"!\n!\n{FIRST}^# RI\n", "late-option-line", "starts on line 3"),
        (f"!\n^Lot 7\n# RI\n{FIRST}", "title-line", "'Lot 7'"),
        (f"!\n# RI\n{FIRST}^# at noon\n", "stray-line", "'# at noon'"),
        (f"!\n# RI\n{FIRST}\n^\x1a\n", "end-padding", "Ctrl-Z"),
        (f"!\n# RI\n{FIRST[:-1]} ^\0\0", "end-padding", "NUL"),
        (f"!\n# RI R ^(50+1j)\n{FIRST}", "complex-reference", "must be real"),
        ("!\n# RI ^H\n1 0 0\n", "hybrid-ports", "the data has 1"),
        ("!\n# RI\n!\n^! the end\n", "no-data", "no network data"),
        (f"!\n^! Data is not renormalized\n# RI\n{FIRST}", "not-renormalized", "a guess"),
        ("!\n^! Doubt about the source (x): y\n#\n1 0 0\n", "inherited-doubt", "doubt about the"),
        (
            f"#\n{FIRST.replace('-', '')}^2 1 0.5 0 1\n3 1 0.5 0 1\n",
            "noise-above-sweep",
            ", 1 GHz;",
        ),
    ],
)
def test_the_place_of_each_finding(text, code, words):
    """The ^ is no part of the file. It marks the place."""
    above = text[: text.index("^")].split("\n")
    (found,) = touchstone.check(text.replace("^", ""))
    assert (found.code, found.line, found.column) == (code, len(above), len(above[-1]) + 1)
    assert words in found.message and found.count == 1


@pytest.mark.parametrize(("column", "start"), [(80, 0), (81, 31)])
@pytest.mark.parametrize("length", [100, 101, 131, 132])
def test_where_a_quoted_line_is_cut(column, start, length):
    line = (string.ascii_letters * 3)[:length]
    before, after = "..." if start else "", "..." if length > start + 100 else ""
    caret = " " * (len(before) + column - 1 - start) + "^"
    assert excerpt(line, column) == f"{before}{line[start : start + 100]}{after}\n{caret}"


def test_words_and_values_in_messages():
    assert [quoted("a" * 40), quoted("a" * 41)] == [f"'{'a' * 40}'", f"'{'a' * 40}...'"]
    assert list(map(hertz, [999, 1e3, -1e6, 1e9, 1234567891.23])) == [
        "999 Hz",
        "1 kHz",
        "-1 MHz",
        "1 GHz",
        "1.234567891 GHz",
    ]


def test_the_first_findings_in_the_file_are_kept_in_whatever_order_they_come():
    report = Report()
    for line in (5, 9, 7, 8, 2, 6):
        report.add("d-exponent", line, "")
    assert [(x.line, more) for x, more in report.listed()] == [(2, 0), (5, 0), (6, 3)]


def test_a_second_hash_is_the_word_at_fault():
    assert places("# RI #\n1 0 0\n") == [("bad-option", 1, 6)]


def test_a_keyword_below_the_data_is_not_also_out_of_order():
    text = WHOLE.replace("[Number of Ports] 2\n", "").replace("[End]", "[Number of Ports] 2\n[End]")
    assert [code for code, _, _ in places(text)] == ["misplaced-keyword"]


def test_a_line_too_many_in_a_point():
    rows = sweep(3, 4)
    rows.insert(5, ["0.5"] * 4)
    (found,), top = findings(rows, 3)
    assert (found.line, found.column) == (top + 5, 16)
    assert found.message.endswith("found 23 on lines 5 to 8: this line has 4 where 6 belong")


def test_whole_points_on_a_line_each_with_none_sound():
    found, top = findings([["1"] * 18, ["2"] * 20], 3)
    assert [(x.line, x.message[-8:]) for x in found] == [(top, "found 18"), (top + 1, "found 20")]
