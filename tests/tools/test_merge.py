from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import touchstone
from touchstone import Network, TouchstoneError, TouchstoneWarning, compare, merge

from ..conftest import assert_close, random_network
from ..helpers import TWO_PORT, with_entries


def test_merge_two_ports_into_a_three_port():
    whole = random_network(3, z0=[10, 20, 30], port_names=list("abc"))
    parts = [(whole.select(ports), ports) for ports in ([1, 2], [3, 1], [2, 3])]
    drift = np.zeros((3, 2, 2))
    drift[1, 1, 1] = 0.02
    parts[1] = (replace(parts[1][0], data=parts[1][0].data + drift), [3, 1])
    found = merge(parts)
    assert_close(found.data - whole.data, np.pad([[[0.01]]], ((1, 1), (0, 2), (0, 2))))
    assert (found.z0[0].tolist(), found.port_names) == ([10, 20, 30], ("a", "b", "c"))
    (note,) = found.diagnostics
    assert note.message.endswith("S11, S22, S33; the worst disagreement is 0.02, in S11 at 2 GHz")
    with pytest.raises(TouchstoneError, match=r"no part has S23, S32: .*--fill"):
        merge(parts[:2])
    filled = merge(parts[:2], fill=1e-3)
    assert (filled["S23"] == 1e-3).all() and "filled with 0.001: S23, S32" in touchstone.dumps(
        filled
    )


@pytest.mark.parametrize("constant", [0, 1e-10, 1])
def test_merge_a_forward_and_a_reverse_sweep(constant):
    whole = random_network(2)
    halves = (whole.select(ports).data * [1, 0] + [0, constant] for ports in ([1, 2], [2, 1]))
    forward, reverse = (Network(whole.frequency, half) for half in halves)
    found = merge([forward, (reverse, [2, 1])])
    assert np.array_equal(found.data, whole.data) and found.diagnostics == ()


def test_merge_bands(rich, amplifier):
    found = merge([rich.crop(3e9), rich.crop(1e9, 2e9)])
    assert replace(found, comments=()) == rich
    touching = merge([amplifier.crop(stop=1.5e9), amplifier.crop(1.5e9).to("Z")])
    assert compare(touching, amplifier).same and touching.comments[-1] in amplifier.comments
    with pytest.warns(TouchstoneWarning, match="noise data is left out"):
        assert merge([amplifier, amplifier]).noise is None


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (
            Network([1.5e9, 4e9], TWO_PORT.data[:2]),
            "different sweeps, since only one has 1.5 GHz.*at()",
        ),
        ((Network([4e9, 5e9], TWO_PORT.data[:2]), [1, 3]), "different sweeps"),
        ((TWO_PORT.renormalize(75), [1, 3]), "port 1 refers to 75 ohm in part 2.*renormalize"),
        (Network([4e9], TWO_PORT.data[:1], z0=75), "refers to 75 ohm"),
        ((TWO_PORT, [1, 4]), "no part has port 3"),
        ((TWO_PORT, [1, 1]), "different number"),
        ((TWO_PORT, [0, 1]), "from 1 to"),
        (TWO_PORT.to_mixed_mode("D1,2 C1,2"), "mixed-mode"),
        (Network([5e9, 4e9], TWO_PORT.data[:2]), "do not rise"),
    ],
)
def test_merge_refuses(other, words):
    with pytest.raises(TouchstoneError, match=words):
        merge([TWO_PORT, other], fill=0)


def test_merge_by_command(cli):
    whole = random_network(3)
    for name, ports in (("a.s2p", [1, 2]), ("b.s2p", [1, 3])):
        touchstone.dump(whole.select(ports), name)
    parts = ["--part", "a.s2p", "1-2", "--part", "b.s2p", "1,3"]
    assert cli("merge", "c.s3p", *parts)[0] == 1 and not Path("c.s3p").exists()
    status, _, err = cli("merge", "c.s3p", *parts, "--fill=-60dB")
    assert status == 0 and "worst disagreement is 0," in err
    found = touchstone.load("c.s3p")
    assert_close([found["S31"], found["S32"]], [whole["S31"], [1e-3] * 3])
    assert found.comments[-1] == "Merged by touchstone: a.s2p as ports 1-2; b.s2p as ports 1,3"
    assert [
        cli("merge", "c.s3p", *x)[0] for x in ([], ["--part", "a.s2p", "in"], ["--fill", "x"])
    ] == [2] * 3


def test_the_worst_disagreement_of_a_merge_is_placed():
    whole = random_network(4)
    data = whole.data.copy()
    data[2, 3, 1] += 0.25
    data[1, 1, 1] += 0.125
    other = replace(whole, data=data)
    parts = [(whole.select([1, 3]), [1, 3]), whole, (other.crop(2e9).select([4, 2]), [4, 2])]
    with pytest.warns(UserWarning, match="disagree by 0.25, in S42 at 3 GHz"):
        merged = merge(parts)
    assert merged.diagnostics[0].message.endswith("is 0.25, in S42 at 3 GHz")
    assert_close(merged.data, (whole.data + data) / 2)


def test_the_references_that_clash_are_named():
    first = random_network(3, z0=[10, 20, 30])
    for z0, words in (([30, 21], "port 2 refers to 21"), ([[30, 20], [30, 20], [31, 20]], "to 31")):
        before = 20 if "21" in words else 30
        with pytest.raises(TouchstoneError, match=f"{words} ohm in part 2 and to {before} before"):
            merge([first, (random_network(2, z0=z0), [3, 2])])
    low, high = random_network(1).crop(None, 1e9), random_network(1, z0=[[1], [1], [2]]).crop(3e9)
    with pytest.raises(TouchstoneError, match="to 2 ohm in part 2 and to 50 before"):
        merge([low, replace(high, z0=2)])


def test_a_part_that_is_all_zero_was_measured():
    assert not merge([with_entries(2, {})]).data.any()


@pytest.mark.parametrize("ports", [[1], [1, 1], [1, 2, 3], [0, 1], [1, 10_001], [1, 3]])
def test_the_ports_of_a_part(ports):
    with pytest.raises(TouchstoneError, match=r"different number|from 1 to|no part has port 2"):
        merge([(random_network(2), ports)], fill=0)


def test_lists_of_traces_are_cut_short():
    whole = random_network(4)
    with pytest.raises(TouchstoneError, match="has S13, S14, S23, S24, S31, S32, S41, S42: add"):
        merge([(whole.select(x), x) for x in ([1, 2], [3, 4])])
    with pytest.raises(TouchstoneError, match="S34, S41 and 2 more: add"):
        merge([(whole.select(x), x) for x in ([1], [2, 3], [4])])


def test_a_constant_reference_that_clashes_with_a_later_point():
    first, second = random_network(1), random_network(1, z0=[[50], [50], [60]])
    with pytest.raises(TouchstoneError, match="to 60 ohm in part 2 and to 50 before"):
        merge([first, second])


def test_a_large_disagreement_is_carried_or_refused():
    a, b = (Network([1e9], [[[x]]]) for x in (0.9, -0.8))
    with pytest.warns(UserWarning, match="disagree by 1.7"):
        assert "(parts-disagree)" in touchstone.dumps(merge([a, b]))
    with pytest.raises(TouchstoneError, match="the tolerance is 1"):
        merge([a, b], tolerance=1)
    with pytest.raises(ValueError, match="0 or more"):
        merge([a, b], tolerance=-1)
    gains = [Network([1e9], [[[x]]]) for x in (10, 10.5, 9.75)]
    assert merge(gains, tolerance=0.75).diagnostics[0].message.endswith("0.75, in S11 at 1 GHz")


def test_a_file_for_each_trace(cli):
    whole, words = random_network(2), []
    for name in ("S11", "S21", "S12", "S22"):
        touchstone.dump(Network(whole.frequency, whole[name][:, None, None]), f"{name}.s1p")
        words += ["--part", f"{name}.s1p", "2,1" if name == "S21" else name]
    assert cli("merge", "a.s2p", *words) == (0, "", "")
    assert_close(touchstone.load("a.s2p").data, whole.data)
    assert cli("merge", "b.s2p", "--part", "a.s2p", "S21")[0] == 2
    with pytest.raises(TouchstoneError, match="only S can be a transmission"):
        merge([(random_network(1).to("Z"), [2, 1])], fill=0)


def test_a_zero_reflection_beside_a_copied_transmission_is_not_averaged_in():
    forward = Network([1, 2], [[[0.1, 0.9], [0.9, 0]], [[0.15, 0.8], [0.8, 0]]])
    assert_close(merge([forward, (forward, [2, 1])])["S22"], [0.1, 0.15])


def test_a_stated_fill_counts_as_not_measured_whatever_its_value():
    reflection = Network([1e9, 2e9], [[[0.1]], [[0.2]]])
    through = Network([1e9, 2e9], [[[0.9]], [[0.8]]])
    parts = [(reflection, [1]), (through, [2, 1]), (through, [1, 2])]
    turned = touchstone.loads(touchstone.dumps(merge(parts, fill=0.25).select([2, 1])))
    with pytest.warns(touchstone.TouchstoneWarning, match="S11: 0.25 at every point"):
        touchstone.quantity(turned, "vswr", "S11")
    assert_close(touchstone.quantity(turned, "linear", "S22"), [0.1, 0.2])


def test_a_commented_row_outlives_the_ansys_block_above_it():
    block = "! Port Impedance 60 0\n"
    part = touchstone.loads(f"# RI\n1 .1 0\n{block}! 2 0.25 0\n3 .3 0\n{block}")
    for merged in (touchstone.merge([part]), replace(part, comments=list(part.comments))):
        text = touchstone.dumps(merged)
        assert "! 2 0.25 0" in text and "Port Impedance" not in text
