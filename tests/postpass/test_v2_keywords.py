import pytest

import touchstone

from ..conftest import places
from ..construction.parts import (
    ONE_ROWS,
    ONE_V2,
    OPTIONS,
    numbered_rows,
    version_2,
)
from ..helpers import WHOLE, distinct_codes


def test_a_keyword_below_the_data_is_not_also_out_of_order():
    text = WHOLE.replace("[Number of Ports] 2\n", "").replace("[End]", "[Number of Ports] 2\n[End]")
    assert [code for code, _, _ in places(text)] == ["misplaced-keyword"]


@pytest.mark.parametrize("marker", ["[Network Data]\n", ""])
def test_noise_with_no_network_data(marker):
    header = "[Version] 2.0\n#\n[Number of Ports] 2\n[Number of Frequencies] 1\n"
    assert distinct_codes(f"{header}{marker}[Noise Data]\n1 1 0.5 0 10\n[End]\n") == ["no-data"]


def test_strict_sees_every_keyword_fault():
    late = ONE_V2.replace(OPTIONS, "").replace("Data]\n", "Data]\n" + OPTIONS)
    assert distinct_codes(late) == ["keyword-order"]
    nested = "[Begin Information]\n[Begin Information]\n[End Information]\n"
    assert distinct_codes(version_2(1, ONE_ROWS, nested)) == ["nested-information"]


@pytest.mark.parametrize(
    ("matrix", "words"), [("full", "21_12 is assumed"), ("lower", "makes no difference")]
)
def test_what_a_missing_data_order_means(matrix, words):
    header = "[Matrix Format] Lower\n" if matrix == "lower" else ""
    text = version_2(2, numbered_rows(2, matrix=matrix), header)
    (found,) = touchstone.check(text.replace("[Two-Port Data Order] 21_12\n", ""))
    assert words in found.message
