import io
import os
import signal
import subprocess
import sys

import pytest

from touchstone import dump, dumps
from touchstone.writer.atomic_file import atomic

from ..conftest import SAMPLE, random_network
from ..helpers import COMMAND, LINUX

POSIX = pytest.mark.skipif(os.name != "posix", reason="pipes, signals and owners")


@POSIX
@pytest.mark.parametrize("as_text", [False, True])
def test_a_non_blocking_stream_loses_nothing_silently(as_text):
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    with open(reader, "rb"), open(writer, "wb", 0) as raw, pytest.raises(BlockingIOError):
        dump(random_network(2, 5000), io.TextIOWrapper(raw, write_through=True) if as_text else raw)


@LINUX
def test_dev_stdout_appends_to_a_redirected_log(tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as file:
        done = subprocess.run(
            [*COMMAND, "convert", SAMPLE, "/dev/stdout"], stdout=file, stderr=subprocess.PIPE
        )
    assert (done.stderr, os.listdir(tmp_path)) == (b"", ["log"])
    assert log.read_text().startswith("earlier\n!")


TERMINATED = """
import os, signal, sys, touchstone, touchstone.cli
from touchstone.writer import atomic_file, data_rows
data_rows.rows_text = lambda *_: os.kill(os.getpid(), signal.SIGTERM)
if sys.argv[2] == "library":
    touchstone.dump(touchstone.load(sys.argv[1]), "a.s2p")
atomic_file._unnamed_file = lambda folder: None
sys.exit(touchstone.cli.main(["convert", sys.argv[1], "a.s2p"]))
"""


@LINUX
@pytest.mark.parametrize(("way", "status"), [("library", -signal.SIGTERM), ("command", 143)])
def test_sigterm_leaves_no_temporary_file(tmp_path, way, status):
    done = subprocess.run([sys.executable, "-c", TERMINATED, SAMPLE, way], cwd=tmp_path)
    assert (done.returncode, os.listdir(tmp_path)) == (status, [])


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid(), reason="only root gives files away")
@pytest.mark.parametrize("may_give_away", [True, False])
def test_a_replaced_file_keeps_its_owner(tmp_path, amplifier, monkeypatch, may_give_away):
    def refuse(*arguments):
        raise PermissionError

    path = tmp_path / "a.s2p"
    path.write_text("x" * 10_000)
    os.chown(path, 1234, 4321)
    if not may_give_away:
        monkeypatch.setattr(os, "chown", refuse)
    dump(amplifier, path)
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 4321)
    assert (path.read_text(), os.listdir(tmp_path)) == (dumps(amplifier), ["a.s2p"])


def supports_unnamed_files(folder):
    try:
        os.close(os.open(folder, os.O_TMPFILE | os.O_RDWR))
    except OSError:
        return False
    return True


@LINUX
def test_a_file_has_no_name_until_it_is_whole(tmp_path):
    if not supports_unnamed_files(tmp_path):
        pytest.skip("this file system has no unnamed files")
    with atomic(tmp_path / "a") as file:
        file.write(b"new")
        assert os.listdir(tmp_path) == []
    mask = os.umask(0)
    os.umask(mask)
    assert (tmp_path / "a").stat().st_mode & 0o777 == 0o666 & ~mask


def test_hard_links_stay_one_file(tmp_path, amplifier):
    (tmp_path / "a.s2p").write_text("x" * 10_000)
    os.link(tmp_path / "a.s2p", tmp_path / "b.s2p")
    dump(amplifier, tmp_path / "a.s2p")
    assert (tmp_path / "b.s2p").read_text() == dumps(amplifier)
    assert sorted(os.listdir(tmp_path)) == ["a.s2p", "b.s2p"]


def test_ctrl_c_waits_for_a_copy_in_place(tmp_path, amplifier, monkeypatch):
    def interrupted(source, target):
        target.write(source.read(100))
        signal.raise_signal(signal.SIGINT)
        target.write(source.read())

    (tmp_path / "a.s2p").write_text("x" * 10_000)
    os.link(tmp_path / "a.s2p", tmp_path / "b.s2p")
    monkeypatch.setattr("shutil.copyfileobj", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            dump(amplifier, tmp_path / "a.s2p")
    finally:
        signal.signal(signal.SIGINT, before)
    assert (tmp_path / "a.s2p").read_text() == dumps(amplifier)


@pytest.mark.parametrize("fails_at", [1, 2])
def test_the_old_content_outlives_a_broken_copy_in_place(tmp_path, monkeypatch, fails_at):
    def breaking(source, target):
        copies.append(target)
        if len(copies) == fails_at:
            target.write(source.read(2))
            raise OSError("the disk has gone")
        target.write(source.read())

    copies = []
    (tmp_path / "a.s2p").write_bytes(b"old content")
    os.link(tmp_path / "a.s2p", tmp_path / "b.s2p")
    monkeypatch.setattr("shutil.copyfileobj", breaking)
    with pytest.raises(OSError, match="gone"), atomic(tmp_path / "a.s2p") as file:
        file.write(b"new")
    kept = [path.read_bytes() for path in tmp_path.glob("a.s2p.*.bak")]
    assert (kept or [(tmp_path / "a.s2p").read_bytes()]) == [b"old content"]
    assert len(kept) == fails_at - 1
