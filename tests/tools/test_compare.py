import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import touchstone
from touchstone import Network, Noise, compare

from ..conftest import SAMPLE, random_network
from ..construction.parts import PLAIN
from ..helpers import THREE_POINTS, TWO_PORT, with_entries
from .circuits import delay_line


@pytest.mark.parametrize(
    "rewritten",
    [
        lambda x: touchstone.loads(touchstone.dumps(x, version="2.1", format="DB", unit="kHz")),
        lambda x: replace(x.to("H")),
        lambda x: x.renormalize([75, 20 + 5j], wave_definition="pseudo"),
        lambda x: x.to_mixed_mode("C1,2 D2,1"),
    ],
)
def test_compare_sees_through_notation(amplifier, rewritten):
    for a, b in ((amplifier, rewritten(amplifier)), (rewritten(amplifier), amplifier)):
        found = compare(a, b)
        assert found.same and found.largest < 1e-11 and found.differences == ()


def test_compare_says_where_and_what(amplifier):
    data = amplifier.data.copy()
    data[2, 0, 1] += 0.03j
    other = replace(amplifier, data=data)
    found = compare(amplifier, other)
    assert (found.same, round(found.largest, 12), found.entry, found.frequency) == (
        False,
        0.03,
        "S12",
        1e9,
    )
    assert compare(amplifier, other, tolerance=0.031).same
    data[3, 0, 0] = np.nan
    unknown = replace(amplifier, data=data)
    assert compare(amplifier, unknown).largest == np.inf and compare(unknown, unknown).same
    named = replace(amplifier, port_names=["a", "b"])
    for b, words in (
        (
            amplifier.crop(1e9),
            "sweep: 23 points, 500 MHz to 6 GHz, against 21 points, 1 GHz to 6 GHz; 21 in common",
        ),
        (replace(amplifier, noise=None), "noise: only the first has any"),
        (
            replace(
                amplifier, noise=replace(amplifier.noise, rn=amplifier.noise.rn + np.arange(6))
            ),
            "noise: Rn / R differs by 0.1 at 6 GHz",
        ),
        (named, "names: only the second has any"),
        (random_network(3), "ports: 2 against 3"),
    ):
        found = compare(amplifier, b)
        assert (found.same, found.differences) == (False, (words,))
    assert compare(named, replace(named, port_names=["a", "c"])).differences == (
        "names: port 2 is 'b' against 'c'",
    )
    assert compare(TWO_PORT, replace(TWO_PORT, frequency=[1, 2, 3])).largest is None


def test_diff(cli):
    Path("a.s2p").write_text(PLAIN)
    Path("b.s2p").write_text(PLAIN.replace("1.9", "1.95"))
    assert cli("diff", "a.s2p", "a.s2p") == (0, "the same network\n", "")
    assert cli("diff", "a.s2p", "b.s2p")[:2] == (
        1,
        "the networks differ\n  largest difference: 0.05 in S21 at 2 GHz\n",
    )
    assert json.loads(cli("diff", "a.s2p", "b.s2p", "--json")[1])["entry"] == "S21"
    assert cli("diff", "a.s2p", "b.s2p", "--tolerance", 0.06)[0] == 0
    assert (
        cli("diff", "a.s2p", "missing")[0]
        == cli("diff", "a.s2p", "b.s2p", "--tolerance=-1")[0]
        == 2
    )


def test_noise_differences_are_measured_and_placed():
    noise = Noise(THREE_POINTS, [1, 1, 1], [0, 0, 0], [10, 10, 10], 20)
    other = Noise(THREE_POINTS[1:], [1.5, 1], [0, 0.25j], [10, 15], 20)
    first, second = (with_entries(2, {}, noise=x) for x in (noise, other))
    assert compare(first, second).differences[1:] == (
        "noise: NFmin in dB differs by 0.5 at 2 GHz",
        "noise: Gamma-opt differs by 0.25 at 3 GHz",
        "noise: Rn / R differs by 0.25 at 3 GHz",
    )
    assert len(compare(first, second, tolerance=0.25).differences) == 2
    assert compare(first, replace(first, noise=None)).differences == (
        "noise: only the first has any",
    )


def test_the_first_name_that_differs():
    first, second = (random_network(3, port_names=list(x)) for x in ("abc", "abd"))
    assert compare(first, second).differences == ("names: port 3 is 'c' against 'd'",)
    assert compare(random_network(3), first).differences == ("names: only the second has any",)


@pytest.mark.parametrize(("share", "count"), [(0.5e-13, 3), (2e-13, 2), (-0.5e-13, 3), (-2e-13, 2)])
def test_frequencies_that_differ_by_rounding_are_one(share, count):
    first = with_entries(1, {})
    other = Network([0.5e9, 3e9, 2e9 * (1 + share), 1e9], np.zeros((4, 1, 1)))
    assert compare(first, other).differences[0].endswith(f"; {count} in common")


def test_diff_of_equal_values_on_other_sweeps(cli):
    cli("convert", SAMPLE, "a.s2p", "--band", "1GHz:6GHz", "--to", "json")
    status, out, _ = cli("diff", SAMPLE, "a.s2p")
    assert status == 1 and "equal at the frequencies that both have" in out


def test_a_repeated_point_is_not_another_point():
    a, b = (Network(sweep, np.full((3, 1, 1), 0.1)) for sweep in ([1, 1, 2], [1, 2, 3]))
    assert not compare(a, b).same and not compare(b, a).same
    c, d = (Network(sweep, [[[0.1]], [[0.2]], [[0.3]]]) for sweep in ([1, 1, 2], [1, 2, 2]))
    assert compare(c, c).same and not compare(c, d).same and not compare(d, c).same


def test_the_verdict_does_not_depend_on_whose_references_are_taken():
    # 50 against 52 ohm is 0.0196 on a reference of 50, and 0.0008 on one of 5,000.
    a, b = Network([1], [[[50]]], parameter="Z"), Network([1], [[[52]]], parameter="Z", z0=5000)
    for tolerance, same in ((0.01, False), (0.02, True)):
        assert [compare(*x, tolerance=tolerance).same for x in ((a, b), (b, a))] == [same] * 2


def test_a_simulation_against_a_measurement(amplifier):
    measured, simulated = (
        delay_line(np.arange(1, 9) * 1e8, 1e-9),
        delay_line([15e7, 3e8, 5e8], 1e-9),
    )
    assert compare(measured, simulated, interpolate=True).same
    assert not compare(measured, simulated).same
    assert not compare(measured, delay_line([1e9, 2e9], 1e-9), interpolate=True).same
    other = compare(measured, delay_line([15e7, 3e8, 5e8], 1.1e-9), interpolate=True)
    assert (other.same, other.frequency, other.differences) == (False, 5e8, ())
    with pytest.warns(UserWarning, match="perhaps only because the first"):
        assert compare(amplifier.at([1.1e9, 2.2e9]), amplifier, interpolate=True).same
