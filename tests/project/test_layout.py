"""The package is laid out as docs/architecture.md lists it, and imports run down that list."""

import ast
import re

from ..conftest import ROOT

PACKAGE = ROOT / "touchstone"
PAGE = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
LISTING = PAGE.split("## The package")[1].split("```")[1].splitlines()[1:]
ORDER = [re.match(r"\w+", line)[0] for line in LISTING]
MODULES = {
    path.relative_to(PACKAGE).with_suffix("").parts: ast.parse(path.read_text())
    for path in PACKAGE.rglob("*.py")
    if path.parent != PACKAGE or not path.name.startswith("__")
}


def imported_entries(module, tree):
    """The entries at the top of the package from which a module imports."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.level == len(module):
            names = [node.module] if node.module else [each.name for each in node.names]
            yield from (name.partition(".")[0] for name in names if name != "__version__")


def test_imports_run_one_way():
    assert {module[0] for module in MODULES} == set(ORDER)
    for module, tree in MODULES.items():
        for entry in imported_entries(module, tree):
            assert ORDER.index(entry) > ORDER.index(module[0]), module


def is_private(name):
    of_the_language = ("_asdict", "_field_defaults", "_fields", "_getframe", "_replace")
    return name.startswith("_") and not name.startswith("__") and name not in of_the_language


def test_no_module_uses_anothers_private_names():
    for module, tree in MODULES.items():
        own_fields = {ast.unparse(x.target) for x in ast.walk(tree) if isinstance(x, ast.AnnAssign)}
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom):
                assert not any(is_private(each.name) for each in node.names), module
            elif (
                isinstance(node, ast.Attribute)
                and is_private(node.attr)
                and node.attr not in own_fields
            ):
                assert ast.unparse(node.value) in ("self", "super()"), (module, node.attr)
