"""What a program needs in order to put this parser in place of its own."""

import pickle
from dataclasses import replace

import pytest

import touchstone
from touchstone import Comment, Network, TouchstoneWarning, loads

from ..construction.parts import FIRST, OPTIONS, version_2
from ..helpers import codes, said

ROW = "1 0.5 0\n"


def test_a_quiet_load_keeps_its_diagnostics_under_the_given_name(tmp_path):
    network = loads(ROW, warn=False, name="mine.s2p")
    found = {(each.code, each.file) for each in network.diagnostics}
    assert found == {("missing-option-line", "mine.s2p"), ("extension-mismatch", "mine.s2p")}
    assert touchstone.load(ROW, warn=False).diagnostics


def test_a_warning_holds_its_diagnostic():
    with pytest.warns(TouchstoneWarning) as caught:
        network = loads(ROW)
        list(touchstone.parse("title\n" + OPTIONS))
        touchstone.quantity(network, "insertion_loss_db")
    first, second, third = (pickle.loads(pickle.dumps(each.message)) for each in caught)
    assert (first.diagnostic, second.diagnostic.code) == (network.diagnostics[0], "title-line")
    assert third.diagnostic is None


@pytest.mark.parametrize("rows", [1, 40_000])
def test_comments_as_written_and_where(rows):
    data = "".join(f"{k + 1} 0.5 0\n" for k in range(rows))
    network = loads(f"!a\r\n Lot 7\n{OPTIONS[:-1]} !\n!!  b \t\n{data[:-1]} ! c\xa0\n", warn=False)
    expected = [(1, "a"), (2, "Lot 7"), (3, ""), (4, "!  b \t"), (4 + rows, " c\xa0")]
    for each in (network, pickle.loads(pickle.dumps(network)), network.renormalize(75)):
        assert [(x.line, x.raw) for x in each.comment_records] == expected
        assert tuple(x.text for x in each.comment_records) == each.comments


def test_comments_from_no_file_have_no_line():
    assert Network([1], [[[0]]], comments="a").comment_records == (Comment(0, "a"),)
    assert loads(OPTIONS + ROW).comment_records == ()
    (comment,) = touchstone.parse("!  a\n")
    assert (comment, comment.raw, Comment(1, "a").raw) == (Comment(1, "a"), "  a", "a")


@pytest.mark.parametrize(
    ("text", "stated", "source"),
    [
        (ROW, None, "default"),
        ("# GHz S RI\n" + ROW, None, "default"),
        (OPTIONS + ROW, None, "option-line"),
        (ROW, "Hz RI", "default"),
        (ROW, "Hz RI R 50", "option-line"),
        (version_2(2, FIRST, "[Reference] 50 75\n").replace("cies] 2", "cies] 1"), None, "keyword"),
        ("# RI R\n" + ROW + "! Port Impedance 60 0\n", None, "comments"),
        ("f/Hz,S11 re,S11 im\n1,0,0\n", None, "default"),
        ("f/Hz,S11 re,S11 im\n1,0,0\n", "R 75", "option-line"),
    ],
)
def test_where_the_reference_came_from(text, stated, source):
    network = loads(text, option_line=stated, warn=False)
    assert network.options is None or network.options.resistances
    for same in (network, network.select([1]), network.to("Z"), network.renormalize(network.z0)):
        assert pickle.loads(pickle.dumps(same)).z0_source == source
    for other in (
        network.renormalize(50 + 25 * (network.ports == 1) + (stated == "R 75")),
        replace(network, z0=33),
    ):
        assert other.z0_source is None
    assert Network(network.frequency, network.data).z0_source is None


@pytest.mark.parametrize("kind", [KeyError, ValueError])
@pytest.mark.parametrize("name", ["S31", "T21", "Sdd11"])
def test_a_bad_trace_is_both_kinds_of_error(amplifier, kind, name):
    with pytest.raises(kind, match=name):
        amplifier[name]


def test_scikit_rfs_names_say_what_to_write(amplifier):
    for name, words in (("s", r'to\("S"\).data'), ("f", "frequency"), ("s_db", '"db"')):
        with pytest.raises(AttributeError, match=words):
            getattr(amplifier, name)
    assert not hasattr(amplifier, "nothing")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("#\n1 .5 30\n! end# MHz S RI R 75\n4000 .1 .1\n", ["option-line-differs"]),
        ("#\n1 .5 30\n! end# GHz S MA R 50\n2 .1 .1\n", []),
        ("#\n1 .5 30\n! sample #2 at 3 GHz\n2 .1 .1\n", []),
        ("# RI\n1 -20 130\n2 -21 100\n3 -22 -75\n", ["implausible-values"]),
        ("# RI\n1 0.5 130\n2 0.4 100\n", ["implausible-values"]),
        ("# RI\n1 1.8 2\n2 -21 9\n3 -2 1\n", []),
        ("# RI\n1 0.1 0 -20 130 0 0 0.1 0\n", []),
        ("# Z RI\n1 -20 130\n", []),
        ("! freq re:S33 im:S33\n#\n1 .5 0\n", ["other-ports"]),
        (
            "! Trace info:\n! Nominal Param -> x\n! ---\n! S11 -> S21\n#\n" + ROW,
            ["comment-contradicts"],
        ),
        ("! Trace info:\n! S11 -> S22\n#\n" + ROW, ["other-ports"]),
    ],
)
def test_what_a_touchstone_file_says_against_itself(text, expected):
    assert codes(text) == expected


@pytest.mark.parametrize("space", ["\xa0", "\u202f"])
def test_odd_spaces_hide_nothing_in_a_comment(space):
    text = "! Port[1] = in\n#\n1 0.5 30\n! Port Impedance 75 \u20112\n".replace(" ", space)
    network = loads(text)
    assert (network.z0.item(), network.port_names) == (75 - 2j, ("in",))
    assert said("! Data is not renormalized\n#\n1 0 0\n".replace(" ", space), "not-renormalized")


def test_a_data_order_that_cannot_matter_is_a_note_and_is_mended():
    text = version_2(2, "1 0 0 .5 0 .5 0 0 0\n2 0 0 .5 0 .5 0 0 0\n")
    text = "".join(line for line in text.splitlines(True) if "Data Order" not in line)
    assert [each.severity for each in loads(text).diagnostics] == ["note"]
    assert loads(touchstone.fix(text), strict=True).ports == 2
