import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from ..conftest import ROOT, SAMPLE
from ..construction.parts import OPTIONS, PLAIN
from ..helpers import BAD


@pytest.mark.usefixtures("lot")
@pytest.mark.parametrize(
    ("flags", "status"),
    [
        ("--physics", 0),
        ("--physics --fail-on warning", 1),
        ("--physics --fail-on warning --ignore not-passive", 0),
        ("--physics --fail-on not-passive", 1),
        ("--physics --fail-on impossible-noise", 0),
        ("--fail-on note", 1),
        ("--strict", 1),
        ("--strict --ignore non-ascii-comment,d-exponent", 0),
        ("--ignore not-pasive", 2),
    ],
)
def test_the_gate(cli, flags, status):
    assert cli("check", "lot.zip/deep", *flags.split())[0] == status


@pytest.mark.usefixtures("lot")
def test_the_quiet_report(cli):
    _, out, _ = cli(
        "check",
        "lot.zip/deep",
        SAMPLE,
        "-q",
        "--physics",
        "--fail-on",
        "warning",
        "--ignore",
        "amplifier",
    )
    first, *rest = out.splitlines()
    assert first.startswith("lot.zip/deep/cable.s2p:2:1: warning: not passive")
    assert [" ".join(line.split()) for line in rest] == [
        "1 warning not-passive in 1 file",
        "1 note non-ascii-comment in 1 file 'touchstone fix' can mend 1",
        "1 finding ignored",
        "3 files checked, 0 with errors, 1 failing: 0 errors, 1 warning, 1 note",
    ]


def test_explain(cli):
    status, out, _ = cli("check", "--explain", "byte-order-mark")
    assert status == 0 and out.startswith("byte-order-mark: note, which --strict refuses\n")
    assert "\n    \\ufeff# GHz" in out and out.endswith("Mend: Run 'touchstone fix'.\n")
    assert "did you mean cut-short?" in cli("check", "--explain", "cutshort")[2]


def test_quality_is_reported(cli):
    text = (OPTIONS + "1 0 0 1.05 0 1.05 0 0 0\n").encode()
    (entry,) = json.loads(cli("check", "--physics", "--json", "-", stdin=text)[1])["files"]
    assert entry["quality"] == pytest.approx(
        {"passivity": 50.01, "reciprocity": 100, "causality": 100}
    )
    assert entry["grades"]["passivity"] == "poor"
    assert (
        "-: passivity 50.01% (poor), reciprocity 100% (good)"
        in cli("check", "--physics", "-", stdin=text)[1]
    )


@pytest.mark.external
def test_pre_commit_hooks(tmp_path):
    def run(*command, cwd):
        return subprocess.run(command, cwd=cwd, capture_output=True, text=True, env=environment)

    environment = {**os.environ, "PRE_COMMIT_HOME": str(tmp_path / "cache")}
    hooks, user = tmp_path / "hooks", tmp_path / "user"
    shutil.copytree(ROOT, hooks, ignore=shutil.ignore_patterns(".venv", ".git", "fuzz", ".*_cache"))
    user.mkdir()
    (user / "a.s2p").write_text("! \xb0\n" + PLAIN, "utf-8")
    (user / "b.S1P").write_text("#\n1 O.5 0\n")
    (user / "notes.txt").write_text("prose")
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for folder in (hooks, user):
        for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "test"]):
            assert run("git", *arguments, cwd=folder).returncode == 0
    done = run(sys.executable, "-m", "pre_commit", "try-repo", hooks, "--all-files", cwd=user)
    assert re.findall(r"(\w+) Touchstone files\.+(\w+)", done.stdout) == [
        ("check", "Failed"),
        ("mend", "Failed"),
    ]
    assert "'O.5' is not a number" in done.stdout and "2 files checked" in done.stdout
    assert (user / "a.s2p").read_text() == "! deg\n" + PLAIN


@pytest.fixture
def mixed_lot(tmp_path):
    (tmp_path / "lot/deep").mkdir(parents=True)
    files = {"a.s1p": BAD, "deep/b.S2P": PLAIN, "c.ts": "\ufeff" + PLAIN, "notes.txt": "prose"}
    for name, text in files.items():
        (tmp_path / "lot" / name).write_bytes(text.encode())


@pytest.mark.usefixtures("mixed_lot")
def test_check(cli):
    status, out, err = cli("check", "lot", "missing")
    assert (status, err) == (1, "")
    assert "a.s1p:2:3: error: 'O.5' is not a number [bad-number]" in out
    assert out.endswith("4 files checked, 2 with errors: 2 errors, 0 warnings, 1 note\n")
    assert cli("check", "lot/c.ts", "--physics")[0] == 0
    assert cli("check", "lot/c.ts", "--strict")[0] == 1


@pytest.mark.usefixtures("mixed_lot")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_check_json_is_the_same_with_jobs(cli):
    alone = cli("check", "--json", "lot", "-", stdin=BAD.encode())
    assert cli("check", "--json", "--jobs", 2, "lot", "-", stdin=BAD.encode()) == alone
    report = json.loads(alone[1])
    assert report["summary"] == {
        "files": 4,
        "failed": 2,
        "errors": 2,
        "warnings": 0,
        "notes": 1,
        "failing": 2,
        "ignored": 0,
        "passed_over": 1,
        "codes": {"bad-number": 2, "byte-order-mark": 1},
    }
    assert report["files"][0]["diagnostics"][0]["column"] == 3


def test_physics_of_a_network_with_no_s_matrix(cli):
    status, out, _ = cli("check", "-", "--physics", stdin=b"# Z RI R 1\n1 -1 0\n")
    assert status == 0 and "passivity cannot be judged" in out and "%" not in out
