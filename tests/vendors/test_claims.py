import pytest

import touchstone
from touchstone import check, loads

from ..construction.parts import (
    FIRST,
    IMPEDANCES,
    ONE_ROWS,
    OPTIONS,
    PLAIN,
    version_2,
    with_blocks,
)
from ..helpers import said

pytestmark = pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")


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
        ("freq[Hz] re:Sdd11 re:Sdd21", "name Sdd11, but"),
        ("freq[Hz] re:S11 re:S31 re:S33", None),
        ("freq[Hz] re:S33 re:S13 re:S31 re:S11", "S33 before S13"),
        ("freq re(Scd11) im(Scd11)", "name Scd11, but"),
        ("f s 22 s 11", "S22 before S11"),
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
        (["1 -> 1", "2 -> 3", "3 -> 2"], [(5, "2 stands ")]),
        (["2 -> 1", "1 -> 2"], [(4, "2 stands ")]),
        (["Nominal Port -> Actual Test Port", "-----", "1 -> D1,2"], [(6, "1 stands ")]),
        (["1 -> 3", "2 -> 4"], []),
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
    assert [(at, "have S12 before S21" in x) for at, x in found] == ([(line, True)] if line else [])


def test_a_lone_trace_is_named_in_full():
    ((line, message),) = said(f"!\n!\n! freq Sdd21 dB\n{OPTIONS}1 0 0\n", "comment-contradicts")
    assert line == 3 and "holds Sdd21," in message


def test_port_names_in_any_case_and_order():
    assert touchstone.loads("! PORT[2] = b\n! port[1] = a\n" + PLAIN).port_names == ("a", "b")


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
    warned = [each for each in found if each.severity == "warning"]
    assert ["holds S21" in each.message for each in warned] == [True] * doubted


def test_vendor_comments_can_be_turned_off():
    text = "! Port[1] = a\n! Port[2] = b\n" + with_blocks(IMPEDANCES[0], "")
    network = loads(text, vendor_comments=False)
    assert (network.z0.tolist(), network.port_names) == ([[50, 50]] * 2, None)
    assert (len(network.comments), network.diagnostics) == (3, ())


def test_simbeors_references_can_be_stated():
    text = "!DescriptorOutline={NormalizationType=Generalized ListOfZo=(1:50)(2:25)}\n" + PLAIN
    ((_, message),) = said(text, "comment-contradicts")
    assert "port 2 at 25 ohms" in message
    network = loads(text, option_line="# GHz S RI R 50 25")
    assert network.z0[0].tolist() == [50, 25] and not network.diagnostics
    assert check(touchstone.dumps(network.renormalize(50))) == []


def test_not_renormalized_is_true_of_a_file_with_a_reference_keyword():
    text = "! S-Parameters are not renormalized.\n" + version_2(1, ONE_ROWS, "[Reference] 35\n")
    ((_, message),) = said(text, "not-renormalized")
    assert "[Reference] gives is a guess" in message and loads(text).z0[0] == 35
