import csv
import io
import itertools

import pytest

import touchstone
from touchstone import TouchstoneError, check, load, loads
from touchstone.text import decoding

from ..conftest import named
from ..construction.parts import (
    IMPEDANCES,
    ONE_ROWS,
    OPTIONS,
    PLAIN,
    TWO,
    TWO_ROWS,
    Z0,
    version_2,
    with_blocks,
)
from ..helpers import MA, codes, distinct_codes, only, said

pytestmark = pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")


@pytest.mark.parametrize(
    ("rows", "refused"),
    [
        (["1 0,5 0", "2 0,5 0", "3 0.5 0"], [4]),
        (["1 0.5 0", "2 0,5 0", "3 0,5 0"], [2]),
        (["1 0,5 0", "2 0.5 0", "3 0.5 0"], [2]),
        (["1 0,5 0", "2 0.5 0"], [3]),
        (["1 0.5 0", "2 0,5 0"], [3]),
    ],
)
def test_most_rows_decide_the_decimal_mark_and_else_the_first(rows, refused):
    assert [
        line for line, _ in said(OPTIONS + "\n".join([*rows, ""]), "ambiguous-comma")
    ] == refused


@pytest.mark.parametrize(("gaps", "doubted"), [(1, [2]), (2, [2, 3]), (3, []), (4, [])])
def test_blank_cells_are_spacing_if_most_rows_have_them(gaps, doubted):
    rows = [f"{k};{';' if k < gaps else ''}0.5;0.5\n" for k in range(4)]
    assert [line for line, _ in said(OPTIONS + "".join(rows), "blank-cell")] == doubted


def test_the_first_line_that_shows_the_saving_is_named():
    text = f'! a; "b"\n{OPTIONS}1;0;0\n2;"0";0\n3;"0";0\n'
    assert [(x.code, x.line, x.column) for x in touchstone.check(text)] == [
        ("separator", 3, 2),
        ("quoted-cell", 4, 3),
    ]


@pytest.mark.parametrize("separator", ",;")
def test_empty_cells_show_a_sheet_whose_rows_are_one_cell_each(separator):
    text = f"# GHz S RI R 50{separator}\n1 0.5 0\n"
    assert [(x.code, x.line) for x in touchstone.check(text)] == [("separator", 1)]
    assert touchstone.loads(f"! note{separator}\n{text}").comments == ("note",)


@pytest.mark.parametrize("empty", [0, 1, 2])
def test_a_comment_in_any_cell_keeps_its_words(empty):
    text = f"#,RI,,\n{',' * empty}! lot 7, bin 2,x,\n1,0,0,\n"
    assert touchstone.loads(text).comments == ("lot 7, bin 2,x",)


def test_an_empty_first_cell_shows_a_sheet_only_with_commas():
    assert codes(",# RI\n1 0 0\n") == ["separator"]
    assert codes("; a remark\n# RI\n1 0 0\n") == ["title-line"]


def test_a_blank_cell_between_tabs():
    text = '"# RI"\n1\t0\t0\n2\t\t0\t0\n3\t0\t0\n'
    assert [line for line, _ in said(text, "blank-cell")] == [3]


def as_sheet(text, separator, decimal, quoting):
    """As a spreadsheet saves a file that it has split at every space."""
    table = [line.split(" ") for line in text.splitlines()]
    out = io.StringIO()
    writer = csv.writer(out, delimiter=separator, quoting=quoting)
    for row in table:
        row = [w.replace(".", decimal) if w.lstrip("-")[:1].isdigit() else w for w in row]
        writer.writerow(row + [""] * (max(map(len, table)) - len(row)))
    return out.getvalue()


@pytest.mark.parametrize(
    "way", list(itertools.product(",;\t", ".,", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
)
def test_a_sheet_keeps_the_meaning_of_comments_and_keywords(way):
    names = "! Port[1] = in:1\n! Port[2] = out 2\n"
    network = loads(as_sheet(names + with_blocks(*IMPEDANCES), *way))
    assert (network.port_names, network.z0.tolist()) == (("in:1", "out 2"), Z0)
    assert network.data.tolist() == TWO
    header = "[Reference] 37.5 37.5\n[Mixed-Mode Order] D1,2 C1,2\n"
    network = loads(as_sheet(version_2(2, TWO_ROWS, header), *way))
    assert (network.z0[0].tolist(), network.data.tolist()) == ([75, 18.75], TWO)
    assert {each.severity for each in network.diagnostics} == {"note"}
    assert "not-renormalized" in distinct_codes(
        as_sheet("!Data is not renormalized\n" + PLAIN, *way)
    )


def test_prose_keeps_its_commas():
    rows = ONE_ROWS.replace(" ", ",")
    assert loads(f"! lot 7, bin 2; D1,2\n{OPTIONS}{rows}").comments == ("lot 7, bin 2; D1,2",)
    assert loads(f"! lot 7, bin 2,,\n#,RI,\n{rows}").comments == ("lot 7, bin 2",)
    free = '[Begin Information]\n1,2,3\n"a";b;\n[End Information]\n'
    assert loads(version_2(1, ONE_ROWS, free), strict=True).information == ("1,2,3", '"a";b;')


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize(
    ("rows", "name", "line"),
    [
        ("100,,\n200,,\n300,,\n400,.1,1\n500,.4,4\n", "a.s1p", 2),
        ("100,.1,1\n200,.2,\n300,,\n400,.4,4\n", "a.s1p", 3),
        ("100,1,1,2,2,3,3,4,4\n200,1,1,2,2,,,,\n300,1,1,2,,,,,\n400,1,1,2,2,3,3,4,4\n", "a", 3),
    ],
)
def test_blank_cells_never_merge_rows(separator, rows, name, line):
    with pytest.raises(TouchstoneError) as caught:
        load(named(MA + rows.replace(",", separator), name))
    assert (caught.value.code, caught.value.line) == ("record-length", line)


def test_a_lone_blank_cell_is_doubted_but_spacing_is_not():
    assert "blank-cell" in distinct_codes(MA + "100,0.5,10,\n200,,20,7\n300,0.3,30,\n")
    assert "blank-cell" in distinct_codes(MA + "100;0.5;10\n;200;0.9;9\n300;0.3;30\n")
    assert distinct_codes(MA + "100,,,0.5,,10.5\n200,,0.44,-20.5,,\n") == ["separator"]


def test_commas_that_separate_or_group():
    assert loads("# GHz S RI R,75\n" + ONE_ROWS).z0[0, 0] == 75
    assert loads("#,GHz,S,RI,R,75\n" + ONE_ROWS).z0[0, 0] == 75
    assert loads("# GHz, S, RI, R 75\n" + ONE_ROWS).z0[0, 0] == 75
    assert only("# GHz S RI R 50,75\n1 0 0 1 0 1 0 0 0\n").code == "ambiguous-comma"
    assert "comma-may-group" in distinct_codes("# Z RI\n1\t1,200\t-3,400\n2\t950\t-1,700\n")
    assert distinct_codes("# Z RI\n1\t1,200\t-3,40\n") == ["decimal-comma"]


def test_the_other_mark_past_the_sample_is_refused(monkeypatch):
    monkeypatch.setattr(decoding, "SAMPLE_SIZE", 30)
    rows = "".join(f"{k} 0,5 0\n" for k in range(1, 9))
    errors = [each for each in check(f"#\n{rows}9.000 0,5 0\n") if each.severity == "error"]
    assert [(each.code, each.line) for each in errors] == [("ambiguous-comma", 10)]


@pytest.mark.parametrize("separator", ",;")
@pytest.mark.parametrize(
    ("options", "saved", "comment"),
    [
        ("# GHz S RI R 50,,", "! gain 1,5 dB,,", "gain 1,5 dB"),
        ("# GHz S RI R 50,,", "!a,b,,c", "a,b,,c"),
        ("#,GHz,S,RI,", "! gain 1,5 dB,,", "gain 1,5 dB"),
        ("#,GHz,S,RI,", "!split,at,spaces", "split at spaces"),
        ("# GHz S RI R 50,,", "!,split at,tabs", "split at tabs"),
        ("# GHz S RI R 50,,", '! gain,"1,5",dB', "gain 1,5 dB"),
    ],
)
def test_a_comment_keeps_the_separators_that_were_its_own(separator, options, saved, comment):
    text = f"{saved}\n{options}\n1,0.5,0.3\n".replace(",", separator)
    assert loads(text).comments == (comment.replace(",", separator),)
    assert comment.replace(",", separator).encode() in touchstone.fix(text)
