"""Each rule of thumb in the reader, just on either side of its edge."""

from dataclasses import FrozenInstanceError
from itertools import islice

import numpy as np
import pytest

import touchstone
from touchstone.model.settings import MAX_BYTES
from touchstone.postpass.noise_split import noise_start
from touchstone.syntax import scanner
from touchstone.syntax.batch import LineRecord
from touchstone.text import decoding, sniffing, source, spreadsheet

from .conftest import named
from .construction.parts import FIRST, OPTIONS, PLAIN, SECOND, numbered, numbered_rows, with_blocks

pytestmark = pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")


def said(text, code, **options):
    return [(x.line, x.message) for x in touchstone.check(text, **options) if x.code == code]


def codes(text, **options):
    return [x.code for x in touchstone.check(text, **options)]


@pytest.mark.parametrize(
    ("row", "lines"),
    [
        ("199 0.5 5.1", ["GHz S MA"]),
        ("200 0 -5.1", ["MHz S MA"]),
        ("199999 -0.1 6", ["MHz S DB"]),
        ("200000 -5.1 0", ["Hz S DB"]),
        ("1 -5 5", ["GHz S RI", "GHz S DB"]),
        ("1 -0.5 0\n2 0 0", ["GHz S RI", "GHz S DB"]),
        ("1 -0.5 0\n2 0.1 0", ["GHz S RI"]),
        ("1 0 -5", ["GHz S RI", "GHz S MA"]),
        ("1 0.5 0\n300 0.5 90", ["MHz S MA"]),
        ("1 0.5 0 0.5 0 -9 0 0.5 0", ["GHz S DB"]),
        ("1 0.5 0 0.5 90 0.5 0 0.5 0", ["GHz S MA"]),
    ],
)
def test_the_option_line_that_fits(row, lines):
    (hint,) = (x.hint for x in touchstone.check(f"{row}\n") if x.code == "missing-option-line")
    assert hint.startswith("the numbers fit " + " or ".join(f"'# {x} R 50'" for x in lines) + ";")
    assert ("S21 comes before S12" in hint) == (len(row.split()) == 9)


@pytest.mark.parametrize(
    ("last", "fault", "hint"),
    [
        ("1e16", None, None),
        ("1.01e16", "reaches 1.01e+16 Hz", "look like Hz"),
        ("1", None, None),
        ("0.98765", "ends at 0.988 Hz", "no frequency"),
    ],
)
def test_the_edges_of_a_plausible_sweep(last, fault, hint):
    found = touchstone.check(f"# Hz\n0 0 0\n0.1 0 0\n{last} 0 0\n")
    assert [(x.line, fault in x.message, hint in x.hint) for x in found] == (
        [(4, True, True)] if fault else []
    )


@pytest.mark.parametrize(
    ("line", "code", "fixable"),
    [
        ("RI", "lost-hash", False),
        ("S RI", "lost-hash", False),
        ("R 50 RI", "lost-hash", False),
        ("GHz S RI", "lost-hash", True),
        ("GHz S RI R 50", "lost-hash", True),
        ("S", "heading-without-options", False),
    ],
)
def test_an_option_line_without_its_hash(line, code, fixable):
    assert [(x.code, x.fixable) for x in touchstone.check(f"{line}\n1 0 0\n")] == [(code, fixable)]


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("x 1", "bad-number"),
        ("x y 1", "stray-text"),
        ("x y -1 .5", "bad-number"),
        ("1 x y", "bad-number"),
    ],
)
def test_a_bad_line_is_a_row_if_half_of_it_is_numbers(line, code):
    assert codes(f"{OPTIONS}1 0 0\n{line}\n") == [code]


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


@pytest.mark.parametrize(
    ("comment", "words"),
    [
        (
            "PortZ Port3:50+j0 Port4:75+j0",
            "port 4 at 75 ohms, but the data is read as referred to 60",
        ),
        ("PortZ Port1:50-j2 Port2:9+j0", "port 1 at 50-2j ohms"),
        ("PortZ Port1:50+j2", "port 1 at 50+2j ohms"),
        ("PortZ Port1:60", "port 1 at 60 ohms, but the data is read as referred to 50"),
        ("PortZ Port2:50", "port 2 at 50 ohms"),
        ("PortZ Port1:x Port2:61", "port 2 at 61 ohms"),
        ("PortZ Port2:60.01", "port 2 at 60.01 ohms"),
        ("PortZ Port2:60.001", None),
        ("PortZ Port1:50", None),
        ("PortZ Port3:75", None),
        ("PortZ Port0:75", None),
        ("PortZ Port4:50 Port3:60", None),
        ("PortZ Port1:50 Port2:60 Port3:75", None),
        ("freq[Hz] re:Sdd11 re:Sdd21", "names Sdd11, but"),
        ("freq[Hz] re:S11 re:S31 re:S33", "names S31, but"),
        ("freq[Hz] re:S11 re:S19", "names S19, but"),
        ("freq[Hz] re:S11 re:S1,10", None),
        ("freq[Hz] re:S11 re:S22", None),
    ],
)
def test_what_a_comment_claims(comment, words):
    found = said(f"!\n!\n! {comment}\n# RI R 50 60\n{FIRST}", "comment-contradicts")
    assert [(line, words in message) for line, message in found] == ([(3, True)] if words else [])


@pytest.mark.parametrize(
    ("assignments", "expected"),
    [
        (["1 -> 1", "2 -> 3", "3 -> 2"], [(5, "port 2 is")]),
        (["2 -> 1", "1 -> 2"], [(4, "port 2 is")]),
        (["1 -> 1", "prose", "2 -> 3"], []),
    ],
)
def test_the_first_reassigned_port_is_named(assignments, expected):
    text = "".join(f"! {x}\n" for x in ["a", "b", "Port Assignments:", *assignments]) + PLAIN
    assert [(line, x[:9]) for line, x in said(text, "comment-contradicts")] == expected


@pytest.mark.parametrize(
    ("comments", "line"),
    [
        (["title", "freq S11 S12 S21 S22"], 2),
        (["title", "freq ReS11 ImS11 ReS12 ImS12", "ReS21 ImS21 ReS22 ImS22"], 2),
        (["freq S11 S21 S12 S22", "freq S11 S12 S21 S22"], None),
        (["freq S11 S12 S21 S22 taken today"], 1),
        (["freq S11 S12 S21 S22 taken by us"], None),
        (["S12 S21"], 1),
        (["S12 = S21"], None),
        (["S12 and S21"], None),
    ],
)
def test_a_heading_in_the_other_order(comments, line):
    found = said("".join(f"! {x}\n" for x in comments) + PLAIN, "comment-contradicts")
    assert [(at, "has S12 before S21" in x) for at, x in found] == ([(line, True)] if line else [])


def test_a_lone_trace_is_named_in_full():
    ((line, message),) = said(f"!\n!\n! freq Sdd21 dB\n{OPTIONS}1 0 0\n", "comment-contradicts")
    assert line == 3 and "holds Sdd21," in message


def test_port_names_in_any_case_and_order():
    assert touchstone.loads("! PORT[2] = b\n! port[1] = a\n" + PLAIN).port_names == ("a", "b")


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
    assert [(at, x[:17]) for at, x in said(three_port_with(THREE, ""), "bad-impedance-block")] == [
        (6, "this point has no")
    ]
    twice = three_port_with(THREE, f"{THREE}\n{THREE}")
    assert [(at, x[:16]) for at, x in said(twice, "bad-impedance-block")] == [
        (10, "this is a second")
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


@pytest.mark.parametrize(
    ("head", "encoding"),
    [
        (b"a\0" * 3 + b"ab" * 5, "utf-16-le"),
        (b"\0a" * 3 + b"ab" * 5, "utf-16-be"),
        (b"a\0" * 2 + b"ab" * 6, None),  # zeros must be more than an eighth of the bytes
        (b"a\0" * 9 + b"\0a" * 2, "utf-16-le"),
        (b"a\0" * 8 + b"\0a" * 2, None),  # and more than four times as many on one side
        (b"ab" * 8 + b"\0" * 9, None),
    ],
)
def test_utf_16_without_a_mark(head, encoding):
    assert sniffing.wide_encoding(head) == encoding


@pytest.mark.parametrize(
    ("controls", "length", "is_binary"),
    [(2, 10, False), (3, 10, True), (4, 100, False), (5, 100, True), (4, 99, True)],
)
def test_binary_data_has_a_control_character_in_every_25(controls, length, is_binary):
    assert bool(sniffing.foreign_text(("\x01" * controls).ljust(length, "a"))) == is_binary


def test_the_limit_of_a_line_is_exact_and_stated(monkeypatch):
    monkeypatch.setattr(decoding, "MAX_LINE", 2 << 20)
    text = "#\n1 0 0\n!{}\n2 0 0\n"
    assert codes(text.format("a" * (2**21 - 1))) == []
    ((line, message),) = said(text.format("a" * 2**21), "line-too-long")
    assert line == 3 and message.endswith("limit of 2 MiB")


def test_the_documented_limits():
    assert (MAX_BYTES, decoding.MAX_LINE) == (8 * 1024**3, 256 * 1024**2)
    assert (scanner.LONGEST_STATEMENT, scanner.MOST_TEXT) == (500_000, 1_200_000)
    assert (spreadsheet.SAMPLE_SIZE, source.BLOCK_SIZE) == (64 * 1024, 512 * 1024)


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


def test_a_name_is_believed_where_no_point_is_whole():
    text = f"{OPTIONS}1 0 0 0 0 0 0 0\n2 0 0 0 0 0\n"
    for ports in (1, 2, 3):
        found = touchstone.check(named(text, f"a.s{ports}p"))
        assert {x.message[:8] for x in found} == {f"a {ports}-port"}


def test_noise_must_start_within_the_highest_frequency():
    def late(first):
        return codes(f"{OPTIONS}{SECOND}{FIRST}{first} 1 0.5 0 1\n9 1 0.5 0 1\n")[1:]

    assert [late(x) for x in (1.5, 2, 2.5)] == [[], [], ["noise-above-sweep"]]


def test_every_record_is_frozen():
    text = "[Version] 2.0\n# RI ! a\n[Mixed-Mode Order]\nS1\n1 0 0\n"
    text += "[Begin Information]\nb\n[End Information]\n"
    records = list(touchstone.parse(text))
    assert {type(x) for x in records} == set(touchstone.Record.__args__)
    for each in (*records, touchstone.check("x\n")[0]):
        with pytest.raises(FrozenInstanceError):
            each.line = 0
    others = (touchstone.Mode, touchstone.Quality, touchstone.Comparison)
    assert all(x.__dataclass_params__.frozen for x in (*LineRecord.__args__, *others))


def rewrapped(words, counts):
    rest = iter(words)
    return "".join(" ".join(islice(rest, count)) + "\n" for count in counts)


def two_port_words(points):
    return [word for k in range(points) for word in (str(k + 10), *["0.5"] * 8)]


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ([5, 4] * 3, ["line-wrapping"]),  # all alike
        ([7, 2, 5, 4, 7, 2], ["line-wrapping"]),  # each broken line is two thirds of the fullest
        ([7, 2, 3, 6, 7, 2], ["line-wrapping", "uneven-wrapping"]),
        ([9, 7, 2, 9], ["line-wrapping"]),
        ([9, 5, 4, 9], ["line-wrapping", "uneven-wrapping"]),
        ([9, 6, 3, 9], ["line-wrapping"]),  # inside a pair, which only a fold explains
    ],
)
def test_how_a_two_port_may_be_wrapped(counts, expected):
    text = named("# RI\n" + rewrapped(two_port_words(3), counts), "a.s2p")
    assert sorted(set(codes(text))) == expected


@pytest.mark.parametrize(
    ("counts", "is_legal"),
    [
        ([9, 4], True),
        ([9, 2, 2], True),
        ([1, 8, 4], False),
        ([7, 6], False),
        ([11, 2], False),
        ([13], False),
    ],
)
def test_the_legal_breaks_of_a_matrix_row(counts, is_legal):
    words = ["1", *["0.5"] * 72]
    text = named("# RI\n" + rewrapped(words, [*counts, *[8, 4] * 5]), "a.s6p")
    assert codes(text) == ([] if is_legal else ["line-wrapping"])


@pytest.mark.parametrize("ports", [3, 4, 7])
def test_a_folded_file_needs_no_name(ports):
    folded = [
        line
        for row in numbered_rows(ports).splitlines()
        for line in (" ".join(row.split()[:5]), " ".join(row.split()[5:]))
    ]
    assert touchstone.loads("# RI\n" + "\n".join([*folded, ""])).data.tolist() == numbered(ports)


@pytest.mark.parametrize(
    ("counts", "ports"),
    [([8, 8], 2), ([4, 4], 1), ([7, 6, 4], 3), ([9, 8, 8, 6], 4), ([18, 18], 3), ([9, 10], 2)],
)
def test_the_port_count_that_a_broken_file_hints_at(counts, ports):
    found = touchstone.check("# RI\n" + rewrapped(["1"] * 99, counts))
    assert [f"a {ports}-port point" in x.message for x in found] == [True]


@pytest.mark.parametrize(
    ("below", "fixable"),
    [("# at noon", True), ("# 7 parts", True), ("# 7 -1", False), ("#MHz S MAG", False)],
)
def test_prose_behind_a_hash_that_may_matter_is_not_mended(below, fixable):
    found = touchstone.check(f"{OPTIONS}{below}\n1 0 0\n")
    assert [x.fixable for x in found if x.code == "stray-line"] == [fixable]


def test_many_ports_count_from_the_name_or_the_data(monkeypatch):
    monkeypatch.setattr("touchstone.postpass.points.MAX_PORTS", 3)
    assert codes("# RI\n" + numbered_rows(3)) == []
    assert said("!\n# RI\n" + numbered_rows(4), "too-many-ports")[0][0] == 3
    for name, words in (
        ("a.s10", "10 ports"),
        ("a.Y2P.gz", "2 ports"),
        ("a.s0p", None),
        ("a.s9", None),
    ):
        found = said(named("#\n1 0 0\n", name), "extension-mismatch")
        assert [words in x for _, x in found] == ([True] if words else [])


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


@pytest.mark.parametrize("separator", ",;")
def test_empty_cells_show_a_sheet_whose_rows_are_one_cell_each(separator):
    text = f"# GHz S RI R 50{separator}\n1 0.5 0\n"
    assert [(x.code, x.line) for x in touchstone.check(text)] == [("separator", 1)]
    assert touchstone.loads(f"! note{separator}\n{text}").comments == ("note",)


def test_a_caret_in_a_sheet_is_on_the_last_cell_or_behind_it():
    found = touchstone.check('# MA\n1,0.5,0\n2,"0.5",0,7\n3,0.5,0\n"4","0.5"\n')
    assert [(x.line, x.column) for x in found if x.code == "record-length"] == [(3, 11), (5, 9)]


def test_a_very_long_bad_row_is_counted_rightly():
    header = "[Version] 2.0\n# RI\n[Number of Ports] 100\n[Number of Frequencies] 3\n"
    rows = (f"{k}{'  0.5' * 19_999} {last}\n" for k, last in enumerate(["0", "x", "0", "0"]))
    assert codes(f"{header}[Network Data]\n{''.join(rows)}[End]\n") == [
        "count-mismatch",
        "bad-number",
    ]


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


def test_a_damaged_point_is_not_blamed_on_the_noise():
    noise = "2 1 0.5 0 1\n3 1 0.5 0 1\n"
    assert codes(OPTIONS + FIRST + SECOND.replace("1.9", "x") + noise) == ["bad-number"]


def test_the_data_decides_the_blame_where_it_outvotes_the_name():
    rows = "".join(f"{k}{FIRST[1:]}" for k in range(4)) + "5 0 0 0 0 0 0 0\n"
    errors = said(named(OPTIONS + rows, "a.s3p"), "record-length")
    assert [(line, x[:8]) for line, x in errors] == [(6, "a 2-port")]


def test_the_size_of_an_open_file_counts_from_where_it_stands(tmp_path):
    (tmp_path / "a").write_text("prefix" + PLAIN)
    for limit, expected in ((len(PLAIN), []), (len(PLAIN) - 1, ["too-large"])):
        with (tmp_path / "a").open("rb") as file:
            file.seek(6)
            assert codes(file, max_bytes=limit) == expected


def test_the_frequency_is_a_peer_only_where_no_other_is():
    assert codes("# RI\n1e0 1 .25\n2e0 1 .25\n3e0 1 .2") == ["cut-short"]


def test_the_limit_of_an_option_line_is_exact(monkeypatch):
    monkeypatch.setattr(scanner, "LONGEST_STATEMENT", 10)
    assert [codes(f"#{' ' * gap}RI\n1 0 0\n") for gap in (7, 8)] == [[], ["line-too-long"]]


def test_only_so_many_lines_can_be_titles(monkeypatch):
    monkeypatch.setattr("touchstone.postpass.stray_text._MOST_HELD", 3)
    assert codes("a\nb\n# RI\n1 0 0\n") == ["title-line"] * 2
    assert "title-line" not in codes("a\nb\nc\n# RI\n1 0 0\n")


def test_an_unknown_keyword_is_no_title():
    assert codes("[Title]\n# RI\n1 0 0\n") == ["unknown-keyword"]


@pytest.mark.parametrize("empty", [0, 1, 2])
def test_a_comment_in_any_cell_keeps_its_words(empty):
    text = f"#,RI,,\n{',' * empty}! lot 7, bin 2,x,\n1,0,0,\n"
    assert touchstone.loads(text).comments == ("lot 7, bin 2 x",)


def test_an_empty_first_cell_shows_a_sheet_only_with_commas():
    assert codes(",# RI\n1 0 0\n") == ["separator"]
    assert codes("; a remark\n# RI\n1 0 0\n") == ["title-line"]


def test_a_blank_cell_between_tabs():
    text = '"# RI"\n1\t0\t0\n2\t\t0\t0\n3\t0\t0\n'
    assert [line for line, _ in said(text, "blank-cell")] == [3]


def test_a_block_ends_at_a_blank_line():
    blocks = ["! Port Impedance 48 0 71 0\n\n! 1 2 3 4"] * 2
    assert (
        touchstone.loads(touchstone.dumps(touchstone.loads(with_blocks(*blocks)))).comments
        == ("1 2 3 4",) * 2
    )


def test_a_matrix_block_is_not_written_again():
    network = touchstone.loads(
        three_port_with(MATRIX, MATRIX.replace("\n! 9 9 2 0", " 9 9\n! 2 0"))
    )
    assert touchstone.loads(touchstone.dumps(network)).comments == ()
