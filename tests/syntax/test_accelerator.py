import subprocess
import sys
import threading

import numpy as np
import pytest

import touchstone
from touchstone import TouchstoneError
from touchstone.syntax import fast, scanner
from touchstone.syntax.fast import parse_floats, rows

from ..construction.parts import PLAIN
from ..helpers import NEEDS_C_SCANNER, WHOLE, spread_values, spy


def file_of(style, count=3000):
    rows = spread_values(2 * count).reshape(-1, 2).tolist()
    return "# RI\n" + "".join(f"{k} {style % a} {style % b}\n" for k, (a, b) in enumerate(rows))


STYLES = ["%+.8E", "%.5f", "%.15g", "%r", "%.17e", "%.18e", "%.25e"]


@pytest.fixture
def pure(monkeypatch):
    monkeypatch.setattr(fast, "HAS_C_SCANNER", False)


@NEEDS_C_SCANNER
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("count", [1, 3000])
def test_the_c_scanner_takes_ordinary_numbers(style, count):
    with (
        spy(rows, "convert") as by_numpy,
        spy(rows, "convert_simply") as by_float,
        spy(scanner, "parse_line") as by_lark,
    ):
        assert len(touchstone.loads(file_of(style, count)).frequency) == count
    assert (by_numpy.call_count, by_float.call_count, by_lark.call_count) == (0, 0, 1)


@NEEDS_C_SCANNER
@pytest.mark.parametrize("text", ["2 1e999\n", "-1e309\n", "1\r\n", "1\0\n", "1,5\n", "2 #\n"])
def test_the_c_scanner_leaves_all_but_rows_of_finite_numbers(text):
    assert fast.scan(text, 1) == ((b"",) * 4, ([], [], ""), True, [], text)


@NEEDS_C_SCANNER
def test_the_c_scanner_sorts_all_lines_in_one_pass():
    text = "! a \n # Hz !b\n1 2!\n\n3 x ! 25 \xb0C\n 4.5\n[End]\n"
    (values, lines, counts, starts), comments, is_legal, statements, rest = fast.scan(text, 11)
    assert np.frombuffer(values).tolist() == [1, 2, 4.5]
    assert [np.frombuffer(x, np.int64).tolist() for x in (lines, counts)] == [[13, 16], [2, 1]]
    assert np.frombuffer(fast.numbers_at(text, starts, 3)).tolist() == [1000, 4500]
    assert comments == (["a", "b", "", "25 \xb0C"], [11, 12, 13, 15], " a \nb\n\n 25 \xb0C")
    assert (is_legal, statements, rest) == (
        False,
        [(12, " # Hz "), (17, "[End]")],
        "\n\n\n\n3 x \n",
    )


@NEEDS_C_SCANNER
@pytest.mark.parametrize(("text", "start"), [("1 2", 0), ("1 x\n", 2), ("1\n", 2), ("1\n", -1)])
def test_the_c_scanner_never_reads_beyond_its_text(text, start):
    with pytest.raises(ValueError, match=r"line feed|no number"):
        fast.numbers_at(text, bytearray(np.int64(start).tobytes()), 0)


@NEEDS_C_SCANNER
def test_comments_and_keywords_need_no_pattern():
    with spy(rows, "_split") as by_pattern:
        network = touchstone.loads("! a\n" + WHOLE.replace("\n", " ! b\n"))
    assert network.comments == ("a", *"b" * WHOLE.count("\n")) and not by_pattern.called


def test_a_lone_surrogate_stays_in_its_comment():
    assert touchstone.loads("# RI ! \udcb0\n1 0.5 0\n").comments == ("\udcb0",)


@pytest.mark.parametrize("answer", ["1 / 0", "[[b'']]"])
def test_a_scanner_that_does_not_work_gives_way(answer):
    script = f"""
import sys, types
broken = types.SimpleNamespace(numbers_at=None, scan=lambda *arguments: {answer})
sys.modules["touchstone.syntax.fast.c_scanner"] = broken
import touchstone, touchstone.cli
print(touchstone.loads("# RI\\n1 0.5 0.25").data[0, 0, 0])
touchstone.cli.main(["--version"])
"""
    said = " ".join(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "(0.5+0.25j)" in said
    assert "(pure Python, since the compiled scanner does not work here)" in said


@NEEDS_C_SCANNER
def test_the_c_scanner_lets_other_threads_run_on_a_long_text():
    text, ticks, is_done = "1.5 2.5 3.5\n" * 100_000, [], threading.Event()

    def tick():
        while not is_done.wait(1e-4):
            ticks.append(None)

    interval, other = sys.getswitchinterval(), threading.Thread(target=tick)
    sys.setswitchinterval(1000)  # so the other thread runs only if this one lets go of the GIL
    try:
        other.start()
        before = len(ticks)
        has_ticked = any(fast.scan(text, 1) and len(ticks) > before for _ in range(1000))
    finally:
        is_done.set()
        sys.setswitchinterval(interval)
        other.join()
    assert has_ticked


@pytest.mark.parametrize("style", STYLES)
def test_numpy_converts_ordinary_numbers_in_bulk(pure, style):
    with (
        spy(parse_floats, "_one_by_one") as singly,
        spy(parse_floats._Words, "of") as by_numpy,
        spy(scanner, "parse_line") as by_lark,
    ):
        touchstone.loads(file_of(style))
    assert sum(len(call.args[1]) for call in singly.call_args_list) < 30
    assert (by_numpy.call_count, by_lark.call_count) == (1, 1)


@pytest.mark.parametrize("style", ["%+.8E", "%.5f"])
def test_short_numbers_need_no_wide_product(pure, style):
    with spy(parse_floats, "_wide_products") as wide:
        touchstone.loads(file_of(style))
    assert not wide.called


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


def test_a_small_file_needs_no_arrays_of_characters(pure):
    with spy(parse_floats, "_find_words") as arrays:
        touchstone.loads(file_of("%.5f", 100))
    assert not arrays.called


def large_file(tmp_path):
    lines = (f"{k} 0.5 {'nan' if k == 70_000 else k} ! row {k}\n" for k in range(1, 120_000))
    path = tmp_path / "a.s1p"
    path.write_text("# MHz RI\n" + "".join(lines))
    return path


@pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")
def test_the_argument_threads_changes_nothing(tmp_path):
    path = large_file(tmp_path)
    network = touchstone.load(path)
    assert network.data[-1, 0, 0] == 0.5 + 119_999j and network.diagnostics[0].line == 70_001
    assert touchstone.load(path, threads=2) == network
    with pytest.raises(TouchstoneError, match="max_bytes"), path.open(newline="") as text:
        touchstone.load(text, max_bytes=path.stat().st_size - 9)


def test_threads_are_still_checked():
    with pytest.raises(ValueError, match="threads"):
        touchstone.loads(PLAIN, threads=0)
