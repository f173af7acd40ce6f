import numpy as np
import pytest

import touchstone
from touchstone.postpass.noise_split import noise_start

from ..construction.parts import (
    FIRST,
    OPTIONS,
    SECOND,
)
from ..helpers import codes, column_of, findings, sweep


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
    assert found.column == column_of(noise[row], 5) - (count < 5)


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


def test_noise_must_start_within_the_highest_frequency():
    def late(first):
        return codes(f"{OPTIONS}{SECOND}{FIRST}{first} 1 0.5 0 1\n9 1 0.5 0 1\n")[1:]

    assert [late(x) for x in (1.5, 2, 2.5)] == [[], [], ["noise-above-sweep"]]


@pytest.mark.parametrize(
    ("counts", "frequency", "start"),
    [
        ([5, 2, 2, 5, 2, 2, 5, 5], [5, 0, 0, 4, 0, 0, 1, 2], 6),
        ([5, 1, 1, 1, 1, 5, 1, 1, 1, 1, 5], [5, 0, 0, 0, 0, 4, 0, 0, 0, 0, 1], 10),
    ],
)
def test_five_numbers_that_open_a_wrapped_point_are_no_noise(counts, frequency, start):
    begins = np.array(counts) == 5
    assert noise_start(np.array(counts), np.array(frequency, float), begins) == start


@pytest.mark.parametrize(
    ("counts", "frequency", "start"),
    [
        ([9, 9], [2, 1], 2),
        ([9, 9, 5], [1, 2, 2], 2),
        ([9, 9, 5], [1, 2, 3], 3),
        ([9, 9, 5], [3, 1, 2], 2),
        ([9, 5, 5], [1, 2, 3], 1),
        ([9, 5, 5, 9], [1, 2, 3, 4], 4),
        ([9, 5, 4], [1, 1, 2], 1),
        ([9, 5, 4], [1, 2, 0], 3),
        ([5, 4, 5, 4, 5], [2, 9, 1, 9, 2], 4),
        ([5, 4, 5], [2, 9, 3], 3),
    ],
)
def test_noise_split(counts, frequency, start):
    counts = np.array(counts)
    assert noise_start(counts, np.array(frequency, float), counts % 2 == 1) == start
