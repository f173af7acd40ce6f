"""Put the grammar in the wheel, with parse tables that spare each new process building them."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class GrammarHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # Run as a script, since importing the package would need numpy.
        parsers = runpy.run_path(str(Path(self.root, "touchstone", "syntax", "lark_parser.py")))
        grammar = Path(self.root, "grammar")
        self.scratch = tempfile.TemporaryDirectory()
        tables = Path(grammar if version == "editable" else self.scratch.name, "tables.json")
        tables.write_text(parsers["tables_text"](), encoding="utf-8")
        if version != "editable":
            for path in (*grammar.glob("*.lark"), tables):
                build_data["force_include"][str(path)] = f"touchstone/grammar/{path.name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
