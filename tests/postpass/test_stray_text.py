import pytest

import touchstone
from touchstone import loads

from ..construction.parts import (
    FIRST,
    OPTIONS,
    PLAIN,
    TWO,
    TWO_ROWS,
    TWO_V2,
)
from ..helpers import codes, distinct_codes

pytestmark = pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")


@pytest.mark.parametrize(
    ("line", "code", "fixable"),
    [
        ("RI", "lost-hash", False),
        ("S RI", "lost-hash", False),
        ("R 50 RI", "lost-hash", False),
        ("GHz S RI", "lost-hash", True),
        ("GHz S RI R 50", "lost-hash", True),
        ("S", "heading-without-options", False),
    ],
)
def test_an_option_line_without_its_hash(line, code, fixable):
    assert [(x.code, x.fixable) for x in touchstone.check(f"{line}\n1 0 0\n")] == [(code, fixable)]


@pytest.mark.parametrize(
    ("below", "fixable"),
    [("# at noon", True), ("# 7 parts", True), ("# 7 -1", False), ("#MHz S MAG", False)],
)
def test_prose_behind_a_hash_that_may_matter_is_not_mended(below, fixable):
    found = touchstone.check(f"{OPTIONS}{below}\n1 0 0\n")
    assert [x.fixable for x in found if x.code == "stray-line"] == [fixable]


def test_only_so_many_lines_can_be_titles(monkeypatch):
    monkeypatch.setattr("touchstone.postpass.stray_text._MOST_HELD", 3)
    assert codes("a\nb\n# RI\n1 0 0\n") == ["title-line"] * 2
    assert "title-line" not in codes("a\nb\nc\n# RI\n1 0 0\n")


def test_an_unknown_keyword_is_no_title():
    assert codes("[Title]\n# RI\n1 0 0\n") == ["unknown-keyword"]


def test_an_overflowing_row_above_the_option_line_is_no_title():
    assert "number-overflow" in distinct_codes("1e999\n# RI\n1 0 0\n")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (PLAIN.replace("R 50", "50"), ["r-left-out"]),
        (TWO_V2.replace("2.0", "2"), ["keyword-spelling"]),
        (OPTIONS + "# exported at noon\n#######\n" + TWO_ROWS, ["stray-line"]),
        ("S11 S21 S12 S22\n" + PLAIN, ["title-line"]),
        (f"BEGIN\n#3120!Analyser\n{PLAIN}\nEND\n", ["stray-line", "title-line"]),
        (PLAIN + "! Port impedance: 50 0\n", []),
        (OPTIONS + TWO_ROWS.replace("\n", "\n! Port Impedance 50 0 50 0\n", 1), []),
    ],
)
def test_files_with_one_meaning(text, expected):
    network = loads(text)
    assert (network.data.tolist(), network.z0.tolist(), distinct_codes(text)) == (
        TWO,
        [[50, 50]] * 2,
        expected,
    )


def test_rows_below_a_wrappers_end_are_refused():
    assert "data-after-end" in distinct_codes(f"BEGIN\n{OPTIONS}{FIRST}END\n3 {FIRST[2:]}")
    assert distinct_codes(PLAIN + "END\n") == ["stray-text"]


@pytest.mark.parametrize("options", [None, OPTIONS])
@pytest.mark.parametrize("separator", " ,;")
@pytest.mark.parametrize("cell", ["#NUM!", "#N/A", "########", "#DIV/0!", "#WERT!", "#NAME?"])
def test_an_error_cell_is_a_lost_point(cell, separator, options):
    rows = f"1 0.5 0\n{cell} 0.4 0\n3 0.3 0\n".replace(" ", separator)
    text = rows if options else OPTIONS + rows
    network = touchstone.loads(text, option_line=options)
    (lost,) = (each for each in network.diagnostics if each.severity == "warning")
    assert (lost.code, lost.line, lost.fixable) == ("lost-point", 2 if options else 3, False)
    with pytest.raises(touchstone.TouchstoneError, match="is lost"):
        touchstone.fix(text, option_line=options)


@pytest.mark.parametrize(
    ("line", "code", "fixable"),
    [
        ("#N/A", "lost-point", False),
        ("#### #### ####", "lost-point", False),
        ("#ARVO 0.4 0", "stray-line", False),
        ("########", "stray-line", True),
        ("### Band 2 ###", "stray-line", True),
        ("#NUMBERS follow", "stray-line", True),
    ],
)
def test_error_cells_and_their_lookalikes(line, code, fixable):
    found = touchstone.check(f"{OPTIONS}1 0.5 0\n{line}\n")
    assert [(each.code, each.fixable) for each in found] == [(code, fixable)]


def test_a_doubt_past_the_cap_is_still_one():
    text = OPTIONS + "# prose\n" * 12 + "# 2 0.4 0\n1 0.5 0\n"
    assert "Doubt about the source (stray-line)" in touchstone.dumps(touchstone.loads(text))
