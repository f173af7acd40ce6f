from dataclasses import replace

import numpy as np
import pytest
from skrf.calibration.deembedding import IEEEP370_FD_QM

import touchstone
from touchstone import Network, Quality

from ..conftest import assert_close, random_network

METRICS = ("passivity", "reciprocity", "causality")


def test_quality_by_its_definition():
    turning = 0.5 * np.exp(-1j * np.arange(4))
    data = np.zeros((4, 2, 2), complex)
    data[:, 0, 0], data[:, 1, 1] = turning, 1e-20
    data[:, 0, 1] = data[:, 1, 0] = 2e-20
    assert dict(touchstone.Network(range(4), data).quality()) == dict.fromkeys(METRICS, 100)
    data[:, 0, 0], data[0, 1, 0] = turning.conj(), 0.02001
    data[3, 1, 1] = 1.05001
    quality = touchstone.Network(range(4), data).quality()
    assert_close([quality.passivity, quality.reciprocity], [87.5, 95 - 2.25e-3], 1e-9)
    assert quality.causality == 0
    assert list(quality.grades.values()) == ["inconclusive", "inconclusive", "poor"]
    grades = touchstone.Quality(99.91, 99.9, 50).grades
    assert list(grades.values()) == ["good", "acceptable", "inconclusive"]


@pytest.mark.parametrize("ports", [2, 3])
def test_quality_equals_scikit_rfs(ports):
    network = random_network(ports, 40)
    near = network.data + 0.98 * network.data.transpose(0, 2, 1)
    network = touchstone.Network(network.frequency, near * 0.6)
    theirs = IEEEP370_FD_QM().check_se_quality(network.to_skrf())
    assert_close([network.quality()[x] for x in METRICS], [theirs[x]["value"] for x in METRICS])
    assert network.quality().grades == {x: theirs[x]["evaluation"] for x in METRICS}


@pytest.mark.parametrize(
    ("metric", "limits"),
    [("passivity", (99.9, 99, 80)), ("reciprocity", (99.9, 99, 80)), ("causality", (80, 50, 20))],
)
def test_grades(metric, limits):
    scores = [limit + step for limit in limits for step in (0.01, 0)]
    grades = [replace(Quality(0, 0, 0), **{metric: x}).grades[metric] for x in scores]
    assert grades == ["good", *["acceptable"] * 2, *["inconclusive"] * 2, "poor"]


def test_the_quality_of_nothing_known():
    assert dict(Network([1], [[[np.nan]]]).quality()) == dict.fromkeys(Quality(0, 0, 0), 0)
