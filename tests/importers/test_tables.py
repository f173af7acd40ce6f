"""Networks that arrive as CSV, JSON or NPZ."""

import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest

import touchstone
from touchstone import TouchstoneError, TouchstoneWarning, dump, dumps, load, loads

from ..conftest import ROOT, SAMPLE, assert_close, random_network
from ..construction.parts import IMPEDANCES, PLAIN, TWO, with_blocks

RELEASED = ROOT / "tests/released" / "2aaec6c"

NETWORKS = {
    "amplifier": load(SAMPLE),
    "ansys": loads('! Port[1] = =a;b\n! Port[2] = "c",d\n' + with_blocks(*IMPEDANCES)),
    "mixed": random_network(3, z0=[40, 60, 40]).to_mixed_mode("C1,3 S2 D3,1"),
    "eleven": random_network(11, parameter="Z"),
    "larger-than-a-piece": random_network(92, 2),
    "hybrid": random_network(2, 400, parameter="H"),
}


def same_numbers(found, expected, tolerance=0):
    comparison = ("parameter", "mixed_mode", "port_names", "wave_definition", "noise")
    assert [getattr(found, x) for x in comparison] == [getattr(expected, x) for x in comparison]
    assert np.array_equal(found.frequency, expected.frequency)
    assert np.array_equal(found.z0, expected.z0)
    assert_close(found.data, expected.data, tolerance)


@pytest.mark.parametrize("ending", ["json", "npz", "json.gz", "npz.xz", "npz.gz", "npz.bz2"])
@pytest.mark.parametrize("name", ["amplifier", "ansys", "mixed", "hybrid"])
def test_json_and_npz_read_back_whole(tmp_path, name, ending):
    dump(NETWORKS[name], tmp_path / f"a.{ending}")
    assert load(tmp_path / f"a.{ending}") == NETWORKS[name]


def test_exports_through_streams():
    network = replace(random_network(92, 2), propagation=complex("nan+1j"))
    assert loads(dumps(network, to="json")) == network
    file = io.BytesIO()
    dump(network, file, to="npz")
    assert load(io.BufferedReader(io.BytesIO(file.getvalue()))) == network
    with pytest.raises(ValueError, match="binary"):
        dumps(network, to="npz")


@pytest.mark.parametrize(("format", "unit", "tolerance"), [("RI", "Hz", 0), ("DB", "GHz", 1e-12)])
@pytest.mark.parametrize("name", [name for name in NETWORKS if name != "larger-than-a-piece"])
def test_csv_reads_back(name, format, unit, tolerance):
    text = dumps(NETWORKS[name], to="csv", format=format, unit=unit)
    same_numbers(loads(text), NETWORKS[name], tolerance)


def test_a_csv_row_that_is_written_in_pieces():
    network = NETWORKS["larger-than-a-piece"]
    same_numbers(loads(dumps(network, to="csv")), network)


@pytest.mark.parametrize("name", ["amplifier.json", "amplifier.npz", "amplifier.csv"])
def test_exports_of_the_first_release(name, amplifier):
    """To the last bit or so, since a tangent differs by that between builds of NumPy."""
    found = load(RELEASED / name)
    same_numbers(replace(found, noise=None), replace(amplifier, noise=None), 1e-15)
    for column, expected in vars(amplifier.noise).items():
        assert_close(getattr(found.noise, column), expected, 1e-15)


def test_the_first_releases_csv_leaves_pairs_and_waves_unsaid():
    with pytest.warns(TouchstoneWarning, match="D1,2 C1,2 is assumed"):
        assert [str(mode) for mode in load(RELEASED / "mixed.csv").mixed_mode] == ["D1,2", "C1,2"]
    with pytest.warns(TouchstoneWarning, match="power is assumed"):
        loads("frequency_Hz,S11_re,S11_im,z0_1_re,z0_1_im\n1,0,0,50,1\n")


ENTRIES = {"21": 10j, "12": -0.1, "22": 0.01, "11": -1j}
PARTS = {
    "ri": lambda z: (z.real, z.imag),
    "ma": lambda z: (abs(z), np.angle(z, deg=True)),
    "db": lambda z: (20 * np.log10(abs(z)), np.angle(z, deg=True)),
    "rad": lambda z: (abs(z), np.angle(z)),
}


def table(frequency, first, second, form, separator):
    headings, cells = [], []
    for (i, j), value in ENTRIES.items():
        headings += [second.format(i, j), first.format(i, j)]
        cells += PARTS[form](complex(value))[::-1]
    return f"{separator.join([*headings, frequency])}\n{separator.join(map(str, [*cells, 1.1]))}\n"


@pytest.mark.parametrize("separator", [",", ";", "\t", "   ", "|"])
@pytest.mark.parametrize(
    "spelling",
    [
        ("Freq [GHz]", "dB(S({},{})) []", "ang_deg(S({},{})) [deg]", "db"),
        ("freq[GHz]", "re:Trc1_S{}{}", "im:Trc1_S{}{}", "ri"),
        ("Freq(GHz)", "S{}{} Log Mag(dB)", "S{}{} Phase(\xb0)", "db"),
        ("Frequency in GHz", "S{}{}(MAG)", "S{}{}(DEG)", "ma"),
        ("f_GHz", "S{}{}_re", "S{}{}_im", "ri"),
        ("Frequency (GHz)", "|S{}{}|", "ang_rad(S[{},{}])", "rad"),
        ("freq/GHz", "magS{}{}", "angS{}{}", "ma"),
        ("FreqGHz", "Ch12_S{}{} real", "Ch12_S{}{} imag", "ri"),
    ],
)
def test_headings_decide_and_not_the_order(spelling, separator):
    if separator == "|":  # it cannot also mark a magnitude
        spelling = [part.replace("|S{}{}|", "abs(S{}{})") for part in spelling]
    network = loads(table(*spelling, separator), option_line="R 75")
    assert (network.frequency.tolist(), network.z0.tolist()) == ([1.1e9], [[75, 75]])
    assert_close(network.data, [[[-1j, -0.1], [10j, 0.01]]])


def test_a_table_under_a_title_in_a_wrapper():
    text = (
        "!CSV A.01.01\nLot 7, at 25 C\n#\nBEGIN CH1_DATA\n"
        '"Freq(Hz)";"S11(REAL)";"S11(IMAG)";"VSWR S11";\n'
        '1;0,5;-0,25;x;\n! a remark\n2;"0,75";0;x;\nEND\n\n'
    )
    with pytest.warns(TouchstoneWarning, match="50 ohm is assumed"):
        network = loads(text)
    assert (network.data.ravel().tolist(), network.z0[0, 0]) == ([0.5 - 0.25j, 0.75], 50)
    assert network.comments == ("CSV A.01.01", "Lot 7, at 25 C", "", "BEGIN CH1_DATA", "a remark")
    network = loads("# Freq (MHz) S11_re S11_im\n5 0.5 0\n", option_line="R 50")
    assert (network.frequency[0], network.diagnostics) == (5e6, ())


HEAD = "f_Hz,S11_re,S11_im"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("f_Hz,S11_dB\n1,2\n", 1, "no phase for S11"),
        ("f_Hz,S11_deg\n1,2\n", 1, "no magnitude that goes with the phase for S11"),
        ("f_Hz,S11_re\n1,2\n", 1, "no imaginary part for S11"),
        ("f_Hz,S21_re,S21_im\n1,2,3\n", 1, "no S11, S12, S22"),
        ("f_Hz,S13_re,S13_im,S22_re,S22_im\n1,2,3,4,5\n", 1, "holds S13, S22, but no S11, .*, S33"),
        ("Freq,S11_re,S11_im\n1,2,3\n", 1, "'Freq', has no unit"),
        ("time,S11_re,S11_im\n1,2,3\n", 1, "no frequency column"),
        ("f_Hz,S11 mag,S11 phase\n1,2,3\n", 1, "degrees or radians"),
        (f"{HEAD},S11_re\n1,2,3,4\n", 1, "same part of S11"),
        (f"{HEAD},z0_1_re\n1,2,3,4\n", 1, "no z0_1_im"),
        (f"{HEAD},rn_ohm\n1,2,3,4\n", 1, "no nf_min_db"),
        ("f_Hz,H11_re,H11_im\n1,2,3\n", 1, "two single-ended ports"),
        (f"{HEAD}\n", 1, "no rows"),
        (f"{HEAD}\n1,2,3\n2,,3\n", 3, "no value under 'S11_re'"),
        (f"{HEAD}\n1,2,3\n2,3\n", 3, "no value under 'S11_im'"),
        (f"{HEAD}\n1,0,5,0,25\n", 2, "more cells than the 3 headings"),
        (f"{HEAD}\n1,2,3\n2,O.5,3\n", 3, "'O.5' under 'S11_re'"),
        (f"{HEAD}\n1,2,3\n2,1 2,3\n", 3, "'1 2' under 'S11_re'"),
        (f"{HEAD}\n1,inf,3\n", 2, "finite"),
        (f"{HEAD}\nnan,2,3\n1,2,3\n", 2, "finite number"),
        (f"{HEAD}\n1,2,3\nEND\n2,3,4\n", 4, "below the END"),
        ('{"schema": 1,\n"ports": }', 2, "JSON is damaged"),
        ('{"schema": 2}\n', 1, "schema is 2"),
        ('{"schema": 1}\n', 1, "no 'frequency'"),
    ],
)
def test_what_is_missing_is_named(text, line, words):
    with pytest.raises(TouchstoneError, match=words) as caught:
        loads(text)
    assert caught.value.line == line


def test_a_tables_doubts():
    def codes(text, **options):
        return [each.code for each in touchstone.check(text, option_line="R 50", **options)]

    assert codes("f_Hz,S11_mag,S11_deg\n2,-3,0\n1,nan,0\n") == [
        "negative-magnitude",
        "frequency-order",
        "not-a-number",
    ]
    assert codes(f"{HEAD}\n1,1.25e-5,1.25e-5\n2,1.25e-5,1.25e-5\n3,1.25e-5,1.2") == ["cut-short"]
    assert codes("Freq,S11_re,S11_im\n1,2,3\n") == ["bad-table"]
    assert codes(f"{HEAD}\n1,2,3\n", ports=2) == ["count-mismatch"]
    assert loads("Freq,S11_re,S11_im\n1,2,3\n", option_line="# MHz").frequency[0] == 1e6


@pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")
@pytest.mark.parametrize("options", ["# GHz S RI R 50", "GHz S RI R 50"])
def test_touchstone_saved_as_csv_is_still_touchstone(tmp_path, options):
    title = "Freq(MHz) S11_re S11_im\n"
    (tmp_path / "a.csv").write_text((title + options + PLAIN[15:]).replace(" ", ","))
    assert load(tmp_path / "a.csv").data.tolist() == TWO


def test_an_export_is_not_trusted(amplifier):
    about = json.loads(dumps(amplifier, to="json"))
    found = {"code": "x", "severity": "warning", "line": 1, "column": 1, "message": "\x1b[2J\n"}
    with pytest.warns(TouchstoneWarning, match=r"\\x1b\[2J\\n"):
        loads(json.dumps({**about, "diagnostics": [found]}))
    for key, value in (("data", [[1]]), ("version", "\x1b"), ("options", {"unit": "x"})):
        with pytest.raises(TouchstoneError, match="not a whole JSON export"):
            loads(json.dumps({**about, key: value}))
    with pytest.raises(TouchstoneError, match="no option line applies"):
        loads(json.dumps(about), option_line="R 75")


def test_an_npz_file_is_neither_unpickled_nor_believed():
    pickled, huge, packed = io.BytesIO(), io.BytesIO(), io.BytesIO()
    np.savez(pickled, frequency=np.array([print], object))
    with zipfile.ZipFile(huge, "w") as archive, archive.open("frequency.npy", "w") as member:
        header = {"descr": "<f8", "fortran_order": False, "shape": (10**12,)}
        np.lib.format.write_array_header_1_0(member, header)
    np.savez_compressed(packed, frequency=np.zeros(10**6))
    for file, code in ((pickled, "bad-export"), (huge, "bad-export"), (packed, "too-large")):
        with pytest.raises(TouchstoneError) as caught:
            loads(file.getvalue(), max_bytes=10**5)
        assert caught.value.code == code


@pytest.mark.parametrize("gap", [" ,", ", ", " ; "])
def test_spaces_around_the_headings_separator(amplifier, gap):
    heading, rows = dumps(amplifier, to="csv").split("\n", 1)
    same_numbers(loads(f"{heading.replace(',', gap)}\n{rows.replace(',', gap.strip())}"), amplifier)


def test_a_reference_does_not_settle_the_angles_unit():
    text = "f_Hz,S11 mag,S11 phase\n1,2,3\n"
    with pytest.raises(TouchstoneError, match="degrees or radians"):
        loads(text, option_line="R 50")
    assert_close(loads(text, option_line="ma R 50").data, 2 * np.exp(3j * np.pi / 180))


def test_csv_keeps_the_doubt_of_unknown_references():
    with pytest.warns(TouchstoneWarning, match="not renormalized"):
        network = loads("! Data is not renormalized\n" + PLAIN)
    with pytest.warns(TouchstoneWarning, match="not renormalized"):
        loads(dumps(network, to="csv"))


@pytest.mark.parametrize(
    "heading",
    [
        "f_Hz,note (1,S11_re,S11_im",
        "f_Hz,2) note,S11_re,S11_im",
        "f_Hz,x,re(S(1,1)),im(S[ 1 , 1 ])",
        "Freq (Hz) x S11 (re) S11 (im)",
        "f_Hz,S11 delay (deg),S11_re,S11_im",
        "f_Hz,Z11_re,S11_re,S11_im",
        "f_Hz,S11/S22 re,S11_re,S11_im",
    ],
)
def test_other_columns_are_ignored(heading):
    row = "1,9,2,3" if "," in heading else "1 9 2 3"
    assert loads(f"{heading}\n{row}\n", option_line="R 50").data.tolist() == [[[2 + 3j]]]


@pytest.mark.parametrize(("angle", "is_read"), [(6.28, False), (6.29, True), (-6.29, True)])
def test_an_angle_beyond_a_turn_of_radians_is_in_degrees(angle, is_read):
    found = touchstone.check(f"f_Hz,S11 mag,S11 phase\n1,2,0\n2,2,{angle}\n", option_line="R 50")
    assert (found == []) == is_read


def test_the_modes_of_a_table_are_numbered_in_turn():
    mixed = random_network(5).to_mixed_mode("D1,2 S3 D4,5 C1,2 C4,5")
    lines = [line.rsplit(",", 1)[0] for line in dumps(mixed, to="csv").splitlines()]
    lines[0] = lines[0][: lines[0].index(',"mixed_mode')]
    with pytest.warns(TouchstoneWarning, match="is assumed"):
        same_numbers(loads("\n".join([*lines, ""])), mixed)


def test_noise_in_a_table_has_one_reference(amplifier):
    *above, last = dumps(amplifier, to="csv").splitlines()
    with pytest.raises(TouchstoneError, match="one resistance") as caught:
        loads("\n".join([*above, last.replace(",50.0", ",75.0"), ""]))
    assert caught.value.line == 25
    with pytest.raises(TouchstoneError, match="noise rows alone"):
        loads("\n".join([above[0], last, ""]))


def test_csv_with_fewer_digits():
    text = dumps(touchstone.Network([1.2345], [[[0.12345]]]), to="csv", digits=3)
    assert text.splitlines()[1] == "1.2345,0.123,0,50.0,0.0"


def test_a_constant_reference_is_read_back_as_a_view():
    assert loads(dumps(random_network(2), to="json")).z0.strides[0] == 0


@pytest.mark.parametrize("to", ["json", "npz", "csv"])
@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"frequency": [1, np.nan, 3]}, "not-finite"),
        ({"frequency": [1, 3, 2]}, "frequency-order"),
        ({"frequency": [-1, 2, 3]}, "negative-frequency"),
        ({"frequency": [1, 2, 1e17]}, "implausible-sweep"),
        ({"z0": [50, -50]}, "bad-reference"),
        ({"z0": 0}, "bad-reference"),
        ({"z0": np.nan}, "not-a-number"),
        ({"z0": [[0], [-1e-9 + 90j], [50]]}, None),
        ({"data": np.pad([[[np.nan]]], ((2, 0), (1, 0), (1, 0)))}, "not-a-number"),
        ({"noise": touchstone.Noise([1e9], [np.nan], [0], [1])}, "not-a-number"),
        ({"noise": touchstone.Noise([2, 1], [1, 1], [0, 0], [1, 1])}, "frequency-order"),
    ],
)
def test_every_importer_ends_in_the_same_checks(to, changes, code):
    file = io.BytesIO()
    if to == "csv" and code == "not-finite":  # which our own writer refuses
        file.write(f"{HEAD}\nnan,0,0\n".encode())
    else:
        dump(replace(random_network(2), **changes), file, to=to)
    found = {each.code for each in touchstone.check(file.getvalue())} - {"assumed-reference"}
    assert found == ({code} if code else set())


def test_an_export_does_not_repeat_its_sources_warning():
    with pytest.warns(TouchstoneWarning, match="nan"):
        text = dumps(loads("# RI\n1 nan 0\n"), to="json")
    assert [each.line for each in touchstone.check(text)] == [2]
    assert touchstone.check(text, strict=True)[-1].severity == "error"
