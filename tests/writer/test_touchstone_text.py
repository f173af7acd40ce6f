"""What is written, and what is refused. Round trips are in fuzz/."""

import gzip
import io
import os
from dataclasses import replace

import numpy as np
import pytest
from skrf.io import Touchstone

import touchstone
from touchstone import Network, Noise, TouchstoneError, dump, dumps, loads
from touchstone.writer import data_rows

from ..conftest import NEEDS_SKRF_READER, assert_close, random_network
from ..construction.parts import ONE_V2, PLAIN

TYPED = "# MHz S MA R 75\n1100.5 0.95 -26 3.57 157 0.04 76 0.66 -14\n1100 0.7 0.64 69 0.38\n"


@pytest.mark.parametrize(
    "text",
    [TYPED, TYPED.replace(" S ", " H "), TYPED.replace("MA", "DB").replace("0.04", "-0.00001")],
)
def test_typed_numbers_come_back(text):
    assert dumps(loads(text)) == text.replace("-0.00001", "-1e-05")


def test_version_2_text():
    noise = Noise([1e9], [0.5], [0.25j], [12], z0=75)
    network = Network([1e9], [[[1, 2], [3, 4j]]], parameter="Z", z0=[25, 100], noise=noise)
    assert dumps(network, unit="ghz").splitlines() == [
        "[Version] 2.0",
        "# GHz Z RI R 75",
        "[Number of Ports] 2",
        "[Two-Port Data Order] 21_12",
        "[Number of Frequencies] 1",
        "[Number of Noise Frequencies] 1",
        "[Reference] 25 100",
        "[Network Data]",
        "1 1.0 0.0 3.0 0.0 2.0 0.0 0.0 4.0",
        "[Noise Data]",
        "1 0.5 0.25 90 12.0",
        "[End]",
    ]


def test_version_1_refers_noise_to_port_1():
    noise = Noise([1], [0.5], [0], [10], z0=75)
    assert dumps(Network([1], np.zeros((1, 2, 2)), noise=noise)).endswith("\n1 0.5 0.2 0 0.2\n")


@pytest.mark.parametrize(
    ("network", "version"),
    [
        (random_network(2), "1.0"),
        (random_network(2, z0=[50, 75]), "2.0"),
        (loads(ONE_V2.replace("2.0", "2.1")), "2.1"),
        (loads(PLAIN.replace("50", "50 75")), "1.1"),
        (loads(PLAIN).renormalize([50, 75]), "2.0"),
        (loads(PLAIN).to_mixed_mode("D1,2 C1,2"), "2.0"),
    ],
)
def test_default_version(network, version):
    assert loads(dumps(network), strict=True).version == version


def test_digits_shorten_values_but_not_frequencies():
    assert dumps(Network([1234567.5], [[[1 / 3]]]), digits=3).endswith("\n1234567.5 0.333 0\n")


def test_zero_in_db():
    text = dumps(Network([1], [[[0]]]), format="DB")
    assert loads(text, strict=True).data.item() == 0


def test_lines_stay_short():
    text = dumps(random_network(20, z0=np.arange(1, 21)))
    assert max(len(line.split()) for line in text.splitlines()) == 9


REFUSALS = {
    "complex": (random_network(1, z0=50 + 1j), {}, "renormalize"),
    "varying": (random_network(1, z0=[[1], [2], [3]]), {}, "renormalize"),
    "negative": (random_network(1, z0=-50), {}, "renormalize"),
    "per-port": (random_network(2, z0=[50, 75]), {"version": "1.0"}, "1.1 or 2.0"),
    "mixed": (random_network(2).to_mixed_mode("D1,2 C1,2"), {"version": "1.1"}, "to_single_ended"),
    "mode-references": (random_network(2, mixed_mode="D1,2 C1,2"), {}, "100 and 25"),
    "asymmetric": (random_network(2), {"matrix": "lower"}, 'matrix="full"'),
    "triangle": (random_network(1), {"matrix": "upper", "version": "1.0"}, "version 2.0"),
    "nan": (Network([1], [[[np.nan]]]), {}, "JSON"),
    "overflow": (Network([1], [[[1e307]]], parameter="Y"), {}, "not finite"),
    "nan-frequency": (Network([np.nan], [[[0]]]), {}, "remove that point"),
    "falling": (Network([2, 1], np.ones((2, 1, 1))), {}, "--sort"),
    "repeated": (Network([1, 1], np.ones((2, 1, 1))), {}, "--drop-repeats"),
    "noise-above": (random_network(2, noise=Noise([4e9], [1], [0], [1])), {}, "--drop-noise"),
    "noise-nan": (random_network(2, noise=Noise([1e9], [np.nan], [0], [1])), {}, "--drop-noise"),
    "noise-falling": (random_network(2, noise=Noise([2, 1], [1, 1], [0, 0], [1, 1])), {}, "--sort"),
}


@pytest.mark.parametrize(("network", "options", "remedy"), REFUSALS.values(), ids=REFUSALS)
def test_refusal_names_the_way_out(network, options, remedy):
    file = io.StringIO()
    with pytest.raises(TouchstoneError, match=remedy):
        dump(network, file, **options)
    assert file.getvalue() == ""


@pytest.mark.parametrize(
    "options",
    [{"version": "3.0"}, {"format": "XY"}, {"unit": "THz"}, {"matrix": "diagonal"}, {"digits": 0}],
)
def test_bad_arguments(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        dumps(random_network(1), **options)


def test_unknown_references_stay_flagged():
    with pytest.warns(touchstone.TouchstoneWarning):
        assert "not renormalized" in dumps(loads("!Data is not renormalized\n" + PLAIN))


def test_text_is_escaped():
    network = random_network(1, comments=["a\n1 2 3\r\u4e2d\x1b"], port_names=["x\n# Z"])
    assert loads(dumps(network), strict=True).comments == (
        "a",
        "1 2 3",
        r"\u4e2d\x1b",
        r"Port[1] = x\n# Z",
    )


def test_information_is_kept():
    network = random_network(1, information=["[Fixture] B"])
    assert loads(dumps(network, version="2.0")).information == ("[Fixture] B",)
    assert loads(dumps(network, version="1.0")).comments == ("[Fixture] B",)


@NEEDS_SKRF_READER
@pytest.mark.parametrize("ports", [2, 9])
@pytest.mark.parametrize(
    ("version", "matrix"), [("1.1", "full"), ("2.0", "full"), ("2.1", "lower"), ("2.0", "upper")]
)
def test_scikit_rf_reads_it(tmp_path, ports, version, matrix):
    network = random_network(ports, z0=np.arange(ports) + 40, comments=["Port impedance is 40"])
    if matrix != "full":
        network = replace(network, data=network.data + network.data.transpose(0, 2, 1))
    dump(network, tmp_path / f"a.s{ports}p", version=version, matrix=matrix, format="DB")
    theirs = Touchstone(tmp_path / f"a.s{ports}p")
    assert_close(theirs.s, network.data)
    assert_close(theirs.z0, network.z0)


def test_open_files(amplifier, tmp_path):
    for mode, newline in (("wb", None), ("wt", "\n")):
        with gzip.open(tmp_path / "a.gz", mode, newline=newline) as file:
            dump(amplifier, file)
        assert gzip.decompress((tmp_path / "a.gz").read_bytes()).decode() == dumps(amplifier)


def test_failure_leaves_the_old_file(amplifier, tmp_path, monkeypatch):
    def fail(*arguments):
        raise KeyboardInterrupt

    path = tmp_path / "a.s2p"
    path.write_text("old")
    monkeypatch.setattr(data_rows, "rows_text", fail)
    with pytest.raises(KeyboardInterrupt):
        dump(amplifier, path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.skipif(os.name != "posix", reason="modes and links")
def test_replacement_keeps_mode_and_link(amplifier, tmp_path):
    path, link = tmp_path / "a.s2p", tmp_path / "link.s2p"
    path.touch(0o600)
    link.symlink_to(path)
    dump(amplifier, link)
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o600
    assert path.read_text() == dumps(amplifier)


def test_misleading_name_is_warned_of(amplifier, tmp_path):
    with pytest.warns(touchstone.TouchstoneWarning, match="name says 4 ports"):
        dump(amplifier, tmp_path / "a.s4p")


@pytest.mark.parametrize(
    ("matrix", "pairs"),
    [
        ("full", [4, 2] * 6),
        ("lower", [1, 2, 3, 4, 4, 1, 4, 2]),
        ("upper", [4, 2, 4, 1, 4, 3, 2, 1]),
    ],
)
def test_each_matrix_row_starts_a_line_of_four_pairs_at_most(matrix, pairs):
    text = dumps(touchstone.Network([1], np.ones((1, 6, 6))), version="2.0", matrix=matrix)
    rows = text.split("[Network Data]\n")[1].splitlines()[:-1]
    assert [len(row.split()) // 2 for row in rows] == pairs


def test_propagation_constants_are_written_with_no_other_comment():
    network = random_network(2, propagation=[1j, 2j])
    assert loads(dumps(network)).propagation.tolist() == [[1j, 2j]] * 3


def test_a_value_that_is_not_finite_is_named():
    data = random_network(3).data.copy()
    data[1, 2, 0] = np.nan
    with pytest.raises(TouchstoneError, match="S31 at 2 GHz is not finite"):
        dumps(Network([1e9, 2e9, 3e9], data))
    with pytest.raises(TouchstoneError, match="Rn at 2 GHz is not finite"):
        dumps(random_network(2, noise=Noise([1e9, 2e9], [1, 1], [0, 0], [1, np.nan])))
