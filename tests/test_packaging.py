"""The grammar is found however the package was installed, and is the one that is used."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from touchstone.syntax.fast import rows

from .conftest import ROOT, SAMPLE


@pytest.fixture
def checkout(tmp_path):
    ignored = shutil.ignore_patterns(".*", "__pycache__", "tables.json", "tests", "fuzz", "dist")
    return shutil.copytree(ROOT, tmp_path / "touchstone", ignore=ignored)


def output(*command, cwd):
    return subprocess.check_output(command, cwd=cwd, text=True).strip()


def test_load_follows_the_grammar_file(checkout):
    tables = "from touchstone.syntax.lark_parser import tables_text; print(tables_text())"
    (checkout / "grammar/tables.json").write_text(
        output(sys.executable, "-c", tables, cwd=checkout)
    )
    script = "import touchstone; print([each.code for each in touchstone.check('# kHz\\n1 0 0')])"
    assert output(sys.executable, "-c", script, cwd=checkout) == "[]"
    grammar = checkout / "grammar/touchstone.lark"
    grammar.write_text(grammar.read_text().replace("[KkMmGg]", "[MmGg]"))
    assert output(sys.executable, "-c", script, cwd=checkout) == "['bad-option']"


EDITED = """
import touchstone
for count in (1, 3000):  # the larger file is of several chunks
    rows = "".join(f"{k} 0.5{'0' * 100} 0\\n" for k in range(count))
    for last in ("9999 5e-1 0", "9999 0.5 0 ! remark", "9999 0.5 0 % remark"):
        print([each.code for each in touchstone.check(f"#\\n{rows}{last}\\n")], end=" ")
"""


@pytest.mark.parametrize(
    ("old", "new", "verdicts"),
    [
        ("", "", "[] [] ['bad-number']"),
        ("(?:[Ee][+-]?[0-9]+)?", "", "['bad-number'] [] ['bad-number']"),
        ("/![^", "/%[^", "[] ['bad-number'] []"),
    ],
)
def test_load_follows_number_and_comment(checkout, old, new, verdicts):
    grammar = checkout / "grammar/touchstone.lark"
    grammar.write_text(grammar.read_text().replace(old, new))
    assert output(sys.executable, "-c", EDITED, cwd=checkout) == f"{verdicts} {verdicts}"


def test_the_accelerator_fits_the_grammar():
    assert rows.fits_the_grammar(), f"if it still does, its checksum is now {rows.checksum():#X}"


def test_reading_imports_no_extra():
    script = f"import sys, touchstone; touchstone.load({str(SAMPLE)!r}); print(*sys.modules)"
    assert not {"matplotlib", "skrf"} & set(output(sys.executable, "-c", script, cwd=ROOT).split())


@pytest.mark.external
@pytest.mark.parametrize("way", ["wheel", "sdist", "git", "editable"])
def test_installation(checkout, tmp_path, way):
    if way == "git":
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "test"]):
            output("git", *arguments, cwd=checkout)
        requirement = [f"git+{checkout.as_uri()}"]
    elif way == "editable":
        requirement = ["-e", checkout]
    else:
        output(sys.executable, "-m", "build", f"--{way}", "-o", tmp_path / "dist", cwd=checkout)
        requirement = list((tmp_path / "dist").iterdir())

    home = tmp_path / "env"
    venv.create(home)
    python = home / "bin/python"
    output(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        *requirement,
        cwd=tmp_path,
    )
    # Borrow numpy and lark rather than download them four times.
    (site,) = home.glob("lib/*/site-packages")
    (site / "zz-borrowed.pth").write_text(sysconfig.get_path("purelib") + os.linesep)

    # The second folder holds a directory named touchstone that is not the package.
    for folder in (home, tmp_path, checkout):
        assert "6 points" in output(home / "bin/touchstone", "info", SAMPLE, cwd=folder)
        assert "6 points" in output(python, "-m", "touchstone", "info", SAMPLE, cwd=folder)
    grammar = Path(
        output(python, "-c", "import touchstone as t; print(t.grammar_path())", cwd=home)
    )
    assert grammar.is_relative_to(checkout if way == "editable" else site)
    assert grammar.with_name("tables.json").exists()
    assert (checkout if way == "editable" else site).joinpath("touchstone/py.typed").exists()


def test_a_sound_file_needs_no_catalog():
    script = f"import sys, touchstone; touchstone.check({str(SAMPLE)!r}); print(*sys.modules)"
    assert "catalog" not in output(sys.executable, "-c", script, cwd=ROOT)


@pytest.mark.parametrize(
    ("arguments", "needless"),
    [
        (["--help"], "numpy lark dataclasses touchstone.cli.commands"),
        (["check", str(SAMPLE)], "multiprocessing zipfile writer physics catalog v2_keywords"),
    ],
)
def test_a_command_imports_only_what_it_needs(arguments, needless, monkeypatch):
    # These start coverage in a child process, and it brings imports of its own.
    monkeypatch.delenv("COVERAGE_PROCESS_CONFIG", raising=False)
    monkeypatch.delenv("COVERAGE_PROCESS_START", raising=False)
    script = "import atexit, sys; atexit.register(lambda: print('imported:', *sys.modules))\n"
    script += "from touchstone.cli import main; main()"
    imported = output(sys.executable, "-c", script, *arguments, cwd=ROOT).partition("imported:")[2]
    assert "touchstone.cli" in imported
    assert [name for name in needless.split() if name in imported] == []
