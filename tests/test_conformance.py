"""The conformance suite, held to more than the runner asks: every key, code and line."""

import json
import subprocess
import sys
import warnings

import pytest

import touchstone
from touchstone.model.codes import CODES
from touchstone.output.exports import json_text

from . import construction
from .conformance import run

CASES = run.cases()


def named(*kinds):
    return [name for name in CASES if name.startswith(kinds)]


@pytest.mark.parametrize("name", named("valid", "tolerated"))
def test_reading(name):
    expected = run.expectation(CASES[name])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        network = touchstone.load(CASES[name])
    found = json.loads("".join(json_text(network)))
    assert expected.keys() - found.keys() == {"rule", "codes"}
    assert run.mismatch(found, expected) is None
    assert found["frequency"] == expected["frequency"]
    warned = [code for code in expected["codes"] if CODES[code].severity == "warning"]
    assert [each.category for each in caught] == [touchstone.TouchstoneWarning] * len(warned)
    assert touchstone.check(CASES[name]) == list(network.diagnostics)


@pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")
@pytest.mark.parametrize("name", named("valid"))
def test_strict_accepts(name):
    assert touchstone.load(CASES[name], strict=True) == touchstone.load(CASES[name])


@pytest.mark.parametrize("name", named("tolerated"))
def test_strict_refuses(name):
    with pytest.raises(touchstone.TouchstoneError) as caught:
        touchstone.load(CASES[name], strict=True)
    assert caught.value.code in run.expectation(CASES[name])["codes"]


@pytest.mark.parametrize("name", named("invalid"))
def test_refusal_has_one_error(name):
    expected = run.expectation(CASES[name])
    with pytest.raises(touchstone.TouchstoneError) as caught:
        touchstone.load(CASES[name])
    assert (caught.value.code, caught.value.line) == (expected["code"], expected["line"])
    errors = [each for each in touchstone.check(CASES[name]) if each.severity == "error"]
    assert errors == [caught.value.diagnostic]


def test_files_match_their_construction():
    files = (path for path in run.SUITE.glob("*valid/*/*")), run.SUITE.glob("tolerated/*/*")
    on_disk = {p.relative_to(run.SUITE).as_posix(): p.read_bytes() for each in files for p in each}
    built = construction.files()
    assert on_disk.keys() == built.keys()
    for name, content in built.items():
        if name.endswith(".json"):  # sines differ in the last bit between machines
            assert run.difference(json.loads(on_disk[name]), json.loads(content)) is None
        else:
            assert on_disk[name] == content


@pytest.mark.parametrize(
    ("only", "arguments", "status", "score"),
    [
        (
            "valid/options/per",
            ["-m", "touchstone", "convert", "{}", "-", "--to=json"],
            0,
            "1 0 0 0",
        ),
        ("valid/layout/two", [str(run.SUITE / "skrf_adapter.py")], 0, "1 0 0 0"),
        ("valid/layout/two", ["-c", "print('{ }')"], 1, "0 0 1 0"),
        ("valid/layout/two", ["-c", "exit(1)"], 1, "0 1 0 0"),
        ("tolerated/numbers/csv", ["-c", "exit(1)"], 0, "0 1 0 0"),
        ("invalid/content/zip", ["-c", "exit(1)"], 0, "1 0 0 0"),
        ("invalid/content/zip", ["-c", "pass"], 1, "0 0 1 0"),
    ],
)
def test_runner(only, arguments, status, score):
    command = [sys.executable, run.__file__, "--only", only, "--", sys.executable, *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()[-4:]) == (status, score.split())
