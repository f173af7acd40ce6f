"""PyInstaller runs this hook when a program imports touchstone, and reads these three names."""

from PyInstaller.utils.hooks import collect_submodules

from touchstone import grammar_path

_GRAMMAR = grammar_path().parent
datas = [
    (str(path), "touchstone/grammar")
    for path in (*_GRAMMAR.glob("*.lark"), *_GRAMMAR.glob("tables.json"))
]

# A program's users need none of these. The kit would bring hypothesis and pytest with it.
_LEFT_OUT = ("touchstone.freezing", "touchstone.testing", "touchstone.cli.commands.conformance")

# Public names, commands and decompressors are imported by name, where PyInstaller cannot see it.
hiddenimports = [
    *collect_submodules("touchstone", lambda name: not name.startswith(_LEFT_OUT)),
    *("bz2", "gzip", "lzma"),
]

# These are large, and bring pandas and Qt with them. A program that imports one still gets it.
excludedimports = ["matplotlib", "pandas", "skrf"]
