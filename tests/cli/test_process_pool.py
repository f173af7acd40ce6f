import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from touchstone.cli import process_pool
from touchstone.cli.commands import check
from touchstone.cli.jobs import each_result, job_count
from touchstone.model import settings
from touchstone.tools.inputs import File, find

from ..conftest import LOT, with_slashes
from ..helpers import spy


def dying(file, **arguments):
    if "cable" in file.name:
        os.kill(os.getpid(), 9)  # SIGKILL, or on Windows the exit status
    return check._Result([])


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_worker_that_dies_costs_one_file(cli, monkeypatch):
    for name in [f"{number:03}.s2p" for number in range(100)] + ["050-cable.s2p"]:
        Path(name).touch()
    monkeypatch.setattr(check, "_check", dying)
    status, out, _ = cli("check", ".", "--jobs", 2)
    assert status == 1 and out.endswith(
        "101 files checked, 1 with errors: 1 error, 0 warnings, 0 notes\n"
    )
    cause = "exited with status 9" if os.name == "nt" else "was ended by signal 9"
    assert out.startswith(f"./050-cable.s2p: error: the process that was reading this file {cause}")
    assert not process_pool.multiprocessing.active_children()


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and named pipes")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_jobs_stop_on_a_signal_and_leave_no_worker(tmp_path, number):
    pipes = [tmp_path / name for name in "abc"]
    for pipe in pipes:
        os.mkfifo(pipe)  # a worker waits on it for ever
    command = [sys.executable, "-m", "touchstone", "check", "-j2", *pipes]
    restore = lambda: signal.signal(signal.SIGINT, signal.default_int_handler)  # noqa: E731
    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=restore) as process:
        writers = [os.open(pipe, os.O_WRONLY) for pipe in pipes[:2]]  # waits for each worker
        process.send_signal(number)
        process.send_signal(number)
        assert process.communicate(timeout=30)[1] == b""
    assert process.returncode in (128 + number, -number)
    for writer in writers:
        with pytest.raises(BrokenPipeError):  # no process is left to read it
            os.write(writer, b"1")
        os.close(writer)


def process_number(file):
    return os.getpid()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_jobs_starts_just_so_many_workers_and_gives_each_a_share():
    files = [File(str(number)) for number in range(6)]
    assert len(set(each_result(files, process_number, None, 2))) == 2
    assert list(each_result(files[:1], process_number, None, 2)) == [os.getpid()]


SPAWNED = """
import multiprocessing, sys, touchstone.cli
multiprocessing.set_start_method("spawn")
sys.exit(touchstone.cli.main(sys.argv[1:]))
"""


@pytest.mark.usefixtures("lot")
@pytest.mark.parametrize("words", ["check lot.zip --physics", "table lot --at 1GHz"])
def test_jobs_as_windows_and_macos_start_them(cli, words):
    command = [sys.executable, "-c", SPAWNED, *words.split(), "--jobs", "2"]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)
    printed = map(with_slashes, (done.stdout, done.stderr))
    assert (done.returncode, *printed) == cli(*words.split(), "--jobs", 1)


@pytest.mark.parametrize(
    ("count", "size", "cores", "jobs"),
    [
        (15, 10**8, 64, 1),
        (300, 100, 64, 1),
        (600, 100, 64, 2),
        (4000, 100, 1, 1),
        (4000, 100, 3, 3),
        (4000, 100, 64, 8),
        (24, 10**8, 64, 3),
    ],
)
def test_processes_follow_the_work_and_the_cores(tmp_path, monkeypatch, count, size, cores, jobs):
    monkeypatch.setattr("touchstone.cli.jobs.usable_cores", lambda: cores)
    with open(tmp_path / "a.s1p", "wb") as file:
        file.truncate(size)
    assert job_count([File(file.name)] * count) == jobs


def test_the_size_of_a_member_and_of_nothing(lot):
    (member,) = find(["lot.zip/good.s2p"]).files
    assert (member.size(), File("absent").size()) == (len(LOT["good.s2p"]), 0)


@pytest.mark.parametrize(("quota", "cores"), [("max 100000", 6), ("200000 100000", 2), ("1 9", 1)])
def test_a_containers_quota_limits_the_cores(tmp_path, monkeypatch, quota, cores):
    (tmp_path / "quota").write_text(quota)
    monkeypatch.setattr(settings, "_QUOTA", tmp_path / "quota")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(6), raising=False)
    assert settings.usable_cores() == cores


@pytest.mark.parametrize("command", [["check"], ["table", "--at", "1GHz"]])
def test_the_chosen_processes_change_no_output(cli, lot, monkeypatch, command):
    alone = cli(*command, "lot", "lot.zip")
    monkeypatch.setattr(f"touchstone.cli.commands.{command[0]}.job_count", lambda files: 3)
    with spy(process_pool, "Pool") as pool:
        assert cli(*command, "lot", "lot.zip") == alone
    assert pool.call_args.args[-1] == 3
