"""What differs between operating systems, or fails only on a machine that is short of memory."""

import errno
import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import touchstone
from touchstone.cli import process_pool
from touchstone.syntax import scanner

from ..helpers import spy

ONE_PORT = "# GHz S RI R 50\n1 0.5 0\n"


def test_a_gz_file_holds_its_own_name(tmp_path, amplifier):
    touchstone.dump(amplifier, tmp_path / "amp.s2p.gz")
    header = (tmp_path / "amp.s2p.gz").read_bytes()
    assert header[10:].partition(b"\0")[0] == b"amp.s2p"  # where RFC 1952 puts the name


@pytest.mark.usefixtures("lot")
@pytest.mark.parametrize("way", ["function", "command"])
def test_a_table_leaves_no_archive_open(cli, monkeypatch, way):
    opened = []
    start = zipfile.ZipFile.__init__

    def remember(archive, *arguments, **options):
        opened.append(archive)
        start(archive, *arguments, **options)

    monkeypatch.setattr(zipfile.ZipFile, "__init__", remember)
    if way == "function":
        touchstone.table("lot.zip", at=1e9)
    else:
        cli("table", "lot.zip", "--at", "1GHz")
    assert opened and all(archive.fp is None for archive in opened)


@pytest.mark.parametrize("words", ["table . --at 1GHz --to csv", "table . --at 1GHz --to json"])
def test_data_is_printed_as_utf_8_under_any_code_page(tmp_path, words):
    (tmp_path / "50Ω.s1p").write_text(ONE_PORT)
    command = [sys.executable, "-m", "touchstone", *words.split()]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    printed = subprocess.check_output(command, cwd=tmp_path, env=environment).decode("utf-8")
    assert "50Ω.s1p" in (json.loads(printed)[0]["file"] if "json" in words else printed)


def test_there_are_no_more_workers_than_windows_can_wait_for(cli):
    for name in ("a.s1p", "b.s1p"):
        Path(name).write_text(ONE_PORT)
    with spy(process_pool, "Pool") as pool:
        assert cli("check", ".", "-j", 64)[0] == 0
    assert pool.call_args.args[-1] == 61


def test_a_pattern_with_no_match_says_so(cli):
    status, out, err = cli("check", "*.s2p")
    assert status == 1 and "no match for it as a pattern" in out + err


@pytest.mark.parametrize("name", ["run [2]", "run [2]/*.s1p", "*/a[1].s1p"])
def test_brackets_may_be_part_of_a_name(cli, name):
    Path("run [2]").mkdir()
    Path("run [2]/a[1].s1p").write_text(ONE_PORT)
    status, out, _ = cli("check", name)
    assert status == 0 and out.startswith("1 file checked")


def test_a_pipe_that_windows_has_closed_ends_the_command_quietly(cli, monkeypatch):
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", Closed())
    assert cli("grammar") == (141, "", "")


@pytest.mark.parametrize(
    "words", ["check .", "info .", "fix .", "table . --at 1GHz", "convert . --out-dir out"]
)
def test_a_file_that_exhausts_memory_costs_one_line(cli, monkeypatch, words):
    for name in ("a.s1p", "c.s1p"):
        Path(name).write_text(ONE_PORT)
    Path("b.s1p").write_text(ONE_PORT.replace("0.5", "0.625"))
    job = scanner._take_in_bulk

    def greedy(chunk, *rest):
        if "0.625" in chunk.text:
            raise MemoryError
        return job(chunk, *rest)

    monkeypatch.setattr(scanner, "_take_in_bulk", greedy)
    status, out, err = cli(*words.split())
    (complaint,) = [line for line in (out + err).splitlines() if "memory" in line]
    assert status == 1 and "b.s1p" in complaint
    assert any(sign in out + err for sign in ("c.s1p", "3 files", "2 files converted"))


def test_a_folder_includes_the_short_names_of_older_analysers(cli):
    Path("DATA00.S1").write_text(ONE_PORT)
    Path("DATA01.S2").write_text("# GHz S RI R 50\n1 0 0 1 0 1 0 0 0\n")
    assert cli("check", ".")[1].startswith("2 files checked, 0 with errors")


def test_a_missing_folder_is_named_once(tmp_path, amplifier):
    path = tmp_path / "absent" / "a.s2p"
    with pytest.raises(FileNotFoundError) as caught:
        touchstone.dump(amplifier, path)
    assert str(caught.value).endswith(f": {str(path)!r}")
