import string

import pytest

import touchstone
from touchstone import check
from touchstone.model.diagnostics import excerpt

from ..construction.parts import (
    FIRST,
    OPTIONS,
)
from ..helpers import COUNT, DATA, WHOLE


def test_a_long_line_is_quoted_around_its_fault():
    line = "1 " + "0.125 " * 40 + "oops" + " 0.25" * 40
    found = touchstone.check(f"{OPTIONS}{line}\n")[0]
    shown, caret = found.excerpt.split("\n")
    start = line.index("oops") + 1 - 50
    assert shown == f"...{line[start : start + 100]}..."
    assert shown[caret.index("^") :].startswith("oops")


NOISE = "[Noise Data]\n1 1 0.5 0 10\n"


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


def test_a_caret_in_a_sheet_is_on_the_last_cell_or_behind_it():
    found = touchstone.check('# MA\n1,0.5,0\n2,"0.5",0,7\n3,0.5,0\n"4","0.5"\n')
    assert [(x.line, x.column) for x in found if x.code == "record-length"] == [(3, 11), (5, 9)]


def test_positions_refer_to_the_text_as_written():
    found = check("# MA\n1;0,5;0\n2;\u22120,5;0\n3;0,5;O,5\n")
    assert ("negative-magnitude", 3, 3) in [(each.code, each.line, each.column) for each in found]
    assert (found[-1].message, found[-1].excerpt) == ("'O,5' is not a number", "3;0,5;O,5\n      ^")


def test_quoted_text_is_short_and_inert():
    (found,) = check(OPTIONS + "1 " + "0 " * 200 + "\x1b[2J\u202e" + "x" * 10**5 + "\n")
    assert found.message.startswith(r"'\x1b[2J\u202exxx") and len(found.message) < 100
    line, caret = found.excerpt.split("\n")
    assert line[len(caret) - 1 :].startswith(r"\x1b") and len(line) < 130
