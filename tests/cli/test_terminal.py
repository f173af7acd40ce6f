import os
import subprocess
import sys
from pathlib import Path

import pytest

from ..conftest import SAMPLE
from ..construction.parts import PLAIN
from ..helpers import COMMAND, LINUX


@pytest.mark.parametrize("command", ["info", "check"])
def test_no_control_character_reaches_the_terminal(cli, command):
    name = "\x9b.s1p" if os.name == "nt" else "\x1b.s1p"  # Windows allows no escape in a name
    Path(name).write_text("! Port[1] = \x1b[31m\n#\n1 0 0\n")
    _, out, err = cli(command, name, "\x07")
    assert r"\x1b[31m" in out and (out + err).replace("\n", "").isprintable()


@pytest.mark.parametrize("arguments", [["check", SAMPLE], ["convert", SAMPLE, "-"]])
def test_closed_pipe_is_quiet(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *arguments], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_progress_on_a_terminal():
    screen, terminal = os.openpty()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": terminal}
    with subprocess.Popen([*COMMAND, "check", "-"], **pipes) as process:
        os.close(terminal)
        shown = pytest.importorskip("select").select([screen], [], [], 30)[0] and os.read(
            screen, 99
        )
        out, _ = process.communicate(PLAIN.encode())
    os.close(screen)
    assert b"checking 1/1" in shown and out.startswith(b"1 file checked")


def test_a_terminal_that_cannot_show_a_character():
    command = [sys.executable, "-m", "touchstone", "check", "-"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    out = subprocess.check_output(command, input=b"! \xb0\n#\n1 0 0\n", env=environment)
    assert rb"'\xb0' is not printable ASCII" in out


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
