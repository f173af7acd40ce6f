import textwrap
from itertools import islice

import pytest

import touchstone
from touchstone import load

from ..conftest import assert_close, named
from ..construction.parts import FIRST, OPTIONS, numbered, numbered_rows
from ..helpers import MA, codes, distinct_codes, said


@pytest.mark.parametrize(("gap", "line"), [("", 5), ("\n! a\n", 7)])
def test_a_short_row_that_continues_the_sweep_names_the_next_line(gap, line):
    text = f"{OPTIONS}0{FIRST[1:]}{FIRST}2 0 0 0 0\n{gap}3 0 0 0\n4{FIRST[1:]}"
    (found,) = (x for x in touchstone.check(text) if x.severity != "note")
    assert (found.line, found.column) == (4, 10)
    assert f"found 5; line {line} starts with a frequency" in found.message


@pytest.mark.parametrize(
    ("lead", "below", "code"),
    [
        (21.9, "", "record-length"),
        (22, "", "uneven-wrapping"),
        (10, "", "uneven-wrapping"),
        (10.9, "11", "record-length"),
        (11, "11", "uneven-wrapping"),
    ],
)
def test_how_far_a_line_may_continue_the_sweep(lead, below, code):
    """To the next point; or after the last, twice the largest step a line: 10 + 2 * 3 * 2."""
    above = "".join(f"{k}{FIRST[1:]}" for k in (3, 4, 5, 8, 9))
    text = f"{OPTIONS}{above}10 0 0 0 0\n{lead} 0 0 0\n{below and below + FIRST[1:]}"
    assert [x.code for x in touchstone.check(text) if x.severity != "note"] == [code]


def test_a_name_is_believed_where_no_point_is_whole():
    text = f"{OPTIONS}1 0 0 0 0 0 0 0\n2 0 0 0 0 0\n"
    for ports in (1, 2, 3):
        found = touchstone.check(named(text, f"a.s{ports}p"))
        assert {x.message[:8] for x in found} == {f"a {ports}-port"}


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


@pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")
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


def test_joined_files_are_refused():
    one_port = MA + "100 .1 1\n200 .2 2\n300 .3 3\n"
    two_port = MA + "400 .1 1 .2 2 .3 3 .4 4\n"
    assert "record-length" in distinct_codes(one_port + two_port, "a.s2p")
    assert "record-length" in distinct_codes(two_port + one_port, "a.s2p")


def folded(text, width):
    return "".join(part + "\n" for line in text.splitlines() for part in textwrap.wrap(line, width))


@pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")
@pytest.mark.parametrize("name", ["a.s4p", "a"])
def test_lines_folded_by_mail(name):
    rows = numbered_rows(4).replace(" 2 ", " 2.000 ").replace(" 2\n", " 2.000\n")
    network = load(named(OPTIONS + folded(rows, 40), name))
    assert_close(network.data, numbered(4))
    assert {each.code for each in network.diagnostics} == {"line-wrapping"}


@pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")
def test_a_folded_two_port_is_no_one_port():
    rows = "".join(f"{k} 0.1 0\n0.2 0 0.3\n0 0.4 0\n" for k in (1, 2))
    assert load(named(OPTIONS + rows, "a.s2p")).data.shape == (2, 2, 2)


def test_uneven_wrapping_is_doubted():
    rows = f"{FIRST}2 0.13 -0.5\n1.9 0.6 0.014 0.7 0.24 -0.8\n"
    assert distinct_codes(OPTIONS + rows) == ["line-wrapping", "uneven-wrapping"]
