"""`help()` on each public name is enough to use it, and the manual's examples type-check."""

import doctest
import inspect
import re
import shutil
import subprocess
import sys
from typing import get_args

import pytest

import touchstone
from touchstone import testing
from touchstone.tools.quantity.registry import QUANTITIES, KindName

from ..conftest import ROOT, SAMPLE
from .test_docs import PAGES, blocks

NAMES = {name: getattr(touchstone, name) for name in touchstone.__all__ if name != "Record"}
NAMES |= {name: getattr(testing, name) for name in testing.__all__}
NAMES |= {
    f"{owner.__name__}.{name}": method
    for owner in (touchstone.Network, touchstone.Noise)
    for name, method in inspect.getmembers(owner, inspect.isroutine)
    if not name.startswith("_")
}


@pytest.mark.parametrize("name", NAMES)
def test_help_gives_the_parameters_the_result_and_an_example(name, tmp_path, monkeypatch):
    text = inspect.getdoc(NAMES[name])
    if inspect.isclass(NAMES[name]):
        assert re.search("^(Parameters|Attributes)$", text, re.M)
    else:
        assert "\nReturns\n" in text
        if other := re.search(r"are as in `(\w+)`", text):
            text += NAMES[other[1]].__doc__.partition("Examples")[0]
        parameters = inspect.signature(NAMES[name]).parameters.keys() - {"self"}
        assert [each for each in parameters if not re.search(rf"\b{each}(,| :)", text)] == []
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLE, tmp_path)
    example = inspect.getdoc(NAMES[name])
    test = doctest.DocTestParser().get_doctest(example, {"touchstone": touchstone}, name, name, 0)
    assert test.examples and doctest.DocTestRunner().run(test).failed == 0


def test_an_editor_offers_only_kinds_that_exist():
    assert set(get_args(KindName)) <= QUANTITIES.keys()


TYPED_BEFORE = """
import touchstone

def convert(path: str, format: str, version: str, kind: str, waves: str) -> str:
    network = touchstone.load(path, wave_definition=waves).to(kind).at([1e9], method=kind)
    touchstone.quantity(network, kind)
    touchstone.plot([network], kind=kind, traces=["S21"], band=(1e9, None), limits=[-10.0])
    touchstone.table([path], [1e9], columns=[kind], band=(1e9, 2e9))
    return touchstone.dumps(network, format=format, version=version, unit=format, to=format)
"""


@pytest.mark.external
def test_the_manuals_examples_pass_mypy(tmp_path):
    (tmp_path / "typed_before.py").write_text(TYPED_BEFORE)
    for number, page in enumerate(PAGES):
        code = ""
        for kind, text in blocks(page):
            if kind == "pycon":
                examples = doctest.DocTestParser().get_examples(text)
                code += "".join(each.source for each in examples if not each.exc_msg)
            code += text if kind == "python" else ""
        (tmp_path / f"{page.stem.replace('-', '_')}_{number}.py").write_text(code)
    mypy = [sys.executable, "-m", "mypy", "--config-file=", "--ignore-missing-imports"]
    mypy += ["--follow-imports=silent", f"--cache-dir={tmp_path}/cache", tmp_path]
    done = subprocess.run(mypy, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
