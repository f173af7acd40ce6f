"""Each page's examples run, in order, in a scratch folder. `sh` blocks are not examples."""

import doctest
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from lark import Lark, UnexpectedInput

import touchstone

from .conformance import run
from .conftest import ROOT, SAMPLE

PAGES = [ROOT / "README.md", run.SUITE / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
VALID = [path for name, path in run.cases().items() if name.startswith("valid/")]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    (tmp_path / "docs").mkdir()
    shutil.copy(SAMPLE, tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("MPLBACKEND", "agg")


@pytest.mark.usefixtures("scratch")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if {kind for kind, _ in blocks(page)} - {"sh", "text"}],
    ids=lambda page: page.name,
)
def test_examples(page):
    names = {}
    for kind, text in blocks(page):
        if kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert doctest.DocTestRunner().run(test, clear_globs=False).failed == 0
            names = test.globs
        elif kind == "python":
            Path("example.py").write_text(text)
            subprocess.run([sys.executable, "example.py"], check=True)
        elif kind == "console":
            for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.M):
                done = subprocess.run(command, shell=True, capture_output=True, text=True)
                assert (done.stdout, done.returncode) == (expected, int(": error:" in expected))
        else:
            assert kind in ("sh", "text")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8").lower(), re.M)
            assert anchor in [heading.replace("'", "").replace(" ", "-") for heading in headings]


def test_public_names_are_documented():
    api = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert [name for name in touchstone.__all__ if not re.search(rf"`{name}\b", api)] == []
    page = (ROOT / "docs/grammar.md").read_text(encoding="utf-8")
    names = re.findall(r"^([A-Za-z]\w*):", touchstone.grammar_path().read_text(), re.M)
    assert [name for name in names if f"`{name}`" not in page] == []


def stock(parser="lalr"):
    return Lark(touchstone.grammar_path().read_text(), parser=parser)


def test_stock_lark_parses_the_valid_suite():
    lalr, earley = stock(), stock("earley")
    for path in VALID:
        text = path.read_bytes().decode()
        assert lalr.parse(text) == earley.parse(text), path


@pytest.mark.parametrize("parser", ["lalr", "earley"])
def test_stock_lark_rejects_malformed_lines(parser):
    grammar = stock(parser)
    for path in run.cases().values():
        if run.expectation(path).get("code") in ("bad-number", "bad-option", "unknown-keyword"):
            with pytest.raises(UnexpectedInput):
                grammar.parse(path.read_bytes().decode())


def test_terminals_are_portable():
    for terminal in stock().terminals:
        assert not re.search(r"\(\?[^:!]|\\[dws]|[*+?]\+", terminal.pattern.to_regexp())


@pytest.mark.external
@pytest.mark.usefixtures("scratch")
def test_javascript_parser():
    shutil.copy(touchstone.grammar_path(), ".")
    (script,) = (text for kind, text in blocks(ROOT / "docs/grammar.md") if kind == "sh")
    subprocess.run(["sh", "-ec", script], check=True)
    lines = subprocess.check_output(["node", "rows.js", *VALID], text=True).splitlines()
    for path, line in zip(VALID, lines, strict=True):
        rows = [list(r.values) for r in touchstone.parse(path) if isinstance(r, touchstone.Row)]
        assert json.loads(line) == rows, path
