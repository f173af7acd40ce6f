"""Add to the wheel what is made at installation: the parse tables, and the C scanner.

The package works without either, so a failure to make one is only a warning. In a release build,
which cibuildwheel marks with CIBUILDWHEEL=1, it is an error. With TOUCHSTONE_PURE=1 in the
environment, the C scanner is left out and the wheel suits any platform.

The wheel also gets the grammar and the conformance suite, which a checkout keeps elsewhere.
"""

import os
import runpy
import shutil
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging import tags

SCANNER_FOLDER = "touchstone/syntax/fast"
SUITE_GROUPS = ("valid", "invalid", "tolerated", "dialects")
STABLE_ABI = "cp310-abi3"  # as Py_LIMITED_API says in c_scanner.c
# Python 3.15 would put the platform in this name, and older Pythons would not find the file.
SCANNER_FILE = "c_scanner.pyd" if os.name == "nt" else "c_scanner.abi3.so"


def is_set(variable: str) -> bool:
    return os.environ.get(variable, "") not in ("", "0")


def platform_tag() -> str:
    """Return the platform that the scanner is compiled for, as pip spells it."""
    system, _, rest = sysconfig.get_platform().partition("-")
    if system != "macosx":
        # Only auditwheel can tell whether a wheel deserves a manylinux or musllinux tag.
        return next(x for x in tags.platform_tags() if not x.startswith(("manylinux", "musllinux")))

    # A Mac compiles for the oldest system that it is asked to support, and not for its own.
    default_target, _, machine = rest.partition("-")
    target = os.environ.get("MACOSX_DEPLOYMENT_TARGET") or default_target
    major, minor, *_ = map(int, f"{target}.0".split("."))
    oldest_system = (11, 0) if machine == "arm64" else (10, 9)
    return next(tags.mac_platforms(max((major, minor), oldest_system), machine))


class BuildHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        grammar, scanner_folder = Path(self.root, "grammar"), Path(self.root, SCANNER_FOLDER)
        tables, scanner = self.make_tables(), self.compile_scanner()

        if version == "editable":
            for stale in (*scanner_folder.glob("*.so"), *scanner_folder.glob("*.pyd")):
                stale.unlink()
            for made, folder in ((tables, grammar), (scanner, scanner_folder)):
                if made:
                    shutil.copy(made, folder)
            return

        for path in filter(None, (*grammar.glob("*.lark"), tables)):
            build_data["force_include"][str(path)] = f"touchstone/grammar/{path.name}"
        for group in SUITE_GROUPS:
            folder = Path(self.root, "tests/conformance", group)
            build_data["force_include"][str(folder)] = f"touchstone/testing/suite/{group}"
        if scanner:
            build_data["force_include"][str(scanner)] = f"{SCANNER_FOLDER}/{scanner.name}"
            build_data.update(pure_python=False, tag=f"{STABLE_ABI}-{platform_tag()}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def do_without(self, part: str, error: Exception) -> None:
        """Warn that a part could not be made, or stop the build if it is for a release."""
        if is_set("CIBUILDWHEEL"):
            raise RuntimeError(f"A release cannot do without {part}: {error!r}") from error
        self.app.display_warning(f"Going on without {part}: {error!r}")

    def make_tables(self) -> Path | None:
        """Write the parse tables, which spare each new process building them."""
        # Run as a script, since importing the package would need numpy.
        parsers = runpy.run_path(str(Path(self.root, "touchstone/syntax/lark_parser.py")))
        try:
            text = parsers["tables_text"]()
        except Exception as error:  # Lark's private parts may change in any way
            self.do_without("the parse tables", error)
            return None
        path = Path(self.scratch.name, "tables.json")
        path.write_text(text, encoding="utf-8")
        return path

    def compile_scanner(self) -> Path | None:
        """Compile the C scanner through setuptools, which knows each platform's compiler."""
        has_stable_abi = sys.implementation.name == "cpython" and not sysconfig.get_config_var(
            "Py_GIL_DISABLED"
        )
        if is_set("TOUCHSTONE_PURE") or not has_stable_abi:
            return None
        try:
            from setuptools import Distribution, Extension

            source = str(Path(self.root, SCANNER_FOLDER, "c_scanner.c"))
            extension = Extension("c_scanner", [source], py_limited_api=True)
            command = Distribution({"ext_modules": [extension]}).get_command_obj("build_ext")
            command.build_lib = command.build_temp = self.scratch.name
            command.ensure_finalized()
            command.run()
        except Exception as error:  # no compiler, no headers, or a compiler that refuses
            self.do_without("the C scanner", error)
            return None
        compiled = Path(command.get_ext_fullpath("c_scanner"))
        return compiled.replace(compiled.with_name(SCANNER_FILE))
