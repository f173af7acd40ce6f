import pytest

import touchstone
from touchstone import TouchstoneError, check, loads

from ..construction.parts import (
    ONE,
    ONE_ROWS,
    PLAIN,
)
from ..helpers import distinct_codes

pytestmark = pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")


@pytest.mark.parametrize(
    ("row", "lines"),
    [
        ("199 0.5 5.1", ["GHz S MA"]),
        ("200 0 -5.1", ["MHz S MA"]),
        ("199999 -0.1 6", ["MHz S DB"]),
        ("200000 -5.1 0", ["Hz S DB"]),
        ("1 -5 5", ["GHz S RI", "GHz S DB"]),
        ("1 -0.5 0\n2 0 0.1", ["GHz S RI"]),
        ("1 -0.5 0\n2 0.1 0.1", ["GHz S RI"]),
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


def test_a_late_option_line_is_blamed_alone():
    assert distinct_codes("2 0 0\n# Hz RI\n3 0 0\n") == ["late-option-line"]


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
    assert distinct_codes(f"# Hz\n0 1 0\n{last} 1 0\n") == ["implausible-sweep"] * doubted
    assert distinct_codes("# Hz\n0 1 0\n") == []


def test_terahertz_is_read_but_written_as_gigahertz():
    network = loads("# THz S RI R 50\n193.1 0.5 0\n")
    assert network.frequency.tolist() == [193.1e12]
    assert touchstone.dumps(network) == "# GHz S RI R 50\n193100 0.5 0.0\n"


@pytest.mark.parametrize(
    ("own", "stated", "change"),
    [
        ("# MHz S RI R 50", "R 75", "MHz becomes GHz and RI becomes MA"),
        ("# MHz Z RI R 75", "Hz RI", "Z becomes S and R 75 becomes R 50"),
        ("MHz S RI R 50", "RI 75", "MHz becomes GHz"),
        ("# MHz S XY", "DB", "MHz becomes GHz"),
        ("# MHz S RI R 50", "GHz MA", None),
        ("# GHz S MA R 50", "R 75", None),
        ("# Measured in MHz", "R 75", None),
    ],
)
def test_an_item_that_is_left_out_and_differs(own, stated, change):
    text = f"{own}\n100 0.5 0.3\n"
    found = touchstone.check(text, option_line=stated)
    assert [(x.code, x.line, x.message.endswith(f"so {change}")) for x in found] == (
        [("option-left-out", 1, True)] if change else []
    )
    if change:
        with pytest.raises(touchstone.TouchstoneError, match="would be a guess"):
            touchstone.fix(text, option_line=stated)
    else:
        assert loads(touchstone.fix(text, option_line=stated)).frequency[0] == 100e9


def test_prose_in_the_option_lines_place_stays_a_comment():
    network = loads("# Measured on bench 4711\n100 -20 30\n", option_line="# MHz S DB R 50")
    assert "! # Measured on bench 4711\n" in touchstone.dumps(network)


@pytest.mark.parametrize(
    ("rows", "offered", "names_radians"),
    [
        ("2e14 .5 1.6\n3e14 .5 -9.2\n", [], True),
        ("2e14 .5 1.6\n3e14 .5 -3.1\n", [], True),
        ("2e14 -12 1.6\n3e14 -14 -3.1\n", [], True),
        ("2e14 .5 .6\n3e14 .5 -.1\n", ["RI"], True),
        ("2e14 .5 1.6\n3e14 .5 -92\n", ["MA"], False),
        ("2e14 .5 .6\n3e14 -.5 -.1\n", ["RI"], False),
    ],
)
def test_small_angles_are_not_offered_as_degrees(rows, offered, names_radians):
    hint = touchstone.check(rows)[0].hint
    assert [x for x in ("RI", "MA", "DB") if f"S {x} R" in hint] == offered
    assert ("radians" in hint) == names_radians


@pytest.mark.parametrize(("first", "format"), [("-0.5", "RI"), ("-15", "DB")])
def test_negative_magnitudes_are_one_warning_that_agrees_with_the_hint(first, format):
    rows = "1 0.5 0.9\n" + "".join(f"{k} {first} 0.25\n" for k in range(2, 14))
    missing, negative = touchstone.check(rows.replace("0.9", "0.9" if format == "RI" else "90"))
    assert f"S {format} R" in missing.hint
    assert f"may really be {format} (" in negative.message and negative.count == 12


@pytest.mark.parametrize(
    ("text", "name", "stated", "value", "warns"),
    [
        ("1,30,40\n", "a.csv", "Hz Z RI R 50", 1500 + 2000j, True),
        ("1,30,40\n", "a.csv", "Hz Y RI", 0.6 + 0.8j, True),
        ("1,30,40\n", "a.csv", "Hz Z RI R 1", 30 + 40j, False),
        ("1 3 4\n", "a.z1p", "Hz Z RI R 50", 150 + 200j, False),
        ("# Hz Z RI R 75\n1 3 4\n", "a.txt", "Hz Z RI R 50", 150 + 200j, False),
    ],
)
def test_bare_rows_are_not_scaled_in_silence(text, name, stated, value, warns):
    network = touchstone.loads(text, name=name, option_line=stated)
    assert network.data.item() == pytest.approx(value)
    assert ("assumed-normalised" in [each.code for each in network.diagnostics]) == warns
