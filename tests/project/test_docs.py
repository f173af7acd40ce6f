"""Each page's examples run, in order, in a scratch folder. The pages match the product."""

import cmath
import doctest
import io
import math
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import warnings
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from subprocess import PIPE, STDOUT

import pytest
from lark import Lark, UnexpectedInput

import touchstone
import touchstone.testing
from touchstone.cli import main

from ..conformance import run
from ..conftest import ROOT, SKRF_VERSION, assert_close, with_slashes
from ..scripts import pages

READMES = [folder / "README.md" for folder in (ROOT, run.SUITE, ROOT / "touchstone/testing")]
PAGES = [*READMES, *sorted((ROOT / "docs").glob("*.md"))]
NOT_RUN = {"bat", "js", "json", "sh", "text", "yaml"}
# Our own command, with nothing for a shell to do but to take off single quotes.
PLAIN_COMMAND = re.compile(r"touchstone( [\w.,:/=-]+| '[^']*')+")


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")  # keeps the two streams in a terminal's order


def run_in_shell(command):
    """Return a command's status and output. On Windows it is quoted as the README says."""
    if os.name == "nt":
        program, *words = command.split()
        if program == "cp":  # every example copies to the current folder
            for path in Path().glob(words[-2]):
                (shutil.copytree if path.is_dir() else shutil.copy)(path, path.name)
            return 0, ""
        if program == "cat":
            return 0, Path(*words).read_text(encoding="utf-8")
        if program == "printf":
            pytest.skip("the rest of the page needs printf")
        if '"' not in command:
            command = command.replace("'", '"')
    done = subprocess.run(command, shell=True, stdout=PIPE, stderr=STDOUT, encoding="utf-8")
    return done.returncode, with_slashes(done.stdout)


def run_in_this_process(command):
    """Return what `run_in_shell` would, without the time that a new process takes to start."""
    printed = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
    with redirect_stdout(printed), redirect_stderr(printed), warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # as Python does outside pytest
        status = main(shlex.split(command)[1:])
    return status, printed.buffer.getvalue().decode()


def check_console(text):
    """A command exits with 1 if it prints an error, else with 0, unless `echo $?` shows more."""
    pattern = r"^\$ (.*)\n((?:(?!\$ ).*\n)*)(?:\$ echo \$\?\n(\d+)\n)?"
    for command, expected, status in re.findall(pattern, text, re.M):
        needs_shell = os.name == "nt" or not PLAIN_COMMAND.fullmatch(command)
        returned, printed = (run_in_shell if needs_shell else run_in_this_process)(command)
        assert printed == expected, command
        assert returned == int(status or ": error:" in expected), command


@pytest.mark.usefixtures("scratch")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if {kind for kind, _ in blocks(page)} - NOT_RUN],
    ids=lambda page: page.name,
)
def test_examples(page):
    if page.name == "embedding.md" and SKRF_VERSION < (2, 0):
        pytest.skip("the adapter is for scikit-rf 2")
    names = {}
    for kind, text in blocks(page):
        if kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert doctest.DocTestRunner().run(test, clear_globs=False).failed == 0
            names = test.globs
        elif kind == "python":
            Path("example.py").write_text(text, encoding="utf-8")
            if "skrf" in text or "pyplot" in text:  # these would leave their mark on this process
                subprocess.run([sys.executable, "example.py"], check=True)
            else:
                runpy.run_path("example.py", run_name="__main__")
        elif kind == "console":
            check_console(text)
        elif kind == "touchstone":
            codes = {each.code for each in touchstone.check(text, strict=True)}
            assert codes == ({"reference-in-comments"} if "Port Impedance" in text else set())
        else:
            assert kind in NOT_RUN


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        if target.startswith("https:"):
            continue
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8").lower(), re.M)
            assert anchor in [heading.replace("'", "").replace(" ", "-") for heading in headings]


def test_public_names_are_documented():
    api = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    public = [*touchstone.__all__, *touchstone.testing.__all__]
    assert [name for name in public if not re.search(rf"`{name}\b", api)] == []
    page = (ROOT / "docs/grammar.md").read_text(encoding="utf-8")
    names = re.findall(r"^([A-Za-z]\w*):", touchstone.grammar_path().read_text(), re.M)
    for flag in ("tolerant", "headings"):
        parser = Lark.open(str(touchstone.grammar_path(**{flag: True})), parser="lalr")
        names += [each.name for each in parser.terminals if each.name[0].isupper()]
    unnamed = ("LPAR", "RPAR", "LSQB", "RSQB", "LBRACE", "RBRACE", "VBAR")
    assert [name for name in names if f"`{name}`" not in page and name not in unnamed] == []


def test_the_grammar_needs_a_contextual_lexer_as_its_page_says():
    parser = Lark.open(str(touchstone.grammar_path()), parser="lalr", lexer="basic")
    with pytest.raises(UnexpectedInput):
        parser.parse("# GHz S RI R 50\n1 0.5 0\n")


def test_the_lists_of_diagnostics_and_of_quantities_are_current():
    for path, text in pages.current_pages():
        assert path.read_text(encoding="utf-8") == text


def test_the_annotated_files_mean_what_their_page_says():
    first, ansys = (text for kind, text in blocks(ROOT / "docs/format.md") if kind == "touchstone")
    assert touchstone.loads(ansys).z0[0].tolist() == [48.5 - 1j, 71 + 2j]
    assert touchstone.loads(ansys).wave_definition == "traveling"
    network = touchstone.loads(first)
    assert_close(network["S21"][0], cmath.rect(12.4, math.radians(144)))
    assert_close(network.noise.rn[0], 8)
