"""Lines and headings that writers add, what the user can state, and the causes of refusals."""

from pathlib import Path

import numpy as np
import pytest

import touchstone
from touchstone import TouchstoneError, TouchstoneWarning, check, loads

from ..conftest import assert_close, named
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
    assert "the fill had nothing" in err and "the stated 'Hz' had nothing" in err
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


WITH_Z = "Freq (MHz),re(S11),im(S11),re(Z),im(Z)\n200,.1,.2,55.9,23.5\n{}\n400,.1,.3,50.7,34\n"
WITH_NOTE = "Freq (MHz),re(S11),im(S11),Note\n200,.1,.2,cold\n{}\n400,.1,.3,warm\n"


@pytest.mark.parametrize(
    ("table", "row", "lines"),
    [
        (WITH_Z, "300,.25,57.1,30.9", [3]),
        (WITH_Z, "300,.1,.25,57.1,", [3]),
        (WITH_Z, "300,.1,.25,57.1,n/a", []),
        (WITH_NOTE, "300,.1,.25", []),
    ],
)
def test_a_short_row_is_in_doubt_if_it_lacks_a_number(table, row, lines):
    network = loads(table.format(row), warn=False, **R)
    assert [each.line for each in network.diagnostics if each.severity == "warning"] == lines
    assert lines or network["S11"][1] == 0.1 + 0.25j


@pytest.mark.parametrize(("first", "points"), [("0,1,2", []), ("0,1,0", [0]), ("0,1.0,2.0", [0])])
def test_only_the_numbers_of_the_columns_are_headings(first, points):
    text = f"{first}\n1e9,.11,.21\n2e9,.12,.22\n"
    network = loads(text, headings="Freq (Hz),S11 re,S11 im", **R)
    assert network.frequency.tolist() == [*points, 1e9, 2e9] and not network.diagnostics
    assert ("bad-table" in codes(text, option_line="Hz RI")) == (not points)
    assert loads(f"# Hz RI\n{text}").frequency[0] == 0


XYCE = "Index   FREQ   Re(S(1,1))   Im(S(1,1))\n0   1.0e+06   0.5  0.1\n1   2.0e+06   0.4  0.2\n"
XYCE += "2   3.0e+06   0.3  0.3\n"


def test_one_sweep_of_xyce_is_read_and_two_are_refused():
    network = loads(f"{XYCE}End of Xyce(TM) Simulation\n", option_line="Hz R 50")
    assert network["S11"].tolist() == [0.5 + 0.1j, 0.4 + 0.2j, 0.3 + 0.3j]
    second = XYCE.split("\n", 1)[1].replace(" 0.", " -0.")
    stepped = f"{XYCE}{second}End of Xyce(TM) Parameter Sweep\n"
    with pytest.raises(TouchstoneError, match="2 sweeps") as caught:
        loads(stepped, option_line="Hz R 50")
    assert caught.value.line == 5


def test_repeated_points_are_not_several_sweeps():
    assert codes(f"{HEAD}1,-3,0\n2,-3,0\n2,-3,0\n3,-3,0\n", **R) == ["frequency-order"]
    twice = touchstone.Network([1, 2, 1, 2], np.arange(4).reshape(4, 1, 1) / 10)
    assert loads(touchstone.dumps(twice, to="csv"), warn=False).frequency.tolist() == [1, 2, 1, 2]


@pytest.mark.parametrize(
    "text",
    [
        "Freq \uff08MHz\uff09,S11 re,S11 im\n2400.5,0.5,-0.2\n",
        "Freq \uff08MHz\uff09 re(S11) im(S11)\n2400.5 0.5 -0.2\n",
        "Freq\u3010MHz\u3011,re\uff08S11),S11(im\uff09\n2400.5,0.5,-0.2\n",
        'Freq (MHz),S11 re,S11 im\n"2,400.5",0.5,-0.2\n',
        'Freq (Hz),S11 re,S11 im\n"2,400,500,000",0.5,-0.2\n',
        'Freq,S11 re,S11 im\n"2,400.5 MHz",0.5,-0.2\n',
        "Freq (MHz);S11 re;S11 im\n2.400,5;0,5;-0,2\n",
        "Freq (MHz);S11 re;S11 im\n2\xa0400,5;0,5;-0,2\n",
        "Freq (MHz);S11 re;S11 im\n2'400.5;0.5;-0.2\n",
        "Freq (MHz),S11 complex\n(2400.5+0j),(0.5-0.2j)\n",
    ],
)
def test_odd_spellings_that_have_one_meaning(text):
    network = loads(text, **R)
    assert (network.frequency.tolist(), network.data.tolist()) == ([2400.5e6], [[[0.5 - 0.2j]]])


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ('"2,400"', "decimal mark"),
        ('"2.400,5"', "decimal mark"),
        ('"24,00.5"', "decimal mark"),
        ("(10.17)", "minus sign"),
        ("(0.1+0j)", "'complex'"),
        ("10.17 dBm", None),
    ],
)
def test_the_hint_fits_the_bad_cell(cell, words):
    (found,) = check(f"{HEAD}1,-3.5,0.5\n2,-3.5,0.5\n3,{cell},0.5\n", **R)
    assert (found.code, found.line) == ("bad-number", 4)
    assert words in found.hint if words else "decimal" not in (found.hint or "")


@pytest.mark.parametrize("top", ["", "freq,s\n"])
@pytest.mark.parametrize("rows", ["1e9,(0.1+0j)\n2e9,(0.1-0.2j)\n", "(1e9+0j),(0.1+0j)\n"])
def test_complex_cells_lead_to_the_part_complex(top, rows):
    (found,) = check(top + rows)
    assert "'S11 complex'" in found.message and "--headings '?, ?'" in found.hint
    network = loads(top + rows, headings="Freq (Hz), S11 complex", **R)
    assert (network.frequency[0], network["S11"][0]) == (1e9, 0.1)


def test_five_columns_lead_to_the_headings():
    with pytest.raises(TouchstoneError) as caught:
        loads("1e9 .1 .2 .9 -.3\n2e9 .1 .1 .8 -.5\n")
    assert "--headings '?, ?, ?, ?, ?'" in caught.value.diagnostic.hint


@pytest.mark.parametrize(
    ("stated", "words"),
    [
        ("R 50", "'GHz', the default where no unit is stated"),
        ("Hz R 50", "'MA', the default where no format is stated"),
        ("MHz RI", "the stated 'MHz'"),
    ],
)
def test_a_default_is_not_called_stated(stated, words):
    (found,) = check("Frequency(Hz),Real,Imag\n1e6,.1,.2\n", option_line=stated)
    assert found.message.endswith(words)


@pytest.mark.parametrize("headings", ["R,X", "R (ohm),jX (ohm)", "Real,Reactance"])
def test_a_reactance_is_known_by_the_real_part_beside_it(headings):
    text = f"Freq (MHz),{headings}\n14,40,3\n"
    assert "parts of an impedance" in check(text, option_line="MHz S RI")[0].message
    assert loads(text, option_line="MHz Z RI R 1", warn=False).data.item() == 40 + 3j
    assert loads("Freq,X,Y\n14,.4,.3\n", option_line="MHz S RI", warn=False).data == 0.4 + 0.3j


@pytest.mark.parametrize(
    ("name", "headings", "is_refused"),
    [
        ("<string>", None, True),
        ("<stdin>", None, True),
        ("a.s1p", None, True),
        ("a.s1p", HEAD, True),
        ("<string>", HEAD, False),
        ("a.csv", None, False),
        ("a.txt", None, False),
    ],
)
def test_strict_mode_takes_a_table_only_where_one_is_expected(name, headings, is_refused):
    stated = {"headings": headings, **R}
    found = check(named(f"{HEAD}1,-3,0\n", name), strict=True, **stated)
    assert [each.code for each in found] == ["not-touchstone"] * is_refused
    assert check(named(f"{HEAD}1,-3,0\n", name), **stated) == []
