"""Tables under the laws of damage and mishaps, and the law that hints are safe.

Each reading gives the right values, a warning or an error. It never gives other numbers in silence.
"""

import re
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import touchstone

from . import mishaps
from .reach import must_reach, reached

# What each kind of column holds, the heading that the user would state for it, and others for it.
KINDS = {
    "re": (np.real, "{} re", ["re({})", "{} [Re]", "Real", "R"]),
    "im": (np.imag, "{} im", ["im({})", "{} [Im]", "Imag", "X"]),
    "mag": (np.abs, "{} mag", ["mag({})", "|{}|", "Magnitude", "Betrag"]),
    "db": (lambda s: 20 * np.log10(abs(s)), "{} (dB)", ["{}(dB)", "dB", "Amplitude (dB)"]),
    "loss": (lambda s: -20 * np.log10(abs(s)), "{} loss (dB)", ["Return Loss(dB)", "{} RL (dB)"]),
    "deg": (lambda s: np.angle(s, deg=True), "{} (deg)", ["{}(deg)", "Phase", "Phase(deg)"]),
    "rad": (np.angle, "{} (rad)", ["{}(rad)", "Phase (rad)"]),
    "vswr": (lambda s: (1 + abs(s)) / (1 - abs(s)), "-", ["VSWR", "{} SWR"]),
    "padding": (lambda s: 0 * abs(s), "-", ["Formatted Data", ""]),
    "cell": (lambda s: s, "{} complex", ["{}"]),
}
WHOLE = [("re", "im"), ("mag", "deg"), ("db", "deg"), ("db", "rad"), ("cell",)]
ODD = [("loss", "deg"), ("deg", "db"), ("im", "re"), ("vswr", "deg"), ("db", "padding"), ("db",)]
ENTRIES = [["S11"], ["S11", "S21", "S12", "S22"]]
IN_PART = [["S21"], ["S11", "S21"], ["S11", "S12", "S21", "S22"]]
LABELS = ["a", "#1", "%5", "!x", "end of band", "begin", "S11 ok", "7"]


class Sheet(NamedTuple):
    frequency: np.ndarray
    traces: dict
    stated: list  # the true heading of each column
    lines: list  # the headings, and then the rows

    @property
    def text(self):
        return "".join(line + "\n" for line in self.lines)

    def is_in(self, network, points=slice(None)):
        """Return whether a network holds these points of each trace, and only fills beside them."""
        frequency = self.frequency[points]
        if len(network.frequency) != len(frequency) or not np.allclose(
            network.frequency, frequency
        ):
            return False
        ports = range(1, network.ports + 1)
        held = {f"S{i}{j}": network[i, j] for i in ports for j in ports if network[i, j].any()}
        return held.keys() == self.traces.keys() and all(
            np.allclose(held[name], values[points], atol=1e-7)
            for name, values in self.traces.items()
        )


def spelt(value):
    return f"{value:.9E}" if np.isrealobj(value) else f"{value.real:.9f}{value.imag:+.9f}j"


@st.composite
def sheets(draw, forms=WHOLE, entries=ENTRIES, is_plain=True, first=100):
    points = draw(st.integers(3, 5))
    rng = np.random.default_rng(draw(st.integers(0, 1000)))
    frequency = 1e6 * np.arange(first, first + points)
    unit, scale = draw(st.sampled_from([("Hz", 1), ("MHz", 1e6), ("GHz", 1e9)]))
    columns = [(f"Freq ({unit})", f"Freq ({unit})", list(map(spelt, frequency / scale)))]
    traces, form, style = {}, draw(st.sampled_from(forms)), draw(st.integers(0, 3))
    for name in draw(st.sampled_from(entries)):
        traces[name] = rng.uniform(0.1, 0.9, points) * np.exp(1j * rng.uniform(-3, 3, points))
        for formula, stated, others in map(KINDS.get, form):
            own = stated if is_plain else others[style % len(others)]
            columns.append(
                (stated.format(name), own.format(name), [*map(spelt, formula(traces[name]))])
            )
    if is_plain and draw(st.booleans()):
        labels = [draw(st.sampled_from(LABELS)) for _ in range(points)]
        columns.insert(draw(st.sampled_from([0, len(columns)])), ("-", "Sample", labels))
    separator = draw(st.sampled_from([",", ";", "\t", ", "]))
    lines = [separator.join(row) for row in zip(*([x[1], *x[2]] for x in columns), strict=True)]
    if not is_plain:
        lines[0] = draw(st.sampled_from(["", "", "! ", "# "])) + lines[0]
    return Sheet(frequency, traces, [column[0] for column in columns], lines)


def read_quietly(text, option_line="R 50", **stated):
    """Return the network, unless reading it gave a warning or an error."""
    try:
        network = touchstone.loads(text, option_line=option_line, warn=False, **stated)
    except touchstone.TouchstoneError:
        network = None
    is_quiet = network and all(each.severity == "note" for each in network.diagnostics)
    reached("quiet", is_quiet)
    reached("alarm", not is_quiet)
    return network if is_quiet else None


@given(sheets())
def test_no_row_is_lost_for_its_label(sheet):
    assert sheet.is_in(read_quietly(sheet.text))


ABOVE = [
    "Antenna 7",
    "",
    "1e9;2e9;Hz;S11;a;b;c;d;e;f",
    "# start 1 stop 2",
    "\u9891\u7387,a,b",
    "!",
    "-----",
]


def with_unused_columns(sheet, headings):
    """Add columns of numbers on the right, which the network does not need."""
    separator = re.search("[,;\t]", sheet.lines[0])[0]
    cells = [headings, *[[f"5{at}.5"] * len(headings) for at in range(len(sheet.lines) - 1)]]
    lines = [separator.join([x, *more]) for x, more in zip(sheet.lines, cells, strict=True)]
    return sheet._replace(lines=lines, stated=sheet.stated + ["-"] * len(headings))


@given(
    sheets([*WHOLE, *ODD[:3]], ENTRIES + IN_PART, is_plain=False),
    st.lists(st.sampled_from(ABOVE), max_size=4),
)
def test_stated_headings_read_any_table(sheet, above):
    text = "\n".join([*above, sheet.text])
    assert sheet.is_in(read_quietly(text, headings=", ".join(sheet.stated), fill=0))


@must_reach(alarm=0.7)
@given(sheets(), st.data())
def test_cuts_at_any_byte(sheet, data):
    whole_rows = len("\n".join(sheet.lines[:3]))  # a number is held against two others
    text = sheet.text[:whole_rows] + data.draw(mishaps.cuts(sheet.text[whole_rows:]))
    if network := read_quietly(text):
        assert sheet.is_in(network, slice(len(network.frequency)))


DAMAGE = ["", "#N/A", "#I/T", "########", "%", "!", "# 5", "end", "begin", "1.2.3", "O.5", "5 6"]


@must_reach(alarm=0.65)
@given(sheets(), st.sampled_from(DAMAGE), st.booleans(), st.data())
def test_a_damaged_cell(sheet, damage, keeps_the_rest, data):
    line = data.draw(st.integers(1, len(sheet.lines) - 1))
    cells = re.split("([,;\t])", sheet.lines[line])
    at = 2 * data.draw(st.integers(0, len(cells) // 2))
    cells[at] = damage + cells[at] * (keeps_the_rest and not damage[-1:].isdigit())
    sheet.lines[line] = "".join(cells)
    if network := read_quietly(sheet.text):
        assert sheet.is_in(network)


@given(sheets(), st.sampled_from(["N/A", "#NUM!", "OVLD", "", "marker"]), st.booleans(), st.data())
def test_a_row_that_keeps_only_its_frequency(sheet, damage, is_stated, data):
    line = data.draw(st.integers(1, len(sheet.lines) - 2))
    separator = re.search("[,;\t]", sheet.lines[0])[0]
    cells = sheet.lines[line].split(separator)
    kept = 2 if sheet.stated[0] == "-" else 1
    rest = [*cells[kept:], "M1"] if damage == "marker" else [damage] * (len(cells) - kept)
    sheet.lines[line] = separator.join(cells[:kept] + rest)
    assert not read_quietly(sheet.text, headings=sheet.stated if is_stated else None)


UNUSED = [["VSWR"], ["re(Z)", "im(Z)"], ["Delay", "Temp", "Lot"], ["Z11 mag"]]


@must_reach(alarm=0.6)
@given(sheets(), st.sampled_from(UNUSED), st.booleans(), st.data())
def test_a_lost_cell(sheet, unused, is_stated, data):
    sheet = with_unused_columns(sheet, unused)
    stated = sheet.stated if is_stated else None
    assert sheet.is_in(touchstone.loads(sheet.text, option_line="R 50", headings=stated))
    line = data.draw(st.integers(1, len(sheet.lines) - 1))
    separator = re.search("[,;\t]", sheet.lines[0])[0]
    cells = sheet.lines[line].split(separator)
    del cells[data.draw(st.integers(0, len(cells) - 1))]
    cells += [""] * data.draw(st.booleans())  # as a spreadsheet saves it after shifting them left
    sheet.lines[line] = separator.join(cells)
    if network := read_quietly(sheet.text, headings=stated):
        assert sheet.is_in(network)


@given(sheets(WHOLE[:4], is_plain=False), st.booleans())
def test_column_numbers_are_no_point(sheet, has_index):
    """pandas heads a table that has no names with 0, 1, 2, and may number its rows too."""
    separator = re.search("[,;\t]", sheet.lines[1])[0]
    lines = [separator.join(map(str, range(len(sheet.stated)))), *sheet.lines[1:]]
    if has_index:
        lines = [f"{at - 1 if at else ''}{separator}{line}" for at, line in enumerate(lines)]
    text = "\n".join([*lines, ""])
    assert sheet.is_in(read_quietly(text, headings=["-"] * has_index + sheet.stated))
    network = read_quietly(text, option_line="# MHz S MA R 50")
    assert network is None or len(network.frequency) == len(sheet.frequency)


@given(sheets(), st.integers(2, 3), st.booleans(), st.booleans())
def test_several_sweeps_are_refused(sheet, sweeps, has_index, is_stated):
    """Xyce starts anew for each step of a variable, and no column gives its value."""
    separator = re.search("[,;\t]", sheet.lines[0])[0]
    labels = ["Index", *range(len(sheet.frequency))]
    heading, *rows = [
        f"{x}{separator}" * has_index + y for x, y in zip(labels, sheet.lines, strict=True)
    ]
    stated = ["-"] * has_index + sheet.stated if is_stated else None
    text = "\n".join([heading, *rows, "End of Xyce(TM) Simulation\n"])
    assert sheet.is_in(read_quietly(text, headings=stated))
    with pytest.raises(touchstone.TouchstoneError, match=f"{sweeps} sweeps"):
        touchstone.loads("\n".join([heading, *rows * sweeps, ""]), headings=stated)


@must_reach(alarm=0.3, quiet=0.1)
@given(sheets(WHOLE[:1], is_plain=False), st.sampled_from("ZY"), st.sampled_from([1, 50, 75]))
def test_physical_values_are_not_scaled_in_silence(sheet, letter, resistance):
    """The numbers of a table are ohms or siemens, where those of version 1 are normalised."""
    text = "\n".join([*sheet.lines[1:], ""])
    if network := read_quietly(text, f"# Hz {letter} RI R {resistance}"):
        assert np.allclose(network.data[:, 0, 0], sheet.traces["S11"])


OPTION_LINES = ["# GHz S DB R 75", "# S DB R 75", "# DB", "# R 75"]


@must_reach(alarm=0.15, quiet=0.05)
@given(sheets(), st.sampled_from(["", "! ", "# ", "\ufeff", "option line"]), st.data())
def test_joined_tables(first, mark, data):
    second = data.draw(sheets(first=200) | st.just(first._replace(lines=first.lines[:1])))
    heading = mark + data.draw(st.sampled_from([second.lines[0], *_without_frequency(second)]))
    heading = data.draw(st.sampled_from(OPTION_LINES)) if mark == "option line" else heading
    if network := read_quietly("\n".join([*first.lines, heading, *second.lines[1:], ""])):
        count = len(first.frequency)
        assert first.is_in(network.crop(None, 150e6))
        assert len(network.frequency) == count + len(second.lines) - 1
        assert not second.lines[1:] or second.is_in(network.crop(150e6))


def _without_frequency(sheet):
    """Give the headings with no word for the frequency, if they still name two parts."""
    return [] if "complex" in sheet.lines[0] else [re.sub(r"Freq \(\w+\)", "x", sheet.lines[0])]


def ways_that_hints_offer(text, sheet, stated):
    """Yield the arguments of each way to follow a hint. A user fills in each "?" truthfully."""
    hints = " ".join(each.hint or "" for each in touchstone.check(text, **stated))
    for line in re.findall(r"'((?:# \w+ S \w+ )?R 50)'", hints):
        yield {"option_line": line}
    if "--fill 0" in hints:
        yield {"fill": 0}
    for line in re.findall(r"--headings '(.*?)'", hints):
        pairs = zip(line.split(", "), sheet.stated, strict=False)
        yield {"headings": [true if offered == "?" else offered for offered, true in pairs]}


@must_reach(followed=0.5, quiet=0.1)
@given(sheets(WHOLE + ODD, ENTRIES + IN_PART, is_plain=False))
def test_hints_are_safe(sheet):
    """Each hint is followed, and then each hint that that reading gives."""
    waiting, tried = [{}], []
    while waiting:
        tried.append(stated := waiting.pop())
        network = read_quietly(sheet.text, **{"option_line": None} | stated)
        assert network is None or sheet.is_in(network) or _is_past_telling(sheet, stated), stated
        ways = (stated | more for more in ways_that_hints_offer(sheet.text, sheet, stated))
        waiting += [way for way in ways if way not in tried + waiting]
    reached("followed", len(tried) > 1)


@must_reach(followed=0.8)
@given(sheets([*WHOLE, ("mag", "rad")], ENTRIES + IN_PART[1:2], is_plain=False))
def test_hints_lead_out_of_a_table_with_no_headings(sheet):
    """Some way that they offer gives the network, and no option line takes radians for degrees."""
    text = "\n".join([*sheet.lines[1:], ""])
    ways = list(ways_that_hints_offer(text, sheet, {}))
    if "(rad)" in sheet.stated[-1]:
        assert not any(re.search("MA|DB", way.get("option_line", "")) for way in ways)
    if "(rad)" in sheet.stated[-1] or len(sheet.traces) == 2 or "complex" in sheet.stated[-1]:
        (stated,) = (way["headings"] for way in ways if "headings" in way)
        assert sheet.is_in(read_quietly(text, headings=stated, fill=0))
    reached("followed", ways)


def _is_past_telling(sheet, stated):
    """Where no heading names an entry, the hint asks the user to confirm which they are."""
    return (
        "S" not in sheet.lines[0] and list(sheet.traces) not in ENTRIES and "headings" not in stated
    )
