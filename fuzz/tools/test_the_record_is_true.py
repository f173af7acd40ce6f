"""What a written file says was done to it is what was done, and all of it.

The record is replayed on the source with the library. Each step must change something, and the
last must give the network that was written.
"""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import touchstone

from ..reach import must_reach, reached
from .documents import documents
from .flags import some_flags
from .folders import effect_of, share
from .running import called

POWERS = {"Hz": 1, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9}


def _hertz(text):
    number, unit = text.split()
    return float(number) * POWERS[unit]


def _cropped(network, result, start, stop):
    return network.crop(_hertz(start) * (1 - 1e-9), _hertz(stop) * (1 + 1e-9))


def _interpolated(network, result, count, method):
    assert int(count) == len(result.frequency)
    return network.at(result.frequency, method=method)


def _kept(network, result, count):
    assert int(count) == np.isin(result.frequency, network.frequency).sum()
    return network.at(result.frequency)


def _renormalised(network, result, values):
    """The values are those of the single-ended ports."""
    z0 = list(map(float, values.split(",")))
    if network.mixed_mode:
        return network.to_single_ended().renormalize(z0).to_mixed_mode(network.mixed_mode)
    return network.renormalize(z0)


def _converted(network, result, old, new):
    assert network.parameter == old
    return network.to(new)


# The words for each change of the network, and how to make it.
STEPS = {
    r"noise left out": lambda network, _: replace(network, noise=None),
    r"sorted": lambda network, _: network.sorted(),
    r"repeats left out|sorted, without repeats": lambda network, _: network.sorted(
        drop_repeats=True
    ),
    r"cropped to (.*) to (.*)": _cropped,
    r"interpolated at (\d+) frequenc\w+ \((\w+)\)": _interpolated,
    r"(\d+) of \d+ points? kept": _kept,
    r"single-ended from mixed mode": lambda network, _: network.to_single_ended(),
    r"ports ([\d,]+) of \d+": lambda network, _, ports: network.select(map(int, ports.split(","))),
    r"modes (.*) alone": lambda network, _, rows: network.select(
        int(row) if row.isdigit() else row for row in rows.split()
    ),
    r"modes (.*)": lambda network, _, order: network.to_mixed_mode(order),
    r"renormalised to (.*) ohm": _renormalised,
    r"([SYZHG]) to ([SYZHG])": _converted,
}
# The words for each way of reading, and the argument of `load` that they stand for.
READINGS = {
    r"read as '(.*)'": lambda line: {"option_line": line},
    r"read with the headings '(.*)'": lambda line: {"headings": line},
    r"read as (\d+) ports?": lambda count: {"ports": int(count)},
    r"read as (\w+) waves": lambda name: {"wave_definition": name},
    r"read without vendor comments": lambda: {"vendor_comments": False},
}


def _record_of(network, mark):
    (record,) = [x for x in _unwrapped(network.comments) if x.startswith(mark)]
    items = record.partition(": ")[2].split("; ")
    return [] if items == ["no value changed"] else items


def _unwrapped(comments):
    return "\n".join(comments).replace("\n... ", " ").split("\n")


def _matching(table, item):
    """Return the table's function for an item, and what the item gives it."""
    for pattern, function in table.items():
        if found := re.fullmatch(pattern, item):
            return function, found.groups()
    return None, ()


def _read_as_recorded(content, items):
    """Return the source, and the items that are not about how it was read."""
    arguments, rest = {}, []
    for item in items:
        reading, words = _matching(READINGS, item)
        arguments |= reading(*words) if reading else {}
        rest += [] if reading else [item]
    return touchstone.loads(content, **arguments), rest


def _is_same(one, other, tolerance=1e-9):
    """Compare all but the noise data."""
    return (
        (one.parameter, one.mixed_mode) == (other.parameter, other.mixed_mode)
        and one.data.shape == other.data.shape
        and np.allclose(one.frequency, other.frequency, rtol=1e-12, atol=0)
        and np.allclose(one.z0, other.z0, rtol=1e-9, atol=0)
        and np.allclose(one.data, other.data, rtol=0, atol=tolerance * np.abs(one.data).max())
    )


def _notation_changes(source, result, text):
    if source.options is None:  # a table has no notation to change
        return set()
    pairs = [
        (f"version {source.version}", result.version),
        (source.options.format, result.options.format),
        (source.options.unit, result.options.unit),
    ]
    words = {f"{old} to {new}" for old, new in pairs if old.removeprefix("version ") != new}
    return words | {f"the {x.lower()} triangle" for x in re.findall(r"Format\] (\w+)", text)}


def _replay(source, items, result, text):
    """`text` is that of a Touchstone file, or None for an export, which has no notation."""
    network, notation, tolerance = source, set(), 1e-9
    for item in items:
        step, words = _matching(STEPS, item)
        if item.startswith("rounded to"):
            tolerance = np.inf
        elif item == "noise left out":
            assert source.noise and not result.noise
            network = step(network, result)
        elif step:
            before, network = network, step(network, result, *words)
            has_changed = not _is_same(before, network) or before.noise != network.noise
            assert has_changed or item.startswith("ports"), item  # a part may be symmetrical
        else:
            notation.add(item)
    assert _is_same(network, result, tolerance)
    assert ("noise left out" in items) == bool(source.noise and not result.noise)
    assert notation == (_notation_changes(source, result, text) if text else set())


def _run(files, words, uses):
    """Return the network that was written and its Touchstone text, unless that was refused."""
    effect = effect_of(files, *words, *(word for use in uses for word in use))
    if not reached("written", effect.status == 0):
        return None, None
    is_export = effect.output.startswith("{")
    return called(touchstone.loads, effect.output)[0], None if is_export else effect.output


OUTPUTS = st.sampled_from([[], [], [], [("--to", "json")]])


@must_reach(written=0.4, changed=0.15)
@share(0.8)
@given(documents(), some_flags("convert", most=3, without=["--out-dir", "--to"]), OUTPUTS)
def test_the_record_of_convert(document, uses, output):
    result, text = _run({"a": document.content}, ["convert", "a", "-"], [*uses, *output])
    if result is None:
        return
    is_recorded = text or any(x.startswith("Converted by") for x in result.comments)
    items = _record_of(result, "Converted by") if is_recorded else []
    reached("changed", items)
    source, items = called(_read_as_recorded, document.content, items)[0]
    called(_replay, source, items, result, text)


@st.composite
def bands(draw):
    """Draw the files of two bands of one instrument, which have one header."""
    whole = called(touchstone.loads, draw(documents("antenna", "amplifier")).content)[0]
    whole = whole.sorted(drop_repeats=True)
    header = ["Bench 7"]
    edge = draw(st.sampled_from([1.6e9, 2.4e9]))  # at the second, the bands overlap
    parts = called(lambda: [whole.crop(None, edge), whole.crop(1.61e9, None)])[0]
    return [called(touchstone.dumps, replace(x, comments=header))[0].encode() for x in parts]


@must_reach(written=0.4)
@share(0.3)
@given(bands(), some_flags("merge", without=["--part", "--to"]))
def test_the_record_of_merge(parts, uses):
    result, text = _run(dict(zip("ab", parts, strict=True)), ["merge", "-", "a", "b"], uses)
    if result is None:
        return
    assert text.count("Bench 7") == 1
    first, second, *items = _record_of(result, "Merged by")
    assert (first, second) == ("a", "b")
    (low, rest), (high, _) = (called(_read_as_recorded, part, items)[0] for part in parts)
    whole = called(touchstone.merge, [low, high])[0]
    # These two are done by merging itself.
    implied = [f"{low.parameter} to S"] * (low.parameter != "S")
    implied += ["noise left out"] * bool((low.noise or high.noise) and not whole.noise)
    assert rest[: len(implied)] == implied
    called(_replay, whole, rest[len(implied) :], result, text)


@pytest.mark.parametrize("line", ["R 75", "# GHz S DB R 75"])
def test_the_record_of_a_table_agrees_with_its_headings(line):
    files = {"a.csv": b"f_MHz,S11_re,S11_im\n1,0.5,0.1\n2,0.4,0.2\n"}
    effect = effect_of(files, "convert", "a.csv", "-", "--option-line", line)
    (claim,) = re.findall(r"read as '(.*?)'", effect.output)
    assert "75" in claim and set(claim.split()) <= {"#", "MHz", "S", "RI", "R", "75"}
