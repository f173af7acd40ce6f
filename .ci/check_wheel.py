"""Test the installed wheel against this checkout. It needs pytest and hypothesis."""

import argparse
import subprocess
import sys
import sysconfig
from importlib.metadata import distribution
from pathlib import Path

import pytest

import touchstone

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = Path(touchstone.__file__).resolve().parent

# What a compiler or a processor could get wrong: each number, and whole files in every style.
TESTS = ["fuzz/test_numbers.py", "fuzz/test_model.py", "tests/syntax/test_accelerator.py"]


def require(is_met: bool, complaint: str) -> None:
    if not is_met:
        raise SystemExit(f"check_wheel: {complaint}")


def cases_in(suite: Path) -> dict[Path, bytes]:
    """Return the content of each file of a conformance suite."""
    paths = [x for x in suite.glob("*/**/*") if x.is_file() and "__pycache__" not in x.parts]
    return {path.relative_to(suite): path.read_bytes() for path in paths}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pure", action="store_true", help="expect the wheel with no C scanner")
    is_pure = parser.parse_args().pure
    tag, scanner = ("py3-none-any", "pure Python") if is_pure else ("cp310-abi3-", "C scanner")

    require(ROOT / "touchstone" != PACKAGE, "the checkout was imported, and not a wheel")
    metadata = distribution("touchstone-lark").read_text("WHEEL")
    require(f"Tag: {tag}" in metadata, f"the wheel is not tagged {tag}")

    # Without a working scanner, the package falls back, and every test below would still pass.
    command = Path(sysconfig.get_path("scripts"), "touchstone")
    version = subprocess.check_output([command, "--version"], text=True).strip()
    require(version.endswith(f"({scanner})"), f"expected ({scanner}), but this is {version}")

    network = touchstone.load(ROOT / "docs/amplifier.s2p")
    require(network.data.shape == (23, 2, 2), "the sample amplifier was misread")
    require((PACKAGE / "grammar/tables.json").exists(), "the parse tables are missing")
    is_whole = cases_in(PACKAGE / "testing/suite") == cases_in(ROOT / "tests/conformance")
    require(is_whole, "the conformance suite differs from the checkout's")

    # In this process the tests get the package that is already imported, and not the checkout's.
    return pytest.main(["-q", *(str(ROOT / name) for name in TESTS)])


if __name__ == "__main__":
    sys.exit(main())
