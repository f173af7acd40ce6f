"""Each writer's family of headings, and the rules that hold for all of them."""

import csv
import io

import numpy as np
import pytest
from lark import Lark

import touchstone
from touchstone import TouchstoneError, TouchstoneWarning, dumps, loads
from touchstone.syntax.headings import read_heading
from touchstone.syntax.lark_parser import parser
from touchstone.text import decoding, source

from ..conftest import assert_close, random_network
from .test_tables import NETWORKS, same_numbers

STATED = [None, "R 50", "# Hz S RI R 50", "# GHz S DB R 50", "# MHz Z MA R 50"]
STOCK = Lark.open(str(touchstone.grammar_path(headings=True)), parser="lalr")


def read(text):
    return loads(text, option_line="R 50")


def refusal(text, option_line="R 50"):
    with pytest.raises(TouchstoneError) as caught:
        loads(text, option_line=option_line)
    return caught.value


@pytest.mark.parametrize(
    ("heading", "entry", "parts", "power"),
    [
        ("re(St(P1,P2)) [] - w='2mm' Db='1 mm'", "S(P1,P2)", "re", None),
        ("im(Zt(Pad_T1,Pad_T1)) [kOhm]", "Z(Pad_T1,Pad_T1)", "im", 3),
        ("ang_rad(S(1:1,2:1)) [rad]", "S(1:1,2:1)", "rad", None),
        ("cang_deg(S(2,1))_1 [deg] - Setup1 : Sweep", "S21", "deg", None),
        ("rect(S(1,1))[]", "S11", "re im", None),
        ("dB20(Y(10,2)) [] - $eps='4.4'", "Y(10,2)", "db", None),
        ("S1,1 (d=10, h=0.5) [Re]", "S11", "re", None),
        ("SZmax(1),Zmin(2) (3) [Real/Imaginary Part] [Im]", "S(Zmax(1),Zmin(2))", "im", None),
        ("S2(1),1(1) [Phase in Degrees]", "S(2(1),1(1))", "deg", None),
        ("S1,1/abs,dB", "S11", "db", None),
        ("|S[2][1]| (dB)", "S21", "db", None),
        ("arg(S[2][1]) (deg.)", "S21", "deg", None),
        ("r S[1,1]", "S11", "re", None),
        ("S(1,2)\nType : Complex\nComplex Format : dB/Degrees", "S12", "db deg", None),
        ("re:Trc1_S22", "S22", "re", None),
        ("im:Mem2[Trc1]_S21", "S21", "im", None),
        ("IMTRC1_S21", "S21", "im", None),
        ("Trc3_S11[\xb0]", "S11", "deg", None),
        ("S34(REAL)", "S34", "re", None),
        ("S21 Lin Mag(mU)", "S21", "mag", -3),
        ("Real part of measured Sdd21", "Sdd21", "re", None),
        ("20*log10(abs(S11))", "S11", "db", None),
        ("S11 - Imaginary", "S11", "im", None),
        ("S21A", "S21", "angle", None),
        ("Z11 re (mOhm)", "Z11", "re", -3),
        ("Z11 re (MOhm)", "Z11", "re", 6),
        ("Z11 re (megohm)", "Z11", "re", 6),
        ("Z11_RE_KOHM", "Z11", "re", 3),
        ("Y11 im [\xb5S]", "Y11", "im", -6),
        ("Y11 im [mSie]", "Y11", "im", -3),
        ("Y11 im [mho]", "Y11", "im", 0),
        ("H11 re (\u03a9)", "H11", "re", 0),
        ("H22 re (nS)", "H22", "re", -9),
    ],
)
def test_a_heading_is_understood(heading, entry, parts, power):
    column = read_heading(heading)
    assert (str(column.entry), " ".join(column.parts)) == (entry, parts)
    assert (column.power, column.unknown) == (power, None)
    assert STOCK.parse(heading) == parser("headings").parse(heading)


@pytest.mark.parametrize(
    ("heading", "word"),
    [
        ("u(S11 re)", "u"),
        ("|S11|^2", "^2"),
        ("S11 RL (dB)", "RL"),
        ("-dB(S11)", "-"),
        ("S11 -dB", "-"),
        ("dB(-S11)", "-"),
        ("dB10(S11)", "10"),
        ("log(S11)", "log"),
        ("abs(dB(S11))", "dB"),
        ("re(S11) [dB]", "dB"),
        ("1/S11 re", "1"),
        ("S11* re", "*"),
        ("S11 re (Ohm)", "Ohm"),
        ("Z11 re (MOHM)", "MOHM"),
        ("Y11 re (MS)", "MS"),
        ("Z11 dB (kOhm)", "kOhm"),
        ("H12 re (Ohm)", "Ohm"),
        ("S11 re (mU) (mU)", "mU"),
        ("S1,1 [Impedance View] [Re]", "Impedance"),
        ("dS11 re", "d"),
    ],
)
def test_the_word_that_is_not_understood_is_quoted(heading, word):
    entry = str(read_heading(heading).entry)
    text = f'f_Hz,"{heading}",{entry} im,{entry} deg\n1,0.5,0.25,30\n'
    for option_line in STATED:
        assert refusal(text, option_line).message.startswith(f"'{word}' in '{heading}' is not")


@pytest.mark.parametrize(
    ("headings", "row", "value"),
    [
        ("re(Z(1,1)) [kOhm],im(Z(1,1)) [mOhm]", "0.5,-2", 500 - 0.002j),
        ("mag(Y11) [mS],ang_deg(Y11)", "2,90", 0.002j),
        ("rect(Z(1,1)) [kOhm]", "0.5-2e-1i", 500 - 200j),
        ("S(1,1)", "0.5 - j0.2 ", 0.5 - 0.2j),
        ("S11", "(-1e-1+2j)", -0.1 + 2j),
        ('"S(1,1)\nComplex Format : Mag/Degrees"', "0.5 / -90", -0.5j),
        ("mag(S11) - Db='2mm',deg(S11) - Db='2mm'", "0.5,180", -0.5),
        ("u(S11 re),S11 mag,S11 deg,u(S11 im)", "9,0.5,0,9", 0.5),
        ("S11 dB,re(Z11),im(Z11)", "-3,4,5", 4 + 5j),
        ("S11 re,S11 im,S21 delay (ns),S21 loss (dB)", "1,2,3,4", 1 + 2j),
        ("S11 re,Freq (MHz),S11 im", "1,2000,2", 1 + 2j),
    ],
)
def test_values_follow_the_headings_whatever_is_stated(headings, row, value):
    for option_line in STATED[1:]:
        network = loads(f'"Freq (GHz)",{headings}\n2,{row}\n', option_line=option_line)
        assert network.frequency.tolist() == [2e9]
        assert_close(network.data, value)


def test_frequencies_with_their_own_units():
    network = read("freq,S(1,1)\n500.1 MHz,1 + j2\n1.1 GHz,3\n2000000kHz,4 - j0\n")
    assert network.frequency.tolist() == [500.1e6, 1.1e9, 2e9]
    assert network.data.ravel().tolist() == [1 + 2j, 3, 4]
    assert "has no unit" in refusal("freq,S(1,1)\n500 MHz,1 + j2\n600,3\n").message
    assert "'mHz' in" in refusal("Freq (mHz),S11 re,S11 im\n1,2,3\n").message


def test_the_ports_are_those_that_appear():
    assert read("f_Hz,S22 re,S22 im\n1,2,3\n").port_names == ("2",)
    assert read("f_Hz,S11 re,S11 im\n1,2,3\n").port_names is None
    for ports, expected in ((("P10", "P9"), [[4, 3], [2, 1]]), (("out", "in"), [[1, 2], [3, 4]])):
        headings = ",".join(f"rect(S({a},{b}))" for a in ports for b in ports)
        network = read(f"f_Hz,{headings}\n1,1,2,3,4\n")
        assert network.data[0].tolist() == expected
        assert network.port_names == (ports if ports[0] == "out" else ports[::-1])


def cst(entry, rows, more="", setup="d=10"):
    headings = f'#"Frequency / GHz"\t"{entry} [Re]"\t"{entry} [Im]"{more}'
    return f"#Parameters = {{h=1; {setup}}}\n{headings}\n#{'-' * 30}\n{rows}"


REFERENCE = '\t"Ref.Imp. [Re]"\t"Ref.Imp. [Im]"'


@pytest.mark.parametrize("chunk", [16, 1 << 20])
def test_sections_stand_side_by_side(monkeypatch, chunk):
    monkeypatch.setattr(decoding, "SMALLEST_CHUNK", 1)
    monkeypatch.setattr(source, "BLOCK_SIZE", chunk)
    network = loads(
        cst("S1,1", "1\t1\t0\t73\t0\n2\t2\t0\t74\t0\n", REFERENCE)
        + cst("S2,2", "1\t3\t0\t25\t0\n2\t4\t0\t25\t0\n", REFERENCE)
        + cst("S2,1", "1\t5\t0\n2\t6\t0\n")
        + cst("S1,2", "1\t7\t0\n2\t8\t0\n")
    )
    assert network.data.tolist() == [[[1, 7], [5, 3]], [[2, 8], [6, 4]]]
    assert (network.z0.tolist(), network.diagnostics) == ([[73, 25], [74, 25]], ())


def test_a_repeated_line_of_headings_continues_the_sweep():
    assert read(cst("S1,1", "1\t1\t0\n") + cst("S1,1", "2\t3\t0\n")).data.size == 2
    assert read("f_Hz,S11_re,S11_im\n1,2,3\n# freq S11 drifts\n2,2,3\n").data.size == 2


def test_one_reference_for_several_ports_is_a_guess():
    entries = ",".join(f"rect(S{a}{b})" for a in "12" for b in "12")
    with pytest.warns(TouchstoneWarning, match="assumed for every port"):
        network = loads(f"Ref.Imp. [Im],f_Hz,{entries},Ref.Imp. [Re]\n0,1,1,2,3,4,75\n")
    assert network.z0.tolist() == [[75, 75]]


HEAD = "f_Hz,S11_re,S11_im"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (
            cst("S1,1", "1\t1\t0\n") + cst("S1,1", "1\t2\t0\n", setup="d=20"),
            2,
            "2 sweeps: d=10, d=20",
        ),
        ("f_Hz,re(S11) - w='1mm',im(S11) - w='2mm'\n1,2,3\n", 1, "2 sweeps: w='1mm', w='2mm'"),
        ("f_Hz,measured S11 re,simulated S11 im\n1,2,3\n", 1, "measured, simulated"),
        (f"w [mm],{HEAD}\n5,1,0,0\n5,2,0,0\n7,1,0,0\n7,2,0,0\n", 1, "'w [mm]' at 5, 7"),
        (f"w [mm],{HEAD}\n5,1,0,0\n7,1,0,0\n5,2,0,0\n7,2,0,0\n", 1, "'w [mm]' at 5, 7"),
        (f"{HEAD},f_Hz\n1,0,0,1\n2,0,0,3\n", 3, "3 Hz here, and the first has 2 Hz"),
        (f"{HEAD}\n1,0,0\nEND\nBEGIN\nf_Hz,Z11_re\n1,0\n2,0\n", 5, "2 rows, and the first 1"),
        (f"{HEAD}\n1,0,0\n#N/A,0,0\n", 3, "'#N/A' under 'f_Hz'"),
        (f"{HEAD}\n1,0,0\n########,0,0\n", 3, "'########' under 'f_Hz'"),
        (f"{HEAD}\n1,0,0\n#ARVO!,0,0\n", 3, "'#ARVO!' under 'f_Hz'"),
        (f"{HEAD}\n1,0,0\n2,#DIV/0!,0\n", 3, "'#DIV/0!' under 'S11_re'"),
        ("f_Hz,S11\n1,1+2j\n2,1+2\n", 3, "'1+2' under 'S11'"),
        ('"f_Hz","S11\nComplex Format : Mag/Deg"\n1,0.5\n', 3, "'0.5' under"),
        (f"{HEAD},z0_1_re x,z0_1_im x\n1,0,0,75,0\n", 1, "'x' in 'z0_1_re x'"),
        (f"{HEAD},z0_1_re,z0_1_im,z0_1_re\n1,0,0,75,0,50\n", 1, "two columns hold the reference"),
        (f"{HEAD},S21 re odd,S21 im odd\n1,0,0,0,0\n", 1, "'odd' in"),
        ("f_Hz,S34(REAL),S34(IMAG)\n1,2,3\n", 1, "holds S34, but no S33, S43, S44"),
        ("f_Hz,S1,1 [Magnitude],S1,1 [Phase]\n1,-20,90\n", 1, "are negative"),
        ("f_Hz,rect(S11),rect(Sdd11)\n1,2,3\n", 1, "but no"),
        ("<Qucs Dataset 0.0.19>\n<indep frequency 2>\n  +1e+09\n", 1, "a Qucs dataset"),
        ("Freq S11 S12 S21 S22\n1 1 2 3 4 5 6 7 8\n", 1, "Touchstone's order"),
        ("Freq,S21,\n1,2,3\n", 1, "Touchstone's order"),
        ("Point,Freq,Real,Imag,X\n1,2,3,4,5\n", 1, "'Freq' is not the first column"),
    ],
)
def test_what_the_table_does_hold_is_said(text, line, words):
    for option_line in STATED:
        error = refusal(text, option_line)
        assert (words in error.message, error.line) == (True, line), error.message


@pytest.mark.parametrize(
    ("text", "lacks"),
    [
        ("Freq,dB(S11),dB(S21)\n1,-2,-3\n", "phase"),
        ("Freq,re(S11),re(S21)\n1,-2,-3\n", "imaginary part"),
        ("Freq,im(S11) - w='1mm',im(S11) - w='2mm'\n1,-2,-3\n", "real part"),
        ("Freq,S11,S21\n1,-2,-3\n", "phase"),
        ("Freq,S11,S21\nGHz,dB,dB\n1,-2,-3\n", "phase"),
        ("Freq,S11 VSWR,S22 VSWR\n1,2,3\n", "phase"),
        ("Freq,Gain (dB),Isolation (dB)\n1,2,-30\n", "phase"),
        ("! DATA Freq,S11,S21\n! DATA UNIT dB\nBEGIN\n1,-2,-3\nEND\n", "phase"),
        ("Meas Type,S21\nFrequency,Formatted Data\n1,-2\n", "phase"),
        ("Frequency, Formatted Data, Formatted Data\n1, -2, +0.0E+000\n", "phase"),
        ("Freq;S11;\n1;-2,5;0,0\n", "phase"),
        ("PNT,FREQ1.GHZ,LOGMAG1,FREQ2.GHZ,LOGMAG2\n1,1,-2,1,-3\n", "phase"),
    ],
)
def test_half_of_each_number_is_never_made_whole(text, lacks):
    for option_line in STATED:
        error = refusal(text, option_line)
        assert lacks in error.message
        assert "export" in error.hint and "option" not in error.hint


@pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")
def test_headings_without_parts_read_with_an_option_line_that_agrees():
    for headings in ("Frequency,Real,Imag", "Freq (GHz),S11,", "Frequency,Data,Data"):
        assert loads(f"{headings}\n1,2,3\n", option_line="GHz S RI R 50").data.item() == 2 + 3j
    sheet = "Freq S11 S21 S12 S22\nGHz" + " MAG ANG" * 4 + "\n1 1 0 2 0 3 0 4 0\n"
    assert loads(sheet, option_line="GHz S MA R 50").data.tolist() == [[[1, 3], [2, 4]]]
    for option_line in ("GHz S RI R 50", "MHz S MA R 50", "GHz Z MA R 50"):
        assert "contradicts" in refusal(sheet, option_line).message
    assert "comes before" in refusal("Freq,Imag,Real\n1,2,3\n", "GHz S RI R 50").message
    assert "contradicts" in refusal("Freq,Mag,Phase (rad)\n1,2,3\n", "GHz S MA R 50").message


def test_unused_columns_are_named():
    (note,) = read(f",{HEAD},u(S11 re),Z11 re,\n0,1,2,3,4,x,\n").diagnostics
    assert note.message == "3 columns not used: column 1, 'u(S11 re)', 'Z11 re'"
    assert (note.code, note.severity) == ("unused-column", "note")


def test_variables_become_comments():
    network = read("f_Hz,re(S11) [] - w='2mm',im(S11) [] - w='2mm'\n1,2,3\n")
    assert network.comments == ("w=2mm",)


@pytest.mark.parametrize("name", ["amplifier", "mixed", "eleven", "hybrid"])
def test_our_own_csv_in_upper_case_and_any_order(name):
    columns = list(
        zip(*csv.reader(io.StringIO(dumps(NETWORKS[name], to="csv").upper())), strict=True)
    )
    text = io.StringIO()
    order = np.random.default_rng(1).permutation(len(columns))
    csv.writer(text).writerows(zip(*(columns[at] for at in order), strict=True))
    same_numbers(loads(text.getvalue()), NETWORKS[name])


def test_a_doubt_in_upper_case_is_still_a_doubt():
    with pytest.warns(TouchstoneWarning):
        text = dumps(loads("1 0.5 30\n"), to="csv").upper()
    assert [each.code for each in touchstone.check(text)] == ["inherited-doubt"]


def test_modes_out_of_order_need_their_heading():
    text = dumps(random_network(2).to_mixed_mode("D1,2 C1,2"), to="csv")
    swapped = text.replace("Sdd11", "x").replace("Scc11", "Sdd11").replace("x_", "Scc11_")
    assert "out of order" in refusal(swapped.replace("mixed_mode", "no")).message
    assert "not those of" in refusal(text.replace("D1,2 C1,2", "S1 S2")).message
