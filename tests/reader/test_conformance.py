"""The conformance suite, held to more than the runner asks: every key, code and line."""

import json
import re
import subprocess
import sys
import warnings
from collections import Counter, defaultdict

import pytest

import touchstone
from touchstone.findings.catalog import CODES
from touchstone.testing.judging import REQUIRED, difference
from touchstone.testing.samples import GROUPS
from touchstone.writer.exports import json_text

from .. import construction
from ..conformance import run
from ..conftest import ROOT
from ..construction.clauses import CLAUSES

CASES = run.cases()
REFUSED = [name for name, path in CASES.items() if "code" in run.expectation(path)]
READ = sorted(CASES.keys() - REFUSED)


def named(*kinds):
    return [name for name in READ if name.startswith(kinds)]


@pytest.mark.parametrize("name", READ)
def test_reading(name):
    expected = run.expectation(CASES[name])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        network = touchstone.load(CASES[name])
    found = json.loads("".join(json_text(network)))
    assert expected.keys() - found.keys() <= {"rule", "clause", "versions", "codes"}
    assert run.mismatch(found, expected) is None
    assert found["frequency"] == expected["frequency"]
    warned = [code for code in expected["codes"] if CODES[code].severity == "warning"]
    assert [each.category for each in caught] == [touchstone.TouchstoneWarning] * len(warned)
    assert touchstone.check(CASES[name]) == list(network.diagnostics)


@pytest.mark.filterwarnings("ignore::touchstone.TouchstoneWarning")
@pytest.mark.parametrize("name", named("valid", "dialects"))
def test_strict_accepts(name):
    assert touchstone.load(CASES[name], strict=True) == touchstone.load(CASES[name])


@pytest.mark.parametrize("name", named("tolerated"))
def test_strict_refuses(name):
    with pytest.raises(touchstone.TouchstoneError) as caught:
        touchstone.load(CASES[name], strict=True)
    assert caught.value.code in run.expectation(CASES[name])["codes"]


@pytest.mark.parametrize("name", REFUSED)
def test_refusal_blames_one_fault(name):
    expected = run.expectation(CASES[name])
    with pytest.raises(touchstone.TouchstoneError) as caught:
        touchstone.load(CASES[name])
    assert (caught.value.code, caught.value.line) == (expected["code"], expected["line"])
    errors = [each for each in touchstone.check(CASES[name]) if each.severity == "error"]
    assert errors[0] == caught.value.diagnostic
    assert {each.code for each in errors} == {expected["code"]}


def test_each_clause_has_a_case_on_either_side():
    obeying, breaking = Counter(), Counter()
    for name, path in CASES.items():
        if not name.startswith("dialects"):
            side = obeying if name.startswith("valid") else breaking
            side[run.expectation(path)["clause"]["name"]] += 1
    requirements = {name for name, clause in CLAUSES.items() if clause.is_requirement}
    assert obeying.keys() ^ CLAUSES.keys() == set()
    assert breaking.keys() ^ requirements == set()
    assert [name for name in CLAUSES.keys() - requirements if obeying[name] < 2] == []


def test_no_case_is_there_twice():
    names = defaultdict(list)
    for name, path in CASES.items():
        names[path.suffix, path.read_bytes()].append(name)
    assert [each for each in names.values() if len(each) > 1] == []


def test_files_match_their_construction():
    paths = (path for kind in GROUPS for path in run.SUITE.glob(f"{kind}/*/*"))
    on_disk = {path.relative_to(run.SUITE).as_posix(): path.read_bytes() for path in paths}
    built = construction.files()
    assert on_disk.keys() == built.keys()
    for name, content in built.items():
        if name.endswith(".json"):  # sines differ in the last bit between machines
            assert difference(json.loads(on_disk[name]), json.loads(content)) is None
        else:
            assert on_disk[name] == content


@pytest.mark.parametrize(
    ("only", "arguments", "status", "score"),
    [
        (
            "valid/resistances/list",
            ["-m", "touchstone", "convert", "{}", "-", "--to=json"],
            0,
            "1 0 0 0",
        ),
        ("valid/layout-in-version-1/two", [str(run.SUITE / "skrf_adapter.py")], 0, "1 0 0 0"),
        ("valid/layout-in-version-1/two", ["-c", "print('{ }')"], 1, "0 0 1 0"),
        ("valid/layout-in-version-1/two", ["-c", "exit(1)"], 1, "0 1 0 0"),
        ("tolerated/numbers/csv", ["-c", "exit(1)"], 0, "0 1 0 0"),
        ("dialects/limits/huge", ["-c", "pass"], 0, "0 0 1 0"),
        ("invalid/content/zip", ["-c", "exit(1)"], 0, "1 0 0 0"),
        ("invalid/content/zip", ["-c", "pass"], 1, "0 0 1 0"),
    ],
)
def test_runner(only, arguments, status, score):
    command = [sys.executable, run.__file__, "--only", only, "--", sys.executable, *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()[-4:]) == (status, score.split())


@pytest.mark.parametrize(
    ("found", "words"),
    [
        ({"noise": {"rn": [1, 2]}}, "the key noise.z0 is missing, expected 50"),
        ({"noise": {"rn": [1], "z0": 50}}, "noise.rn has 1 item, expected 2"),
        ({"noise": {"rn": [1, 3], "z0": 50}}, "noise.rn[1] is 3, expected 2"),
        ({"noise": None}, 'noise is null, expected {"rn": [1, 2], "z0": 50}'),
    ],
)
def test_the_runner_names_the_key_that_differs(found, words):
    assert run.mismatch(found, {"noise": {"rn": [1, 2], "z0": 50}, "mixed_mode": None}) == words


def test_the_readmes_examples_are_the_json_of_their_files():
    text = (ROOT / "touchstone/testing/README.md").read_text(encoding="utf-8")
    examples = re.findall(r"(?s)```touchstone\n(.*?)```\s*```json\n(.*?)```", text)
    assert len(examples) == 2
    for content, shown in examples:
        assert json.loads(shown).keys() == set(REQUIRED)
        found = json.loads(touchstone.dumps(touchstone.loads(content), to="json"))
        assert run.mismatch(found, json.loads(shown)) is None
