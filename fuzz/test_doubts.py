"""If a source's numbers are in doubt, so are those of anything that we write from it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from touchstone.findings.catalog import CODES

from . import laws, mishaps
from .liberties import models
from .reach import must_reach, reached, slow
from .test_mishaps import texts

INSERTED = ["# MHz S MAG", "# 200 0.9 9", "#N/A 0.9 9", "# kHz Z", "! Port Impedance 1 2 3"]


@st.composite
def doubtful_texts(draw):
    text = draw(texts(draw(models(vendor=False))))
    lines = text.splitlines()
    options = next(at for at, line in enumerate(lines) if line.startswith("#"))
    way = draw(st.sampled_from(["no-options", "unit-alone", "line", "claim", "cut"]))
    if way == "cut":
        return text.removesuffix("\n[End]\n") if "[End]" in text else draw(mishaps.cuts(text))
    if way == "line":
        lines.insert(draw(st.integers(options + 1, len(lines))), draw(st.sampled_from(INSERTED)))
    else:
        claim = f"! Data is not renormalized\n{lines[options]}"
        lines[options] = {"no-options": "", "unit-alone": "MHz", "claim": claim}[way]
    return "\n".join(lines) + "\n"


@must_reach(written=0.6)
@slow
@given(doubtful_texts())
def test_drawn_doubts(text):
    reached("written", laws.doubt_outlives_writing(text.encode()) >= 4)


@pytest.mark.parametrize(
    "code",
    [
        code
        for code, entry in CODES.items()
        if entry.severity == "warning" and entry.example[0] != "("
        if not entry.why_no_doubt and not entry.fixable
    ],
)
def test_each_warning_of_the_catalog(code):
    assert laws.doubt_outlives_writing(CODES[code].example.encode()) >= 3
