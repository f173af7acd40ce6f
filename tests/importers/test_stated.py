"""Lines and headings that writers add, what the user can state, and the causes of refusals."""

from pathlib import Path

import numpy as np
import pytest

import touchstone
from touchstone import TouchstoneError, TouchstoneWarning, check, loads

from ..conftest import assert_close
from ..helpers import codes

HEAD = "Freq (MHz),S11 (dB),S11 (deg)\n"
ONE_PATH = "Freq (GHz),S11 re,S11 im,S21 re,S21 im\n1,.1,.1,.9,-.1\n2,.2,.1,.8,-.2\n"
R = {"option_line": "R 50"}


@pytest.mark.parametrize(
    "text",
    [
        "freq (GHz);real(SP1.SP.S(1,1));imag(SP1.SP.S(1,1))\n1;0.5;-0.2\n",
        "freq (GHz);real(amp..S(1,1));imag(amp..S(1,1))\n1;0.5;-0.2\n",
        "Frequency / GHz;S1,1 (Mesh Pass=2) [Re];S1,1 (Mesh Pass=2) [Im]\n1;0.5;-0.2\n",
        "Frequency / GHz;S1,1 (run 3) [Re];S1,1 (run 3) [Im]\n1;0.5;-0.2\n",
        "freq (GHz);re s 11;im s 11\n1;0.5;-0.2\n",
        "freq[GHz];re:Mem2[Trc1]_S11;im:Mem2[Trc1]_S11;re:Trc1_S11;im:Trc1_S11\n1;9;9;0.5;-0.2\n",
        "f (GHz),S11 re,S11 im,S11 Memory re,S11 Memory im\n1,0.5,-0.2,9,9\n",
        "f (GHz),Mem1 S11 re,Mem1 S11 im\n1,0.5,-0.2\n",
        "! A maker\n! Stimulus(Hz)     S11(Real)     S11(Imag)\n1.0E+09,  5.0E-01, -2.0E-01\n",
        "ZVR\n\nstart ; stop ; unit ; of\n1 ; 1 ; Hz ; S11\n\nf/Hz ; reS11 ; imS11\n1E9; .5 ;-.2\n",
        "%freq[Hz];re:Trc1_S11;im:Trc1_S11;\n1.0E+009,5.0E-001,-2.0E-001,\n",
        "| Freq (GHz) | S11 re | S11 im |\n|---|:--:|--:|\n| 1 | 0.5 | \u20110.2 |\n",
    ],
)
def test_what_writers_put_in_and_around_headings(text):
    network = loads(text, **R)
    assert (network.frequency.tolist(), network.data.tolist()) == ([1e9], [[[0.5 - 0.2j]]])


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ('Freq(Hz),"a2/b2,1"(DB),"a2/b2,1"(DEG)\n1,-3,20\n', 1, "ratio of two receivers' waves"),
        ('"# Channel 1"\n"# Trace 1"\n1, -3.0, 0.0\n2, -3.1, 0.0\n', 2, "zeros for padding"),
        ("f/GHz,S11 re,S11 im,Ref.Imp. [Re]\n1,0,0,50\n", 1, "not its imaginary part for port 1"),
        ("f/GHz,Ref.Imp. [Re]\n1,50\n", 1, "reference impedance, and no entry"),
        ("f/GHz,dB(S11) foo,dB(S21)\n1,-3,-4\n", 1, "has no phase"),
        ("f/GHz,Return Loss(dB),Phase(deg)\n1,20,0\n", 1, "is a loss"),
        ("f/GHz,S11 RL (dB),S11 (deg)\n1,20,0\n", 1, "differ in the sign of a loss"),
        ("! Stimulus(Hz), S11(dB), S21(dB)\n1, -12, -30\n2, -15, -40\n", 1, "phase"),
        (f"{HEAD}<<<<<<< HEAD\n1,-3,0\n=======\n1,-4,0\n>>>>>>> b\n", 2, "merge conflict"),
        ("#\n1 0.5 0\n=======\n1 0.4 0\n>>>>>>> b\n", 3, "merge conflict"),
        (f"{HEAD}1,-3,0\n# GHz S RI R 75\n2,.1,0\n", 3, "option line stands among the rows"),
        (f"{HEAD}1,-3,0\n! Freq (MHz),S11 (mag),S11 (deg)\n2,.3,0\n", 3, "second table of S11"),
        (f"{HEAD}1,-3,0\n! Freq (MHz),S11 (mag),S11 (rad)\n2,.3,0\n", 4, "tables were joined"),
        (ONE_PATH, 1, "but no S12, S22"),
    ],
)
@pytest.mark.parametrize("stated", [None, "# MHz S DB R 50"])
def test_a_refusal_gives_the_true_cause(text, line, words, stated):
    with pytest.raises(TouchstoneError, match=words) as caught:
        loads(text, option_line=stated)
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (f"{HEAD}1,-10,30\n#I/T,-11,20\n", "lost-point"),
        (f"{HEAD}1,-10,30\n% 2,-11,20\n", "lost-point"),
        (f"1,-10,30\n{HEAD}2,-11,20\n", "lost-point"),
        (f"{HEAD}1,-10,30\nend of the first band\n", "stray-line"),
        (f"{HEAD}1,-10,3.25E-02\n2,-10,3.25E-02\n3,-10,3.", "cut-short"),
        ("f/MHz,S11\n1,0.125+0.325j\n2,0.125", "cut-short"),
        ("f/MHz,S11 re,S11 im,Note\n1,0,0.25,a\n2,0,0.2", "cut-short"),
        (HEAD + "".join(f"{k},-1,{k + 1 / 7!r}\n" for k in range(9)) + "9,-1,9.14", "cut-short"),
        ("f/MHz,S11 (dB),S11 (rad)\n1,-10,130\n2,-11,-170\n", "implausible-values"),
        ("f/MHz,S11 re,S11 im\n1,-10,130\n2,-11,-170\n", "implausible-values"),
        ("! f/MHz re:S11 im:S11\n1 0.5 0.1\n2 0.5 0.1\n", None),
        ("f/MHz,S11 (dB),S11 (rad)\n1,-10,-3\n2,-10,-6\n3,-11,-9\n", None),
        (f"{HEAD}1,-10,30\n# cooled down\n\ufeff{HEAD}2,-11,20\nEND\n", None),
        ("f/MHz,S11 re,S11 im,Note\n1,0,0.25,abc\n2,0,0.25,a", None),
    ],
)
def test_what_may_be_lost_is_warned_of(text, code):
    warned = [each.code for each in check(text, **R) if each.severity != "note"]
    assert warned == ([code] if code else [])


def test_a_comment_that_agrees_leaves_the_text_touchstone():
    text = "! f/MHz re:S11 im:S11\n1 0.5 0.1\n"
    assert b"# MHz S RI R 50" in touchstone.fix(text, option_line="# MHz S RI R 50")
    assert "comment-contradicts" in codes(text, option_line="# MHz S DB R 50")
    assert loads(text, option_line="# Hz S DB R 50", vendor_comments=False).frequency == 1


def test_the_hint_can_be_filled_in(cli):
    Path("a.csv").write_text("Frequency(Hz),Loss,Phase,SWR\n45e6,20,90,?\n46e6,40,0,?\n")
    status, _, err = cli("info", "a.csv")
    assert status == 1 and "'45e6,20,90,?'" in err and "--headings 'Frequency(Hz), ?, ?, ?'" in err
    assert cli("info", "a.csv", "--headings", "Frequency(Hz), ?, ?, ?")[0] == 2
    stated = "Frequency(Hz), S11 return loss (dB), S11 (deg), -"
    _, out, err = cli("convert", "a.csv", "-", "--headings", stated, "--option-line", "R 50")
    assert_close(loads(out)["S11"], [0.1j, 0.01])
    assert not err and f"read with the headings '{stated}'" in out


@pytest.mark.parametrize(
    ("headings", "words"),
    [
        ("f/Hz, S11 foo", "'foo' in 'S11 foo' is not understood"),
        ("f/Hz, phase", "names neither"),
        (["f/Hz", "-"], "none of them names an entry"),
        ("f/Hz, S11 re", "the first row has 3 cells"),
        ("f/Hz; S11 re; S11 im; -", "the first row has 3 cells"),
        ("f/Hz S11(dB) -", "no phase"),
        ("-, S11 re, S11 im", "no frequency column"),
    ],
)
def test_headings_that_cannot_be_right(headings, words):
    with pytest.raises(ValueError, match=words):
        loads(HEAD + "1,-3,20\n", headings=headings)


@pytest.mark.parametrize(
    ("text", "headings", "code"),
    [
        ("# GHz S RI R 75\n1 0.5 0\n", "f/Hz, S11 re, S11 im", "option-line-differs"),
        ("1 -3 0\n2 -4 0\n", "f/Hz, S11 RL (dB), S11 (deg)", "implausible-values"),
        (
            f"{HEAD}1,-3,0\n1.5,-3,0\nf/GHz,S11 re,S11 im\n2,0,0\n",
            "f/Hz, S11 re, S11 im",
            "bad-table",
        ),
        ("a,b,c\n1,#N/A,0\n2,0,0\n", "f/Hz, S11 re, S11 im", "lost-point"),
        ('{"schema": 1}\n', "f/Hz, S11 re, S11 im", "bad-export"),
    ],
)
def test_stated_headings_hide_nothing(text, headings, code):
    assert code in codes(text, headings=headings, **R)


@pytest.mark.parametrize("fill", [0, 1e-10, 0.25j])
def test_a_fill_counts_as_not_measured_also_in_a_written_file(fill):
    network = loads(ONE_PATH, fill=fill, **R)
    assert_close(network.data[0], [[0.1 + 0.1j, fill], [0.9 - 0.1j, fill]])
    for each in (network, loads(touchstone.dumps(network))):
        rows = touchstone.table(each, limits="db:S21 < 0\ndb:S22 < 0")
        assert [row["verdict"] for row in rows] == ["pass", "unknown"]


def test_one_transmission_is_a_two_port_with_a_fill():
    network = loads("f/GHz,S21 (dB),S21 (deg)\n1,-20,0\n", fill=0, **R)
    assert_close(network.data[0], [[0, 0], [0.1, 0]])
    with pytest.warns(TouchstoneWarning, match="did not measure"):
        touchstone.quantity(network, "vswr")
    mixed = loads("f/GHz,Sdd21 re,Sdd21 im\n1,0.5,0\n", fill=0, warn=False)
    assert mixed.ports == 4 and mixed["Sdd21"] == 0.5 and np.count_nonzero(mixed.data) == 1


@pytest.mark.parametrize("text", ["f/GHz,S21 (dB)\n1,-20\n", "f/GHz,Z21 re,Z21 im\n1,2,3\n"])
def test_a_fill_makes_up_for_no_phase_and_no_impedance(text):
    assert "bad-table" in codes(text, fill=0)


@pytest.mark.parametrize("fill", [float("nan"), "0"])
def test_a_fill_is_a_finite_number(fill):
    with pytest.raises(ValueError, match="finite number"):
        loads(ONE_PATH, fill=fill)


def test_each_command_and_tool_takes_a_fill(cli):
    Path("a.csv").write_text(ONE_PATH)
    assert "--fill 0" in cli("info", "a.csv")[2]
    for words in ("info", "check", "convert -", "table --at 1GHz", "diff a.csv", "plot -o a.png"):
        command, *rest = words.split()
        assert cli(command, "a.csv", *rest, "--fill", "0", "--option-line", "R 50")[0] == 0
    assert cli("merge", "-", "a.csv", "--fill", "0")[0] == 0
    assert touchstone.compare("a.csv", "a.csv", fill=0, **R).same


def test_what_had_nothing_to_act_on_is_said(cli):
    Path("a.csv").write_text(HEAD + "1,-3,0\n")
    _, out, err = cli("convert", "a.csv", "-", "--fill", "0", "--option-line", "Hz S DB R 75")
    assert "the fill is not used" in err and "the stated 'Hz' is not used" in err
    assert "read as 'S DB R 75'" in out


def of_entries(*names):
    """A table of one row, in which each entry's real part is its own number over 100."""
    headings = "".join(f",S{name} re,S{name} im" for name in names)
    return f"f (GHz){headings}\n1" + "".join(f",0.{name},0" for name in names) + "\n"


def test_a_filled_table_keeps_its_port_numbers():
    network = loads(of_entries(11, 31, 41), fill=0, **R)
    assert_close(network.data[0, :, 0], [0.11, 0, 0.31, 0.41])


@pytest.mark.parametrize(
    ("names", "found"),
    [
        ((11, 21, 12, 22), []),
        ((33, 43, 34, 44), ["other-ports"]),
        ((11, 31, 13, 33), ["other-ports"]),
        ((22, 32, 23, 33), ["renumbered-ports"]),
    ],
)
def test_ports_that_get_new_numbers_are_reported(names, found):
    assert codes(of_entries(*names), **R) == found


def test_stated_headings_allow_a_repeat_only_of_those_that_they_replace():
    own, other = "Freq GHz,S11 re,S11 im\n", "Freq GHz,S11 dB,S11 deg\n"
    top, stated = f"{other}{own}1,.5,.1\n2,.5,.1\n", {"headings": own.strip(), **R}
    assert len(loads(f"{top}{own}3,.5,.1\n", **stated).frequency) == 3
    with pytest.raises(TouchstoneError, match="further headings"):
        loads(f"{top}{other}3,-9,10\n", **stated)


def test_stated_headings_over_decimal_commas_between_spaces():
    network = loads("1 0,9 0,1\n2 0,8 0,1\n", headings="f GHz, S11 re, S11 im", **R)
    assert_close(network["S11"], [0.9 + 0.1j, 0.8 + 0.1j])


def test_a_row_of_units_is_named_and_no_heading_above_it_is_offered():
    (found,) = check("Freq,S11 mag,S11 phase\nGHz,dB,deg\n1,-3,10\n2,-4,20\n", **R)
    assert found.line == 2 and "units" in found.message and "'?, ?, ?'" in found.hint


def test_ohms_are_not_read_as_normalised():
    text = "Freq(MHz),R (ohm),X (ohm)\n14,40,3\n"
    with pytest.raises(TouchstoneError, match="is in ohms"):
        loads(text, option_line="# MHz Z RI R 50")
    assert loads(text, option_line="# MHz Z RI R 1", warn=False).data.item() == 40 + 3j


def test_one_mode_of_a_pair_is_refused_with_the_way_out():
    (found,) = check("f (GHz),Sdd11 re,Sdd11 im\n1,.5,.1\n", **R)
    assert "lacks Scc11" in found.message and "--fill 0" in found.hint


def test_a_rule_is_dropped_but_not_a_comment_that_starts_like_one():
    network = loads(f"{HEAD}#------\n1,-3,0\n#--- cal expired\n2,-3,0\n", **R)
    assert network.comments == ("--- cal expired",)


def test_tabs_that_fit_the_row_are_the_separators_of_its_headings():
    with pytest.raises(TouchstoneError, match="'u' in"):
        loads("rect(S11) u\tFreq[Hz]\tPoint\t\n0.2-0.4i\t1e8\t7\t8\n", **R)


@pytest.mark.parametrize("stated", [None, "# MHz S RI R 50"])
def test_r_and_x_are_not_read_as_a_reflection(stated):
    with pytest.raises(TouchstoneError, match="parts of an impedance"):
        loads("! Freq (MHz),R,X\n14,40,3\n15,42,5\n", option_line=stated)
