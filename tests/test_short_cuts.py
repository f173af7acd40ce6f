"""The tuned code takes its short cuts. No value shows that, since a slower way gives the same."""

from unittest.mock import patch

import numpy as np
import pytest

import touchstone
from touchstone.syntax import scanner
from touchstone.syntax.fast import parse_floats
from touchstone.text import decoding
from touchstone.text.source import from_memory
from touchstone.writer import format_floats
from touchstone.writer.data_rows import pieces

from .conftest import random_network


def values(count, lowest=-8, highest=4):
    random = np.random.default_rng(0)
    sizes = random.uniform(1.1, 9, count) * 10.0 ** random.integers(lowest, highest, count)
    return sizes * random.choice([-1, 1], count)


def file_of(style, count=3000):
    rows = values(2 * count).reshape(-1, 2).tolist()
    return "# RI\n" + "".join(f"{k} {style % a} {style % b}\n" for k, (a, b) in enumerate(rows))


def spy(module, name):
    return patch.object(module, name, side_effect=getattr(module, name))


@pytest.mark.parametrize("style", ["%+.8E", "%.5f", "%.15g", "%r", "%.17e", "%.18e", "%.25e"])
@pytest.mark.parametrize("arrow", [False, True])
def test_ordinary_numbers_are_converted_in_bulk(style, arrow):
    if arrow:
        pytest.importorskip("pyarrow.compute")
    with (
        patch.object(parse_floats, "_arrow", parse_floats._arrow if arrow else lambda: None),
        spy(parse_floats, "_one_by_one") as singly,
        spy(parse_floats._Words, "of") as by_numpy,
        spy(scanner, "line_records") as by_lark,
    ):
        touchstone.loads(file_of(style))
    assert sum(len(call.args[1]) for call in singly.call_args_list) < 30
    assert (by_numpy.call_count, by_lark.call_count) == (0 if arrow else 1, 1)


@pytest.mark.parametrize("style", ["%+.8E", "%.5f"])
def test_short_numbers_need_no_wide_product(style):
    with (
        patch.object(parse_floats, "_arrow", lambda: None),
        spy(parse_floats, "_wide_products") as wide,
    ):
        touchstone.loads(file_of(style))
    assert not wide.called


@pytest.mark.parametrize("style", ["%.6f", "%.6e", "%+.8E", "%+.13e"])
def test_pyarrows_frequencies_are_scaled_without_a_second_reading(style):
    pytest.importorskip("pyarrow.compute")
    words = [style % x for x in values(5000, -3, 3)]
    run = parse_floats.convert("\n".join(words) + "\n")
    with spy(parse_floats, "_one_by_one") as singly, spy(parse_floats._Words, "of") as again:
        run.leads(9)
    assert not again.called and not len(singly.call_args.args[1])


@pytest.mark.parametrize(("row", "usual"), [("1.5 22.5 333.5 4", (1, 2, 3)), ("1.5 2 3.25", (1,))])
def test_points_at_their_usual_places_need_no_search(row, usual):
    class Unsearched(np.ndarray):
        def nonzero(self):
            raise AssertionError

    data = f" {row} ".encode()
    edges = parse_floats._find_words(data[:-1] + b"\n")[0]
    starts, ends = edges[0::2], edges[1::2]
    is_point = (np.frombuffer(data, np.uint8) == ord(".")).view(Unsearched)
    places = parse_floats._place_in_each(is_point, starts, ends, starts, usual)
    assert (places - starts).tolist() == [len(word.split(".")[0]) for word in row.split()]


@pytest.mark.parametrize("count", [1, 2, 9, 15, format_floats.SHORTEST])
def test_short_numbers_are_formatted_in_bulk(count):
    chosen = np.array(
        [0, *(float(f"{x:.8e}") for x in values(999, -12, 1 if count in (1, 2) else 6))]
    )
    with spy(format_floats, "_by_python") as slow:
        format_floats.numbers_text(chosen, np.full(1000, count), np.zeros(1000, int), [" "])
    assert sum(len(call.args[2]) for call in slow.call_args_list) < 80


@pytest.mark.parametrize(("count", "attempts"), [(format_floats._FEW, 0), (1000, 1)])
def test_few_or_long_numbers_go_straight_to_python(count, attempts):
    with spy(format_floats, "_decimals") as tried:
        format_floats.numbers_text(values(count), np.zeros(count, int), np.zeros(count, int), [" "])
    assert tried.call_count == attempts


@pytest.mark.parametrize(("points", "ports"), [(20_000, 1), (3000, 3), (3, 200)])
def test_pieces_are_as_large_as_they_may_be(points, ports):
    sizes = [
        2 * ports * len(range(points)[block]) * len(range(ports)[rows])
        for block, rows in pieces(points, ports)
    ]
    assert sum(sizes) == 2 * points * ports**2
    assert 0.98 * 2**15 < max(sizes) <= 2**15


def test_a_trickle_is_gathered_into_chunks():
    source = from_memory(b"")._replace(blocks=lambda: iter([b"1 0 0 !\n"] * 20_000), whole=None)
    chunks = decoding.decoded_chunks(source, None, 10**6, None)
    assert [(x.line, len(x.text)) for x in chunks] == [
        (1, 65_536),
        (8193, 65_536),
        (16_385, 28_928),
    ]


@pytest.mark.parametrize("count", [1, 2, 3])
def test_only_a_few_chunks_are_under_way(count):
    made = []
    jobs = (made.append(k) or (lambda k=k: k) for k in range(20))
    with patch.object(threads, "usable_threads", lambda cap: cap):
        ahead = [len(made) - 1 - k for k in threads.in_order(jobs, count)]
    assert ahead[:3] == [0, 0, 0]
    assert set(ahead[3:15]) == {count if count > 1 else 0}


@pytest.mark.parametrize(("flags", "cap"), [([], None), (["--jobs", 1], None), (["--jobs", 2], 1)])
def test_each_job_has_one_thread(cli, flags, cap):
    with spy(scanner, "in_order") as shared:
        cli("check", "-", *flags, stdin=touchstone.dumps(random_network(1)).encode())
    assert shared.call_args.args[1] == cap


@pytest.mark.parametrize("zeros", ["", "0.", "0.0", "0.00", "-0.00"])
def test_fifteen_digits_behind_zeros_are_read_once(zeros):
    pytest.importorskip("pyarrow.compute")
    word = f"{zeros}1{'' if zeros else '.'}23456789012345"
    run = parse_floats.convert(f"{word}\n" * 5000)
    with spy(parse_floats._Words, "of") as again:
        run.leads(9)
    assert not again.called


def test_a_small_file_needs_no_arrays_of_characters():
    with spy(parse_floats, "_find_words") as arrays:
        touchstone.loads(file_of("%.5f", 100))
    assert not arrays.called


@pytest.mark.parametrize(("longest", "cells"), [(0, 1), (4, 1), (5, 2), (8, 2)])
def test_cells_are_no_wider_than_they_must_be(longest, cells):
    assert format_floats._cells(["", "a" * longest]).shape == (2, cells)
