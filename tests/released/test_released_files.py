"""What each release wrote still opens whole. released/write.py has the texts that it was given."""

import pickle
from dataclasses import replace
from pathlib import Path

import pytest

import touchstone
from touchstone import Comparison, Keyword, OptionLine, Quality, Row

from ..conftest import assert_close
from ..construction.parts import TWO, polar

RELEASED = Path(__file__).parent
pytestmark = pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")


def each(pattern):
    paths = sorted(RELEASED.glob(pattern))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda x: f"{x.parent.name}/{x.name}")


def opened(path):
    return pickle.loads(path.read_bytes()) if path.suffix == ".pickle" else touchstone.load(path)


@each("*/noisy*")
def test_a_network_with_noise(path):
    network = opened(path)
    assert (network.frequency.tolist(), network.z0.tolist()) == ([1e9, 2e9], [[50, 50]] * 2)
    assert_close(network.data, TWO)
    assert (network.port_names, network.diagnostics) == (("gate", "drain"), ())
    noise = network.noise
    assert_close([noise.frequency, noise.nf_min_db, noise.rn], [[1e9, 1.5e9], [0.8, 0.9], [10, 15]])
    assert_close(noise.gamma_opt, [polar(0.4, 30), polar(0.3, -60)])
    if path.suffix != ".csv":  # which holds no comments
        assert "marker" in touchstone.dumps(network)


@each("*/modes.*")
def test_a_mixed_mode_network(path):
    network = opened(path)
    assert [str(mode) for mode in network.mixed_mode] == ["D1,2", "C1,2"]
    assert (network.data.tolist(), network.z0.tolist()) == (TWO, [[80, 20]] * 2)


@each("*/doubtful.*")
def test_a_doubt(path):
    network = opened(path)
    assert_close(network["S11"], [0.5, 0.25j])
    if path.parent.name != "2aaec6c" or path.suffix in (".json", ".npz"):
        assert ["no option line" in found.message for found in network.diagnostics] == [True]


@each("*/inherited.*")
def test_an_inherited_doubt(path):
    network = opened(path)
    assert "(missing-option-line): there is no option line" in touchstone.dumps(network)
    assert touchstone.compare(network, network).ground.endswith("doubt (missing-option-line)")
    assert touchstone.table(network, limits="vswr < 5")[0]["verdict"] == "unknown"


@each("*/filled.[!c]*")  # the CSV of these releases did not record a fill
@pytest.mark.parametrize("to", ["touchstone", "csv", "json"])
def test_a_stated_fill(path, to):
    for network in (opened(path), touchstone.loads(touchstone.dumps(opened(path), to=to))):
        rows = touchstone.table(network, limits=["db:S32 < -20", "db:S21 > -6"])
        assert [row["verdict"] for row in rows] == ["unknown", "pass"]


@each("*/diagnostic.pickle")
def test_a_diagnostic(path):
    found = opened(path)
    assert (found.code, found.line, found.column, found.count) == ("bad-number", 2, 3, 1)
    assert (found.severity, found.fixable) == (touchstone.Severity.ERROR, False)
    assert found.excerpt == "1 O.5 0\n  ^"


@each("*/error.pickle")
def test_an_error(path):
    error = opened(path)
    assert isinstance(error, touchstone.TouchstoneError)
    assert (str(error), error.code) == ("<string>:2:3: 'O.5' is not a number", "bad-number")


@each("*/records.pickle")
def test_records(path):
    records = opened(path)
    assert records[:2] == [Keyword(1, "Version", ("2.1",)), OptionLine(2, "GHz", "S", "RI")]
    assert records[-2] == Row(10, (2, 0.13, -0.5, 1.9, 0.6, 0.014, 0.7, 0.24, -0.8))


@each("*/comparison.pickle")
def test_a_comparison_and_a_quality(path):
    found = replace(opened(path), compared=None, points=None)
    assert found == Comparison(False, 0.5, "S21", 2e9, ())
    assert opened(path.with_name("quality.pickle")) == Quality(100, 99.5, 10)
