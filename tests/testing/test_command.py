"""`touchstone conformance` passes a sound reader, and no broken one."""

import json
import re
import subprocess
import sys
import time
from pathlib import Path
from unittest.mock import patch

import pytest

from touchstone.testing import judging
from touchstone.testing.samples import suite_samples

from .. import plain_reader
from ..conformance import run
from ..conftest import ROOT

VALID, INVALID = "valid/options/bare.s1p", "invalid/numbers/hexadecimal.s1p"
BOTH = ["--only", VALID, "--only", INVALID]


def python(code):
    return ["--", sys.executable, "-I", "-S", "-c", code]


@pytest.fixture(scope="module", autouse=True)
def suite_read_once():
    with patch("touchstone.testing.command.suite_samples", return_value=suite_samples()):
        yield


@pytest.fixture
def in_process(monkeypatch):
    """Make a function of a path stand for the reader's process, which is far quicker."""

    def use(read):
        def run_reader(words, stop):
            try:
                return 0, json.dumps(read(Path(words[-1]))).encode(), b""
            except SystemExit as end:
                return end.code, b"", b""
            except Exception as error:
                return 1, b"", repr(error).encode()

        monkeypatch.setattr(judging, "_run", run_reader)
        return ["--", sys.executable]

    return use


def sound(path):
    return plain_reader.read(path, None)


def transposing(path):
    reading = sound(path)
    if len(reading["z0"][0]) == 2:
        reading["data"] = [list(zip(*matrix, strict=True)) for matrix in reading["data"]]
    return reading


def test_a_sound_reader_passes(cli):
    ours = [sys.executable, "-m", "touchstone", "convert", "{}", "-", "--to", "json"]
    status, output, errors = cli("conformance", *BOTH, "--", *ours)
    assert (status, output.split()[4:]) == (0, [*["valid", *"1000"], *["invalid", *"1000"]])
    assert "PASS" in errors and "read 1 rightly, refused 1 rightly and skipped 0" in errors


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("raise SystemExit(77)", "no answer that could be judged"),
        ("raise SystemExit(1)", "refused: exit status 1, with no message"),
        ("import os; os.abort()", "missed 2 of 2"),
        ("print('\\x1b[2Jhello')", r"printed '\x1b[2Jhello', where the JSON"),
        ("print('[' * 10**5)", "where the JSON"),
        ("pass", "printed nothing"),
        ('print(\'{"parameter": "S"}\')', "the key frequency is missing"),
        (
            "import sys; sys.exit(1 if 'hex' in sys.argv[1] else 77)",
            "skipped every conforming file",
        ),
        ("import sys\nwhile True: sys.stdout.write('x' * 10**4)", "printed without end"),
    ],
)
def test_a_broken_reader_fails(cli, monkeypatch, code, words):
    monkeypatch.setattr(judging, "_MOST_OUTPUT", 10**6)
    status, output, errors = cli("conformance", *BOTH, *python(code))
    assert status == 1 and "FAIL" in errors and words in output + errors


def test_a_reader_that_accepts_all_fails(cli, in_process):
    reader = in_process(lambda path: run.expectation(run.SUITE / VALID))
    status, output, _ = cli("conformance", *BOTH, *reader)
    assert status == 1 and f"{INVALID}: wrong: read, but must be refused" in output


def test_a_reader_that_only_crashes_fails_on_files_that_bind_no_reader(cli, in_process):
    reader = in_process(lambda path: sys.exit(-11))
    assert cli("conformance", "--only", "tolerated/numbers", *reader)[0] == 1


def test_a_reader_that_hangs_is_ended_with_its_children_and_not_asked_again(cli, monkeypatch):
    monkeypatch.setattr(judging, "TIME_LIMIT", 0.5)
    child = "import time\nfor _ in range(3000): open('alive', 'a').write('.'); time.sleep(0.01)"
    code = f"import subprocess, sys; subprocess.run([sys.executable, '-S', '-c', {child!r}])"
    Path("alive").touch()
    status, output, errors = cli("conformance", "--only", "valid", *python(code))
    assert status == 1 and "no answer in 0.5 s" in output and "files untried" in errors
    before = Path("alive").read_text()
    time.sleep(0.1)
    assert Path("alive").read_text() == before


@pytest.mark.parametrize(
    ("platform", "crashes", "refusals"),
    [
        ("win32", [0xC0000005, 0xC0000409, 0x80000003, 0xE06D7363, 3], [1, 2, 139, 0xFFFFFFFF]),
        ("linux", [-11, -6, 134, 139, 127], [1, 2, 3, 101, 255]),
    ],
)
def test_a_crash_is_told_from_a_refusal(monkeypatch, platform, crashes, refusals):
    monkeypatch.setattr(sys, "platform", platform)
    assert [x for x in crashes + refusals if judging.crash_of(x)] == crashes


@pytest.mark.parametrize(
    ("code", "start"),
    [
        ("import sys; sys.exit('line 1: ' + 'long ' * 500)", "line 1: long long"),
        ("import sys; raise ValueError(sys.argv[1] + ' is bad')", "ValueError: bare.s1p is bad\n"),
        ("print('said on the output'); raise SystemExit(2)", "said on the output\n"),
    ],
)
def test_a_refusal_keeps_its_beginning(cli, code, start):
    assert f"{VALID}: refused: {start}" in cli("conformance", "--only", VALID, *python(code))[1]


@pytest.mark.parametrize(
    ("found", "words"),
    [
        ([[1e4, 1e-11]], None),
        ([[1e4, 1e-4]], "z0[0] is [10000.0, 0.0001], expected [10000.0, 0]"),
        ([1e4], "z0[0] is 10000.0, expected [10000.0, 0]"),
        ([[1e4, False]], "z0[0] is [10000.0, false], expected [10000.0, 0]"),
        ([[float("nan"), 0]], "z0[0] is [NaN, 0], expected [10000.0, 0]"),
        ([[10**400, 0]], f"z0[0] is [1{'0' * 55}..., expected [10000.0, 0]"),
    ],
)
def test_a_complex_number_is_compared_as_one(found, words):
    assert judging.difference({"z0": found}, {"z0": [[1e4, 0]]}) == words


def test_a_low_frequency_is_not_held_against_a_high_one():
    assert judging.difference({"frequency": [2, 1e11]}, {"frequency": [1, 1e11]})


def test_misses_are_grouped_by_rule(cli, in_process):
    arguments = ["--only", "valid/lines/cr", *in_process(transposing)]
    status, output, _ = cli("conformance", *arguments)
    rule, clause, file, _, title, *content = output.splitlines()
    expected = run.expectation(run.SUITE / "valid/lines/cr.s2p")
    assert (status, rule) == (1, f"{expected['rule']} (4 files)")
    assert "page 4: General Syntax Rules" in clause
    assert file.endswith("cr.s2p: wrong: data[0][0][1] is [2.1, 0.2], expected [0.012, 0.3]")
    assert title.endswith("valid/lines/cr.s2p") and content[0] == r"    # GHz S RI R 50\r"
    verbose = cli("conformance", "-v", *arguments)[1]
    assert verbose.count(": wrong: ") == 4 and re.search(r"valid/lines +0 +0 +4 +0", verbose)


def test_the_versions_part_the_suite():
    by_name = {sample.name: sample for sample in suite_samples()}
    for sample in by_name.values():
        if sample.group == "valid":
            is_2 = re.search(rb"(?im)(^|\r)\[version\]", sample.content)
            assert sample.version == (2 if is_2 else 1), sample.name
    assert by_name["invalid/keyword-count/no-version.ts"].version == 2
    assert by_name["invalid/keywords-in-version-1/data.s2p"].version == 1


def test_json_gives_each_file_of_the_version(cli, in_process):
    arguments = ["--json", "--version", 1, "--only", "valid/options/bare", "--random", 5]
    status, output, _ = cli("conformance", *arguments, *in_process(sound))
    report = json.loads(output)
    assert (status, report["passed"], report["smallest"]) == (0, True, None)
    assert report["scores"]["generated"] == {"right": 5, "refused": 0, "wrong": 0, "skipped": 0}
    first, second, *_ = report["results"]
    assert (first["file"], first["verdict"]) == (VALID, "right")
    assert first["clause"] == run.expectation(run.SUITE / VALID)["clause"]
    assert second["file"].startswith("generated/")
    page = (ROOT / "docs/testing-a-reader.md").read_text(encoding="utf-8")
    assert [key for key in [*report, *first] if f"`{key}`" not in page] == []


def test_a_generated_misreading_is_shrunk_and_comes_before_a_refusal(cli, in_process):
    def reader(path):
        return sys.exit(1) if b"\t" in path.read_bytes() else transposing(path)

    arguments = ["--only", "generated", "--random", 30, "--seed", 7, *in_process(reader)]
    status, output, _ = cli("conformance", *arguments)
    title, *lines = output.splitlines()
    assert status == 1 and "--seed 7" in title
    assert lines[:2] == ["    # GHz S RI R 50", "    1 0.11 0.01 0.21 0.01 0.12 0.01 0.22 0.01"]
    assert list(Path().iterdir()) == []


def contents(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_the_seed_that_is_printed_gives_the_same_files(cli):
    arguments = ["conformance", "--only", "generated", "--random", 12, "--export"]
    seed = re.search(r"--seed (\d+)", cli(*arguments, "first")[2])[1]
    cli(*arguments, "again", "--seed", seed)
    cli(*arguments, "other", "--seed", int(seed) + 1)
    assert contents("first") == contents("again") != contents("other")
    assert len(contents("first/generated")) == 24


def test_the_export_is_the_suite_and_a_page_that_explains_every_key(cli):
    assert cli("conformance", "--export", "out")[0] == 0
    exported, source = contents("out"), contents(run.SUITE)
    page, attributes = exported.pop("README.md").decode(), exported.pop(".gitattributes")
    assert exported == {x: source[x] for name in run.cases() for x in (name, f"{name}.json")}
    keys = {key for sample in suite_samples() for key in sample.expected}
    assert [key for key in keys if f"`{key}`" not in page] == []
    assert "](" not in page and b"-text" in attributes


def test_an_export_replaces_nothing(cli):
    Path("README.md").write_text("mine")
    status, _, errors = cli("conformance", "--export", ".", "--only", VALID)
    assert status == 1 and "README.md exists" in errors
    assert contents(".") == {"README.md": b"mine"}
    assert [cli("conformance", "--export", "new", "--only", VALID)[0] for _ in "12"] == [0, 0]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ([], 2, "give the reader's command"),
        (["--", "no-such-reader"], 2, "found no program 'no-such-reader'"),
        (["--only", "valid", "--only", "vlid", "--export", "x"], 2, "--only vlid matches no file"),
        (["--only", VALID, "--version", 2, "--export", "x"], 2, "no file of version 2"),
        (["--random", 0, "--export", "x"], 2, "above zero"),
        (["--only", VALID, "--seed", 1, "--export", "x"], 0, "--seed had nothing to act on"),
        (["--only", VALID, "--json", "-v", "--export", "x"], 0, "--json had nothing to act on"),
    ],
)
def test_a_slip_in_the_command_line_is_named(cli, arguments, status, words):
    found, _, errors = cli("conformance", *arguments)
    assert found == status and words in errors


def test_a_terminal_shows_progress(cli, in_process, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    errors = cli("conformance", "--jobs", 1, "--only", "valid/options/bare", *in_process(sound))[2]
    assert re.match(r"\rjudged 1 of 2 files.*\r\rjudged 2 of 2 files.*\r\r +\rPASS", errors)


def test_the_script_in_the_checkout_needs_no_package():
    command = [
        sys.executable,
        "-S",
        run.__file__,
        "--only",
        INVALID,
        *python("raise SystemExit(1)"),
    ]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()[-4:]) == (0, ["1", "0", "0", "0"]), done.stderr
