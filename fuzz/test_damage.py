"""Damage raises nothing but TouchstoneError, and a lost or added number never goes unnoticed."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import touchstone
from tests.conformance.run import cases
from touchstone.testing.generator import decimals

from . import laws
from .liberties import any_files, lines_of, models, plain_text
from .reach import must_reach, reached, slow

SMALL = [path for path in cases().values() if path.stat().st_size < 4000]
SUITE = [path.read_bytes() for path in SMALL]
TOLERATED = [path.read_bytes() for path in SMALL if "tolerated" in path.parts]
PIECES = [
    *(bytes([byte]) for byte in b'\n\r\t !#[],;".-+eED019R\0\x1a\x1b\xff\xa0'),
    *(b"nan", b"-inf", b"1e999", b"1e308", b"5e-324", b"\xef\xbb\xbf", b"(1+2j)", b"D1,2", b" 0"),
    *(b"\n[End]\n", b"\n[Noise Data]\n", b"\n[Begin Information]\n", b"\n[End Information]\n"),
    *(b"\n[Reference] ", b"\n[Version] 2.0\n", b"\n! Port Impedance 1 2", b"\n# DB\n"),
]


@st.composite
def damaged(draw, originals=None):
    data = draw(st.sampled_from(originals) if originals else st.sampled_from(SUITE) | any_files())
    for _ in range(draw(st.sampled_from([1, 1, 1, 2, 4]))):
        if draw(st.booleans()):
            at, lost = draw(st.integers(0, len(data))), draw(st.sampled_from([0, 0, 1, 5, 10**6]))
            data = (
                data[:at]
                + draw(st.sampled_from(PIECES) | st.binary(max_size=3))
                + data[at + lost :]
            )
        else:
            lines = data.split(b"\n")
            one, other = (draw(st.integers(0, len(lines) - 1)) for _ in range(2))
            moved = lines[one] if draw(st.booleans()) else lines.pop(one)
            lines[other:other] = draw(st.sampled_from([[moved], []]))
            data = b"\n".join(lines)
    return data


@must_reach(network=0.15, refusal=0.3)
@slow
@given(damaged(), st.sampled_from(["file", "a.s1p", "a.s2p", "a.s4p"]))
def test_mutations(data, name):
    laws.all_laws(data, name)
    is_network = isinstance(laws.outcome(data, name), touchstone.Network)
    reached("network", is_network)
    reached("refusal", not is_network)


@must_reach(refusal=0.9)
@given(st.data(), models(), st.randoms(use_true_random=True), st.booleans(), st.booleans())
def test_one_number_lost_or_added(data, model, random, free_wrapping, named):
    lines = lines_of(model, random, free_wrapping)
    words = data.draw(st.sampled_from([words for kind, words in lines if kind == "data"]))
    if data.draw(st.booleans()):
        del words[data.draw(st.integers(0, len(words) - 1))]
    else:
        words.insert(data.draw(st.integers(0, len(words))), data.draw(decimals(-9, 10**11)))
    result = laws.outcome(plain_text(lines).encode(), f"a.s{model.ports}p" if named else "a")
    if not reached("refusal", isinstance(result, touchstone.Diagnostic)):
        # In wrapped version 1 alone, noise can pass for a point or the reverse: never silently.
        assert free_wrapping and model.version == 1
        warned = any(each.severity == "warning" for each in result.diagnostics)
        # Lines of 9, 7 and 2 are two sound points of a two-port, unless a name says otherwise.
        split = not named and (model.ports, len(model.hertz), result.ports) == (3, 1, 2)
        assert warned or (split and result.diagnostics[0].code == "line-wrapping")


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("findings").iterdir()), ids=lambda path: path.name
)
def test_findings(path):
    laws.all_laws(path.read_bytes(), path.name)
