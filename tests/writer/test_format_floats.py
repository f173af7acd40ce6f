import numpy as np
import pytest

from touchstone.writer import format_floats
from touchstone.writer.data_rows import pieces

from ..helpers import spread_values, spy


@pytest.mark.parametrize("count", [1, 2, 9, 15, format_floats.SHORTEST])
def test_short_numbers_are_formatted_in_bulk(count):
    chosen = np.array(
        [0, *(float(f"{x:.8e}") for x in spread_values(999, -12, 1 if count in (1, 2) else 6))]
    )
    with spy(format_floats, "_by_python") as slow:
        format_floats.numbers_text(chosen, np.full(1000, count), np.zeros(1000, int), [" "])
    assert sum(len(call.args[2]) for call in slow.call_args_list) < 80


@pytest.mark.parametrize(("count", "attempts"), [(format_floats._FEW, 0), (1000, 1)])
def test_few_or_long_numbers_go_straight_to_python(count, attempts):
    with spy(format_floats, "_decimals") as tried:
        format_floats.numbers_text(
            spread_values(count), np.zeros(count, int), np.zeros(count, int), [" "]
        )
    assert tried.call_count == attempts


@pytest.mark.parametrize(("points", "ports"), [(20_000, 1), (3000, 3), (3, 200)])
def test_pieces_are_as_large_as_they_may_be(points, ports):
    sizes = [
        2 * ports * len(range(points)[block]) * len(range(ports)[rows])
        for block, rows in pieces(points, ports)
    ]
    assert sum(sizes) == 2 * points * ports**2
    assert 0.97 * 2**14 < max(sizes) <= 2**14


@pytest.mark.parametrize(("longest", "cells"), [(0, 1), (4, 1), (5, 2), (8, 2)])
def test_cells_are_no_wider_than_they_must_be(longest, cells):
    assert format_floats._quads(["", "a" * longest]).shape == (2, cells)


def test_computed_values_are_written_in_bulk_as_repr_writes_them():
    random = np.random.default_rng(0)
    values = random.uniform(-1, 1, 20_000) * 10.0 ** random.integers(-90, 6, 20_000)
    edges = np.append(10.0 ** np.arange(-101, 18), 2.0 ** np.arange(-330, 60))
    beside = [np.nextafter(edges, 0), edges, np.nextafter(edges, 1e99)]
    ties = random.integers(1, 2**53, 2000) / 2.0 ** random.integers(0, 12, 2000)
    for numbers, most_left in ((values, 20), (np.concatenate([*beside, ties]), 4000)):
        shortest = np.zeros(len(numbers), int)
        with spy(format_floats, "_by_python") as slow:
            text = format_floats.numbers_text(numbers, shortest, shortest, [" "])
        assert text.split() == list(map(repr, numbers.tolist()))
        assert not slow.called or len(slow.call_args.args[2]) < most_left
