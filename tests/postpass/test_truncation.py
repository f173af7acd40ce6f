import pytest

import touchstone

from ..construction.parts import (
    ONE_V2,
)
from ..helpers import codes, distinct_codes

pytestmark = pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")


@pytest.mark.parametrize(
    ("last", "is_cut"),
    [
        ("1 1 .25\n2 1 .25\n3 1 .2", True),
        ("1 1 .25\n2 1 .125\n3 1 .2", False),
        ("1 1 .25\n2 1 .25\n3 1 .125", False),
        ("1 1 .25\n2 .25 .2", True),
        ("1 1 .25\n2 1 .2", False),
        ("1 .25 .2", False),
        ("1e0 1 .25\n2e0 1 .25\n3e0 1 -10.25", False),
        ("1e0 1 .250\n2e0 1 .250\n3e0 1 .250\n4e0 1 .2", True),
    ],
)
def test_a_last_number_needs_two_peers_of_one_length(last, is_cut):
    found = [(x.line, x.column) for x in touchstone.check(f"# RI\n{last}")]
    place = (2 + last.count("\n"), last.split("\n")[-1].rindex(" ") + 2)
    assert found == ([place] if is_cut else [])


def test_only_the_whole_lines_of_a_files_tail_are_peers():
    for rows in (2, 3000):
        text = "# Hz RI\n" + "".join(f"{k} 1 0.250\n" for k in range(rows))
        assert codes(f"{text}{rows} 1 0.2") == ["cut-short"]
    assert codes("1 1 0.250\n2 1 0.250\n3 1 0.2", option_line="RI") == ["cut-short"]


@pytest.mark.parametrize(
    "text",
    [
        "f_Hz,S11_re,S11_im\n1,1,0.250\n2,1,0.250\n3,1,0.2\n! a remark 7",
        "f_Hz,S11_re,S11_im\n1,1,0.250\n2,1,0.250\n3,1,0.2,",
        "f_Hz,S11_re,S11_im\n1,1,0.250\n2,1,0.250\n3,1,0.2\n",
    ],
)
def test_a_table_whose_last_number_is_whole(text):
    assert codes(text, option_line="R 50") == []


def test_the_frequency_is_a_peer_only_where_no_other_is():
    assert codes("# RI\n1e0 1 .25\n2e0 1 .25\n3e0 1 .2") == ["cut-short"]


FIXED = "# Hz S RI R 50\n" + "".join(f"{k} +1.250000E-05 +4.900000E-05\n" for k in (1, 2, 3))


@pytest.mark.parametrize("padding", ["", "\0\0\0"])
@pytest.mark.parametrize("lost", range(2, 14))
def test_cut_inside_the_last_number(lost, padding):
    assert {"cut-short", "bad-number"} & set(distinct_codes(FIXED[:-lost] + padding))


@pytest.mark.parametrize(
    "text",
    [
        FIXED[:-1],
        FIXED[:-6] + " ",
        FIXED[:-6] + "!",
        FIXED[:-6] + "\n",
        "#\n1 1 .5\n2 1 .25\n3 1 1",
    ],
)
def test_a_whole_last_number_is_quiet(text):
    assert distinct_codes(text) == []


def test_cut_inside_a_lone_point():
    assert distinct_codes("#\n1.00E+00 1.25E-05 4.90") == ["cut-short"]
    assert distinct_codes("#\n1.00E+00 1.25E-05 4.90E-05") == []


def test_cut_without_end_keyword_or_in_a_block():
    assert distinct_codes(ONE_V2.removesuffix("5\n[End]\n")) == ["cut-short", "missing-marker"]
    assert distinct_codes(ONE_V2.removesuffix("[End]\n")) == ["missing-marker"]
    blocks = "".join(f"{k} 0 0\n! Port Impedance 48.50 -1.25\n" for k in (1, 2, 3))
    assert "cut-short" in distinct_codes("#\n" + blocks[:-2])
    assert "cut-short" not in distinct_codes("#\n" + blocks[:-1])


@pytest.mark.parametrize(
    ("column", "is_cut"),
    [
        ("180.0 -170.243804 -173.243804 -17", True),
        ("180.0 -170.243804 -173.243804 -176.24380", True),
        ("180.0 -170.243804 -173.243804 -176.243804", False),
        ("180.0 " + "-170.24381 -173.243804 -174.243804 " * 3 + "-17", True),
        ("180.0 " + "-170.24381 -173.243804 -174.243804 " * 3 + "-176.2438", False),
        ("0 0 " + "-173.243804 " * 8 + "0", False),
        ("10 20 30 40 " + "-173.243804 " * 5 + "50", False),
    ],
)
def test_a_few_round_numbers_do_not_set_the_usual_length(column, is_cut):
    text = "".join(f"\n{at} 1 {angle}" for at, angle in enumerate(column.split(), 1))
    assert codes("#" + text) == ["cut-short"] * is_cut


def test_whole_degrees_beside_magnitudes_are_no_cut():
    assert codes("#\n3 .85 -31 2.25 140 .05 70 .61 -19") == []
