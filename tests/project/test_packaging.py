"""The package works however it was built and installed, and uses the grammar that it came with."""

import os
import runpy
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from packaging import tags

from touchstone.syntax.fast import rows
from touchstone.syntax.lark_parser import tables_text

from ..conftest import ROOT, SAMPLE


@pytest.fixture
def checkout(tmp_path):
    """A copy without what a build makes. It keeps the bytecode, so that it starts quickly."""
    ignored = shutil.ignore_patterns(".*", "tables.json", "*.so", "*.pyd", "tests", "fuzz", "dist")
    return shutil.copytree(ROOT, tmp_path / "touchstone", ignore=ignored)


@pytest.fixture
def project(checkout):
    """A checkout with all that a build needs."""
    shutil.copytree(ROOT / "tests/conformance", checkout / "tests/conformance")
    return checkout


def output(*command, cwd):
    return subprocess.check_output(command, cwd=cwd, text=True).strip()


def test_load_follows_the_grammar_file(checkout):
    (checkout / "grammar/tables.json").write_text(tables_text())
    script = "import touchstone; print([each.code for each in touchstone.check('# kHz\\n1 0 0')])"
    assert output(sys.executable, "-c", script, cwd=checkout) == "[]"
    grammar = checkout / "grammar/touchstone.lark"
    grammar.write_text(grammar.read_text().replace("[KkMmGg]", "[MmGg]"))
    assert output(sys.executable, "-c", script, cwd=checkout) == "['bad-option']"


EDITED = """
import touchstone
for count in (1, 660):  # the larger file is of several chunks
    rows = "".join(f"{k} 0.5{'0' * 1000} 0\\n" for k in range(count))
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


EDITED_RULES = """
import sys, touchstone
options, last = sys.argv[1:]
for count in (1, 660):  # the larger file is of several chunks
    rows = "".join(f"{k} 0.5{'0' * 1000} 0\\n" for k in range(count))
    try:
        print(touchstone.loads(f"{options}\\n{rows}{last}\\n", strict=True).frequency[-1])
    except touchstone.TouchstoneError as error:
        print(error.code, "first" if error.line == 1 else "last" if error.line > 2 else "rows")
"""
ROW_RULE, ITEMS = "row: NUMBER+", "(UNIT | PARAMETER | FORMAT | resistance)* resistances?"


@pytest.mark.parametrize(
    ("old", "new", "options", "last", "verdict"),
    [
        (ROW_RULE, "row: NUMBER NUMBER NUMBER NUMBER+", "# Hz", "", "outside-grammar rows"),
        (ROW_RULE, 'row: NUMBER+ "end"?', "# Hz", "9999 0.5 0 end", "9999.0"),
        (ROW_RULE, 'row: "at"? NUMBER+', "# Hz", "at 9999 0.5 0", "9999.0"),
        (ITEMS, "UNIT PARAMETER FORMAT resistance", "# Hz S RI R 50", "9999 0 0", "9999.0"),
        (ITEMS, "UNIT PARAMETER FORMAT resistance", "# S Hz RI R 50", "", "outside-grammar first"),
        (ITEMS, f'"in"? {ITEMS}', "# in Hz", "9999 0 0", "9999.0"),
        ("| row) comment?", "| row)", "# Hz", "9999 0 0 ! remark", "outside-grammar last"),
    ],
)
def test_what_conforms_follows_the_rules(checkout, old, new, options, last, verdict):
    grammar = checkout / "grammar/touchstone.lark"
    assert grammar.read_text().count(old) == 1
    grammar.write_text(grammar.read_text().replace(old, new))
    printed = output(sys.executable, "-c", EDITED_RULES, options, last, cwd=checkout)
    assert printed.splitlines() == [verdict, verdict]


@pytest.mark.parametrize("damage", ["del lark.Lark.load", "lark.Lark.load = lambda tables: None"])
def test_lark_with_other_private_parts_is_used_through_its_public_ones(damage):
    script = (
        f"import lark, touchstone; {damage}; print(touchstone.check('GHz RI R 50\\n1 0 0')[0].code)"
    )
    assert output(sys.executable, "-c", script, cwd=ROOT) == "lost-hash"


def test_importing_from_a_zip_file(checkout, tmp_path):
    shutil.move(checkout / "grammar", checkout / "touchstone")  # as a wheel has it
    archive = shutil.make_archive(str(tmp_path / "app"), "zip", checkout, "touchstone")
    script = f"import sys; sys.path.insert(0, {archive!r}); import touchstone as t\n"
    script += "assert 'app.zip' in t.__file__ and 'row:' in t.grammar_path().read_text()\n"
    script += "print(t.loads('# RI\\n1 0.5 0').data.item())"
    assert output(sys.executable, "-c", script, cwd=checkout / "docs") == "(0.5+0j)"


def test_the_accelerator_fits_the_grammar():
    assert rows.fits_the_grammar(), f"if it still does, its checksum is now {rows.checksum():#X}"


def test_reading_imports_no_extra():
    script = f"import sys, touchstone; touchstone.load({str(SAMPLE)!r}); print(*sys.modules)"
    assert not {"matplotlib", "skrf"} & set(output(sys.executable, "-c", script, cwd=ROOT).split())


def platform_tag():
    return runpy.run_path(str(ROOT / "grammar/build_hook.py"))["platform_tag"]()


def test_this_machine_takes_the_tag_that_it_builds():
    tag = platform_tag()
    assert tag in set(tags.platform_tags()) and not tag.startswith(("manylinux", "musllinux"))


@pytest.mark.parametrize(
    ("python", "target", "tag"),
    [
        ("macosx-14.6-arm64", "", "macosx_14_0_arm64"),  # from macOS 11 on, pip knows no minor
        ("macosx-15-x86_64", "", "macosx_15_0_x86_64"),
        ("macosx-10.13-universal2", "", "macosx_10_13_universal2"),
        ("macosx-10.9-x86_64", "10.15", "macosx_10_15_x86_64"),
        ("macosx-11.0-arm64", "13.3.1", "macosx_13_0_arm64"),
        ("macosx-11.0-arm64", "10.9", "macosx_11_0_arm64"),  # no older system runs on ARM
    ],
)
def test_the_tag_on_a_mac(monkeypatch, python, target, tag):
    monkeypatch.setattr(sysconfig, "get_platform", lambda: python)
    monkeypatch.setenv("MACOSX_DEPLOYMENT_TARGET", target)
    assert platform_tag() == tag


RELEASE = [
    "touchstone_lark-3.1.tar.gz",
    "touchstone_lark-3.1-py3-none-any.whl",
    *(
        f"touchstone_lark-3.1-cp310-abi3-{platform}.whl"
        for platform in (
            "manylinux1_x86_64.manylinux_2_28_x86_64.manylinux_2_5_x86_64",
            "manylinux2014_aarch64.manylinux_2_17_aarch64",
            *("musllinux_1_2_x86_64", "musllinux_1_2_aarch64"),
            *("macosx_10_9_x86_64", "macosx_11_0_arm64", "win_amd64", "win_arm64"),
        )
    ),
]


def test_a_release_is_whole_and_has_the_version_of_its_tag():
    faults = runpy.run_path(str(ROOT / ".ci/check_release.py"))["faults"]
    assert faults("v3.1", RELEASE) == []
    assert len(faults("v3.2", RELEASE)) == 2 * len(RELEASE)
    for left_out in RELEASE:
        (fault,) = faults("v3.1", [name for name in RELEASE if name != left_out])
        assert fault.startswith("missing")
    unrepaired = "touchstone_lark-3.1-cp310-abi3-linux_x86_64.whl"
    assert faults("v3.1", [*RELEASE, unrepaired]) == [f"unexpected: {unrepaired}"]


@pytest.mark.external
@pytest.mark.parametrize("way", ["wheel", "sdist", "git", "editable"])
def test_installation(project, tmp_path, way):
    if way == "git":
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "test"]):
            output("git", *arguments, cwd=project)
        requirement = [f"git+{project.as_uri()}"]
    elif way == "editable":
        requirement = ["-e", project]
    else:
        output(sys.executable, "-m", "build", f"--{way}", "-o", tmp_path / "dist", cwd=project)
        requirement = list((tmp_path / "dist").iterdir())

    home = tmp_path / "env"
    venv.create(home)
    programs = home / ("Scripts" if os.name == "nt" else "bin")
    python = shutil.which("python", path=programs)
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
    (site,) = home.glob("[Ll]ib/**/site-packages")
    (site / "zz-borrowed.pth").write_text(sysconfig.get_path("purelib") + "\n")

    # The second folder holds a directory named touchstone that is not the package.
    for folder in (home, tmp_path, project):
        assert "6 points" in output(programs / "touchstone", "info", SAMPLE, cwd=folder)
        assert "6 points" in output(python, "-m", "touchstone", "info", SAMPLE, cwd=folder)
    grammar = Path(
        output(python, "-c", "import touchstone as t; print(t.grammar_path())", cwd=home)
    )
    assert grammar.is_relative_to(project if way == "editable" else site)
    assert grammar.with_name("tables.json").exists()
    assert (project if way == "editable" else site).joinpath("touchstone/py.typed").exists()
    if way != "editable":
        cases = {path.name for path in ROOT.glob("tests/conformance/*valid/*")}
        assert cases == {path.name for path in site.glob("touchstone/testing/suite/*valid/*")}


@pytest.mark.external
@pytest.mark.parametrize(
    ("environment", "scanner"),
    [
        ({}, "C scanner"),
        ({"TOUCHSTONE_PURE": "1"}, "pure Python"),
        ({"CC": "false"}, "pure Python"),
        ({"TOUCHSTONE_PURE": "1", "CIBUILDWHEEL": "1"}, "pure Python"),
    ],
)
def test_the_scanner_is_built_only_where_it_can_be(project, tmp_path, environment, scanner):
    target = tmp_path / "site"
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", target]
    subprocess.run([*install, ".[fast]"], cwd=project, env=os.environ | environment, check=True)
    assert scanner in output(sys.executable, "-m", "touchstone", "--version", cwd=target)
    assert "6 points" in output(sys.executable, "-m", "touchstone", "info", SAMPLE, cwd=target)
    (wheel,) = target.glob("*.dist-info/WHEEL")
    assert ("py3-none-any" if environment else "abi3") in wheel.read_text()


@pytest.mark.external
@pytest.mark.parametrize(
    ("path", "part", "file"),
    [
        ("touchstone/syntax/fast/c_scanner.c", "the C scanner", "c_scanner.abi3.so"),
        ("grammar/tolerant.lark", "the parse tables", "tables.json"),
    ],
)
def test_only_a_release_build_stops_for_a_part_that_cannot_be_made(project, path, part, file):
    (project / path).write_text("neither C nor a grammar")
    command = [sys.executable, "-m", "build", "--wheel"]

    def build(flag):
        environment = os.environ | {"CIBUILDWHEEL": flag}
        done = subprocess.run(command, cwd=project, env=environment, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr, list(project.glob("dist/*"))

    status, said, wheels = build("1")
    assert status != 0 and f"cannot do without {part}" in said and not wheels
    status, said, (wheel,) = build("0")
    assert status == 0 and f"Going on without {part}" in said
    with zipfile.ZipFile(wheel) as archive:
        assert not any(name.endswith(file) for name in archive.namelist())


@pytest.mark.external
def test_a_frozen_program(project, tmp_path):
    """The wheel is installed beside matplotlib and pandas, and PyInstaller is given no flags."""
    target = tmp_path / "site"
    output(
        sys.executable, "-m", "pip", "install", "-q", "--no-deps", "-t", target, ".", cwd=project
    )
    (target / "program.py").write_text(
        "import sys, touchstone\n"
        "network = touchstone.loads(touchstone.dumps(touchstone.load(sys.argv[1])))\n"
        "table = touchstone.loads('f/Hz,S11 re,S11 im\\n1,0.5,0', warn=False)\n"
        "print(network.ports, touchstone.quantity(table, 'vswr')[0])\n"
    )
    output(sys.executable, "-m", "PyInstaller", "program.py", cwd=target)
    assert output(target / "dist/program/program", SAMPLE, cwd=tmp_path) == "2 3.0"
    bundled = " ".join(path.name.lower() for path in (target / "dist").rglob("*"))
    assert [x for x in ("matplotlib", "pandas", "pyqt", "pyside") if x in bundled] == []
    assert "c_scanner" in bundled and "tables.json" in bundled
    assert not list(target.glob("dist/**/testing/suite"))
    assert "'hypothesis'" not in (target / "build/program/PYZ-00.toc").read_text(encoding="utf-8")


def test_a_sound_file_needs_no_catalog():
    script = f"import sys, touchstone; touchstone.check({str(SAMPLE)!r}); print(*sys.modules)"
    assert "catalog" not in output(sys.executable, "-c", script, cwd=ROOT)


@pytest.mark.parametrize(
    ("arguments", "needless"),
    [
        (["--help"], "numpy lark touchstone.model touchstone.cli.commands"),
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
