"""The suite is tested as the code is: each misreading that real readers have must fail a case."""

from functools import cache

import numpy as np
import pytest

from ..conformance import run
from ..plain_reader import MISREADINGS, read

CASES = {
    name: (path, run.expectation(path))
    for name, path in sorted(run.cases().items(), reverse=True)
    if name.startswith(("valid", "invalid"))
}


def is_right(name, fault=None):
    path, expected = CASES[name]
    try:
        with np.errstate(all="ignore"):
            found = read(path, fault)
    except Exception:  # as the runner takes any failure for a refusal
        return "code" in expected
    return "code" not in expected and run.mismatch(found, expected) is None


@cache
def right_when_sound():
    return [name for name in CASES if is_right(name)]


def test_the_sound_reader_reads_every_valid_case():
    assert [x for x in CASES if x.startswith("valid") and x not in right_when_sound()] == []


@pytest.mark.parametrize("fault", MISREADINGS)
def test_a_planted_misreading_fails_a_case(fault):
    assert not all(is_right(name, fault) for name in right_when_sound()), MISREADINGS[fault]
