"""Writing loses no comment and no doubt, and leaves none that has become untrue."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

import touchstone
from touchstone import TouchstoneWarning, dumps, loads
from touchstone.vendors.provenance import SOURCE_LINE

from ..conftest import random_network
from ..construction.parts import (
    FIRST,
    IMPEDANCES,
    ONE_ROWS,
    OPTIONS,
    PLAIN,
    SECOND,
    TWO_ROWS,
    TWO_V2,
    noise_rows,
    numbered_rows,
    version_2,
    with_blocks,
)

NOTES = [
    "Frequency 2.4 GHz, S21 = 14 dB",
    "Freq S11:SOLT1(ON) S21:NONE(--)",
    "all values are in dB",
    "",
    "pin 1 is the gate",
]
NOTED = "".join(f"!{note}\n" for note in NOTES) + PLAIN


def quietly(text, **options):
    with pytest.warns(TouchstoneWarning):
        return loads(text, **options)


def test_nothing_changes_so_comments_stand_as_they_are():
    assert loads(dumps(loads(NOTED), version="2.0")).comments == tuple(NOTES)


@pytest.mark.parametrize(
    ("change", "notation"),
    [
        (lambda x: x, {"format": "DB"}),
        (lambda x: x, {"unit": "MHz"}),
        (lambda x: x.select([2, 1]), {}),
        (lambda x: x.renormalize(75), {}),
        (lambda x: x.to("Z"), {}),
        (lambda x: pickle.loads(pickle.dumps(x.select([2, 1]))), {}),
        (lambda x: loads(dumps(x.select([2, 1]), to="json")), {}),
    ],
)
def test_after_a_change_they_are_set_under_a_line(change, notation):
    again = loads(dumps(change(loads(NOTED)), **notation), strict=True)
    assert again.comments == (SOURCE_LINE, *NOTES)
    assert (
        loads(dumps(again)).comments == loads(dumps(again, format="MA")).comments == again.comments
    )


def test_a_change_of_version_changes_what_z_is():
    network = loads("! ohms over 50\n# Z RI\n1 1 0\n")
    assert [SOURCE_LINE in dumps(network, version=x) for x in ("1.0", "2.0")] == [False, True]


def test_old_claims_do_not_mislead():
    claims = "! Port 1 : gate\n! Port 2 : drain\n! PortZ Port1:50+j0 Port2:50+j0\n"
    again = loads(dumps(loads(claims + PLAIN).select([2, 1]).renormalize(75)))
    assert (again.port_names, again.diagnostics) == (("drain", "gate"), ())
    assert again.comments[:2] == (SOURCE_LINE, "Port 1 : gate")
    by_rows = version_2(2, "!freq S11 S12 S21 S22\n" + TWO_ROWS, order="12_21")
    assert loads(dumps(loads(by_rows))).comments == (SOURCE_LINE, "freq S11 S12 S21 S22")


def test_only_what_is_stated_anew_or_plainly_false_is_left_out():
    names = "! Port[1] = a\n! Port[2] = b\n!Data is not renormalized\n"
    dead_row = f"{IMPEDANCES[0]}\n! {FIRST}! Gamma 1 2 3 4"
    network = loads(names + with_blocks(dead_row, f"! Gamma 5 6 7 8\n{IMPEDANCES[1]}"))
    again = loads(dumps(network.renormalize(50).select([2, 1])))
    assert [x for x in again.comments if not x.startswith("Gamma")] == [
        SOURCE_LINE,
        "Port[1] = b",
        "Port[2] = a",
        "",  # which ends the Gamma block above it
        FIRST.strip(),
    ]
    assert again.propagation.tolist() == [[3 + 4j, 1 + 2j], [7 + 8j, 5 + 6j]]
    assert (again.z0 == 50).all()


def test_blocks_that_were_not_read_are_kept_and_stay_unread():
    again = loads(dumps(loads(with_blocks(*IMPEDANCES), vendor_comments=False)))
    assert again.comments == (SOURCE_LINE, *(text[2:] for text in IMPEDANCES))
    assert (again.z0 == 50).all()


@pytest.mark.parametrize(
    "remark",
    [
        "Port Imp\xe9dance 48 0 71 0",
        "Port\u3000Impedance 48 0 71 0",
        "Port Impedance \u201248 0 71 0",
        "\u0393 1 2 3 4",
    ],
)
@pytest.mark.parametrize("second", ["", "! {}"])
def test_spelling_in_ascii_makes_no_block_of_a_remark(remark, second):
    again = loads(dumps(loads(with_blocks(f"! {remark}", second.format(remark)))), strict=True)
    assert (again.z0 == 50).all() and again.propagation is None
    assert again.comments[0] == SOURCE_LINE and len(again.comments) == 2 + bool(second)


def test_a_remark_spelt_like_a_block_does_not_join_the_true_ones():
    blocks = "! Gamma 1 2 3 4\n! \u0393 9 9 9 9", "! Gamma 5 6 7 8"
    again = loads(dumps(loads(with_blocks(*blocks))))
    assert again.propagation.tolist() == [[1 + 2j, 3 + 4j], [5 + 6j, 7 + 8j]]
    assert "Gamma 9 9 9 9" in again.comments


AMONG = "# GHz S RI R 50\n1 0.5 0.0 ! first\n! marker\n2 0.25 0.0\n3 0.75 0.0 ! last\n! the end\n"


def test_comments_stay_with_their_points():
    assert dumps(loads(AMONG)) == AMONG
    noisy = PLAIN + "! noise\n" + noise_rows().replace("\n", " ! n\n")
    assert dumps(loads(noisy)) == noisy
    rows = OPTIONS + numbered_rows(3).replace("2.03 2\n", "2.03 2 ! row 2\n! row 3\n")
    assert dumps(loads(rows)).replace(".0 ", " ").replace(".0\n", "\n") == rows
    one_line = dumps(loads(rows).select([1]))
    assert one_line.endswith("\n! row 3\n2 1.01 2.0 ! row 2\n") and SOURCE_LINE in one_line


def test_comments_follow_a_sort_and_outlive_their_points():
    network = quietly("# RI\n2 0 0 ! two\n1 0 0 ! one\n2 1 0 ! again\n").sorted(drop_repeats=True)
    assert (
        dumps(network) == f"! {SOURCE_LINE}\n! again\n{OPTIONS}1 0.0 0.0 ! one\n2 0.0 0.0 ! two\n"
    )
    cropped = dumps(loads(AMONG).crop(2e9, 2e9))
    assert (
        cropped == f"! {SOURCE_LINE}\n! first\n! last\n{OPTIONS}! marker\n2 0.25 0.0\n! the end\n"
    )
    assert dumps(replace(loads(AMONG), comments=["mine"])).startswith("! mine\n#")


DOUBTS = {
    "missing-option-line": ONE_ROWS,
    "missing-data-order": TWO_V2.replace("[Two-Port Data Order] 21_12\n", ""),
    "comment-contradicts": "!S1P File: Measurement: S21:\n" + OPTIONS + ONE_ROWS,
    "not-renormalized": "!Data is not renormalized\n" + PLAIN,
    "ignored-block": with_blocks("! Port Impedance 75 0", "! Port Impedance 75 0"),
    "option-line-differs": OPTIONS + FIRST + "# MHz\n" + SECOND,
    "negative-magnitude": "#\n1 -12 0\n",
    "lost-hash": "MHz\n" + ONE_ROWS,
    "stray-line": OPTIONS + "# 0.5 0.9 9\n" + ONE_ROWS,
    "lost-point": OPTIONS + "#N/A 0.9 9\n" + ONE_ROWS,
    "missing-count": TWO_V2.replace("[Number of Frequencies] 2\n", "").replace("[End]\n", ""),
    "cut-short": TWO_V2.removesuffix("\n[End]\n"),
}


@pytest.mark.parametrize("to", ["touchstone", "json", "csv"])
@pytest.mark.parametrize("code", DOUBTS)
def test_doubt_outlives_writing(code, to):
    network = quietly(DOUBTS[code])
    (doubt,) = (each for each in network.diagnostics if each.code == code)
    for _ in range(2):
        network = quietly(dumps(network.renormalize(75), to=to))
        warnings = [each for each in network.diagnostics if each.severity == "warning"]
        assert [doubt.message in each.message for each in warnings] == [True]
    assert touchstone.check(dumps(network), strict=True)[0].severity == "warning"


@pytest.mark.parametrize("code", ["missing-option-line", "option-line-differs", "not-renormalized"])
def test_stating_the_truth_ends_the_doubt(code):
    for text in (DOUBTS[code], dumps(quietly(DOUBTS[code]))):
        assert loads(dumps(loads(text, option_line=OPTIONS))).diagnostics == ()


def test_an_option_line_settles_no_other_doubt():
    text = dumps(quietly(DOUBTS["missing-data-order"]))
    assert quietly(text, option_line=OPTIONS, vendor_comments=False).diagnostics[0].line == 1


def test_free_text_cannot_open_or_close_a_block():
    lines = ["[" * 40_000, "[Begin Information]", "[[ end_information]"]
    network = touchstone.Network([1], np.ones((1, 1, 1)), information=lines)
    again = loads(dumps(network, version="2"), strict=True).information
    assert again == (lines[0], r"\x5bBegin Information]", r"[\x5b end_information]")


@pytest.mark.parametrize(("matrix", "is_set_apart"), [("FULL", True), ("lower", False)])
def test_a_true_heading_is_set_apart_once_the_order_changes(matrix, is_set_apart):
    data = [[[0, 1], [2 if is_set_apart else 1, 0]]]
    network = touchstone.Network([1], data, comments=["freq S11 S12 S21 S22"])
    assert ("from the source" in dumps(network, matrix=matrix)) == is_set_apart


def test_a_dead_row_below_a_block_stays_a_comment():
    dead = "1.5 0 0 0 0 0 0 0 0"
    blocks = ("! Port Impedance 48 0\n! 71 0\n! " + dead, "! Port Impedance 48 0\n! 71 0")
    network = loads(with_blocks(*blocks))
    assert loads(dumps(network)).comments == (dead,)


def test_a_claim_of_no_renormalising_that_no_longer_holds_is_set_apart():
    network = random_network(1, comments=["Data is not renormalized, says the tool"])
    assert loads(dumps(network)).diagnostics == ()


def test_a_doubt_survives_the_loss_of_the_comment_or_of_the_diagnostic():
    unknown = replace(quietly(DOUBTS["not-renormalized"]), comments=())
    assert "(not-renormalized)" in dumps(unknown)
    written = quietly(dumps(quietly(DOUBTS["lost-hash"])))
    assert "(lost-hash)" in dumps(touchstone.Network.from_skrf(written.to_skrf()))
