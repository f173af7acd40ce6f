"""Where output goes: names, streams, owners and files that are in the way."""

import bz2
import gzip
import io
import lzma
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import touchstone
from touchstone import TouchstoneError, TouchstoneWarning, dump, dumps, load
from touchstone.writer.atomic_file import atomic

from .conftest import SAMPLE, assert_close, random_network
from .construction.parts import ONE_ROWS, OPTIONS, PLAIN, TWO, noise_rows, numbered_rows

COMMAND = [sys.executable, "-m", "touchstone"]
POSIX = pytest.mark.skipif(os.name != "posix", reason="pipes, signals and owners")
LINUX = pytest.mark.skipif(sys.platform != "linux", reason="/dev/full and unnamed files")


@pytest.mark.parametrize(("ending", "packer"), [("gz", gzip), ("bz2", bz2), ("XZ", lzma)])
def test_a_name_compresses(tmp_path, amplifier, ending, packer):
    path = tmp_path / f"a.s2p.{ending}"
    dump(amplifier, path)
    assert packer.decompress(path.read_bytes()).decode() == dumps(amplifier)
    assert_close(load(path).data, amplifier.data)


def test_a_name_gives_the_version_or_a_warning(tmp_path, amplifier):
    for name, version in (("a.ts", "2.0"), ("a.TS.gz", "2.0"), ("a.s2p", "1.0")):
        dump(amplifier, tmp_path / name)
        assert load(tmp_path / name).version == version
    dump(touchstone.loads(dumps(amplifier, version="2.1")), tmp_path / "b.ts")
    assert load(tmp_path / "b.ts").version == "2.1"
    for name, version in (("a.txt", None), ("a.ts", "1")):
        with pytest.warns(TouchstoneWarning, match=r"end it in \.s2p"):
            dump(amplifier, tmp_path / name, version=version)


def test_a_foreign_name_is_refused(tmp_path, amplifier):
    with pytest.raises(TouchstoneError, match=r"write \.csv"):
        dump(amplifier, tmp_path / "a.xlsx")
    with pytest.raises(ValueError, match="format does not apply to JSON"):
        dump(amplifier, tmp_path / "a.json", format="DB")
    with pytest.raises(TypeError, match="from_skrf"):
        dump(amplifier.to_skrf(), tmp_path / "a.s2p")
    assert list(tmp_path.iterdir()) == []


def test_version_1_1_writes_one_r_where_all_are_equal():
    assert dumps(random_network(3), version="1.1").startswith("# Hz S RI R 50\n")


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


@LINUX
@pytest.mark.parametrize(
    ("words", "status"),
    [
        (f"info {SAMPLE} >/dev/full", 1),
        (f"convert {SAMPLE} - >&-", 1),
        ("--help >/dev/full", 1),
        ("check - <&-", 1),
        ("info missing 2>/dev/full", 1),
        (f"check {SAMPLE} 2>&-", 0),
    ],
)
def test_a_full_or_closed_standard_stream(words, status):
    done = subprocess.run(f"{' '.join(COMMAND)} {words}", shell=True, capture_output=True)
    assert done.returncode == status and b"Traceback" not in done.stderr
    assert b"Exception" not in done.stderr


def test_a_file_in_the_way_is_kept(cli):
    Path("a.s2p").write_text(PLAIN)
    for backup in ("b.s2p.bak", "b.s2p.2.bak"):
        Path("b.s2p").write_text(f"! {backup}\n{PLAIN}")
        status, _, err = cli("convert", "a.s2p", "b.s2p")
        assert (status, backup in err, Path(backup).read_text()) == (
            0,
            True,
            f"! {backup}\n{PLAIN}",
        )
    before = sorted(os.listdir())
    assert cli("convert", "a.s2p", "b.s2p", "--format", "DB") == (0, "", "")  # we wrote this one
    assert cli("convert", "a.s2p", "./a.s2p") == (0, "", "")
    Path("b.s2p").write_text(PLAIN)
    assert cli("convert", "a.s2p", "b.s2p", "--matrix", "lower")[0] == 1
    assert cli("convert", "a.s2p", "b.s2p", "--overwrite") == (0, "", "")
    assert sorted(os.listdir()) == before


def test_convert_records_what_it_changed(cli):
    flags = (
        "--drop-noise --select 2-1 --reference 75 --parameter Z --format DB --version 2 --digits 5"
    )
    _, out, _ = cli("convert", "-", "-", *flags.split(), stdin=(PLAIN + noise_rows()).encode())
    network = touchstone.loads(out)
    assert network.noise is None and network.comments == (
        "Converted by touchstone: noise left out; ports 2,1 of 2; renormalised to 75 ohm; S to Z; "
        "version 1.0 to 2.0; RI to DB; rounded to 5 digits",
    )
    _, out, _ = cli("convert", "-", "-", "--drop-noise", stdin=(PLAIN + noise_rows()).encode())
    assert touchstone.loads(out).noise is None


@pytest.mark.parametrize("rows", ["80000000 0.5 130\n", "1 -42.5 130\n"])
def test_convert_refuses_numbers_that_contradict_the_assumed_line(cli, rows):
    status, out, err = cli("convert", "-", "-", stdin=rows.encode())
    assert (status, out) == (1, "") and "state it with --option-line" in err
    _, out, _ = cli("convert", "-", "-", "--option-line", "# Hz DB", stdin=rows.encode())
    assert touchstone.loads(out).frequency[0] == float(rows.split()[0])


def test_convert_into_a_folder(cli):
    Path("in/deep").mkdir(parents=True)
    files = {
        "a.s3p": OPTIONS + numbered_rows(3),
        "bad.s2p": "#\nx\n",
        "deep/b.ts": PLAIN,
        "one.s1p": OPTIONS + ONE_ROWS,
    }
    for name, text in files.items():
        Path("in", name).write_text(text)
    status, _, err = cli("convert", "in", "--select", "1,2", "--out-dir", "out")
    assert status == 1 and "in/bad.s2p:2:1" in err and "in/one.s1p: select different ports" in err
    assert err.endswith("2 files converted, 2 failed\n")
    assert sorted(map(str, Path("out").rglob("*.*"))) == ["out/a.s2p", "out/deep/b.ts"]
    assert load("out/deep/b.ts").data.tolist() == TWO
    assert cli("convert", "in/a.s3p", "--out-dir", "json", "--to", "json")[0] == 0
    assert cli("convert", "json/a.json", "--out-dir", "back")[0] == 0
    assert load("back/a.s3p").ports == 3


def test_names_that_collide_are_refused(cli):
    for folder in "ab":
        Path(folder).mkdir()
        Path(folder, "x.s2p").write_text(PLAIN)
    Path("a/x.s3p").write_text(OPTIONS + numbered_rows(3))
    for arguments in (
        ["a/x.s2p", "b/x.s2p", "--out-dir", "out"],
        ["a", "--select", "1,2", "--out-dir", "a"],
    ):
        status, _, err = cli("convert", *arguments)
        assert status == 2 and "would both be" in err
    assert not Path("out").exists() and Path("a/x.s2p").read_text() == PLAIN
    assert "--out-dir" in cli("convert", "a/x.s2p", "b/x.s2p", "a/x.s3p")[2]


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


def supports_unnamed_files(folder):
    try:
        os.close(os.open(folder, os.O_TMPFILE | os.O_RDWR))
    except OSError:
        return False
    return True
