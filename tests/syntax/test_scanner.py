from dataclasses import FrozenInstanceError

import numpy as np
import pytest

import touchstone
from touchstone import loads
from touchstone.findings.report import Report
from touchstone.model.settings import Settings
from touchstone.pipeline import read_file
from touchstone.syntax import scanner
from touchstone.syntax.batch import LineRecord
from touchstone.text.source import from_memory

from ..conftest import places
from ..construction.parts import (
    OPTIONS,
    PLAIN,
    numbered,
    numbered_rows,
    version_2,
)
from ..helpers import codes, distinct_codes, only


def test_every_record_is_frozen():
    text = "[Version] 2.0\n# RI ! a\n[Mixed-Mode Order]\nS1\n1 0 0\n"
    text += "[Begin Information]\nb\n[End Information]\n"
    records = list(touchstone.parse(text))
    assert {type(x) for x in records} == set(touchstone.Record.__args__)
    for each in (*records, touchstone.check("x\n")[0]):
        with pytest.raises(FrozenInstanceError):
            each.line = 0
    others = (touchstone.Mode, touchstone.Quality, touchstone.Comparison)
    assert all(x.__dataclass_params__.frozen for x in others)
    assert all(issubclass(x, tuple) or x.__dataclass_params__.frozen for x in LineRecord.__args__)


def test_the_limit_of_an_option_line_is_exact(monkeypatch):
    monkeypatch.setattr(scanner, "LONGEST_STATEMENT", 10)
    assert [codes(f"#{' ' * gap}RI\n1 0 0\n") for gap in (7, 8)] == [[], ["line-too-long"]]


@pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")
def test_a_row_longer_than_a_piece(monkeypatch):
    monkeypatch.setattr(touchstone.syntax.fast.rows, "_PIECE", 20)
    monkeypatch.setattr(touchstone.syntax.fast.rows, "_LONGEST_PARSED_ROW", 20)
    text = version_2(4, numbered_rows(4, 16, rows_apart=False))
    assert np.array_equal(loads(text).data, numbered(4))
    line = text.splitlines()[6]
    for word, code in (("x", "bad-number"), ("1e999", "number-overflow")):
        found = only(text.replace("4.03 2", f"{word} 2"))
        assert (found.code, found.line, found.column) == (code, 7, line.index("4.03") + 1)


def test_too_much_text_stops_the_reading(monkeypatch):
    monkeypatch.setattr(touchstone.syntax.transformer, "MOST_TEXT", 500)
    assert distinct_codes(PLAIN + OPTIONS * 100) == []
    assert distinct_codes(PLAIN + "oops\n" * 100) == ["stray-text", "too-much-text"]


def test_load_gives_up_on_endless_junk():
    class Endless:
        def read(self, size):
            return b"1 2 3\n" + b"junk\n" * 1000

    with pytest.raises(touchstone.TouchstoneError, match="junk"):
        touchstone.load(Endless(), max_bytes=10**7)


def test_option_line_limit():
    assert places("!\n# R" + " 50" * 200_000 + "\n1 2 3\n") == [("line-too-long", 2, 1)]


@pytest.mark.parametrize(
    ("later", "counts"),
    [
        ("# RI R 50", {}),
        ("# RI R 75", {"option-line-differs": 300}),
        ("# RI, R 50", {"separator": 300}),
    ],
)
def test_an_option_line_at_each_point(later, counts):
    text = "# RI R 50\n" + "".join(f"{point} 0.5 0\n{later}\n" for point in range(300))
    found = touchstone.check(text)
    assert {x.code: sum(y.count for y in found if y.code == x.code) for x in found} == counts
    assert sum(isinstance(x, touchstone.OptionLine) for x in touchstone.parse(text)) == 301


def test_repeats_of_the_option_line_take_no_room_unless_the_file_is_mended():
    source = from_memory("# RI R 50\n" * 1000 + "1 0.5 0\n")
    found = (read_file(source, Settings(), Report(lists_all=x)).document for x in (False, True))
    assert [len(document.statements) for document in found] == [101, 1000]
