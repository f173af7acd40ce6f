"""Files that people and programs have handled: each is read rightly, warned of, or refused."""

import csv
import io
import itertools
import os
import textwrap

import numpy as np
import pytest

import touchstone
from touchstone import TouchstoneError, check, load, loads
from touchstone.text import source, spreadsheet

from .conftest import assert_close, named
from .construction.parts import (
    FIRST,
    IMPEDANCES,
    ONE,
    ONE_ROWS,
    ONE_V2,
    OPTIONS,
    PLAIN,
    TWO,
    TWO_ROWS,
    TWO_V2,
    Z0,
    numbered,
    numbered_rows,
    version_2,
    with_blocks,
)

pytestmark = pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")

MA = "# MHz S MA R 50\n"


def codes(text, name="file", **options):
    return sorted({each.code for each in check(named(text, name), **options)})


def only(text, name="file", **options):
    (found,) = check(named(text, name), **options)
    return found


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
    assert "not-renormalized" in codes(as_sheet("!Data is not renormalized\n" + PLAIN, *way))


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
    assert "blank-cell" in codes(MA + "100,0.5,10,\n200,,20,7\n300,0.3,30,\n")
    assert "blank-cell" in codes(MA + "100;0.5;10\n;200;0.9;9\n300;0.3;30\n")
    assert codes(MA + "100,,,0.5,,10.5\n200,,0.44,-20.5,,\n") == ["separator"]


def test_joined_files_are_refused():
    one_port = MA + "100 .1 1\n200 .2 2\n300 .3 3\n"
    two_port = MA + "400 .1 1 .2 2 .3 3 .4 4\n"
    assert "record-length" in codes(one_port + two_port, "a.s2p")
    assert "record-length" in codes(two_port + one_port, "a.s2p")


def test_commas_that_separate_or_group():
    assert loads("# GHz S RI R,75\n" + ONE_ROWS).z0[0, 0] == 75
    assert loads("#,GHz,S,RI,R,75\n" + ONE_ROWS).z0[0, 0] == 75
    assert loads("# GHz, S, RI, R 75\n" + ONE_ROWS).z0[0, 0] == 75
    assert only("# GHz S RI R 50,75\n1 0 0 1 0 1 0 0 0\n").code == "ambiguous-comma"
    assert "comma-may-group" in codes("# Z RI\n1\t1,200\t-3,400\n2\t950\t-1,700\n")
    assert codes("# Z RI\n1\t1,200\t-3,40\n") == ["decimal-comma"]


def test_a_row_behind_a_semicolon_is_no_data():
    assert only(MA + "100 .1 1\n;200 .9 9\n300 .3 3\n").code == "stray-text"


def test_the_other_mark_past_the_sample_is_refused(monkeypatch):
    monkeypatch.setattr(spreadsheet, "SAMPLE_SIZE", 30)
    rows = "".join(f"{k} 0,5 0\n" for k in range(1, 9))
    errors = [each for each in check(f"#\n{rows}9.000 0,5 0\n") if each.severity == "error"]
    assert [(each.code, each.line) for each in errors] == [("ambiguous-comma", 10)]


def test_parse_yields_no_row_that_it_refuses():
    records = touchstone.parse("#\n900 1 0\n1,000 1 0\n")
    assert [next(records).line, next(records).line] == [1, 2]
    with pytest.raises(TouchstoneError, match=":3:2:"):
        next(records)


FIXED = "# Hz S RI R 50\n" + "".join(f"{k} +1.250000E-05 +4.900000E-05\n" for k in (1, 2, 3))


@pytest.mark.parametrize("padding", ["", "\0\0\0"])
@pytest.mark.parametrize("lost", range(2, 14))
def test_cut_inside_the_last_number(lost, padding):
    assert {"cut-short", "bad-number"} & set(codes(FIXED[:-lost] + padding))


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
    assert codes(text) == []


def test_cut_inside_a_lone_point():
    assert codes("#\n1.00E+00 1.25E-05 4.90") == ["cut-short"]
    assert codes("#\n1.00E+00 1.25E-05 4.90E-05") == []


def test_an_overflowing_row_above_the_option_line_is_no_title():
    assert "number-overflow" in codes("1e999\n# RI\n1 0 0\n")


@pytest.mark.parametrize("marker", ["[Network Data]\n", ""])
def test_noise_with_no_network_data(marker):
    header = "[Version] 2.0\n#\n[Number of Ports] 2\n[Number of Frequencies] 1\n"
    assert codes(f"{header}{marker}[Noise Data]\n1 1 0.5 0 10\n[End]\n") == ["no-data"]


def test_a_late_option_line_is_blamed_alone():
    assert codes("2 0 0\n# Hz RI\n3 0 0\n") == ["late-option-line"]


def test_cut_without_end_keyword_or_in_a_block():
    assert codes(ONE_V2.removesuffix("5\n[End]\n")) == ["cut-short", "missing-marker"]
    assert codes(ONE_V2.removesuffix("[End]\n")) == ["missing-marker"]
    blocks = "".join(f"{k} 0 0\n! Port Impedance 48.50 -1.25\n" for k in (1, 2, 3))
    assert "cut-short" in codes("#\n" + blocks[:-2])
    assert "cut-short" not in codes("#\n" + blocks[:-1])


@pytest.mark.parametrize(
    ("rows", "fits"),
    [
        ("80000000 -42.5 130.2\n", "'# Hz S DB R 50';"),
        ("900 0.5 -130\n", "'# MHz S MA R 50';"),
        ("1 -0.6 0.3\n2 0.5 0.4\n", "'# GHz S RI R 50';"),
        ("1 0.6 0.3\n", "'# GHz S RI R 50' or '# GHz S MA R 50';"),
    ],
)
@pytest.mark.parametrize("heading", ["", "Freq S11 Phase\n"])
def test_the_hint_fits_the_numbers(heading, rows, fits):
    kinds = ("missing-option-line", "heading-without-options")
    (hint,) = (each.hint for each in check(heading + rows) if each.code in kinds)
    assert fits in hint and "--option-line" in hint


@pytest.mark.parametrize("own", ["", "# kHz Z DB\n", "# GHz S XY\n", "#\n# MHz\n", "GHz S MA\n"])
def test_option_line_supplies_or_overrides(own):
    network = loads(own + ONE_ROWS, option_line="# MHz S RI R 75")
    assert (network.frequency.tolist(), network.data.tolist()) == ([1e6, 2e6], ONE)
    assert (network.z0[0, 0], network.diagnostics) == (75, ())


@pytest.mark.parametrize("line", ["", "# GHz XY", "# R", "# R 0", "# GHz MHz", "#\n1 2 3"])
def test_a_bad_option_line_argument_is_not_the_files_fault(line):
    with pytest.raises(ValueError, match="option_line") as caught:
        loads(PLAIN, option_line=line)
    assert not isinstance(caught.value, TouchstoneError)


@pytest.mark.parametrize(
    ("last", "doubted"), [("1.1e16", True), ("1e16", False), ("0.9", True), ("1", False)]
)
def test_impossible_sweep(last, doubted):
    assert codes(f"# Hz\n0 1 0\n{last} 1 0\n") == ["implausible-sweep"] * doubted
    assert codes("# Hz\n0 1 0\n") == []


@pytest.mark.parametrize(
    ("comment", "doubted"),
    [
        ("S1P File: Measurement: S21:", True),
        ("Freq\tS21:RESP(ON)", True),
        ("freq[Hz] re:S21 im:S21", True),
        ("Trace: S21", True),
        ("S1P File: Measurement: S22:", False),
        ("Freq S11:SOLT1(ON) S21:NONE(--)", False),
        ("the S21 of this part is in another file", False),
    ],
)
def test_a_transmission_saved_as_a_one_port(comment, doubted):
    found = check(f"!{comment}\n{OPTIONS}{ONE_ROWS}")
    assert ["holds S21" in each.message for each in found] == [True] * doubted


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
    assert (network.data.tolist(), network.z0.tolist(), codes(text)) == (
        TWO,
        [[50, 50]] * 2,
        expected,
    )


def test_terahertz_is_read_but_written_as_gigahertz():
    network = loads("# THz S RI R 50\n193.1 0.5 0\n")
    assert network.frequency.tolist() == [193.1e12]
    assert touchstone.dumps(network) == "# GHz S RI R 50\n193100 0.5 0.0\n"


def test_rows_below_a_wrappers_end_are_refused():
    assert "data-after-end" in codes(f"BEGIN\n{OPTIONS}{FIRST}END\n3 {FIRST[2:]}")
    assert codes(PLAIN + "END\n") == ["stray-text"]


def folded(text, width):
    return "".join(part + "\n" for line in text.splitlines() for part in textwrap.wrap(line, width))


@pytest.mark.parametrize("name", ["a.s4p", "a"])
def test_lines_folded_by_mail(name):
    rows = numbered_rows(4).replace(" 2 ", " 2.000 ").replace(" 2\n", " 2.000\n")
    network = load(named(OPTIONS + folded(rows, 40), name))
    assert_close(network.data, numbered(4))
    assert {each.code for each in network.diagnostics} == {"line-wrapping"}


def test_a_folded_two_port_is_no_one_port():
    rows = "".join(f"{k} 0.1 0\n0.2 0 0.3\n0 0.4 0\n" for k in (1, 2))
    assert load(named(OPTIONS + rows, "a.s2p")).data.shape == (2, 2, 2)


def test_uneven_wrapping_is_doubted():
    rows = f"{FIRST}2 0.13 -0.5\n1.9 0.6 0.014 0.7 0.24 -0.8\n"
    assert codes(OPTIONS + rows) == ["line-wrapping", "uneven-wrapping"]


def test_vendor_comments_can_be_turned_off():
    text = "! Port[1] = a\n! Port[2] = b\n" + with_blocks(IMPEDANCES[0], "")
    network = loads(text, vendor_comments=False)
    assert (network.z0.tolist(), network.port_names) == ([[50, 50]] * 2, None)
    assert (len(network.comments), network.diagnostics) == (3, ())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# dBm S dB R 50\n-10 -9 1\n", "power sweep"),
        ("# s S dB R 50\n0 -9 1\n", "time sweep"),
        ("# ns S RI\n0 -9 1\n", "time sweep"),
        ("! c\nCITIFILE A.01.00\nVAR_LIST_BEGIN\n1e9\n", "is a CITIfile"),
        ("VAR bias = 1\nBEGIN ACDATA\n# GHz\n% F n11x n11y\n1 0 0\nEND\n", "MDIF"),
        (MA + "100 0.9 80 0.01 5\n" * 99, "every row has 5 numbers"),
        (
            with_blocks(IMPEDANCES[0], IMPEDANCES[1][:-2]),
            "4 numbers, or 8 as a matrix, but this one has 3",
        ),
    ],
)
def test_one_error_that_names_the_cause(text, words):
    assert words in only(text).message


def test_strict_sees_every_keyword_fault():
    late = ONE_V2.replace(OPTIONS, "").replace("Data]\n", "Data]\n" + OPTIONS)
    assert codes(late) == ["keyword-order"]
    nested = "[Begin Information]\n[Begin Information]\n[End Information]\n"
    assert codes(version_2(1, ONE_ROWS, nested)) == ["nested-information"]


@pytest.mark.parametrize("mode", ["rb", "r"])
@pytest.mark.parametrize("same_size", [False, True])
def test_a_file_that_changes_is_refused(tmp_path, monkeypatch, mode, same_size):
    path = tmp_path / "a.s1p"
    text = "#\n" + "".join(f"{k} 0.5 0\n" for k in range(20_000))
    path.write_text(text)
    os.utime(path, (0, 0))
    blocks = source._blocks

    def with_a_writer_at_work(stream, status):
        reading = blocks(stream, status)
        yield next(reading)
        path.write_text(text.replace("0.5", "0.7" if same_size else "0.75"))
        yield from reading

    monkeypatch.setattr(source, "BLOCK_SIZE", 1 << 14)
    monkeypatch.setattr(source, "_blocks", with_a_writer_at_work)
    with path.open(mode) as file, pytest.raises(TouchstoneError, match="changed while"):
        load(file)


def test_a_row_longer_than_a_piece(monkeypatch):
    monkeypatch.setattr(touchstone.syntax.fast.rows, "_PIECE", 20)
    monkeypatch.setattr(touchstone.syntax.scanner, "_LONGEST_PARSED_ROW", 20)
    text = version_2(4, numbered_rows(4, 16, rows_apart=False))
    assert np.array_equal(loads(text).data, numbered(4))
    line = text.splitlines()[6]
    for word, code in (("x", "bad-number"), ("1e999", "number-overflow")):
        found = only(text.replace("4.03 2", f"{word} 2"))
        assert (found.code, found.line, found.column) == (code, 7, line.index("4.03") + 1)


def test_too_much_text_stops_the_reading(monkeypatch):
    monkeypatch.setattr(touchstone.syntax.scanner, "MOST_TEXT", 500)
    assert codes(PLAIN + OPTIONS * 100) == []
    assert codes(PLAIN + "oops\n" * 100) == ["stray-text", "too-much-text"]
