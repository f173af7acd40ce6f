import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import touchstone
from touchstone.cli import process_pool
from touchstone.cli.commands import check
from touchstone.cli.process_pool import each_result
from touchstone.syntax import scanner
from touchstone.tools.find_files import File

from ..conftest import random_network
from ..helpers import spy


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


def process_number(file):
    return os.getpid()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_jobs_starts_just_so_many_workers_and_gives_each_a_share():
    files = [File(str(number)) for number in range(6)]
    assert len(set(each_result(files, process_number, None, 2))) == 2
    assert list(each_result(files[:1], process_number, None, 2)) == [os.getpid()]


@pytest.mark.parametrize(("flags", "cap"), [([], None), (["--jobs", 1], None), (["--jobs", 2], 1)])
def test_each_job_has_one_thread(cli, flags, cap):
    with spy(scanner, "in_order") as shared:
        cli("check", "-", *flags, stdin=touchstone.dumps(random_network(1)).encode())
    assert shared.call_args.args[1] == cap


SPAWNED = """
import multiprocessing, sys, touchstone.cli
multiprocessing.set_start_method("spawn")
sys.exit(touchstone.cli.main(sys.argv[1:]))
"""


@pytest.mark.usefixtures("lot")
@pytest.mark.parametrize("words", ["check lot.zip --physics", "table lot --at 1GHz"])
def test_jobs_as_windows_and_macos_start_them(cli, words):
    command = [sys.executable, "-c", SPAWNED, *words.split(), "--jobs", "2"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout, done.stderr) == cli(*words.split(), "--jobs", 1)
