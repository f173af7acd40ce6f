"""A table gives the network that it was drawn from, or is refused, whatever else is in it."""

import csv
import io
import warnings
from dataclasses import dataclass
from itertools import product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import touchstone

from .reach import must_reach, reached

# The frequency's heading, and those of an entry's two parts. {e} is the letter, and {u} the unit.
STYLES = [
    ("Freq [{u}]", "re({e}({a},{b})) [{u}] - Db='2mm'", "im({e}({a},{b})) [{u}] - Db='2mm'", "ri"),
    ("Freq [{u}]", "mag({e}t(P{a},P{b})) [{u}]", "ang_rad({e}t(P{a},P{b})) [rad]", "rad"),
    ("Frequency / {u}", "{e}{a},{b} (d=10) [Re] [{u}]", "{e}{a},{b} (d=10) [Im] [{u}]", "ri"),
    ("f ({u})", "|{e}[{a}][{b}]| (dB)", "arg({e}[{a}][{b}]) (deg.)", "db"),
    ("frequency {u}", "r {e}[{a},{b}] ({u})", "i {e}[{a},{b}] ({u})", "ri"),
    ("freq[{u}]", "re:Trc1_{e}{a}{b}[{u}]", "imTrc1_{e}{a}{b}[{u}]", "ri"),
    ("Freq({u})", "{e}{a}{b}(DB)", "{e}{a}{b}(DEG)", "db"),
    ("Freq \uff08{u}\uff09", "{e}{a}{b}\uff08dB)", "{e}{a}{b}\u3000\u3010deg\u3011", "db"),
    ("Freq[{u}]", "rect({e}({a},{b}))[{u}]", None, "cell"),
]
UNITS = {
    "S": {"": 1, "U": 1, "mU": 1e-3},
    "Z": {"": 1, "Ohm": 1, "kOhm": 1e3, "mOhm": 1e-3, "MOhm": 1e6},
    "Y": {"": 1, "S": 1, "mS": 1e-3, "uS": 1e-6},
}
HERTZ = {"Hz": 1, "kHz": 1e3, "MHZ": 1e6, "GHz": 1e9}
DISTRACTIONS = [
    "Point",
    "u(S11 re)",
    "S11 VSWR",
    "|S11|^2",
    "S11 RL (dB)",
    "Temp (deg)",
    "re(Z)",
    "",
]
WORDS = ["u", "RL", "^2", "-", "1/", "2*", "conj", "norm", "error", "%", "max", "x", "10", "MOHM"]
WORDS += ["value", "measured", "Trc2", "S33", "GHz", "re", "w=3", "(", "|"]
STATED = [None, "R 50", "# Hz S RI R 50", "# GHz S DB R 50", "# MHz Z MA R 50"]


@dataclass
class Table:
    letter: str
    frequency: np.ndarray
    data: np.ndarray
    columns: list  # each a heading and its cells
    used: list  # the headings that the network needs
    separator: str

    def read(self, option_line):
        text = io.StringIO()
        csv.writer(text, delimiter=self.separator).writerows(zip(*self.columns, strict=True))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                network = touchstone.loads(text.getvalue(), option_line=option_line)
            except touchstone.TouchstoneError:
                return False
        assert network.parameter == self.letter
        np.testing.assert_allclose(network.frequency, self.frequency, rtol=1e-12)
        np.testing.assert_allclose(network.data, self.data, rtol=1e-9)
        return True


def parts(values, form):
    if form == "cell":
        return [[f"{z.real!r}{z.imag:+}i" for z in values.tolist()]]
    if form == "ri":
        return values.real, values.imag
    if form == "rad":
        return abs(values), np.angle(values)
    return 20 * np.log10(abs(values)), np.angle(values, deg=True)


@st.composite
def tables(draw):
    ports, points = draw(st.integers(1, 3)), draw(st.integers(1, 4))
    rng = np.random.default_rng(draw(st.integers(0, 1000)))
    data = rng.uniform(-1, 1, (points, ports, 2 * ports)).view(complex)
    frequency = 1e8 * np.arange(1, points + 1)
    letter, hertz = draw(st.sampled_from("SZY")), draw(st.sampled_from(list(HERTZ)))
    first, *headings, form = draw(st.sampled_from(STYLES))
    columns = [[first.format(u=hertz), *(frequency / HERTZ[hertz])]]
    for a, b in product(range(ports), repeat=2):
        unit = draw(st.sampled_from(list(UNITS[letter]))) if "{u}" in headings[0] else ""
        cells = parts(data[:, a, b] / UNITS[letter][unit], form)
        for heading, numbers in zip(headings, cells, strict=False):
            columns.append([heading.format(e=letter, a=a + 1, b=b + 1, u=unit), *numbers])
    used = [column[0] for column in columns]
    for heading in draw(st.lists(st.sampled_from(DISTRACTIONS), max_size=3, unique=True)):
        columns.append([heading, *rng.uniform(0, 9, points)])
    order = draw(st.permutations(columns))
    return Table(letter, frequency, data, order, used, draw(st.sampled_from(",;\t")))


@must_reach(read=0.8)
@given(tables(), st.sampled_from(STATED))
def test_a_table_is_its_network_or_is_refused(table, option_line):
    reached("read", table.read(option_line))


@must_reach(grouped=0.3)
@given(tables(), st.booleans())
def test_grouped_digits_are_read(table, has_decimal_commas):
    table.columns = [column for column in table.columns if column[0] in table.used]
    marks = str.maketrans(",.", ".,") if has_decimal_commas else {}
    for column in table.columns:
        cells = (x if isinstance(x, str) else f"{x:,.22f}" for x in column[1:])
        column[1:] = [cell.translate(marks) for cell in cells]
    reached("grouped", any("," in x[1] and "." in x[1] for x in table.columns))
    assert table.read("# DB R 50")


@must_reach(refused=0.5, read=0.05)
@given(tables(), st.sampled_from(STATED), st.sampled_from(WORDS), st.booleans(), st.data())
def test_a_further_word_never_changes_a_value(table, option_line, word, in_front, data):
    heading = data.draw(st.sampled_from(table.used))
    column = next(each for each in table.columns if each[0] == heading)
    column[0] = f"{word} {heading}" if in_front else f"{heading} {word}"
    is_read = table.read(option_line)
    reached("read", is_read)
    reached("refused", not is_read)
