"""Add to the wheel what is made at installation: the parse tables, and the C scanner.

The package works without either, so a failure to make one is only a warning. With
TOUCHSTONE_PURE=1 in the environment, the C scanner is left out and the wheel suits any platform.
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

SCANNER_FOLDER = "touchstone/syntax/fast"
SUITE_GROUPS = ("valid", "invalid", "tolerated", "dialects")
STABLE_ABI = "cp310-abi3"  # as Py_LIMITED_API says in c_scanner.c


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
            platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
            build_data.update(pure_python=False, tag=f"{STABLE_ABI}-{platform}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def make_tables(self) -> Path | None:
        """Write the parse tables, which spare each new process building them."""
        # Run as a script, since importing the package would need numpy.
        parsers = runpy.run_path(str(Path(self.root, "touchstone/syntax/lark_parser.py")))
        try:
            text = parsers["tables_text"]()
        except Exception as error:  # Lark's private parts may change in any way
            self.app.display_warning(f"The parse tables are left out: {error!r}")
            return None
        path = Path(self.scratch.name, "tables.json")
        path.write_text(text, encoding="utf-8")
        return path

    def compile_scanner(self) -> Path | None:
        """Compile the C scanner through setuptools, which knows each platform's compiler."""
        has_stable_abi = sys.implementation.name == "cpython" and not sysconfig.get_config_var(
            "Py_GIL_DISABLED"
        )
        if os.environ.get("TOUCHSTONE_PURE", "0") not in ("", "0") or not has_stable_abi:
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
            self.app.display_warning(f"The C scanner is left out: {error}")
            return None
        return Path(command.get_ext_fullpath("c_scanner"))
