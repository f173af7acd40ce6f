"""The kit works from a wheel, in an environment that has nothing of the checkout."""

import json
import os
import shutil
import subprocess
import sys
import venv
from subprocess import PIPE, STDOUT

import pytest

from ..conformance import run
from ..conftest import ROOT
from ..project.test_docs import blocks

pytestmark = pytest.mark.external


def test_the_command_runs_from_an_installed_wheel(tmp_path):
    def pip(*arguments):
        subprocess.run([sys.executable, "-m", "pip", "-q", *arguments], check=True)

    def installed(program, *arguments):
        command = [shutil.which(program, path=scripts), *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    # Without flags, this builds the wheel from the source archive, so it tests both.
    subprocess.run([sys.executable, "-m", "build", "-o", tmp_path, ROOT], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    venv.create(tmp_path / "env")
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    pip("--python", tmp_path / "env", "install", wheel)
    ours = ["--", shutil.which("touchstone", path=scripts), "convert", "{}", "-", "--to", "json"]
    some = ["conformance", "--only", "valid/options/bare", "--only", "invalid/numbers/hexadecimal"]

    count = "from touchstone.testing import cases; print(len(cases()))"
    assert installed("python", "-c", count).stdout == f"{len(run.cases())}\n"
    assert installed("touchstone", *some, *ours).returncode == 0
    assert installed("touchstone", *some, "--", sys.executable, "-c", "exit(1)").returncode == 1
    assert installed("touchstone", "conformance", "--export", "out").returncode == 0
    assert (tmp_path / "out/README.md").exists()
    for name, path in run.cases().items():
        assert (tmp_path / "out" / name).read_bytes() == path.read_bytes()
    done = installed("touchstone", *some, "--random", "5", *ours)
    assert done.returncode == 2 and ".[testing]" in done.stderr

    pip("--python", tmp_path / "env", "install", f"{wheel}[testing]")
    done = installed("touchstone", *some, "--random", "5", "--json", *ours)
    assert (done.returncode, json.loads(done.stdout)["scores"]["generated"]["right"]) == (0, 5)


def test_the_manuals_reader_in_javascript_gets_the_report_that_is_shown(tmp_path):
    page = blocks(ROOT / "docs/testing-a-reader.md")
    (script,) = (text for kind, text in page if kind == "js")
    (session,) = (text for _, text in page if "node first.js" in text)
    (tmp_path / "first.js").write_text(script)
    line, _, shown = session.partition("\n")
    command = [sys.executable, "-m", *line.split()[1:]]
    done = subprocess.run(command, cwd=tmp_path, stdout=PIPE, stderr=STDOUT, text=True)
    assert (done.returncode, done.stdout) == (1, shown)
