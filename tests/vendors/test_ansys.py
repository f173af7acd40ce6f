import re

import numpy as np
import pytest

import touchstone

from ..construction.parts import IMPEDANCES, Z0, numbered_rows, with_blocks
from ..helpers import codes, said

pytestmark = pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")


@pytest.mark.parametrize(
    ("impedance", "words"),
    [
        ("50 0 50.00004 0", None),
        ("50 0 50.00006 0", "would take 50 ohm for 50.0001"),
        ("50 0 49.99994 0", "would take 50 ohm for 49.9999"),
    ],
)
def test_a_reference_in_comments_differs_by_a_millionth(impedance, words):
    text = "!\n" + with_blocks("! Port Impedance 50 0 50 0", f"! Port Impedance {impedance}")
    found = said(text, "reference-in-comments")
    assert [(line, x.endswith(words)) for line, x in found] == ([(2, True)] if words else [])


@pytest.mark.parametrize("numbers", ["50", "50 0", "50 0 50 0", "50 0 0 0 0 0 50 0"])
def test_a_stray_impedance_that_agrees(numbers):
    text = with_blocks(f"! Port Impedance {numbers}", "")
    assert codes(text) == []
    assert codes(text.replace("RI", "RI R 75")) != []


@pytest.mark.parametrize("space", "\xa0\u2007\u2009\u202f\ufeff")
def test_a_block_may_have_the_odd_spaces_that_a_row_may(space):
    wrapped = IMPEDANCES[1].replace(" 72", "\n! 72")
    blocks = (re.sub("(?<!!) ", space, block) for block in (IMPEDANCES[0], wrapped))
    assert touchstone.loads(with_blocks(*blocks)).z0.tolist() == Z0


def three_port_with(*blocks):
    lines = numbered_rows(3).splitlines(keepends=True)
    return f"# RI\n{''.join(lines[:3])}{blocks[0]}\n{''.join(lines[3:])}{blocks[1]}\n"


THREE = "! Port Impedance 1 0 2 0 3 0"

MATRIX = "! Port Impedance 1 0 9 9 9 9\n! 9 9 2 0 9 9\n! 9 9 9 9 3 0"


@pytest.mark.parametrize(
    ("second", "fault"),
    [
        (MATRIX, None),
        (f"{THREE}\n!{' 7' * 19}", None),
        (f"{MATRIX}\n! 7 7", None),
        ("! Port Impedance 1 0 2 0\n! 3 0", None),
        (f"{THREE}\n! 7 7", "has 6 numbers, or 18 as a matrix, but this one has 8"),
        (f"{THREE}\n! 7 7 7 7 7 7", "but this one has 12"),
        ("! Port Impedance 1 0 2 0", "but this one has 4"),
        ("! Port Impedance 1 0 2x 0 3 0", "has a word that is no number"),
    ],
)
def test_the_forms_of_a_block(second, fault):
    text = three_port_with(THREE, second)
    if fault:
        assert [(at, x.endswith(fault)) for at, x in said(text, "bad-impedance-block")] == [
            (9, True)
        ]
    else:
        assert touchstone.loads(text).z0.tolist() == [[1, 2, 3]] * 2


def test_which_point_lacks_its_block_or_has_two():
    assert [(at, x[:19]) for at, x in said(three_port_with(THREE, ""), "bad-impedance-block")] == [
        (6, "a point has no Port")
    ]
    twice = three_port_with(THREE, f"{THREE}\n{THREE}")
    assert [(at, x[:20]) for at, x in said(twice, "bad-impedance-block")] == [
        (10, "a point has a second")
    ]


def test_blocks_that_cannot_be_used():
    text = with_blocks("! Port Impedance 1 0 2 0", "! Port Impedance 1 0 nan nan")
    assert [line for line, _ in said(text, "ignored-block")] == [5]
    assert np.isnan(touchstone.loads(text).z0).tolist() == [[False, False], [False, True]]
    assert codes(with_blocks("! Gamma 1 0 2 0", "! Gamma 1 0 nan nan")) == []
    assert codes(with_blocks("! Gamma 1 0 2", "! Gamma 1 0 2")) == []
    assert codes(with_blocks("! Gamma 1 0 2 0", "")) == ["ignored-block"]
    ((line, message),) = said("#\n1 0 0\n! Port Impedance 1 2 3\n", "ignored-block")
    assert (line, message[-47:]) == (3, "2 numbers, but this one has 3, so it is ignored")


@pytest.mark.parametrize("end", ["\n\n", "\r\r\n", "\n \n\n"])
def test_blank_lines_do_not_end_a_block(end):
    network = touchstone.loads(three_port_with(MATRIX, MATRIX).replace("\n", end))
    assert network.z0.tolist() == [[1, 2, 3]] * 2
    assert touchstone.loads(touchstone.dumps(network)).comments == ()
    damaged = three_port_with(MATRIX, MATRIX.replace("9 9 3", "9 3")).replace("\n", end)
    assert "bad-impedance-block" in codes(damaged)


def test_a_comment_of_numbers_is_not_written_into_a_block():
    blocks = ["! Gamma 1 2 3 4\n! note\n! 5 6 7 8"] * 2
    text = with_blocks(*blocks).replace("! note\n", "!\n")
    network = touchstone.loads(text)
    for _ in range(2):
        network = touchstone.loads(touchstone.dumps(network))
        assert network.propagation.tolist() == [[1 + 2j, 3 + 4j]] * 2
        assert network.comments.count("5 6 7 8") == 2


def test_commas_behind_the_label_are_separators():
    text = "# GHz S RI R 50,,\n1,0.5,0\n! Port Impedance,75,0\n"
    assert touchstone.loads(text).z0.tolist() == [[75]]


def test_a_matrix_block_is_not_written_again():
    network = touchstone.loads(
        three_port_with(MATRIX, MATRIX.replace("\n! 9 9 2 0", " 9 9\n! 2 0"))
    )
    assert touchstone.loads(touchstone.dumps(network)).comments == ()
