"""One way to name inputs; the gate; and --jobs."""

import gzip
import json
import lzma
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import pytest

import touchstone
from touchstone import TouchstoneError, load
from touchstone.cli import _COMMANDS, process_pool
from touchstone.cli.commands import check

from .conftest import ROOT, SAMPLE
from .construction.parts import IMPEDANCES, OPTIONS, PLAIN, TWO, numbered_rows, with_blocks

LOT = {
    "good.s2p": PLAIN,
    "deep/degree.S2P": "! \xb0\n" + OPTIONS + "1 0 0 0.5 0 0.5 0 0 0\n",
    "deep/cable.s2p": OPTIONS + "1 0 0 1.05 0 1.05 0 0 0\n",
    "sonnet.s10": OPTIONS + numbered_rows(10),
    "readme.txt": "prose",
    "__MACOSX/._good.s2p": "junk",
}


@pytest.fixture
def lot(cli):
    with zipfile.ZipFile("lot.zip", "w") as archive:
        archive.mkdir("deep")
        for name, text in LOT.items():
            archive.writestr(name, text)
        archive.writestr("packed.s2p.gz", gzip.compress(PLAIN.encode()))
        archive.extractall("lot")


def names(cli, *paths):
    report = json.loads(cli("check", "--json", *paths)[1])
    return sorted(each["file"] for each in report["files"]), report["summary"]["passed_over"]


@pytest.mark.usefixtures("lot")
@pytest.mark.parametrize("top", ["lot", "lot.zip"])
def test_an_archive_counts_as_a_folder(cli, top):
    inside = ["deep/cable.s2p", "deep/degree.S2P", "good.s2p", "packed.s2p.gz", "sonnet.s10"]
    assert names(cli, top) == ([f"{top}/{name}" for name in inside], 1)
    assert names(cli, f"{top}/deep", f"{top}/deep/cable.s2p") == (
        [f"{top}/{x}" for x in inside[:2]],
        0,
    )
    assert "1 other file passed over" in cli("check", top)[1]
    status, out, err = cli("info", top, "--points", 0)
    assert (status, out.count("parameter"), "1 other file passed over" in err) == (0, 5, True)
    assert cli("diff", f"{top}/good.s2p", f"{top}/packed.s2p.gz")[0] == 0
    assert cli("convert", top, "a.s2p")[0] == 2
    assert cli("convert", top, "--out-dir", "out")[0] == 0 and Path("out/deep/cable.s2p").exists()


@pytest.mark.usefixtures("lot")
def test_patterns(cli):
    assert names(cli, "lot/*.s2p", "lot/**/c*.s2p") == (["lot/deep/cable.s2p", "lot/good.s2p"], 0)
    assert len(names(cli, "*.zip")[0]) == 5 and len(names(cli, ".")[0]) == 10
    Path("a[1].s2p").write_text(PLAIN)
    assert names(cli, "a[1].s2p")[0] == ["a[1].s2p"]
    assert "none*.s2p: error: No such file" in cli("check", "none*.s2p")[1]
    Path("broken.zip").write_text("no archive")
    assert "zip archive cannot be read" in cli("check", "broken.zip")[1]


def test_a_member_cannot_leave_the_output_folder(cli):
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.writestr("../../up.s2p", PLAIN)
    assert cli("convert", "a.zip", "--out-dir", "x/y")[0] == 0
    assert list(Path().rglob("*.s2p")) == [Path("x/y/up.s2p")]


@pytest.mark.usefixtures("lot")
def test_load_takes_members_and_compressed_names(monkeypatch):
    monkeypatch.delattr(tempfile, "SpooledTemporaryFile")  # nothing is extracted
    for source in (zipfile.Path("lot.zip", "good.s2p"), zipfile.Path("lot.zip", "packed.s2p.gz")):
        assert load(source).data.tolist() == TWO
    Path("plain.s2p.gz").write_text(PLAIN)  # as the first release wrote such a name
    assert load("plain.s2p.gz").data.tolist() == TWO
    Path("bad.s1p.xz").write_bytes(lzma.compress(b"#\n" + b"\n" * 10**6 + b"1 x 0\n"))
    with pytest.raises(TouchstoneError) as caught:
        load("bad.s1p.xz")
    assert (caught.value.line, caught.value.diagnostic.excerpt) == (10**6 + 2, "1 x 0\n  ^")
    with pytest.raises(TouchstoneError, match="max_bytes"):
        load("bad.s1p.xz", max_bytes=10**5)


@pytest.mark.parametrize("damage", [lambda x: x[:-9], lambda x: x[:-8] + bytes(8)])
def test_a_damaged_compressed_file(tmp_path, damage):
    (tmp_path / "a.s2p.gz").write_bytes(damage(gzip.compress(PLAIN.encode())))
    with pytest.raises(TouchstoneError, match="cannot be read"):
        load(tmp_path / "a.s2p.gz")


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


@pytest.mark.parametrize("command", ["info", "check"])
def test_a_reference_that_is_only_in_comments(cli, command):
    assert (
        "would take 50 ohm for 48.5-1j"
        in cli(command, "-", stdin=with_blocks(*IMPEDANCES).encode())[1]
    )
    agreeing = with_blocks(*["! Port Impedance 50 0 50 0"] * 2)
    assert "simulators" not in cli(command, "-", stdin=agreeing.encode())[1]


@pytest.mark.parametrize("command", _COMMANDS)
def test_help_ends_with_examples_and_a_wrong_flag_shows_the_usage(cli, command):
    assert cli(command, "--help")[1].split("examples:\n")[1].startswith(f"  touchstone {command}")
    status, _, err = cli(command, "--wrong", "a", "b")
    assert status == 2 and err.startswith(f"usage: touchstone {command}")


def test_old_and_new_names_of_flags(cli):
    text = (OPTIONS + numbered_rows(4)).encode()
    outputs = [
        cli("convert", "-", flag, ports, "-", stdin=text)
        for flag, ports in (("--ports", "2,3,4"), ("--select", "2-4"))
    ]
    assert outputs[0] == outputs[1] and touchstone.loads(outputs[0][1]).data[0, 0, 0] == 2.02 + 1j
    for flag in ("--ports", "--port-count"):
        assert [cli("info", "-", flag, count, stdin=text)[0] for count in (4, 3)] == [0, 1]


def dying(file, **arguments):
    if "cable" in file.name:
        os.kill(os.getpid(), signal.SIGKILL)
    return check._Result([])


@pytest.mark.skipif(os.name != "posix", reason="signals")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_worker_that_dies_costs_one_file(cli, monkeypatch):
    for name in [f"{number:03}.s2p" for number in range(100)] + ["050-cable.s2p"]:
        Path(name).touch()
    monkeypatch.setattr(check, "_check", dying)
    status, out, _ = cli("check", ".", "--jobs", 2)
    assert status == 1 and out.endswith(
        "101 files checked, 1 with errors: 1 error, 0 warnings, 0 notes\n"
    )
    assert out.startswith(
        "./050-cable.s2p: error: the process that was reading this file was ended by signal 9"
    )
    assert not process_pool.multiprocessing.active_children()


@pytest.mark.skipif(sys.platform != "linux", reason="/proc")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_jobs_stop_on_a_signal_and_leave_no_worker(tmp_path, number):
    pipes = [tmp_path / name for name in "abc"]
    for pipe in pipes:
        os.mkfifo(pipe)  # a worker waits on it for ever
    command = [sys.executable, "-m", "touchstone", "check", "-j2", *pipes]
    restore = lambda: signal.signal(signal.SIGINT, signal.default_int_handler)  # noqa: E731
    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=restore) as process:
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
        while len(workers := children.read_text().split()) < 2:
            time.sleep(0.02)
        process.send_signal(number)
        process.send_signal(number)
        assert process.communicate(timeout=30)[1] == b""
    assert process.returncode in (128 + number, -number)
    assert not any(Path("/proc", worker).exists() for worker in workers)


@pytest.mark.external
def test_pre_commit_hooks(tmp_path):
    def run(*command, cwd):
        return subprocess.run(command, cwd=cwd, capture_output=True, text=True, env=environment)

    environment = {**os.environ, "PRE_COMMIT_HOME": str(tmp_path / "cache")}
    hooks, user = tmp_path / "hooks", tmp_path / "user"
    shutil.copytree(
        ROOT, hooks, ignore=shutil.ignore_patterns(".venv", ".git", "tests", "fuzz", ".*_cache")
    )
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
